"""One simulated creel survey, written in many layouts, gives one answer."""

import numpy as np
import pandas as pd
import pytest

from baglimit.engine import read_data_set
from baglimit.engine.data import trips_input
from baglimit.engine.data.writer import to_xlsx
from baglimit.engine.rules import Rule
from baglimit.engine.trips import predict
from tests.engine.data.test_layouts import first_rank, kept_at_length

SPECIES, LIMIT = ["Walleye", "Yellow perch"], 4
WORDS = {
    "trip": ["Interview #", "TripID", "Form no", "int_key"],
    "anglers": ["Party size", "NumAnglers", "No. of people", "PERSONS"],
    "species": ["Species", "SPP", "Common name", "what"],
    "kept": ["# Kept", "Harvested", "NUMKEPT", "Fish retained"],
    "released": ["# Released", "Discards", "No. thrown back"],
    "fate": ["Fate", "Disp", "Result", "x1"],
    "fish": ["Qty", "Count", "Number of fish", "Tally"],
    "length": ["Length (cm)", "TL", "fish_len_cm", "Size class"],
    "site": ["Ramp", "Access point", "Port"],
}
FATES = [("Kept", "Released"), ("K", "R"), ("HARVESTED", "RLSD"), ("retained", "thrown back")]


def simulate(random):
    """The parties, their catch with a row for each species that they met, and the walleye measured."""
    count = 40
    parties = pd.DataFrame({"trip": 101 + np.arange(count), "anglers": random.integers(1, 5, count)})
    parties["date"] = pd.Timestamp("2024-06-13") + pd.to_timedelta(np.sort(random.integers(0, 4, count)), "D")
    parties["site"] = random.choice(["North", "South"], count)
    catch = parties[["trip", "anglers"]].merge(pd.DataFrame({"species": SPECIES}), "cross")
    catch["kept"] = np.minimum(random.negative_binomial(1, 0.2, len(catch)), LIMIT * catch.pop("anglers"))
    catch["released"] = random.poisson(0.7, len(catch))
    fish = pd.DataFrame({"length": 35 + random.binomial(12, 0.4, 90), "is_kept": random.random(90) < 0.7})
    return parties, catch[catch["kept"] + catch["released"] > 0], fish


def by_fate(catch, fates):
    rows = catch.melt(["trip", "species"], ["kept", "released"], "fate", "fish").query("fish > 0")
    return rows.replace({"fate": dict(zip(["kept", "released"], fates, strict=True))}).sort_values(
        "trip", kind="stable"
    )


def interviews(parties, catch, random):
    """Sheets by name."""
    layout, fates = random.integers(5), FATES[random.integers(len(FATES))]
    if layout == 0:
        wide = catch.pivot(index="trip", columns="species", values=["kept", "released"]).reindex(parties["trip"])
        wide.columns = [f"{species} {fate}" for fate, species in wide.columns]
        rows = parties.join(wide.fillna(0).astype(int), on="trip")
        if random.random() < 0.5:
            totals = rows.drop(columns=["trip", "site"]).groupby("date", as_index=False).sum().assign(site="Day total")
            rows = pd.concat([rows, totals]).sort_values("date", kind="stable")
        return {"Interviews": rows}
    rows = catch if random.random() < 0.5 else by_fate(catch, fates)
    if layout == 1:
        return {"Interviews": parties, "Catch": rows}
    if layout == 2:
        sums = catch.groupby("trip")[["kept", "released"]].sum().reindex(parties["trip"], fill_value=0)
        rows = pd.concat([sums.reset_index().assign(species="All fish"), catch])
    rows = parties.merge(rows, "left")
    if layout == 3:
        rows.loc[rows["trip"].duplicated(), ["trip", "anglers", "date", "site"]] = None
    if layout == 4:
        return {site: own.drop(columns="site") for site, own in rows.groupby("site")}
    return {"Creel data": rows}


def measured(fish, random):
    layout, fates = random.integers(4), FATES[random.integers(len(FATES))]
    rows = fish.assign(fate=np.where(fish["is_kept"], *fates)).drop(columns="is_kept")
    counted = rows.value_counts().rename("fish").reset_index()
    across = pd.crosstab(fish["length"], fish["is_kept"].map({True: "kept", False: "released"})).reset_index()
    ranges = across.assign(length=[f"{length}-{length + 1}" for length in across["length"]])
    return [rows, counted, across, ranges][layout]


def written(table, words, random):
    if "date" in table and random.random() < 0.4:
        dates = pd.to_datetime(table["date"]).dt
        table = table.drop(columns="date").assign(Year=dates.year, Month=dates.month, Day=dates.day)
    elif "date" in table:
        table = table.assign(
            date=pd.to_datetime(table["date"]).dt.strftime(str(random.choice(["%Y-%m-%d", "%d/%m/%Y"])))
        )
    return table[random.permutation(table.columns)].convert_dtypes().rename(columns=words)


@pytest.mark.parametrize("seed", range(24))
def test_every_layout_gives_one_answer(seed):
    parties, catch, fish = simulate(np.random.default_rng(0))
    random = np.random.default_rng(seed)
    words = {name: str(random.choice(spellings)) for name, spellings in WORDS.items()}
    sheets = interviews(parties, catch, random) | {"Biology": measured(fish, random)}
    sheets = {name: written(table, words, random) for name, table in sheets.items()}
    if random.random() < 0.4:
        files = {"creel.xlsx": to_xlsx(sheets | {"About": pd.DataFrame({"Notes": ["Entered by the clerk"]})})}
    else:
        files, separator = {}, str(random.choice([",", ";", "\t"]))
        for name, table in sheets.items():
            text = "Lake creel survey\n\n" * (random.random() < 0.5) + table.to_csv(index=False, sep=separator)
            files[f"{name}.csv"] = text.encode()

    data = read_data_set(files, where={"species": "Walleye"}, settings={"current_bag_limit": LIMIT})
    kept = catch.query("species == 'Walleye'").set_index("trip")["kept"].reindex(parties["trip"], fill_value=0)
    at_one = np.minimum(kept.to_numpy(), parties["anglers"]).sum()
    assert predict(trips_input(data), Rule(1)).harvest_number == pytest.approx(at_one)
    assert data.tables["trips"][["anglers", "kept"]].sum().tolist() == [parties["anglers"].sum(), kept.sum()]
    assert len(data.tables["trips"]) == len(parties)
    assert kept_at_length(data) == fish.query("is_kept")["length"].value_counts().to_dict()
    assert first_rank(data) == []
