"""An HTTP POST with one deadline for the whole request. A socket's timeout is for each read."""

import socket
import threading
import time
from contextlib import closing, suppress

from urllib3.connection import HTTPConnection, HTTPSConnection
from urllib3.util import Url


def post(url: Url, body: bytes, headers: dict[str, str], seconds: float) -> int:
    """The answer's status. Its body is not read, and no redirect is followed."""
    deadline = time.monotonic() + seconds
    kind = HTTPSConnection if url.scheme == "https" else HTTPConnection
    port = kind.default_port if url.port is None else url.port
    with closing(kind(str(url.host).strip("[]"), port, timeout=seconds)) as connection:
        connection.connect()
        _check(deadline)
        alarm = threading.Timer(deadline - time.monotonic(), _cut, [connection.sock])
        alarm.daemon = True
        alarm.start()
        try:
            with suppress(BrokenPipeError):  # a receiver may answer without reading it all
                connection.request("POST", url.request_uri, body, headers, preload_content=False)
            with closing(connection.getresponse()) as answer:
                return answer.status
        finally:
            alarm.cancel()
            _check(deadline)  # headers that were cut short read as whole


def _check(deadline: float) -> None:
    if time.monotonic() >= deadline:
        raise TimeoutError


def _cut(link: socket.socket) -> None:
    with suppress(OSError):
        socket.socket.shutdown(link, socket.SHUT_RDWR)  # beneath TLS, which is not thread-safe
