import datetime

import pandas as pd
import pytest

from baglimit.engine import load_example
from baglimit.engine.data import plan_input, read_proposal
from baglimit.engine.data.proposal import proposal_table
from baglimit.engine.data.writer import to_csv, to_xlsx
from baglimit.engine.limits import Rule
from baglimit.engine.plan import Regulation, Season
from tests.support import refusal


@pytest.fixture(scope="module")
def fishery():
    return plan_input(load_example("three-regions"), ["region", "fleet"])


def plan_of(fishery, content, name="plan.csv"):
    return read_proposal({name: content.encode() if isinstance(content, str) else content}).plan(fishery)


def test_a_blank_keeps_none_lifts_and_the_row_that_names_more_wins(fishery):
    found = plan_of(fishery, "region,fleet,bag_limit,min_size,closes\nnorth,charter,2,,\nNorth,,3,38,09-20\n,,,none,")
    assert found["North/charter"] == Regulation(Rule(2, 38), Season("04-01", "09-20"))
    assert found["North/private"] == Regulation(Rule(3, 38), Season("04-01", "09-20"))
    assert found["South/private"] == Regulation(Rule(8))


def test_as_an_agency_would_lay_it_out(fishery):
    rows = {"Zone": ["South"], "Daily Bag Limit": [4], "Minimum Size (mm)": [365], "Remarks": ["Preferred"]}
    book = to_xlsx({"Option 2": pd.DataFrame(rows | {"Opening date": [datetime.date(2027, 5, 6)]})})
    text = "Council option 2;;;\r\n\r\nZone;Bag;Min length;Opens\r\nSouth;4;36,5;6 May\r\n".encode("utf-16")
    wanted = Regulation(Rule(4, 36.5), Season("05-06"))
    assert plan_of(fishery, book, "a.xlsx")["South/charter"] == plan_of(fishery, text)["South/charter"] == wanted
    assert '"Remarks"' in read_proposal({"a.xlsx": book}).warnings[0]


def test_a_plan_that_is_written_reads_back(fishery):
    chosen = fishery.current | {
        "North/charter": Regulation(Rule(None, None, 60, boat_limit=9), Season("5-2", "9-1", "6-1", "6-9"))
    }
    proposal = read_proposal({"a.csv": to_csv(proposal_table(fishery, chosen, ["South/private"])).encode()})
    assert (proposal.plan(fishery), proposal.locked(fishery), proposal.warnings) == (chosen, ["South/private"], ())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("region,bag_limit\nNorht,3", 'row 2, column region: No records are of "Norht"'),
        ("region,bag_limit\nNorth,3\nSouth,2.5", 'row 3, column bag_limit: "2.5" is not a whole number'),
        ("region,opens\nNorth,5/6", 'row 2, column opens: "5/6" could have the day or the month first'),
        ("region,fleet,bag_limit\nNorth,,3\n,charter,4", "Row 2 gives another value"),
        ("region,max_size\nNorth,20", "not above the minimum size"),
        ("region,colour\nNorth,red", "no limits and no dates"),
    ],
)
def test_a_fault_is_named(fishery, text, message):
    assert message in refusal(plan_of, fishery, text)
