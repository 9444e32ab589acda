"""Records of wind and tide that leave out whole years or regions. The truth is that of the simulation."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.engine.effort.surveys import counted, days, fit, is_weekend, said

DATES = pd.date_range("2015-01-01", "2018-12-31")
WEATHER = pd.DataFrame(
    {
        "date": DATES,
        "wind_speed": np.where(np.arange(len(DATES)) % 2, 14, 5),
        "wind_direction": np.where(np.arange(len(DATES)) % 4 < 2, "onshore", "offshore"),
    }
)
ROWS = days(ramps=tuple("ABCD"))
CALM = np.where(WEATHER.set_index("date").loc[ROWS["date"], "wind_speed"] < 11, 1.5, 0.5)
LATE = ROWS["date"] >= "2017"
DOUBLING = counted(ROWS, CALM * np.where(LATE, 10, 5))
TIDES = DOUBLING.assign(tide=np.where(LATE, np.where(ROWS["date"].dt.day % 2, "high", "low"), None))


@pytest.mark.parametrize(
    ("counts", "weather", "factors"),
    [
        (DOUBLING, WEATHER[DATES >= "2017"], {"wind_speed", "wind_direction"}),
        (DOUBLING, WEATHER.assign(wind_direction=WEATHER["wind_direction"].where(DATES >= "2017")), {"wind_direction"}),
        (TIDES, WEATHER, set()),
    ],
    ids=["weather", "direction", "tide"],
)
def test_a_record_that_starts_late_does_not_hide_a_rise(counts, weather, factors):
    found = fit(counts=counts, weather=weather)
    assert found.yearly["estimate"].tolist() == approx([2 / 3, 2 / 3, 4 / 3, 4 / 3], rel=0.1)
    assert set(found.left_out) == {"hour", "tide", *factors}
    assert said(found, "Whole years or ramps have no record") and not said(found, "No count has weather")


def test_a_region_with_no_weather_keeps_its_own_level():
    rows = ROWS.assign(region=np.where(ROWS["ramp"] < "C", "North", "South"))
    counts = counted(rows, CALM * np.where(rows["region"] == "North", 5, 20))
    found = fit(counts=counts, weather=WEATHER.assign(region="North"))
    assert found.yearly.groupby("region")["boats"].mean().tolist() == approx([365 * 2 * 5, 365 * 2 * 20], rel=0.1)


def test_a_year_with_counts_of_both_kinds_lets_the_record_be_used():
    found = fit(counts=DOUBLING, weather=WEATHER[DATES >= "2016-07"])
    assert found.yearly["estimate"].tolist() == approx([2 / 3, 2 / 3, 4 / 3, 4 / 3], rel=0.1)
    speeds = found.effects["wind_speed"]
    assert speeds["0-11"].estimate / speeds["11-17"].estimate == approx(3, rel=0.1)


def test_a_day_type_with_cameras_but_no_interviews_is_named():
    counts = counted(counted(ROWS[is_weekend(ROWS)], 10), 5, "not_fishing", seed=2)
    found = fit(model="camera", counts=counts, camera=counted(days(step=15), 30, "boats"))
    assert said(found, 'for day type "weekday"')
