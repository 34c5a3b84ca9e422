import io
from uuid import uuid4

import pytest

import antline
from tests.api.calls import PROBLEMS, RUNS, ids, mistakes, pages, refusal, submit
from tests.rig.lines import SMALL

CSV = b"id,time,predecessors\nA,3,\nB,4,A\n"


def upload(api, content, name="line.csv", **form):
    return api.post(PROBLEMS, data={"file": (io.BytesIO(content), name), **form})


def test_a_posted_problem_is_at_its_location(api):
    created = api.post(PROBLEMS, json=SMALL)
    assert created.status_code == 201
    stored = api.get(created.location).json
    assert stored["id"] == created.json["id"]
    assert (stored["name"], stored["line"], stored["task_count"]) == ("Stool", "Bench 1", 4)
    assert stored["tasks"][3] == {"id": "feet", "time": 2.5, "predecessors": ["legs"]}


def test_problems_are_paged_newest_first_and_by_line(api):
    made = [api.post(PROBLEMS, json=SMALL | {"line": line}).json["id"] for line in "ababa"]
    assert [len(page) for page in pages(api, f"{PROBLEMS}?limit=2")] == [2, 2, 1]
    assert ids(api, f"{PROBLEMS}?limit=2") == made[::-1]
    assert ids(api, f"{PROBLEMS}?limit=1&line=b") == [made[3], made[1]]


def test_a_problem_can_be_deleted_only_once_its_runs_are(api):
    run = submit(api)
    url = f"{PROBLEMS}/{run['problem_id']}"
    assert "has runs" in refusal(api.delete(url), 409)["detail"]
    api.post(f"{RUNS}/{run['id']}/cancel")
    api.delete(f"{RUNS}/{run['id']}")
    assert api.delete(url).status_code == 204
    refusal(api.get(url), 404)
    refusal(api.delete(url), 404)


def test_an_upload_is_read_with_its_choices_and_warnings(api):
    assert upload(api, CSV).json["tasks"][1] == {"id": "B", "time": 4, "predecessors": ["A"]}
    chosen = upload(api, "id,time\nş,3\n".encode("cp1254"), encoding="cp1254", sheet="").json
    assert chosen["tasks"][0]["id"] == "ş"
    assert "any order" in " ".join(chosen["warnings"])


def test_an_ambiguous_upload_says_which_field_settles_it(api):
    table = b"id,time (old),time (new),predecessors\nA,3,5,\nB,4,6,A\n"
    [mistake] = refusal(upload(api, table), 422)["errors"]
    settled = upload(api, table, **{mistake["option"]: mistake["choices"][1]})
    assert [task["time"] for task in settled.json["tasks"]] == [5, 6]


def test_a_bad_upload_is_refused_with_the_cause(api):
    assert "'Z'" in " ".join(mistakes(upload(api, CSV + b"C,1,Z\n")).values())
    assert "'shet'" in mistakes(upload(api, CSV, shet="1"))[""]
    assert "/file" in mistakes(api.post(PROBLEMS, data={}, content_type="multipart/form-data"))
    assert ids(api, PROBLEMS) == []


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_an_exported_problem_reads_back_the_same(api, format):
    answer = api.get(f"{api.post(PROBLEMS, json=SMALL).location}/export?format={format}")
    assert antline.read(answer.data) == antline.Problem.from_dict(SMALL)


def test_a_name_cannot_steer_the_download_header(api):
    name = '../灯 "x"\r\nSet-Cookie: a'
    answer = api.get(f"{api.post(PROBLEMS, json=SMALL | {'name': name}).location}/export")
    assert answer.headers["Content-Disposition"].endswith("%E7%81%AF-x-Set-Cookie-a-problem.json")
    assert "Set-Cookie" not in answer.headers


def test_what_is_not_there_is_a_404_and_a_wrong_method_a_405(api):
    for url in (f"{PROBLEMS}/{uuid4()}", f"{PROBLEMS}/7", f"{PROBLEMS}/{uuid4()}/export", "/api"):
        refusal(api.get(url), 404)
    answer = api.put(PROBLEMS)
    refusal(answer, 405)
    assert "POST" in answer.headers["Allow"]
