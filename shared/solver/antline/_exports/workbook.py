"""Problems and balances as xlsx workbooks."""

import io
from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from xlsxwriter import Workbook

from antline._errors import InvalidProblem
from antline._exports.summary import verdict
from antline._exports.svg_chart import CYCLE_COLOUR, TASK_COLOURS
from antline._exports.tables import Row, id_list, placed_tasks, task_header, task_row, with_unit
from antline._problem import Problem
from antline._result import HistoryRow, Result

_LONGEST_TEXT = 32_767  # Excel's limit for a cell
_MOST_LAYERS = 40  # of the stacked chart; a station's further tasks share the top layer
_MOST_LABELS = 30  # stations, up to which the bars are wide enough to name their tasks
_SPARE_ROWS = 200  # formatted as text, for tasks that the user adds


class _Book:
    """Writes text as text, whatever it looks like."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self.workbook = Workbook(self._file, {"in_memory": True})
        style = self.workbook.add_format
        self.header = style({"bold": True, "bg_color": "#DCE6F1", "bottom": 1})
        self.text = style({"num_format": "@"})
        self.left = style({"align": "left"})
        self.percent = style({"num_format": "0.0%"})
        self.left_percent = style({"num_format": "0.0%", "align": "left"})

    def write(self, sheet: Any, row: int, column: int, value: Any, style: Any = None) -> None:
        if not isinstance(value, str):
            sheet.write(row, column, value, style)
        elif not value:
            sheet.write_blank(row, column, None, style or self.text)
        elif value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would take this for rich text of its own making, and not escape it.
            sheet.write_rich_string(row, column, value[0], value[1], value[2:], style or self.text)
        else:
            sheet.write_string(row, column, value, style or self.text)

    def table(self, name: str, header: Row, rows: Iterable[Row], percent: int = -1) -> Any:
        sheet = self.workbook.add_worksheet(name)
        widths = [len(str(title)) + 3 for title in header]
        for column, title in enumerate(header):
            self.write(sheet, 0, column, title, self.header)
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row):
                style = self.percent if column == percent else None
                self.write(sheet, number, column, value, style)
                if isinstance(value, str):
                    widths[column] = max(widths[column], len(value) + 2)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(max(width, 10), 50))
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        _fit_page(sheet)
        return sheet

    def facts(self, name: str, facts: dict[str, Any]) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_column(0, 0, 22)
        sheet.set_column(1, 1, 48)
        for row, (label, value) in enumerate(facts.items()):
            self.write(sheet, row, 0, label, self.header)
            number_style = self.left_percent if label == "Efficiency" else self.left
            self.write(sheet, row, 1, value, None if isinstance(value, str) else number_style)
        _fit_page(sheet)
        return sheet

    def close(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()


def problem_workbook(problem: Problem) -> bytes:
    book = _Book()
    sheet = _tasks_sheet(book, problem, [], {})
    for row in range(len(problem.tasks) + 1, len(problem.tasks) + 1 + _SPARE_ROWS):
        for column in (0, 3):
            book.write(sheet, row, column, "")
    _problem_sheet(book, problem)
    return book.close()


def result_workbook(problem: Problem, result: Result) -> bytes:
    book = _Book()
    summary = book.facts("Summary", _summary(problem, result))
    _stations_sheet(book, problem, result)
    header: Row = ["Station", with_unit("Start", problem), with_unit("End", problem)]
    places: dict[str, Row] = {
        placed.task.id: [placed.station, placed.start, placed.end]
        for placed in placed_tasks(problem, result)
    }
    _tasks_sheet(book, problem, header, places).autofilter(0, 0, len(problem.tasks), 6)
    _history_sheet(book, result)
    _problem_sheet(book, problem)
    summary.insert_chart("A16", _load_chart(book, problem, result))
    return book.close()


def _fit_page(sheet: Any) -> None:
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _summary(problem: Problem, result: Result) -> dict[str, Any]:
    return {
        "Balance of": problem.name or problem.line or f"{len(problem.tasks)} tasks",
        "Goal": result.goal.replace("_", " "),
        "Stations": result.station_count,
        with_unit("Cycle time", problem): result.cycle_time,
        with_unit("Bottleneck", problem): result.bottleneck_time,
        with_unit("Total work", problem): problem.total_time,
        with_unit("Idle time", problem): result.idle_time,
        "Efficiency": result.efficiency,
        "Smoothness": result.smoothness,
        "Lower bound": result.lower_bound,
        "Optimal": verdict(result),
        "Algorithm": f"{result.algorithm}, seed {result.seed}",
        "Iterations": result.iterations,
        "Solve seconds": result.solve_seconds,
    }


def _problem_sheet(book: _Book, problem: Problem) -> None:
    """The problem's own fields, under the names by which the reader takes them back."""
    names = ("name", "line", "time_unit", "cycle_time", "stations")
    book.facts("Problem", {name: getattr(problem, name) for name in names})


