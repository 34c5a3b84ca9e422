"""What a load chart shows, and that the exports draw whatever bars and segments it has."""

import io
from xml.etree import ElementTree

import openpyxl
import pytest

import antline
from antline._files.write.load_chart import Bar, LoadChart, Segment, load_chart, shared_axes
from antline._files.write.svg_chart import draw_svg
from antline._files.write.workbook_chart import draw_in_workbook
from antline._files.write.xlsx_file import XlsxFile
from tests.files.support import unzipped

LINE = antline.Problem(
    cycle_time=10,
    models={"pro": 1, "basic": 3},
    tasks=[
        {"id": "legs", "time": 4, "time_stddev": 1, "current_station": 1},
        {"id": "seat", "times": {"basic": 4, "pro": 8}, "current_station": 2},
        {"id": "pack", "times": {"pro": 6}, "predecessors": ["legs"]},
    ],
)
BALANCE = antline.evaluate(LINE, [["legs", "seat"], [], ["pack"]], mix_rule="average")


def stacks(chart):
    return {b.label: [(s.task.id, s.start, s.end) for s in b.segments] for b in chart.bars}


def test_tasks_are_stacked_by_demand_and_a_station_that_closes_keeps_its_place():
    chart = load_chart(LINE, BALANCE)
    assert stacks(chart) == {1: [("legs", 0, 4), ("seat", 4, 9)], 2: [], 3: [("pack", 0, 1.5)]}
    assert [(series.label, series.loads) for series in chart.markers] == [
        ("Load today", [4, 5, None]),
        ("basic", [8, None, 0]),
        ("pro", [12, None, 6]),
    ]
    first = chart.bars[0]
    assert (first.state, first.overruns, first.heaviest_model) == ("risk", {"pro": 2}, "pro")
    assert (chart.top_with_markers, chart.top_with_margins) == (12, pytest.approx(10.645, abs=1e-3))


def test_a_models_chart_has_its_own_times_and_state():
    chart = load_chart(LINE, BALANCE, model="pro")
    assert stacks(chart)[1] == [("legs", 0, 4), ("seat", 4, 12)]
    assert [bar.state for bar in chart.bars] == ["over", None, None]


def test_moves_are_against_today_unless_another_balance_is_given():
    def moves(**against):
        bars = load_chart(LINE, BALANCE, **against).bars
        return [(s.other_station, s.is_new) for bar in bars for s in bar.segments]

    assert moves() == [(None, False), (2, False), (None, True)]
    assert moves(other={"legs": 3, "pack": 3}) == [(3, False), (None, True), (None, False)]
    assert moves(other={}) == [(None, False)] * 3


def test_tasks_that_break_a_rule_are_marked_but_not_those_of_an_overload():
    bars = load_chart(LINE, antline.evaluate(LINE, [["pack"], ["legs", "seat"]])).bars
    assert [s.task.id for bar in bars for s in bar.segments if s.breaks_rule] == ["pack", "legs"]


@pytest.fixture
def two_sided():
    """Two bars at one station, and a wait in the second."""
    legs, seat, _ = LINE.tasks
    bars = [
        Bar(station=1, label="1 left", segments=[Segment(legs, 4, 0, 4)], load=4),
        Bar(station=1, label="1 right", segments=[Segment(seat, 5, 4, 9)], load=9),
    ]
    return LoadChart(bars=bars, markers=[], cycle_time=10, confidence=0.95)


def test_shared_axes_have_a_place_for_each_bar_and_for_closed_stations(two_sided):
    axes = shared_axes([two_sided, load_chart(LINE, BALANCE, confidence=0.5)])
    assert axes == ([1, 1, 2, 3], 10)


def test_the_picture_draws_a_stations_bars_side_by_side_with_their_waits(two_sided):
    svg = ElementTree.fromstring(draw_svg(two_sided, LINE, BALANCE))
    boxes = {box.findtext("{*}title"): box.attrib for box in svg.iterfind("{*}rect")}
    left, right = boxes["Station 1 left: legs, 4"], boxes["Station 1 right: seat, 5"]
    assert float(left["x"]) + float(left["width"]) < float(right["x"])
    assert float(right["y"]) + float(right["height"]) == pytest.approx(float(left["y"]), abs=0.01)


def test_the_workbook_draws_a_wait_as_a_block_without_colour(two_sided):
    xlsx = XlsxFile()
    xlsx.facts("Summary", {}).insert_chart(0, 0, draw_in_workbook(xlsx, two_sided, LINE))
    data = xlsx.close()
    rows = list(openpyxl.load_workbook(io.BytesIO(data))["Chart data"].values)
    assert rows[1:] == [("1 left", 10, 4, None), ("1 right", 10, 4, 5)]
    [wait] = ElementTree.fromstring(unzipped(data)["xl/charts/chart1.xml"]).iterfind(".//{*}dPt")
    assert wait.find("{*}idx").get("val") == "1"
    assert wait.find("{*}spPr/{*}noFill") is not None
