"""Which rows of a table are tasks, and which are headings, totals and signatures.

A row that may be a task is kept, so that what it lacks is reported rather than lost. A row that
is left out on less than plain evidence is told as a warning.
"""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from antline._problem import MAX_PAIRS, MAX_TASKS
from antline._reading.limits import check_tasks
from antline._reading.report import Part, Place, Report, quoted
from antline._reading.tables.header import Column, Table
from antline._reading.tables.id_column import Reference
from antline._reading.tables.layout import Layout
from antline._reading.tables.references import Ids
from antline._reading.tables.times import amount
from antline._reading.tables.words import WORDS, meaning, says_none, without_asides

_DIGIT = re.compile(r"\d")
_COLONS = (":", "：")


class _Row(NamedTuple):
    number: int
    key: str  # the id, or the name where the rows are counted
    name: str
    time: float | None
    time_text: str
    links: list[str]

    @property
    def label(self) -> str:
        return self.key or self.name or self.time_text


class _NoTask(NamedTuple):
    what: str
    doubtful: bool = False


_TOTAL = "a total"
_FIGURE = "a figure under the table"


def task_rows(
    table: Table,
    layout: Layout,
    times: list[Column],
    paired: Sequence[Reference],
    exported: bool,
    report: Report,
) -> list[int]:
    rows = _rows(table, layout, times)
    judge = _Judge(table, layout, rows, paired, exported)
    tasks = []
    for row in rows:
        if (verdict := judge.next(row)) is None:
            tasks.append(row.number)
            continue
        part = row_part(table, verdict.what, row.number)
        report.ignored.append(part)
        if verdict.doubtful:
            report.warn(f"{quoted(row.label)} is taken for {part.what}, and not a task", part.place)
    return tasks


def row_part(table: Table, what: str, row: int) -> Part:
    cells = table.sheet.filled(row)
    place = table.sheet.span((row, min(cells)), (row, max(cells)))
    return Part(what, place, next(iter(cells.values())))


def _rows(table: Table, layout: Layout, times: list[Column]) -> list[_Row]:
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
            rows.append(_Row(number, key_text, name, time, "".join(texts), links))
        if len(rows) > 3 * MAX_TASKS:  # more than headings and totals can explain
            check_tasks(len(rows), Place(sheet.name))
    return rows


class _Codes:
    """The look of ids such as 7, OP10 or B. Ids that are words have no look to go by."""

    def __init__(self, ids: list[str]) -> None:
        numbered = [task for task in ids if _DIGIT.search(task) and task.count(" ") < 2]
        lettered = [task for task in ids if len(task) < 3]
        self._numbered = len(numbered) >= len(lettered)
        codes = numbered if self._numbered else lettered
        self._longest = max(map(len, codes), default=0)
        self.used = 2 * len(codes) > len(ids)

    def fit(self, text: str) -> bool:
        fits = 0 < len(text) <= self._longest + 1 and not text.endswith(_COLONS)
        return self.used and fits and (not self._numbered or bool(_DIGIT.search(text)))

    def rule_out(self, text: str) -> bool:
        """One word among letters may still be an id, but not among numbers."""
        if not text or text.endswith(_COLONS):
            return True
        if self.used and self._numbered:
            return not _DIGIT.search(text) or len(text) > self._longest + 3
        return self.used and " " in text


