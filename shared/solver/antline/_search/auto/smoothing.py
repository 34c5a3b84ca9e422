"""Even loads on a fixed number of stations. They need loads that are not maximal."""

import math
from collections.abc import Iterator

import numpy as np

from antline._model.errors import Infeasible
from antline._search.auto.exact import ExactSearch
from antline._search.auto.objectives import LowestBottleneck
from antline._search.balance import Balance, balance_of, spread
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive, most_candidates, visibility
from antline._search.beam.search import Outcome, Plan, search, widest
from antline._search.beam.subproblem import ROUNDING, Evenness, Subproblem
from antline._search.compiling.random import seeded
from antline._search.local.annealing import Schedule, anneal
from antline._search.no_balance import none_exists
from antline._search.progress import Progress


class Smoothing:
    def __init__(self, progress: Progress, preprocessor: Preprocessor) -> None:
        self._progress, self._preprocessor, self._instance = (
            progress,
            preprocessor,
            progress.instance,
        )
        instance, best = self._instance, progress.best
        self._cycle, self._max_moves, self._counts = (
            instance.cycle,
            instance.max_moves,
            [instance.stations],
        )
        if best is not None and instance.goal != "smoothest":
            self._cycle, most = instance.held_to(best)
            self._max_moves, self._counts = best.moves, [best.stations]
            # Any count that keeps the goal and the moves may be the smoothest.
            if instance.rebalancing or instance.goal == "shortest_cycle":
                counts = range(instance.bounds.fewest_stations(self._cycle), most + 1)
                self._counts = sorted(counts, key=lambda count: abs(count - best.stations))
        # Where the cycle is the bottleneck, lowering the one lowers the other.
        self.peak = None
        if best is not None and not instance.ticked.timings:
            self.peak = LowestBottleneck(
                progress, preprocessor, best, best.stations, self._max_moves
            )

    @property
    def settled(self) -> bool:
        return not self._counts or (self._progress.smoothest_proved and not self._max_moves)

    def beams(self, direction: int, seed: list[int], memory: int) -> Iterator[int]:
        random, width = np.random.default_rng([*seed, direction]), 1
        while counts := self._counts:
            subproblem = self._subproblem(counts[0])
            settings = exhaustive(self._preprocessor, subproblem)._replace(
                visibilities=visibility(self._preprocessor, subproblem),
                noise=0.5,
                steps=int(random.choice([500, 2000, 8000])),
                children=int(random.choice([4, 10, 30])),
                choices=most_candidates(subproblem),
                rng=seeded(int(random.integers(2**62))),
            )
            plan = Plan(min(width, widest(subproblem, memory)), direction, False)
            outcome = yield from search(
                self._preprocessor.ground, subproblem, settings, plan, self._open
            )
            self._take(subproblem, outcome)
            width = min(2 * width, 10**7)

    def proofs(self, memory: int) -> Iterator[int]:
        exact_search = ExactSearch(self._preprocessor, memory)
        while counts := self._counts:
            subproblem = self._subproblem(counts[0])
            self._take(subproblem, (yield from exact_search.attempt(subproblem, self._open)))
            if self._counts == counts and not exact_search.widen(subproblem):
                return

    def annealing(self, seed: list[int]) -> Iterator[int]:
        """From the best balance and the flattest in turn, each time for longer."""
        random, line = np.random.default_rng(seed), self._instance.line
        tries, flattest = 100 * len(line.times), None
        while self._open():
            start = self._progress.best
            if start and self.peak and self.peak.flattest is not flattest and random.random() < 0.5:
                flattest = self.peak.flattest
                lower = spread(line, flattest, start.stations)
                if lower and lower.cycle < start.cycle and lower.moves <= self._max_moves:
                    start = lower
            if start is None:
                yield 100_000
                continue
            rng = seeded(int(random.integers(2**62)))
            found = yield from anneal(line, start, self._schedule(start, tries, random), rng)
            self._progress.offer(balance_of(line, found))
            tries += tries // 8

    def _schedule(self, start: Balance, tries: int, random: np.random.Generator) -> Schedule:
        """Press the bottleneck down by a random step.

        Unevenness is Σ (T − mean)² + m·(max T − mean)², and a move sees only the first term.
        """
        mean, peak = self._instance.total / start.stations, max(start.loads)
        lowest = self._least_peak(start.stations)
        target = peak - math.ceil((peak - lowest) * random.random() ** 2) * (random.random() < 0.7)
        worth = start.stations * 2 * max(peak - mean, 0.5)  # of a tick off the bottleneck
        penalty = worth / start.stations ** random.random()
        scale = start.unevenness / start.stations + 1
        heat = scale * math.exp(random.uniform(-3, 2))
        return Schedule(self._cycle, self._max_moves, mean, float(target), penalty, heat, tries)

    def _open(self) -> bool:
        return not self.settled

    def _least_peak(self, stations: int) -> int:
        best, bound = self._progress.best, self._instance.bounds.weighted.shortest_cycle(stations)
        known = self.peak is not None and best is not None and stations <= self.peak.stations
        return max(bound, self.peak.low) if self.peak and known else bound

    def _subproblem(self, stations: int) -> Subproblem:
        instance, best, ceiling = self._instance, self._progress.best, math.inf
        if best is not None:
            # A score is the unevenness plus a fraction below 1 for the moves.
            step = 1 / (self._max_moves + 1)
            ceiling = best.unevenness + (best.moves - 0.5) * step
            if best.stations != stations:
                ceiling = math.ceil(best.unevenness * stations / best.stations)
            ceiling *= 1 + ROUNDING * (best.moves + 10)  # rounding must not drop a better balance
        evenness = Evenness(
            True, float(ceiling), *divmod(instance.total, stations), self._least_peak(stations)
        )
        return self._preprocessor.subproblem(
            self._cycle, stations, self._max_moves, False, evenness
        )

    def _take(self, subproblem: Subproblem, outcome: Outcome | None) -> None:
        if outcome is not None and outcome.station_of is not None:
            self._progress.offer(balance_of(self._instance.line, outcome.station_of))
        if outcome is not None and outcome.complete:
            if self._progress.best is None:
                raise Infeasible(none_exists(self._instance.options))
            self._counts = [count for count in self._counts if count != subproblem.stations]
            if self._instance.goal == "smoothest":
                self._progress.smoothest_proved = True
