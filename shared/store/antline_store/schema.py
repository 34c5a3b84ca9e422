"""Bringing a database to this version's schema, and checking that it is there."""

from functools import cache
from pathlib import Path

from sqlalchemy import Connection, inspect, text

from antline import __version__
from antline_store.database import Database, is_postgresql, take_lock
from antline_store.errors import BadSettings, SchemaMismatch

_PACKAGE = Path(__file__).parent
_SHIPPED = _PACKAGE / "migrations"
MIGRATIONS = _SHIPPED if _SHIPPED.is_dir() else _PACKAGE.parents[2] / "migrations"  # in a checkout


def upgrade(database: Database) -> bool:
    """Apply the missing migrations, all or none. Returns whether there were any.

    A second upgrade at the same time waits for the first, and then finds nothing to do.
    """
    with database.long_transaction() as connection:
        take_lock(connection, b"antline")
        revision = _known_revision(connection)
        if revision == revisions()[0]:
            return False
        if revision is None:
            _check_encoding(connection)
        _migrate(connection)
        return True


def is_empty(database: Database) -> bool:
    with database.connect() as connection:
        return _known_revision(connection) is None


def check(database: Database) -> None:
    """Raise `SchemaMismatch`, saying what to do, unless the schema is this version's."""
    with database.connect() as connection:
        revision = _known_revision(connection)
        if revision is None:
            _check_encoding(connection)
    if revision is None:
        raise SchemaMismatch("The database has no Antline tables yet. Run `antline db upgrade`.")
    if revision != revisions()[0]:
        raise SchemaMismatch(
            f"The database is older (schema {revision}) than Antline {__version__} "
            f"(schema {revisions()[0]}). Back it up, then run `antline db upgrade`."
        )


@cache
def revisions() -> list[str]:
    """The migrations' ids, newest first. They are numbers, and each begins its file's name."""
    files = (MIGRATIONS / "versions").glob("[0-9]*.py")
    return sorted((file.name.partition("_")[0] for file in files), reverse=True)


def _migrate(connection: Connection) -> None:
    # Alembic is slow to import, and most starts have nothing to migrate.
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, "head")


def _check_encoding(connection: Connection) -> None:
    if not is_postgresql(connection):
        return
    encoding = connection.scalar(text("SHOW server_encoding"))
    if encoding != "UTF8":
        raise BadSettings(
            f"The database's encoding is {encoding}, and Antline needs UTF8. Make one with "
            "CREATE DATABASE antline ENCODING 'UTF8' TEMPLATE template0."
        )


def _known_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    if revision is not None and revision not in revisions():
        raise SchemaMismatch(
            f"The database is newer (schema {revision}) than Antline {__version__} "
            f"(schema {revisions()[0]}). Install the newer Antline that upgraded it, "
            "or restore the backup from before that upgrade."
        )
    return revision
