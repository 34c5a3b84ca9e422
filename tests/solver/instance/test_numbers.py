"""Large and untidy numbers: every document within the limits solves, and exactly."""

import json
from pathlib import Path
from random import Random

import numpy as np
import pytest

import antline
from antline._instance.ticks import MOST_TICKS
from antline._search.balance import balance_of
from antline._search.line import line_arrays
from benchmarks.proofs.lines import plant_line
from tests.solver.agreement import agree
from tests.solver.lines import line_of
from tests.solver.oracle import Oracle, fewest_stations
from tests.solver.prepared import instance_of

pytestmark = pytest.mark.kernels

BICYCLES = json.loads((Path(__file__).parents[3] / "examples/bicycles.json").read_text())
DEMANDS = {
    "yearly": [34_111, 46_950, 45_922],
    "shares": [0.268627, 0.369735, 0.361638],
    "extreme": [99_999_999.999999, 0.000001, 73_000_000.000007],
}


@pytest.mark.parametrize("demands", DEMANDS.values(), ids=DEMANDS)
def test_demands_do_not_change_the_cycle_that_every_model_must_fit(demands):
    options = {"stations": 5, "confidence": 0.95, "smooth": False, "time_limit": 600}
    document = BICYCLES | {"models": dict(zip(BICYCLES["models"], demands, strict=True))}
    result = antline.solve(document, **options)
    assert (result.cycle_time, result.optimal) == (
        antline.solve(BICYCLES, **options).cycle_time,
        True,
    )


def test_a_zero_time_beside_huge_ones_that_differ_in_the_last_decimal():
    for seed in range(40):
        random = Random(seed)
        times = [random.randint(7, 30) * 3 * 10**12 + random.randint(1, 9) for _ in range(12)] + [0]
        before = [random.sample(range(n), min(n, random.randint(0, 1))) for n in range(13)]
        line = line_of(
            [t / 10**6 for t in times], {n + 1: [p + 1 for p in ps] for n, ps in enumerate(before)}
        )
        result = antline.solve(line, cycle_time=180_000_000.00002, smooth=False, time_limit=600)
        fewest = fewest_stations(times, before, 180_000_000_000_020)
        assert (result.station_count, result.lower_bound) == (fewest, fewest)


@pytest.mark.parametrize("demands", DEMANDS.values(), ids=DEMANDS)
@pytest.mark.parametrize("mix_rule", ["every_model", "average"])
def test_six_decimals_with_such_demands_agree_with_exhaustive_search(demands, mix_rule):
    for seed in range(30):
        random = Random(seed)
        top, models = random.choice([40, 40, 10**5]), dict(zip("abc", demands, strict=True))
        tasks = [
            {
                "id": f"t{n}",
                "times": {m: round(random.uniform(0, top), 6) * (n > 0) for m in models},
                "time_stddev": round(random.uniform(0, top / 4), 6),
                "predecessors": [f"t{p}" for p in range(n) if random.random() < 0.2],
            }
            for n in range(6)
        ]
        options = {"mix_rule": mix_rule, "confidence": random.choice([None, 0.95])}
        goal = random.choice([{"stations": 3}, {"cycle_time": 1.7 * top}])
        assert agree({"tasks": tasks, "models": models}, options | goal)


def test_an_average_is_over_the_cycle_by_however_little():
    """The rare model adds 10⁻²⁰ to the mean of the first task, or takes it off."""
    for rare, stations in (30.000001, 2), (29.999999, 1):
        tasks = [{"id": "a", "times": {"usual": 30, "rare": rare}}, {"id": "b", "time": 30}]
        document = {"tasks": tasks, "models": {"usual": 10**8, "rare": 0.000001}}
        for algorithm in "auto", "aco", "ga", "rpw":
            result = antline.solve(document, cycle_time=60, mix_rule="average", algorithm=algorithm)
            assert result.station_count == stations


def test_a_small_spread_counts_exactly_beside_a_huge_one():
    tasks = [{"id": n, "time": 10**8, "time_stddev": 0.000001} for n in range(2)]
    tasks += [{"id": 2, "time": 0, "time_stddev": 99_999_999.999999}]
    # The first two need 2·10⁸ + 1.645·√2 millionths, and the third cannot join either.
    for cycle, stations in (200_000_000.000003, 2), (200_000_000.000002, 3):
        result = antline.solve({"tasks": tasks}, cycle_time=cycle, confidence=0.95)
        assert (result.station_count, result.optimal) == (stations, True)


