"""Who gets in: the bearer of a key, or, with no keys in force, anyone but another web site."""

import ipaddress
from collections.abc import Callable, Collection
from typing import Any, TypeVar
from urllib.parse import urlsplit

from flask import current_app, g, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Forbidden, Unauthorized

from antline_api import cookies
from antline_api.service import current_service
from antline_store import keys, sign_ins
from antline_store.keys import ApiKey
from antline_store.settings import Settings
from antline_store.tables import Scope

View = TypeVar("View", bound=Callable[..., Any])

_READING = ("GET", "HEAD", "OPTIONS")


def keys_required(settings: Settings, bound_address: str) -> bool:
    if settings.auth == "auto":
        return not ipaddress.ip_address(bound_address).is_loopback
    return settings.auth == "keys"


def public(view: View) -> View:
    """Mark a view that needs neither a key nor the database. Every other view needs both."""
    view.is_public = True  # type: ignore[attr-defined]
    return view


def needs(scope: Scope) -> Callable[[View], View]:
    """Mark a view that needs another scope than its method does: `read` for a GET, or `write`."""

    def mark(view: View) -> View:
        view.scope = scope  # type: ignore[attr-defined]
        return view

    return mark


def admit() -> None:
    """Refuse the request, or note in `g.key_id` whose it is and in `g.scope` what it may do."""
    service = current_service()
    g.key_id, g.scope = None, Scope.WRITE
    if not service.keys_required:
        _check_host(service.settings.allowed_hosts)
        _check_origin(service.settings.allowed_hosts)
    view = current_app.view_functions.get(request.endpoint or "")
    if request.endpoint == "static" or getattr(view, "is_public", False):
        return
    service.require_schema()
    if service.keys_required:
        key = _identify()
        g.key_id, g.scope = key.id, Scope(key.scope)
        require(getattr(view, "scope", Scope.READ if request.method in _READING else Scope.WRITE))


def require(scope: Scope) -> None:
    if not g.scope.includes(scope):
        raise Forbidden(f"This needs a key with the scope '{scope}', and yours has '{g.scope}'.")


def check_form() -> None:
    """A browser sends its cookies whoever asks, so a change must show that our own page does."""
    if request.method not in _READING:
        _check_origin(current_service().settings.allowed_hosts)
        if not cookies.has_form_token():
            raise Forbidden("This page is out of date, or cookies are off. Reload it.")


def _signed_in() -> ApiKey | None:
    if token := request.cookies.get(cookies.SIGN_IN):
        with current_service().database.connect() as connection:
            return sign_ins.identify(connection, token)
    return None


def _identify() -> ApiKey:
    scheme, _, key = request.headers.get("Authorization", "").partition(" ")
    challenge = WWWAuthenticate("bearer")
    if scheme.lower() != "bearer" and (signed_in := _signed_in()):
        check_form()
        return signed_in
    if scheme.lower() != "bearer" or not key.strip():
        advice = "Send an API key as `Authorization: Bearer KEY`. `antline keys create` makes one."
        raise Unauthorized(advice, www_authenticate=challenge)
    with current_service().database.connect() as connection:
        found = keys.identify(connection, key.strip())
    if found is None:
        raise Unauthorized("This API key is unknown or revoked.", www_authenticate=challenge)
    return found


def _check_host(allowed: Collection[str]) -> None:
    """A site can point its own name at this machine, but cannot make a browser send an address."""
    host = request.headers.get("Host", "localhost").lower()
    name = _host_name(host)
    if not (name == "localhost" or _is_address(name) or name in allowed or host in allowed):
        raise Forbidden("This host name is not the service's. List it in ANTLINE_ALLOWED_HOSTS.")


def _check_origin(allowed: Collection[str]) -> None:
    origin = request.headers.get("Origin")
    if origin is None:
        return
    host = origin.lower().partition("://")[2]
    if not host or not (host == request.headers.get("Host", "").lower() or host in allowed):
        raise Forbidden("Pages of other web sites may not use this service.")


def _host_name(host: str) -> str:
    try:
        return "" if "@" in host else urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
