import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine.effort import effects_table, expected_boats, fit_effort
from tests.engine.effort.surveys import counted, days, fit, is_weekend, said, survey
from tests.support import refusal

ROWS = days()
RECORD = pd.date_range("2012-01-01", "2018-12-31")
# Calm and rough days alternate, except in 2013, which is rough throughout.
WEATHER = pd.DataFrame({"date": RECORD, "wind_speed": np.where((RECORD.day % 2 == 0) | (RECORD.year == 2013), 18, 5)})
WINDY = counted(ROWS, np.where(ROWS["ramp"] == "A", 400, 100) * np.where(ROWS["date"].dt.day % 2, 1, 0.25))


@pytest.fixture(scope="module")
def windy():
    return fit(counts=WINDY, weather=WEATHER)


def boats(found):
    return found.yearly.set_index("year")["boats"]


def test_effects_are_canonical(windy):
    estimates = effects_table(windy.effects).set_index(["factor", "level"])["estimate"]
    assert estimates["ramp"].to_dict() == approx({"A": 2, "B": 0.5}, rel=0.02)
    assert estimates["wind_speed"].to_dict() == approx({"0-11": 2, "17-22": 0.5}, rel=0.02)
    assert windy.left_out == ("hour", "wind_direction", "tide")


def test_the_index_follows_the_weather_of_years_that_were_not_surveyed(windy):
    assert boats(windy)[[2013, 2014]].tolist() == approx([365 * 125, 186 * 500 + 179 * 125], rel=0.03)


def test_boats_on_a_chosen_day(windy):
    calm = expected_boats(windy, 4, "weekday", ramp="B", wind_speed="0-11")
    assert calm.expected.estimate == approx(100, rel=0.02)
    assert (calm.single_day.low, calm.single_day.high) == approx((84, 117), abs=3)
    usual = expected_boats(windy, 4, "weekday")
    assert (usual.year, usual.ramps, usual.expected.estimate) == (2018, 2, approx((3 * 500 + 4 * 125) / 7, rel=0.03))


@pytest.mark.parametrize(
    ("chosen", "words"),
    [({"month": 13}, "month"), ({"day_type": None}, "weekday, weekend"), ({"ramp": "C"}, "A, B"),
     ({"wind_speed": "22+"}, "0-11, 17-22"), ({"wind_direction": "onshore"}, "lacks this factor")],
)  # fmt: skip
def test_a_day_that_the_fit_cannot_predict(windy, chosen, words):
    assert words in refusal(expected_boats, windy, **{"month": 1, "day_type": "weekend", **chosen})


def test_population_enters_once_and_the_trend_is_exponential():
    population = pd.DataFrame({"year": [2012, 2018], "population": [1000, 1000 * np.exp(0.6)]})
    counts = counted(ROWS, 200 * np.exp(-0.15 * (ROWS["date"].dt.year - 2018)))
    found = fit(counts=counts, population=population, weather=WEATHER)
    trend = found.overall_trend
    assert (trend.rate.estimate, trend.population_change) == approx((-0.25, np.expm1(0.1)), abs=0.005)
    assert (trend.yearly_change.estimate, trend.total_change.estimate) == approx(np.expm1([-0.15, -0.45]), abs=0.01)
    assert (trend.direction, trend.first_year, trend.last_year) == ("falling", 2015, 2018)
    assert boats(found)[2012] == approx(366 * 400 * np.exp(0.9), rel=0.03)


def test_the_overall_trend_weights_regions_by_their_boats():
    east, since = ROWS["ramp"] == "A", ROWS["date"].dt.year - 2016.5
    counts = counted(ROWS, np.where(east, 300 * np.exp(0.1 * since), 100 * np.exp(-0.1 * since)))
    tables = {"counts": counts.assign(region=np.where(east, "East", "West"))}
    last, first = fit(**tables), fit({"reference_year": 2015}, **tables)
    assert last.overall_trend.rate.estimate == approx(0.05, abs=0.005)
    assert [found.effects["ramp"]["A"].estimate ** 2 for found in (last, first)] == approx(
        3 * np.exp([0.3, -0.3]), rel=0.02
    )
    assert first.index == last.index
    assert "not in region" in refusal(expected_boats, last, 1, "weekend", ramp="A", region="West")


def test_a_mean_count_allows_for_the_noise():
    counts = counted(ROWS, np.random.default_rng(2).lognormal(3, 1, len(ROWS)))
    assert boats(fit(counts=counts)).mean() == approx(2 * 365.25 * np.exp(3.5), rel=0.1)


