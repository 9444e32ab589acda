"""The search, against trying every rule in turn."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine import limits
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.options import Option, Target, highest_bag_limits, search, target_line
from baglimit.engine.options.seasons import closures
from tests.engine.options.studies import MONTHS, SHARES, example, kept_only
from tests.support import refusal

CUT = Target(change=-0.2)
BAGS, SIZES, LARGEST = [1, 4, None, 2], [None, 20, 27, 31, 45], [None, 40, 55]


@pytest.fixture(scope="module")
def snapper():
    return example("snapper", release_mortality=0.2, bag_noncompliance=0.1)


@pytest.fixture(scope="module")
def every_rule(snapper):
    rules = [Rule(*rule) for rule in product(BAGS, SIZES, LARGEST) if (rule[1] or 0) < (rule[2] or 99)]
    return {rule: limits.predict(snapper.fishery, rule) for rule in rules}


def as_mild(one, other):
    (bag, small, large), (other_bag, other_small, other_large) = one.rule.bounds, other.rule.bounds
    inside = set(one.closed_months) <= set(other.closed_months)
    return bag >= other_bag and small <= other_small and large >= other_large and inside


@given(change=st.floats(-0.8, 0.3), of=st.sampled_from(["harvest", "dead"]), longest=st.integers(0, 2))
def test_the_mildest_are_those_that_no_milder_rule_beats(snapper, every_rule, change, of, longest):
    field, now = f"{of}_weight_kg", limits.predict(snapper.fishery)
    meeting = [
        Option(rule, months)
        for (rule, found), months in product(every_rule.items(), closures(longest))
        if getattr(found, field) * (1 - sum(SHARES[month - 1] for month in months))
        <= getattr(now, field) * (1 + change)
    ]
    found = search(snapper, Target(change=change, of=of), BAGS, SIZES, LARGEST, longest_closure=longest)
    assert (found.met, found.meeting) == (bool(meeting), len(meeting))
    if meeting:
        mildest = {one for one in meeting if not any(other is not one and as_mild(other, one) for other in meeting)}
        assert set(found.options) == mildest
        assert found.table["meets_target"].all()


def test_a_milder_rule_counts_even_when_those_between_fail():
    study = example("snapper", bag_noncompliance=0, smallest_size=60, undersize_retention=0)
    weights = limits.grid(study.fishery, [1], [20, 40, 200], scenario=Scenario(catch_rate=100)).values
    mild, middle, strict = weights["harvest_weight_kg"][0]
    assert strict < mild < middle
    found = search(study, Target(weight_kg=mild), [1], [20, 40, 200], scenario=Scenario(catch_rate=100))
    assert found.options == (Option(Rule(1, 20)),)


@pytest.mark.parametrize(
    ("rank_by", "column", "sign"),
    [("trips_affected", "trips_affected_share", 1), ("dead_releases", "dead_released_number", 1),
     ("fish_kept", "harvest_number", -1)],
)  # fmt: skip
def test_rankings(snapper, rank_by, column, sign):
    found = search(snapper, CUT, range(1, 10), range(27, 36), longest_closure=2, rank_by=rank_by)
    assert (sign * found.table[column]).round(6).is_monotonic_increasing and found.table[column].nunique() > 10
    assert [option.rule.bag_limit for option in found.options] == list(found.table["bag_limit"])


def test_with_no_release_mortality_releases_are_ranked_instead():
    found = search(example("snapper"), CUT, range(1, 10), range(27, 36), rank_by="dead_releases")
    assert found.ranked_by == "Fewest fish released" and found.table["released_number"].is_monotonic_increasing


def test_unknown_releases_rank_last_and_unknown_sizes_are_left_out():
    found = search(kept_only(**MONTHS), CUT, range(1, 7), range(26, 36), longest_closure=2, rank_by="dead_releases")
    assert found.table["min_size"].min() == 30 and found.tried == 6 * 6 * 25
    assert (found.table["closed_months"] != "").is_monotonic_increasing
    assert all(any(words in warning for warning in found.warnings) for words in ("ranked last", "looser size"))


@pytest.mark.parametrize("change", [-0.3, -0.2, 0, 0.03])
def test_the_highest_bag_limit_at_each_size(snapper, change):
    found = highest_bag_limits(snapper, Target(change=change), range(1, 21), range(35, 24, -1)).table
    expected = [
        (size, max(b for b in range(1, 21) if limits.predict(snapper.fishery, Rule(b, size)).harvest_change <= change))
        for size in range(25, 36)
    ]
    assert list(zip(found["min_size"], found["bag_limit"], strict=True)) == expected


def test_the_current_rule_meets_a_target_of_no_change(snapper):
    assert search(snapper, Target(change=0), range(1, 21), [27]).options == (Option(snapper.fishery.current),)


def test_a_target_out_of_reach_gives_the_nearest(snapper):
    found = search(snapper, Target(weight_kg=5), [3, 5], [27, 33], longest_closure=1)
    assert not found.met and found.options == (Option(Rule(3, 33), (1,)),)
    assert "No rule that was tried meets the target of 5 kg" in found.warnings[0]
    simple = highest_bag_limits(snapper, Target(weight_kg=5), [3, 5], [27, 33])
    assert simple.table.empty and simple.nearest[["bag_limit", "min_size"]].to_numpy().tolist() == [[3, 33]]
    some = highest_bag_limits(snapper, CUT, [9], [27, 40])
    assert list(some.table["min_size"]) == [40] and "minimum size of 27 cm" in some.warnings[-1]


def test_a_weight_and_a_change_name_the_same_line(snapper):
    now = limits.predict(snapper.fishery).dead_weight_kg
    assert target_line(snapper.fishery, Target(change=-0.25, of="dead")).weight_kg == approx(0.75 * now)
    assert target_line(snapper.fishery, Target(weight_kg=now / 2, of="dead")).change == approx(-0.5)
    assert target_line(kept_only().fishery, Target(change=0, of="dead")).field == "harvest_weight_kg"


def test_bad_searches_are_refused(snapper):
    assert "one of the three" in refusal(Target)
    assert "−100%" in refusal(Target, change=-20)
    assert "released" in refusal(search, kept_only(release_mortality=0.1), Target(change=0, of="dead"), [1], [30])
    assert "released" in refusal(search, kept_only(), CUT, [1], [20])
    assert "Table months" in refusal(search, kept_only(), CUT, [1], [30], longest_closure=1)
    assert "No maximum size" in refusal(search, snapper, CUT, [1], [30], [25])
    assert "100,000" in refusal(search, snapper, CUT, range(1000), range(1000))
    assert "0 to 12" in refusal(search, snapper, CUT, [1], [30], longest_closure=13)
    assert "fish_kept" in refusal(search, snapper, CUT, [1], [30], rank_by="fish")
    closed = example("snapper", current_bag_limit=0, bag_noncompliance=0)
    assert "as a weight" in refusal(search, closed, CUT, [1], [30])