def test_the_search_and_evaluate_round_a_margin_alike():
    for seed in range(150):
        random = Random(seed)
        count, models = random.choice([2, 5, 90, 300]), {"a": random.randint(1, 10**8), "b": 0.3}
        tasks = [
            {
                "id": n,
                "times": {model: random.randint(0, 10**14) / 10**6 for model in models},
                "time_stddev": random.randint(9 * 10**13, 10**14) / 10**6,
            }
            for n in range(count)
        ]
        rule = random.choice(["every_model", "average"])
        instance = instance_of(
            {"tasks": tasks, "models": models}, stations=1, confidence=0.99, mix_rule=rule
        )
        balance = balance_of(line_arrays(instance), np.zeros(count, np.int64))
        needed, parts = instance.workload.needed(range(count)), instance.workload.parts
        assert instance.ticks.increments(balance.cycle) == -(-needed // parts)


def test_cycles_that_differ_below_a_millionth_tie_and_the_fewest_moves_win():
    times = [{"x": 10, "y": 10}, {"x": 0, "y": 0.000001}, {"x": 10, "y": 10.000001}]
    tasks = [
        {"id": n, "times": each, "current_station": station}
        for n, (each, station) in enumerate(zip(times, [1, 2, 2], strict=True))
    ]
    document = {"tasks": tasks, "models": {"x": 9, "y": 1}}
    result = antline.solve(document, stations=2, max_moves=1, mix_rule="average")
    assert (result.cycle_time, result.moves, result.stop_reason) == (10.000001, [], "optimal")


@pytest.mark.parametrize("options", [{}, {"confidence": 1 - 2**-53, "mix_rule": "average"}])
def test_a_line_at_the_limits_stays_in_range_and_solves(options):
    models = {"a": 99_999_999.999999, "b": 99_999_999.999998}
    tasks = [
        {"id": n, "times": {"a": 10**8, "b": 10**8 - n / 10**6}, "time_stddev": 10**8 - n / 10**6}
        for n in range(10_000)
    ]
    problem = antline.Problem.from_dict({"tasks": tasks, "models": models})
    instance = instance_of(problem.to_dict(), stations=7, **options)
    assert instance.total_time <= instance.cycle <= MOST_TICKS
    result = antline.solve(problem, stations=7, **options, iterations=6, time_limit=600)
    assert result.cycle_time < 1.01 * result.lower_bound
    stations = [station.tasks for station in result.stations]
    assert antline.evaluate(problem, stations, cycle_time=result.cycle_time, **options).valid


def test_a_cycle_too_long_for_six_decimals_is_rounded_up_so_that_it_can_be_asked_for():
    for last in range(1, 8):
        problem = antline.Problem.from_dict(line_of([10**8] * 200 + [last / 10**6]))
        result = antline.solve(problem, stations=1)
        assert result.lower_bound == result.cycle_time > 2 * 10**10
        assert antline.solve(problem, cycle_time=result.cycle_time).station_count == 1


def test_a_model_without_demand_weighs_on_the_search_as_any_other():
    random = Random(0)
    tasks = [
        {
            "id": n,
            "times": {"sold": random.randint(5, 40), "planned": random.randint(5, 40)},
            "predecessors": random.sample(range(max(n - 20, 0), n), min(n, 1)),
        }
        for n in range(300)
    ]
    options = {"cycle_time": 120, "smooth": False, "iterations": 80, "time_limit": 600}
    counts = []
    for demand in 0, 1:
        document = {"tasks": tasks, "models": {"sold": 1000, "planned": demand}}
        result = antline.solve(document, **options)
        Oracle(document, **options).check(result)
        counts.append(result.station_count)
    assert counts[0] == counts[1] <= result.lower_bound + 1


@pytest.mark.parametrize("tasks", [63, 64, 65, 127, 128, 129])
def test_every_algorithm_answers_lines_that_just_fill_a_word_of_a_set(tasks):
    answered = 0
    for seed in range(12):
        document, options, planted = plant_line(seed, tasks)
        for algorithm in "auto", "aco", "ga", "rpw":
            try:
                result = antline.solve(document, **options, algorithm=algorithm, iterations=8)
            except (antline.NoBalanceFound, antline.InvalidProblem):
                continue
            except antline.Infeasible:
                assert planted is None or {"cycle_time", "stations"} <= options.keys()
                continue
            answered += 1
            if planted and "cycle_time" in options:
                assert result.lower_bound <= len(set(planted.values()))
    assert answered >= 20
