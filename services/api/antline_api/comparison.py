"""Runs side by side, in the first one's time unit, with what changed against the first."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Annotated, Any, Self
from uuid import UUID

from pydantic import BaseModel, Field, PlainValidator, WithJsonSchema
from sqlalchemy import Connection
from werkzeug.exceptions import Conflict

import antline
from antline_api import schemas, units
from antline_api.errors import refuse
from antline_api.revisions import Change, ProblemChanges, changes, problem_changes
from antline_api.words import FIGURES
from antline_store import problems, runs
from antline_store.problems import ProblemSummary
from antline_store.runs import Run
from antline_store.tables import Document

MAX_RUNS = 10


def _run_ids(text: str) -> list[UUID]:
    try:
        ids = [UUID(part.strip()) for part in text.split(",")]
    except ValueError:
        raise ValueError("give the ids of runs, with commas between them") from None
    if not 2 <= len(ids) <= MAX_RUNS:
        raise ValueError(f"give 2 to {MAX_RUNS} runs to compare, not {len(ids)}")
    return ids


RunIds = Annotated[list[UUID], PlainValidator(_run_ids), WithJsonSchema({"type": "string"})]


class Changes(ProblemChanges):
    moved_tasks: list[antline.Move] = Field(description="Tasks of both that changed station.")
    changed_options: list[Change] = Field(description="Of the run options that both runs have.")


class ComparedRun(schemas.Run):
    """A run whose `options` and `result` have their times in the comparison's unit."""

    problem_name: str | None
    time_factor: float = Field(description="What its own times were multiplied by.")
    differences: dict[str, float] = Field(description="Each figure, less that of the first run.")
    changes: Changes


class Comparison(BaseModel):
    time_unit: str | None = Field(description="That of the first run's problem.")
    runs: list[ComparedRun] = Field(description="In the order asked for.")


@dataclass(frozen=True)
class Side:
    """One run of a comparison. Its three documents are in the comparison's unit."""

    run: Run
    summary: ProblemSummary
    factor: Fraction
    problem: Document
    options: Document
    result: Document

    def against(self, first: Self) -> Document:
        """A `ComparedRun`."""
        slack = units.slack(self.factor)
        shared = [name for name in first.options if name in self.options]
        if self.options["algorithm"] != first.options["algorithm"] and "params" in shared:
            shared.remove("params")
        return self.run.to_dict() | {
            "options": self.options,
            "result": self.result,
            "problem_name": self.summary.name,
            "time_factor": float(self.factor),
            "differences": _differences(first.result, self.result, slack * self.summary.task_count),
            "changes": {
                "moved_tasks": _moves(first.result, self.result),
                **problem_changes(first.problem, self.problem, slack),
                "changed_options": list(changes(first.options, self.options, shared, slack)),
            },
        }


def sides(connection: Connection, run_ids: Sequence[UUID]) -> list[Side]:
    found: list[Side] = []
    stored: dict[UUID, tuple[ProblemSummary, Document]] = {}
    for run in [runs.get(connection, run_id) for run_id in run_ids]:
        if run.result is None:
            raise Conflict(f"Run {run.id} is {run.status}, and has no balance to compare.")
        if run.problem_id not in stored:
            stored[run.problem_id] = problems.get(connection, run.problem_id)
        summary, problem = stored[run.problem_id]
        target = (found[0].problem if found else problem).get("time_unit")
        factor = _factor(run, problem.get("time_unit"), target)
        converted = [units.converted(part, factor) for part in (problem, run.options, run.result)]
        converted[0] = converted[0] | {"time_unit": target}
        found.append(Side(run, summary, factor, *converted))
    return found


def report(compared: Sequence[Side]) -> Document:
    """A `Comparison`."""
    first = compared[0]
    return {
        "time_unit": first.problem["time_unit"],
        "runs": [side.against(first) for side in compared],
    }


def station_of(result: Document) -> dict[str, int]:
    return {task: station["number"] for station in result["stations"] for task in station["tasks"]}


def _factor(run: Run, unit: str | None, target: str | None) -> Fraction:
    factor = units.factor(unit, target)
    if factor is None:
        own, first = (f"in {name!r}" if name else "without a unit" for name in (unit, target))
        refuse(
            "/runs",
            f"run {run.id} has its times {own}, and the first run {first}. They cannot be "
            "converted: give both problems a time_unit of ms, s, min, h, cmin or TMU",
        )
    return factor


def _differences(old: Document, new: Document, slack: float) -> dict[str, float]:
    shared = (f.field for f in FIGURES if f.field in old and f.field in new)
    found = {name: round(new[name] - old[name], 9) for name in shared}
    return {n: 0 if n in units.TIMES and abs(d) <= slack else d for n, d in found.items()}


def _moves(old: Document, new: Document) -> list[dict[str, Any]]:
    before = station_of(old)
    return [
        {"task": task, "from_station": before[task], "to_station": number}
        for task, number in station_of(new).items()
        if before.get(task, number) != number
    ]
