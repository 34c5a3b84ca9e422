"""The Yamazumi chart: a stacked bar for each station, and a block for each task.

A chart has *views*: the demand-weighted one, then one for each model. Lists by view are in that
order.
"""

from collections.abc import Mapping
from statistics import NormalDist

from antline import Problem, Task
from antline.internal import percent
from antline_api.words import roughly, timed
from antline_store.tables import Document

USUAL_CONFIDENCE = 0.95  # where a run asked for none
_MOST_CLOSED = 50  # stations that are drawn as gaps
_SLACK = 1e-9


def of(
    problem: Problem,
    balance: Document,
    options: Document,
    *,
    came_from: Mapping[str, int] | None = None,
    goes_to: Mapping[str, int] | None = None,
) -> Document:
    """`balance` is a result or an evaluation. Tasks that differ from the other one are marked."""
    tasks, models = {task.id: task for task in problem.tasks}, list(problem.models or ())
    confidence = options.get("confidence") or USUAL_CONFIDENCE
    violations = balance.get("violations", ())
    faulty = {
        name for found in violations if found["kind"] != "overload" for name in found["tasks"]
    }
    stations = [
        {
            "number": station["number"],
            "views": [
                _view(balance, station, model, confidence, problem.time_unit)
                for model in [None, *models]
            ],
            "heaviest": _heaviest(station),
            "tasks": [
                _block(problem, tasks[name])
                | _mark(name, station["number"], came_from, goes_to)
                | {"faulty": name in faulty}
                for name in station["tasks"]
            ],
        }
        for station in balance["stations"]
    ]
    tops = (view["load"] + view["margin"] for station in stations for view in station["views"])
    return {
        "unit": problem.time_unit,
        "cycle": balance["cycle_time"],
        "top": max([balance["cycle_time"], *tops]),
        "slots": _slots([station["number"] for station in stations]),
        "models": models,
        "confidence": f"{confidence * 100:.10g}%",
        "stations": stations,
    }


def on_one_scale(charts: list[Document]) -> list[Document]:
    """The same charts with the same axes, so that bars can be compared by eye."""
    slots = sorted({number for chart in charts for number in chart["slots"]})
    shared = {"top": max(chart["top"] for chart in charts), "slots": slots}
    return [chart | shared for chart in charts]


def _slots(numbers: list[int]) -> list[int]:
    last = max(numbers, default=0)
    return list(range(1, last + 1)) if last - len(numbers) <= _MOST_CLOSED else numbers


def _view(
    balance: Document, station: Document, model: str | None, confidence: float, unit: str | None
) -> Document:
    cycle = balance["cycle_time"]
    if model is None:
        load, stddev, chance = station["load"], station.get("stddev"), station.get("on_time_chance")
    else:
        load = station["model_loads"][model]
        stddev, chance = (
            station.get(by, {}).get(model) for by in ("model_stddevs", "model_chances")
        )
    room = f"{timed(round(abs(cycle - load), 6), unit)} {'over' if load > cycle else 'idle'}"
    notes = [f"Load {timed(load, unit)}, {room}"]
    if model is None and (heaviest := _heaviest(station)):
        notes.append(f"Heaviest model: {heaviest['model']}, {timed(heaviest['load'], unit)}")
    if stddev is not None and chance is not None:
        notes.append(f"Spread {roughly(stddev, unit)}, on time {percent(chance)}")
    overruns = [
        f"{name} is {timed(round(own - cycle, 6), unit)} over"
        for name, own in station.get("model_loads", {}).items()
        if model is None and own > cycle
    ]
    at_risk = overruns or (chance is not None and chance < confidence - _SLACK)
    over = load > cycle or (model is None and station.get("needed_time", 0) > cycle)
    return {
        "load": load,
        "bottleneck": model is None and load == balance["bottleneck_time"],
        "margin": NormalDist().inv_cdf(confidence) * (stddev or 0),
        "state": "over" if over else "risk" if at_risk else None,
        "notes": notes + overruns,
    }


def _heaviest(station: Document) -> Document | None:
    loads = station.get("model_loads")
    return loads and {"model": (model := max(loads, key=loads.get)), "load": loads[model]}


def _block(problem: Problem, task: Task) -> Document:
    by_model = [
        task.time if task.times is None else task.times.get(model, 0)
        for model in problem.models or ()
    ]
    return {
        "id": task.id,
        "name": task.name,
        "times": [problem.mean_time(task), *by_model],
        "pinned": len(task.allowed_stations or ()) == 1,
    }


def _mark(
    task: str, number: int, came_from: Mapping[str, int] | None, goes_to: Mapping[str, int] | None
) -> Document:
    other = came_from or goes_to
    if not other or other.get(task) == number:
        return {}
    return {"move": f"{'from' if came_from else 'to'} {other[task]}" if task in other else "new"}
