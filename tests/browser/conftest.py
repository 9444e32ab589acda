import pytest

from benchmarks.driving import chromium, find_chromium, running, settle
from tests.support import needs

LAPTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="session")
def browser():
    needs(find_chromium(), "Chromium")
    with chromium() as instance:
        yield instance


@pytest.fixture(scope="session")
def server(browser):
    """It keeps its visitors apart, so a test that has a new cookie has nothing stored."""
    with running(settings={"BAGLIMIT_HOSTS": "localhost"}) as instance:
        yield instance


def open_window(browser):
    """A laptop's window, which notes as a fault any console error or request to another host."""
    window = browser.new_page(viewport=LAPTOP, permissions=["clipboard-read", "clipboard-write"])
    window.faults = []
    window.on("console", lambda message: message.type == "error" and window.faults.append(message.text))
    window.on("pageerror", lambda error: window.faults.append(str(error)))
    ours = ("http://127.0.0.1:", "blob:", "data:")
    window.on("request", lambda request: request.url.startswith(ours) or window.faults.append(request.url))
    return window


@pytest.fixture
def new_page(browser):
    """A window that has never loaded a page."""
    window = open_window(browser)
    yield window
    window.close()
    assert window.faults == []


@pytest.fixture(scope="session")
def shared_window(browser):
    return open_window(browser)


@pytest.fixture
def page(shared_window, server):
    """The window that the tests share, as a new visitor's. Loading its scripts takes longer than most tests do."""
    yield shared_window
    faults = shared_window.faults[:]
    shared_window.unroute_all(behavior="ignoreErrors")
    if is_open_at(shared_window, server):
        follow(shared_window, "/guide")
        shared_window.evaluate("sessionStorage.clear(), localStorage.clear()")
    else:
        shared_window.goto("about:blank")
    shared_window.context.clear_cookies()
    shared_window.set_viewport_size(LAPTOP)
    shared_window.mouse.move(0, 0)
    shared_window.faults.clear()
    assert faults == []


def is_open_at(window, server):
    return window.url.startswith(f"{server.address}/") and window.evaluate("Boolean(window.baglimit?.state.start())")


def follow(window, address):
    window.evaluate("(address) => baglimit.state.go(address)", address)
    settle(window)


@pytest.fixture
def visit(page, server):
    """Opens a page as a link does, or by loading it if the window is elsewhere."""

    def go(path):
        if is_open_at(page, server):
            follow(page, path)
        else:
            page.goto(server.address + path)
            settle(page)
        return page

    return go
