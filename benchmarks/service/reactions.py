"""How soon the service reacts, as it comes: `python -m benchmarks.service.reactions [ENGINE]`."""

import signal
from collections.abc import Callable
from functools import partial

from benchmarks.service.setup import Engine, deployed, run_on_engines, seconds, verdict
from tests.rig.deployment import Deployment
from tests.rig.lines import ENDLESS, SMALL, random_line


def reactions(engine: Engine) -> bool:
    met = []

    def timed(what: str, limit: float, *steps: Callable[[], object]) -> None:
        taken = sum(map(seconds, steps))
        met.append(verdict(f"{engine}: {what}, seconds", taken, taken <= limit, f"within {limit}"))

    with deployed(engine) as deployment:
        service = deployment.serve()
        deployment.under_way(run_id := deployment.submit(random_line(80), **ENDLESS))
        under_way = partial(deployment.under_way, run_id)
        kill_solver = deployment.solver_of(run_id).kill
        timed("a killed solver's run starts again", 30, kill_solver, partial(under_way, 2))
        kill_all = partial(service.stop, signal.SIGKILL)
        timed("and after all is killed", 30, kill_all, deployment.serve, partial(under_way, 3))
        timed("SIGTERM hands it back", 5, deployment.processes[-1].stop)
        deployment.serve()
        under_way(4)
        timed("it is cancelled", 2, partial(deployment.cancel, run_id))
        if deployment.postgres is not None:
            with deployment.postgres.frozen():
                timed(
                    "503 from /readyz while PostgreSQL is frozen", 5, partial(_unready, deployment)
                )
            deployment.processes[-1].stop()
            deployment.api()
            for server in ("DATABASE", "BROKER"):
                relay, through_it = deployment.relay(f"ANTLINE_{server}_URL")
                worker = deployment.worker(2, **through_it)
                deployment.under_way(busy := deployment.submit(random_line(80), **ENDLESS))
                what = f"a run is solved after the {server.lower()}'s connections go silent"
                timed(what, 30, relay.silence, partial(_solve, deployment))
                deployment.cancel(busy)
                worker.kill()
            submit = partial(deployment.submit, SMALL)
            timed("202 while Redis is hung", 2, deployment.redis.freeze, submit)
            timed("202 while Redis is down", 2, deployment.redis.close, submit)
    return all(met)


def _unready(deployment: Deployment) -> None:
    assert deployment.readiness().status_code == 503


def _solve(deployment: Deployment) -> None:
    deployment.ended(deployment.submit(SMALL, algorithm="rpw"))


if __name__ == "__main__":
    run_on_engines(reactions, __doc__)
