import threading
from uuid import UUID, uuid4

import pytest

from antline_store import lifecycle
from antline_store.lifecycle import Outcome, Progress
from antline_store.tables import Status
from tests.api.calls import PROBLEMS, RUNS, ids, mistakes, refusal
from tests.rig.lines import SMALL, check_balance, random_line

SWEEPS = "/api/v1/sweeps"


def ask(api, problem=SMALL, headers=None, **fields):
    problem_id = api.post(PROBLEMS, json=problem).json["id"]
    return api.post(SWEEPS, json={"problem_id": problem_id, **fields}, headers=headers)


def swept(api, work, problem=SMALL, **fields):
    answer = ask(api, problem, **fields)
    assert answer.status_code == 202, answer.text
    for run in answer.json["runs"]:
        work(run["id"])
    return api.get(answer.location).json


def test_each_combination_is_a_run_in_the_order_given(api):
    answer = ask(api, algorithm="aco", label="takt", vary={"cycle_time": [12, 8], "seed": [5, 1]})
    sweep = answer.json
    assert (answer.status_code, sweep["status"], sweep["counts"]["queued"]) == (202, "queued", 4)
    assert api.get(answer.location).json == sweep
    asked = [(run["options"]["cycle_time"], run["options"]["seed"]) for run in sweep["runs"]]
    assert asked == [(12, 5), (12, 1), (8, 5), (8, 1)]
    assert sweep["runs"][3]["values"] == {"cycle_time": 8, "seed": 1}
    assert {run["label"] for run in sweep["runs"]} == {"takt"}
    assert set(ids(api, f"{RUNS}?sweep_id={sweep['id']}")) == {r["id"] for r in sweep["runs"]}
    assert ids(api, f"{SWEEPS}?line=Bench 1") == [sweep["id"]]
    assert ids(api, f"{SWEEPS}?problem_id={uuid4()}") == []


def test_the_points_that_none_beats_are_marked(api, work):
    sweep = swept(api, work, algorithm="rpw", vary={"cycle_time": [7, 9, 10, 15, 20]})
    points = [(run["result"]["station_count"], run["pareto"]) for run in sweep["runs"]]
    assert points == [(3, True), (3, False), (2, True), (2, False), (1, True)]
    assert (sweep["status"], sweep["across_seeds"]) == ("succeeded", [])


def test_seeds_give_the_best_the_median_and_the_worst(api, work):
    line = random_line(40)
    options = {"algorithm": "ga", "iterations": 1, "params": {"population": 2}}
    sweep = swept(api, work, line, **options, vary={"seed": [1, 2, 3], "cycle_time": [100, 90]})
    results = [run["result"] for run in sweep["runs"] if run["values"]["cycle_time"] == 100]
    check_balance(line, results[0])
    spread = sweep["across_seeds"][0]
    assert (spread["values"], spread["run_count"]) == ({"cycle_time": 100}, 3)
    low, middle, high = sorted(result["smoothness"] for result in results)
    assert low < high
    assert spread["smoothness"] == {"best": low, "median": middle, "worst": high}
    assert spread["efficiency"]["best"] == max(result["efficiency"] for result in results)


def test_a_sweep_shows_what_safety_costs(api, work):
    line = SMALL | {"tasks": [task | {"time_stddev": 0.5} for task in SMALL["tasks"]]}
    sweep = swept(api, work, line, vary={"confidence": [0.5, 0.99]})
    assert [run["result"]["station_count"] for run in sweep["runs"]] == [2, 3]


def test_a_sweep_shows_what_moves_buy(api, work):
    tasks = [{"id": n, "time": 5, "current_station": n} for n in range(1, 5)]
    sweep = swept(api, work, {"cycle_time": 10, "tasks": tasks}, vary={"max_moves": [0, 1, 2]})
    assert [run["result"]["station_count"] for run in sweep["runs"]] == [4, 3, 2]


def test_a_point_without_a_balance_does_not_fail_the_others(api, work):
    assert swept(api, work, cycle_time=10, vary={"stations": [1]})["status"] == "failed"
    sweep = swept(api, work, cycle_time=10, vary={"stations": [1, 2]})
    assert [run["status"] for run in sweep["runs"]] == ["failed", "succeeded"]
    assert sweep["status"] == "succeeded"


