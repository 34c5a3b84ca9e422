import json
import threading

from antline_store import lifecycle
from tests.api.calls import RUNS, mistakes, refusal, submit
from tests.store.driver import progress


def events(chunks):
    """Each event of a stream as its name, id and data."""
    for chunk in chunks:
        for block in chunk.decode().split("\n\n"):
            if block and not block.startswith(":"):
                fields = dict(line.split(": ", 1) for line in block.split("\n"))
                yield fields["event"], fields.get("id"), json.loads(fields["data"])


def follow(api, run_id, last=None):
    headers = {} if last is None else {"Last-Event-ID": last}
    return api.get(f"{RUNS}/{run_id}/events", headers=headers)


def test_a_wait_that_runs_out_gives_the_run_as_it_is(api):
    run = submit(api)
    assert api.get(f"{RUNS}/{run['id']}?wait=0.1").json == run


def test_a_wait_ends_with_the_run(api, work):
    run_id = submit(api)["id"]
    worker = threading.Timer(0.2, work, [run_id])
    worker.start()
    assert api.get(f"{RUNS}/{run_id}?wait=1e9").json["status"] == "succeeded"
    worker.join()


def test_a_stream_tells_a_run_from_queued_to_its_end(api, work):
    run_id = submit(api, algorithm="aco", iterations=4)["id"]
    with follow(api, run_id) as answer:
        assert answer.mimetype == "text/event-stream"
        stream = events(answer.response)
        assert next(stream)[2]["status"] == "queued"
        work(run_id)
        *rows, end = stream
    history = api.get(f"{RUNS}/{run_id}/history").json["items"]
    assert rows == [("iteration", str(row["iteration"]), row) for row in history]
    assert end == ("end", None, api.get(f"{RUNS}/{run_id}").json)


def test_a_stream_resumes_after_the_last_event_id(api, work):
    run_id = submit(api, algorithm="aco", iterations=4500)["id"]
    work(run_id)
    for last in (0, 17, 4500):
        with follow(api, run_id, str(last)) as answer:
            found = [event_id for _, event_id, _ in events(answer.response)]
        assert found == [*map(str, range(last + 1, 4501)), None]
    assert "Last-Event-ID" in mistakes(follow(api, run_id, "soon"))[""]


def test_a_stream_says_when_the_run_starts_over(api, store):
    first = store.claim(store.submit())
    store(lifecycle.report, first, progress(0, 2), 60)
    with follow(api, first.run_id) as answer:
        stream = (event[:2] for event in events(answer.response) if event[0] != "run")
        assert [next(stream), next(stream)] == [("iteration", "1"), ("iteration", "2")]
        store(lifecycle.recover, first, "it was killed")
        store(lifecycle.report, store.claim(first.run_id), progress(0, 3), 60)
        assert [next(stream), next(stream)] == [("restart", "2-0"), ("iteration", "2-1")]
    for last, following in [("2", ("restart", "2-0")), ("2-2", ("iteration", "2-3"))]:
        with follow(api, first.run_id, last) as answer:
            assert next(events(answer.response))[:2] == following


def test_watchers_past_the_limit_are_refused_until_one_leaves(make_api, work):
    api = make_api(max_watchers=1)
    waiting, ended = submit(api)["id"], submit(api)["id"]
    work(ended)
    with follow(api, waiting):
        refusal(follow(api, waiting), 429)
        refusal(api.get(f"{RUNS}/{waiting}?wait=1"), 429)
        assert api.get(f"{RUNS}/{ended}?wait=1").status_code == 200
    assert api.get(f"{RUNS}/{waiting}?wait=0.01").status_code == 200


def test_a_cancel_does_not_wait_for_a_silent_worker(api, store):
    lease = store.claim(store.submit())
    assert api.post(f"{RUNS}/{lease.run_id}/cancel").json["status"] == "cancelled"
