"""From a slider's key press to the next paint of its result, in Chromium."""

import numpy as np
import psutil
from playwright.sync_api import Page

from .driving import chromium, running, settle
from .measuring import heading, report

_MS_BETWEEN_PRESSES = 250
# The sentence and the main plot are drawn in one animation frame, and a message posted from it runs after its paint.
_TIME_NEXT_PRESS = """() => { window.timing = new Promise((done) => {
  let start;
  addEventListener('keydown', (event) => (start = event.timeStamp), { capture: true, once: true });
  const watcher = new MutationObserver(() => {
    watcher.disconnect();
    const channel = new MessageChannel();
    channel.port1.onmessage = () => done(performance.now() - start);
    channel.port2.postMessage(0);
  });
  watcher.observe(document.querySelector('.plot'), { subtree: true, attributes: true, childList: true });
}); }"""


def press_times(page: Page, slider: str, keys: list[str]) -> tuple[np.ndarray, int]:
    """Milliseconds for each key press, and the number of requests that they made."""
    requests: list[object] = []
    page.on("request", lambda request: requests.append(request))
    page.get_by_role("slider", name=slider, exact=True).focus()
    times = []
    for key in keys:
        page.evaluate(_TIME_NEXT_PRESS)
        page.keyboard.press(key)
        times.append(page.evaluate("window.timing"))
        page.wait_for_timeout(_MS_BETWEEN_PRESSES)
    return np.array(times), len(requests)


def main() -> None:
    with running() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(server.address)
        settle(page)
        heading("Sliders on the Limits page")
        times, requests = press_times(page, "Bag limit", (["ArrowLeft"] * 8 + ["ArrowRight"] * 8) * 5)
        report("Limit slider to paint, median", np.median(times), "ms", most=50)
        report("Limit slider to paint, 95th percentile", np.percentile(times, 95), "ms", most=50)
        report("Requests made by the limit slider", requests, "", most=0)
        page.get_by_text("Assumptions", exact=True).click()
        times, _ = press_times(page, "Anglers who ignore the bag limit", ["ArrowLeft"] * 45)
        report("Assumption slider to a new contour, uncached, median", np.median(times), "ms", most=70)
        report("Assumption slider to a new contour, 95th percentile", np.percentile(times, 95), "ms", most=150)
        report("Server memory", psutil.Process(server.process.pid).memory_info().rss / 1e6, "MB", most=300)

        page.goto(f"{server.address}/stock")
        settle(page)
        heading("Sliders on the Stock page")
        times, _ = press_times(page, "Catch: commercial", ["ArrowRight"] * 15 + ["ArrowLeft"] * 30)
        report("Catch slider to a new fan of 1,000 draws, median", np.median(times), "ms", most=200)
        report("95th percentile", np.percentile(times, 95), "ms", most=200)


if __name__ == "__main__":
    main()
