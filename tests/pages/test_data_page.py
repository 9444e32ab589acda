"""The Data page's form, without a browser."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from baglimit.components.store import data_sets
from baglimit.pages.data import drafts
from baglimit.pages.data.edits import field_name
from tests.visitor import LAKE, Visitor, query_of

pytestmark = pytest.mark.usefixtures("home")


def components(part):
    if isinstance(part, dict):
        yield part
    for each in part.values() if isinstance(part, dict) else part if isinstance(part, list) else ():
        yield from components(each)


class Form:
    def __init__(self, files, path="/data/upload", visitor=None):
        self.visitor = visitor or Visitor()
        self.query = query_of(self.visitor.post(path, files).text)
        self.view = self.visitor.ask("data", self.query)

    def send(self, fields):
        self.view = self.visitor.act("data", self.query, "match", **fields)
        return self.view

    @property
    def parts(self):
        return list(components(json.loads(self.view["regions"])))

    @property
    def fields(self):
        specs = (json.loads(part["data-input"]) for part in self.parts if "data-input" in part)
        return {spec.get("label"): spec for spec in specs}

    def set(self, label, text):
        spec = self.fields[label]
        value = next(key for key, shown in spec["options"] if shown.startswith(text)) if "options" in spec else text
        return self.send({spec["name"]: value})

    def press(self, label):
        button = next(part for part in self.parts if part.get("children") == label and "data-fields" in part)
        return self.send(json.loads(button["data-fields"]))

    def save(self):
        self.key = query_of(self.press("Save and open")["go"])["data"]
        return data_sets.load(self.key)


def counts(year, ramp):
    rows = [f"{year}-{month:02}-{day},{name},{day % 7}" for month in (1, 2) for day in (13, 14) for name in (ramp, "B")]
    return "\n".join(["date,Ramp,fishing", *rows]).encode()


def test_choices_are_kept_and_apply_to_next_year_s_file():
    def year(kept):
        return (
            f"Species,Party Size,Taken,Lake\nWAE,2,{kept},A\nWAE,1,0,A\nWalleye,3,4,A\nYEP,2,9,A\nWAE,2,7,B\n".encode()
        )

    form = Form({"Survey 2024.csv": year(1)})
    form.send({field_name("table", "Survey 2024.csv"): "trips"})
    form.set("Read Taken as", "kept")
    form.set("Rename the values of", "Species")
    form.set("WAE (3 rows)", "Walleye")
    form.set("Species", "Walleye")
    form.set("Choose rows by", "Lake")
    form.set("Leave out those with", "B")
    form.set("Current bag limit", "5")
    assert form.save().tables["trips"]["kept"].sum() == 5

    again = Form({"Survey 2025.csv": year(2)}, f"/data/upload?data={form.key}", form.visitor)
    data = again.save()
    assert (again.key, data.tables["trips"]["kept"].sum(), data.setting("current_bag_limit")) == (form.key, 11, 5)


def test_a_file_that_takes_the_place_of_another_is_named():
    visitor = Visitor()
    form = Form({"lengths.csv": b"length\n35\n36\n"}, f"/data/upload?data={visitor.store()}", visitor)
    assert "lengths.csv took the place of the earlier file" in form.view["regions"]


def test_a_renamed_ramp_is_merged_and_the_choice_can_be_undone():
    form = Form({"counts 2020.csv": counts(2020, "Armeni Ramp"), "counts 2021.csv": counts(2021, "Armeni Public")})
    form.set("Rename the values of", "Ramp")
    assert "2 ramps" in form.set("Armeni Ramp (4 rows)", "Armeni Public")["regions"]
    assert "3 ramps" in form.press("Undo")["regions"]


def test_another_species_can_be_chosen_after_the_first():
    form = Form({"fish.csv": b"Species,Length\nCod,50\nCod,60\nLing,90\n"})
    assert "2 fish kept" in form.set("Species", "Cod")["regions"]
    assert "1 ling kept" in form.set("Species", "Ling")["regions"]
    assert form.set("Species", "Choose")["text"]["sentence"] == "Choose the species."


def test_a_column_that_could_change_the_answer_is_a_question():
    form = Form({"lengths.csv": b"Length,Alpha,Beta\n30,12,1\n31,25,4\n32,7,0\n33,3,2\n"})
    assert any(part.get("className") == "questions" for part in form.parts)
    assert "47 fish kept" in form.press('Use "Alpha" alone')["regions"]
    assert not any(part.get("className") == "questions" for part in form.parts)


def test_a_faulty_setting_is_shown_at_its_box_and_keeps_its_text():
    form = Form(LAKE)
    form.set("Current bag limit", "five")
    assert (form.fields["Current bag limit"]["value"], form.fields["Current bag limit"]["invalid"]) == ("five", True)
    assert "Not saved yet" in form.press("Save and open")["regions"]


def test_typed_tables_come_back_as_they_were_typed():
    form = Form(LAKE)
    form.query = query_of(form.visitor.act("data", {}, "type")["go"])
    form.send({"typed.lengths": "30 5\n32 3", "typed.bags": "0 40\n1 20\n2 9\n3 6", "setting.current_bag_limit": "3"})
    assert form.save().tables["bags"]["trips"].sum() == 75
    form.query = query_of(form.visitor.act("data", {}, "change", key=form.key)["go"])
    form.send({"typed.bags": "0 4\n1 2\n2 1\n3 1"})
    assert form.fields["Lengths of kept fish"]["value"] == "30 5\n32 3"
    assert form.save().tables["bags"]["trips"].sum() == 8


def test_a_thousand_columns_make_a_small_page_and_any_can_be_found():
    headers = ["Length", *(f"Reading {i}" for i in range(999))]
    rows = [[30 + row, *(f"r{row}" for _ in range(999))] for row in range(6)]
    form = Form({"wide.csv": "\n".join(",".join(map(str, row)) for row in [headers, *rows]).encode()})
    assert len(form.view["regions"]) < 200_000 and "Read Reading 876 as" not in form.fields
    form.set("Find a column or a file", "ing 876")
    assert "Read Reading 876 as" in form.fields


def test_an_upload_does_not_wait_for_another_s(monkeypatch):
    began, may_end, preview = threading.Event(), threading.Event(), drafts.preview

    def held(sources, name, *more):
        if name == "slow.csv":
            began.set()
            assert may_end.wait(30)
        return preview(sources, name, *more)

    monkeypatch.setattr(drafts, "preview", held)
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(Form, {"slow.csv": LAKE["lengths.csv"]})
        assert began.wait(30)
        assert Form(LAKE).view["text"]["sentence"].startswith("Ready for") and not slow.done()
        may_end.set()
        slow.result()


@pytest.mark.parametrize("kind", ["setting", "typed", "shown", "table", "column", "unit", "recode", "only", "also"])
def test_fields_that_no_form_would_send_do_no_harm(kind):
    form = Form(LAKE)
    for about in ("", "length", '["lengths", "length"]', "[1]", "\ud800", "lengths.csv", "!"):
        form.send({f"{kind}.{about}": "\ud800 <b>", "edit": "²", "answer.x": "y", "undo.x": ""})
