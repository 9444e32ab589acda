"""Simulates aerial-access surveys of a fishery whose true harvest is known.

The design and scale follow Hartill et al. (2007). The places, boats and catches are made up.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Integers
from ..harvest.survey import number_key, weight_key
from .building import Example, Tables, settings_table
from .harvest_fleet import AREAS, BOAT_TYPES, HOLIDAYS, RAMPS, STRATA, Species, calendar, fleet, ramp_share

TITLE = "Gulf aerial survey"
SNAPPER = Species("snapper", 0.62, 33.0, 0.04467, 2.793, weighed_share=0.8, other_methods_share=0.005,
                  shore_share=0.048, contest_fish=1500)  # fmt: skip
KAHAWAI = Species("kahawai", 0.024, 38.0, 0.0236, 2.89, measured_fish=900, other_methods_share=0.112,
                  shore_share=0.225, contest_fish=500)  # fmt: skip
_STATUSES = {"interviewed": 0.86, "not_interviewed": 0.1, "refused": 0.02, "refused_fishing": 0.02}
_NOT_FISHING = 0.1
_DUSK_MINUTES = 21 * 60
_CAMERAS = 2
_CLOCK = np.array([f"{minute // 60:02}:{minute % 60:02}" for minute in range(1440)], dtype=object)


@dataclass(frozen=True, eq=False)
class SimulatedHarvest:
    tables: Tables
    """A data set in the users' format."""
    truth: Mapping[str, float]
    """The whole year's totals by measure, adjustments included. Boats are in trailer boats, as the counts are."""
    unadjusted_truth: Mapping[str, float]


def simulate_survey(
    seed: int = 2007,
    *,
    boats: int = 10_000,
    days: Sequence[int] = (21, 8, 8, 8),
    species: Sequence[Species] = (SNAPPER, KAHAWAI),
    unflown_days: int = 3,
    missed_after_dusk: float = 0.0,
) -> SimulatedHarvest:
    """Simulate every trip of a year, and survey some of its days.

    Parameters
    ----------
    seed
        Of the random numbers.
    species
        What the boats catch.
    boats
        About how many fishing boats come back to the surveyed ramps on the surveyed days.
    days
        Days surveyed among summer weekends, summer weekdays, winter weekends and winter weekdays.
    unflown_days
        Surveyed days on which the flight is cancelled.
    missed_after_dusk
        The share of boats back after 21:00 that nobody logs, which biases the estimate low.
    """
    random = np.random.default_rng(seed)
    year = calendar(random)
    strata = year.groupby("stratum")
    surveyed = np.sort(
        np.concatenate([random.choice(rows.index, n, replace=False) for (_, rows), n in zip(strata, days, strict=True)])
    )
    scale = boats / ramp_share() / (strata["boats"].mean() @ np.array(days))
    trips = fleet(year, scale * year["boats"].to_numpy(), species, random)
    sampled = trips[trips["day"].isin(surveyed)]
    flown = np.sort(random.permutation(surveyed)[unflown_days:])
    dates = year["date"].dt.strftime("%Y-%m-%d").to_numpy()

    returns = _returns(trips, random)
    late = (returns["returned"] > _DUSK_MINUTES) & (random.random(len(returns)) < missed_after_dusk)
    unadjusted, truth = _totals(trips, species)
    tables = {
        "settings": settings_table(
            name=(TITLE, ""),
            origin=("simulated", "A made-up gulf, surveyed as in Hartill et al. (2007)"),
            species=(tuple(each.name for each in species), ""),
        ),
        "flights": _flights(sampled, flown, random),
        "interviews": _interviews(returns[returns["day"].isin(surveyed) & ~late], sampled, species, random),
        "days": year[["season", "day_type"]].assign(day=year.index),
        "strata": pd.DataFrame(list(STRATA), columns=["season", "day_type"]).assign(days=strata.size()),
        "boat_types": pd.DataFrame({"boat_type": BOAT_TYPES.keys(), "scalar": [n for _, n in BOAT_TYPES.values()]}),
        **_fish_tables(species, truth, random),
        **_monitoring(year, returns.assign(late=late), sampled, flown, random),
    }
    for table in (table for table in tables.values() if "day" in table):
        table.insert(0, "date", dates[table.pop("day")])
    return SimulatedHarvest({name: table for name, table in tables.items() if len(table)}, truth, unadjusted)


def _totals(trips: pd.DataFrame, species: Sequence[Species]) -> tuple[dict[str, float], dict[str, float]]:
    scalars = np.array([scalar for _, scalar in BOAT_TYPES.values()])[trips["kind"]]
    plain = {
        "boats": float(scalars @ trips["trip_share"]),
        "boat_hours": float(scalars @ trips["boat_hours"]),
        "fisher_trips": float(trips["fishers"] @ trips["trip_share"]),
        "fisher_hours": float(trips["fisher_hours"].sum()),
    }
    adjusted = {}
    for each in species:
        from_boats = (1 - each.other_methods_share) * (1 - each.shore_share)
        for key, column, a_fish in ((number_key, each.name, 1.0), (weight_key, f"{each.name}_kg", each.mean_kg)):
            plain[key(each.name)] = float(trips[column].sum())
            adjusted[key(each.name)] = plain[key(each.name)] / from_boats + round(each.contest_fish * a_fish)
    return plain, plain | adjusted


