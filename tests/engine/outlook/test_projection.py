"""The stock under a rule, against the age-based model and against a slow loop that shares no code with the engine."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from baglimit.engine import limits, load_example, outlook, stock
from baglimit.engine.data import outlook_input, stock_input
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.outlook.lengths import age_length_key, at_length, share_of_each_age
from tests.engine.limits import slow_model as slow_limits
from tests.engine.stock import slow_model as slow_stock
from tests.engine.stock.stocks import CATCH, FLEETS, LIMBS, SETTINGS, VIRGIN
from tests.support import data_set, refusal

LENGTHS = np.arange(4.0, 91.0)
KILOS = SETTINGS["weight_a"] * LENGTHS ** SETTINGS["weight_b"] / 1000
SELECTIVITY = (1 / (1 + np.exp((22 - LENGTHS) / 2))).round(6)
ANGLERS = {
    "trips": 40_000, "bag_shape": 3, "bag_noncompliance": 0.2, "undersize_retention": 0.3, "smallest_size": 15,
    "stop_at_limit": 0.25, "release_mortality": 0.2, "current_bag_limit": 6, "current_min_size": 28,
}  # fmt: skip
NO_LIMITS = {"release_mortality": 0, "current_bag_limit": None, "current_min_size": None, "smallest_size": 3}


def joined(selectivity=SELECTIVITY, fleets=FLEETS, **changes):
    """The best fit and the fleet called rods, whose last catch was 150 t."""
    settings = SETTINGS | ANGLERS | {"virgin_biomass": VIRGIN, "length_cv": 0.1, "exploitation_rate": 0.1}
    settings |= {"recreational_fleet": "rods", **changes}
    lengths = pd.DataFrame({"length": LENGTHS, "population": 20_000, "selectivity": selectivity})
    given = {name: value for name, value in settings.items() if value is not None}
    data = data_set(given, fleets=fleets, catch=CATCH, lengths=lengths)
    return stock.assess(stock_input(data)), outlook_input(data)


cached_pair = cache(joined)


@cache
def whole_fishery():
    data = load_example("whole-fishery")
    best = stock.assess(stock_input(data))
    return best, stock.sample_posterior(best, 200), outlook_input(data)


def slow_key(cv=0.1):
    ages = np.arange(1, SETTINGS["plus_age"] + 1)
    means = SETTINGS["growth_linf"] * (1 - np.exp(-SETTINGS["growth_k"] * (ages - SETTINGS["growth_t0"])))
    return np.array([np.diff(stats.norm.cdf([*LENGTHS, np.inf], mean, cv * mean)) for mean in means])


def slow_projection(rule, years, trend=0.0, nets=350.0):
    """Biomass and the anglers' harvest in tonnes, a year and an age at a time."""
    history = slow_stock.history(SETTINGS, VIRGIN, LIMBS, CATCH[["nets", "rods"]].to_numpy(), [1] * 20)[0]
    half, key = np.exp(-SETTINGS["natural_mortality"] / 2), slow_key()
    tonnes, netted = np.array(slow_stock.weights(SETTINGS)), np.array(slow_stock.selectivity(SETTINGS, *LIMBS[0]))

    def fished(mid_year, rate, under):
        kept, undersize, swapped = slow_limits.fates(LENGTHS, rate * SELECTIVITY * (mid_year @ key), ANGLERS, under)
        return kept, kept + ANGLERS["release_mortality"] * (undersize + swapped)

    rate = optimize.brentq(lambda a: fished(half * np.array(history[-2]), a, Rule(6, 28))[1] @ KILOS - 150e3, 1e-4, 1)
    numbers, biomass, harvest = np.array(history[-1]), [], []
    for year in range(1, years + 1):
        biomass.append(slow_stock.biomass(SETTINGS, numbers))
        mid_year = half * numbers
        kept, dead = ((1 + trend) ** year * fish for fish in fished(mid_year, rate, rule))
        harvest.append(kept @ KILOS / 1000)
        by_age = mid_year[:, None] * key
        killed = (by_age / by_age.sum(axis=0) * dead).sum(axis=1)
        left = half * (mid_year * (1 - netted * nets / (mid_year * netted @ tonnes)) - killed)
        numbers = np.array([history[0][0], *left[:-2], left[-2] + left[-1]])
    return [*biomass, slow_stock.biomass(SETTINGS, numbers)], harvest


@pytest.mark.parametrize(
    ("rule", "trend", "nets"),
    [(Rule(6, 28), 0, 350), (Rule(2, 35), 0, 350), (Rule(None, 24, 50), 0.03, 100), (Rule(0), -0.02, 600)],
)
def test_it_agrees_with_a_slow_loop(rule, trend, nets):
    found = outlook.project(*joined(trip_trend=trend), rule, {"nets": nets}, 12)
    biomass, harvest = slow_projection(rule, 12, trend, nets)
    assert found.biomass_draws_t[0] == approx(biomass, rel=1e-6)
    assert found.draws["harvest_t"][0] == approx(harvest, rel=1e-6)


def test_with_no_limits_it_is_the_age_model_at_the_same_exploitation_rates():
    """A fleet that takes every length alike takes every age alike, at a rate that its last catch fixes."""
    flat = FLEETS.assign(age_full=[4.4, 1], age_left=[2.6, 0.5], age_right=500)
    best, fleet = joined(1.0, flat, recruit_age=1, **NO_LIMITS)
    best = replace(best, states=replace(best.states, selectivity=np.array([[best.states.selectivity[0, 0], [1] * 12]])))
    under_rule = outlook.project(best, fleet, years=20)

    half = np.exp(-SETTINGS["natural_mortality"] / 2)
    rate = 150 / (half * best.numbers[-2] @ slow_key() @ KILOS / 1000)
    catches = rate * half * under_rule.biomass_draws_t[0, :-1]
    by_age = stock.project(best, {"rods": catches}, 20)
    assert under_rule.biomass_draws_t == approx(by_age.biomass_draws_t, rel=1e-7)
    assert np.ptp(catches) > 10


