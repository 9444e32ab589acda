"""Serving the dashboard."""

import logging
import sys
import threading
import webbrowser

import waitress
from flask import Flask

from engine import InputError, Problem

USUAL_PORT = 8050


def serve(server: Flask, port: int | None = None, *, open_browser: bool = True) -> None:
    """Serve on this computer alone until interrupted. With no port given, any free one will do if 8050 is taken."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    for attempt in (USUAL_PORT, 0) if port is None else (port,):
        try:
            listener = waitress.create_server(server, host="127.0.0.1", port=attempt, threads=8)
            break
        except OSError as error:
            reason = error.strerror
    else:
        raise InputError(Problem(f"Port {port} cannot be used: {reason}.", "Choose another with --port."))
    address = f"http://127.0.0.1:{listener.effective_port}/"
    print(f"baglimit is at {address} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    listener.run()
