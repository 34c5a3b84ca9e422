"""A balance as CSV that Excel opens as it is: one row a task, in UTF-8 with a mark."""

import csv
import io
import re

from antline._exports.tables import decimal, placed_tasks, task_header, task_row, with_unit
from antline._problem import Problem
from antline._result import Result

# Text that a spreadsheet would run as a formula, or turn into a date or another number.
# Apostrophes that are there already get one more, so that the reader can always drop the first.
NEEDS_GUARD = re.compile(
    r"'*(?:\s*[=+\-@]|[\t\r]"
    r"|(?:0[0-9]+|[0-9]{12,}|[0-9]+[eE][-+]?[0-9]+|[0-9]+(?:[-/:.,][0-9]+)+%?|[0-9]+%)\Z)"
)


def result_csv(problem: Problem, result: Result) -> bytes:
    header = ["Station", *task_header(problem), *(with_unit(w, problem) for w in ("Start", "End"))]
    rows = (
        [placed.station, *task_row(placed.task), placed.start, placed.end]
        for placed in placed_tasks(problem, result)
    )
    file = io.StringIO()
    csv.writer(file).writerows(map(_field, row) for row in (header, *rows))
    return file.getvalue().encode("utf-8-sig")


def _field(value: str | float | None) -> str | None:
    if isinstance(value, str):
        return f"'{value}" if NEEDS_GUARD.match(value) else value
    return None if value is None else decimal(value)
