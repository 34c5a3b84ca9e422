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
- An operator's own times and spreads have the same limits, and "all the work" is the slowest one's.
- The cycles of a station's operators are added up in Python, and cut down to all the work.
- Counts of tasks and stations, station numbers and moves are below 2¹⁵, and of operators below 2²⁰.

A kernel multiplies a time by a count in only three ways, which keep within that range. It first
scales the time down to 40 bits (`beam/packing_bounds.py`, `tails.py`). Or it first holds the count
to a quotient by that time (`beam/state_bounds.py`, `beam/subset_sums.py`). Or it works in floats,
as for squares of loads, on which no rule and no bound on the stations or the cycle depends.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from operator import add
from typing import NamedTuple

from antline._rules.together import MergedTasks
from antline._rules.workload import Parts, Workload

MOST_TICKS = 2**60 - 1


class TickTiming(NamedTuple):
    """Times that must fit the cycle, by merged task."""

    times: list[int]  # in ticks, rounded down to whole millionths
    remainders: list[int]  # in parts, what that rounding left of a demand-weighted time
    variances: list[int]  # in squared millionths


class Ticks:
    """With `timings`, they alone decide what fits the cycle. Without, `times` do."""

    def __init__(
        self,
        workload: Workload,
        merged: MergedTasks,
        cycle_time: float | None,
        skills: Sequence[Workload] = (),
        max_parallel: int = 1,
    ) -> None:
        """Where operators differ, `skills` has their times, and `workload` the least of them."""
        self._workload, self._merged, every = workload, merged, [workload, *skills]
        binding = [timing for each in every for timing in each.binding]
        self.z = workload.z if any(any(timing.variances) for timing in binding) else 0.0
        asked = None if cycle_time is None else workload.to_parts(cycle_time)

        # A margin is rounded up to millionths and then to ticks, which changes no answer if the
        # cycle is whole too. Several operators' cycles add up rightly only if it is.
        unit = math.gcd(*chain.from_iterable(timing.times for timing in binding))
        split = 1 if self.z or skills or asked else _split(unit, workload.parts, max_parallel)
        if self.z or (max_parallel > 1 and split == 1):
            unit = math.gcd(unit, asked or workload.parts)
        if skills and max_parallel > 1:
            unit = math.gcd(unit, workload.parts)
        weighted = chain.from_iterable(each.weighted.times for each in every)
        tick = math.gcd(unit, *weighted) or workload.parts
        if self.z and tick % workload.parts:
            tick = math.gcd(tick, workload.parts)
        self._increment: Parts = max(unit, workload.parts)  # in parts
        slowest = max(each.needed(range(workload.task_count)) for each in every)
        all_work = self._increments_for(slowest) * max(unit, workload.parts)
        if split > 1:
            fine = all_work * split <= MOST_TICKS * tick
            self._increment = Fraction(unit, split) if fine else workload.parts
            tick, split = (tick, split) if fine else (math.gcd(tick, workload.parts), 1)
        rounded = all_work > MOST_TICKS * tick
        self.tick = Fraction(tick, split)  # in parts
        if rounded:  # only the weighted times lose by it, and the timings keep the fit exact
            self.tick = Fraction(workload.parts, MOST_TICKS // -(-all_work // workload.parts))
        self.margin_rate = self.z * workload.parts / self.tick  # ticks for a variance's root

        self.times = self.times_of(workload)
        self.all_work = self.cycle_of(all_work // self._increment)
        # The one that was asked for, or one that holds all the work if that is shorter.
        self.longest_cycle = self.cycle_of(min(asked or all_work, all_work) // self._increment)
        alike = all(t.times == each.weighted.times for each in every for t in each.binding)
        self.timings: list[TickTiming] = []
        for timing in self.timings_of(workload) if self.z or rounded or not alike else ():
            if timing not in self.timings:
                self.timings.append(timing)

    def times_of(self, workload: Workload) -> list[int]:
        """Weighted by demand."""
        return self._in_ticks(self._merged.summed(workload.weighted.times))

    def timings_of(self, workload: Workload) -> Iterator[TickTiming]:
        parts = workload.parts
        for timing in workload.binding:
            times = self._merged.summed(timing.times)
            yield TickTiming(
                self._in_ticks([time - time % parts for time in times]),
                [time % parts for time in times],
                self._merged.summed(timing.variances) if self.z else [0] * len(times),
            )

    def increments(self, ticks: int) -> int:
        """The shortest cycle, in increments, that holds this many ticks."""
        return -(-ticks * self.tick.numerator // (self._increment * self.tick.denominator))

    def cycle_of(self, increments: int) -> int:
        """The ticks that a cycle of this many increments holds."""
        return increments * self._increment * self.tick.denominator // self.tick.numerator

    def shown(self, increments: int) -> float:
        """A cycle in the problem's time unit."""
        return self._workload.shown(self._workload.whole_cycle(increments * self._increment))

    def in_parts(self, ticks: Sequence[Parts]) -> list[Parts]:
        numerator, denominator = self.tick.as_integer_ratio()
        return [each * numerator // denominator for each in ticks]

    @cached_property
    def needs(self) -> list[int]:
        """The cycle that each task needs by itself, from one operator."""
        workload, summed = self._workload, self._merged.summed
        if not self.timings:
            return self.times
        by_timing = [
            map(add, summed(timing.times), map(workload.margin, summed(timing.variances)))
            if self.z
            else summed(timing.times)
            for timing in workload.binding
        ]
        most = map(max, zip(*by_timing, strict=True))
        return [self.cycle_of(self._increments_for(parts)) for parts in most]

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


def _split(unit: int, parts: int, max_parallel: int) -> int:
    """Into how many to split the unit, so that a load over any count of operators is whole.

    1 where millionths are no finer than that.
    """
    split = math.lcm(*range(1, max_parallel + 1))
    return split if unit % parts == 0 and unit >= split * parts else 1
