"""A data set as the bag fit's `Bags`."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...bags.parties import Parties
from ...bags.surveys import MOST_BAG_SIZES, MOST_SURVEYS, MOST_TRIPS, Bags
from ...errors import InputError, Problem, listed, quoted, refuse
from ...results import applicable
from ...rules import as_ceiling
from ..columns import rows_named
from ..dataset import DataSet
from ..subsets import baseline, baseline_warnings
from .notes import too_many
from .records import parties_input

_LEAST_TO_SHOW_GROUPS = 30


def bags_input(data: DataSet) -> Bags | Parties:
    """The input of the bag fit.

    Parameters
    ----------
    data : DataSet
        With a bags table, of single anglers, or else a trips table, of parties.

    Returns
    -------
    bags.Bags or bags.Parties
        Trips by the fish that they kept.
    """
    data, left_out = baseline(data), baseline_warnings(data)
    found = parties_input(data) if "trips" in data.tables and "bags" not in data.tables else angler_bags(data)
    return replace(found, warnings=(*left_out, *found.warnings)) if left_out else found


def angler_bags(data: DataSet) -> Bags:
    """The bags, counted by survey, bag limit and size."""
    refuse(data.lacks(tables=("bags",)))
    return data.once("bags", ("current_bag_limit",), lambda: _counted(data))


def _counted(data: DataSet) -> Bags:
    table = data.tables["bags"]
    limits, warnings = _limits(data)
    codes, names = pd.factorize(table["survey"])
    rows = pd.DataFrame(
        {"survey": codes, "limit": limits, "kept": table["kept"], "trips": table["trips"], "row": table.index}
    )
    cells = (
        rows[rows["trips"] > 0].groupby(["survey", "limit", "kept"]).agg({"trips": "sum", "row": "first"}).reset_index()
    )
    _check_amount(cells)
    refuse(_grouped_bags(cells, names))

    # A survey with every bag at the limit would fit any mean that is large enough.
    usable = np.isin(np.arange(len(names)), cells["survey"][cells["kept"] != cells["limit"]])
    cells = cells[usable[cells["survey"]]]
    if not cells["kept"].any():
        message = "Every bag is at the limit" if cells.empty else "No fish were kept"
        remedy = "The fit needs bags of several sizes: check this column and the bag limit."
        raise InputError(Problem(f"{message}, so there is nothing to fit.", remedy, "bags", column="kept"))
    if not usable.all():
        warnings.append(
            "These surveys were left out, because they have no bag other than at the limit, and so cannot show how "
            f"many fish were caught: {listed(map(quoted, names[~usable]))}."
        )
    return Bags(
        tuple(map(str, names[usable])),
        (np.cumsum(usable) - 1)[cells["survey"]],
        cells["limit"].to_numpy(float),
        cells["kept"].to_numpy(np.int64),
        cells["trips"].to_numpy(float),
        (*warnings, *_doubts(cells, names)),
    )


def _limits(data: DataSet) -> tuple[Floats, list[str]]:
    table, current = data.tables["bags"], as_ceiling(data.setting("current_bag_limit"))
    if "bag_limit" not in table:
        return np.full(len(table), current), []
    blank = table.index[table["bag_limit"].isna()]
    if len(blank) and "current_bag_limit" not in data.settings:
        remedy = "Fill it in, with none where there was no limit, or set current_bag_limit."
        raise InputError(
            Problem(f"The value is missing in {rows_named(blank)}.", remedy, "bags", blank[0], "bag_limit")
        )
    warnings = (
        [f"Table bags has no bag_limit in {rows_named(blank)}, so current_bag_limit was used."] if len(blank) else []
    )
    return table["bag_limit"].fillna(current).to_numpy(float), warnings


def _check_amount(cells: pd.DataFrame) -> None:
    if cells.empty:
        raise InputError(Problem("Every count is 0.", "Give the trips that kept each bag.", "bags", column="trips"))
    largest = cells.groupby(["survey", "limit"])["kept"].max()
    sizes = "sizes of bag over all the surveys, from 0 to each one's largest"
    refuse(
        too_many("bags", "survey", cells["survey"].nunique(), MOST_SURVEYS, "surveys", "Join small surveys together.")
        + too_many("bags", "trips", cells["trips"].sum(), MOST_TRIPS, "trips",
                   "Give the trips that were seen, not scaled up.")
        + too_many("bags", "kept", (largest + 1).sum(), MOST_BAG_SIZES, sizes,
                   "Join small surveys together, and check the largest bags.")
    )  # fmt: skip


def _grouped_bags(cells: pd.DataFrame, names: pd.Index) -> list[Problem]:
    """Most bags are of a few well-used sizes with no neighbour: in the whole table, or else in some surveys."""
    # Bags pile up at 0 and at the limit in any survey.
    counted = cells[cells["kept"] > 0].assign(trips=cells["trips"].where(cells["kept"] != cells["limit"], 0.0))
    for parts in (counted.assign(survey=-1), counted):
        sizes = parts.groupby(["survey", "kept"], as_index=False).agg({"trips": "sum", "row": "min"})
        beside = (sizes["survey"].diff() == 0) & (sizes["kept"].diff() == 1)
        alone = sizes[~beside & ~beside.shift(-1, fill_value=False) & (sizes["trips"] >= 5)]
        found = alone.groupby("survey")["trips"].agg(["sum", "size"])
        totals = sizes.groupby("survey")["trips"].sum()[found.index]
        grouped = found.index[(found["size"] > 1) & (found["sum"] >= np.maximum(0.8 * totals, _LEAST_TO_SHOW_GROUPS))]
        if len(grouped):
            return [_grouping_problem(alone[alone["survey"] == code], names) for code in grouped[:20]]
    return []


def _grouping_problem(sizes: pd.DataFrame, names: pd.Index) -> Problem:
    code = sizes["survey"].iloc[0]
    whose = "The bags" if code < 0 else f"The bags of survey {quoted(names[code])}"
    common = ", ".join(map(str, sizes["kept"][:6])) + ", …" * (len(sizes) > 6)
    return Problem(
        f"{whose} look recorded in groups, not counted: most have one of a few sizes ({common}), and none has a size "
        "next to those.",
        "The fit cannot tell where in its group a bag lies. Give the exact number that each angler kept, and the trips "
        "as they were seen, not scaled up.",
        "bags", int(sizes["row"].min()), "kept",
    )  # fmt: skip


def _doubts(cells: pd.DataFrame, names: pd.Index) -> list[str]:
    limits = cells.groupby("survey")["limit"].nunique()
    sizes = cells.sort_values("kept")
    largest = sizes.iloc[-1]
    next_largest = sizes["kept"].iloc[-2] if len(sizes) > 1 else largest["kept"]
    doubts = {
        "The trips column has fractions. The intervals take it as a count of bags seen, so they are wrong if it "
        "holds shares or survey weights.": (cells["trips"] % 1).any(),
        "Bags under different limits share one mean in these surveys: "
        f"{listed(map(quoted, names[limits.index[limits > 1]]))}. To give each its own, name them apart in the "
        "survey column.": (limits > 1).any(),
        f"The bag of {largest['kept']:,.0f} fish in row {largest['row']:.0f} is far above the next largest, "
        f"{next_largest:,}, and sways the fit. Check it.": largest["kept"] > 5 * next_largest + 10,
    }  # fmt: skip
    return applicable(doubts)
