import io

import pandas as pd
import pytest
from openpyxl import load_workbook

from baglimit.components.reports import words, workbook
from baglimit.components.reports.export import Provenance
from baglimit.components.reports.view import Table
from baglimit.engine import load_example
from baglimit.engine.caveats import critical


def sheet_of(table, warnings=()):
    content = workbook.of_block(table, Provenance(load_example("snapper"), warnings=warnings))
    return load_workbook(io.BytesIO(content)).worksheets[0]


@pytest.mark.parametrize(
    ("write", "value", "heading", "cell", "pattern"),
    [
        (words.change, -0.20567, "X", -0.20567, "0.0%"),
        (words.change, 0.031, "X", 0.031, "+0.0%;-0.0%;0.0%"),
        (words.WeightUnit("t", 1000), 577_321.0, "X (t)", 577.321, "0"),
        (words.count, 3_721_456.0, "X", 3_721_456, "#,##0"),
        (words.next_year_chance, 0.479, "X", 0.5, "0%"),
        (words.short_chance, 1.0, "X", ">99%", "General"),
        (str, 2013, "X", 2013, "0"),
        (str, "007", "X", "007", "General"),
    ],
)
def test_a_cell_is_exact_and_in_the_screen_s_unit(write, value, heading, cell, pattern):
    sheet = sheet_of(Table.of("t", "T", "", pd.DataFrame({"x": [value]}), {"X": ("x", write)}))
    assert (sheet["A4"].value, sheet["A5"].value, sheet["A5"].number_format) == (heading, pytest.approx(cell), pattern)


def test_a_table_of_text_gives_numbers_and_keeps_names_as_text():
    shown = pd.DataFrame({"Group": ["12", "=1+1\x07"], "Range": ["−5% to +19%", "–"], "Catch": ["1,200 t", "3.5 kg"]})
    sheet = sheet_of(Table("t", "A/B: [the] long name of a table, in full", "", shown, shown), [critical("Thin.")])
    assert sheet.title == "A B the long name of a table"
    assert (sheet["A3"].value, "reconstructed data" in sheet["A2"].value) == ("Take care: Thin.", True)
    assert [row[:4] for row in sheet.values][3:] == [
        ("Group", "Range, low", "Range, high", "Catch"), ("12", -0.05, 0.19, 1200), ("=1+1 ", None, None, 3.5),
    ]  # fmt: skip
    assert (sheet["A6"].data_type, sheet["D5"].number_format, sheet["D6"].number_format) == (
        "s",
        '#,##0" t"',
        '0.0" kg"',
    )
