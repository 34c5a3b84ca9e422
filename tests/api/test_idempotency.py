import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import update

from antline_store import idempotency, keys
from antline_store.clock import FromNow
from antline_store.queue import Queue
from antline_store.tables import IdempotencyKeys
from tests.api.calls import PROBLEMS, RUNS, ids, mistakes
from tests.rig.lines import SMALL

KEYED = {"Idempotency-Key": "order-17"}
RUN = {"problem": SMALL, "algorithm": "rpw"}


@pytest.mark.parametrize(("route", "body"), [(PROBLEMS, SMALL), (RUNS, RUN)])
def test_repeats_at_once_all_get_the_one_answer(api, route, body):
    def post(_):
        answer = api.application.test_client().post(route, json=body, headers=KEYED)
        return answer.status_code, answer.location, answer.text

    with ThreadPoolExecutor(8) as threads:
        [(status, _, _)] = set(threads.map(post, range(8)))
    assert status in (201, 202)
    assert len(ids(api, route)) == len(ids(api, PROBLEMS)) == 1


def test_a_repeat_gets_the_first_answer_whatever_has_happened_since(make_api, settings, work):
    api = make_api(max_queued_runs=1)
    first = api.post(RUNS, json=RUN, headers=KEYED).json
    reordered = json.dumps(RUN, sort_keys=True, indent=2)
    repeat = api.post(RUNS, data=reordered, content_type="application/json", headers=KEYED)
    assert (repeat.status_code, repeat.json) == (202, first)  # though the queue is full
    work(first["id"])
    assert api.post(RUNS, json=RUN, headers=KEYED).json == first
    assert Queue(settings).waiting() == [first["id"]]


def test_a_key_with_another_body_is_refused(api):
    api.post(RUNS, json=RUN, headers=KEYED)
    assert "another body" in mistakes(api.post(RUNS, json=RUN | {"seed": 1}, headers=KEYED))[""]
    assert len(ids(api, RUNS)) == 1


def test_a_refused_request_does_not_use_its_key_up(api):
    mistakes(api.post(RUNS, json=RUN | {"seed": -1}, headers=KEYED))
    assert api.post(RUNS, json=RUN, headers=KEYED).status_code == 202


def test_an_upload_is_the_same_by_its_content(api):
    def post(time):
        file = io.BytesIO(b"id,time,predecessors\nA,%d,\n" % time)
        return api.post(PROBLEMS, data={"file": (file, "line.csv")}, headers=KEYED)

    assert post(3).json["id"] == post(3).json["id"]
    assert "another body" in mistakes(post(4))[""]


def test_each_api_key_has_idempotency_keys_of_its_own(make_api, store):
    api = make_api(keys_required=True)
    bearers = [{"Authorization": f"Bearer {store(keys.create, name)[1]}"} for name in "ab"]
    assert len({api.post(RUNS, json=RUN, headers=KEYED | b).json["id"] for b in bearers}) == 2


def test_a_key_is_forgotten_after_a_week(api, store):
    first = api.post(RUNS, json=RUN, headers=KEYED).json["id"]
    for days, remembered in [(6.9, True), (7.1, False)]:
        aged = update(IdempotencyKeys).values(created_at=FromNow(-days * 86400))
        store(lambda connection, aged=aged: connection.execute(aged))
        store(idempotency.forget_old)
        assert (api.post(RUNS, json=RUN, headers=KEYED).json["id"] == first) == remembered


def test_an_unfit_key_is_refused(api):
    for key in ("", "k" * 256, "é"):
        answer = api.post(RUNS, json=RUN, headers={"Idempotency-Key": key})
        assert "Idempotency-Key" in mistakes(answer)[""]
