from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from antline_store import lifecycle
from antline_store.queue import Queue
from antline_worker import recovery
from antline_worker.recovery import Recovery


@pytest.fixture
def queue(settings):
    with closing(Queue(settings)) as opened:
        yield opened


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(recovery, "GRACE_SECONDS", -0.001)


def test_only_a_run_without_a_message_is_published_again(store, queue, no_grace):
    waiting, lost, running = store.submit(), store.submit(), store.submit()
    queue.publish(waiting)
    store.claim(running)
    for _ in range(3):
        Recovery(store.database, queue).republish()
    assert sorted(queue.waiting()) == sorted([str(waiting), str(lost)])


def test_a_new_run_gets_time_for_its_message_to_arrive(store, queue, monkeypatch):
    monkeypatch.setattr(recovery, "GRACE_SECONDS", 600)
    store.submit()
    Recovery(store.database, queue).republish()
    assert queue.waiting() == []


def test_workers_at_once_recover_and_publish_each_run_once(store, queue, monkeypatch):
    expired = [store.claim(store.submit(), lease_seconds=-1).run_id for _ in range(10)]
    held = store.claim(store.submit()).run_id
    recoveries = [Recovery(store.database, queue) for _ in range(4)]
    with ThreadPoolExecutor(4) as threads:
        monkeypatch.setattr(recovery, "GRACE_SECONDS", -1)
        list(threads.map(Recovery.recover_expired, recoveries))
        monkeypatch.setattr(recovery, "GRACE_SECONDS", 600)
        list(threads.map(Recovery.republish, recoveries))
    assert {(run.status, run.lost_attempts) for run in map(store.run, expired)} == {("queued", 1)}
    assert sorted(queue.waiting()) == sorted(map(str, expired))
    assert store.run(held).status == "running"


def test_workers_get_time_to_renew_once_the_database_is_back(store, queue, monkeypatch):
    monkeypatch.setattr(recovery, "GRACE_SECONDS", 600)
    lease = store.claim(store.submit(), lease_seconds=-1)
    Recovery(store.database, queue).recover_expired()
    store(lifecycle.report, lease, lifecycle.Progress(), 60)
    assert store.run(lease.run_id).lost_attempts == 0
