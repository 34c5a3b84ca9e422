"""The faults. Each is mended, as an operator or a process manager would, before the next begins."""

import random
import signal
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, closing, suppress
from typing import NamedTuple
from uuid import UUID

import psutil

from antline_store.errors import Unavailable
from antline_store.queue import Queue
from benchmarks.service.faults.audit import stray_solvers
from benchmarks.service.faults.client import MOST_OPEN_RUNS, Client
from tests.rig.deployment import Deployment
from tests.rig.processes import Process, until
from tests.rig.relay import Relay
from tests.rig.servers import Postgres

LEASE_SECONDS = 5
_PAST_THE_LEASE = LEASE_SECONDS + 4


class _Route(NamedTuple):
    """How one process reaches its servers: on PostgreSQL, through relays of its own."""

    database: Relay | None
    broker: Relay | None
    env: dict[str, str]


class Injector:
    def __init__(self, deployment: Deployment, client: Client, draw: random.Random) -> None:
        self._deployment, self._client, self._draw = deployment, client, draw
        self._api_route, *self._routes = (self._new_route() for _ in range(3))
        self._api = deployment.api(**self._api_route.env)
        self.workers = [deployment.worker(1, **route.env) for route in self._routes]
        self._target = 0
        self.strays = 0  # solvers that were found running without their run
        self.faults: list[Callable[[], object]] = [
            self.kill_solver,
            self.kill_celery,
            self.kill_worker,
            self.stop_worker,
            self.freeze_worker,
            self.cut_worker_off,
            self.kill_api,
            self.kill_everything,
            self.repeat_messages,
            self.cancel_runs,
        ]
        if deployment.postgres is None:
            self.faults += [self.lock_sqlite, self.fill_disk]
        else:
            self.faults += [
                self.kill_redis,
                self.hang_redis,
                self.empty_redis,
                self.demote_redis,
                self.silence_redis,
                self.crash_postgres,
                self.freeze_postgres,
                self.make_postgres_read_only,
                self.switch_postgres_over,
                self.silence_postgres,
                self.reset_connections,
            ]

    def aim_at(self, run_id: str) -> None:
        """A fault that hits one worker is to hit the one that has this run, once it is running."""

        def holder() -> Process | None:
            with suppress(Unavailable, LookupError, psutil.NoSuchProcess):
                solver = self._deployment.solver_of(run_id)
                return next((worker for worker in self.workers if solver in worker.family()), None)
            return None

        self._target = self.workers.index(until(holder, "the run to start"))

    def kill_solver(self) -> None:
        self._kill_at_depth(2)

    def kill_celery(self) -> None:
        self._kill_at_depth(1)

    def kill_worker(self) -> None:
        self._replace_worker(signal.SIGKILL)

    def stop_worker(self) -> None:
        self._replace_worker(signal.SIGTERM)

    def freeze_worker(self) -> None:
        worker = self.workers[self._target]
        worker.signal_group(signal.SIGSTOP)
        time.sleep(_PAST_THE_LEASE)
        worker.signal_group(signal.SIGCONT)

    def cut_worker_off(self) -> None:
        """From the database alone. On SQLite, that is a worker whose every write fails."""
        relay = self._routes[self._target].database
        worker = self.workers[self._target]
        with relay.cut() if relay else worker.files_limited_to(0):
            time.sleep(_PAST_THE_LEASE)
            if relay:  # Redis tells it what became of its run
                self.strays += stray_solvers(self._deployment, [worker])

    def kill_api(self) -> None:
        self._api.kill()
        self._api = self._deployment.api(**self._api_route.env)

    def kill_everything(self) -> None:
        for worker in self.workers:
            worker.kill()
        self.workers = [self._deployment.start("worker", env=route.env) for route in self._routes]
        self.kill_api()
        for worker in self.workers:
            self._deployment.ready(worker)

    def repeat_messages(self) -> None:
        with closing(Queue(self._deployment.settings)) as queue, suppress(Unavailable):
            for run_id in list(self._client.lines)[-2 * MOST_OPEN_RUNS :]:
                queue.publish(UUID(run_id), recovered=True)
                queue.publish_sweep_turn()

    def cancel_runs(self) -> None:
        running = self._client.call("GET", "/runs?status=running")["items"]
        for run_id in [*(run["id"] for run in running), *self._client.open[-1:]]:
            self._client.call("POST", f"/runs/{run_id}/cancel")

    def lock_sqlite(self) -> None:
        self._for_a_while(self._deployment.database.transaction())

    def fill_disk(self) -> None:
        self._for_a_while(*(p.files_limited_to(0) for p in (self._api, *self.workers)))

    def kill_redis(self) -> None:
        self._outage(self._deployment.redis.close, self._deployment.redis.start)

    def hang_redis(self) -> None:
        self._outage(self._deployment.redis.freeze, self._deployment.redis.resume)

    def empty_redis(self) -> None:
        self._deployment.redis.client.flushall()

    def demote_redis(self) -> None:
        self._for_a_while(self._deployment.redis.as_replica())

    def silence_redis(self) -> None:
        for relay in self._relays("broker"):
            relay.silence()
        self._for_a_while()

    def crash_postgres(self) -> None:
        self._outage(lambda: self._postgres.stop(crash=True), self._postgres.start)

    def freeze_postgres(self) -> None:
        self._for_a_while(self._postgres.frozen())

    def make_postgres_read_only(self) -> None:
        self._for_a_while(self._postgres.read_only())

    def switch_postgres_over(self) -> None:
        name = str(self._deployment.settings.database.database)
        self._for_a_while(self._postgres.switching_over(name))

    def silence_postgres(self) -> None:
        for relay in self._relays("database"):
            relay.silence()
        self._for_a_while()

    def reset_connections(self) -> None:
        """Many times over, so that some go between a commit and its answer."""
        for _ in range(30):
            for relay in self._relays("database"):
                relay.reset()
            time.sleep(self._draw.uniform(0, 0.2))

    @property
    def _postgres(self) -> Postgres:
        assert self._deployment.postgres is not None
        return self._deployment.postgres

    def _new_route(self) -> _Route:
        if self._deployment.postgres is None:
            return _Route(None, None, {})
        database, database_env = self._deployment.relay("ANTLINE_DATABASE_URL")
        broker, broker_env = self._deployment.relay("ANTLINE_BROKER_URL")
        return _Route(database, broker, database_env | broker_env)

    def _relays(self, server: str) -> list[Relay]:
        return [getattr(route, server) for route in (self._api_route, *self._routes)]

    def _for_a_while(self, *states: AbstractContextManager[object]) -> None:
        with ExitStack() as stack:
            for state in states:
                stack.enter_context(state)
            time.sleep(self._draw.uniform(1, 8))

    def _outage(self, begin: Callable[[], None], end: Callable[[], None]) -> None:
        begin()
        self._for_a_while()
        end()

    def _kill_at_depth(self, depth: int) -> None:
        worker = self.workers[self._target]
        with suppress(psutil.NoSuchProcess):
            until(lambda: worker.family()[depth:], "the process to be there")[0].kill()

    def _replace_worker(self, number: int) -> None:
        self.workers[self._target].stop(number)
        self.workers[self._target] = self._deployment.worker(1, **self._routes[self._target].env)
