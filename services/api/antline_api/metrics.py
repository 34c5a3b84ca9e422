"""Prometheus metrics. All but the broker's come from the database, so every API agrees on them."""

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

from antline_store import counters, runs, webhooks, workers
from antline_store.tables import ENDED, Status

Buckets = dict[str, tuple[int, float]]


def exposition(connection: Connection, *, broker_up: bool) -> bytes:
    return generate_latest(_Stored(connection, broker_up))


class _Stored(Collector):
    def __init__(self, connection: Connection, broker_up: bool) -> None:
        self._connection = connection
        self._broker_up = broker_up

    def collect(self) -> Iterator[Metric]:
        connection = self._connection
        capacity, counted = workers.capacity(connection), counters.read(connection)
        longest_wait, undelivered = runs.longest_wait(connection), webhooks.undelivered(connection)
        gauges = [
            ("queue_depth", "Runs that wait for a worker.", runs.count(connection, Status.QUEUED)),
            ("oldest_queued_run_seconds", "Since its submission, or 0.", longest_wait),
            ("runs_running", "Runs being solved.", runs.count(connection, Status.RUNNING)),
            ("workers_live", "Workers that have checked in, and take runs.", capacity.workers),
            ("worker_slots", "Runs that the live workers can solve at once.", capacity.slots),
            ("webhooks_pending", "Webhooks of ended runs, yet to arrive.", undelivered.pending),
            ("webhooks_failed", "Stored runs whose webhook was given up.", undelivered.failed),
            ("broker_up", "Whether the broker takes this API's writes.", self._broker_up),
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
    counts = accumulate(found.get(str(bound), (0, 0))[0] for bound in counters.BUCKETS)
    buckets = list(zip(map(floatToGoString, counters.BUCKETS), counts, strict=True))
    seconds = sum(total for _, total in found.values())
    return HistogramMetricFamily(f"antline_{name}_seconds", meaning, buckets, seconds)
