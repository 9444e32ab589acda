"""The counts and camera tables, checked and added up to one row for each ramp and time."""

import numpy as np
import pandas as pd

from ...effort.survey import (
    ALL,
    FEWEST_COUNTS,
    MOST_COUNTS,
    MOST_RAMP_YEARS,
    MOST_RAMPS,
    MOST_REGIONS,
    MOST_TIDES,
    FishingCalendar,
)
from ...errors import Problem, listed, quoted
from ..columns import rows_named
from .notes import Notes, too_many

COUNTED = {"counts": "fishing", "camera": "boats"}


def count_problems(name: str, table: pd.DataFrame, calendar: FishingCalendar) -> list[Problem]:
    ramps, years = table["ramp"].nunique(), len(np.unique(calendar.years(table["date"])))
    times = len(table) - int(table.duplicated(_keys(table)).sum())
    fewer = "Fit one part of the fishery at a time, with --where."
    regions, tides = (table[column].nunique() if column in table else 0 for column in ("region", "tide"))
    problems = [
        *too_many(name, None, times, MOST_COUNTS, "counts", fewer),
        *too_many(name, "ramp", ramps, MOST_RAMPS, "ramps", fewer),
        *too_many(name, "ramp", ramps * years, MOST_RAMP_YEARS, "ramps × years", fewer),
        *too_many(name, "region", regions, MOST_REGIONS, "regions", fewer),
        *too_many(name, "tide", tides, MOST_TIDES, "states of the tide",
                  "Give states such as high, outgoing, low and incoming, not heights or times."),
    ]  # fmt: skip
    if times < FEWEST_COUNTS:
        message = f"A fit needs at least {FEWEST_COUNTS} counts at different ramps or times, and this has {times}."
        problems.append(
            Problem(message, "Add more days or ramps, or remove the table if only the other model is wanted.", name)
        )
    elif not table[COUNTED[name]].any():
        remedy = "Check that this is the column of boats counted."
        problems.append(Problem("Every count is 0, so there is no effort to index.", remedy, name, None, COUNTED[name]))
    if "region" in table:
        homes = table.drop_duplicates(["ramp", "region"])
        problems += [
            Problem(
                f"Ramp {quoted(ramp)} is in region {quoted(region)} here, and in another above.",
                "Give each ramp one region. If they are two ramps, give them different names.",
                name, row, "region",
            )
            for row, ramp, region in homes.loc[homes["ramp"].duplicated(), ["ramp", "region"]].head(5).itertuples()
        ]  # fmt: skip
    return problems


def camera_regions(camera: pd.DataFrame, counts: pd.DataFrame | None, notes: Notes) -> pd.DataFrame:
    """A camera's ramp is in the same region as in the counts table."""
    if counts is None or "region" not in counts:
        return camera
    homes = counts.drop_duplicates("ramp").set_index("ramp")["region"]
    regions = camera["ramp"].map(homes).astype(object)
    if "region" in camera:
        if len(rows := camera.index[regions.notna() & (regions != camera["region"])]):
            message = f"Ramp {quoted(camera.loc[rows[0], 'ramp'])} is in {quoted(regions[rows[0]])} in table counts."
            notes.problems.append(Problem(message, "Give it the same region in both.", "camera", rows[0], "region"))
        return camera
    if homes.nunique() == 1:
        return camera.assign(region=homes.iloc[0])
    if len(rows := camera.index[regions.isna()]):
        names = listed(map(quoted, camera.loc[rows, "ramp"].unique()))
        remedy = "Add a region column, or spell the ramps as table counts does."
        notes.problems.append(Problem(f"The region is not known for {names}.", remedy, "camera", rows[0], "ramp"))
    # Ramps that were just refused take any region, so that the later checks do not report them again.
    return camera.assign(region=regions.fillna(homes.iloc[0]))


def camera_days(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    return _added_up("camera", table, notes).rename(columns={"boats": "count"})


def interview_counts(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    counts = _added_up("counts", table, notes)
    if "not_fishing" in counts:
        counts["known"] = counts["fishing"] + counts["not_fishing"]
    counts["count"] = counts["fishing"]
    if "unknown" in counts and counts["unknown"].any():
        counts["count"] += counts["unknown"] * _share_fishing(counts, notes)
    return counts.drop(columns=["not_fishing", "unknown", *([] if "known" in counts else ["fishing"])], errors="ignore")


def _keys(table: pd.DataFrame) -> list[str]:
    return [column for column in ("date", "ramp", "hour") if column in table]


def _added_up(name: str, table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    keys = _keys(table)
    if len(repeats := table.index[table.duplicated(keys)]):
        time = "hour" if "hour" in table else "day"
        notes.warnings.append(
            f"Table {name}: added {rows_named(repeats)} to an earlier row for the same ramp and {time}."
        )
    if len(copies := table.index[table.duplicated()]):
        notes.warnings.append(
            f"Table {name} has exact duplicates, in the columns that are used: {rows_named(copies)}. They were added "
            "in like any other row, so delete those that were entered twice."
        )
    labels = [column for column in ("ramp", "region", "tide") if column in table or column == "region"]
    table = table.assign(region=table.get("region", ALL)).astype(dict.fromkeys(labels, "category"))
    numbers = [column for column in ("fishing", "not_fishing", "unknown", "boats") if column in table]
    groups = table.groupby(keys, observed=True)
    return groups[labels[1:]].first().join(groups[numbers].sum(skipna=False)).reset_index()


def _share_fishing(counts: pd.DataFrame, notes: Notes) -> pd.Series | float:
    """Section 2.1. Where no boat's activity is known, the share is that of the ramp that day, or on any day."""
    if "known" not in counts or not counts["known"].sum():
        notes.warnings.append("Every unknown boat was taken to be fishing, since no boats are recorded as not fishing.")
        return 1.0
    known = counts[["fishing", "known"]].where(counts["known"].notna(), 0.0)
    share = known["fishing"] / known["known"]
    if borrowed := int((share.isna() & (counts["unknown"] > 0)).sum()):
        notes.warnings.append(
            f"In {borrowed:,} of the counts no boat's activity is known. Their unknown boats were shared out as that "
            "ramp's other boats were."
        )
    for keys in (["ramp", "date"], ["ramp"]):
        pooled = known.groupby([counts[key] for key in keys], observed=True).transform("sum")
        share = share.fillna(pooled["fishing"] / pooled["known"])
    return share.fillna(known["fishing"].sum() / known["known"].sum())
