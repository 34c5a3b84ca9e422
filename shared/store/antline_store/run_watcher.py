"""Waiting for runs to change, at the cost of one query a tick however many are waiting."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from sqlalchemy import select
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.tables import ENDED, Runs

_CHANNEL = "antline_run_ended"
# PostgreSQL announces the end of a run, so its ticks serve only progress and missed notices.
_LISTENING_TICK_SECONDS = 0.2
_TICK_SECONDS = 0.01  # on SQLite, and behind a pooler, which passes no notices on
# A listener cannot tell a quiet service from a dead connection or a former primary.
_LISTENER_LIFE_SECONDS = 30.0

_log = logging.getLogger(__name__)


class AnnouncedEnd(FunctionElement[None]):
    """For an update of runs to return. It wakes their watchers, in any process, at the commit."""

    inherit_cache = True


@compiles(AnnouncedEnd, "postgresql")
def _on_postgresql(*_: object, **_options: object) -> str:
    return f"pg_notify('{_CHANNEL}', CAST(runs.id AS text))"


@compiles(AnnouncedEnd, "sqlite")
def _on_sqlite(*_: object, **_options: object) -> str:
    return "NULL"


@dataclass(eq=False)
class Watch:
    run_id: UUID
    progress: bool
    seen: object = None
    woken: threading.Event = field(default_factory=threading.Event)

    def wait(self, seconds: float) -> bool:
        """Sleep until the run may have changed, and return whether that is why it woke."""
        woken = self.woken.wait(seconds)
        if woken:
            self.woken.clear()
        return woken


class RunWatcher:
    """The watches of one process, and the threads that wake them."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._watches: set[Watch] = set()
        self._closed = threading.Event()
        self._expects_notices = not database.is_sqlite
        self._threads = [threading.Thread(target=self._poll, daemon=True)]
        if not database.is_sqlite:
            self._threads.append(threading.Thread(target=self._listen, daemon=True))
        for thread in self._threads:
            thread.start()

    @property
    def closed(self) -> bool:
        return self._closed.is_set()

    @contextmanager
    def watch(self, run_id: UUID, *, progress: bool = False) -> Iterator[Watch]:
        """Watch for the run's end, or for any progress. Read the run after entering."""
        watch = Watch(run_id, progress)
        self._watches.add(watch)
        try:
            yield watch
        finally:
            self._watches.discard(watch)

    def close(self) -> None:
        self._closed.set()
        for watch in self._watches.copy():
            watch.woken.set()

    def _poll(self) -> None:
        while not self._closed.wait(
            _LISTENING_TICK_SECONDS if self._expects_notices else _TICK_SECONDS
        ):
            if watches := self._watches.copy():
                try:
                    self._wake_changed(watches)
                except Unavailable:
                    self._closed.wait(0.5)
                except Exception:  # without this thread, no watcher would wake again
                    _log.exception("watching runs fails")
                    self._closed.wait(5)

    def _wake_changed(self, watches: set[Watch]) -> None:
        query = select(Runs.id, Runs.status, Runs.attempt, Runs.iterations).where(
            Runs.id.in_({watch.run_id for watch in watches})
        )
        with self._database.connect() as connection:
            states = {row.id: row for row in connection.execute(query)}
        for watch in watches:
            state = states.get(watch.run_id)
            if state is None or state.status in ENDED or (watch.progress and state != watch.seen):
                watch.seen = state
                watch.woken.set()

    def _listen(self) -> None:
        while not self.closed:
            try:
                self._listen_once()
            except Exception as error:  # the ticks make up for it
                _log.debug("listening for ended runs fails", extra={"cause": str(error)})
                self._closed.wait(1)

    def _listen_once(self) -> None:
        deadline = time.monotonic() + _LISTENER_LIFE_SECONDS
        with self._database.connect() as connection:
            driver: Any = connection.connection.driver_connection
            self._expects_notices = not driver.pooled
            if self._expects_notices:
                connection.detach()
                connection.exec_driver_sql(f"LISTEN {_CHANNEL}")
                while not self.closed and time.monotonic() < deadline:
                    for notice in driver.notifies(timeout=0.5):
                        self._wake(UUID(notice.payload))
        self._closed.wait(deadline - time.monotonic())

    def _wake(self, run_id: UUID) -> None:
        for watch in self._watches.copy():
            if watch.run_id == run_id:
                watch.woken.set()
