import pytest

from baglimit.app import app, server
from benchmarks import asking


def status(method="post", **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    client = server.test_client()
    if method == "get":
        return client.get("/guide", headers=headers).status_code
    return client.post(asking.PATH, json=asking.question("guide", {}), headers=headers).status_code


def test_health_and_no_debugger():
    assert server.test_client().get("/health").json["status"] == "ok"
    assert not (server.debug or app._dev_tools.ui)


@pytest.mark.parametrize("host", ["other.example", "localhost.other.example:8050", "192.0.2.7"])
def test_a_foreign_host_is_refused(host):
    assert [status(method, Host=host) for method in ("get", "post")] == [400, 400]


def test_a_named_host_is_served(monkeypatch):
    monkeypatch.setenv("BAGLIMIT_HOSTS", "limits.agency.example, b.example")
    assert status(Host="limits.agency.example", Origin="https://limits.agency.example") == 200
    assert status(Host="127.0.0.1:8050", Origin="https://limits.agency.example") == 200
    assert status(Host="limits.agency.example", Origin="https://other.example") == 403


def test_other_sites_may_link_here_and_do_nothing_else():
    assert status(Origin="http://localhost", Sec_Fetch_Site="same-origin") == 200
    assert status("get", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document") == 200
    assert status("get", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="image") == 403
    assert status(Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document") == 403
    assert [status(Origin=origin) for origin in ("http://localhost:9999", "null", "http://other.example")] == [403] * 3


@pytest.mark.parametrize("change", [{"page": "nowhere"}, {"query": [1]}, {"shapes": "x"}, {"action": {"action": "x"}}])
def test_a_request_that_no_page_makes_is_refused(change):
    body = asking.question("guide", {}) | change
    assert server.test_client().post(asking.PATH, json=body).status_code == 400


def test_a_huge_request_is_refused():
    assert (
        server.test_client().post(asking.PATH, json=asking.question("guide", {"x": "x" * 3_000_000})).status_code == 413
    )
