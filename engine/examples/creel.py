"""Builds a simulated creel survey, as an agency's workbook and as the data set that it comes to.

Two years of party interviews at three sites on an invented lake, where walleye and yellow perch are caught.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from ..data.writer import to_xlsx
from ..units import KG_PER_POUND
from .building import Example, Tables, settings_table, significant

_TITLE = "Heron Lake walleye creel"
_ORIGIN = ("simulated", "Simulated interviews and fish, on an invented lake")
_SITES = {"North Landing": 1.0, "State Park Ramp": 0.7, "Narrows Access": 0.4}
_SURVEY_DAYS_A_MONTH = 6
_PARTIES_A_DAY = (9, 8, 4, 3, 17, 20, 16, 13, 11, 7, 2, 5)
_CATCH_BY_MONTH = (0.9, 0.7, 0.6, 0.7, 1.4, 1.4, 1.0, 0.7, 0.9, 1.1, 0.8, 1.0)
_IGNORE_THE_LIMIT, _MEASURED, _WEIGHED = 0.06, 0.3, 0.6


@dataclass(frozen=True)
class _Species:
    name: str
    bag_limit: int
    min_size: float
    sought: float
    """The share of parties that fish for it."""
    catch: float
    """Fish of any size an angler."""
    median_length: float
    length_sd: float
    """Of the logarithm."""
    pounds_at_20_inches: float


_WALLEYE = _Species("Walleye", 5, 15, 0.85, 3.3, 15.8, 0.2, 2.9)
_PERCH = _Species("Yellow Perch", 25, 7, 0.3, 4.0, 8.6, 0.17, 4.3)


def _parties(random: np.random.Generator) -> pd.DataFrame:
    """A clerk spends each survey day at one site. The day's luck is shared by all who fish on it."""
    days = pd.Series(pd.date_range("2024-01-01", "2025-12-31"))
    days = days.groupby(days.dt.to_period("M")).sample(_SURVEY_DAYS_A_MONTH, random_state=random).sort_values()
    sites, month = random.choice(list(_SITES), len(days)), days.dt.month.to_numpy() - 1
    counts = random.poisson(np.take(_PARTIES_A_DAY, month) * [1.4 * _SITES[site] for site in sites])
    luck = np.take(_CATCH_BY_MONTH, month) * random.gamma(12, 1 / 12, len(days))
    parties = pd.DataFrame({"date": days.to_numpy(), "site": sites, "luck": luck})
    parties = parties.loc[parties.index.repeat(counts)].reset_index(drop=True)
    number = parties.groupby(parties["date"].dt.year).cumcount() + 1
    return parties.assign(
        trip=parties["date"].dt.strftime("HL%y-") + number.map("{:04}".format),
        anglers=random.choice([1, 2, 3, 4, 5], len(parties), p=[0.27, 0.45, 0.18, 0.08, 0.02]),
        hours=np.ceil(2 * random.gamma(7, 0.6, len(parties))) / 2,
    )


def _catch(random: np.random.Generator, parties: pd.DataFrame, species: _Species) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each party's catch, fish by fish, and those of its kept fish that were measured."""
    count = len(parties)
    rate = species.catch * parties["anglers"] * parties["luck"] * random.gamma(1.5, 1 / 1.5, count)
    caught = random.poisson(rate) * (random.random(count) < species.sought)
    fish = parties.loc[parties.index.repeat(caught)]
    length = random.lognormal(np.log(species.median_length), species.length_sd, len(fish))
    legal = pd.Series(length >= species.min_size, fish.index)
    ignores = (random.random(count) < _IGNORE_THE_LIMIT)[fish.index]
    kept = legal & ((legal.groupby(level=0).cumsum() <= species.bag_limit * fish["anglers"]) | ignores)
    pounds = species.pounds_at_20_inches * (length / 20) ** 3.15 * random.lognormal(0, 0.08, len(fish))
    fish = fish.assign(
        species=species.name,
        length=np.floor(4 * length) / 4,
        pounds=np.where(random.random(len(fish)) < _WEIGHED, pounds.round(2), np.nan),
    )
    bags = np.bincount(fish.index[kept], minlength=count)
    measured = kept.to_numpy() & (random.random(count) < _MEASURED)[fish.index]
    return parties.assign(species=species.name, kept=bags, released=caught - bags), fish[measured]


@cache
def _survey() -> tuple[tuple[pd.DataFrame, pd.DataFrame], ...]:
    random = np.random.default_rng(2025)
    parties = _parties(random)
    return tuple(_catch(random, parties, species) for species in (_WALLEYE, _PERCH))


def workbook() -> bytes:
    """As a clerk keeps it: a row for each species that a party caught, and one row for a party that caught nothing."""
    (walleye, walleye_fish), (perch, perch_fish) = _survey()
    had_walleye, had_perch = (each["kept"] + each["released"] > 0 for each in (walleye, perch))
    interviews = pd.concat([walleye[had_walleye | ~had_perch], perch[had_perch]]).sort_index(kind="stable")
    fish = pd.concat([walleye_fish, perch_fish]).sort_index(kind="stable")

    def headed(rows: pd.DataFrame, **headers: str) -> pd.DataFrame:
        headers = {"trip": "Interview No.", "date": "Date"} | headers
        return rows.assign(date=rows["date"].dt.date)[list(headers)].rename(columns=headers)

    return to_xlsx({
        "Interviews": headed(interviews, site="Access Site", anglers="Anglers in Party", hours="Hours Fished",
                             species="Species", kept="No. Kept", released="No. Released"),
        "Measured Fish": headed(fish, species="Species", length="Total Length (in)", pounds="Weight (lb)"),
        "Settings": settings_table(name=("Heron Lake creel", ""), origin=_ORIGIN),
    })  # fmt: skip


def creel_survey() -> Tables:
    """The workbook's walleye, with the rule that they were caught under."""
    trips, fish = _survey()[0]
    fish = fish.assign(weight=significant(fish["pounds"] * KG_PER_POUND))
    return {
        "settings": settings_table(
            name=(_TITLE, ""),
            origin=_ORIGIN,
            length_unit=("in", ""),
            current_bag_limit=(_WALLEYE.bag_limit, "The rule in the simulation"),
            current_min_size=(_WALLEYE.min_size, "The rule in the simulation"),
            trips=(38_000, "Invented, as an effort survey would give it"),
        ),
        "trips": trips[["trip", "date", "site", "anglers", "kept", "released"]],
        "lengths": fish[["trip", "date", "length", "weight"]],
    }


EXAMPLES = (
    Example("creel-survey", _TITLE, "simulated", ("limits", "bags", "trips"),
            "Two years of party interviews and measured fish, also as an agency's workbook.", creel_survey,
            workbook=workbook),
)  # fmt: skip
