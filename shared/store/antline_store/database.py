"""Connections and transactions, alike on SQLite and PostgreSQL."""

import select
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc
from sqlalchemy.dialects import postgresql, sqlite

from antline_store.clock import sqlite_from_now
from antline_store.errors import BadSettings, StoreError, Unavailable
from antline_store.logs import redact

LOCK_WAIT_SECONDS = 8
_POOL = {
    "pool_size": 8,
    "max_overflow": 8,
    "pool_timeout": 10,
    "pool_use_lifo": True,  # the connection used last has the warmest caches
    "hide_parameters": True,
}


class Database:
    """A pool of connections. Both ways to borrow one raise `Unavailable` in an outage.

    SQLite does not survive a connection being carried across a fork, so a process that forks
    leaves opening the database to its children.
    """

    def __init__(self, url: URL) -> None:
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.engine = sqlite_engine(url) if self.is_sqlite else _postgresql_engine(url)

    @contextmanager
    def connect(self) -> Iterator[Connection]:
        """A connection on which each statement is a transaction of its own."""
        try:
            with self.engine.begin() as connection:
                yield connection
        except exc.TimeoutError as error:
            raise Unavailable("Every connection to the database is busy.") from error
        except exc.DBAPIError as error:
            if isinstance(error, exc.OperationalError) or error.connection_invalidated:
                raise Unavailable(f"The database does not answer: {cause_of(error)}") from error
            raise

    @contextmanager
    def transaction(self) -> Iterator[Connection]:
        """A connection whose statements commit together, or roll back on an error."""
        with self.connect() as connection:
            if self.is_sqlite:
                begin(connection)
            else:  # psycopg then begins by itself, for far less than a statement costs
                driver: Any = connection.connection.driver_connection
                driver.autocommit = False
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


def begin(connection: Connection) -> None:
    # SQLite waits for the write lock only if it is asked for before the first read.
    connection.exec_driver_sql("BEGIN" if is_postgresql(connection) else "BEGIN IMMEDIATE")


def is_postgresql(connection: Connection) -> bool:
    return connection.dialect.name == "postgresql"


def upsert(connection: Connection, table: Any) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that takes an ON CONFLICT clause."""
    return postgresql.insert(table) if is_postgresql(connection) else sqlite.insert(table)


def sqlite_engine(url: URL, synchronous: str = "FULL") -> Engine:
    folder = Path(str(url.database)).parent
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadSettings(f"Cannot make the data folder {folder}: {error.strerror}.") from error
    engine = create_engine(
        url, connect_args={"isolation_level": None, "timeout": LOCK_WAIT_SECONDS}, **_POOL
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _record: object) -> None:
        _use_write_ahead_log(connection)
        connection.execute(f"PRAGMA synchronous = {synchronous}")
        connection.execute("PRAGMA foreign_keys = ON")
        # As a deterministic function it is called once a statement, and can bound an index scan.
        connection.create_function("from_now", 1, sqlite_from_now, deterministic=True)

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    # When two processes switch a new file at once, SQLite refuses one without waiting.
    deadline = time.monotonic() + LOCK_WAIT_SECONDS
    while True:
        try:
            with closing(connection.execute("PRAGMA journal_mode = WAL")):
                return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def _postgresql_engine(url: URL) -> Engine:
    timeouts = {
        "connect_timeout": 3,
        "keepalives_idle": 10,
        "keepalives_interval": 5,
        "tcp_user_timeout": 15_000,
    }
    unset = {name: value for name, value in timeouts.items() if name not in url.query}
    engine = create_engine(url, connect_args={"autocommit": True, **unset}, **_POOL)

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _record: object) -> None:
        # A process that freezes inside a transaction must not keep its rows locked.
        connection.execute(
            "SET idle_in_transaction_session_timeout = '5s';"
            f"SET lock_timeout = '{LOCK_WAIT_SECONDS}s'; SET timezone = 'UTC'"
        )

    @event.listens_for(engine, "checkout")
    def replace_if_closed(connection: Any, _record: object, _proxy: object) -> None:
        # A server says nothing to an idle connection but goodbye. Looking for that, or for a
        # failed keep-alive, does the work of a ping without its round trip.
        socket = select.poll()
        socket.register(connection.fileno(), select.POLLIN)
        if socket.poll(0):
            raise exc.DisconnectionError

    @event.listens_for(engine, "checkout")
    def undo_transaction_mode(connection: Any, _record: object, _proxy: object) -> None:
        if not connection.autocommit:
            connection.autocommit = True

    return engine