def test_a_run_that_breaks_fails_its_sweep(api, work, database):
    answer = ask(api, vary={"seed": [1, 2]})
    first, second = (run["id"] for run in answer.json["runs"])
    work(first)
    assert api.get(answer.location).json["status"] == "running"
    with database.transaction() as connection:
        claim = lifecycle.claim(connection, UUID(second), worker_id=uuid4(), pid=1, lease_seconds=9)
        broken = Outcome(Status.FAILED, "solver_error", "It broke.")
        lifecycle.finish(connection, claim.lease, Progress(), broken)
    assert api.get(answer.location).json["status"] == "failed"


def test_one_cancel_ends_every_run_and_keeps_what_is_done(api, work, database):
    answer = ask(api, vary={"seed": [1, 2, 3]})
    done, claimed, _ = (run["id"] for run in answer.json["runs"])
    work(done)
    with database.transaction() as connection:
        lifecycle.claim(connection, UUID(claimed), worker_id=uuid4(), pid=1, lease_seconds=60)
    refusal(api.delete(answer.location), 409)
    sweep = api.post(f"{answer.location}/cancel").json
    assert [run["status"] for run in sweep["runs"]] == ["succeeded", "cancelled", "cancelled"]
    assert sweep["status"] == "cancelled"
    assert api.delete(answer.location).status_code == 204
    assert ids(api, RUNS) == []
    refusal(api.post(f"{answer.location}/cancel"), 404)


def test_waiting_answers_when_the_last_run_ends(api, work):
    answer = ask(api, algorithm="rpw", vary={"seed": [1, 2]})
    assert api.get(f"{answer.location}?wait=0.05").json["status"] == "queued"
    worker = threading.Thread(target=lambda: [work(run["id"]) for run in answer.json["runs"]])
    worker.start()
    assert api.get(f"{answer.location}?wait=60").json["status"] == "succeeded"
    worker.join()


def test_a_wrong_sweep_is_refused_whole_at_its_cause(api):
    cases = [
        ({"vary": {}}, "/vary", "vary is empty"),
        ({"vary": {"cycletime": [9]}}, "/vary", "did you mean 'cycle_time'"),
        ({"vary": {"seed": 3}}, "/vary/seed", "must be a list"),
        ({"vary": {"seed": [1, "x"]}}, "/vary/seed/1", "whole number"),
        ({"vary": {"stations": [None]}}, "/vary/stations/0", "null"),
        ({"vary": {"cycle_time": [9, 9.0]}}, "/vary/cycle_time/1", "twice"),
        ({"vary": {"cycle_time": [9, 6]}}, "/vary/cycle_time/1", "'rungs'"),
        ({"vary": {"seed": [1]}, "seed": 2}, "/seed", "both fixed and varied"),
        ({"vary": {"seed": list(range(67)), "stations": [1, 2, 3]}}, "/vary", "201 runs"),
        ({"vary": {"algorithm": ["aco", "rpw"]}, "max_moves": 1}, "/vary/algorithm/1", "rpw"),
        ({"vary": {"seed": [1]}, "threads": 9}, "/threads", "at most 8"),
    ]
    for fields, pointer, words in cases:
        assert words in mistakes(ask(api, **fields))[pointer]
    assert ids(api, RUNS) == ids(api, SWEEPS) == []


@pytest.mark.parametrize(("room", "status"), [(200, 202), (199, 429)])
def test_the_largest_sweep_needs_room_for_all_its_runs(make_api, room, status):
    api = make_api(max_queued_runs=room)
    assert ask(api, vary={"seed": list(range(200))}).status_code == status
    assert len(ids(api, f"{RUNS}?limit=500")) == (200 if status == 202 else 0)


def test_a_repeat_with_the_same_key_makes_one_sweep(api):
    body = {"problem_id": api.post(PROBLEMS, json=SMALL).json["id"], "vary": {"seed": [1, 2]}}
    first, again = (api.post(SWEEPS, json=body, headers={"Idempotency-Key": "k"}) for _ in "12")
    assert first.json == again.json
    assert len(ids(api, RUNS)) == 2
