"""API keys. Only a digest is stored; a key has 256 random bits, so a fast hash is enough."""

import hashlib
import secrets
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, func, insert, select, update

from antline_store.clock import NOW
from antline_store.errors import NotFound
from antline_store.tables import ApiKeys


class ApiKey(NamedTuple):
    id: str
    name: str
    created_at: datetime
    revoked_at: datetime | None


def create(connection: Connection, name: str) -> tuple[str, str]:
    """A new key's id, and the key itself, which cannot be read again."""
    key_id, key = secrets.token_hex(6), f"antline_key_{secrets.token_urlsafe(32)}"
    connection.execute(
        insert(ApiKeys).values(id=key_id, name=name, digest=digest(key), created_at=NOW)
    )
    return key_id, key


def identify(connection: Connection, key: str) -> str | None:
    """The id of the key, unless it is unknown or revoked."""
    return connection.scalar(select(ApiKeys.id).filter_by(digest=digest(key), revoked_at=None))


def list_all(connection: Connection) -> list[ApiKey]:
    query = select(ApiKeys.id, ApiKeys.name, ApiKeys.created_at, ApiKeys.revoked_at)
    return [ApiKey(*row) for row in connection.execute(query.order_by(ApiKeys.created_at))]


def revoke(connection: Connection, id_or_key: str) -> None:
    revoked_at = func.coalesce(ApiKeys.revoked_at, NOW)
    this_key = update(ApiKeys).where(
        (ApiKeys.id == id_or_key) | (ApiKeys.digest == digest(id_or_key))
    )
    if not connection.execute(this_key.values(revoked_at=revoked_at)).rowcount:
        raise NotFound("No key has that id. `antline keys list` shows the ids.")


def digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
