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

from antline._files.read.tables.id_column import Reference
from antline._files.read.tables.layout import Layout
from antline._files.read.tables.references import Ids
from antline._files.read.tables.table import Column, Table
from antline._files.read.tables.words import WORDS, meaning, says_none, without_asides
from antline._model.limits import MAX_PAIRS

_DIGIT = re.compile(r"\d")
_COLONS = (":", "：")
_REMARK = re.compile(r"^[*※]|^\D{1,20}[:：]|[:：]$")


class Row(NamedTuple):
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
        if not text.strip("_. ") or text.endswith(_COLONS):
            return True
        if self.used and self._numbered:
            return not _DIGIT.search(text) or len(text) > self._longest + 3
        return self.used and " " in text


class RowClassifier:
    """Goes down the rows once."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        rows: list[Row],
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
        self._after_gap = self._after_total = self._after_footer = False
        self._last_timed = max((row.number for row in rows if row.time is not None), default=-1)
        self.stands_apart = False  # whether the last task may as well be a figure under the table

    def next(self, row: Row) -> _NoTask | None:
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
        if verdict and trailing and _is_footer(row.label):
            self._after_footer = True
        if verdict is None:
            loose = trailing and self._body_end >= 0 and not self._codes.fit(row.key)
            large = 2 * (row.time or 0) > self._sums[0] and WORDS["total"].is_in(row.label)
            self.stands_apart = loose and (self._after_gap or large)
            self._tasks += 1
            self._sums = [total + (row.time or 0) for total in self._sums]
            self._after_gap = self._after_total = self._after_footer = False
        return verdict

    def _is_set_off(self) -> bool:
        """Whether more than its words tells a row under the table from a last task."""
        return self._codes.used or self._after_gap or self._after_total or self._after_footer

    def _is_in_body(self, row: Row) -> bool:
        """Whether a row is surely a task, so that what lies above it is not under the table."""
        if row.time is None or not (row.key or self._keyless):
            return False
        coded = self._codes.fit(row.key) and not WORDS["total"].is_all_of(row.name or row.key)
        return coded or self._exported or self._is_linked(row)

    def _is_linked(self, row: Row) -> bool:
        targets = (task for text in row.links for task in islice(self._ids.split(text), 20))
        if not any(map(str.isalnum, row.key or "0")):
            return False  # a line to sign on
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

    def _as_total(self, row: Row, trailing: bool) -> _NoTask | None:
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
            last = trailing and (self._body_end >= 0 or row.number == self._last_timed)
            likely = (no_id and (trailing or not labelled)) or (last and self._tasks > 3)
        if not likely or self._is_linked(row):
            return None
        return _NoTask(_TOTAL, doubtful=labelled and not (worded and (adds_up or trailing)))

    def _as_figure(self, row: Row) -> _NoTask | None:
        """A row with a number for a time, after the last sure task."""
        label = row.key or row.name
        if self._keyless:
            label = next(iter(self._sheet.filled(row.number).values()))
        if _says_just(label, "footer"):
            return _NoTask(_FIGURE, doubtful=not self._is_set_off())
        foreign = self._codes.rule_out(row.key) and not self._keyless
        foreign = foreign or (self._codes.used and not self._codes.fit(row.key))
        worded = WORDS["footer"].is_in(label)
        if not label and not row.time:
            return _NoTask("an unused row of a form")
        under = self._after_total or (self._after_footer and self._after_gap)
        if under or (self._after_gap and (foreign or worded)):
            return _NoTask(_FIGURE, doubtful=bool(label) and not (worded and foreign))
        return None

    def _as_note(self, row: Row, trailing: bool) -> _NoTask | None:
        """A row with no time."""
        apart = self._after_gap or self._after_total or self._after_footer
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
        sure = apart or bare or self._codes.used or row.time_text.endswith("%")
        signed = _is_footer(row.label) and (sure or row.label.endswith(_COLONS))
        if trailing and (signed or _says_just(row.label, "footer")):
            return _NoTask(what, doubtful=not (self._is_set_off() or row.label.endswith(_COLONS)))
        if not self._codes.used and (self._after_total or self._after_footer):
            return _NoTask(what, doubtful=True)
        # A section may have a letter of its own, and a form a row of hints under its header.
        if row.key and self._codes.rule_out(row.key) and not (apart or alone):
            hints = self._tasks == 0 and meaning(row.time_text).role == "time"
            return _NoTask(what, doubtful=True) if hints or (bare and not trailing) else None
        if self._codes.rule_out(row.key) and (apart or alone):
            return _NoTask(what, doubtful=not (row.key or apart or row.label.isupper()))
        if alone and (apart or (self._codes.used and self._named)):
            return _NoTask(what, doubtful=row.label.count(" ") < 4)
        return None


def _is_footer(label: str) -> bool:
    """Such as "Approved by", "Source: time study" or "* estimated"."""
    return WORDS["footer"].is_in(label) or bool(_REMARK.search(label))


def _says_just(label: str, kind: str) -> bool:
    """Whether a label says no more than "Total" or "Cycle time (s)" does."""
    words = WORDS[kind]
    return words.is_all_of(without_asides(label)) or (
        words.is_in(label) and meaning(label).role in ("time", "cycle") and label.count(" ") < 4
    )
