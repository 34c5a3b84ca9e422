"""What every algorithm reports to: the clock, the best balance, the bound and the history."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

from antline._errors import Infeasible, NoBalanceFound
from antline._figures import figures, measures
from antline._params import RankingParams
from antline._result import HistoryRow, Result
from antline._search.balance import Balance
from antline._search.job import Job
from antline._times import from_millionths, to_millionths


class Callbacks(NamedTuple):
    on_iteration: Callable[[HistoryRow], object] | None = None
    on_improvement: Callable[[Result], object] | None = None
    should_stop: Callable[[], object] | None = None


class Progress:
    def __init__(self, job: Job, callbacks: Callbacks, started: float) -> None:
        self.job = job
        self.best: Balance | None = None
        self.history: list[HistoryRow] = []
        self.stop_reason: str | None = None
        self.smoothest_proved = False
        self.lower_bound = 0
        self._callbacks = callbacks
        self._started = started
        self._reported: Balance | None = None
        self._measures = dict.fromkeys(
            ["station_count", "bottleneck_time", "efficiency", "smoothness", "objective"]
        )
        cycle_time = job.options.cycle_time
        self._cycle = None if cycle_time is None else to_millionths(cycle_time)
        if job.goal == "shortest_cycle":
            self.raise_bound(job.packing.shortest_cycle(job.stations))
        else:
            self.raise_bound(job.packing.fewest_stations(job.cycle))

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def optimal(self) -> bool:
        if self.job.goal == "smoothest":
            return self.smoothest_proved
        return self.best is not None and self.job.value(self.best) <= self.lower_bound

    def interrupted(self) -> bool:
        """Whether the caller or the clock has ended the search."""
        if self.stop_reason is None:
            if self._callbacks.should_stop and self._callbacks.should_stop():
                self.stop_reason = "stopped"
            elif self.elapsed >= self.job.options.time_limit:
                self.stop_reason = "time_limit"
        return self.stop_reason is not None

    def raise_bound(self, bound: int) -> None:
        self.lower_bound = max(self.lower_bound, bound)
        options = self.job.options
        if self.job.goal == "smoothest" and self.lower_bound > self.job.stations:
            raise Infeasible(
                f"a cycle time of {options.cycle_time} needs at least {self.lower_bound} "
                f"stations, so no balance on {options.stations} exists"
            )

    def record(self, phase: str, **details: Any) -> None:
        """End an iteration. `details` are the optional fields of its history row."""
        improved = self.best is not self._reported
        if self.best is not None and improved:
            self._reported = self.best
            self._measures = self._measure(self.best)
        row = HistoryRow(
            iteration=len(self.history) + 1,
            elapsed_seconds=self.elapsed,
            phase=phase,
            lower_bound=self._shown_bound(),
            **self._measures,
            **details,
        )
        self.history.append(row)
        if self._callbacks.on_iteration:
            self._callbacks.on_iteration(row)
        if improved and self._callbacks.on_improvement:
            self._callbacks.on_improvement(self._result(None, []))
        if len(self.history) == self.job.options.iterations:
            self.stop_reason = self.stop_reason or "iterations"

    def finish(self) -> Result:
        return self._result(self.stop_reason, self.history)

    def _shown_bound(self) -> float:
        if self.job.goal == "shortest_cycle":
            return from_millionths(self.lower_bound * self.job.tick)
        return self.lower_bound

    def _measure(self, balance: Balance) -> dict[str, Any]:
        found = measures([load * self.job.tick for load in balance.loads], self._cycle)
        params = self.job.options.params
        weight = params.get("efficiency_weight", RankingParams.default_weight)
        unit = 1 if params.get("objective") == "paper" else found["cycle_time"] or 1
        found["objective"] = weight * found["efficiency"] - found["smoothness"] / unit
        return {name: found[name] for name in self._measures}

    def _result(self, stop_reason: str | None, history: list[HistoryRow]) -> Result:
        job, options = self.job, self.job.options
        if self.best is None:
            advice = "more time" if options.algorithm == "auto" else "the algorithm auto"
            raise NoBalanceFound(
                f"no balance on {options.stations} stations within the cycle time "
                f"{options.cycle_time} was found, though one may exist: "
                f"try {advice}, a longer cycle time or one more station"
            )
        tasks_at: dict[int, list[str]] = {}
        station_of = self.best.station_of.tolist()
        for task in job.line.order.tolist():
            tasks_at.setdefault(station_of[task] + 1, []).append(job.problem.tasks[task].id)
        load_at = {number: load * job.tick for number, load in enumerate(self.best.loads, 1)}
        return Result(
            **figures(tasks_at, load_at, self._cycle),
            algorithm=options.algorithm,
            seed=options.seed,
            goal=job.goal,
            lower_bound=self._shown_bound(),
            optimal=self.optimal,
            stop_reason=stop_reason,
            iterations=len(self.history),
            solve_seconds=self.elapsed,
            history=history,
        )
