"""The last check of a result catches each kind of wrong staffing."""

import pytest

import antline
from antline._evaluation.self_check import SelfCheck
from tests.solver.lines import line_of

NAMELESS = line_of([20, 4, 6], max_parallel=2)
TEAM = line_of([15, 4, 6], max_parallel=2) | {
    "team": [{"id": "A"}, {"id": "B", "efficiency": 0.5}, {"id": "C"}]
}


def with_fields(document, *fields):
    """For the first tasks."""
    tasks = [task | more for task, more in zip(document["tasks"], [*fields, {}, {}], strict=False)]
    return document | {"tasks": tasks}


def checked(document, options, staffs=None, **fields):
    """A result with task 1 and then tasks 2 and 3, which just fit a cycle of 10."""
    staffs = staffs or (["AB", "C"] if "team" in document else [2, 1])
    stations = [
        {"number": number, "tasks": list(tasks), "load": 10, "idle": 0}
        | (
            {"operators": len(who), "staff": list(who)}
            if "team" in document
            else {"operators": who}
        )
        for number, tasks, who in zip([1, 2], ["1", "23"], staffs, strict=True)
    ]
    figures = {"cycle_time": 10, "bottleneck_time": 10, "efficiency": 1, "smoothness": 0}
    counts = {"station_count": 2, "operator_count": 3, "idle_time": 0, "stations": stations}
    run = {"algorithm": "auto", "seed": 0, "iterations": 1, "solve_seconds": 0}
    proof = {"goal": "fewest_operators", "lower_bound": 3, "optimal": True, "stop_reason": None}
    result = antline.Result.from_dict(figures | counts | run | proof | fields)
    asked = antline.Options(**{"cycle_time": 10, **options})
    return SelfCheck(antline.Problem.from_dict(document), asked).passed(result)


@pytest.mark.parametrize("document", [NAMELESS, TEAM])
def test_a_balance_that_just_fits_passes(document):
    assert checked(document, {}).operator_count == 3


MACHINES = with_fields(NAMELESS, {}, {"equipment": ["press"]}, {"equipment": ["iron"]})


@pytest.mark.parametrize(
    ("document", "options", "changes", "words"),
    [
        (NAMELESS, {"max_parallel": 1}, {}, "station 1 has too many operators"),
        (with_fields(NAMELESS, {"max_parallel": 1}), {}, {}, "station 1 has too many operators"),
        (with_fields(NAMELESS, {"time": 20.000001}), {}, {}, "station 1 does not fit"),
        (with_fields(NAMELESS, {"time_stddev": 0.01}), {"confidence": 0.6}, {}, "does not fit"),
        (MACHINES, {"max_equipment": 1}, {}, "station 2 has too many kinds of machine"),
        (NAMELESS, {}, {"operator_count": 4}, "counts 4 operators"),
        (NAMELESS, {"operators": 4}, {}, "4 were asked for"),
        (NAMELESS, {"cycle_time": None, "operators": 2}, {}, "2 were asked for"),
        (NAMELESS, {"operators": 3, "stations": 1}, {}, "1 were asked for"),
        (NAMELESS, {}, {"lower_bound": 4}, "above its own value"),
        (NAMELESS, {}, {"lower_bound": 2}, "calls 3 optimal"),
        (TEAM, {"absent": ["C"]}, {}, "station 2 is not staffed"),
        (TEAM, {}, {"staffs": ["AB", "D"]}, "station 2 is not staffed"),
        (TEAM, {}, {"staffs": ["AB", ""]}, "station 2 is not staffed"),
        (TEAM, {}, {"staffs": ["AB", "A"]}, "at two places"),
        (TEAM, {}, {"staffs": ["AC", "B"]}, "station 2 does not fit"),
        (with_fields(TEAM, {"skills": {"B": 0}}), {}, {}, "'B' cannot do"),
        (with_fields(TEAM, {"operator_times": {"A": None}}), {}, {}, "'A' cannot do"),
        (with_fields(TEAM, {"operator_times": {"B": 30.000001}}), {}, {}, "station 1 does not fit"),
        (with_fields(TEAM, {}, {"skills": {"C": 0.9999999}}), {}, {}, "station 2 does not fit"),
    ],
)
def test_each_kind_of_fault_is_named(document, options, changes, words):
    with pytest.raises(antline.SelfCheckFailed, match=f"{words}.*fault in Antline"):
        checked(document, options, **changes)
