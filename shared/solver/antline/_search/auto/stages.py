"""The course of an `auto` run: a first balance, the main goal, the fewest moves, even loads."""

import math
from collections.abc import Callable
from typing import NamedTuple

from antline._search.auto.objectives import (
    AnyBalance,
    FewestMoves,
    FewestOperators,
    Objective,
    ShortestCycle,
)
from antline._search.auto.portfolio import Portfolio, Strategy
from antline._search.auto.repairing import repair_today
from antline._search.auto.smoothing import Smoothing
from antline._search.auto.strategies import SHORT_LINE, Strategies
from antline._search.balance import balance_of
from antline._search.beam.lp_prices import priced
from antline._search.beam.packing_bounds import scaled
from antline._search.beam.preprocessing import Preprocessor
from antline._search.compiling.jit import ints
from antline._search.current_line import starting_numbers, todays_balance
from antline._search.goals import Target, rank
from antline._search.local.repair import Repair
from antline._search.next_fit import first_balance
from antline._search.pheromone import global_update, local_update_all, new_trail
from antline._search.progress import Progress

_MAIN_OBJECTIVES: dict[str, Callable[[Progress, Preprocessor], Objective]] = {
    "fewest_stations": FewestOperators,
    "shortest_cycle": ShortestCycle,
    "smoothest": AnyBalance,
}
# The share of what is left of a run that a stage may take, before it gives way to the later ones.
_REPAIR_SHARE, _MAIN_SHARE, _MAIN_SHARE_WHEN_REBALANCING, _MOVES_SHARE = 0.2, 0.88, 0.5, 0.7
_PATIENCE = 100_000  # steps a task, for which smoothing goes on without a gain


def run(progress: Progress) -> None:
    instance, line = progress.instance, progress.line
    today = todays_balance(instance, line)
    progress.offer(today)
    progress.offer(first_balance(instance, line))
    if progress.best is None and today is None:
        progress.offer(balance_of(line, starting_numbers(instance)))
    # Without a balance the search gets one iteration, however short the time.
    if progress.best is not None:
        progress.record("start")
        if progress.interrupted():
            return
    if instance.has_today and (today is None or progress.best is not today):
        repairing = Portfolio(progress, [[Strategy("mending", repair_today(progress))]])
        repairing.run(_allowance(progress, _REPAIR_SHARE))
    if progress.stop_reason is None:
        _Stages(progress).run()


def warm_up(progress: Progress) -> None:
    """Call every kernel once. The line must have two tasks alike."""
    instance, line = progress.instance, progress.line
    progress.offer(first_balance(instance, line))
    smoothing = Smoothing(progress, Preprocessor(instance, line))
    priced(scaled(line.times, instance.cycle))
    next(smoothing.annealing([0]))
    next(smoothing.proofs(1 << 20))
    repair = Repair(instance, line, [0], lambda _: None)
    repair.levels = repair.failed = True
    list(repair.reach(Target(instance.cycle, instance.task_count, 0), line.order, 1, lambda: True))
    trail, stations = new_trail(1, 1, 1.0), ints(1)
    local_update_all(trail, stations, 0.0)
    global_update(trail, stations, 1.0, 0.0)


class _Stage(NamedTuple):
    portfolio: Portfolio
    settled: Callable[[], bool]


class _Stages:
    """A stage that resists gives way to those after it, and gets what time they leave."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._instance = progress, (instance := progress.instance)
        self._preprocessor = Preprocessor(instance, progress.line)
        self._strategies = Strategies(progress, self._preprocessor)
        main_share = _MAIN_SHARE_WHEN_REBALANCING if instance.rebalancing else _MAIN_SHARE
        self._plan = [(self._main_goal, main_share)]
        if instance.rebalancing and instance.goal != "smoothest":
            self._plan.append((self._fewest_moves, _MOVES_SHARE))
        if instance.options.smooth or instance.goal == "smoothest":
            self._plan.append((self._smoothing, 1.0))
        self._made: dict[int, tuple[object, _Stage]] = {}

    def run(self) -> None:
        progress = self._progress
        while progress.stop_reason is None:
            for place, (_, share) in enumerate(self._plan):
                if not (progress.interrupted() if progress.history else progress.stop_reason):
                    self._take_turn(place, share)
            if progress.stop_reason is None and self._stage(0).settled() and not self._waiting(0):
                progress.stop_reason = "optimal"
            progress.interrupted()

    def _take_turn(self, place: int, share: float) -> None:
        (portfolio, settled), used_up = self._stage(place), _allowance(self._progress, share)
        portfolio.run(lambda: settled() or (used_up() and self._waiting(place)))

    def _stage(self, place: int) -> _Stage:
        """Made afresh whenever the stages before it have gained."""
        best, instance = self._progress.best, self._instance
        given = best and instance.goal != "smoothest" and rank(instance, best)[:place]
        if place not in self._made or (place and self._made[place][0] != given):
            make, _ = self._plan[place]
            self._made[place] = given, make()
        return self._made[place][1]

    def _waiting(self, place: int) -> bool:
        """Whether a stage after this one has work to do."""
        later = range(place + 1, len(self._plan))
        return self._progress.best is not None and not all(self._stage(n).settled() for n in later)

    def _main_goal(self) -> _Stage:
        objective = _MAIN_OBJECTIVES[self._instance.goal](self._progress, self._preprocessor)
        return _Stage(self._strategies.for_objective(objective), lambda: objective.settled)

    def _fewest_moves(self) -> _Stage:
        assert self._progress.best is not None
        objective = FewestMoves(self._progress, self._preprocessor, self._progress.best)
        return _Stage(self._strategies.for_objective(objective, "moves"), lambda: objective.settled)

    def _smoothing(self) -> _Stage:
        """Unless it is the goal, it ends once it has gone long without a gain."""
        progress, instance = self._progress, self._instance
        smoothing = Smoothing(progress, self._preprocessor)
        portfolio = self._strategies.for_smoothing(smoothing)
        best, gained_at = progress.best, 0

        def settled() -> bool:
            nonlocal best, gained_at
            if progress.best is not best:
                best, gained_at = progress.best, portfolio.spent
            end = 2 * gained_at + _PATIENCE * min(instance.task_count, SHORT_LINE)
            return smoothing.settled or (instance.goal != "smoothest" and portfolio.spent > end)

        return _Stage(portfolio, settled)


def _allowance(progress: Progress, share: float) -> Callable[[], bool]:
    """Whether a share of the time and iterations that are left now has been used."""
    options, rows = progress.instance.options, len(progress.history)
    seconds = progress.elapsed + share * (options.time_limit - progress.elapsed)
    last = rows + max(share * ((options.iterations or math.inf) - rows), 1)
    return lambda: progress.elapsed >= seconds or len(progress.history) >= last
