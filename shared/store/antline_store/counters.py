"""Counts and durations for the metrics. They are stored, so any API process can report them all."""

import math
from collections import defaultdict

from sqlalchemy import Connection, select, text

from antline_store.tables import Counters

BUCKETS = (0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 10.0, 30.0, 60.0, 300.0, 900.0, 3600.0, math.inf)

_ADDING = (
    "INSERT INTO tallies (name, bucket, count, total) {rows} ON CONFLICT (name, bucket) "
    "DO UPDATE SET count = tallies.count + 1, total = tallies.total + excluded.total"
)
_RETRY = text(_ADDING.format(rows="VALUES ('retries', :cause, 1, 0)"))
_BUCKET = " ".join(f"WHEN seconds <= {bound} THEN '{bound}'" for bound in BUCKETS[:-1])
_SECONDS = {
    "postgresql": "date_part('epoch', {1} - {0})",
    "sqlite": "(julianday({1}) - julianday({0})) * 86400",
}


def count_retry(connection: Connection, cause: str) -> None:
    connection.execute(_RETRY, {"cause": cause})


def counting_end(dialect: str) -> str:
    """SQL that counts the run in `ended`, with its durations if `:was_running`.

    The rows go in by name, so that two runs that end at once cannot deadlock.
    """
    seconds = _SECONDS[dialect].format
    return _ADDING.format(
        rows=f"""SELECT 'ended', status, 1, 0 FROM ended
        UNION ALL SELECT name, CASE {_BUCKET} ELSE '{BUCKETS[-1]}' END, 1, seconds FROM (
            SELECT 'solve' AS name, {seconds("started_at", "finished_at")} AS seconds FROM ended
            UNION ALL SELECT 'wait', {seconds("created_at", "started_at")} FROM ended
        ) AS durations WHERE :was_running"""
    )


def read(connection: Connection) -> dict[str, dict[str, tuple[int, float]]]:
    """The count and the total amount, by name and bucket."""
    found: dict[str, dict[str, tuple[int, float]]] = defaultdict(dict)
    query = select(Counters.name, Counters.bucket, Counters.count, Counters.total)
    for name, bucket, count, total in connection.execute(query):
        found[name][bucket] = (count, total)
    return found
