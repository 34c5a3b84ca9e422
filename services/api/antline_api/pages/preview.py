"""An upload's cells as a spreadsheet shows them, with what was read and what is wrong marked."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from antline import InvalidProblem, Mistake, Reading
from antline._files.read import _WORKBOOK_SIGNATURES
from antline._files.read.code_pages import guess_text
from antline._files.read.encodings import unicode_text
from antline._files.read.report import FileMistake, Place, Report
from antline._files.read.sheet import Sheet, column_letter, column_number
from antline._files.read.tables.delimited import text_sheet
from antline._files.read.tables.workbook import workbook_sheets
from antline_api.bodies import Upload

_FIRST_ROWS, _FIRST_COLUMNS = 12, 20
_MOST_MARKED = 60
_MOST_SHEETS = 3

# The form's fields that say how to read a file. The reader's messages name them as flags.
FIELDS = {
    "sheet": "Sheet",
    "id_column": "Id column",
    "time_column": "Time column",
    "predecessors_column": "Predecessors column",
    "encoding": "Encoding",
    "models": "Demand by model",
}
_BY_FLAG = {f"--{name.replace('_', '-')}": f"“{label}”" for name, label in FIELDS.items()}
_QUOTED_OR_FLAG = re.compile(r"""(?<!\w)'[^']*'|"[^"]*"|--[a-z-]+""")


class Cell(NamedTuple):
    text: str
    taken: bool
    mistakes: list[str]


@dataclass(frozen=True)
class Grid:
    sheet: str | None
    columns: dict[str, str]  # by letter, what each was read as
    rows: dict[int, list[Cell]]  # by number
    row_count: int


@dataclass(frozen=True)
class Preview:
    sheets: list[str]
    grids: list[Grid]


class _Span(NamedTuple):
    sheet: str | None
    rows: range
    columns: range
    note: str


def of(upload: Upload, reading: Reading | None, mistakes: Sequence[Mistake]) -> Preview:
    """Empty for a file that is no table."""
    parts, wanted = reading.taken if reading else (), upload.choices.get("sheet")
    placed = [mistake for mistake in mistakes if isinstance(mistake, FileMistake)]
    if not any(p.place.cell for p in parts) and not any(m.cell or m.option for m in placed):
        return Preview([], [])
    try:
        sheets = _sheets(upload)
    except InvalidProblem:
        return Preview([], [])
    taken = [span for p in parts for span in _span(p.place.sheet, p.place.cell, p.what)]
    faults = [span for m in placed for span in _span(m.sheet, m.cell, _cause(m))][:_MOST_MARKED]
    spoken = {span.sheet for span in (*taken, *faults)} or {wanted}
    filled = [sheet for sheet in sheets if sheet.rows]
    shown = [sheet for sheet in filled if sheet.name in spoken] or filled
    return Preview(
        [sheet.name for sheet in sheets if sheet.name is not None],
        [_grid(sheet, taken, faults) for sheet in shown[:_MOST_SHEETS]],
    )


def in_form_words(message: str) -> str:
    """A reader's message, with the form's fields in place of the command's flags."""
    return _QUOTED_OR_FLAG.sub(lambda found: _BY_FLAG.get(found[0], found[0]), message)


def _cause(mistake: FileMistake) -> str:
    place = Place(mistake.sheet, mistake.cell, mistake.line)
    return in_form_words(mistake.detail.removeprefix(f"{place}: "))


def _sheets(upload: Upload) -> list[Sheet]:
    data, report = upload.content, Report()
    if data.startswith(_WORKBOOK_SIGNATURES):
        return workbook_sheets(data, upload.choices.get("sheet"), report)
    text = unicode_text(data, upload.choices.get("encoding"), report)
    return [text_sheet(guess_text(data, report) if text is None else text, report)]


def _span(sheet: str | None, cells: str | None, note: str) -> list[_Span]:
    corners = re.findall("([A-Z]+)([0-9]+)", cells or "")
    rows = [int(number) - 1 for _, number in corners]
    columns = [column_number(letters) or 0 for letters, _ in corners]
    if not corners:
        return []
    return [_Span(sheet, range(rows[0], rows[-1] + 1), range(columns[0], columns[-1] + 1), note)]


def _grid(sheet: Sheet, taken: list[_Span], faults: list[_Span]) -> Grid:
    """The top of the sheet and of its table, and each row that has a mistake."""
    taken, faults = ([s for s in spans if s.sheet == sheet.name] for spans in (taken, faults))
    top = min((span.rows.start for span in taken), default=0)
    wanted = {*range(max(top - 6, 0), top + _FIRST_ROWS), *(span.rows.start for span in faults)}
    rows = sorted(row for row in wanted if row < len(sheet.rows))
    width = max((max(sheet.filled(row), default=0) + 1 for row in rows), default=1)
    marked = (span.columns.start for span in (*taken, *faults))
    columns = sorted({*range(min(width, _FIRST_COLUMNS)), *marked})

    def notes(spans: list[_Span], row: int, column: int) -> list[str]:
        return [span.note for span in spans if row in span.rows and column in span.columns]

    return Grid(
        sheet.name,
        {
            column_letter(c): next((s.note for s in taken if s.columns == range(c, c + 1)), "")
            for c in columns
        },
        {
            row + 1: [
                Cell(sheet.text(row, c)[:200], bool(notes(taken, row, c)), notes(faults, row, c))
                for c in columns
            ]
            for row in rows
        },
        len(sheet.rows),
    )
