"""Limits from recorded trips, and each kind of rule with either source of bags."""

import pickle
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine import Rank, bags, options, rank_of, read_data_set
from baglimit.engine.data import bags_input, limits_input, options_input
from baglimit.engine.limits import Rule, Scenario, grid, predict
from baglimit.engine.limits.profiles import bag_shares
from baglimit.engine.rules import RuleArray
from tests.engine.limits.parties import SHARES, WEIGHT, Fleet
from tests.support import data_set, refusal

NOW = Rule(4, 14)
SLOT, ONE_OVER, BOAT = (
    {"protected_from": 17, "protected_to": 21},
    {"large_size": 19, "large_limit": 1},
    {"boat_limit": 7},
)
NEW_RULES = [
    Rule(2, 14), Rule(8, 14), Rule(None, 14), Rule(3, 17), Rule(4, 12), Rule(4, 14, 20), Rule(4, 14, **SLOT),
    Rule(4, 14, **ONE_OVER), Rule(None, 15, **ONE_OVER), Rule(4, 14, **BOAT), Rule(6, 13, None, 15, 17, 20, 1, 9),
]  # fmt: skip
TEN_PARTIES = "anglers,kept\n1,0\n1,1\n1,4\n2,0\n2,3\n2,8\n3,2\n3,7\n4,9\n1,2\n"


@cache
def fleet(sizes=(1, 2, 2, 3, 4, 6), idle=0.2):
    return Fleet(60_000, sizes=sizes, idle=idle)


@cache
def recorded(now=NOW):
    return options_input(fleet().survey(now))


@cache
def fitted(now=NOW):
    """Parties of three, with the true spread of bags typed in."""
    parties = fleet((3,), 0)
    legal = SHARES[np.arange(10, 31) >= 14].sum() / SHARES.sum()
    legal -= SHARES[7:11].sum() / SHARES.sum() * bool(now.protected)
    settings = {"bag_shape": 1 + 3 * legal / 1.2, "bag_noncompliance": 0.1, "high_grading": 0, "party_size": 3}
    settings |= {"trips": parties.anglers.sum(), "harvest_number": parties.harvest(now)[0]}
    return options_input(parties.survey(now, records=False, **settings))


def harvest(study, rule, catch_rate=1.0):
    found = predict(study.fishery, rule, Scenario(catch_rate=catch_rate))
    return found.harvest_number, found.harvest_weight_kg


def from_trips(table, **settings):
    return limits_input(data_set({"current_bag_limit": 4} | settings, trips=table))


def is_critical(found, words):
    return any(words in warning and rank_of(warning) == Rank.CRITICAL for warning in found.warnings)


# Against parties simulated fish by fish. Two rules on 60,000 parties differ by chance by about 0.2%.


@pytest.mark.parametrize("rule", NEW_RULES)
def test_each_kind_of_new_rule_from_records(rule):
    assert harvest(recorded(), rule) == approx(fleet().harvest(rule), rel=0.007)


@pytest.mark.parametrize("rate", [0.5, 1.5])
@pytest.mark.parametrize("rule", [NOW, Rule(7, 16, **ONE_OVER)])
def test_other_catch_rates(rule, rate):
    assert harvest(recorded(), rule, rate) == approx(fleet().harvest(rule, rate), rel=0.007)


@pytest.mark.parametrize("others", [SLOT, BOAT])
def test_each_kind_of_current_rule_from_records(others):
    now = replace(NOW, **others)
    assert harvest(recorded(now), now) == approx(fleet().harvest(now), rel=1e-8)
    for rule in (replace(now, bag_limit=2), replace(now, min_size=16), NOW):
        assert harvest(recorded(now), rule) == approx(fleet().harvest(rule), rel=0.007), rule


