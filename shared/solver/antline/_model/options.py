"""The run options: the goal, the algorithm and its budget."""

from typing import Annotated, Any, Literal, Self, TypeVar

from pydantic import Field, StrictBool, field_validator

from antline._model.document import Document, number, whole
from antline._model.errors import InvalidProblem, Mistake
from antline._model.params import PARAMS
from antline._model.problem import CycleTime, Problem, StationCount
from antline._rules import refuse_contradictions
from antline._rules.together import merge_tasks
from antline._rules.workload import Workload

Algorithm = Literal["auto", "aco", "rpw", "ga"]
MixRule = Literal["every_model", "average"]


class Options(Document):
    """What `solve` is asked for. The fields are its keywords."""

    _noun = "options"

    cycle_time: CycleTime | None = Field(
        default=None, description="Alone: the fewest stations. With `stations`: the smoothest."
    )
    stations: StationCount | None = Field(
        default=None, description="Alone: the shortest cycle on at most this many stations."
    )
    algorithm: Algorithm = "auto"
    seed: Annotated[int, whole(0, 2**63 - 1)] = 0
    time_limit: Annotated[float, number(0.001, 3600)] = Field(
        default=10.0, description="Seconds, compilation aside."
    )
    iterations: Annotated[int, whole(1, 1_000_000)] | None = Field(
        default=None, description="The most iterations; by default the algorithm's own number."
    )
    threads: Annotated[int, whole(1, 64)] = 1
    smooth: StrictBool = Field(
        default=True, description="Whether `auto` evens the loads once the main goal is settled."
    )
    params: dict[str, Any] = Field(default={}, description="The algorithm's own parameters.")
    max_moves: Annotated[int, whole(0, 1_000_000)] | None = Field(
        default=None, description="Rebalance: at most this many tasks leave their current station."
    )
    mix_rule: MixRule = Field(
        default="every_model", description="Whether every model fits the cycle, or their average."
    )
    confidence: Annotated[float, number(0.5, 1)] | None = Field(
        default=None, description="The least chance, below 1, that a station finishes in time."
    )

    @field_validator("confidence")
    @classmethod
    def _short_of_certain(cls, confidence: float | None) -> float | None:
        if confidence == 1:
            raise ValueError("must be below 1: no margin makes a varying time certain")
        return confidence

    def resolved(self, problem: Problem) -> Self:
        """These options with every default filled in, once they are seen to suit the problem."""
        options = with_defaults(self, problem)
        workload = Workload(problem, self.mix_rule, self.confidence)
        refuse_contradictions(problem, workload, merge_tasks(problem), options.cycle_time)
        return options

    def to_dict(self) -> dict[str, Any]:
        """Every option by name: `solve(problem, **options.to_dict())` runs them."""
        return self.model_dump(mode="json")


_Options = TypeVar("_Options", bound=Options)


def with_defaults(options: _Options, problem: Problem) -> _Options:
    """With the problem's goal if they give none, and with the algorithm's own defaults."""
    goal = problem if options.cycle_time is None and options.stations is None else options
    if goal.cycle_time is None and goal.stations is None:
        detail = "no goal: give a cycle_time, a number of stations, or both"
        raise InvalidProblem([Mistake("/cycle_time", detail)])
    if options.algorithm in ("rpw", "ga"):
        _refuse_numbered_stations(options, problem)
    params = PARAMS[options.algorithm].from_dict(options.params).filled(len(problem.tasks))
    return options.model_copy(
        update={
            "cycle_time": goal.cycle_time,
            "stations": goal.stations,
            "iterations": options.iterations or params.iterations,
            "params": params.to_dict(),
        }
    )


def _refuse_numbered_stations(options: Options, problem: Problem) -> None:
    """A fixed priority for each task cannot steer it to a station number."""
    asked = {
        "allowed_stations": any(task.allowed_stations for task in problem.tasks),
        "max_moves": options.max_moves is not None,
    }
    if rules := " or ".join(rule for rule, present in asked.items() if present):
        detail = f"the algorithm {options.algorithm} cannot honour {rules}: use auto or aco"
        raise InvalidProblem([Mistake("/algorithm", detail)])
