"""Prometheus metrics. They are read from the database, so every API process reports the same."""

from collections.abc import Iterator
from itertools import accumulate

from prometheus_client import generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString
from sqlalchemy import Connection

from antline_store import runs, tallies, workers
from antline_store.tables import ENDED, Status

Buckets = dict[str, tuple[int, float]]


def exposition(connection: Connection) -> bytes:
    return generate_latest(_Stored(connection))


class _Stored(Collector):
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def collect(self) -> Iterator[Metric]:
        connection = self._connection
        capacity, counted = workers.capacity(connection), tallies.read(connection)
        gauges = [
            ("queue_depth", "Runs that wait for a worker.", runs.count(connection, Status.QUEUED)),
            ("runs_running", "Runs being solved.", runs.count(connection, Status.RUNNING)),
            ("workers_live", "Workers that have checked in lately.", capacity.workers),
            ("worker_slots", "Runs that the live workers can solve at once.", capacity.slots),
        ]
        for name, meaning, value in gauges:
            yield GaugeMetricFamily(f"antline_{name}", meaning, value)
        yield _counter("runs_ended", "Runs that ended.", "status", ENDED, counted["ended"])
        reasons = ("worker_lost", "handed_back")
        yield _counter("run_retries", "Runs queued again.", "reason", reasons, counted["retries"])
        yield _histogram("run_wait", "From submission to the last start.", counted["wait"])
        yield _histogram("run_solve", "From the last start to the end.", counted["solve"])


def _counter(
    name: str, meaning: str, label: str, values: tuple[str, ...], found: Buckets
) -> Metric:
    counter = CounterMetricFamily(f"antline_{name}", meaning, labels=[label])
    for value in values:
        counter.add_metric([value], found.get(value, (0, 0))[0])
    return counter


def _histogram(name: str, meaning: str, found: Buckets) -> Metric:
    counts = accumulate(found.get(str(bound), (0, 0))[0] for bound in tallies.BUCKETS)
    buckets = list(zip(map(floatToGoString, tallies.BUCKETS), counts, strict=True))
    seconds = sum(total for _, total in found.values())
    return HistogramMetricFamily(f"antline_{name}_seconds", meaning, buckets, seconds)
