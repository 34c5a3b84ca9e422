"""Scoring a balance that was given, and keeping a valid one as a run."""

from dataclasses import dataclass, fields
from typing import Annotated, Any
from uuid import UUID

from pydantic import Field, RootModel, SkipValidation, StrictBool, field_validator

import antline
from antline import Evaluation, InvalidProblem, Mistake, Problem, Result
from antline.internal import (
    MAX_TASKS,
    CycleTime,
    Figures,
    InputModel,
    MixRule,
    TaskId,
    number,
    whole,
)
from antline_api.submission import Label
from antline_store.tables import MANUAL, Document

_MOST_LISTED = 2 * MAX_TASKS


class EvaluationRequest(InputModel):
    """A balance, and the run options that it is held to."""

    _noun = "request"

    stations: SkipValidation[list[list[TaskId]]] = Field(
        description="One list of task ids a station, in line order. An empty list is a closed one."
    )
    cycle_time: CycleTime | None = Field(
        default=None, description="By default the problem's, or else the shortest that fits."
    )
    max_moves: Annotated[int, whole(0, 1_000_000)] | None = None
    mix_rule: MixRule = "every_model"
    confidence: Annotated[float, number(0.5, 1)] | None = None
    save: StrictBool = Field(
        default=False, description="Keep the balance, if it is valid, as a `manual` run."
    )
    label: Label | None = Field(default=None, description="For the saved run.")

    @field_validator("stations", mode="before")
    @classmethod
    def _within_limits(cls, stations: Any) -> Any:
        if isinstance(stations, list):
            listed = sum(len(tasks) for tasks in stations if isinstance(tasks, list))
            if len(stations) > MAX_TASKS or listed > _MOST_LISTED:
                raise ValueError(f"must be at most {MAX_TASKS:,}, with {_MOST_LISTED:,} ids in all")
        return stations

    def rules(self) -> Document:
        names = ("cycle_time", "max_moves", "mix_rule", "confidence")
        return {name: getattr(self, name) for name in names}

    def evaluate(self, problem: Problem) -> Evaluation:
        return antline.evaluate(problem, self.stations, **self.rules())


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
        held = [station.tasks for station in found.stations]
        found = antline.evaluate(problem, held, **asked.rules())
    rules = asked.rules() | {"cycle_time": found.cycle_time or None}  # 0 where no task takes time
    bound = antline.lower_bound(problem, **rules) if found.cycle_time else 1
    result = Result(
        **{field.name: getattr(found, field.name) for field in fields(Figures)},
        algorithm=MANUAL,
        seed=0,
        goal="fewest_stations",
        lower_bound=bound,
        optimal=found.station_count <= bound,
        stop_reason=None,
        iterations=0,
        solve_seconds=0.0,
    )
    return found, {"algorithm": MANUAL, "stations": None, **rules}, result
