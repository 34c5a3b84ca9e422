"""A worker: a pool of solvers, and the threads that look after it and after everyone's runs."""

import logging
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self
from uuid import uuid4

from antline_store import lifecycle, lost_runs, workers
from antline_store.database import Database
from antline_store.errors import LeaseLost, Unavailable
from antline_store.lifecycle import Lease
from antline_store.queue import Queue
from antline_store.settings import Settings
from antline_store.tables import WorkerStatus
from antline_worker.pool import Pool, is_alive
from antline_worker.recovery import Recovery, log_lost_attempt
from antline_worker.webhooks import WebhookSender

_STALLED_LOOKS = 10
_RESTART_PAUSE_SECONDS = 1.0

_log = logging.getLogger(__name__)


class Worker:
    """Works in the background from `__enter__`, and hands its runs back on `__exit__`."""

    def __init__(self, settings: Settings, slots: int, heartbeat_file: Path | None = None) -> None:
        self._settings = settings
        self._slots = slots
        self._heartbeat_file = heartbeat_file
        self._id = uuid4()
        self._database = Database(settings.database, settings.database_timeout)
        self._queue = Queue(settings)
        self._recovery = Recovery(self._database, self._queue)
        self._stopping = threading.Event()
        self._pool_lock = threading.Lock()
        self._waiting: set[str] = set()
        self._stalled_looks = 0
        self._last_heartbeat: float | None = None
        self._status = WorkerStatus.ACTIVE

    def __enter__(self) -> Self:
        self._pool = Pool(self._settings, self._id, self._slots)
        pause = self._settings.recovery_seconds
        jobs: list[tuple[str, Callable[[], object], float]] = [
            ("watching the solvers", self._watch_pool, pause),
            ("watching the queue", self._watch_queue, 2 * pause),
            ("recovering runs", self._recovery.recover_expired, pause),
            ("publishing runs again", self._recovery.republish, pause),
            ("sharing the slots", self._recovery.advance_starving_sweeps, pause),
            ("forgetting idempotency keys", self._recovery.forget_old_keys, 3600),
            ("sending webhooks", WebhookSender(self._database, self._settings).start_due, pause),
        ]
        for job in jobs:
            threading.Thread(target=self._repeat, args=job, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        with self._pool_lock:
            self._pool.stop()
        try:
            for lease in self._leases():
                self._hand_back(lease)
            self._deregister()
            self._recovery.republish()
        except Unavailable as error:
            _log.warning("another worker will finish the hand-over", extra={"cause": str(error)})
        _log.info("worker stopped")

    def _repeat(self, name: str, job: Callable[[], object], pause: float) -> None:
        """Repeat a job until the worker stops. An outage is logged when it begins and ends."""
        failing = False
        while not self._stopping.is_set():
            try:
                job()
            except Exception as error:
                if not failing:
                    unforeseen = not isinstance(error, Unavailable)
                    _log.warning(f"{name} fails", extra={"cause": str(error)}, exc_info=unforeseen)
                failing = True
            else:
                if failing:
                    _log.info(f"{name} works again")
                failing = False
            self._stopping.wait(pause)

    def _watch_pool(self) -> None:
        """Notice a death here at once, where other workers must wait for the lease to run out."""
        self._notice_drain()
        leases = self._leases()
        if self._status != WorkerStatus.ACTIVE and not leases:
            self._finish_draining()
            return
        dead = [lease for lease, pid in leases.items() if not is_alive(pid)]
        if (status := self._pool.exit_status) is not None:
            self._replace_pool(status)
            return
        for lease in dead:
            self._recover(lease, "its solver process died, perhaps for want of memory")
        if self._pool.ready:
            self._heartbeat()

    def _notice_drain(self) -> None:
        if self._status == WorkerStatus.ACTIVE:
            with self._database.connect() as connection:
                if workers.is_draining(connection, self._id):
                    self._status = WorkerStatus.DRAINING
                    _log.info("worker draining")

    def _finish_draining(self) -> None:
        """It stays, with no solvers, so that no process manager starts it again to take runs."""
        if self._status == WorkerStatus.DRAINING:
            with self._pool_lock:
                self._pool.stop()
            for lease in self._leases():  # claimed in the instant of the order to drain
                self._hand_back(lease)
            self._status = WorkerStatus.DRAINED
            self._heartbeat(now=True)
            _log.info("worker drained")
        self._heartbeat()

    def _watch_queue(self) -> None:
        """End a Celery that has nothing to do and yet leaves the queue as it is, look after look.

        It may have a connection that is dead without saying so, or a solver that is frozen.
        """
        looks, self._stalled_looks = self._stalled_looks, 0
        pool, before = self._pool, self._waiting
        idle = self._status == WorkerStatus.ACTIVE and pool.ready and not self._leases()
        self._waiting = set(self._queue.waiting()) if idle else set()
        if before and before <= self._waiting:
            self._stalled_looks = looks + 1
        if self._stalled_looks == _STALLED_LOOKS:
            _log.warning("Celery is idle but takes no messages")
            with self._pool_lock:
                pool.stop()

    def _replace_pool(self, status: int) -> None:
        with self._pool_lock:
            self._pool.stop()
        if self._stopping.wait(_RESTART_PAUSE_SECONDS):
            return
        for lease in self._leases():
            if status == -signal.SIGTERM:
                self._hand_back(lease)
            else:
                self._recover(lease, f"its worker's Celery process ended with status {status}")
        self._notice_drain()
        if self._status != WorkerStatus.ACTIVE:
            return
        self._deregister()
        _log.warning("starting Celery again", extra={"exit_status": status})
        with self._pool_lock:
            if not self._stopping.is_set():
                self._pool = Pool(self._settings, self._id, self._slots)

    def _leases(self) -> dict[Lease, int]:
        with self._database.connect() as connection:
            return lost_runs.leases_of(connection, self._id)

    def _recover(self, lease: Lease, reason: str) -> None:
        if self._stopping.is_set():  # then the death was asked for, and costs no attempt
            return
        with suppress(LeaseLost):
            with self._database.transaction() as connection:
                status = lifecycle.recover(connection, lease, reason)
            log_lost_attempt(lease, reason, status)

    def _hand_back(self, lease: Lease) -> None:
        with suppress(LeaseLost):
            with self._database.transaction() as connection:
                lifecycle.hand_back(connection, lease)
            _log.info("run handed back", extra={"run_id": str(lease.run_id)})

    def _heartbeat(self, *, now: bool = False) -> None:
        seconds = self._settings.lease_seconds
        if (
            now
            or self._last_heartbeat is None
            or time.monotonic() - self._last_heartbeat > seconds / 3
        ):
            # When a transaction fails as read-only, a pooler drops its server connection too.
            with self._database.transaction() as connection:
                workers.heartbeat(connection, self._id, self._slots, seconds, self._status)
            if self._heartbeat_file is not None:
                self._heartbeat_file.touch()
            if self._last_heartbeat is None:
                _log.info("worker ready", extra={"worker_id": str(self._id), "slots": self._slots})
            self._last_heartbeat = time.monotonic()

    def _deregister(self) -> None:
        self._last_heartbeat = None
        with self._database.connect() as connection:
            workers.deregister(connection, self._id)
