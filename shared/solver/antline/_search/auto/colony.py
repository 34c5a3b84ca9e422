"""The adaptive colony, in which every ant is a beam.

An ant tries for a balance better than the best. How far it gets steers the next one in three
ways: pheromone on the stations of the furthest attempt, a higher value on tasks that ended up in
poor stations or in none, and leanings drawn near those that did best.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from antline._search.auto.objectives import Objective
from antline._search.beam.expand import BeamSettings
from antline._search.beam.priorities import (
    Bonuses,
    draw_bonuses,
    exhaustive,
    idle_share,
    most_candidates,
    values,
    visibility,
)
from antline._search.beam.search import Outcome, Plan, search, widest
from antline._search.beam.subproblem import Subproblem
from antline._search.compiling.jit import floats
from antline._search.compiling.random import seeded
from antline._search.pheromone import Evaporation, global_update, local_update_all, new_trail

_TRAIL_CELLS = 4_000_000  # a longer line goes without pheromone
_BEST_LEVEL = 10.0  # of the pheromone on the furthest attempt, in τ0
_WIDENING = 1.3  # after each ant that fails


class _Attempt(NamedTuple):
    value: int
    outcome: Outcome
    bonuses: Bonuses

    @property
    def shortfall(self) -> tuple[int, int]:
        return self.value, self.outcome.work_left


class Colony:
    """The ants that go in one direction."""

    def __init__(self, objective: Objective, direction: int, seed: list[int], memory: int) -> None:
        self._objective, self._direction, self._memory = objective, direction, memory
        self._params = params = objective.preprocessor.params
        self._random = np.random.default_rng([*seed, direction])
        self.evaporation = Evaporation(params.rho2, params.rho2_min, params.stall_iterations)
        count, best = len(objective.instance.line.times), objective.progress.best
        rows = 2 * (best.stations + 1 if best else objective.instance.stations) + 1
        self._alpha = params.alpha if rows * count <= _TRAIL_CELLS else 0.0
        self._trail = new_trail(rows if self._alpha else 1, count, 1.0)
        self._bonus = floats(count)
        self._width = 1.0
        self._furthest: _Attempt | None = None

    def run(self) -> Iterator[int]:
        objective = self._objective
        stride = objective.first_stride()
        while not objective.settled:
            value = max(objective.high - stride, objective.low)
            subproblem = objective.subproblem(value)
            bonuses = self._bonuses(subproblem)
            settings = self._settings(subproblem, bonuses)
            plan = Plan(
                min(int(self._width), widest(subproblem, self._memory)), self._direction, False
            )
            wanted = partial(objective.is_promising, value)
            if outcome := (
                yield from search(objective.preprocessor.ground, subproblem, settings, plan, wanted)
            ):
                objective.take(value, outcome)
                failed = outcome.station_of is None
                if not (failed and stride):
                    self._width = min(self._width * _WIDENING + 0.3, 1e7) if failed else self._width
                    self._learn(_Attempt(value, outcome, bonuses))
                    self._revalue(outcome, bonuses, settings)
                stride = objective.next_stride(stride, value)

    def _bonuses(self, subproblem: Subproblem) -> Bonuses:
        random = self._random
        if self._furthest is None or random.random() < 0.6:
            return draw_bonuses(self._objective.preprocessor, subproblem, random)
        return Bonuses(*(one * random.lognormal(0, 0.3) for one in self._furthest.bonuses))

    def _settings(self, subproblem: Subproblem, bonuses: Bonuses) -> BeamSettings:
        preprocessor, random = self._objective.preprocessor, self._random
        # With next to no idle time all stations are full, and their worth tells nothing.
        heeds = random.random() < (80 * idle_share(preprocessor, subproblem)) ** 2
        alpha = self._alpha * (random.random() < 0.5)  # the other ants scout
        return BeamSettings(
            visibilities=visibility(preprocessor, subproblem) ** self._params.beta,
            values=np.maximum(
                values(preprocessor, subproblem, bonuses) + heeds * self._bonus, 1e-6
            ),
            trail=self._trail,
            alpha=alpha,
            pull=0.1 * alpha * bonuses.leading * random.random(),
            noise=0.5,
            move_cost=bonuses.move_cost,
            delay_cost=bonuses.delay_cost,
            steps=int(random.choice([400, 1500, 6000])),
            children=int(random.choice([5, 15, 50])),
            stretch=100,
            choices=most_candidates(subproblem),
            pruned=exhaustive(preprocessor, subproblem).pruned
            and self._width > 2
            and random.random() < 0.7,
            rng=seeded(int(random.integers(2**62))),
        )

    def _learn(self, attempt: _Attempt) -> None:
        """The paper's three rules, with the furthest attempt in the place of its best balance."""
        earlier = self._furthest or attempt
        self._furthest = furthest = min(attempt, earlier, key=lambda one: one.shortfall)
        self.evaporation.adapt(attempt.shortfall < earlier.shortfall)
        if self._alpha:
            last = len(self._trail.levels) - 1
            local_update_all(
                self._trail, np.minimum(attempt.outcome.positions, last), self._params.rho1
            )
            positions = np.minimum(furthest.outcome.positions, last)
            global_update(self._trail, positions, _BEST_LEVEL, self.evaporation.rate)

    def _revalue(self, outcome: Outcome, bonuses: Bonuses, settings: BeamSettings) -> None:
        """A task gains value where its station is worth less than the others, or it has none."""
        placed = outcome.positions > 0
        if placed.any():
            worth = settings.values.mean(axis=0)
            at_spot = np.bincount(outcome.positions, worth)
            lack = at_spot[1:][at_spot[1:] > 0].mean() - at_spot[outcome.positions]
            lack[~placed] = 0.1 * bonuses.leading
            rate = self.evaporation.rate
            self._bonus = 0.98 * self._bonus + 0.2 * rate * lack * np.minimum(worth, 1)
