"""`antline workers`: see the workers, and take some out of service without costing a solve."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from antline_cli.exits import fail, say
from antline_cli.run_table import print_table
from antline_cli.store import UNAVAILABLE, DataDir, opened

if TYPE_CHECKING:
    from uuid import UUID

    from antline_store.database import Database
    from antline_store.workers import LiveWorker

app = typer.Typer(help="List and drain the workers.", no_args_is_help=True)

_POLL_SECONDS = 0.25


@app.command("list")
def list_workers(data_dir: DataDir = None) -> None:
    """List the live workers."""
    from antline_store import schema

    with opened(data_dir) as (_, database):
        schema.check(database)
        found = _live(database)
    if not found:
        say("No worker is live.")
        return
    print_table(
        ["Worker", "Host", "Status", "Slots", "Running"],
        ([str(w.id), w.host or "", w.status, str(w.slots), str(w.running)] for w in found),
    )


@app.command()
def drain(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[WORKER]...", help="Ids or hosts. By default this host."),
    ] = None,
    wait: Annotated[bool, typer.Option(help="Return only once their solves have ended.")] = True,
    data_dir: DataDir = None,
) -> None:
    """Have workers take no new runs, and let their solves end. They stay until they are stopped."""
    from antline.internal import counted
    from antline_store import schema, workers

    with opened(data_dir) as (settings, database):
        schema.check(database)
        chosen = _named(_live(database), names or [workers.this_host()])
        with database.transaction() as connection:
            workers.drain(connection, chosen)
        say(f"Draining {counted(len(chosen), 'worker')}.")
        if wait:
            _wait_until_drained(database, chosen, settings.lease_seconds)
            say("Their solves have ended, and they can be stopped.")


def _live(database: "Database") -> list["LiveWorker"]:
    from antline_store import workers

    with database.connect() as connection:
        return workers.live(connection)


def _named(live: Sequence["LiveWorker"], names: Sequence[str]) -> set["UUID"]:
    chosen = set()
    for name in names:
        found = {worker.id for worker in live if name in (str(worker.id), worker.host)}
        if not found:
            fail(f"no live worker has the id or host {name!r}; `antline workers list` shows them")
        chosen |= found
    return chosen


def _wait_until_drained(database: "Database", chosen: set["UUID"], patience: float) -> None:
    """An outage is waited out, and after one a worker gets time to check in again."""
    from antline_store.errors import Unavailable

    last_seen = dict.fromkeys(chosen, time.monotonic())
    while last_seen:
        try:
            statuses = {worker.id: worker.status for worker in _live(database)}
        except Unavailable:
            statuses = dict.fromkeys(last_seen, "unknown")
        for worker_id, seen_at in list(last_seen.items()):
            if statuses.get(worker_id) == "drained":
                del last_seen[worker_id]
            elif worker_id in statuses:
                last_seen[worker_id] = time.monotonic()
            elif time.monotonic() - seen_at > patience:
                fail(f"worker {worker_id} stopped before it had drained", UNAVAILABLE)
        time.sleep(_POLL_SECONDS)