def test_the_gap_that_a_current_limit_on_large_fish_leaves_in_records():
    """The fit does not see that limit, and so finds too short a tail. The gaps, in %, are those that the docs state."""
    now = replace(NOW, **ONE_OVER)
    rules = now, NOW, replace(now, bag_limit=8), replace(now, min_size=16)
    gaps = [100 * (harvest(recorded(now), rule)[0] / fleet().harvest(rule)[0] - 1) for rule in rules]
    assert gaps == approx([0, 0, 1.1, -1.4], abs=0.4)
    obeying = Fleet(3000, ignoring=0)
    lower = predict(limits_input(obeying.survey(now)), replace(now, bag_limit=2)).harvest_number
    assert lower == approx(np.minimum(obeying.by_party(obeying.keeps(now)), 2 * obeying.anglers).sum(), rel=1e-8)


@pytest.mark.parametrize("others", [ONE_OVER, BOAT, ONE_OVER | BOAT])
def test_large_fish_and_boat_limits_from_fitted_bags(others):
    rule = replace(NOW, **others)
    assert harvest(fitted(), rule) == approx(fleet((3,), 0).harvest(rule), rel=0.007)
    assert harvest(fitted(rule), rule) == approx(fleet((3,), 0).harvest(rule), rel=1e-8)
    assert harvest(fitted(rule), NOW) == approx(fleet((3,), 0).harvest(NOW), rel=0.007)


def test_a_slot_from_fitted_bags():
    """The paper holds V under any size limit, so with mixed lengths it is exact only where no bag limit acts."""
    slot, parties = Rule(None, 14, **SLOT), fleet((3,), 0)
    assert harvest(fitted(), slot) == approx(parties.harvest(slot), rel=0.007)
    assert harvest(fitted(replace(NOW, **SLOT)), Rule(None, 14)) == approx(parties.harvest(Rule(None, 14)), rel=0.007)


@pytest.mark.parametrize(
    "rule", [Rule(2, 14), Rule(3, 17), Rule(6, 14, **SLOT), Rule(4, 14, **ONE_OVER), Rule(3, **BOAT)]
)
def test_trips_affected(rule):
    truth = fleet().share_affected(NOW, rule)
    assert predict(recorded().fishery, rule).trips_affected_share == approx(truth, abs=0.006)
    found = options.impact(recorded(), rule)
    assert found.trips_affected_share == approx(truth, abs=0.006)
    assert found.fish_lost == approx(harvest(recorded(), NOW)[0] - harvest(recorded(), rule)[0])


@pytest.mark.parametrize("others", [ONE_OVER, BOAT])
def test_trips_affected_from_fitted_bags(others):
    rule = replace(NOW, **others)
    assert options.impact(fitted(), rule).trips_affected_share == approx(
        fleet((3,), 0).share_affected(NOW, rule), abs=0.006
    )


def test_the_fit_finds_the_simulations_values():
    records = recorded().fishery.anglers.records
    found, legal = records.fit.parameters, SHARES[4:].sum() / SHARES.sum()
    assert [each.item() for each in vars(found).values()] == approx([0.2, 3 * legal, 1.2, 0.1], rel=0.05)
    fit = bags.fit(bags_input(fleet().survey(NOW)))
    assert fit.bag_noncompliance.low < 0.1 < fit.bag_noncompliance.high and fit.goodness.misfit_share < 0.01
    assert fit.bags["fitted_share"].sum() == approx(1) and fit.goodness.p_value > 0.001


def test_releases_and_bags_under_a_new_rule():
    rule, parties = Rule(2, 16), fleet()
    kept, found = parties.keeps(rule), predict(recorded().fishery, rule)
    assert found.released_number == approx(np.sum((parties.luck < 1) & ~kept), rel=0.005)
    each = parties.by_party(kept) / parties.anglers
    assert found.trips_at_limit_share == approx(np.average(each >= 2, weights=parties.anglers), abs=0.005)
    assert found.noncompliant_trip_share == approx(np.average(each > 2, weights=parties.anglers), abs=0.003)
    at_least = [np.average(np.clip(each - bag + 1, 0, 1), weights=parties.anglers) for bag in range(5)]
    shares = bag_shares(recorded().fishery, RuleArray.of(rule), np.arange(5.0))
    assert shares == approx(-np.diff(at_least, append=0), abs=0.005)


