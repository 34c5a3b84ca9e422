"""What only a real server shows: limits before the body is read, many watchers, and conformance."""

import http.client
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

from antline_api.bodies import MAX_BODY_BYTES
from tests.rig.conformance import KEPT, run_schemathesis
from tests.rig.lines import SMALL
from tests.rig.processes import until


def test_a_large_body_is_refused_by_its_length_alone_and_the_sender_hears_it(deploy):
    deployment = deploy()
    deployment.api()
    for body, length in [(None, 10**12), (b" " * 3 * MAX_BODY_BYTES, 3 * MAX_BODY_BYTES)]:
        with closing(http.client.HTTPConnection("127.0.0.1", deployment.port, timeout=60)) as link:
            headers = {"Content-Type": "application/json", "Content-Length": str(length)}
            headers |= {} if body else {"Expect": "100-continue"}
            link.request("POST", "/api/v1/problems", body, headers)
            answer = link.getresponse()
            assert (answer.status, answer.headers["Content-Type"]) == (
                413,
                "application/problem+json",
            )
            assert "20 MB" in json.load(answer)["detail"]


def test_a_hundred_watchers_starve_nobody_and_free_their_places_on_leaving(deploy):
    deployment = deploy()
    api = deployment.api()
    url = f"/runs/{deployment.submit(SMALL)}"

    def has_room():
        return deployment.http.get(f"{url}?wait=0.01").status_code == 200

    def watch(stack, path):
        link = stack.enter_context(
            closing(http.client.HTTPConnection("127.0.0.1", deployment.port))
        )
        link.request("GET", f"/api/v1{url}{path}")
        return link

    with ExitStack() as stack:
        polls = [watch(stack, "?wait=80") for _ in range(50)]
        with ExitStack() as leaving:
            for link in [watch(leaving, "/events") for _ in range(50)]:
                assert leaving.enter_context(link.getresponse()).readline() == b"event: run\n"
            with ThreadPoolExecutor(8) as threads:
                assert len(set(threads.map(deployment.submit, [SMALL] * 16))) == 16
            until(lambda: not has_room(), "every place to be taken")
        until(has_room, "the places of those who left")
        deployment.http.post(f"{url}/cancel")
        assert {json.load(link.getresponse())["status"] for link in polls} == {"cancelled"}
    assert api.stop() == 0
    assert "Task queue depth" not in api.output  # each request had a thread


def test_a_short_seeded_pass_of_schemathesis_finds_nothing(deploy):
    deployment = deploy(max_time_limit=0.1)
    deployment.serve()
    done = run_schemathesis(deployment, examples=10, seed=1, phases="examples,fuzzing")
    assert done.returncode == 0, done.stdout + done.stderr
    [kept] = [sweep for sweep in deployment.items("/sweeps") if sweep["label"] == KEPT]
    assert len(deployment.items(f"/runs?sweep_id={kept['id']}")) == 2
    assert [line for line in deployment.log() if line["level"] == "error"] == []
