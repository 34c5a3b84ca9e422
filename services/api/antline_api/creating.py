"""What the creating routes share: one transaction, `Idempotency-Key`, and publishing after."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from flask import Response, g, jsonify, request
from sqlalchemy import Connection

from antline_api.errors import refuse
from antline_api.service import current_service
from antline_store import idempotency
from antline_store.idempotency import KeyedRequest
from antline_store.runs import Run
from antline_store.tables import Document

MAX_KEY_LENGTH = 255


@dataclass(frozen=True)
class Created:
    status: int
    location: str
    body: Document
    queued: Sequence[Run] = ()  # the runs to publish once they are committed

    def answer(self) -> Document:
        # A repeat may come by another way than through the same proxy.
        location = self.location.removeprefix(request.script_root)
        return {"status": self.status, "location": location, "body": self.body}


Write = Callable[[Connection], Created]


def create_once(identity: Any, prepare: Callable[[], Write]) -> Response:
    """Create something, or repeat the answer that this request's key has had.

    `identity` is the request's content, as JSON data. `prepare` checks it outside any transaction,
    and returns the function that stores it. A repeat is not checked again, so it gets its first
    answer even when the queue has filled up or its problem has been deleted since.
    """
    service, keyed = current_service(), _keyed_request(identity)
    if keyed is not None:
        with service.database.connect() as connection:
            if answer := idempotency.earlier_answer(connection, keyed):
                return _response(answer)
    write = prepare()
    queued: list[Run] = []
    with service.database.transaction() as connection:

        def create() -> Document:
            created = write(connection)
            queued.extend(created.queued)
            return created.answer()

        answer = create() if keyed is None else idempotency.answer_once(connection, keyed, create)
    if queued:
        service.publish(queued)
    return _response(answer)


def _keyed_request(identity: Any) -> KeyedRequest | None:
    key = request.headers.get("Idempotency-Key")
    if key is None:
        return None
    if not (0 < len(key) <= MAX_KEY_LENGTH and key.isascii() and key.isprintable()):
        refuse("", f"Idempotency-Key must be 1 to {MAX_KEY_LENGTH} printable ASCII characters")
    fingerprint = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()
    return KeyedRequest(f"{g.key_id or ''} {request.path}", key, fingerprint)


def _response(answer: Document) -> Response:
    response = jsonify(answer["body"])
    response.status_code = answer["status"]
    response.headers["Location"] = request.script_root + answer["location"]
    return response
