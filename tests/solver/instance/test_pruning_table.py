"""The search uses a bound or a dominance rule only where the table says that it holds."""

from random import Random
from unittest.mock import patch

import pytest

import antline
from antline._instance import instance
from antline._instance.pruning import HOLDS_WITH, Feature, Pruning, holds
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive
from antline._search.beam.search import Plan, search
from antline._search.goals import Target
from antline._search.line import line_arrays
from antline._search.stations.staffing import staff_rules
from tests.solver.agreement import agree
from tests.solver.lines import add_models, add_rules, add_spreads, add_today, line_of, random_case
from tests.solver.prepared import instance_of

EVERY_FEATURE = ~Feature.NONE


def without(*rules):
    """As on a line with a new feature, for which these rules are not yet shown to hold."""
    return patch.object(
        instance, "holds", lambda rule, line: rule not in rules and holds(rule, line)
    )


def test_every_rule_is_listed():
    assert set(HOLDS_WITH) == set(Pruning)


@pytest.mark.parametrize("features", [(), (add_rules, add_today, add_models, add_spreads)])
def test_with_none_of_the_rules_the_search_is_still_right(features):
    with without(*Pruning):
        feasible = [
            agree(*random_case(Random(seed), 1 + seed % 7, features)) for seed in range(100)
        ]
    assert 25 < sum(feasible) < 100


def effort(seed, **options):
    """The steps that each direction takes to settle a target with little room."""
    random = Random(seed)
    times = [random.choice([9, 9, 13, 17, 21, 23, 26, 31]) for _ in range(18)]
    before = {n: random.sample(range(1, n), random.choice([0, 1, 1, 2])) for n in range(3, 19)}
    document = line_of(times, before)
    for place, task in enumerate(document["tasks"]):
        task["current_station"] = 1 + place // 3
    prepared = instance_of(document, cycle_time=50, **options)
    line = line_arrays(prepared)
    staff = staff_rules(prepared, line.rules) if prepared.staffed else None
    preprocessor = Preprocessor(prepared, line, staff)
    stations = -(-sum(times) // 50) + bool(options)
    subproblem = preprocessor.subproblem(Target(prepared.cycle, stations, prepared.max_moves))
    plans = (Plan(50_000, direction, True) for direction in preprocessor.directions)
    return [sum(search(subproblem, exhaustive(subproblem), p, lambda: True)) for p in plans]


DIRECTIONS = {Pruning.FROM_THE_BACK: 1, Pruning.FROM_BOTH_ENDS: 2}  # that are left without each


@pytest.mark.parametrize(("rule", "left"), DIRECTIONS.items())
def test_a_direction_that_does_not_hold_is_not_taken(rule, left):
    assert len(effort(0)) == 3
    with without(rule):
        assert len(effort(0)) == left


@pytest.mark.parametrize("rule", [rule for rule in Pruning if rule not in DIRECTIONS])
def test_a_rule_that_does_not_hold_is_not_used(rule):
    needed = {Pruning.MOVE_BOUND: {"max_moves": 4}, Pruning.FEWEST_OPERATORS: {"max_parallel": 2}}
    options, seeds = needed.get(rule, {}), range(2 if rule is Pruning.FEWEST_OPERATORS else 30)
    with_it = sum(min(effort(seed, **options)) for seed in seeds)
    with without(rule):
        assert sum(min(effort(seed, **options)) for seed in seeds) > with_it


@pytest.mark.parametrize(
    ("rule", "features"),
    [
        (Pruning.MAXIMAL_LOADS, ()),
        (Pruning.SUPERSETS, ()),
        (Pruning.JACKSON, (add_rules, add_models)),
    ],
)
def test_a_rule_that_is_used_where_it_does_not_hold_gives_wrong_answers(rule, features):
    def agree_on_all():
        for seed in range(1000):
            agree(*random_case(Random(seed), 7, features))

    wrong = AssertionError, antline.Infeasible
    with patch.dict(HOLDS_WITH, {rule: EVERY_FEATURE}), pytest.raises(wrong):
        agree_on_all()
