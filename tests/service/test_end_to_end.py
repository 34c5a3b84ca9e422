"""The whole path on real processes."""

import pytest

import antline
from tests.rig.lines import SMALL, check_balance, check_history, random_line


@pytest.fixture
def kilbridge(reference_data):
    [file] = [
        path
        for path in (reference_data / "benchmarks" / "scholl").iterdir()
        if path.name.lower().startswith("kilbrid")
    ]
    return antline.read(file).to_dict() | {"cycle_time": 57}


def solved_and_kept(deployment, problem):
    """A run of `aco` and its history, once they are seen to be the same after a restart."""
    service = deployment.serve()
    run = deployment.ended(deployment.submit(problem, algorithm="aco"))
    rows = deployment.history(run["id"])
    assert run["status"] == "succeeded"
    check_balance(problem, run["result"])
    check_history(rows, run["result"])

    assert service.stop() == 0
    deployment.api()
    assert deployment.run(run["id"]) == run
    assert deployment.history(run["id"]) == rows
    return run, rows


def test_kilbridge_comes_back_on_ten_stations(deploy, engine, kilbridge):
    run, rows = solved_and_kept(deploy(engine, migrated=False), kilbridge)
    assert run["result"]["station_count"] == 10
    assert len(rows) == 50
    assert len({row["evaporation"] for row in rows}) > 1


def test_auto_searches_on_two_threads_of_a_worker_and_is_cancelled_with_its_best(deploy):
    deployment, line = deploy(), random_line(1000)
    deployment.serve()
    run_id = deployment.submit(line, stations=350, threads=2, time_limit=300)
    deployment.under_way(run_id)
    run = deployment.cancel(run_id)
    assert (run["status"], run["result"]["algorithm"]) == ("cancelled", "auto")
    check_balance(line | {"cycle_time": run["result"]["cycle_time"]}, run["result"])
    check_history(deployment.history(run_id), run["result"])
    assert deployment.ended(deployment.submit(SMALL))["result"]["optimal"]


def test_a_fresh_folder_serves_and_keeps_a_run(deploy):
    run, rows = solved_and_kept(deploy(migrated=False), random_line(20))
    assert (run["attempt"], len(rows)) == (1, 50)
