import io
import json
import re
import struct
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.driving import SERVE, running, settle


def export(page, title, choice):
    page.get_by_label(f"Export: {title}").click()
    if choice in ("PNG", "SVG"):
        page.get_by_role("button", name="Picture").click()
    with page.expect_download() as download:
        page.get_by_role("button", name=f"Download {choice}" if choice in ("PNG", "SVG") else choice).click()
    page.keyboard.press("Escape")
    return download.value


def click_rule(page, bag, size):
    x, y = page.evaluate(
        """([bag, size]) => {
          const plot = document.querySelector('.chooses-rule'), box = plot.getBoundingClientRect();
          const { xaxis, yaxis } = plot._fullLayout;
          return [box.left + xaxis._offset + xaxis.l2p(bag), box.top + yaxis._offset + yaxis.l2p(size)];
        }""",
        [bag, size],
    )
    page.mouse.move(x, y)
    page.wait_for_selector(".chooses-rule .hovertext")
    page.mouse.click(x, y)


def test_it_opens_on_an_answer_that_fits_the_screen(visit):
    page = visit("/")
    expect(page.locator("h1")).to_have_text(
        re.compile(r"The current rule, 9 fish at 27 cm, gives a harvest of 1,9[45]\d t")
    )
    expect(page.locator(".origin")).to_have_text("Reconstructed data")
    assert page.locator(".contourlabels text").count() >= 5
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")


def test_dragging_a_limit_redraws_with_no_request(visit):
    page = visit("/")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.get_by_role("slider", name="Bag limit", exact=True).hover()
    page.mouse.down()
    page.mouse.move(0, 100, steps=12)
    expect(page.locator("h1")).to_contain_text("0 fish at 27 cm cuts the harvest")
    page.mouse.move(600, 100, steps=12)
    page.mouse.up()
    expect(page.locator("h1")).to_contain_text("No bag limit at 27 cm raises the harvest")
    page.locator("[data-plot=lengths]").hover()
    kept = page.evaluate("document.querySelector('[data-plot=lengths] > div').data[0].y.slice(0, -1)")
    assert abs(sum(kept) / 2_391_840 - 1) < 1e-5
    page.wait_for_timeout(600)
    assert requests == []


@pytest.mark.parametrize("path", ["/?data=snapper", "/?data=walleye&tab=alone", "/trips?data=black-sea-bass"])
def test_plots_moved_by_the_sliders_are_those_that_plotly_draws_afresh(visit, path):
    def picture():
        return np.asarray(Image.open(io.BytesIO(page.locator("#panel").screenshot())).convert("L"), dtype=int)

    page = visit(path)
    before = picture()
    for slider, key in [("Minimum size", "Home"), ("Bag limit", "End"), *[("Minimum size", "ArrowRight")] * 7]:
        page.get_by_role("slider", name=slider, exact=True).press(key)
    for _ in range(9):
        page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    page.wait_for_timeout(400)
    moved = picture()
    visit(page.evaluate("location.pathname + location.search"))
    assert np.mean(np.abs(moved - picture()) > 128) < 0.1 * np.mean(np.abs(moved - before) > 128)


def test_an_assumption_redraws_the_map_and_then_the_limits_need_no_request(visit):
    page = visit("/?data=snapper&bag_limit=3")
    before = page.locator("h1").inner_text()
    page.get_by_text("Assumptions", exact=True).click()
    page.get_by_role("slider", name="Anglers who ignore the bag limit", exact=True).press("Home")
    expect(page.locator("h1")).not_to_have_text(before)
    settle(page)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.get_by_role("slider", name="Bag limit", exact=True).press("Home")
    expect(page.locator("h1")).to_have_text("0 fish at 27 cm cuts the harvest by 100.0%, to 0 t.")
    click_rule(page, 5, 30)
    expect(page.locator(".chooses-rule .hovertext")).to_contain_text("5 fish at 30 cm")
    assert requests == []


def test_clicking_the_map_chooses_a_rule(visit):
    page = visit("/")
    click_rule(page, 6, 30)
    expect(page.locator("h1")).to_contain_text("6 fish at 30 cm cuts")
    expect(page.get_by_role("slider", name="Minimum size")).to_have_attribute("aria-valuenow", "30")
    expect(page.get_by_label("Bag limit, typed", exact=True)).to_have_value("6 fish")
    page.get_by_role("button", name="Back to the current rule").click()
    expect(page.locator("h1")).to_contain_text("The current rule")


def test_a_typed_value_may_lie_between_or_beyond_the_steps(visit):
    page = visit("/")
    page.get_by_label("Minimum size, typed").fill("29.5")
    page.get_by_label("Bag limit, typed", exact=True).fill("45")
    expect(page.locator("h1")).to_contain_text("45 fish at 29.5 cm")
    page.get_by_label("Bag limit, typed", exact=True).fill("2.5")
    expect(page.locator("#notices")).to_contain_text("whole number")


