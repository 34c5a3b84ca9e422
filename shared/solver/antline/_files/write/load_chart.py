"""What a load chart shows. The SVG picture, the workbook and the web pages all draw from this.

They know bars, segments and markers, and not how a line works. A line type decides here how many
bars a station has, and where each task lies in its bar.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

from antline._files.write.tables import Placed, placed_tasks
from antline._model.problem import Problem, Task
from antline._model.result import Evaluation, Figures, Station
from antline._model.team import Operator

_MOST_MODEL_MARKERS = 6
_USUAL_CONFIDENCE = 0.95  # where a run asked for none
_MOST_GAPS = 50  # closed stations that keep a place on a shared axis
_CHANCE_TOLERANCE = 1e-9
_NO_MODELS: Mapping[str, float] = MappingProxyType({})


class Segment(NamedTuple):
    """A task in its bar. It begins no lower than the one before it ends: a gap is waiting.

    Its `time` is its part of the bar's load: the staff's own time, shared among the operators.
    """

    task: Task
    time: float
    start: float
    end: float
    other_station: int | None = None  # where the other balance has it, if that is elsewhere
    is_new: bool = False  # the other balance does not have it
    breaks_rule: bool = False
    work: float | None = None  # where operators share the station, what it takes one of them

    @property
    def moved(self) -> bool:
        return self.other_station is not None


class Bar(NamedTuple):
    """Work that must fit the cycle. A station that a rebalancing closes has an empty bar."""

    station: int
    label: int | str  # on the axis
    segments: Sequence[Segment] = ()
    load: float = 0
    is_bottleneck: bool = False
    state: Literal["over", "risk"] | None = None  # over the cycle time, or at risk of that
    stddev: float | None = None
    margin: float = 0  # how far above the load the spread reaches, at the chart's confidence
    on_time_chance: float | None = None
    # These three are only in a chart of all the models.
    model_loads: Mapping[str, float] = _NO_MODELS
    overruns: Mapping[str, float] = _NO_MODELS  # by model, over the cycle time
    needed_time: float | None = None
    operators: int = 1
    staff: Sequence[Operator] = ()  # in a team

    @property
    def names(self) -> list[str]:
        """Of the staff. Someone without a name goes by their id."""
        return [operator.name or operator.id for operator in self.staff]

    @property
    def heaviest_model(self) -> str | None:
        return max(self.model_loads, key=self.model_loads.__getitem__, default=None)


class Markers(NamedTuple):
    """Another load of each bar, where it has one, in the order of the bars."""

    kind: Literal["today", "model", "margin"]
    label: str
    loads: Sequence[float | None]
    rank: int = 0  # of a model, by demand


class LoadChart(NamedTuple):
    bars: Sequence[Bar]  # in line order
    markers: Sequence[Markers]
    cycle_time: float  # the reference line
    confidence: float

    @property
    def top_with_markers(self) -> float:
        """The highest time in a picture that draws the markers."""
        marked = (load or 0 for series in self.markers for load in series.loads)
        return max([self.cycle_time, *(bar.load for bar in self.bars), *marked])

    @property
    def top_with_margins(self) -> float:
        """The highest time in a picture that draws each bar's margin on top of it."""
        return max([self.cycle_time, *(bar.load + bar.margin for bar in self.bars)])


class Axes(NamedTuple):
    stations: list[int]  # of each place on the axis
    top: float


def load_chart(
    problem: Problem,
    balance: Figures,
    *,
    model: str | None = None,
    confidence: float | None = None,
    other: Mapping[str, int] | None = None,
) -> LoadChart:
    """The chart of one model, or else of all of them, weighted by demand.

    Moves are marked against the station of each task in an `other` balance, by default today's.
    """
    confidence = confidence or _USUAL_CONFIDENCE
    segments = _segments(problem, balance, model, other)
    today = balance.before.stations if balance.before else []
    team = {operator.id: operator for operator in problem.team or ()}
    bars = [
        _bar(balance, station, segments[station.number], model, confidence)._replace(
            operators=station.operators or 1,
            staff=[team.get(name) or Operator(id=name) for name in station.staff or ()] or (),
        )
        for station in balance.stations
    ]
    bars += (Bar(s.number, s.number, operators=0) for s in today if s.number not in segments)
    bars.sort(key=lambda bar: bar.station)
    return LoadChart(
        bars=bars,
        markers=_markers(balance, bars) if model is None else [],
        cycle_time=balance.cycle_time,
        confidence=confidence,
    )