def test_many_sizes_at_once_agree_with_each_alone():
    fishery, sizes = recorded().fishery, np.arange(11, 24, 0.4).tolist()
    for others in (Rule(), Rule(**ONE_OVER)):
        many = grid(fishery, [1, 5], sizes, other_limits=others).values["harvest_number"]
        few = grid(fishery, [1, 5], sizes[::4], other_limits=others).values["harvest_number"]
        assert many[:, ::4] == approx(few, rel=2e-4)


# By hand.


def test_a_lower_limit_is_the_analysts_own_sum():
    fishery = from_trips(TEN_PARTIES)
    found = predict(fishery, Rule(2))
    assert (found.harvest_number, found.harvest_number_change) == approx(
        (0 + 1 + 2 + 0 + 3 + 4 + 2 + 6 + 8 + 2, 28 / 36 - 1)
    )
    assert found.trips_affected_share == approx((1 + 2 + 3 + 4) / 20)
    assert predict(fishery, Rule(4, boat_limit=5)).harvest_number == approx(36 - 3 - 2 - 4)
    assert found.harvest_weight_kg is None and found.harvest_change is None and found.released_number is None
    assert fishery.scope.is_sample and is_critical(found, "interviews alone")


RECORD = st.tuples(st.integers(1, 6), st.integers(1, 3), st.floats(0, 1), st.floats(0.1, 500))


@given(st.lists(RECORD, min_size=3, max_size=40), st.integers(0, 5), st.sampled_from([None, 3, 10]))
def test_any_records_give_that_sum(rows, limit, boat):
    table = pd.DataFrame([(2, 1, 0.5, 1), *rows], columns=["anglers", "days", "kept", "expansion"])
    table["kept"] = np.round(table["kept"] * 5 * table["anglers"] * table["days"])
    caps = np.minimum(limit * table["anglers"], boat or np.inf) * table["days"]
    found = predict(from_trips(table, current_bag_limit=5), Rule(limit, boat_limit=boat))
    assert found.harvest_number == approx(table["expansion"] @ np.minimum(table["kept"], caps), rel=1e-8, abs=1e-6)


def test_a_fraction_of_a_fish_is_split_between_its_neighbours():
    fishery = from_trips("anglers,kept\n1,2.25\n1,0\n1,1\n1,0.5\n")
    assert [predict(fishery, Rule(limit)).harvest_number for limit in (4, 2, 1)] == approx([3.75, 3.5, 2.5])


def test_a_party_over_the_limit_keeps_its_fish_under_any_limit():
    table = TEN_PARTIES + "1,6\n"
    assert predict(from_trips(table)).harvest_number == approx(42)
    assert predict(from_trips(table, bag_noncompliance=0), Rule(0)).harvest_number == approx(6)
    assert 0 < from_trips(table).anglers.noncompliance < 0.1  # One in three at or over it, with ten more who obey.


def test_the_scale_and_the_months():
    table = (
        "date,anglers,kept,expansion\n2022-05-03,1,2,100\n2022-06-09,2,3,50\n2023-05-01,1,0,100\n2023-06-20,2,5,20\n"
    )
    found = from_trips(table)
    assert (predict(found).harvest_number, found.trips, *found.scope.months) == approx((450 / 2, 340 / 2, 5, 6))
    assert is_critical(found, "May and June only")
    assert predict(from_trips(table, trips=3400)).harvest_number == approx(4500)
    assert from_trips(table, harvest_number=900, trips=5).trips == approx(680)
    over_new_year = "date,anglers,kept,expansion\n2022-12-03,1,2,10\n2023-01-09,2,3,10\n2023-02-01,1,0,10\n"
    assert predict(from_trips(over_new_year)).harvest_number == approx(50)


def test_a_closed_month_takes_its_own_harvest():
    table = "month,anglers,kept\n" + "".join(f"{month},1,{3 if month == 6 else month % 2}\n" for month in range(1, 13))
    study = options_input(data_set({"current_bag_limit": 4}, trips=table))
    found = options.predict(study, options.Option(Rule(4), (6,)))
    assert (found.harvest_number, found.trips_affected_share) == approx((6, 1 / 12))


