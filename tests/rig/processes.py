"""Starting processes, waiting on conditions, and leaving nothing behind."""

import os
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import psutil

Found = TypeVar("Found")
PATIENCE_SECONDS = 90.0


def until(condition: Callable[[], Found | None], what: str, seconds: float | None = None) -> Found:
    """The condition's first true value."""
    deadline = time.monotonic() + (seconds or PATIENCE_SECONDS)
    while not (found := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited in vain for {what}.")
        time.sleep(0.05)
    return found


def free_port() -> int:
    """A port below the range that clients are given, so that it stays free across a restart."""
    while True:
        port = 10_000 + int.from_bytes(os.urandom(2)) % 20_000
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


def is_running(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Process:
    """A command in a process group of its own, with all that it prints in a file."""

    def __init__(
        self, command: Sequence[str | Path], log: Path, env: Mapping[str, str], **options: Any
    ) -> None:
        self._log = log
        with log.open("ab") as output:
            self.popen = subprocess.Popen(
                command,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
                **options,
            )

    @property
    def output(self) -> str:
        return self._log.read_text(errors="replace")

    def family(self) -> list[psutil.Process]:
        """This process and its descendants."""
        root = psutil.Process(self.popen.pid)
        return [root, *root.children(recursive=True)]

    def signal_group(self, number: int) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, number)

    def stop(self, number: int = signal.SIGTERM) -> int:
        """Signal this one process, and return its exit status."""
        self.popen.send_signal(number)
        return self.popen.wait(PATIENCE_SECONDS)

    def kill(self) -> None:
        self.signal_group(signal.SIGKILL)
        self.popen.wait()
