"""The figures of a given balance, and each way in which it can be wrong."""

from random import Random

import numpy as np
import pytest

import antline
from tests.solver.lines import add_models, add_spreads, line_of, random_goal, random_line


def evaluate(document, stations, **options):
    return antline.evaluate(antline.Problem.from_dict(document), stations, **options)


def with_first(document, **fields):
    return document | {"tasks": [document["tasks"][0] | fields, *document["tasks"][1:]]}


LINE = line_of([4, 3, 5], {2: [1]})


def test_the_papers_first_table(reference_data):
    problem = antline.read(reference_data / "benchmarks/scholl/KILBRID.IN2")
    stations = [
        [1, 11, 12, 13, 15, 18, 39],
        [2, 7, 8, 16],
        [14, 17, 19, 20, 27, 31],
        [21],
        [23, 24],
        [3, 4, 22, 30, 33, 34],
        [5, 25, 29, 36],
        [6, 26, 28, 35],
        [9, 10, 32, 38, 40],
        [37, 41, 42, 43, 44, 45],
    ]
    found = antline.evaluate(problem, stations, cycle_time=57)
    assert found.valid
    assert [station.load for station in found.stations] == [55, 54, 57, 55, 56, 57, 56, 54, 55, 53]
    assert (round(found.efficiency, 3), round(found.smoothness, 3)) == (0.968, 2.191)


def test_a_closed_station_keeps_its_number_and_is_not_counted():
    found = evaluate(LINE, [["2", "1"], [], ["3"]], cycle_time=8)
    assert [(s.number, s.tasks, s.idle) for s in found.stations] == [
        (1, ["1", "2"], 1),
        (3, ["3"], 3),
    ]
    assert (found.station_count, found.bottleneck_time, found.idle_time) == (2, 7, 4)
    assert (found.efficiency, found.smoothness, found.valid) == (0.75, pytest.approx(2**0.5), True)


@pytest.mark.parametrize(
    ("document", "stations", "kind", "words"),
    [
        (LINE, [[2], [1], [3]], "precedence", "'2' is at station 1, but needs task '1'"),
        (LINE, [[1, 3], [2]], "overload", "load of 9, which is 1 over the cycle time 8"),
        (LINE, [[1, 2]], "missing_task", "'3' is at no station"),
        (LINE, [[1, 2], [3], [3]], "repeated_task", "at stations 2 and 3"),
        (LINE, [[1, 2], [3, "x"]], "unknown_task", "'x'"),
        (LINE | {"together": [[2, 3]]}, [[1, 2], [3]], "together", "'2' and '3' must be together"),
        (LINE | {"apart": [[1, 2]]}, [[1, 2], [3]], "apart", "share station 1"),
        (with_first(LINE, allowed_stations=[2, 3]), [[1, 2], [3]], "allowed_stations", "2 or 3"),
        (
            with_first(LINE, uses={"space": 2.5}) | {"station_limits": {"space": 2}},
            [[1, 2], [3]],
            "station_limits",
            "uses 2.5 of 'space'",
        ),
        (with_first(LINE, current_station=2), [[1, 2], [3]], "max_moves", "max_moves is 0"),
        (with_first(LINE, time_stddev=1), [[1, 2], [3]], "overload", "margin for varying times"),
    ],
)
def test_each_broken_rule_is_named(document, stations, kind, words):
    found = evaluate(document, stations, cycle_time=8, max_moves=0, confidence=0.95)
    assert not found.valid
    assert [violation.kind for violation in found.violations] == [kind]
    assert words in found.violations[0].message


@pytest.mark.parametrize("stations", ["12", ["12"], [[1.5]], [None], {"1": ["1"]}])
def test_what_is_no_list_of_lists_of_ids_is_refused(stations):
    with pytest.raises(antline.InvalidProblem, match="station"):
        evaluate(LINE, stations)


def test_models_are_weighted_by_demand_and_their_overruns_shown():
    line = {
        "models": {"basic": 75, "pro": 25},
        "tasks": [
            {"id": "A", "times": {"basic": 4, "pro": 12}},
            {"id": "B", "times": {"pro": 4}},
            {"id": "C", "time": 3},
        ],
    }
    found = evaluate(line, [["A"], ["B", "C"]], cycle_time=10, mix_rule="average")
    assert found.valid
    assert [(s.load, s.model_loads) for s in found.stations] == [
        (6, {"basic": 4, "pro": 12}),
        (4, {"basic": 3, "pro": 7}),
    ]
    assert [(m.share, m.efficiency) for m in found.models] == [(0.75, 0.35), (0.25, 0.95)]
    assert found.efficiency == 0.5
    assert found.overruns == [antline.Overrun(model="pro", station=1, excess=2)]
    (violation,) = evaluate(line, [["A"], ["B", "C"]], cycle_time=10).violations
    assert "12 for model 'pro'" in violation.message


def test_a_stations_margin_is_z_times_the_root_of_its_summed_variances():
    line = {"tasks": [{"id": n, "time": 10, "time_stddev": n} for n in (3, 4)]}
    (station,) = evaluate(line, [[3, 4]], cycle_time=25, confidence=0.975).stations
    assert (station.stddev, station.needed_time) == (5, pytest.approx(20 + 1.959964 * 5))
    assert station.on_time_chance == pytest.approx(0.841345)


def simulated(document, result, units=100_000):
    """By station and unit, whether it is in time. A model that skips a task takes no time on it."""
    random, tasks = np.random.default_rng(0), {task["id"]: task for task in document["tasks"]}
    demand = document.get("models", {"": 1})
    models = random.choice(
        len(demand), units, p=np.array([*demand.values()]) / sum(demand.values())
    )
    in_time = []
    for station in result.stations:
        load = np.zeros(units)
        for task in map(tasks.get, station.tasks):
            means = np.array([task.get("time", task.get("times", {}).get(m, 0)) for m in demand])
            does = (means[models] > 0) | ("time" in task)
            load += does * random.normal(means[models], task.get("time_stddev", 0))
        in_time.append(load <= result.cycle_time + 1e-9)
    return np.array(in_time)


@pytest.mark.parametrize("seed", range(20))
def test_the_stated_chances_agree_with_a_simulation(seed):
    random = Random(seed)
    document = random_line(random, 12)
    options = add_models(random, document) if seed % 2 else {}
    options |= add_spreads(random, document)
    goal = random_goal(random, document, options)
    result = antline.solve(document, **options, **dict([goal.popitem()]), iterations=20)
    in_time = simulated(document, result)
    chances = [station.on_time_chance for station in result.stations]
    assert chances == pytest.approx(in_time.mean(axis=1), abs=0.007)
    assert result.on_time_chance == pytest.approx(in_time.all(axis=0).mean(), abs=0.007)
    if options.get("mix_rule") != "average":
        assert min(chances) >= options["confidence"] - 1e-9