def test_weights_from_weighed_fish():
    """Each pair lies e^±0.1 from 0.01 × length³, so σ² is 6 × 0.01 ÷ 4."""
    rows = [(length, 1e-5 * length**3 * np.exp(error)) for length in (30, 40, 50) for error in (-0.1, 0.1)]
    data = data_set(
        {"current_bag_limit": 4}, trips=TEN_PARTIES, lengths=pd.DataFrame(rows, columns=["length", "weight"])
    )
    assert predict(limits_input(data)).harvest_weight_kg == approx(36 * (0.27 + 0.64 + 1.25) / 3 * np.exp(0.015 / 2))


def test_high_grading_keeps_the_number_and_raises_the_weight():
    found = [predict(limits_input(fleet().survey(NOW, high_grading=share)), Rule(1, 14)) for share in (0, 0.5, 1)]
    assert [each.harvest_number for each in found] == approx([found[0].harvest_number] * 3)
    assert 0 > found[2].harvest_change > found[1].harvest_change > found[0].harvest_change
    assert found[0].harvest_change == approx(found[0].harvest_number_change)


@pytest.mark.parametrize("others", [{}, ONE_OVER | BOAT, SLOT])
@pytest.mark.parametrize(
    "settings", [{"high_grading": 0.6, "stop_at_limit": 0.3}, {"high_grading": 1, "undersize_retention": 0.3}]
)
def test_the_current_rule_gives_back_the_data(others, settings):
    now, parties = replace(NOW, **others), Fleet(2000)
    fishery = pickle.loads(pickle.dumps(limits_input(parties.survey(now, **settings))))
    found = predict(fishery)
    assert (found.harvest_number, found.harvest_weight_kg) == approx(parties.harvest(now), rel=1e-8)
    assert (found.harvest_change, found.trips_affected_share) == (0, 0)


def test_recorded_releases_are_todays_and_suggest_stopping():
    parties = Fleet(3000, ignoring=0)
    table = pd.DataFrame({"anglers": parties.anglers, "kept": parties.by_party(parties.keeps(NOW)), "released": 1})
    fishery = from_trips(table, release_mortality=0.1)
    now, lower = predict(fishery), predict(fishery, Rule(2))
    assert (now.released_number, now.dead_number) == approx((3000, now.harvest_number + 300))
    assert lower.released_number == approx(3000 + now.harvest_number - lower.harvest_number)
    assert any("stop_at_limit" in warning for warning in now.warnings)


def test_the_share_of_empty_trips_gives_the_unevenness():
    """With a mean of 2 and V = 3, K is 1 and a third of the trips keep none."""
    settings = {"trips": 1000, "harvest_number": 2000, "empty_trip_share": 1 / 3}
    assert limits_input(data_set(settings, lengths="length\n30\n32\n")).anglers.bag_shape == approx(3, rel=1e-6)
    assert "cannot be 5%" in refusal(
        limits_input, data_set(settings | {"empty_trip_share": 0.05}, lengths="length\n30\n")
    )


def test_a_sample_of_lengths_is_not_taken_for_the_harvest_in_silence():
    lengths, settings = "length\n30\n32\n35\n", {"trips": 1000, "current_bag_limit": 5}
    assert is_critical(limits_input(data_set(settings | {"bag_shape": 3}, lengths=lengths)), "If they are a sample")
    with_bags = data_set(settings, lengths=lengths, bags="kept,trips\n0,50\n1,25\n2,15\n3,5\n4,3\n5,2\n")
    assert predict(limits_input(with_bags)).harvest_number == approx(920)


def test_a_target_in_fish():
    study = options_input(data_set({"current_bag_limit": 4}, trips=TEN_PARTIES))
    for target in (options.Target(change=-0.2), options.Target(number=28)):
        found = options.search(study, target, range(5), [None])
        assert found.options[0].rule == Rule(2) and found.line.now == approx(36)
    assert "no weights" in refusal(options.target_line, study.fishery, options.Target(weight_kg=5))


