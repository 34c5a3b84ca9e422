"""Exports hold the right figures, keep text as text, and read back as the same problem."""

import csv
import io
import json
import re
from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import antline
from tests.files.support import inspect, saved, shape, unzipped

EXAMPLES = Path(__file__).parents[3] / "examples"
SVG = "{http://www.w3.org/2000/svg}"

PLAIN = antline.Problem(
    name="Stool",
    line="Line 3",
    time_unit="s",
    cycle_time=10,
    tasks=[
        {"id": "legs", "name": "Fit the legs", "time": 4},
        {"id": "seat", "time": 5.5, "predecessors": ["legs"]},
        {"id": "pack", "time": 7, "predecessors": ["legs", "seat"]},
    ],
)
FULL = antline.Problem(
    time_unit="min",
    cycle_time=10,
    stations=3,
    models={"basic": 3, "pro": 1},
    station_limits={"space": 5, "strain": 2.5},
    together=[["legs", "seat"]],
    apart=[["legs", "pack"], ["seat", "pack"]],
    tasks=[
        {"id": "legs", "time": 4, "time_stddev": 1, "current_station": 1, "uses": {"space": 2}},
        {"id": "seat", "times": {"basic": 4, "pro": 8}, "current_station": 2},
        {
            "id": "pack",
            "times": {"pro": 6},
            "current_station": 3,
            "allowed_stations": [1, 3, 4, 5, 6],
        },
    ],
)
BALANCE = [["legs", "seat"], ["pack"]]


def result_of(problem, stations, **options):
    scored = antline.evaluate(problem, stations, **options)
    names = {field.name for field in fields(antline.Result)} & {f.name for f in fields(scored)}
    row = antline.HistoryRow(
        iteration=1,
        elapsed_seconds=0.01,
        phase="rpw",
        station_count=scored.station_count,
        bottleneck_time=scored.bottleneck_time,
        efficiency=scored.efficiency,
        smoothness=scored.smoothness,
        objective=None,
        lower_bound=1,
    )
    return antline.Result(
        **{name: getattr(scored, name) for name in names},
        algorithm="rpw",
        seed=0,
        goal="fewest_stations",
        lower_bound=1,
        optimal=False,
        stop_reason="iterations",
        iterations=1,
        solve_seconds=0.01,
        history=[row],
    )


def exported(problem, kind, stations=BALANCE, **options):
    return antline.export_result(problem, result_of(problem, stations, **options), kind)


def full(kind):
    return exported(FULL, kind, [["legs", "seat"], [], ["pack"]], mix_rule="average")


def sheets(data):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}


