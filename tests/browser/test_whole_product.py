"""Every page: accessible, whole on a phone, usable by keyboard, and working behind a proxy's prefix."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from baglimit.app import PAGES
from benchmarks.driving import running, settle


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]


@pytest.mark.parametrize("shown", PAGES, ids=lambda page: page.name)
def test_a_page_is_accessible_and_fits_a_phone(visit, shown):
    page = visit(shown.path)
    page.evaluate("document.querySelectorAll('.folded').forEach((group) => (group.open = true))")
    assert serious_findings(page) == []
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=5000)


def test_the_main_job_can_be_done_by_keyboard(visit):
    page = visit("/")

    def tab_to(label):
        for _ in range(60):
            page.keyboard.press("Tab")
            if page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent") == label:
                return
        pytest.fail(f"{label} cannot be reached")

    tab_to("Bag limit")
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    tab_to("Minimum size, typed")
    page.keyboard.press("Control+A")
    page.keyboard.type("30\n")
    expect(page.locator("h1")).to_contain_text("6 fish at 30 cm cuts")
    tab_to("Export: Harvest a year (t)")
    page.keyboard.press("Enter")
    tab_to("Numbers (CSV)")
    with page.expect_download():
        page.keyboard.press("Enter")


def test_it_works_under_a_url_prefix(new_page):
    page = new_page
    with running(settings={"BAGLIMIT_URL_PREFIX": "/tools/baglimit"}) as server:
        root, requests = f"{server.address}/tools/baglimit/", []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(f"{root}guide")
        page.locator("main").get_by_role("link", name="Limits").first.click()
        settle(page)
        page.get_by_role("tab", name="Table").click()
        expect(page.locator("td.chosen")).to_be_visible()
        page.get_by_role("link", name="Options", exact=True).click()
        settle(page)
        page.get_by_label("Export: ").first.click()
        with page.expect_download():
            page.get_by_role("button", name="Numbers (CSV)").click()
        assert [url for url in requests if url.startswith("http") and not url.startswith(root)] == []


def test_a_server_that_goes_away_is_noticed_and_waited_for(visit):
    page = visit("/")
    page.route("**/view", lambda route: route.abort())
    page.get_by_text("lb", exact=True).click()
    expect(page.locator("body.offline")).to_have_count(1)
    page.unroute("**/view")
    expect(page.locator("h1")).to_contain_text(" lb", timeout=15_000)
    expect(page.locator("body.offline")).to_have_count(0)
    page.faults[:] = [fault for fault in page.faults if "ERR_FAILED" not in fault]
