import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.harvest import estimate_harvest
from tests.engine.harvest import slow_survey
from tests.engine.harvest.surveys import (
    FLIGHTS,
    INTERVIEWS,
    ONE_FLIGHT,
    THREE_BOATS,
    estimate,
    example,
    fish,
    random_tables,
    steady_days,
    strata,
    survey,
)
from tests.support import data_set, refusal

AT_RAMPS = "date,area,start,end,cod,ramp,status,returned\n"


def at_ramps(*boats):
    """From (ramp, status, time back, catch). Every boat that fished was out at the flight."""
    return AT_RAMPS + "".join(
        f"2024-01-01,{',,,' if cod is None else f'Bay,09:00,12:00,{cod}'},{ramp},{status},{back}\n"
        for ramp, status, back, cod in boats
    )


def estimates(result):
    return {key: total.estimate for key, total in result.totals.items()}


# Right answers


def test_one_day_by_hand():
    expected = {"cod_number": 30, "boats": 15, "boat_hours": 45, "fisher_trips": 30, "fisher_hours": 95}
    result = estimate()
    assert estimates(result) == approx(expected)
    assert result.species["cod"].weight_kg is None
    assert list(result.effort) == ["boats", "boat_hours", "fisher_trips", "fisher_hours"]
    assert "surveyed days only" in result.warnings[0]


@pytest.mark.parametrize("seed", range(25))
def test_ragged_surveys_agree_with_the_slow_method(seed):
    tables = random_tables(seed)
    expected = slow_survey.totals(**tables)
    if expected is None:
        assert "no usable" in refusal(survey, **tables)
        return
    result = estimate(draws=30, **tables)
    assert {key: result.totals[key].estimate for key in expected} == approx(expected)
    assert all(np.isfinite(draws).all() and draws.min() >= 0 for draws in result.draws.values())
    assert all(0 <= share <= 1 + 1e-12 for share in result.imputed_share.values())
    for table in (result.strata, result.seasons, result.areas):
        assert dict(table.groupby("measure")["estimate"].sum()) == approx(estimates(result))
    assert dict(result.steps.groupby("measure")["added"].sum()) == approx(estimates(result))


@pytest.mark.parametrize(("time", "at_flight"), [("08:00", 1), ("10:00", 2), ("11:59", 2), ("12:00", 1)])
def test_a_boat_is_fishing_from_its_start_until_just_before_its_end(time, at_flight):
    assert fish(FLIGHTS + f"2024-01-01,Bay,{time},10\n") == approx(6 * 10 / at_flight)


def test_several_flights_are_a_ratio_of_sums():
    assert fish(ONE_FLIGHT + "2024-01-01,Bay,15:00,11\n") == approx(6 * 21 / 3)


def test_boat_types_are_scaled():
    flights = "date,area,time,boats,boat_type\n2024-01-01,Bay,11:00,10,trailer\n2024-01-01,Bay,11:00,2,Charter\n"
    assert fish(flights, boat_types="boat_type,scalar\ntrailer,1\ncharter,4\n") == approx(6 * 18 / 2)


def test_a_blank_part_of_a_count_is_not_zero():
    counts = [("11:00", 10, "trailer"), ("11:00", 2, "charter"), ("15:00", 3, "trailer"), ("15:00", "", "charter")]
    flights = "date,area,time,boats,boat_type\n" + "".join(f"2024-01-01,Bay,{t},{n},{kind}\n" for t, n, kind in counts)
    assert fish(flights) == approx(6 * 12 / 2)
    assert fish(flights.replace(",,", ",0,")) == approx(6 * 15 / 3)
    assert "left out row 4 too" in " ".join(data_set(flights=flights).warnings)


def test_a_trip_over_midnight():
    result = estimate(FLIGHTS + "2024-01-01,Bay,23:00,4\n", INTERVIEWS + "2024-01-01,Bay,21:00,02:30,2,5\n")
    assert (estimates(result)["cod_number"], estimates(result)["fisher_hours"]) == approx((20, 44))


def test_a_break_shortens_the_hours_alone():
    interviews = "date,area,start,end,cod,break_hours\n2024-01-01,Bay,09:00,13:00,1,1.5\n"
    assert estimates(estimate(interviews=interviews)) == approx({"cod_number": 10, "boats": 10, "boat_hours": 25})


