"""A problem in the .alb format, which knows tasks only by the numbers 1 to n."""

from antline._exports.tables import decimal
from antline._precedence import work_order
from antline._problem import Problem, predecessor_positions


def problem_alb(problem: Problem) -> bytes:
    numbers = _numbers(problem)
    tasks = {task.id: task for task in problem.tasks}
    sections = {
        "number of tasks": [str(len(tasks))],
        "cycle time": None if problem.cycle_time is None else [decimal(problem.cycle_time)],
        "number of stations": None if problem.stations is None else [str(problem.stations)],
        "task times": [f"{number} {decimal(tasks[task].time)}" for task, number in numbers.items()],
        "precedence relations": [
            f"{numbers[before]},{number}"
            for task, number in numbers.items()
            for before in tasks[task].predecessors
        ],
        "end": [],
    }
    parts = ([f"<{name}>", *lines] for name, lines in sections.items() if lines is not None)
    return ("\n\n".join("\n".join(part) for part in parts) + "\n").encode()


def _numbers(problem: Problem) -> dict[str, int]:
    """The ids themselves where they are 1 to n, else a numbering in a workable order."""
    ids = [task.id for task in problem.tasks]
    if set(ids) == {str(number) for number in range(1, len(ids) + 1)}:
        return {task: int(task) for task in ids}
    order = work_order(predecessor_positions(problem))
    return {ids[position]: number for number, position in enumerate(order, start=1)}
