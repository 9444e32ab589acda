"""Serving the dashboard."""

import errno
import gc
import logging
import os
import socket
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress

import waitress
from flask import Flask

from baglimit.components.store import backup
from baglimit.components.ui.page import Page
from baglimit.engine import InputError, Problem

from . import config, visitors
from .warm_up import warm

USUAL_PORT = 8050
THIS_COMPUTER = "127.0.0.1"
_ON_THIS_COMPUTER = {"0.0.0.0": THIS_COMPUTER, "*": THIS_COMPUTER, "::": "[::1]"}


def _bind(host: str, port: int) -> list[socket.socket]:
    """A socket for each address of the host that this computer has, all on one port.

    Waitress would bind with SO_REUSEADDR, which on Windows takes a port that is in use. `create_server` does not.
    """
    found = socket.getaddrinfo(None if host == "*" else host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    sockets: list[socket.socket] = []
    for family, (name, _, *scope) in dict.fromkeys((each[0], each[4]) for each in found):
        try:
            sockets.append(socket.create_server((name, port, *scope), family=family))
            port = sockets[0].getsockname()[1]
        except OSError as error:
            if error.errno not in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
                for bound in sockets:
                    bound.close()
                raise
    if not sockets:
        raise ValueError(host)
    return sockets


def serve(
    server: Flask,
    pages: Sequence[Page],
    port: int | None = None,
    host: str = THIS_COMPUTER,
    *,
    open_browser: bool = True,
) -> None:
    """Serve until interrupted. With no port given, any free one will do if 8050 is taken."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    host = host.strip("[]")
    server.config["ON_A_NETWORK"] = host not in visitors.LOOPBACK
    is_shared = server.config["ON_A_NETWORK"] or bool(config.public_hosts()) or config.url_prefix() != "/"
    server.config["FOR_ONE_PERSON"] = not is_shared
    server.config["HOST_NAME"] = host.lower()
    for attempt in (USUAL_PORT, 0) if port is None else (port,):
        try:
            sockets = _bind(THIS_COMPUTER if host == "localhost" else host, attempt)
            break
        except (OSError, ValueError) as error:
            reason = os.strerror(code) if (code := getattr(error, "errno", 0) or 0) > 0 else "there is no such address"
    else:
        raise InputError(Problem(f"Port {attempt} of {host} cannot be used: {reason}.", "Check --port and --host."))
    options = {"threads": 8, "connection_limit": 500, "max_request_body_size": backup.MOST_BYTES + 10**6}
    listener = waitress.create_server(server, sockets=sockets, clear_untrusted_proxy_headers=False, **options)
    name = _ON_THIS_COMPUTER.get(host, f"[{host}]" if ":" in host else host)
    address = own_address = f"http://{name}:{sockets[0].getsockname()[1]}{config.url_prefix()}"
    print(f"baglimit is at {address} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    if is_shared:
        with suppress(OSError):
            own_address += f"?key={visitors.admin_key()}"
        if sys.stderr.isatty():
            print(f"To see every visitor's work (keep this address private): {own_address}", file=sys.stderr)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[own_address], daemon=True).start()
    if config.warms_up():
        warm(pages)
    gc.freeze()  # Or a full collection would now and then hold up a slider, to look through all that was imported.
    listener.run()
