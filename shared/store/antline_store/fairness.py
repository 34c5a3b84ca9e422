"""How single runs and sweeps share the queue's places and the workers' slots.

A single run's message goes before the sweeps' turns, so it takes the next free slot.
"""

import math
from typing import NamedTuple
from uuid import UUID

from sqlalchemy import Connection, bindparam, case, func, select

from antline_store.database import take_lock
from antline_store.errors import QueueFull
from antline_store.tables import MANUAL, Runs, Status

SINGLE_RUNS_SHARE = 0.1  # of the queue's places, which sweeps leave free
MOST_OVERTAKERS = 10  # single runs that start in a row while sweeps wait and have no slot

_OF_SWEEP = Runs.sweep_id.is_not(None)
_QUEUED = Runs.status == Status.QUEUED
_COUNT_QUEUED = select(func.count(), func.count(Runs.sweep_id)).where(_QUEUED)
_NEXT_SWEEP = (
    select(Runs.sweep_id)
    .where(Runs.sweep_id.in_(select(Runs.sweep_id).where(_QUEUED, _OF_SWEEP).correlate(None)))
    .group_by(Runs.sweep_id)
    .order_by(func.count(case((Runs.status == Status.RUNNING, 1))))
    .order_by(func.max(func.coalesce(Runs.started_at, Runs.created_at)))
    .limit(1)
)
_NEXT_OF_SWEEP = (
    select(Runs.id)
    .where(_QUEUED, Runs.sweep_id == bindparam("sweep_id"))
    .order_by(Runs.created_at)
    .limit(1)
)


class _Queued(NamedTuple):
    total: int
    of_sweeps: int


def has_room_for_run(connection: Connection, places: int) -> bool:
    queued = _Queued(*connection.execute(_COUNT_QUEUED).one())
    return queued.total < places or queued.total - queued.of_sweeps < _reserved(places)


def check_room_for_run(connection: Connection, places: int) -> None:
    if not has_room_for_run(connection, places):
        raise _full(places)


def check_room_for_sweep(connection: Connection, places: int, run_count: int) -> None:
    """A sweep that is the only one may use every place. Single runs then get theirs on top."""
    take_lock(connection, b"sweeps")  # or several at once would each find the same room
    queued = _Queued(*connection.execute(_COUNT_QUEUED).one())
    if queued.total + run_count > places:
        raise _full(places)
    for_sweeps = places - _reserved(places)
    if queued.of_sweeps and queued.of_sweeps + run_count > for_sweeps:
        raise QueueFull(
            f"Sweeps may queue at most {for_sweeps:,} runs, and {queued.of_sweeps:,} are waiting. "
            "Try again once some end."
        )


def next_sweep_run(connection: Connection) -> UUID | None:
    """A turn goes to the sweep with the fewest slots, and of those to the one that waited most."""
    while (sweep_id := connection.scalar(_NEXT_SWEEP)) is not None:
        if run_id := connection.scalar(_NEXT_OF_SWEEP, {"sweep_id": sweep_id}):
            return run_id
    return None


def sweeps_starve(connection: Connection) -> bool:
    """Whether single runs have kept every sweep from a slot for long enough."""
    waiting_since = connection.scalar(select(func.min(Runs.created_at)).where(_QUEUED, _OF_SWEEP))
    running = select(Runs.id).where(Runs.status == Status.RUNNING, _OF_SWEEP).limit(1)
    if waiting_since is None or connection.scalar(running):
        return False
    started = select(Runs.sweep_id).where(Runs.started_at > waiting_since, Runs.algorithm != MANUAL)
    latest = connection.scalars(started.order_by(Runs.started_at.desc()).limit(MOST_OVERTAKERS))
    return list(latest).count(None) == MOST_OVERTAKERS


def _reserved(places: int) -> int:
    return math.ceil(SINGLE_RUNS_SHARE * places)


def _full(places: int) -> QueueFull:
    return QueueFull(f"The queue holds at most {places:,} runs. Try again once some end.")
