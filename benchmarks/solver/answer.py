"""What a solver gives for a case, and the check that every answer goes through."""

from typing import NamedTuple

import antline
from benchmarks.solver.cases import Case


class Answer(NamedTuple):
    stations: dict[str, int] | None  # each task's station number
    proved: bool
    bound: float | None = None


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
    stations: list[list[str]] = [[] for _ in range(max(answer.stations.values()))]
    for task, number in answer.stations.items():
        stations[number - 1].append(task)
    keywords = ("cycle_time", "max_moves", "mix_rule", "confidence")
    options = {name: case.options[name] for name in keywords if name in case.options}
    problem = case.problem.model_copy(update={"cycle_time": None})
    found = antline.evaluate(problem, stations, **options)
    if not found.valid or found.station_count > case.options.get("stations", len(stations)):
        raise SystemExit(f"{case.name}: not a valid balance: {found.violations[:3]}")
    goal = found.station_count if "cycle_time" in options else found.cycle_time
    if (answer.bound or 0) > min(goal, goal if case.measure else case.known or goal):
        raise SystemExit(f"{case.name}: the bound {answer.bound} is above a known balance")
    value = getattr(found, case.measure) if case.measure else goal
    return Score(value, len(found.moves or ()), answer.proved, answer.bound, seconds)
