"""The fleets of a stock, and their catches."""

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers
from ...errors import Problem, listed, quoted
from ...stock.dynamics import selectivity_at_age
from ...stock.stock import Biology, Fleet
from ..dataset import DataSet
from ..schema.stock import MOST_FLEETS
from ..words import key
from .notes import Notes, repeats, too_many

MOST_YEARS = 300
_LEAST_SELECTIVITY = 0.01


def fleet_problems(data: DataSet) -> list[Problem]:
    """Faults that leave it unclear what the fleets are, or what they caught and when."""
    table, catch = data.tables["fleets"], data.tables["catch"]
    if excess := too_many("fleets", None, len(table), MOST_FLEETS, "fleets", "Combine those that catch the same ages."):
        return excess
    keys = table["fleet"].map(key)
    problems = repeats(table.assign(fleet=keys), "fleets", ["fleet"]) + repeats(catch, "catch", ["year"])
    for row in table.index[keys.isin(("year", ""))]:
        problems.append(Problem("A fleet cannot have this name.", "Rename it.", "fleets", row, "fleet"))
    if len(catch.columns) == 1:
        remedy = f"Head a column of tonnes with the name of each fleet: {listed(map(quoted, table['fleet']))}."
        problems.append(Problem("No column is named after a fleet.", remedy, "catch"))
    span = np.arange(catch["year"].min(), catch["year"].max() + 1)
    if len(span) > MOST_YEARS:
        message = f"The years run from {span[0]} to {span[-1]}, and the limit is {MOST_YEARS} years."
        problems.append(Problem(message, "Check the first and the last.", "catch", column="year"))
    elif len(missing := np.setdiff1d(span, catch["year"])):
        row = catch["year"].where(catch["year"] > missing[0]).idxmin()
        remedy = "Add a row for every year, with 0 if nothing was caught, or your best estimate if it is unknown."
        problems.append(Problem(f"There is a gap in the years: {listed(missing)}.", remedy, "catch", row, "year"))
    return problems


def catches(data: DataSet) -> tuple[Integers, Floats]:
    """The years in order, and tonnes as years × fleets."""
    table = data.tables["catch"].sort_values("year")
    tonnes = table.reindex(columns=data.tables["fleets"]["fleet"], fill_value=0.0)
    return table["year"].to_numpy(dtype=np.int64), tonnes.to_numpy(dtype=float)


def fleets_of(data: DataSet, biology: Biology, catch_t: Floats, notes: Notes) -> tuple[Fleet, ...]:
    table = data.tables["fleets"]
    fishing = table["fleet"].isin(data.tables["catch"].columns).to_numpy()
    aged = set(data.tables["ages"]["fleet"].map(key)) if "ages" in data.tables else set()
    observed = set(aged)
    if "index" in data.tables:
        observed |= set(data.tables["index"].get("fleet", table["fleet"][:1]).map(key))
    shares, fleets = _msy_shares(table, catch_t, fishing, notes), []
    for (row, given), share, fishes in zip(table.iterrows(), shares, fishing, strict=True):
        name = given["fleet"]
        wanted = {
            "age_full": given["estimate"] == 1 and given["hold_full"] != 1,
            "age_left": given["estimate"] == 1,
            "age_right": given["estimate_right"] == 1,
        }
        full, left, right = (float(given[age]) for age in wanted)
        estimated = tuple(age for age, asked in wanted.items() if asked)
        faults = [
            (left > full - 0.001, "age_left", "It must be below age_full.", "Lower it."),
            (right < full + 0.2, "age_right", "It must be above age_full, by 0.2 or more.",
             "Raise it, to 500 if old fish are caught as easily as any."),
            (full > biology.plus_age, "age_full", "It is above the oldest age group.",
             "Lower it, or raise plus_age."),
            (not estimated and _selects_nothing(biology, full, left, right), "age_right",
             f"With these ages, {quoted(name)} catches almost no fish of any whole age from recruit_age up.",
             "Raise it, to 500 if old fish are caught as easily as any, or lower recruit_age."),
            (estimated and key(name) not in aged, "estimate",
             f"The selectivity of {quoted(name)} cannot be estimated, as it has no age samples.",
             "Add some to the ages table, or change this to no."),
            (not fishes and key(name) not in observed, "fleet",
             f"{quoted(name)} has no column in the catch table, and no age samples or index.",
             "Check that the catch table spells it the same way, or delete the row."),
        ]  # fmt: skip
        notes.problems += [
            Problem(what, remedy, "fleets", row, column) for found, column, what, remedy in faults if found
        ]
        if not fishes:
            notes.warnings.append(
                f"Fleet {quoted(name)} has no column in the catch table, so it is taken to be a survey."
            )
        weighting = 1.0 if pd.isna(given["weighting"]) else given["weighting"]
        fleets.append(Fleet(name, full, left, right, estimated, float(weighting), float(share), not fishes))
    return tuple(fleets)


def _selects_nothing(biology: Biology, full: float, left: float, right: float) -> bool:
    """False of ages that are out of order, which is a fault of its own."""
    in_order = left < full < right and full <= biology.plus_age and biology.recruit_age < biology.plus_age
    return in_order and selectivity_at_age(biology, full, left, right).max() < _LEAST_SELECTIVITY


def _msy_shares(table: pd.DataFrame, catch_t: Floats, fishing: np.ndarray, notes: Notes) -> Floats:
    if "msy_share" not in table:
        fished = catch_t[catch_t.any(axis=1)]
        if not catch_t[-1].any() and fishing.sum() > 1:
            basis = "as in the last year with a catch" if len(fished) else "equally"
            notes.warnings.append(f"Nothing was caught in the last year, so MSY is shared between the fleets {basis}.")
        shares = fished[-1] if len(fished) else fishing.astype(float)
        return shares / shares.sum()
    shares = table["msy_share"].fillna(0).to_numpy(dtype=float)
    place = {"table": "fleets", "column": "msy_share"}
    for row in table.index[fishing & table["msy_share"].isna()]:
        notes.problems.append(
            Problem("The value is missing.", "Give every fishing fleet a share, or none.", row=row, **place)
        )
    for row in table.index[~fishing & (shares > 0)]:
        remedy = "Check that the catch table spells its name the same way, or make its share 0."
        notes.problems.append(
            Problem("This fleet has a share of MSY, but no column of catch.", remedy, row=row, **place)
        )
    if abs(shares.sum() - 1) > 0.0201:
        notes.problems.append(
            Problem(f"The shares add up to {shares.sum():.3g}.", "Make them add up to 1.", row=None, **place)
        )
        return shares
    return shares / shares.sum()
