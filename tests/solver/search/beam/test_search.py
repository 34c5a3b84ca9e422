"""The beam search by itself: when it is complete it is right, and when it is cut it says so."""

from random import Random

import pytest

from antline._search.beam.search import Plan
from antline._search.beam.subproblem import BACK, BOTH, FRONT
from tests.solver.lines import line_of
from tests.solver.oracle import fewest_stations
from tests.solver.prepared import instance_of, searched, subproblems_of

pytestmark = pytest.mark.kernels


def tight_lines(count):
    """Lines with few tasks to a station, where the pruning rules have most to do."""
    for seed in range(count):
        random = Random(seed)
        cycle, density = random.choice([10, 23, 100, 70_001]), random.choice([0.1, 0.2, 0.3])
        low = random.choice([0, cycle // 5])
        times = [random.randint(low, cycle * 2 // 3) for _ in range(random.randint(9, 14))]
        before = [[p for p in range(n) if random.random() < density] for n in range(len(times))]
        document = line_of(times, {n + 1: [p + 1 for p in ps] for n, ps in enumerate(before)})
        instance = instance_of(document, cycle_time=cycle)
        yield subproblems_of(instance), fewest_stations(times, before, cycle)


def test_the_exact_search_is_right_from_either_end_and_from_both():
    for subproblem_for, fewest in tight_lines(500):
        for stations in range(max(fewest - 1, 1), fewest + 1):
            subproblem = subproblem_for(stations, with_prices=True)
            for direction in (FRONT, BACK, BOTH):
                outcome = searched(subproblem, Plan(5000, direction, exact=True))
                assert outcome.complete
                assert (outcome.station_of is not None) == (stations == fewest)


@pytest.mark.parametrize(
    ("plan", "limits"),
    [
        (Plan(1, FRONT, exact=False), {}),
        (Plan(2, BACK, exact=True), {}),
        (Plan(5000, FRONT, exact=True, path_memory=64), {}),
        (Plan(5000, FRONT, exact=False), {"most_steps": 6}),
        (Plan(5000, FRONT, exact=False), {"most_children": 1}),
        (Plan(5000, BOTH, exact=False), {"most_candidates": 1}),
    ],
)
def test_a_search_that_was_cut_short_proves_nothing(plan, limits):
    outcomes = [searched(make(fewest), plan, **limits) for make, fewest in tight_lines(100)]
    missed = [outcome for outcome in outcomes if outcome.station_of is None]
    assert missed
    assert not any(outcome.complete for outcome in missed)


def test_states_whose_hashes_match_are_still_told_apart():
    for subproblem_for, fewest in tight_lines(100):
        subproblem = subproblem_for(fewest)
        subproblem = subproblem._replace(hash_keys=subproblem.hash_keys * 0)
        assert searched(subproblem, Plan(5000, FRONT, exact=True)).station_of is not None
