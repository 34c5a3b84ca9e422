"""Which rows of a table are tasks, and which are headings, totals and signatures."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from antline._problem import MAX_PAIRS, MAX_TASKS
from antline._reading.limits import check_tasks
from antline._reading.report import Part, Report, quoted
from antline._reading.tables.header import Column, Table
from antline._reading.tables.id_column import Reference
from antline._reading.tables.layout import Layout
from antline._reading.tables.references import Ids
from antline._reading.tables.times import amount
from antline._reading.tables.words import WORDS, meaning, says_none, without_asides

_DIGIT = re.compile(r"\d")


class _Row(NamedTuple):
    number: int
    key: str  # the id, or the name where the rows are counted
    name: str
    time: float | None
    time_text: str
    links: list[str]


def task_rows(
    table: Table,
    layout: Layout,
    times: list[Column],
    paired: Sequence[Reference],
    exported: bool,
    report: Report,
) -> list[int]:
    """A row that may be a task is kept, so that what it lacks is reported rather than lost."""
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
            rows.append(_Row(number, key_text, name, time, "".join(texts), links))
        if len(rows) > 3 * MAX_TASKS:  # more than headings and totals can explain
            check_tasks(len(rows), sheet.place(number, times[0].index))
    return _Sorter(table, layout, rows, paired, exported, report).tasks()


class _Sorter:
    def __init__(
        self,
        table: Table,
        layout: Layout,
        rows: list[_Row],
        paired: Sequence[Reference],
        exported: bool,
        report: Report,
    ) -> None:
        self._table, self._layout, self._rows, self._paired = table, layout, rows, paired
        self._exported, self._report = exported, report
        self._counted = not isinstance(layout.id, Column)
        numbers = map(str, range(len(rows) + 1))
        self._ids = Ids(numbers if self._counted else (row.key for row in rows if row.key))
        keys = [row.key for row in rows if row.key and row.time is not None]
        codes = [key for key in keys if _DIGIT.search(key) and key.count(" ") < 2]
        letters = [key for key in keys if len(key) < 3]
        self._by_digits = len(codes) >= len(letters)
        codes = codes if self._by_digits else letters
        self._coded = not self._counted and 2 * len(codes) > len(keys)
        self._longest = max(map(len, codes), default=0)
        self._sums = [0.0, 0.0]  # of all the tasks so far, and of those since the last total
        self._summands = 0

    def tasks(self) -> list[int]:
        last_sure = next((r.number for r in reversed(self._rows) if self._is_surely_task(r)), -1)
        tasks: list[int] = []
        previous, gap, closed = -1, False, False
        for row in self._rows:
            trailing = row.number > last_sure and bool(tasks)
            gap = trailing and (gap or row.number > previous + 1)
            previous = row.number
            if self._is_total(row, trailing):
                self._ignore(row, "a total")
                self._sums[1], closed = 0, trailing
            elif what := self._no_task(row, trailing, gap, closed):
                self._ignore(row, what)
            else:
                tasks.append(row.number)
                self._sums = [total + (row.time or 0) for total in self._sums]
                self._summands += 1
                gap = closed = False
        return tasks

    def _looks_like_id(self, text: str) -> bool:
        """Only where the ids are codes can text be told from an id by its look."""
        if not self._coded:
            return bool(text) and not text.endswith((":", "："))
        if self._by_digits:
            return bool(_DIGIT.search(text)) and len(text) <= self._longest + 3
        return bool(text) and " " not in text and not text.endswith((":", "："))

    def _is_linked(self, row: _Row) -> bool:
        targets = (task for text in row.links for task in islice(self._ids.split(text), 20))
        return any(task in self._ids for task in targets) or row.key in self._referenced

    @cached_property
    def _referenced(self) -> set[str]:
        texts = {text for row in self._rows for text in row.links}
        texts.update(text for _, text in self._paired)
        tasks = (task for text in texts for task in self._ids.split(text))
        return set(islice(tasks, 2 * MAX_PAIRS))

    def _is_surely_task(self, row: _Row) -> bool:
        if row.time is None or not (row.key or self._counted):
            return False
        coded = self._coded and self._looks_like_id(row.key) and len(row.key) <= self._longest
        return (coded and not WORDS["total"].is_all_of(row.name or row.key)) or self._is_linked(row)

    def _adds_up(self, row: _Row) -> bool:
        close = (math.isclose(row.time or -1, total, rel_tol=0.002) for total in self._sums)
        return self._summands > 1 and any(close)

    def _is_total(self, row: _Row, trailing: bool) -> bool:
        adds_up = self._adds_up(row)
        numbered = self._coded and self._by_digits and self._looks_like_id(row.key)
        if (self._exported or numbered) and row.key and row.time is not None and not adds_up:
            return False
        labels = [text for text in self._table.sheet.filled(row.number).values() if len(text) < 60]
        if row.key:
            labels = [row.key, row.name]
        worded = [label for label in labels if WORDS["total"].is_in(label)]
        if any(_is_summary(label, "total") for label in worded) or (worded and adds_up):
            return not (row.key and self._is_linked(row))
        if row.key and (self._looks_like_id(row.key) or not self._coded):
            return False
        if (self._counted and not self._layout.name) or not all(map(says_none, row.links)):
            return False
        label = row.key or row.name
        if self._is_linked(row) or not (worded or (adds_up and (trailing or not label))):
            return False
        if label and not worded:
            self._warn(row, f"{quoted(label)} is taken for a total, as it is the sum of the times")
        return True

    def _no_task(self, row: _Row, trailing: bool, gap: bool, closed: bool) -> str | None:
        """What a row is, if it is no task."""
        apart = gap or closed
        if row.time is not None and row.key and (not trailing or self._exported):
            return None
        if self._is_linked(row) and (row.key or not apart):
            return None
        if row.time is None:
            return self._untimed(row, trailing, apart)
        if not trailing:
            return None
        label = row.key or row.name
        if label and _is_summary(label, "footer") and not (self._coded and _DIGIT.search(label)):
            return "a figure under the table"
        foreign = not self._looks_like_id(row.key) or (
            self._coded and len(label) > self._longest + 1
        )
        unnamed = self._counted and not self._layout.name
        if closed or (gap and not unnamed and (foreign or WORDS["footer"].is_in(label))):
            if label:
                self._warn(
                    row, f"{quoted(label)} stands under the table, and is not read as a task"
                )
            return "a figure under the table"
        return None

    def _untimed(self, row: _Row, trailing: bool, apart: bool) -> str | None:
        note = "a note under the table" if trailing else "a heading"
        bare = not (row.time_text or any(row.links))
        if self._coded and self._looks_like_id(row.key):
            if trailing and bare and not row.name and self._layout.name:
                self._warn(
                    row, f"{quoted(row.key)} has no name and no time, and is not read as a task"
                )
                return "an empty row of a form"
            return note if apart and len(row.key) > self._longest + 1 else None
        label = row.key or row.name or row.time_text
        if apart or (trailing and WORDS["footer"].is_in(label) and (bare or self._coded)):
            return note
        if not bare or (row.key and row.name and row.key != row.name):
            return note if trailing and label.endswith((":", "：")) else None
        if self._looks_like_id(row.key) and not self._is_spread(row):
            return None  # a name with no time cannot be told from a heading
        if not row.key:
            self._warn(row, f"{quoted(label)} has no id and no time, and is not read as a task")
        return note

    def _is_spread(self, row: _Row) -> bool:
        merged = self._table.sheet.merged
        return any(top == row.number and right > left for (top, left), (_, right) in merged)

    def _warn(self, row: _Row, cause: str) -> None:
        sheet = self._table.sheet
        self._report.warn(cause, sheet.place(row.number, min(sheet.filled(row.number))))

    def _ignore(self, row: _Row, what: str) -> None:
        self._report.ignored.append(row_part(self._table, what, row.number))


def _is_summary(label: str, kind: str) -> bool:
    """Whether a label says no more than "Total" or "Cycle time (s)" does."""
    words = WORDS[kind]
    return words.is_all_of(without_asides(label)) or (
        words.is_in(label) and meaning(label).role in ("time", "cycle") and label.count(" ") < 4
    )


def row_part(table: Table, what: str, row: int) -> Part:
    cells = table.sheet.filled(row)
    place = table.sheet.span((row, min(cells)), (row, max(cells)))
    return Part(what, place, next(iter(cells.values())))
