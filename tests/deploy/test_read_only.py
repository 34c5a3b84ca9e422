"""Compiled kernels in a folder that can only be read, as in an image that runs read-only."""

import subprocess
import sys

import pytest

from tests.rig.deployment import outside_environment
from tests.rig.processes import without_write_access

PROGRAM = """
from antline._search.compiling.jit import announcing_compilation, kernel

@kernel
def double(number):
    return 2 * number

with announcing_compilation():
    print(double(21))
"""


@pytest.mark.parametrize("variable", ["NUMBA_CACHE_DIR", "none"])
def test_kernels_are_loaded_from_a_read_only_folder(tmp_path, variable):
    (tmp_path / "program.py").write_text(PROGRAM)
    env = outside_environment() | {"XDG_CACHE_HOME": str(tmp_path / "home"), "NUMBA_CACHE_DIR": ""}
    env[variable] = str(tmp_path / "cache")

    def compiles(*launcher):
        command = [*launcher, sys.executable, tmp_path / "program.py"]
        done = subprocess.run(command, env=env, capture_output=True, text=True)
        assert done.stdout == "42\n", done.stderr
        return "Compiling" in done.stderr

    with without_write_access(tmp_path) as launcher:
        assert compiles(*launcher)  # with nowhere to keep it
    assert compiles()
    with without_write_access(tmp_path) as launcher:
        assert not compiles(*launcher)
