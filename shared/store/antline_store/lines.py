"""Lines: the problems that share a `line` are its revisions."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import Connection, func, select
from sqlalchemy.orm import aliased

from antline_store.tables import Problems


class Line(NamedTuple):
    name: str
    revisions: int
    revised_at: datetime


class Heading(NamedTuple):
    """What a list shows of a problem."""

    name: str | None
    time_unit: str | None
    revision: int  # its place among those stored of its line, from 1; 0 without a line


def latest(connection: Connection, limit: int) -> list[Line]:
    """The lines that were revised last."""
    revised_at = func.max(Problems.created_at)
    query = select(Problems.line, func.count(), revised_at).where(Problems.line != "")
    rows = connection.execute(
        query.group_by(Problems.line).order_by(revised_at.desc()).limit(limit)
    )
    return [Line(str(name), count, moment) for name, count, moment in rows]


def headings(connection: Connection, problem_ids: Collection[UUID]) -> dict[UUID, Heading]:
    other = aliased(Problems)
    up_to_it = other.line == Problems.line, other.created_at <= Problems.created_at
    query = select(
        Problems.id,
        Problems.name,
        Problems.document["time_unit"].as_string(),
        select(func.count()).where(*up_to_it).correlate(Problems).scalar_subquery(),
    )
    rows = connection.execute(query.where(Problems.id.in_(problem_ids)))
    return {row.id: Heading(*row[1:]) for row in rows}
