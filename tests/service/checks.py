"""What the tests of faults ask of a deployment, before and after."""

from tests.rig.lines import SMALL, check_balance, check_history, random_line
from tests.rig.processes import until

LINE = random_line(80)
SHORT_LEASE = 4
NO_LEASE_RUNS_OUT = 3600


def cancelled_whole(deployment, run_id):
    """Cancel the run, and see that it keeps a valid balance and the history of one attempt."""
    run = deployment.cancel(run_id)
    assert run["status"] == "cancelled"
    check_balance(LINE, run["result"])
    check_history(deployment.history(run_id), run["result"])
    return run


def solves_a_run(deployment):
    run = deployment.ended(deployment.submit(SMALL, algorithm="rpw"))
    assert run["status"] == "succeeded"
    return run


def recovers(deployment):
    """It becomes ready and solves a run, and none of its answers so far was a 500."""
    until(lambda: deployment.readiness().json()["status"] == "ok", "the service to be ready")
    solves_a_run(deployment)
    assert [line for line in deployment.log() if line.get("status") == 500] == []
