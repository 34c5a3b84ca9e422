"""The public sets, read from the folder that ANTLINE_REFERENCE_DATA names."""

import csv
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import antline


class Case(NamedTuple):
    name: str
    problem: antline.Problem
    options: dict[str, Any]
    known: float | None = None  # the best known value of what is measured
    measure: str = ""  # the figure to compare, if it is not the goal's

    @property
    def is_staffed(self) -> bool:
        return bool(self.problem.team or self.problem.max_parallel or self.problem.max_equipment)


def _folder() -> Path:
    if not (folder := os.environ.get("ANTLINE_REFERENCE_DATA")):
        raise SystemExit("Set ANTLINE_REFERENCE_DATA to the folder that holds benchmarks/.")
    return Path(folder) / "benchmarks"


@cache
def instance(file: str) -> antline.Problem:
    return antline.read(_folder() / file)


def table(name: str) -> list[dict[str, str]]:
    with (_folder() / name).open(newline="") as file:
        return list(csv.DictReader(file))


def _case(row: dict[str, str], goal: str, known: float, **options: Any) -> Case:
    name = f"{Path(row['file']).stem} {row[goal]}"
    return Case(name, instance(row["file"]), {goal: int(row[goal]), **options}, known)


def fewest_stations() -> Iterator[Case]:
    for row in table("fewest-stations.csv"):
        yield _case(row, "cycle_time", int(row["stations"]), smooth=False)


def shortest_cycle() -> Iterator[Case]:
    for row in table("shortest-cycle.csv"):
        yield _case(row, "stations", int(row["cycle_best"]), smooth=False)


def smoothness() -> Iterator[Case]:
    for row in table("paper-table.csv"):
        # The table rounds.
        case = _case(row, "cycle_time", float(row["best_smoothness"]) + 0.01)
        yield case._replace(measure="smoothness")


def otto(tasks: int) -> Iterator[Case]:
    for row in table("otto.csv"):
        if f"/n{tasks}_" in row["file"]:
            problem = instance(row["file"])
            known = min(int(row[column]) for column in ("published_2013", "bbr_10s", "plain_beam"))
            options = {"cycle_time": problem.cycle_time, "smooth": False}
            yield Case(Path(row["file"]).stem, problem, options, known)


def evenness() -> Iterator[Case]:
    """Every fifth of Otto's lines, smoothed."""
    for case in [*otto(100), *otto(1000)][::5]:
        yield Case(case.name, case.problem, {**case.options, "smooth": True}, None, "smoothness")


def teams(long: bool) -> Iterator[Case]:
    """The worker-assignment set: 80 lines of 25 or 28 tasks, or 80 of 70 or 75."""
    for row in table("team.csv"):
        if (int(row["tasks"]) >= 70) == long:
            problem, known = instance(row["file"]), int(row["cycle_best"])
            yield Case(Path(row["file"]).stem, problem, {"smooth": False}, known)


def disguised(case: Case, seed: int) -> Case:
    """The same line with its graph reversed, and its tasks and operators shuffled and renamed.

    It keeps its staffing, but no rules, models or spreads.
    """
    random, problem = Random(f"{case.name} {seed}"), case.problem
    tasks = random.sample(problem.tasks, len(problem.tasks))
    team = random.sample(problem.team or (), len(problem.team or ()))
    people = {operator.id: f"y{place}" for place, operator in enumerate(team)}
    names = {task.id: f"x{place}" for place, task in enumerate(tasks)}
    later: dict[str, list[str]] = {task.id: [] for task in tasks}
    for task in tasks:
        for before in task.predecessors:
            later[before].append(names[task.id])
    rows = []
    for task in tasks:
        row: dict[str, Any] = {"id": names[task.id], "predecessors": later[task.id]}
        row |= {"time": task.time, "max_parallel": task.max_parallel, "equipment": task.equipment}
        for field, given in ("operator_times", task.operator_times), ("skills", task.skills):
            row[field] = given and {new: given[old] for old, new in people.items() if old in given}
        rows.append(row)
    document = {
        "tasks": rows,
        "team": [{"id": people[each.id], "efficiency": each.efficiency} for each in team] or None,
        "max_parallel": problem.max_parallel,
        "max_equipment": problem.max_equipment,
    }
    return case._replace(problem=antline.Problem.from_dict(document))