def records(rows):
    return [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def read_back(data):
    reading = inspect(data)
    assert reading.warnings == ()
    return reading.problem


def test_the_workbook_of_a_balance():
    book = sheets(exported(PLAIN, "xlsx"))
    assert list(book)[:4] == ["Summary", "Stations", "Tasks", "History"]
    assert {("Stations", 2), ("Efficiency", 0.825), ("Idle time (s)", 3.5)} < set(book["Summary"])
    assert book["Stations"][1:] == [(1, 9.5, 0.5, 0.95, "legs; seat"), (2, 7, 3, 0.7, "pack")]
    assert book["Tasks"][2] == ("seat", None, 5.5, "legs", 1, 4, 9.5)
    assert records(book["History"])[0]["Bottleneck time"] == 9.5


def test_the_workbooks_chart_stacks_the_tasks_under_the_cycle_line():
    data = exported(PLAIN, "xlsx")
    chart = ElementTree.fromstring(unzipped(data)["xl/charts/chart1.xml"])
    assert chart.find(".//{*}barChart/{*}grouping").get("val") == "stacked"

    def ranges(kind):
        return [f.text for f in chart.iterfind(f".//{{*}}{kind}/{{*}}ser/{{*}}val//{{*}}f")]

    assert ranges("barChart") == ["'Chart data'!$C$2:$C$3", "'Chart data'!$D$2:$D$3"]
    assert ranges("lineChart") == ["'Chart data'!$B$2:$B$3"]
    assert sheets(data)["Chart data"][1:] == [(1, 10, 4, 5.5), (2, 10, 7, None)]


def test_a_station_of_very_many_tasks_keeps_its_height_in_the_chart():
    problem = antline.Problem(tasks=[{"id": n, "time": 1} for n in range(300)])
    _, row = sheets(exported(problem, "xlsx", [range(300)]))["Chart data"]
    assert (sum(row[2:]), len(row) < 255) == (300, True)


def test_the_workbook_carries_moves_models_and_chances():
    book = sheets(full("xlsx"))
    first = records(book["Stations"])[0]
    assert {("Stations", 2, 3), ("Moves", 1, None)} < set(book["Summary"])
    assert book["Moves"][1:] == [("seat", None, 2, 1)]
    assert (first["Load (min)"], first["Load today"], first["Used [space]"]) == (9, 4, 2)
    assert (first["Load [basic]"], first["Load [pro]"], first["Overrun [pro]"]) == (8, 12, 2)
    # Basic has two deviations to spare and pro is two over: 0.75 Φ(2) + 0.25 Φ(-2).
    assert first["On-time chance"] == pytest.approx(0.738625, abs=1e-6)
    assert [(m["Model"], m["Share"]) for m in records(book["Models"])] == [
        ("basic", 0.75),
        ("pro", 0.25),
    ]


def test_the_csv_of_a_balance():
    data = exported(PLAIN, "csv")
    assert data.startswith(b"\xef\xbb\xbf")
    assert data.endswith(b"\r\n")
    assert csv_rows(data) == [
        ["Station", "ID", "Name", "Time (s)", "Predecessors", "Start (s)", "End (s)"],
        ["1", "legs", "Fit the legs", "4", "", "0", "4"],
        ["1", "seat", "", "5.5", "legs", "4", "9.5"],
        ["2", "pack", "", "7", "legs; seat", "0", "7"],
    ]
    assert read_back(data).tasks == PLAIN.tasks


def test_the_csv_carries_every_field_and_the_stations_figures():
    seat = records(csv_rows(full("csv")))[1]
    assert (seat["Moved"], seat["Station overrun [pro]"]) == ("yes", "2")
    assert seat["Station on-time chance"] == "0.738625"
    assert read_back(full("csv")) == FULL.model_copy(update={"cycle_time": None, "stations": None})


def test_the_json_is_the_result():
    assert json.loads(exported(PLAIN, "json")) == result_of(PLAIN, BALANCE).to_dict()


def test_the_svg_draws_each_task_to_the_scale_of_the_cycle_line():
    svg = ElementTree.fromstring(exported(PLAIN, "svg"))
    bars = [rect for rect in svg.iter(f"{SVG}rect") if len(rect)]
    floor = float(bars[0].get("y")) + float(bars[0].get("height"))
    cycle_line = next(line for line in svg.iter(f"{SVG}line") if line.get("stroke-dasharray"))
    cycle = floor - float(cycle_line.get("y1"))
    heights = [10 * float(bar.get("height")) / cycle for bar in bars]
    assert heights == pytest.approx([4, 5.5, 7], abs=0.001)
    assert bars[0].get("x") == bars[1].get("x") != bars[2].get("x")


def test_the_svg_marks_moves_models_and_today():
    titles = {title.text for title in ElementTree.fromstring(full("svg")).iter(f"{SVG}title")}
    assert titles > {
        "Station 1: seat, 5, moved from station 2",
        "Station 1, pro: 12",
        "Station 2, Load today: 5",
    }


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json", "svg"])
def test_a_line_with_no_work_can_be_exported(kind):
    problem = antline.Problem(tasks=[{"id": "idle", "time": 0}])
    data = exported(problem, kind, [["idle"]])
    assert b"idle" in (b"".join(unzipped(data).values()) if kind == "xlsx" else data)


@pytest.mark.parametrize("problem", [PLAIN, FULL])
@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_a_problem_reads_back(problem, kind):
    assert read_back(antline.export_problem(problem, kind)) == problem


def test_the_workbook_of_a_balance_reads_back():
    assert read_back(exported(PLAIN, "xlsx")) == PLAIN
    assert read_back(full("xlsx")) == FULL


def test_an_exported_workbook_can_be_worked_on():
    book = openpyxl.load_workbook(io.BytesIO(antline.export_problem(PLAIN, "xlsx")))
    for cell, value in {"A5": "ship", "C5": 2, "D5": "pack ", "A6": "Total", "C6": 18.5}.items():
        book["Tasks"][cell] = value
    assert shape(read_back(saved(book))) == shape(PLAIN) | {"ship": (2, ["pack"])}


def test_alb_numbers_the_tasks_and_turns_groups_into_pairs():
    rules = {"together": [["legs", "seat"]], "apart": [["legs", "seat", "pack"]]}
    problem = read_back(antline.export_problem(antline.Problem(**PLAIN.to_dict(), **rules), "alb"))
    assert shape(problem) == {"1": (4, []), "2": (5.5, ["1"]), "3": (7, ["1", "2"])}
    assert (problem.cycle_time, problem.together) == (10, (("1", "2"),))
    assert problem.apart == (("1", "2"), ("1", "3"), ("2", "3"))
    assert read_back(antline.export_problem(problem, "alb")) == problem


def test_alb_refuses_by_name_what_it_cannot_hold():
    names = "models, station_limits, times, time_stddev, allowed_stations, uses, current_station"
    with pytest.raises(antline.InvalidProblem, match=names):
        antline.export_problem(FULL, "alb")


def test_an_unknown_format_and_a_strangers_result_are_refused():
    with pytest.raises(antline.InvalidProblem, match="json, xlsx, alb, not 'pdf'"):
        antline.export_problem(PLAIN, "pdf")
    other = antline.Problem(tasks=[{"id": "legs", "time": 1}])
    with pytest.raises(antline.InvalidProblem, match="not a balance of this problem"):
        antline.export_result(other, result_of(PLAIN, BALANCE), "csv")


AWKWARD = [
    *("=1+1", "+1", "-1", "@SUM(A1)", "<b>", "<r>x</r>", "{=1}", "'=1", "Sheet!A1", "&amp;"),
    *("007", "7", "1.10", "1.1", "3-5", "1e5", "a, b", 'say "hi"', "two\nlines", "_x0041_"),
    *("Total", "none", "-", "0", "and", "mailto:a", "[1]", "Time"),
]


@pytest.fixture(scope="module")
def awkward():
    tasks = [
        {"id": task, "name": task, "time": 1, "predecessors": AWKWARD[max(place - 2, 0) : place]}
        for place, task in enumerate(AWKWARD)
    ]
    return antline.Problem(name="=cmd|<b>", time_unit="=A1!", tasks=tasks)


def test_text_stays_text_in_a_workbook(awkward):
    data = exported(awkward, "xlsx", [[task] for task in AWKWARD])
    entries = unzipped(data)
    assert not any(b"<f>" in entries[name] for name in entries if name.startswith("xl/worksheets/"))
    references = re.findall(rb"<c:f>(.*?)</c:f>", entries["xl/charts/chart1.xml"])
    assert {reference.split(b"!")[0] for reference in references} == {b"'Chart data'"}
    assert read_back(data) == awkward


def test_text_stays_text_in_csv(awkward):
    data = exported(awkward, "csv", [AWKWARD])
    fields = [field for row in csv_rows(data) for field in row]
    assert not any(field.startswith(("=", "+", "-", "@")) for field in fields)
    assert {"'=1+1", "'007", "'3-5"} < set(fields)
    assert read_back(data).tasks == awkward.tasks


def test_text_stays_text_in_svg(awkward):
    svg = ElementTree.fromstring(exported(awkward, "svg", [[task] for task in AWKWARD]))
    assert {element.tag.removeprefix(SVG) for element in svg.iter()} == {
        *("svg", "title", "rect", "line", "text")
    }
    assert {"<b>", "=1+1", "=cmd|<b>"} < {text.text for text in svg.iter(f"{SVG}text")}


@st.composite
def problems(draw):
    letters = st.characters(exclude_categories=["Cs"], exclude_characters="\x00")
    words = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=6).filter(str.strip)
    ids = draw(st.lists(words, min_size=1, max_size=6, unique=True))
    times = st.integers(0, 10**14).map(lambda millionths: millionths / 10**6)
    tasks = [
        {
            "id": task,
            "name": draw(st.none() | words),
            "time": draw(times),
            "predecessors": draw(st.lists(st.sampled_from(ids[:place]))) if place else [],
        }
        for place, task in enumerate(ids)
    ]
    groups = st.lists(st.lists(st.sampled_from(ids), min_size=1), min_size=1, max_size=2)
    return antline.Problem(name=draw(words), tasks=tasks, apart=draw(st.none() | groups))


@settings(derandomize=True, database=None, deadline=None, max_examples=12)
@given(problems())
def test_any_problem_reads_back_from_its_workbook(problem):
    assert read_back(antline.export_problem(problem, "xlsx")) == problem


def test_the_example_workbook_is_the_example_line():
    assert read_back(EXAMPLES / "desk-lamp.xlsx") == read_back(EXAMPLES / "desk-lamp.json")
