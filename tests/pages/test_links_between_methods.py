import pytest

from baglimit.app import PAGES
from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.export import Provenance
from tests.visitor import query_of

BY_PATH = {page.path: page for page in PAGES}


def shown(path, query):
    state = BY_PATH[path].state(query)
    view = BY_PATH[path].show(state)
    assert state.notices == []
    return view, state


def follow(path, number=0, **query):
    link = shown(path, {"data": "whole-fishery", **query})[0].links[number].children[0].href
    return link.partition("?")[0], query_of(link)


def measure(view, label):
    return resolve(view.measures[label][0], view.cell)


@pytest.mark.parametrize("onto", ["whole-fishery", "snapper"])
def test_a_harvest_survey_sets_the_fish_kept_in_either_form_of_the_lengths(onto):
    path, query = follow("/harvest")
    view, state = shown(path, query | {"data": onto})
    assert measure(view, "Fish kept a year") == pytest.approx(float(query["harvest_number"]))
    assert "the harvest survey of Simulated bay snapper" in " ".join(
        Provenance.of(view, state.data, state.changes).facts
    )


def test_the_effort_model_sets_what_a_closed_month_saves():
    _, query = follow("/effort")
    january = float(query["month_shares"].split()[0])
    view, _ = shown("/", query | {"closed": "1", "moved_trip_share": "0"})
    assert measure(view, "Change in harvest (%)") == pytest.approx(-100 * january, abs=0.02)


def test_the_effort_model_sets_the_trend_in_trips():
    path, query = follow("/effort", 1)
    rising, level = (shown(path, query | {"trip_trend": trend})[0] for trend in ("0.05", "0"))
    label = "Biomass ÷ B_MSY in 2035 (%)"
    assert abs(float(query["trip_trend"])) < 0.1
    assert measure(rising, label) < measure(level, label) - 5


def test_the_assessment_supplies_the_stock_of_any_year():
    path, query = follow("/stock")
    changes = {
        year: measure(shown(path, query | {"stock_year": year})[0], "Change in harvest (%)")
        for year in ("1981", "2024")
    }
    assert query["stock_year"] == "2035"
    assert changes["2024"] == pytest.approx(0, abs=1e-6)
    assert changes["1981"] > 50


def test_an_option_gives_the_same_harvest_on_the_limits_page():
    options = shown("/compare", {"closure": "2", "option": "2"})[0]
    limits = shown(*follow("/compare", closure="2", option="2"))[0]
    assert options.option.closed_months
    assert resolve(list(limits.measures["Harvest (t)"]), limits.cell) == pytest.approx(
        options.measures["Harvest (t)"], rel=1e-4
    )


def test_what_else_changes_acts_on_the_stock_under_a_rule():
    def harvest(**query):
        view = shown("/stock", {"data": "whole-fishery", "by": "rule", "years": "1", **query})[0]
        return view.measures["Recreational harvest in 2025 (t)"][0], view.sentence

    (now, _), (more, sentence) = harvest(), harvest(effort="1.3")
    assert more == pytest.approx(1.3 * now) and "With the changes you assume" in sentence


def test_values_from_another_data_set_are_named():
    _, query = follow("/bags", data="bag-surveys")
    borrowed = shown("/", query | {"data": "snapper"})[1].borrowed
    assert borrowed == "Uses the bag fit of Snapper bag surveys, simulated data."
    assert shown(*follow("/bags"))[1].borrowed == ""
