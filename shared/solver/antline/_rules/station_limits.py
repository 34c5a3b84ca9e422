"""What a station's tasks use of each thing is within its limit."""

import math
from collections.abc import Iterator, Sequence

from antline._model.document import listed
from antline._model.errors import Mistake
from antline._model.problem import Problem
from antline._model.result import Violation
from antline._model.times import from_millionths, to_millionths
from antline._rules.terms import Relaxation, Resource, TasksByStation, singly_or_all
from antline._rules.together import MergedTasks, subject


def used(problem: Problem, tasks: Sequence[int], name: str) -> int:
    """How much of a limited thing the tasks use, in millionths."""
    return sum(to_millionths((problem.tasks[task].uses or {}).get(name, 0)) for task in tasks)


def _excesses(problem: Problem, tasks: Sequence[int]) -> Iterator[tuple[str, float, float]]:
    """Each limit that the tasks are over: its name, their amount, and the limit."""
    for name, limit in (problem.station_limits or {}).items():
        if (amount := used(problem, tasks, name)) > to_millionths(limit):
            yield name, from_millionths(amount), limit


def _worded_excesses(problem: Problem, tasks: Sequence[int]) -> Iterator[str]:
    for name, amount, limit in _excesses(problem, tasks):
        yield f"{amount} of {name!r}, and station_limits allows {limit}"


def contradictions(problem: Problem, merged: MergedTasks) -> Iterator[Mistake]:
    for tasks in merged.members if problem.station_limits else ():
        for excess in _worded_excesses(problem, tasks):
            yield Mistake("/station_limits", f"{subject(problem, tasks)} uses {excess}")


def conflicts(problem: Problem, tasks: list[int]) -> Iterator[str]:
    return (f"they use {excess}" for excess in _worded_excesses(problem, tasks))


def violations(problem: Problem, stations: TasksByStation) -> Iterator[Violation]:
    for number, tasks in sorted(stations.items()):
        for name, amount, limit in _excesses(problem, tasks):
            message = (
                f"Station {number} uses {amount} of {name!r}, and the station limit is {limit}."
            )
            ids = [problem.tasks[task].id for task in tasks if used(problem, [task], name)]
            yield Violation(kind="station_limits", message=message, tasks=ids, station=number)


def resources(problem: Problem, merged: MergedTasks) -> Iterator[Resource]:
    """In the largest unit that keeps them whole. A limit that all the tasks keep is left out."""
    for name, limit in (problem.station_limits or {}).items():
        uses = [to_millionths((task.uses or {}).get(name, 0)) for task in problem.tasks]
        if sum(uses) > to_millionths(limit):
            unit = math.gcd(*uses)
            amounts = {task: use // unit for task, use in enumerate(merged.summed(uses)) if use}
            yield Resource(f"the station limit on {name!r}", amounts, to_millionths(limit) // unit)


def relaxations(problem: Problem) -> Iterator[Relaxation]:
    limits = problem.station_limits or {}
    for names in singly_or_all(list(limits)):
        others = {name: limit for name, limit in limits.items() if name not in names}
        relaxed = problem.model_copy(update={"station_limits": others})
        yield Relaxation(f"station_limits for {listed(names)}", relaxed)
