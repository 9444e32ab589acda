"""What each interview stands for, once the boats that were not interviewed have been given copies.

Hartill et al. (2007), section 2.5 and Appendix 5.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, Integers
from .survey import Survey, number_key, weight_key

_COPIES = {
    ("refused", "not_interviewed"): ("interviewed", "not_fishing"),
    ("refused_fishing",): ("interviewed",),
}


@dataclass(frozen=True, eq=False)
class Spells:
    """Interviewed fishing, a row for each boat in each area, in order of day and area."""

    row: Integers
    day: Integers
    area: Integers
    boat: Integers
    start: Floats
    end: Floats
    weight: Floats
    """The boats that the row stands for: itself, and its copies."""
    values: Floats
    """A column for each of the survey's measures."""
    blank: Booleans
    """Values that were not recorded, and took a mean."""
    unweighed: Booleans
    """Weights that come from the species' mean weight."""


def copied_boats(interviews: pd.DataFrame) -> pd.DataFrame:
    """The boats that were not interviewed, by row, each with the `source` boat and `source_row` that it copies.

    That is the next suitable boat back at the ramp that day, or else the previous. Both are NaN if there is none.
    """
    boats = interviews.drop_duplicates("boat").sort_values(["day", "ramp", "returned"], kind="stable")
    own = pd.DataFrame({"source": boats["boat"], "source_row": boats.index}, dtype=float)
    session = boats["day"] * (interviews["ramp"].max() + 1) + boats["ramp"]
    found = []
    for missed, suitable in _COPIES.items():
        sources = own.where(boats["status"].isin(suitable), axis=0).groupby(session)
        found.append(sources.bfill().fillna(sources.ffill())[boats["status"].isin(missed)])
    return pd.concat(found).sort_index().join(boats[["day", "status"]])


def fishing_spells(survey: Survey, copies: pd.DataFrame) -> Spells:
    interviews = survey.interviews
    order = np.flatnonzero(interviews["status"] == "interviewed")
    order = order[np.lexsort([interviews[name].to_numpy()[order] for name in ("start", "area", "day")])]
    rows = interviews.iloc[order]
    boat, cell = rows["boat"].to_numpy(), (rows["day"] * len(survey.areas) + rows["area"]).to_numpy()
    span = (rows["end"] - rows["start"]).to_numpy()
    hours = span - rows["break_hours"].to_numpy()
    # A trip through several areas is shared among them by time, so that the areas add up to whole trips.
    trip = (span + 1e-12) / np.bincount(boat, span + 1e-12)[boat]

    values = {"boats": trip, "boat_hours": hours}
    blank: dict[str, Booleans] = {}
    unweighed: dict[str, Booleans] = {}
    if "fishers" in rows:
        fishers = _filled(rows["fishers"].to_numpy(), cell)
        values |= {"fisher_trips": fishers * trip, "fisher_hours": fishers * hours}
        blank |= dict.fromkeys(("fisher_trips", "fisher_hours"), rows["fishers"].isna().to_numpy())
    for name, kept, kg in zip(survey.species, survey.kept[order].T, survey.kept_kg[order].T, strict=True):
        fish = values[number_key(name)] = _filled(kept, cell)
        blank[number_key(name)] = np.isnan(kept)
        if name in survey.mean_weights:
            values[weight_key(name)] = np.where(np.isnan(kg), fish * survey.mean_weights[name].kg, kg)
            blank[weight_key(name)] = np.isnan(kept) & np.isnan(kg)
            unweighed[weight_key(name)] = np.isnan(kg) & (fish > 0)

    def columns(by_measure: dict[str, np.ndarray]) -> np.ndarray:
        return np.column_stack([by_measure.get(key, np.zeros(len(rows), dtype=bool)) for key in survey.measures])

    copied = np.bincount(copies["source"].dropna().astype(int), minlength=len(interviews))
    return Spells(
        rows.index.to_numpy(), rows["day"].to_numpy(), rows["area"].to_numpy(), boat, rows["start"].to_numpy(),
        rows["end"].to_numpy(), 1.0 + copied[boat], columns(values), columns(blank), columns(unweighed),
    )  # fmt: skip


def _filled(values: Floats, cell: Integers) -> Floats:
    """A blank takes the mean of its day and area, or else of the survey."""
    if not np.isnan(values).any():
        return values
    series = pd.Series(values)
    return series.fillna(series.groupby(cell).transform("mean")).fillna(series.mean()).to_numpy()
