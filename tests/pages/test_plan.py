import io
import re
from urllib.parse import urlencode

import numpy as np
import pandas as pd
from pytest import approx

from baglimit.components.store import data_sets
from baglimit.engine import read_data_set
from baglimit.engine.examples import example_files
from tests.engine.plan.coasts import coast, records
from tests.support import data_set
from tests.visitor import Visitor, query_of

PLAN = {"data": "three-regions", "by": "region", "g.North": "3_38__20 Sep_yes", "closed_for_all": "1 Jun_10 Jun"}


def test_a_plan_is_a_table_to_load_again_and_a_scenario(home):
    visitor = Visitor()
    sentence = visitor.ask("plan", PLAN)["text"]["sentence"]
    table = visitor.client.get(f"/plan/proposal.csv?{urlencode(PLAN)}").data
    loaded = query_of(visitor.post("/plan/proposal?data=three-regions&g.South=1", {"plan.csv": table}).text)
    assert (loaded["by"], loaded["g.North"][:16]) == ("region", "3_38__20 Sep_yes")
    assert visitor.ask("plan", loaded)["text"]["sentence"] == sentence
    visitor.save_scenario("Ours", "plan", **PLAN)
    assert visitor.scenarios()[0]["sentence"] == sentence


def test_a_part_that_cannot_be_used_is_left_as_now_and_the_rest_stands():
    view = Visitor().ask("plan", PLAN | {"g.North": "3_tall_1 Jan"})
    assert "is not a number" in view["regions"]
    assert "that are closed now" in view["regions"]
    assert view["text"]["sentence"] == Visitor().ask("plan", PLAN | {"g.North": "3"})["text"]["sentence"]


def test_sharing_leaves_a_locked_group_and_the_closure_alone():
    fields = Visitor().client.get(f"/plan/shared/equal?{urlencode(PLAN | {'target': -0.4})}").json["fields"]
    assert fields["g.North"] == PLAN["g.North"]
    assert re.fullmatch(r"\d(_\d+)?", fields["g.South"])


def test_group_names_stay_text():
    trips = records()
    trips["region"] = trips["region"].map({"A": "=1+1", "B": "<b>B</b>", "C": "%{x}_y"})
    data_sets.open_for_everyone(data_set({"current_bag_limit": 6}, trips=trips))
    visitor, query = Visitor(), {"data": "opened", "g.%{x}_y": "2"}
    assert visitor.ask("plan", query)["text"]["group-0-1"].startswith("−")
    assert (
        "&lt;b&gt;B&lt;/b&gt;"
        in visitor.ask("plan", query | {"tab": "ways"})["plots"]["cuts"]["layout"]["yaxis"]["ticktext"]
    )
    assert "\n'=1+1," in visitor.client.get("/plan/proposal.csv?data=opened").text
    assert "<td><b>B</b>" not in visitor.client.get("/plan/briefing.html?data=opened").text


def test_species_have_a_target_each_or_one_between_them():
    trips = records().rename(columns={"region": "species"}).assign(trip=np.arange(240))
    rules = pd.DataFrame({"species": [*"ABC"], "from": 2020, "bag_limit": [6, 4, 5]})
    data_sets.open_for_everyone(coast(trips, rules=rules))
    query = {"data": "opened", "g.A": "1", "target.B": "0", "target": "-0.1"}
    view = Visitor().ask("plan", query)
    assert view["text"]["sentence"].endswith("misses the target for C.")
    assert "none is chosen" not in view["regions"]
    assert Visitor().ask("plan", query | {"targets": "one"})["text"]["sentence"].endswith("meets the target.")


def test_a_plan_under_several_current_rules_is_handed_to_the_stock_page():
    files = example_files("accepted-assessment")
    trips = pd.read_csv(io.BytesIO(files["trips.csv"])).assign(region=lambda rows: rows["site"].str[:2])
    settings = b"".join(line for line in files["settings.csv"].splitlines(True) if b"current_bag" not in line)
    rules = b"region,from,bag_limit\nNo,2020,5\nSt,2020,5\nNa,2020,6\n"
    more = {"trips.csv": trips.to_csv(index=False).encode(), "settings.csv": settings, "rules.csv": rules}
    data_sets.open_for_everyone(read_data_set(files | more))
    visitor = Visitor()
    view = visitor.ask("plan", {"data": "opened", "g.No": "1", "g.St": "_18"})
    link = query_of(re.search(r'"(/stock\?[^"]+)"', view["regions"])[1])
    lines = visitor.ask("stock", link | {"tab": "rules"})["plots"]
    plan, today = (trace["y"] for trace in list(lines.values())[-1]["data"] if trace.get("name"))
    change = float(view["text"]["total-1"].replace("−", "-").rstrip("%")) / 100
    # In the first year the stock is the same under both, but for what is caught within that year.
    assert plan[0] / today[0] - 1 == approx(change, abs=0.04)


def test_an_upload_of_several_species_opens_as_one_plan(home):
    visitor, text = Visitor(), "trip,anglers,species,kept\n1,2,Cod,6\n1,2,Ling,1\n2,1,Cod,2\n3,3,Ling,9\n4,4,,0\n"
    draft = query_of(visitor.post("/data/upload", {"trips.csv": text.encode()}).text)
    assert "one plan for every species" in visitor.ask("data", draft)["regions"]
    view = visitor.ask("plan", query_of(visitor.act("data", draft, "match", save="plan")["go"]))
    assert [view["text"][f"{row}-0"] for row in ("group-0", "group-1", "total")] == ["8", "10", "18"]
    assert "none is chosen" not in view["regions"]
