"""What is wrong or ambiguous is named, with its place and its remedy."""

import gzip
import io
import random
import zipfile
from contextlib import suppress

import pytest

from baglimit.engine import InputError, load_example, read_data_set
from baglimit.engine.data import limits_input, sheet
from baglimit.engine.data.choices import Choices
from baglimit.engine.data.files import open_files
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.preview import preview
from baglimit.engine.data.writer import csv_files, plain_tables, to_xlsx, to_zip
from baglimit.engine.examples import example_files
from tests.support import data_set, refusal


def test_every_fault_is_named_at_once():
    with pytest.raises(InputError) as caught:
        data_set(None, bags="kept\n1\n9+\nSIX\n-2\n1.5\n", lengths="size,kept\n30,\n31,2\n")
    found = {
        (fault.table, fault.row, fault.column): fault.message.partition(". ")[0].rstrip(".") + "."
        for fault in caught.value.problems
    }
    assert found == {
        ("lengths", 2, "kept"): "The value is missing in row 2.",
        ("bags", 3, "kept"): '"9+" is a group of values, not one number.',
        ("bags", 4, "kept"): '"SIX" is not a number.',
        ("bags", 5, "kept"): '"-2" is negative.',
        ("bags", 6, "kept"): '"1.5" is not a whole number.',
    }
    assert all(fault.remedy for fault in caught.value.problems)


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("flights.csv", b"date,area,time,boats\n1/2/2024,A,9:00,3\n", "Set date_order"),
        ("flights.csv", b"date,area,time,boats\n13/2/2024,A,9:00,3\n2/13/2024,A,9:00,3\n", "both day-first and month"),
        ("flights.csv", b"date,area,time,boats\n2024-02-30,A,25:00,3\n", "is not a time of day"),
        ("flights.csv", b"date,area,time,boats\n2024-02-03,A,7.30,3\n", "hours and minutes, or decimal hours"),
        ("lengths.csv", b"length;kept\n30;1,200\n", "Set decimal_mark"),
        ("lengths.csv", b"length,kept\n30,5,12\n", "more values than headers"),
        ("lengths.csv", b"len,size\n30,31\n", "could each be the column length"),
        ("lengths.csv", b"weight\n3\n", "--column length=HEADER"),
        ("lengths.csv", b"length\n", "no usable rows"),
        ("lengths.csv", b'length,note\n30,"open\n31,x\n', "quotation mark"),
        ("lengths.csv", b"\x89PNG\r\n\0\0\0x", "not a table of text"),
        ("a.zip", b"PK\x03\x04 cut short", "damaged"),
        ("a.csv", b"colour\nred\n", "No table was recognised"),
    ],
)
def test_a_fault_names_its_cause(name, content, expected):
    assert expected in refusal(read_data_set, {name: content})


def test_an_unknown_setting_suggests_the_nearest():
    assert "Did you mean bag_shape?" in refusal(data_set, {"bag_shap": 2}, lengths="length\n30\n")


def test_a_later_format_is_refused():
    assert "Upgrade baglimit" in refusal(data_set, {"format_version": 99}, lengths="length\n30\n")


def test_millimetres_in_a_data_set_of_centimetres():
    settings = {"current_min_size": 27, "trips": 10, "bag_shape": 2, "weight_a": 0.02, "weight_b": 3}
    assert "look like mm" in refusal(limits_input, data_set(settings, lengths="length\n300\n350\n410\n"))


def test_input_past_a_limit_is_refused_before_it_is_read(tmp_path, monkeypatch):
    with (tmp_path / "lengths.csv").open("wb") as file:
        file.truncate(sheet.MOST_BYTES + 1)
    assert "the limit is 250 MB" in refusal(read_data_set, tmp_path)
    assert "the limit is 3,000,000" in refusal(read_data_set, {"lengths.csv": b"length\n" + b"1\n" * sheet.MOST_ROWS})
    monkeypatch.setattr(sheet, "MOST_UNPACKED_BYTES", 2_000_000)
    packed = b"length\n" + b"30\n" * 1_000_000
    for name, content in {"a.zip": to_zip({"lengths.csv": packed}), "lengths.csv.gz": gzip.compress(packed)}.items():
        assert "2 MB when unpacked" in refusal(read_data_set, {name: content})


PIECES = [b"", b",", b";", b"\n", b'"', b"-", b"1e999", b"0", b"nan", b"inf", b"\0", b"\xff", b"99999999999999999999",
          b"=1+1", b"none", b"%", b"2024-13-45", "²٣".encode(), b"0.0000001", b"\t"]  # fmt: skip


def mangled(content, chance):
    data = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        data[start : start + chance.choice([0, 1, 1, 2, 5, 60])] = chance.choice(PIECES)
    return bytes(data)


def read_and_check(files):
    """The only outcomes allowed are a result and an `InputError`."""
    with suppress(InputError):
        preview(open_files(files), "data", Choices())
        data = read_data_set(files)
        for method in METHODS.values():
            method.problems(data)
        return data
    return None


@pytest.mark.parametrize(
    "example", ["walleye", "bag-surveys", "black-sea-bass", "sna2", "aerial-survey", "ramp-counts"]
)
def test_fuzzed_tables(example):
    files = {name: b"".join(text.splitlines(True)[:150]) for name, text in example_files(example).items()}
    chance = random.Random(example)
    outcomes = []
    for _ in range(25):
        name = chance.choice(list(files))
        outcomes.append(read_and_check(files | {name: mangled(files[name], chance)}) is None)
    assert set(outcomes) == {True, False}


def test_fuzzed_archives_and_workbooks():
    tables, chance = plain_tables(load_example("walleye")), random.Random(7)
    book = zipfile.ZipFile(io.BytesIO(to_xlsx(tables)))
    parts = {name: book.read(name) for name in book.namelist()}
    refused = 0
    for _ in range(60):
        part = chance.choice([name for name in parts if name.startswith("xl/")])
        files = [mangled(to_zip(csv_files(tables)), chance), mangled(to_zip(parts), chance)]
        files += [to_zip(parts | {part: mangled(parts[part], chance)}), mangled(gzip.compress(b"length\n30\n"), chance)]
        refused += sum(read_and_check({"data": content}) is None for content in files)
    assert refused > 60


def test_a_catch_with_no_fleet_is_not_passed_over_in_silence():
    fleets = "fleet,age_full,age_left,age_right\ncommercial,4,3,500\n"
    data = data_set(None, fleets=fleets, catch="year,commercial,customary,Total,note\n2000,10,2,12,guess\n")
    (question,) = data.account.questions
    assert (question.header, data.warnings) == ("customary", (question.warning,))