@pytest.mark.parametrize(
    ("missed", "expected"),
    [
        (("A", "refused", "12:30", None), (1 + 1 + 10 + 100) / 4),
        (("A", "not_interviewed", "13:30", None), 111 / 3),
        (("A", "refused_fishing", "13:30", None), (1 + 10 + 10 + 100) / 4),
        (("A", "refused", "18:00", None), (1 + 10 + 10 + 100) / 4),
        (("B", "refused", "12:30", None), (1 + 10 + 100 + 100) / 4),
        (("C", "refused", "12:30", None), 111 / 3),
    ],
    ids=["next", "next did not fish", "next that fished", "previous", "own ramp", "none"],
)
def test_which_boat_is_copied(missed, expected):
    boats = [("A", "interviewed", "15:00", 10), ("A", "interviewed", "13:00", 1), ("A", "not_fishing", "14:00", None)]
    result = estimate(interviews=at_ramps(*boats, ("B", "interviewed", "12:10", 100), missed))
    assert result.totals["cod_number"].estimate == approx(10 * expected)
    assert list(result.imputations["row"]) == [6]
    assert any("no boat to copy" in warning for warning in result.warnings) == (missed[0] == "C")


def test_a_boat_back_after_midnight_is_the_last():
    rows = at_ramps(("A", "interviewed", "13:00", 1), ("A", "refused", "22:00", None))
    assert fish(interviews=rows + "2024-01-01,Bay,20:00,00:30,7,A,interviewed,01:00\n") == approx(10 * 15)


@pytest.mark.parametrize(("back", "copied"), [("00:45", 7), ("03:59", 7), ("05:30", 1)])
def test_a_refusal_in_the_small_hours_is_the_last_boat(back, copied):
    rows = at_ramps(("A", "interviewed", "13:00", 1), ("A", "interviewed", "22:00", 7), ("A", "refused", back, None))
    assert fish(interviews=rows) == approx(10 * (1 + 7 + copied) / 3)


def test_a_boat_in_two_areas_is_one_trip_and_is_copied_whole():
    interviews = """date,area,start,end,fishers,cod,boat,status
2024-01-01,,,,,,,refused
2024-01-01,Bay,09:00,12:00,2,3,Tui,interviewed
2024-01-01,Reef,12:00,13:00,2,5,Tui,interviewed
"""
    result = estimate(FLIGHTS + "2024-01-01,Bay,11:00,2\n2024-01-01,Reef,12:30,2\n", interviews)
    assert list(result.days["cod_number"]) == approx([6, 10])
    assert list(result.days["boats"]) == approx([1.5, 0.5])
    assert result.totals["fisher_trips"].estimate == approx(4)


def test_unweighed_fish_take_the_mean_of_the_weighed():
    interviews = "date,area,start,end,cod,cod (lb)\n" + "".join(
        f"2024-01-01,Bay,09:00,12:00,{catch}\n" for catch in ("1,4", "3,4", "6,", "0,")
    )
    result = estimate(interviews=interviews)
    assert result.species["cod"].weight_kg.estimate == approx(2.5 * 20 * 0.45359237)
    assert (result.imputed_share["cod_weight_kg"], result.imputed_share["cod_number"]) == approx((0.6, 0))


@pytest.mark.parametrize(
    "tables",
    [
        {"measured": "species,length,fish\nCod,10,3\ncod,20,1\n", "length_weight": "species,a,b\ncod,0.01,3\n"},
        {"measured": "species,length,fish\ncod,10,3\ncod,20,1\n", "settings": {"weight_a": 0.01, "weight_b": 3}},
        {"lengths": "length,kept\n10,3\n20,1\n", "settings": {"weight_a": 0.01, "weight_b": 3}},
    ],
)
def test_weights_from_lengths(tables):
    assert estimate(**tables).species["cod"].weight_kg.estimate == approx(30 * (3 * 0.01 + 0.08) / 4)


def test_a_boats_own_measured_fish_come_before_the_mean():
    interviews = "date,area,start,end,cod,boat\n2024-01-01,Bay,09:00,12:00,4,a\n2024-01-01,Bay,09:00,12:00,2,b\n"
    measured = "species,length,date,boat\ncod,10,2024-01-01,A\ncod,20,,\n"
    result = estimate(interviews=interviews, measured=measured, settings={"weight_a": 0.01, "weight_b": 3})
    assert result.species["cod"].weight_kg.estimate == approx(5 * (4 * 0.01 + 2 * 0.045))


def test_an_unflown_day_takes_the_regression_through_the_origin():
    flights = ONE_FLIGHT + "2024-01-02,Bay,11:00,8\n2024-01-03,Bay,11:00,\n"
    interviews = THREE_BOATS + "2024-01-02,Bay,09:00,12:00,1,1\n" + "2024-01-03,Bay,09:00,12:00,1,2\n" * 3
    day, slope = estimate(flights, interviews).days.iloc[2], (10 * 2 + 8 * 1) / (2**2 + 1**2)
    assert (day["basis"], day["weak"]) == ("no flight", True)
    assert (day["aerial_count"], day["cod_number"]) == approx((3 * slope, 6 * slope))


