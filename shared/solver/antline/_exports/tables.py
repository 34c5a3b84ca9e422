"""The rows that the workbook and the CSV file share."""

import json
import re
from collections.abc import Iterator
from typing import NamedTuple

from antline._problem import Problem, Task
from antline._result import Result
from antline._times import from_millionths, to_millionths

Row = list[str | float | None]


class Placed(NamedTuple):
    """A task at its station, with the times at which it starts and ends there."""

    task: Task
    station: int
    start: float
    end: float


def placed_tasks(problem: Problem, result: Result) -> Iterator[Placed]:
    """Station by station, in working order."""
    tasks = {task.id: task for task in problem.tasks}
    for station in result.stations:
        end = 0
        for task in (tasks[task_id] for task_id in station.tasks):
            start, end = end, end + to_millionths(task.time)
            yield Placed(task, station.number, from_millionths(start), from_millionths(end))


def with_unit(header: str, problem: Problem) -> str:
    return f"{header} ({problem.time_unit})" if problem.time_unit else header


def task_header(problem: Problem) -> Row:
    return ["ID", "Name", with_unit("Time", problem), "Predecessors"]


def task_row(task: Task) -> Row:
    return [task.id, task.name, task.time, id_list(task.predecessors)]


def id_list(ids: tuple[str, ...] | list[str]) -> str:
    """Ids joined so that no spreadsheet takes them for a number, and the reader can part them."""
    if all(re.fullmatch(r"[\w.#-]+", task) for task in ids):
        return "; ".join(ids)
    return json.dumps(ids, ensure_ascii=False)


def decimal(number: float) -> str:
    """A time in plain digits, never with an exponent."""
    return f"{number:.6f}".rstrip("0").rstrip(".")
