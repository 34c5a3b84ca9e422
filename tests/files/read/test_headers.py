"""Headers that look like one thing and are another, and columns that only seem to matter."""

import pytest

from tests.files.support import HEADER, LINE, ROWS, TABLE, inspect, line, text, warned, xlsx

FOLLOWERS = ["2; 3", 4, 4, None]


def beside(title, cells):
    return text([[*row, cell] for row, cell in zip(TABLE, [title, *cells], strict=True)])


@pytest.mark.parametrize("title", ["Target/hr", "Pcs per hour", "产能(件/小时)", "Stück/h"])
def test_a_rate_is_no_time(title):
    assert line(beside(title, [720, 480, 900, 400])) == LINE


@pytest.mark.parametrize(
    ("title", "unit"), [("Standard time/unit", None), ("min/pc", "min"), ("Time (s/piece)", "s")]
)
def test_a_time_per_piece_is_a_time(title, unit):
    file = text([["Task", title, "Predecessors"], *ROWS])
    assert (line(file), inspect(file).problem.time_unit) == (LINE, unit)


def test_a_unit_tells_the_times_from_other_numbers():
    rows = [["Task", "Ws (dtk)", "Predecessors", "Zzz"], *([*row, 2] for row in ROWS)]
    assert warned(text(rows), "'Ws (dtk)' (column B) is taken for the task times") == LINE


@pytest.mark.parametrize("title", ["Must precede", "Predecessor of", "Following", "Vorgänger von"])
def test_the_contents_tell_which_way_a_two_way_header_points(title):
    forwards = [[*row[:2], cell] for row, cell in zip(ROWS, FOLLOWERS, strict=True)]
    assert warned(text([["Task", "Time", title], *forwards]), "for the successors") == LINE
    assert warned(text([["Task", "Time", title], *ROWS]), "for the predecessors") == LINE


def test_lists_of_earlier_tasks_are_precedence_under_a_misleading_header():
    rows = [["Task", "Time", "Must finish first"], *ROWS]
    assert warned(text(rows), "for the predecessors") == LINE


def test_numbered_columns_with_an_unknown_header_are_all_read():
    rows = [["Task", "Time", "P1", "P2"], [1, 5, 0, 0], [2, 7.5, 1, 0], [3, 4, 1, 0], [4, 9, 2, 3]]
    assert warned(text(rows), "for the predecessors") == LINE


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("No. of followers", [3, 1, 1, 0]),
        ("# Pred", [0, 1, 1, 2]),
        ("紧前工序数", [0, 1, 1, 2]),
        ("Predecessor names", [None, "Cut", "Cut", "Fold; Glue"]),
        ("Previous station", [1, 1, 2, 2]),
    ],
)
def test_counts_and_names_beside_the_predecessors_are_passed_over(title, cells):
    assert line(beside(title, cells)) == LINE


@pytest.mark.parametrize(
    ("title", "cells"), [("Next review", ["2025-01-01"] * 4), ("Followers", [3, 1, 1, 0])]
)
def test_a_second_column_that_holds_no_precedence_is_told_of(title, cells):
    assert warned(beside(title, cells), f"{title!r} (column D) is ignored") == LINE


def test_a_side_table_gives_neither_times_nor_stations():
    side = [["Station", "Tasks", "Time"], [1, "1; 2", 12.5], [2, "3; 4", 13], [], []]
    file = text([[*row, None, *more] for row, more in zip(TABLE, side, strict=True)])
    assert line(file) == LINE
    assert {task.current_station for task in inspect(file).problem.tasks} == {None}


def test_a_task_called_h_is_no_header_of_hours():
    file = "".join(
        f"{task},{time},{'A' * (task > 'A')}\n" for time, task in enumerate("ABCDEFGHIJ", 5)
    )
    assert warned(file, "for the predecessors")["J"] == (14, ["A"])


def test_titles_of_two_words_hold_together_where_spaces_part_the_fields():
    assert line("Task Time (s) Immediate predecessors\n1 5 -\n2 7.5 1\n3 4 1\n4 9 2,3\n") == LINE


@pytest.mark.parametrize(
    "other",
    [[["ID", "Break", "Duration"], [1, "Tea", 9]], [["Station", "Task", "Time"], [1, 1, 5]]],
)
def test_another_list_of_times_is_no_second_sheet_of_tasks(other):
    assert warned(xlsx([HEADER, *ROWS], Other=other), "sheet 'Other'") == LINE


def test_a_negation_turns_a_rule_round():
    problem = inspect(beside("Not same station as", [None, 3, None, None])).problem
    assert (problem.apart, problem.together) == ((("2", "3"),), None)
    reading = inspect(beside("Not allowed stations", [None, 3, None, None]))
    assert reading.problem.tasks[1].allowed_stations is None
    assert "'Not allowed stations' (column D) is ignored" in reading.warnings[0]


@pytest.mark.parametrize(("title", "spread"), [("Std. Deviation (s)", 4), ("Sigma^2", 2)])
def test_a_spread_is_told_from_its_square(title, spread):
    assert inspect(beside(title, [4] * 4)).problem.tasks[0].time_stddev == spread


@pytest.mark.parametrize(
    ("title", "model"), [("A型时间", "A型"), ("Time X", "Model X"), ("Pro processing time", "Pro")]
)
def test_a_model_is_found_in_a_longer_header(title, model):
    problem = inspect(beside(title, [1, 2, 3, 4]), models={model: 1}).problem
    assert problem.tasks[1].times == {model: 2}


def test_an_unknown_header_keeps_its_direction_when_the_rows_are_sorted_backwards():
    assert warned(text([["Task", "Time", "Zzz"], *ROWS[::-1]]), "for the predecessors") == LINE


def test_lists_under_an_unknown_header_may_refer_to_the_count_of_the_rows():
    rows = [["Name", "Time", "Zzz"], *(["Fit", *row[1:]] for row in ROWS)]
    assert warned(text(rows), "for the predecessors") == LINE
