"""The ways in which a balance can break its problem, each in plain words."""

from collections.abc import Iterator, Mapping, Sequence

from antline._evaluation.figures import Placing, used
from antline._model.document import listed
from antline._model.problem import Problem
from antline._model.result import Move, Violation
from antline._model.times import from_millionths, to_millionths
from antline._rules.workload import Workload

Places = Mapping[str, Sequence[int]]  # the station numbers at which each id is listed


def misplaced(problem: Problem, places: Places) -> Iterator[Violation]:
    known = {task.id for task in problem.tasks}
    for name, numbers in places.items():
        if name not in known:
            message = f"Station {numbers[0]} lists {name!r}, which is no task of this problem."
            yield Violation(kind="unknown_task", message=message, tasks=[name], station=numbers[0])
        elif len(numbers) > 1:
            message = f"Task {name!r} is listed more than once, at stations {listed(numbers)}."
            yield Violation(kind="repeated_task", message=message, tasks=[name], station=numbers[1])
    for task in problem.tasks:
        if task.id not in places:
            message = f"Task {task.id!r} is at no station."
            yield Violation(kind="missing_task", message=message, tasks=[task.id])


def out_of_order(problem: Problem, places: Places) -> Iterator[Violation]:
    for task in problem.tasks:
        for before in task.predecessors:
            if task.id in places and before in places and places[before][-1] > places[task.id][0]:
                early, late = places[task.id][0], places[before][-1]
                message = (
                    f"Task {task.id!r} is at station {early}, "
                    f"but needs task {before!r}, which comes later, at station {late}."
                )
                yield Violation(
                    kind="precedence", message=message, tasks=[before, task.id], station=early
                )


def overloaded(
    problem: Problem, workload: Workload, placing: Placing, cycle_time: float
) -> Iterator[Violation]:
    cycle = workload.to_parts(cycle_time)
    for number, tasks in sorted(placing.items()):
        for timing in workload.binding:
            if (excess := workload.need(timing, tasks) - cycle) > 0:
                message = (
                    f"Station {number} has a load of {workload.shown_need(timing, tasks)}, which "
                    f"is {workload.shown(workload.whole_cycle(excess))} over the cycle time "
                    f"{cycle_time}."
                )
                ids = [problem.tasks[task].id for task in tasks]
                yield Violation(kind="overload", message=message, tasks=ids, station=number)


def parted(problem: Problem, places: Places) -> Iterator[Violation]:
    for group in problem.together or ():
        numbers = sorted({number for name in group for number in places.get(name, ())})
        if len(numbers) > 1:
            message = (
                f"Tasks {listed(group)} must be together at one station, "
                f"but are at stations {listed(numbers)}."
            )
            yield Violation(kind="together", message=message, tasks=list(group), station=numbers[0])


def joined(problem: Problem, places: Places) -> Iterator[Violation]:
    for group in problem.apart or ():
        at: dict[int, list[str]] = {}
        for name in group:
            for number in set(places.get(name, ())):
                at.setdefault(number, []).append(name)
        for number, names in sorted(at.items()):
            if len(names) > 1:
                message = f"Tasks {listed(names)} must be apart, but share station {number}."
                yield Violation(kind="apart", message=message, tasks=names, station=number)


def not_allowed(problem: Problem, places: Places) -> Iterator[Violation]:
    for task in problem.tasks:
        for number in places.get(task.id, ()):
            if task.allowed_stations and number not in task.allowed_stations:
                message = (
                    f"Task {task.id!r} is at station {number}, but is allowed only "
                    f"at station {listed(task.allowed_stations, 'or')}."
                )
                yield Violation(
                    kind="allowed_stations", message=message, tasks=[task.id], station=number
                )


def over_limits(problem: Problem, placing: Placing) -> Iterator[Violation]:
    for number, tasks in sorted(placing.items()):
        for name, limit in (problem.station_limits or {}).items():
            if (amount := used(problem, tasks, name)) > to_millionths(limit):
                message = (
                    f"Station {number} uses {from_millionths(amount)} of {name!r}, "
                    f"and the station limit is {limit}."
                )
                ids = [problem.tasks[task].id for task in tasks if used(problem, [task], name)]
                yield Violation(kind="station_limits", message=message, tasks=ids, station=number)


def too_many(moves: Sequence[Move], max_moves: int | None) -> Iterator[Violation]:
    if max_moves is not None and len(moves) > max_moves:
        message = f"The balance moves {len(moves)} of the tasks, and max_moves is {max_moves}."
        yield Violation(kind="max_moves", message=message, tasks=[move.task for move in moves])
