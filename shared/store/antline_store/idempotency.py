"""First answers, kept by idempotency key so that a repeated request creates nothing twice."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import Connection, delete, select, update

from antline_store.clock import NOW, FromNow
from antline_store.database import upsert
from antline_store.errors import KeyReused
from antline_store.tables import Document, IdempotencyKeys

KEPT_SECONDS = 7 * 24 * 3600.0


@dataclass(frozen=True)
class KeyedRequest:
    scope: str  # who sent it, and to which route
    key: str
    fingerprint: str  # of its body


def earlier_answer(connection: Connection, request: KeyedRequest) -> Document | None:
    query = select(IdempotencyKeys.fingerprint, IdempotencyKeys.answer)
    row = connection.execute(query.filter_by(scope=request.scope, key=request.key)).first()
    if row is None:
        return None
    fingerprint, answer = row
    if fingerprint != request.fingerprint:
        raise KeyReused("This Idempotency-Key was already used with another body. Use a new key.")
    return answer


def answer_once(
    connection: Connection, request: KeyedRequest, create: Callable[[], Document]
) -> Document:
    """Inside a transaction: the key's first answer, from `create` if there is none yet.

    The key goes in first, so a twin request waits at its own insert until this one has committed.
    """
    reserve = upsert(connection, IdempotencyKeys).values(**vars(request), created_at=NOW, answer={})
    while not connection.scalar(reserve.on_conflict_do_nothing().returning(IdempotencyKeys.key)):
        if (answer := earlier_answer(connection, request)) is not None:
            return answer
    answer = create()
    this_key = update(IdempotencyKeys).filter_by(scope=request.scope, key=request.key)
    connection.execute(this_key.values(answer=answer))
    return answer


def forget_old(connection: Connection) -> None:
    old = IdempotencyKeys.created_at < FromNow(-KEPT_SECONDS)
    connection.execute(delete(IdempotencyKeys).where(old))
