"""Default ranges, clusters and next year, against hand calculations and a simulation's truth."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from baglimit.engine import load_example, read_data_set
from baglimit.engine.data.inputs.options import options_input
from baglimit.engine.data.inputs.samples import yearly_harvests
from baglimit.engine.examples import example_files
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.options import (
    Option,
    Target,
    intervals,
    option_draws,
    predict,
    sources_of_uncertainty,
    year_variation,
)
from baglimit.engine.options.resampling import Clusters
from benchmarks.options_coverage import Fishing, outcomes
from tests.engine.options.studies import example, kept_only
from tests.support import data_set

CUT = Target(change=-0.2)
GIVEN = {"high_grading": 0, "stop_at_limit": 0, "bag_noncompliance": 0, "undersize_retention": 0}


def with_only(study, **unmeasured):
    return replace(study, spreads=replace(study.spreads, unmeasured=unmeasured, clusters=Clusters()))


def changes(study, rules, **more):
    return option_draws(study, rules, draws=200, **more).values["harvest_number_change"]


def survey(trips, lengths=None, **settings):
    tables = {"trips": trips} | ({} if lengths is None else {"lengths": lengths})
    return data_set(GIVEN | settings, **{name: table.to_csv(index=False) for name, table in tables.items()})


def test_what_is_given_has_no_default_range():
    creel = load_example("creel-survey")
    creel = creel.with_settings({"whole_bag_share_high": 0.4})
    assert options_input(creel).spreads.unmeasured == {
        "high_grading": (0, 1), "stop_at_limit": (0, 1), "noncompliance_rise": (0, 0.2),
        "stricter_size_retention": (0, 0.5), "bag_thinning": (0, 1), "whole_bag_share": (0, 0.4),
    }  # fmt: skip
    given = {
        "high_grading": 0,
        "stop_at_limit_high": 0.3,
        "bag_noncompliance": 0.1,
        "stricter_size_retention_high": 0.1,
    }
    assert options_input(creel.with_settings(given)).spreads.unmeasured == {
        "stop_at_limit": (0, 0.3), "stricter_size_retention": (0, 0.1), "bag_thinning": (0, 1),
        "whole_bag_share": (0, 0.4),
    }  # fmt: skip


@pytest.mark.parametrize("name", ["snapper", "walleye", "creel-survey"])
def test_breaking_a_stricter_rule_leaves_the_current_and_looser_ones_untouched(name):
    study = with_only(example(name), noncompliance_rise=(0, 0.2), stricter_size_retention=(0, 0.5))
    now = study.fishery.current
    rules = [now, replace(now, bag_limit=now.bag_limit + 2), replace(now, bag_limit=None)]
    rules += [replace(now, min_size=now.min_size - 1)] * study.fishery.knows_releases
    expected = np.array([predict(study, rule).harvest_number_change for rule in rules])
    assert changes(study, rules) == approx(np.tile(expected[:, None], 200), abs=1e-8)
    stricter = [replace(now, bag_limit=2), replace(now, min_size=now.min_size + 2), replace(now, boat_limit=3)]
    stricter.append(replace(now, large_size=now.min_size + 3, large_limit=1))
    for rule, found in zip(stricter, changes(study, stricter), strict=True):
        assert predict(study, rule).harvest_number_change - 1e-6 < found.min() < found.max() < 0


def test_those_who_newly_ignore_a_limit_keep_what_they_do_now():
    study = with_only(kept_only(bag_noncompliance=0.2), noncompliance_rise=(0, 0.2))
    cut = predict(study, Rule(2, 30)).harvest_number_change
    # Of the 80% who obey, up to a quarter lapse.
    assert np.percentile(changes(study, [Rule(2, 30)]), [0, 100]) == approx([cut, 0.75 * cut], rel=1e-3)
    assert np.ptp(changes(study, [Rule(2, 30)], scenario=Scenario(noncompliance=0.5))) < 1e-9


def test_fish_just_under_a_higher_minimum_are_kept():
    study = with_only(kept_only(current_bag_limit="none"), stricter_size_retention=(0, 0.5))
    # The classes at 30 and 32 cm are 4 and 2 cm under.
    most = (50 * 0.5**4 + 40 * 0.5**2 - 90) / 140
    assert np.percentile(changes(study, [Rule(None, 34)]), [0, 100]) == approx([-90 / 140, most], abs=1e-3)


def test_a_size_limit_may_thin_every_bag_at_random():
    rule, plain = Rule(3, 33), example("snapper")
    t = predict(plain, rule).mean_bag / predict(plain).mean_bag
    thinned = predict(example("snapper", bag_shape=1 + 4.47 * t), rule).harvest_number
    found = option_draws(with_only(plain, bag_thinning=(0, 1)), [rule]).values["harvest_number"]
    assert np.percentile(found, [0, 100]) == approx([predict(plain, rule).harvest_number, thinned], rel=1e-4)


@pytest.mark.parametrize("name", ["snapper", "creel-survey"])
def test_both_intervals_hold_the_estimate_and_next_years_is_the_wider(name):
    study = options_input(load_example(name))
    now = study.fishery.current
    rules = [replace(now, bag_limit=2), replace(now, min_size=now.min_size + 3)]
    found = intervals(study, rules, draws=200)
    for figure in ("harvest_change", "harvest_number"):
        own = np.array([getattr(predict(study, rule), figure) for rule in rules])
        ends = [found.next_year_low[figure], found.low[figure], own, found.high[figure], found.next_year_high[figure]]
        assert np.all(np.diff(ends, axis=0) >= -1e-9) and np.all(found.high[figure] - found.low[figure] > 0.005)


def test_default_ranges_leave_today_s_harvest_where_it_is_so_a_harvest_s_interval_agrees_with_its_change():
    data = load_example("snapper")
    exact = {name: value for name, value in data.settings.items() if not name.endswith(("_low", "_high"))}
    study = options_input(replace(data, settings=exact))
    found = intervals(study, [study.fishery.current, Rule(9, 31)])
    now = found.low["harvest_weight_kg"][0]
    assert found.high["harvest_weight_kg"][0] == approx(now)
    for end in (found.low, found.high):
        assert end["harvest_weight_kg"][1] == approx(now * (1 + end["harvest_change"][1]))


def test_a_changed_assumption_leaves_its_range_and_source_behind():
    files = example_files("snapper")
    for data in (
        load_example("snapper").with_settings({"bag_noncompliance": 0.1}),
        read_data_set(files, settings={"bag_noncompliance": 0.1}),
    ):
        assert not {"bag_noncompliance_low", "bag_noncompliance_high"} & {*data.settings, *data.sources}
        assert data.sources["bag_noncompliance"] == "Set by you" and data.setting("bag_shape_low") == 5.386
    assert read_data_set(files, settings={"bag_noncompliance": "50%"}).setting("bag_noncompliance_low") == 0.446
    both = load_example("snapper").with_settings({"bag_noncompliance": 0.1, "bag_noncompliance_high": 0.2})
    assert options_input(both).spreads.ranges["bag_noncompliance"] == (0.1, 0.2)


def test_the_years_factor_by_hand():
    # The logs lie −0.2, 0 and 0.2 from their mean, so s² = (0.08 + 0.18) ÷ 4.
    found = year_variation(50 * np.exp([-0.2, 0, 0.2]))
    assert found.quantiles(0.95) == approx(math.exp((0.065 * 4 / 3) ** 0.5 * 2.131847))
    for few in ([], [70], [0, 0]):
        assert year_variation(few).quantiles(0.95) == approx(math.exp(0.3 * 2**0.5 * 1.644854))
    factors = year_variation([1, 9], cv=0.2).draw(5000)
    assert (np.median(factors), factors.std() / factors.mean()) == approx((1, 0.2), abs=0.002)
    assert year_variation([0, 4, 8]) == year_variation([2, 4, 8])


def test_the_chance_next_year_is_that_of_the_factor():
    study = example("snapper", year_cv=0.25)
    closed = Option(study.fishery.current, (1, 2, 3))
    found, spread = intervals(study, [closed], target=CUT), math.log(1 + 0.25**2) ** 0.5
    assert found.chance_next_year[0] == approx(stats.norm.cdf(math.log(0.8 / 0.64) / spread), abs=0.002)
    assert found.next_year_high["harvest_change"][0] == approx(0.64 * math.exp(1.644854 * spread) - 1, abs=0.002)


def test_yearly_harvests_are_totals_or_rates_and_leave_out_part_years():
    dates = [f"{year}-{month:02}-10" for year in (2021, 2022) for month in (5, 6, 7)] + ["2023-05-10"]
    trips = pd.DataFrame({"date": dates, "anglers": [1, 1, 2, 2, 2, 2, 1], "kept": [1, 2, 3, 4, 4, 4, 1]})
    assert list(yearly_harvests(survey(trips))) == [6 / 4, 12 / 6]
    assert list(yearly_harvests(survey(trips.assign(expansion=10)))) == [60, 120]
    assert list(yearly_harvests(survey(trips.assign(expansion=10)), per_trip=True)) == [6 / 4, 12 / 6]


@pytest.mark.parametrize("label", ["trip", "date"])
def test_fish_share_the_weight_of_their_records(label):
    """Each day's fish are all small or all large, so the days are the sample, and not the fish."""
    days = pd.date_range("2024-05-01", periods=100).strftime("%Y-%m-%d")
    trips = pd.DataFrame({"trip": [f"T{n}" for n in range(200)], "date": days.repeat(2), "kept": [2, 2, 6, 6] * 50})
    lengths = trips.loc[trips.index.repeat(trips["kept"])].assign(length=lambda rows: 28 + rows["kept"])
    study = options_input(survey(trips.assign(expansion=10), lengths[[label, "length"]], current_min_size=30))
    found = option_draws(study, [Rule(None, 32)], draws=3000)
    # The harvest left is that of the 50 days of large fish, each with a weight whose CV is 1.
    assert found.values["harvest_number"].std() / 6000 == approx(50**-0.5, rel=0.05)
    assert study.spreads.unmeasured["whole_bag_share"] == (0, 1)
    assert "800 measured fish, in 100 clusters" in " ".join(found.varied)


