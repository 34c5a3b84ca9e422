"""Connections and transactions, alike on SQLite and PostgreSQL."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, exc, func, select
from sqlalchemy.dialects import postgresql, sqlite

from antline_store import engines
from antline_store.errors import StoreError, Unavailable, Unwritable
from antline_store.logs import redact
from antline_store.settings import DATABASE_TIMEOUT_SECONDS


class Database:
    """A pool of connections. Each way to borrow one raises `Unavailable` in an outage.

    SQLite does not survive a connection being carried across a fork, so a process that forks
    leaves opening the database to its children.
    """

    def __init__(
        self, url: URL, timeout: float = DATABASE_TIMEOUT_SECONDS, *, durable: bool = True
    ) -> None:
        """Unless it is `durable`, SQLite may lose its last commits in a power cut."""
        self.is_sqlite = url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            self.engine = engines.sqlite_engine(url, timeout, durable=durable)
            # SQLite waits for the write lock only if it is asked for before the first read.
            self._begin = "BEGIN IMMEDIATE"
        else:
            self.engine = engines.postgresql_engine(url, timeout)
            # A process that freezes inside a transaction must not keep its rows locked.
            self._begin = (
                "BEGIN; SET LOCAL idle_in_transaction_session_timeout = '5s';"
                f"SET LOCAL lock_timeout = {round(1000 * engines.lock_wait(timeout))}"
            )

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """A connection on which each statement is a transaction of its own."""
        try:
            with self.engine.begin() as connection:
                yield connection
        except exc.TimeoutError as error:
            raise Unavailable("Every connection to the database is busy.") from error
        except exc.DBAPIError as error:
            if engines.refuses_writes(error.orig):
                raise Unwritable(f"The database takes no writes: {cause_of(error)}") from error
            if isinstance(error, exc.OperationalError) or error.connection_invalidated:
                raise Unavailable(f"The database does not answer: {cause_of(error)}") from error
            raise

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """A connection whose statements commit together, or roll back on an error."""
        with self.connect() as connection:
            connection.exec_driver_sql(self._begin)
            yield connection

    @contextmanager
    def long_transaction(self) -> Iterator[Connection]:
        """A transaction that may change the tables, and take as long as that needs."""
        with self.connect() as connection:
            driver: Any = connection.connection.driver_connection
            connection.detach()  # the settings below must not go back into the pool
            if self.is_sqlite:
                # SQLite alters a table by copying and dropping it, which must not cascade.
                connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
                connection.exec_driver_sql("PRAGMA busy_timeout = 600000")
                connection.exec_driver_sql(self._begin)
            else:
                connection.exec_driver_sql(
                    "BEGIN; SET LOCAL lock_timeout = 0; SET LOCAL statement_timeout = 0;"
                    "SET LOCAL idle_in_transaction_session_timeout = 0"
                )
                driver.timeout = None
            yield connection

    def at_once(self) -> AbstractContextManager[Connection]:
        """A transaction for a write that PostgreSQL takes as one statement, which is atomic."""
        return self.transaction() if self.is_sqlite else self.connect()

    def back_up(self, target: Path) -> None:
        """Copy an SQLite database as it is at one moment, while the service goes on."""
        if not self.is_sqlite:
            raise StoreError("This copies SQLite databases only. Back up PostgreSQL with pg_dump.")
        if target.exists():
            raise StoreError(f"{target} exists already. Name a new file.")
        if not target.parent.is_dir():
            raise StoreError(f"There is no folder {target.parent}.")
        with self.connect() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (str(target),))

    def close(self) -> None:
        self.engine.dispose()


def cause_of(error: Exception) -> str:
    """A driver's error in one line, without secrets."""
    return redact(str(getattr(error, "orig", error))).partition("\n")[0]


def is_postgresql(connection: Connection) -> bool:
    return connection.dialect.name == "postgresql"


def upsert(connection: Connection, table: Any) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes an ON CONFLICT clause."""
    return postgresql.insert(table) if is_postgresql(connection) else sqlite.insert(table)


def take_lock(connection: Connection, name: bytes) -> None:
    """Make transactions that name the same lock, of up to 7 bytes, take turns. SQLite's all do."""
    if is_postgresql(connection):
        connection.execute(select(func.pg_advisory_xact_lock(int.from_bytes(name))))