def test_a_day_sums_its_hours_and_a_missing_hour_is_not_a_zero():
    rows = days(step=9, ramps=("A",), hours=(8, 9, 10))
    counts = counted(rows, 50.0 * (rows["hour"] - 7))[(rows["hour"] < 10) | (rows["date"].dt.day < 9)]
    assert expected_boats(fit(counts=counts), 6, "weekday").expected.estimate == approx(300, rel=0.03)


def test_long_days_are_scaled_up_only_if_a_latitude_is_given():
    counts = counted(days(step=20, ramps=("A",), hours=range(6, 18)), 30)
    plain, corrected = fit(counts=counts), fit({"latitude": -36.85}, counts=counts)
    for month, ratio in ((12, 14.63 / 12), (6, 1)):
        with_it, without = (expected_boats(f, month, "weekday").expected.estimate for f in (corrected, plain))
        assert with_it / without == approx(ratio, rel=0.005)
        with_it, without = (f.monthly.query(f"month == {month}")["boats"].sum() for f in (corrected, plain))
        assert with_it / without == approx(ratio, rel=0.005)


def test_month_shares_count_the_days_of_each_month():
    found = fit(counts=counted(ROWS, np.where(ROWS["date"].dt.month == 7, 900, 300)))
    shares = {month: share.estimate for month, share in found.month_shares.items()}
    assert (shares[7], shares[2], sum(shares.values())) == approx((93 / 427.25, 28.25 / 427.25, 1), rel=0.02)


def test_the_camera_model_is_the_product_of_boats_and_the_share_fishing():
    share = np.where(is_weekend(ROWS), 0.8, 0.4) * np.exp(-0.05 * (ROWS["date"].dt.year - 2015))
    counts = counted(counted(ROWS, 200 * share), 200 * (1 - share), "not_fishing", seed=2)
    camera = counted(days(ramps=("A",)), 1000, "boats")
    found = fit(model="camera", counts=counts, camera=camera)
    assert expected_boats(found, 5, "weekend").expected.estimate == approx(800 * np.exp(-0.15), rel=0.05)
    assert boats(found)[2015] == approx(104 * 800 + 261 * 400, rel=0.03)
    assert found.rates["all"].estimate == approx(-0.05, abs=0.01)
    alone = fit(camera=camera)
    assert (alone.model, alone.counted, boats(alone)[2015]) == ("camera", "boats", approx(365_000, rel=0.01))
    assert said(alone, "of all boats, fishing or not")


def test_a_camera_at_a_ramp_with_no_interviews_has_a_less_certain_share():
    rows = days(step=15, ramps=tuple("ABCDE"))
    counts = counted(
        counted(rows, 50), rows["ramp"].map(dict(zip("ABCDE", (15, 30, 50, 80, 160), strict=True))), "not_fishing"
    )
    found = fit(model="camera", counts=counts, camera=counted(days(ramps=("C", "Z")), 1000, "boats"))
    known, new = (expected_boats(found, 5, "weekend", ramp=ramp).expected for ramp in "CZ")
    assert new.low < known.low - 150 < 500 < known.high + 150 < new.high
    assert said(found, 'for ramp "Z"')


def test_gaps_in_the_weather_are_not_a_fall_in_effort(windy):
    found = fit(counts=WINDY, weather=WEATHER[~RECORD.year.isin([2013]) & (RECORD > "2012-07") & (RECORD < "2018-04")])
    assert boats(found).tolist() == approx(boats(windy).drop(2013).tolist(), rel=0.1)
    assert found.yearly["weather_share"].iloc[[0, -1]].tolist() == approx([0.5, 0.25], abs=0.01)
    assert found.diagnostics["interview"].counts == len(WINDY)
    assert said(found, "There is no weather for 182 of the counts") and said(found, "no weather in 2012, 2018")


def test_weather_for_other_years_is_not_used():
    found = fit(counts=WINDY, weather=WEATHER[:400])
    assert list(found.index["all"]) == [2015, 2016, 2017, 2018]
    assert said(found, "the weather table was not used")


def test_a_wind_that_was_never_surveyed_takes_the_nearest_class():
    found = fit(counts=WINDY, weather=WEATHER.assign(wind_speed=WEATHER["wind_speed"].mask(RECORD.year == 2013, 40)))
    assert boats(found)[2013] == approx(365 * 125, rel=0.04)
    assert said(found, "11-17 or 22+ knots")


