"""Bringing a database to this version's schema, and checking that it is there."""

from functools import cache
from pathlib import Path

from sqlalchemy import Connection, func, inspect, select, text

from antline import __version__
from antline_store.database import Database, begin
from antline_store.errors import SchemaMismatch

_PACKAGE = Path(__file__).parent
_SHIPPED = _PACKAGE / "migrations"
MIGRATIONS = _SHIPPED if _SHIPPED.is_dir() else _PACKAGE.parents[2] / "migrations"  # in a checkout

_UPGRADE_LOCK = int.from_bytes(b"antline")


def upgrade(database: Database) -> bool:
    """Apply the missing migrations, all or none. Returns whether there were any.

    A second upgrade at the same time waits for the first, and then finds nothing to do.
    """
    with database.connect() as connection:
        _begin_upgrade(database, connection)
        if _known_revision(connection) == revisions()[0]:
            return False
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


def _begin_upgrade(database: Database, connection: Connection) -> None:
    connection.detach()  # the settings below must not go back into the pool
    if database.is_sqlite:
        # SQLite alters a table by copying and dropping it, which must not cascade.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        connection.exec_driver_sql("PRAGMA busy_timeout = 600000")
        begin(connection)
    else:
        connection.exec_driver_sql(
            "SET lock_timeout = 0; SET idle_in_transaction_session_timeout = 0"
        )
        begin(connection)
        connection.execute(select(func.pg_advisory_xact_lock(_UPGRADE_LOCK)))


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
