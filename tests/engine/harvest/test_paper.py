"""Published figures: Hartill et al. (2007), and four openers on the Kuskokwim River."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.harvest import bias_checks, estimate_harvest
from tests.engine.harvest.surveys import survey

STRATA = pd.DataFrame(
    {"season": ["summer"] * 2 + ["winter"] * 2, "day_type": ["weekend", "midweek"] * 2, "days": [52, 100, 64, 150]}
)
# Tonnes on the mean day, a row for each area.
TABLE_4 = [[7.021, 2.735, 0.766, 0.217], [2.022, 0.880, 0.260, 0.016],
           [1.724, 1.070, 0.434, 0.088], [0.601, 0.291, 0.336, 0.059]]  # fmt: skip
TABLE_5 = [[0.158, 0.072, 0.067, 0.014], [0.055, 0.025, 0.031, 0.000],
           [0.008, 0.039, 0.018, 0.000], [0.025, 0.000, 0.028, 0.000]]  # fmt: skip
# The paper prints 0.5% for snapper's other methods; 0.544% is what its rows of 1,260.8 and 1,267.7 t imply.
ADJUSTMENTS = """species,name,share,kg
snapper,Tournament,,2608
snapper,Other methods,0.00544,
snapper,Shore,0.048,
kahawai,Other methods,0.112,
kahawai,Shore,0.225,
kahawai,Tournament,,865
"""
# Each of 16 printed means may be out by 0.0005 t, and is multiplied by its days: this is the sum's standard deviation.
ROUNDING = 0.001 / np.sqrt(12) * np.sqrt(4 * (STRATA["days"] ** 2).sum())


@pytest.fixture(scope="module")
def hauraki():
    """One day in each stratum, on which a tenth of the boats land a tenth of the printed mean."""
    days = STRATA.assign(date=["2004-01-10", "2004-01-21", "2004-08-01", "2004-08-16"])
    cells = pd.DataFrame({"area": [1, 2, 3, 4]}).merge(days[["date"]], "cross")
    interviews = cells.assign(start="09:00", end="13:00")
    for name, table in (("snapper", TABLE_4), ("kahawai", TABLE_5)):
        interviews[name] = interviews[f"{name}_kg"] = 100 * np.ravel(table)
    tables = {"days": days, "strata": STRATA, "adjustments": ADJUSTMENTS}
    found = survey(cells.assign(time="11:00", boats=10), interviews, {"species": "snapper kahawai"}, **tables)
    return estimate_harvest(found, 2)


@pytest.mark.parametrize(
    ("species", "table", "seasons", "steps"),
    [
        ("snapper", TABLE_4, [1088.7, 172.0], [1260.8, 1267.7, 1331.6, 1334.2]),
        ("kahawai", TABLE_5, [26.3, 11.5], [37.8, 42.6, 54.9, 55.8]),
    ],
)
def test_tables_4_and_5(hauraki, species, table, seasons, steps):
    def tonnes(rows, column="estimate"):
        return rows.loc[rows["measure"] == f"{species}_weight_kg", column].to_numpy() / 1000

    assert tonnes(hauraki.strata, "daily_estimate") == approx(np.ravel(table))
    assert tonnes(hauraki.seasons) == approx(seasons, abs=2 * ROUNDING)
    assert tonnes(hauraki.steps.query("kind != 'sample'")) == approx(steps, abs=2 * ROUNDING)
    assert hauraki.species[species].weight_kg.estimate / 1000 == approx(steps[-1], abs=2 * ROUNDING)


def test_table_7():
    counts = {"Takapuna": (384, 0, 64, 255), "Halfmoon Bay": (1195, 10, 145, 863)}
    ramps = (
        pd.DataFrame(counts, ["boats", "early", "late", "logged"]).T.reset_index(names="ramp").assign(date="2024-01-01")
    )
    interviews = ramps.loc[ramps.index.repeat(ramps["logged"]), ["date", "ramp"]]
    interviews = interviews.assign(area="Bay", start="09:00", end="12:00", cod=0)
    checks = bias_checks(survey(interviews=interviews, camera=ramps, outside_hours=ramps))
    missed, outside = checks["missed_boats"], checks["outside_hours"]
    assert (missed.value, outside.value) == approx((0.29, 0.14), abs=0.005)
    assert list(missed.table["missed_share"]) == approx([0.28, 0.34], abs=0.005)
    assert list(outside.table["outside_share"]) == approx([0.13, 0.17], abs=0.005)


def kuskokwim(folder):
    """Drift nets, with the river as one area and each flight at its midpoint. The LE files have no times."""
    counts = pd.read_csv(next(folder.glob("Flight_counts*"))).query("gear == 'drift'")
    start, end = (pd.to_datetime(counts[name], format="%H:%M") for name in ("start", "end"))
    middle, boats = (start + (end - start) / 2).dt.strftime("%H:%M:%S"), counts[["A", "B", "C", "D1"]].sum(axis=1)
    flights = pd.DataFrame({"date": counts["date"], "area": "river", "time": middle, "boats": boats})
    trips = pd.concat(pd.read_csv(file) for file in folder.glob("*.csv") if not file.name.startswith(("Flight", "LE")))
    trips = trips[trips["gear"].str.lower().str.startswith("drift")].assign(area="river")
    return survey(flights, trips, {"species": "chinook chum sockeye", "date_order": "month-first"})


@pytest.mark.parametrize(
    ("date", "by_hand"), [("2018-06-12", 3457), ("2018-06-16", 4353), ("2019-06-15", 6519), ("2021-06-15", 6030)]
)
def test_kuskokwim_chinook_lie_inside_the_published_intervals(real, date, by_hand):
    published = pd.read_csv(real / "kuskokwim" / "published_harvest_estimates.csv")
    published = published.set_index(["date", "species", "stratum", "quantity"])["estimate"].sort_index()
    published = published[date, "chinook", "total"]
    chinook = estimate_harvest(kuskokwim(real / "kuskokwim" / date.replace("-", "_"))).species["chinook"].number
    assert published["lwr95"] < chinook.estimate < published["upr95"]
    assert chinook.estimate == approx(by_hand, abs=0.5)
    assert chinook.low < published["mean"] < chinook.high
