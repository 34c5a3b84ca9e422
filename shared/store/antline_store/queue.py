"""The queue's handle. A message carries a run's id and nothing else; there is no result backend."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote
from uuid import UUID

from celery import Celery

from antline_store.database import cause_of
from antline_store.errors import Unavailable
from antline_store.settings import Settings

QUEUE = "antline"
SOLVE_TASK = "antline.solve"

# The lower number goes first. A run that has waited once already does not wait again.
_RECOVERED, _NEW = 0, 3
_SOCKET_TIMEOUT_SECONDS = 1.0


def celery_app(settings: Settings, *, socket_timeout: float = _SOCKET_TIMEOUT_SECONDS) -> Celery:
    app = Celery("antline", set_as_current=False, fixups=[])
    app.conf.update(
        accept_content=["json"],
        task_default_queue=QUEUE,
        task_ignore_result=True,
        broker_pool_acquire_timeout=socket_timeout,
    )
    if settings.broker_url is None:
        path = settings.data_dir / "queue.db"
        url = f"embedded://{quote(bytes(path), safe='')}"  # only names the engine in Kombu's cache
        app.conf.broker_transport = "antline_store.embedded_queue:Transport"
        options: dict[str, Any] = {"path": str(path)}
    else:
        url = settings.broker_url.get_secret_value()
        if url.startswith("rediss:") and "ssl_cert_reqs=" not in url:  # Kombu would trust anyone
            url += f"{'&' if '?' in url else '?'}ssl_cert_reqs=required"
        options = {
            "socket_timeout": socket_timeout,
            "socket_connect_timeout": socket_timeout,
            "socket_keepalive": True,
            "ack_emulation": False,  # a message that dies with a worker is published again
        }
    app.conf.update(broker_url=url, broker_transport_options={"max_retries": 0, **options})
    return app


class Queue:
    """Publishing, and looking at what waits. Each raises `Unavailable` soon if the broker fails."""

    def __init__(self, settings: Settings) -> None:
        self._app = celery_app(settings)
        self._embedded = settings.broker_url is None

    def publish(self, run_id: UUID, *, recovered: bool = False) -> None:
        """Send the least message that Celery's protocol 2 allows: `send_task` takes far longer."""
        with self._connection() as connection:
            # Neither broker needs a queue declared before it takes a message.
            connection.Producer(auto_declare=False).publish(
                json.dumps([[str(run_id)], {}, {}]),
                content_type="application/json",
                content_encoding="utf-8",
                headers={"lang": "py", "task": SOLVE_TASK, "id": str(run_id)},
                routing_key=QUEUE,
                priority=_RECOVERED if recovered else _NEW,
            )

    def waiting(self) -> list[str]:
        """The run id of each message in the queue."""
        with self._connection() as connection:
            channel = connection.default_channel
            if self._embedded:
                payloads = channel.payloads()
            else:
                lists = [channel._q_for_pri(QUEUE, priority) for priority in (_RECOVERED, _NEW)]
                payloads = [item for name in lists for item in channel.client.lrange(name, 0, -1)]
        return [json.loads(payload)["headers"].get("id") for payload in payloads]

    def ping(self) -> None:
        with self._connection() as connection:
            connection.default_channel.queue_declare(QUEUE)

    def close(self) -> None:
        self._app.close()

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
            raise Unavailable(f"The broker does not answer: {cause_of(error)}") from error
