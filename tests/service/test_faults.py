"""An accepted run gets exactly one outcome, whatever dies in between."""

import re
import signal
import time
from contextlib import closing
from uuid import UUID

import pytest
from standardwebhooks import Webhook

from antline_store.queue import SOLVE_TASK, Queue, celery_app
from antline_worker.recovery import GRACE_SECONDS
from tests.rig.lines import ENDLESS, SMALL, check_history
from tests.rig.processes import is_running, until
from tests.rig.receiver import SECRET, Receiver
from tests.rig.servers import PASSWORD
from tests.service.checks import LINE, NO_LEASE_RUNS_OUT, SHORT_LEASE, cancelled_whole, solves_a_run

pytestmark = pytest.mark.faults


def all_gone(processes):
    until(lambda: not any(map(is_running, processes)), "every process to end")


def test_a_run_whose_solver_dies_starts_again_and_fails_the_third_time(deploy):
    deployment = deploy(lease_seconds=NO_LEASE_RUNS_OUT)
    deployment.serve()
    run_id = deployment.submit(LINE, **ENDLESS)
    for attempt in (1, 2, 3):
        deployment.under_way(run_id, attempt)
        deployment.solver_of(run_id).kill()
    run = deployment.ended(run_id)
    assert (run["status"], run["error_code"], run["attempt"]) == ("failed", "worker_lost", 3)
    assert "solver process died" in run["error"]
    check_history(deployment.history(run_id), run["result"])
    solves_a_run(deployment)


def test_a_killed_celery_and_then_a_killed_serve_leave_no_orphan(deploy):
    deployment = deploy(lease_seconds=SHORT_LEASE)
    service = deployment.serve(slots=2)
    run_id = deployment.submit(LINE, **ENDLESS)
    deployment.under_way(run_id)
    _, celery, *solvers = service.family()
    celery.kill()
    all_gone(solvers)
    deployment.under_way(run_id, attempt=2)

    family = service.family()
    service.stop(signal.SIGKILL)
    all_gone(family)
    deployment.serve()
    deployment.under_way(run_id, attempt=3)
    assert cancelled_whole(deployment, run_id)["lost_attempts"] == 2


def test_a_killed_workers_run_is_recovered_by_a_worker_whose_slots_are_busy(deploy, postgres):
    deployment = deploy(postgres, lease_seconds=SHORT_LEASE)
    doomed = deployment.start("worker")
    deployment.api()
    deployment.under_way(run_id := deployment.submit(LINE, **ENDLESS))
    deployment.worker()
    deployment.under_way(other := deployment.submit(LINE, **ENDLESS))
    doomed.kill()
    until(lambda: deployment.run(run_id)["status"] == "queued", "the lease to run out")
    until(lambda: deployment.metric("antline_workers_live") == 1, "the worker to drop out")
    assert cancelled_whole(deployment, other)["attempt"] == 1
    deployment.under_way(run_id, attempt=2)
    cancelled_whole(deployment, run_id)


def test_a_frozen_worker_that_resumes_can_write_nothing(deploy, engine):
    deployment = deploy(engine, lease_seconds=SHORT_LEASE)
    frozen = deployment.start("worker")
    deployment.api()
    deployment.under_way(run_id := deployment.submit(LINE, **ENDLESS))
    deployment.freeze(frozen)
    deployment.worker()
    deployment.under_way(run_id, attempt=2)
    frozen.signal_group(signal.SIGCONT)
    until(lambda: "attempt dropped" in frozen.output, "the old attempt to be refused")
    assert cancelled_whole(deployment, run_id)["attempt"] == 2


def test_a_celery_that_hangs_while_idle_is_replaced(deploy):
    deployment = deploy(lease_seconds=2)
    _, _, solver = deployment.serve().family()
    solver.suspend()
    waiting = [deployment.submit(SMALL, algorithm="rpw") for _ in range(2)]
    for run in map(deployment.ended, waiting):
        assert (run["status"], run["lost_attempts"]) == ("succeeded", 0)
    all_gone([solver])


def test_a_run_goes_on_while_the_api_is_dead_and_its_webhook_comes(deploy):
    with closing(Receiver([500])) as receiver:
        hooks = {"webhook_hosts": receiver.host, "webhook_secret": SECRET}
        deployment = deploy(webhook_retry_seconds=0.5, **hooks)
        deployment.start("worker")
        api = deployment.api()
        run_id = deployment.submit(LINE, **ENDLESS | {"time_limit": 3}, callback_url=receiver.url)
        deployment.under_way(run_id)
        api.kill()
        until(lambda: len(receiver.deliveries) == 2, "the webhook and its retry")
    refused, accepted = receiver.deliveries
    assert accepted.at - refused.at >= 0.5
    deployment.api()
    run = deployment.run(run_id)
    assert (run["status"], run["attempt"]) == ("succeeded", 1)
    event = Webhook(SECRET).verify(accepted.body, accepted.headers)
    assert event["data"]["result"] == run["result"]
    check_history(deployment.history(run_id), run["result"])


def test_a_message_that_arrives_twice_is_one_run(deploy, engine):
    deployment = deploy(engine)
    deployment.serve(slots=2)
    run_id = deployment.submit(LINE, **ENDLESS)
    with closing(Queue(deployment.settings)) as queue:
        queue.publish(UUID(run_id))
        deployment.under_way(run_id)
        until(lambda: not queue.waiting(), "the copy to be taken")
        run = cancelled_whole(deployment, run_id)
        queue.publish(UUID(run_id))
        deployment.ended(deployment.submit(SMALL, algorithm="rpw"))
    assert deployment.run(run_id) == run
    started = [line for line in deployment.log() if line["event"] == "run started"]
    assert [line["run_id"] for line in started].count(run_id) == 1


