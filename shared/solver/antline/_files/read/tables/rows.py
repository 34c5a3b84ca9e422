"""The rows of a table that hold its tasks."""

from collections.abc import Sequence

from antline._files.read.limits import check_tasks
from antline._files.read.report import Part, Place, Report, quoted
from antline._files.read.tables.id_column import Reference
from antline._files.read.tables.layout import Layout
from antline._files.read.tables.row_kinds import Row, RowClassifier
from antline._files.read.tables.table import Column, Table
from antline._files.read.tables.times import amount
from antline._files.read.tables.words import says_none
from antline._model.limits import MAX_TASKS


def task_rows(
    table: Table,
    layout: Layout,
    times: list[Column],
    paired: Sequence[Reference],
    exported: bool,
    report: Report,
) -> list[int]:
    continued = continued_rows(table, layout)
    rows = [row for row in _rows(table, layout, times) if row.number not in continued]
    if rows and _numbers_the_columns(table, layout, rows):
        report.ignored.append(row_part(table, "the numbers of the columns", rows.pop(0).number))
    classifier = RowClassifier(table, layout, rows, paired, exported)
    tasks = []
    for row in rows:
        if (verdict := classifier.next(row)) is None:
            tasks.append(row.number)
            if classifier.stands_apart:
                cause = f"{quoted(row.label)} is taken for a task: delete the row if it is not one"
                report.warn(cause, row_part(table, "", row.number).place)
            continue
        part = row_part(table, verdict.what, row.number)
        report.ignored.append(part)
        if verdict.doubtful:
            report.warn(f"{quoted(row.label)} is taken for {part.what}, and not a task", part.place)
    return tasks


def continued_rows(table: Table, layout: Layout) -> dict[int, int]:
    """For each row that holds nothing but more of the list above it, the row of that task."""
    if not isinstance(layout.id, Column) or not layout.links:
        return {}
    sheet, links = table.sheet, {column.index for column in layout.links}
    continued: dict[int, int] = {}
    for row, task in zip(table.rows[1:], table.texts(layout.id)[1:], strict=True):
        if not task and (cells := sheet.filled(row)).keys() <= links:
            top = continued.get(row - 1, row - 1)
            listed = not any(says_none(sheet.text(row - 1, column)) for column in cells)
            if listed and sheet.text(top, layout.id.index):
                continued[row] = top
    return continued


def _numbers_the_columns(table: Table, layout: Layout, rows: list[Row]) -> bool:
    """Some forms have a row of 1, 2, 3 under the header."""
    texts = [text.strip("()") for text in table.sheet.filled(rows[0].number).values()]
    if not rows[0].key or len(texts) < 3 or texts != [str(n + 1) for n in range(len(texts))]:
        return False
    return layout.name is not None or any(row.key == rows[0].key.strip("()") for row in rows[1:])


def row_part(table: Table, what: str, row: int) -> Part:
    cells = table.sheet.filled(row)
    place = table.sheet.span((row, min(cells)), (row, max(cells)))
    return Part(what, place, next(iter(cells.values())))


def _rows(table: Table, layout: Layout, times: list[Column]) -> list[Row]:
    """Those with anything in the columns that are read."""
    key = layout.id if isinstance(layout.id, Column) else layout.name
    sheet, rows = table.sheet, []
    headers = [sheet.filled(row) for row in table.header_rows]
    for number in table.rows:
        texts = [sheet.text(number, column.index) for column in times]
        amounts = (amount(sheet.cell(number, column.index)) for column in times)
        time = next((found.value for found in amounts if found), None)
        if time is None and any(texts) and sheet.filled(number) in headers:
            continue  # the header again, at the top of a printed page
        key_text, name = (sheet.text(number, c.index) if c else "" for c in (key, layout.name))
        links = [sheet.text(number, column.index) for column in layout.links]
        if key_text or name or any(texts) or any(links):
            rows.append(Row(number, key_text, name, time, "".join(texts), links))
        if len(rows) > 3 * MAX_TASKS:  # more than headings and totals can explain
            check_tasks(len(rows), Place(sheet.name))
    return rows
