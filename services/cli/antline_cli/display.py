"""What a person sees: a progress bar on standard error, and a table of stations."""

import io
import sys
import time
from typing import TYPE_CHECKING, Self

from antline_cli.exits import printable

if TYPE_CHECKING:
    from rich.console import Console
    from rich.live import Live
    from rich.table import Table

    from antline import HistoryRow, Problem, Result

_BAR = 20  # characters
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
            best = f"{counted(row.station_count, 'station')}, bottleneck {row.bottleneck_time}"
        line.add_row(bar, f"{seconds:4.1f} s  {best}, bound {row.lower_bound}")
        return line


def counted(count: float, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def timed(value: float, problem: "Problem | None") -> str:
    """A time with the problem's unit."""
    from antline._exports.tables import decimal

    unit = problem.time_unit if problem else None
    return f"{decimal(value)} {printable(unit)}" if unit else decimal(value)


def print_result(result: "Result", problem: "Problem | None" = None) -> None:
    """The stations with their load bars, then the figures."""
    from antline._exports.summary import verdict

    out = console()
    if problem is not None and problem.name:
        out.print(printable(problem.name), style="bold")
    out.print(_stations(result, plain=out.options.ascii_only))
    out.print(
        f"\n{counted(result.station_count, 'station')} at a cycle time of"
        f" {timed(result.cycle_time, problem)}: {verdict(result)}.",
        style="bold",
    )
    out.print(
        f"Efficiency {result.efficiency:.1%}, bottleneck {timed(result.bottleneck_time, problem)},"
        f" idle {timed(result.idle_time, problem)}, smoothness {result.smoothness:.4g}."
    )
    reason = f", stop reason: {result.stop_reason.replace('_', ' ')}" if result.stop_reason else ""
    out.print(
        f"{result.algorithm}, seed {result.seed}: {counted(result.iterations, 'iteration')} in"
        f" {result.solve_seconds:.2f} s{reason}.",
        style="dim",
    )


def _stations(result: "Result", plain: bool) -> "Table":
    from rich.table import Table
    from rich.text import Text

    from antline._exports.tables import decimal

    table = Table(box=None, pad_edge=False)
    for header in ("Station", "Load", "Idle"):
        table.add_column(header, justify="right", no_wrap=True)
    table.add_column(no_wrap=True)
    table.add_column("Tasks", overflow="fold")
    work, rest = "#." if plain else "█░"
    for station in result.stations:
        share = min(station.load / result.cycle_time, 1) if result.cycle_time else 0
        filled = int(share * _BAR + 1e-9)
        colour = "yellow" if station.load == result.bottleneck_time else "cyan"
        table.add_row(
            str(station.number),
            decimal(station.load),
            decimal(station.idle),
            Text.assemble((work * filled, colour), (rest * (_BAR - filled), "dim")),
            Text(printable(", ".join(station.tasks))),
        )
    return table
