"""Where webhooks may go, and which are due. A run's final update makes its webhook due."""

import json
from collections.abc import Collection
from typing import Any, NamedTuple
from uuid import UUID

from sqlalchemy import Connection, func, select, update
from urllib3.exceptions import LocationParseError
from urllib3.util import parse_url

from antline_store.clock import NOW, FromNow
from antline_store.runs import RUN_COLUMNS, Run
from antline_store.tables import Runs

_DEFAULT_PORTS = {"http": 80, "https": 443}
_DUE = Runs.webhook_due_at <= NOW
_NO_MORE: dict[str, Any] = {"webhook_due_at": None, "webhook_body": None}


class Webhook(NamedTuple):
    run_id: UUID
    url: str
    attempt: int
    body: str


class Undelivered(NamedTuple):
    pending: int
    failed: int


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


def due(connection: Connection) -> dict[UUID, str]:
    """The URL of each run whose webhook is due, the longest due first."""
    query = select(Runs.id, Runs.callback_url).where(_DUE).order_by(Runs.webhook_due_at)
    return {run_id: str(url) for run_id, url in connection.execute(query)}


def take(connection: Connection, run_id: UUID, hold_seconds: float) -> Webhook | None:
    """Begin an attempt, if one is due. The next is due after the hold, in case this sender dies.

    Call it in a transaction. The first attempt fixes the body, as the run's label may change.
    """
    this_run = update(Runs).filter_by(id=run_id)
    row = connection.execute(
        this_run.where(_DUE)
        .values(webhook_due_at=FromNow(hold_seconds), webhook_attempts=Runs.webhook_attempts + 1)
        .returning(Runs.webhook_body, *RUN_COLUMNS)
    ).first()
    if row is None:
        return None
    body, run = row.webhook_body, Run(*row[1:])
    if body is None:
        body = _body(run)
        connection.execute(this_run.values(webhook_body=body))
    return Webhook(run_id, str(run.callback_url), run.webhook_attempts, body)


def record_delivery(connection: Connection, webhook: Webhook) -> None:
    run = update(Runs).filter_by(id=webhook.run_id)
    connection.execute(run.values(webhook_delivered_at=NOW, webhook_error=None, **_NO_MORE))


def record_failure(
    connection: Connection, webhook: Webhook, error: str, retry_in: float | None
) -> None:
    """Note why the attempt failed, and when to make the next. None gives up."""
    then = _NO_MORE if retry_in is None else {"webhook_due_at": FromNow(retry_in)}
    connection.execute(
        update(Runs)
        .filter_by(id=webhook.run_id, webhook_attempts=webhook.attempt, webhook_delivered_at=None)
        .values(webhook_error=error, **then)
    )


def undelivered(connection: Connection) -> Undelivered:
    """How many runs have ended without their webhook having arrived."""
    query = select(func.count(), func.count(Runs.webhook_due_at)).where(
        Runs.callback_url.is_not(None),
        Runs.webhook_delivered_at.is_(None),
        Runs.finished_at.is_not(None),
    )
    total, pending = connection.execute(query).one()
    return Undelivered(pending, total - pending)


def _body(run: Run) -> str:
    data = run.to_dict()
    del data["webhook"]  # it tells of this very message
    event = {"type": f"run.{run.status}", "timestamp": data["finished_at"], "data": data}
    return json.dumps(event, separators=(",", ":"))
