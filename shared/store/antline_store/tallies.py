"""Counts and durations for the metrics. They are stored, so any API process can report them all."""

import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from sqlalchemy import Connection, TextClause, select, text

from antline_store.tables import Tallies

BUCKETS = (0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 10.0, 30.0, 60.0, 300.0, 900.0, 3600.0, math.inf)


class Tally(NamedTuple):
    name: str
    bucket: str
    amount: float = 0.0


def duration(name: str, seconds: float) -> Tally:
    return Tally(name, str(next(bound for bound in BUCKETS if seconds <= bound)), seconds)


def add(connection: Connection, *tallies: Tally) -> None:
    """Count each tally once. They go in sorted, so that two transactions cannot deadlock."""
    values = {
        f"{field}{place}": value
        for place, tally in enumerate(sorted(tallies))
        for field, value in tally._asdict().items()
    }
    connection.execute(_adding(len(tallies)), values)


@cache
def _adding(count: int) -> TextClause:
    rows = ", ".join(f"(:name{place}, :bucket{place}, 1, :amount{place})" for place in range(count))
    return text(
        f"INSERT INTO tallies (name, bucket, count, total) VALUES {rows} "
        "ON CONFLICT (name, bucket) DO UPDATE "
        "SET count = tallies.count + 1, total = tallies.total + excluded.total"
    )


def read(connection: Connection) -> dict[str, dict[str, tuple[int, float]]]:
    """The count and the total amount, by name and bucket."""
    found: dict[str, dict[str, tuple[int, float]]] = defaultdict(dict)
    query = select(Tallies.name, Tallies.bucket, Tallies.count, Tallies.total)
    for name, bucket, count, total in connection.execute(query):
        found[name][bucket] = (count, total)
    return found
