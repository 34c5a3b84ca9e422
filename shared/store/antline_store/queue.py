"""The queue's handle. A message carries a run's id or nothing; there is no result backend.

A single run has a message that names it. The runs of sweeps have a message each too, but it names
none: it is a turn for the sweeps, and `fairness` says whose run gets it.
"""

import json
import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, NamedTuple
from uuid import UUID, uuid4

from celery import Celery

from antline_store.database import cause_of
from antline_store.errors import Unavailable
from antline_store.lifecycle import Lease
from antline_store.settings import Settings

QUEUE = "antline"
SOLVE_TASK = "antline.solve"
SWEEP_TURN_TASK = "antline.sweep_turn"

_SOCKET_TIMEOUT_SECONDS = 1.0
_HEALTH_CHECK_SECONDS = 2  # Kombu drops a Redis connection that is silent for about twice this
_ANNOUNCEMENT_SECONDS = 3600  # the longest that a solve can go on

_log = logging.getLogger(__name__)


class Priority(IntEnum):
    """The lower number goes first. These are steps that Kombu keeps apart on Redis."""

    URGENT = 0  # it has waited once already
    SINGLE = 3
    SWEEP = 6


class Message(NamedTuple):
    id: str  # a single run's message has the run's id
    is_sweep_turn: bool
    priority: int


def celery_app(settings: Settings, *, socket_timeout: float = _SOCKET_TIMEOUT_SECONDS) -> Celery:
    _ignore_celery_variables()
    app = Celery("antline", set_as_current=False, fixups=[])
    app.conf.update(
        accept_content=["json"],
        task_default_queue=QUEUE,
        task_ignore_result=True,
        broker_pool_acquire_timeout=socket_timeout,
    )
    if settings.broker_url is None:
        url, database = "embedded://antline", settings.queue_database
        app.conf.broker_transport = "antline_store.embedded_queue:Transport"
        options: dict[str, Any] = {"database": database, "timeout": settings.database_timeout}
    else:
        url = settings.broker_url.get_secret_value()
        if url.startswith("rediss:") and "ssl_cert_reqs=" not in url:  # Kombu would trust anyone
            url += f"{'&' if '?' in url else '?'}ssl_cert_reqs=required"
        options = {
            "socket_timeout": socket_timeout,
            "socket_connect_timeout": socket_timeout,
            "socket_keepalive": True,
            "health_check_interval": _HEALTH_CHECK_SECONDS,
            "ack_emulation": False,  # a message that dies with a worker is published again
        }
    app.conf.update(broker_url=url, broker_transport_options={"max_retries": 0, **options})
    return app


def _ignore_celery_variables() -> None:
    """Celery lets `CELERY_BROKER_URL` and its like override whatever an application sets."""
    for name in list(os.environ):
        if name.startswith("CELERY_") and os.environ.pop(name, ""):
            _log.warning(f"{name} is ignored: Antline sets Celery up from its own settings")


class Queue:
    """Publishing, and looking at what waits. Each raises `Unavailable` soon if the broker fails."""

    def __init__(self, settings: Settings) -> None:
        self._app = celery_app(settings)
        self._embedded = settings.broker_url is None

    def publish(self, run_id: UUID, *, recovered: bool = False) -> None:
        """Queue a single run."""
        priority = Priority.URGENT if recovered else Priority.SINGLE
        self._send(SOLVE_TASK, run_id, [str(run_id)], priority)

    def publish_sweep_turn(self, *, urgent: bool = False) -> None:
        self._send(SWEEP_TURN_TASK, uuid4(), [], Priority.URGENT if urgent else Priority.SWEEP)

    def messages(self) -> list[Message]:
        with self._connection() as connection:
            channel = connection.default_channel
            if self._embedded:
                payloads = channel.payloads()
            else:
                lists = [channel._q_for_pri(QUEUE, priority.value) for priority in Priority]
                items = [item for name in lists for item in channel.client.lrange(name, 0, -1)]
                payloads = map(json.loads, items)
        return [
            Message(
                payload["headers"].get("id"),
                payload["headers"].get("task") == SWEEP_TURN_TASK,
                payload["properties"].get("priority"),
            )
            for payload in payloads
        ]

    def waiting(self) -> list[str]:
        """The id of each message in the queue."""
        return [message.id for message in self.messages()]

    def ping(self) -> None:
        """Write something: a replica, or a broker that is out of space, still answers a read."""
        with self._connection() as connection:
            channel = connection.default_channel
            if self._embedded:
                channel.try_writing()
            else:
                channel.client.set(f"{QUEUE}:ping", "", ex=10)

    def announce_lost(self, lease: Lease) -> None:
        """Leave word that the run was taken from this attempt, whose worker may be cut off from
        the database. Only Redis offers another way to it.
        """
        if not self._embedded:
            with self._connection() as connection:
                connection.default_channel.client.set(_lost(lease), "", ex=_ANNOUNCEMENT_SECONDS)

    def is_announced_lost(self, lease: Lease) -> bool:
        if self._embedded:
            return False
        with self._connection() as connection:
            return bool(connection.default_channel.client.exists(_lost(lease)))

    def close(self) -> None:
        self._app.close()

    def _send(self, task: str, task_id: UUID, arguments: list[str], priority: Priority) -> None:
        """Send the least message that Celery's protocol 2 allows: `send_task` takes far longer."""
        with self._connection() as connection:
            # Neither broker needs a queue declared before it takes a message.
            connection.Producer(auto_declare=False).publish(
                json.dumps([arguments, {}, {}]),
                content_type="application/json",
                content_encoding="utf-8",
                headers={"lang": "py", "task": task, "id": str(task_id)},
                routing_key=QUEUE,
                priority=priority.value,
            )

    @contextmanager
    def _connection(self) -> Iterator[Any]:
        try:
            with self._app.pool.acquire(block=True, timeout=_SOCKET_TIMEOUT_SECONDS) as connection:
                try:
                    yield connection
                except Exception:
                    connection.collect()  # the next use connects afresh
                    raise
        except Exception as error:  # Kombu passes on whatever its transport's driver raises
            raise Unavailable(f"The broker is unavailable: {cause_of(error)}") from error


def _lost(lease: Lease) -> str:
    return f"{QUEUE}:lost:{lease.run_id}:{lease.attempt}"
