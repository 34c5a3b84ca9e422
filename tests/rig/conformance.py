"""Schemathesis against a running service: no 5xx, and no answer outside the OpenAPI document."""

import subprocess
import sys
from pathlib import Path

from tests.rig.deployment import Deployment
from tests.rig.lines import SMALL

_CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]
# Real ids take the generated requests past the 404.
_CONFIGURATION = """
[[operations]]
include-path-regex = "^/api/v1/runs/"
exclude-method = "DELETE"
parameters = {{ "path.id" = "{id}" }}

[[operations]]
include-path-regex = "^/api/v1/problems/"
exclude-method = "DELETE"
parameters = {{ "path.id" = "{problem_id}" }}

[[operations]]
include-path-regex = "^/api/v1/sweeps/"
exclude-method = "DELETE"
parameters = {{ "path.id" = "{sweep_id}" }}

[[operations]]
include-path = "/api/v1/comparisons"
parameters = {{ "query.runs" = "{id},{id}" }}
"""


def run_schemathesis(
    deployment: Deployment, *, examples: int, seed: int, phases: str
) -> subprocess.CompletedProcess[str]:
    """Give the deployment a short `max_time_limit`, since generated runs are really solved."""
    problem_id = deployment.http.post("/problems", json=SMALL).json()["id"]
    asked = {"problem_id": problem_id, "algorithm": "aco", "iterations": 3, "vary": {"seed": [1]}}
    run = deployment.ended(deployment.http.post("/sweeps", json=asked).json()["runs"][0]["id"])
    (deployment.folder / "schemathesis.toml").write_text(_CONFIGURATION.format(**run))
    program = Path(sys.executable).with_name("schemathesis")
    flags = f"--max-examples {examples} --seed {seed} --phases {phases} --request-timeout 60"
    flags += f" --checks {','.join(_CHECKS)} --suppress-health-check all --no-color"
    return subprocess.run(
        [program, "run", f"{deployment.url}/openapi.json", *flags.split()],
        cwd=deployment.folder,
        env=deployment.env | {"NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"},
        capture_output=True,
        text=True,
        timeout=1500,
    )
