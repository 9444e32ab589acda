"""What every request must pass, and the health check."""

import ipaddress
import socket
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

from flask import Flask, current_app, jsonify, request
from werkzeug import Response
from werkzeug.exceptions import RequestEntityTooLarge

from baglimit.components.store.backend import BackendError, backend
from baglimit.components.store.data_sets import MissingError
from baglimit.engine import VERSION, BaglimitError

from . import config
from .visitors import LOOPBACK

MOST_REQUEST_BYTES = 2_000_000
"""For all but uploads, which have the reader's limit."""
_HEADERS = {
    "Content-Security-Policy": "connect-src 'self' blob: data:; img-src 'self' blob: data:; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    # An address can hold the key to a data set.
    "Referrer-Policy": "same-origin",
}


def _plain(text: str, status: int) -> Response:
    return Response(text, status, mimetype="text/plain")


def _host_name(address: str) -> str:
    try:
        return urlsplit(address).hostname or ""
    except ValueError:
        return ""


def _is_ours(host: str) -> bool:
    """Another site can point its own name at this machine, so unknown names are refused. It cannot so use a number."""
    if host in LOOPBACK or host in config.public_hosts():
        return True
    on_a_network = current_app.config.get("ON_A_NETWORK", False)
    try:
        ipaddress.ip_address(host)
    except ValueError:
        return on_a_network and host in (socket.gethostname().lower(), current_app.config.get("HOST_NAME"))
    return on_a_network


def _is_from_another_site() -> bool:
    """Following a link from elsewhere is fine. A script, form, image or frame there is not."""
    headers = request.headers
    if request.method in ("GET", "HEAD") and headers.get("Sec-Fetch-Dest") == "document":
        return False
    if "Sec-Fetch-Site" in headers and headers["Sec-Fetch-Site"] not in ("same-origin", "none"):
        return True
    origin = headers.get("Origin")
    return bool(
        origin and origin.partition("://")[2] != request.host and _host_name(origin) not in config.public_hosts()
    )


def protect(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = MOST_REQUEST_BYTES

    @server.before_request
    def refuse_strangers() -> Response | None:
        host = _host_name(f"//{request.headers.get('Host', '')}")
        if not _is_ours(host):
            return _plain("This server does not answer to that name. If it should, add it to BAGLIMIT_HOSTS.", 400)
        return _plain("Requests from other sites are refused.", 403) if _is_from_another_site() else None

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    @server.errorhandler(BaglimitError)
    def explain(error: BaglimitError) -> Response:
        return _plain(str(error), 404 if isinstance(error, MissingError) else 400)

    @server.errorhandler(RequestEntityTooLarge)
    def too_large(error: RequestEntityTooLarge) -> Response:
        return _plain(f"That is too large: the limit is {(request.max_content_length or 0) // 10**6} MB.", 413)

    @server.get("/health")
    def health() -> Response:
        """Always 200 while the process serves: without its cache it still answers all but the long fits."""
        reasons = [
            f"The folder for {use} cannot be written: {fault.strerror}. {config.remedy(fault)}"
            for use, _, fault in config.folder_faults()
        ]
        try:
            backend().check()
        except BackendError as error:
            reasons += [str(error)] if config.redis_address() or not reasons else []
        if reasons:
            return jsonify(status="degraded", version=VERSION, reason=" ".join(reasons))
        return jsonify(status="ok", version=VERSION)

    server.wsgi_app = _without_prefix(server.wsgi_app)  # type: ignore[method-assign]


def _without_prefix(application: Callable[..., Any]) -> Callable[..., Any]:
    """A proxy may pass the URL prefix on or take it off."""
    prefix = config.url_prefix().rstrip("/")

    def serve(environ: dict[str, Any], start_response: Any) -> Any:
        path = environ.get("PATH_INFO", "")
        if prefix and (path + "/").startswith(prefix + "/"):
            environ["PATH_INFO"] = path.removeprefix(prefix) or "/"
        return application(environ, start_response)

    return serve