def test_intervals_have_the_spread_of_repeated_surveys():
    def survey(seed):
        parties = Fleet(400, ignoring=0, seed=seed)
        return parties.anglers, parties.by_party(parties.keeps(NOW))

    changes = [np.minimum(kept, 2 * anglers).sum() / kept.sum() - 1 for anglers, kept in map(survey, range(200))]
    anglers, kept = survey(0)
    settings = {"current_bag_limit": 4, "bag_noncompliance": 0}
    study = options_input(data_set(settings, trips=pd.DataFrame({"anglers": anglers, "kept": kept})))
    found = options.intervals(study, [Rule(2), Rule(4)])
    width = found.high["harvest_number_change"] - found.low["harvest_number_change"]
    assert width == approx([2 * 1.645 * np.std(changes), 0], rel=0.2)


# What the data cannot say.


def test_a_limit_of_one_cannot_show_what_a_higher_one_adds():
    fishery = limits_input(Fleet(2000).survey(Rule(1, 14)))
    assert "higher limit has no result" in refusal(predict, fishery, Rule(2, 14))
    assert list(np.isnan(grid(fishery, [0, 1, 2], [14]).values["harvest_number"][:, 0])) == [False, False, True]
    assert is_critical(fishery, "assumed spread")


@pytest.mark.parametrize("rule", [Rule(4, 30), Rule(4, **SLOT), Rule(4, **ONE_OVER)])
def test_sizes_need_lengths(rule):
    assert "No fish lengths" in refusal(predict, from_trips(TEN_PARTIES), rule)


def test_opening_a_slot_needs_the_released_fish():
    settings = {"current_bag_limit": 4, "current_protected_from": 17, "current_protected_to": 21, **WEIGHT}
    fishery = limits_input(data_set(settings, trips=TEN_PARTIES, lengths="length\n15\n16\n22\n"))
    assert "released" in refusal(predict, fishery, Rule(4, None, None, 18, 21))
    assert predict(fishery, Rule(None, None, 17)).harvest_number == approx(
        predict(fishery, Rule(None, **SLOT)).harvest_number * 2 / 3
    )


def test_bad_records_and_rules_are_refused():
    assert "No party kept" in refusal(from_trips, "anglers,kept\n1,0\n2,0\n")
    assert "limit is 5,000" in refusal(from_trips, "anglers,kept\n1,0\n2,60000\n")
    assert "both of its sizes" in refusal(Rule, protected_from=17)
    assert "smaller size first" in refusal(Rule, protected_from=21, protected_to=17)
    assert "Setting current_large_size" in refusal(from_trips, TEN_PARTIES, current_large_limit=1)
    all_large = data_set({"current_bag_limit": 4, "current_large_size": 20, "current_large_limit": 1},
                         trips=TEN_PARTIES, lengths="length,kept\n18,1\n25,99\n")  # fmt: skip
    assert "more than anglers could keep" in refusal(limits_input, all_large)


def test_a_boat_limit_without_parties_says_so():
    data = data_set({"trips": 1000, "harvest_number": 2000, "bag_shape": 3}, lengths="length\n30\n32\n")
    assert is_critical(predict(limits_input(data), Rule(boat_limit=5)), "party_size")


def test_real_seatrout(real):
    settings = {"length_unit": "in", "current_bag_limit": 4, "current_min_size": 14}
    data = read_data_set(real / "mrip-2018", settings=settings, where={"common": ["SPOTTED SEATROUT"], "ST": ["37"]})
    fishery = limits_input(data)
    assert [predict(fishery, Rule(bag, 14)).harvest_number for bag in (4, 2)] == approx([209_498, 175_305], abs=1)
    assert fishery.scope.months == (11, 12) and len(data.tables["lengths"]) == 126


def test_a_ban_that_all_obey_leaves_exactly_no_harvest():
    for seed in range(5):
        random = np.random.default_rng(seed)
        rows = pd.DataFrame({"kept": random.poisson(2, 200).clip(max=4), "expansion": random.uniform(50, 90, 200)})
        fishery = limits_input(data_set({"current_bag_limit": 4}, trips=rows.to_csv(index=False)))
        assert predict(fishery, Rule(0)).harvest_number == 0
