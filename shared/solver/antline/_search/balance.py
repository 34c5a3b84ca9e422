"""A balance inside the search: the station of each task, counted from 0."""

import heapq
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from antline._search.jit import Ints, ints
from antline._search.line import Line


class Balance(NamedTuple):
    station_of: Ints
    loads: list[int]

    @property
    def stations(self) -> int:
        return len(self.loads)

    @property
    def bottleneck(self) -> int:
        return max(self.loads)

    @property
    def unevenness(self) -> int:
        """Σ (max T − T_k)²: the smoothness index before its division and root, and so exact."""
        bottleneck = self.bottleneck
        return sum((bottleneck - load) ** 2 for load in self.loads)


def balance_of(line: Line, station_of: Ints) -> Balance:
    """A copy of an assignment, with the stations that hold nothing closed up."""
    number = np.cumsum(np.bincount(station_of) > 0) - 1
    closed_up = number[station_of]
    loads = ints(number[-1] + 1)
    np.add.at(loads, closed_up, line.times)
    return Balance(closed_up, loads.tolist())


def spread(line: Line, balance: Balance, stations: int) -> Balance:
    """Split the fullest stations, each as evenly as its work order allows, to have `stations`."""
    if balance.stations >= stations:
        return balance
    sequence = line.order[np.argsort(balance.station_of[line.order], kind="stable")]
    done = np.concatenate([[0], np.cumsum(line.times[sequence])])
    cuts = [0, *np.cumsum(np.bincount(balance.station_of)).tolist()]
    opens = np.zeros(len(sequence) + 1, np.bool_)
    opens[cuts[1:]] = True
    queue = [(int(done[a] - done[b]), a, b) for a, b in pairwise(cuts) if b - a > 1]
    heapq.heapify(queue)
    for _ in range(stations - balance.stations):
        _, start, end = heapq.heappop(queue)
        cut = start + 1 + int(np.abs(2 * done[start + 1 : end] - done[start] - done[end]).argmin())
        opens[cut] = True
        for a, b in (start, cut), (cut, end):
            if b - a > 1:
                heapq.heappush(queue, (int(done[a] - done[b]), a, b))
    station_of = ints(len(sequence))
    station_of[sequence] = np.cumsum(opens[:-1])
    return balance_of(line, station_of)
