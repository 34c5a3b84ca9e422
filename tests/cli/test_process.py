"""What only a process of its own can show: a terminal, Ctrl-C, and what gets imported."""

import json
import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

LAMP = str(Path(__file__).parents[2] / "examples" / "desk-lamp.json")
MAIN = "from antline_cli.main import main; main()"


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["check", LAMP]])
def test_the_heavy_libraries_are_loaded_only_when_needed(arguments):
    tell = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    command = [sys.executable, "-c", f"{tell}; {MAIN}", *arguments]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())
    assert "typer" in loaded
    assert not loaded & {"numba", "python_calamine", "xlsxwriter"}


@pytest.mark.usefixtures("kernels")
def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_so_far():
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    flags = ["--algorithm", "aco", "--iterations", "1000000", "--time-limit", "60", "--json"]
    with subprocess.Popen(
        [sys.executable, "-c", MAIN, "solve", LAMP, *flags],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "100"},
    ) as process:
        try:
            shown = b""
            while b"stations, bottleneck" not in shown:
                assert select.select([screen], [], [], 60)[0], shown
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            result = json.loads(process.communicate(timeout=60)[0])
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
    assert (process.returncode, result["stop_reason"]) == (0, "stopped")
    assert sum(len(station["tasks"]) for station in result["stations"]) == 20