def shared_axes(charts: Sequence[LoadChart]) -> Axes:
    """Axes on which all these charts fit with their margins, so that bars compare by eye."""
    places: Counter[int] = Counter()
    for chart in charts:
        working = Counter(bar.station for bar in chart.bars if bar.segments)
        places |= working
        if (last := max(working, default=0)) - len(working) <= _MOST_GAPS:
            places |= Counter(range(1, last + 1))
    return Axes(sorted(places.elements()), max(chart.top_with_margins for chart in charts))


def _segments(
    problem: Problem, balance: Figures, model: str | None, other: Mapping[str, int] | None
) -> dict[int, list[Segment]]:
    """By station number."""
    if other is None:
        other = {task.id: task.current_station for task in problem.tasks if task.current_station}
    violations = balance.violations if isinstance(balance, Evaluation) else []
    faulty = {task for found in violations if found.kind != "overload" for task in found.tasks}

    def segment(placed: Placed) -> Segment:
        task, there = placed.task, other.get(placed.task.id)
        return Segment(
            task,
            placed.time,
            placed.start,
            placed.end,
            other_station=None if there == placed.station.number else there,
            is_new=bool(other) and there is None,
            breaks_rule=task.id in faulty,
        )

    found: dict[int, list[Segment]] = {station.number: [] for station in balance.stations}
    for placed in placed_tasks(problem, balance, model):
        found[placed.station.number].append(segment(placed))
    for station in balance.stations:
        if station.staff or (station.operators or 1) > 1:
            load = station.load if model is None else (station.model_loads or {})[model]
            found[station.number] = _shared(found[station.number], load, station.operators or 1)
    return found


def _shared(segments: list[Segment], load: float, operators: int) -> list[Segment]:
    """An operator's times for one unit, scaled so that they end exactly at the load."""
    scale = load / (segments[-1].end or 1)
    shared = []
    for segment in segments:
        start, end = round(segment.start * scale, 6), round(segment.end * scale, 6)
        work = segment.time if operators > 1 else None
        shared.append(segment._replace(time=round(end - start, 6), start=start, end=end, work=work))
    return shared


def _bar(
    balance: Figures,
    station: Station,
    segments: list[Segment],
    model: str | None,
    confidence: float,
) -> Bar:
    from statistics import NormalDist  # here, to keep the command's start quick

    cycle, model_loads = balance.cycle_time, station.model_loads or {}
    if model is None:
        load, stddev, chance = station.load, station.stddev, station.on_time_chance
        needed_time = station.needed_time
    else:
        load, model_loads, needed_time = model_loads[model], {}, None
        stddev = (station.model_stddevs or {}).get(model)
        chance = (station.model_chances or {}).get(model)
    overruns = {name: round(own - cycle, 6) for name, own in model_loads.items() if own > cycle}
    at_risk = overruns or (chance is not None and chance < confidence - _CHANCE_TOLERANCE)
    return Bar(
        station=station.number,
        label=station.number,
        segments=segments,
        load=load,
        is_bottleneck=model is None and load == balance.bottleneck_time,
        state="over" if max(load, needed_time or 0) > cycle else "risk" if at_risk else None,
        stddev=stddev,
        margin=NormalDist().inv_cdf(confidence) * (stddev or 0),
        on_time_chance=chance,
        model_loads=model_loads,
        overruns=overruns,
        needed_time=needed_time,
    )


def _markers(balance: Figures, bars: Sequence[Bar]) -> list[Markers]:
    """Today's load, the loads of the models in most demand, and the time with its safety margin."""
    markers = []
    if balance.before:
        today = {station.number: station.load for station in balance.before.stations}
        markers.append(Markers("today", "Load today", [today.get(bar.station) for bar in bars]))
    models = sorted(balance.models or (), key=lambda model: -model.share)
    for rank, model in enumerate(models[:_MOST_MODEL_MARKERS]):
        loads = [bar.model_loads.get(model.name) for bar in bars]
        markers.append(Markers("model", model.name, loads, rank))
    if any(bar.stddev for bar in bars) and any(map(_needs_margin, bars)):
        markers.append(Markers("margin", "With safety margin", [bar.needed_time for bar in bars]))
    return markers


def _needs_margin(bar: Bar) -> bool:
    return bar.needed_time not in (None, bar.load, *bar.model_loads.values())
