import io
import re
import zipfile

import pandas as pd
import pytest
from openpyxl import Workbook, load_workbook
from playwright.sync_api import expect

from baglimit.engine import read_data_set
from baglimit.engine.data.writer import to_xlsx
from benchmarks.driving import running, settle

SETTINGS = {"Current bag limit": "5", "Current minimum size": "30", "Angler trips a year": "10,000",
            "Fish kept a year": "20000", "Length to weight, a": "0.02", "Length to weight, b": "3",
            "Unevenness of bags": "3"}  # fmt: skip


def untidy_workbook():
    """100 snapper of 30 to 49 cm, 5 at each length, in mm and among cod, under a title and above a total."""
    book = Workbook()
    sheet = book.active
    sheet.title = "Ramp survey 2024"
    for row in (["Boat ramp survey"], [], [" SPECIES", "Date", "Measured (mm)"]):
        sheet.append(row)
    for i in range(100):
        sheet.append(["Snapper ", "3/1/2024", 300 + 10 * (i % 20)])
        if i % 10 == 0:
            sheet.append(["Cod", "3/1/2024", 700])
            sheet.append([])
    sheet.append(["Snapper", "3/1/2024", "n/a"])
    sheet.append(["Total", None, 46_500])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def upload(page, files, button="Drop your files here"):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button).click()
    with page.expect_navigation():
        chooser.value.set_files([{"name": n, "mimeType": "text/csv", "buffer": c} for n, c in files.items()])
    settle(page)


def choose(page, label, option):
    page.get_by_label(label, exact=True).select_option(label=option)
    settle(page)


def answer(page, label):
    page.get_by_role("button", name=label, exact=True).first.click()
    settle(page)


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(label, exact=True).fill(value)


def files_in(folder):
    return {file.name: file.read_bytes() for file in sorted(folder.iterdir())}


def creel_workbook():
    """Parties of two keep 0 to 8 walleye, 10 parties each, and half of them a perch too. Two keep perch alone."""
    parties = [(100 + i, "Walleye", i % 9) for i in range(90)] + [(100 + i, "Perch", 1) for i in range(0, 90, 2)]
    parties += [(190, "Perch", 3), (191, "Perch", 7)]
    interviews = [(number, f"2025-{1 + number % 12:02}-15", 2, name, kept) for number, name, kept in sorted(parties)]
    fish = [("Walleye", 15 + i % 8) for i in range(80)] + [("Perch", 8 + i % 3) for i in range(30)]
    return to_xlsx({
        "Interviews": pd.DataFrame(interviews, columns=["Interview #", "Date", "Party Size", "Species", "# Kept"]),
        "Fish Measured": pd.DataFrame(fish, columns=["Species", "Length (in)"]),
    })  # fmt: skip


def save(page, button="Save and open"):
    with page.expect_navigation():
        page.get_by_role("button", name=button).click()
    settle(page)


def download(page, button):
    with page.expect_download() as file:
        button.click()
    return file.value


def test_from_a_creel_workbook_to_a_map_with_only_the_species_and_the_rule(visit):
    page = visit("/data")
    upload(page, {"Creel 2025.xlsx": creel_workbook()})
    expect(page.locator("h1")).to_have_text("Choose the species.")
    choose(page, "Species", "Walleye")
    expect(page.locator(".tally").first).to_contain_text("92 parties, 184 anglers, 360 walleye kept")
    fill(page, {"Current bag limit": "4", "Current minimum size": "15"})
    save(page)
    assert page.locator(".contourlabels text").count() >= 5
    page.get_by_label("Bag limit, typed", exact=True).fill("2")
    # Parties of two may then keep 4, so 10 × (1 + 2 + 3 + 4) of the 360 fish go back.
    expect(page.locator("h1")).to_contain_text(re.compile(r"2 fish at 15 in cuts the harvest by 2(8|7\.8)%"))

    # The data set stays open on a page that cannot use it, and after one that shows none.
    for title, heading in [("Stock", "Creel 2025 has no data for this page."), ("Guide", ""), ("Options", "15 in")]:
        page.locator("header nav").get_by_role("link", name=title, exact=True).click()
        settle(page)
        expect(page.locator("h1")).to_contain_text(heading)
    expect(page.get_by_label("Data set").first).to_have_value("Creel 2025")


