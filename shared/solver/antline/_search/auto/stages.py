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
    Quest,
    ShortestCycle,
    Target,
)
from antline._search.auto.portfolio import Crew, Hand
from antline._search.auto.repairing import Mender, repair_today
from antline._search.auto.smoothing import Smoothing
from antline._search.balance import balance_of
from antline._search.beam.packing_bounds import priced, scaled
from antline._search.beam.preprocessing import Survey
from antline._search.compiling.jit import ints
from antline._search.current_line import starting_numbers, todays_balance
from antline._search.local.repair import Repair
from antline._search.next_fit import first_balance
from antline._search.pheromone import new_trail, reinforce, wear_path
from antline._search.progress import Progress

_MAIN_QUESTS: dict[str, Callable[[Progress, Survey], Quest]] = {
    "fewest_stations": FewestStations,
    "shortest_cycle": ShortestCycle,
    "smoothest": AnyBalance,
}
_REPAIR_SHARE = 0.2  # the most of a run that goes to repairing today's line
_SHORT = 300  # tasks
_PATIENCE = 100_000  # steps a task, for which smoothing goes on without a gain


def run(progress: Progress) -> None:
    today = todays_balance(progress.job)
    progress.offer(today)
    progress.offer(first_balance(progress.job))
    if progress.best is None and today is None:
        progress.offer(balance_of(progress.job.line, starting_numbers(progress.job)))
    # Without a balance the search gets one iteration, however short the time.
    if progress.best is not None:
        progress.record("start")
        if progress.interrupted():
            return
    if progress.job.has_today and (today is None or progress.best is not today):
        used_up = _allowance(progress, _REPAIR_SHARE)
        Crew(progress, [[Hand("mending", repair_today(progress))]]).work(used_up)
    if progress.stop_reason is None:
        _Run(progress).go()


def warm_up(progress: Progress) -> None:
    """Call every kernel once. The line must have two tasks alike."""
    progress.offer(first_balance(progress.job))
    survey = Survey(progress.job)
    priced(scaled(progress.job.line.times, progress.job.cycle))
    next(Smoothing(progress, survey).annealing([0]))
    next(Smoothing(progress, survey).proofs(1 << 20))
    repair = Repair(progress.job, [0], lambda _: None)
    repair.levels = repair.failed = True
    list(repair.reach(Target(progress.job.cycle, 4, 0), progress.job.line.order, 1, lambda: True))
    trail, stations = new_trail(1, 1, 1.0), ints(1)
    wear_path(trail, stations, 0.0)
    reinforce(trail, stations, 1.0, 0.0)


class _Stage(NamedTuple):
    crew: Crew
    settled: Callable[[], bool]


