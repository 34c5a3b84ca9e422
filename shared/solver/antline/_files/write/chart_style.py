"""What both load charts show besides the tasks: other loads of each station, as marks."""

from typing import NamedTuple

from antline._model.result import Result

TASK_COLOURS = ("#2f6690", "#3a7ca5")
MOVED_COLOUR = "#a85a00"
CYCLE_COLOUR = "#c1292e"
_TODAY_COLOUR, _NEEDED_COLOUR = "#9aa5b1", "#1f2933"
_MODEL_STYLES = (
    ("circle", "#f2c14e"),
    ("diamond", "#5fd0a5"),
    ("triangle", "#f78fb3"),
    ("circle", "#b79ced"),
    ("diamond", "#f5844c"),
    ("triangle", "#c5e063"),
)


class Marks(NamedTuple):
    label: str
    shape: str
    colour: str
    loads: dict[int, float]  # by station number


def chart_stations(result: Result) -> list[int]:
    """The numbers along the axis: a station that a rebalancing closes keeps its place."""
    before = result.before.stations if result.before else []
    return sorted({station.number for station in (*result.stations, *before)})


def chart_marks(result: Result) -> list[Marks]:
    """Today's load, the loads of the models in most demand, and the time with its safety margin."""
    marks = []
    if result.before:
        today = {station.number: station.load for station in result.before.stations}
        marks.append(Marks("Load today", "square", _TODAY_COLOUR, today))
    models = sorted(result.models or (), key=lambda model: -model.share)
    for model, (shape, colour) in zip(models, _MODEL_STYLES, strict=False):
        loads = {s.number: s.model_loads[model.name] for s in result.stations if s.model_loads}
        marks.append(Marks(model.name, shape, colour, loads))
    needed = {s.number: s.needed_time for s in result.stations if s.needed_time is not None}
    usual = {s.number: {s.load, *(s.model_loads or {}).values()} for s in result.stations}
    if any(s.stddev for s in result.stations) and any(needed[n] not in usual[n] for n in needed):
        marks.append(Marks("With safety margin", "long_dash", _NEEDED_COLOUR, needed))
    return marks
