"""`auto` as an anytime search: stopping, its history, seeds, threads and a small memory."""

from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random

import pytest
from numba.core import event

import antline
from antline._search.auto import portfolio
from tests.solver.lines import add_models, add_rules, add_spreads, add_today, line_of, random_case
from tests.solver.oracle import Oracle, fewest_stations


def hard_line(tasks=200):
    """Times around half of a cycle of 1,000, which no short search proves."""
    random = Random(0)
    times = [min(max(round(random.gauss(500, 150)), 1), 1000) for _ in range(tasks)]
    before = {n: random.sample(range(max(n - 30, 1), n), 2) for n in range(10, tasks + 1)}
    return line_of(times, before)


HARD = hard_line()
GOALS = [{"cycle_time": 1000}, {"stations": 90}, {"cycle_time": 1000, "stations": 140}]


@pytest.mark.parametrize("goal", GOALS)
def test_stopped_at_once_it_still_has_a_valid_balance(goal):
    result = antline.solve(HARD, **goal, should_stop=lambda: True)
    Oracle(HARD, **goal).check(result)
    assert (result.stop_reason, result.optimal, result.iterations) == ("stopped", False, 1)


def test_the_first_balance_on_a_station_count_is_a_fair_one_with_varying_times_too():
    line = {"tasks": [task | {"time_stddev": task["time"] / 10} for task in HARD["tasks"]]}
    options = {"stations": 40, "confidence": 0.95}
    result = antline.solve(line, **options, should_stop=lambda: True)
    Oracle(line, **options).check(result)
    assert result.cycle_time < 1.2 * result.lower_bound


@pytest.mark.parametrize("algorithm", ["auto", "aco", "ga"])
def test_a_stop_or_the_time_limit_gives_the_best_so_far(algorithm):
    asked, seen = count(), []
    options = {"cycle_time": 1000, "algorithm": algorithm, "iterations": 10**6}
    result = antline.solve(
        HARD, **options, should_stop=lambda: next(asked) > 30, on_improvement=seen.append
    )
    assert (result.stop_reason, result.stations) == ("stopped", seen[-1].stations)
    assert antline.solve(HARD, **options, time_limit=0.05).stop_reason == "time_limit"


def test_the_history_names_each_phase_and_never_goes_back():
    result = antline.solve(HARD, cycle_time=1000, iterations=200, time_limit=600)
    rows = result.history
    assert [row.iteration for row in rows] == list(range(1, 201))
    assert {row.phase for row in rows} == {"start", "colony", "exact", "mending", "smoothing"}
    bests = [(row.station_count, row.smoothness) for row in rows]
    assert bests == sorted(bests, reverse=True)
    assert bests[0] > bests[-1] == (result.station_count, result.smoothness)
    assert [row.lower_bound for row in rows] == sorted(row.lower_bound for row in rows)
    assert all((row.evaporation is not None) for row in rows if row.phase == "colony")


def test_iterations_grow_so_that_an_hour_takes_fewer_than_5000():
    steps_an_hour = 3600 * 10**9  # some twenty times what a core does
    assert (
        sum(portfolio._FIRST_ITERATION * portfolio._GROWTH**row for row in range(4000))
        > steps_an_hour
    )


@pytest.mark.parametrize("goal", GOALS)
def test_a_seed_and_iterations_fix_the_balance_also_beside_other_solves(goal):
    def stations(seed):
        return antline.solve(HARD, **goal, seed=seed, iterations=60, time_limit=600).stations

    with ThreadPoolExecutor(3) as pool:
        first, again, other = pool.map(stations, [1, 1, 2])
    assert first == again != other


def test_smoothing_evens_the_loads_and_can_be_turned_off():
    line = line_of([5, 5, 1, 1], {2: [1], 3: [2], 4: [3]})
    assert [s.load for s in antline.solve(line, cycle_time=11).stations] == [5, 7]
    rough = antline.solve(line, cycle_time=11, smooth=False)
    assert ([s.load for s in rough.stations], rough.optimal) == ([11, 1], True)


def test_threads_reach_the_same_proved_answers():
    for seed in range(150):
        random = Random(seed)
        document, options = random_case(random, 6, (add_rules, add_today, add_models))
        try:
            alone = antline.solve(document, **options)
        except antline.Infeasible:
            with pytest.raises(antline.Infeasible):
                antline.solve(document, **options, threads=3)
            continue
        result = antline.solve(document, **options, threads=3, time_limit=600)
        Oracle(document, **options).check(result)
        assert result.optimal
        assert (result.cycle_time, result.smoothness) == (alone.cycle_time, alone.smoothness)


def test_an_error_in_a_callback_ends_every_thread():
    def fail(row):
        if row.iteration == 5:
            raise KeyError("the caller's own")

    with pytest.raises(KeyError, match="the caller's own"):
        antline.solve(HARD, cycle_time=1000, threads=3, time_limit=3600, on_iteration=fail)


def test_with_a_full_memory_it_goes_on_and_claims_nothing_false():
    result = antline.solve(HARD, cycle_time=1000, iterations=300, params={"memory_mb": 1})
    Oracle(HARD, cycle_time=1000).check(result)
    assert (result.optimal, result.history[-1].iteration) == (False, 300)
    for seed in range(20):
        random = Random(seed)
        times = [random.randint(20, 60) for _ in range(13)]
        before = [random.sample(range(n), min(n, 1)) for n in range(13)]
        line = line_of(times, {n + 1: [p + 1 for p in ps] for n, ps in enumerate(before)})
        result = antline.solve(line, cycle_time=100, smooth=False, params={"memory_mb": 1})
        assert result.lower_bound == fewest_stations(times, before, 100) == result.station_count


def test_a_line_of_10000_tasks_gets_a_balance_near_its_bound():
    line = hard_line(10_000)
    result = antline.solve(line, cycle_time=2000, smooth=False, iterations=150, time_limit=600)
    assert antline.evaluate(
        antline.Problem.from_dict(line), [s.tasks for s in result.stations], cycle_time=2000
    ).valid
    assert result.station_count < 1.01 * result.lower_bound


def test_nothing_is_left_to_compile_once_the_clock_runs(kernels):
    with event.install_recorder("numba:compiler_lock") as loads:
        for seed in range(200):
            features = (add_rules, add_today, add_models, add_spreads)
            document, options = random_case(Random(seed), 14, features)
            for algorithm in ("auto", "aco", "ga"):
                try:
                    antline.solve(document, **options, algorithm=algorithm, iterations=8)
                except antline.AntlineError:
                    continue
        for goal in GOALS:
            antline.solve(HARD, **goal, iterations=100)
    assert not loads.buffer
