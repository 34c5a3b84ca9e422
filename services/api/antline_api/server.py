"""The application on a port, served by Waitress from threads of this process."""

import gc
import logging
import socket
import threading
import time
from contextlib import suppress
from typing import Any, Self

from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ErrorTask, ThreadedTaskDispatcher

from antline_api import access, errors
from antline_api.app import create_app
from antline_api.bodies import MAX_BODY_BYTES, TOO_LARGE
from antline_api.service import Service
from antline_store.errors import BadSettings, Unavailable
from antline_store.settings import Settings

_FREE_THREADS = 16  # beyond those that watchers may take
_LINGER_SECONDS = 5.0
_DRAIN_SECONDS = 3

_log = logging.getLogger(__name__)


def listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, _, _, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        return socket.create_server(address, family=family, backlog=1024)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise BadSettings(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --host or --port."
        ) from error


class Server:
    """Serves from `__enter__`, and lets the requests under way finish on `__exit__`."""

    _server: Any

    def __init__(self, settings: Settings, listener: socket.socket) -> None:
        address, port = listener.getsockname()[:2]
        reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(address, address)
        self.url = (
            f"http://[{reachable}]:{port}" if ":" in address else f"http://{reachable}:{port}"
        )
        self.service = Service(settings, keys_required=access.keys_required(settings, address))
        self._listener = listener

    def __enter__(self) -> Self:
        try:
            self.service.require_schema()
        except Unavailable as error:
            _log.warning("answering 503 until the database does", extra={"cause": str(error)})
        self._server = create_server(
            create_app(self.service),
            sockets=[self._listener],
            threads=0,  # `_Threads` starts them
            connection_limit=self.service.settings.max_watchers + 400,
            max_request_body_size=MAX_BODY_BYTES + 1,
            channel_request_lookahead=1,  # lets a watcher see that its client has gone
            asyncore_use_poll=True,
            clear_untrusted_proxy_headers=False,
            ident="Antline",
        )
        self._server.channel_class = _Channel
        self._server.task_dispatcher = _Threads(self.service.settings.max_watchers + _FREE_THREADS)
        gc.freeze()
        gc.set_threshold(20_000)  # or every request would be held up by several collections
        threading.Thread(target=self._server.run, daemon=True).start()
        _log.info("API ready", extra={"url": self.url, "keys": self.service.keys_required})
        if self.service.keys_required:
            _log.info("requests need an API key, which `antline keys create` makes")
        return self

    def __exit__(self, *_: object) -> None:
        self._server.accepting = False
        self.service.run_watcher.close()  # ends the requests that wait
        self._server.task_dispatcher.shutdown(cancel_pending=False, timeout=_DRAIN_SECONDS)
        self.service.close()
        _log.info("API stopped")


class _Threads(ThreadedTaskDispatcher):
    """Starts threads as they are needed: a hundred that take turns all have cold caches."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most = most

    def add_task(self: Any, task: Any) -> None:
        with self.lock:
            count = len(self.threads)
            short = self.active_count + len(self.queue) >= count
            grow = short and count < self._most
            if grow:  # Waitress would warn of a backlog, as a new thread counts as busy at first
                self.queue.append(task)
                self.queue_cv.notify()
        if grow:
            self.set_thread_count(count + 1)
        else:
            super().add_task(task)


class _Refusal(ErrorTask):
    """Waitress refuses an oversized or malformed request itself. Its answer takes our form."""

    def execute(self: Any) -> None:
        error = self.request.error
        detail = TOO_LARGE if error.code == 413 else f"{error.reason}: {error.body[:200]}"
        body = errors.problem_document(error.code, detail)
        self.status = f"{error.code} {error.reason}"
        self.response_headers.append(("Content-Type", errors.MEDIA_TYPE))
        self.set_close_on_finish()
        self.content_length = len(body)
        self.channel.refused = True
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _Refusal
    refused = False

    def send_continue(self: Any) -> None:
        if self.request.error is None:  # Waitress would invite a body that it has refused
            super().send_continue()

    def handle_close(self) -> None:
        # Closing on a client that is still sending would reset it before it reads the refusal.
        if self.refused and self.socket is not None:
            self.refused = False
            threading.Thread(target=_linger, args=[self.socket.dup()], daemon=True).start()
        super().handle_close()


def _linger(client: socket.socket) -> None:
    deadline = time.monotonic() + _LINGER_SECONDS
    with client, suppress(OSError):
        client.shutdown(socket.SHUT_WR)
        client.settimeout(1)
        while client.recv(2**20) and time.monotonic() < deadline:
            pass
