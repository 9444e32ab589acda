import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine.harvest import day_profile, mean_profile
from baglimit.engine.harvest.profiles import step_shares
from tests.engine.harvest.surveys import FLIGHTS, INTERVIEWS, ONE_FLIGHT, example, steady_days, strata, survey
from tests.support import refusal


def wide(profile, column="estimate"):
    return profile.steps.pivot(index="hour", columns="series", values=column)


def test_a_day_by_hand():
    profile = day_profile(survey(), "2024-01-01")
    steps = wide(profile)
    assert dict(steps.loc[11.0]) == approx({"boats": 10, "fishers": 25, "number": 5 * 4 / 16, "number_rate": 0.2})
    assert list(steps.loc[[7.75, 8.0, 11.75, 12.0], "boats"]) == approx([0, 5, 10, 5])
    assert np.isnan(steps.loc[13.0, "number_rate"])
    assert (profile.flight_hours, list(profile.flights["boats"]), profile.rate_unit) == ((11,) * 3, [10], "fisher hour")


@given(st.integers(0, 1440), st.integers(0, 1439))
def test_a_catch_is_spread_whole(start, minutes):
    shares = step_shares(np.array([start / 60]), np.array([(start + minutes) / 60]))
    assert shares.sum() == approx(1)
    assert shares.min() >= 0


def test_fishing_after_midnight_wraps_round():
    found = survey(FLIGHTS + "2024-01-01,Bay,23:30,1\n", INTERVIEWS + "2024-01-01,Bay,23:00,00:20,1,8\n")
    assert list(wide(day_profile(found, "2024-01-01")).loc[[23.0, 0.0, 0.25, 0.5], "number"]) == approx(
        [1.5, 1.5, 0.5, 0]
    )


def test_a_day_with_no_interviews_takes_its_stratums_shape():
    found = survey(ONE_FLIGHT + "2024-01-02,Bay,11:00,30\n")
    first, second = (day_profile(found, date) for date in ("2024-01-01", "2024-01-02"))
    assert list(wide(second)["boats"]) == approx(list(3 * wide(first)["boats"]))
    assert "too few interviews" in second.warnings[0]


@pytest.mark.parametrize("choice", [{}, {"area": "Outer islands", "season": "winter", "day_type": "weekend"}])
def test_the_area_under_a_profile_is_the_estimate(choice):
    found, result = example()
    rows = result.strata[(result.strata[list(choice)] == list(choice.values())).all(axis=1)]
    totals = rows.groupby("measure")["estimate"].sum() / rows.drop_duplicates(["season", "day_type"])["days"].sum()
    sums = wide(mean_profile(found, species="Kahawai", draws=0, **choice)).sum()
    assert (sums["weight_kg"], sums["fishers"] / 4) == approx((totals["kahawai_weight_kg"], totals["fisher_hours"]))


def test_bands_come_from_the_bootstrap():
    profile = mean_profile(survey(*steady_days([12, 36]), strata=strata(10)))
    assert [wide(profile, end).loc[10.0, "number"] for end in ("low", "estimate", "high")] == approx([1, 2, 3])
    assert wide(profile, "high").loc[10.0, "number_rate"] == approx(12)
    assert np.isnan(wide(profile, "high").loc[3.0, "number_rate"])
    assert profile.rate_unit == "boat hour"


def test_unknown_choices_are_refused():
    assert "2024-01-01" in refusal(day_profile, survey(), "2024-05-05")
    for choice in ("area", "season", "day_type", "species"):
        assert '"other"' in refusal(mean_profile, survey(), **{choice: "other"})
