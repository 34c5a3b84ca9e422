"""Tasks that must share a station, joined into blocks, and the station numbers open to each."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from antline._model.precedence import components
from antline._model.problem import Problem, predecessor_positions


class MergedTasks(NamedTuple):
    members: list[list[int]]  # positions in `problem.tasks`
    merged_into: dict[str, int]  # by task id
    predecessors: list[list[int]]
    allowed: list[list[int] | None]  # ascending; None for any station

    def summed(self, amounts: Sequence[int]) -> list[int]:
        """From an amount a task to an amount a block."""
        if len(self.members) == len(amounts):
            return list(amounts)
        return [sum(amounts[task] for task in tasks) for tasks in self.members]


def merge_tasks(problem: Problem) -> MergedTasks:
    predecessors = predecessor_positions(problem)
    members = [[task] for task in range(len(predecessors))]
    if problem.together:
        # Tasks that share a station each come no later than the other. That closes a loop,
        # which takes in whatever precedence puts between them.
        position = {task.id: place for place, task in enumerate(problem.tasks)}
        no_later = [list(before) for before in predecessors]
        for group in problem.together:
            for one, other in pairwise([*group, *group[:1]]):
                no_later[position[one]].append(position[other])
        members = components(no_later)
    merged_into = {problem.tasks[t].id: block for block, tasks in enumerate(members) for t in tasks}
    if problem.together:
        predecessors = [
            sorted({merged_into[p] for t in tasks for p in problem.tasks[t].predecessors} - {block})
            for block, tasks in enumerate(members)
        ]
    return MergedTasks(
        members, merged_into, predecessors, [_allowed(problem, tasks) for tasks in members]
    )


def _allowed(problem: Problem, tasks: list[int]) -> list[int] | None:
    lists = [set(numbers) for task in tasks if (numbers := problem.tasks[task].allowed_stations)]
    return sorted(set.intersection(*lists)) if lists else None
