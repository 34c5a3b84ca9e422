"""A psycopg connection that gives up on a silent server, and knows a pooler when it meets one."""

import time
from collections.abc import Generator
from contextlib import suppress
from typing import Any, Self

import psycopg

_CANCEL_SECONDS = 0.5


class _Silence(Exception):
    pass


class TimedConnection(psycopg.Connection[Any]):
    """The time is kept on this side. A server that is frozen, or cut off behind a proxy that still
    answers keep-alives, cannot enforce a `statement_timeout`.
    """

    timeout: float | None = None  # for how long the server may be silent
    pooled = False  # whether each transaction may run in another session

    @classmethod
    def open(cls, timeout: float, parameters: dict[str, Any]) -> Self:
        connection = cls.connect(autocommit=True, **parameters)
        connection.timeout = timeout
        try:
            # A pooler makes up the process id that it greets a client with.
            [(session_pid,)] = connection.execute("SELECT pg_backend_pid()")
        except BaseException:
            connection.close()
            raise
        if session_pid != connection.info.backend_pid:
            connection.pooled = True
            connection.prepare_threshold = None
        return connection

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        """psycopg passes every exchange with the server through here."""
        if self.timeout is not None:
            gen = _unless_silent(gen, self.timeout)
        try:
            return super().wait(gen, *arguments, **options)
        except _Silence:
            self._abandon()
            raise psycopg.OperationalError(f"no reply for {self.timeout:g} s") from None

    def _abandon(self) -> None:
        # A statement that only waits for a lock would otherwise keep its server process.
        if psycopg.capabilities.has_cancel_safe():
            with suppress(psycopg.Error):
                self.cancel_safe(timeout=_CANCEL_SECONDS)
        self.close()


def _unless_silent(exchange: Generator[Any, Any, Any], seconds: float) -> Generator[Any, Any, Any]:
    """Pass the exchange on. psycopg resumes it ten times a second, with the socket ready or not."""
    try:
        awaited, heard_at = next(exchange), time.monotonic()
        while True:
            if ready := (yield awaited):
                heard_at = time.monotonic()
            elif time.monotonic() - heard_at > seconds:
                raise _Silence
            awaited = exchange.send(ready)
    except StopIteration as end:
        return end.value
