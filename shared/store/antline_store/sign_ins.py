"""Browsers that have signed in with an API key. A sign-in ends with its key, or in 12 hours."""

import secrets

from sqlalchemy import Connection, delete, insert, select

from antline_store.clock import NOW, FromNow
from antline_store.keys import ApiKey, digest, in_force
from antline_store.tables import ApiKeys, SignIns

LIFE_SECONDS = 12 * 3600


def create(connection: Connection, key_id: str) -> str:
    """A token for the browser to keep in the key's place."""
    token = secrets.token_urlsafe(32)
    connection.execute(delete(SignIns).where(SignIns.expires_at < NOW))
    row = insert(SignIns).values(digest=digest(token), key_id=key_id)
    connection.execute(row.values(expires_at=FromNow(float(LIFE_SECONDS))))
    return token


def identify(connection: Connection, token: str) -> ApiKey | None:
    """The key that the token stands for, while both hold."""
    key_id = select(SignIns.key_id).where(SignIns.digest == digest(token), SignIns.expires_at > NOW)
    return in_force(connection, ApiKeys.id == key_id.scalar_subquery())


def end(connection: Connection, token: str) -> None:
    connection.execute(delete(SignIns).where(SignIns.digest == digest(token)))