def test_a_part_year_is_not_a_poor_year():
    counts = counted(ROWS, np.where(ROWS["date"].dt.month > 4, 400, 100))[ROWS["date"] < "2018-05"]
    found = fit(counts=counts)
    assert found.index["all"][2018].estimate == approx(1, abs=0.02)
    assert found.yearly["raw_index"].iloc[-1] == approx(0.4, abs=0.02)
    assert found.monthly["surveyed"].tolist() == [True] * 40 + [False] * 8
    assert said(found, "part of the year was surveyed in 2018")


def test_months_and_day_types_that_were_never_surveyed_are_not_invented():
    found = fit(counts=counted(ROWS, 100)[ROWS["date"].dt.month.isin([1, 2]) & is_weekend(ROWS)])
    assert (list(found.month_shares), set(found.monthly["month"])) == ([1, 2], {1, 2})
    assert boats(found)[2016] == approx(18 * 200, rel=0.05)
    assert said(found, "Nothing was counted in March") and said(found, "made on a weekend")


def test_one_ramp_in_one_year_has_no_trend():
    found = fit(counts=counted(days(last="2015-12-31", ramps=("A",)), 20))
    assert (found.rates, found.overall_trend, list(found.effects)) == ({}, None, ["month", "day_type"])
    assert found.index["all"][2015].estimate == 1
    assert said(found, "there is no trend")


def test_a_ramp_seen_once_is_drawn_towards_the_others():
    once = pd.DataFrame({"date": [pd.Timestamp("2016-05-05")], "ramp": "Z", "fishing": 0})
    found = fit(counts=pd.concat([counted(days(step=12, ramps=tuple("ABCDE")), 2), once]))
    assert 0.7 < found.effects["ramp"]["Z"].estimate < 1
    assert said(found, 'one day only are drawn towards the average ramp: "Z"')


def test_diagnostics_notice_shared_days_and_missing_zeros():
    rows = days(step=9, hours=range(8, 12))
    shared = fit(counts=counted(rows, np.random.default_rng(3).lognormal(2, 0.6, len(rows) // 4).repeat(4)))
    assert said(shared, "rise and fall together")
    plain = counted(rows, 1.5)
    assert said(fit(counts=plain[plain["fishing"] > 0]), "Only 0 counts are 0")
    assert not any(said(fit(counts=plain), words) for words in ("rise and fall together", "counts are 0"))


def test_the_order_of_rows_does_not_matter_but_the_seed_does(windy):
    made = survey(counts=WINDY.sample(frac=1, random_state=1), weather=WEATHER[::-1])
    assert fit_effort(made, draws=400).index == windy.index != fit_effort(made, draws=400, seed=2).index


def test_progress_rises_and_can_cancel():
    made, shares = survey(counts=WINDY), []
    fit_effort(made, draws=100, progress=lambda share, step: shares.append(share))
    assert shares == sorted(shares) and shares[0] == 0 and 0.95 < shares[-1] <= 1
    with pytest.raises(ZeroDivisionError):
        fit_effort(made, progress=lambda share, step: 1 / (share < 0.5))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"model": "camera"}, "Table camera"),
        ({"model": "aerial"}, "no model called"),
        ({"draws": 10**9}, "100 to 5,000"),
    ],
)
def test_requests_that_are_refused(options, words):
    assert words in refusal(fit_effort, survey(counts=WINDY), **options)


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.integers(1, 5), st.sampled_from([20, 400, 3000]), st.floats(-3, 9), st.floats(0, 2.5))
def test_any_ragged_survey_gives_finite_ordered_results(seed, ramps, span, level, noise):
    random, size = np.random.default_rng(seed), 40
    ramp = random.integers(0, ramps, size)
    counts = pd.DataFrame({
        "date": pd.Timestamp("2010-01-01") + pd.to_timedelta(random.integers(0, span, size), "D"),
        "ramp": ramp, "region": ramp % 2, "hour": random.integers(9, 12, size),
        "tide": random.choice(["high", "low", ""], size),
        "fishing": np.minimum(random.poisson(random.lognormal(level, noise, size)) + (np.arange(size) == 0), 10**6),
    })  # fmt: skip
    found = fit(counts=counts, weather=WEATHER)
    for table in (found.yearly, found.monthly, effects_table(found.effects)):
        assert np.isfinite(table[["estimate", "low", "high"]].to_numpy(float)).all()
        assert ((table["low"] > 0) & (table["low"] <= table["estimate"]) & (table["estimate"] <= table["high"])).all()
    assert found.yearly.groupby("region")["estimate"].mean().to_numpy() == approx(1)