def test_a_newcomer_sees_each_page_with_its_example(visit):
    page = visit("/")
    page.locator("header nav").get_by_role("link", name="Data", exact=True).click()
    settle(page)
    page.locator("header nav").get_by_role("link", name="Options", exact=True).click()
    settle(page)
    page.locator("header nav").get_by_role("link", name="Stock", exact=True).click()
    expect(page).to_have_url(re.compile(r"stock\?data=(?!snapper)"))


def test_from_typed_numbers_to_a_map(visit):
    page = visit("/data")
    with page.expect_navigation():
        page.get_by_role("button", name="Type them in").click()
    settle(page)
    numbers = {"Angler trips a year": "10,000", "Fish kept a year": "12000", "Trips that keep no fish": "50%"}
    lengths = {"Lengths of kept fish": "30 50\n32 30\n34 15\n36 5"}
    fill(page, lengths | {"Current bag limit": "5", "Current minimum size": "30"} | numbers)
    save(page)
    expect(page.locator("h1")).to_contain_text(re.compile("5 fish at 30 cm.* 12,000 fish"))
    assert page.locator(".contourlabels text").count() >= 5


def test_typing_outlasts_a_reply_that_comes_in_the_middle(visit):
    page, held = visit("/data"), []
    upload(page, {"Creel.xlsx": creel_workbook()})
    page.get_by_text("More kinds of rule").click()
    page.route("**/view", lambda route: held.append(route), times=1)
    page.get_by_label("Species", exact=True).select_option(label="Walleye")
    page.get_by_label("Current bag limit").fill("4")
    page.get_by_label("Current boat limit").click()
    page.keyboard.type("10")
    page.keyboard.press("ArrowLeft")
    held[0].continue_()
    expect(page.locator(".tally").first).to_contain_text("walleye kept")
    settle(page)
    page.keyboard.type("2")
    expect(page.get_by_label("Current boat limit")).to_have_value("120")
    expect(page.get_by_label("Current bag limit")).to_have_value("4")


def test_a_kuskokwim_opener_reaches_a_total(visit, real):
    page = visit("/data")
    upload(page, files_in(real / "kuskokwim" / "2018_06_12"))
    for label in ("Month first", "Use only drift", "Leave it out"):
        answer(page, label)
    for _ in range(3):
        if page.locator(".questions").count():
            page.locator(".questions button").first.click()
            settle(page)
    # The three flights saw 305, 315 and 202 drift boats.
    expect(page.locator(".tally").first).to_contain_text("822 boats, 4 areas")
    save(page)
    # The published estimate is 3,633 Chinook, by another method, with limits of 3,060 and 4,304.
    total = re.search(r"([\d,]+) chinook", page.locator("h1").inner_text(), re.IGNORECASE)
    assert 2500 < int(total[1].replace(",", "")) < 5000


def test_the_alaska_ports_reach_a_map(visit, real):
    page = visit("/data")
    upload(page, files_in(real / "alaska-ports"))
    choose(page, "Species", '"TRFKEPT"')
    choose(page, "Species of the measured fish", "Take them as one")
    page.get_by_text("Use only some rows").click()
    for header, value in (("PORT", "Seward"), ("USER", "Charter")):
        choose(page, "Choose rows by", header)
        page.get_by_label("Keep those with").select_option(value)
        settle(page)
    choose(page, "Choose rows by", "YEAR")
    fill(page, {"Or keep a range": "2020:2022", "Current bag limit": "4"})
    save(page)
    page.get_by_label("Bag limit, typed", exact=True).fill("3")
    # From 4 fish to 3, Seward's charters were seen to keep 16% fewer.
    expect(page.locator("h1")).to_contain_text(re.compile(r"3 fish.* by 1[4-8](\.\d)?%"))
    assert page.locator(".contourlabels text").count() >= 3


