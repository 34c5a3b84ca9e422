"""Precedence from a table of its own: pairs, or a list for each task."""

import re
from dataclasses import dataclass, replace
from itertools import product

from antline._files.read.draft import Draft
from antline._files.read.report import Part, Place, Report, quoted, refuse
from antline._files.read.sheet import Cell, Sheet
from antline._files.read.tables.header import find_table
from antline._files.read.tables.id_column import Reference
from antline._files.read.tables.precedence import ListReader
from antline._files.read.tables.references import Ids
from antline._files.read.tables.table import LINKING, NAMING, Column, Table
from antline._files.read.tables.words import ROLES, WORDS, meaning, says_none

_PAIR_MARK = re.compile("-+>|→|[,;]")
_MOMENT = re.compile(r"\d\d?:\d\d|\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")


@dataclass(frozen=True)
class Pairs:
    """Columns in twos: in each row, the first one's tasks come before the second one's."""

    table: Table
    ends: list[tuple[Column, Column]]
    headed: bool = True  # else the direction is not stated, and the first row may be a header

    @property
    def columns(self) -> list[Column]:
        return list(dict.fromkeys(column for ends in self.ends for column in ends))

    def references(self) -> list[Reference]:
        texts = {text for column in self.columns for text in self.table.texts(column)}
        return [(None, text) for text in sorted(texts) if text]

    def are_periods(self) -> bool:
        """Shifts and revisions also run from and to."""
        texts = self.table.sample(self.columns[0]).values()
        return 2 * sum(bool(_MOMENT.match(text)) for text in texts) > len(texts)

    def refer_to(self, ids: Ids, share: float) -> bool:
        texts = [text for column in self.columns for text in self.table.texts(column)[1:300]]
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
        first, second = map(pairs.table.texts, pairs.columns)
        roles = {meaning(text).role for text in (first[0], second[0]) if text not in ids}
        distinct = all(a != b for a, b in zip(first, second, strict=True))
        headers_fit = roles <= {None, *NAMING, *LINKING}
        if len(first) > 1 and distinct and headers_fit and pairs.refer_to(ids, 1):
            return pairs
    return None


def _from_to(table: Table) -> Pairs | None:
    before, after = table.having("before"), table.having("after")
    if not (before and after and table.rows):
        return None
    # Pairs beside the tasks stand apart from them. A task's own "From" and "To" are no pairs.
    adjoining = {before[0].index - 1, after[0].index + 1}
    attached = any(column.index in adjoining and column.title for column in table.columns)
    return None if attached else Pairs(table, [(before[0], after[0])])


def _declared(table: Table) -> Pairs | None:
    if "time" in table.roles and table.roles & set(NAMING):
        return None  # the tasks of another line
    if table.rows and (ends := _ends(table)):
        return Pairs(table, ends)
    name = table.sheet.name or ""
    hinted = ROLES["predecessors"].is_in(name) or WORDS["pairs"].is_in(name)
    return _two_columns(table.sheet) if hinted else None


def _ends(table: Table) -> list[tuple[Column, Column]]:
    before, after = table.having("before"), table.having("after")
    if before and after:
        return [(before[0], after[0])]
    earlier, later = _lists(table, "predecessors"), _lists(table, "successors")
    own = [column for role in NAMING for column in table.having(role)]
    if earlier and later and not (own and _has_row_a_task(table, own[0], earlier[0])):
        return list(product(earlier, later))
    return [*product(earlier, (after or own)[:1]), *product((before or own)[:1], later)]


def _has_row_a_task(table: Table, ids: Column, predecessors: Column) -> bool:
    """Then some task has no predecessor. Otherwise the ids only number the pairs."""
    cells = zip(table.texts(ids), table.texts(predecessors), strict=True)
    return any(task and (text == "0" or says_none(text)) for task, text in cells)


def _lists(table: Table, role: str) -> list[Column]:
    """The first column of a role, with those into which its lists run on."""
    columns = table.having(role)
    columns = [column for column in columns if column.stem == columns[0].stem]
    return columns + table.overflow(columns, table.columns)


def _two_columns(sheet: Sheet) -> Pairs | None:
    sheet = _parted(sheet)
    filled = {row: tuple(sheet.filled(row)) for row in range(len(sheet.rows))}
    rows = [row for row, columns in filled.items() if len(columns) > 1]
    shapes = {filled[row] for row in rows}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 2:
        return None
    before, after = map(Column, shape)
    table = Table(sheet, (), [before, after], rows, len(sheet.rows))
    return Pairs(table, [(before, after)], headed=False)


def _parted(sheet: Sheet) -> Sheet:
    """With each pair that stands in one cell, as in "1 -> 2", spread over two."""
    rows = [sheet.filled(row) for row in range(len(sheet.rows))]
    if any(len(cells) > 1 for cells in rows):
        return sheet
    parted: list[list[Cell]] = [
        [*[""] * min(cells), *_PAIR_MARK.split(cells[min(cells)][:500].strip("()"), maxsplit=1)]
        if cells
        else []
        for cells in rows
    ]
    return replace(sheet, rows=parted)


def _directed(pairs: Pairs, ids: Ids, report: Report) -> Pairs:
    """With no header to go by, the first task comes first, unless it is always listed later."""
    table, [(first, second)] = pairs.table, pairs.ends
    cells = zip(table.texts(first), table.texts(second), strict=True)
    found = [(ids.find(a), next(ids.split(b), "")) for a, b in cells]
    steps = [ids.position(b) - ids.position(a) for a, b in found if a and b in ids]
    backwards = len(steps) > 1 and max(steps) < 0
    order = "after" if backwards else "before"
    report.warn(
        f"each pair's first task is taken to come {order} its second."
        " If that is wrong, head the columns 'Predecessor' and 'Successor'",
        Place(table.sheet.name),
    )
    if found[0][0] is None and found[0][1] not in ids:
        table = Table(table.sheet, (), table.columns, table.rows[1:], table.end)
    return replace(pairs, table=table, ends=[(second, first) if backwards else (first, second)])


def add_pairs(pairs: Pairs, lists: ListReader, draft: Draft, report: Report) -> None:
    if not pairs.headed:
        pairs = _directed(pairs, lists.ids, report)
    table, sheet = pairs.table, pairs.table.sheet
    columns = [column.index for column in pairs.columns]
    rows = [row for row in table.rows if any(sheet.text(row, column) for column in columns)]
    listed = any(column.role in ("predecessors", "successors") for column in pairs.columns)
    for row in rows:
        texts = [sheet.text(row, column) for column in columns]
        if sum(map(bool, texts)) < 2 and not any(map(lists.ids.find, texts)):
            continue  # a note or a signature
        if not all(texts) and not listed:
            report.fault("this pair lacks a task", sheet.place(row, columns[texts.index("")]))
        tasks = {column: lists.tasks(sheet, row, column) for column in columns}
        for earlier, later in pairs.ends:
            place = sheet.place(row, earlier.index)
            for before, after in product(tasks[earlier.index], tasks[later.index]):
                draft.count_reference(place)
                draft.add_pair(before, after, place)
    table.taken.update(pairs.columns)
    if rows:
        span = sheet.span((rows[0], min(columns)), (rows[-1], max(columns)))
        titles = " → ".join(column.title for column in pairs.ends[0] if column.title)
        report.taken.append(Part("precedence pairs", span, titles))
