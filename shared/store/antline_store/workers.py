"""Which workers are alive. Each renews its own row, and drops out when it stops doing so."""

import socket
from collections.abc import Collection
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import Connection, bindparam, delete, func, or_, select, update

from antline_store.clock import NOW, FromNow
from antline_store.database import upsert
from antline_store.tables import Runs, Status, Workers, WorkerStatus

_LIVE = Workers.expires_at >= NOW
_ACTIVE = Workers.status == WorkerStatus.ACTIVE
# Whether the worker `:this_worker` has been told to take no more runs.
TOLD_TO_DRAIN = select(Workers.id).where(Workers.id == bindparam("this_worker"), ~_ACTIVE).exists()


class Capacity(NamedTuple):
    workers: int
    slots: int


class LiveWorker(NamedTuple):
    id: UUID
    host: str | None
    status: str
    slots: int
    running: int


def this_host() -> str:
    return socket.gethostname()


def heartbeat(
    connection: Connection,
    worker_id: UUID,
    slots: int,
    seconds: float,
    status: WorkerStatus = WorkerStatus.ACTIVE,
) -> None:
    """An active worker leaves its status as it is, since it may just have been told to drain."""
    renewal: dict[str, object] = {"expires_at": FromNow(seconds)}
    if status != WorkerStatus.ACTIVE:
        renewal["status"] = status
    row = upsert(connection, Workers).values(id=worker_id, slots=slots, host=this_host(), **renewal)
    connection.execute(row.on_conflict_do_update(index_elements=["id"], set_=renewal))


def deregister(connection: Connection, worker_id: UUID) -> None:
    """Remove this worker, and those that died without doing so."""
    connection.execute(delete(Workers).where(or_(Workers.id == worker_id, ~_LIVE)))


def capacity(connection: Connection) -> Capacity:
    """Of the workers that take runs."""
    query = select(func.count(), func.coalesce(func.sum(Workers.slots), 0))
    return Capacity(*connection.execute(query.where(_LIVE, _ACTIVE)).one())


def live(connection: Connection) -> list[LiveWorker]:
    running = select(func.count()).where(
        Runs.status == Status.RUNNING, Runs.worker_id == Workers.id
    )
    columns = Workers.id, Workers.host, Workers.status, Workers.slots, running.scalar_subquery()
    rows = connection.execute(select(*columns).where(_LIVE).order_by(Workers.host, Workers.id))
    return [LiveWorker(*row) for row in rows]


def drain(connection: Connection, worker_ids: Collection[UUID]) -> None:
    """From the commit on, these workers can claim no run."""
    active = update(Workers).where(Workers.id.in_(worker_ids), _ACTIVE)
    connection.execute(active.values(status=WorkerStatus.DRAINING))


def is_draining(connection: Connection, worker_id: UUID) -> bool:
    return bool(connection.scalar(select(TOLD_TO_DRAIN), {"this_worker": worker_id}))
