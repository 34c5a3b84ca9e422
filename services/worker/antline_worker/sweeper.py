"""Recovery: runs whose worker fell silent, and runs whose message was lost.

Any number of sweepers may run at once.
"""

import logging
import time

from antline_store import idempotency, lifecycle, strays
from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.lifecycle import Lease
from antline_store.queue import Queue
from antline_store.tables import Status

# How long a message may take to reach the queue, and a live worker to renew after an outage.
GRACE_SECONDS = 2.0

_log = logging.getLogger(__name__)


class Sweeper:
    def __init__(self, database: Database, queue: Queue) -> None:
        self._database = database
        self._queue = queue
        self._reachable_since: float | None = None

    def recover_expired(self) -> None:
        """Take back the runs whose lease ran out, unless nobody could have renewed it."""
        try:
            with self._database.connect() as connection:
                expired = strays.any_lease_expired(connection)
            self._reachable_since = self._reachable_since or time.monotonic()
            if expired and time.monotonic() - self._reachable_since > GRACE_SECONDS:
                while self._recover_one():
                    pass
        except Unavailable:
            self._reachable_since = None
            raise

    def republish(self) -> None:
        """Publish the queued runs that have no message. Those that wait their turn have one."""
        with self._database.connect() as connection:
            overdue = strays.overdue(connection, GRACE_SECONDS)
        if not overdue:
            return
        waiting = set(self._queue.waiting())
        missing = [run_id for run_id in overdue if str(run_id) not in waiting]
        if not missing:
            return
        with self._database.transaction() as connection:
            taken = strays.take_for_publishing(connection, missing, GRACE_SECONDS)
        for run_id in taken:
            self._queue.publish(run_id, recovered=True)
            _log.info("run published again", extra={"run_id": str(run_id)})

    def forget_old_keys(self) -> None:
        with self._database.connect() as connection:
            idempotency.forget_old(connection)

    def _recover_one(self) -> bool:
        reason = "its worker stopped answering"
        with self._database.transaction() as connection:
            lease = strays.lock_expired_lease(connection)
            if lease is None:
                return False
            status = lifecycle.recover(connection, lease, reason)
        log_lost_attempt(lease, reason, status)
        return True


def log_lost_attempt(lease: Lease, reason: str, status: Status) -> None:
    fields = {"run_id": str(lease.run_id), "attempt": lease.attempt}
    _log.warning("attempt lost", extra=fields | {"cause": reason, "status": status})
