"""What may go in a station, beyond the sum of its times. Every algorithm asks here.

A *meter* holds what a station has taken on. Each rule on it is hereditary: a station that keeps
the rule still does with a task less. The search's maximal loads rest on that, so a new rule of
this kind needs only its place in the meter and in the functions below.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from antline._instance.ticks import Ticked
from antline._search.compiling.by_reference import by_reference
from antline._search.compiling.jit import Ints, index, inner, ints
from antline._search.compiling.task_lists import TaskLists, list_of, task_lists

NOWHERE = 1 << 30  # as a station number, past them all; as a number of moves, beyond any limit
_LOW_BITS = 46  # of a variance, in the second of its two words
# What a gauge has beside its time, where there are margins or remainders.
_REMAINDER, _VARIANCE_HIGH, _VARIANCE_LOW = range(3)
_EXTRAS = 3


@by_reference
class StationRules(NamedTuple):
    tracks_usage: bool  # whether there is a gauge or a limit
    numbered: bool  # whether it matters which number a station has
    timings: Ints  # by task and gauge, a time
    extras: Ints  # by task, `_EXTRAS` for each gauge; none where a station needs just its load
    z: float
    parts: int  # to a millionth
    ticks: int  # so many ticks are
    millionths: int  # so many millionths
    uses: TaskLists  # for each task, pairs of a limit and an amount
    limits: Ints
    allowed: TaskLists  # station numbers, ascending; none for any station
    current_stations: TaskLists  # when rebalancing, the current station of each task in the block


def station_rules(ticked: Ticked) -> StationRules:
    count = len(ticked.times)
    timings, extras = ints(count, len(ticked.timings)), ints(count, 0)
    for column, timing in enumerate(ticked.timings):
        timings[:, column] = timing.times
    tick = Fraction(1)  # in millionths
    if ticked.z or any(any(timing.remainders) for timing in ticked.timings):
        tick, extras = ticked.tick / ticked.workload.parts, ints(count, _EXTRAS * timings.shape[1])
        for column, timing in enumerate(ticked.timings):
            own = extras[:, _EXTRAS * column :]
            own[:, _REMAINDER] = timing.remainders
            own[:, _VARIANCE_HIGH] = [variance >> _LOW_BITS for variance in timing.variances]
            own[:, _VARIANCE_LOW] = [variance % (1 << _LOW_BITS) for variance in timing.variances]
    uses: list[list[int]] = [[] for _ in ticked.times]
    for place, limit in enumerate(ticked.limits):
        for block, amount in limit.amounts.items():
            uses[block] += place, amount
    return StationRules(
        tracks_usage=bool(ticked.timings or ticked.limits),
        numbered=any(ticked.merged.allowed) or any(ticked.current_stations),
        timings=timings,
        extras=extras,
        z=ticked.z,
        parts=ticked.workload.parts,
        ticks=tick.denominator,
        millionths=tick.numerator,
        uses=task_lists(uses),
        limits=np.array([limit.most for limit in ticked.limits], np.int64),
        allowed=task_lists([numbers or () for numbers in ticked.merged.allowed]),
        current_stations=task_lists(ticked.current_stations),
    )


def usage_size(rules: StationRules) -> int:
    """A meter has each gauge's load, then their extras, then the amount used of each limit."""
    return int(rules.timings.shape[1] + rules.extras.shape[1]) + len(rules.limits)


@inner
def _first_limit(rules: StationRules) -> int:
    return int(rules.timings.shape[1] + rules.extras.shape[1])


@inner
def add_usage(rules: StationRules, usage: Ints, task: int, sign: int) -> None:
    """Put a task on the meter (1), or take it off (−1)."""
    uses, timings = list_of(rules.uses, task), rules.timings.shape[1]
    for entry in range(0, len(uses), 2):
        usage[_first_limit(rules) + uses[entry]] += sign * uses[entry + 1]
    for timing in range(timings):
        usage[timing] += sign * rules.timings[index(task), timing]
    if rules.extras.shape[1]:
        for extra in range(rules.extras.shape[1]):
            usage[timings + extra] += sign * rules.extras[index(task), extra]
        # Only demand-weighted times have remainders, and they are then the one gauge.
        remainder = usage[timings + _REMAINDER]
        carried = int(remainder >= rules.parts) - int(remainder < 0)
        usage[timings + _REMAINDER] -= carried * rules.parts
        usage[0] += carried * rules.ticks


