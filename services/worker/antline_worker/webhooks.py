"""Sending webhooks, signed as the Standard Webhooks specification has it."""

import base64
import hmac
import logging
import threading
import time
from collections import defaultdict
from http import HTTPStatus
from http.client import HTTPException
from uuid import UUID

from urllib3.exceptions import HTTPError
from urllib3.util import Url, parse_url

from antline import __version__
from antline_store import webhooks
from antline_store.database import Database
from antline_store.errors import Unavailable
from antline_store.settings import Settings
from antline_store.webhooks import Webhook
from antline_worker.http_post import post

MAX_ATTEMPTS = 12
TIMEOUT_SECONDS = 10.0
_LONGEST_PAUSE_SECONDS = 6 * 3600.0
_SENDERS = 64
_SENDERS_A_HOST = 4

_log = logging.getLogger(__name__)


class _Undelivered(Exception):
    def __init__(self, cause: str, *, for_good: bool = False) -> None:
        super().__init__(cause)
        self.for_good = for_good


class WebhookSender:
    """A thread for each URL with webhooks that are due, so a slow receiver delays only its own."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self._threads: dict[Url, threading.Thread] = {}

    def start_due(self) -> list[threading.Thread]:
        """Start an attempt at each webhook that is due. Returns the threads that are at work."""
        self._threads = {url: thread for url, thread in self._threads.items() if thread.is_alive()}
        with self._database.connect() as connection:
            due = webhooks.due(connection)
        by_url = defaultdict(list)
        for run_id, address in due.items():
            by_url[parse_url(address)._replace(query=None, fragment=None)].append(run_id)
        for url, run_ids in by_url.items():
            to_its_host = sum(busy.netloc == url.netloc for busy in self._threads)
            has_room = to_its_host < _SENDERS_A_HOST and len(self._threads) < _SENDERS
            if has_room and url not in self._threads:
                self._threads[url] = threading.Thread(target=self._send, args=run_ids, daemon=True)
                self._threads[url].start()
        return list(self._threads.values())

    def _send(self, *run_ids: UUID) -> None:
        try:
            for run_id in run_ids:
                self._attempt(run_id)
        except Unavailable as error:  # they stay due, and the worker logs the outage
            _log.debug("webhooks put off", extra={"cause": str(error)})
        except Exception:
            _log.exception("sending webhooks fails")

    def _attempt(self, run_id: UUID) -> None:
        with self._database.transaction() as connection:
            webhook = webhooks.take(connection, run_id, 2 * TIMEOUT_SECONDS)
        if webhook is None:
            return
        fields = {"run_id": str(run_id), "webhook_attempt": webhook.attempt}
        try:
            _deliver(webhook, self._settings)
        except _Undelivered as error:
            pause = None if error.for_good else retry_pause(webhook.attempt, self._settings)
            with self._database.connect() as connection:
                webhooks.record_failure(connection, webhook, str(error), pause)
            _log.warning("webhook failed", extra=fields | {"cause": str(error), "retry_in": pause})
        else:
            with self._database.connect() as connection:
                webhooks.record_delivery(connection, webhook)
            _log.info("webhook delivered", extra=fields)


def retry_pause(attempts: int, settings: Settings) -> float | None:
    """The seconds until the next attempt, or None after the last."""
    if attempts >= MAX_ATTEMPTS:
        return None
    return min(settings.webhook_retry_seconds * 3.0 ** (attempts - 1), _LONGEST_PAUSE_SECONDS)


def _deliver(webhook: Webhook, settings: Settings) -> None:
    # The operator may have taken the host off the list since the run was accepted.
    refusal = webhooks.refusal(webhook.url, settings.webhook_hosts)
    if refusal or settings.webhook_secret is None:
        raise _Undelivered(refusal or "ANTLINE_WEBHOOK_SECRET is not set.")
    body, secret = webhook.body.encode(), settings.webhook_secret.get_secret_value()
    headers = _signed_headers(f"msg_{webhook.run_id.hex}", body, secret)
    try:
        status = post(parse_url(webhook.url), body, headers, TIMEOUT_SECONDS)
    except TimeoutError as error:
        raise _Undelivered(f"The receiver did not answer in {TIMEOUT_SECONDS:g} s.") from error
    except (HTTPError, HTTPException, OSError, ValueError) as error:
        # The error's own text may quote the URL, and so a token in it.
        raise _Undelivered(f"The receiver was not reached: {type(error).__name__}.") from error
    if not 200 <= status < 300:
        raise _Undelivered(f"The receiver answered {status}.", for_good=status == HTTPStatus.GONE)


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
