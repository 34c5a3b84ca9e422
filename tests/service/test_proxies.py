"""The service behind PgBouncer and nginx, each set up as the manual has it."""

import json
import ssl
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import httpx
import psycopg

from antline_api.bodies import MAX_BODY_BYTES
from tests.rig.lines import ENDLESS, SMALL, check_balance
from tests.rig.processes import PATIENCE_SECONDS
from tests.rig.proxies import Nginx
from tests.service.checks import LINE, cancelled_whole, recovers, solves_a_run


def test_all_works_through_pgbouncer_in_transaction_mode(deploy, postgres, needs):
    needs("pgbouncer")
    deployment = deploy(postgres, migrated=False)
    deployment.behind_pgbouncer()
    assert deployment.command("db", "upgrade").returncode == 0
    deployment.serve(slots=2)
    deployment.under_way(long := deployment.submit(LINE, **ENDLESS))
    sweep = deployment.sweep(SMALL, 10, algorithm="rpw")
    with ThreadPoolExecutor(6) as threads:
        runs = list(threads.map(solves_a_run, [deployment] * 30))
    assert {run["attempt"] for run in runs} == {1}
    assert deployment.http.get(f"/sweeps/{sweep}?wait=80").json()["status"] == "succeeded"
    cancelled_whole(deployment, long)
    recovers(deployment)

    # Nothing is left in a session, which the pool's other clients would meet.
    left_behind = """SELECT name FROM pg_prepared_statements
        UNION ALL SELECT pg_listening_channels()
        UNION ALL SELECT name FROM pg_settings WHERE source = 'session' AND name LIKE '%timeout'"""
    with psycopg.connect(deployment.env["ANTLINE_DATABASE_URL"]) as connection:
        assert connection.execute(left_behind).fetchall() == []


def test_the_api_and_the_command_work_under_a_prefix_behind_nginx(deploy, needs, tmp_path):
    needs("nginx")
    deployment = deploy(auth="keys")
    key = deployment.command("keys", "create").stdout.strip()
    deployment.serve()
    with (
        closing(Nginx(deployment.port)) as nginx,
        httpx.Client(
            base_url=nginx.origin,
            headers={"Authorization": f"Bearer {key}"},
            verify=ssl.create_default_context(cafile=nginx.certificate),
            timeout=PATIENCE_SECONDS,
            trust_env=False,
        ) as http,
    ):
        (tmp_path / "line.json").write_text(json.dumps(SMALL))
        flags = [str(tmp_path / "line.json"), "--url", nginx.url, "--wait", "--json"]
        trust = {"SSL_CERT_FILE": str(nginx.certificate), "ANTLINE_API_KEY": key}
        check_balance(SMALL, json.loads(deployment.command("submit", *flags, **trust).stdout))

        asked = {"json": {"problem": LINE, **ENDLESS}, "headers": {"Idempotency-Key": "1"}}
        location = http.post("/antline/api/v1/runs", **asked).headers["Location"]
        assert http.post("/antline/api/v1/runs", **asked).headers["Location"] == location
        with http.stream("GET", f"{location}/events") as events:  # they come before its end
            assert "event: iteration" in events.iter_lines()
        assert http.post(f"{location}/cancel").json()["status"] == "cancelled"

        following = http.get("/antline/api/v1/runs?limit=1").json()["next"]
        assert following.startswith(f"{nginx.url}/api/v1/runs?")
        assert len(http.get(following).json()["items"]) == 1
        assert http.get("/antline/openapi.json").json()["servers"] == [{"url": "/antline"}]
        too_large = http.post("/antline/api/v1/problems", content=b" " * (MAX_BODY_BYTES + 1))
        assert "20 MB" in too_large.json()["detail"]
