"""Recovery: runs whose worker fell silent or whose message was lost, and sweeps that starve.

Every worker does this, and any number may do it at once.
"""

import logging
import time
from contextlib import suppress

from antline_store import fairness, idempotency, lifecycle, lost_runs
from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.lifecycle import Lease
from antline_store.lost_runs import Expiry
from antline_store.queue import Priority, Queue
from antline_store.tables import Status

# How long a message may take to reach the queue, and a live worker to renew after an outage.
GRACE_SECONDS = 2.0

_log = logging.getLogger(__name__)


class Recovery:
    def __init__(self, database: Database, queue: Queue) -> None:
        self._database = database
        self._queue = queue
        self._first_seen: dict[Expiry, float] = {}

    def recover_expired(self) -> None:
        """Take back the runs whose lease ran out, and was not renewed when it could have been.

        A lease also runs out while the database is down, frozen, locked or read-only. So the
        grace counts from when this worker could first lock the run, and anew after a failure.
        """
        first_seen, self._first_seen = self._first_seen, {}
        with self._database.connect() as connection:
            if not lost_runs.any_lease_expired(connection):
                return
        reason = "its worker stopped answering"
        with self._database.transaction() as connection:
            expired, now = lost_runs.lock_expired_leases(connection), time.monotonic()
            first_seen = dict.fromkeys(expired, now) | first_seen
            lost = {
                expiry.lease: lifecycle.recover(connection, expiry.lease, reason)
                for expiry in expired
                if now - first_seen[expiry] > GRACE_SECONDS
            }
        self._first_seen = first_seen
        for lease, status in lost.items():
            log_lost_attempt(lease, reason, status)
            with suppress(Unavailable):
                self._queue.announce_lost(lease)

    def republish(self) -> None:
        """Publish the queued runs that have no message. Those that wait their turn have one."""
        with self._database.connect() as connection:
            singles, of_sweeps = lost_runs.overdue(connection, GRACE_SECONDS)
        if not (singles or of_sweeps):
            return
        messages = self._queue.messages()
        named = {message.id for message in messages}
        turns = sum(message.is_sweep_turn for message in messages)
        without_turn = set(of_sweeps[turns:])
        missing = {run_id for run_id in singles if str(run_id) not in named} | without_turn
        if not missing:
            return
        with self._database.transaction() as connection:
            taken = lost_runs.take_for_publishing(connection, missing, GRACE_SECONDS)
        for run_id in taken:
            if run_id in without_turn:
                self._queue.publish_sweep_turn()
            else:
                self._queue.publish(run_id, recovered=True)
            _log.info("run published again", extra={"run_id": str(run_id)})

    def advance_starving_sweeps(self) -> None:
        """Put one turn for the sweeps ahead of the single runs that have kept them waiting."""
        with self._database.connect() as connection:
            if not fairness.sweeps_starve(connection):
                return
        turns = (message for message in self._queue.messages() if message.is_sweep_turn)
        if all(turn.priority != Priority.URGENT for turn in turns):
            self._queue.publish_sweep_turn(urgent=True)

    def forget_old_keys(self) -> None:
        with self._database.connect() as connection:
            idempotency.forget_old(connection)


def log_lost_attempt(lease: Lease, reason: str, status: Status) -> None:
    fields = {"run_id": str(lease.run_id), "attempt": lease.attempt}
    _log.warning("attempt lost", extra=fields | {"cause": reason, "status": status})
