"""Which bounds and dominance rules hold for which lines. The search uses one only if this says so.

A rule is listed with the features under which it is shown to be safe. So a new feature turns every
rule off, until it is added to that rule here, with its reason.

Two things are taken for granted, and every line type must supply them. Each task has a size, such
that the sizes at a station add up to at most a cycle for each of its operators. And the station's
rules are hereditary: what fits a station still does with a task less.
"""

from enum import Enum, Flag, auto


class Feature(Flag):
    """How a line, or what is asked of it, differs from the textbook's."""

    NONE = 0
    TIMINGS = auto()  # the cycle must hold each model's load, or a load with a margin
    RESOURCES = auto()  # station limits and `apart`
    STATION_NUMBERS = auto()  # `allowed_stations` and `max_moves`
    EVEN_LOADS = auto()  # the search is for the smoothest loads on a set number of stations


class Pruning(Enum):
    BIN_PACKING = auto()
    DEADLINES = auto()
    MOVE_BOUND = auto()
    TWINS = auto()
    MAXIMAL_LOADS = auto()
    SUPERSETS = auto()
    JACKSON = auto()
    FROM_THE_BACK = auto()


_LOAD_RULES = Feature.TIMINGS | Feature.RESOURCES
_NUMBERS, _EVEN = Feature.STATION_NUMBERS, Feature.EVEN_LOADS

HOLDS_WITH = {
    # Each station is a bin of one size, in each timing and resource. Other rules only forbid more.
    Pruning.BIN_PACKING: _LOAD_RULES | _NUMBERS | _EVEN,
    # A task's followers need their own stations behind it, each of which holds at most a cycle.
    Pruning.DEADLINES: _LOAD_RULES | _NUMBERS | _EVEN,
    # No more tasks stay at one of today's stations than its shortest that fit a cycle, and none
    # stays at one that closes.
    Pruning.MOVE_BOUND: _LOAD_RULES | _NUMBERS | _EVEN,
    # Tasks that are alike in every array can swap stations, which changes no figure.
    Pruning.TWINS: _LOAD_RULES | _NUMBERS | _EVEN,
    # A task that fits here, is allowed here and costs no more moves here can be brought forward:
    # its later station still fits, as rules are hereditary. That may make the loads less even.
    Pruning.MAXIMAL_LOADS: _LOAD_RULES | _NUMBERS,
    # What finishes a state also finishes one with a task less left, as rules are hereditary. With
    # station numbers, the other state may have used more of them, or more moves.
    Pruning.SUPERSETS: _LOAD_RULES,
    # A task can give way to one that is no shorter and has all its followers, and take that one's
    # place later. Only where one time is all that a task asks of a station is it sure to fit there.
    Pruning.JACKSON: Feature.NONE,
    # The line with its precedence reversed has the same balances. But from the back, a station's
    # number is not known.
    Pruning.FROM_THE_BACK: _LOAD_RULES | _EVEN,
}


def holds(rule: Pruning, features: Feature) -> bool:
    return features in HOLDS_WITH[rule]
