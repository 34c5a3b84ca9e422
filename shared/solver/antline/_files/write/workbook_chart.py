"""The station loads as a workbook's own stacked chart, with the sheet of data behind it."""

from typing import Any

from antline._files.write.chart_style import (
    CYCLE_COLOUR,
    MOVED_COLOUR,
    TASK_COLOURS,
    Marks,
    chart_marks,
    chart_stations,
)
from antline._files.write.tables import Placed, Row, placed_tasks, with_unit
from antline._files.write.xlsx_file import XlsxFile
from antline._model.problem import Problem
from antline._model.result import Result

_DATA = "Chart data"
_MOST_LAYERS = 40  # a station's further tasks share the top layer
_MOST_LABELS = 30  # stations, up to which the bars are wide enough to name their tasks

Block = list[Placed]  # the tasks in one layer of one station: none, one, or all that are left


def load_chart(xlsx: XlsxFile, problem: Problem, result: Result) -> Any:
    """One series for each station's first task, one for its second, and so on."""
    stacks: dict[int, list[Placed]] = {number: [] for number in chart_stations(result)}
    for placed in placed_tasks(problem, result):
        stacks[placed.station.number].append(placed)
    depth = min(max(map(len, stacks.values())), _MOST_LAYERS)
    layers = [
        [stack[layer : layer + 1 if layer < depth - 1 else None] for stack in stacks.values()]
        for layer in range(depth)
    ]
    marks, count = chart_marks(result), len(stacks)
    _data_sheet(xlsx, result, list(stacks), marks, layers)

    chart = xlsx.workbook.add_chart({"type": "column", "subtype": "stacked"})
    for layer, blocks in enumerate(layers):
        style = _layer_style(blocks, TASK_COLOURS[layer % 2], result.cycle_time)
        chart.add_series(_series(2 + len(marks) + layer, count) | style)
    chart.combine(_lines(xlsx, marks, count))
    title = "Station loads" + ", with moved tasks in brown" * bool(result.moves)
    chart.set_title({"name": title, "name_font": {"size": 14}})
    chart.set_x_axis({"name": "Station"})
    grid = {"visible": True, "line": {"color": "#E4E7EB"}}
    name = _plain(with_unit("Load", problem))
    chart.set_y_axis({"name": name, "min": 0, "major_gridlines": grid})
    chart.set_legend({"position": "bottom", "delete_series": list(range(depth))})
    chart.set_size({"width": min(max(count * 64, 800), 1600), "height": 520})
    return chart


def _data_sheet(
    xlsx: XlsxFile,
    result: Result,
    numbers: list[int],
    marks: list[Marks],
    layers: list[list[Block]],
) -> None:
    header = ["Station", "Cycle time", *(mark.label for mark in marks)]
    header += [f"Layer {layer}" for layer in range(1, len(layers) + 1)]
    rows: list[Row] = [
        [
            number,
            result.cycle_time,
            *(mark.loads.get(number) for mark in marks),
            *(_height(block) if block else None for block in blocks),
        ]
        for number, *blocks in zip(numbers, *layers, strict=True)
    ]
    xlsx.table(_DATA, header, rows)


def _height(block: Block) -> float:
    return round(block[-1].end - block[0].start, 6)


def _series(column: int, count: int) -> dict[str, Any]:
    return {
        "name": [_DATA, 0, column],
        "categories": [_DATA, 1, 0, count, 0],
        "values": [_DATA, 1, column, count, column],
    }


def _layer_style(blocks: list[Block], colour: str, cycle_time: float) -> dict[str, Any]:
    border = {"color": "white", "width": 0.5} if len(blocks) <= 100 else {"none": True}
    moved = {"fill": {"color": MOVED_COLOUR}, "border": border}
    style = {
        "fill": {"color": colour},
        "border": border,
        "gap": 35,
        "points": [moved if len(block) == 1 and block[0].moved else None for block in blocks],
    }
    if len(blocks) <= _MOST_LABELS:
        labels = [
            {"value": _plain(block[0].task.id, 12)}
            if len(block) == 1 and _height(block) > cycle_time / 25
            else {"delete": True}
            for block in blocks
        ]
        font = {"color": "white", "size": 8}
        style["data_labels"] = {"value": True, "custom": labels, "font": font}
    return style


def _lines(xlsx: XlsxFile, marks: list[Marks], count: int) -> Any:
    lines = xlsx.workbook.add_chart({"type": "line"})
    cycle: dict[str, Any] = {"line": {"color": CYCLE_COLOUR, "width": 1.75, "dash_type": "dash"}}
    if count == 1:
        cycle["marker"] = {"type": "long_dash", "size": 40, "fill": {"color": CYCLE_COLOUR}}
    lines.add_series(_series(1, count) | cycle)
    for column, mark in enumerate(marks, start=2):
        size = 7 if count <= _MOST_LABELS else 4
        marker = {"type": mark.shape, "size": size, "fill": {"color": mark.colour}}
        marker["border"] = {"color": "#1f2933"}
        lines.add_series(_series(column, count) | {"line": {"none": True}, "marker": marker})
    return lines


def _plain(text: str, longest: int = 40) -> str:
    """XlsxWriter takes a label with '=' or '!' for a reference, and cannot escape controls."""
    text = "".join(c if c.isprintable() else " " for c in text[:longest]) + "…" * (
        len(text) > longest
    )
    return text.replace("=", "＝").replace("!", "！")
