"""Ways to size the tasks so that no station holds more than a capacity.

Each gives a bound on the stations for any set of tasks. Where times pack badly, a size that
counts the waste beside a task gives a higher bound than its time does.
"""

from typing import NamedTuple

import numpy as np

from antline._search.compiling.jit import Ints
from antline._search.tails import CAPACITY_BITS

_SPLITS = 8  # the finest split of a station that is tried


class Sizing(NamedTuple):
    sizes: Ints
    capacity: int

    @property
    def stations(self) -> float:
        return int(self.sizes.sum()) / self.capacity


def scaled(sizes: Ints, capacity: int, bits: int = CAPACITY_BITS) -> Sizing:
    """Rounding everything down keeps every station within its capacity."""
    shift = max(capacity.bit_length() - bits, 0)
    return Sizing(sizes >> shift, max(capacity >> shift, 1))


def dual_feasible(sizing: Sizing) -> list[Sizing]:
    """The dual feasible functions of Fekete and Schepers, and the best of Martello and Toth."""
    sizes, capacity = sizing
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