def test_a_link_restores_everything(visit):
    page = visit("/?data=snapper")
    click_rule(page, 5, 31)
    page.get_by_text("What if fishing changes?").click()
    page.get_by_label("Trips, against now, typed").fill("150")
    page.get_by_text("Assumptions", exact=True).click()
    page.get_by_role("slider", name="Released fish that die").press("ArrowRight")
    page.get_by_text("lb", exact=True).click()
    page.get_by_role("tab", name="Table").click()
    expect(page.locator("h1")).to_contain_text(re.compile("With the changes you assume, 5 fish at 31 cm .* lb"))
    settle(page)
    shown = page.locator("main").text_content()
    page.get_by_role("button", name="Copy link").click()
    link = page.evaluate("navigator.clipboard.readText()")
    page.evaluate("sessionStorage.clear()")
    page.goto("about:blank")
    page.goto(link)
    settle(page)
    expect(page.locator("main")).to_have_text(shown)
    expect(page.get_by_label("Released fish that die, typed")).to_have_value("1%")
    millions = int(page.locator("td.chosen").inner_text().replace(",", "")) / 1e6
    expect(page.locator("h1")).to_contain_text(f"{millions:g} million lb")


def test_an_assumption_can_be_reset(visit):
    page = visit("/?bag_noncompliance=0")
    page.get_by_text("Assumptions").first.click()
    page.get_by_role("button", name="Reset: Anglers who ignore the bag limit").click()
    expect(page.get_by_label("Anglers who ignore the bag limit, typed")).to_have_value("50%")
    expect(page.locator("#key-figures")).to_contain_text("2.25 million")


def test_exports_stand_alone(visit):
    page = visit("/?data=blue-cod&release_mortality=0.2")
    click_rule(page, 4, 30)
    drawing = export(page, "Harvest a year", "SVG")
    assert drawing.suggested_filename == "marlborough-sounds-blue-cod-map.svg"
    text = " ".join(ElementTree.parse(drawing.path()).getroot().itertext())
    for words in (
        "blue cod (reconstructed data)",
        "Chosen rule: 4 fish at 30 cm",
        "released fish that die: 20%",
        "baglimit 0.",
    ):
        assert words in text
    picture = export(page, "Trips, by fish kept", "PNG").path().read_bytes()
    assert picture[1:4] == b"PNG"
    assert struct.unpack(">I", picture[16:20])[0] == round(160 / 25.4 * 300)
    numbers = pd.read_csv(export(page, "Harvest a year", "CSV").path())
    assert round(numbers.query("bag_limit == 6 and min_size == 28")["harvest_weight_kg"].item(), -2) == 144_000
    assert set(numbers["data_label"]) == {"reconstructed data"}


def test_real_lengths_are_masked_below_the_limit(new_page, real):
    page = new_page
    with running([*SERVE, str(real / "hauraki-data-set")]) as server:
        page.goto(f"{server.address}/?bag_limit=6&min_size=30")
        settle(page)
        expect(page.locator("h1")).to_have_text("6 fish at 30 cm cuts the harvest by 13.9%, to 2,118 t.")
        expect(page.locator(".chooses-rule")).to_contain_text("only kept fish were measured")
        page.get_by_role("slider", name="Minimum size").press("Home")
        expect(page.locator("h1")).to_contain_text("The data cannot say")
        settle(page)


def test_sliders_with_no_aria_value_are_heard_through_dash(new_page, server):
    page = new_page
    page.add_init_script(
        """const { setAttribute } = Element.prototype;
        Element.prototype.setAttribute = function (name, value) {
          if (name !== 'aria-valuenow') setAttribute.call(this, name, value);
        };"""
    )
    page.goto(f"{server.address}/?data=snapper")
    settle(page)
    assert page.locator("[aria-valuenow]").count() == 0
    page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    expect(page.locator("h1")).to_contain_text("8 fish at 27 cm cuts")
    page.get_by_role("button", name="Back to the current rule").click()
    expect(page.get_by_label("Bag limit, typed", exact=True)).to_have_value("9 fish")
    page.get_by_role("slider", name="Bag limit", exact=True).hover()
    page.mouse.down()
    page.mouse.move(0, 100, steps=3)
    page.mouse.up()
    expect(page.locator("h1")).to_contain_text("0 fish at 27 cm cuts")


def test_a_new_contour_does_not_restyle_the_whole_page(visit, browser):
    """One `:has()` on the frame, or before a `*`, is enough for that, and it doubles the time that a slider takes."""
    page = visit("/?data=snapper")
    page.get_by_text("Assumptions", exact=True).click()
    slider = page.get_by_role("slider", name="Anglers who ignore the bag limit", exact=True)
    slider.focus()
    browser.start_tracing(page=page, categories=["devtools.timeline"])
    with page.expect_response("**/view"):
        slider.press("ArrowLeft")
    settle(page)
    events = json.loads(browser.stop_tracing())["traceEvents"]
    restyled = [each["args"].get("elementCount", 0) for each in events if each["name"] == "UpdateLayoutTree"]
    assert 0 < max(restyled) < page.locator("main *").count() / 4


def test_the_side_figures_and_intervals_follow_a_sketch(visit):
    def drawn():
        return page.evaluate("""() => [document.querySelector('#key-figures').innerText,
            [...document.querySelectorAll('.plot > div')].map((plot) => plot.data.map(({ y, z }) => z ?? y))]""")

    page = visit("/?data=snapper&bag_noncompliance=0.5")
    before = drawn()
    page.locator(".folded > summary", has_text="Assumptions").click()
    with page.expect_response("**/view") as first:
        page.get_by_role("slider", name="Anglers who ignore the bag limit", exact=True).press("ArrowLeft")
    assert list(first.value.json()["view"]["plots"]) == ["map"]
    settle(page)
    moved = drawn()
    assert page.locator(".sketched").count() == 0
    visit("/?data=snapper&bag_noncompliance=0.49&fresh=1")
    assert moved == drawn() != before
