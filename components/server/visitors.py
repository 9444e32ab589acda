"""Whose browser this is. There is no sign-in: a random cookie tells one visitor's stored things from another's.

A server that is for one person, on their own computer, has no one to tell apart, and shows them all that is stored.
"""

import hashlib
import hmac
import re
import secrets
from contextlib import suppress
from urllib.parse import urlencode, urlsplit

from filelock import FileLock
from flask import Flask, current_app, g, has_request_context, redirect, request
from werkzeug import Response

from . import config

LOOPBACK = ("localhost", "127.0.0.1", "::1")
_COOKIE = "baglimit"
_COOKIE_SECONDS = 400 * 24 * 3600
_TOKEN = re.compile("[0-9a-f]{32}")
_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via")


def token() -> str:
    """The visitor's secret. Whoever has it is that visitor."""
    if "visitor" not in g:
        given = request.cookies.get(_COOKIE, "")
        g.visitor = given if _TOKEN.fullmatch(given) else secrets.token_hex(16)
    return str(g.visitor)


def become(other: str) -> None:
    """Make this the browser's token, from this reply on."""
    g.visitor = other


def owner_of(secret: str) -> str:
    """A visitor's name in the store, from which their token cannot be worked out."""
    return hashlib.sha256(secret.encode()).hexdigest()[:32]


def owner() -> str:
    return owner_of(token()) if has_request_context() else "nobody"


def is_on_own_computer() -> bool:
    """Whether the server was started for one person, and no proxy brought this request to it."""
    return (
        has_request_context()
        and current_app.config.get("FOR_ONE_PERSON", False)
        and request.remote_addr in LOOPBACK
        and urlsplit(request.host_url).hostname in LOOPBACK
        # No browser speaks HTTP/1.0, but nginx does unless it is told otherwise.
        and request.environ.get("SERVER_PROTOCOL") != "HTTP/1.0"
        and not any(name.lower().startswith(_PROXY_HEADERS) for name, _ in request.headers)
    )


def admin_key() -> str:
    """The key of whoever runs the server. They can read its files anyway, so their browser sees all that is stored."""
    if not (key := _known_admin_key()):
        with FileLock(config.store_folder() / "keeper-key.lock"):  # Gunicorn's workers start together.
            key = _known_admin_key() or secrets.token_hex(16)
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
    """Whether the visitor sees all that is stored. Release 0.1 kept the key in the visitor's own cookie."""
    if not has_request_context():
        return False
    keys = (text for name, text in request.cookies.items() if name.startswith(_COOKIE))
    return is_on_own_computer() or any(map(_is_admin_key, keys))


def _set_cookie(response: Response, name: str, value: str) -> Response:
    secure = request.is_secure or request.headers.get("X-Forwarded-Proto") == "https"
    path = config.url_prefix().rstrip("/") or "/"
    response.set_cookie(name, value, _COOKIE_SECONDS, path=path, secure=secure, httponly=True, samesite="Lax")
    return response


def recognise(server: Flask) -> None:
    with suppress(OSError):
        admin_key()  # So that it is there to be read, whichever program serves.

    @server.before_request
    def admit_admin() -> Response | None:
        if not _is_admin_key(key := request.args.get("key", "")):
            return None
        rest = urlencode({name: text for name, text in request.args.items() if name != "key"})
        # Servers on one host share their cookies whatever the port, so each store's key has a cookie of its own.
        name = f"{_COOKIE}-admin-{owner_of(key)[:8]}"
        return _set_cookie(redirect(f"{config.url_prefix()}{request.path.lstrip('/')}?{rest}"), name, key)

    @server.after_request
    def renew_cookie(response: Response) -> Response:
        is_new = "visitor" in g and g.visitor != request.cookies.get(_COOKIE)
        return _set_cookie(response, _COOKIE, token()) if is_new or response.mimetype == "text/html" else response
