import pickle

import numpy as np
import pytest
from pytest import approx

from baglimit.engine import load_example, read_data_set
from baglimit.engine.data.inputs.effort import effort_input
from baglimit.engine.effort import effects_table, fit_effort, side_by_side
from baglimit.engine.examples.effort import paper_scale
from tests.engine.effort.surveys import said
from tests.support import refusal


@pytest.fixture(scope="module")
def survey():
    return effort_input(load_example("ramp-counts"))


@pytest.fixture(scope="module")
def truth():
    return paper_scale().truth


@pytest.fixture(scope="module")
def interview(survey):
    return fit_effort(survey)


@pytest.fixture(scope="module")
def camera(survey):
    return fit_effort(survey, "camera", draws=400)


def test_effects_rates_and_season_are_near_the_truth(interview, truth):
    table = effects_table(interview.effects)
    true = np.array(
        [truth.effects[factor][level] for factor, level in zip(table["factor"], table["level"], strict=True)]
    )
    assert len(table) == sum(map(len, truth.effects.values()))
    assert table["estimate"].to_numpy() == approx(true, rel=0.15)
    assert 0.8 < ((table["low"] < true) & (true < table["high"])).mean() < 0.99
    for region, trend in interview.trends.items():
        assert trend.rate.low < truth.rates[region] < trend.rate.high
        assert trend.yearly_change.low < truth.yearly_changes[region] < trend.yearly_change.high
    for month, share in interview.month_shares.items():
        # The width of a 90% interval is 3.3 standard errors.
        assert abs(share.estimate - truth.month_shares[month]) < share.high - share.low < 0.15 * share.estimate


def test_the_index_removes_the_bias_of_the_raw_means(interview, truth):
    for region, rows in interview.yearly[interview.yearly["surveyed"]].groupby("region"):
        true = truth.boats[region][rows["year"]].to_numpy()
        assert rows["boats"].to_numpy() == approx(true, rel=0.1)
        assert rows["raw_index"].mean() == approx(rows["estimate"].mean())
        assert np.log(rows["raw_index"] / true).std() > 5 * np.log(rows["estimate"] / true).std()


def test_years_beyond_the_survey_are_marked_and_less_sure(interview):
    north = interview.yearly.query("region == 'North'").set_index("year")
    assert north.index[north["beyond"]].tolist() == [*range(1971, 1991), 2009]
    assert north.index[~north["beyond"] & ~north["surveyed"]].tolist() == [1992, 1993, 1995, 1997, 2000]
    assert north["raw_index"].notna().equals(north["surveyed"])
    width = north["boats_high"] / north["boats_low"]
    assert width[1971] > width[1993] > width[1994]
    assert said(interview, "beyond the surveyed years in 1971 to 1990, 2009")


def test_the_tables_agree_with_each_other(interview, survey):
    assert interview.yearly.groupby("region")["estimate"].mean().tolist() == approx([1, 1, 1])
    assert interview.monthly.groupby("region")["estimate"].mean().tolist() == approx([1, 1, 1])
    assert interview.season.groupby("region")["estimate"].sum().tolist() == approx([1, 1, 1])
    summed = interview.monthly.groupby(["region", "year"])["boats"].sum()
    assert summed.tolist() == approx(interview.yearly["boats"].tolist(), rel=0.02)
    assert str(interview.monthly["date"].min().date()) == "1970-10-01"
    assert interview.coverage["counts"].sum() == interview.coverage.loc[:, "Oct":"Sep"].sum().sum() == 30_600
    assert interview.coverage["Jan"].sum() == (survey.interviews["date"].dt.month == 1).sum()


def test_diagnostics_pass_when_the_model_is_right(interview, camera):
    assert list(camera.diagnostics) == ["camera count", "proportion fishing"]
    for found in (*interview.diagnostics.values(), *camera.diagnostics.values()):
        assert found.fitted_over_observed == approx(1, abs=0.02)
        assert found.inside_interval == approx(0.9, abs=0.02)
        assert abs(found.same_day_correlation) < 0.05
        assert found.quadrature_distance < 0.01
        observed, fitted = found.frequencies["observed"], found.frequencies["fitted"]
        assert ((observed - fitted).abs() < 4 * np.sqrt(fitted + 1)).all()
    noises = [found.spreads["estimate"].iloc[-1] for found in camera.diagnostics.values()]
    assert noises == approx([0.25, 0.3], rel=0.12)


def test_the_camera_model_finds_the_fishing_boats_among_all_boats(camera, truth):
    for region, rows in camera.yearly[camera.yearly["surveyed"]].groupby("region"):
        assert rows["boats"].to_numpy() == approx(truth.camera_ramp_boats[region][rows["year"]].to_numpy(), rel=0.1)
    weekday, weekend = (np.log(s.estimate / (1 - s.estimate)) for s in camera.share_effects["day_type"].values())
    assert weekend - weekday == approx(0.25, abs=0.06)


def test_the_indices_side_by_side(interview, camera, truth):
    table = side_by_side(interview, camera).query("region == 'Bay'").set_index(["source", "year"])["estimate"]
    assert table.unstack().loc[:, 2005:2008].mean(axis=1).tolist() == approx([1, 1, 1])
    filmed, true = table["interview at camera ramps"].loc[2001:2008], truth.camera_ramp_boats["Bay"].loc[2001:2008]
    assert (filmed / filmed.mean()).tolist() == approx((true / true.mean()).tolist(), rel=0.12)
    assert "in that order" in refusal(side_by_side, camera, interview)


def test_a_fit_is_small_enough_to_cache(interview, camera, survey):
    assert max(len(pickle.dumps(value)) for value in (interview, camera, survey)) < 3e6
    assert pickle.loads(pickle.dumps(interview)).index == interview.index


def test_real_counts_from_puget_sound(real):
    path = real / "puget-ramp" / "creel_effort_puget_ramp.csv.gz"
    survey = effort_input(read_data_set(path, columns={"ramp": "location", "fishing": "anglers"}))
    assert (len(survey.interviews), survey.interviews["count"].sum()) == (36_612, 1_254_617)
    found = fit_effort(survey)
    assert (len(found.effects["ramp"]), list(found.index["Puget Sound"])) == (218, list(range(2013, 2027)))
    assert found.diagnostics["interview"].fitted_over_observed == approx(1, abs=0.05)
    assert all(said(found, words) for words in ("exact duplicates", "2026", "one day only", "changed its name"))
