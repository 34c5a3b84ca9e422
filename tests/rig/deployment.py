"""Antline's own processes on one database and one queue, and a client of their API."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from uuid import UUID

import httpx
import psutil
from sqlalchemy import select

from antline_store import schema
from antline_store.database import Database
from antline_store.settings import Settings
from antline_store.tables import Runs
from tests.rig.processes import PATIENCE_SECONDS, Process, free_port, until
from tests.rig.proxies import PgBouncer
from tests.rig.relay import Relay
from tests.rig.servers import Postgres, Redis

ANTLINE = str(Path(sys.executable).with_name("antline"))
Json = dict[str, Any]


def outside_environment() -> dict[str, str]:
    """The environment without any Antline setting of the person who runs the tests."""
    return {name: value for name, value in os.environ.items() if not name.startswith("ANTLINE_")}


class Deployment:
    """On SQLite alone, or, given a PostgreSQL, on a new database there and a Redis of its own."""

    def __init__(self, folder: Path, postgres: Postgres | None = None, **settings: object) -> None:
        self.folder = folder
        self.postgres = postgres
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.http = httpx.Client(
            base_url=f"{self.url}/api/v1", timeout=PATIENCE_SECONDS, trust_env=False
        )
        self.processes: list[Process] = []
        self._proxies = ExitStack()
        self._settings = {"data_dir": folder / "data", **settings}
        self._redis = None if postgres is None else Redis(folder)
        if postgres is not None:
            self._settings |= {
                "database_url": postgres.new_database(),
                "broker_url": self.redis.url,
            }
        self.env = outside_environment() | {
            f"ANTLINE_{name.upper()}": str(value) for name, value in self._settings.items()
        }

    @property
    def redis(self) -> Redis:
        assert self._redis is not None
        return self._redis

    @cached_property
    def settings(self) -> Settings:
        return Settings.model_validate(self._settings)

    @cached_property
    def database(self) -> Database:
        return Database(self.settings.database)

    def upgrade(self) -> None:
        schema.upgrade(self.database)

    def behind_pgbouncer(self) -> None:
        """Processes that start from now on reach PostgreSQL through it."""
        assert self.postgres is not None
        pooler = PgBouncer(self.postgres.port, str(self.settings.database.database))
        self.env["ANTLINE_DATABASE_URL"] = self._proxies.enter_context(closing(pooler)).url

    def relay(self, setting: str) -> tuple[Relay, dict[str, str]]:
        """A relay to the server of that variable, and the variable for a process that uses it."""
        relay = self._proxies.enter_context(closing(Relay(httpx.URL(self.env[setting]).port or 0)))
        return relay, {setting: relay.through(self.env[setting])}

    def start(
        self, *arguments: str, program: str = ANTLINE, env: Json | None = None, **options: Any
    ) -> Process:
        log = self.folder / f"process-{len(self.processes)}.log"
        self.processes.append(
            Process([program, *arguments], log, self.env | (env or {}), **options)
        )
        return self.processes[-1]

    def command(self, *arguments: str, **env: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [ANTLINE, *arguments],
            env=self.env | env,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )

    def api(self, *flags: str, **env: str) -> Process:
        return self.answering(self.start("api", "--port", str(self.port), *flags, env=env))

    def serve(self, slots: int = 1) -> Process:
        flags = ["--port", str(self.port), "--concurrency", str(slots)]
        return self.ready(self.answering(self.start("serve", *flags)))

    def worker(self, slots: int = 1, **env: str) -> Process:
        return self.ready(self.start("worker", "--concurrency", str(slots), env=env))

    def answering(self, process: Process) -> Process:
        def answers() -> bool:
            assert process.popen.poll() is None, process.output
            with suppress(httpx.TransportError):
                return self.http.get(f"{self.url}/healthz").is_success
            return False

        until(answers, "the API to answer")
        return process

    def ready(self, worker: Process) -> Process:
        def registered() -> bool:
            assert worker.popen.poll() is None, worker.output
            assert "starting Celery again" not in worker.output, worker.output
            return "worker ready" in worker.output

        until(registered, "a worker to be ready", 2 * PATIENCE_SECONDS)
        return worker

    def submit(self, problem: Json, **options: object) -> str:
        answer = self.http.post("/runs", json={"problem": problem, **options})
        assert answer.status_code == 202, answer.text
        return str(answer.json()["id"])

    def sweep(self, problem: Json, runs: int, **options: object) -> str:
        problem_id = self.http.post("/problems", json=problem).raise_for_status().json()["id"]
        asked = {"problem_id": problem_id, "vary": {"seed": list(range(runs))}, **options}
        return str(self.http.post("/sweeps", json=asked).raise_for_status().json()["id"])

    def readiness(self) -> httpx.Response:
        return self.http.get(f"{self.url}/readyz")

    def run(self, run_id: str, **query: Any) -> Json:
        run: Json = self.http.get(f"/runs/{run_id}", params=query).raise_for_status().json()
        return run

    def under_way(self, run_id: str, attempt: int = 1) -> Json:
        """The run once that attempt has stored a balance."""

        def started() -> Json | None:
            run = self.run(run_id)
            assert run["status"] in ("queued", "running"), run
            going = run["status"] == "running" and run["attempt"] >= attempt and run["result"]
            return run if going else None

        return until(started, f"attempt {attempt} to be under way")

    def ended(self, run_id: str) -> Json:
        run = self.run(run_id, wait=PATIENCE_SECONDS - 5)
        assert run["status"] not in ("queued", "running"), run
        return run

    def cancel(self, run_id: str) -> Json:
        run: Json = self.http.post(f"/runs/{run_id}/cancel").raise_for_status().json()
        return run

    def history(self, run_id: str) -> list[Json]:
        return self.items(f"/runs/{run_id}/history?limit=10000")

    def items(self, url: str) -> list[Json]:
        """All of a list, page by page."""
        rows = []
        while url:
            page = self.http.get(url).raise_for_status().json()
            rows += page["items"]
            url = page["next"]
        return rows

    def metric(self, sample: str) -> float:
        lines = self.http.get(f"{self.url}/metrics").raise_for_status().text.splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(f"{sample} "))

    def solver_of(self, run_id: str) -> psutil.Process:
        with self.database.connect() as connection:
            pid = connection.scalar(select(Runs.worker_pid).filter_by(id=UUID(run_id)))
        if pid is None:
            raise LookupError(f"Run {run_id} is not running.")
        return psutil.Process(pid)

    def freeze(self, worker: Process) -> None:
        """Stop all of a worker's processes. On SQLite, not while one holds a file's write lock."""
        if not self.database.is_sqlite:
            worker.signal_group(signal.SIGSTOP)
            return
        with (
            closing(Database(self.settings.queue_database)) as queue,
            queue.transaction(),
            self.database.transaction(),
        ):
            family = worker.family()
            worker.signal_group(signal.SIGSTOP)
            until(lambda: all(p.status() == psutil.STATUS_STOPPED for p in family), "the freeze")

    def log(self) -> list[Json]:
        """The structured lines that the processes have written."""
        lines = [line for process in self.processes for line in process.output.split("\n")[:-1]]
        return [json.loads(line) for line in lines if line.startswith("{")]

    def close(self) -> None:
        for process in self.processes:
            process.kill()
        self._proxies.close()
        self.http.close()
        self.database.close()
        if self._redis is not None:
            self._redis.close()
