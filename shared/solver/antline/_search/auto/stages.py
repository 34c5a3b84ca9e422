"""The course of an `auto` run: a first balance, the main goal, the fewest moves, even loads."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from antline._search.auto.colony import Colony
from antline._search.auto.exact import prove
from antline._search.auto.objectives import (
    AnyBalance,
    FewestMoves,
    FewestStations,
    Objective,
    ShortestCycle,
    Target,
)
from antline._search.auto.portfolio import Portfolio, Strategy
from antline._search.auto.repairing import Repairing, repair_today
from antline._search.auto.smoothing import Smoothing
from antline._search.balance import balance_of
from antline._search.beam.packing_bounds import priced, scaled
from antline._search.beam.preprocessing import Preprocessor
from antline._search.compiling.jit import ints
from antline._search.current_line import starting_numbers, todays_balance
from antline._search.local.repair import Repair
from antline._search.next_fit import first_balance
from antline._search.pheromone import global_update, local_update_all, new_trail
from antline._search.progress import Progress

_MAIN_OBJECTIVES: dict[str, Callable[[Progress, Preprocessor], Objective]] = {
    "fewest_stations": FewestStations,
    "shortest_cycle": ShortestCycle,
    "smoothest": AnyBalance,
}
_REPAIR_SHARE = 0.2  # the most of a run that goes to repairing today's line
_SHORT = 300  # tasks
_PATIENCE = 100_000  # steps a task, for which smoothing goes on without a gain


def run(progress: Progress) -> None:
    today = todays_balance(progress.instance)
    progress.offer(today)
    progress.offer(first_balance(progress.instance))
    if progress.best is None and today is None:
        progress.offer(balance_of(progress.instance.line, starting_numbers(progress.instance)))
    # Without a balance the search gets one iteration, however short the time.
    if progress.best is not None:
        progress.record("start")
        if progress.interrupted():
            return
    if progress.instance.has_today and (today is None or progress.best is not today):
        used_up = _allowance(progress, _REPAIR_SHARE)
        Portfolio(progress, [[Strategy("mending", repair_today(progress))]]).work(used_up)
    if progress.stop_reason is None:
        _Run(progress).go()


def warm_up(progress: Progress) -> None:
    """Call every kernel once. The line must have two tasks alike."""
    progress.offer(first_balance(progress.instance))
    preprocessor = Preprocessor(progress.instance)
    priced(scaled(progress.instance.line.times, progress.instance.cycle))
    next(Smoothing(progress, preprocessor).annealing([0]))
    next(Smoothing(progress, preprocessor).proofs(1 << 20))
    repair = Repair(progress.instance, [0], lambda _: None)
    repair.levels = repair.failed = True
    list(
        repair.reach(
            Target(progress.instance.cycle, 4, 0), progress.instance.line.order, 1, lambda: True
        )
    )
    trail, stations = new_trail(1, 1, 1.0), ints(1)
    local_update_all(trail, stations, 0.0)
    global_update(trail, stations, 1.0, 0.0)


class _Stage(NamedTuple):
    portfolio: Portfolio
    settled: Callable[[], bool]


class _Run:
    def __init__(self, progress: Progress) -> None:
        self._progress, self._instance = progress, progress.instance
        self._preprocessor = Preprocessor(self._instance)
        self._threads = self._instance.options.threads
        # The longer the line, the less an exact search gets done beside the beams.
        self._brevity = min(_SHORT / len(self._instance.line.times), 1.0)
        memory = self._preprocessor.params.memory_mb << 20
        self._exact_memory = memory * 3 // 5
        self._beam_memory = memory // 5 // (self._threads * len(self._preprocessor.directions))

    def go(self) -> None:
        """A stage that resists gives way to those after it, and gets what time they leave."""
        progress, instance = self._progress, self._instance
        makers = [(self._main_goal, 0.5 if instance.rebalancing else 0.88)]
        makers += [(self._fewest_moves, 0.7)] * (
            instance.rebalancing and instance.goal != "smoothest"
        )
        makers += [(self._smoothing, 1.0)] * (
            instance.options.smooth or instance.goal == "smoothest"
        )
        stages: dict[int, tuple[object, _Stage]] = {}

        def stage(place: int) -> _Stage:
            """Made afresh whenever the stages before it have gained."""
            given = (
                progress.best
                and instance.goal != "smoothest"
                and instance.rank(progress.best)[:place]
            )
            if place not in stages or (place and stages[place][0] != given):
                stages[place] = given, makers[place][0]()
            return stages[place][1]

        def rest_waits(place: int) -> bool:
            later = range(place + 1, len(makers))
            return progress.best is not None and not all(stage(n).settled() for n in later)

        def going() -> bool:
            return not (progress.interrupted() if progress.history else progress.stop_reason)

        while progress.stop_reason is None:
            for place, (_, share) in enumerate(makers):
                if going():
                    (portfolio, settled), used_up = stage(place), _allowance(progress, share)
                    portfolio.work(lambda: settled() or (used_up() and rest_waits(place)))  # noqa: B023
            if progress.stop_reason is None and stage(0).settled() and not rest_waits(0):
                progress.stop_reason = "optimal"
            progress.interrupted()

    def _main_goal(self) -> _Stage:
        objective = _MAIN_OBJECTIVES[self._instance.goal](self._progress, self._preprocessor)
        return _Stage(self._portfolio(objective), lambda: objective.settled)

    def _fewest_moves(self) -> _Stage:
        assert self._progress.best is not None
        objective = FewestMoves(self._progress, self._preprocessor, self._progress.best)
        return _Stage(self._portfolio(objective, "moves"), lambda: objective.settled)

    def _smoothing(self) -> _Stage:
        """Unless it is the goal, it ends once it has gone long without a gain."""
        progress, instance = self._progress, self._instance
        smoothing = Smoothing(progress, self._preprocessor)
        portfolio = Portfolio(
            progress, [self._smoothers(smoothing, n) for n in range(self._threads)]
        )
        best, gained_at = progress.best, 0

        def settled() -> bool:
            nonlocal best, gained_at
            if progress.best is not best:
                best, gained_at = progress.best, portfolio.spent
            patience = _PATIENCE * min(len(instance.line.times), _SHORT) + 2 * gained_at
            return smoothing.settled or (
                instance.goal != "smoothest" and portfolio.spent > patience
            )

        return _Stage(portfolio, settled)

    def _portfolio(self, objective: Objective, phase: str | None = None) -> Portfolio:
        if objective.settled:
            return Portfolio(self._progress, [[]])
        instance, ways = self._instance, len(self._preprocessor.directions)
        by_thread = [
            self._ants(objective, n, phase or "colony", 3 / ways) for n in range(self._threads)
        ]
        # Mending is what finds most balances where moves are limited, and fewest on plain lines.
        share = (
            4
            if instance.rebalancing
            else self._brevity / 2
            if instance.plain and objective.overshoots
            else 3
        )
        for thread, strategies in enumerate(by_thread):
            repairing = Repairing(
                objective, [instance.options.seed, thread, len(self._progress.history)]
            )
            strategies.append(Strategy(phase or "mending", repairing.run(), share))
        share = self._brevity * (2.5 if self._threads == 1 else 20)
        by_thread[-1].insert(
            1, Strategy(phase or "exact", prove(objective, self._exact_memory), share)
        )
        return Portfolio(self._progress, by_thread)

    def _ants(self, objective: Objective, thread: int, phase: str, share: float) -> list[Strategy]:
        seed = [self._instance.options.seed, thread, len(self._progress.history)]
        colonies = [
            Colony(objective, way, seed, self._beam_memory) for way in self._preprocessor.directions
        ]
        return [Strategy(phase, colony.run(), share, partial(_rate, colony)) for colony in colonies]

    def _smoothers(self, smoothing: Smoothing, thread: int) -> list[Strategy]:
        seed, ways = [self._instance.options.seed, thread], self._preprocessor.directions
        strategies = [Strategy("smoothing", smoothing.annealing(seed), len(ways))]
        strategies += [
            Strategy("smoothing", smoothing.beams(way, seed, self._beam_memory)) for way in ways
        ]
        if (peak := smoothing.peak) and not peak.settled:
            strategies += self._ants(peak, thread, "smoothing", 0.5)
            if thread == 0:
                strategies.append(Strategy("smoothing", prove(peak, self._exact_memory // 4)))
        # The first thread decides when smoothing ends, so the quick proofs must be its own.
        if thread in (0, self._threads - 1):
            memory = self._exact_memory * 3 // 4 if thread == self._threads - 1 else 1 << 20
            strategies.insert(0, Strategy("smoothing", smoothing.proofs(memory), 2))
        return strategies


def _allowance(progress: Progress, share: float) -> Callable[[], bool]:
    """Whether a share of the time and iterations that are left now has been used."""
    options = progress.instance.options
    seconds = progress.elapsed + share * (options.time_limit - progress.elapsed)
    rows = len(progress.history)
    last = rows + max(share * ((options.iterations or 10**9) - rows), 1)
    return lambda: progress.elapsed >= seconds or len(progress.history) >= last


def _rate(colony: Colony) -> dict[str, float]:
    return {"evaporation": colony.evaporation.rate}
