"""Finding the runs that need a sweeper: those whose worker or whose message is gone."""

from collections.abc import Collection
from uuid import UUID

from sqlalchemy import ColumnElement, Connection, and_, or_, select, update

from antline_store.clock import NOW, FromNow
from antline_store.lifecycle import Lease
from antline_store.tables import Runs, Status


def lock_expired_lease(connection: Connection) -> Lease | None:
    """One lease that has run out. It cannot be renewed until the transaction ends."""
    query = _EXPIRED.with_for_update(skip_locked=True)
    row = connection.execute(query).first()
    return None if row is None else Lease(*row)


def any_lease_expired(connection: Connection) -> bool:
    return connection.execute(_EXPIRED).first() is not None


_EXPIRED = (
    select(Runs.id, Runs.attempt)
    .where(Runs.status == Status.RUNNING, Runs.lease_expires_at < NOW)
    .limit(1)
)


def leases_of(connection: Connection, worker_id: UUID) -> dict[Lease, int]:
    """The leases that one worker holds, each with the id of its solver process."""
    query = select(Runs.id, Runs.attempt, Runs.worker_pid).filter_by(
        status=Status.RUNNING, worker_id=worker_id
    )
    rows = connection.execute(query)
    return {Lease(run_id, attempt): pid for run_id, attempt, pid in rows if pid is not None}


def overdue(connection: Connection, grace_seconds: float) -> set[UUID]:
    """The queued runs whose message should be in the queue by now."""
    return set(connection.scalars(select(Runs.id).where(_overdue(grace_seconds))))


def take_for_publishing(
    connection: Connection, run_ids: Collection[UUID], grace_seconds: float
) -> list[UUID]:
    """Of these overdue runs, those that no other sweeper has just taken, oldest first."""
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
