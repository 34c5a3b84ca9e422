import io
from datetime import timedelta
from uuid import UUID

import openpyxl
import pytest
from sqlalchemy import update

from antline_store import pruning
from antline_store.clock import FromNow
from antline_store.tables import Runs
from tests.api.calls import PROBLEMS, RUNS, ids, submit
from tests.rig.lines import SMALL

SWEEPS = "/api/v1/sweeps"
SEARCH = {"algorithm": "aco", "iterations": 20}


@pytest.fixture
def solved(store, work):
    def solve(run, days_ago=31):
        work(run["id"])
        ended = update(Runs).filter_by(id=UUID(run["id"]))
        store(lambda c: c.execute(ended.values(finished_at=FromNow(-days_ago * 86400.0))))
        return run["id"]

    return solve


@pytest.fixture
def prune(database, monkeypatch):
    monkeypatch.setattr(pruning, "ROWS_AT_ONCE", 7)
    return lambda whole_runs=False, dry_run=False: pruning.prune(
        database, timedelta(days=30), whole_runs=whole_runs, dry_run=dry_run
    )


def rows(api, run_id):
    return len(api.get(f"{RUNS}/{run_id}/history").json["items"])


def test_only_old_unlabelled_histories_go_and_their_runs_still_show(api, solved, prune):
    old, recent = solved(submit(api, **SEARCH)), solved(submit(api, **SEARCH), days_ago=29)
    labelled = solved(submit(api, **SEARCH, label="on the floor"))
    before = api.get(f"{RUNS}/{old}").json
    foreseen = prune(dry_run=True)
    assert api.get(f"{RUNS}/{old}").json == before
    assert rows(api, old) == 20
    assert prune() == foreseen
    assert (foreseen.runs, foreseen.rows) == (1, 20)
    assert [rows(api, run_id) for run_id in (old, recent, labelled)] == [0, 20, 20]
    assert prune().runs == 0

    after = api.get(f"{RUNS}/{old}").json
    assert after["history_pruned_at"]
    assert after | {"history_pruned_at": None} == before
    for page in (f"/runs/{old}", f"/compare?runs={old},{recent}"):
        assert "was pruned" in api.get(page).text
    assert "event: end" in api.get(f"{RUNS}/{old}/events").text
    workbook = api.get(f"{RUNS}/{old}/export?format=xlsx").data
    assert "Stations" in openpyxl.load_workbook(io.BytesIO(workbook)).sheetnames


def test_whole_runs_go_unless_they_are_labelled_open_or_yet_to_be_announced(
    make_api, solved, prune
):
    api = make_api(webhook_hosts=("mes.example",))
    solved(submit(api, **SEARCH))
    kept = [
        solved(submit(api, label="on the floor")),
        solved(submit(api, callback_url="http://mes.example/")),
        solved(submit(api), days_ago=1),
        submit(api)["id"],
    ]
    assert prune(whole_runs=True, dry_run=True).runs == 1
    assert len(ids(api, RUNS)) == 5
    assert prune(whole_runs=True).rows == 20
    assert ids(api, RUNS) == kept[::-1]
    assert len(ids(api, PROBLEMS)) == 5


def test_a_sweep_goes_whole_or_not_at_all(api, solved, prune):
    asked = {"problem_id": api.post(PROBLEMS, json=SMALL).json["id"], "vary": {"seed": [1, 2]}}
    old, one_labelled, unfinished, labelled = (
        api.post(SWEEPS, json=asked | {"algorithm": "rpw", "label": label}).json
        for label in (None, None, None, "trial")
    )
    for run in [*old["runs"], *one_labelled["runs"], *labelled["runs"], unfinished["runs"][0]]:
        api.patch(f"{RUNS}/{solved(run)}", json={"label": None})
    api.patch(f"{RUNS}/{one_labelled['runs'][0]['id']}", json={"label": "the best"})
    assert prune(whole_runs=True).runs == 2
    assert ids(api, SWEEPS) == [sweep["id"] for sweep in (labelled, unfinished, one_labelled)]
    assert len(ids(api, RUNS)) == 6
