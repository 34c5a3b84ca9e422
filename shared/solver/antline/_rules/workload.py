"""What the tasks ask of a station: their times by model, and the margin for times that vary.

Everything is a whole number. A time is in *parts*: millionths of the time unit, each split by the
total demand, so that a demand-weighted load is exact too.
"""

import copy
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from antline._model.problem import Problem, Task, demand_weights, model_times
from antline._model.times import from_millionths, to_millionths, writable

Parts = int | Fraction  # a load that operators share need not be whole


class TaskTimes(NamedTuple):
    """In millionths."""

    times: Sequence[int]  # by model
    stddev: int


class Timing(NamedTuple):
    """One way to time the tasks: as a model has them, or weighted by demand."""

    model: str | None
    times: list[int]
    variances: list[int]  # in squared millionths

    def load(self, tasks: Sequence[int]) -> int:
        return sum(self.times[task] for task in tasks)

    def variance(self, tasks: Sequence[int]) -> int:
        return sum(self.variances[task] for task in tasks)


class Workload:
    def __init__(self, problem: Problem, mix_rule: str, confidence: float | None) -> None:
        self._problem, self._mix_rule, self.task_count = problem, mix_rule, len(problem.tasks)
        self.demands = demand_weights(problem)
        self.parts = sum(self.demands)  # to a millionth
        self.varies = any(task.time_stddev is not None for task in problem.tasks)
        self.z = _normal_quantile(confidence) if confidence and self.varies else 0.0
        self._take(
            [
                TaskTimes(model_times(problem, task), to_millionths(task.time_stddev or 0))
                for task in problem.tasks
            ]
        )

    def with_times(self, rows: list[TaskTimes]) -> "Workload":
        """The same line as it is to an operator with these times."""
        other = copy.copy(self)
        other._take(rows)
        return other

    def _take(self, rows: list[TaskTimes]) -> None:
        self.rows, tasks, parts = rows, self._problem.tasks, self.parts
        variances = [row.stddev**2 for row in rows]
        weighted = [sum(map(int.__mul__, row.times, self.demands)) for row in rows]
        self.weighted = Timing(None, weighted, variances)
        self.models = [
            Timing(
                model,
                [times[column] * parts for times, _ in rows],
                [v * _does(model, task) for task, v in zip(tasks, variances, strict=True)],
            )
            for column, model in enumerate(self._problem.models or ())
        ] or [self.weighted]
        self.binding = [self.weighted] if self._mix_rule == "average" else self.models
        self._by_model = {timing.model: timing for timing in (self.weighted, *self.models)}

    def timing(self, model: str | None) -> Timing:
        return self._by_model[model]

    def need(self, timing: Timing, tasks: Sequence[int]) -> int:
        """The mean load plus z standard deviations."""
        return timing.load(tasks) + (self.margin(timing.variance(tasks)) if self.z else 0)

    def margin(self, variance: int) -> int:
        """z standard deviations. The kernels round in just this way, to the last bit."""
        fraction, whole = math.modf(self.z * math.sqrt(variance))
        return int(whole) * self.parts + min(math.ceil(fraction * self.parts), self.parts)

    def stddev(self, timing: Timing, tasks: Sequence[int]) -> float:
        return math.sqrt(timing.variance(tasks) * self.parts**2)

    def needed(self, tasks: Sequence[int]) -> int:
        """The shortest cycle that a station with these tasks fits."""
        return max(self.need(timing, tasks) for timing in self.binding)

    def to_parts(self, time: float) -> int:
        return to_millionths(time) * self.parts

    def whole_cycle(self, parts: Parts) -> int:
        """Rounded up to a time that can be written, and so be asked for again."""
        return writable(-(-parts // self.parts)) * self.parts

    def shown(self, parts: float | Fraction) -> float:
        return from_millionths(int((2 * parts + self.parts) // (2 * self.parts)))

    def worded(self, model: str | None, need: Parts, load: Parts) -> str:
        """A need in words, with what it rests on."""
        words = str(self.shown(self.whole_cycle(need)))
        if model is not None:
            words += f" for model {model!r}"
        elif self._problem.models:
            words += " on average"
        return words + " with the margin for varying times" * (need > load)


def _does(model: str, task: Task) -> bool:
    """A model that skips a task has none of its spread either."""
    return task.times is None or task.times.get(model, 0) > 0


def _normal_quantile(share: float) -> float:
    from statistics import NormalDist

    return NormalDist().inv_cdf(share)
