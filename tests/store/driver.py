"""Short ways to move a run through the store."""

import os
from contextlib import closing
from uuid import UUID, uuid4

import antline
from antline_store import history, lifecycle, problems, runs
from antline_store.queue import Queue
from antline_worker.attempt import Slot, attempt_run
from tests.rig.lines import SMALL


class Store:
    """Calls each store function in a transaction of its own."""

    def __init__(self, database):
        self.database = database

    def __call__(self, function, *arguments, **options):
        with self.database.transaction() as connection:
            return function(connection, *arguments, **options)

    def submit(self, **options):
        problem = antline.Problem.from_dict(SMALL)
        resolved = antline.Options(algorithm="rpw").resolved(problem)
        return self(lifecycle.submit, self(problems.add, problem), resolved, **options).id

    def claim(self, run_id, lease_seconds=60):
        claim = self(lifecycle.claim, run_id, worker_id=uuid4(), pid=1, lease_seconds=lease_seconds)
        return claim and claim.lease

    def run(self, run_id):
        return self(runs.get, run_id)

    def phases(self, run_id):
        return [(row["iteration"], row["phase"]) for row in self(history.read, run_id)]


def work(settings, database, run_id):
    with closing(Queue(settings)) as queue:
        attempt_run(Slot(database, queue, uuid4(), os.getpid(), 15), UUID(str(run_id)))


def progress(stored, count, phase="a", result=None):
    figures = dict.fromkeys(
        ["station_count", "bottleneck_time", "efficiency", "smoothness", "objective"]
    )
    rows = [
        antline.HistoryRow(
            iteration=n + 1, elapsed_seconds=n, phase=phase, lower_bound=1, **figures
        )
        for n in range(stored, stored + count)
    ]
    return lifecycle.Progress(stored, rows, result)
