"""Random numbers whose state the caller owns, so that solves in one process do not interfere."""

import numpy as np
from numpy.typing import NDArray

from antline._search.compiling.jit import inner

RandomState = NDArray[np.uint64]


def seeded(seed: int) -> RandomState:
    return np.array([seed % 2**64], np.uint64)


def drawn_from(random: np.random.Generator) -> RandomState:
    return seeded(int(random.integers(2**62)))


@inner
def mix(value: np.uint64) -> np.uint64:
    """SplitMix64's finaliser: every input bit reaches every output bit."""
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return value ^ (value >> np.uint64(31))


@inner
def uniform(rng: RandomState) -> float:
    """A number from 0 up to, but not, 1."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    return float(np.int64(mix(rng[0]) >> np.uint64(11))) * 2.0**-53


@inner
def below(rng: RandomState, count: int) -> int:
    return int(uniform(rng) * count)
