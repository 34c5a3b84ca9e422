"""Precedence from a task table's own columns, and from a table of pairs."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from antline._reading.draft import Draft
from antline._reading.report import Part, Place, Report, quoted, refuse
from antline._reading.tables.header import NAMING, Column, Table, find_table
from antline._reading.tables.id_column import Reference
from antline._reading.tables.layout import Layout
from antline._reading.tables.references import Ids
from antline._reading.tables.sheet import Sheet, Unusable
from antline._reading.tables.words import ROLES, WORDS, meaning, says_none

_MOMENT = re.compile(r"\d\d?:\d\d|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")


class ListReader:
    """Reads the cells that list tasks, and reports each reference that is no task."""

    def __init__(self, ids: Ids, draft: Draft, report: Report) -> None:
        self.ids, self._draft, self._report = ids, draft, report

    def tasks(self, sheet: Sheet, row: int, column: int, dashes_part: bool = False) -> list[str]:
        cell, text = sheet.cell(row, column), sheet.text(row, column)
        if isinstance(cell, str) and cell in self.ids:
            return [cell]
        if not text:
            return []
        place = sheet.place(row, column)
        if isinstance(cell, Unusable) and text not in self.ids:
            self._report.fault(f"the cell holds {cell.what}", place)
            return []
        found = []
        for task in self.ids.split(text, dashes_part):
            self._draft.count_reference(place)
            if task in self.ids:
                found.append(task)
            else:
                self._draft.unknown(task, place, self._advice(task))
        return found

    def column(self, table: Table, column: Column, rows: list[int]) -> Iterator[list[str]]:
        texts = (text for text in table.texts(column) if text.count("-") > 1)
        dashed = next(filter(self.ids.is_dashed_list, texts), None)
        if dashed:
            cause = f"dashes in this column part the ids of a list, as in {quoted(dashed)}"
            self._report.warn(f"{cause}, and are not read as ranges", table.head(column))
        return (self.tasks(table.sheet, row, column.index, bool(dashed)) for row in rows)

    def _advice(self, text: str) -> str:
        """For a list such as 6,8 or 7,100, which a spreadsheet takes for a number."""
        found = re.fullmatch(r"([0-9]+)\.([0-9]+)|([0-9]{1,3})([0-9]{3})", text)
        parts = [part for part in found.groups() if part] if found else []
        if not parts or not ("." in text or all(part in self.ids for part in parts)):
            return ""
        return (
            f": the spreadsheet may have turned a list into this number. Type it as"
            f" '{parts[0]}; {parts[1]}', or format the column as text"
        )


def add_links(
    table: Table,
    layout: Layout,
    ids: dict[int, str],
    lists: ListReader,
    draft: Draft,
    report: Report,
) -> None:
    """The columns of predecessors and successors. A merged id's list may run down its rows."""
    sheet = table.sheet
    above = sheet.merged_down(layout.id.index) if isinstance(layout.id, Column) else {}
    owners = {row: ids[top] for row, top in above.items() if top in ids} | ids
    rows = sorted(owners)
    _check_commas(table, layout, rows, report)
    stated: dict[bool, set[tuple[str, str]]] = {True: set(), False: set()}
    for column in layout.links if rows else []:
        backwards = column in layout.predecessors
        table.take("predecessors" if backwards else "successors", column, rows, report)
        for row, others in zip(rows, lists.column(table, column, rows), strict=True):
            place = sheet.place(row, column.index)
            for other in others:
                pair = (other, owners[row]) if backwards else (owners[row], other)
                stated[backwards].add(pair)
                draft.add_pair(*pair, place)
    if all(stated.values()) and (odd := stated[True] ^ stated[False]):
        before, after = map(quoted, min(odd))
        cause = f"the predecessors and the successors disagree, as on {before} before {after}"
        report.warn(f"{cause}. Both are used", table.head(layout.successors[0]))


def _check_commas(table: Table, layout: Layout, rows: list[int], report: Report) -> None:
    """A row that is longer than its header has a comma that should have been in quotes."""
    sheet = table.sheet
    if sheet.separator not in (",", ";") or not table.header_rows:
        return
    width = max(len(sheet.rows[row]) for row in table.header_rows)
    runs_on = {column.index for column in layout.links if column.index >= width}
    # In 2,20,5,1 the time may be 20 after tasks 5 and 1, or 20,5 after task 1.
    after_time = (
        layout.time is not None and layout.time.index == width - 2 and sheet.separator == ","
    )
    for row in rows:
        extra = {column for column in sheet.filled(row) if column >= width}
        halves = after_time and (sheet.text(row, width - 2) + sheet.text(row, width - 1)).isdigit()
        if extra - runs_on or (extra and halves and layout.links):
            report.fault(
                f"this row has more fields than the header: put quotation marks around a list or a"
                f" number that has {sheet.separator!r} in it",
                sheet.place(row, min(extra)),
            )


