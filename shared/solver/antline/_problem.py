"""The problem document: a line's tasks, their times and what must come first."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from antline._document import Document, Location, TaskId, exact_time, near_miss, refuse, text, whole
from antline._precedence import loops
from antline._times import from_millionths, to_millionths

MAX_TASKS = 10_000
MAX_PAIRS = 200_000
MAX_TIME = 10**8
_NEAR_MISSES = 10  # each one compares against every id

CycleTime = Annotated[float, exact_time(0.000001, MAX_TASKS * MAX_TIME)]
StationCount = Annotated[int, whole(1, MAX_TASKS)]


class Task(Document):
    """A piece of work that is done at one station."""

    _noun = "task"

    id: TaskId = Field(description="Unique in the problem. An integer is taken as its digits.")
    name: Annotated[str, text(2000)] | None = None
    time: Annotated[float, exact_time(0, MAX_TIME)] = Field(description="Kept to 6 decimals.")
    predecessors: tuple[TaskId, ...] = Field(
        default=(), description="Tasks that are done at the same station or an earlier one."
    )

    @field_validator("predecessors")
    @classmethod
    def _each_once(cls, predecessors: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(predecessors))


class Problem(Document):
    """A line to balance. It is checked when it is made, and never changes."""

    _noun = "problem"

    name: Annotated[str, text(500)] | None = None
    line: Annotated[str, text(500)] | None = Field(
        default=None, description="Groups the configurations of one physical line."
    )
    time_unit: Annotated[str, text(50)] | None = None
    cycle_time: CycleTime | None = Field(default=None, description="The default for a run.")
    stations: StationCount | None = Field(default=None, description="The default for a run.")
    tasks: tuple[Task, ...] = Field(json_schema_extra={"minItems": 1, "maxItems": MAX_TASKS})

    @property
    def total_time(self) -> float:
        """The sum of the task times."""
        return from_millionths(sum(to_millionths(task.time) for task in self.tasks))

    @field_validator("tasks", mode="before")
    @classmethod
    def _within_limits(cls, tasks: Any) -> Any:
        if isinstance(tasks, list | tuple):
            if len(tasks) > MAX_TASKS:
                raise ValueError(f"has {len(tasks):,} entries, and the limit is {MAX_TASKS:,}")
            lists = (_field(task, "predecessors") for task in tasks)
            pairs = sum(len(before) for before in lists if isinstance(before, list | tuple))
            if pairs > MAX_PAIRS:
                raise ValueError(f"has {pairs:,} precedence pairs, and the limit is {MAX_PAIRS:,}")
        return tasks

    @model_validator(mode="after")
    def _workable(self) -> Self:
        if not self.tasks:
            refuse([(("tasks",), "tasks is empty: a problem needs at least one task")])
        refuse([*_repeated_ids(self), *_unknown_ids(self), *_loops(self)])
        return self

    @classmethod
    def _owner(cls, location: Location, document: Any) -> tuple[str, Location]:
        if len(location) < 2 or not isinstance(position := location[1], int):
            return "", location
        tasks = document["tasks"]
        name = _field(tasks[position], "id") if isinstance(tasks, list | tuple) else None
        if location[2:] != ("id",) and isinstance(name, str | int) and name != "":
            return f"task {str(name)[:200]!r}", location[2:]
        return f"the task at position {position + 1}", location[2:]


def predecessor_positions(problem: Problem) -> list[list[int]]:
    """Each task's known predecessors, as positions in `problem.tasks`."""
    position = {task.id: place for place, task in enumerate(problem.tasks)}
    return [[position[p] for p in task.predecessors if p in position] for task in problem.tasks]


def _field(task: Any, name: str) -> Any:
    return task.get(name) if isinstance(task, Mapping) else getattr(task, name, None)


def _repeated_ids(problem: Problem) -> Iterator[tuple[Location, str]]:
    first: dict[str, int] = {}
    for place, task in enumerate(problem.tasks):
        if first.setdefault(task.id, place) != place:
            positions = f"positions {first[task.id] + 1} and {place + 1}"
            yield ("tasks", place, "id"), f"the id {task.id!r} is repeated, at {positions}"


def _unknown_ids(problem: Problem) -> Iterator[tuple[Location, str]]:
    ids = dict.fromkeys(task.id for task in problem.tasks)
    count = 0
    for place, task in enumerate(problem.tasks):
        for entry, before in enumerate(task.predecessors):
            if before not in ids:
                count += 1
                hint = near_miss(before, list(ids)) if count <= _NEAR_MISSES else ""
                detail = f"task {task.id!r}: unknown predecessor {before!r}{hint}"
                yield ("tasks", place, "predecessors", entry), detail


def _loops(problem: Problem) -> Iterator[tuple[Location, str]]:
    for loop in loops(predecessor_positions(problem)):
        chain = " -> ".join(repr(problem.tasks[task].id) for task in [*loop, loop[0]])
        detail = f"precedence loop: {chain} (each must come before the next)"
        yield ("tasks", loop[0], "predecessors"), detail
