"""What must hold after each fault, and once all runs have ended."""

import json
import time
from collections import Counter, defaultdict
from collections.abc import Iterable
from contextlib import suppress

from sqlalchemy import select

from antline_store.errors import Unavailable
from antline_store.tables import Runs, Status
from benchmarks.service.faults.client import Client
from tests.rig.deployment import Deployment, Json
from tests.rig.lines import check_balance, check_history
from tests.rig.processes import Process, is_at_rest, until
from tests.rig.receiver import Receiver

STRAY_SECONDS = 10


def stray_solvers(deployment: Deployment, workers: Iterable[Process]) -> int:
    """How many solvers go on computing for `STRAY_SECONDS` with no run that is theirs."""
    suspects = {solver for worker in workers for solver in worker.family()[2:]}
    deadline = time.monotonic() + STRAY_SECONDS
    while suspects and time.monotonic() < deadline:
        with suppress(Unavailable), deployment.database.connect() as connection:
            held = set(connection.scalars(select(Runs.worker_pid).filter_by(status=Status.RUNNING)))
            suspects = {s for s in suspects if s.pid not in held and not is_at_rest(s)}
    return len(suspects)


def findings(deployment: Deployment, client: Client, receiver: Receiver) -> dict[str, int]:
    """The API, the logs, the webhooks and the metrics must tell of one outcome for each run."""

    def announced() -> dict[str, set[bytes]]:
        bodies = defaultdict(set)
        for delivery in receiver.deliveries:
            bodies[json.loads(delivery.body)["data"]["id"]].add(delivery.body)
        return bodies

    with suppress(TimeoutError):
        until(lambda: deployment.readiness().is_success, "the service to be ready")
        until(lambda: not deployment.metric("antline_webhooks_pending"), "the last webhooks")
    stored = {run["id"]: run for run in deployment.items("/runs?limit=500")}
    log = deployment.log()
    logged = Counter(line["run_id"] for line in log if line["event"] == "run ended")
    statuses = Counter(run["status"] for run in stored.values())
    ended = {s: count for s, count in statuses.items() if s not in ("queued", "running")}
    tallied = sum(deployment.metric(f'antline_runs_ended_total{{status="{s}"}}') for s in ended)
    twice = {run_id for run_id, times in logged.items() if times > 1}
    twice |= {run_id for run_id, bodies in announced().items() if len(bodies) > 1}
    twice |= {
        run_id
        for run_id, run in client.first_seen.items()
        if run_id in stored and run | {"webhook": None} != stored[run_id] | {"webhook": None}
    }
    again = sum(run["attempt"] > 1 for run in stored.values())
    print(f"{len(stored)} runs: {dict(statuses)}; {again} were started more than once")
    print(f"answers by status: {dict(client.statuses)}")
    errors = Counter(line["event"][:120] for line in log if line["level"] in ("error", "critical"))
    print(f"errors in the log: {dict(errors)}")
    with_callback = {run_id for run_id, run in stored.items() if run["callback_url"]}
    answered_500 = sum(n for status, n in client.statuses.items() if 500 <= status != 503)
    return {
        "runs lost": len(client.lines.keys() - (client.first_seen.keys() & stored.keys())),
        "runs created twice": len(stored.keys() - client.lines.keys()),
        "runs finished twice": max(len(twice), int(tallied) - sum(ended.values())),
        "runs without a webhook": len(with_callback - announced().keys()),
        "invalid balances or histories": sum(
            not _is_sound(deployment, client.lines[run_id], run)
            for run_id, run in stored.items()
            if run_id in client.first_seen
        ),
        "answers of 500": max(answered_500, errors["a request failed"]),
    }


def _is_sound(deployment: Deployment, line: Json, run: Json) -> bool:
    if run["result"] is None:
        return bool(run["status"] == "cancelled" or run["error_code"] == "worker_lost")
    try:
        check_balance(line, run["result"])
        check_history(deployment.history(run["id"]), run["result"])
    except AssertionError:
        return False
    return run["error_code"] in (None, "worker_lost")