def _returns(trips: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """Every boat back at a surveyed ramp. Those that did not fish have negative numbers."""
    fishing = trips.loc[trips["ramp"] >= 0, ["boat", "day", "ramp", "returned"]].drop_duplicates("boat")
    others = fishing.sample(frac=_NOT_FISHING, random_state=random)
    return pd.concat([fishing, others.assign(boat=-1 - others["boat"])], ignore_index=True)


def _flights(trips: pd.DataFrame, flown: Integers, random: np.random.Generator) -> pd.DataFrame:
    take_off = random.integers(600, 660, len(flown))
    passes = pd.DataFrame({"day": flown, "time": take_off}).merge(pd.DataFrame({"area": range(len(AREAS))}), "cross")
    passes["time"] += 25 * passes["area"]
    seen = trips.merge(passes).query("start <= time < end").groupby(["day", "area", "kind"]).size()
    rows = passes.merge(pd.DataFrame({"kind": range(len(BOAT_TYPES))}), "cross")
    return pd.DataFrame(
        {
            "day": rows["day"],
            "area": np.array(list(AREAS))[rows["area"]],
            "time": _CLOCK[rows["time"]],
            "boat_type": np.array(list(BOAT_TYPES))[rows["kind"]],
            "boats": seen.reindex(pd.MultiIndex.from_frame(rows[["day", "area", "kind"]]), fill_value=0).to_numpy(),
        }
    )


def _interviews(
    logged: pd.DataFrame, trips: pd.DataFrame, species: Sequence[Species], random: np.random.Generator
) -> pd.DataFrame:
    status = random.choice(list(_STATUSES), len(logged), p=list(_STATUSES.values()))
    status[(logged["boat"] < 0) & np.isin(status, ["interviewed", "refused_fishing"])] = "not_fishing"
    logged = logged.assign(status=status).sort_values(["day", "returned", "boat"])
    logged["name"] = logged.groupby("day").cumcount() + 1
    told = trips[trips["boat"].isin(logged.loc[logged["status"] == "interviewed", "boat"])]
    answers = pd.DataFrame({"boat": told["boat"], "area": np.array(list(AREAS))[told["area"]]})
    answers = answers.assign(
        start=_CLOCK[told["start"] % 1440], end=_CLOCK[told["end"] % 1440], fishers=told["fishers"]
    )
    for each in species:
        answers[each.name] = told[each.name]
        if each.weighed_share:
            weighed = random.random(len(told)) < each.weighed_share
            answers[f"{each.name}_kg"] = told[f"{each.name}_kg"].round(2).where(weighed)
    rows = logged.merge(answers, "left", on="boat")
    rows = rows.assign(boat=rows["name"], ramp=np.array(RAMPS)[rows["ramp"]], returned=_CLOCK[rows["returned"] % 1440])
    return rows.drop(columns="name")


def _fish_tables(species: Sequence[Species], truth: Mapping[str, float], random: np.random.Generator) -> Tables:
    adjustments: list[tuple[object, ...]] = []
    measured, curves, totals = [], [], []
    for each in species:
        shares = {"Trolling, longlines and nets": each.other_methods_share, "Shore fishing": each.shore_share}
        adjustments += [(each.name, name, share, None, None) for name, share in shares.items() if share]
        if each.contest_fish:
            adjustments.append((each.name, "Contest", None, each.contest_fish, round(each.contest_fish * each.mean_kg)))
        lengths = each.median_length * random.lognormal(0, each.length_spread, each.measured_fish)
        measured += [(each.name, *row) for row in zip(*np.unique(lengths.round(), return_counts=True), strict=True)]
        curves.append((each.name, each.weight_a, each.weight_b))
        totals.append((each.name, round(truth[number_key(each.name)]), round(truth[weight_key(each.name)])))
    return {
        "adjustments": pd.DataFrame(adjustments, columns=["species", "name", "share", "number", "kg"]).dropna(
            axis=1, how="all"
        ),
        "measured": pd.DataFrame(measured, columns=["species", "length", "fish"]),
        "length_weight": pd.DataFrame(curves, columns=["species", "weight_a", "weight_b"]),
        "true_harvest": pd.DataFrame(totals, columns=["species", "number", "kg"]),
    }


def _monitoring(
    year: pd.DataFrame, returns: pd.DataFrame, trips: pd.DataFrame, flown: Integers, random: np.random.Generator
) -> Tables:
    """Weather and cameras all year, and a launch that meets two boats in five in the main area on eight days."""
    every = pd.MultiIndex.from_product([year.index, range(_CAMERAS)], names=["day", "ramp"])
    camera = returns.groupby(["day", "ramp"])["late"].agg(boats="size", late="sum").reindex(every, fill_value=0)
    camera = camera.reset_index().assign(ramp=lambda rows: np.array(RAMPS)[rows["ramp"]], early=0)
    met = trips[trips["day"].isin(random.permutation(flown)[:8]) & (random.random(len(trips)) < 0.4)].query("area == 0")
    met = met.assign(from_ramps=met["fishers"] * (met["ramp"] >= 0), area=next(iter(AREAS)))
    return {
        "weather": pd.DataFrame({"day": year.index, "wind_speed": year["wind_speed"]}),
        "holidays": pd.DataFrame({"date": HOLIDAYS.strftime("%Y-%m-%d")}),
        "camera": camera[["day", "ramp", "boats"]].copy(),
        "outside_hours": camera.loc[camera["day"].isin(trips["day"]), ["day", "ramp", "early", "late"]].copy(),
        "on_water": met.groupby(["day", "area"], as_index=False)[["fishers", "from_ramps"]].sum(),
    }


def aerial_survey() -> Tables:
    return simulate_survey(missed_after_dusk=0.5).tables


EXAMPLES = (
    Example("aerial-survey", TITLE, "simulated", ("harvest",),
            "45 days of flights and ramp interviews in four areas, with the true harvest known.", aerial_survey,
            shipped=False),
)  # fmt: skip
