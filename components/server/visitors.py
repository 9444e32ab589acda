"""Whose browser this is. There is no sign-in: a random cookie tells one visitor's stored things from another's."""

import hashlib
import hmac
import re
import secrets
from contextlib import suppress
from urllib.parse import urlencode

from flask import Flask, g, has_request_context, redirect, request
from werkzeug import Response

from . import config

_COOKIE = "baglimit"
_COOKIE_SECONDS = 400 * 24 * 3600
_TOKEN = re.compile("[0-9a-f]{32}")


def _token() -> str:
    if "visitor" not in g:
        given = request.cookies.get(_COOKIE, "")
        g.visitor = given if _TOKEN.fullmatch(given) else secrets.token_hex(16)
    return str(g.visitor)


def owner() -> str:
    """The visitor's name in the store, from which the cookie cannot be worked out."""
    return hashlib.sha256(_token().encode()).hexdigest()[:32] if has_request_context() else "nobody"


def admin_key() -> str:
    """The key of whoever runs the server. They can read its files anyway, so their browser sees all that is stored."""
    if not (key := _known_admin_key()):
        key = secrets.token_hex(16)
        (config.store_folder() / "keeper-key").write_text(key)
    return key


def _known_admin_key() -> str:
    with suppress(OSError, ValueError):
        key = (config.store_folder() / "keeper-key").read_text()
        return key if _TOKEN.fullmatch(key) else ""
    return ""


def _is_admin_key(text: str) -> bool:
    return bool(_TOKEN.fullmatch(text)) and hmac.compare_digest(text, _known_admin_key())


def is_admin() -> bool:
    return has_request_context() and _is_admin_key(_token())


def recognise(server: Flask) -> None:
    @server.before_request
    def admit_admin() -> Response | None:
        if not _is_admin_key(request.args.get("key", "")):
            return None
        g.visitor = request.args["key"]
        rest = urlencode({name: text for name, text in request.args.items() if name != "key"})
        return redirect(f"{config.url_prefix()}{request.path.lstrip('/')}?{rest}")

    @server.after_request
    def renew_cookie(response: Response) -> Response:
        if response.mimetype == "text/html" or ("visitor" in g and _COOKIE not in request.cookies):
            secure = request.is_secure or request.headers.get("X-Forwarded-Proto") == "https"
            path = config.url_prefix().rstrip("/") or "/"
            response.set_cookie(
                _COOKIE, _token(), _COOKIE_SECONDS, path=path, secure=secure, httponly=True, samesite="Lax"
            )
        return response
