"""What a person sees: a progress bar on standard error, and a table of stations."""

import io
import sys
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from antline_cli.exits import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.live import Live
    from rich.table import Table

    from antline import HistoryRow, Problem, Result

_BAR = 20  # characters
_MOST_OVERRUNS = 20
_PIPE_WIDTH = 120  # characters, where the output is no terminal


def console() -> "Console":
    """Standard output, on which users' text is never taken for markup."""
    from rich.console import Console

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    width = None if sys.stdout.isatty() else _PIPE_WIDTH
    return Console(markup=False, emoji=False, highlight=False, width=width)


class SearchProgress:
    """A bar with the best balance so far. It shows only on a terminal, and leaves nothing behind.

    The bar is full when the time or the iterations run out, whichever is nearer.
    """

    def __init__(self, time_limit: float, iterations: int | None = None) -> None:
        self._time_limit, self._iterations = time_limit, iterations
        self._latest: tuple[HistoryRow, float] | None = None
        self._live: Live | None = None

    def __enter__(self) -> Self:
        if sys.stderr.isatty():
            from rich.console import Console
            from rich.live import Live

            self._live = Live(
                console=Console(stderr=True),
                get_renderable=self._line,
                transient=True,
                refresh_per_second=8,
                redirect_stdout=False,
            )
            self._live.start()
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def close(self) -> None:
        if self._live is not None:
            self._live.stop()

    def update(self, row: "HistoryRow") -> None:
        self._latest = row, time.monotonic()

    def _line(self) -> "Table":
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        from antline.internal import brief, counted

        line = Table.grid(padding=(0, 1))
        line.add_column()
        line.add_column(no_wrap=True)
        if self._latest is None:
            line.add_row(ProgressBar(total=None, width=_BAR), "starting")
            return line
        row, received = self._latest
        seconds = row.elapsed_seconds + time.monotonic() - received
        by_count = row.iteration / self._iterations if self._iterations else 0
        bar = ProgressBar(total=1, completed=max(seconds / self._time_limit, by_count), width=_BAR)
        best = "no balance yet"
        if row.station_count is not None:
            bottleneck = brief(row.bottleneck_time or 0)
            best = f"{counted(row.station_count, 'station')}, bottleneck {bottleneck}"
        line.add_row(bar, f"{seconds:4.1f} s  {best}, bound {brief(row.lower_bound)}")
        return line


def timed(value: float, problem: "Problem | None") -> str:
    """A time with the problem's unit."""
    from antline.internal import brief

    unit = problem.time_unit if problem else None
    return f"{brief(value)} {printable(unit)}" if unit else brief(value)


def print_result(result: "Result", problem: "Problem | None" = None) -> None:
    """The stations with their load bars, then the figures."""
    from antline.internal import counted, verdict

    out = console()
    if problem is not None and problem.name:
        out.print(printable(problem.name), style="bold")
    out.print(_stations(result, plain=out.options.ascii_only))
    if (details := _details(result)) is not None:
        out.line()
        out.print(details)
    if result.moves:
        out.line()
        out.print(_moves(result))
    out.print(
        f"\n{counted(result.station_count, 'station')} at a cycle time of"
        f" {timed(result.cycle_time, problem)}: {verdict(result)}.",
        style="bold",
    )
    out.print(
        f"Efficiency {result.efficiency:.1%}, bottleneck {timed(result.bottleneck_time, problem)},"
        f" idle {timed(result.idle_time, problem)}, smoothness {result.smoothness:.4g}."
    )
    for remark in _remarks(result, problem):
        out.print(printable(remark))
    reason = f", stop reason: {result.stop_reason.replace('_', ' ')}" if result.stop_reason else ""
    out.print(
        f"{result.algorithm}, seed {result.seed}: {counted(result.iterations, 'iteration')} in"
        f" {result.solve_seconds:.2f} s{reason}.",
        style="dim",
    )


def _table(*figures: str) -> "Table":
    from rich.table import Table

    table = Table(box=None, pad_edge=False)
    for header in figures:
        table.add_column(header, justify="right", no_wrap=True)
    return table


def _stations(result: "Result", plain: bool) -> "Table":
    from rich.text import Text

    from antline.internal import brief

    table = _table("Station", "Load", "Idle", "")
    table.add_column("Tasks", overflow="fold")
    work, rest = "#." if plain else "█░"
    for station in result.stations:
        share = min(station.load / result.cycle_time, 1) if result.cycle_time else 0
        filled = int(share * _BAR + 1e-9)
        colour = "yellow" if station.load == result.bottleneck_time else "cyan"
        table.add_row(
            str(station.number),
            brief(station.load),
            brief(station.idle),
            Text.assemble((work * filled, colour), (rest * (_BAR - filled), "dim")),
            Text(printable(", ".join(station.tasks))),
        )
    return table


def _details(result: "Result") -> "Table | None":
    """Each station's figures today, by model, for its spread and against the limits."""
    from antline.internal import Share, brief, percent, station_columns

    def shown(value: str | float | None) -> str:
        if isinstance(value, Share):
            return percent(value)
        return brief(value) if isinstance(value, int | float) else ""

    columns = station_columns(result, in_full=False)
    if not columns:
        return None
    table = _table("Station")
    for column in columns:
        table.add_column(printable(column.header), justify="right", overflow="fold")
    for station in result.stations:
        table.add_row(str(station.number), *(shown(column.value(station)) for column in columns))
    return table


def _moves(result: "Result") -> "Table":
    table = _table()
    table.add_column("Move", overflow="fold")
    for header in ("From station", "To station"):
        table.add_column(header, justify="right")
    for move in result.moves or ():
        table.add_row(printable(move.task), str(move.from_station), str(move.to_station))
    return table


def _remarks(result: "Result", problem: "Problem | None") -> Iterator[str]:
    from antline.internal import counted, percent

    if before := result.before:
        yield (
            f"{counted(len(result.moves or ()), 'move')} from today's"
            f" {counted(before.station_count, 'station')}: efficiency {before.efficiency:.1%},"
            f" bottleneck {timed(before.bottleneck_time, problem)},"
            f" smoothness {before.smoothness:.4g}."
        )
    for model in result.models or ():
        chance = (
            "" if model.on_time_chance is None else f", on time {percent(model.on_time_chance)}"
        )
        yield (
            f"Model {model.name}, {model.share:.1%} of demand: efficiency {model.efficiency:.1%},"
            f" bottleneck {timed(model.bottleneck_time, problem)}{chance}."
        )
    overruns = result.overruns or []
    for over in overruns[:_MOST_OVERRUNS]:
        excess = timed(over.excess, problem)
        yield f"Model {over.model} overruns station {over.station} by {excess}."
    if len(overruns) > _MOST_OVERRUNS:
        yield f"There are {len(overruns):,} overruns in all: --json and --output give each."
    if result.on_time_chance is not None:
        yield (
            f"A unit is on time at every station with a chance of {percent(result.on_time_chance)},"
            " if task times are independent and normal."
        )
