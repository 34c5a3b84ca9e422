"""The pool's end of a socket whose other end is the worker's. No process outlives that end."""

import os
import threading
from contextlib import suppress


class ParentSocket:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def exit_when_closed(self) -> None:
        """End this process as soon as the worker closes its end or dies. Repeat after a fork."""
        threading.Thread(target=self._wait_and_exit, daemon=True).start()

    def say_ready(self) -> None:
        os.write(self._descriptor, b"!")

    def _wait_and_exit(self) -> None:
        with suppress(OSError):
            os.read(self._descriptor, 1)
        os._exit(0)
