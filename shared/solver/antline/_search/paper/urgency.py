"""Where station numbers matter, an ant chooses only among the most urgent assignable tasks."""

from typing import NamedTuple

from antline._rules.allowed_stations import NO_STATION
from antline._search.compiling.jit import Ints, inner
from antline._search.compiling.random import RandomState, below, uniform
from antline._search.compiling.task_lists import list_of
from antline._search.line import LineArrays
from antline._search.paper.builder import Builder

_FORESIGHTS = 8  # powers of 2
_BOLDNESS_FROM = -0.5  # up to 1, so that a third of the ants have none


class Lookahead(NamedTuple):
    """Drawn for each ant, so that between them they try both caution and boldness."""

    foresight: int  # how many stations ahead a task's last station starts to count
    boldness: float  # the chance that it takes a task from a later station, when there is room


@inner
def draw_lookahead(rng: RandomState) -> Lookahead:
    foresight = 1 << below(rng, _FORESIGHTS)
    return Lookahead(foresight, max(0.0, (1 - _BOLDNESS_FROM) * uniform(rng) + _BOLDNESS_FROM))


@inner
def most_urgent(
    line: LineArrays,
    builder: Builder,
    count: int,
    last_numbers: Ints,
    lookahead: Lookahead,
    may_pull: bool,
) -> int:
    """Narrow the assignable tasks down, and count them. None left means: close the station."""
    number, kept, least = builder.counts.number, 0, NO_STATION
    for place in builder.assignable[:count]:
        task = builder.available[place]
        slack = min(max(last_numbers[task] - number, 0), lookahead.foresight)
        current = list_of(line.rules.current_stations, task)
        # First come the tasks that are due, then those that are here today, and last of equals
        # those that are later today.
        if slack and len(current):
            if current[0] > number and not may_pull:
                continue
            slack = 1 if current[0] == number else slack + 1 + (current[0] > number)
        elif slack:
            slack += 1
        if slack < least:
            kept, least = 0, slack
        if slack == least:
            builder.assignable[kept] = place
            kept += 1
    return kept


@inner
def pulls(builder: Builder, lookahead: Lookahead, rng: RandomState, max_moves: int) -> bool:
    """Whether the ant may now take a task before its current station."""
    return bool(builder.counts.moves < max_moves and uniform(rng) < lookahead.boldness)
