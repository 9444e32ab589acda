"""Bounds, extra limits and rules far outside the data, against trying every option in turn."""

from dataclasses import replace
from itertools import product

import pytest

from baglimit.engine import Rank, rank_of
from baglimit.engine.limits import Rule
from baglimit.engine.options import Bounds, Option, Target, compare, highest_bag_limits, intervals, predict, search
from baglimit.engine.options.seasons import closures
from tests.engine.options.studies import example
from tests.support import refusal

CUT = Target(change=-0.2)


def is_as_mild(one, other):
    a, b = one.rule, other.rule
    slot = a.protected is None or (
        b.protected is not None and b.protected[0] <= a.protected[0] <= a.protected[1] <= b.protected[1]
    )
    large = a.large_size is None or (b.large_size is not None and a.large_size >= b.large_size)
    limits = a.bag_limit >= b.bag_limit and a.min_size <= b.min_size
    return slot and large and limits and set(one.closed_months) <= set(other.closed_months)


def mildest_of(meeting):
    return {one for one in meeting if not any(other != one and is_as_mild(other, one) for other in meeting)}


def test_snappers_first_recommendation_keeps_its_bag_limit():
    assert search(example("snapper"), CUT, range(10), range(27, 36)).options[0].rule == Rule(9, 31)


def test_bounds_and_a_least_chance_give_the_mildest_of_the_options_that_pass():
    study = example("snapper", year_cv=0.15, bag_noncompliance_high=0.7)
    bounds = Bounds(least_bag_limit=3, highest_min_size=31, open_months=range(2, 12), least_chance=0.8)
    allowed = [
        Option(Rule(bag, size), months) for bag, size, months in product(range(3, 8), range(27, 32), [(), (1,), (12,)])
    ]
    chances = intervals(study, allowed, target=CUT, draws=200).chance_next_year
    passing = [option for option, chance in zip(allowed, chances, strict=True) if chance >= 0.8]
    found = search(study, CUT, range(1, 8), range(27, 36), longest_closure=1, bounds=bounds, draws=200)
    assert set(found.options) == mildest_of(passing) and found.meeting == len(passing) > 3
    by_size = highest_bag_limits(study, CUT, range(1, 8), range(27, 36), bounds=bounds, draws=200).table
    assert {(row.bag_limit, row.min_size) for row in by_size.itertuples()} == {
        (max(each.rule.bag_limit for each in passing if each.rule.min_size == size and not each.closed_months), size)
        for size in {each.rule.min_size for each in passing if not each.closed_months}
    }


def test_slots_and_large_fish_join_the_search():
    study = example("snapper")
    extra = [Rule(protected_from=45, protected_to=end) for end in (50, 60)] + [Rule(large_size=40, large_limit=1)]
    tried = [
        Option(replace(others, bag_limit=bag, min_size=size), months)
        for others, bag, size, months in product([Rule(), *extra], (3, 6, 9), (27, 29, 31), closures(1))
    ]
    meets = compare(study, tried, target=CUT).table["meets_target"]
    found = search(study, CUT, (3, 6, 9), (27, 29, 31), longest_closure=1, extra_limits=extra)
    assert set(found.options) == mildest_of([option for option, met in zip(tried, meets, strict=True) if met])
    assert {option.rule.other_limits for option in found.options} >= {Rule(), extra[1]}


def test_a_chance_that_no_rule_has_is_said_to_be_missed():
    found = search(example("snapper"), CUT, [5, 9], [27, 31], bounds=Bounds(least_chance=0.9), draws=100)
    assert not found.met and "with a chance of 90% next year" in found.warnings[0]


def test_bounds_that_leave_nothing_are_refused():
    assert "least_bag_limit" in refusal(search, example("snapper"), CUT, [1, 2], [27], bounds=Bounds(least_bag_limit=3))
    assert "Swap" in refusal(Bounds, lowest_min_size=30, highest_min_size=28)
    assert "certain" in refusal(Bounds, least_chance=1)


@pytest.mark.parametrize(
    ("settings", "rule", "words"),
    [
        ({}, Rule(0, 27), "all that is left is illegal catch"),
        ({}, Rule(9, 27, boat_limit=0), "all that is left is illegal catch"),
        ({}, Rule(1, 27), "So low a bag limit"),
        ({}, Rule(9, 42), "These sizes"),
        ({"current_bag_limit": 2}, Rule(9, 27), "So high a bag limit"),
        ({}, Rule(5, 31), None),
        ({}, Rule(None, 27), None),
    ],
)
def test_a_rule_far_outside_the_data_has_a_critical_warning(settings, rule, words):
    study = example("snapper", party_size=2, **settings)
    found = [warning for warning in predict(study, rule).warnings if rank_of(warning) == Rank.CRITICAL]
    assert [words in warning for warning in found] == [True] * bool(words)
    assert compare(study, [rule]).table["far_outside_data"][0] == "".join(found)
