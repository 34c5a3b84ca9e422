"""A Kombu transport that makes one table Celery's broker, in SQLite or in PostgreSQL.

It differs from Kombu's SQLAlchemy transport in three ways. It runs on Celery's event loop, as Redis
does: the pool that Celery uses otherwise shares one lock among its children, and hangs when an idle
one is killed. It deletes a message on delivery, so the table does not grow. And it honours
priorities.
"""

import time
from contextlib import suppress
from functools import cached_property
from queue import Empty
from typing import Any

from kombu.transport import virtual
from sqlalchemy import delete, insert, select

from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.tables import Base, Document, Messages

POLL_SECONDS = 0.02
_OUTAGE_POLL_SECONDS = 0.5

_PUSH = insert(Messages)
_PEEK = select(Messages.id).limit(1)
_NEXT = _PEEK.order_by(Messages.priority, Messages.id).with_for_update(skip_locked=True)
_POP = delete(Messages).where(Messages.id == _NEXT.scalar_subquery()).returning(Messages.payload)


class Channel(virtual.Channel):  # type: ignore[misc]
    """A channel to a table that holds a single queue."""

    def _put(self, queue: str, payload: Document, **_options: Any) -> None:
        with self.connection.database.connect() as connection:
            priority = payload["properties"]["priority"]
            connection.execute(_PUSH, {"priority": priority, "payload": payload})

    def _get(self, queue: str, timeout: float | None = None) -> Document:
        with self.connection.database.connect() as connection:
            # Looking first keeps an idle worker off SQLite's write lock.
            payload: Document | None = connection.scalar(_PEEK) and connection.scalar(_POP)
        if not payload:
            raise Empty
        return payload

    def payloads(self) -> list[Document]:
        with self.connection.database.connect() as connection:
            return list(connection.scalars(select(Messages.payload)))

    def try_writing(self) -> None:
        with self.connection.database.transaction() as connection:
            trial = _PUSH.values(priority=0, payload={}).returning(Messages.id)
            connection.execute(delete(Messages).filter_by(id=connection.scalar(trial)))


class Transport(virtual.Transport):  # type: ignore[misc]
    Channel = Channel
    driver_type = driver_name = "sql"
    implements = virtual.Transport.implements.extend(asynchronous=True)
    _next_poll = 0.0

    @cached_property
    def database(self) -> Database:
        options = self.client.transport_options
        # A message that a power cut loses is published again, so it need not reach the disk.
        database = Database(options["database"], options["timeout"], durable=False)
        if database.is_sqlite:  # the file is apart from the migrated one
            with database.transaction() as connection:
                Base.metadata.tables[Messages.__tablename__].create(connection, checkfirst=True)
        return database

    def close_connection(self, connection: Any) -> None:
        super().close_connection(connection)
        if "database" in vars(self):
            self.database.close()

    def register_with_event_loop(self, connection: Any, loop: Any) -> None:
        loop.call_repeatedly(POLL_SECONDS, self._deliver_waiting)

    def _deliver_waiting(self) -> None:
        if time.monotonic() < self._next_poll:
            return
        try:
            for channel in self.channels:
                with suppress(Empty):
                    while True:
                        channel.drain_events()
        except Unavailable:  # the worker's own threads log the outage
            self._next_poll = time.monotonic() + _OUTAGE_POLL_SECONDS