@inner
def _variance(high: int, low: int) -> float:
    """The float nearest to a variance in two words."""
    high, low = high + (low >> _LOW_BITS), low & (1 << _LOW_BITS) - 1
    if high >> 53:  # to round just once, keep of the low word its first bit, and if it has others
        rest = low & (1 << _LOW_BITS - 1) - 1
        return float(4 * high + 2 * (low >> _LOW_BITS - 1) + (rest > 0)) * 2.0 ** (_LOW_BITS - 2)
    return float(high) * 2.0**_LOW_BITS + float(low)


@inner
def _margin(rules: StationRules, usage: Ints, timing: int, added: int, removed: int) -> int:
    """z standard deviations and the remainder, in ticks, rounded up as `Workload.margin` is."""
    own, extras = _EXTRAS * timing, rules.extras
    at = rules.timings.shape[1] + own
    remainder, high = usage[at + _REMAINDER], usage[at + _VARIANCE_HIGH]
    low = usage[at + _VARIANCE_LOW]
    for task, sign in ((added, 1), (removed, -1)):
        if task >= 0:
            remainder += sign * extras[task, own + _REMAINDER]
            high += sign * extras[task, own + _VARIANCE_HIGH]
            low += sign * extras[task, own + _VARIANCE_LOW]
    margin, parts = rules.z * math.sqrt(_variance(high, low)), rules.parts
    millionths = int(margin)
    remainder += min(math.ceil((margin - millionths) * parts), parts)
    millionths += int(remainder > 0) + int(remainder > parts) + int(remainder > 2 * parts)
    if rules.millionths == 1:
        return millionths * rules.ticks
    return (millionths + rules.millionths - 1) // rules.millionths


@inner
def needed_cycle(rules: StationRules, usage: Ints, added: int, removed: int) -> int:
    """The cycle that the gauges need once one task has come and one gone. Either may be −1."""
    most = 0
    for timing in range(rules.timings.shape[1]):
        load = usage[timing]
        load += rules.timings[index(added), timing] if added >= 0 else 0
        load -= rules.timings[index(removed), timing] if removed >= 0 else 0
        if rules.extras.shape[1]:
            load += _margin(rules, usage, timing, added, removed)
        most = max(most, load)
    return most


@inner
def keeps_limits(rules: StationRules, usage: Ints, task: int) -> bool:
    """Whether the station keeps every limit with this task as well."""
    uses, start = list_of(rules.uses, task), _first_limit(rules)
    for entry in range(0, len(uses), 2):
        if usage[start + uses[entry]] + uses[entry + 1] > rules.limits[uses[entry]]:
            return False
    return True


@inner
def fits(rules: StationRules, usage: Ints, task: int, cycle: int) -> bool:
    """Whether the station keeps every limit and gauge with this task as well."""
    return keeps_limits(rules, usage, task) and needed_cycle(rules, usage, task, -1) <= cycle


@inner
def over_limits(rules: StationRules, usage: Ints) -> float:
    """How far a station is over its limits, by shares of each."""
    over, start = 0.0, _first_limit(rules)
    for limit in range(len(rules.limits)):
        over += max(usage[start + limit] - rules.limits[limit], 0) / rules.limits[limit]
    return over


@inner
def over_limits_change(rules: StationRules, usage: Ints, added: int, removed: int) -> float:
    """How `over_limits` changes as one task comes and one goes. Either may be −1."""
    change, start = 0.0, _first_limit(rules)
    for task, sign in ((removed, -1), (added, 1)):
        uses = list_of(rules.uses, max(task, 0))
        for entry in range(0, len(uses) if task >= 0 else 0, 2):
            most = rules.limits[uses[entry]]
            over = usage[start + uses[entry]] - most
            change += (max(over + sign * uses[entry + 1], 0) - max(over, 0)) / most
            usage[start + uses[entry]] += sign * uses[entry + 1]
    for task, sign in ((removed, -1), (added, 1)):
        uses = list_of(rules.uses, max(task, 0))
        for entry in range(0, len(uses) if task >= 0 else 0, 2):
            usage[start + uses[entry]] -= sign * uses[entry + 1]
    return change


@inner
def first_allowed(rules: StationRules, task: int, number: int) -> int:
    """The first station from this number on that can do the task."""
    allowed = list_of(rules.allowed, task)
    low, high = 0, len(allowed)
    if high == 0:
        return number
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if allowed[middle] < number else (low, middle)
    return int(allowed[low]) if low < len(allowed) else NOWHERE


@inner
def moves_at(rules: StationRules, task: int, number: int) -> int:
    """How many moves it is to do the task at this station."""
    moves = 0
    for current in list_of(rules.current_stations, task):
        moves += current != number
    return moves
