"""Health, readiness and metrics, for those who run the service."""

from flask import Response
from flask_openapi3.blueprint import APIBlueprint
from flask_openapi3.models.tag import Tag
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4

from antline import __version__
from antline_api import metrics, schemas
from antline_api.access import needs, public
from antline_api.openapi import answer, failures, operation_id, raw_answer
from antline_api.service import current_service
from antline_store.tables import Document, Scope

api = APIBlueprint(
    "operations",
    __name__,
    abp_tags=[Tag(name="operations")],
    abp_responses=failures(400, 403, 422),
    operation_id_callback=operation_id,
)


@api.get("/healthz", responses={200: answer(schemas.Health, "The process answers.")})
@public
def health() -> Document:
    """Whether the API is alive"""
    return {"status": "ok", "version": __version__}


@api.get(
    "/readyz", responses={200: answer(schemas.Readiness, "Runs are accepted."), **failures(503)}
)
@public
def readiness() -> Document:
    """Whether runs are accepted, which takes only the database"""
    service = current_service()
    found, broker = service.probe.result(), service.broker_answers()
    state = {
        "status": "ok" if broker and found.workers and found.has_room else "degraded",
        "broker": "ok" if broker else "unavailable",
        "workers": found.workers,
    }
    return state if found.has_room else state | {"queue": "full"}


@api.get(
    "/metrics",
    security=[{"key": []}, {}],
    responses={200: raw_answer("The metrics.", ["text/plain"]), **failures(401, 503)},
)
@needs(Scope.METRICS)
def read_metrics() -> Response:
    """Metrics for Prometheus"""
    service = current_service()
    broker_up = service.broker_answers()
    with service.database.connect() as connection:
        text = metrics.exposition(connection, broker_up=broker_up)
    return Response(text, content_type=CONTENT_TYPE_PLAIN_0_0_4)
