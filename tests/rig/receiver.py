"""A planning tool's end of a webhook."""

import base64
import threading
import time
from collections.abc import Iterable
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

SECRET = "whsec_" + base64.b64encode(b"a secret that only the tests use").decode()


class Delivery(NamedTuple):
    path: str
    headers: dict[str, str]
    body: bytes
    at: float


class Receiver:
    """Answers with the given statuses in turn, and with 204 after them.

    Under the path `/drip` it sends the headers of its answer a byte at a time, until it is closed.
    """

    def __init__(self, statuses: Iterable[int] = ()) -> None:
        deliveries: list[Delivery] = []
        answers = iter(statuses)
        closed = self._closed = threading.Event()

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self) -> None:
                size = int(self.headers.get("Content-Length", 0))
                if len(body := self.rfile.read(size)) < size:  # its sender was killed
                    return
                deliveries.append(Delivery(self.path, dict(self.headers), body, time.monotonic()))
                if self.path.startswith("/drip"):
                    with suppress(OSError):
                        self.wfile.write(b"HTTP/1.1 200 OK\r\nPadding: ")
                        while not closed.wait(0.05):
                            self.wfile.write(b".")
                    return
                self.send_response(next(answers, 204))
                self.send_header("Location", "/redirected")
                self.end_headers()

            do_GET = do_POST

            def log_message(self, *_: object) -> None:
                pass

        self.deliveries = deliveries
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.host = f"127.0.0.1:{self._server.server_port}"
        self.url = f"http://{self.host}/hook"
        threading.Thread(target=self._server.serve_forever, args=[0.05], daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        self._server.shutdown()
        self._server.server_close()
