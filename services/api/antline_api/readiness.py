"""Whether runs are accepted, answered in a few seconds whatever state the database is in."""

import threading
from concurrent.futures import Future
from typing import NamedTuple

from sqlalchemy.exc import DBAPIError

from antline_store import fairness, schema, workers
from antline_store.database import Database, cause_of
from antline_store.errors import Unavailable, Unwritable
from antline_store.readiness import try_storing_a_run

DEADLINE_SECONDS = 3.0


class ProbeResult(NamedTuple):
    workers: int
    has_room: bool


class Probe:
    """One probe runs at a time, and all who ask meanwhile share it, since it needs no key."""

    def __init__(self, database: Database, max_queued_runs: int) -> None:
        self._database = database
        self._max_queued_runs = max_queued_runs
        self._lock = threading.Lock()
        self._latest: Future[ProbeResult] | None = None

    def result(self) -> ProbeResult:
        """Raises `Unavailable` or `SchemaMismatch` while no run can be stored."""
        with self._lock:
            if self._latest is None or self._latest.done():
                self._latest = Future()
                threading.Thread(target=self._probe, args=[self._latest], daemon=True).start()
            latest = self._latest
        try:
            return latest.result(DEADLINE_SECONDS)
        except TimeoutError:
            raise Unavailable(f"The database took more than {DEADLINE_SECONDS:g} s.") from None
        except DBAPIError as error:  # such as a missing privilege
            raise Unwritable(f"The database refuses: {cause_of(error)}") from error

    def _probe(self, answer: Future[ProbeResult]) -> None:
        try:
            schema.check(self._database)
            try_storing_a_run(self._database)
            with self._database.connect() as connection:
                has_room = fairness.has_room_for_run(connection, self._max_queued_runs)
                result = ProbeResult(workers.capacity(connection).workers, has_room)
        except Exception as error:
            answer.set_exception(error)
        else:
            answer.set_result(result)
