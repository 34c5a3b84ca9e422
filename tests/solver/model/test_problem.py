"""The problem document and the run options: what is taken, and how a mistake is named."""

import pickle
from random import Random

import pytest

import antline
from tests.solver.lines import add_models, add_rules, add_spreads, add_today, line_of, random_case

PAIR = line_of([3, 4], {2: [1]})


def with_task(**fields):
    return {"tasks": [{"id": "A", "time": 1}, {"id": "Bolt", "time": 2, **fields}]}


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (
            line_of([1, 1, 1], {1: [3], 2: [1], 3: [2]}),
            "/tasks/0/predecessors",
            "'1' -> '2' -> '3'",
        ),
        (with_task(predecessors=["Bolt"]), "/tasks/1/predecessors", "'Bolt' -> 'Bolt'"),
        (with_task(predecessors=["Z"]), "/tasks/1/predecessors/0", "unknown predecessor 'Z'"),
        (with_task(id="A"), "/tasks/1/id", "'A' is repeated"),
        (with_task(time=-1), "/tasks/1/time", "'Bolt'"),
        (with_task(time=float("nan")), "/tasks/1/time", "'Bolt'"),
        (with_task(time=float("inf")), "/tasks/1/time", "'Bolt'"),
        (with_task(time=10**8 + 1), "/tasks/1/time", "'Bolt'"),
        (with_task(time=True), "/tasks/1/time", "'Bolt'"),
        (with_task(time=None), "/tasks/1/time", "time is missing"),
        (with_task(predecesors=[]), "/tasks/1/predecesors", "'predecessors'"),
        (with_task() | {"cycletime": 5}, "/cycletime", "'cycle_time'"),
        (with_task() | {"cycle_time": 0}, "/cycle_time", "cycle_time"),
        (with_task() | {"apart": [["A", "Bolts"]]}, "/apart/0/1", "'Bolt'"),
        (with_task(allowed_stations=[0]), "/tasks/1/allowed_stations/0", "'Bolt'"),
        (with_task(allowed_stations=[]), "/tasks/1/allowed_stations", "must not be empty"),
        (with_task(time_stddev=-1), "/tasks/1/time_stddev", "'Bolt'"),
        (with_task(times={"pro": 1}), "/tasks/1/times", "not both"),
        (with_task(time=None, times={"pro": 1}), "/tasks/1/times", "no models"),
        (
            with_task(time=None, times={"basik": 1}) | {"models": {"basic": 1}},
            "/tasks/1/times/basik",
            "'basic'",
        ),
        (
            with_task(uses={"spase": 1}) | {"station_limits": {"space": 1}},
            "/tasks/1/uses/spase",
            "'space'",
        ),
        (with_task() | {"models": {"basic": 0}}, "/models", "demand above 0"),
        ({"tasks": []}, "/tasks", "at least one task"),
        (line_of([1] * 10_001), "/tasks", "10,000"),
    ],
)
def test_a_mistake_in_a_problem_is_named_and_pointed_at(document, pointer, words):
    with pytest.raises(antline.InvalidProblem) as refusal:
        antline.Problem.from_dict(document)
    assert [mistake.pointer for mistake in refusal.value.mistakes] == [pointer]
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "no goal"),
        ({"cycle_time": 3.5}, "task '2' takes 4, longer than the cycle time 3.5"),
        ({"stations": 0}, "stations"),
        ({"cycle_tme": 5}, "'cycle_time'"),
        ({"stations": 1, "algorithm": "sa"}, "algorithm"),
        ({"stations": 1, "time_limit": 3601}, "time_limit"),
        ({"stations": 1, "confidence": 1}, "below 1"),
        ({"stations": 1, "confidence": 0.4}, "confidence"),
        ({"stations": 1, "params": {"alpah": 1}}, "'alpha'"),
        ({"stations": 1, "algorithm": "aco", "params": {"r1": 0.9}}, "add up to 1"),
        ({"stations": 1, "params": {"rho2": 0.2}}, "rho2_min"),
    ],
)
def test_a_mistake_in_the_options_is_named(options, words):
    with pytest.raises(antline.InvalidProblem) as refusal:
        antline.solve(PAIR, **options)
    assert words in str(refusal.value)
    assert pickle.loads(pickle.dumps(refusal.value)).mistakes == refusal.value.mistakes


def test_an_integer_id_is_its_digits():
    problem = antline.Problem.from_dict(
        {"tasks": [{"id": 2, "time": 1, "predecessors": ["10"]}, {"id": "10", "time": 1}]}
    )
    assert antline.solve(problem, stations=1).stations[0].tasks == ["10", "2"]


@pytest.mark.parametrize("algorithm", ["auto", "aco", "rpw", "ga"])
def test_decimal_times_add_up_exactly(algorithm):
    result = antline.solve(line_of([0.1, 0.2]), cycle_time=0.3, algorithm=algorithm)
    assert (result.station_count, result.stations[0].load, result.idle_time) == (1, 0.3, 0)
    apart = antline.solve(line_of([10**8, 0.000001]), cycle_time=10**8, algorithm=algorithm)
    assert apart.station_count == 2


def test_a_run_that_gives_a_goal_ignores_both_of_the_problems_defaults():
    line = PAIR | {"cycle_time": 7, "stations": 2}
    assert antline.solve(line).goal == "smoothest"
    assert antline.solve(line, cycle_time=7).station_count == 1
    assert antline.solve(line, stations=2).cycle_time == 4


def test_problems_and_results_come_back_whole_from_their_documents():
    solved = 0
    for seed in range(100):
        features = (add_rules, add_today, add_models, add_spreads)
        document, options = random_case(Random(seed), 5, features)
        problem = antline.Problem.from_dict(document)
        assert antline.Problem.from_dict(problem.to_dict()) == problem
        try:
            result = antline.solve(problem, **options)
        except antline.Infeasible:
            continue
        assert antline.Result.from_dict(result.to_dict()) == result
        solved += 1
    assert solved > 30
