"""The objective f, and the best of the balances built in one iteration."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from antline._instance.instance import Instance
from antline._instance.pruning import Feature
from antline._model.params import RankingParams
from antline._model.times import MILLION
from antline._search.compiling.jit import Floats, Ints, copy, inner, ints, kernel
from antline._search.compiling.records import Record
from antline._search.line import LineArrays
from antline._search.paper.builder import Builder, build_by_priority, station_loads

_ROUNDING = 1e-12  # a gain in f of this share is none


class Ranking(NamedTuple):
    cycle: int  # the most that a station may hold
    cycle_time: float  # C in ticks, which need not be whole
    efficiency_weight: float  # λ
    smoothness_weight: float  # 1/C for the scaled objective; the paper's has I in the time unit
    stations_first: bool
    max_moves: int


class Score(Record):
    operators: int  # with more than any balance has for each broken rule
    objective: float  # f


class Totals(Record):
    built: int
    objective: float


class Generation(NamedTuple):
    """The balances built so far at one cycle time."""

    station_of: Ints  # of each task of the best, and on a staffed line of each operator
    best: Score
    totals: Totals


def ranking_at(instance: Instance, cycle: int) -> Ranking:
    params, tick, workload = instance.options.params, instance.ticks.tick, instance.workload
    scaled = params.get("objective") != "paper"
    cycle_time = float(max(cycle, 1))
    if instance.goal == "fewest_operators" and instance.options.cycle_time is not None:
        cycle_time = float(workload.to_parts(instance.options.cycle_time) / tick)
    return Ranking(
        cycle,
        cycle_time,
        float(params.get("efficiency_weight", RankingParams.default_weight)),
        1 / cycle_time if scaled else float(tick / (MILLION * workload.parts)),
        scaled
        or instance.goal != "fewest_operators"
        or instance.staffed
        or Feature.STATION_NUMBERS in instance.features,
        instance.max_moves,
    )


def new_generation(members: int) -> Generation:
    return Generation(ints(members), Score.new(), Totals.new())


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
def beats(ranking: Ranking, one: Score, other: Score) -> bool:
    if ranking.stations_first and one.operators != other.operators:
        return one.operators < other.operators
    return one.objective > other.objective + _ROUNDING * abs(other.objective)


@inner
def count_in(
    line: LineArrays, builder: Builder, ranking: Ranking, generation: Generation, score: Score
) -> None:
    """Score the builder's balance, and keep it if it is the best."""
    broken = builder.counts.misplaced + max(builder.counts.moves - ranking.max_moves, 0)
    loads = station_loads(builder)
    score.operators, score.objective = (
        broken * len(line.times) + len(loads),
        objective(loads, ranking),
    )
    keep_if_best(builder.station_of, ranking, generation, score)


@inner
def keep_if_best(station_of: Ints, ranking: Ranking, generation: Generation, score: Score) -> None:
    best, totals = generation.best, generation.totals
    if totals.built == 0 or beats(ranking, score, best):
        best.operators, best.objective = score.operators, score.objective
        copy(station_of, generation.station_of)
    totals.built += 1
    totals.objective += score.objective


@kernel
def decode(
    line: LineArrays,
    builder: Builder,
    ranking: Ranking,
    generation: Generation,
    priorities: Floats,
    scores: Sequence[Score],
) -> None:
    """Build and score one balance for each row of priorities."""
    for row in range(len(priorities)):
        build_by_priority(line, builder, ranking.cycle, priorities[row])
        count_in(line, builder, ranking, generation, scores[row])
