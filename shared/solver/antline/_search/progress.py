"""What every algorithm reports to: the clock, the best balance, the bound and the history."""

import threading
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from antline._evaluation.evaluate import describe
from antline._evaluation.figures import measures
from antline._evaluation.self_check import SelfCheck
from antline._model.params import RankingParams
from antline._model.result import HistoryRow, Result
from antline._search.balance import Balance
from antline._search.instance import Instance
from antline._search.no_balance import check_station_count, none_found


class Callbacks(NamedTuple):
    on_iteration: Callable[[HistoryRow], object] | None = None
    on_improvement: Callable[[Result], object] | None = None
    should_stop: Callable[[], object] | None = None


class Progress:
    def __init__(self, instance: Instance, callbacks: Callbacks, started: float) -> None:
        check_station_count(instance)
        self.instance = instance
        self.best: Balance | None = None
        self.history: list[HistoryRow] = []
        self.stop_reason: str | None = None
        self.smoothest_proved = False
        if instance.goal == "shortest_cycle":
            self.lower_bound = instance.ticked.steps(
                instance.bounds.shortest_cycle(instance.stations)
            )
        else:
            self.lower_bound = instance.bounds.fewest_stations(instance.cycle)
        self._self_check = SelfCheck(instance.problem, instance.options)
        self._lock = threading.Lock()
        self._callbacks = callbacks
        self._started = started
        # Writing a long line's result out takes a part of what taking the line in did.
        self._limit = instance.options.time_limit - self.elapsed / 4
        self._reported: Balance | None = None
        self._measures = dict.fromkeys(
            ["station_count", "bottleneck_time", "efficiency", "smoothness", "objective"]
        )

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def interrupted(self) -> bool:
        """Whether the caller or the clock has ended the search."""
        if self.stop_reason is None:
            if self._callbacks.should_stop and self._callbacks.should_stop():
                self.stop_reason = "stopped"
            elif self.elapsed >= self._limit:
                self.stop_reason = "time_limit"
        return self.stop_reason is not None

    def offer(self, balance: Balance | None) -> bool:
        """Keep a balance if it answers the job better than the best so far."""
        instance, balance = self.instance, self.instance.answer(balance)
        with self._lock:
            if balance is None or (
                self.best and instance.rank(balance) >= instance.rank(self.best)
            ):
                return False
            self.best = balance
        if instance.goal == "smoothest" and balance.unevenness <= instance.least_unevenness(
            instance.stations
        ):
            self.smoothest_proved = True
        return True

    def record(self, phase: str, **details: Any) -> None:
        """End an iteration. `details` are the optional fields of its history row."""
        best = self.best
        improved = best is not self._reported
        if best is not None and improved:
            self._reported = best
            self._measures = self.measure(best)
        row = HistoryRow(
            iteration=len(self.history) + 1,
            elapsed_seconds=self.elapsed,
            phase=phase,
            lower_bound=self._shown(self.lower_bound),
            **self._measures,
            **details,
        )
        self.history.append(row)
        if self._callbacks.on_iteration:
            self._callbacks.on_iteration(row)
        if improved and self._callbacks.on_improvement:
            self._callbacks.on_improvement(self._result(None, []))
        if len(self.history) == self.instance.options.iterations:
            self.stop_reason = self.stop_reason or "iterations"

    def finish(self) -> Result:
        return self._result(self.stop_reason, self.history)

    def measure(self, balance: Balance) -> dict[str, Any]:
        """A balance's figures in the history."""
        options, ticked, workload = (
            self.instance.options,
            self.instance.ticked,
            self.instance.ticked.workload,
        )
        cycle = workload.to_parts(ticked.shown(ticked.steps(balance.cycle)))
        if options.cycle_time is not None:
            cycle = workload.to_parts(options.cycle_time)
        found = measures(workload, ticked.in_parts(balance.loads), cycle)
        weight = options.params.get("efficiency_weight", RankingParams.default_weight)
        unit = 1 if options.params.get("objective") == "paper" else found["cycle_time"] or 1
        found["objective"] = weight * found["efficiency"] - found["smoothness"] / unit
        return {name: found[name] for name in self._measures}

    def _shown(self, value: int) -> float:
        return (
            self.instance.ticked.shown(value) if self.instance.goal == "shortest_cycle" else value
        )

    def _result(self, stop_reason: str | None, history: list[HistoryRow]) -> Result:
        instance, options = self.instance, self.instance.options
        # Other threads may be at work, and a proof must not be pinned on an earlier balance.
        smoothest_proved, bound = self.smoothest_proved, self.lower_bound
        best = self.best
        if best is None:
            raise none_found(instance, stop_reason)
        numbers = [best.numbers[station] for station in best.station_of.tolist()]
        places = {
            name: [numbers[block]] for name, block in instance.ticked.merged.merged_into.items()
        }
        result = Result(
            **describe(
                instance.problem,
                instance.ticked.workload,
                instance.work_order,
                places,
                options.cycle_time,
            ),
            algorithm=options.algorithm,
            seed=options.seed,
            goal=instance.goal,
            lower_bound=self._shown(bound),
            optimal=smoothest_proved
            if instance.goal == "smoothest"
            else instance.value(best) <= bound,
            stop_reason=stop_reason,
            iterations=len(self.history),
            solve_seconds=self.elapsed,
            history=history,
        )
        return self._self_check.passed(result)
