"""Every move of a run, on both databases."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

import numpy as np
import pytest
from sqlalchemy import Connection, update

from antline_store import counters, history, lifecycle, lost_runs, run_watcher, runs, schema
from antline_store.database import Database
from antline_store.errors import InUse, LeaseLost
from antline_store.lifecycle import Outcome, Progress
from antline_store.settings import Settings
from antline_store.tables import Runs, Status
from tests.rig.processes import until
from tests.store.driver import Store, progress

SUCCESS = Outcome(Status.SUCCEEDED)


def test_of_many_claims_at_once_one_wins(store):
    run_id = store.submit()
    with ThreadPoolExecutor(8) as threads:
        leases = list(threads.map(store.claim, [run_id] * 8))
    assert [lease.attempt for lease in leases if lease] == [1]


def test_progress_is_readable_before_the_end_and_may_be_sent_twice(store):
    lease = store.claim(store.submit())
    store(lifecycle.report, lease, progress(0, 2, result={"best": 1}), 60)
    store(lifecycle.report, lease, progress(0, 3), 60)
    assert store.phases(lease.run_id) == [(1, "a"), (2, "a"), (3, "a")]
    run = store.run(lease.run_id)
    assert (run.status, run.iterations, run.result) == ("running", 3, {"best": 1})


def test_a_history_row_keeps_every_kind_of_number(store):
    lease = store.claim(store.submit())
    numbers = {"station_count": np.int64(3), "smoothness": np.float64(0.1), "objective": 1e-9}
    row = replace(progress(0, 1).rows[0], **numbers, iteration_mean=np.inf)
    store(lifecycle.report, lease, Progress(0, [row]), 60)
    assert store(history.read, lease.run_id) == [row.to_dict() | {"iteration_mean": None}]


def test_an_attempt_that_was_thought_dead_can_write_nothing(store):
    run_id = store.submit()
    old = store.claim(run_id)
    store(lifecycle.report, old, progress(0, 3, "old", {"best": "old"}), 60)
    store(lifecycle.recover, old, "it fell silent")
    new = store.claim(run_id)
    store(lifecycle.report, new, progress(0, 1, "new"), 60)
    for move, *arguments in [
        (lifecycle.report, progress(3, 1, "old"), 60),
        (lifecycle.finish, progress(3, 1, "old", {"best": "old"}), SUCCESS),
        (lifecycle.recover, "again"),
        (lifecycle.hand_back,),
    ]:
        with pytest.raises(LeaseLost):
            store(move, old, *arguments)
    run = store.run(run_id)
    assert (run.status, run.attempt, run.result) == ("running", 2, None)
    assert store.phases(run_id) == [(1, "new")]
    assert store(history.read, run_id, attempt=1) == []


def test_a_run_ends_once(store):
    lease = store.claim(store.submit())
    store(lifecycle.finish, lease, progress(0, 1, result={"best": 1}), SUCCESS)
    with pytest.raises(LeaseLost):
        store(lifecycle.finish, lease, progress(0, 1, result={"best": 2}), SUCCESS)
    assert store.claim(lease.run_id) is None
    assert store.run(lease.run_id).result == {"best": 1}
    assert store(counters.read)["ended"] == {"succeeded": (1, 0)}


def test_an_end_at_once_is_stored_whole_or_not_at_all(store):
    def finish(lease, phase):
        with store.database.at_once() as connection:
            lifecycle.finish(connection, lease, progress(0, 2, phase, {"best": phase}), SUCCESS)

    old = store.claim(store.submit())
    store(lifecycle.recover, old, "it fell silent")
    new = store.claim(old.run_id)
    with pytest.raises(LeaseLost):
        finish(old, "old")
    assert store.phases(old.run_id) == []
    assert store(counters.read) == {"retries": {"worker_lost": (1, 0)}}
    finish(new, "new")
    assert store.phases(new.run_id) == [(1, "new"), (2, "new")]
    assert store.run(new.run_id).result == {"best": "new"}


def test_waits_and_solves_are_counted_for_the_runs_that_started(store):
    for waited, solved in [(2, 400), (4, 5000)]:
        lease = store.claim(store.submit())
        started = store.run(lease.run_id).started_at - timedelta(seconds=solved)
        earlier = {"started_at": started, "created_at": started - timedelta(seconds=waited)}
        store(Connection.execute, update(Runs).filter_by(id=lease.run_id).values(earlier))
        store(lifecycle.finish, lease, Progress(), SUCCESS)
    store(lifecycle.cancel, store.submit())
    assert store(counters.read) == {
        "ended": {"succeeded": (2, 0), "cancelled": (1, 0)},
        "wait": {"5.0": (2, pytest.approx(6, abs=0.01))},
        "solve": {
            "900.0": (1, pytest.approx(400, abs=60)),
            "inf": (1, pytest.approx(5000, abs=60)),
        },
    }


def test_result_status_history_and_webhook_are_one_transaction(store):
    lease = store.claim(store.submit(callback_url="http://mes.example/"))

    def finish_and_die(connection):
        lifecycle.finish(connection, lease, progress(0, 2, result={"best": 1}), SUCCESS)
        assert runs.get(connection, lease.run_id).webhook_due_at is not None
        raise InterruptedError

    with pytest.raises(InterruptedError):
        store(finish_and_die)
    run = store.run(lease.run_id)
    assert (run.status, run.result, run.webhook_due_at) == ("running", None, None)
    assert store.phases(lease.run_id) == []


def test_the_third_lost_attempt_fails_the_run_and_handing_back_is_none(store):
    run_id = store.submit()
    statuses = []
    for _ in range(3):
        store(lifecycle.hand_back, store.claim(run_id))
        statuses.append(store(lifecycle.recover, store.claim(run_id), "the power failed"))
    run = store.run(run_id)
    assert statuses == ["queued", "queued", "failed"]
    assert (run.attempt, run.lost_attempts, run.error_code) == (6, 3, "worker_lost")
    assert "3 attempts" in run.error
    assert "the power failed" in run.error


@pytest.mark.parametrize(
    "end",
    [
        lambda connection, lease: lifecycle.cancel(connection, lease.run_id, force=True),
        lambda connection, lease: lifecycle.recover(connection, lease, "it died"),
        lifecycle.hand_back,
    ],
    ids=["forced", "worker lost", "handed back"],
)
def test_a_cancel_that_the_worker_never_answers_keeps_the_best_balance(store, end):
    lease = store.claim(store.submit())
    assert not store(lifecycle.report, lease, progress(0, 1, result={"iterations": 1}), 60)
    assert store(lifecycle.cancel, lease.run_id).status == "running"
    assert store(lifecycle.report, lease, progress(1, 2), 60)
    with pytest.raises(InUse):
        store(runs.remove, lease.run_id)
    store(end, lease)
    run = store.run(lease.run_id)
    assert (run.status, run.result) == ("cancelled", {"iterations": 3, "stop_reason": "stopped"})


def test_a_lease_runs_out_unless_it_is_renewed(store):
    lease = store.claim(store.submit(), lease_seconds=-1)
    assert [expiry.lease for expiry in store(lost_runs.lock_expired_leases)] == [lease]
    store(lifecycle.report, lease, Progress(), 60)
    assert store(lost_runs.lock_expired_leases) == []


def test_deleting_a_run_deletes_its_history(store):
    lease = store.claim(store.submit())
    store(lifecycle.finish, lease, progress(0, 2), SUCCESS)
    store(runs.remove, lease.run_id)
    assert store.phases(lease.run_id) == []


def test_a_claim_without_a_transaction_leaves_a_run_that_has_history_to_clear(store):
    take = {"worker_id": uuid4(), "pid": 1, "lease_seconds": 60, "only_new": True}
    lease = store(lifecycle.claim, run_id := store.submit(), **take).lease
    store(lifecycle.hand_back, lease)
    assert store(lifecycle.claim, run_id, **take) is None
    assert store.claim(run_id).attempt == 2


def test_postgresql_announces_a_runs_end_to_its_watchers(postgres, monkeypatch):
    monkeypatch.setattr(run_watcher, "_LISTENING_TICK_SECONDS", 3600)
    url = Settings.load(database_url=postgres.new_database()).database
    with closing(Database(url)) as database, closing(run_watcher.RunWatcher(database)) as watches:
        schema.upgrade(database)
        store = Store(database)

        def announced():  # the first may come before the listener is there
            with watches.watch(run_id := store.submit()) as watch:
                store(lifecycle.cancel, run_id)
                return watch.wait(1)

        until(announced, "a notice", 30)


def test_a_connection_commits_each_statement_again_after_a_transaction(store):
    run_id = store.submit()

    def relabel_and_fail(borrow, label):
        with suppress(InUse), borrow() as connection:
            runs.relabel(connection, run_id, label)
            runs.remove(connection, run_id)
        return store.run(run_id).label

    assert relabel_and_fail(store.database.transaction, "rolled back") is None
    assert relabel_and_fail(store.database.connect, "kept") == "kept"


def test_a_solver_whose_claim_was_stored_but_not_confirmed_can_claim_again(store):
    run_id, solver = store.submit(), {"worker_id": uuid4(), "lease_seconds": 60}
    store(lifecycle.claim, run_id, pid=1, **solver)
    assert store(lifecycle.claim, run_id, pid=2, **solver) is None
    assert store(lifecycle.claim, run_id, pid=1, **solver).lease.attempt == 2
    assert store.run(run_id).lost_attempts == 0
