"""`antline check`: show how a file was read."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from antline_cli import run_options as flags
from antline_cli.display import console, counted, timed
from antline_cli.exits import explained_errors, printable, say
from antline_cli.output import output_format, print_json, write_output

if TYPE_CHECKING:
    from antline import Problem, Reading

_MOST_PARTS = 30


def check(
    file: flags.File,
    cycle_time: Annotated[
        float | None, typer.Option(metavar="TIME", help="Bound the stations for this cycle time.")
    ] = None,
    stations: Annotated[
        int | None, typer.Option(metavar="COUNT", help="Bound the cycle time for these stations.")
    ] = None,
    sheet: flags.Sheet = None,
    id_column: flags.IdColumn = None,
    time_column: flags.TimeColumn = None,
    predecessors_column: flags.PredecessorsColumn = None,
    encoding: flags.Encoding = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the problem document.")] = False,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Write the problem as .json, .xlsx or .alb."
        ),
    ] = None,
) -> None:
    """Show how a file is read: what is taken from where, and what is ignored."""
    import antline
    from antline._exports import PROBLEM_FORMATS

    with explained_errors():
        kind = output_format(output, PROBLEM_FORMATS, file) if output else ""
        reading = flags.read_file(
            file,
            sheet=sheet,
            id_column=id_column,
            time_column=time_column,
            predecessors_column=predecessors_column,
            encoding=encoding,
        )
        bound = _bound(reading.problem, cycle_time, stations)
        if output:
            write_output(output, antline.export_problem(reading.problem, kind))
        if as_json:
            print_json(reading.problem.to_dict())
        else:
            _print_reading(reading, bound)


def _bound(problem: "Problem", cycle_time: float | None, stations: int | None) -> str:
    import antline

    asked = cycle_time is not None or stations is not None
    if not asked:
        cycle_time, stations = problem.cycle_time, problem.stations
    if cycle_time is None and stations is None:
        longest = timed(max(task.time for task in problem.tasks), problem)
        return f"a cycle time of {longest}; give --cycle-time or --stations for a closer one"
    try:
        bound = antline.lower_bound(problem, cycle_time=cycle_time, stations=stations)
    except antline.InvalidProblem as error:
        if asked:
            raise
        # The file is sound, and a run may bring a goal of its own.
        say(str(error), "warning")
        return "none: the file's cycle time is too short"
    if cycle_time is not None:
        return f"{counted(bound, 'station')} at a cycle time of {timed(cycle_time, problem)}"
    return f"a cycle time of {timed(bound, problem)} on {counted(stations or 0, 'station')}"


def _print_reading(reading: "Reading", bound: str) -> None:
    from rich.padding import Padding
    from rich.table import Table

    out, problem = console(), reading.problem

    def section(title: str, rows: list[tuple[str, ...]]) -> None:
        table = Table.grid(padding=(0, 2))
        for _ in rows[0]:
            table.add_column(overflow="fold")
        for row in rows[:_MOST_PARTS]:
            table.add_row(*map(printable, row))
        if len(rows) > _MOST_PARTS:
            table.add_row(f"and {len(rows) - _MOST_PARTS:,} more")
        out.print(f"\n{title}", style="bold")
        out.print(Padding.indent(table, 2))

    out.print(f"Read as {reading.format}" + (f", in {reading.encoding}" * bool(reading.encoding)))
    for title, parts in (("Taken", reading.taken), ("Ignored", reading.ignored)):
        if parts:
            section(title, [(part.what, str(part.place), part.label[:60]) for part in parts])
    longest = max(problem.tasks, key=lambda task: task.time)
    figures: list[tuple[str, ...]] = [
        ("tasks", f"{len(problem.tasks):,}"),
        ("precedence pairs", f"{sum(len(task.predecessors) for task in problem.tasks):,}"),
        ("total work", timed(problem.total_time, problem)),
        ("longest task", f"{longest.id}: {timed(longest.time, problem)}"),
        ("lower bound", bound),
    ]
    section(printable(problem.name or "The line"), figures)
