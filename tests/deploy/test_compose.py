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
from antline_store.settings import Settings
from tests.rig.deployment import outside_environment
from tests.rig.lines import SMALL, check_balance
from tests.rig.processes import until

FILE = Path(__file__).parents[2] / "docker-compose.yml"


@pytest.fixture(scope="module")
def services():
    """The services, with each variable at its default."""
    return yaml.safe_load(re.sub(r"\$\{\w+:-(.*?)\}", r"\1", FILE.read_text()))["services"]


def test_a_compose_client_accepts_the_file(needs):
    plugin = ["docker", "compose"]
    asked = shutil.which("docker") and subprocess.run([*plugin, "version"], capture_output=True)
    client = plugin if asked and asked.returncode == 0 else [needs("docker-compose")]
    done = subprocess.run([*client, "-f", FILE, "config", "--services"], capture_output=True)
    assert done.returncode == 0, done.stderr
    assert sorted(done.stdout.split()) == [b"api", b"migrate", b"postgres", b"redis", b"worker"]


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
    in_compose = "postgresql://{POSTGRES_USER}:{POSTGRES_PASSWORD}@postgres:5432/{POSTGRES_DB}"
    addresses = {
        in_compose.format(**server): deployment.env["ANTLINE_DATABASE_URL"],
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
