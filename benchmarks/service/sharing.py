"""A single run behind a sweep of 200: `python -m benchmarks.service.sharing [ENGINE]`."""

import random
import statistics
import time
from datetime import datetime

from benchmarks.service.setup import Engine, deployed, run_on_engines, verdict
from tests.rig.deployment import Json
from tests.rig.lines import ENDLESS, SMALL, random_line
from tests.rig.processes import until

_TRIALS = 20
_SWEEP_RUN_SECONDS = 1.0


def sharing(engine: Engine) -> bool:
    """Two slots are busy with the sweep, and single runs come one by one at random moments."""
    draw = random.Random(0)
    with deployed(engine) as deployment:
        deployment.serve(slots=2)
        options = ENDLESS | {"time_limit": _SWEEP_RUN_SECONDS}
        sweep = deployment.sweep(random_line(150), 200, **options)
        until(lambda: deployment.metric("antline_runs_running") == 2, "both slots to be busy")
        singles = []
        for _ in range(_TRIALS):
            time.sleep(draw.uniform(0.5, 1.5) * _SWEEP_RUN_SECONDS)
            singles.append(deployment.ended(deployment.submit(SMALL, algorithm="rpw")))
        assert deployment.metric("antline_queue_depth") > 100
        swept = [r for r in deployment.items(f"/runs?sweep_id={sweep}") if r["finished_at"]]

    ends = sorted(_at(run, "finished") for run in swept)
    delays, passed_over = [], 0
    for single in singles:
        created, started = _at(single, "created"), _at(single, "started")
        free_at = next((end for end in ends if created < end < started), created)
        delays.append(started - free_at)
        passed_over += any(free_at < _at(run, "started") < started for run in swept)
    waits = [_at(single, "started") - _at(single, "created") for single in singles]
    print(f"{engine}: longest wait {max(waits):.2f} s, behind runs of {_SWEEP_RUN_SECONDS:g} s")
    print(f"{engine}: {passed_over} of {_TRIALS} saw a run of the sweep start first")
    print(f"{engine}: median from a free slot to the start {statistics.median(delays):.3f} s")
    what = f"{engine}: longest from a free slot to the start, seconds"
    return verdict(what, max(delays), max(delays) < 0.25, "under 0.25")


def _at(run: Json, event: str) -> float:
    return datetime.fromisoformat(run[f"{event}_at"]).timestamp()


if __name__ == "__main__":
    run_on_engines(sharing, __doc__)
