"""What a solver gives for a case, and the check that every answer goes through."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import antline
from benchmarks.proofs.staffed.checker import Staff
from benchmarks.solver.cases import Case


class Answer(NamedTuple):
    stations: Mapping[str, int] | None  # each task's station number
    proved: bool
    bound: float | None = None
    staff: Mapping[int, Staff] | None = None  # by station number. Without it, each has one.


class Score(NamedTuple):
    value: float | None  # None without a balance
    moves: int
    proved: bool
    bound: float | None
    seconds: float

    @property
    def rank(self) -> tuple[float, int]:
        return (float("inf"), 0) if self.value is None else (self.value, self.moves)


def scored(case: Case, answer: Answer, seconds: float) -> Score:
    """The figures come from `evaluate`, not from the solver."""
    if answer.stations is None:
        return Score(None, 0, answer.proved, answer.bound, seconds)
    stations: list[dict[str, Any]] = [{"tasks": []} for _ in range(max(answer.stations.values()))]
    for task, number in answer.stations.items():
        stations[number - 1]["tasks"].append(task)
    for number, staff in (answer.staff or {}).items():
        stations[number - 1] |= {"staff": staff} if case.problem.team else {"operators": len(staff)}
    keywords = ("cycle_time", "max_moves", "mix_rule", "confidence")
    options = {name: case.options[name] for name in keywords if name in case.options}
    problem = case.problem.model_copy(update={"cycle_time": None})
    found = antline.evaluate(problem, stations, **options)
    if not found.valid:
        raise SystemExit(f"{case.name}: not a valid balance: {found.violations[:3]}")
    operators = found.operator_count or found.station_count
    for noun, count in ("stations", found.station_count), ("operators", operators):
        if count > case.options.get(noun, count):
            raise SystemExit(f"{case.name}: {count} {noun} are more than {case.options[noun]}")
    goal = operators if "cycle_time" in options else found.cycle_time
    if (answer.bound or 0) > min(goal, goal if case.measure else case.known or goal):
        raise SystemExit(f"{case.name}: the bound {answer.bound} is above a known balance")
    value = getattr(found, case.measure) if case.measure else goal
    return Score(value, len(found.moves or ()), answer.proved, answer.bound, seconds)
