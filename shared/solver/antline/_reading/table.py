"""A table of tasks."""

import csv
import io

from antline._problem import Problem
from antline._reading.draft import Draft
from antline._reading.report import Choices, Place, Report, quoted, refuse


def read_workbook(data: bytes, choices: Choices, report: Report) -> Problem:
    refuse("save the workbook as CSV")


def read_text_table(text: str, choices: Choices, report: Report) -> Problem:
    report.format = "CSV"
    try:
        rows = list(csv.DictReader(io.StringIO(text), restval=""))
    except csv.Error as error:
        refuse(f"this is not CSV: {error}")
    if not rows or not {"id", "time"} <= rows[0].keys():
        refuse("expected a header with id and time, and a row for each task")
    draft = Draft(report)
    for line, row in enumerate(rows, start=2):
        place = Place(line=line)
        try:
            time = float(row["time"])
        except ValueError:
            time = 0
            report.fault(f"{quoted(row['time'])} is not a time", place)
        fields = {"id": row["id"], "name": row.get("name") or None, "time": time}
        draft.add_task(fields, dict.fromkeys(fields, place))
    for line, row in enumerate(rows, start=2):
        for before in row.get("predecessors", "").replace(",", " ").replace(";", " ").split():
            draft.add_pair(before, row["id"], Place(line=line))
    return draft.problem()
