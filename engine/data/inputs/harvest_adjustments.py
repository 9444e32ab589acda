"""A harvest survey's adjustments."""

import numpy as np
import pandas as pd

from ...harvest.survey import Adjustment
from ..dataset import DataSet
from .harvest_catch import of_our_species
from .notes import Notes

MOST_ADJUSTMENTS = 200


def read_adjustments(data: DataSet, weighed: set[str], notes: Notes) -> tuple[Adjustment, ...]:
    if "adjustments" not in data.tables:
        return ()
    table = of_our_species(data, "adjustments", notes).reindex(columns=["species", "name", "share", "number", "kg"])
    names = pd.Series(np.array(data.setting("species"))[table["species"]], table.index)
    share, amount = table["share"].notna(), table[["number", "kg"]].notna().any(axis=1)
    faults = (
        (None, share == amount, "There must be either a share or an amount in {rows}.",
         "Give a share, or else a number or kg. Use two rows for both."),
        ("share", table["share"] >= 1, "The share is the whole harvest in {rows}.", "Use less than 1."),
        ("number", amount & table["number"].isna() & ~names.isin(weighed),
         "There is only a weight in {rows}, and no fish of the species was weighed or measured.", "Give the number."),
        (None, pd.Series(np.arange(len(table)) >= MOST_ADJUSTMENTS, table.index),
         f"The limit of {MOST_ADJUSTMENTS} adjustments is passed in {{rows}}.", "Add some of them together."),
        ("share", (1 - table["share"].where(table["share"] < 1)).groupby(names).cumprod() < 1e-3,
         "The shares multiply the harvest by over 1,000 by {rows}.", "Check them: 5% is 0.05."),
    )  # fmt: skip
    for fault in faults:
        notes.fault("adjustments", *fault)
    rows = table.assign(species=names).astype(object)
    return tuple(Adjustment(*row) for row in rows.where(rows.notna(), None).itertuples(index=False))
