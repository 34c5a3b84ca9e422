"""`aco`, `rpw` and `ga`: every balance passes a checker that shares no code with them."""

from random import Random

import pytest

import antline
from tests.solver.lines import (
    add_models,
    add_rules,
    add_spreads,
    add_today,
    line_of,
    random_case,
    random_line,
)
from tests.solver.oracle import Oracle

pytestmark = pytest.mark.kernels

ALGORITHMS = ["aco", "rpw", "ga"]
EVERYTHING = (add_rules, add_today, add_models, add_spreads)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_balance_of_a_plain_line_is_valid_and_no_better_than_its_bound(algorithm):
    solved = 0
    for seed in range(300):
        random = Random(seed)
        document, options = random_case(random, random.randint(1, 40))
        try:
            result = antline.solve(document, **options, algorithm=algorithm, iterations=3)
        except (antline.Infeasible, antline.NoBalanceFound):
            assert len(options) == 2  # only a cycle time with a station count can have no answer
            continue
        Oracle(document, **options).check(result)
        reached = result.station_count if "cycle_time" in options else result.cycle_time
        assert result.lower_bound <= reached
        solved += 1
    assert solved > 200


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_rule_is_honoured_or_refused_by_name_and_no_claim_is_false(algorithm):
    solved = 0
    for seed in range(400):
        random = Random(seed)
        document, options = random_case(random, random.randint(2, 5), EVERYTHING)
        oracle = Oracle(document, **options)
        numbered = oracle.rebalancing or any("allowed_stations" in t for t in document["tasks"])
        if numbered and algorithm != "aco":
            with pytest.raises(antline.InvalidProblem, match=r"cannot honour (allowed_st|max_mov)"):
                antline.solve(document, **options, algorithm=algorithm)
            continue
        try:
            result = antline.solve(document, **options, algorithm=algorithm, iterations=10)
        except antline.Infeasible:
            assert oracle.best() is None
        except antline.NoBalanceFound:
            pass
        else:
            oracle.check(result)
            solved += 1
            if result.goal != "smoothest":
                best = oracle.best()[0]
                reached = result.station_count if "cycle_time" in options else result.cycle_time
                assert result.lower_bound <= best <= reached
                assert not result.optimal or reached == best
    assert solved > 60


def test_rpw_places_the_heaviest_task_that_fits_and_the_earlier_of_equals():
    """The positional weights are 10, 5, 5, 2, 6 and 2."""
    line = line_of([2, 3, 3, 2, 6, 2], {2: [1], 3: [1], 4: [2, 3]})
    result = antline.solve(line, cycle_time=8, algorithm="rpw")
    assert [station.tasks for station in result.stations] == [["1", "5"], ["2", "3", "4"], ["6"]]
    assert result.iterations == 1


def test_aco_runs_all_its_iterations_and_its_evaporation_adapts():
    rows = []
    line = line_of([3, 4, 5, 6, 2])
    result = antline.solve(line, cycle_time=10, algorithm="aco", on_iteration=rows.append)
    assert rows == result.history
    assert [row.iteration for row in rows] == list(range(1, 51))
    assert (result.stop_reason, result.station_count, result.optimal) == ("iterations", 2, True)
    assert all(row.iteration_mean <= row.iteration_best + 1e-9 for row in rows)
    rates = [row.evaporation for row in rows]
    assert rates == sorted(rates, reverse=True)
    assert rates[0] == 1
    assert rates[-1] == pytest.approx(0.95**9)


@pytest.mark.parametrize(
    ("algorithm", "params"),
    [
        ("aco", {"ants": 3}),
        ("aco", {"alpha": 3}),
        ("aco", {"beta": 0.5}),
        ("aco", {"tau0": 0.01}),
        ("aco", {"rho1": 0.9}),
        ("aco", {"rho2": 0.6}),
        ("aco", {"rho2_min": 1}),
        ("aco", {"stall_iterations": 1}),
        ("aco", {"r1": 0.1, "r2": 0.1, "r3": 0.8}),
        ("aco", {"efficiency_weight": 2}),
        ("aco", {"objective": "paper"}),
        ("ga", {"population": 8}),
        ("ga", {"crossover_rate": 0.1}),
        ("ga", {"mutation_rate": 0.5}),
    ],
)
def test_each_parameter_changes_the_course_and_the_same_ones_repeat_it(algorithm, params):
    random = Random(1)
    line = line_of([random.randint(5, 60) for _ in range(30)], {n: [n - 7] for n in range(8, 31)})

    def course(**given):
        result = antline.solve(line, cycle_time=100, algorithm=algorithm, params=given)
        return [(row.iteration_mean, row.evaporation) for row in result.history]

    assert course(**params) == course(**params) != course()


def test_the_scaled_objective_gives_the_same_balance_in_any_time_unit():
    line = random_line(Random(4), 25)
    in_sixtieths = {
        "tasks": [task | {"time": round(task["time"] * 60, 6)} for task in line["tasks"]]
    }
    cycle = round(2 * max(task["time"] for task in line["tasks"])) + 1
    one = antline.solve(line, cycle_time=cycle, algorithm="aco")
    other = antline.solve(in_sixtieths, cycle_time=cycle * 60, algorithm="aco")
    assert [s.tasks for s in one.stations] == [s.tasks for s in other.stations]
