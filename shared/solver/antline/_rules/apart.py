"""No two tasks of an `apart` group share a station."""

from collections.abc import Iterator

from antline._model.document import listed
from antline._model.errors import Mistake
from antline._model.problem import Problem
from antline._model.result import Violation
from antline._rules.terms import NumbersById, Relaxation, Resource, without_groups
from antline._rules.together import MergedTasks, subject


def contradictions(problem: Problem, merged: MergedTasks) -> Iterator[Mistake]:
    for place, group in enumerate(problem.apart or ()):
        first: dict[int, str] = {}
        for name in group:
            task = merged.merged_into[name]
            if first.setdefault(task, name) != name:
                yield Mistake(
                    f"/apart/{place}",
                    f"tasks {first[task]!r} and {name!r} must be apart, but "
                    f"{subject(problem, merged.members[task])} shares a station",
                )


def conflicts(problem: Problem, tasks: list[int]) -> Iterator[str]:
    ids = {problem.tasks[task].id for task in tasks}
    for group in problem.apart or ():
        if len(shared := [name for name in group if name in ids]) > 1:
            yield f"{listed(shared)} must be apart"


def violations(problem: Problem, numbers: NumbersById) -> Iterator[Violation]:
    for group in problem.apart or ():
        at: dict[int, list[str]] = {}
        for name in group:
            for number in set(numbers.get(name, ())):
                at.setdefault(number, []).append(name)
        for number, names in sorted(at.items()):
            if len(names) > 1:
                message = f"Tasks {listed(names)} must be apart, but share station {number}."
                yield Violation(kind="apart", message=message, tasks=names, station=number)


def resources(problem: Problem, merged: MergedTasks) -> Iterator[Resource]:
    for group in problem.apart or ():
        if len(group) > 1:
            amounts = {merged.merged_into[name]: 1 for name in group}
            yield Resource(f"keeping {listed(group)} apart", amounts, 1)


def relaxations(problem: Problem) -> Iterator[Relaxation]:
    return without_groups(problem, "apart", problem.apart or ())
