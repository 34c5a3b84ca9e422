"""Runs under random faults: `python -m benchmarks.service.faults ENGINE`.

A client submits runs, repeating a request until it is answered, while processes and servers are
killed, frozen and emptied. Afterwards the API, the logs, the webhooks and the metrics must all tell
of exactly one outcome for each run.
"""

import argparse
import json
import random
import signal
import sys
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import closing, suppress
from typing import Any
from uuid import UUID

import httpx
import psutil

from antline_store.errors import Unavailable
from antline_store.queue import Queue
from benchmarks.service.setup import ENGINES, deployed, verdict
from tests.rig.deployment import Deployment
from tests.rig.lines import check_balance, check_history, random_line
from tests.rig.processes import until
from tests.rig.receiver import SECRET, Receiver

LEASE_SECONDS = 5
MOST_SECONDS = 1500
_MOST_OPEN_RUNS = 12


class Client(threading.Thread):
    """A planning tool. It keeps a few runs open, so that every fault meets work under way."""

    def __init__(self, deployment: Deployment, count: int, callback_url: str) -> None:
        super().__init__(daemon=True)
        self._deployment, self._count, self._callback_url = deployment, count, callback_url
        self.lines: dict[str, dict[str, Any]] = {}
        self.open: list[str] = []
        self.first_seen: dict[str, dict[str, Any]] = {}

    def run(self) -> None:
        while len(self.first_seen) < self._count:
            try:
                while len(self.open) < _MOST_OPEN_RUNS and len(self.lines) < self._count:
                    self._submit(len(self.lines))
                for run_id in list(self.open):
                    run = self._deployment.run(run_id)
                    if run["finished_at"]:
                        self.first_seen[run_id] = run
                        self.open.remove(run_id)
            except httpx.TransportError:
                pass
            except httpx.HTTPStatusError as error:
                if error.response.status_code != 503:
                    raise
            time.sleep(0.5)

    def _submit(self, number: int) -> None:
        line = random_line(40 + number % 60, seed=number)
        seconds = 0.1 + number % 4 / 10 if number % 12 else 3
        algorithm = "auto" if number % 5 < 2 else "aco"
        options = {"algorithm": algorithm, "iterations": 1_000_000, "time_limit": seconds}
        answer = self._deployment.http.post(
            "/runs",
            json={"problem": line, "callback_url": self._callback_url, **options},
            headers={"Idempotency-Key": str(number)},
        )
        run_id = answer.raise_for_status().json()["id"]
        self.lines[run_id] = line
        self.open.append(run_id)


class Saboteur:
    """Each fault is mended as an operator's process manager would, before the next begins."""

    def __init__(self, deployment: Deployment, client: Client, draw: random.Random) -> None:
        self._deployment, self._client, self._draw = deployment, client, draw
        self._api = deployment.api()
        self._workers = [deployment.worker(), deployment.worker()]
        self.faults: list[Callable[[], object]] = [
            self.kill_solver,
            self.kill_celery,
            self.kill_worker,
            self.stop_worker,
            self.freeze_worker,
            self.kill_api,
            self.kill_everything,
            self.repeat_messages,
            self.cancel_runs,
        ]
        if deployment.postgres is not None:
            self.faults += [self.kill_redis, self.hang_redis, self.empty_redis, self.crash_postgres]

    def kill_solver(self) -> None:
        self._kill_at_depth(2)

    def kill_celery(self) -> None:
        self._kill_at_depth(1)

    def kill_worker(self) -> None:
        self._replace_worker(signal.SIGKILL)

    def stop_worker(self) -> None:
        self._replace_worker(signal.SIGTERM)

    def freeze_worker(self) -> None:
        worker = self._draw.choice(self._workers)
        worker.signal_group(signal.SIGSTOP)
        time.sleep(LEASE_SECONDS + 2)
        worker.signal_group(signal.SIGCONT)

    def kill_api(self) -> None:
        self._api.kill()
        self._api = self._deployment.api()

    def kill_everything(self) -> None:
        for worker in self._workers:
            worker.kill()
        self._workers = [self._deployment.start("worker") for _ in self._workers]
        self.kill_api()
        for worker in self._workers:
            self._deployment.ready(worker)

    def repeat_messages(self) -> None:
        with closing(Queue(self._deployment.settings)) as queue, suppress(Unavailable):
            for run_id in list(self._client.lines)[-2 * _MOST_OPEN_RUNS :]:
                queue.publish(UUID(run_id), recovered=True)

    def cancel_runs(self) -> None:
        running = self._deployment.items("/runs?status=running")
        for run_id in [*(run["id"] for run in running), *self._client.open[-1:]]:
            self._deployment.cancel(run_id)

    def kill_redis(self) -> None:
        self._outage(self._deployment.redis.close, self._deployment.redis.start)

    def hang_redis(self) -> None:
        self._outage(self._deployment.redis.freeze, self._deployment.redis.resume)

    def empty_redis(self) -> None:
        self._deployment.redis.client.flushall()

    def crash_postgres(self) -> None:
        postgres = self._deployment.postgres
        assert postgres is not None
        self._outage(lambda: postgres.stop(crash=True), postgres.start)

    def _outage(self, begin: Callable[[], None], end: Callable[[], None]) -> None:
        begin()
        time.sleep(self._draw.uniform(1, 8))
        end()

    def _kill_at_depth(self, depth: int) -> None:
        worker = self._draw.choice(self._workers)
        with suppress(psutil.NoSuchProcess):
            until(lambda: worker.family()[depth:], "the process to be there")[0].kill()

    def _replace_worker(self, number: int) -> None:
        self._workers.pop(self._draw.randrange(len(self._workers))).stop(number)
        self._workers.append(self._deployment.worker())