class _Judge:
    """Goes down the rows once."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        rows: list[_Row],
        paired: Sequence[Reference],
        exported: bool,
    ) -> None:
        self._sheet, self._rows, self._paired, self._exported = table.sheet, rows, paired, exported
        counted, self._named = not isinstance(layout.id, Column), layout.name is not None
        self._keyless = counted and not self._named
        keys = [row.key for row in rows if row.key and row.time is not None]
        self._codes = _Codes([] if counted else keys)
        numbers = map(str, range(len(rows) + 1))
        self._ids = Ids(numbers if counted else (row.key for row in rows if row.key))
        self._body_end = next((r.number for r in reversed(rows) if self._is_in_body(r)), -1)
        self._tasks = 0
        self._sums = [0.0, 0.0]  # of all the tasks so far, and of those since the last total
        self._previous = -1
        self._after_gap = self._after_total = False

    def next(self, row: _Row) -> _NoTask | None:
        """What the next row is, or None for a task."""
        trailing = row.number > self._body_end and self._tasks > 0
        self._after_gap = trailing and (self._after_gap or row.number > self._previous + 1)
        self._previous = row.number
        if verdict := self._as_total(row, trailing):
            self._sums[1] = 0
            self._after_total = trailing and not WORDS["subtotal"].is_in(row.label)
        elif row.time is None:
            verdict = self._as_note(row, trailing)
        elif trailing:
            verdict = self._as_figure(row)
        if verdict is None:
            self._tasks += 1
            self._sums = [total + (row.time or 0) for total in self._sums]
            self._after_gap = self._after_total = False
        return verdict

    def _is_in_body(self, row: _Row) -> bool:
        """Whether a row is surely a task, so that what lies above it is not under the table."""
        if row.time is None or not (row.key or self._keyless):
            return False
        coded = self._codes.fit(row.key) and not WORDS["total"].is_all_of(row.name or row.key)
        return coded or self._exported or self._is_linked(row)

    def _is_linked(self, row: _Row) -> bool:
        targets = (task for text in row.links for task in islice(self._ids.split(text), 20))
        return any(task in self._ids for task in targets) or row.key in self._referenced

    @cached_property
    def _referenced(self) -> set[str]:
        texts = {text for row in self._rows for text in row.links}
        texts.update(text for _, text in self._paired)
        return set(islice((task for t in texts for task in self._ids.split(t)), 2 * MAX_PAIRS))

    @cached_property
    def _outline(self) -> set[str]:
        """The numbers such as 2 that have a 2.1 under them."""
        return {row.key.rpartition(".")[0] for row in self._rows if "." in row.key} - {""}

    def _as_total(self, row: _Row, trailing: bool) -> _NoTask | None:
        sums = self._sums if self._tasks > 1 and row.time else []
        adds_up = any(math.isclose(row.time or 0, total, rel_tol=0.002) for total in sums)
        coded = self._codes.fit(row.key)
        if row.key and row.time is not None and (coded or self._exported) and not adds_up:
            return None
        labels = [row.key, row.name] if row.key else self._sheet.filled(row.number).values()
        worded = [label for label in labels if len(label) < 60 and WORDS["total"].is_in(label)]
        if any(_says_just(label, "total") for label in worded):
            return None if row.key and self._is_linked(row) else _NoTask(_TOTAL)
        if coded or not (worded or adds_up) or not all(map(says_none, row.links)):
            return None
        no_id = self._codes.rule_out(row.key) and not self._keyless
        labelled = bool(row.key or row.name)
        if worded:
            likely = adds_up or no_id or self._keyless
        else:
            likely = no_id and (trailing or not labelled)
        if not likely or self._is_linked(row):
            return None
        return _NoTask(_TOTAL, doubtful=labelled and not (worded and (adds_up or trailing)))

    def _as_figure(self, row: _Row) -> _NoTask | None:
        """A row with a number for a time, after the last sure task."""
        label = row.key or row.name
        if self._keyless:
            label = next(iter(self._sheet.filled(row.number).values()))
        if _says_just(label, "footer"):
            return _NoTask(_FIGURE)
        foreign = self._codes.rule_out(row.key) and not self._keyless
        foreign = foreign or (self._codes.used and not self._codes.fit(row.key))
        worded = WORDS["footer"].is_in(label)
        if self._after_total or (self._after_gap and (foreign or worded)):
            return _NoTask(_FIGURE, doubtful=bool(label) and not (worded and foreign))
        return None

    def _as_note(self, row: _Row, trailing: bool) -> _NoTask | None:
        """A row with no time."""
        apart = self._after_gap or self._after_total
        if self._is_linked(row) and (row.key or not apart):
            return None
        what = "a note under the table" if trailing else "a heading"
        bare = not (row.time_text or any(row.links))
        alone = bare and (not row.key or row.name in ("", row.key))
        if bare and (row.key in self._outline or row.number in self._sheet.banner_rows):
            return _NoTask(what)
        if self._codes.fit(row.key):
            unused = trailing and alone and self._named
            return _NoTask("an unused row of a form", doubtful=True) if unused else None
        signed = trailing and (WORDS["footer"].is_in(row.label) or row.label.endswith(_COLONS))
        if signed and (apart or bare or self._codes.used or row.label.endswith(_COLONS)):
            return _NoTask(what)
        if self._codes.rule_out(row.key) and (apart or alone):
            return _NoTask(what, doubtful=not (row.key or apart or row.label.isupper()))
        if alone and (apart or (self._codes.used and self._named)):
            return _NoTask(what, doubtful=row.label.count(" ") < 4)
        return None


def _says_just(label: str, kind: str) -> bool:
    """Whether a label says no more than "Total" or "Cycle time (s)" does."""
    words = WORDS[kind]
    return words.is_all_of(without_asides(label)) or (
        words.is_in(label) and meaning(label).role in ("time", "cycle") and label.count(" ") < 4
    )
