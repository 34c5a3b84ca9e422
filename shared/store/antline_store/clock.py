"""Timestamps. They come from the database's clock, so that hosts need not agree on the time."""

from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import DateTime, Dialect, TypeDecorator
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.compiler import SQLCompiler
from sqlalchemy.sql.functions import FunctionElement


class UtcTime(TypeDecorator[datetime]):
    """A moment that is read back in UTC, also from SQLite, which keeps no time zone."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


class FromNow(FunctionElement[datetime]):
    """`FromNow(seconds)` is that long after the database's present; negative is the past."""

    type = UtcTime()
    inherit_cache = True


NOW = FromNow(0.0)


@compiles(FromNow, "postgresql")
def _on_postgresql(element: FromNow, compiler: SQLCompiler, **options: Any) -> str:
    seconds = compiler.process(element.clauses, **options)
    return f"(statement_timestamp() + make_interval(secs => {seconds}))"


@compiles(FromNow, "sqlite")
def _on_sqlite(element: FromNow, compiler: SQLCompiler, **options: Any) -> str:
    return f"from_now({compiler.process(element.clauses, **options)})"


def sqlite_from_now(seconds: float) -> str:
    """The SQL function `from_now`. SQLite's own clock is too coarse to put runs in order."""
    return f"{datetime.now(UTC) + timedelta(seconds=seconds):%Y-%m-%d %H:%M:%S.%f}"


def rfc3339(moment: datetime | None) -> str | None:
    return None if moment is None else f"{moment:%Y-%m-%dT%H:%M:%S.%f}Z"