@given(st.integers(0, 2**32), st.floats(0.03, 0.2))
def test_fish_are_conserved_from_ages_to_lengths_and_back(seed, cv):
    best, fleet = cached_pair()
    random, key = np.random.default_rng(seed), age_length_key(best.stock.biology.lengths, fleet.fishery.classes, cv)
    numbers = random.lognormal(10, 2, 12)
    fish = at_length(numbers, key)
    too_small = numbers * stats.norm.cdf(LENGTHS[0], best.stock.biology.lengths, cv * best.stock.biology.lengths)
    assert fish.sum() == approx(numbers.sum() - too_small.sum())
    assert numbers * share_of_each_age(fish, fish, key) == approx(numbers - too_small)
    dead = random.random(len(fish)) * fish
    by_age = numbers * share_of_each_age(dead, fish, key)
    assert by_age.sum() == approx(dead.sum())
    assert (by_age <= numbers).all()


@pytest.mark.parametrize(("counts", "figure"), [("dead", "dead_t"), ("harvest", "harvest_t")])
def test_the_current_rule_takes_the_last_catch(counts, figure):
    assert outlook.project(*joined(recreational_catch=counts)).now[figure] == approx(150)


def test_each_draw_is_scaled_to_the_last_catch_and_meets_the_same_year_classes():
    _, posterior, fleet = whole_fishery()
    closed = outlook.project(posterior, fleet, open_share=0, seed=5)
    assert closed.biomass_draws_t == approx(stock.project(posterior, {"recreational": 0}, seed=5).biomass_draws_t)
    assert closed.now["dead_t"] == approx(posterior.model.stock.last_catch_t["recreational"])
    strict, now = (outlook.project(posterior, fleet, rule, seed=5).biomass_draws_t for rule in (Rule(3, 32), None))
    assert (closed.biomass_draws_t[:, -1] > strict[:, -1]).all() and (strict[:, -1] > now[:, -1]).all()


def test_bags_grow_as_the_stock_rebuilds_and_the_limit_bites_harder():
    found = outlook.project(*cached_pair(), catch_t={"nets": 0})
    for series in (found.biomass_draws_t, found.draws["mean_bag"], found.draws["trips_at_limit_share"]):
        assert (np.diff(series[0]) > 0).all()


def test_trips_answer_to_the_fish_kept():
    found = outlook.project(*joined(trip_elasticity=0.5), Rule(2, 30))
    per_trip = found.draws["harvest_number"] / found.draws["trips"]
    assert found.draws["trips"] == approx(40_000 * np.sqrt(per_trip / (found.now["harvest_number"] / 40_000)))


def test_the_map_holds_what_each_rule_gives_alone():
    _, posterior, fleet = whole_fishery()
    found = outlook.grid(posterior, fleet, [2, None], [27, 33], 2031)
    for row in found.to_frame().itertuples():
        alone = outlook.project(posterior, fleet, Rule(None if pd.isna(row.bag_limit) else row.bag_limit, row.min_size))
        assert (row.biomass_t, row.harvest_t) == approx(
            (alone.biomass_t[2031].estimate, alone.harvest_t[2031].estimate)
        )
        assert row.probability_above_bmsy == alone.probability_above_bmsy[2031]


@pytest.mark.parametrize("year", [1995, 2010, 2011, 2016])
def test_the_stock_at_length_in_any_year(year):
    best, fleet = cached_pair()
    catches = np.vstack([CATCH[["nets", "rods"]], [[350, 150]] * 5])
    numbers = np.array(slow_stock.history(SETTINGS, VIRGIN, LIMBS, catches, [1] * 25)[0]) @ slow_key()
    found = outlook.stock_at_length(best, fleet.fishery, 0.1, year)
    assert found.ratios[5:70] == approx((numbers[year - 1991] / numbers[2010 - 1991])[5:70], rel=1e-6)
    assert found.projected == (year > 2011)


def test_a_stock_that_cannot_supply_the_fleets_says_so():
    found = outlook.project(*cached_pair(), Rule(), {"nets": 5000})
    assert (found.biomass_draws_t > 0).all()
    assert any("cannot supply" in warning for warning in found.warnings)


def test_the_example_agrees_with_itself():
    best, _, fleet = whole_fishery()
    found = outlook.project(best, fleet)
    assert found.now["harvest_t"] == approx(limits.predict(fleet.fishery).harvest_weight_kg / 1000, rel=0.03)
    assert found.warnings == fleet.fishery.warnings


def test_what_cannot_be_projected_is_refused():
    best, fleet = cached_pair()
    assert "other fleets only" in refusal(outlook.project, best, fleet, catch_t={"rods": 10})
    assert "from the assessment" in refusal(outlook.project, best, fleet, scenario=Scenario(stock="next"))
    assert "2012 to" in refusal(outlook.grid, best, fleet, [3], [30], 2005)
    assert "1991 to" in refusal(outlook.stock_at_length, best, fleet.fishery, 0.1, 1900)
    assert "cannot take the 150 t" in refusal(
        outlook.project, *joined(trips=100, bag_noncompliance=0, release_mortality=0)
    )
    assert "rods" in refusal(joined, recreational_fleet="rod")
    assert "nets, rods" in refusal(joined, recreational_fleet=None).replace(" and", ",")
    assert "length_cv" in refusal(joined, length_cv=None)
