"""Runs as the rows of a table on the terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from antline_cli.display import console
from antline_cli.exits import printable

Document = dict[str, Any]

RESULT_HEADS = ("Status", "Stations", "Cycle time", "Efficiency")


def result_cells(run: Document, unit: str | None) -> list[str]:
    from antline._exports.summary import percent
    from antline_api.studies.words import timed

    result = run["result"]
    if result is None:
        return [(run["error_code"] or run["status"]).replace("_", " "), "", "", ""]
    return [
        "optimal" if run["status"] == "succeeded" and result["optimal"] else run["status"],
        str(result["station_count"]),
        timed(result["cycle_time"], unit),
        percent(result["efficiency"]),
    ]


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A column headed "Run" is never cut, so that its ids can be copied."""
    from rich.table import Table
    from rich.text import Text

    table = Table(box=None, pad_edge=False)
    for head in heads:
        is_id = head == "Run"
        table.add_column(head, overflow="fold", no_wrap=is_id, min_width=36 if is_id else None)
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console().print(table)
