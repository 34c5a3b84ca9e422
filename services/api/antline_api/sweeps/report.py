"""What a sweep's runs say together: one status, the Pareto front, and the spread over seeds."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from statistics import median
from typing import Any
from uuid import UUID

from pydantic import BaseModel, Field
from sqlalchemy import Connection

from antline_api import schemas
from antline_api.words import NO_BALANCE
from antline_store import sweeps
from antline_store.runs import Run
from antline_store.sweeps import Sweep
from antline_store.tables import Document, Status


class SweepSummary(BaseModel):
    id: UUID
    problem_id: UUID
    line: str | None
    label: str | None
    key_id: schemas.KeyId
    created_at: datetime
    options: dict[str, Any] = Field(description="The run options that were given for all runs.")
    vary: dict[str, list[Any]]


class SweepPage(schemas.ListPage):
    items: list[SweepSummary]


class SweepRun(schemas.Run):
    values: dict[str, Any] = Field(description="The varied options, as this run has them.")
    pareto: bool = Field(description="No other run beats it on both stations and cycle time.")


class Spread(BaseModel):
    best: float
    median: float
    worst: float


class AcrossSeeds(BaseModel):
    """The runs that differ only in their seed, and have succeeded."""

    values: dict[str, Any] = Field(description="The other varied options.")
    run_count: int
    station_count: Spread
    cycle_time: Spread
    efficiency: Spread
    smoothness: Spread


class SweepReport(SweepSummary):
    status: Status = Field(
        description="Once all runs have ended: `cancelled` if any was; `failed` if none has a "
        "balance, or one failed for another reason than that it has none; else `succeeded`."
    )
    counts: dict[Status, int] = Field(description="How many runs have each status.")
    runs: list[SweepRun] = Field(description="In the order in which the values were given.")
    across_seeds: list[AcrossSeeds] = Field(description="Empty unless the seed varies.")


def read(connection: Connection, sweep_id: UUID) -> Document:
    sweep = sweeps.get(connection, sweep_id)
    return report(sweep, sweeps.runs_of(connection, sweep))


def report(sweep: Sweep, runs: Sequence[Run]) -> Document:
    """A `SweepReport`."""
    counts, on_front = Counter(run.status for run in runs), _pareto_front(runs)
    return sweep.to_dict() | {
        "status": _status(runs),
        "counts": {status: counts[status] for status in Status},
        "runs": [
            run.to_dict() | {"values": sweep.values_of(run), "pareto": run.id in on_front}
            for run in runs
        ],
        "across_seeds": _across_seeds(sweep, runs) if "seed" in sweep.vary else [],
    }


def _status(runs: Sequence[Run]) -> Status:
    statuses = {run.status for run in runs}
    if not all(run.ended for run in runs):
        return Status.QUEUED if statuses == {Status.QUEUED} else Status.RUNNING
    if Status.CANCELLED in statuses:
        return Status.CANCELLED
    broken = any(run.status == Status.FAILED and run.error_code not in NO_BALANCE for run in runs)
    return Status.FAILED if broken or statuses == {Status.FAILED} else Status.SUCCEEDED


def _pareto_front(runs: Sequence[Run]) -> set[UUID]:
    """A point is beaten by one that is better in either figure, and no worse in the other."""
    points = {r.id: (r.result["station_count"], r.result["cycle_time"]) for r in runs if r.result}
    front: list[tuple[int, float]] = []
    for stations, cycle_time in sorted(points.values()):
        if not front or cycle_time < front[-1][1]:
            front.append((stations, cycle_time))
    return {run_id for run_id, point in points.items() if point in front}


def _across_seeds(sweep: Sweep, runs: Sequence[Run]) -> list[Document]:
    others = [name for name in sweep.vary if name != "seed"]
    groups: dict[tuple[Any, ...], list[Document]] = {}
    for run in runs:
        if run.result and run.status == Status.SUCCEEDED:
            groups.setdefault(tuple(run.options[name] for name in others), []).append(run.result)
    return [
        {"values": dict(zip(others, values, strict=True)), "run_count": len(results)}
        | {
            figure: _spread([result[figure] for result in results], figure == "efficiency")
            for figure in ("station_count", "cycle_time", "efficiency", "smoothness")
        }
        for values, results in groups.items()
    ]


def _spread(values: list[float], more_is_better: bool) -> Document:
    ranked = sorted(values, reverse=more_is_better)
    return {"best": ranked[0], "median": median(ranked), "worst": ranked[-1]}
