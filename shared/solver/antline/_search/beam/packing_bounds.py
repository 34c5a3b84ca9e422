"""Ways to size the tasks so that no station holds more than a capacity.

Each gives a bound on the stations for any set of tasks. Where times pack badly, a size that
counts the waste beside a task gives a higher bound than its time does.
"""

from typing import NamedTuple

import numpy as np

from antline._search.compiling.jit import Floats, Ints, fill, floats, inner, ints, kernel

_FINEST = 40  # bits of a capacity, so that a few thousand of them add up inside an integer
_SPLITS = 8
_PRICED_SIZES, _PRICED_CAPACITY = 200, 4096  # the largest packing problem that gets prices


class Sizing(NamedTuple):
    sizes: Ints
    capacity: int

    @property
    def stations(self) -> float:
        return int(self.sizes.sum()) / self.capacity


def scaled(sizes: Ints, capacity: int, bits: int = _FINEST) -> Sizing:
    """Rounding everything down keeps every station within its capacity."""
    shift = max(capacity.bit_length() - bits, 0)
    return Sizing(sizes >> shift, max(capacity >> shift, 1))


def rounded(measure: Sizing) -> list[Sizing]:
    """The dual feasible functions of Fekete and Schepers, and the best of Martello and Toth."""
    sizes, capacity = measure
    found = []
    for split in range(1, _SPLITS + 1):
        shares, rest = np.divmod(sizes * (split + 1), capacity)
        found.append(Sizing(shares * (split + (rest > 0)), split * (split + 1)))
    ordered = np.sort(sizes)
    sums, smalls = np.concatenate([[0], np.cumsum(ordered)]), ordered[2 * ordered <= capacity]
    if len(smalls):
        first, last = ordered.searchsorted(smalls), ordered.searchsorted(capacity - smalls, "right")
        small = smalls[np.argmax(sums[last] - sums[first] + (len(sizes) - last) * capacity)]
        found.append(
            Sizing(np.where(sizes > capacity - small, capacity, sizes * (sizes >= small)), capacity)
        )
    return found


class _Simplex(NamedTuple):
    sizes: Ints
    demands: Ints
    inverse: Floats  # of the basis, with the basic values as a last column
    prices: Floats
    column: Floats
    pattern: Ints
    best: Floats  # by capacity, the dearest pattern's price
    chosen: Ints  # by item and capacity, whether that pattern has the item
    items: Ints  # rows of a size's index and a number of copies


def priced(measure: Sizing) -> Sizing | None:
    """Sizes from the prices of bin packing's linear programme (Gilmore and Gomory).

    The capacity is worked out exactly afterwards, so rounding in the simplex cannot break it.
    """
    sizes, capacity = scaled(*measure, _PRICED_CAPACITY.bit_length() - 1)
    distinct, kind, demands = np.unique(sizes, return_inverse=True, return_counts=True)
    if len(distinct) > _PRICED_SIZES:
        return None
    count, items = len(distinct), []
    for index, (size, demand) in enumerate(zip(distinct.tolist(), demands.tolist(), strict=True)):
        copies, batch = min(demand, capacity // size) if size else 0, 1
        while copies:
            items.append((index, min(batch, copies)))
            copies, batch = copies - min(batch, copies), 2 * batch
    if not items:
        return None
    simplex = _Simplex(
        distinct,
        demands * (distinct > 0),
        np.hstack([np.eye(count), (demands * (distinct > 0))[:, None]]),
        floats(count),
        floats(count),
        ints(count),
        floats(capacity + 1),
        ints(len(items), capacity + 1),
        np.array(items, np.int64),
    )
    full = _solve(simplex, 300_000_000 // (len(items) * capacity + 2 * count**2))
    return Sizing(simplex.prices.astype(np.int64)[kind], max(int(full), 1))


@inner
def _dearest(simplex: _Simplex) -> float:
    """The knapsack: the pattern with the highest price."""
    best, room = simplex.best, len(simplex.best) - 1
    fill(best, 0)
    for item in range(len(simplex.items)):
        index, copies = simplex.items[item, 0], simplex.items[item, 1]
        size, price = copies * simplex.sizes[index], copies * simplex.prices[index]
        chosen = simplex.chosen[item]
        if price > 0:
            for load in range(room, size - 1, -1):
                with_it = best[np.uint64(load - size)] + price
                chosen[np.uint64(load)] = with_it > best[np.uint64(load)]
                best[np.uint64(load)] = max(best[np.uint64(load)], with_it)
    fill(simplex.pattern, 0)
    for item in range(len(simplex.items) - 1, -1, -1):
        index, copies = simplex.items[item, 0], simplex.items[item, 1]
        size = copies * simplex.sizes[index]
        if simplex.prices[index] > 0 and size <= room and simplex.chosen[item, room]:
            simplex.pattern[index] += copies
            room -= size
    return float(best[-1])


@inner
def _pivot(simplex: _Simplex, reduced_cost: float) -> bool:
    """Bring the pattern into the basis, and update the prices."""
    inverse, column, count = simplex.inverse, simplex.column, len(simplex.prices)
    fill(column, 0)
    for index in range(count):
        if simplex.pattern[index]:
            for row in range(count):
                column[row] += inverse[row, index] * simplex.pattern[index]
    leaving, least = -1, np.inf
    for row in range(count):
        if column[row] > 1e-7 and inverse[row, count] / column[row] < least:
            leaving, least = row, inverse[row, count] / column[row]
    if leaving < 0:
        return False
    pivot = inverse[leaving]
    for index in range(count + 1):
        pivot[index] /= column[leaving]
    for row in range(count):
        if row != leaving and column[row]:
            target, factor = inverse[row], column[row]
            for index in range(count + 1):
                target[index] -= factor * pivot[index]
    for index in range(count):
        simplex.prices[index] += reduced_cost * pivot[index]
    return True


@kernel
def _solve(simplex: _Simplex, pivots: int) -> float:
    """Leaves whole-number prices, and gives the most that they add up to at a station."""
    prices = simplex.prices
    for index in range(len(prices)):
        prices[index] = 1.0
        simplex.inverse[index, -1] *= 1 + 1e-7 * (index % 7 + index / 97)  # against cycling
    finished = False
    while True:
        dearest = _dearest(simplex)
        if finished:
            return dearest
        pivots -= 1
        if dearest < 1 + 1e-7 or pivots < 0 or not _pivot(simplex, 1 - dearest):
            finished = True
            for index in range(len(prices)):
                useful = simplex.demands[index] > 0 and 0 < prices[index] < 1e3
                prices[index] = float(int(prices[index] * 720720 + 0.01)) if useful else 0.0
