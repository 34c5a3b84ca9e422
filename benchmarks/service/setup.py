"""What the service's benchmarks share."""

import argparse
import signal
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Literal

import antline
from tests.rig.deployment import Deployment
from tests.rig.servers import Postgres

Engine = Literal["sqlite", "postgresql"]
ENGINES: tuple[Engine, ...] = ("sqlite", "postgresql")


@contextmanager
def deployed(engine: Engine, **settings: object) -> Iterator[Deployment]:
    """A migrated deployment with nothing running. Its database syncs each commit to the disk."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it stops what it started
    antline.compile_kernels()
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="antline-")))
        postgres = None
        if engine == "postgresql":
            postgres = stack.enter_context(closing(Postgres(durable=True)))
        deployment = stack.enter_context(closing(Deployment(folder, postgres, **settings)))
        deployment.upgrade()
        yield deployment


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def medians(repeats: int, *actions: Callable[[], object]) -> list[float]:
    """Each action's median time. They take turns, so that a change in load hits all alike."""
    rounds = [[seconds(action) for action in actions] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def verdict(what: str, figure: float, met: bool, target: str) -> bool:
    print(f"{what}: {figure:.3g} (target: {target}): {'met' if met else 'MISSED'}", flush=True)
    return met


def run_on_engines(benchmark: Callable[[Engine], bool], description: str | None) -> None:
    """Run on the engine that the command line names, or on both. Exit with 1 after a miss."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("engine", nargs="?", choices=ENGINES)
    asked = parser.parse_args().engine
    met = [benchmark(engine) for engine in ENGINES if asked in (None, engine)]
    sys.exit(not all(met))
