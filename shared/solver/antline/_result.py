"""What a solve gives back: the balance, its figures and the history of the search."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self

Goal = Literal["fewest_stations", "shortest_cycle", "smoothest"]


@dataclass(frozen=True, kw_only=True, slots=True)
class _Record:
    def to_dict(self) -> dict[str, Any]:
        """The fields as JSON-like data."""
        return {f.name: _plain(getattr(self, f.name)) for f in fields(self) if f.repr}

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """The inverse of `to_dict`. Fields that a later release added are passed over."""
        known = {f.name: document[f.name] for f in fields(cls) if f.name in document}
        for name, part in _PARTS.items():
            if name in known:
                known[name] = [part.from_dict(entry) for entry in known[name]]
        return cls(**known)


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return [entry.to_dict() if isinstance(entry, _Record) else entry for entry in value]
    return value


@dataclass(frozen=True, kw_only=True, slots=True)
class Station(_Record):
    """A station that holds work, with its tasks in an order that can be worked."""

    number: int
    tasks: list[str]
    load: float
    idle: float


@dataclass(frozen=True, kw_only=True, slots=True)
class HistoryRow(_Record):
    """The best balance after one iteration. Its figures are None while there is no balance."""

    iteration: int
    elapsed_seconds: float
    phase: str
    station_count: int | None
    bottleneck_time: float | None
    efficiency: float | None
    smoothness: float | None
    objective: float | None
    lower_bound: float
    iteration_best: float | None = None
    iteration_mean: float | None = None
    evaporation: float | None = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Violation(_Record):
    """One way in which a balance breaks the problem."""

    kind: str
    message: str
    tasks: list[str]
    station: int | None = None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, kw_only=True, slots=True)
class Figures(_Record):
    """A balance and its measures."""

    station_count: int
    cycle_time: float
    bottleneck_time: float
    efficiency: float
    smoothness: float
    idle_time: float
    stations: list[Station]


@dataclass(frozen=True, kw_only=True, slots=True)
class Evaluation(Figures):
    """The figures of a given balance, and what is wrong with it."""

    valid: bool
    violations: list[Violation]


@dataclass(frozen=True, kw_only=True, slots=True)
class Result(Figures):
    """The best balance that a solve found. `to_dict` leaves the history out."""

    algorithm: str
    seed: int
    goal: Goal
    lower_bound: float
    optimal: bool
    stop_reason: str | None
    iterations: int
    solve_seconds: float
    history: list[HistoryRow] = field(default_factory=list, repr=False, compare=False)


_PARTS: dict[str, type[_Record]] = {
    "stations": Station,
    "history": HistoryRow,
    "violations": Violation,
}
