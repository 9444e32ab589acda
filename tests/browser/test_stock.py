import re

from playwright.sync_api import expect

from benchmarks.driving import settle
from tests import assessment_files as files
from tests.browser.test_data import choose, creel_workbook, fill, upload


def pick(page, label, option):
    page.get_by_label(label, exact=True).first.click()
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")
    settle(page)


def test_from_an_assessment_and_a_creel_workbook_to_the_stock_under_two_rules(visit):
    page, truth = visit("/data"), files.stock(bias=1.1, years=11)
    upload(page, {"bam.rdat": files.bam_rdat().encode(), "Creel 2025.xlsx": creel_workbook()})
    choose(page, "Species", "Walleye")
    fill(page, {"Current bag limit": "4", "Current minimum size": "15"})
    page.get_by_role("button", name="rAng", exact=True).click()
    expect(page.get_by_role("button", name="rAng", exact=True)).to_have_attribute(
        "aria-pressed", "true", timeout=60_000
    )
    page.get_by_role("button", name="Open in Accepted assessment").click()
    status = {year: round(100 * truth.spawning[year] / (0.3 * truth.unfished)) for year in (2025, 2036)}
    expect(page.locator("h1")).to_contain_text(f"In 2025 the stock was at {status[2025]}% of", timeout=60_000)
    settle(page)

    page.get_by_role("tab", name="Rules").click()
    pick(page, "Recreational fleets", "rAng.D")
    expect(page).to_have_url(re.compile("recreational_fleet=rAng(,|%2C)rAng.D"))
    page.get_by_label("Bag limit, typed", exact=True).fill("1")
    expect(page.locator("h1")).to_contain_text("1 fish at 15 in takes it to", timeout=60_000)
    settle(page)
    assert page.locator(".contourlabels text").count() >= 3
    page.get_by_label("Save this as a scenario").click()
    page.get_by_label("Name of this scenario").fill("One fish")
    page.get_by_role("button", name="Save scenario").click()
    settle(page)

    page.get_by_label("Bag limit, typed", exact=True).fill("2")
    expect(page.locator("h1")).to_contain_text("2 fish at 15 in takes it to", timeout=60_000)
    page.get_by_role("button", name="Compare with One fish").click()
    expect(page.get_by_label("Saved rules to compare", exact=True).first).to_be_attached(timeout=60_000)
    settle(page)
    page.get_by_role("tab", name="Decisions").click()
    pick(page, "Manage the recreational fishing", "By bag and size limits")
    rows = page.locator("table").first.locator("tbody tr")
    expect(rows).to_have_text(
        [re.compile(name) for name in ("^2 fish", "^One fish", r"^4 fish.*\(now\)")], timeout=60_000
    )
    two, one, now = (int(row.locator("td, th").nth(3).inner_text().rstrip("%")) for row in rows.all())
    # The median of the draws lies a little under the run with average recruits.
    assert 0.9 * status[2036] < now <= status[2036] < two < one
