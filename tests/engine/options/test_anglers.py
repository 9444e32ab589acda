"""The harvest and whom a rule hurts, against anglers simulated fish by fish."""

import numpy as np
import pytest
from pytest import approx

from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.options import Option, compare, impact, predict
from tests.engine.options.anglers import Trips
from tests.engine.options.studies import example, kept_only
from tests.support import refusal

COUNT = 300_000


@pytest.fixture(scope="module")
def snapper():
    return example("snapper")


@pytest.fixture(scope="module")
def trips(snapper):
    return Trips(snapper.fishery, COUNT)


@pytest.fixture(scope="module")
def schools(snapper):
    return Trips(snapper.fishery, COUNT, schools=True)


def per_trip(study, rule):
    found = predict(study, rule)
    return np.array([found.harvest_number, found.harvest_weight_kg]) / study.fishery.trips


def agrees(expected, simulated):
    """Within four standard errors of the simulation."""
    return abs(expected - simulated.mean()) < 4 * simulated.std() / np.sqrt(len(simulated))


@pytest.mark.parametrize("rule", [Rule(9, 27), Rule(3, 27), Rule(1, 27), Rule(None, 32, 50)])
def test_with_no_high_grading_number_and_weight_agree(rule):
    study = example("snapper", stop_at_limit=1)
    assert all(map(agrees, per_trip(study, rule), Trips(study.fishery, COUNT).bags(rule)))


@pytest.mark.parametrize("rule", [Rule(3, 32), Rule(12, 24), Rule(2, 30, 45)])
def test_the_number_kept_agrees_at_any_size_when_fish_come_in_schools(snapper, schools, rule):
    assert agrees(per_trip(snapper, rule)[0], schools.bags(rule)[0])


@pytest.mark.parametrize(
    ("rule", "number_gap", "weight_gap"),
    [(Rule(9, 27), 0, 0.5), (Rule(6, 27), 0, 1), (Rule(3, 27), 0, 2), (Rule(1, 27), 0, 7), (Rule(6, 30), -3, -2),
     (Rule(3, 35), -10, -8)],
)  # fmt: skip
def test_the_gap_that_high_grading_bag_by_bag_leaves(snapper, trips, rule, number_gap, weight_gap):
    """The gaps, in %, are those that the method's page states."""
    gaps = 100 * (per_trip(snapper, rule) / np.mean(trips.bags(rule), axis=1) - 1)
    assert gaps == approx([number_gap, weight_gap], abs=1)


@pytest.mark.parametrize("rule", [Rule(3, 27), Rule(4, 31), Rule(15, 30), Rule(9, 23, 40), Rule(2, 23, 40), Rule(0)])
def test_trips_affected_and_fish_lost_by_bag(snapper, schools, rule):
    rules = Rule(9, 27), Rule(9, rule.min_size, rule.max_size), rule
    now, sized, new = (schools.bags(one)[0] for one in rules)
    # A trip is affected by what the rule allows it, whether or not the angler obeys.
    allowed_now, allowed_sized, allowed = (schools.bags(one, all_obey=True)[0] for one in rules)
    found = impact(snapper, rule)
    assert agrees(found.trips_affected_share, allowed < allowed_now)
    assert compare(snapper, [rule]).table["trips_affected_share"][0] == approx(found.trips_affected_share, abs=1e-9)
    assert list(found.by_bag["bag"]) == [*map(str, range(10)), "10 or more"]
    for row in found.by_bag.itertuples():
        among = np.minimum(now, 10) == row.kept_from
        fish = snapper.fishery.trips * row.trip_share
        assert agrees(row.trip_share, among)
        for expected, simulated in [
            (row.trips_affected_share, allowed < allowed_now),
            (row.trips_affected_share_size, allowed_sized < allowed_now),
            (row.fish_lost_size / fish, now - sized),
            (row.fish_lost_bag / fish, sized - new),
        ]:
            assert expected == approx(
                simulated[among].mean(), abs=4 * simulated[among].std() / among.sum() ** 0.5 + 1e-3
            )


def test_a_size_limit_touches_more_trips_when_lengths_are_mixed(snapper, trips):
    """The figures that the method's page gives for this assumption."""
    assert impact(snapper, Rule(9, 30)).trips_affected_share == approx(0.27, abs=0.005)
    higher, now = (trips.bags(Rule(9, size), all_obey=True)[0] for size in (30, 27))
    assert np.mean(higher < now) == approx(0.39, abs=0.005)


def test_trips_affected_by_hand():
    study = example("snapper", bag_shape=1, bag_noncompliance=0.25)
    mean = predict(study).mean_bag
    over_one = 1 - np.exp(-mean) * (1 + mean)
    found = impact(study, Option(Rule(1, 27), (1,)))
    assert list(found.by_cause["trips_affected_share"]) == approx([0.14, 0, 0.86 * over_one, 0])


@pytest.mark.parametrize("name", ["snapper", "walleye"])
@pytest.mark.parametrize("limit", [None, 4])
def test_the_fish_lost_add_up_to_the_change_in_harvest(name, limit):
    study = example(name, trip_elasticity=0.4, moved_trip_share=0.3, current_bag_limit=limit)
    size, scenario = study.fishery.current.min_size, Scenario(1.2, 1.5, 0.3)
    option = Option(Rule(2, size - 2, 1.6 * size), (2, 3))
    now, new = (predict(study, one, scenario, abundance=0.8).harvest_number for one in (None, option))
    found = impact(study, option, scenario, abundance=0.8)
    assert (found.fish_lost, found.fish_lost_share) == approx((now - new, 1 - new / now))
    assert found.by_bag[["trip_share", "fish_now", "fish_lost"]].sum().tolist() == approx([1, now, now - new])
    assert found.by_cause["fish_lost"][0] == approx(now * 0.22 * 0.7)
    listed = compare(study, [option], scenario, abundance=0.8).table
    assert listed["trips_affected_share"][0] == approx(found.trips_affected_share)


def test_a_rule_that_is_no_stricter_hurts_nobody(snapper):
    assert impact(snapper, Rule(9, 27)).by_cause.drop(columns="cause").abs().to_numpy().max() == 0
    looser = impact(snapper, Rule(12, 24))
    assert looser.trips_affected_share == 0 and looser.fish_lost < 0


def test_a_fishery_that_is_closed_now_has_no_share_to_lose():
    found = impact(example("snapper", current_bag_limit=0, bag_noncompliance=0, trip_elasticity=0.5), Rule(2, 27))
    assert (found.trips_affected_share, found.fish_lost_share, len(found.by_bag)) == (0, None, 1)


def test_impacts_that_cannot_be_known_are_refused():
    assert "released" in refusal(impact, kept_only(), Rule(3, 25))
    assert "too many" in refusal(impact, example("snapper", trips=10), Rule(3, 30))
