"""A file as people really save it gives the clean file's result."""

import datetime
import gzip
import io
import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from baglimit.engine import read_data_set
from baglimit.engine.data.writer import csv_files, plain_tables, to_xlsx
from tests.support import data_set

CLEAN = "length,kept\n30.5,12\n31.5,1200\n32.5,0\n"
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": "length,kept,où\n30.5,12,é\n31.5,1200,é\n32.5,0,é\n".encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n").encode(),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "bars": CLEAN.replace(",", "|").encode(),
    "decimal commas": b"length;kept\n30,5;12\n31,5;1.200\n32,5;0\n",
    "a declared separator": b"sep=;\nlength;kept\n30.5;12\n31.5;1200\n32.5;0\n",
    "quoted thousands": b'length,kept\n30.5,12\n31.5,"1,200"\n32.5,0\n',
    "spaced thousands": "length;kept\n30,5;12\n31,5;1\u00a0200\n32,5;0\n".encode(),
    "capitals and spaces": b" LENGTH , Kept \n 30.5 , 12\n31.5,1200 \n32.5,0\n",
    "blank rows and columns": b",length,kept,\n\n,30.5,12,\n,,,\n,31.5,1200,\n,32.5,0,\n\n",
    "a title": b"Ramp survey 2024\nPrepared for the council,\n\n" + CLEAN.encode(),
    "a totals row": CLEAN.encode() + b"Total,1212\n",
    "a footnote": CLEAN.encode() + b"\nSource: ramp survey,\n",
    "a repeated header": b"length,kept\n30.5,12\nlength,kept\n31.5,1200\n32.5,0\n",
    "synonyms": b"len,Number of fish\n30.5,12\n31.5,1200\n32.5,0\n",
    "a unit in the header": b"Length (mm),kept\n305,12\n315,1200\n325,0\n",
    "a row of units": b"Length,kept\n(mm),fish\n305,12\n315,1200\n325,0\n",
    "a row of no units": b"length,kept\n-,-\n30.5,12\n31.5,1200\n32.5,0\n",
    "full-width digits": "length,kept\n３０.５,１２\n31.5,1200\n32.5,0\n".encode(),
    "a code fence": b"```csv\n" + CLEAN.encode() + b"```\n",
    "a unit in the cells": b"length,kept\n30.5 cm,12\n315mm,1200\n32.5,0\n",
    "missing lengths": CLEAN.encode() + b"NA,3\n#N/A,1\n-,2\n",
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("content", FORMS.values(), ids=list(FORMS))
def test_a_table_in_any_usual_form(content):
    table = read_data_set({"lengths.csv": content}).tables["lengths"]
    assert table["length"].tolist() == pytest.approx([30.5, 31.5, 32.5])
    assert table["kept"].tolist() == [12, 1200, 0]


def test_one_name_written_in_several_ways_is_one_name():
    names = ["Baie-Côtière", "Baie-Côtière", "baie-côtière.", "Ｂaie-Côtière", "1991.0", "1991"]
    content = "".join(f"1,{name},\n" for name in names).encode() + b"1,1991,\xe9\n"
    table = read_data_set({"bags.csv": b"kept,survey,note\n" + content}).tables["bags"]
    assert table["survey"].tolist() == ["Baie-Côtière"] * 4 + ["1991"] * 3


@pytest.mark.parametrize(
    "lengths",
    ["length,Fate\n30,Kept\n30,kept\n20,Released\n", "length,Kept?\n30,Y\n30,yes\n20,N\n",
     "length,count,disposition\n30,2,harvested\n20,1,R\n"],
)  # fmt: skip
def test_a_fate_in_words_gives_counts_that_survive_being_stored(lengths):
    data = data_set(lengths=lengths)
    for each in (data, read_data_set(csv_files(plain_tables(data)))):
        assert each.tables["lengths"].groupby("length").sum().to_dict("index") == {
            20: {"kept": 0, "released": 1},
            30: {"kept": 2, "released": 0},
        }


def test_rows_left_out_are_counted():
    data = read_data_set(
        {"lengths.csv": FORMS["missing lengths"] + b"Total,1218\n"}, settings={"length_marks": "lower-edges"}
    )
    assert data.warnings == (
        "Table lengths: left out row 8, as totals or notes.",
        "Table lengths: left out 3 rows (5, 6, 7) with no length.",
    )


