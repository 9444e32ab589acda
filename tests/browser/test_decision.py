import re
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
from playwright.sync_api import expect

from benchmarks.driving import settle


def download(page, name):
    with page.expect_download(timeout=120_000) as file:
        page.get_by_role("button", name=name).click()
    return file.value


def test_on_a_phone_an_option_can_be_chosen_and_saved_without_scrolling_sideways(visit, page):
    page.set_viewport_size({"width": 390, "height": 800})
    visit("/compare?data=snapper")
    save = page.get_by_role("button", name="Save option 2", exact=True).bounding_box()
    assert save["x"] + save["width"] <= 390
    expect(page.locator("#critical")).to_be_hidden()
    page.get_by_role("button", name=re.compile("^#5")).click()
    expect(page.locator("h1")).to_contain_text("Option 5, 1 fish at 27 cm")
    expect(page.locator("#critical")).to_contain_text("far outside the data")


def test_from_a_target_to_three_saved_options_to_a_briefing(visit, new_page, tmp_path):
    page = visit("/compare?data=whole-fishery")
    page.get_by_label("Target change, typed").fill("-25")
    expect(page.locator("h1")).to_contain_text("25%")
    rules = page.locator(".row-name").all_inner_texts()[:3]
    for number in (1, 2, 3):
        page.get_by_role("button", name=f"Save option {number}", exact=True).click()
        expect(page.locator("#notices")).to_contain_text(rules[number - 1].partition(" · ")[2].removesuffix(" ⚠"))
    page.get_by_role("tab", name="Saved scenarios").click()
    expect(page.locator("h1")).to_have_text("3 saved scenarios, side by side.")
    page.get_by_label(re.compile("^Rename: ")).first.click()
    page.get_by_label("New name").first.fill("<b>Preferred</b>")
    page.get_by_role("button", name="Rename it").click()
    expect(page.get_by_role("group", name="Side by side")).to_contain_text("<b>Preferred</b>")

    page.get_by_role("button", name="Write a briefing").click()
    download(page, "Its numbers").save_as(tmp_path / "numbers.xlsx")
    options = pd.read_excel(tmp_path / "numbers.xlsx", "The mildest rules", header=3, engine="calamine")
    assert len(options) >= 3 and (options["Rule's effect"] <= -0.25).all()
    download(page, "As a web page").save_as(tmp_path / "briefing.html")
    page = new_page
    page.set_content((tmp_path / "briefing.html").read_text(encoding="utf-8"))
    headings = page.locator("h2").all_inner_texts()
    assert headings == [
        "The question", "The options", "How sure it is", "Whom it affects", "The stock", "Saved scenarios",
        "Assumptions", "Worth knowing", "How the files were read", "To reproduce this",
    ]  # fmt: skip
    expect(page.locator("main")).to_contain_text("<b>Preferred</b>")
    expect(page.locator(".label")).to_have_text("Simulated data")
    expect(page.locator(".chart .svg-container")).to_have_count(page.locator(".chart").count())
    assert 3 <= page.pdf().count(b"/Type /Page\n") <= 9


def test_a_fit_can_be_cancelled_and_is_there_on_return(page, visit):
    visit("/guide").evaluate("baglimit.state.go('/stock?natural_mortality=0.081')")
    page.get_by_role("button", name="Cancel").click()
    page.get_by_role("button", name="Start again").click()
    expect(page.locator("h1")).to_contain_text("the chance of being above", timeout=120_000)
    answer = page.locator("h1").inner_text()
    visit("/guide")
    page.get_by_role("link", name="Stock", exact=True).first.click()
    expect(page.locator("h1")).to_have_text(answer)
    assert page.locator("progress").count() == 0

    def median_at_the_end():
        settle(page)
        return page.evaluate(
            "document.querySelector('.plot > div').data.findLast(({ name }) => /^Projec/.test(name)).y.at(-1)"
        )

    before = median_at_the_end()
    page.get_by_role("slider", name="Catch: commercial").press("Home")
    expect(page.locator("h1")).not_to_have_text(answer)
    assert median_at_the_end() > before


def test_hand_overs_add_up_and_the_rule_follows_to_the_stock(page, visit):
    def follow(path, button):
        if path:
            visit(path)
        with page.expect_navigation():
            page.get_by_role("link", name=button).click()
        settle(page)

    follow("/harvest?data=whole-fishery", "Use this harvest")
    follow("/effort?data=whole-fishery", "Use the months")
    follow("/bags?data=whole-fishery", "Use these values")
    page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    follow("", "Project the stock under this rule")
    expect(page.locator("h1")).to_contain_text("6 fish at 27 cm takes it to", timeout=60_000)
    assert {"harvest_number", "month_shares", "bag_shape"} <= set(dict(parse_qsl(urlsplit(page.url).query)))
