"""Lines with today's stations: true proofs, and never an answer that is worse than today's."""

import pytest

import antline
from antline._search.beam.search import Plan
from antline._search.beam.subproblem import FRONT
from benchmarks.proofs.comparison import QUICK_SEEDS, Budget, compare
from benchmarks.solver.tied import CYCLE, tied_line
from tests.solver.agreement import agree
from tests.solver.oracle import Oracle
from tests.solver.prepared import instance_of, searched, subproblems_of

LONG = {"smooth": False, "time_limit": 600}


def overloaded_by(option):
    """Station 3 is over a cycle of 20 by a task that is short on average. Moving it is enough."""
    stations = {1: [20], 2: [2], 3: [option, 6, 6, 6]}
    tasks = [
        {"id": f"{number}{letter}", "current_station": number}
        | (time if isinstance(time, dict) else {"time": time})
        for number, times in stations.items()
        for letter, time in zip("abcd", times, strict=False)
    ]
    return {"tasks": tasks}


@pytest.mark.parametrize(
    ("document", "options"),
    [
        (overloaded_by({"times": {"rare": 17}}) | {"models": {"usual": 99, "rare": 1}}, {}),
        (overloaded_by({"time": 1, "time_stddev": 10}), {"confidence": 0.95}),
    ],
)
def test_the_move_bound_sees_which_task_is_long_for_the_busiest_model(document, options):
    options = {"cycle_time": 20, "max_moves": 1, **options}
    assert agree(document, options)
    subproblem = subproblems_of(instance_of(document, **options))(3, max_moves=1)
    assert searched(subproblem, Plan(99, FRONT, exact=True)).station_of is not None


def arrays_in(value):
    if isinstance(value, tuple):
        return [array for field in value for array in arrays_in(field)]
    return [value] if hasattr(value, "tobytes") else []


def test_a_search_writes_to_nothing_that_threads_share():
    line = tied_line(0, 60, 3, 5, 0.9)
    instance = instance_of(as_today(line), cycle_time=CYCLE / 100, max_moves=20)
    subproblem = subproblems_of(instance)(line.stations, max_moves=20)
    shared = arrays_in(subproblem)
    before = [array.tobytes() for array in shared]
    assert searched(subproblem, Plan(50, FRONT, exact=False)).depth > 1
    assert [array.tobytes() for array in shared] == before


def as_today(line, **moved):
    """The planted balance as today's, but for the tasks that are `moved` by some stations."""
    tasks = [
        task | {"current_station": line.planted[task["id"]] + moved.get(task["id"], 0)}
        for task in line.document["tasks"]
    ]
    return line.document | {"tasks": tasks}


def without_rules(document):
    tasks = [task | {"allowed_stations": None} for task in document["tasks"]]
    return {"tasks": tasks, "models": document.get("models")}


@pytest.mark.parametrize("algorithm", ["auto", "aco", "ga", "rpw"])
def test_the_first_answer_is_no_worse_than_a_valid_today(algorithm):
    line = tied_line(1, 200, 1, 4, 0.998)
    document = as_today(line) if algorithm in ("auto", "aco") else without_rules(as_today(line))
    options = {"algorithm": algorithm, "iterations": 1, "time_limit": 600}
    cycle, stations = {"cycle_time": line.cycle_time}, {"stations": line.stations}
    assert antline.solve(document, **options, **cycle).station_count <= line.stations
    assert antline.solve(document, **options, **stations).cycle_time <= line.cycle_time
    result = antline.solve(document, **options, **cycle, **stations)
    assert result.smoothness <= result.before.smoothness


def test_after_one_iteration_no_seeded_line_is_worse_than_today():
    assert compare(QUICK_SEEDS[:80], Budget(120, 1, 0.05)).refuted == {}


@pytest.mark.parametrize("rules", [True, False])
def test_a_nearly_valid_today_is_repaired(rules):
    line = tied_line(2, 600, 1, 4, 0.99)
    document = as_today(line, op100=1, op300=-1, op500=2)
    document = document if rules else without_rules(document)
    options = {**LONG, "iterations": 10}
    result = antline.solve(document, cycle_time=CYCLE / 100, **options)
    assert not result.before.valid
    assert result.station_count <= line.stations
    assert len(result.moves) < 100


def test_a_looser_max_moves_gives_no_worse_a_balance():
    line = tied_line(3, 500, 3, 5, 0.97)
    document, counts = without_rules(as_today(line)), []
    for max_moves in 0, 25, 150, 500:
        options = {"cycle_time": CYCLE / 100, "max_moves": max_moves, "iterations": 60, **LONG}
        counts.append(antline.solve(document, **options).station_count)
    assert counts == sorted(counts, reverse=True)
    assert counts[0] == line.stations > counts[1]


@pytest.mark.kernels
@pytest.mark.parametrize("goal", ["cycle_time", "stations"])
@pytest.mark.parametrize("models", [1, 6])
def test_a_long_line_with_tied_tasks_gets_as_far_as_its_planted_balance(goal, models):
    line = tied_line(4, 1000, models, 8, 0.95)
    options = {goal: CYCLE / 100 if goal == "cycle_time" else line.stations}
    result = antline.solve(line.document, **options, **LONG, iterations=40)
    Oracle(line.document, **options).check(result)
    assert result.station_count <= line.stations
    assert result.cycle_time <= CYCLE / 100