def test_a_folder_a_zip_a_workbook_and_a_lone_file_are_one_data_set(tmp_path):
    files = {
        "Settings.csv": "setting,value\nname,Bay\ntrips,100\n",
        "LENGTHS.CSV": CLEAN,
        "notes.txt": "\0 not a table",
    }
    (tmp_path / "folder").mkdir()
    with zipfile.ZipFile(tmp_path / "set.zip", "w") as archive:
        for name, text in files.items():
            (tmp_path / "folder" / name).write_text(text)
            archive.writestr(f"inner/{name}", text)
            archive.writestr(f"__MACOSX/inner/._{name}", "\0")
    folder = read_data_set(tmp_path / "folder")
    (tmp_path / "set.xlsx").write_bytes(to_xlsx(plain_tables(folder)))
    (tmp_path / "survey.csv").write_text(CLEAN)
    others = [read_data_set(tmp_path / name) for name in ("set.zip", "set.xlsx")]
    others.append(read_data_set(tmp_path / "survey.csv", settings={"name": "Bay", "trips": 100}))
    assert [other.fingerprint for other in others] == [folder.fingerprint] * 3
    assert folder.ignored == ("notes.txt",)


def test_columns_can_be_named_and_rows_chosen():
    text = b"Species,Zone,FL2\nCod,1,50\n snapper,1,31\nSNAPPER,2,32\nSnapper,1.0,33\n"
    data = read_data_set({"x.csv": text}, columns={"length": "fl2"}, where={"species": "Snapper", "Zone": "1"})
    assert data.tables["lengths"]["length"].to_dict() == {3: 31, 5: 33}


def test_rows_with_nothing_to_choose_by_are_named():
    data = read_data_set({"x.csv": b"zone,length\n1,30\n ,31\n2,32\n"}, where={"zone": "1"})
    assert list(data.tables["lengths"]["length"]) == [30]
    assert "Table lengths: left out row 3 with no zone to choose by." in data.warnings


def flights(dates=None, times=None, **settings):
    count = len(dates or times)
    rows = {"date": dates or ["2024-03-01"] * count, "area": "A", "time": times or ["12:00"] * count, "boats": 1}
    return data_set(settings, flights=pd.DataFrame(rows)).tables["flights"]


@pytest.mark.parametrize(
    "dates",
    [
        ["2024-03-01", "2024-03-25"],
        ["2024/3/1", "20240325"],
        ["1/3/2024", "25/3/2024"],
        ["3/1/24", "3/25/24"],
        ["01.03.2024", "25.03.2024"],
        ["1 Mar 2024", "March 25, 2024"],
        ["45352", "45376"],
        ["2024-03-01T00:00:00", "2024-03-25 07:30"],
    ],
)
def test_dates(dates):
    assert flights(dates)["date"].dt.strftime("%Y-%m-%d").tolist() == ["2024-03-01", "2024-03-25"]


def test_a_setting_settles_the_order_of_day_and_month():
    assert flights(["1/3/2024"], date_order="month-first")["date"].dt.month.tolist() == [1]


@pytest.mark.parametrize(
    "times",
    [["7:00 AM", "2:45 pm"], ["07:00:00", "14:45"], ["700", "1445"], ["7h00", "14h45"], ["0.291666667", "0.614583333"],
     ["7", "14.75"], ["7.0E+02", "1.445E+03"]],
)  # fmt: skip
def test_times(times):
    assert flights(times=times)["time"].tolist() == [7, 14.75]


def test_a_workbook_s_own_dates_and_times():
    book, content = Workbook(), io.BytesIO()
    book.active.title = "Flights"
    book.active.append(["Date", "Area", "Time", "Boats"])
    book.active.append([datetime.datetime(2024, 3, 1), 7, datetime.time(14, 45), 3.0])
    book.save(content)
    row = read_data_set({"a.xlsx": content.getvalue()}).tables["flights"].iloc[0]
    assert row.tolist() == [pd.Timestamp("2024-03-01"), "7", 14.75, 3]


NAMES = st.text(st.sampled_from("=+-@'\"<>&,;/\\ aé日1"), min_size=1, max_size=12).map(lambda text: f"{text}x")


@given(name=NAMES, surveys=st.lists(NAMES, min_size=1, max_size=4), kept=st.integers(0, 50))
def test_what_is_written_reads_back_the_same(name, surveys, kept):
    data = data_set({"name": name}, bags=pd.DataFrame({"kept": kept, "survey": surveys}))
    tables = plain_tables(data)
    assert read_data_set(csv_files(tables)).fingerprint == data.fingerprint
    assert read_data_set({"a.xlsx": to_xlsx(tables)}).fingerprint == data.fingerprint
