from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

from benchmarks.driving import settle


def download(page, name):
    with page.expect_download(timeout=120_000) as file:
        page.get_by_role("button", name=name).click()
    return file.value


def test_from_a_target_to_a_shared_plan_to_its_briefing(visit, new_page, tmp_path):
    page = visit("/plan")
    sentence, bag = page.locator("h1"), page.get_by_label("Bag limit: North/charter")
    page.get_by_label("Target change, typed").fill("-25")
    expect(sentence).to_contain_text("To cut the harvest by 25%")
    bag.press("ArrowDown")
    expect(sentence).to_contain_text("misses the target")
    expect(bag).to_be_focused()
    page.get_by_label("Lock: North/charter").press("Space")
    page.get_by_role("button", name="The same cut for each").click()
    expect(sentence).to_contain_text("and meets the target")
    expect(bag).to_have_value("5")
    expect(page.get_by_label("Bag limit: South/private")).not_to_have_value("8")

    answer = sentence.inner_text()
    page.get_by_role("button", name="Write a briefing").click()
    download(page, "As a web page").save_as(tmp_path / "briefing.html")
    new_page.set_content((tmp_path / "briefing.html").read_text(encoding="utf-8"))
    expect(new_page.locator(".answer")).to_have_text(answer)
    expect(new_page.locator("#plan")).to_contain_text("5 fish at 35 cm, 1 Apr to 30 Nov")
    expect(new_page.locator(".label")).to_have_text("Simulated data")
    expect(new_page.locator(".chart .svg-container")).to_have_count(2)


def test_a_click_on_the_map_sets_a_rule_and_a_plan_loads_again(visit, tmp_path):
    page = visit("/plan?by=region&g.South=___30+Nov")
    page.get_by_role("button", name="South", exact=True).click()
    expect(page.get_by_role("heading", name="South: change in harvest")).to_be_visible()
    settle(page)
    area = page.locator(".nsewdrag").bounding_box()
    page.mouse.click(area["x"] + area["width"] * 3 / 20, area["y"] + 2)
    expect(page.get_by_label("Minimum size: South")).not_to_have_value("32")
    expect(page.get_by_label("Bag limit: South")).to_have_value("3")
    expect(page.get_by_label("Closes: South")).to_have_value("30 Nov")

    settle(page)
    answer = page.locator("h1").inner_text()
    download(page, "Download the plan").save_as(tmp_path / "plan.csv")
    page.get_by_role("button", name="Back to today's rules").click()
    expect(page.get_by_label("Closes: South")).to_have_value("31 Dec")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Load a plan").click()
    chooser.value.set_files(tmp_path / "plan.csv")
    expect(page.locator("h1")).to_have_text(answer)


def test_the_target_and_bounds_follow_from_options(visit):
    page = visit("/compare?data=black-sea-bass&target=-0.1&least_bag_limit=4")
    page.get_by_role("link", name="Plan", exact=True).click()
    expect(page.locator(".plan-table")).to_be_visible()
    assert dict(parse_qsl(urlsplit(page.url).query)) == {
        "data": "black-sea-bass",
        "target": "-0.1",
        "least_bag_limit": "4",
    }
