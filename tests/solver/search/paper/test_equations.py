"""The paper's equations 6 to 11, each against values worked out on paper."""

from collections import Counter

import numpy as np
import pytest

from antline._search.compiling.jit import floats, ints
from antline._search.compiling.random import seeded, uniform
from antline._search.line import followers_of, line_arrays
from antline._search.paper.builder import begin, new_builder
from antline._search.paper.colony import Ant, choose, visibility, weigh, weight
from antline._search.paper.ranking import Score, objective, ranking_at
from antline._search.pheromone import (
    FLOOR,
    Evaporation,
    global_update,
    level,
    local_update_all,
    new_trail,
)
from tests.solver import prepared
from tests.solver.lines import line_of

# 1 comes before 2 and 3, and both of those before 4.
DIAMOND = line_of([4, 2, 5, 1], {2: [1], 3: [1], 4: [2, 3]})


def instance_of(document, **options):
    return prepared.instance_of(document, algorithm="aco", **options)


def ant_with(visibilities, levels, r1=0.0, r2=0.0):
    trail = new_trail(1, len(visibilities), 1.0)
    trail.levels[0] = np.array(levels) - 1
    visibilities = np.array(visibilities, float)
    return Ant(trail, visibilities, floats(3), Score.new(), ints(3), seeded(1), 1.0, 0.1, r1, r2)


def shares_chosen(ant, draws=6000):
    line = line_arrays(instance_of(line_of([1, 1, 1]), cycle_time=1))
    builder = new_builder(line)
    begin(line, builder)
    weighed = weigh(line, builder, ant, 0, 3, 1, True)
    with np.errstate(over="ignore"):  # as plain Python, the generator warns where it wraps around
        chosen = Counter(int(choose(ant, uniform(ant.rng), *weighed)) for _ in range(draws))
    return [chosen[task] / draws for task in range(3)]


def test_6_visibility_adds_the_share_of_the_cycle_and_of_all_successors():
    line = line_arrays(instance_of(DIAMOND, cycle_time=10))
    found = visibility(line.times, followers_of(line).number, 10)
    assert found == pytest.approx([0.4 + 3 / 3, 0.2 + 1 / 3, 0.5 + 1 / 3, 0.1 + 0])


def test_6_without_precedence_only_the_time_counts():
    assert visibility(np.array([4, 0]), ints(2), 8) == pytest.approx([0.5, 0])


def test_7_a_weight_is_pheromone_to_the_alpha_times_visibility_to_the_beta():
    ant = ant_with([0.5**2, 1.4**2, 1.0], [3, 1, 0.5])._replace(alpha=2.0)
    assert [weight(ant, 0, task) for task in range(3)] == pytest.approx([2.25, 1.96, 0.25])


@pytest.mark.parametrize(
    ("r1", "r2", "shares"),
    [
        (1, 0, [0, 1, 0]),
        (0, 1, [0.1, 0.6, 0.3]),
        (0, 0, [1 / 3, 1 / 3, 1 / 3]),
        (0.6, 0.3, [0.03 + 0.1 / 3, 0.6 + 0.18 + 0.1 / 3, 0.09 + 0.1 / 3]),
    ],
)
def test_7_the_choice_is_the_heaviest_or_by_roulette_or_any(r1, r2, shares):
    ant = ant_with([1, 2, 3], [1, 3, 1], r1=r1, r2=r2)  # the weights are 1, 6 and 3
    assert shares_chosen(ant) == pytest.approx(shares, abs=0.02)


def test_7_roulette_survives_weights_that_are_all_zero():
    ant = ant_with([0, 0, 0], [1, 1, 1], r2=1.0)
    assert shares_chosen(ant) == pytest.approx([1 / 3] * 3, abs=0.02)


@pytest.mark.parametrize(("kind", "value"), [("paper", 8 - 3**0.5), ("scaled", 8 - 3**0.5 / 10)])
def test_8_the_objective_weighs_efficiency_against_smoothness(kind, value):
    """Loads of 9, 9 and 6 at a cycle of 10: L = 24/30, and I = √(9/3)."""
    instance = instance_of(DIAMOND, cycle_time=10, params={"objective": kind})
    assert objective(np.array([9, 9, 6]), ranking_at(instance, instance.cycle)) == (
        pytest.approx(value)
    )


def test_9_the_local_update_pulls_a_used_pair_towards_the_start():
    trail = new_trail(2, 2, 2.0)
    trail.levels[:, 0] = 7 / 2 - 1
    local_update_all(trail, np.array([1, 1]), 0.1)
    pairs = [(1, 0), (1, 1), (0, 0)]
    assert [2 * level(trail, *pair) for pair in pairs] == pytest.approx([6.5, 2, 7])


def test_10_the_global_update_pulls_the_best_balance_alone_towards_its_objective():
    trail = new_trail(2, 2, 1.0)
    trail.levels[1, 1] = 5 - 1
    global_update(trail, np.array([0, 1]), 9.0, 0.75)
    assert [[level(trail, s, task) for task in (0, 1)] for s in (0, 1)] == [[7, 1], [1, 8]]


def test_10_a_negative_objective_leaves_pheromone_positive():
    trail = new_trail(1, 1, 1.0)
    global_update(trail, ints(1), -40.0, 1.0)
    assert level(trail, 0, 0) == pytest.approx(FLOOR, rel=0.1)


def test_11_evaporation_falls_by_a_twentieth_after_each_stall_down_to_its_least():
    evaporation, rates = Evaporation(1.0, 0.88, 2), []
    for improved in [False, True, False, False, False, False, False, False, False, False]:
        evaporation.adapt(improved)
        rates.append(evaporation.rate)
    assert rates == pytest.approx([1, 1, 1, 0.95, 0.95, 0.9025, 0.9025, 0.88, 0.88, 0.88])