def test_steps_and_imputed_shares_by_hand():
    interviews = at_ramps(("A", "refused", "12:30", None), ("A", "interviewed", "13:00", 3))
    adjustments = "species,name,share,number\ncod,Contest,,40\ncod,Shore,20%,\n"
    result = estimate(ONE_FLIGHT + "2024-01-02,Bay,11:00,6\n", interviews, strata=strata(20), adjustments=adjustments)
    steps = result.steps.query("measure == 'cod_number'")
    assert list(steps["estimate"]) == approx([3, 6, 30, 48, 480, 600, 640])
    assert list(steps["step"][-2:]) == ["Shore", "Contest"]
    shares = result.imputed.query("measure == 'cod_number' and share > 0").set_index("kind")["share"]
    assert dict(shares) == approx({"Boat not interviewed": 187.5 / 640, "Day with too few interviews": 225 / 640})
    assert result.draws["cod_number"] == approx(result.unadjusted_draws["cod_number"] / 0.8 + 40)
    assert result.totals["boats"] == result.unadjusted["boats"]


def test_an_amount_in_one_unit_gives_the_other():
    interviews = "date,area,start,end,cod,cod_kg\n2024-01-01,Bay,09:00,12:00,1,2\n"
    cod = estimate(interviews=interviews, adjustments="species,name,number,kg\ncod,A,5,\ncod,B,,8\n").species["cod"]
    assert (cod.number.estimate, cod.weight_kg.estimate) == approx((10 + 5 + 4, 20 + 10 + 8))


def test_the_example_finds_its_truth_and_stays_small():
    found, result = example()
    assert len(result.truth) == 4
    for key, truth in result.truth.items():
        assert result.totals[key].low < truth < result.totals[key].high
    assert result.main_measure == "snapper_weight_kg"
    assert len(pickle.dumps(found)) < 2e6
    assert pickle.loads(pickle.dumps(result)).totals == result.totals


# Edges


@pytest.mark.parametrize(
    ("second_day", "count", "expected", "basis"),
    [
        ("", 8, 8 * 3, "stratum's rate"),
        ("2024-01-02,Bay,14:00,15:00,1,9\n", 8, 8 * 3, "stratum's rate"),
        ("2024-01-02,Bay,09:00,12:00,1,9\n", 30, 30 * 3, "stratum's rate"),
        ("2024-01-02,Bay,09:00,12:00,1,9\n", 29, 29 * 9, "counted"),
        ("2024-01-02,Bay,09:00,12:00,1,9\n", 0, 9, "counted"),
        ("", 0, 0, "no fishing"),
    ],
    ids=["no interviews", "none at the flight", "ratio of 30", "ratio of 29", "ratio under 1", "true zero"],
)
def test_days_with_little_to_go_on(second_day, count, expected, basis):
    result = estimate(ONE_FLIGHT + f"2024-01-02,Bay,11:00,{count}\n", THREE_BOATS + second_day)
    day = result.days.iloc[1]
    assert (day["cod_number"], day["basis"], day["weak"]) == (approx(expected), basis, basis != "no fishing")
    assert any("2024-01-02" in warning for warning in result.warnings) == (basis == "stratum's rate")


def test_a_day_with_no_records_is_missing_and_not_zero():
    days = "date,day_type\n2024-01-01,all\n2024-01-02,all\n"
    result = estimate(days=days, strata=strata(10))
    assert result.totals["cod_number"].estimate == approx(300)
    assert "neither a flight nor an interview" in result.warnings[0]


def test_an_area_that_nobody_watched_is_missing_and_not_zero():
    flights = ONE_FLIGHT + "2024-01-01,Reef,11:00,3\n2024-01-02,Bay,11:00,10\n"
    interviews = "date,area,start,end,cod,ramp\n" + "".join(
        f"2024-01-0{day},{area},09:00,12:00,1,{area} ramp\n" for day, area in ((1, "Bay"), (1, "Reef"), (2, "Bay"))
    )
    result = estimate(flights, interviews, strata=strata(10))
    assert list(result.areas.query("measure == 'cod_number'")["estimate"]) == approx([100, 30])
    assert result.days["basis"].iloc[3] == "not surveyed"
    assert np.isnan(result.days["cod_number"].iloc[3])


def test_a_blank_catch_takes_the_days_mean():
    result = estimate(interviews=THREE_BOATS + "2024-01-01,Bay,15:00,16:00,,\n")
    assert (estimates(result)["cod_number"], estimates(result)["fisher_trips"]) == approx((40, 40))
    assert result.imputed_share["cod_number"] == approx(0.25)
    assert list(result.imputations["measure"]) == ["cod_number", "fisher_trips"]


