"""Closed months, the anglers' response and abundance, and the input that describes them."""

import pickle

import numpy as np
import pytest
from pytest import approx

from baglimit.engine import limits
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.options import Option, compare, grid, predict
from baglimit.engine.options.seasons import closures, months_in_words
from tests.engine.options.studies import MONTHS, example, kept_only
from tests.support import refusal

BAGS = [0, 1, 3, 9, None]


def same(found, expected):
    for name, value in vars(expected).items():
        if name not in ("warnings", "trips_affected_share"):
            assert getattr(found, name) == (None if value is None else approx(value, rel=1e-9, abs=1e-6)), name


@pytest.mark.parametrize("scenario", [Scenario(), Scenario(effort=1.3, catch_rate=0.8, noncompliance=0.2)])
def test_with_no_season_and_no_response_the_grid_is_that_of_limits(scenario):
    for study, sizes in [
        (example("snapper"), [None, 27, 31.5]),
        (example("walleye"), [13, 17]),
        (kept_only(), [28, 33]),
    ]:
        found, expected = grid(study, BAGS, sizes, 45, scenario), limits.grid(study.fishery, BAGS, sizes, 45, scenario)
        assert (list(found.values), found.warnings) == (list(expected.values), expected.warnings)
        for name, values in expected.values.items():
            np.testing.assert_array_equal(found.values[name], values)


@pytest.mark.parametrize("mortality", [0, 0.2])
def test_a_closure_is_a_cut_in_effort_less_the_trips_that_move(mortality):
    settings = {"moved_trip_share": 0.25, "release_mortality": mortality}
    for study in (example("snapper", **settings), example("walleye", **settings), kept_only(**MONTHS, **settings)):
        rule = Rule(2, study.fishery.current.min_size + 2)
        same(predict(study, Option(rule, (12, 1))), limits.predict(study.fishery, rule, Scenario(1 - 0.27 * 0.75)))


def test_the_response_is_the_point_at_which_trips_and_catch_agree():
    study, rule = example("walleye", trip_elasticity=0.6), Rule(2, 17)
    now, effort = limits.predict(study.fishery).harvest_number, 1.0
    for _ in range(5):
        per_trip = limits.predict(study.fishery, rule, Scenario(effort, 1.2)).harvest_number / effort
        effort = 1.1 * 0.9 * (per_trip / now) ** 0.6
    same(
        predict(study, Option(rule, [3]), Scenario(1.1, 1.2)),
        limits.predict(study.fishery, rule, Scenario(effort, 1.2)),
    )
    assert predict(study) == limits.predict(study.fishery)


def test_abundance_acts_on_the_rule_alone():
    snapper, rule = example("snapper", release_mortality=0.1), Rule(4, 30)
    stocks, later = snapper.fishery.catch.by_stock, snapper.fishery.stocks[-1]
    now = stocks[snapper.fishery.stocks[0]]
    factor = np.divide(stocks[later], now, out=np.ones_like(now), where=now > 0)
    same(predict(snapper, rule, abundance=factor), limits.predict(snapper.fishery, rule, Scenario(stock=later)))
    for study in (example("walleye"), kept_only(release_mortality=0.1)):
        same(predict(study, abundance=2), limits.predict(study.fishery, None, Scenario(catch_rate=2)))


def test_a_list_of_rules_gives_each_ones_prediction():
    study = example("walleye", trip_elasticity=0.3)
    options = [Option(Rule(2, 16, 24), (5, 6)), Option(Rule()), Option(Rule(0))]
    table = compare(study, options).table
    for option, (_, row) in zip(options, table.iterrows(), strict=True):
        same(row, predict(study, option))
    assert list(table["closed_months"]) == ["May–Jun", "", ""]
    assert list(table["dead_released_number"]) == approx(list(table["dead_number"] - table["harvest_number"]))
    assert list(table["dead_change"]) == approx(list(table["dead_weight_kg"] / predict(study).dead_weight_kg - 1))


def test_no_trip_can_move_when_all_the_fishing_months_close():
    study = kept_only(month_shares="0 0 0 0 0 1 2 1 0 0 0 0", moved_trip_share=0.5)
    assert predict(study, Option(study.fishery.current, (6, 7, 8))).harvest_number == 0
    idle = predict(study, Option(study.fishery.current, (1,)))
    assert idle.harvest_change == 0 and "No trips are made in Jan" in idle.warnings[-1]


def test_closures_wrap_round_the_year():
    assert [len(closures(longest)) for longest in (0, 1, 11, 12)] == [1, 13, 133, 134]
    assert (1, 11, 12) in closures(3)
    words = [months_in_words(months) for months in [(), (4,), (1, 3, 11, 12), (1, 2, 6, 7), closures(12)[-1]]]
    assert words == ["", "Apr", "Mar, Nov–Jan", "Jan–Feb, Jun–Jul", "all year"]


def test_months_are_read_by_name_number_or_date_and_add_up():
    names = ["January", "feb", "3", "04", "May", "2024-06", "2024-07-01", "Aug.", "Sept", "10", "11", "12", "Jan"]
    table = "Month,Trips\n" + "".join(f"{name},{trips}\n" for trips, name in enumerate(names, 1))
    study = kept_only({"months": table})
    assert np.multiply(study.response.month_shares, 91) == approx([14, *range(2, 13)])
    assert pickle.loads(pickle.dumps(study)).response == study.response
    assert kept_only({"months": table}, **MONTHS).response.month_shares[0] == approx(0.14)


def test_shares_that_make_a_whole_year_may_leave_months_out():
    study = kept_only({"months": "month,share\nJun,25%\nJul,75%\n"})
    found = predict(study, Option(study.fishery.current, (6,)))
    assert found.harvest_change == approx(-0.25)
    assert any("without January" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("month,trips\nJun,5\nSmarch,2\n", 'Table months, row 3, column month: "Smarch" is not a month'),
        ("month,trips\nJun,5\nJul,2\n", "These months are missing: January"),
        ("month,share\nJun,0.5\n", "These months are missing"),
        ("month,share\nJun,0\n", "Every month is 0"),
        ("month,other\nJun,1\n", "column share: This column is missing"),
    ],
)
def test_a_bad_months_table_is_refused(table, words):
    assert words in refusal(kept_only, {"months": table})


def test_all_faults_in_the_settings_are_named_at_once():
    message = refusal(kept_only, month_shares="1 2 3", bag_shape_low=5, bag_shape_high=2, trips=None)
    assert all(words in message for words in ("needs 12 numbers", "Swap the two", "Setting trips"))
    assert '"nan" is not a share' in refusal(kept_only, month_shares="1 " * 11 + "nan")


def test_bad_requests_are_refused():
    study = kept_only()
    assert "Table months" in refusal(grid, study, [1], [30], closed_months=[1])
    assert "not a month" in refusal(Option, Rule(), (13,))
    assert "abundance" in refusal(predict, study, abundance=[1, 2])
    assert "abundance" in refusal(predict, study, abundance=np.nan)
    assert "0 rules" in refusal(compare, study, [])
