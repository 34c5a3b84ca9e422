"""Following a run: long polling, server-sent events, and waiting for a cancel to take effect."""

import json
import re
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, Self
from uuid import UUID

from flask import Response, request
from werkzeug.exceptions import TooManyRequests

from antline_api.errors import refuse
from antline_api.service import Service
from antline_store import history, lifecycle, runs, sweeps
from antline_store.errors import NotFound, Unavailable
from antline_store.run_watcher import Watch
from antline_store.runs import Run
from antline_store.tables import Document

MAX_WAIT_SECONDS = 300
_CANCEL_WAIT_SECONDS = 1.2
_KEEP_ALIVE_SECONDS = 10.0
_DISCONNECT_CHECK_SECONDS = 0.5
_ROWS_AT_ONCE = 2000


def read_run(service: Service, run_id: UUID) -> Run:
    with service.database.connect() as connection:
        return runs.get(connection, run_id)


def wait_for_end(service: Service, run_id: UUID, seconds: float) -> Run:
    """The run once it has ended, or as it is when the time is up."""
    if not service.watchers.acquire(blocking=False):
        run = read_run(service, run_id)
        if run.ended:
            return run
        raise _too_many(service)
    try:
        return _until_ended(service, run_id, min(seconds, MAX_WAIT_SECONDS))
    finally:
        service.watchers.release()


def cancel(service: Service, run_id: UUID) -> Run:
    """End the run. Its worker gets a moment to store its best balance, and is then passed over."""
    with service.database.transaction() as connection:
        run = lifecycle.cancel(connection, run_id)
    if not run.ended:
        run = _until_ended(service, run_id, _CANCEL_WAIT_SECONDS)
    if not run.ended:
        with service.database.transaction() as connection:
            run = lifecycle.cancel(connection, run_id, force=True)
        service.announce_cut_short([run])
    return run


def wait_for_sweep(service: Service, sweep_id: UUID, seconds: float) -> None:
    """Return once all of the sweep's runs have ended, or the time is up."""
    deadline = time.monotonic() + min(seconds, MAX_WAIT_SECONDS)
    for run_id in _under_way(service, sweep_id):
        with suppress(NotFound):  # it has ended, and been deleted
            if not wait_for_end(service, run_id, deadline - time.monotonic()).ended:
                return


def cancel_sweep(service: Service, sweep_id: UUID) -> None:
    """End all of the sweep's runs, each as `cancel` does."""
    with service.database.transaction() as connection:
        sweeps.cancel(connection, sweep_id)
    deadline = time.monotonic() + _CANCEL_WAIT_SECONDS
    for run_id in _under_way(service, sweep_id):
        with suppress(NotFound):
            _until_ended(service, run_id, deadline - time.monotonic())
    with service.database.transaction() as connection:
        cut_short = sweeps.cancel(connection, sweep_id, force=True)
    service.announce_cut_short(cut_short)


def _under_way(service: Service, sweep_id: UUID) -> list[UUID]:
    with service.database.connect() as connection:
        return sweeps.under_way(connection, sweep_id)


class EventId(NamedTuple):
    """A history row. It is written `12` in the first attempt, and `2-12` in the second."""

    attempt: int
    iteration: int

    @classmethod
    def parse(cls, text: str) -> Self:
        found = re.fullmatch(r"(?:([0-9]{1,9})-)?([0-9]{1,9})", text or "0")
        if found is None:
            refuse("", "Last-Event-ID must be the id of an event of this run")
        return cls(int(found[1] or 1), int(found[2]))

    def __str__(self) -> str:
        return f"{self.attempt}-{self.iteration}" if self.attempt > 1 else str(self.iteration)


def event_stream(service: Service, run_id: UUID) -> Response:
    last = EventId.parse(request.headers.get("Last-Event-ID", ""))
    read_run(service, run_id)  # a run that is not there is a 404, not an empty stream
    if not service.watchers.acquire(blocking=False):
        raise _too_many(service)
    response = Response(
        _events(service, run_id, last, _client_has_gone()),
        mimetype="text/event-stream",
        headers={"Cache-Control": "no-store", "X-Accel-Buffering": "no"},
    )
    response.call_on_close(service.watchers.release)
    return response


def _events(
    service: Service, run_id: UUID, last: EventId, gone: Callable[[], bool]
) -> Iterator[str]:
    shown: object = None
    # After an outage or a delete the stream just ends, and the client's next request says which.
    with service.run_watcher.watch(run_id, progress=True) as watch, suppress(NotFound, Unavailable):
        while not (service.run_watcher.closed or gone()):
            run = read_run(service, run_id)
            if run.attempt and run.attempt != last.attempt:
                if last.iteration:
                    yield _event("restart", {"attempt": run.attempt}, EventId(run.attempt, 0))
                last = EventId(run.attempt, 0)
            while rows := _rows_after(service, run_id, last):
                ids = [last._replace(iteration=row["iteration"]) for row in rows]
                yield "".join(map(_event, ["iteration"] * len(rows), rows, ids))
                last = ids[-1]
                if last.iteration >= run.iterations:
                    break
            if run.ended:
                yield _event("end", run.to_dict())
                return
            if shown != (state := (run.status, run.attempt, run.result)):
                shown = state
                yield _event("run", run.to_dict())
            if not _woken(watch, time.monotonic() + _KEEP_ALIVE_SECONDS, gone):
                yield ": still here\n\n"


def _rows_after(service: Service, run_id: UUID, last: EventId) -> list[Document]:
    with service.database.connect() as connection:
        return history.read(
            connection, run_id, after=last.iteration, limit=_ROWS_AT_ONCE, attempt=last.attempt
        )


def _event(name: str, data: Document, event_id: EventId | None = None) -> str:
    id_line = "" if event_id is None else f"id: {event_id}\n"
    return f"{id_line}event: {name}\ndata: {json.dumps(data, separators=(',', ':'))}\n\n"


def _until_ended(service: Service, run_id: UUID, seconds: float) -> Run:
    deadline, gone = time.monotonic() + seconds, _client_has_gone()
    with service.run_watcher.watch(run_id) as watch:
        run, waiting = read_run(service, run_id), True
        while waiting and not run.ended and not service.run_watcher.closed:
            waiting = _woken(watch, deadline, gone)
            run = read_run(service, run_id)
    return run


def _woken(watch: Watch, deadline: float, gone: Callable[[], bool]) -> bool:
    while (left := deadline - time.monotonic()) > 0 and not gone():
        if watch.wait(min(left, _DISCONNECT_CHECK_SECONDS)):
            return True
    return False


def _client_has_gone() -> Callable[[], bool]:
    check: Callable[[], bool] = request.environ.get("waitress.client_disconnected", bool)
    return check


def _too_many(service: Service) -> TooManyRequests:
    return TooManyRequests(
        f"{service.settings.max_watchers} requests are watching runs already, which is the limit."
    )
