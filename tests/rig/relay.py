"""A TCP proxy on loopback, whose connections can go silent while they stay open."""

import select
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass


@dataclass(eq=False)
class _Link:
    client: socket.socket
    silent: bool


class Relay:
    def __init__(self, target_port: int) -> None:
        self._target_port = target_port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._links: set[_Link] = set()
        self._cut = False
        threading.Thread(target=self._accept, daemon=True).start()

    def through(self, url: str) -> str:
        """The URL with this relay's port in place of the server's."""
        return url.replace(f":{self._target_port}/", f":{self._listener.getsockname()[1]}/")

    def silence(self) -> None:
        """The open connections pass nothing on from now on, and new ones work."""
        for link in self._links.copy():
            link.silent = True

    @contextmanager
    def cut(self) -> Iterator[None]:
        """New connections are silent too."""
        self._cut = True
        self.silence()
        try:
            yield
        finally:
            self._cut = False

    def reset(self) -> None:
        for link in self._links.copy():
            with suppress(OSError):
                link.client.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.reset()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                link = _Link(self._listener.accept()[0], self._cut)
                self._links.add(link)
                threading.Thread(target=self._pass_on, args=[link], daemon=True).start()

    def _pass_on(self, link: _Link) -> None:
        address = ("127.0.0.1", self._target_port)
        with suppress(OSError), link.client as client, socket.create_connection(address) as server:
            other = {client: server, server: client}
            for end in other:
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
            while not link.silent:
                ready = select.select(list(other), [], [])[0][0]
                if not (data := ready.recv(2**16)) and not link.silent:
                    break
                if not link.silent:
                    other[ready].sendall(data)
            while link.silent and client.recv(2**16):
                pass
        self._links.discard(link)
