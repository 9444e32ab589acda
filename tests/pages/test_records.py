"""The pages, the briefing and the commands, on records with more or less beside them."""

import json
import re

import numpy as np
import pytest
from pytest import approx

from baglimit.app import PAGES
from baglimit.cli import main
from baglimit.components.reports.export import Provenance, csv_text
from baglimit.components.reports.view import Chart, Table
from baglimit.components.store import data_sets, scenarios
from baglimit.engine import data, limits, load_example, outlook, stock
from baglimit.engine.limits import Rule
from tests.support import data_set
from tests.visitor import Visitor

TRIPS = "date,anglers,kept\n" + "".join(
    f"2024-{5 + i % 2:02}-{1 + i % 9:02},{anglers},{kept}\n"
    for i, (anglers, kept) in enumerate(
        4 * [(1, 0), (1, 1), (1, 4), (2, 0), (2, 3), (2, 8), (3, 2), (3, 7), (4, 9), (1, 2)]
    )
)
"""144 fish, of which a limit of 2 leaves 112."""
LENGTHS = "length,kept\n30,20\n32,12\n35,6\n40,2\n"
RULE = {"current_bag_limit": 4, "current_min_size": 30}
BY_NAME = {page.name: page for page in PAGES}


def opened(settings=RULE, **tables):
    data_sets.open_for_everyone(data_set(settings, trips=TRIPS, **tables))


def answer(page="limits", **query):
    state = BY_NAME[page].state(query, on_screen=True)
    view = BY_NAME[page].show(state)
    return view, Provenance.of(view, state.data, state.changes), state


@pytest.mark.parametrize("tables", [{}, {"lengths": LENGTHS}], ids=["no lengths", "no weights"])
@pytest.mark.parametrize("page", ["limits", "options", "bags"])
def test_every_tab_answers_in_numbers_of_fish(page, tables):
    opened(**tables)
    for tab in set(BY_NAME[page].tabs) - {"saved"}:
        view, source, state = answer(page, tab=tab, target="-0.2", bag_limit="2")
        assert not state.notices and not re.search(r"\b(nan|None|inf|kg)\b", source.sentence)
        assert all(csv_text(block, source) for block in view.blocks if isinstance(block, Chart | Table))
    assert Visitor().ask(page, {"show": "dead"}, full=True)["text"]["sentence"]


def test_the_sentence_says_what_its_amounts_cover():
    opened()
    assert answer(bag_limit="2")[1].sentence == "2 fish at 30 cm cuts the harvest by 22.2%."
    assert answer()[1].sentence.endswith("144 fish in the interviews of May and June.")
    assert answer(bag_limit="2", trips="8000")[1].sentence.endswith("by 22.2%, to 11,200 fish.")
    assert "in May and June" in answer("options")[1].sentence


def test_a_size_in_the_address_needs_lengths():
    opened()
    assert "No fish lengths" in answer(min_size="35")[2].notices[0]


def test_a_half_typed_slot_waits_for_its_other_end():
    opened(lengths=LENGTHS)
    view, _, state = answer(protected_from="32")
    assert view.option.rule == Rule(4, 30) and "both of its sizes" in state.notices[0]


def test_every_kind_of_limit_is_saved_with_a_scenario(home):
    visitor, others = (
        Visitor(),
        {"protected_from": 18, "protected_to": 20, "large_size": 24, "large_limit": 1, "boat_limit": 8},
    )
    visitor.save_scenario("All", data="creel-survey", **{name: str(value) for name, value in others.items()})
    (saved,) = scenarios.from_file(visitor.client.get("/scenarios.json").data)
    assert saved.option("in").rule == Rule(5, 15, **others)
    assert saved.option("cm").rule == Rule(5, 38.1, None, 45.72, 50.8, 60.96, 1, 8)
    assert "(18–20 in protected, at most 1 of 24 in or more, 8 a boat)" in saved.sentence


def test_the_stock_under_a_rule_from_records():
    whole = load_example("whole-fishery")
    tables = {name: table for name, table in whole.tables.items() if name != "bags"}
    fishery = data.limits_input(whole)
    kept = np.repeat(whole.tables["bags"]["kept"], whole.tables["bags"]["trips"].astype(int))
    tables["trips"] = data_set(trips=kept.to_frame()).tables["trips"]
    settings = {name: value for name, value in whole.settings.items() if not name.startswith("bag_")}
    recorded = type(whole)(settings, tables)
    assessment, rule = stock.assess(data.stock_input(whole)), Rule(3, 30, boat_limit=2)
    fleet = data.outlook_input(recorded)
    future = outlook.project(assessment, fleet, rule, years=2)
    now = outlook.project(assessment, fleet, years=2)
    year = int(future.years[0])
    change = future.harvest_t[year].estimate / now.harvest_t[year].estimate - 1
    assert fleet.fishery.anglers.records is not None and fishery.anglers.records is None
    assert change == approx(limits.predict(fleet.fishery, rule).harvest_change, abs=0.02)
    assert future.biomass_t[year + 2].estimate > now.biomass_t[year + 2].estimate


def test_the_commands(tmp_path, capsys, home):
    (tmp_path / "survey").mkdir()
    (tmp_path / "survey" / "trips.csv").write_text(TRIPS)

    def run(command, *flags):
        assert main([command, str(tmp_path / "survey"), "--set", "current_bag_limit=4", "--json", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    found = run("predict", "--bag-limit", "2", "--boat-limit", "6")
    assert (found["harvest_number"], found["harvest_weight_kg"], found["months_covered"]) == (approx(104), None, [5, 6])
    assert run("options", "--fish", "112")["options"][0]["bag_limit"] == 2
    assert run("report", "--draws", "50", "--out", str(tmp_path / "paper.html"))["files"]
    assert "the interviews alone, and not of a year" in (tmp_path / "paper.html").read_text(encoding="utf-8")
    assert main(["predict", str(tmp_path / "survey"), "--protected", "17"]) == 2
