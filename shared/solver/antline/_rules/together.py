"""The tasks of a `together` group share a station. The search takes them as one merged task."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from antline._model.document import listed
from antline._model.precedence import components
from antline._model.problem import Problem, predecessor_positions
from antline._model.result import Violation
from antline._rules.terms import NumbersById, Relaxation, listed_ids, without_groups


class MergedTasks(NamedTuple):
    members: list[list[int]]  # positions in `problem.tasks`
    merged_into: dict[str, int]  # by task id
    predecessors: list[list[int]]

    def summed(self, amounts: Sequence[int]) -> list[int]:
        """From an amount for each task to an amount for each merged task."""
        if len(self.members) == len(amounts):
            return list(amounts)
        return [sum(amounts[task] for task in tasks) for tasks in self.members]


def merge_tasks(problem: Problem) -> MergedTasks:
    tasks, predecessors = problem.tasks, predecessor_positions(problem)
    position = {task.id: place for place, task in enumerate(tasks)}
    if not problem.together:
        return MergedTasks([[task] for task in range(len(tasks))], position, predecessors)
    # Tasks that share a station each come no later than the other. That closes a loop, which
    # takes in whatever precedence puts between them.
    no_later = [list(before) for before in predecessors]
    for group in problem.together:
        for one, other in pairwise([*group, *group[:1]]):
            no_later[position[one]].append(position[other])
    members = components(no_later)
    merged_into = {tasks[task].id: merged for merged, each in enumerate(members) for task in each}
    predecessors = [
        sorted({merged_into[name] for task in each for name in tasks[task].predecessors} - {merged})
        for merged, each in enumerate(members)
    ]
    return MergedTasks(members, merged_into, predecessors)


def subject(problem: Problem, tasks: list[int]) -> str:
    """The start of a sentence about a merged task, which a verb in the singular goes on from."""
    if len(tasks) == 1:
        return f"task {listed_ids(problem, tasks)}"
    named = {name for group in problem.together or () for name in group}
    between = [task for task in tasks if problem.tasks[task].id not in named]
    reason = f"; precedence puts {listed_ids(problem, between)} between them" if between else ""
    return f"the group of tasks {listed_ids(problem, tasks)} (together{reason})"


def violations(problem: Problem, numbers: NumbersById) -> Iterator[Violation]:
    for group in problem.together or ():
        at = sorted({number for name in group for number in numbers.get(name, ())})
        if len(at) > 1:
            message = (
                f"Tasks {listed(group)} must be together at one station, "
                f"but are at stations {listed(at)}."
            )
            yield Violation(kind="together", message=message, tasks=list(group), station=at[0])


def relaxations(problem: Problem) -> Iterator[Relaxation]:
    return without_groups(problem, "together", problem.together or ())
