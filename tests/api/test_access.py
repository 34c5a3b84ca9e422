import re
from uuid import uuid4

import pytest
from sqlalchemy import select

from antline_api.access import keys_required
from antline_store import keys
from antline_store.settings import Settings
from antline_store.tables import ApiKeys
from tests.api.calls import PROBLEMS, RUNS, ids, refusal
from tests.rig.lines import SMALL


@pytest.mark.parametrize(
    ("auth", "address", "required"),
    [
        ("auto", "127.0.0.1", False),
        ("auto", "::1", False),
        ("auto", "0.0.0.0", True),
        ("auto", "::", True),
        ("auto", "192.0.2.7", True),
        ("keys", "127.0.0.1", True),
        ("off", "0.0.0.0", False),
    ],
)
def test_keys_are_required_off_loopback_unless_turned_off(auth, address, required):
    assert keys_required(Settings.load(auth=auth), address) == required


def test_every_route_but_health_and_the_reference_wants_a_key(make_api):
    api = make_api(keys_required=True)
    open_paths = set()
    for path, operations in api.get("/openapi.json").json["paths"].items():
        for method in operations:
            answer = api.open(re.sub(r"\{\w+\}", str(uuid4()), path), method=method)
            if answer.status_code == 401:
                assert answer.headers["WWW-Authenticate"] == "Bearer"
            else:
                open_paths.add(path)
    assert open_paths == {"/healthz", "/readyz"}


def test_a_key_works_until_it_is_revoked_and_is_not_stored(make_api, store):
    api = make_api(keys_required=True)
    key_id, key = store(keys.create, "planning tool")
    assert key not in str(store(lambda connection: connection.execute(select(ApiKeys)).all()))
    assert api.get(RUNS, headers={"Authorization": f"bearer {key}"}).status_code == 200
    for wrong in (f"Bearer {key}x", f"Basic {key}", f"Bearer {key_id}", "Bearer ", "Bearer é"):
        refusal(api.get(RUNS, headers={"Authorization": wrong}), 401)
    store(keys.revoke, key_id)
    refusal(api.get(RUNS, headers={"Authorization": f"Bearer {key}"}), 401)


def test_without_keys_only_the_services_own_names_are_answered(make_api):
    api = make_api(allowed_hosts=("lines.example",))
    for host in ("localhost:8000", "127.0.0.1", "[::1]:8000", "LINES.example:8000"):
        assert api.get(RUNS, headers={"Host": host}).status_code == 200
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example:8000"):
        assert "ALLOWED_HOSTS" in refusal(api.get(RUNS, headers={"Host": host}), 403)["detail"]


def test_without_keys_no_other_site_can_post(api):
    def post(origin):
        return api.post(PROBLEMS, json=SMALL, headers={"Host": "localhost:8000", "Origin": origin})

    for origin in ("https://other.example", "null", "", "http://localhost:3000"):
        refusal(post(origin), 403)
    assert ids(api, PROBLEMS) == []
    assert post("http://localhost:8000").status_code == 201
