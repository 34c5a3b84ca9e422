"""Sizes from the dual prices of bin packing's linear programme (Gilmore and Gomory)."""

from typing import NamedTuple

import numpy as np

from antline._search.beam.packing_bounds import Sizing, scaled
from antline._search.compiling.jit import Floats, Ints, fill, floats, inner, ints, kernel

_PRICED_SIZES, _PRICED_CAPACITY = 200, 4096  # the largest packing problem that gets prices
_MOST_OPERATIONS = 300_000_000  # a few tenths of a second, after which the prices so far must do
_TOLERANCE = 1e-7
_MOST_PRICE = 1e3  # a higher one comes from rounding
_WHOLE = 720_720  # a price of 1. Every number up to 16 divides it, so simple fractions stay exact.
_ROUNDING_UP = 0.01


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


def priced(sizing: Sizing) -> Sizing | None:
    """The capacity is worked out exactly afterwards, so rounding in the simplex does no harm."""
    sizes, capacity = scaled(*sizing, _PRICED_CAPACITY.bit_length() - 1)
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
    full = _solve(simplex, _MOST_OPERATIONS // (len(items) * capacity + 2 * count**2))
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
        if column[row] > _TOLERANCE and inverse[row, count] / column[row] < least:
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
        # No two demands quite alike, so that the simplex does not cycle.
        simplex.inverse[index, -1] *= 1 + _TOLERANCE * (index % 7 + index / 97)
    finished = False
    while True:
        dearest = _dearest(simplex)
        if finished:
            return dearest
        pivots -= 1
        if dearest < 1 + _TOLERANCE or pivots < 0 or not _pivot(simplex, 1 - dearest):
            finished = True
            for index in range(len(prices)):
                useful = simplex.demands[index] > 0 and 0 < prices[index] < _MOST_PRICE
                prices[index] = float(int(prices[index] * _WHOLE + _ROUNDING_UP)) if useful else 0.0
