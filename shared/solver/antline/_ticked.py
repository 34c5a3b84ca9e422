"""A problem as the search takes it: blocks in place of tasks, and times in whole ticks."""

import math
from itertools import chain
from typing import NamedTuple

from antline._blocks import blocks_of
from antline._document import listed
from antline._errors import InvalidProblem, Mistake
from antline._options import Options
from antline._problem import Problem
from antline._times import to_millionths
from antline._workload import Gauge, Workload

_BITS = 60  # of a sum, so that a few of them added up stay inside a kernel's integers


class Limit(NamedTuple):
    """Something that adds up at a station. An `apart` group is one that allows a single task."""

    rule: str  # in words
    amounts: dict[int, int]  # by block
    most: int


class Ticked:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.workload = workload = Workload(problem, options.mix_rule, options.confidence)
        self.blocks = blocks = blocks_of(problem)
        varies = workload.z > 0 and any(workload.weighted.variances)
        cycle = None if options.cycle_time is None else workload.to_parts(options.cycle_time)

        # A tick is the largest unit in which every load is whole. A margin is rounded up to
        # ticks, which changes no answer as long as the cycle is whole too.
        times = chain(workload.weighted.times, *(gauge.times for gauge in workload.binding))
        self.tick = math.gcd(*times, (cycle or workload.parts) if varies else 0) or 1
        self.times = self._in_ticks(workload.weighted.times)
        everything = -(-workload.needed(range(len(problem.tasks))) // self.tick)
        if everything >> _BITS:
            detail = "the times and demands have too many digits to add exactly: round them"
            raise InvalidProblem([Mistake("/models" if problem.models else "/tasks", detail)])
        self.cycle = everything if cycle is None else min(cycle // self.tick, everything)

        variances = workload.weighted.variances
        unit = max(math.gcd(*variances), (sum(variances) >> _BITS) + 1)
        self.margin = workload.z * math.sqrt(unit) / self.tick if varies else 0.0
        self.gauges = [
            Gauge(
                gauge.model,
                self._in_ticks(gauge.times),
                [-(-variance // unit) for variance in blocks.summed(gauge.variances)],
            )
            for gauge in workload.binding
            if varies or gauge.times != workload.weighted.times
        ]
        self.limits = self._limits(problem)
        self.max_moves = options.max_moves
        self.homes = [
            [home for task in tasks if (home := problem.tasks[task].current_station)]
            if options.max_moves is not None
            else []
            for tasks in blocks.members
        ]

    def _in_ticks(self, times: list[int]) -> list[int]:
        return [time // self.tick for time in self.blocks.summed(times)]

    def _limits(self, problem: Problem) -> list[Limit]:
        limits = []
        for name, most in (problem.station_limits or {}).items():
            uses = [to_millionths((task.uses or {}).get(name, 0)) for task in problem.tasks]
            if sum(uses) > to_millionths(most):
                unit, by_block = math.gcd(*uses), enumerate(self.blocks.summed(uses))
                amounts = {block: amount // unit for block, amount in by_block if amount}
                rule = f"the station limit on {name!r}"
                limits.append(Limit(rule, amounts, to_millionths(most) // unit))
        for group in problem.apart or ():
            if len(group) > 1:
                amounts = {self.blocks.block_of[name]: 1 for name in group}
                limits.append(Limit(f"keeping {listed(group)} apart", amounts, 1))
        return limits

    def shown(self, ticks: int) -> float:
        """A cycle in the problem's time unit."""
        return self.workload.shown(self.workload.whole_cycle(ticks * self.tick))
