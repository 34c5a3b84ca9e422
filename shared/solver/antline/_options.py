"""The run options: the goal, the algorithm and its budget."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool

from antline._document import Document, number, whole
from antline._errors import InvalidProblem, Mistake
from antline._params import PARAMS
from antline._problem import CycleTime, Problem, StationCount

Algorithm = Literal["auto", "aco", "rpw", "ga"]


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

    def resolved(self, problem: Problem) -> Self:
        """These options with every default filled in, once they are seen to suit the problem."""
        source = problem if self.cycle_time is None and self.stations is None else self
        if source.cycle_time is None and source.stations is None:
            detail = "no goal: give a cycle_time, a number of stations, or both"
            raise InvalidProblem([Mistake("/cycle_time", detail)])
        if source.cycle_time is not None:
            _check_tasks_fit(problem, source.cycle_time)
        params = PARAMS[self.algorithm].from_dict(self.params).filled(len(problem.tasks))
        return self.model_copy(
            update={
                "cycle_time": source.cycle_time,
                "stations": source.stations,
                "iterations": self.iterations or params.iterations,
                "params": params.to_dict(),
            }
        )

    def to_dict(self) -> dict[str, Any]:
        """Every option by name: `solve(problem, **options.to_dict())` runs them."""
        return self.model_dump(mode="json")


def _check_tasks_fit(problem: Problem, cycle_time: float) -> None:
    too_long = [task for task in problem.tasks if task.time > cycle_time]
    if too_long:
        raise InvalidProblem(
            Mistake(
                "/cycle_time",
                f"task {task.id!r} takes {task.time}, longer than the cycle time {cycle_time}",
            )
            for task in too_long
        )
