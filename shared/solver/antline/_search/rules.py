"""What may go in a station, beyond the sum of its times. Every algorithm asks here.

A *meter* holds what a station has taken on. Each rule on it is hereditary: a station that keeps
the rule still does with a task less. The search's maximal loads rest on that, so a new rule of
this kind needs only its place in the meter and in the functions below.
"""

import math
from typing import NamedTuple

import numpy as np

from antline._search.jit import Ints, inner, ints
from antline._search.links import Links, linked, links_of
from antline._search.reference import by_reference
from antline._ticked import Ticked

NOWHERE = 1 << 30  # as a station number, past them all; as a number of moves, beyond any limit


@by_reference
class Rules(NamedTuple):
    metered: bool  # whether there is a gauge or a limit
    numbered: bool  # whether it matters which number a station has
    gauges: Ints  # by task and gauge, a time and a variance
    margin: float  # z, in ticks for the root of a variance
    uses: Links  # for each task, pairs of a limit and an amount
    limits: Ints
    allowed: Links  # station numbers, ascending; none for any station
    homes: Links  # when rebalancing, the current station of each task in the block


def rules_of(ticked: Ticked) -> Rules:
    gauges = ints(len(ticked.times), len(ticked.gauges), 2)
    for column, gauge in enumerate(ticked.gauges):
        gauges[:, column, 0], gauges[:, column, 1] = gauge.times, gauge.variances
    uses: list[list[int]] = [[] for _ in ticked.times]
    for place, limit in enumerate(ticked.limits):
        for block, amount in limit.amounts.items():
            uses[block] += place, amount
    return Rules(
        metered=bool(ticked.gauges or ticked.limits),
        numbered=any(ticked.blocks.allowed) or any(ticked.homes),
        gauges=gauges,
        margin=ticked.margin,
        uses=links_of(uses),
        limits=np.array([limit.most for limit in ticked.limits], np.int64),
        allowed=links_of([numbers or () for numbers in ticked.blocks.allowed]),
        homes=links_of(ticked.homes),
    )


def meter_size(rules: Rules) -> int:
    """A meter has the amount used of each limit, then a load and a variance for each gauge."""
    return len(rules.limits) + 2 * int(rules.gauges.shape[1])


@inner
def charge(rules: Rules, meter: Ints, task: int, sign: int) -> None:
    """Put a task on the meter (1), or take it off (−1)."""
    uses, start = linked(rules.uses, task), len(rules.limits)
    for entry in range(0, len(uses), 2):
        meter[uses[entry]] += sign * uses[entry + 1]
    for gauge in range(rules.gauges.shape[1]):
        meter[start + 2 * gauge] += sign * rules.gauges[task, gauge, 0]
        meter[start + 2 * gauge + 1] += sign * rules.gauges[task, gauge, 1]


@inner
def need(rules: Rules, load: int, variance: int) -> int:
    """The cycle that a load needs: its mean plus z standard deviations."""
    return load + math.ceil(rules.margin * math.sqrt(variance)) if rules.margin else load


@inner
def fits(rules: Rules, meter: Ints, task: int, cycle: int) -> bool:
    """Whether the station keeps every limit and gauge with this task as well."""
    uses, start = linked(rules.uses, task), len(rules.limits)
    for entry in range(0, len(uses), 2):
        if meter[uses[entry]] + uses[entry + 1] > rules.limits[uses[entry]]:
            return False
    for gauge in range(rules.gauges.shape[1]):
        load = meter[start + 2 * gauge] + rules.gauges[task, gauge, 0]
        if need(rules, load, meter[start + 2 * gauge + 1] + rules.gauges[task, gauge, 1]) > cycle:
            return False
    return True


@inner
def excess(rules: Rules, meter: Ints, cycle: int, unit: float) -> float:
    """How far a station is over: by shares of each limit, and by units of time on each gauge."""
    over, start = 0.0, len(rules.limits)
    for limit in range(start):
        over += max(meter[limit] - rules.limits[limit], 0) / rules.limits[limit]
    for gauge in range(start, len(meter), 2):
        over += max(need(rules, meter[gauge], meter[gauge + 1]) - cycle, 0) / unit
    return over


@inner
def strain(rules: Rules, meter: Ints, comer: int, goer: int, cycle: int, unit: float) -> float:
    """How `excess` changes as one task comes and one goes. Either may be −1."""
    change, start = 0.0, len(rules.limits)
    for task, sign in ((goer, -1), (comer, 1)):
        uses = linked(rules.uses, max(task, 0))
        for entry in range(0, len(uses) if task >= 0 else 0, 2):
            most = rules.limits[uses[entry]]
            over = meter[uses[entry]] - most
            change += (max(over + sign * uses[entry + 1], 0) - max(over, 0)) / most
            meter[uses[entry]] += sign * uses[entry + 1]
    for task, sign in ((goer, -1), (comer, 1)):
        uses = linked(rules.uses, max(task, 0))
        for entry in range(0, len(uses) if task >= 0 else 0, 2):
            meter[uses[entry]] -= sign * uses[entry + 1]
    for gauge in range(rules.gauges.shape[1]):
        load, variance = meter[start + 2 * gauge], meter[start + 2 * gauge + 1]
        change -= max(need(rules, load, variance) - cycle, 0) / unit
        if comer >= 0:
            load += rules.gauges[comer, gauge, 0]
            variance += rules.gauges[comer, gauge, 1]
        if goer >= 0:
            load -= rules.gauges[goer, gauge, 0]
            variance -= rules.gauges[goer, gauge, 1]
        change += max(need(rules, load, variance) - cycle, 0) / unit
    return change


@inner
def first_allowed(rules: Rules, task: int, number: int) -> int:
    """The first station from this number on that can do the task."""
    allowed = linked(rules.allowed, task)
    low, high = 0, len(allowed)
    if high == 0:
        return number
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if allowed[middle] < number else (low, middle)
    return int(allowed[low]) if low < len(allowed) else NOWHERE


@inner
def moves_at(rules: Rules, task: int, number: int) -> int:
    """How many moves it is to do the task at this station."""
    moves = 0
    for home in linked(rules.homes, task):
        moves += home != number
    return moves