@dataclass(frozen=True)
class Pairs:
    """Two columns in which each row's first task comes before its second."""

    table: Table
    before: Column
    after: Column
    headed: bool = True  # else the direction is assumed, and the first row may be a header

    def references(self) -> list[Reference]:
        texts = {*self.table.texts(self.before), *self.table.texts(self.after)}
        return [(None, text) for text in sorted(texts) if text]

    def are_periods(self) -> bool:
        """Shifts and revisions also run from and to."""
        texts = self.table.sample(self.before).values()
        return 2 * sum(bool(_MOMENT.match(text)) for text in texts) > len(texts)

    def refer_to(self, ids: Ids, share: float) -> bool:
        texts = [text for c in (self.before, self.after) for text in self.table.texts(c)[1:300]]
        known = [next(ids.split(text), text) in ids for text in texts if not says_none(text)]
        return sum(known) >= share * len(known)


def stated_pairs(tasks: Table, others: list[Sheet]) -> Pairs | None:
    """The pairs that their headers or their sheet's name declare: beside, under or elsewhere."""
    tables = [find_table(tasks.sheet, start=tasks.end), *map(find_table, others)]
    found = [_from_to(tasks)] + [_declared(table) for table in tables if table]
    pairs = [candidate for candidate in found if candidate and not candidate.are_periods()]
    own = [p for p in pairs if (tasks.sheet.name or "") in (p.table.sheet.name or "")]
    pairs = own or pairs
    if len(pairs) > 1:
        names = " and ".join(quoted(p.table.sheet.name or "") for p in pairs)
        refuse(f"precedence pairs stand in several places ({names}): hide or delete all but one")
    return pairs[0] if pairs else None


def unstated_pairs(others: list[Sheet], ids: Ids) -> Pairs | None:
    """A sheet of two columns that hold nothing but ids."""
    for pairs in filter(None, map(_two_columns, others)):
        first, second = map(pairs.table.texts, (pairs.before, pairs.after))
        roles = {meaning(text).role for text in (first[0], second[0]) if text not in ids}
        distinct = all(a != b for a, b in zip(first, second, strict=True))
        if len(first) > 1 and distinct and roles <= {None, *NAMING} and pairs.refer_to(ids, 1):
            return pairs
    return None


def _from_to(table: Table) -> Pairs | None:
    before, after = table.having("before"), table.having("after")
    if not (before and after and table.rows):
        return None
    # Pairs beside the tasks stand apart from them. A task's own "From" and "To" are no pairs.
    adjoining = {before[0].index - 1, after[0].index + 1}
    attached = any(column.index in adjoining and column.title for column in table.columns)
    return None if attached else Pairs(table, before[0], after[0])


def _declared(table: Table) -> Pairs | None:
    if "time" in table.roles and table.roles & set(NAMING):
        return None  # the tasks of another line
    own = [column for role in NAMING for column in table.having(role)]
    before = table.having("before") or table.having("predecessors")
    after = table.having("after") or table.having("successors")
    if table.having("predecessors", "successors"):
        before, after = before or own, after or own
    if before and after and table.rows:
        return Pairs(table, before[0], after[0])
    name = table.sheet.name or ""
    hinted = ROLES["predecessors"].is_in(name) or WORDS["pairs"].is_in(name)
    return _two_columns(table.sheet) if hinted else None


def _two_columns(sheet: Sheet) -> Pairs | None:
    filled = {row: tuple(sheet.filled(row)) for row in range(len(sheet.rows))}
    rows = [row for row, columns in filled.items() if len(columns) > 1]
    shapes = {filled[row] for row in rows}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 2:
        return None
    before, after = map(Column, shape)
    table = Table(sheet, (), [before, after], rows, len(sheet.rows))
    return Pairs(table, before, after, headed=False)


def add_pairs(pairs: Pairs, lists: ListReader, draft: Draft, report: Report) -> None:
    table, sheet = pairs.table, pairs.table.sheet
    columns = pairs.before.index, pairs.after.index
    rows = [row for row in table.rows if any(sheet.text(row, column) for column in columns)]
    if not pairs.headed:
        report.warn("each pair's first task is taken to come before its second", Place(sheet.name))
        if not any(lists.ids.find(sheet.text(rows[0], column)) for column in columns):
            rows = rows[1:]
    listed = pairs.before.role == "predecessors" or pairs.after.role == "successors"
    for row in rows:
        texts = [sheet.text(row, column) for column in columns]
        if not all(texts) and not any(map(lists.ids.find, texts)):
            continue  # a note or a signature
        if not all(texts) and not listed:
            report.fault("this pair lacks a task", sheet.place(row, columns[texts.index("")]))
        earlier, later = (lists.tasks(sheet, row, column) for column in columns)
        place = sheet.place(row, columns[0])
        for before in earlier:
            for after in later:
                draft.count_reference(place)
                draft.add_pair(before, after, place)
    table.taken.update((pairs.before, pairs.after))
    if rows:
        span = sheet.span((rows[0], min(columns)), (rows[-1], max(columns)))
        titles = " → ".join(filter(None, (pairs.before.title, pairs.after.title)))
        report.taken.append(Part("precedence pairs", span, titles))