def _tasks_sheet(book: _Book, problem: Problem, header: Row, more: dict[str, Row]) -> Any:
    rows = [task_row(task) + more.get(task.id, []) for task in problem.tasks]
    for row in rows:
        if len(str(row[3])) > _LONGEST_TEXT:
            raise InvalidProblem(
                f"task {row[0]!r} has more predecessors than a cell can hold: export as json"
            )
    return book.table("Tasks", task_header(problem) + header, rows)


def _stations_sheet(book: _Book, problem: Problem, result: Result) -> None:
    header: Row = ["Station", with_unit("Load", problem), with_unit("Idle", problem)]
    rows: list[Row] = []
    for station in result.stations:
        tasks = id_list(station.tasks)
        if len(tasks) > _LONGEST_TEXT:
            tasks = f"{len(station.tasks):,} tasks: see the sheet Tasks"
        share = station.load / result.cycle_time if result.cycle_time else 0
        rows.append([station.number, station.load, station.idle, share, tasks])
    book.table("Stations", [*header, "Utilisation", "Tasks"], rows, percent=3)


def _history_sheet(book: _Book, result: Result) -> None:
    names = [field.name for field in fields(HistoryRow)]
    rows = ([getattr(row, name) for name in names] for row in result.history)
    header: Row = [name.replace("_", " ").capitalize() for name in names]
    book.table("History", header, rows, percent=names.index("efficiency"))


def _load_chart(book: _Book, problem: Problem, result: Result) -> Any:
    """One series for each station's first task, one for its second, and so on."""
    count = len(result.stations)
    layers = min(max(len(station.tasks) for station in result.stations), _MOST_LAYERS)
    _chart_sheet(book, problem, result, layers)

    def series(column: int) -> dict[str, Any]:
        return {
            "name": ["Chart data", 0, column],
            "categories": ["Chart data", 1, 0, count, 0],
            "values": ["Chart data", 1, column, count, column],
        }

    chart = book.workbook.add_chart({"type": "column", "subtype": "stacked"})
    times = {task.id: task.time for task in problem.tasks}
    for layer in range(layers):
        bars = {"fill": {"color": TASK_COLOURS[layer % 2]}, "gap": 35}
        bars["border"] = {"color": "white", "width": 0.5} if count <= 100 else {"none": True}
        if count <= _MOST_LABELS:
            ids = [_only_task(station.tasks, layer, layers) for station in result.stations]
            labels = [
                {"value": _label(task)}
                if task and times[task] > result.cycle_time / 25
                else {"delete": True}
                for task in ids
            ]
            font = {"color": "white", "size": 8}
            bars["data_labels"] = {"value": True, "custom": labels, "font": font}
        chart.add_series(series(layer + 2) | bars)
    line = book.workbook.add_chart({"type": "line"})
    cycle: dict[str, Any] = {"line": {"color": CYCLE_COLOUR, "width": 1.75, "dash_type": "dash"}}
    if count == 1:
        cycle["marker"] = {"type": "long_dash", "size": 40, "fill": {"color": CYCLE_COLOUR}}
    line.add_series(series(1) | cycle)
    chart.combine(line)
    chart.set_title({"name": "Station loads", "name_font": {"size": 14}})
    chart.set_x_axis({"name": "Station"})
    grid = {"visible": True, "line": {"color": "#E4E7EB"}}
    chart.set_y_axis({"name": with_unit("Load", problem), "min": 0, "major_gridlines": grid})
    chart.set_legend({"position": "bottom", "delete_series": list(range(layers))})
    chart.set_size({"width": min(max(count * 56, 720), 1600), "height": 420})
    return chart


def _only_task(tasks: list[str], layer: int, layers: int) -> str | None:
    shared = layer == layers - 1 and len(tasks) > layers
    return tasks[layer] if layer < len(tasks) and not shared else None


def _label(task: str) -> str:
    """XlsxWriter takes a label with '=' or '!' for a reference, and cannot escape controls."""
    text = "".join(c if c.isprintable() else " " for c in task[:12]) + "…" * (len(task) > 12)
    return text.replace("=", "＝").replace("!", "！")


def _chart_sheet(book: _Book, problem: Problem, result: Result, layers: int) -> None:
    times = {task.id: task.time for task in problem.tasks}
    rows: list[Row] = []
    for station in result.stations:
        stack = [times[task] for task in station.tasks]
        if len(stack) > layers:
            stack[layers - 1 :] = [round(sum(stack[layers - 1 :]), 6)]
        rows.append([station.number, result.cycle_time, *stack])
    header: Row = [f"Layer {layer}" for layer in range(1, layers + 1)]
    book.table("Chart data", ["Station", "Cycle time", *header], rows)
