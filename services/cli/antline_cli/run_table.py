"""Runs as the rows of a table on the terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

from antline_cli.display import console
from antline_cli.exits import printable

Document = dict[str, Any]


def result_heads(staffed: bool) -> list[str]:
    """`staffed` is whether any run of the table counts its operators."""
    return ["Status", "Stations", *["Operators"] * staffed, "Cycle time", "Efficiency"]


def result_cells(run: Document, unit: str | None, staffed: bool) -> list[str]:
    from antline_api.words import operator_count, share, timed

    result = run["result"]
    if result is None:
        return [(run["error_code"] or run["status"]).replace("_", " "), *[""] * (3 + staffed)]
    return [
        "optimal" if run["status"] == "succeeded" and result["optimal"] else run["status"],
        str(result["station_count"]),
        *[str(operator_count(result))] * staffed,
        timed(result["cycle_time"], unit),
        share(result["efficiency"]),
    ]


def print_table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Each row is one line, however narrow the terminal, so that ids can be copied and piped."""
    from rich.cells import cell_len, set_cell_size

    lines = [[printable(cell) for cell in row] for row in (heads, *rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    out = console()
    for line in lines:
        text = "  ".join(map(set_cell_size, line, widths)).rstrip()
        out.print(text, style="bold" if line is lines[0] else None, soft_wrap=True)
