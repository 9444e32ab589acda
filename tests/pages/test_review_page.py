"""From typed rules to the Review page."""

import pytest

from tests.pages.test_data_page import Form
from tests.visitor import query_of

pytestmark = pytest.mark.usefixtures("home")

TRIPS = b"year,anglers,kept\n2020,2,10\n2021,2,2\n2022,2,4\n2023,2,2\n"
BOX = "Rules, oldest first"


def test_typed_rules_are_read_back_saved_and_reviewed():
    form = Form({"trips.csv": TRIPS})
    assert "Line 2 has" in form.set(BOX, "2015, 6\nthen 2")["regions"]
    assert "6 fish of any size from 2015, 2 fish of any size from 2022" in form.set(BOX, "2015, 6\n2022, 2")["regions"]
    assert form.fields["Current bag limit"]["placeholder"] == "2 fish"
    query = query_of(form.press("Open in Review of past rules")["go"])
    for tab in ("timeline", "catch", "compliance", "table"):
        assert form.visitor.ask("review", query | {"tab": tab})["text"]["sentence"] == (
            "After the change of 2022 to 2 fish of any size, anglers kept 50% fewer fish a trip. The records before it "
            "predict 50% fewer."
        )


def test_a_change_with_no_prediction_has_every_tab():
    form = Form({"trips.csv": TRIPS, "rules.csv": b"from,bag_limit,min_size\n2015,6,30\n2022,6,35\n"})
    assert BOX not in form.fields
    query = query_of(form.press("Open in Review of past rules")["go"])
    for tab in ("timeline", "catch", "compliance", "table"):
        text = form.visitor.ask("review", query | {"tab": tab})["text"]
        assert text["sentence"].endswith("give no prediction.")
        assert "No fish lengths" in text["remark"]
