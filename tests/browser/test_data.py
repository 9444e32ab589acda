import io
import zipfile

import pytest
from openpyxl import Workbook, load_workbook
from playwright.sync_api import expect

from baglimit.engine import read_data_set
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


def choose(page, name, option):
    page.locator(f'select[name="{name}"]').select_option(option)
    settle(page)


def save(page):
    with page.expect_navigation():
        page.get_by_role("button", name="Save and open").click()
    settle(page)


def download(page, button):
    with page.expect_download() as file:
        button.click()
    return file.value


def test_from_an_untidy_workbook_to_a_contour_map_that_survives_a_restart(new_page, tmp_path):
    page = new_page
    home = {"BAGLIMIT_HOME": str(tmp_path)}
    with running(settings=home) as server:
        page.goto(f"{server.address}/data")
        upload(page, {"Our survey.xlsx": untidy_workbook()})
        choose(page, "table.0", "lengths")
        choose(page, "column.lengths.length", "Measured (mm)")
        expect(page.locator("main")).to_contain_text("mixes several species")
        choose(page, "where.0", "SPECIES")
        choose(page, "value.0", "Snapper")
        expect(page.locator("h1")).to_have_text("Read 100 rows. Fill in 4 settings, and you have an answer.")
        for label, value in SETTINGS.items():
            page.get_by_label(label, exact=True).fill(value)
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
        choose(page, "column.lengths.length", "length")
        page.get_by_role("button", name="Save and open").click()
        expect(page.locator("#notices")).to_contain_text("Not saved yet")
        expect(page.locator(".problems").first).to_contain_text('row 3, column length: "SIX" is not a number')
        page.goto(server.address + link)
        expect(page.locator("h1")).to_contain_text("26.2 t")

        page.goto(f"{server.address}/data")
        page.once("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Delete: Our survey").click()
        expect(page.locator("main")).to_contain_text("None yet")
        page.goto(server.address + link)
        expect(page.locator("#notices")).to_contain_text("not on this server")


def test_a_template_goes_back_in_as_it_is(visit):
    page = visit("/data")
    content = download(page, page.get_by_role("button", name="Template: Bag sizes")).path().read_bytes()
    assert load_workbook(io.BytesIO(content)).sheetnames == ["read me", "settings", "bags", "column guide"]
    upload(page, {"template.xlsx": content})
    expect(page.locator("h1")).to_contain_text("Ready for: bag sizes")
    save(page)
    expect(page.locator("h1")).to_contain_text("Anglers keep")


def test_the_bag_fit_is_handed_to_the_limits_page_with_its_source(visit):
    page = visit("/?data=blue-cod&bag_limit=4")
    page.get_by_role("link", name="Bag sizes").click()
    settle(page)
    share = page.locator("#key-figures dd").first.inner_text()
    page.get_by_role("link", name="Use these values on the Limits page").click()
    expect(page.locator("h1")).to_contain_text("4 fish at 28 cm")
    typed = page.get_by_label("Anglers who ignore the bag limit, typed").input_value()
    assert float(typed.rstrip("%")) == pytest.approx(float(share.rstrip("%")), abs=0.05)
    expect(page.locator(".linked").first).to_contain_text("From the bag fit of")
