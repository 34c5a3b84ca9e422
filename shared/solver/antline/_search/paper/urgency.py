"""Where station numbers matter, an ant chooses only among the most urgent assignable tasks."""

from typing import NamedTuple

from antline._search.compiling.jit import Ints, inner
from antline._search.compiling.random import Chance, below, uniform
from antline._search.compiling.task_lists import linked
from antline._search.line import Line
from antline._search.paper.builder import MOVES, NUMBER, Builder
from antline._search.stations.fit import NOWHERE


class Temper(NamedTuple):
    """Drawn for each ant, so that between them they try both caution and boldness."""

    foresight: int  # how many stations ahead a task's last station starts to count
    boldness: float  # the chance that it takes a task from a later station, when there is room


@inner
def draw_temper(chance: Chance) -> Temper:
    return Temper(1 << below(chance, 8), max(0.0, 1.5 * uniform(chance) - 0.5))


@inner
def most_urgent(
    line: Line, builder: Builder, count: int, last_numbers: Ints, temper: Temper, may_pull: bool
) -> int:
    """Narrow the assignable tasks down, and count them. None left means: close the station."""
    number, kept, least = builder.counts[NUMBER], 0, NOWHERE
    for place in builder.assignable[:count]:
        task = builder.available[place]
        slack = min(max(last_numbers[task] - number, 0), temper.foresight)
        homes = linked(line.rules.homes, task)
        if slack and len(homes):
            if homes[0] > number and not may_pull:
                continue
            slack = 1 if homes[0] == number else slack + 1 + (homes[0] > number)
        elif slack:
            slack += 1
        if slack < least:
            kept, least = 0, slack
        if slack == least:
            builder.assignable[kept] = place
            kept += 1
    return kept


@inner
def pulls(builder: Builder, temper: Temper, chance: Chance, max_moves: int) -> bool:
    """Whether the ant may now take a task before its current station."""
    return bool(builder.counts[MOVES] < max_moves and uniform(chance) < temper.boldness)
