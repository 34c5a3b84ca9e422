"""The pool's end of a socket whose other end is the worker's. No process outlives that end."""

import os
import threading
from contextlib import suppress


class Lifeline:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def hold(self) -> None:
        """End this process as soon as the worker lets go, or dies. Call it again after a fork."""
        threading.Thread(target=self._exit_when_cut, daemon=True).start()

    def say_ready(self) -> None:
        os.write(self._descriptor, b"!")

    def _exit_when_cut(self) -> None:
        with suppress(OSError):
            os.read(self._descriptor, 1)
        os._exit(0)
