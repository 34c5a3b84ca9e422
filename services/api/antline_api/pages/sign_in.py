"""Signing in with an API key, where the service requires keys."""

import re

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from antline_api import cookies
from antline_api.access import needs, public
from antline_api.service import current_service
from antline_store import keys, sign_ins
from antline_store.tables import Scope

pages = Blueprint("sign_in", __name__)

_OWN_PAGE = re.compile(r"/(?![/\\])[^\x00-\x1f\x7f]*")


@pages.get("/sign-in")
@public
def form() -> ResponseReturnValue:
    if not current_service().keys_required:
        return redirect(_destination())
    return render_template("sign_in.html")


@pages.post("/sign-in")
@public
def sign_in() -> ResponseReturnValue:
    service = current_service()
    service.require_schema()
    with service.database.connect() as connection:
        key = keys.identify(connection, request.form.get("key", "").strip())
        if key is None or not Scope(key.scope).includes(Scope.READ):
            return render_template("sign_in.html", refused=True, known=key is not None), 403
        cookies.keep(cookies.SIGN_IN, sign_ins.create(connection, key.id))
    return redirect(_destination(), 303)


@pages.post("/sign-out")
@needs(Scope.READ)
def sign_out() -> ResponseReturnValue:
    with current_service().database.transaction() as connection:
        sign_ins.end(connection, request.cookies.get(cookies.SIGN_IN, ""))
    cookies.keep(cookies.SIGN_IN, "")
    return redirect(url_for(".form"), 303)


def _destination() -> str:
    wanted = request.args.get("next", "")
    own = _OWN_PAGE.fullmatch(wanted) and wanted.startswith(f"{request.script_root}/")
    return wanted if own else url_for("pages.start.home")
