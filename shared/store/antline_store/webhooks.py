"""Where webhooks may go, and which are due. A run's final update makes its webhook due."""

from collections.abc import Collection

from sqlalchemy import Connection, select, update
from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from antline_store.clock import NOW, FromNow
from antline_store.runs import RUN_COLUMNS, Run
from antline_store.tables import Runs

_DEFAULT_PORTS = {"http": 80, "https": 443}
_DUE = select(Runs.id).where(Runs.webhook_due_at <= NOW).order_by(Runs.webhook_due_at).limit(1)


def refusal(callback_url: str, hosts: Collection[str]) -> str | None:
    """Why no webhook may go to this address, if so. It is parsed as the sender will parse it."""
    try:
        url = parse_url(callback_url)
    except LocationParseError:
        return "This is not a URL."
    if url.scheme not in _DEFAULT_PORTS or not url.host:
        return "Give an http:// or https:// URL."
    if url.auth is not None or "\\" in callback_url:
        return "The URL may not hold a user name, a password or a backslash."
    port = _DEFAULT_PORTS[url.scheme] if url.port is None else url.port
    if url.host not in hosts and f"{url.host}:{port}" not in hosts:
        return f"The operator has not listed {url.netloc} in ANTLINE_WEBHOOK_HOSTS."
    return None


def take_due(connection: Connection, hold_seconds: float) -> Run | None:
    """A run whose webhook is due. It is due again after the hold, in case this sender dies."""
    if connection.scalar(_DUE) is None:  # spares SQLite the write lock
        return None
    row = connection.execute(
        update(Runs)
        .where(Runs.id == _DUE.with_for_update(skip_locked=True).scalar_subquery())
        .values(webhook_due_at=FromNow(hold_seconds), webhook_attempts=Runs.webhook_attempts + 1)
        .returning(*RUN_COLUMNS)
    ).first()
    return None if row is None else Run(*row)


def record_delivery(connection: Connection, run: Run) -> None:
    delivered = {"webhook_delivered_at": NOW, "webhook_due_at": None, "webhook_error": None}
    connection.execute(update(Runs).filter_by(id=run.id).values(delivered))


def record_failure(connection: Connection, run: Run, error: str, retry_in: float | None) -> None:
    """Note why the attempt failed, and when to make the next. None gives up."""
    connection.execute(
        update(Runs)
        .filter_by(id=run.id, webhook_attempts=run.webhook_attempts, webhook_delivered_at=None)
        .values(webhook_error=error, webhook_due_at=None if retry_in is None else FromNow(retry_in))
    )
