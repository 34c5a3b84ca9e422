"""The commands that run and use the service."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import closing

import openpyxl
import pytest
from sqlalchemy import text

from tests.rig.deployment import Deployment
from tests.rig.lines import SMALL, check_balance, random_line
from tests.rig.processes import free_port, until
from tests.store.driver import Store


@pytest.fixture(scope="module")
def service(tmp_path_factory, kernels):
    with closing(Deployment(tmp_path_factory.mktemp("service"))) as deployment:
        deployment.serve()
        deployment.env["ANTLINE_URL"] = deployment.url
        yield deployment


@pytest.fixture
def line_file(tmp_path):
    def write(line=SMALL):
        (tmp_path / "line.json").write_text(json.dumps(line))
        return str(tmp_path / "line.json")

    return write


def refused(done, status):
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("antline_cli.main", {"numba", "numpy", "pydantic", "sqlalchemy", "flask", "celery"}),
        ("antline_api.server", {"numba", "antline_worker"}),
        ("antline_worker.worker", {"numba", "flask"}),
    ],
)
def test_a_part_loads_only_what_it_needs(module, unwanted):
    listing = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listing], text=True).split()
    assert unwanted.isdisjoint(loaded)


def test_submit_prints_the_runs_id_and_passes_its_flags_on(service, line_file):
    flags = ["--stations", "3", "--algorithm", "aco", "--param", "alpha=1.5", "--label", "trial"]
    run = service.ended(service.command("submit", line_file(), *flags).stdout.strip())
    assert (run["label"], run["options"]["stations"]) == ("trial", 3)
    assert run["options"]["params"]["alpha"] == 1.5


def test_submit_waits_and_prints_a_table_or_the_result(service, line_file, tmp_path):
    table = service.command("submit", line_file(), "-o", str(tmp_path / "stool.xlsx"))
    assert "seat, legs" in table.stdout
    assert "Stations" in openpyxl.load_workbook(tmp_path / "stool.xlsx").sheetnames
    done = service.command("submit", line_file(), "--url", f"{service.url}/", "--wait", "--json")
    check_balance(SMALL, json.loads(done.stdout))


def test_ctrl_c_cancels_a_submitted_run_and_prints_the_best_so_far(service, line_file):
    flags = ["--algorithm", "aco", "--iterations", "1000000", "--time-limit", "300", "--wait"]
    command = service.start("submit", line_file(random_line(60)), *flags)
    until(lambda: command.output.endswith("\n"), "the run to be queued")
    service.under_way(run_id := command.output.strip().rpartition("/")[2])
    assert command.stop(signal.SIGINT) == 0
    run = service.run(run_id)
    assert run["status"] == "cancelled"
    assert f"{run['result']['station_count']} stations" in command.output


def test_submit_tells_bad_input_no_balance_and_no_service_apart(service, line_file):
    def submit(*flags):
        return service.command("submit", line_file(), "--wait", *flags)

    assert "'rungs'" in refused(submit("--cycle-time", "6.5"), 2)
    assert "at least 2 stations" in refused(submit("--cycle-time", "10", "--stations", "1"), 3)
    assert "cannot reach" in refused(submit("--url", f"127.0.0.1:{free_port()}"), 1)


def test_keys_are_created_used_listed_and_revoked(deploy, line_file):
    deployment = deploy(migrated=False, auth="keys", log_level="debug")
    key = deployment.command("keys", "create", "planning tool").stdout.strip()
    api = deployment.api()
    submit = ["submit", line_file(), "--url", deployment.url]
    assert "ANTLINE_API_KEY" in refused(deployment.command(*submit), 2)
    assert deployment.command(*submit, ANTLINE_API_KEY=key).returncode == 0

    key_id, _, *rest = deployment.command("keys", "list").stdout.split()
    assert rest == ["active", "planning", "tool"]
    assert deployment.command("keys", "revoke", key_id).returncode == 0
    answer = deployment.http.get("/runs", headers={"Authorization": f"Bearer {key}"})
    assert answer.status_code == 401
    assert key_id in api.output
    assert key not in api.output


def test_two_upgrade_commands_at_once_both_succeed(deploy, engine):
    deployment = deploy(engine, migrated=False)
    upgrades = [deployment.start("db", "upgrade") for _ in range(2)]
    assert [upgrade.popen.wait(120) for upgrade in upgrades] == [0, 0]
    assert sorted("already" in upgrade.output for upgrade in upgrades) == [False, True]


def test_a_database_of_another_age_stops_each_part_with_advice(deploy):
    deployment = deploy(migrated=False)
    assert "`antline db upgrade`" in refused(deployment.command("api", "--port", "0"), 2)
    assert "`antline db upgrade`" in refused(deployment.command("worker"), 2)
    deployment.upgrade()
    with deployment.database.connect() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    assert "newer Antline" in refused(deployment.command("serve", "--port", "0"), 2)


def test_a_taken_port_and_an_absent_database_are_told_in_words(deploy):
    deployment = deploy(migrated=False)
    with socket.create_server(("127.0.0.1", deployment.port)):
        assert "--port" in refused(deployment.command("serve", "--port", str(deployment.port)), 2)
    url = f"postgresql://antline:hunter2@127.0.0.1:{free_port()}/antline"
    told = refused(deployment.command("db", "upgrade", ANTLINE_DATABASE_URL=url), 1)
    assert "does not answer" in told
    assert "hunter2" not in told


def test_a_file_that_is_no_database_is_named_as_such_and_left_alone(deploy, tmp_path):
    (tmp_path / "antline.db").write_text("notes " * 100)
    done = deploy(migrated=False, data_dir=tmp_path).command("db", "upgrade")
    assert "not a database" in refused(done, 1)
    assert (tmp_path / "antline.db").read_text() == "notes " * 100


def test_a_backup_of_a_live_database_restores_elsewhere(service, deploy, tmp_path):
    run = service.ended(service.submit(SMALL, algorithm="rpw"))
    copy = tmp_path / "antline.db"
    assert service.command("db", "backup", str(copy)).returncode == 0
    assert "exists already" in refused(service.command("db", "backup", str(copy)), 2)
    restored = deploy(migrated=False, data_dir=tmp_path)
    restored.api()
    assert restored.run(run["id"]) == run


def test_a_postgresql_backup_restores_and_its_queued_run_is_solved(
    deploy, postgres, needs, tmp_path
):
    original, restored = deploy(postgres), deploy(postgres, migrated=False)
    run_id = Store(original.database).submit()
    source, target = (each.env["ANTLINE_DATABASE_URL"] for each in (original, restored))
    backup = tmp_path / "antline.dump"
    backup.write_bytes(subprocess.check_output([needs("pg_dump"), "--format", "custom", source]))
    subprocess.run([needs("pg_restore"), "--dbname", target, backup], check=True)
    restored.serve()
    check_balance(SMALL, restored.ended(str(run_id))["result"])


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_that_is_not_in_utf8_is_refused_with_advice(deploy, postgres, encoding):
    deployment = deploy(migrated=False)
    url = postgres.new_database(f"ENCODING '{encoding}' TEMPLATE template0")
    for command in (["db", "upgrade"], ["api", "--port", "0"]):
        told = refused(deployment.command(*command, ANTLINE_DATABASE_URL=url), 2)
        assert f"encoding is {encoding}, and Antline needs UTF8" in told


def test_a_key_for_the_metrics_opens_only_them(deploy):
    deployment = deploy(auth="keys")
    key = deployment.command("keys", "create", "Prometheus", "--scope", "metrics").stdout.strip()
    deployment.api()
    deployment.http.headers["Authorization"] = f"Bearer {key}"
    assert deployment.metric("antline_queue_depth") == 0
    assert deployment.http.get("/runs").status_code == 403
    assert "Prometheus  (metrics only)" in deployment.command("keys", "list").stdout


def test_prune_tells_what_would_go_and_then_deletes_it_from_a_live_service(deploy):
    deployment = deploy()
    deployment.serve()
    asked = {"algorithm": "aco", "iterations": 30}
    plain, labelled = (deployment.submit(SMALL, **asked, label=label) for label in (None, "kept"))
    deployment.ended(labelled)

    def prune(*flags):
        return deployment.command("db", "prune", "--older-than", *flags)

    assert "such as 90d" in refused(prune("90"), 2)
    assert prune("0s", "--dry-run").stdout == "Would delete 30 history rows (0.0 MB) of 1 run.\n"
    assert len(deployment.history(plain)) == 30
    assert prune("0s").stdout == "Deleted 30 history rows (0.0 MB) of 1 run.\n"
    assert deployment.history(plain) == []
    assert prune("0s", "--runs").stdout == "Deleted 1 run, with 0 history rows (0.0 MB).\n"
    assert [run["id"] for run in deployment.items("/runs")] == [labelled]
    assert len(deployment.history(labelled)) == 30
