"""`/comparisons`: runs side by side."""

from pydantic import Field

from antline_api import comparison, openapi
from antline_api.openapi import answer, failures
from antline_api.parameters import Query
from antline_api.service import current_service
from antline_store.tables import Document

api = openapi.blueprint("comparisons")


class ComparisonQuery(Query):
    runs: comparison.RunIds = Field(
        description=f"2 to {comparison.MAX_RUNS} run ids, with commas between them."
    )


@api.get(
    "/comparisons",
    responses={200: answer(comparison.Comparison, "The runs."), **failures(404, 409)},
)
def compare_runs(query: ComparisonQuery) -> Document:
    """Compare runs with the first of them, also across revisions of a line"""
    with current_service().database.connect() as connection:
        return comparison.compare_stored(connection, query.runs).to_dict()
