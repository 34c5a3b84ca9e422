"""Reach a quest's next value by mending a balance that is nearly there.

Which stations to close is settled before each attempt, by a small change to the nearest miss.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from antline._search.auto.floor import floor_of
from antline._search.auto.mending import STEPS, Mending, mend
from antline._search.auto.quests import Quest, Target
from antline._search.chance import seeded
from antline._search.jit import Ints, floats, ints
from antline._search.job import Job

_STEPS_A_CALL = 300_000
_LENGTHENING = 1.01  # after each attempt that fails
_ATTEMPTS = 60  # before it starts again from the best balance


class _Attempt(NamedTuple):
    fault: float
    station_of: Ints
    closed: Ints


class Mender:
    def __init__(self, quest: Quest, seed: list[int]) -> None:
        self._quest, self._job = quest, quest.job
        self._random = np.random.default_rng(seed)
        self._steps = 1000.0 * min(len(self._job.line.times), 1000)

    def run(self) -> Iterator[int]:
        quest, stride = self._quest, 0
        while not quest.settled:
            value = max(quest.high - stride, quest.low)
            yield from self._reach(value, 1 if stride else _ATTEMPTS)
            stride = quest.next_stride(stride, value)

    def _reach(self, value: int, attempts: int) -> Iterator[int]:
        quest, random, target = self._quest, self._random, self._quest.target(value)
        numbers, start = self._start()
        # Where moves are limited, an overload of one task must weigh about as much as one move.
        unit = max(float(self._job.line.times.mean()), 1e-9)
        unit /= 1 if self._job.rebalancing else 100 ** random.random()
        nearest: _Attempt | None = None
        while attempts and quest.is_open(value):
            if nearest is None or random.random() < 0.1:
                station_of, closed = start, self._closing(start, len(numbers), target.stations)
            else:
                station_of = nearest.station_of if random.random() < 0.7 else start
                closed = self._another(nearest)
            attempt = yield from self._attempt(target, unit, numbers, station_of, closed)
            if attempt.fault == 0:
                quest.found(attempt.station_of)
                return
            if nearest is None or attempt.fault <= nearest.fault + 0.3 * random.random():
                nearest = attempt
            self._steps, attempts = self._steps * _LENGTHENING, attempts - 1

    def _start(self) -> tuple[list[int], Ints]:
        """The station numbers that may be used, and each task's place among them."""
        job, best = self._job, self._quest.progress.best
        at = np.array(best.numbers)[best.station_of] if best else _as_today(job)
        named = {*at.tolist(), *job.line.rules.homes.entries.tolist()}
        if job.line.rules.numbered:
            spare = max(job.stations - len(named), 0) if job.options.stations else len(named) // 8
            named |= {n + 1 for n in named} | set(range(max(named), max(named) + spare + 2))
        elif job.goal == "shortest_cycle":
            named |= set(range(1, job.stations + 1))
        numbers = sorted(named)
        return numbers, np.searchsorted(numbers, at)

    def _ease(self, station_of: Ints, count: int) -> Ints:
        """The stations, with those that are easy to close first, by and large."""
        times = self._job.line.times
        bulk = np.bincount(station_of, 1 + times / max(times.mean(), 1e-9), count)
        return np.argsort((bulk + 0.1) * self._random.lognormal(0, 0.4, count))

    def _closing(self, station_of: Ints, count: int, staying: int) -> Ints:
        closed = ints(count)
        closed[self._ease(station_of, count)[: max(count - staying, 0)]] = 1
        return closed

    def _another(self, nearest: _Attempt) -> Ints:
        """Mostly one station is opened again, and another closed for it."""
        closed = nearest.closed.copy()
        if closed.any() and self._random.random() < 0.7:
            ease = self._ease(nearest.station_of, len(closed))
            open_ones = ease[closed[ease] == 0]
            closed[self._random.choice(np.flatnonzero(closed))] = 0
            closed[open_ones[int(len(open_ones) * self._random.random() ** 3)]] = 1
        return closed

    def _attempt(
        self, target: Target, unit: float, numbers: list[int], station_of: Ints, closed: Ints
    ) -> Generator[int, None, _Attempt]:
        line, random, steps = self._job.line, self._random, int(self._steps)
        floor = floor_of(line, station_of, numbers)
        mending = Mending(
            cycle=target.cycle,
            max_moves=target.max_moves,
            unit=unit,
            thrift=0.2 * random.lognormal(0, 0.7),
            closed=closed,
            strains=floats(len(numbers)),
            weights=floats(len(numbers) + 1) + 1,
            frozen=ints(len(station_of)),
            counts=ints(2),
            least=floats(1) + np.inf,
            nearest=station_of.copy(),
            chance=seeded(int(random.integers(2**62))),
        )
        while steps > 0 and not mend(line, floor, mending, min(steps, _STEPS_A_CALL)):
            steps -= int(mending.counts[STEPS])
            yield int(mending.counts[STEPS])
        yield 20_000
        return _Attempt(float(mending.least[0]), mending.nearest, closed)


def _as_today(job: Job) -> Ints:
    """Each task at its current or first allowed station, as far as precedence lets it."""
    at = ints(len(job.line.times))
    for task in job.line.order.tolist():
        first = max((at[other] for other in job.ticked.blocks.predecessors[task]), default=1)
        first = max(first, min(job.ticked.homes[task], default=1))
        at[task] = next((n for n in job.ticked.blocks.allowed[task] or () if n >= first), first)
    return at
