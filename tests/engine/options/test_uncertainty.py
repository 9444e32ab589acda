"""Intervals and sensitivities, against the full model run draw by draw."""

import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from baglimit.engine import bags, limits
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.limits.back_calculation import from_harvest
from baglimit.engine.limits.fishery import PopulationCatch
from baglimit.engine.limits.model import Model
from baglimit.engine.options import Option, Study, Target, grid, grid_intervals, intervals, predict, sensitivity
from baglimit.engine.options.monte_carlo import draw, drawn_fishery, drawn_harvest
from baglimit.engine.options.simulation import FIGURES
from baglimit.engine.options.study import Spreads
from baglimit.engine.options.uncertainty import percentiles
from baglimit.engine.rules import RuleArray
from tests.engine.options.studies import MONTHS, example, kept_only
from tests.support import refusal

WIDE = {
    "harvest_cv": 0.15, "trips_cv": 0.1, "bag_shape_low": 1.2, "bag_shape_high": 9, "bag_noncompliance_low": 0.02,
    "bag_noncompliance_high": 0.7, "release_mortality_high": 0.4, "stop_at_limit_low": 0, "stop_at_limit_high": 0.8,
    "undersize_retention_low": 0, "undersize_retention_high": 0.6, "high_grading_low": 0.2,
}  # fmt: skip
BAGS_TABLE = "kept,trips\n0,150\n1,80\n2,55\n3,35\n4,25\n5,15\n6,32\n7,3\n8,3\n10,2\n"
CUT = Target(change=-0.2)


def one_draw(study, drawn, row):
    """The fishery of one draw, built with no axis of draws."""
    value, old = {name: values[row] for name, values in drawn.values.items()}, study.fishery
    anglers = replace(
        old.anglers, bag_shape=value["bag_shape"], noncompliance=value["bag_noncompliance"],
        undersize_retention=value["undersize_retention"], stop_at_limit=value["stop_at_limit"],
        high_grading=value["high_grading"],
    )  # fmt: skip
    new = replace(old, anglers=anglers, trips=old.trips * value["trips"], release_mortality=value["release_mortality"])
    if study.sample is not None:
        fish = study.sample.harvest
        if (lengths := drawn_harvest(fish, drawn.sample)) is not fish:
            released = None if lengths.released is None else lengths.released[row]
            fish = replace(lengths, kept=lengths.kept[row], released=released)
        return from_harvest(new, fish.times(value["harvest"]))[0]
    if not study.spreads.harvest_cv:
        return new
    wanted = limits.predict(old).harvest_number * value["harvest"]
    rate = brentq(lambda rate: limits.predict(new, None, Scenario(1, rate)).harvest_number - wanted, 0.01, 100)
    return replace(new, catch=PopulationCatch({name: rate * fish for name, fish in old.catch.by_stock.items()}))


def errors(study, bag_limits, sizes, largest=None, scenario=Scenario(), abundance=1.0, months=(), count=25):  # noqa: B008
    """The worst gap in each figure between all draws at once and each alone: weights as a share of today's harvest."""
    drawn = draw(study, count, 5)
    fishery, possible = drawn_fishery(study, drawn)
    model, bags = (
        Model(fishery, scenario, abundance, study.response.elasticity),
        [[Rule(b).bounds[0]] for b in bag_limits],
    )
    rules = [RuleArray(np.array(bags), np.array(size), np.array(largest or np.inf), Rule()) for size in sizes]
    quick = [model.amounts(each, 1 - study.response.lost_share(months)) for each in rules]
    worst = {name: 0.0 for name in FIGURES if name not in ("dead_change", "dead_number_change")}
    for row in np.flatnonzero(possible):
        full = Study(one_draw(study, drawn, row), study.response)
        exact = grid(full, bag_limits, sizes, largest, scenario, closed_months=months, abundance=abundance).values
        now = limits.predict(full.fishery)
        for name in worst:
            found = np.array([part[name][:, row] for part in quick]).T
            np.testing.assert_array_equal(np.isnan(found), np.isnan(exact[name]), err_msg=name)
            unit = 1 if "change" in name else now.harvest_weight_kg if "kg" in name else now.harvest_number
            worst[name] = max(worst[name], np.nan_to_num(np.abs(found - exact[name])).max() / unit)
    return worst


def assert_close(worst):
    assert max(gap for name, gap in worst.items() if "number" in name) < 1e-8
    assert max(worst.values()) < 5e-4


@pytest.mark.parametrize("name", ["snapper", "blue-cod", "walleye"])
@pytest.mark.parametrize("harvest_cv", [0, 0.15])
def test_each_draw_agrees_with_the_full_model(name, harvest_cv):
    study = example(name, **WIDE | {"harvest_cv": harvest_cv})
    size = study.fishery.current.min_size
    assert_close(errors(study, [0, 1, 2, 3, 5, 9, 20, 150, None], [0, size - 2, size, size + 2.5, 1.4 * size, 500]))


