"""The station builder: tasks are placed one at a time, and a station is closed when none fits."""

from typing import NamedTuple

from antline._search.jit import Floats, Ints, inner, ints, view
from antline._search.line import Line, linked


class Builder(NamedTuple):
    """A balance under construction."""

    station_of: Ints
    loads: Ints
    waiting: Ints  # for each task, its predecessors that are not placed yet
    available: Ints  # the tasks that wait for nothing
    assignable: Ints  # places in `available` of the tasks that also fit the open station
    counts: Ints  # of available tasks, and of stations


_AVAILABLE, _STATIONS = 0, 1


def new_builder(line: Line) -> Builder:
    count = len(line.times)
    return Builder(ints(count), ints(count), ints(count), ints(count), ints(count), ints(2))


@inner
def begin(line: Line, builder: Builder) -> None:
    available = 0
    for task in range(len(line.times)):
        builder.waiting[task] = len(linked(line.before, task))
        if builder.waiting[task] == 0:
            builder.available[available] = task
            available += 1
    builder.counts[_AVAILABLE], builder.counts[_STATIONS] = available, 1
    builder.loads[0] = 0


@inner
def open_station(builder: Builder) -> int:
    return int(builder.counts[_STATIONS] - 1)


@view
def station_loads(builder: Builder) -> Ints:
    return builder.loads[: builder.counts[_STATIONS]]


@inner
def choices(line: Line, builder: Builder, cycle: int) -> int:
    """List and count the assignable tasks, at the next station if the open one takes none."""
    while True:
        room, count = cycle - builder.loads[open_station(builder)], 0
        for place in range(builder.counts[_AVAILABLE]):
            builder.assignable[count] = place
            count += line.times[builder.available[place]] <= room
        if count:
            return count
        builder.counts[_STATIONS] += 1
        builder.loads[open_station(builder)] = 0


@inner
def assign(line: Line, builder: Builder, place: int) -> None:
    """Put the task at this place of `available` into the open station."""
    task, available = builder.available[place], builder.counts[_AVAILABLE] - 1
    builder.available[place] = builder.available[available]
    builder.station_of[task] = open_station(builder)
    builder.loads[open_station(builder)] += line.times[task]
    for later in linked(line.after, task):
        builder.waiting[later] -= 1
        if builder.waiting[later] == 0:
            builder.available[available] = later
            available += 1
    builder.counts[_AVAILABLE] = available


@inner
def build_by_priority(line: Line, builder: Builder, cycle: int, priority: Floats) -> None:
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
