"""What every request works with: the settings, the database and the queue."""

import logging
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from flask import current_app

from antline_api.readiness import Probe
from antline_store import schema
from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.lifecycle import Lease
from antline_store.queue import Queue
from antline_store.run_watcher import RunWatcher
from antline_store.runs import Run
from antline_store.settings import Settings

# No socket timeout covers a name lookup, so the broker is called on other threads.
_BROKER_WAIT_SECONDS = 0.5

_log = logging.getLogger(__name__)


class Service:
    def __init__(self, settings: Settings, *, keys_required: bool) -> None:
        self.settings = settings
        self.keys_required = keys_required
        self.database = Database(settings.database, settings.database_timeout)
        self.probe = Probe(self.database, settings.max_queued_runs)
        self.run_watcher = RunWatcher(self.database)
        self.watchers = threading.BoundedSemaphore(settings.max_watchers)
        self._queue = Queue(settings)
        self._broker_calls = ThreadPoolExecutor(2, "broker")
        self._schema_seen = False
        self._broker_calls.submit(self._queue.ping)  # connects ahead of the first run

    def require_schema(self) -> None:
        """Check the schema once: at the start, or when the database first answers."""
        if not self._schema_seen:
            schema.check(self.database)
            self._schema_seen = True

    def publish(self, runs: Sequence[Run]) -> None:
        """Publish runs that are committed. Should that fail, the recovery makes up for it."""
        call = self._broker_calls.submit(self._publish, runs)
        try:
            call.result(_BROKER_WAIT_SECONDS)
        except (Unavailable, TimeoutError) as error:
            call.cancel()
            cause = str(error) or "The broker is slow to answer."
            for run in runs:
                _log.warning("run left to recovery", extra={"run_id": str(run.id), "cause": cause})

    def announce_cut_short(self, runs: Sequence[Run]) -> None:
        """Tell the workers that were passed over, if the broker can. Nobody waits for it."""
        for run in runs:
            self._broker_calls.submit(self._queue.announce_lost, Lease(run.id, run.attempt))

    def broker_answers(self) -> bool:
        call = self._broker_calls.submit(self._queue.ping)
        try:
            call.result(2 * _BROKER_WAIT_SECONDS)
        except (Unavailable, TimeoutError):
            call.cancel()
            return False
        return True

    def close(self) -> None:
        self.run_watcher.close()
        self._broker_calls.shutdown(wait=False, cancel_futures=True)
        self._queue.close()
        self.database.close()

    def _publish(self, runs: Sequence[Run]) -> None:
        for run in runs:
            if run.sweep_id is None:
                self._queue.publish(run.id)
            else:
                self._queue.publish_sweep_turn()


def current_service() -> Service:
    service: Service = current_app.extensions["antline"]
    return service
