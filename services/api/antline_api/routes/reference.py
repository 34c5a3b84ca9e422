"""The OpenAPI document, and a page to try it on that needs no other host."""

from importlib.resources import files
from typing import cast

from flask import Blueprint, Response, current_app, render_template, send_from_directory
from flask_openapi3.openapi import OpenAPI

from antline_api import openapi
from antline_api.access import public

pages = Blueprint("reference", __name__)

_SWAGGER_UI = str(files("flask_openapi3_swagger") / "templates" / "swagger")
_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "frame-ancestors 'none'"
)


@pages.get("/openapi.json")
@public
def openapi_document() -> openapi.Part:
    return openapi.document(cast(OpenAPI, current_app))


@pages.get("/docs", strict_slashes=False)
@public
def docs() -> Response:
    response = Response(render_template("docs.html"))
    response.headers["Content-Security-Policy"] = _POLICY
    return response


@pages.get("/docs/<path:name>")
@public
def swagger_ui(name: str) -> Response:
    return send_from_directory(_SWAGGER_UI, name, max_age=3600)
