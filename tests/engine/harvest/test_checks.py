import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from baglimit.engine.harvest import bias_checks, camera_index, estimate_harvest
from tests.engine.harvest.surveys import example, steady_days, strata, survey
from tests.support import refusal


def test_calm_survey_days_are_found():
    flights, interviews = steady_days([1] * 5)
    weather = flights[["date"]].assign(wind_speed=[5, 20, 25, 30, 10])
    check = bias_checks(survey(flights[::4], interviews[::4], weather=weather, strata=strata(5)))["wind"]
    assert check.value == approx(1 - 0.4)
    row = check.table.iloc[0]
    assert (row["wind_surveyed_days"], row["wind_all_days"]) == approx((7.5, 18))
    assert row["p_value"] == approx(2 * stats.norm.sf(10.5 / (107.5 * (1 / 2 - 1 / 5)) ** 0.5))
    assert list(check.detail["surveyed_days"]) == approx([0.5, 1, 1, 1, 1])
    assert list(check.detail["all_days"]) == approx([0.2, 0.4, 0.6, 0.8, 1])


@pytest.mark.parametrize("area", ["", ",area"])
def test_more_ramp_users_on_the_water_mean_too_high_an_estimate(area):
    met = f"date,fishers,from_ramps{area}\n2024-01-01,100,25{area and ',bay'}\n"
    check = bias_checks(survey(on_water=met))["on_water"]
    assert check.value == approx(0.25)
    assert "25% too high" in check.finding


def test_checks_without_records_say_what_to_add():
    found = survey(camera="date,ramp,boats\n2020-01-01,Far,3\n", weather="date,wind_speed\n2020-01-01,3\n")
    for each in (survey(), found):
        assert all(check.table is None and check.finding.startswith("Add") for check in bias_checks(each).values())
        index = camera_index(each, estimate_harvest(each, 2))
        assert index.fits.empty and index.points.empty and index.finding.startswith("Add")


def test_the_examples_checks_find_only_the_boats_missed_after_dusk():
    checks = bias_checks(example()[0])
    assert checks["missed_boats"].value == approx(checks["outside_hours"].value)
    assert checks["missed_boats"].value > 0.01
    assert abs(checks["on_water"].value) < 0.1
    assert len(checks["wind"].table) == 4


def test_camera_lines_agree_with_scipy():
    flights, interviews = steady_days([2, 3, 1, 4, 2])
    counts, west, east = [3, 9, 4, 20, 11], [10, 22, 9, 51, 20], [4, 9, 7, 15]
    camera = pd.concat([flights.assign(ramp="West", boats=west), flights[:4].assign(ramp="East", boats=east)])
    found = survey(flights.assign(boats=counts), interviews, camera=camera)
    result = estimate_harvest(found, 2)
    index = camera_index(found, result, area="Bay")
    fits = index.fits.set_index(["camera", "against"])
    for pair, x, y in (
        (("West", "aerial_count"), west, counts),
        (("West", "cod_number"), west, [6, 27, 4, 80, 22]),
        (("All cameras", "aerial_count"), [14, 31, 16, 66], counts[:4]),
        (("East", "West"), east, west[:4]),
    ):
        line = stats.linregress(x, y)
        assert list(fits.loc[pair, ["slope", "intercept", "correlation", "p_value"]]) == approx(list(line)[:4])
    assert "cameras together" in index.finding
    assert "which supports" in index.finding
    assert "no area" in refusal(camera_index, found, result, area="Reef")
