"""A problem as the search takes it: blocks in place of tasks, and times in whole ticks.

**The range of the numbers.** Kernels count in signed 64-bit integers. A document has at most 10⁴
tasks, whose times, spreads and uses are each at most 10¹⁴ millionths, and z is below 8.3.

- Times. All the work with its margin is at most 1.09·10¹⁸ millionths, which is below 2⁶⁰. A tick is
  shorter than a millionth only as far as that sum stays below 2⁶⁰ ticks, and the cycle is cut down
  to that sum. So every load, need and cycle is below 2⁶⁰, and eight of them add up safely.
- Remainders are kept below the total demand, at most 10¹⁶, by carrying.
- Variances add up to at most 10³², so they come in two words. Each word's sum is below 2⁶¹.
- The uses of a limit add up to at most 10¹⁸, and a limit that is no less than that sum is dropped.
- Counts of tasks and stations, station numbers and moves are all below 2¹⁵.

A kernel multiplies a time by a count in only three ways, which keep within that range. It first
scales the time down to 40 bits (`auto/measures.py`, `tails.py`). Or it first holds the count to a
quotient by that time (`auto/expand.py`, `auto/menu.py`). Or it works in floats, as for squares of
loads, on which no rule and no bound on the stations or the cycle depends.
"""

import math
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from antline._model.document import listed
from antline._model.options import Options
from antline._model.problem import Problem
from antline._model.times import to_millionths
from antline._rules.merged_tasks import merge_tasks
from antline._rules.workload import Workload

MOST_TICKS = 2**60 - 1


class Resource(NamedTuple):
    """Something that adds up at a station. An `apart` group is one that allows a single task."""

    rule: str  # in words
    amounts: dict[int, int]  # by block
    most: int


class TickTiming(NamedTuple):
    """Times that must fit the cycle, by block."""

    times: list[int]  # in ticks, rounded down to whole millionths
    remainders: list[int]  # in parts, what that rounding left of a demand-weighted time
    variances: list[int]  # in squared millionths


class Ticked:
    """With `gauges`, they alone decide what fits the cycle. Without, `times` do."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self.workload = workload = Workload(problem, options.mix_rule, options.confidence)
        self.merged = merged = merge_tasks(problem)
        self.z = workload.z if any(any(timing.variances) for timing in workload.binding) else 0.0
        asked = None if options.cycle_time is None else workload.to_parts(options.cycle_time)

        # A tick, in parts, is the largest unit in which every load is whole. A margin is rounded
        # up to millionths and then to ticks, which changes no answer if the cycle is whole too.
        unit = math.gcd(*chain.from_iterable(timing.times for timing in workload.binding))
        if self.z:
            unit = math.gcd(unit, asked or workload.parts)
        tick = math.gcd(unit, *workload.weighted.times) or workload.parts
        if self.z and tick % workload.parts:
            tick = math.gcd(tick, workload.parts)
        # Cycles are counted in steps, in parts: between two steps there is no other answer.
        self._step = max(unit, workload.parts)
        all_work = self._steps_for(workload.needed(range(len(problem.tasks)))) * self._step
        rounded = all_work > MOST_TICKS * tick
        self.tick = Fraction(tick)
        if rounded:  # only the weighted times lose by it, and the gauges keep the fit exact
            self.tick = Fraction(workload.parts, MOST_TICKS // -(-all_work // workload.parts))

        self.times = self._in_ticks(merged.summed(workload.weighted.times))
        self.cycle = self.cycle_of(min(asked or all_work, all_work) // self._step)
        alike = all(timing.times == workload.weighted.times for timing in workload.binding)
        self.timings = self._timings() if self.z or rounded or not alike else []
        self.limits = self._limits(problem)
        self.max_moves = options.max_moves
        self.today = [
            [current for task in tasks if (current := problem.tasks[task].current_station)]
            for tasks in merged.members
        ]
        self.current_stations = (
            [[] for _ in self.today] if options.max_moves is None else self.today
        )

    def steps(self, ticks: int) -> int:
        """The shortest cycle, in steps, that holds this many ticks."""
        return -(-ticks * self.tick.numerator // (self._step * self.tick.denominator))

    def cycle_of(self, steps: int) -> int:
        """The ticks that a cycle of this many steps holds."""
        return steps * self._step * self.tick.denominator // self.tick.numerator

    def shown(self, steps: int) -> float:
        """A cycle in the problem's time unit."""
        return self.workload.shown(self.workload.whole_cycle(steps * self._step))

    def in_parts(self, ticks: list[int]) -> list[int]:
        numerator, denominator = self.tick.as_integer_ratio()
        return [each * numerator // denominator for each in ticks]

    def longest_need(self) -> int:
        """The ticks that the most demanding block needs of a station."""
        workload, summed = self.workload, self.merged.summed
        if not self.timings:
            return max(self.times)
        parts = max(
            time + workload.margin(variance)
            for timing in workload.binding
            for time, variance in zip(summed(timing.times), summed(timing.variances), strict=True)
        )
        return self.cycle_of(self._steps_for(parts))

    def _steps_for(self, need: int) -> int:
        """The steps that hold a need in parts, once it is rounded up to millionths."""
        parts = self.workload.parts
        return -(-(need + -need % parts) // self._step)

    def _in_ticks(self, parts: list[int]) -> list[int]:
        numerator, denominator = self.tick.as_integer_ratio()
        return [each * denominator // numerator for each in parts]

    def _timings(self) -> list[TickTiming]:
        parts, timings = self.workload.parts, []
        for timing in self.workload.binding:
            times = self.merged.summed(timing.times)
            found = TickTiming(
                self._in_ticks([time - time % parts for time in times]),
                [time % parts for time in times],
                self.merged.summed(timing.variances) if self.z else [0] * len(times),
            )
            if found not in timings:
                timings.append(found)
        return timings

    def _limits(self, problem: Problem) -> list[Resource]:
        limits = []
        for name, most in (problem.station_limits or {}).items():
            uses = [to_millionths((task.uses or {}).get(name, 0)) for task in problem.tasks]
            if sum(uses) > to_millionths(most):
                unit, by_block = math.gcd(*uses), enumerate(self.merged.summed(uses))
                amounts = {block: amount // unit for block, amount in by_block if amount}
                rule = f"the station limit on {name!r}"
                limits.append(Resource(rule, amounts, to_millionths(most) // unit))
        for group in problem.apart or ():
            if len(group) > 1:
                amounts = {self.merged.merged_into[name]: 1 for name in group}
                limits.append(Resource(f"keeping {listed(group)} apart", amounts, 1))
        return limits