def test_waiting_runs_stay_in_the_queue_once_each_for_the_next_free_worker(deploy, postgres):
    deployment = deploy(postgres)
    deployment.serve()
    deployment.under_way(long := deployment.submit(LINE, **ENDLESS))
    short = [deployment.submit(SMALL, algorithm="rpw") for _ in range(5)]
    time.sleep(GRACE_SECONDS + 2)  # nothing is to happen, in several rounds of recovery
    with closing(Queue(deployment.settings)) as queue:
        assert sorted(queue.waiting()) == sorted(short)
    deployment.start("worker")
    assert {deployment.ended(run_id)["status"] for run_id in short} == {"succeeded"}
    assert deployment.run(long)["status"] == "running"


def test_stopping_a_worker_hands_its_run_back_at_no_cost(deploy, engine):
    deployment = deploy(engine, lease_seconds=NO_LEASE_RUNS_OUT)
    worker = deployment.start("worker")
    deployment.api()
    deployment.under_way(run_id := deployment.submit(LINE, **ENDLESS))
    family = worker.family()
    assert worker.stop(signal.SIGTERM) == 0
    assert not any(map(is_running, family[:2]))
    assert deployment.run(run_id)["status"] == "queued"

    worker = deployment.start("worker")
    deployment.under_way(run_id, attempt=2)
    worker.signal_group(signal.SIGTERM)  # as a service manager does
    assert worker.popen.wait(60) == 0
    run = deployment.run(run_id)
    assert (run["status"], run["lost_attempts"]) == ("queued", 0)
    assert deployment.metric("antline_workers_live") == 0
    all_gone(family)


@pytest.mark.parametrize("fault", ["down", "hung", "read-only", "emptied"])
def test_runs_are_accepted_and_finish_whatever_befalls_redis(deploy, postgres, fault):
    deployment = deploy(postgres, log_level="debug")
    redis = deployment.redis
    deployment.serve()
    deployment.under_way(busy := deployment.submit(LINE, **ENDLESS))
    waiting = [deployment.submit(SMALL, algorithm="rpw")]
    replica = redis.as_replica()
    begin, end = {
        "down": (redis.close, redis.start),
        "hung": (redis.freeze, redis.resume),
        "read-only": (replica.__enter__, lambda: replica.__exit__(None, None, None)),
        "emptied": (redis.client.flushall, redis.client.flushall),
    }[fault]
    begin()
    waiting += [deployment.submit(SMALL, algorithm="rpw") for _ in range(3)]
    assert deployment.readiness().json()["broker"] == (
        "ok" if fault == "emptied" else "unavailable"
    )
    assert deployment.metric("antline_broker_up") == (fault == "emptied")
    assert cancelled_whole(deployment, busy)["attempt"] == 1
    end()
    for run in map(deployment.ended, waiting):
        assert (run["status"], run["attempt"]) == ("succeeded", 1)
    assert PASSWORD not in deployment.processes[0].output


def test_a_silent_redis_connection_is_dropped_while_one_slot_is_busy(deploy, postgres):
    deployment = deploy(postgres)
    relay, through_it = deployment.relay("ANTLINE_BROKER_URL")
    worker = deployment.start("worker", "--concurrency", "2", env=through_it)
    deployment.api()
    deployment.under_way(busy := deployment.submit(LINE, **ENDLESS))
    relay.silence()
    solves_a_run(deployment)
    assert cancelled_whole(deployment, busy)["attempt"] == 1
    noticed_after = re.search(r"no reply for (\d+) seconds", worker.output)[1]
    assert int(noticed_after) < 26  # the least that Kombu waits by default


def test_all_recovers_from_a_postgresql_restart_by_itself(deploy, postgres):
    deployment = deploy(postgres, lease_seconds=SHORT_LEASE, log_level="debug")
    service = deployment.serve(slots=2)
    deployment.under_way(goes_on := deployment.submit(LINE, **ENDLESS))
    deployment.under_way(ends := deployment.submit(LINE, **ENDLESS | {"time_limit": 5}))
    postgres.stop()
    try:
        for answer in [
            deployment.http.get(f"/runs/{goes_on}"),
            deployment.http.post("/runs", json={"problem": SMALL}),
            deployment.http.get(f"{deployment.url}/readyz"),
        ]:
            assert (answer.status_code, answer.headers["Retry-After"]) == (503, "2")
        assert deployment.http.get(f"{deployment.url}/healthz").status_code == 200
        late = deployment.start("worker")
        for process in (service, late):
            until(lambda p=process: "waiting for the database" in p.output, "a worker to wait")
    finally:
        postgres.start()
    finished = deployment.ended(ends)
    assert (finished["status"], finished["attempt"]) == ("succeeded", 1)
    check_history(deployment.history(ends), finished["result"])
    deployment.ready(late)
    assert cancelled_whole(deployment, goes_on)["attempt"] == 1
    solves_a_run(deployment)
    assert PASSWORD not in service.output + late.output


def test_a_pickled_message_is_not_run(deploy, postgres):
    deployment = deploy(postgres)
    service = deployment.serve()
    with celery_app(deployment.settings) as app:
        app.send_task(SOLVE_TASK, [str(UUID(int=0))], serializer="pickle", ignore_result=True)
    until(lambda: "untrusted content" in service.output, "the message to be refused")
    solves_a_run(deployment)
