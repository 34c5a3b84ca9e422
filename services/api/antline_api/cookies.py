"""A browser's two cookies: its sign-in, and the token that forms repeat to rule out forgery."""

import secrets

from flask import Response, after_this_request, g, request

SIGN_IN = "antline_sign_in"
_FORM_TOKEN = "antline_csrf"


def keep(name: str, value: str) -> None:
    """Set a cookie that no script reads, until the browser closes. An empty value deletes it."""

    @after_this_request
    def set_it(response: Response) -> Response:
        max_age = None if value else 0
        path, secure = f"{request.script_root}/", request.is_secure
        response.set_cookie(
            name, value, max_age, path=path, secure=secure, httponly=True, samesite="Lax"
        )
        return response


def form_token() -> str:
    if "form_token" not in g:
        g.form_token = request.cookies.get(_FORM_TOKEN) or secrets.token_urlsafe(32)
        keep(_FORM_TOKEN, g.form_token)
    return str(g.form_token)


def has_form_token() -> bool:
    """Whether the request repeats the cookie's token, in a header or a form's field."""
    kept = request.cookies.get(_FORM_TOKEN, "")
    sent = request.headers.get("X-CSRF-Token") or request.form.get("csrf_token", "")
    return bool(kept) and secrets.compare_digest(kept.encode(), sent.encode())
