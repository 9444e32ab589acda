"""Small surveys that can be worked by hand, and random ones."""

from functools import cache

import numpy as np
import pandas as pd

from baglimit.engine import load_example
from baglimit.engine.data.inputs.harvest import harvest_input
from baglimit.engine.harvest import estimate_harvest
from tests.support import data_set

FLIGHTS = "date,area,time,boats\n"
INTERVIEWS = "date,area,start,end,fishers,cod\n"
ONE_FLIGHT = FLIGHTS + "2024-01-01,Bay,11:00,10\n"
# Two of the three boats are fishing at the flight, so each stands for five.
THREE_BOATS = (
    INTERVIEWS + "2024-01-01,Bay,08:00,12:00,2,4\n2024-01-01,Bay,10:00,13:00,3,0\n2024-01-01,Bay,14:00,16:00,1,2\n"
)


def survey(flights=ONE_FLIGHT, interviews=THREE_BOATS, settings=None, **tables):
    return harvest_input(
        data_set({"species": "cod"} | (settings or {}), flights=flights, interviews=interviews, **tables)
    )


def estimate(*arguments, draws=200, **tables):
    return estimate_harvest(survey(*arguments, **tables), draws)


def fish(*arguments, **tables):
    return estimate(*arguments, draws=2, **tables).totals["cod_number"].estimate


def strata(days):
    return f"day_type,days\nall,{days}\n"


def steady_days(catches, first="2024-01-01", area="Bay"):
    """Days with one boat, counted and interviewed, so that each day's harvest is that boat's with no error."""
    dates = pd.date_range(first, periods=len(catches)).strftime("%Y-%m-%d")
    return (
        pd.DataFrame({"date": dates, "area": area, "time": "11:00", "boats": 1}),
        pd.DataFrame({"date": dates, "area": area, "start": "09:00", "end": "12:00", "cod": catches}),
    )


@cache
def example():
    found = harvest_input(load_example("aerial-survey"))
    return found, estimate_harvest(found)


def random_tables(seed):
    """A ragged survey with every complication, in whole hours so that times often meet."""
    random = np.random.default_rng(seed)
    dates, areas = pd.date_range("2024-03-01", periods=10).strftime("%Y-%m-%d"), ["North", "South"]
    statuses = ["interviewed"] * 6 + ["not_fishing", "refused_fishing", "refused", "not_interviewed"]
    flights, rows = [], []
    for date in dates:
        for area in areas:
            for hour in random.choice(range(9, 15), random.choice([0, 1, 1, 1, 1, 2]), replace=False):
                flights.append((date, area, f"{hour}:00", random.choice([0, 2, 15, 25, 40, 120])))
        for boat in range(random.choice([2, 4, 14, 20])):
            status, start = random.choice(statuses), random.integers(6, 14)
            common = {"date": date, "boat": f"b{boat}", "ramp": random.choice(["P", "Q"]), "status": status}
            common["returned"] = f"{random.integers(19, 23)}:00"
            for area in random.permutation(areas)[: 1 + (random.random() < 0.2)] if status == "interviewed" else [None]:
                end, cod = start + random.integers(0, 4) + (area == "North"), random.poisson(3)
                answers = {"area": area, "start": f"{start}:00", "end": f"{end}:00", "fishers": random.integers(1, 5)}
                answers |= {"cod": cod, "cod_kg": cod * random.integers(1, 4) if random.random() < 0.7 else None}
                rows.append(common | answers if area else common)
                start = end
    return {
        "flights": pd.DataFrame(flights, columns=["date", "area", "time", "boats"]),
        "interviews": pd.DataFrame(rows),
        "days": pd.DataFrame({"date": dates, "season": "spring", "day_type": ["busy", "quiet"] * 5}),
        "strata": pd.DataFrame({"season": "spring", "day_type": ["busy", "quiet"], "days": [20, 45]}),
    }
