"""Staffed lines too long for any proof still get a balance at once, and can be stopped."""

from random import Random

import pytest

import antline
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive
from antline._search.beam.search import Plan, search
from antline._search.beam.subproblem import FRONT
from antline._search.goals import Target
from antline._search.line import line_arrays
from antline._search.stations.staffing import staff_rules
from benchmarks.solver.staffed import sewing_line
from tests.solver.prepared import instance_of

pytestmark = pytest.mark.kernels


def line(seed, operations, people):
    return sewing_line(Random(seed), operations, people) | {"max_parallel": 2, "max_equipment": 2}


@pytest.mark.parametrize("seed", range(4))
def test_the_first_balance_keeps_to_machines_and_skills(seed):
    result = antline.solve(line(seed, 100, 40), iterations=1, time_limit=600)
    start = result.history[0]
    assert start.phase == "start"
    assert start.bottleneck_time < 4 * start.lower_bound


def test_the_staffings_of_one_state_share_its_steps():
    instance = instance_of(line(0, 100, 40))
    arrays = line_arrays(instance)
    preprocessor = Preprocessor(instance, arrays, staff_rules(instance, arrays.rules))
    subproblem = preprocessor.subproblem(Target(instance.cycle, 40, 0))
    plan = Plan(256, FRONT, exact=True)
    assert 10**6 < max(search(subproblem, exhaustive(subproblem), plan, lambda: True)) < 10**7


def test_a_teams_bound_counts_that_its_fastest_cannot_do_everything():
    team = [{"id": "quick"}, *({"id": n, "efficiency": 0.25} for n in range(4))]
    document = {"team": team, "tasks": [{"id": n, "time": 1 + n / 100} for n in range(100)]}
    result = antline.solve(document, iterations=2, time_limit=600)
    between_them = sum(task["time"] for task in document["tasks"]) / 2
    assert 0.98 * between_them < result.lower_bound <= between_them + 0.04
