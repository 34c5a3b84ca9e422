"""Kombu's SQLAlchemy transport, fitted to be Celery's broker on one SQLite file.

It differs from Kombu's own in three ways. It runs on Celery's event loop, as Redis does: the pool
that Celery uses otherwise shares one lock among its children, and hangs when an idle one is killed.
It deletes a message on delivery, so the file does not grow. And it honours priorities.
"""

import json
from contextlib import suppress
from queue import Empty
from typing import Any

from kombu.transport import sqlalchemy as stock
from sqlalchemy import URL, Engine, text

from antline_store.database import begin, sqlite_engine

POLL_SECONDS = 0.02

_NEXT = "SELECT id FROM kombu_message ORDER BY json_extract(payload, '$.properties.priority'), id"
_PUSH = text("INSERT INTO kombu_message (payload, version) VALUES (:payload, 1)")
_PEEK = text("SELECT 1 FROM kombu_message LIMIT 1")
_POP = text(f"DELETE FROM kombu_message WHERE id = ({_NEXT} LIMIT 1) RETURNING payload")


class Channel(stock.Channel):  # type: ignore[misc]
    """A channel to a file that holds a single queue."""

    def _engine_from_config(self) -> Engine:
        path = self.connection.client.transport_options["path"]
        # A message that a power cut loses is published again, so it need not reach the disk.
        engine = sqlite_engine(URL.create("sqlite", database=path), synchronous="NORMAL")
        with engine.begin() as connection:
            begin(connection)  # Kombu looks before it creates, which races without the lock
            stock.metadata.create_all(connection)
        return engine

    def _new_queue(self, queue: str, **_options: Any) -> None:
        """There is nothing to declare, and so no race to do it."""

    def _put(self, queue: str, payload: Any, **_options: Any) -> None:
        with self._engine.begin() as connection:
            connection.execute(_PUSH, {"payload": json.dumps(payload)})

    def _size(self, queue: str) -> int:
        with self._engine.begin() as connection:
            return int(connection.execute(text("SELECT count(*) FROM kombu_message")).scalar_one())

    def _get(self, queue: str) -> Any:
        with self._engine.begin() as connection:
            # Looking first keeps an idle worker off the write lock.
            payload = connection.scalar(_PEEK) and connection.scalar(_POP)
        if not payload:
            raise Empty
        return json.loads(payload)

    def payloads(self) -> list[str]:
        with self._engine.begin() as connection:
            return list(connection.scalars(text("SELECT payload FROM kombu_message")))

    @property
    def _engine(self) -> Engine:
        engine: Engine = self._open()[0]
        return engine


class Transport(stock.Transport):  # type: ignore[misc]
    Channel = Channel
    implements = stock.Transport.implements.extend(asynchronous=True)

    def register_with_event_loop(self, connection: Any, loop: Any) -> None:
        loop.call_repeatedly(POLL_SECONDS, self._deliver_waiting)

    def _deliver_waiting(self) -> None:
        for channel in self.channels:
            with suppress(Empty):
                while True:
                    channel.drain_events()
