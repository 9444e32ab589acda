from xml.etree import ElementTree

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

from tests.documents import Document


def download(page, name):
    with page.expect_download(timeout=120_000) as file:
        page.get_by_role("button", name=name).click()
    return file.value


def test_from_a_rule_on_limits_to_a_word_paper(visit):
    page = visit("/?data=blue-cod")
    page.get_by_label("Bag limit, typed", exact=True).fill("3")
    expect(page.locator("h1")).to_contain_text("3 fish at 28 cm cuts")
    page.get_by_role("button", name="Write a briefing").press("Enter")
    expect(page.get_by_label("Title")).to_be_focused()
    page.keyboard.type("<b>Three</b> a day")
    page.get_by_label("Your recommendation").fill("Adopt it.")
    page.get_by_label("How sure it is").uncheck()
    assert Axe().run(page).violations_count == 0
    page.keyboard.press("Escape")
    expect(page.get_by_role("button", name="Write a briefing")).to_be_focused()
    page.keyboard.press("Enter")

    file = download(page, "Download for Word")
    paper = Document(file.path().read_bytes())
    assert file.suggested_filename == "marlborough-sounds-blue-cod-briefing.docx"
    assert (paper.styled("Title"), paper.styled("Answer")) == (
        ["<b>Three</b> a day"],
        [page.locator("h1").inner_text()],
    )
    assert paper.styled("Heading1")[1:5] == ["Recommendation", "What the rule does", "Whom it affects", "Assumptions"]
    assert "127.0.0.1" not in paper.text
    assert [picture.width for picture in paper.pictures] == [round(160 / 25.4 * 300)] * 5
    assert all((np.array(picture.convert("L")) < 240).mean() > 0.03 for picture in paper.pictures)


def test_on_a_phone_a_picture_takes_a_size_a_title_and_a_caption(visit, page):
    page.set_viewport_size({"width": 390, "height": 800})
    visit("/?data=walleye").get_by_label("Export: ").first.click()
    page.get_by_role("button", name="Picture").click()
    page.get_by_label("Column").check()
    page.get_by_label("In a separate caption").check()
    page.get_by_label("Title").fill("<i>Ours")
    picture = Image.open(download(page, "Download PNG").path())
    assert picture.width / picture.info["dpi"][0] * 25.4 == pytest.approx(85, abs=0.1)
    drawing = ElementTree.parse(download(page, "Download SVG").path()).getroot()
    assert (drawing.get("width"), list(drawing.itertext())[-2:]) == ("85mm", ["<i>Ours", "Simulated data."])
    page.get_by_role("button", name="Copy the caption").click()
    expect(page.get_by_role("dialog").get_by_role("status")).to_have_text("Copied")
    caption = page.evaluate("navigator.clipboard.readText()")
    assert caption.startswith("<i>Ours. Each point") and "(simulated data). Made with baglimit" in caption
    assert page.evaluate(
        "(({ scrollWidth, clientWidth }) => scrollWidth <= clientWidth)(document.querySelector('dialog'))"
    )
    assert Axe().run(page).violations_count == 0
