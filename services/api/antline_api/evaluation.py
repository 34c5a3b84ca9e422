"""Scoring a balance that was given, and keeping a valid one as a run."""

from dataclasses import dataclass, fields, replace
from typing import Annotated, Any
from uuid import UUID

from pydantic import BaseModel, Field, RootModel, SkipValidation, StrictBool, field_validator

import antline
from antline import Evaluation, InvalidProblem, Mistake, Problem, Result
from antline.internal import (
    MAX_TASKS,
    MAX_TEAM,
    CycleTime,
    EquipmentCount,
    Figures,
    InputModel,
    MixRule,
    ParallelCount,
    TaskId,
    number,
    whole,
)
from antline_api.submission import Label
from antline_store.tables import MANUAL, Document

_MOST_LISTED = 2 * MAX_TASKS
# The run options that bind a balance, whatever its cycle time.
RULES = ("max_moves", "mix_rule", "confidence", "max_parallel", "max_equipment", "absent")


class StaffedStation(BaseModel):
    """A station with its operators. A result's station will do: its figures are passed over."""

    tasks: list[TaskId]
    operators: Annotated[int, whole(1, MAX_TASKS)] | None = Field(
        None, description="By default as many as `staff` lists, or else 1."
    )
    staff: list[TaskId] | None = Field(None, description="The ids of those of the team.")
    number: Annotated[int, whole(1, MAX_TASKS)] | None = Field(
        None, description="By default one more than that of the station before."
    )


class EvaluationRequest(InputModel):
    """A balance, and the run options that it is held to."""

    _noun = "request"

    stations: SkipValidation[list[list[TaskId] | StaffedStation]] = Field(
        description="In line order. A list of task ids has one operator, or is closed if empty."
    )
    cycle_time: CycleTime | None = Field(
        default=None, description="By default the problem's, or else the shortest that fits."
    )
    max_moves: Annotated[int, whole(0, 1_000_000)] | None = None
    mix_rule: MixRule = "every_model"
    confidence: Annotated[float, number(0.5, 1)] | None = None
    max_parallel: ParallelCount | None = Field(default=None, description="The problem's, or 1.")
    max_equipment: EquipmentCount | None = Field(default=None, description="The problem's.")
    absent: Annotated[tuple[TaskId, ...], Field(max_length=MAX_TEAM)] | None = None
    save: StrictBool = Field(
        default=False, description="Keep the balance, if it is valid, as a `manual` run."
    )
    label: Label | None = Field(default=None, description="For the saved run.")

    @field_validator("stations", mode="before")
    @classmethod
    def _within_limits(cls, stations: Any) -> Any:
        if isinstance(stations, list):
            listed = sum(map(_ids_in, stations))
            if len(stations) > MAX_TASKS or listed > _MOST_LISTED:
                raise ValueError(f"must be at most {MAX_TASKS:,}, with {_MOST_LISTED:,} ids in all")
            numbers = (each.get("number") for each in stations if isinstance(each, dict))
            if any(isinstance(each, int | float) and each > MAX_TASKS for each in numbers):
                raise ValueError(f"must have numbers up to {MAX_TASKS:,}")
        return stations

    def rules(self) -> Document:
        return self.model_dump(mode="json", include={"cycle_time", *RULES})

    def evaluate(self, problem: Problem) -> Evaluation:
        documents: list[Any] = self.stations  # as they came, for the library to check
        return antline.evaluate(problem, documents, **self.rules())


def _ids_in(station: Any) -> int:
    lists = [station.get("tasks"), station.get("staff")] if isinstance(station, dict) else [station]
    return sum(len(ids) for ids in lists if isinstance(ids, list))


@dataclass(frozen=True, kw_only=True)
class EvaluationWithRun(Evaluation):
    run_id: UUID


class EvaluationAnswer(RootModel[Evaluation]):
    """The figures of a balance, and what is wrong with it."""


class SavedEvaluation(RootModel[EvaluationWithRun]):
    """An evaluation, with the id of the run that `save` has made of it."""


def manual_run(problem: Problem, asked: EvaluationRequest) -> tuple[Evaluation, Document, Result]:
    """The evaluation, options and result of a balance to save. One that is not valid is refused."""
    found = asked.evaluate(problem)
    if not found.valid:
        raise InvalidProblem(Mistake("/stations", str(broken)) for broken in found.violations)
    if not any(task.allowed_stations or task.current_station for task in problem.tasks):
        # Nothing refers to a station's number, so they run from 1 without gaps, as a solver's do.
        held = [replace(station, number=n) for n, station in enumerate(found.stations, 1)]
        found = antline.evaluate(problem, held, **asked.rules())
    rules = asked.rules() | {"cycle_time": found.cycle_time or None}  # 0 where no task takes time
    for name in ("max_parallel", "max_equipment"):
        rules[name] = rules[name] or getattr(problem, name)
    bound = antline.lower_bound(problem, **rules) if found.cycle_time else 1
    result = Result(
        **{field.name: getattr(found, field.name) for field in fields(Figures)},
        algorithm=MANUAL,
        seed=0,
        goal="fewest_operators" if (rules["max_parallel"] or 1) > 1 else "fewest_stations",
        lower_bound=bound,
        optimal=(found.operator_count or found.station_count) <= bound,
        stop_reason=None,
        iterations=0,
        solve_seconds=0.0,
    )
    return found, {"algorithm": MANUAL, "stations": None, "operators": None, **rules}, result
