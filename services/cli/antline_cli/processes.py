"""`antline serve`, `antline api` and `antline worker`: the commands that run until stopped."""

import logging
import os
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from antline_cli.exits import explained_errors, fail, say
from antline_cli.flags import read_file
from antline_cli.store import DataDir, opened

if TYPE_CHECKING:
    from antline import Problem
    from antline_api.server import Server
    from antline_store.database import Database

Host = Annotated[
    str, typer.Option(metavar="ADDRESS", help="Any address but loopback makes API keys required.")
]
Port = Annotated[int, typer.Option(min=0, max=65535, metavar="NUMBER", help="0 takes a free one.")]
Concurrency = Annotated[
    int | None,
    typer.Option(
        min=1,
        metavar="COUNT",
        help="Runs to solve at once. By default 1 for `worker`, and one a core for `serve`.",
    ),
]

_MOST_DEFAULT_SLOTS = 8
SHUTDOWN_SECONDS = 20
_STOP_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")

_log = logging.getLogger(__name__)


def serve(
    host: Host = "127.0.0.1",
    port: Port = 8000,
    data_dir: DataDir = None,
    concurrency: Concurrency = None,
    example: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Have this line solved at the start, and print it."),
    ] = None,
) -> None:
    """Run the API and a worker, on a database that is migrated first."""
    with _until_stopped(), opened(data_dir, concurrency=concurrency) as (settings, database):
        from antline_api.server import Server, listen
        from antline_store import schema
        from antline_store.logs import configure_logging
        from antline_worker.worker import Worker

        configure_logging(settings)
        with explained_errors():
            problem = read_file(example).problem if example else None
        listener = listen(host, port)
        schema.upgrade(database)
        slots = settings.concurrency or min(_cores(), _MOST_DEFAULT_SLOTS)
        with Worker(settings, slots), Server(settings, listener) as server:
            if problem is not None:
                _solve_example(server, problem)
            if problem is not None or settings.logs_as_text:
                say(f"\nServing at {server.url}, with the API at /docs. Ctrl-C stops it.")
            _wait()


def api(host: Host = "127.0.0.1", port: Port = 8000, data_dir: DataDir = None) -> None:
    """Run the API alone."""
    with _until_stopped(), opened(data_dir) as (settings, _):
        from antline_api.server import Server, listen
        from antline_store.logs import configure_logging

        configure_logging(settings)
        with Server(settings, listen(host, port)):
            _wait()


def worker(
    concurrency: Concurrency = None,
    data_dir: DataDir = None,
    heartbeat_file: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Touch this file while healthy, for a container's check."
        ),
    ] = None,
) -> None:
    """Run a worker alone. SIGTERM hands its runs back."""
    with _until_stopped(), opened(data_dir, concurrency=concurrency) as (settings, database):
        from antline_store.logs import configure_logging
        from antline_worker.worker import Worker

        configure_logging(settings)
        if heartbeat_file and not os.access(heartbeat_file.parent, os.W_OK):
            fail(f"--heartbeat-file: cannot write in {str(heartbeat_file.parent)!r}")
        _wait_for_schema(database)
        with Worker(settings, settings.concurrency or 1, heartbeat_file):
            _wait()


def _solve_example(server: "Server", problem: "Problem") -> None:
    from antline import Result
    from antline_api import submission, watching
    from antline_cli.display import print_result

    service = server.service
    with explained_errors():
        asked = submission.Submission.checked(service, {"problem": problem.to_dict()})
    with service.database.transaction() as connection:
        run = asked.store(connection, service.settings, key_id=None)
    service.publish([run])
    while not run.ended:
        time.sleep(0.1)
        run = watching.read_run(service, run.id)
    if run.result is None:
        say(f"The example's run is {run.status}. {run.error or ''}", "warning")
    else:
        print_result(Result.from_dict(run.result), problem)


def _wait_for_schema(database: "Database") -> None:
    from antline_store import schema
    from antline_store.errors import Unavailable

    while True:
        try:
            return schema.check(database)
        except Unavailable as error:
            _log.warning("waiting for the database", extra={"cause": str(error)})
            time.sleep(2)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _until_stopped() -> Iterator[None]:
    """Unwind at the first stop signal, and let no later one cut the shutdown short."""
    if not hasattr(os, "fork"):
        fail("The service needs Linux or macOS. On Windows, use WSL or Docker.")
    numbers = [getattr(signal, name) for name in _STOP_SIGNALS]
    if signal.getsignal(signal.SIGHUP) is signal.SIG_IGN:  # under nohup
        numbers.remove(signal.SIGHUP)

    def stop(*_: object) -> NoReturn:
        for number in numbers:
            signal.signal(number, signal.SIG_IGN)
        signal.alarm(SHUTDOWN_SECONDS)  # ends the process, should a hung database hold it up
        raise KeyboardInterrupt

    for number in numbers:
        signal.signal(number, stop)
    with suppress(KeyboardInterrupt):
        yield


def _wait() -> NoReturn:
    while True:
        time.sleep(0.2)  # a signal that another thread took is handled only between sleeps
