"""Every error as an RFC 9457 problem document."""

import json
import logging
from collections.abc import Sequence
from dataclasses import asdict
from http import HTTPStatus
from typing import NoReturn

from flask import Response, request
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from antline import Infeasible, InvalidProblem, Mistake
from antline_store import errors

MEDIA_TYPE = "application/problem+json"
_MOST_MISTAKES = 1000
_RETRY_AFTER = {HTTPStatus.TOO_MANY_REQUESTS: "5", HTTPStatus.SERVICE_UNAVAILABLE: "2"}
_STATUS_OF: dict[type[Exception], HTTPStatus] = {
    errors.NotFound: HTTPStatus.NOT_FOUND,
    errors.InUse: HTTPStatus.CONFLICT,
    errors.QueueFull: HTTPStatus.TOO_MANY_REQUESTS,
    errors.SchemaMismatch: HTTPStatus.SERVICE_UNAVAILABLE,
}

_log = logging.getLogger(__name__)


def refuse(pointer: str, detail: str) -> NoReturn:
    """Answer 422 for one mistake in the request."""
    raise InvalidProblem([Mistake(pointer, detail)])


def problem_document(status: int, detail: str, mistakes: Sequence[Mistake] = ()) -> bytes:
    document: dict[str, object] = {
        "type": "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail,
    }
    if mistakes:
        document["errors"] = [
            {name: part for name, part in asdict(mistake).items() if part not in (None, ())}
            for mistake in mistakes[:_MOST_MISTAKES]
        ]
    return json.dumps(document).encode()


def answer_error(error: Exception) -> Response:
    """The answer to whatever a route raised."""
    match error:
        case InvalidProblem():
            return _invalid(error.mistakes)
        case Infeasible() | errors.KeyReused():
            return _invalid([Mistake("", str(error))])
        case errors.Unavailable():
            # The cause may name hosts and users, which are the operator's to see.
            _log.warning("the database is unavailable", extra={"cause": str(error)})
            state = "takes no writes" if isinstance(error, errors.Unwritable) else "does not answer"
            return _problem(503, f"The database {state}. Try again shortly.")
        case errors.StoreError() if type(error) in _STATUS_OF:
            return _problem(_STATUS_OF[type(error)], str(error))
        case HTTPException(code=int(status)):
            response = _problem(status, error.description or "")
            for name, value in error.get_headers():
                response.headers.setdefault(name, value)
            return response
    _log.error("a request failed", extra={"path": request.path}, exc_info=error)
    return _problem(500, "Antline failed at this request. Its log has the cause.")


def answer_bad_parameters(error: ValidationError) -> Response:
    """The answer to a query string that does not fit its model."""
    mistakes = []
    for found in error.errors():
        name = str(found["loc"][0])[:80]
        cause = f"{name}: {found['msg'].removeprefix('Value error, ')}"
        unknown = found["type"] == "extra_forbidden"
        pointer = "/" + name.replace("~", "~0").replace("/", "~1")
        mistakes.append(Mistake(pointer, f"unknown parameter {name!r}" if unknown else cause))
    return _invalid(mistakes)


def _invalid(mistakes: Sequence[Mistake]) -> Response:
    more = f" (and {len(mistakes) - 1:,} more)" if len(mistakes) > 1 else ""
    return _problem(422, mistakes[0].detail + more, mistakes)


def _problem(status: int, detail: str, mistakes: Sequence[Mistake] = ()) -> Response:
    response = Response(problem_document(status, detail, mistakes), status, mimetype=MEDIA_TYPE)
    if pause := _RETRY_AFTER.get(HTTPStatus(status)):
        response.headers["Retry-After"] = pause
    return response
