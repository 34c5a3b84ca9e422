from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from antline_store import fairness
from antline_store.queue import Priority, Queue
from antline_worker import recovery
from tests.api.calls import PROBLEMS, RUNS, refusal, submit
from tests.rig.lines import SMALL


def sweep(api, runs):
    problem_id = api.post(PROBLEMS, json=SMALL).json["id"]
    asked = {"problem_id": problem_id, "vary": {"seed": list(range(runs))}}
    return api.post("/api/v1/sweeps", json=asked)


def test_sweeps_leave_a_tenth_of_the_queue_even_when_they_come_at_once(make_api):
    with ThreadPoolExecutor(5) as threads:
        answers = list(
            threads.map(sweep, [make_api(max_queued_runs=20) for _ in range(5)], [4] * 5)
        )
    assert sorted(answer.status_code for answer in answers) == [202, 202, 202, 202, 429]
    api = make_api(max_queued_runs=20)
    assert "Sweeps may queue at most 18" in refusal(sweep(api, 3), 429)["detail"]
    assert [api.post(RUNS, json={"problem": SMALL}).status_code for _ in range(5)] == [202] * 4 + [
        429
    ]


def test_single_runs_have_their_tenth_beside_one_sweep_that_fills_the_queue(make_api):
    api = make_api(max_queued_runs=10)
    assert sweep(api, 10).status_code == 202
    assert "queue" not in api.get("/readyz").json
    submit(api)
    refusal(api.post(RUNS, json={"problem": SMALL}), 429)
    assert api.get("/readyz").json["queue"] == "full"


def test_a_turn_goes_to_the_sweep_with_the_fewest_slots(api, store):
    large, small = sweep(api, 5).json["runs"], sweep(api, 2).json["runs"]
    order = []
    while run_id := store(fairness.next_sweep_run):
        order.append(str(store.claim(run_id).run_id))
    expected = [large[0], small[0], large[1], small[1], *large[2:]]
    assert order == [run["id"] for run in expected]


def test_sweeps_do_not_starve_while_one_has_a_slot(api, store):
    sweep(api, 2)
    for _ in range(fairness.MOST_OVERTAKERS):
        assert not store(fairness.sweeps_starve)
        store.claim(store.submit())
    assert store(fairness.sweeps_starve)
    store.claim(store(fairness.next_sweep_run))
    for _ in range(fairness.MOST_OVERTAKERS):
        store.claim(store.submit())
    assert not store(fairness.sweeps_starve)


def test_lost_turns_are_made_up_once_and_behind_single_runs(make_api, store, settings, monkeypatch):
    api = make_api()
    monkeypatch.setattr(recovery, "GRACE_SECONDS", -0.001)
    monkeypatch.setattr(api.application.extensions["antline"], "publish", lambda runs: None)
    sweep(api, 3)
    with closing(Queue(settings)) as queue:
        queue.publish_sweep_turn()
        for _ in range(2):
            recovery.Recovery(store.database, queue).republish()
        assert [message[1:] for message in queue.messages()] == [(True, Priority.SWEEP)] * 3
