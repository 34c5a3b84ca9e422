"""Lower bounds that leave precedence out. They need no compiled code."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate, chain
from typing import Any

from antline._instance.bin_packing import BinPacking, first_true
from antline._instance.ticks import Ticked, TickTiming
from antline._model.options import Options
from antline._model.problem import Problem


def lower_bound(problem: Problem, **options: Any) -> float:
    """A quick bound on the main goal: on stations for a cycle time, else on the cycle time.

    The keywords are those of `solve`, whose search may prove a higher bound.
    """
    goal = Options.from_dict(options).resolved(problem)
    ticked = Ticked(problem, goal)
    if goal.cycle_time is None and goal.stations is not None:
        return ticked.shown(ticked.steps(Bounds(ticked).shortest_cycle(goal.stations)))
    return Bounds(ticked).fewest_stations(ticked.cycle)


def _needs_of_rules(ticked: Ticked) -> Iterator[tuple[int, str]]:
    for rule, amounts, most in ticked.limits:
        yield BinPacking(amounts.values()).fewest_stations(most) if most > 1 else len(amounts), rule
    # One of today's stations closes only if all its tasks move, so the smallest go first.
    if sizes := sorted(Counter(chain.from_iterable(ticked.current_stations)).values()):
        staying = sum(moves > (ticked.max_moves or 0) for moves in accumulate(sizes))
        yield staying, f"today's line with max_moves {ticked.max_moves}"


class Bounds:
    def __init__(self, ticked: Ticked) -> None:
        self._ticked = ticked
        self.weighted = BinPacking(ticked.times)
        self._packings = [self.weighted, *(BinPacking(timing.times) for timing in ticked.timings)]
        # The stations that the most demanding rule needs at any cycle, and its name.
        self.by_rules = max(_needs_of_rules(ticked), default=(1, ""))

    @cached_property
    def longest_need(self) -> int:
        return self._ticked.longest_need()

    def fewest_stations(self, cycle: int) -> int:
        packings = map(BinPacking, self.sizes(cycle)) if self._ticked.z else self._packings
        return max(self.by_rules[0], *(packing.fewest_stations(cycle) for packing in packings))

    def shortest_cycle(self, stations: int) -> int:
        ticked = self._ticked
        low = max(packing.shortest_cycle(stations) for packing in self._packings)
        if not ticked.z:
            return max(low, self.longest_need)
        steps = first_true(
            ticked.steps(max(low, self.longest_need)),
            ticked.steps(ticked.cycle),
            lambda steps: self.fewest_stations(ticked.cycle_of(steps)) <= stations,
        )
        return ticked.cycle_of(steps)

    def sizes(self, cycle: int) -> list[list[int]]:
        """For each gauge, a size for each block. No station's sizes add up to more than `cycle`."""
        return [self._with_margin(timing, cycle) for timing in self._ticked.timings]

    def _with_margin(self, timing: TickTiming, cycle: int) -> list[int]:
        """√V ≥ V/√W where W is the most variance that fits a station, and V/√W adds up."""
        ticked = self._ticked
        margin = (
            ticked.z * ticked.workload.parts / ticked.tick
        )  # in ticks, for the root of a variance
        if not margin or not any(timing.variances):
            return timing.times
        pairs = list(zip(timing.times, timing.variances, strict=True))
        load, most = 0.0, 0.0
        for time, variance in sorted((p for p in pairs if p[1]), key=lambda p: p[0] / p[1]):
            if load + time + margin * math.sqrt(most + variance) > cycle:
                # Take the share of this task that fills the cycle: a quadratic in √W.
                slope = time / variance
                room = cycle - load + slope * most
                most = (2 * room / (margin + math.sqrt(margin**2 + 4 * slope * room))) ** 2
                break
            load, most = load + time, most + variance
        rate = margin / math.sqrt(most) * (1 - 1e-9)
        return [time + int(rate * variance) for time, variance in pairs]
