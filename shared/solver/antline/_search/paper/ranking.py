"""The objective f, and the best of the balances built in one iteration."""

import math
from typing import NamedTuple

from antline._model.params import RankingParams
from antline._model.times import MILLION
from antline._search.compiling.jit import Floats, Ints, copy, floats, inner, ints, kernel
from antline._search.instance import Instance
from antline._search.line import LineArrays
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


class Generation(NamedTuple):
    """The balances built so far at one cycle time."""

    station_of: Ints  # of the best
    figures: Floats


BUILT, STATIONS, BEST, SUM = range(4)


def ranking_at(instance: Instance, cycle: int) -> Ranking:
    params, tick, workload = instance.options.params, instance.ticked.tick, instance.ticked.workload
    scaled = params.get("objective") != "paper"
    cycle_time = float(max(cycle, 1))
    if instance.goal == "fewest_stations" and instance.options.cycle_time is not None:
        cycle_time = float(workload.to_parts(instance.options.cycle_time) / tick)
    return Ranking(
        cycle,
        cycle_time,
        float(params.get("efficiency_weight", RankingParams.default_weight)),
        1 / cycle_time if scaled else float(tick / (MILLION * workload.parts)),
        scaled or instance.goal != "fewest_stations" or instance.line.rules.numbered,
        instance.max_moves,
    )


def new_generation(line: LineArrays) -> Generation:
    return Generation(ints(len(line.times)), floats(4))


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
def count_in(generation: Generation, builder: Builder, ranking: Ranking, score: Floats) -> None:
    """Score the builder's balance as (stations, f), and keep it if it is the best."""
    # A broken rule counts as more stations than any balance has.
    broken = builder.counts[MISPLACED] + max(builder.counts[MOVES] - ranking.max_moves, 0)
    score[0] = len(station_loads(builder)) + broken * len(builder.loads)
    score[1] = objective(station_loads(builder), ranking)
    if generation.figures[BUILT] == 0 or beats(ranking, score, generation.figures[STATIONS:]):
        generation.figures[STATIONS], generation.figures[BEST] = score[0], score[1]
        copy(builder.station_of, generation.station_of)
    generation.figures[BUILT] += 1
    generation.figures[SUM] += score[1]


@kernel
def decode(
    line: LineArrays,
    builder: Builder,
    ranking: Ranking,
    generation: Generation,
    priorities: Floats,
    scores: Floats,
) -> None:
    """Build and score one balance for each row of priorities."""
    for row in range(len(priorities)):
        build_by_priority(line, builder, ranking.cycle, priorities[row])
        count_in(generation, builder, ranking, scores[row])
