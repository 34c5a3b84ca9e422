"""A PostgreSQL and a Redis of our own, which can be stopped, frozen and emptied."""

import itertools
import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import psycopg
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from tests.rig.processes import Process, free_port, until

PASSWORD = "rig-password-7f3a"


class MissingProgram(Exception):
    pass


def program(name: str) -> str:
    """A program's path. Debian keeps those of PostgreSQL off the PATH."""
    folders = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
    found = shutil.which(name, path=os.pathsep.join([*folders, os.environ.get("PATH", "")]))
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

    def new_database(self) -> str:
        name = next(self._names)
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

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

    def close(self) -> None:
        self.client.close()
        self._process.kill()

    def _answers(self) -> bool:
        with suppress(redis.ConnectionError):
            return bool(self.client.ping())
        return False
