"""Where station numbers matter, an ant chooses only among the most urgent assignable tasks."""

from typing import NamedTuple

from antline._search.compiling.jit import Ints, inner
from antline._search.compiling.random import RandomState, below, uniform
from antline._search.compiling.task_lists import list_of
from antline._search.line import LineArrays
from antline._search.paper.builder import MOVES, NUMBER, Builder
from antline._search.stations.fit import NOWHERE


class Lookahead(NamedTuple):
    """Drawn for each ant, so that between them they try both caution and boldness."""

    foresight: int  # how many stations ahead a task's last station starts to count
    boldness: float  # the chance that it takes a task from a later station, when there is room


@inner
def draw_lookahead(rng: RandomState) -> Lookahead:
    return Lookahead(1 << below(rng, 8), max(0.0, 1.5 * uniform(rng) - 0.5))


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
    number, kept, least = builder.counts[NUMBER], 0, NOWHERE
    for place in builder.assignable[:count]:
        task = builder.available[place]
        slack = min(max(last_numbers[task] - number, 0), lookahead.foresight)
        current_stations = list_of(line.rules.current_stations, task)
        if slack and len(current_stations):
            if current_stations[0] > number and not may_pull:
                continue
            slack = (
                1 if current_stations[0] == number else slack + 1 + (current_stations[0] > number)
            )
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
    return bool(builder.counts[MOVES] < max_moves and uniform(rng) < lookahead.boldness)
