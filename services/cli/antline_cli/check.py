"""`antline check`: show how a file was read."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from antline_cli import flags
from antline_cli.display import console, timed
from antline_cli.exits import explained_errors, printable, say
from antline_cli.output import output_format, print_json, write_output

if TYPE_CHECKING:
    from antline import Problem, Reading

_MOST_PARTS = 30
_TASK_FIELDS = {
    "allowed stations": "allowed_stations",
    "current station": "current_station",
    "standard deviation": "time_stddev",
}


@flags.with_groups(run_flags=flags.of_run("mix_rule", "confidence"), reader=flags.READER)
def check(
    file: flags.File,
    cycle_time: Annotated[
        float | None, typer.Option(metavar="TIME", help="Bound the stations for this cycle time.")
    ] = None,
    stations: Annotated[
        int | None, typer.Option(metavar="COUNT", help="Bound the cycle time for these stations.")
    ] = None,
    *,
    run_flags: flags.Values,
    reader: flags.Values,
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
    from antline.internal import PROBLEM_FORMATS

    with explained_errors():
        kind = output_format(output, PROBLEM_FORMATS, file) if output else ""
        reading = flags.read_file(file, **reader)
        bound = _bound(reading.problem, cycle_time, stations, flags.run_options(**run_flags))
        if output:
            write_output(output, antline.export_problem(reading.problem, kind))
        if as_json:
            print_json(reading.problem.to_dict())
        else:
            _print_reading(reading, bound)


def _bound(
    problem: "Problem", cycle_time: float | None, stations: int | None, options: dict[str, Any]
) -> str:
    import antline
    from antline.internal import counted

    antline.Options.from_dict(options)
    asked = cycle_time is not None or stations is not None
    if not asked:
        cycle_time, stations = problem.cycle_time, problem.stations
    aimless = cycle_time is None and stations is None
    goal = {"cycle_time": cycle_time, "stations": len(problem.tasks) if aimless else stations}
    try:
        bound = antline.lower_bound(problem, **goal, **options)
    except antline.AntlineError as error:
        if asked:
            raise
        # The file is well formed, and a run may bring a goal of its own.
        say(str(error), "warning")
        return "none, as the file stands"
    if aimless:
        advice = "give --cycle-time or --stations for a closer one"
        return f"a cycle time of {timed(bound, problem)}; {advice}"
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
    longest = max(problem.tasks, key=problem.mean_time)
    weighted = ", weighted by demand" * bool(problem.models)
    figures: list[tuple[str, ...]] = [
        ("tasks", f"{len(problem.tasks):,}"),
        ("precedence pairs", f"{sum(len(task.predecessors) for task in problem.tasks):,}"),
        *_further_fields(problem),
        ("total work", timed(problem.total_time, problem) + weighted),
        ("longest task", f"{longest.id}: {timed(problem.mean_time(longest), problem)}{weighted}"),
        ("lower bound", bound),
    ]
    section(printable(problem.name or "The line"), figures)


def _further_fields(problem: "Problem") -> Iterator[tuple[str, str]]:
    from antline.internal import counted

    for label, amounts in ("demand", problem.models), ("station limits", problem.station_limits):
        if amounts:
            yield label, ", ".join(f"{name} {amount}" for name, amount in amounts.items())
    for label, groups in ("together", problem.together), ("apart", problem.apart):
        if groups:
            first = "; ".join(", ".join(group[:8]) + "…" * (len(group) > 8) for group in groups[:4])
            yield label, f"{counted(len(groups), 'group')}: {first}{'; …' * (len(groups) > 4)}"
    for label, field in _TASK_FIELDS.items():
        if count := sum(getattr(task, field) is not None for task in problem.tasks):
            yield label, f"given for {counted(count, 'task')}"
