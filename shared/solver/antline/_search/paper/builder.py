"""The station builder: tasks are placed one at a time, and a station is closed when none fits."""

from typing import NamedTuple

from antline._search.compiling.by_reference import by_reference
from antline._search.compiling.jit import Floats, Ints, fill, index, inner, ints, spliced
from antline._search.line import LineArrays
from antline._search.stations.fit import (
    NOWHERE,
    add_usage,
    first_allowed,
    fits,
    moves_at,
    usage_size,
)


@by_reference
class Builder(NamedTuple):
    """A balance under construction."""

    station_of: Ints
    loads: Ints
    waiting: Ints  # for each task, its predecessors that are not placed yet
    available: Ints  # the tasks that wait for nothing
    assignable: Ints  # places in `available` of the tasks that also fit the open station
    usage: Ints  # of the open station
    counts: Ints


# Of available tasks, stations, tasks in the open station, moves, and tasks at a station that
# cannot do them; and the open station's number.
AVAILABLE, STATIONS, _HELD, MOVES, MISPLACED, NUMBER = range(6)


def new_builder(line: LineArrays) -> Builder:
    count = len(line.times)
    usage = ints(usage_size(line.rules))
    return Builder(ints(count), ints(count), ints(count), ints(count), ints(count), usage, ints(6))


@inner
def begin(line: LineArrays, builder: Builder) -> None:
    fill(builder.counts, 0)
    for task in range(len(line.times)):
        builder.waiting[task] = line.before.first[task + 1] - line.before.first[task]
        if builder.waiting[task] == 0:
            builder.available[builder.counts[AVAILABLE]] = task
            builder.counts[AVAILABLE] += 1
    advance(builder)


@inner
def advance(builder: Builder) -> None:
    """Go on to the next station number. One that took no task stays closed, and is not counted."""
    builder.counts[STATIONS] += builder.counts[_HELD] > 0 or builder.counts[STATIONS] == 0
    builder.counts[NUMBER] += 1
    builder.counts[_HELD] = builder.loads[open_station(builder)] = 0
    fill(builder.usage, 0)


@inner
def open_station(builder: Builder) -> int:
    return int(builder.counts[STATIONS] - 1)


@spliced
def station_loads(builder: Builder) -> Ints:
    return builder.loads[: builder.counts[STATIONS]]


@inner
def choices(line: LineArrays, builder: Builder, cycle: int) -> int:
    """List and count the assignable tasks, at the next station if the open one takes none."""
    while True:
        room, count = cycle - builder.loads[open_station(builder)], 0
        for place in range(builder.counts[AVAILABLE]):
            builder.assignable[index(count)] = place
            count += line.times[index(builder.available[index(place)])] <= room
        if line.rules.tracks_usage or line.rules.numbered:
            count = _keep_to_rules(line, builder, cycle, count)
        if count:
            return count
        advance(builder)


@inner
def _keep_to_rules(line: LineArrays, builder: Builder, cycle: int, count: int) -> int:
    """A task whose stations are all past goes anywhere, and spoils the balance."""
    kept, number = 0, builder.counts[NUMBER]
    for place in builder.assignable[:count]:
        task = builder.available[place]
        first = first_allowed(line.rules, task, number)
        if first in (number, NOWHERE) and fits(line.rules, builder.usage, task, cycle):
            builder.assignable[kept] = place
            kept += 1
    return kept


@inner
def assign(line: LineArrays, builder: Builder, place: int) -> None:
    """Put the task at this place of `available` into the open station."""
    task = builder.available[index(place)]
    builder.station_of[index(task)] = station = open_station(builder)
    builder.loads[index(station)] += line.times[index(task)]
    builder.counts[_HELD] += 1
    if line.rules.tracks_usage:
        add_usage(line.rules, builder.usage, task, 1)
    if line.rules.numbered:
        number = builder.counts[NUMBER]
        builder.counts[MOVES] += moves_at(line.rules, task, number)
        builder.counts[MISPLACED] += first_allowed(line.rules, task, number) != number
    builder.counts[AVAILABLE] = release(line, builder, place, builder.counts[AVAILABLE])


@inner
def release(line: LineArrays, builder: Builder, place: int, available: int) -> int:
    """A task leaves the available ones, and those that waited for it join. Gives their count."""
    task, available = builder.available[index(place)], available - 1
    builder.available[index(place)] = builder.available[index(available)]
    for entry in range(line.after.first[index(task)], line.after.first[index(task + 1)]):
        later = line.after.entries[index(entry)]
        builder.waiting[index(later)] = waiting = builder.waiting[index(later)] - 1
        builder.available[index(available)] = later
        available += waiting == 0
    return available


@inner
def build_by_priority(line: LineArrays, builder: Builder, cycle: int, priority: Floats) -> None:
    """Always place the assignable task of the highest priority."""
    begin(line, builder)
    for _ in range(len(line.times)):
        places = builder.assignable[: choices(line, builder, cycle)]
        chosen = places[0]
        highest = priority[builder.available[chosen]]
        for place in places:
            if priority[builder.available[place]] > highest:
                chosen, highest = place, priority[builder.available[place]]
        assign(line, builder, chosen)
