import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from baglimit.engine.bag_sizes import kept_shares, log_probability
from baglimit.engine.data import limits_input
from baglimit.engine.limits import Rule, Scenario, grid, predict
from baglimit.engine.limits.profiles import profiles
from baglimit.engine.limits.separate import size_limit_alone
from baglimit.engine.rules import RuleArray
from tests.engine.limits import slow_model
from tests.support import data_set, refusal

LENGTHS = np.arange(16.0, 61.0)
POPULATION = 3e6 * np.exp(-0.11 * LENGTHS)
SELECTIVITY = 1 / (1 + np.exp(25 - LENGTHS))
CAUGHT = 0.1 * POPULATION * SELECTIVITY
KG = 0.04 * LENGTHS**2.8 / 1000
SETTINGS = {
    "weight_a": 0.04, "weight_b": 2.8, "current_bag_limit": 6, "current_min_size": 27, "trips": 50_000,
    "bag_shape": 4.0, "bag_noncompliance": 0.3, "undersize_retention": 0.25, "smallest_size": 12,
    "exploitation_rate": 0.1, "stop_at_limit": 0.0, "release_mortality": 0.2,
}  # fmt: skip

behaviours = st.fixed_dictionaries(
    {
        "bag_shape": st.sampled_from([1, 1.01, 2.5, 12]),
        "bag_noncompliance": st.sampled_from([0, 0.3, 1]),
        "undersize_retention": st.sampled_from([0, 0.25, 0.9]),
        "stop_at_limit": st.sampled_from([0, 0.4, 1]),
    }
)
rules = st.builds(
    Rule,
    st.none() | st.integers(0, 25),
    st.none() | st.sampled_from([10, 20, 24.25, 27, 31.5, 38]),
    st.none() | st.sampled_from([40, 47.5, 60.5, 90]),
)


def population(lengths=LENGTHS, **changes):
    table = pd.DataFrame({"length": lengths, "population": POPULATION, "selectivity": SELECTIVITY})
    return limits_input(data_set(SETTINGS | changes, lengths=table))


def measured(settings, *, releases=True, by_choice=0):
    """A one-in-a-hundred survey of the population above, under the current rule."""
    kept, undersize, swapped = slow_model.fates(LENGTHS, CAUGHT, settings, Rule(6, 27))
    table = pd.DataFrame({"length": LENGTHS, "kept": kept / 100})
    if releases:
        table["released"] = (undersize + swapped + by_choice * (LENGTHS == 50)) / 100
    return limits_input(data_set(settings | {"harvest_number": kept.sum()}, lengths=table))


def assert_matches(found, kept, undersize, swapped):
    dead = kept + 0.2 * (undersize + swapped)
    assert [found.harvest_number, found.harvest_weight_kg] == approx([kept.sum(), kept @ KG], rel=1e-7, abs=1e-4)
    assert [found.released_size_number, found.released_bag_number] == approx(
        [undersize.sum(), swapped.sum()], rel=1e-7, abs=1e-4
    )
    assert [found.dead_number, found.dead_weight_kg] == approx([dead.sum(), dead @ KG], rel=1e-7, abs=1e-4)


@given(behaviours, rules, st.sampled_from([12, 18, 30, 70]))
def test_the_population_form_matches_a_slow_model(behaviour, rule, smallest):
    behaviour |= {"smallest_size": smallest}
    assert_matches(
        predict(population(**behaviour), rule), *slow_model.fates(LENGTHS, CAUGHT, SETTINGS | behaviour, rule)
    )


@given(behaviours, rules)
def test_the_measured_form_recovers_the_population_that_was_surveyed(behaviour, rule):
    settings = SETTINGS | behaviour
    assert_matches(predict(measured(settings), rule), *slow_model.fates(LENGTHS, CAUGHT, settings, rule))


@given(rules)
def test_every_fish_caught_has_one_fate(rule):
    found = predict(population(), rule)
    assert found.harvest_number + found.released_number == approx(CAUGHT.sum())


def test_a_milder_limit_never_keeps_fewer_fish():
    kept = grid(population(), [*range(15), None], [None, *np.arange(20, 45, 0.5)]).values["harvest_number"]
    assert np.diff(kept, axis=0).min() > -1e-6
    assert np.diff(kept, axis=1).max() < 1e-6


@pytest.mark.parametrize(("unit", "cm"), [("mm", 0.1), ("in", 2.54)])
def test_the_unit_of_length_changes_nothing(unit, cm):
    sizes = {"current_min_size": 27 / cm, "smallest_size": 12 / cm, "weight_a": 0.04 * cm**2.8}
    other = population(np.round(LENGTHS / cm, 6), length_unit=unit, **sizes)
    expected = slow_model.fates(LENGTHS, CAUGHT, SETTINGS, Rule(3, 30.5, 50))[0]
    assert predict(other, Rule(3, 30.5 / cm, 50 / cm)).harvest_weight_kg == approx(expected @ KG, rel=1e-5)


