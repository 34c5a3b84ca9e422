"""Which workers are alive. Each renews its own row, and drops out when it stops doing so."""

from typing import NamedTuple
from uuid import UUID

from sqlalchemy import Connection, delete, func, or_, select

from antline_store.clock import NOW, FromNow
from antline_store.database import upsert
from antline_store.tables import Workers


class Capacity(NamedTuple):
    workers: int
    slots: int


def check_in(connection: Connection, worker_id: UUID, slots: int, seconds: float) -> None:
    renewal = {"expires_at": FromNow(seconds)}
    row = upsert(connection, Workers).values(id=worker_id, slots=slots, **renewal)
    connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=renewal))


def check_out(connection: Connection, worker_id: UUID) -> None:
    """Remove this worker, and those that died without doing so."""
    gone = or_(Workers.id == worker_id, Workers.expires_at < NOW)
    connection.execute(delete(Workers).where(gone))


def capacity(connection: Connection) -> Capacity:
    query = select(func.count(), func.coalesce(func.sum(Workers.slots), 0))
    return Capacity(*connection.execute(query.where(Workers.expires_at >= NOW)).one())
