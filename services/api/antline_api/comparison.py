"""Stored runs as the library compares them, for the route and the page alike."""

from collections.abc import Sequence
from typing import Annotated, NamedTuple
from uuid import UUID

from pydantic import BaseModel, Field, PlainValidator, WithJsonSchema
from sqlalchemy import Connection
from werkzeug.exceptions import Conflict

import antline
from antline.internal import BalanceDocuments, ComparedDocuments, compare_documents
from antline_api import schemas
from antline_store import problems, runs
from antline_store.runs import Run
from antline_store.tables import Document

MAX_RUNS = 10


def _run_ids(text: str) -> list[UUID]:
    try:
        ids = [UUID(part.strip()) for part in text.split(",")]
    except ValueError:
        raise ValueError("give the ids of runs, with commas between them") from None
    if not 2 <= len(ids) <= MAX_RUNS:
        raise ValueError(f"give 2 to {MAX_RUNS} runs to compare, not {len(ids)}")
    return ids


RunIds = Annotated[list[UUID], PlainValidator(_run_ids), WithJsonSchema({"type": "string"})]


class ComparedRun(schemas.Run):
    """A run whose `options` and `result` have their times in the comparison's unit."""

    problem_name: str | None
    time_factor: float = Field(description="What its own times were multiplied by.")
    differences: dict[str, float] = Field(description="Each figure, less that of the first run.")
    changes: antline.Changes


class Comparison(BaseModel):
    time_unit: str | None = Field(description="That of the first run's problem.")
    runs: list[ComparedRun] = Field(description="In the order asked for.")


class StoredComparison(NamedTuple):
    """The runs as they are stored, and in the same order what the library has made of each."""

    runs: list[Run]
    balances: list[ComparedDocuments]

    def to_dict(self) -> Document:
        """A `Comparison`."""
        pairs = zip(self.runs, self.balances, strict=True)
        return {
            "time_unit": self.balances[0].problem["time_unit"],
            "runs": [run.to_dict() | balance.to_dict() for run, balance in pairs],
        }


def compare_stored(connection: Connection, run_ids: Sequence[UUID]) -> StoredComparison:
    found = [runs.get(connection, run_id) for run_id in run_ids]
    documents: dict[UUID, Document] = {}
    balances = []
    for run in found:
        if run.result is None:
            raise Conflict(f"Run {run.id} is {run.status}, and has no balance to compare.")
        if run.problem_id not in documents:
            _, documents[run.problem_id] = problems.get(connection, run.problem_id)
        balances.append(BalanceDocuments(documents[run.problem_id], run.options, run.result))
    return StoredComparison(found, compare_documents(balances, "run", run_ids))
