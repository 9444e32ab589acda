"""Serving the dashboard."""

import logging
import sys
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress

import waitress
from flask import Flask

from baglimit.components.ui.page import Page
from baglimit.engine import InputError, Problem
from baglimit.engine.data.sheet import MOST_BYTES

from . import config, visitors
from .warm_up import warm

USUAL_PORT = 8050
THIS_COMPUTER = "127.0.0.1"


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
    server.config["ON_A_NETWORK"] = host not in (THIS_COMPUTER, "localhost", "::1")
    options = {"threads": 8, "connection_limit": 500, "max_request_body_size": 2 * MOST_BYTES}
    for attempt in (USUAL_PORT, 0) if port is None else (port,):
        try:
            listener = waitress.create_server(
                server, host=THIS_COMPUTER if host == "localhost" else host, port=attempt,
                clear_untrusted_proxy_headers=False, **options,
            )  # fmt: skip
            break
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", "there is no such address")
    else:
        raise InputError(Problem(f"Port {attempt} of {host} cannot be used: {reason}.", "Check --port and --host."))
    name = THIS_COMPUTER if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    address = own_address = f"http://{name}:{listener.effective_port}{config.url_prefix()}"
    print(f"baglimit is at {address} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    if not server.config["ON_A_NETWORK"] and not config.public_hosts():
        with suppress(OSError):
            own_address += f"?key={visitors.admin_key()}"
        if sys.stderr.isatty():
            print(f"To see all that you have stored, from any browser here: {own_address}", file=sys.stderr)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[own_address], daemon=True).start()
    if config.warms_up():
        warm(pages)
    listener.run()