def campaign(deployment: Deployment, receiver: Receiver, runs: int, faults: int, seed: int) -> bool:
    draw, deadline = random.Random(seed), time.monotonic() + MOST_SECONDS
    client = Client(deployment, runs, receiver.url)
    saboteur = Saboteur(deployment, client, draw)
    plan = (saboteur.faults * faults)[:faults]
    draw.shuffle(plan)
    client.start()
    struck: Counter[str] = Counter()
    for number, fault in enumerate(plan):
        due = number * runs // (faults + 4)
        while len(client.first_seen) < due and client.is_alive() and time.monotonic() < deadline:
            time.sleep(0.05)
        time.sleep(draw.uniform(0, 0.3))
        if client.is_alive():
            fault()
            struck[fault.__name__] += 1
    client.join(deadline - time.monotonic())
    print(f"{struck.total()} faults: {dict(struck)}")
    enough = verdict("faults while runs were open", struck.total(), struck.total() >= 30, "30")
    return audit(deployment, client, receiver, runs) and enough


def audit(deployment: Deployment, client: Client, receiver: Receiver, count: int) -> bool:
    def announced() -> dict[str, set[bytes]]:
        bodies = defaultdict(set)
        for delivery in receiver.deliveries:
            bodies[json.loads(delivery.body)["data"]["id"]].add(delivery.body)
        return bodies

    with suppress(TimeoutError):
        until(lambda: len(announced()) >= count, "the last webhooks")
    stored = {run["id"]: run for run in deployment.items("/runs?limit=500")}
    logged = Counter(line["run_id"] for line in deployment.log() if line["event"] == "run ended")
    statuses = Counter(run["status"] for run in stored.values())
    tallied = sum(deployment.metric(f'antline_runs_ended_total{{status="{s}"}}') for s in statuses)
    twice = {run_id for run_id, times in logged.items() if times > 1}
    twice |= {run_id for run_id, bodies in announced().items() if len(bodies) > 1}
    twice |= {
        run_id
        for run_id, run in client.first_seen.items()
        if run | {"webhook": None} != stored[run_id] | {"webhook": None}
    }
    again = sum(run["attempt"] > 1 for run in stored.values())
    print(f"{len(stored)} runs: {dict(statuses)}; {again} were started more than once")
    findings = {
        "runs lost": count - len(client.first_seen),
        "runs created twice": len(stored) - len(client.lines),
        "runs finished twice": max(len(twice), int(tallied) - len(stored)),
        "runs without a webhook": count - len(announced()),
        "invalid balances or histories": sum(
            not _is_sound(deployment, line, stored[run_id]) for run_id, line in client.lines.items()
        ),
    }
    for what, found in findings.items():
        verdict(what, found, found == 0, "0")
    return not any(findings.values())


def _is_sound(deployment: Deployment, line: dict[str, Any], run: dict[str, Any]) -> bool:
    if run["result"] is None:
        return bool(run["status"] == "cancelled" or run["error_code"] == "worker_lost")
    try:
        check_balance(line, run["result"])
        check_history(deployment.history(run["id"]), run["result"])
    except AssertionError:
        return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", choices=ENGINES)
    parser.add_argument("--runs", type=int, default=500)
    parser.add_argument("--faults", type=int, default=36)
    parser.add_argument("--seed", type=int, default=0)
    asked = parser.parse_args()
    with closing(Receiver()) as receiver:
        hooks = {"webhook_hosts": receiver.host, "webhook_secret": SECRET}
        with deployed(asked.engine, lease_seconds=LEASE_SECONDS, **hooks) as deployment:
            sound = campaign(deployment, receiver, asked.runs, asked.faults, asked.seed)
    sys.exit(not sound)


if __name__ == "__main__":
    main()
