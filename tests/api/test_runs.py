import io
from uuid import uuid4

import openpyxl

import antline
from tests.api.calls import PROBLEMS, RUNS, ids, mistakes, pages, refusal, submit
from tests.rig.lines import SMALL, check_balance, random_line


def test_a_run_is_queued_with_every_default_filled_in(api):
    problem_id = api.post(PROBLEMS, json=SMALL).json["id"]
    answer = api.post(RUNS, json={"problem_id": problem_id, "algorithm": "aco", "label": "one"})
    run = answer.json
    assert answer.status_code == 202
    assert api.get(answer.location).json == run
    assert (run["status"], run["result"], run["label"]) == ("queued", None, "one")
    assert (run["problem_id"], run["solver_version"]) == (problem_id, antline.__version__)
    assert run["options"].keys() == antline.Options.model_fields.keys()
    assert (run["options"]["cycle_time"], run["options"]["iterations"]) == (10, 50)
    assert run["options"]["params"]["ants"] == 4


def test_the_stored_options_repeat_the_run_and_its_history(api, work):
    line = random_line(25)
    url = f"{RUNS}/{submit(api, line, algorithm='aco', seed=7, iterations=12)['id']}"
    work(url.rpartition("/")[2])
    run = api.get(url).json
    check_balance(line, run["result"])
    assert run["created_at"] <= run["started_at"] <= run["finished_at"]

    again = antline.solve(line, **run["options"])
    assert run["result"] | {"solve_seconds": 0} == again.to_dict() | {"solve_seconds": 0}
    untimed = [row | {"elapsed_seconds": 0} for row in api.get(f"{url}/history").json["items"]]
    assert untimed == [row.to_dict() | {"elapsed_seconds": 0} for row in again.history]


def test_history_is_paged_by_iteration(api, work):
    run_id = submit(api, algorithm="aco", iterations=7)["id"]
    assert api.get(f"{RUNS}/{run_id}/history").json == {"items": [], "next": None}
    work(run_id)
    found = pages(api, f"{RUNS}/{run_id}/history?after=1&limit=3")
    assert [[row["iteration"] for row in page] for page in found] == [[2, 3, 4], [5, 6, 7]]


def test_runs_are_filtered(api, work):
    first = submit(api, label="100% 'sure'")
    second = submit(api, SMALL | {"line": "Bench 2"}, algorithm="ga")
    third = submit(api)
    work(third["id"])
    expected = {
        "": [third, second, first],
        f"problem_id={second['problem_id']}": [second],
        f"sweep_id={uuid4()}": [],
        "line=Bench 1": [third, first],
        "status=queued": [second, first],
        "algorithm=ga": [second],
        "label=100%25 'sure'": [first],
        "label=100%25": [],
        "line=Bench 1&status=queued": [first],
        f"created_after={second['created_at']}": [third, second],
        f"created_before={second['created_at']}": [first],
        f"created_before={second['created_at'].replace('Z', '%2B01:00')}": [],
        "created_after=2020-01-01": [third, second, first],
    }
    for query, runs in expected.items():
        assert ids(api, f"{RUNS}?limit=1&{query}") == [run["id"] for run in runs], query


def test_paging_is_not_upset_by_new_and_deleted_runs(api):
    made = [submit(api)["id"] for _ in range(4)]
    following = api.get(f"{RUNS}?limit=2").json["next"]
    submit(api)
    api.post(f"{RUNS}/{made[2]}/cancel")
    api.delete(f"{RUNS}/{made[2]}")
    assert ids(api, following) == [made[1], made[0]]


def test_links_say_https_behind_a_proxy_that_does(api):
    submit(api), submit(api)
    page = api.get(f"{RUNS}?limit=1", headers={"X-Forwarded-Proto": "https"}).json
    assert page["next"].startswith("https://localhost/api/v1/runs?")


def test_a_bad_parameter_is_named(api):
    run_url = f"{RUNS}/{submit(api)['id']}"
    for url, name, value in [
        (RUNS, "staus", "queued"),
        (RUNS, "status", "done"),
        (RUNS, "limit", "0"),
        (RUNS, "label", "a%00"),
        (RUNS, "problem_id", "7"),
        (RUNS, "cursor", f"{10**30}_{uuid4().hex}"),
        (RUNS, "created_after", "0001-01-01T00:00:00%2B10:00"),
        (run_url, "wait", "nan"),
        (f"{run_url}/history", "after", 2**63),
    ]:
        assert name in mistakes(api.get(f"{url}?{name}={value}"))[f"/{name}"]


def test_a_queued_run_is_cancelled_at_once_and_never_started(api, work):
    url = f"{RUNS}/{(run_id := submit(api)['id'])}"
    assert "Cancel it first" in refusal(api.delete(url), 409)["detail"]
    cancelled = api.post(f"{url}/cancel").json
    work(run_id)
    assert (cancelled["status"], cancelled["attempt"]) == ("cancelled", 0)
    assert api.get(url).json == cancelled
    refusal(api.get(f"{url}/export"), 409)


def test_cancelling_leaves_an_ended_run_as_it_is(api, work):
    url = f"{RUNS}/{(run_id := submit(api)['id'])}"
    work(run_id)
    assert api.post(f"{url}/cancel").json["status"] == "succeeded"
    assert api.delete(url).status_code == 204
    for path in ("", "?wait=1", "/history", "/events", "/export"):
        refusal(api.get(url + path), 404)
    refusal(api.post(f"{url}/cancel"), 404)


def test_a_run_without_a_balance_fails_with_the_reason(api, work):
    run_id = submit(api, cycle_time=10, stations=1)["id"]
    work(run_id)
    run = api.get(f"{RUNS}/{run_id}").json
    assert (run["status"], run["error_code"], run["result"]) == ("failed", "infeasible", None)
    assert "at least 2 stations" in run["error"]


def test_a_balance_is_exported_in_each_format(api, work):
    url = f"{RUNS}/{(run_id := submit(api, algorithm='aco', iterations=9)['id'])}"
    work(run_id)
    assert api.get(f"{url}/export?format=json").json == api.get(url).json["result"]
    assert "rungs" in api.get(f"{url}/export?format=csv").text
    assert api.get(f"{url}/export?format=svg").mimetype == "image/svg+xml"
    workbook = openpyxl.load_workbook(io.BytesIO(api.get(f"{url}/export?format=xlsx").data))
    assert workbook["History"].max_row == 1 + 9
    assert "xlsx" in mistakes(api.get(f"{url}/export?format=pdf"))["/format"]
