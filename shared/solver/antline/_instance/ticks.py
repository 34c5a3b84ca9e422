"""The times of the merged tasks as whole numbers, which the search counts in.

A *tick* is the largest unit in which every load is whole. Cycle times are searched in *increments*:
between two of those there is no other answer.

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
scales the time down to 40 bits (`beam/packing_bounds.py`, `tails.py`). Or it first holds the count
to a quotient by that time (`beam/state_bounds.py`, `beam/subset_sums.py`). Or it works in floats,
as for squares of loads, on which no rule and no bound on the stations or the cycle depends.
"""

import math
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from antline._rules.together import MergedTasks
from antline._rules.workload import Workload

MOST_TICKS = 2**60 - 1


class TickTiming(NamedTuple):
    """Times that must fit the cycle, by merged task."""

    times: list[int]  # in ticks, rounded down to whole millionths
    remainders: list[int]  # in parts, what that rounding left of a demand-weighted time
    variances: list[int]  # in squared millionths


class Ticks:
    """With `timings`, they alone decide what fits the cycle. Without, `times` do."""

    def __init__(self, workload: Workload, merged: MergedTasks, cycle_time: float | None) -> None:
        self._workload, self._merged = workload, merged
        self.z = workload.z if any(any(timing.variances) for timing in workload.binding) else 0.0
        asked = None if cycle_time is None else workload.to_parts(cycle_time)

        # A margin is rounded up to millionths and then to ticks, which changes no answer if the
        # cycle is whole too.
        unit = math.gcd(*chain.from_iterable(timing.times for timing in workload.binding))
        if self.z:
            unit = math.gcd(unit, asked or workload.parts)
        tick = math.gcd(unit, *workload.weighted.times) or workload.parts
        if self.z and tick % workload.parts:
            tick = math.gcd(tick, workload.parts)
        self._increment = increment = max(unit, workload.parts)  # in parts
        all_work = self._increments_for(workload.needed(range(workload.task_count))) * increment
        rounded = all_work > MOST_TICKS * tick
        self.tick = Fraction(tick)  # in parts
        if rounded:  # only the weighted times lose by it, and the timings keep the fit exact
            self.tick = Fraction(workload.parts, MOST_TICKS // -(-all_work // workload.parts))
        self.margin_rate = self.z * workload.parts / self.tick  # ticks for a variance's root

        self.times = self._in_ticks(merged.summed(workload.weighted.times))
        # The one that was asked for, or one that holds all the work if that is shorter.
        self.longest_cycle = self.cycle_of(min(asked or all_work, all_work) // increment)
        alike = all(timing.times == workload.weighted.times for timing in workload.binding)
        self.timings = self._timings() if self.z or rounded or not alike else []

    def increments(self, ticks: int) -> int:
        """The shortest cycle, in increments, that holds this many ticks."""
        return -(-ticks * self.tick.numerator // (self._increment * self.tick.denominator))

    def cycle_of(self, increments: int) -> int:
        """The ticks that a cycle of this many increments holds."""
        return increments * self._increment * self.tick.denominator // self.tick.numerator

    def shown(self, increments: int) -> float:
        """A cycle in the problem's time unit."""
        return self._workload.shown(self._workload.whole_cycle(increments * self._increment))

    def in_parts(self, ticks: list[int]) -> list[int]:
        numerator, denominator = self.tick.as_integer_ratio()
        return [each * numerator // denominator for each in ticks]

    @cached_property
    def longest_need(self) -> int:
        """The cycle that the most demanding task needs by itself."""
        workload, summed = self._workload, self._merged.summed
        if not self.timings:
            return max(self.times)
        parts = max(
            time + workload.margin(variance)
            for timing in workload.binding
            for time, variance in zip(summed(timing.times), summed(timing.variances), strict=True)
        )
        return self.cycle_of(self._increments_for(parts))

    @cached_property
    def typical_time(self) -> float:
        """A task's mean time, in the timing where that is longest. It is above 0."""
        each = [self.times, *(timing.times for timing in self.timings)]
        return max(max(map(sum, each)) / len(self.times), 1e-9)

    def _increments_for(self, need: int) -> int:
        """The increments that hold a need in parts, once it is rounded up to millionths."""
        return -(-(need + -need % self._workload.parts) // self._increment)

    def _in_ticks(self, parts: list[int]) -> list[int]:
        numerator, denominator = self.tick.as_integer_ratio()
        return [each * denominator // numerator for each in parts]

    def _timings(self) -> list[TickTiming]:
        parts, timings = self._workload.parts, []
        for timing in self._workload.binding:
            times = self._merged.summed(timing.times)
            found = TickTiming(
                self._in_ticks([time - time % parts for time in times]),
                [time % parts for time in times],
                self._merged.summed(timing.variances) if self.z else [0] * len(times),
            )
            if found not in timings:
                timings.append(found)
        return timings
