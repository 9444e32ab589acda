import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine.data.inputs.trips import trips_input
from baglimit.engine.trips import Rule, by_legal_share, discard_tables, grid, predict
from tests.engine.trips import slow_replay
from tests.support import data_set, refusal

SETTINGS = {
    "length_unit": "in", "current_bag_limit": 4, "current_min_size": 13, "growth_linf": 19.5, "growth_k": 0.18,
    "growth_t0": -0.9, "length_cv": 0.15, "oldest_undersize_age": 2, "legal_share": "published",
}  # fmt: skip
DISCARDS = pd.DataFrame(
    {
        "age": range(10),
        "abundance": 1e6 * 0.6 ** np.arange(10),
        "discard_selectivity": [0.01, 0.2, 0.8] + [np.nan] * 7,
    }
)
LENGTHS = pd.DataFrame({"length": [13, 14, 15, 17], "kept": [50, 30, 15, 5]})
# Under the limit, at it, and over it.
THREE = "anglers,kept,released,expansion\n2,5,10,100\n2,8,10,10\n1,6,3,1\n"


def simulated_trips(count=400):
    random = np.random.default_rng(4)
    anglers = random.integers(1, 6, count)
    caught = random.poisson(anglers * random.gamma(1, 2.5, count))
    return pd.DataFrame(
        {
            "year": random.choice([2021, 2022, 2023], count),
            "fleet": random.choice(["charter", "private"], count),
            "anglers": anglers,
            "kept": np.where(random.random(count) < 0.1, caught, np.minimum(caught, 4 * anglers)),
            "released": random.poisson(4 * anglers),
            "expansion": random.uniform(10, 500, count).round(1),
        }
    )


TRIPS = simulated_trips()


def records(trips=TRIPS, discards=DISCARDS, lengths=LENGTHS, **changes):
    tables = {"trips": trips, "discards": discards, "lengths": lengths}
    return trips_input(
        data_set(SETTINGS | changes, **{name: rows for name, rows in tables.items() if rows is not None})
    )


def says(found, words):
    return any(words in warning for warning in found.warnings)


# Right answers


@given(
    st.sampled_from(["published", "conditional", 0, 0.3]),
    st.sampled_from([None, 12]),
    st.none() | st.integers(0, 9),
    st.sampled_from([None, 9, 12.5, 13, 13.25, 16.5, 30]),
    st.sampled_from([None, 0, 7, 20]),
)
def test_a_rule_matches_a_slow_replay(method, current_boat, bag, size, boat):
    changes = {"legal_share": method, "current_boat_limit": current_boat}
    expected = slow_replay.replay(TRIPS, DISCARDS, LENGTHS, SETTINGS | changes, bag, size, boat)
    found = predict(records(**changes), Rule(bag, size), boat)
    assert found.to_frame().set_index(["fleet", "year"])["harvest_number"].to_dict() == approx(dict(expected))
    assert found.harvest_number == approx(expected.total())
    assert found.yearly_harvest_number == approx(expected.total() / 3)
    assert found.years["2022"].harvest_number == approx(expected["charter", "2022"] + expected["private", "2022"])


@pytest.mark.parametrize(
    ("rule", "boat", "fish"),
    [
        (Rule(4, 13), None, 500 + 80 + 6),
        (Rule(2, 13), None, 400 + 40 + 6),
        (Rule(0, 13), None, 6),
        (Rule(5, 13), None, 500 + 100 + 6),
        (Rule(None, 13), None, 500 + 110 + 6),
        (Rule(4, 13), 3, 300 + 30 + 6),
        (Rule(4, 14), None, 250 + 55 + 3),
        (Rule(4, 13.5), None, 375 + 80 + 4.5),
    ],
)
def test_three_trips_by_hand(rule, boat, fish):
    found = predict(records(THREE, None, legal_share=0.3), rule, boat)
    assert (found.harvest_number, found.current_harvest_number) == approx((fish, 586))
    assert found.harvest_change == approx(fish / 586 - 1)
    assert found.fleets["all"].share_at_limit == approx(11 / 111)
    assert says(found, "even 0")


def test_a_grid_is_its_rules_one_by_one():
    trips, bags, sizes = records(legal_share="conditional"), [6, None, 0, 4, 2, 6], [None, 12, 13, 14.5]
    found = grid(trips, bags, sizes, 15)
    each = [predict(trips, Rule(bag, size), 15) for bag in bags for size in sizes]
    for name in ("harvest_number", "yearly_harvest_number", "harvest_change"):
        assert found.to_frame()[name].tolist() == approx([getattr(rule, name) for rule in each])
        assert found.of_fleet("Private").values[name].ravel() == approx(
            [getattr(rule.fleets["private"], name) for rule in each]
        )
    assert pickle.loads(pickle.dumps((trips, each[0], found)))[1] == each[0]


@pytest.mark.parametrize("method", ["published", "conditional", 0.5])
def test_looser_rules_never_land_fewer_and_the_current_one_changes_nothing(method):
    change = grid(records(legal_share=method), range(12), range(8, 20)).values["harvest_change"]
    assert (np.diff(change, axis=0) >= 0).all() and (np.diff(change, axis=1) <= 0).all()
    assert change[4, 5] == 0


