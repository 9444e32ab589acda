"""From asking to seeing: the list of commands, a browser's first page, and each page after it."""

import statistics
import subprocess
import sys

from playwright.sync_api import Browser, Page

from .driving import ROOT, chromium, running, settle
from .measuring import heading, report, seconds

_RUNS, _MS_TO_OPEN_A_WINDOW = 5, 2000
_WINDOW = {"width": 1366, "height": 768}
# A message posted from an animation frame runs after its paint. The times are from the request, or from the last click.
_WATCH = """
const restart = ({ timeStamp }) => (window.times = { start: timeStamp, old: document.querySelector('h1') });
addEventListener('click', restart, true);
window.times = { start: 0 };
(function look() {
  const sentence = document.querySelector('h1'), plot = document.querySelector('.plot'), times = window.times;
  const answered = sentence !== times.old && sentence?.textContent;
  const seen = { answer: answered, figure: answered && (!plot || plot.querySelector('.main-svg')) };
  for (const name of Object.keys(seen).filter((name) => seen[name])) {
    const channel = new MessageChannel();
    channel.port1.onmessage = () => (times[name] ??= (performance.now() - times.start) / 1000);
    channel.port2.postMessage(0);
  }
  requestAnimationFrame(look);
})();"""
_MEGABYTES = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1e6"
_PLAIN_DASH = """
import waitress
from dash import Dash, dcc, html
app = Dash(__name__, compress=True)
app.layout = [html.H1("Plain"), html.Div(dcc.Graph(figure={"data": [{"y": [1, 2]}]}), className="plot")]
server = waitress.create_server(app.server, host="127.0.0.1", port=0)
print(f"http://127.0.0.1:{server.effective_port}/", flush=True)
server.run()"""


def _times(page: Page) -> tuple[float, float]:
    """Seconds until the sentence with its key figures was painted, and until the main figure was."""
    page.wait_for_function("window.times.figure", polling=100, timeout=60_000)
    return page.evaluate("[times.answer, times.figure]")


def _new_window(browser: Browser) -> Page:
    page = browser.new_page(viewport=_WINDOW)  # type: ignore[arg-type]
    page.add_init_script(_WATCH)
    page.wait_for_timeout(_MS_TO_OPEN_A_WINDOW)
    return page


def _cold(browser: Browser, address: str) -> list[float]:
    """Medians of the two times and of the megabytes fetched, each run in a window with an empty cache."""
    runs = []
    for _ in range(_RUNS):
        page = _new_window(browser)
        page.goto(address, wait_until="commit")
        runs.append([*_times(page), page.evaluate(_MEGABYTES)])
        page.context.close()
    return [statistics.median(column) for column in zip(*runs, strict=True)]


def _python(*arguments: str) -> float:
    return seconds(lambda: subprocess.run([sys.executable, *arguments], cwd=ROOT, check=True, capture_output=True))


def _other_pages(page: Page, address: str) -> None:
    page.goto(address)
    settle(page)
    paths = page.evaluate("[...document.querySelectorAll('header nav a')].map((link) => link.pathname)")
    linked: dict[str, list[tuple[float, float]]] = {path: [] for path in paths}
    loaded = {}
    for path in paths:
        page.goto(address + path)  # Its fits run, as they would have in advance.
        settle(page)
        page.reload()
        loaded[path] = _times(page)[1]
    page.goto(address + paths[1])
    for path in paths * 3:
        settle(page)
        page.locator(f"header nav a[href^='{path}']").first.dispatch_event("click")
        linked[path].append(_times(page))
    for path, runs in linked.items():
        answer, figure = (statistics.median(column) for column in zip(*runs, strict=True))
        report(f"{path}: the answer", answer, "s", most=0.5)
        report(f"  its main figure (by loading the document again: {loaded[path]:.2f} s)", figure, "s", most=0.5)


def main() -> None:
    heading("The list of commands")
    report("baglimit --help", _python("-m", "cli", "--help"), "s", most=0.2)
    report("Baseline: Python, doing nothing", _python("-c", "pass"), "s")
    report("Baseline: importing the engine", _python("-m", "cli", "--version"), "s")
    with chromium() as browser:
        heading("A browser with an empty cache")
        with running([sys.executable, "-c", _PLAIN_DASH]) as plain:
            baseline = _cold(browser, plain.address)
        with running() as server:
            answer, figure, megabytes = _cold(browser, server.address)
            report("The first answer", answer, "s", most=2)
            report("Its main figure", figure, "s", most=2)
            report("Fetched", megabytes, "MB")
            report("Baseline: a Dash app of one heading and one line, the heading", baseline[0], "s")
            report("Baseline: its figure", baseline[1], "s")
            heading("From a click in the header to another page")
            _other_pages(_new_window(browser), server.address)


if __name__ == "__main__":
    main()
