"""Contradictions that show without a search, each with the tasks and rules that clash."""

from bisect import bisect_left
from collections.abc import Iterator

from antline._evaluation.figures import used
from antline._model.document import listed
from antline._model.errors import Contradiction, InvalidProblem, Mistake
from antline._model.precedence import work_order
from antline._model.problem import Problem
from antline._model.times import from_millionths, to_millionths
from antline._rules.merged_tasks import MergedTasks, merge_tasks
from antline._rules.workload import Workload


def refuse_clashes(problem: Problem, workload: Workload, cycle_time: float | None) -> None:
    if cycle_time is not None:
        cycle, alone = workload.to_parts(cycle_time), [[n] for n in range(len(problem.tasks))]
        if not workload.z and all(max(timing.times) <= cycle for timing in workload.binding):
            alone = []
        if mistakes := list(_too_long(problem, workload, alone, cycle_time)):
            raise InvalidProblem(mistakes)
    bound = any(task.allowed_stations for task in problem.tasks)
    if not (bound or problem.together or problem.station_limits):
        return
    merged = merge_tasks(problem)
    mistakes = [
        *_over_limits(problem, merged),
        *_together_and_apart(problem, merged),
        *_no_common_station(problem, merged),
    ]
    if cycle_time is not None and problem.together:
        mistakes += _too_long(problem, workload, merged.members, cycle_time)
    if mistakes := mistakes or list(_pinned(problem, workload, merged, cycle_time)):
        raise Contradiction(mistakes)


def _ids(problem: Problem, tasks: list[int]) -> str:
    return listed([problem.tasks[task].id for task in tasks])


def _subject(problem: Problem, tasks: list[int]) -> str:
    """The start of a sentence about a block, which a verb in the singular goes on from."""
    if len(tasks) == 1:
        return f"task {_ids(problem, tasks)}"
    named = {name for group in problem.together or () for name in group}
    between = [task for task in tasks if problem.tasks[task].id not in named]
    reason = f"; precedence puts {_ids(problem, between)} between them" if between else ""
    return f"the group of tasks {_ids(problem, tasks)} (together{reason})"


def _too_long(
    problem: Problem, workload: Workload, groups: list[list[int]], cycle_time: float
) -> Iterator[Mistake]:
    cycle = workload.to_parts(cycle_time)
    for tasks in groups:
        for timing in workload.binding:
            if workload.need(timing, tasks) > cycle:
                yield Mistake(
                    "/cycle_time",
                    f"{_subject(problem, tasks)} takes {workload.shown_need(timing, tasks)}, "
                    f"longer than the cycle time {cycle_time}",
                )


def _excesses(problem: Problem, tasks: list[int]) -> Iterator[str]:
    for name, limit in (problem.station_limits or {}).items():
        if (amount := used(problem, tasks, name)) > to_millionths(limit):
            yield f"{from_millionths(amount)} of {name!r}, and station_limits allows {limit}"


def _over_limits(problem: Problem, merged: MergedTasks) -> Iterator[Mistake]:
    for tasks in merged.members if problem.station_limits else ():
        for excess in _excesses(problem, tasks):
            yield Mistake("/station_limits", f"{_subject(problem, tasks)} uses {excess}")


def _together_and_apart(problem: Problem, merged: MergedTasks) -> Iterator[Mistake]:
    for place, group in enumerate(problem.apart or ()):
        first: dict[int, str] = {}
        for name in group:
            block = merged.merged_into[name]
            if first.setdefault(block, name) != name:
                yield Mistake(
                    f"/apart/{place}",
                    f"tasks {first[block]!r} and {name!r} must be apart, but "
                    f"{_subject(problem, merged.members[block])} shares a station",
                )


def _no_common_station(problem: Problem, merged: MergedTasks) -> Iterator[Mistake]:
    for tasks, allowed in zip(merged.members, merged.allowed, strict=True):
        if allowed == []:
            detail = f"{_subject(problem, tasks)} has no station in common in its allowed_stations"
            yield Mistake("/together", detail)


def _pinned(
    problem: Problem, workload: Workload, merged: MergedTasks, cycle_time: float | None
) -> Iterator[Mistake]:
    """What allowed_stations and precedence force between them."""
    if not any(merged.allowed):
        return
    earliest: dict[int, tuple[int, int]] = {}  # a block's first number, and the block it is due to
    for block in work_order(merged.predecessors):
        earlier = (earliest[before] for before in merged.predecessors[block])
        number, cause = earliest[block] = max(earlier, default=(1, block))
        if allowed := merged.allowed[block]:
            if number > allowed[-1]:
                yield Mistake(
                    f"/tasks/{merged.members[block][0]}/allowed_stations",
                    f"allowed_stations keeps {_subject(problem, merged.members[block])} at station "
                    f"{allowed[-1]} or earlier, but precedence puts it after "
                    f"{_subject(problem, merged.members[cause])}, at station {number} or later",
                )
                return
            if (first := allowed[bisect_left(allowed, number)]) > number:
                earliest[block] = first, block
    pinned: dict[int, list[int]] = {}
    for tasks, allowed in zip(merged.members, merged.allowed, strict=True):
        if allowed and len(allowed) == 1:
            pinned.setdefault(allowed[0], []).extend(tasks)
    for number, tasks in sorted(pinned.items()):
        for cause_text in _crowding(problem, workload, tasks, cycle_time):
            start = f"allowed_stations puts tasks {_ids(problem, tasks)} at station {number}"
            yield Mistake(f"/tasks/{tasks[0]}/allowed_stations", f"{start}, but {cause_text}")


def _crowding(
    problem: Problem, workload: Workload, tasks: list[int], cycle_time: float | None
) -> Iterator[str]:
    """Why these tasks cannot share a station."""
    for timing in workload.binding:
        if cycle_time is not None and workload.need(timing, tasks) > workload.to_parts(cycle_time):
            need = workload.shown_need(timing, tasks)
            yield f"they take {need}, longer than the cycle time {cycle_time}"
    for excess in _excesses(problem, tasks):
        yield f"they use {excess}"
    ids = {problem.tasks[task].id for task in tasks}
    for group in problem.apart or ():
        if len(shared := [name for name in group if name in ids]) > 1:
            yield f"{listed(shared)} must be apart"