@pytest.mark.parametrize("name", ["snapper", "walleye"])
@pytest.mark.parametrize("ignoring", [0, 0.3])
def test_each_draw_agrees_where_there_is_no_bag_limit_now(name, ignoring):
    study = example(name, **WIDE, current_bag_limit=None, bag_noncompliance=ignoring)
    assert intervals(study, [Rule(3)]).draws == 1000
    assert_close(errors(study, [1, 4, None], [study.fishery.current.min_size + 2], count=10))


@pytest.mark.parametrize("name", ["snapper", "walleye"])
def test_each_draw_agrees_under_a_scenario_a_season_and_a_response(name):
    study = example(name, **WIDE, trip_elasticity=0.4, moved_trip_share=0.2)
    size, scenario = study.fishery.current.min_size, Scenario(1.2, 1.4, 0.1, [None, *study.fishery.stocks][-1])
    abundance = np.linspace(1.5, 0.5, len(study.fishery.classes.lengths))
    assert_close(errors(study, [1, 4, None], [size - 1, size + 3], 1.7 * size, scenario, abundance, (1, 2), count=10))


@given(smallest=st.floats(0, 90), shape=st.floats(1, 30), rate=st.floats(0.001, 0.2), stopping=st.sampled_from([0, 1]))
def test_each_draw_agrees_for_any_anglers(smallest, shape, rate, stopping):
    settings = {"smallest_size": smallest, "bag_shape": shape, "exploitation_rate": rate, "stop_at_limit": stopping}
    study = example("snapper", **settings, trips_cv=0.2, bag_noncompliance_low=0)
    assert_close(errors(study, [0, 1, 3, 9], [20, 33], count=3))


@pytest.mark.parametrize("months", [(), (1,)])
@pytest.mark.parametrize("mortality", [0, 0.3])
def test_without_measured_releases_the_same_figures_are_unknown(months, mortality):
    study = kept_only(**MONTHS, release_mortality=mortality, harvest_cv=0.1)
    assert_close(errors(study, [1, 6, None], [30, 35], months=months, count=10))


def test_the_ends_of_one_range_give_the_ends_of_the_interval():
    rule, ends = Rule(3, 30), [0.3, 0.6]
    changes = [limits.predict(example("snapper", bag_noncompliance=end).fishery, rule).harvest_change for end in ends]
    study = example("snapper", bag_noncompliance_low=0.3, bag_noncompliance_high=0.6)
    found = intervals(study, [rule], target=Target(change=changes[0]))
    assert [found.low["harvest_change"][0], found.high["harvest_change"][0]] == approx(changes, abs=3e-4)
    assert found.chance[0] == approx(0.05, abs=0.002)
    assert found.varied == ("the anglers who ignore the bag limit (from its range)",)


@pytest.mark.parametrize("name", ["snapper", "walleye"])
def test_the_current_harvest_has_its_cv_and_never_changes_from_itself(name):
    study = example(name, **WIDE)
    now = predict(study).harvest_number
    found = intervals(study, [study.fishery.current], target=Target(change=0), draws=4000)
    ends = [found.low["harvest_number"][0], found.high["harvest_number"][0]]
    assert ends == approx(now * np.exp(np.array([-1.645, 1.645]) * np.log(1 + 0.15**2) ** 0.5), rel=0.015)
    assert (found.low["harvest_change"][0], found.high["harvest_change"][0], found.chance[0]) == (0, 0, 1)


def test_a_target_in_kg_feels_the_harvests_cv_and_a_change_does_not():
    study = example("snapper", harvest_cv=0.2)
    closed = Option(study.fishery.current, (1, 2))
    weight = Target(weight_kg=predict(study, closed).harvest_weight_kg)
    assert [intervals(study, [closed], target=target).chance[0] for target in (weight, CUT)] == approx(
        [0.5, 1], abs=0.01
    )


def test_resampled_lengths_have_the_error_of_a_proportion():
    for measured, settings in [(140, {}), (2000, {"lengths_measured": 2000})]:
        found = intervals(kept_only(current_bag_limit="none", **settings), [Rule(None, 32)], draws=4000)
        width = (found.high["harvest_number"] - found.low["harvest_number"])[0] / 2000
        assert width == approx(2 * 1.645 * (50 / 140 * 90 / 140 / measured) ** 0.5, rel=0.04)


@pytest.mark.parametrize("lengths", ["length,kept\n30,1200\n32,800\n", "length,kept\n30,0.6\n32,0.4\n"])
def test_counts_that_were_scaled_are_not_resampled(lengths):
    found = intervals(kept_only({"lengths": lengths}), [Rule(3, 32)], target=CUT)
    assert found.varied == () and found.to_frame().filter(regex="^(?!.*next_year)").isna().all(axis=None)
    assert "no interval" in found.warnings[0] and "lengths_measured" in found.warnings[1]


