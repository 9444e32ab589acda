"""Which saved scenarios stand side by side, and the current rule beside them."""

import io
import re

import pandas as pd
import pytest

from tests.visitor import Visitor

pytestmark = pytest.mark.usefixtures("home")


def compared(visitor, **query):
    reply = visitor.client.get("/export/options/scenarios.csv", query_string={"tab": "saved", **query})
    return pd.read_csv(io.BytesIO(reply.data)).set_index(["scenario", "measure"])


def test_only_one_fishery_is_ticked_unless_the_link_ticks_more(home):
    visitor = Visitor()
    for name, data in [("A", "snapper"), ("B", "walleye"), ("C", "snapper"), ("D", "blue-cod")]:
        visitor.save_scenario(name, data=data, bag_limit="2")
    keys = ",".join(file.stem for file in home.rglob("scenarios/*/*"))

    def names(**query):
        return set(compared(visitor, **query).index.get_level_values(0))

    assert (names(data="snapper"), names(data="whole-fishery"), names(saved=keys)) == ({"A", "C"}, {"D"}, set("ABCD"))
    mixed, single = (Visitor().ask("options", {"tab": "saved", "saved": each})["regions"] for each in (keys, keys[:32]))
    assert ("made from different data" in mixed, "made from different data" in single) == (True, False)


def test_the_current_rule_has_a_column_for_each_set_of_assumptions():
    visitor = Visitor()
    key = visitor.store()
    visitor.save_scenario("Three", data=key, bag_limit="3")
    visitor.save_scenario("Half", data=key, bag_limit="3", harvest_number="1000")
    visitor.save_scenario("Busy", data=key, min_size="31", effort="2")
    visitor.save_scenario("Option", "options", data=key)
    now = compared(visitor, data=key)["current_rule"]
    kept = [now[name, "Fish kept a year"] for name in ("Three", "Half", "Busy", "Option")]
    assert kept == pytest.approx([2000, 1000, 2000, 2000])
    assert now["Three", "Harvest (kg)"] == pytest.approx(1409.492)
    head = re.search(r'"head": \[(.*?)\]', visitor.ask("options", {"tab": "saved", "data": key})["regions"])[1]
    current = "Current rule: 5 fish at 30 cm"
    assert re.findall('"(.*?)"', head) == ["Scenario", current, "Three", "Busy", "Option", f"{current} (2)", "Half"]


@pytest.mark.parametrize(
    ("page", "query", "measure", "change"),
    [("trips", {"bag_limit": "2"}, "Fish kept a year", "Change in fish kept (%)"),
     ("plan", {"by": "region", "g.North": "1", "target_in": "number"}, "Fish kept", "Change in harvest (%)")],
)  # fmt: skip
def test_it_is_what_the_saved_change_was_measured_from(page, query, measure, change):
    visitor = Visitor()
    visitor.save_scenario("Cut", page, **query)
    rows = compared(visitor).loc["Cut"]
    assert rows.loc[change, "estimate"] < -1
    kept = rows.loc[measure, "current_rule"] * (1 + rows.loc[change, "estimate"] / 100)
    assert kept == pytest.approx(rows.loc[measure, "estimate"])


def test_there_is_none_from_data_that_are_gone():
    visitor = Visitor()
    key = visitor.store()
    visitor.save_scenario("Three", data=key, bag_limit="3")
    visitor.act("data", {}, "delete", key=key)
    assert compared(visitor)["current_rule"].isna().all()
    assert "Open: Three" not in visitor.ask("options", {"tab": "saved"})["regions"]
