"""The load: a planning tool that repeats each request until it is answered."""

import threading
import time
from collections import Counter
from contextlib import suppress
from typing import Any

import httpx

from tests.rig.deployment import Deployment, Json
from tests.rig.lines import ENDLESS, random_line
from tests.rig.processes import until

MOST_OPEN_RUNS = 12
_SWEEP_EVERY, _SWEEP_RUNS = 40, 8


class Client(threading.Thread):
    """It keeps a few runs open, so that every fault meets work under way."""

    def __init__(self, deployment: Deployment, count: int, callback_url: str) -> None:
        super().__init__(daemon=True)
        self._deployment, self._count, self._callback_url = deployment, count, callback_url
        self.lines: dict[str, Json] = {}  # by the id of each run that was accepted
        self.open: list[str] = []
        self.first_seen: dict[str, Json] = {}  # each run as it was when it had just ended
        self.statuses: Counter[int] = Counter()

    def run(self) -> None:
        number = 0
        while len(self.lines) < self._count or self.open:
            while len(self.open) < MOST_OPEN_RUNS and len(self.lines) < self._count:
                (self._submit if number % _SWEEP_EVERY else self._sweep)(number)
                number += 1
            for run_id in list(self.open):
                run = self.call("GET", f"/runs/{run_id}")
                if run["finished_at"]:
                    self.first_seen[run_id] = run
                    self.open.remove(run_id)
            for route in ("readyz", "metrics"):
                self._try("GET", f"{self._deployment.url}/{route}")
            time.sleep(0.25)

    def call(self, method: str, path: str, body: Json | None = None, key: str = "") -> Any:
        def answered() -> httpx.Response | None:
            headers = {"Idempotency-Key": key} if key else {}
            answer = self._try(method, path, json=body, headers=headers)
            if answer is None or answer.is_server_error:
                time.sleep(0.2)
                return None
            return answer

        return until(answered, f"an answer to {method} {path}").raise_for_status().json()

    def submit_endless(self, key: str) -> str:
        """A run that only a cancel ends, so that a solver which misses its end is seen to."""
        return self._post_run(random_line(150), ENDLESS, key)

    def _try(self, method: str, path: str, **request: Any) -> httpx.Response | None:
        with suppress(httpx.TransportError):
            answer = self._deployment.http.request(method, path, **request)
            self.statuses[answer.status_code] += 1
            return answer
        return None

    def _submit(self, number: int) -> None:
        self._post_run(_line(number), _options(number), str(number))

    def _post_run(self, line: Json, options: Json, key: str) -> str:
        body = {"problem": line, "callback_url": self._callback_url, **options}
        return self._follow(self.call("POST", "/runs", body, key), line)

    def _sweep(self, number: int) -> None:
        line, key = _line(number), str(number)
        body = {"problem_id": self.call("POST", "/problems", line, key)["id"]}
        body |= _options(number + 1) | {"vary": {"seed": list(range(_SWEEP_RUNS))}}
        for run in self.call("POST", "/sweeps", body, key)["runs"]:
            self._follow(run, line)

    def _follow(self, run: Json, line: Json) -> str:
        self.lines[run["id"]] = line
        self.open.append(run["id"])
        return str(run["id"])


def _line(number: int) -> Json:
    return random_line(40 + number % 60, seed=number)


def _options(number: int) -> Json:
    seconds = 0.02 * (1 + number % 4) if number % 50 else 1.5
    algorithm = "auto" if number % 5 < 2 else "aco"
    return {"algorithm": algorithm, "iterations": 1_000_000, "time_limit": seconds}
