"""A run's history: one row an iteration, always those of its latest attempt."""

from collections.abc import Sequence
from functools import cache
from typing import Any
from uuid import UUID

import msgspec
from sqlalchemy import Connection, TextClause, Uuid, bindparam, delete, select, text

from antline import HistoryRow
from antline_store.tables import Document, History, Runs

# The database splits the batch into rows. That costs the solver's process far less than binding
# each row would. A batch is sent again when its commit was not confirmed, hence ON CONFLICT.
_APPENDING = (
    "INSERT INTO history (run_id, iteration, document) {rows} WHERE {when} ON CONFLICT DO NOTHING"
)
_ROWS = {
    "postgresql": "SELECT :run_id, :stored + place, document FROM json_array_elements("
    "CAST(:batch AS json)) WITH ORDINALITY AS batch (document, place)",
    "sqlite": "SELECT :run_id, :stored + key + 1, value FROM json_each(:batch)",
}


@cache
def appending(dialect: str, when: str = "true") -> TextClause:
    """The statement that adds a `batch` to the run `:run_id`, on a condition in SQL."""
    sql = _APPENDING.format(rows=_ROWS[dialect], when=when)
    return text(sql).bindparams(bindparam("run_id", type_=Uuid))


def batch(stored: int, rows: Sequence[HistoryRow]) -> dict[str, Any]:
    """The parameters for the rows that follow the `stored` earlier ones."""
    # Encoding holds the solver up, and msgspec takes a third of the time that Pydantic does.
    encoded = msgspec.json.encode(rows, enc_hook=lambda numpy_scalar: numpy_scalar.item())
    # As in `HistoryRow.to_dict`, a line that does not count its operators has no such field.
    return {"stored": stored, "batch": encoded.replace(b',"operator_count":null', b"").decode()}


def append(connection: Connection, run_id: UUID, stored: int, rows: Sequence[HistoryRow]) -> None:
    if rows:
        values = {"run_id": run_id, **batch(stored, rows)}
        connection.execute(appending(connection.dialect.name), values)


def clear(connection: Connection, run_id: UUID) -> None:
    connection.execute(delete(History).where(History.run_id == run_id))


def read(
    connection: Connection,
    run_id: UUID,
    *,
    after: int = 0,
    limit: int | None = None,
    attempt: int | None = None,
) -> list[Document]:
    """The rows after an iteration. Given an attempt, none if the run has started over since."""
    query = select(History.document).where(History.run_id == run_id, History.iteration > after)
    if attempt is not None:
        query = query.where(select(Runs.id).filter_by(id=run_id, attempt=attempt).exists())
    return list(connection.scalars(query.order_by(History.iteration).limit(limit)))


def sample(connection: Connection, run_id: UUID, stored: int, steps: int = 200) -> list[Document]:
    """Enough of the rows to plot: evenly spread, and closer at the start, where most changes."""
    shares = [step / steps for step in range(steps + 1)]
    wanted = {round(stored * share) for share in shares} | {round(stored**s) for s in shares}
    query = select(History.document).where(History.run_id == run_id, History.iteration.in_(wanted))
    return list(connection.scalars(query.order_by(History.iteration)))
