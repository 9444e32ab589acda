"""Pages follow one another in one document, so nothing of the last may be left in the next."""

import re

from playwright.sync_api import expect

from benchmarks.driving import settle


def open_page(page, title):
    page.locator("header nav").get_by_role("link", name=title, exact=True).click()
    settle(page)


def test_links_back_and_forward_keep_each_page_s_state_and_load_no_script(visit):
    page = visit("/?data=snapper&bag_noncompliance=0.2")
    expect(page.locator(".changed-count:not(:empty)")).to_have_text("1 changed")
    scripts = []
    page.on("request", lambda request: request.resource_type in ("document", "script") and scripts.append(request.url))
    page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    expect(page.locator("h1")).to_contain_text("8 fish at 27 cm")
    answer = page.locator("h1").inner_text()
    open_page(page, "Data")
    expect(page).to_have_title("Data · baglimit")
    assert page.locator(".plot").count() == 0
    page.go_back()
    expect(page.locator("h1")).to_have_text(answer)
    expect(page.get_by_label("Bag limit, typed", exact=True)).to_have_value("8 fish")
    page.get_by_role("combobox", name="Data set").or_(page.get_by_role("textbox", name="Data set")).click()
    page.get_by_role("option", name=re.compile("blue cod")).click()
    expect(page.locator("h1")).to_contain_text("The current rule, 6 fish at 28 cm")
    settle(page)
    expect(page.get_by_label("Bag limit, typed", exact=True)).to_have_value("6 fish")
    assert (page.locator(".changed").count(), scripts) == (0, [])


def test_a_link_to_the_address_that_was_opened_undoes_the_controls(visit):
    page = visit("/")
    page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    expect(page.locator("h1")).to_contain_text("8 fish")
    page.get_by_role("link", name="baglimit").click()
    expect(page.locator("h1")).to_contain_text("The current rule")


def test_a_late_reply_for_the_last_page_is_dropped(visit):
    page, held = visit("/"), []
    page.route("**/view", lambda route: held.append(route), times=1)
    page.get_by_text("lb", exact=True).click()
    open_page(page, "Data")
    heading = page.locator("h1").inner_text()
    with page.expect_request_finished():
        held[0].continue_()
    page.wait_for_timeout(300)
    expect(page.locator("h1")).to_have_text(heading)


def test_the_answer_and_the_sliders_do_not_wait_for_plotly(new_page, server):
    page, held = new_page, []
    page.route("**/plotly-*", lambda route: held.append(route))
    page.goto(server.address, wait_until="commit")
    page.get_by_role("slider", name="Bag limit", exact=True).press("ArrowLeft")
    expect(page.locator("h1")).to_contain_text("8 fish at 27 cm cuts")
    assert page.locator(".main-svg").count() == 0
    held[0].continue_()
    settle(page)
    assert page.evaluate("document.querySelector('.chooses-rule').layout.shapes.at(-1).xanchor") == 8


def test_the_surveys_menu_works_by_keyboard_and_closes_behind_its_link(visit):
    page = visit("/guide")
    page.locator("header summary").press("Enter")
    page.locator("header").get_by_role("link", name="Trip records").press("Enter")
    expect(page.locator("header summary").first).to_have_text("Surveys: Trip records")
    expect(page.locator("header").get_by_role("link", name="Effort")).to_be_hidden()


def test_back_undoes_one_whole_drag_and_forward_does_it_again(visit):
    page = visit("/?data=snapper")
    box, slider = page.get_by_label("Bag limit, typed", exact=True), page.get_by_role("slider", name="Bag limit").first
    thumb = slider.bounding_box()
    page.mouse.move(thumb["x"] + 9, thumb["y"] + 9)
    page.mouse.down()
    page.mouse.move(thumb["x"] - 45, thumb["y"] + 9, steps=12)
    page.mouse.up()
    expect(box).to_have_value("4 fish")
    page.get_by_role("slider", name="Minimum size", exact=True).press("ArrowRight")
    expect(page.locator("h1")).to_contain_text("4 fish at 28 cm")
    page.get_by_role("tab", name="Table").click()
    expect(page.locator(".rule-table")).to_be_visible()
    page.evaluate("document.querySelector('main').isTheSame = true")
    page.go_back()
    expect(page.get_by_role("tab", name="Map")).to_have_attribute("aria-selected", "true")
    page.go_back()
    expect(page.locator("h1")).to_contain_text("4 fish at 27 cm")
    page.go_back()
    expect(page.locator("h1")).to_contain_text("The current rule, 9 fish at 27 cm")
    expect(box).to_have_value("9 fish")
    expect(slider).to_have_attribute("aria-valuenow", "9")
    page.go_forward()
    expect(box).to_have_value("4 fish")
    assert page.evaluate("document.querySelector('main').isTheSame")
    page.go_forward()
    expect(page.locator("h1")).to_contain_text("4 fish at 28 cm")


def test_back_undoes_a_change_from_before_a_visit_to_another_page(visit):
    page = visit("/trips")
    before = page.locator("h1").inner_text()
    page.get_by_label("Bag limit, typed", exact=True).fill("2")
    expect(page.locator("h1")).to_contain_text("2 fish")
    open_page(page, "Data")
    page.go_back()
    expect(page.locator("h1")).to_contain_text("2 fish")
    page.go_back()
    expect(page.locator("h1")).to_have_text(before)


def test_back_undoes_an_edit_of_a_plan_in_the_box_that_is_being_typed_in(visit):
    page = visit("/plan")
    box, before = page.locator("#panel [data-edit] > input[type=text]").first, page.locator("h1").inner_text()
    usual = box.input_value()
    box.fill("1")
    expect(page.locator("h1")).not_to_have_text(before)
    page.go_back()
    expect(page.locator("h1")).to_have_text(before)
    expect(box).to_have_value(usual)


def test_a_value_that_cannot_be_used_can_be_left_out(visit):
    page = visit("/?data=snapper&show=nothing")
    page.get_by_role("button", name="Leave it out").click()
    expect(page.locator(".notice")).to_have_count(0)
    assert page.url.endswith("/?data=snapper")


def test_a_data_set_that_is_gone_does_not_follow_the_user(visit):
    page = visit("/guide")
    page.evaluate("sessionStorage.setItem('chosen', 'gone')")
    open_page(page, "Limits")
    expect(page.locator("h1")).to_have_text("The data set in this link is not on this server.")
    assert page.get_by_role("slider").count() == 0
    open_page(page, "Options")
    expect(page.locator(".choosing")).to_be_visible()
