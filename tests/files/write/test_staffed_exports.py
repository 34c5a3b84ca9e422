"""The exports of a staffed line show its operators and machines, and read back."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

import antline
from antline._files.write.load_chart import load_chart
from antline._model.result import LimitingTask
from tests.files.write.test_exports import (
    AWKWARD,
    EXAMPLES,
    PLAIN,
    SVG,
    csv_rows,
    exported,
    read_back,
    records,
    result_of,
    sheets,
)

TEAM = antline.Problem(
    time_unit="s",
    operators=3,
    max_parallel=2,
    max_equipment=2,
    team=[
        {"id": "W1", "name": 'Ann "Next" (B)', "current_station": 1},
        {"id": "007", "efficiency": 0.5},
        {"id": "Time"},
        {"id": "idle", "efficiency": 0.1234567},
    ],
    tasks=[
        {"id": "cut", "time": 10, "equipment": ["saw", "O/L"], "skills": {"idle": 0}},
        {"id": "sew", "time": 20, "equipment": ["saw"], "operator_times": {"W1": 10}},
        {
            "id": "pack",
            "operator_times": {"W1": 9, "007": None, "Time": 12, "idle": 0},
            "max_parallel": 1,
            "predecessors": ["sew"],
        },
    ],
)
STAFF = [{"tasks": ["cut", "sew"], "staff": ["W1", "007"]}, {"tasks": ["pack"], "staff": ["Time"]}]
NAMELESS = antline.Problem(
    max_parallel=3,
    current_operators={"1": 2, "2": 1},
    models={"basic": 3, "pro": 1},
    tasks=[
        {"id": "a", "times": {"basic": 4, "pro": 8}, "current_station": 1, "equipment": ["manual"]},
        {"id": "b", "time": 5, "current_station": 1, "equipment": ["a, b", "Saw", "saw"]},
        {"id": "c", "time": 2, "current_station": 2},
    ],
)
SHARED = [{"tasks": ["a", "b"], "operators": 3}, ["c"]]


def test_a_bar_adds_up_to_its_load_with_the_staffs_own_times():
    # Ann takes 20 and 007 takes 60, so Ann does three units in four.
    bar, _ = load_chart(TEAM, antline.evaluate(TEAM, STAFF)).bars
    assert (bar.operators, bar.names, bar.load) == (2, ['Ann "Next" (B)', "007"], 15)
    assert [(s.time, s.end, s.work) for s in bar.segments] == [(6.25, 6.25, 12.5), (8.75, 15, 17.5)]


def test_a_models_bar_is_shared_too():
    bar, _ = load_chart(NAMELESS, antline.evaluate(NAMELESS, SHARED), model="pro").bars
    assert ([s.work for s in bar.segments], bar.segments[-1].end) == ([8, 5], bar.load)


@pytest.mark.parametrize(("problem", "stations"), [(TEAM, STAFF), (NAMELESS, SHARED)])
def test_every_field_reads_back(problem, stations):
    assert read_back(antline.export_problem(problem, "xlsx")) == problem
    assert read_back(exported(problem, "xlsx", stations)) == problem
    without_goal = problem.model_copy(update={"operators": None})
    assert read_back(exported(problem, "csv", stations)) == without_goal


def test_operators_and_machines_stay_text():
    task = {"id": "a", "time": 1, "equipment": AWKWARD, "skills": dict.fromkeys(AWKWARD, 2)}
    problem = antline.Problem(team=[{"id": name, "name": name} for name in AWKWARD], tasks=[task])
    for kind in "xlsx", "csv":
        assert read_back(exported(problem, kind, [{"tasks": ["a"], "staff": ["=1+1"]}])) == problem


def test_results_give_the_staff_the_output_the_machines_and_the_limiting_task():
    limit = LimitingTask(task="sew", station=1, message="Sewing sets the cycle.")
    result = replace(result_of(TEAM, STAFF), limiting_task=limit)
    book = sheets(antline.export_result(TEAM, result, "xlsx"))
    facts = {("Operators", 3), ("Units an hour", 240), ("Limiting task", limit.message)}
    assert facts | {("Machines needed", 4), ("Not on the line", "idle")} < set(book["Summary"])
    assert book["Machines needed"][1:] == [("O/L", 2), ("saw", 2)]
    assert book["Chart data"][2][0] == "2\n1 operator\nTime"

    sew = records(csv_rows(antline.export_result(TEAM, result, "csv")))[1]
    assert (sew["Station staff"], sew["Station operators"]) == ("W1; 007", "2")
    assert (sew["Line units an hour"], sew["Note"]) == ("240", limit.message)

    svg = ElementTree.fromstring(antline.export_result(TEAM, result, "svg"))
    texts = {text.text for text in svg.iter(f"{SVG}text")}
    assert {"Operators", "007", "Units an hour: 240", limit.message} < texts


def test_a_plain_lines_history_counts_no_operators():
    assert "Operator count" not in sheets(exported(PLAIN, "xlsx"))["History"][0]


def test_alb_refuses_staffing_by_name_and_leaves_mere_machines_out():
    names = "operators, max_parallel, max_equipment, team, equipment, operator_times, skills"
    with pytest.raises(antline.InvalidProblem, match=names):
        antline.export_problem(TEAM, "alb")
    bulletin = antline.Problem(tasks=[{"id": 1, "time": 2, "equipment": ["saw"]}])
    with pytest.warns(UserWarning, match="cannot hold equipment"):
        assert b"1 2\n" in antline.export_problem(bulletin, "alb")


def test_the_sewing_workbook_is_the_sewing_line_whose_balance_today_is_valid():
    line = read_back(EXAMPLES / "polo-shirt.json")
    found = read_back(EXAMPLES / "polo-shirt.xlsx")
    assert (found.tasks, found.team) == (line.tasks, line.team)
    assert (found.max_parallel, found.max_equipment) == (line.max_parallel, line.max_equipment)
    assert antline.evaluate(line, []).before.valid