def test_groups_share_their_assumptions_and_not_their_samples():
    study, rule = options_input(load_example("creel-survey")), Rule(2, 16)
    assumptions = with_only(study, **study.spreads.unmeasured)
    assert changes(assumptions, [rule], group=1) == approx(changes(assumptions, [rule], group=2))
    one, other = (changes(example("creel-survey"), [rule], group=group)[0] for group in (1, 2))
    assert abs(np.corrcoef(one, other)[0, 1]) < 0.2


def test_a_closure_is_as_uncertain_as_the_records_months():
    study = options_input(load_example("creel-survey"))
    found = intervals(study, [Option(study.fishery.current, (6,))], draws=200)
    assert found.high["harvest_number_change"][0] - found.low["harvest_number_change"][0] > 0.03


def test_a_size_limit_may_take_whole_bags():
    study, rule = example("creel-survey"), Rule(5, 18)
    found = changes(with_only(study, whole_bag_share=(1, 1)), [rule])
    # The parties that still have fish keep just what they do now.
    assert found == approx(predict(study, rule).mean_bag / predict(study).mean_bag - 1, abs=1e-6)


@pytest.mark.parametrize("rule", [Rule(3, 30), Rule(4, 33), Rule(9, 30)])
def test_parties_with_large_fish_fill_their_bags_first(rule):
    """The change in the mean weight of a kept fish, against that in the simulated fishing itself."""

    def of_mean_weight(found):
        return np.mean((1 + found["harvest_change"]) / (1 + found["harvest_number_change"]))

    fishing = Fishing.simulated(6000, 0)
    study, truth = options_input(fishing.survey()), of_mean_weight(fishing.changes(rule))
    share = study.spreads.clusters.size_correlation
    mixed, alike = (
        of_mean_weight(option_draws(with_only(study, whole_bag_share=(each, each)), [rule], draws=2).values)
        for each in (0, share)
    )
    assert abs(alike - truth) < 0.5 * abs(mixed - truth)


def test_the_effects_interval_covers_the_truth_of_clustered_surveys():
    """With the clusters ignored, these surveys give under 70%. `benchmarks.options_coverage` has the full figures."""
    assert 0.8 <= outcomes(12, 40, 10_000)["covered"].mean() <= 0.97


def test_each_kind_of_uncertainty_alone():
    study, rule = example("snapper", year_cv=0.2, bag_noncompliance_low=0.3), Rule(3, 27)
    found = sources_of_uncertainty(study, rule).set_index("source")
    own, obeying = (predict(each, rule).harvest_change for each in (study, example("snapper", bag_noncompliance=0.3)))
    assert list(found.loc["assumptions", ["low", "high"]]) == approx([obeying, own], abs=1e-3)
    assert found.loc["year", "high"] == approx((1 + own) * math.exp(1.644854 * math.log(1.04) ** 0.5) - 1)
    assert math.isnan(found.loc["sampling", "low"])
