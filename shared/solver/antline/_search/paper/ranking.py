"""The objective f, and the best of the balances built in one iteration."""

import math
from typing import NamedTuple

from antline._model.params import RankingParams
from antline._model.times import MILLION
from antline._search.compiling.jit import Floats, Ints, copy, floats, inner, ints, kernel
from antline._search.job import Job
from antline._search.line import Line
from antline._search.paper.builder import (
    MISPLACED,
    MOVES,
    Builder,
    build_by_priority,
    station_loads,
)


class Ranking(NamedTuple):
    cycle: int  # the most that a station may hold
    cycle_time: float  # C in ticks, which need not be whole
    efficiency_weight: float  # λ
    smoothness_weight: float  # 1/C for the scaled objective; the paper's has I in the time unit
    stations_first: bool
    max_moves: int


class Tally(NamedTuple):
    """The balances built so far at one cycle time."""

    station_of: Ints  # of the best
    figures: Floats


BUILT, STATIONS, BEST, SUM = range(4)


def ranking_at(job: Job, cycle: int) -> Ranking:
    params, tick, workload = job.options.params, job.ticked.tick, job.ticked.workload
    scaled = params.get("objective") != "paper"
    cycle_time = float(max(cycle, 1))
    if job.goal == "fewest_stations" and job.options.cycle_time is not None:
        cycle_time = float(workload.to_parts(job.options.cycle_time) / tick)
    return Ranking(
        cycle,
        cycle_time,
        float(params.get("efficiency_weight", RankingParams.default_weight)),
        1 / cycle_time if scaled else float(tick / (MILLION * workload.parts)),
        scaled or job.goal != "fewest_stations" or job.line.rules.numbered,
        job.max_moves,
    )


def new_tally(line: Line) -> Tally:
    return Tally(ints(len(line.times)), floats(4))


@inner
def objective(loads: Ints, ranking: Ranking) -> float:
    """f = λ·L − I (equation 8), with the efficiency L and the smoothness index I."""
    total, bottleneck, shortfall = 0, 0, 0.0
    for load in loads:
        total += load
        bottleneck = max(bottleneck, load)
    for load in loads:
        shortfall += float(bottleneck - load) ** 2
    efficiency = total / (len(loads) * ranking.cycle_time)
    smoothness = math.sqrt(shortfall / len(loads))
    return ranking.efficiency_weight * efficiency - ranking.smoothness_weight * smoothness


@inner
def beats(ranking: Ranking, one: Floats, other: Floats) -> bool:
    """Compare two (stations, f) pairs. Rounding noise in f is no improvement."""
    if ranking.stations_first and one[0] != other[0]:
        return bool(one[0] < other[0])
    return bool(one[1] > other[1] + 1e-12 * abs(other[1]))


@inner
def count_in(tally: Tally, builder: Builder, ranking: Ranking, score: Floats) -> None:
    """Score the builder's balance as (stations, f), and keep it if it is the best."""
    # A broken rule counts as more stations than any balance has.
    broken = builder.counts[MISPLACED] + max(builder.counts[MOVES] - ranking.max_moves, 0)
    score[0] = len(station_loads(builder)) + broken * len(builder.loads)
    score[1] = objective(station_loads(builder), ranking)
    if tally.figures[BUILT] == 0 or beats(ranking, score, tally.figures[STATIONS:]):
        tally.figures[STATIONS], tally.figures[BEST] = score[0], score[1]
        copy(builder.station_of, tally.station_of)
    tally.figures[BUILT] += 1
    tally.figures[SUM] += score[1]


@kernel
def decode(
    line: Line, builder: Builder, ranking: Ranking, tally: Tally, priorities: Floats, scores: Floats
) -> None:
    """Build and score one balance for each row of priorities."""
    for row in range(len(priorities)):
        build_by_priority(line, builder, ranking.cycle, priorities[row])
        count_in(tally, builder, ranking, scores[row])
