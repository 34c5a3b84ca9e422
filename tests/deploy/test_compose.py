"""The Compose file, as far as it can be tried without a Docker engine."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from antline_api.access import keys_required
from antline_cli.processes import SHUTDOWN_SECONDS
from antline_store.settings import Settings
from tests.rig.deployment import outside_environment
from tests.rig.lines import SMALL, check_balance
from tests.rig.processes import Process, free_port, until
from tests.rig.servers import PASSWORD

FILE = Path(__file__).parents[2] / "docker-compose.yml"


@pytest.fixture(scope="module")
def services():
    """The services, with each variable at its default."""
    return yaml.safe_load(re.sub(r"\$\{\w+:-(.*?)\}", r"\1", FILE.read_text()))["services"]


def test_a_compose_client_passes_every_setting_on_from_the_env_file(needs, tmp_path):
    plugin = ["docker", "compose"]
    asked = shutil.which("docker") and subprocess.run([*plugin, "version"], capture_output=True)
    client = plugin if asked and asked.returncode == 0 else [needs("docker-compose")]
    names = {f"ANTLINE_{name.upper()}" for name in Settings.model_fields} - {"ANTLINE_DATA_DIR"}
    given = {name: f"value-{number}" for number, name in enumerate(names)}
    (tmp_path / ".env").write_text("".join(f"{name}={value}\n" for name, value in given.items()))
    shutil.copy(FILE, tmp_path)
    done = subprocess.run(
        [*client, "config"], cwd=tmp_path, env=outside_environment(), capture_output=True
    )
    assert done.returncode == 0, done.stderr
    services = yaml.safe_load(done.stdout)["services"]
    assert sorted(services) == ["api", "migrate", "postgres", "redis", "worker"]
    for name in ("migrate", "api", "worker"):
        assert given.items() <= services[name]["environment"].items()


def test_logs_rotate_and_a_shutdown_has_the_time_that_it_may_take(services):
    for service in services.values():
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}
    for name in ("api", "worker"):
        assert int(services[name]["stop_grace_period"].removesuffix("s")) > SHUTDOWN_SECONDS


def test_redis_writes_nothing_to_disk(services, needs, tmp_path):
    name, *flags = services["redis"]["command"]
    address = ["--bind", "127.0.0.1", "--port", str(free_port())]
    server = Process([needs(name), *flags, *address], tmp_path / "log", os.environ, cwd=tmp_path)
    try:
        until(lambda: "Ready to accept" in server.output, "Redis to start")
    finally:
        server.stop()  # which is when it would take a snapshot
    assert [file.name for file in tmp_path.iterdir()] == ["log"]


def test_the_image_keeps_its_data_folder_in_a_volume():
    recipe = FILE.with_name("Dockerfile").read_text()
    assert f"\nVOLUME {re.search(r'ANTLINE_DATA_DIR=([^ ]+)', recipe)[1]}\n" in recipe


def test_only_the_api_is_published_and_only_on_loopback(services):
    ports = {name: service["ports"] for name, service in services.items() if "ports" in service}
    assert ports == {"api": ["127.0.0.1:8000:8000"]}
    auth = services["api"]["environment"]["ANTLINE_AUTH"]
    assert not keys_required(Settings.load(auth=auth), "0.0.0.0")


def test_each_service_starts_after_what_it_needs(services):
    assert services["migrate"]["depends_on"] == {"postgres": {"condition": "service_healthy"}}
    for name in ("api", "worker"):
        migrated = services[name]["depends_on"]["migrate"]
        assert migrated == {"condition": "service_completed_successfully"}


def test_the_services_own_commands_solve_a_run_and_pass_their_checks(
    services, deploy, postgres, tmp_path
):
    deployment = deploy(postgres, migrated=False)
    server = services["postgres"]["environment"]
    in_compose = "postgresql://{POSTGRES_USER}@postgres:5432/{POSTGRES_DB}"
    addresses = {
        in_compose.format(**server): deployment.env["ANTLINE_DATABASE_URL"].replace(
            f":{PASSWORD}", ""
        ),
        "redis://redis:6379/0": deployment.redis.url,
        "0.0.0.0": "127.0.0.1",
        "8000": str(deployment.port),
        "/tmp/": f"{tmp_path}/",
    }
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    def here(text):
        return re.sub("|".join(map(re.escape, addresses)), lambda m: addresses[m[0]], text or "")

    def start(name):
        own = {key: here(value) for key, value in services[name]["environment"].items()}
        assert all("@127.0.0.1:" in own[f"ANTLINE_{url}_URL"] for url in ("DATABASE", "BROKER"))
        assert own["PGPASSWORD"] == server["POSTGRES_PASSWORD"]
        own["PGPASSWORD"] = PASSWORD
        deployment.env = outside_environment() | own | {"ANTLINE_DATA_DIR": str(tmp_path)}
        return deployment.start(*map(here, services[name]["command"]))

    def healthy(name):
        kind, *check = map(here, services[name]["healthcheck"]["test"])
        command = ["sh", "-c", *check] if kind == "CMD-SHELL" else check
        return subprocess.run(command, env={"PATH": path}, capture_output=True).returncode == 0

    assert not healthy("api")
    assert not healthy("worker")
    assert start("migrate").popen.wait(120) == 0
    workers = [start("worker"), start("worker")]
    deployment.answering(start("api"))
    for worker in workers:
        deployment.ready(worker)
    until(lambda: healthy("api") and healthy("worker"), "the health checks to pass")
    check_balance(SMALL, deployment.ended(deployment.submit(SMALL))["result"])
    assert deployment.metric("antline_workers_live") == 2
