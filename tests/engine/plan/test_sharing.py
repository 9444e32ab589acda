import os
from functools import cache
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from baglimit.engine import load_example, plan
from baglimit.engine.data import plan_input
from baglimit.engine.limits import Rule
from baglimit.engine.options import Bounds, Target
from baglimit.engine.plan import Regulation, Season
from baglimit.engine.plan.knapsack import cheapest
from tests.engine.plan.coasts import LIMITS, affected, coast, kept, records
from tests.support import critical_warnings, refusal

BAGS = range(1, 5)
CUT = Target(change=-0.25)


@cache
def case(seed=1):
    """The fishery and, by hand, the fish kept and trips affected in each region under each bag limit."""
    trips = records(seed, 50)
    sums = {
        (name, bag): np.array([kept(own, bag).sum(), affected(own, bag).sum()])
        for (name, own), bag in product(trips.groupby("region"), range(1, 7))
    }
    return plan_input(coast(trips, {"year_cv": 0.15})), sums, trips["expansion"] @ trips["kept"]


def bags_of(sharing):
    return [each.rule.bag_limit for each in sharing.plan.values()]


def brute_force(sums, choices, ceiling):
    totals = {bags: sum(sums[pair] for pair in zip(LIMITS, bags, strict=True)) for bags in choices}
    return list(min((bags for bags in totals if totals[bags][0] <= ceiling), key=lambda bags: totals[bags][1]))


@pytest.mark.parametrize("seed", range(4))
def test_each_way_is_that_of_brute_force(seed):
    fishery, sums, now = case(seed)
    found = {way: bags_of(plan.share(fishery, CUT, way, BAGS, "current")) for way in plan.WAYS}
    assert found == {
        "least": brute_force(sums, product(BAGS, repeat=3), 0.75 * now),
        "same": brute_force(sums, [(bag,) * 3 for bag in BAGS], 0.75 * now),
        "equal": [max(bag for bag in BAGS if sums[name, bag][0] <= 0.75 * sums[name, 6][0]) for name in LIMITS],
    }


@pytest.mark.parametrize("seed", range(20))
def test_the_knapsack_is_that_of_brute_force(seed):
    random = np.random.default_rng(seed)
    amounts, costs = random.uniform(0, 100, (4, 6)).round(), random.uniform(0, 0.25, (4, 6))
    amounts[0, 0], ceiling, rows = np.nan, random.integers(30, 300), np.arange(4)
    fitting = [each for each in product(range(6), repeat=4) if amounts[rows, each].sum() <= ceiling]
    best = min(fitting, key=lambda each: costs[rows, each].sum(), default=None)
    assert cheapest(amounts, costs, ceiling) == (best and list(best))


def test_the_solver_prints_nothing_on_a_problem_that_makes_it_talk(capfd):
    random = np.random.default_rng(13)
    amounts = np.sort(random.uniform(0, 100, (12, 8)))
    cheapest(amounts, (100 - amounts + random.uniform(0, 5, amounts.shape)) / 1200, 600)
    os.write(1, b"only this")
    assert capfd.readouterr().out == "only this"


def test_the_best_sharing_of_bags_and_sizes_in_weight_is_that_of_trying_every_plan():
    fishery, rules = plan_input(load_example("three-regions")), [Rule(*each) for each in product((2, 3, 5), (35, 38))]
    start = fishery.current | {"South": Regulation(Rule(8, 32), Season(closes="11-15"))}
    plans = [{name: Regulation(rule, each.season) for name, each in start.items()} for rule in rules]
    rows = np.array([plan.evaluate(fishery, each).groups[["harvest_weight_kg", "trips_affected"]] for each in plans])
    totals = np.array([rows[each, range(3)].sum(axis=0) for each in product(range(6), repeat=3)])
    found = plan.evaluate(fishery, plan.share(fishery, CUT, "least", (2, 3, 5), (35, 38), plan=start).plan, CUT)
    assert found.met == (True,)
    assert found.total["trips_affected"] == approx(totals[totals[:, 0] <= found.goals[0].line.ceiling, 1].min())
    assert found.plan["South"].season.closes == "11-15"


def test_the_others_make_up_for_a_locked_group_within_the_bounds():
    fishery, sums, now = case()
    options = {"plan": {"B": Regulation(Rule(3))}, "locked": ["B"], "bounds": Bounds(least_bag_limit=2)}
    best = brute_force(sums, product(range(2, 5), [3], range(2, 5)), 0.85 * now)
    assert bags_of(plan.share(fishery, Target(change=-0.15), "least", BAGS, "current", **options)) == best
    equal = plan.share(fishery, CUT, "equal", BAGS, "current", locked=["B"])
    assert (bags_of(equal)[1], plan.evaluate(fishery, equal.plan, CUT).met) == (4, (True,))


@pytest.mark.parametrize("way", plan.WAYS)
def test_groups_that_fall_short_take_the_strictest_rule_and_are_named(way):
    found = plan.share(case()[0], Target(change=-0.95), way, BAGS, "current")
    assert (bags_of(found), found.short) == ([1, 1, 1], ("A", "B", "C"))
    assert "A, B, C cannot meet the target" in critical_warnings(found)


def test_a_group_with_no_harvest_keeps_its_rule_and_no_limit_moves_for_nothing():
    trips = records()
    fishery = plan_input(coast(trips.assign(kept=trips["kept"] * (trips["region"] != "C"))))
    assert bags_of(plan.share(fishery, CUT, "same", BAGS, "current"))[2] == 5
    assert bags_of(plan.share(fishery, Target(change=0), "least", range(1, 9), "current")) == [6, 4, 5]
    assert "Use one of: same, equal, least" in refusal(plan.share, fishery, CUT, "xyz", BAGS, "current")


def test_next_year_s_chance_and_a_least_chance():
    fishery = case()[0]
    # Today's rules have no effect to be unsure of, so only the year decides.
    by_hand = stats.norm.cdf(np.log(1.1) / np.sqrt(np.log1p(0.15**2)))
    assert plan.intervals(fishery, None, Target(change=0.1)).chances_next_year == approx((by_hand,), abs=0.002)
    plain, surer = (plan.share(fishery, CUT, "least", BAGS, "current", bounds=Bounds(least_chance=c)) for c in (0, 0.9))
    chances = [plan.intervals(fishery, each.plan, CUT).chances_next_year[0] for each in (plain, surer)]
    assert chances[0] < 0.9 <= chances[1]


def test_groups_resample_apart_so_the_total_s_variance_is_the_sum_of_theirs():
    trips = records(1, 600)
    fish = trips["expansion"] * trips["kept"]
    found = plan.intervals(plan_input(coast(trips))).effect["harvest_number"]
    assert found.high - found.low == approx(2 * 1.645 * np.sqrt((fish**2).sum()), rel=0.08)
