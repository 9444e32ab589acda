import pytest

from benchmarks.driving import chromium, find_chromium, running, settle
from tests.support import needs


@pytest.fixture(scope="session")
def browser():
    needs(find_chromium(), "Chromium")
    with chromium() as instance:
        yield instance


@pytest.fixture(scope="session")
def server(browser):
    with running() as instance:
        yield instance


@pytest.fixture
def page(browser):
    """A laptop's window, which fails the test on any console error or request to another host."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, permissions=["clipboard-read", "clipboard-write"]
    )
    window = context.new_page()
    window.faults = []
    window.on("console", lambda message: message.type == "error" and window.faults.append(message.text))
    window.on("pageerror", lambda error: window.faults.append(str(error)))
    ours = ("http://127.0.0.1:", "blob:", "data:")
    window.on("request", lambda request: request.url.startswith(ours) or window.faults.append(request.url))
    yield window
    context.close()
    assert window.faults == []


@pytest.fixture
def visit(page, server):
    def go(path):
        page.goto(server.address + path)
        settle(page)
        return page

    return go
