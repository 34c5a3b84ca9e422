"""One question to the search: is there a balance within this cycle, these stations, these moves?"""

from typing import NamedTuple

from antline._search.jit import Ints
from antline._search.reference import by_reference

FRONT, BACK, NUMBERS = range(3)  # the two ends from which stations are filled; rows of `Aim.due`
BOTH = 2  # as a direction: each station from the end that has fewer choices
HAIR = 1e-14  # the share of an unevenness that may be rounding


class Evenness(NamedTuple):
    """Asks for exactly `Aim.stations` stations, loaded as evenly as can be."""

    wanted: bool
    ceiling: float  # only a balance whose unevenness is below this is of use
    base: int  # the mean load, rounded down. Loads are counted from here, to keep floats exact.
    extra: int  # what that rounding leaves over, in all
    least_peak: int  # a bound on the bottleneck


ANY_LOADS = Evenness(False, float("inf"), 0, 0, 0)


@by_reference
class Aim(NamedTuple):
    cycle: int
    stations: int
    max_moves: int
    evenness: Evenness
    times: Ints  # whose sum at a station is at most the cycle
    # By task and measure. Each measure adds up to at most its capacity at any station.
    # The first is `times`, scaled down if need be.
    sizes: Ints
    capacities: Ints
    due: Ints  # a task's last station, counted from the front, from the back, and by number
    by_due: Ints  # the tasks in the order of each of those
