"""Times as they are typed, and cells that hold no value."""

import datetime
import io

import pytest
import xlsxwriter
import xlwt

from tests.files.support import (
    HEADER,
    edited,
    inspect,
    line,
    ods,
    refused,
    saved,
    text,
    warned,
    xlsx,
)


def table(cells, header="Time"):
    return [["Task", header, "Pred"], *([f"T{n}", cell, None] for n, cell in enumerate(cells))]


def times(source):
    problem = inspect(source).problem
    return [task.time for task in problem.tasks], problem.time_unit


@pytest.mark.parametrize(
    ("cell", "time"),
    [
        *[(".45", 0.45), ("12,5", 12.5), (",5", 0.5), ("0", 0), ("12.", 12), ("1e2", 100)],
        *[("45 s", 45), ("45s", 45), ("12,5 Sek.", 12.5), ("45秒", 45), ("４５", 45), ('45"', 45)],
        *[("1:05", 65), ("01:05.5", 65.5), ("1:02:03", 3723), ("90:00", 5400), ("0:45 min", 45)],
        *[("1 min 5 s", 65), ("1'05\"", 65), ("1分5秒", 65), ("1m5s", 65)],
        *[("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1\u202f234", 1234), ("0,125", 0.125)],
        *[("0.30000000000000004", 0.3), ("11.999999999999998", 12), ("-1e-15", 0)],
    ],
)
def test_a_time_in_any_usual_form(cell, time):
    assert times(text(table([cell])))[0] == [time]


@pytest.mark.parametrize(
    "cell",
    ["tbd", "-", "-3", "nan", "inf", "1e999", "1e9", "10-12", "5 kg", "1:75", "12%", "1.2.3"],
)
def test_what_is_no_time_is_named(cell):
    refused(text(table([1, cell, 2])), "B3", repr(cell))


def test_clock_cells_are_seconds():
    cells = [datetime.time(0, 1, 5), datetime.time(0, 0, 2, 500_000), datetime.timedelta(hours=25)]
    assert times(xlsx(table(cells, "Time (min)"))) == ([65, 2.5, 90_000], "s")


def test_clock_cells_that_look_like_minutes_and_seconds_are_read_aloud():
    source = xlsx(table([datetime.time(1, 5), datetime.time(0, 45)]))
    assert warned(source, "0:01:05")["T0"] == (3900, [])


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Time", [12, "45 s", "1:05"], ([12, 45, 65], "s")),
        ("Time", ["30 s", "2 min", 0], ([30, 120, 0], "s")),
        ("Time", ["1.5 min", "2 min"], ([1.5, 2], "min")),
        ("Time [min]", [0.5, "45 s", "1:30"], ([0.5, 0.75, 1.5], "min")),
        ("Time (sec)", [20, "1.5 min"], ([20, 90], "s")),
        ("Time", [20, 30], ([20, 30], None)),
    ],
)
def test_units_are_converted_and_never_mixed(header, cells, expected):
    assert times(text(table(cells, header))) == expected


def test_a_bare_number_among_minutes_is_not_guessed():
    refused(text(table([30, "2 min"])), "B2", "no unit")


def test_a_comma_before_three_digits_goes_by_the_other_cells():
    assert times(text(table(["1,250", "0,5"])))[0] == [1.25, 0.5]
    assert times(text(table(["1,250", "0.5"])))[0] == [1250, 0.5]
    assert times(text(table(["1,250", "7"]), ";"))[0] == [1.25, 7]
    refused(text(table(["1,250", "7"])), "1.25 or 1250")
    refused(text(table(["1.250", "0,5"])), "1.25 or 1250")


def test_a_formula_with_no_stored_value_is_an_error_in_any_column():
    source = xlsx([HEADER, [1, 5, None], [2, "=B2*2", 1], ["=A3+1", 4, 1], [4, 4, "=A2"]])
    assert [m.cell for m in refused(source, "no stored value")] == ["B3", "A4", "C5"]


def test_a_whole_column_of_such_formulas_is_still_the_time():
    source = xlsx([["Task", "Pred", "Time"], [1, None, "=2*3"], [2, 1, "=2*4"]])
    assert [m.cell for m in refused(source, "no stored value")] == ["C2", "C3"]


def with_formulas(*stored):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for row, value in enumerate(stored, start=1):
            sheet.write(row, 0, row)
            sheet.write_formula(row, 1, "=D1*2", None, value)
    return file.getvalue()


def test_a_formula_gives_its_stored_value():
    assert line(with_formulas(6, 0)) == {"1": (6, []), "2": (0, [])}


def test_the_zeros_of_a_program_that_cannot_compute_are_no_values():
    refused(with_formulas(0, 0), "B2", "B3", "no stored value")


def test_a_formula_may_give_empty_text():
    source = xlsx([HEADER, [1, 5, '=""']])
    assert line(edited(source, b'<c r="C2">', b'<c r="C2" t="str">')) == {"1": (5, [])}


def test_an_error_is_not_taken_for_no_predecessors():
    refused(xlsx([HEADER, [1, 5, None], [2, 5, "#REF!"]]), "C3", "#REF!")


def test_the_same_in_ods():
    uncomputed = '<table:table-cell table:formula="of:=[.B2]*2"/>'
    error = (
        '<table:table-cell table:formula="of:=1/0" office:value-type="string"'
        ' office:string-value="" calcext:value-type="error">'
        "<text:p>#DIV/0!</text:p></table:table-cell>"
    )
    source = ods([HEADER, [1, 5, None], [2, uncomputed, error]])
    refused(
        source, "B3: the time is a formula with no stored value", "C3: the cell holds the error"
    )


def test_the_same_in_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Line")
    for column, cells in enumerate(zip(HEADER, [1, 5, None], strict=True)):
        for row, cell in enumerate(cells):
            sheet.write(row, column, cell)
    sheet.write(2, 0, 2)
    sheet.write(2, 1, xlwt.Formula("B2*2"))
    sheet.row(2).set_cell_error(2, "#REF!")
    refused(saved(book), "B3: the time is missing", "C3: the cell holds the error '#REF!'")


def test_a_column_may_give_each_rows_unit():
    assert times("Task,Time,Unit,Pred\nA,5,s,\nB,1.5,min,A\n") == ([5, 90], "s")


@pytest.mark.parametrize("cell", ["1'05", "12:01:05 AM", "0 days 00:01:05"])
def test_a_duration_as_stopwatches_and_programs_write_it(cell):
    assert line(f"id,time,predecessors\nA,{cell},\n") == {"A": (65, [])}


def test_a_header_may_say_that_a_clock_counts_hours():
    assert line("id,Time (h:mm),predecessors\nA,1:05,\n") == {"A": (3900, [])}
    assert line("id,Time (hh:mm:ss),predecessors\nA,0:01:05,\n") == {"A": (65, [])}


def test_a_point_between_semicolons_may_set_off_thousands():
    refused("id;time;predecessors\nA;900;\nB;1.250;A\n", "B3", "1.25 or 1250")
