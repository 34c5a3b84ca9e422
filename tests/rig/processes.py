"""Starting processes, waiting on conditions, and leaving nothing behind."""

import os
import resource
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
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


def is_at_rest(process: psutil.Process) -> bool:
    """Whether it has ended, or sleeps through a fifth of a second, as a busy solver never does."""
    with suppress(psutil.NoSuchProcess):
        for _ in range(10):
            if process.status() not in (psutil.STATUS_SLEEPING, psutil.STATUS_ZOMBIE):
                return False
            time.sleep(0.02)
    return True


@contextmanager
def without_write_access(folder: Path) -> Iterator[list[str]]:
    """Gives the words to put before a command, so that the modes hold for root too."""
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    try:
        drop = ["--bounding-set=-dac_override", "--inh-caps=-dac_override"]
        yield ["setpriv", *drop] if os.geteuid() == 0 else []
    finally:
        subprocess.run(["chmod", "-R", "u+w", folder], check=True)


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

    @contextmanager
    def files_limited_to(self, size: int) -> Iterator[None]:
        """Its writes past that size fail, in any file, as they do on a full disk."""

        def limit(to: int) -> None:
            for _ in range(2):  # again, for one that was started meanwhile
                for process in self.family():
                    with suppress(psutil.NoSuchProcess):
                        process.rlimit(resource.RLIMIT_FSIZE, (to, resource.RLIM_INFINITY))

        limit(size)
        try:
            yield
        finally:
            limit(resource.RLIM_INFINITY)

    def stop(self, number: int = signal.SIGTERM) -> int:
        """Signal this one process, and return its exit status."""
        self.popen.send_signal(number)
        return self.popen.wait(PATIENCE_SECONDS)

    def kill(self) -> None:
        self.signal_group(signal.SIGKILL)
        self.popen.wait()
