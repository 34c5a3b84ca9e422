"""Short ways to call the application, and to read its refusals."""

from tests.rig.lines import SMALL

PROBLEMS = "/api/v1/problems"
RUNS = "/api/v1/runs"


def submit(api, problem=SMALL, **options):
    answer = api.post(RUNS, json={"problem": problem, "algorithm": "rpw", **options})
    assert answer.status_code == 202, answer.text
    return answer.json


def refusal(answer, status):
    """The problem document of an answer with that status."""
    assert answer.status_code == status, answer.text
    assert answer.mimetype == "application/problem+json"
    assert answer.json["status"] == status
    return answer.json


def mistakes(answer):
    return {error["pointer"]: error["detail"] for error in refusal(answer, 422)["errors"]}


def pages(api, url):
    while url:
        page = api.get(url).json
        yield page["items"]
        url = page["next"]


def ids(api, url):
    return [item["id"] for page in pages(api, url) for item in page]
