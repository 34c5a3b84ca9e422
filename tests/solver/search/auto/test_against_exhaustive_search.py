"""`auto` on thousands of small seeded lines: its answers, bounds and proofs are the true ones."""

from random import Random

import pytest

import antline
from antline._search.beam.preprocessing import Preprocessor
from antline._search.beam.priorities import exhaustive
from antline._search.beam.search import Plan, search
from antline._search.beam.subproblem import BACK, BOTH, FRONT
from antline._search.instance import Instance
from tests.solver.lines import add_models, add_rules, add_spreads, add_today, line_of, random_case
from tests.solver.oracle import Oracle, fewest_stations

MIXES = {
    "plain": (2000, 7, ()),
    "rules": (1000, 6, (add_rules,)),
    "rebalancing": (500, 6, (add_today,)),
    "rules_and_rebalancing": (1000, 6, (add_rules, add_today)),
    "models_and_spreads": (1000, 6, (add_models, add_spreads)),
    "everything": (1000, 5, (add_rules, add_today, add_models, add_spreads)),
}
GOAL = {
    "fewest_stations": "station_count",
    "shortest_cycle": "cycle_time",
    "smoothest": "smoothness",
}


def agree(document, options):
    """Gives whether the line has a balance."""
    oracle = Oracle(document, **options)
    best = oracle.best()
    if best is None:
        with pytest.raises(antline.Infeasible):
            antline.solve(document, **options, time_limit=600)
        return False
    result = antline.solve(document, **options, time_limit=600)
    oracle.check(result)
    assert getattr(result, GOAL[result.goal]) == pytest.approx(best[0], rel=1e-9, abs=1e-9)
    assert (result.optimal, result.stop_reason) == (True, "optimal")
    if result.goal != "smoothest":
        assert result.lower_bound == pytest.approx(best[0], rel=1e-12)
    if oracle.rebalancing:
        assert len(result.moves or ()) == best[1]
    assert result.smoothness == pytest.approx(best[2], rel=1e-9, abs=1e-9)
    return True


@pytest.mark.parametrize("mix", MIXES)
def test_auto_finds_and_proves_the_best_balance_or_that_there_is_none(mix):
    cases, most_tasks, features = MIXES[mix]
    feasible = 0
    for seed in range(cases):
        random = Random(f"{mix} {seed}")
        case = random_case(
            random,
            max(random.randint(1, most_tasks + 2) - 2, random.randint(1, most_tasks)),
            features,
        )
        try:
            feasible += agree(*case)
        except BaseException as error:
            error.add_note(f"the case: {case}")
            raise
    assert cases / 3 < feasible < cases


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def tight_lines(count):
    """Lines with few tasks to a station, where the pruning rules have most to do."""
    for seed in range(count):
        random = Random(seed)
        cycle, density = random.choice([10, 23, 100, 70_001]), random.choice([0.1, 0.2, 0.3])
        low = random.choice([0, cycle // 5])
        times = [random.randint(low, cycle * 2 // 3) for _ in range(random.randint(9, 14))]
        before = [[p for p in range(n) if random.random() < density] for n in range(len(times))]
        document = line_of(times, {n + 1: [p + 1 for p in ps] for n, ps in enumerate(before)})
        problem = antline.Problem.from_dict(document)
        instance = Instance(problem, antline.Options(cycle_time=cycle).resolved(problem))
        yield Preprocessor(instance), fewest_stations(times, before, cycle)


def test_the_exact_search_is_right_from_either_end_and_from_both():
    for preprocessor, fewest in tight_lines(500):
        for stations in range(max(fewest - 1, 1), fewest + 1):
            subproblem = preprocessor.subproblem(
                preprocessor.instance.cycle, stations, 0, thorough=True
            )
            for direction in (FRONT, BACK, BOTH):
                settings, plan = (
                    exhaustive(preprocessor, subproblem),
                    Plan(5000, direction, exact=True),
                )
                outcome = finished(
                    search(preprocessor.ground, subproblem, settings, plan, lambda: True)
                )
                assert outcome.complete
                assert (outcome.station_of is not None) == (stations == fewest)


@pytest.mark.parametrize(
    ("plan", "limits"),
    [
        (Plan(1, FRONT, exact=False), {}),
        (Plan(2, BACK, exact=True), {}),
        (Plan(5000, FRONT, exact=True, path_memory=64), {}),
        (Plan(5000, FRONT, exact=False), {"steps": 6}),
        (Plan(5000, FRONT, exact=False), {"children": 1}),
        (Plan(5000, BOTH, exact=False), {"choices": 1}),
    ],
)
def test_a_search_that_was_cut_short_proves_nothing(plan, limits):
    missed = 0
    for preprocessor, fewest in tight_lines(100):
        subproblem = preprocessor.subproblem(preprocessor.instance.cycle, fewest, 0, thorough=False)
        settings = exhaustive(preprocessor, subproblem)._replace(**limits)
        outcome = finished(search(preprocessor.ground, subproblem, settings, plan, lambda: True))
        if outcome.station_of is None:
            missed += 1
            assert not outcome.complete
    assert missed


def test_states_whose_hashes_match_are_still_told_apart():
    for preprocessor, fewest in tight_lines(100):
        subproblem = preprocessor.subproblem(preprocessor.instance.cycle, fewest, 0, thorough=False)
        ground = preprocessor.ground._replace(keys=preprocessor.ground.keys * 0)
        plan = Plan(5000, FRONT, exact=True)
        outcome = finished(
            search(ground, subproblem, exhaustive(preprocessor, subproblem), plan, lambda: True)
        )
        assert outcome.station_of is not None
