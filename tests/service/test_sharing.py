"""Several people on one service: whose run goes next, and taking a worker out of service."""

import json
from contextlib import closing

from antline_store.fairness import MOST_OVERTAKERS
from antline_store.queue import Priority, Queue
from antline_store.workers import this_host
from tests.rig.lines import ENDLESS, SMALL
from tests.rig.processes import until
from tests.service.checks import LINE, cancelled_whole, solves_a_run


def started(deployment):
    """The runs that have started, in that order."""
    runs = [run for run in deployment.items("/runs?limit=500") if run["started_at"]]
    return sorted(runs, key=lambda run: run["started_at"])


def test_a_single_run_behind_a_sweep_of_200_takes_the_next_free_slot(deploy, engine):
    deployment = deploy(engine)
    deployment.serve(slots=2)
    deployment.sweep(LINE, 200, **ENDLESS)
    until(lambda: deployment.metric("antline_runs_running") == 2, "both slots to be busy")
    single = deployment.submit(SMALL, algorithm="rpw")
    deployment.cancel(started(deployment)[0]["id"])
    assert deployment.ended(single)["status"] == "succeeded"
    assert started(deployment)[2]["id"] == single


def test_sweeps_take_turns_and_get_one_among_many_single_runs(deploy):
    deployment = deploy()
    deployment.api()
    sweeps = [deployment.sweep(SMALL, 3, algorithm="rpw") for _ in range(2)]
    for _ in range(MOST_OVERTAKERS - 1):
        deployment.submit(SMALL, algorithm="rpw")
    last_overtaker, behind_it = (deployment.submit(LINE, **ENDLESS) for _ in range(2))
    deployment.worker()
    deployment.under_way(last_overtaker)
    with closing(Queue(deployment.settings)) as queue:
        until(lambda: Priority.URGENT in (m.priority for m in queue.messages()), "an urgent turn")
    deployment.cancel(last_overtaker)
    deployment.under_way(behind_it)
    deployment.cancel(behind_it)
    until(lambda: not deployment.metric("antline_queue_depth"), "the sweeps to end")
    first, second = sweeps
    expected = [*[None] * MOST_OVERTAKERS, first, None, second, first, second, first, second]
    assert [run["sweep_id"] for run in started(deployment)] == expected


def test_a_drained_worker_ends_its_solve_takes_no_other_and_stays(deploy, postgres):
    deployment = deploy(postgres)
    worker = deployment.start("worker", "--concurrency", "2")
    deployment.api()
    deployment.under_way(long := deployment.submit(LINE, **ENDLESS))
    drain = deployment.start("workers", "drain")
    until(lambda: "Draining 1 worker" in drain.output, "the order")
    waiting = [deployment.submit(SMALL, algorithm="rpw") for _ in range(2)]
    listed = deployment.command("workers", "list").stdout.splitlines()[1].split()
    assert listed[1:] == [this_host(), "draining", "2", "1"]
    assert deployment.metric("antline_workers_live") == 0
    assert drain.popen.poll() is None

    assert cancelled_whole(deployment, long)["attempt"] == 1
    assert drain.popen.wait(90) == 0
    assert {deployment.run(run_id)["status"] for run_id in waiting} == {"queued"}
    deployment.worker()
    assert {deployment.ended(run_id)["attempt"] for run_id in waiting} == {1}
    assert worker.popen.poll() is None
    assert worker.stop() == 0
    refused = deployment.command("workers", "drain", listed[0])
    assert (refused.returncode, "no live worker" in refused.stderr) == (2, True)


def test_postgresql_without_redis_is_one_queue_for_all_hosts(deploy, postgres, tmp_path):
    deployment = deploy(postgres)
    del deployment.env["ANTLINE_BROKER_URL"]
    deployment.api(ANTLINE_DATA_DIR=str(tmp_path / "one host"))
    deployment.worker(ANTLINE_DATA_DIR=str(tmp_path / "another"))
    for _ in range(3):
        solves_a_run(deployment)
    assert "run published again" not in json.dumps(deployment.log())
    with deployment.database.connect() as connection:
        assert connection.exec_driver_sql("SELECT count(*) FROM messages").scalar() == 0
    assert list(tmp_path.iterdir()) == []
    postgres.stop()
    postgres.start()
    until(lambda: deployment.readiness().is_success, "the service to be ready")
    solves_a_run(deployment)


def test_another_applications_celery_variables_are_ignored_with_a_warning(deploy, postgres):
    deployment = deploy(postgres)
    elsewhere = deployment.redis.url.removesuffix("0") + "1"
    names = ["BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"]
    deployment.env |= {f"CELERY_{name}": elsewhere for name in names}
    service = deployment.serve()
    solves_a_run(deployment)
    assert deployment.readiness().json()["broker"] == "ok"
    assert list(deployment.redis.client.info("keyspace")) == ["db0"]
    assert service.output.count("CELERY_BROKER_URL is ignored") == 1