def test_published_beside_conditional():
    found = by_legal_share(records(legal_share=0.2), Rule(8, 13))
    assert list(found) == ["published", "conditional", "given"]
    published, conditional = (found[name].fleets["private"] for name in ("published", "conditional"))
    assert published.legal_share / (1 - published.legal_share) == approx(
        published.share_at_limit * conditional.legal_share / (1 - conditional.legal_share)
    )
    assert [says(rule, "understates") for rule in found.values()] == [True, False, False]
    assert by_legal_share(records(discards=None)) == {}


@pytest.mark.parametrize("method", ["published", "conditional"])
def test_the_tables_show_the_shares_that_are_used(method):
    trips = records(legal_share=method)
    tables, fleet = discard_tables(trips, "charter", 11), predict(trips, Rule(4, 11)).fleets["charter"]
    assert tables.legal_share == approx(fleet.legal_share)
    assert tables.between_total / (tables.undersize_total + tables.legal_total) == approx(fleet.between_share_at_limit)
    assert discard_tables(trips).between_total == 0


# Edges


def test_without_discards_stricter_rules_still_work():
    trips = records(THREE, None)
    found = predict(trips, Rule(2, 14))
    assert (found.harvest_number, found.fleets["all"].legal_share) == (approx(250 + 40 + 3), None)
    assert says(found, "no legal fish to replace")
    masked = grid(trips, [3, 4, 5], [12, 13, 14])
    assert np.isnan(masked.values["harvest_number"]).tolist() == [[True, False, False]] * 2 + [[True] * 3]
    assert says(masked, "above the current one has no result") and says(masked, "under the current 13 in")


def test_a_lone_column_of_kept_fish():
    found = predict(trips_input(data_set(trips="kept\n0\n3\n9\n")), Rule(2))
    assert (found.harvest_number, list(found.fleets), list(found.years)) == (4, ["all"], ["all"])
    assert says(found, "No current_bag_limit") and says(found, "Only 2 of the 3")


def test_a_closed_fishery_has_no_percentage():
    closed = records("kept,released\n0,10\n0,1\n", current_bag_limit=0, legal_share=0.5)
    found = predict(closed, Rule(2, 13))
    assert (found.harvest_number, found.harvest_change) == (2.5, None)
    assert np.isnan(grid(closed, [2], [13]).values["harvest_change"]).all()


def test_a_year_that_a_fleet_missed_is_not_a_zero():
    found = predict(records("fleet,year,kept,expansion\na,2020,1,1\na,2021,2,1\nb,2021,3,1\nc,2021,3,0\n"))
    assert {name: list(fleet.years) for name, fleet in found.fleets.items()} == {"a": ["2020", "2021"], "b": ["2021"]}
    assert says(found, "no trips in some years") and says(found, "expansion of 0")


def test_missing_columns_that_matter_get_a_warning():
    found = predict(records("kept\n4\n12\n"), Rule(6, 12), 10)
    assert found.harvest_number == 16
    assert all(says(found, words) for words in ("No released fish", "no anglers column", "each angler alone"))


def test_with_no_young_ages_no_selectivity_is_needed():
    trips = records(discards=DISCARDS.drop(columns="discard_selectivity"), oldest_undersize_age="none")
    expected = slow_replay.replay(TRIPS, DISCARDS, LENGTHS, SETTINGS | {"oldest_undersize_age": -1}, 6, 11, None)
    assert predict(trips, Rule(6, 11)).harvest_number == approx(expected.total())


# Errors


@pytest.mark.parametrize(
    ("lacking", "rule", "words"),
    [
        ({"discards": None}, Rule(5, 13), "Table discards: A limit above"),
        ({"discards": None, "legal_share": 0.2}, Rule(4, 12), "Table discards: A minimum size under"),
        ({"lengths": None}, Rule(4, 14), "Table lengths"),
        ({"lengths": "length,population,selectivity\n13,100,1\n"}, Rule(4, 14), "Table lengths"),
    ],
)
def test_a_rule_beyond_the_data_names_what_to_add(lacking, rule, words):
    assert words in refusal(predict, records(**lacking), rule)
    assert words in refusal(grid, records(**lacking), [rule.bag_limit], [rule.min_size])


def test_every_fault_is_named_at_once():
    discards = "age,abundance,discard_selectivity\n0,100,\n3,50,\n3,20,\n"
    data = data_set({"oldest_undersize_age": 1}, trips="kept,expansion\n1,0\n", discards=discards)
    message = refusal(trips_input, data)
    for words in ("column expansion", "growth_k", "current_min_size", "row 4, column age", "row 2, column discard_s"):
        assert words in message


def test_other_refusals():
    trips = records()
    assert "growth_linf" in refusal(records, growth_linf=495)
    assert "No fish could be caught" in refusal(records, discards=DISCARDS.assign(abundance=0))
    assert "row 2, column anglers" in refusal(records, "kept,anglers\n1,0\n")
    assert "101 fleets" in refusal(records, pd.DataFrame({"kept": 1, "fleet": range(101)}))
    assert "max_size" in refusal(predict, trips, Rule(4, 13, 20))
    assert "boat_limit" in refusal(predict, trips, None, 2.5)
    assert "Table discards" in refusal(predict, records(discards=None, current_boat_limit=10), None, None)
    assert "2,001 minimum sizes" in refusal(grid, trips, [1], range(2001))
    assert "0 rules" in refusal(grid, trips, [], [13])
    assert "charter, private" in refusal(discard_tables, trips, "shore")
    assert "Table discards" in refusal(discard_tables, records(discards=None))
