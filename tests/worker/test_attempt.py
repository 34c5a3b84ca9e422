from sqlalchemy import select

import antline
from antline_store.tables import Runs
from antline_worker import attempt
from tests.api.calls import RUNS, submit
from tests.rig.lines import check_history
from tests.rig.processes import until


def test_a_long_history_is_stored_in_several_batches(api, work, monkeypatch):
    monkeypatch.setattr(attempt, "ROWS_AT_ONCE", 7)
    url = f"{RUNS}/{(run_id := submit(api, algorithm='aco', iterations=30)['id'])}"
    work(run_id)
    run = api.get(url).json
    assert run["iterations"] == 30
    check_history(api.get(f"{url}/history").json["items"], run["result"])


def test_a_fault_in_the_solver_fails_the_run_and_not_the_worker(store, work, monkeypatch, caplog):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(antline, "solve", exhausted)
    work(run_id := store.submit())
    run = store.run(run_id)
    assert (run.status, run.error_code, run.attempt) == ("failed", "solver_error", 1)
    assert "MemoryError" in run.error
    assert [record.run_id for record in caplog.records if record.exc_info] == [str(run_id)]


def test_a_message_for_a_run_that_is_taken_or_gone_does_nothing(store, work):
    lease = store.claim(store.submit())
    before = store.run(lease.run_id)
    work(lease.run_id)
    work("00000000-0000-0000-0000-000000000000")
    assert store.run(lease.run_id) == before


def test_a_result_that_fails_its_check_fails_the_run_with_the_reason(store, work, wrong_results):
    work(run_id := store.submit())
    run = store.run(run_id)
    assert (run.status, run.error_code, run.result) == ("failed", "solver_error", None)
    assert wrong_results in run.error


def test_the_lease_is_renewed_while_a_solve_compiles_and_calls_nothing_back(
    store, work, monkeypatch
):
    run_id, solve = store.submit(), antline.solve

    def lease_end():
        query = select(Runs.lease_expires_at).filter_by(id=run_id)
        return store(lambda connection: connection.scalar(query))

    def compiling_first(*arguments, **options):
        first = lease_end()
        until(lambda: lease_end() > first, "the lease to be renewed")
        return solve(*arguments, **options)

    monkeypatch.setattr(antline, "solve", compiling_first)
    work(run_id)
    assert store.run(run_id).status == "succeeded"
