"""Bin-packing bounds: how few stations can hold some sizes, and how small they can be."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from functools import cache
from itertools import accumulate

_FRACTIONS = 20  # the finest split of a station that the fractional bound tries


def first_true(low: int, high: int, holds: Callable[[int], bool]) -> int:
    """Bisect: a value up to `high` that is `low`, or lies just above one that fails."""
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


class WorkContent:
    """The bounds that hold for any line: all the work must fit the operators' cycles."""

    def __init__(self, times: Iterable[int]) -> None:
        self._times = sorted(times)
        self._sums = [0, *accumulate(self._times)]
        self.total = self._sums[-1]
        self.shortest_cycle = cache(self._shortest_cycle)

    def fewest_stations(self, cycle: int) -> int:
        return 1 if cycle >= self.total else -(-self.total // cycle)

    def _shortest_cycle(self, stations: int) -> int:
        return -(-self.total // stations)


class BinPacking(WorkContent):
    """A line's whole-number times as a bin-packing problem: precedence is left out."""

    def fewest_stations(self, cycle: int) -> int:
        if cycle >= self._sums[-1]:
            return 1
        return max(self._by_long_tasks(cycle), self._by_fractions(cycle), self._by_count(cycle))

    def _shortest_cycle(self, stations: int) -> int:
        times, sums, count = self._times, self._sums, len(self._times)
        low = max(times[-1], -(-sums[-1] // stations))
        # Of the k·m + 1 longest tasks, some station takes k + 1.
        for k in range(1, (count - 1) // stations + 1):
            first = count - k * stations - 1
            low = max(low, sums[first + k + 1] - sums[first])
        if self.fewest_stations(low) <= stations:
            return low
        # A cycle that is too short rules out every shorter one, so bisection is sound.
        return first_true(low, low + times[-1], lambda c: self.fewest_stations(c) <= stations)

    def _by_long_tasks(self, cycle: int) -> int:
        """Martello and Toth's L2: a task that leaves room for nothing of size s takes a station."""
        times, sums = self._times, self._sums
        short = bisect_right(times, cycle // 2)
        best = max(len(times) - short, -(-sums[-1] // cycle))
        if short < len(times):
            for size in set(times[:short]):
                first, last = bisect_left(times, size), bisect_right(times, cycle - size)
                best = max(best, len(times) - last - (sums[first] - sums[last]) // cycle)
        return best

    def _by_fractions(self, cycle: int) -> int:
        """Fekete and Schepers: a task over j/(k+1) of the cycle counts as j/k of a station."""
        best = 0
        for k in range(1, min(_FRACTIONS, len(self._times)) + 1):
            weight = 0  # in units of 1/(k·(k+1)) stations
            for j in range(1, k + 2):
                size, rest = divmod(j * cycle, k + 1)
                longer = bisect_right(self._times, size)
                exact = 0 if rest else longer - bisect_left(self._times, size)
                weight += (len(self._times) - longer) * (k + 1) + exact * (
                    j * k - (j - 1) * (k + 1)
                )
            best = max(best, -(-weight // (k * (k + 1))))
        return best

    def _by_count(self, cycle: int) -> int:
        """If no k + 1 of the longest tasks fit one station, each station takes k at most."""
        sums, count, best = self._sums, len(self._times), 0
        for k in range(1, min(_FRACTIONS, count - 1) + 1):
            first = bisect_left(
                range(count - k), True, key=lambda i: sums[i + k + 1] - sums[i] > cycle
            )
            if first < count - k:
                best = max(best, -(-(count - first) // k))
        return best
