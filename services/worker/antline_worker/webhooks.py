"""Sending webhooks, signed as the Standard Webhooks specification has it."""

import base64
import hmac
import json
import logging
import time
from http import HTTPStatus

import urllib3

from antline import __version__
from antline_store import webhooks
from antline_store.database import Database
from antline_store.runs import Run
from antline_store.settings import Settings

MAX_ATTEMPTS = 12
_LONGEST_PAUSE_SECONDS = 6 * 3600.0
_TIMEOUT_SECONDS = 10.0
_HOLD_SECONDS = 2 * _TIMEOUT_SECONDS

_log = logging.getLogger(__name__)


class _Undelivered(Exception):
    def __init__(self, cause: str, *, for_good: bool = False) -> None:
        super().__init__(cause)
        self.for_good = for_good


def send_due(database: Database, settings: Settings) -> None:
    """Make one attempt at each webhook that is due."""
    while True:
        with database.connect() as connection:
            run = webhooks.take_due(connection, _HOLD_SECONDS)
        if run is None:
            return
        fields = {"run_id": str(run.id), "webhook_attempt": run.webhook_attempts}
        try:
            _post(run, settings)
        except _Undelivered as error:
            pause = None if error.for_good else retry_pause(run.webhook_attempts, settings)
            with database.connect() as connection:
                webhooks.record_failure(connection, run, str(error), pause)
            _log.warning("webhook failed", extra=fields | {"cause": str(error), "retry_in": pause})
        else:
            with database.connect() as connection:
                webhooks.record_delivery(connection, run)
            _log.info("webhook delivered", extra=fields)


def retry_pause(attempts: int, settings: Settings) -> float | None:
    """The seconds until the next attempt, or None after the last."""
    if attempts >= MAX_ATTEMPTS:
        return None
    return min(settings.webhook_retry_seconds * 3.0 ** (attempts - 1), _LONGEST_PAUSE_SECONDS)


def _post(run: Run, settings: Settings) -> None:
    url = run.callback_url or ""
    # The operator may have taken the host off the list since the run was accepted.
    refusal = webhooks.refusal(url, settings.webhook_hosts)
    if refusal or settings.webhook_secret is None:
        raise _Undelivered(refusal or "ANTLINE_WEBHOOK_SECRET is not set.")
    body = _body(run)
    headers = _signed_headers(f"msg_{run.id.hex}", body, settings.webhook_secret.get_secret_value())
    try:
        with urllib3.PoolManager(retries=False, timeout=_TIMEOUT_SECONDS) as http:
            answer = http.request(
                "POST", url, body=body, headers=headers, redirect=False, preload_content=False
            )
            answer.close()
    except (urllib3.exceptions.HTTPError, OSError, ValueError) as error:
        # The error's own text may quote the URL, and so a token in it.
        raise _Undelivered(f"The receiver was not reached: {type(error).__name__}.") from error
    if not 200 <= answer.status < 300:
        gone = answer.status == HTTPStatus.GONE
        raise _Undelivered(f"The receiver answered {answer.status}.", for_good=gone)


def _body(run: Run) -> bytes:
    data = run.to_dict()
    del data["webhook"]  # it differs from attempt to attempt, and the message must not
    event = {"type": f"run.{run.status}", "timestamp": data["finished_at"], "data": data}
    return json.dumps(event, separators=(",", ":")).encode()


def _signed_headers(message_id: str, body: bytes, secret: str) -> dict[str, str]:
    timestamp = str(int(time.time()))
    key = base64.b64decode(secret.removeprefix("whsec_"))
    signature = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "content-type": "application/json",
        "user-agent": f"Antline/{__version__}",
        "webhook-id": message_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }
