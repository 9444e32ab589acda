"""What an aerial survey's and a stock's files say beside their main columns reaches the estimate."""

import numpy as np
import pytest

from baglimit.engine import load_example
from baglimit.engine.data import harvest_input, stock_input
from baglimit.engine.data.writer import plain_tables
from baglimit.engine.harvest import estimate_harvest
from baglimit.engine.stock import assess
from tests.engine.data.test_layouts import read

DAYS = ("2024-06-03", "2024-06-04", "2024-06-07", "2024-06-08")
INTERVIEWS = "date,start,end,cod|" + "".join(f"{day},8:00,12:00,3|{day},9:00,13:00,1|" for day in DAYS)


def survey(flights, interviews=INTERVIEWS, **more):
    files = {"flights.csv": flights, "interviews.csv": interviews} | {
        f"{name}.csv": text for name, text in more.items()
    }
    return harvest_input(read(files))


def test_the_parts_of_a_flight_are_added_and_a_flight_that_lacks_one_is_left_out():
    rows = [f"{day},10:00,east,6|{day},10:20,west,4" for day in DAYS[:3]] + [f"{DAYS[3]},10:00,east,6"]
    found = survey("date,time,section,boats|" + "|".join(rows))
    assert found.flights["boats"].tolist() == [10, 10, 10]
    assert any('"west"' in warning for warning in found.warnings)


def test_counts_minutes_apart_are_named():
    found = survey("date,time,boats|" + "|".join(f"{day},10:00,6|{day},10:10,4" for day in DAYS))
    assert any("minutes after" in warning for warning in found.warnings)


def test_the_flights_day_types_place_a_friday_in_the_weekend():
    """A day is boats ÷ 2 × 4 fish, so 10 weekdays of 4 fish and 5 weekend days of 20."""
    rows = zip(DAYS, ("WD", "WD", "WE", "WE"), (2, 2, 10, 10), strict=True)
    flights = "date,time,kind,boats|" + "|".join(f"{day},10:00,{kind},{boats}" for day, kind, boats in rows)
    found = survey(flights, strata="day_type,days|weekday,10|weekend,5")
    assert estimate_harvest(found, draws=20).species["cod"].number.estimate == pytest.approx(140)


def test_a_trip_with_full_dates_may_last_over_a_day():
    found = survey("date,time,boats|2024-06-03,15:00,2", "start,end,cod|2024-06-03 14:00,2024-06-04 16:00,3")
    assert (found.interviews["end"] - found.interviews["start"]).tolist() == [26]


def test_each_series_of_an_index_has_its_own_scale():
    """So multiplying one of two by 1,000 changes nothing."""
    tables = plain_tables(load_example("simulated-stock"))
    index, biomass = tables["index"], []
    early = index["year"] < 2012
    for scale in (1, 1000):
        tables["index"] = index.assign(source=np.where(early, "logs", "creel"), index=index["index"] * scale**early)
        files = {f"{name}.csv": table.to_csv(index=False).encode() for name, table in tables.items()}
        stock = stock_input(read(files, settings={"recruitment": "constant"}))
        biomass.append(assess(stock).virgin_biomass_t)
    assert biomass[1] == pytest.approx(biomass[0], rel=1e-4)
