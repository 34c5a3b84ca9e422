"""`antline db` and `antline keys`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from antline_cli.exits import fail, say
from antline_cli.store import DataDir, opened

if TYPE_CHECKING:
    from sqlalchemy import Connection

db = typer.Typer(help="Upgrade or back up the database.", no_args_is_help=True)
keys = typer.Typer(help="Create, list and revoke API keys.", no_args_is_help=True)

_LONGEST_NAME = 100


@db.command()
def upgrade(data_dir: DataDir = None) -> None:
    """Create the tables, or bring them up to this version."""
    from antline_store import schema

    with opened(data_dir) as (_, database):
        state = "is now" if schema.upgrade(database) else "was already"
        say(f"The database {state} at schema {schema.revisions()[0]}.")


@db.command()
def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The new copy.")],
    data_dir: DataDir = None,
) -> None:
    """Copy an SQLite database, also while the service runs."""
    from antline_store import schema

    with opened(data_dir) as (_, database):
        if schema.is_empty(database):
            fail("There is nothing to back up: the database is empty. Is --data-dir right?")
        database.back_up(file)
    say(f"Wrote {file}")


@keys.command("create")
def create_key(
    name: Annotated[str, typer.Argument(help="Who or what the key is for.")] = "unnamed",
    data_dir: DataDir = None,
) -> None:
    """Print a new key. Only its digest is stored, so it cannot be shown again."""
    from antline_store import keys

    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        fail(f"a key's name must be 1 to {_LONGEST_NAME} printable characters")
    with _transaction(data_dir) as connection:
        key_id, key = keys.create(connection, name)
    say(f"Created key {key_id}. Keep it now, as it cannot be shown again.")
    print(key)


@keys.command("list")
def list_keys(data_dir: DataDir = None) -> None:
    """List the keys' ids and names."""
    from antline_store import keys

    with _transaction(data_dir) as connection:
        found = keys.list_all(connection)
    for key in found:
        state = "revoked" if key.revoked_at else "active"
        print(f"{key.id}  {key.created_at:%Y-%m-%d}  {state:7}  {key.name}")
    if not found:
        say("There are no keys. `antline keys create NAME` makes one.")


@keys.command("revoke")
def revoke_key(
    key_id: Annotated[str, typer.Argument(metavar="ID", help="The key's id, or the key itself.")],
    data_dir: DataDir = None,
) -> None:
    """Refuse a key from now on."""
    from antline_store import keys

    with _transaction(data_dir) as connection:
        keys.revoke(connection, ascii(key_id)[1:-1])
    say("The key is revoked.")


@contextmanager
def _transaction(data_dir: Path | None) -> Iterator["Connection"]:
    from antline_store import schema

    with opened(data_dir) as (_, database):
        if schema.is_empty(database):  # keys may be made before the service has ever started
            schema.upgrade(database)
        schema.check(database)
        with database.transaction() as connection:
            yield connection
