"""Score any balance, and say in plain words what is wrong with it."""

from collections.abc import Iterable, Iterator, Mapping

from antline._document import shown, task_id
from antline._errors import InvalidProblem, Mistake
from antline._figures import figures
from antline._options import Options
from antline._precedence import work_order
from antline._problem import Problem, predecessor_positions
from antline._result import Evaluation, Station, Violation
from antline._times import to_millionths


def evaluate(
    problem: Problem, stations: Iterable[Iterable[str | int]], *, cycle_time: float | None = None
) -> Evaluation:
    """The figures and violations of a balance: one list of task ids a station, in line order.

    An empty list is a closed station, which keeps its number and is not counted. Without
    `cycle_time` the problem's holds, and without that the bottleneck.
    """
    cycle_time = Options(cycle_time=cycle_time).cycle_time or problem.cycle_time
    places = _places(stations)
    tasks_at: dict[int, list[str]] = {}
    load_at: dict[int, int] = {}
    for position in work_order(predecessor_positions(problem)):
        task = problem.tasks[position]
        for number in places.get(task.id, []):
            tasks_at.setdefault(number, []).append(task.id)
            load_at[number] = load_at.get(number, 0) + to_millionths(task.time)
    found = figures(tasks_at, load_at, None if cycle_time is None else to_millionths(cycle_time))
    violations = [
        *_misplaced(problem, places),
        *_out_of_order(problem, places),
        *_overloaded(found["stations"], found["cycle_time"]),
    ]
    return Evaluation(**found, valid=not violations, violations=violations)


def _places(stations: Iterable[Iterable[str | int]]) -> dict[str, list[int]]:
    """The station numbers at which each id is listed."""
    places: dict[str, list[int]] = {}
    _check_list(stations, "/stations", "stations must be a list of lists of task ids")
    for number, tasks in enumerate(stations, 1):
        pointer = f"/stations/{number - 1}"
        _check_list(tasks, pointer, f"station {number} must be a list of task ids")
        for task in tasks:
            try:
                places.setdefault(task_id(task), []).append(number)
            except ValueError as error:
                detail = f"station {number}: a task id {error}"
                raise InvalidProblem([Mistake(pointer, detail)]) from None
    return places


def _check_list(value: object, pointer: str, rule: str) -> None:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InvalidProblem([Mistake(pointer, f"{rule}, not {shown(value)}")])


def _misplaced(problem: Problem, places: dict[str, list[int]]) -> Iterator[Violation]:
    known = {task.id for task in problem.tasks}
    for name, numbers in places.items():
        if name not in known:
            message = f"Station {numbers[0]} lists {name!r}, which is no task of this problem."
            yield Violation(kind="unknown_task", message=message, tasks=[name], station=numbers[0])
        elif len(numbers) > 1:
            listed = ", ".join(map(str, numbers))
            message = f"Task {name!r} is listed more than once, at stations {listed}."
            yield Violation(kind="repeated_task", message=message, tasks=[name], station=numbers[1])
    for task in problem.tasks:
        if task.id not in places:
            message = f"Task {task.id!r} is at no station."
            yield Violation(kind="missing_task", message=message, tasks=[task.id])


def _out_of_order(problem: Problem, places: dict[str, list[int]]) -> Iterator[Violation]:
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


def _overloaded(stations: list[Station], cycle_time: float) -> Iterator[Violation]:
    for station in stations:
        if station.idle < 0:
            message = (
                f"Station {station.number} has a load of {station.load}, "
                f"which is {-station.idle} over the cycle time {cycle_time}."
            )
            yield Violation(
                kind="overload", message=message, tasks=station.tasks, station=station.number
            )
