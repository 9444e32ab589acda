"""The Stock page, for an accepted assessment and for a fit that is not to be relied on."""

import re
from dataclasses import replace

import pytest
from plotly.io.json import to_json_plotly

from baglimit.app import PAGES
from baglimit.components.reports.stock import outlook, status
from baglimit.components.reports.stock.standing import Management, Standing
from baglimit.components.ui import rule_projection
from baglimit.engine import load_example, stock
from baglimit.engine.data import stock_input
from baglimit.engine.limits import Rule
from baglimit.engine.options import Option
from baglimit.engine.outlook import LengthRatios

STOCK = next(page for page in PAGES if page.name == "stock")


def shown(**query):
    state = STOCK.state({"data": "accepted-assessment"} | query, full=False)
    view = STOCK.show(state)
    assert state.notices == []
    return view


def final_status(view):
    return next(iter(view.measures.values()))[0]


def test_the_rules_tab_opens_on_a_map_or_says_in_plain_words_what_it_needs():
    assert [block.name for block in shown(tab="rules").blocks] == ["rule-map", "rule-biomass", "rule-harvest"]
    for query, heading in [({"data": ""}, "nothing of anglers"), ({"recreational_fleet": "none"}, "Which fleets")]:
        assert heading in to_json_plotly(shown(tab="rules", **query).blocks)


def test_a_target_changes_the_measure_and_not_the_stock():
    data = load_example("accepted-assessment")
    bmsy = data.setting("spawning_biomass_msy") / data.setting("unfished_spawning_biomass")
    view = shown(target_share="40%")
    assert "against a target of 40%" in view.sentence
    assert final_status(view) * 0.4 == pytest.approx(final_status(shown()) * bmsy)


def test_no_catch_no_f_and_a_plan_that_kills_nothing_agree():
    unfished = final_status(shown(f_multiplier="0"))
    assert final_status(shown(hold="catch", catch_1="0", catch_2="0")) == pytest.approx(unfished)
    view = shown(f_multiplier="0", **rule_projection.plan_query("Our plan", LengthRatios((10, 30), (0, 0), (0, 0))))
    assert "Our plan takes it to" in view.sentence
    assert final_status(view) == pytest.approx(unfished, rel=1e-3)


def test_the_briefing_projects_an_accepted_assessment():
    text, parts, _ = rule_projection.stock_section(STOCK.state({"data": "accepted-assessment"}), [Option(Rule(2, 17))])
    assert "acts on Angler harvest and Angler releases" in text
    assert parts[0].numbers["status"].is_monotonic_decreasing


def test_a_fit_with_reservations_leads_with_them_and_quotes_no_chance():
    data = load_example("sna2").with_settings({"virgin_biomass": 21_000})
    best = stock.assess(stock_input(data))
    drawn = replace(stock.sample_posterior(best, 100), reservations=("its optima disagree",))
    now, catches = Standing.of(best, drawn, data), Management(best.stock.last_catch_t)
    future = now.project(catches, 5)
    sentences = [outlook.future_sentence(now, future, "It"), outlook.limits_sentence(now, future)]
    figures = outlook.key_figures(now, future, stock.rebuilding_catch(drawn, 2006))
    blocks = [outlook.biomass(now, future), *status.parts(now, future), *outlook.decisions(now, catches, 5)]
    words = [*sentences, *(str(each) for each in figures), *(f"{each.title} {list(each.numbers)}" for each in blocks)]
    assert outlook.status_sentence(now).startswith("Do not rely on this fit: its optima disagree.")
    assert not re.search("chance|probability_above", " ".join(words))