def test_a_limit_in_a_gap_between_lengths_is_still_on_a_class_edge():
    settings = SETTINGS | {"undersize_retention": 0.5, "exploitation_rate": 1, "current_min_size": "none"}
    fishery = limits_input(data_set(settings, lengths="length,population,selectivity\n20,800,1\n21,0,1\n30,100,1"))
    assert predict(fishery, Rule(None, 23)).harvest_number == approx(800 / 8 + 100)


def test_a_minimum_above_every_fish_keeps_nothing():
    found = predict(population(undersize_retention=0), Rule(5, 100))
    assert (found.harvest_number, found.harvest_change, found.mean_bag) == (0, -1, 0)


def test_a_closed_fishery_has_no_percentage_change():
    found = predict(population(current_bag_limit=0, bag_noncompliance=0), Rule(2, 27))
    assert found.harvest_number > 0
    assert found.harvest_change is None


def test_legal_fish_released_by_choice_scale_with_effort_and_die():
    fishery = measured(SETTINGS, by_choice=1000)
    plain, found = (predict(each, None, Scenario(effort=2)) for each in (measured(SETTINGS), fishery))
    assert found.released_other_number == approx(2000)
    assert found.dead_number - plain.dead_number == approx(400)


def test_without_releases_only_changes_are_known():
    found = predict(measured(SETTINGS, releases=False), Rule(3, 30))
    before, after = (slow_model.fates(LENGTHS, CAUGHT, SETTINGS, rule)[0] for rule in (Rule(6, 27), Rule(3, 30)))
    assert (found.released_size_number, found.released_bag_number, found.dead_number) == (None, None, None)
    assert found.released_number_added == approx(before.sum() - after.sum())
    assert found.dead_weight_added_kg == approx(0.8 * (after - before) @ KG)


def test_without_releases_looser_sizes_are_masked():
    fishery = measured(SETTINGS, releases=False)
    found = grid(fishery, [6], [None, 26, 27])
    assert np.isnan(found.values["harvest_number"]).tolist() == [[True, True, False]]
    assert "released" in found.warnings[-1]
    assert "column released" in refusal(predict, fishery, Rule(6, 26.9))


def test_a_far_lower_bag_limit_warns_and_says_how_many_are_taken_to_ignore_it():
    assert "far outside the data: 30% of anglers" in predict(population(), Rule(2, 27)).warnings[0]
    assert not predict(population(), Rule(5, 27)).warnings
    assert "hardly anyone" in predict(population(), Rule(2, 27), Scenario(noncompliance=0)).warnings[0]


def test_the_size_limit_alone_by_hand():
    settings = SETTINGS | {"weight_a": 1, "weight_b": 1, "current_min_size": 30}
    fishery = limits_input(data_set(settings, lengths="length,kept\n30,10\n31,20\n32,10"))
    shares = size_limit_alone(fishery, [29, 30, 31, 31.5])
    assert shares.by_number == approx([np.nan, 1, 0.75, 0.5], nan_ok=True)
    assert shares.by_weight == approx([np.nan, 1, 940 / 1240, 630 / 1240], nan_ok=True)


def test_bags_under_a_limit_follow_appendix_1():
    bags = stats.nbinom(3 / 4, 1 / 5)
    expected = [*bags.pmf([0, 1]), bags.pmf(2) + 0.6 * bags.sf(2), 0.4 * bags.pmf(3), 0.4 * bags.sf(3)]
    assert kept_shares(range(5), 2, 3.0, 5.0, 0.4) == approx(expected)
    assert log_probability(range(9), 3, 5) == approx(bags.logpmf(range(9)))
    assert log_probability(range(9), 3, 1) == approx(stats.poisson.logpmf(range(9), 3))


def test_profiles_hold_every_fish_and_every_trip():
    found = profiles(population(), RuleArray.grid([3, None], [30], None, Rule()))
    assert found.lengths["kept"][0, 0].sum() == approx(
        slow_model.fates(LENGTHS, CAUGHT, SETTINGS, Rule(3, 30))[0].sum()
    )
    assert found.bags.sum(axis=-1).ravel() == approx([1, 1])


@pytest.mark.parametrize(
    ("changes", "lengths", "named"),
    [
        ({"smallest_size": 30}, "length\n30\n31", "smallest_size"),
        ({"harvest_number": 300_000, "bag_noncompliance": 0}, "length\n30\n31", "trips"),
        ({"current_max_size": 20}, "length\n30\n31", "current_max_size"),
        ({}, "length\n300\n310\n452", "look like mm"),
        ({}, "length\n30\n31\n32\n350", "row 5, column length"),
        ({"current_min_size": 270}, "length\n30\n31", "length_unit"),
        ({}, "length,population\n30,5", "selectivity"),
        ({}, "length,population,selectivity\n30,5,50", "more fish than there are"),
        ({}, "length,released\n30,5", "column kept"),
        ({}, "length,kept\n30,0", "No fish were kept"),
    ],
)
def test_impossible_fisheries_are_refused(changes, lengths, named):
    assert named in refusal(limits_input, data_set(SETTINGS | changes, lengths=lengths))


def test_every_missing_setting_is_named_at_once():
    message = refusal(limits_input, data_set(lengths="length\n30"))
    assert all(f"Setting {name}:" in message for name in ("trips", "bag_shape"))
