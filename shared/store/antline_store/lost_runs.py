"""Finding the runs to recover: those whose worker or whose message is gone."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import ColumnElement, Connection, and_, or_, select, update

from antline_store.clock import NOW, FromNow
from antline_store.lifecycle import Lease
from antline_store.tables import Runs, Status

_EXPIRED = select(Runs.id, Runs.attempt, Runs.lease_expires_at).where(
    Runs.status == Status.RUNNING, Runs.lease_expires_at < NOW
)


class Expiry(NamedTuple):
    lease: Lease
    at: datetime | None


def any_lease_expired(connection: Connection) -> bool:
    return connection.execute(_EXPIRED.limit(1)).first() is not None


def lock_expired_leases(connection: Connection) -> list[Expiry]:
    """The leases that have run out. None can be renewed until the transaction ends."""
    rows = connection.execute(_EXPIRED.with_for_update(skip_locked=True))
    return [Expiry(Lease(run_id, attempt), at) for run_id, attempt, at in rows]


def leases_of(connection: Connection, worker_id: UUID) -> dict[Lease, int]:
    """The leases that one worker holds, each with the id of its solver process."""
    query = select(Runs.id, Runs.attempt, Runs.worker_pid).filter_by(
        status=Status.RUNNING, worker_id=worker_id
    )
    rows = connection.execute(query)
    return {Lease(run_id, attempt): pid for run_id, attempt, pid in rows if pid is not None}


def overdue(connection: Connection, grace_seconds: float) -> tuple[list[UUID], list[UUID]]:
    """The single runs, and those of sweeps, whose message should be in the queue by now."""
    query = select(Runs.id, Runs.sweep_id).where(_overdue(grace_seconds))
    rows = connection.execute(query.order_by(Runs.created_at, Runs.id)).all()
    return [r.id for r in rows if not r.sweep_id], [r.id for r in rows if r.sweep_id]


def note_lost_message(connection: Connection, run_id: UUID) -> None:
    """Have the recovery publish the run at its next round."""
    run = update(Runs).filter_by(id=run_id, status=Status.QUEUED)
    connection.execute(run.values(published_at=None))


def take_for_publishing(
    connection: Connection, run_ids: Collection[UUID], grace_seconds: float
) -> list[UUID]:
    """Of these overdue runs, those that no other worker has just taken, oldest first."""
    free = select(Runs.id).where(Runs.id.in_(run_ids), _overdue(grace_seconds))
    taken = connection.execute(
        update(Runs)
        .where(Runs.id.in_(free.with_for_update(skip_locked=True)))
        .values(published_at=NOW)
        .returning(Runs.created_at, Runs.id)
    )
    return [run_id for _, run_id in sorted(taken)]


def _overdue(grace_seconds: float) -> ColumnElement[bool]:
    stale = or_(Runs.published_at.is_(None), Runs.published_at < FromNow(-grace_seconds))
    return and_(Runs.status == Status.QUEUED, stale)
