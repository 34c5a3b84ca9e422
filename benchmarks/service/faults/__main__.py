"""Submit runs while processes and servers are killed, frozen, cut off and made read-only."""

import argparse
import random
import sys
import time
from collections import Counter
from contextlib import closing

from benchmarks.service.faults import audit
from benchmarks.service.faults.client import Client
from benchmarks.service.faults.injector import LEASE_SECONDS, Injector
from benchmarks.service.setup import ENGINES, deployed, verdict
from tests.rig.deployment import Deployment
from tests.rig.receiver import SECRET, Receiver

MOST_SECONDS = 2400
_DATABASE_TIMEOUT = 3  # under the lease, as by default


def campaign(deployment: Deployment, receiver: Receiver, runs: int, faults: int, seed: int) -> bool:
    draw, started = random.Random(seed), time.monotonic()
    deadline = started + MOST_SECONDS
    client = Client(deployment, runs, receiver.url)
    injector = Injector(deployment, client, draw)
    plan = (injector.faults * faults)[:faults]
    draw.shuffle(plan)
    client.start()
    struck: Counter[str] = Counter()
    for number, fault in enumerate(plan):
        due = number * runs // (faults + 4)
        while len(client.first_seen) < due and client.is_alive() and time.monotonic() < deadline:
            time.sleep(0.05)
        if not client.is_alive() or time.monotonic() > deadline:
            break
        injector.aim_at(endless := client.submit_endless(f"endless {number}"))
        time.sleep(draw.uniform(0, 0.3))
        print(f"{time.monotonic() - started:4.0f} s: {fault.__name__}", file=sys.stderr)
        fault()
        struck[fault.__name__] += 1
        client.call("POST", f"/runs/{endless}/cancel")
        injector.strays += audit.stray_solvers(deployment, injector.workers)
    client.join(deadline - time.monotonic())
    print(f"{struck.total()} faults in {time.monotonic() - started:.0f} s: {dict(struck)}")
    found = audit.findings(deployment, client, receiver) | {
        "solvers left running without their run": injector.strays,
        "runs not submitted": max(0, runs - len(client.lines)),
        "faults not injected": faults - struck.total(),
    }
    for what, count in found.items():
        verdict(what, count, count == 0, "0")
    return not any(found.values())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("engine", choices=ENGINES)
    parser.add_argument("--pgbouncer", action="store_true", help="in front of PostgreSQL")
    parser.add_argument("--runs", type=int, default=5000)
    parser.add_argument("--faults", type=int, default=84)
    parser.add_argument("--seed", type=int, default=0)
    asked = parser.parse_args()
    if asked.pgbouncer and asked.engine != "postgresql":
        parser.error("--pgbouncer needs the engine postgresql")
    timing = {"lease_seconds": LEASE_SECONDS, "database_timeout": _DATABASE_TIMEOUT}
    with closing(Receiver()) as receiver:
        hooks = {"webhook_hosts": receiver.host, "webhook_secret": SECRET}
        with deployed(asked.engine, **timing, **hooks) as deployment:
            if asked.pgbouncer:
                deployment.behind_pgbouncer()
            sound = campaign(deployment, receiver, asked.runs, asked.faults, asked.seed)
    sys.exit(not sound)


if __name__ == "__main__":
    main()
