"""The pheromone of each task at each station, and the paper's three rules that change it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from antline._search.compiling.by_reference import by_reference
from antline._search.compiling.jit import Ints, index, inner, kernel

FLOOR = 1e-6  # of τ0. The objective can be negative, and pheromone must not be.
_AT_START = 1e-9  # a level this near to τ0 is no longer updated
_ADAPTATION = 0.95  # the paper's


@by_reference
class Trail(NamedTuple):
    # By station and task, τ/τ0 − 1. A long line's table then takes memory only where it is not 0.
    levels: NDArray[np.float32]
    start: float  # τ0


def new_trail(stations: int, tasks: int, start: float) -> Trail:
    return Trail(np.zeros((stations, tasks), np.float32), start)


@inner
def level(trail: Trail, station: int, task: int) -> float:
    """τ/τ0."""
    return 1 + float(trail.levels[index(station), index(task)])


@inner
def local_update(trail: Trail, station: int, task: int, rho1: float) -> None:
    """The local update: τ ← (1 − ρ1)·τ + ρ1·τ0 (equation 9)."""
    # A pair at τ0 must not be written. Leaving the first cell as it is instead saves a branch.
    laid = abs(trail.levels[index(station), index(task)]) > _AT_START
    trail.levels[index(station * laid), index(task * laid)] *= 1 - laid * rho1


@kernel
def local_update_all(trail: Trail, station_of: Ints, rho1: float) -> None:
    for task in range(len(station_of)):
        local_update(trail, station_of[task], task, rho1)


@kernel
def global_update(trail: Trail, station_of: Ints, objective: float, rho2: float) -> None:
    """The global update: τ ← (1 − ρ2)·τ + ρ2·f on the best balance's pairs (equation 10)."""
    for task in range(len(station_of)):
        station = station_of[task]
        pulled = (1 - rho2) * level(trail, station, task) + rho2 * objective / trail.start
        trail.levels[station, task] = max(pulled, FLOOR) - 1


@dataclass
class Evaporation:
    """The adaptive rate ρ2."""

    rate: float
    least: float
    patience: int
    stalled: int = 0

    def adapt(self, improved: bool) -> None:
        """After N iterations without improvement, ρ2 ← max(0.95·ρ2, ρ2min) (equation 11)."""
        self.stalled = 0 if improved else self.stalled + 1
        if self.stalled == self.patience:
            self.rate, self.stalled = max(_ADAPTATION * self.rate, self.least), 0