def test_a_survey_in_which_nobody_fished():
    result = estimate(FLIGHTS + "2024-01-01,Bay,11:00,0\n", at_ramps(("A", "not_fishing", "12:00", None)))
    assert {(total.estimate, total.high, total.cv) for total in result.totals.values()} == {(0, 0, None)}


def test_overlapping_rows_of_one_boat_count_once_at_the_flight():
    result = estimate(interviews="date,area,start,end,cod,boat\n" + "2024-01-01,Bay,09:00,12:00,2,Tui\n" * 2)
    assert result.totals["cod_number"].estimate == approx(40)
    assert any("overlap" in warning for warning in result.warnings)


def test_the_calendar_and_holidays_give_the_day_types():
    # Monday 1 January is a holiday, and the 6th a Saturday.
    flights, interviews = steady_days([10, 1, 1, 1, 1, 20])
    kinds = "day_type,days\nWeekday,100\nWeekend,10\n"
    assert fish(flights, interviews, strata=kinds, holidays="date\n2024-01-01\n") == approx(100 + 150)


def test_weak_days_say_why():
    interviews = THREE_BOATS + "2024-01-01,Bay,14:00,16:00,1,2\n" * 9
    reasons = estimate(interviews=interviews).days["reasons"][0]
    assert "Fewer than 3" in reasons
    assert "under half of the day's peak" in reasons
    assert not estimate(FLIGHTS + "2024-01-01,Bay,15:00,50\n", interviews).days["weak"][0]


# The bootstrap


def test_days_are_resampled_within_strata():
    catches = [3, 9, 4, 20, 0, 7]
    result = estimate(*steady_days(catches), strata=strata(60), draws=20_000)
    assert result.totals["cod_number"].estimate == approx(60 * np.mean(catches))
    assert result.draws["cod_number"].mean() == approx(60 * np.mean(catches), rel=0.01)
    assert result.draws["cod_number"].std() == approx(60 * np.std(catches) / np.sqrt(6), rel=0.02)


def test_boats_are_resampled_within_days_and_a_census_keeps_its_days():
    catches = np.array([[0, 2, 4, 10], [100, 100, 104, 108]])
    flights, boats = steady_days([0, 0])
    interviews = boats.loc[boats.index.repeat(4)].assign(cod=catches.ravel())
    draws = estimate(flights.assign(boats=20), interviews, draws=20_000).draws["cod_number"]
    assert draws.var() == approx(20**2 * catches.var(axis=1).sum() / 4, rel=0.04)


def test_a_drawn_day_brings_all_of_its_areas():
    flights, interviews = map(pd.concat, zip(steady_days([0, 10]), steady_days([10, 0], area="Reef"), strict=True))
    result = estimate(flights, interviews.assign(boat="Tui"), strata=strata(10))
    assert result.draws["cod_number"] == approx(100)
    assert (result.areas.query("measure == 'cod_number'")["cv"] > 0.6).all()


def test_the_error_in_a_mean_weight_widens_the_weights_interval():
    measured, settings = "species,length,fish\ncod,10,5\ncod,20,5\n", {"weight_a": 0.01, "weight_b": 3}
    cod = estimate(*steady_days([4]), measured=measured, settings=settings, draws=20_000).species["cod"]
    assert cod.number.cv == 0
    assert cod.weight_kg.cv == approx(np.std([1] * 5 + [8] * 5, ddof=1) / np.sqrt(10) / 4.5, rel=0.03)


def test_the_error_in_the_regression_reaches_unflown_days():
    flights, interviews = steady_days([0, 0, 1])
    draws = estimate(flights[:2].assign(boats=[2, 10]), interviews).draws["cod_number"]
    assert sorted(set(draws)) == approx([2, (2 + 2 + 10) / 3, 6, (2 + 10 + 10) / 3, 10])


def test_a_stratum_of_one_day_gets_a_warning():
    assert any("Only one day" in warning for warning in estimate(strata=strata(10)).warnings)
    assert not any("Only one day" in warning for warning in estimate().warnings)


def test_the_seed_decides_the_draws_and_progress_can_cancel():
    found, shares = survey(), []
    first = estimate_harvest(found, seed=1, progress=lambda share, step: shares.append(share))
    assert first.totals == estimate_harvest(found, seed=1).totals != estimate_harvest(found, seed=2).totals
    assert (shares, shares[-1]) == (sorted(shares), 1)

    def cancel(share, step):
        if "Resampling" in step:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        estimate_harvest(found, progress=cancel)


@pytest.mark.parametrize("draws", [0, 1, -5, 2.5, 10**9])
def test_an_impossible_number_of_draws_is_refused(draws):
    assert "from 2 to 100,000" in refusal(estimate, draws=draws)