def test_the_bag_fit_supplies_only_what_is_not_set():
    study = kept_only({"bags": BAGS_TABLE}, bag_shape=None)
    fit, drawn = bags.fit(study.spreads.bags), draw(study, 5000, 1)
    for name in ("bag_shape", "bag_noncompliance"):
        ends = np.percentile(drawn.values[name], [5, 95])
        assert ends == approx([getattr(fit, name).low, getattr(fit, name).high], rel=0.03)
    assert set(draw(kept_only({"bags": BAGS_TABLE}), 10, 1).sources) == {"bag_noncompliance", "lengths"}
    ranged = kept_only({"bags": BAGS_TABLE}, bag_noncompliance_high=0.9)
    assert draw(ranged, 10, 1).sources["bag_noncompliance"] == "from its range"


def test_a_rule_has_the_same_interval_in_any_company():
    study = example("walleye", **WIDE)
    whole = grid_intervals(study, [1, 2, 3], [15, 17, 30], 26, closed_months=[5], target=CUT).to_frame()
    alone = intervals(study, [Rule(9), Option(Rule(2, 17, 26), (5,))], target=CUT)
    assert list(pickle.loads(pickle.dumps(alone)).to_frame().iloc[1]) == approx(list(whole.iloc[4]), rel=1e-9)
    assert whole.iloc[2].isna().all()
    assert not intervals(study, [Rule(9)], seed=2).to_frame().equals(intervals(study, [Rule(9)]).to_frame())


def test_release_mortality_alone_gives_the_harvest_no_interval():
    study = example("snapper", release_mortality=0.1, release_mortality_low=0.15, release_mortality_high=0.3)
    found = intervals(study, [Rule(3, 30)], target=CUT)
    assert np.isnan([found.low["harvest_change"][0], found.chance[0]]).all()
    assert found.low["dead_weight_kg"][0] == approx(predict(study, Rule(3, 30)).dead_weight_kg)
    assert "widened to run from 0.1 to 0.3" in found.warnings[0]


def test_draws_that_the_trips_could_not_keep_are_left_out():
    found = intervals(kept_only(harvest_number=5000, harvest_cv=0.2), [Rule(3, 30)])
    # ln(6/5) is 0.92 standard deviations, beyond which lie 17.9% of the draws.
    assert found.draws == 821 and "179 of the 1,000 draws" in found.warnings[0]
    assert np.isfinite(found.high["harvest_change"]).all()


def test_percentiles_are_numpys():
    values = np.random.default_rng(1).normal(size=(4, 37))
    values[2, 5] = np.nan
    np.testing.assert_allclose(percentiles(values.copy()), np.percentile(values, [5, 95], axis=1))


@pytest.mark.parametrize("name", ["snapper", "walleye"])
def test_each_bar_of_the_tornado_is_the_model_with_one_setting_changed(name):
    settings = {"bag_noncompliance_low": 0.05, "bag_noncompliance_high": 0.7}
    study = example(name, **settings)
    option = Option(Rule(2, study.fishery.current.min_size + 2), (6,))
    found = sensitivity(study, option, figure="dead_weight_kg")
    table = found.table.set_index("name")
    assert found.estimate == approx(predict(study, option).dead_weight_kg) and table["swing"].is_monotonic_decreasing
    assert set(table.index[~table["nudged"]]) == {"bag_noncompliance", *["lengths"] * (name == "walleye")}
    assert list(table.loc["bag_noncompliance", ["value_low", "value_high"]]) == [0.05, 0.7]
    for row in table.drop(["harvest", "lengths"], errors="ignore").itertuples():
        ends = [predict(example(name, **{row.Index: end}), option) for end in (row.value_low, row.value_high)]
        assert [row.at_low, row.at_high] == approx([end.dead_weight_kg for end in ends], rel=3e-4), row.Index


def test_nothing_moves_the_change_under_the_current_rule():
    assert not sensitivity(example("walleye", **WIDE), Rule(4, 15)).table["swing"].any()


def test_progress_is_reported_and_can_cancel():
    def cancel(share, step):
        if share > 0:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        grid_intervals(example("snapper", trips_cv=0.1), [3], [27, 30], progress=cancel)


def test_bad_requests_are_refused():
    study = kept_only()
    assert "from 2 to 10,000" in refusal(intervals, study, [Rule(3, 30)], draws=10_001)
    assert "fewer draws" in refusal(grid_intervals, study, range(1000), range(30, 60), draws=10_000)
    assert "cannot give dead_weight_kg" in refusal(sensitivity, study, Rule(3, 30), figure="dead_weight_kg")
    assert "harvest_change" in refusal(sensitivity, study, Rule(3, 30), figure="harvest change")
    assert "options_input" in refusal(intervals, Study(study.fishery, spreads=Spreads(trips_cv=0.1)), [Rule(3, 30)])
