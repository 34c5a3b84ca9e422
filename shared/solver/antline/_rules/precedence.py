"""A task's predecessors are at its own station or an earlier one."""

from collections.abc import Iterator

from antline._model.problem import Problem
from antline._model.result import Violation
from antline._rules.terms import NumbersById


def violations(problem: Problem, numbers: NumbersById) -> Iterator[Violation]:
    for task in problem.tasks:
        for before in task.predecessors if task.id in numbers else ():
            if before in numbers and numbers[before][-1] > numbers[task.id][0]:
                early, late = numbers[task.id][0], numbers[before][-1]
                message = (
                    f"Task {task.id!r} is at station {early}, "
                    f"but needs task {before!r}, which comes later, at station {late}."
                )
                yield Violation(
                    kind="precedence", message=message, tasks=[before, task.id], station=early
                )
