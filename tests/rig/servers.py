"""A PostgreSQL and a Redis of our own, which can be stopped, frozen, made read-only and emptied."""

import itertools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil
import psycopg
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.rig.processes import Process, free_port, until

PASSWORD = "rig-password-7f3a"


class MissingProgram(Exception):
    pass


def program(name: str) -> str:
    """A program's path. Debian keeps those of PostgreSQL and other servers off the PATH."""
    folders = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    found = shutil.which(
        name, path=os.pathsep.join([*folders, os.environ.get("PATH", ""), "/usr/sbin"])
    )
    if found is None:
        raise MissingProgram(f"{name} is not installed")
    return found


class Postgres:
    def __init__(self, *, durable: bool = False) -> None:
        self._command = [program("postgres"), "-D", "data", "-k", "", "-h", "127.0.0.1"]
        self._command += [] if durable else ["-F"]
        self.port = free_port()
        self._names = (f"antline_{number}" for number in itertools.count())
        self._folder = Path(tempfile.mkdtemp(prefix="antline-postgres-"))
        self._how: dict[str, Any] = {"cwd": self._folder}
        (self._folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            self._how["user"] = "nobody"
            for path in (self._folder, self._folder / "password"):
                shutil.chown(path, "nobody")
        flags = "-D data -U antline --pwfile password -A md5 -E UTF8 --no-locale --no-sync"
        initdb = [program("initdb"), *flags.split()]
        subprocess.run(initdb, check=True, capture_output=True, **self._how)
        self.start()

    def url(self, database: str = "postgres") -> str:
        return f"postgresql://antline:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def new_database(self, options: str = "") -> str:
        name = next(self._names)
        self.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def execute(self, *statements: str) -> None:
        with psycopg.connect(self.url(), autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement)

    @contextmanager
    def read_only(self) -> Iterator[None]:
        """For every session, also those that are open."""
        reload = "SELECT pg_reload_conf()"
        self.execute("ALTER SYSTEM SET default_transaction_read_only = on", reload)
        try:
            yield
        finally:
            self.execute("ALTER SYSTEM RESET default_transaction_read_only", reload)

    @contextmanager
    def switching_over(self, database: str) -> Iterator[None]:
        """The sessions end. Those that begin in the block stay read-only, and later ones write."""
        self.execute(
            f"ALTER DATABASE {database} SET default_transaction_read_only = on",
            f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{database}'",
        )
        try:
            yield
        finally:
            self.execute(f"ALTER DATABASE {database} RESET default_transaction_read_only")

    @contextmanager
    def frozen(self) -> Iterator[None]:
        self._process.signal_group(signal.SIGSTOP)
        family = self._process.family()  # each has a process group of its own
        try:
            _signal_each(family, signal.SIGSTOP)
            yield
        finally:
            _signal_each(family, signal.SIGCONT)

    def start(self) -> None:
        command = [*self._command, "-p", str(self.port), "-N", "200"]
        self._process = Process(command, self._folder / "log", os.environ, **self._how)
        until(self._answers, "PostgreSQL to start")

    def stop(self, *, crash: bool = False) -> None:
        self._process.stop(signal.SIGQUIT if crash else signal.SIGINT)

    def close(self) -> None:
        self.stop(crash=True)
        shutil.rmtree(self._folder)

    def _answers(self) -> bool:
        with suppress(psycopg.OperationalError), psycopg.connect(self.url()):
            return True
        return False


def _signal_each(processes: list[psutil.Process], number: int) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.send_signal(number)


class Redis:
    """It keeps nothing on disk, so a restart empties it."""

    def __init__(self, folder: Path) -> None:
        self.port = free_port()
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self.client = redis.Redis.from_url(self.url, retry=Retry(NoBackoff(), 1))
        self._folder = folder
        self.start()

    def start(self) -> None:
        flags = f"--bind 127.0.0.1 --port {self.port} --requirepass {PASSWORD} --save"
        command = [program("redis-server"), *flags.split(), ""]
        self._process = Process(command, self._folder / "redis.log", os.environ, cwd=self._folder)
        until(self._answers, "Redis to start")

    def freeze(self) -> None:
        self._process.signal_group(signal.SIGSTOP)

    def resume(self) -> None:
        self._process.signal_group(signal.SIGCONT)

    @contextmanager
    def as_replica(self) -> Iterator[None]:
        """Read-only, and of a primary that never answers."""
        with socket.create_server(("127.0.0.1", 0)) as primary:
            self.client.replicaof(*primary.getsockname())
            try:
                yield
            finally:
                self.client.replicaof("NO", "ONE")

    def close(self) -> None:
        self.client.close()
        self._process.kill()

    def _answers(self) -> bool:
        with suppress(redis.ConnectionError):
            return bool(self.client.ping())
        return False
