import io
import json
import random
import re

import pandas as pd
import plotly.graph_objects as go
import pytest
from openpyxl import load_workbook
from plotly.io.json import to_json_plotly

from baglimit.app import PAGES
from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.export import Provenance, csv_text
from baglimit.components.reports.pictures import standalone
from baglimit.components.reports.view import Chart, Table
from baglimit.components.reports.workbook import of_block
from baglimit.components.ui import frame
from baglimit.components.ui.stock_fits import FIT_SETTINGS
from baglimit.engine import VERSION
from baglimit.engine.examples import EXAMPLES, load_example
from tests.visitor import Visitor

ANSWERS = [page for page in PAGES if page.method]
TABS = [
    pytest.param(page, name, tab, id=f"{page.name}-{name}-{tab}")
    for page in ANSWERS
    for name, example in EXAMPLES.items()
    if page.method in example.methods
    for tab in page.tabs
    if (name != "accepted-assessment" or (page.name == "stock" and tab not in ("profiles", "posterior", "sensitivity")))
    and tab != "saved"
    and ((page.name, tab) != ("bags", "lengths") or "trip" in load_example(name).tables.get("lengths", ()))
    and (tab not in ("share", "working") or "discards" in load_example(name).tables)
    and (tab != "rules" or name in ("whole-fishery", "accepted-assessment"))
    and (name != "whole-fishery" or page.method == "limits" or tab in ("rules", next(iter(page.tabs))))
]


@pytest.mark.parametrize(("page", "example", "tab"), TABS)
def test_a_tab_has_an_answer_and_exports_that_stand_alone(page, example, tab):
    state = page.state({"data": example, "tab": tab})
    view = page.show(state)
    source = Provenance.of(view, state.data, state.changes)
    assert (state.notices, source.sentence[-1]) == ([], ".")
    assert not re.search(r"\b(nan|None|inf)\b", " ".join([source.sentence, *source.facts]))
    shown = [block for block in view.blocks if isinstance(block, Chart | Table)]
    assert len({block.name for block in shown}) == len(shown) > 0
    for block in shown:
        numbers = pd.read_csv(io.StringIO(csv_text(block, source)))
        assert set(numbers["data_label"]) <= {state.data.label}
        assert block.how_to_read and "Click" not in block.on_paper
        if isinstance(block, Table) or block.columns:
            sheet = load_workbook(io.BytesIO(of_block(block, source))).worksheets[0]
            assert state.data.label in sheet["A2"].value
            assert not [cell.value for cell in sheet[4] if "_" in (cell.value or "")]
        if isinstance(block, Chart):
            figure = go.Figure(json.loads(to_json(standalone(block, source))))
            notes = " ".join(note.text for note in figure.layout.annotations)
            assert state.data.label in notes.replace("<br>", " ")
            assert VERSION in notes
            assert figure.layout.xaxis.title.text


@pytest.mark.parametrize("page", ANSWERS, ids=lambda page: page.name)
@pytest.mark.parametrize("example", ["walleye", "ramp-counts"])
def test_a_data_set_without_a_page_s_tables_says_what_to_add(page, example):
    view = Visitor().ask(page.name, {"data": example})
    # A plan takes a fishery with nothing to split it by as one group.
    suits = {"plan": "limits"}.get(page.method, page.method) in EXAMPLES[example].methods
    assert ("on the Data page" in view["regions"]) != suits
    assert str(view["text"]["sentence"]).endswith("has no data for this page.") != suits


def fields_of(layout):
    """Those in folds too, which are JSON within the JSON."""
    return re.findall(r'data-field\\?":\s*\\?"([^"\\]+)', to_json_plotly(layout))


def test_the_fields_that_are_fuzzed_include_the_folded_ones():
    with Visitor().client.application.test_request_context():
        assert {"bag_limit", "release_mortality"} <= set(fields_of(frame.layout(PAGES, PAGES[0], {})))


JUNK = ["", "\ud800", "9" * 3000, "1,2,3,4,5,6,7,8,9,10,11,12", "rule", "all", "dead", "pounds", "<b>", "../..", "%"]
JUNK += [
    "none",
    "0",
    "1",
    "2",
    "-1",
    "0.5",
    "7",
    "29.5",
    "1000",
    "2030",
    "9999",
    "1e308",
    "1e-300",
    "nan",
    "inf",
    "1,2",
]
# Each change of these is a new fit, and the reader's own tests cover their values.
REFITS = {"data", *FIT_SETTINGS, "map", "profile", "runs", "model", "latitude", "year_start_month", "reference_year"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_fuzzed_link_gives_an_answer_or_says_why_not(page, home):
    chance, visitor = random.Random(page.name), Visitor()
    names = {"saved", "option", "draft", "rules", "month_shares", "harvest_number", "bag_shape.source"}
    names = sorted(names.union(fields_of(frame.layout(PAGES, page, {"data": "whole-fishery"}))) - REFITS)
    tabs = [tab for tab in page.tabs if tab not in ("profiles", "sensitivity", "cameras")]
    noticed = 0
    for _ in range(40):
        query = {name: chance.choice(JUNK) for name in chance.sample(names, min(4, len(names)))}
        query = {"data": "whole-fishery", "tab": chance.choice(tabs), **query}
        with visitor.client.application.test_request_context():
            frame.layout(PAGES, page, query)
        noticed += '"notice"' in visitor.ask(page.name, query, full=True)["regions"]
    assert noticed


def test_a_mangled_link_opens_with_a_notice():
    view = Visitor().ask("limits", {"bag_limit": "six", "tab": "x", "min_size": "30"})
    assert "is not a number. It was not used" in view["regions"]
    assert view["axes"]["min_size"]["values"][view["cell"][1]] == 30
    assert "not on this server" in Visitor().ask("limits", {"data": "../../etc"})["text"]["sentence"]


@pytest.mark.parametrize(
    ("page", "query", "limit"),
    [("stock", {"years": "5000"}, "from 1 to 100"), ("limits", {"bag_limit": "99999"}, "from 0 to 1,000"),
     ("options", {"closure": "50"}, "from 0 to 11")],
)  # fmt: skip
def test_a_size_past_its_limit_is_refused_with_the_limit(page, query, limit):
    assert limit in Visitor().ask(page, query)["regions"]


def test_a_closure_that_the_data_cannot_show_gets_a_notice():
    def noticed(data):
        return "No month was closed" in Visitor().ask("options", {"data": data, "closure": "2"})["regions"]

    assert (noticed("blue-cod"), noticed("whole-fishery")) == (True, False)
