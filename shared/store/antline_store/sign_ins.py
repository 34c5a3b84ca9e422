"""Browsers that have signed in with an API key. A sign-in ends with its key, or in 12 hours."""

import secrets

from sqlalchemy import Connection, delete, insert, select

from antline_store.clock import NOW, FromNow
from antline_store.keys import digest
from antline_store.tables import ApiKeys, SignIns

LIFE_SECONDS = 12 * 3600


def create(connection: Connection, key_id: str) -> str:
    """A token for the browser to keep in the key's place."""
    token = secrets.token_urlsafe(32)
    connection.execute(delete(SignIns).where(SignIns.expires_at < NOW))
    row = insert(SignIns).values(digest=digest(token), key_id=key_id)
    connection.execute(row.values(expires_at=FromNow(float(LIFE_SECONDS))))
    return token


def identify(connection: Connection, token: str) -> str | None:
    """The id of the key that the token stands for, while both hold."""
    query = select(ApiKeys.id).join(SignIns).where(SignIns.digest == digest(token))
    return connection.scalar(query.where(SignIns.expires_at > NOW, ApiKeys.revoked_at.is_(None)))


def end(connection: Connection, token: str) -> None:
    connection.execute(delete(SignIns).where(SignIns.digest == digest(token)))