def test_from_an_untidy_workbook_to_a_contour_map_that_survives_a_restart(new_page, tmp_path):
    page = new_page
    home = {"BAGLIMIT_HOME": str(tmp_path)}
    with running(settings=home) as server:
        page.goto(f"{server.address}/data")
        upload(page, {"Our survey.xlsx": untidy_workbook()})
        page.locator(".source summary").click()
        choose(page, "Our survey.xlsx holds", "Measured fish")
        choose(page, "Read Measured (mm) as", "length")
        choose(page, "Species", "Snapper")
        expect(page.locator(".tally")).to_contain_text("100 snapper kept, 30 to 49 cm")
        page.get_by_text("Main settings").click()
        fill(page, SETTINGS)
        save(page)
        # 1,000 fish of each length from 30 to 49 cm weigh 1,000 × 0.02 × 1,311,400 g.
        expect(page.locator("h1")).to_have_text("The current rule, 5 fish at 30 cm, gives a harvest of 26.2 t a year.")
        expect(page.locator(".origin")).to_have_text("Your own data")
        assert page.locator(".contourlabels text").count() >= 5
        link = page.url.removeprefix(server.address)

    with running(settings=home) as server:
        page.goto(server.address + link)
        expect(page.locator("h1")).to_contain_text("26.2 t")
        expect(page.locator("#notes")).to_contain_text("with no length")
        page.goto(f"{server.address}/data")
        page.get_by_label("Download: Our survey").click()
        content = download(page, page.get_by_role("button", name="CSV files (zip)")).path().read_bytes()
        assert b"format_version,1" in zipfile.ZipFile(io.BytesIO(content)).read("settings.csv")
        assert read_data_set({"again.zip": content}).tables["lengths"]["length"].sum() == pytest.approx(3950)

        # A faulty replacement is not saved, and the stored data set stays as it was.
        with page.expect_navigation():
            page.get_by_role("button", name="Change: Our survey").click()
        upload(page, {"lengths.csv": b"species,length\nSnapper,31\nSnapper,SIX\n"}, "Replace all files")
        page.get_by_role("button", name="Save and open").click()
        expect(page.locator("#notices")).to_contain_text("Not saved yet")
        expect(page.locator("#step-1")).to_contain_text('"SIX" is not a number')
        page.goto(server.address + link)
        expect(page.locator("h1")).to_contain_text("26.2 t")

        page.goto(f"{server.address}/data")
        page.once("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Delete: Our survey").click()
        expect(page.locator("main")).to_contain_text("None yet")
        page.goto(server.address + link)
        expect(page.locator("h1")).to_contain_text("not on this server")


def test_a_template_goes_back_in_as_it_is(visit):
    page = visit("/data")
    content = download(page, page.get_by_role("button", name="Template: Bag sizes")).path().read_bytes()
    assert load_workbook(io.BytesIO(content)).sheetnames == ["read me", "settings", "bags", "column guide"]
    upload(page, {"template.xlsx": content})
    expect(page.locator("h1")).to_contain_text("Ready for")
    save(page, "Open in Bag sizes")
    expect(page.locator("h1")).to_contain_text("Anglers keep")


def test_the_bag_fit_is_handed_to_the_limits_page_with_its_source(visit):
    page = visit("/?data=bag-surveys&bag_limit=4")
    page.locator("header").get_by_text("Surveys").click()
    page.locator("header").get_by_role("link", name="Bag sizes").click()
    settle(page)
    share = page.locator("#key-figures").get_by_text("ignore it").inner_text().split()[0]
    page.get_by_role("link", name="Use these values on the Limits page").click()
    expect(page.locator("h1")).to_contain_text("4 fish of any size")
    settle(page)
    typed = page.get_by_label("Anglers who ignore the bag limit, typed").input_value()
    assert float(typed.rstrip("%")) == pytest.approx(float(share.rstrip("%")), abs=0.5)  # Shown as a whole %.
    expect(page.locator(".linked").first).to_contain_text("From the bag fit of")


def test_a_backup_is_one_click_each_way(visit, tmp_path):
    page = visit("/?data=walleye&bag_limit=2")
    page.locator(".saving summary").click()
    page.get_by_role("button", name="Save scenario").click()
    expect(page.locator(".notice")).to_contain_text("Saved as")
    visit("/data")
    with page.expect_download() as download:
        page.get_by_role("button", name="Back up everything").click()
    download.value.save_as(tmp_path / "backup.zip")
    visit("/compare?tab=saved")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete: 2 fish").click()
    expect(page.locator(".notice")).to_have_text("The scenario was deleted.")
    visit("/data")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Restore a backup").click()
    chooser.value.set_files(tmp_path / "backup.zip")
    expect(page.locator("#notices")).to_have_attribute("data-message", "Restored 1 scenario.")
