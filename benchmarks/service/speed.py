"""What the service adds to a solve: `python -m benchmarks.service.speed [PART] [ENGINE]`."""

import argparse
import http.client
import json
import sys
from contextlib import closing
from functools import partial
from typing import Any

import antline
from benchmarks.service.bare_celery import bare_app
from benchmarks.service.setup import ENGINES, Engine, deployed, medians, seconds, verdict
from tests.rig.deployment import Deployment
from tests.rig.lines import random_line


class Caller:
    """A planning tool on one kept connection, with as little of its own time as Python allows."""

    def __init__(self, deployment: Deployment) -> None:
        self._connection = http.client.HTTPConnection("127.0.0.1", deployment.port)

    def solve(self, problem: dict[str, Any], **options: object) -> Any:
        location = self.submit(problem, **options)
        return self.result(location)

    def submit(self, problem: dict[str, Any], **options: object) -> str:
        run = self._call("POST", "/api/v1/runs", json.dumps({"problem": problem, **options}))
        return f"/api/v1/runs/{run['id']}"

    def result(self, location: str) -> Any:
        run = self._call("GET", f"{location}?wait=120")
        assert run["status"] == "succeeded", run
        return run["result"]

    def close(self) -> None:
        self._connection.close()

    def _call(self, method: str, path: str, body: str | None = None) -> Any:
        encoded = None if body is None else body.encode()
        self._connection.request(method, path, encoded, {"Content-Type": "application/json"})
        return json.load(self._connection.getresponse())


def latency(engine: Engine) -> bool:
    """From posting 12 tasks for `rpw` to having the result, against a bare Celery task."""
    with deployed(engine) as deployment, closing(Caller(deployment)) as caller:
        deployment.api()
        deployment.worker()
        through = partial(caller.solve, random_line(12), algorithm="rpw")
        medians(20, through)
        if engine == "sqlite":
            [ours] = medians(200, through)
            return verdict("sqlite: submit to result, seconds", ours, ours < 0.3, "under 0.3")
        deployment.start("-m", "benchmarks.service.bare_celery", program=sys.executable)
        app = bare_app(deployment.redis.url)

        def bare_task() -> None:
            app.send_task("nothing").get(timeout=60)

        medians(20, bare_task)
        # In blocks, since a round trip straight after another is the quickest that either has.
        blocks = [(*medians(20, through), *medians(20, bare_task)) for _ in range(9)]
        ours, bare = (sorted(times)[len(times) // 2] for times in zip(*blocks, strict=True))
        print(f"postgresql: submit to result {ours * 1000:.1f} ms, bare task {bare * 1000:.1f} ms")
        return verdict("postgresql: times a bare task", ours / bare, ours <= 5 * bare, "at most 5")


def overhead(engine: Engine) -> bool:
    """A solve through the service, until its history is stored, against the same in the library."""
    met = True
    with deployed(engine) as deployment, closing(Caller(deployment)) as caller:
        deployment.api()
        deployment.worker()
        for task_count in (20, 150):  # thousands of history rows a second, and a few dozen
            line = random_line(task_count)
            options = _lasting(line, 1.2)
            through = partial(caller.solve, line, **options)
            through()
            direct = partial(antline.solve, line, **options)
            # Pair by pair, since a shared machine's speed drifts by more than the difference.
            pairs = [(seconds(through), seconds(direct)) for _ in range(11)]
            ours, library = sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]
            what = f"{engine}: {task_count} tasks, {options['iterations']:,} rows"
            print(f"{what}: service {ours:.2f} s, library {library:.2f} s")
            met &= verdict(f"{what}, ratio", ours / library, ours <= 1.1 * library, "at most 1.1")
    return met


def scaling(engine: Engine) -> bool:
    """A batch of 16 runs of a second each, on one worker and then on two."""
    line = random_line(150)
    with deployed(engine) as deployment, closing(Caller(deployment)) as caller:
        options = _lasting(line, 1.0)

        def batch(size: int) -> None:
            for location in [caller.submit(line, **options) for _ in range(size)]:
                caller.result(location)

        deployment.api()
        times = []
        for _ in range(2):
            deployment.worker()
            batch(2)
            times.append(seconds(partial(batch, 16)))
    one, two = times
    print(f"{engine}: one worker {one:.1f} s, two workers {two:.1f} s")
    return verdict(f"{engine}: speed-up", one / two, one >= 1.7 * two, "at least 1.7")


def _lasting(line: dict[str, Any], duration: float) -> dict[str, Any]:
    """Options for a fixed amount of work, which takes about that long on this machine."""
    trial = antline.solve(line, algorithm="aco", iterations=1_000_000, time_limit=duration)
    return {"algorithm": "aco", "iterations": trial.iterations, "time_limit": 100}


def main() -> None:
    parts = {part.__name__: part for part in (latency, overhead, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", nargs="?", choices=parts)
    parser.add_argument("engine", nargs="?", choices=ENGINES)
    asked = parser.parse_args()
    met = [
        part(engine)
        for name, part in parts.items()
        for engine in ENGINES
        if asked.part in (None, name) and asked.engine in (None, engine)
    ]
    sys.exit(not all(met))


if __name__ == "__main__":
    main()
