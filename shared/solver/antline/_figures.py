"""The measures of a balance, from its station loads."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from antline._result import Station
from antline._times import MILLION, from_millionths


def measures(loads: Sequence[int], cycle: int | None) -> dict[str, Any]:
    """The figures of loads in millionths. Without a cycle, the bottleneck stands for it."""
    bottleneck = max(loads, default=0)
    cycle = bottleneck if cycle is None else cycle
    capacity = cycle * len(loads)
    shortfall = sum((bottleneck - load) ** 2 for load in loads)
    return {
        "station_count": len(loads),
        "cycle_time": from_millionths(cycle),
        "bottleneck_time": from_millionths(bottleneck),
        "efficiency": sum(loads) / capacity if capacity else float(bool(loads)),
        "smoothness": math.sqrt(shortfall / len(loads)) / MILLION if loads else 0.0,
        "idle_time": from_millionths(capacity - sum(loads)),
    }


def figures(
    tasks_at: Mapping[int, list[str]], load_at: Mapping[int, int], cycle: int | None
) -> dict[str, Any]:
    """The fields of `Figures`, from the tasks and the load at each station number in use."""
    limit = max(load_at.values(), default=0) if cycle is None else cycle
    stations = [
        Station(
            number=number,
            tasks=tasks_at[number],
            load=from_millionths(load_at[number]),
            idle=from_millionths(limit - load_at[number]),
        )
        for number in sorted(tasks_at)
    ]
    return {**measures(list(load_at.values()), cycle), "stations": stations}
