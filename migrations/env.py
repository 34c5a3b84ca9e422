"""Alembic's entry point. `antline db upgrade` passes it a connection that is already locked."""

from typing import Literal

from alembic import context
from sqlalchemy import Connection

from antline_store.clock import UtcTime
from antline_store.database import Database
from antline_store.settings import Settings
from antline_store.tables import Base


def render_item(kind: str, item: object, _context: object) -> str | Literal[False]:
    """A migration must outlast the code of its day, so it names no type of ours."""
    return "sa.DateTime(timezone=True)" if kind == "type" and isinstance(item, UtcTime) else False


def migrate(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=Base.metadata,
        render_as_batch=True,  # SQLite can alter a table in no other way
        render_item=render_item,
        transactional_ddl=True,
    )
    with context.begin_transaction():
        context.run_migrations()


if (given := context.config.attributes.get("connection")) is not None:
    migrate(given)
else:  # Alembic's own command, such as `alembic revision --autogenerate`
    with Database(Settings.load().database).transaction() as opened:
        migrate(opened)
