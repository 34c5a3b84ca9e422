"""Precedence from a matrix: the ids across the top and down the side, and a mark for each pair."""

from collections.abc import Iterator

from antline._files.read.draft import Draft
from antline._files.read.report import Part, Report
from antline._files.read.sheet import Sheet
from antline._files.read.tables.references import Ids
from antline._files.read.tables.words import says_none

_MARKS = {"1", "1.0", "x", "×", "✓", "√", "○", "●"}
_TOP_ROWS = 30
_FEWEST_TASKS = 3


def add_matrix(sheets: list[Sheet], ids: Ids, draft: Draft, report: Report) -> Sheet | None:
    """Add the pairs of the first matrix, and give its sheet."""
    for sheet in sheets if len(ids) >= _FEWEST_TASKS else []:
        for columns, rows in _frames(sheet, ids):
            cells = {
                (row, column): text.casefold()
                for row in rows
                for column, text in sheet.filled(row).items()
                if column in columns and columns[column] != rows[row]
            }
            # Some matrices repeat each pair from its other end, as -1.
            marked = {at for at, t in cells.items() if t not in ("0", "0.0", "-1") and not _no(t)}
            later = {ids.position(columns[c]) > ids.position(rows[r]) for r, c in marked}
            if len(later) != 1 or not _MARKS.issuperset(map(cells.get, marked)):
                continue
            forwards = later.pop()
            for row, column in sorted(marked):
                pair = (rows[row], columns[column]) if forwards else (columns[column], rows[row])
                draft.add_pair(*pair, sheet.place(row, column))
            span = sheet.span((min(rows), min(columns)), (max(rows), max(columns)))
            report.taken.append(Part("a precedence matrix", span))
            order = "before" if forwards else "after"
            report.warn(f"each row's task is taken to come {order} those marked in it", span)
            return sheet
    return None


def _no(text: str) -> bool:
    return text not in _MARKS and says_none(text)


def _frames(sheet: Sheet, ids: Ids) -> Iterator[tuple[dict[int, str], dict[int, str]]]:
    """The task of each column and of each row, wherever a row names every task."""
    for top in range(min(len(sheet.rows), _TOP_ROWS)):
        if len(sheet.rows[top]) <= len(ids):
            continue
        columns = {c: task for c, text in sheet.filled(top).items() if (task := ids.find(text))}
        if not len(columns) == len(set(columns.values())) == len(ids):
            continue
        below = range(top + 1, min(len(sheet.rows), top + 3 * len(ids)))
        for side in range(min(min(columns), _TOP_ROWS)):
            rows = {row: task for row in below if (task := ids.find(sheet.text(row, side)))}
            if len(rows) == len(set(rows.values())) == len(ids):
                yield columns, rows
                break
