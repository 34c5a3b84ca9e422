"""Celery and its solver processes, as the worker sees them from outside."""

import os
import socket
import subprocess
import sys
from contextlib import suppress
from uuid import UUID

from antline_store.settings import Settings

_EXIT_SECONDS = 2.0


class Pool:
    def __init__(self, settings: Settings, worker_id: UUID, slots: int) -> None:
        self._ready = False
        self._socket, theirs = socket.socketpair()
        with theirs:
            arguments = [str(worker_id), str(slots), str(theirs.fileno())]
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "antline_worker", *arguments],
                env=os.environ | {"ANTLINE_DATA_DIR": str(settings.data_dir)},
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
            )

    @property
    def ready(self) -> bool:
        """Whether it has loaded the solver, begun to take messages, and not ended."""
        if not self._ready:
            with suppress(OSError):
                self._ready = bool(self._socket.recv(1, socket.MSG_DONTWAIT))
        return self._ready and self.exit_status is None

    @property
    def exit_status(self) -> int | None:
        return self._process.poll()

    def stop(self) -> None:
        """End every process at once. They hold nothing that the runs' rows do not.

        Celery's own shutdown would wait for each solve, and for a broker that may be hung.
        """
        self._process.kill()
        self._process.wait()
        with self._socket, suppress(OSError):
            self._socket.shutdown(socket.SHUT_WR)
            self._socket.settimeout(_EXIT_SECONDS)
            while self._socket.recv(64):  # it ends when the last solver has gone
                pass


def is_alive(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except OSError:
        return False
    return True