class _Run:
    def __init__(self, progress: Progress) -> None:
        self._progress, self._job = progress, progress.job
        self._survey = Survey(self._job)
        self._threads = self._job.options.threads
        # The longer the line, the less an exact search gets done beside the beams.
        self._brevity = min(_SHORT / len(self._job.line.times), 1.0)
        memory = self._survey.params.memory_mb << 20
        self._exact_memory = memory * 3 // 5
        self._beam_memory = memory // 5 // (self._threads * len(self._survey.directions))

    def go(self) -> None:
        """A stage that resists gives way to those after it, and gets what time they leave."""
        progress, job = self._progress, self._job
        makers = [(self._main_goal, 0.5 if job.rebalancing else 0.88)]
        makers += [(self._fewest_moves, 0.7)] * (job.rebalancing and job.goal != "smoothest")
        makers += [(self._smoothing, 1.0)] * (job.options.smooth or job.goal == "smoothest")
        stages: dict[int, tuple[object, _Stage]] = {}

        def stage(place: int) -> _Stage:
            """Made afresh whenever the stages before it have gained."""
            given = progress.best and job.goal != "smoothest" and job.rank(progress.best)[:place]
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
                    (crew, settled), used_up = stage(place), _allowance(progress, share)
                    crew.work(lambda: settled() or (used_up() and rest_waits(place)))  # noqa: B023
            if progress.stop_reason is None and stage(0).settled() and not rest_waits(0):
                progress.stop_reason = "optimal"
            progress.interrupted()

    def _main_goal(self) -> _Stage:
        quest = _MAIN_QUESTS[self._job.goal](self._progress, self._survey)
        return _Stage(self._crew(quest), lambda: quest.settled)

    def _fewest_moves(self) -> _Stage:
        assert self._progress.best is not None
        quest = FewestMoves(self._progress, self._survey, self._progress.best)
        return _Stage(self._crew(quest, "moves"), lambda: quest.settled)

    def _smoothing(self) -> _Stage:
        """Unless it is the goal, it ends once it has gone long without a gain."""
        progress, job = self._progress, self._job
        smoothing = Smoothing(progress, self._survey)
        crew = Crew(progress, [self._smoothers(smoothing, n) for n in range(self._threads)])
        best, gained_at = progress.best, 0

        def settled() -> bool:
            nonlocal best, gained_at
            if progress.best is not best:
                best, gained_at = progress.best, crew.spent
            patience = _PATIENCE * min(len(job.line.times), _SHORT) + 2 * gained_at
            return smoothing.settled or (job.goal != "smoothest" and crew.spent > patience)

        return _Stage(crew, settled)

    def _crew(self, quest: Quest, phase: str | None = None) -> Crew:
        if quest.settled:
            return Crew(self._progress, [[]])
        job, ways = self._job, len(self._survey.directions)
        teams = [self._ants(quest, n, phase or "colony", 3 / ways) for n in range(self._threads)]
        # Mending is what finds most balances where moves are limited, and fewest on plain lines.
        share = 4 if job.rebalancing else self._brevity / 2 if job.plain and quest.overshoots else 3
        for thread, team in enumerate(teams):
            mender = Mender(quest, [job.options.seed, thread, len(self._progress.history)])
            team.append(Hand(phase or "mending", mender.run(), share))
        share = self._brevity * (2.5 if self._threads == 1 else 20)
        teams[-1].insert(1, Hand(phase or "exact", prove(quest, self._exact_memory), share))
        return Crew(self._progress, teams)

    def _ants(self, quest: Quest, thread: int, phase: str, share: float) -> list[Hand]:
        seed = [self._job.options.seed, thread, len(self._progress.history)]
        colonies = [Colony(quest, way, seed, self._beam_memory) for way in self._survey.directions]
        return [Hand(phase, colony.run(), share, partial(_rate, colony)) for colony in colonies]

    def _smoothers(self, smoothing: Smoothing, thread: int) -> list[Hand]:
        seed, ways = [self._job.options.seed, thread], self._survey.directions
        team = [Hand("smoothing", smoothing.annealing(seed), len(ways))]
        team += [Hand("smoothing", smoothing.beams(way, seed, self._beam_memory)) for way in ways]
        if (peak := smoothing.peak) and not peak.settled:
            team += self._ants(peak, thread, "smoothing", 0.5)
            if thread == 0:
                team.append(Hand("smoothing", prove(peak, self._exact_memory // 4)))
        # The first thread decides when smoothing ends, so the quick proofs must be its own.
        if thread in (0, self._threads - 1):
            memory = self._exact_memory * 3 // 4 if thread == self._threads - 1 else 1 << 20
            team.insert(0, Hand("smoothing", smoothing.proofs(memory), 2))
        return team


def _allowance(progress: Progress, share: float) -> Callable[[], bool]:
    """Whether a share of the time and iterations that are left now has been used."""
    options = progress.job.options
    seconds = progress.elapsed + share * (options.time_limit - progress.elapsed)
    rows = len(progress.history)
    last = rows + max(share * ((options.iterations or 10**9) - rows), 1)
    return lambda: progress.elapsed >= seconds or len(progress.history) >= last


def _rate(colony: Colony) -> dict[str, float]:
    return {"evaporation": colony.evaporation.rate}
