"""A balance as CSV that Excel opens as it is: one row a task, in UTF-8 with a mark."""

import csv
import io

from antline._files.read.csv_escaping import escaped
from antline._files.write.tables import (
    Column,
    Row,
    Value,
    placed_tasks,
    placing_columns,
    station_columns,
    task_columns,
)
from antline._model.formatting import decimal
from antline._model.problem import Groups, Problem, Task
from antline._model.result import Result


def result_csv(problem: Problem, result: Result) -> bytes:
    of_task = [
        *task_columns(problem, noted=True),
        *_group_column("Together group", "T", problem.together),
        *_group_column("Apart group", "A", problem.apart),
    ]
    of_placing, of_station = placing_columns(problem, result), station_columns(result)
    header: Row = [
        "Station",
        *(column.header for column in of_task),
        *(column.header for column in of_placing),
        *(f"Station {column.header[0].lower()}{column.header[1:]}" for column in of_station),
    ]
    rows: list[Row] = [
        [
            placed.station.number,
            *(column.value(placed.task) for column in of_task),
            *(column.value(placed) for column in of_placing),
            *(column.value(placed.station) for column in of_station),
        ]
        for placed in placed_tasks(problem, result)
    ]
    file = io.StringIO()
    csv.writer(file).writerows(map(_field, row) for row in (header, *rows))
    return file.getvalue().encode("utf-8-sig")


def _group_column(header: str, letter: str, groups: Groups | None) -> list[Column[Task]]:
    """Each task's groups, by labels such as T1."""
    labels: dict[str, list[str]] = {}
    for number, group in enumerate((g for g in groups or () if len(g) > 1), start=1):
        for task in group:
            labels.setdefault(task, []).append(f"{letter}{number}")
    return [Column(header, lambda task: "; ".join(labels.get(task.id, ())))] if labels else []


def _field(value: Value) -> str | None:
    if isinstance(value, str):
        return escaped(value)
    return None if value is None else decimal(value)
