"""Which addresses and port the server takes. All are on loopback."""

import json
import socket
import sys
import threading
import urllib.request
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
import waitress

from baglimit.app import server
from baglimit.components.server import serving
from tests.support import refusal
from tests.visitor import Visitor


def resolving(monkeypatch, *addresses):
    """Make the name `office` stand for these addresses."""
    resolve = socket.getaddrinfo

    def look_up(host, *rest, **options):
        return [
            each for name in (addresses if host == "office" else [host]) for each in resolve(name, *rest, **options)
        ]

    monkeypatch.setattr(socket, "getaddrinfo", look_up)


@pytest.fixture
def serve(monkeypatch, capsys):
    """Starts the real server beside the test, and gives the address that it printed."""
    create = waitress.create_server

    def in_background(*arguments, **options):
        listener = create(*arguments, **options)
        return SimpleNamespace(run=threading.Thread(target=listener.run, daemon=True).start)

    def start(port, host):
        serving.serve(server, [], port, host, open_browser=False)
        return capsys.readouterr().err.split()[3]

    monkeypatch.setattr(waitress, "create_server", in_background)
    monkeypatch.setattr(server, "config", server.make_config() | server.config)
    return start


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has one loopback address")
def test_a_name_with_two_addresses_is_served_at_both_on_one_port(serve, monkeypatch):
    resolving(monkeypatch, "127.0.0.1", "127.0.0.2", "127.0.0.1")
    address = serve(0, "office")
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for name in ("office", "127.0.0.1", "127.0.0.2"):
        with opener.open(f"{address.replace('office', name)}health") as reply:
            assert reply.status == 200


def test_a_busy_port_is_refused_or_passed_over_even_on_windows(serve, monkeypatch):
    """There, a socket with SO_REUSEADDR takes a port that is in use, as one with SO_REUSEPORT does here."""
    if sys.platform != "win32":
        monkeypatch.setattr(socket, "SO_REUSEADDR", socket.SO_REUSEPORT)
        monkeypatch.setattr(socket, "os", SimpleNamespace(name="nt"))
    with socket.socket() as other:
        other.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        other.bind(("127.0.0.1", 0))
        other.listen()
        busy = other.getsockname()[1]
        assert f"Port {busy} of 127.0.0.1 cannot be used" in refusal(serve, busy, "127.0.0.1")
        monkeypatch.setattr(serving, "USUAL_PORT", busy)
        assert f":{busy}/" not in serve(None, "127.0.0.1")


def test_a_name_with_no_address_is_refused(serve, monkeypatch):
    resolving(monkeypatch)
    assert "there is no such address" in refusal(serve, 0, "office")


@pytest.mark.parametrize(
    ("host", "setting", "listed"),
    [("127.0.0.1", {}, 1), ("localhost", {}, 1), ("office", {}, 0), ("127.0.0.1", {"HOSTS": "fish.example"}, 0),
     ("127.0.0.1", {"URL_PREFIX": "/fish"}, 0)],
)  # fmt: skip
def test_only_a_server_for_one_person_shows_a_new_browser_all_the_work(serve, monkeypatch, home, host, setting, listed):
    Visitor().save_scenario("Mine")
    resolving(monkeypatch, "127.0.0.1")
    for name, value in setting.items():
        monkeypatch.setenv(f"BAGLIMIT_{name}", value)
    port = urlsplit(serve(0, host)).port
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(f"http://127.0.0.1:{port}/scenarios.json") as reply:
        assert len(json.load(reply)["scenarios"]) == listed
