"""SQLAlchemy's engines, set up for SQLite and for PostgreSQL."""

import select
import sqlite3
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Engine, create_engine, event, exc
from sqlalchemy.engine import ExceptionContext

from antline_store.clock import sqlite_from_now
from antline_store.errors import BadSettings

_POOL = {
    "pool_size": 8,
    "max_overflow": 8,
    "pool_use_lifo": True,  # the connection used last has the warmest caches
    "hide_parameters": True,
}
_LIBPQ_DEFAULTS = {
    "connect_timeout": 3,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "tcp_user_timeout": 15_000,
    "client_encoding": "utf8",
}
_READ_ONLY, _DISK_FULL = "25006", "53100"  # PostgreSQL's SQLSTATEs
_SQLITE_UNWRITABLE = ("SQLITE_FULL", "SQLITE_READONLY", "SQLITE_IOERR_WRITE")


def lock_wait(timeout: float) -> float:
    """A wait for a lock ends before the timeout, so that the error names the lock."""
    return 0.8 * timeout


def refuses_writes(error: BaseException | None) -> bool:
    """Whether a driver's error says that the database is read-only or out of space."""
    sqlite_name: str = getattr(error, "sqlite_errorname", "")
    sqlstate = getattr(error, "sqlstate", None)
    return sqlstate in (_READ_ONLY, _DISK_FULL) or sqlite_name.startswith(_SQLITE_UNWRITABLE)


def sqlite_engine(url: URL, timeout: float, *, durable: bool) -> Engine:
    folder = Path(str(url.database)).parent
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise BadSettings(f"Cannot make the data folder {folder}: {error.strerror}.") from error
    arguments = {"isolation_level": None, "timeout": lock_wait(timeout)}
    engine = create_engine(url, connect_args=arguments, pool_timeout=timeout, **_POOL)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _record: object) -> None:
        _use_write_ahead_log(connection, lock_wait(timeout))
        connection.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
        connection.execute("PRAGMA foreign_keys = ON")
        # As a deterministic function it is called once a statement, and can bound an index scan.
        connection.create_function("from_now", 1, sqlite_from_now, deterministic=True)

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection, seconds: float) -> None:
    # When two processes switch a new file at once, SQLite refuses one without waiting.
    deadline = time.monotonic() + seconds
    while True:
        try:
            with closing(connection.execute("PRAGMA journal_mode = WAL")):
                return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


def postgresql_engine(url: URL, timeout: float) -> Engine:
    """No setting is made for a session, since behind a pooler the session is not ours to keep."""
    from antline_store.postgresql import TimedConnection  # psycopg is slow to import

    engine = create_engine(url, pool_timeout=timeout, **_POOL)

    @event.listens_for(engine, "do_connect")
    def connect(_dialect: object, _record: object, _arguments: object, given: Any) -> Any:
        return TimedConnection.open(timeout, _LIBPQ_DEFAULTS | given)

    @event.listens_for(engine, "checkout")
    def replace_if_closed(connection: Any, _record: object, _proxy: object) -> None:
        # A server says nothing to an idle connection but goodbye. Looking for that, or for a
        # failed keep-alive, does the work of a ping without its round trip.
        socket = select.poll()
        socket.register(connection.fileno(), select.POLLIN)
        if socket.poll(0):
            raise exc.DisconnectionError

    @event.listens_for(engine, "handle_error")
    def replace_all_if_read_only(context: ExceptionContext) -> None:
        # After a switchover the pooled connections lead to the old primary, and new ones do not.
        if getattr(context.original_exception, "sqlstate", None) == _READ_ONLY:
            context.is_disconnect = True

    return engine
