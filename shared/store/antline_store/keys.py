"""API keys. Only a digest is stored; a key has 256 random bits, so a fast hash is enough."""

import hashlib
import secrets
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from antline_store.clock import NOW
from antline_store.errors import NotFound
from antline_store.tables import ApiKeys, Scope


class ApiKey(NamedTuple):
    id: str
    name: str
    scope: str
    created_at: datetime
    revoked_at: datetime | None


_ALL = select(*(ApiKeys.__table__.c[name] for name in ApiKey._fields))
_IN_FORCE = _ALL.where(ApiKeys.revoked_at.is_(None))


def create(connection: Connection, name: str, scope: Scope = Scope.WRITE) -> tuple[str, str]:
    """A new key's id, and the key itself, which cannot be read again."""
    key_id, key = secrets.token_hex(6), f"antline_key_{secrets.token_urlsafe(32)}"
    row = insert(ApiKeys).values(id=key_id, name=name, scope=scope, digest=digest(key))
    connection.execute(row.values(created_at=NOW))
    return key_id, key


def identify(connection: Connection, key: str) -> ApiKey | None:
    return in_force(connection, ApiKeys.digest == digest(key))


def in_force(connection: Connection, condition: ColumnElement[bool]) -> ApiKey | None:
    """The key that meets the condition, unless it is revoked."""
    row = connection.execute(_IN_FORCE.where(condition)).first()
    return None if row is None else ApiKey(*row)


def name_of(connection: Connection, key_id: str) -> str | None:
    return connection.scalar(select(ApiKeys.name).filter_by(id=key_id))


def list_all(connection: Connection) -> list[ApiKey]:
    return [ApiKey(*row) for row in connection.execute(_ALL.order_by(ApiKeys.created_at))]


def revoke(connection: Connection, id_or_key: str) -> None:
    revoked_at = func.coalesce(ApiKeys.revoked_at, NOW)
    this_key = update(ApiKeys).where(
        (ApiKeys.id == id_or_key) | (ApiKeys.digest == digest(id_or_key))
    )
    if not connection.execute(this_key.values(revoked_at=revoked_at)).rowcount:
        raise NotFound("No key has that id. `antline keys list` shows the ids.")


def digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()
