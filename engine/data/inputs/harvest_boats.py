"""A harvest survey's flights and interviews."""

import numpy as np
import pandas as pd

from ...caveats import critical
from ...errors import Problem, listed, quoted
from ...harvest.survey import STATUSES
from ..columns import rows_named
from ..dataset import DataSet
from .notes import Notes, names_in, positions

MOST_BOATS_A_DAY = 50_000
_LONG_NIGHT_HOURS = 16
_NIGHT_ENDS = 4
_HOURS_A_FLIGHT = 1
_HOURS_APART = 0.4
_MOST_NIGHTS = 14
_DECIMALS = 9
"""Times are rounded, so that the same time is equal however it was written."""


def read_flights(data: DataSet, dates: pd.Index, areas: tuple[str, ...], notes: Notes) -> pd.DataFrame:
    """A row for each count, with the kinds of boat scaled and added."""
    table, types = _whole_counts(data.tables["flights"], notes), data.tables.get("boat_types")
    boats = table["boats"].astype(float)
    if "boat_type" in table and types is not None:
        kind = positions(table["boat_type"], types["boat_type"])
        message = f"The boat type has no scalar in {{rows}}: {names_in(table['boat_type'], kind < 0)}."
        notes.fault("flights", "boat_type", kind < 0, message, "Add it to the boat_types table.")
        repeated = types["boat_type"].duplicated()
        notes.fault("boat_types", "boat_type", repeated, "It is given again in {rows}.", "Keep one row for each.")
        boats = boats * types["scalar"].to_numpy()[kind]
    elif "boat_type" in table and table["boat_type"].nunique() > 1:
        notes.warnings.append("There is no boat_types table, so every kind of boat counts as one.")
    elif types is not None:
        notes.warnings.append("The flights have no boat_type column, so the boat_types table was not used.")
    notes.doubt(
        "flights", table.drop(columns="boats").duplicated(),
        "the date, area and time repeat an earlier row in {rows}. The counts were added, as parts of one area.",
    )  # fmt: skip
    if "boat_type" in table:
        kinds = table.groupby(["date", "area", "time"])["boat_type"].transform("nunique")
        notes.doubt(
            "flights", kinds < table["boat_type"].nunique(),
            "the count in {rows} lacks a kind of boat that others have, so none of that kind are in its total. If "
            "they were not counted, leave the whole count blank. If there were none, add a row with 0.",
        )  # fmt: skip
    flights = pd.DataFrame(
        {
            "day": dates.get_indexer(table["date"]),
            "area": positions(table["area"], areas),
            "time": table["time"].round(_DECIMALS),
            "boats": boats,
        }
    )
    gaps = flights.sort_values("time").groupby(["day", "area"])["time"].diff().sort_index()
    if (close := (gaps > 0) & (gaps < _HOURS_APART)).any():
        notes.warnings.append(
            critical(
                f"Table flights: the count in {rows_named(close.index[close])} is only minutes after another of that "
                "area, and the two were averaged. If they are parts of one count, give --column part=HEADER."
            )
        )
    return flights.groupby(["day", "area", "time"], as_index=False).sum()


def _whole_counts(table: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The parts of an area that were flown one after another get one time, and so are added."""
    if "part" not in table:
        return table
    table = table.assign(part=table["part"].fillna("")).sort_values(["date", "area", "time"], kind="stable")
    starts, before = [], None
    seen: dict[str, float] = {}
    for *place, time, part in zip(table["date"], table["area"], table["time"], table["part"], strict=True):
        is_new = (
            before is None or place != before[0] or time > before[1] + _HOURS_A_FLIGHT or seen.get(part, time) != time
        )
        seen = {part: time} if is_new else seen | {part: time}
        starts.append(is_new)
        before = (place, time)
    counts = table.groupby(np.cumsum(starts))
    parts = table.groupby("area")["part"].agg(set)
    lacking = counts["part"].transform("nunique") < table["area"].map(parts.map(len))
    table = table.assign(time=counts["time"].transform("mean"))
    # Where most counts lack a part, the column cannot name parts that were each to be flown.
    if 0 < lacking.mean() < 0.5:
        short = table[lacking].groupby(["date", "area", "time"])["part"].agg(set)
        names = {quoted(part) for (_, area, _), own in short.items() for part in parts[area] - own}
        notes.warnings.append(
            f"Table flights: left out {rows_named(table.index[lacking])}, since that count has no row for "
            f"{listed(sorted(names))}, and so its sum is unknown. If no boats were there, add a row with 0."
        )
        table = table[~lacking]
    elif lacking.any():
        notes.warnings.append(
            critical(
                "Table flights: most counts lack some of their area's parts, which were taken to have no boats: "
                f"{listed(map(quoted, table['part'].unique()))}. If each is an area, give --column area=HEADER."
            )
        )
    return table.sort_index()


def read_interviews(
    data: DataSet, dates: pd.Index, areas: tuple[str, ...], notes: Notes
) -> tuple[pd.DataFrame, tuple[str, ...]]:
    """The interviews as a `Survey` holds them, and the names of the ramps."""
    table = data.tables["interviews"]
    status = table["status"].fillna("interviewed").astype(pd.CategoricalDtype(STATUSES))
    fished, area = status == "interviewed", positions(table["area"], areas)
    for column in ("area", "start", "end"):
        notes.fault(
            "interviews", column, fished & table[column].isna(), "An interviewed boat has none in {rows}.",
            "Fill it in, or set the status to not_fishing or refused_fishing.",
        )  # fmt: skip
    unknown = fished & table["area"].notna() & (area < 0)
    message = f"No flight counted this area, in {{rows}}: {names_in(table['area'], unknown)}."
    notes.fault("interviews", "area", unknown, message, f"Use one of: {listed(areas, 20)}. Or add its flights.")

    ramp, ramps = pd.factorize(table["ramp"]) if "ramp" in table else (np.zeros(len(table), dtype=int), ["all"])
    start, end = table["start"].round(_DECIMALS), table["end"].round(_DECIMALS)
    nights = (table["end_date"] - table["date"]).dt.days if "end_date" in table else pd.Series(0, table.index)
    notes.doubt(
        "interviews", (nights < 0) | (nights > _MOST_NIGHTS),
        f"the end date in {{rows}} is before the start or over {_MOST_NIGHTS} days after it, and was not used.",
    )  # fmt: skip
    end = end + 24 * np.fmax(end < start, nights.where(nights <= _MOST_NIGHTS))
    interviews = pd.DataFrame(
        {"day": dates.get_indexer(table["date"]), "area": area, "ramp": ramp, "boat": _boat_numbers(table)}
    ).assign(status=status, start=start, end=end, break_hours=table.get("break_hours", 0.0))
    interviews["break_hours"] = interviews["break_hours"].fillna(0.0)
    interviews["returned"] = _times_back(table, interviews)
    if "fishers" in table and table.loc[fished, "fishers"].notna().any():
        interviews["fishers"] = table["fishers"]
    if "returned" not in table and not status.isin(("interviewed", "not_fishing")).all():
        notes.warnings.append(
            "Table interviews has no returned column, so its rows are taken to be in order of return. That decides "
            "which boat is copied for each one that was not interviewed."
        )
    _check_boats(table, interviews, notes)
    return interviews, tuple(ramps)


def _boat_numbers(table: pd.DataFrame) -> pd.Series:
    """Each boat goes by the position of its first row."""
    own = pd.Series(np.arange(len(table)), table.index)
    if "boat" not in table:
        return own
    return own.groupby([table["date"], table["boat"]]).transform("first").fillna(own).astype(np.int64)


def _times_back(table: pd.DataFrame, interviews: pd.DataFrame) -> pd.Series:
    """What puts a ramp's boats in order. A boat with no time came back when it stopped, or after the row above."""
    if "returned" not in table:
        return pd.Series(0.0, table.index)
    # A boat that gave no start came back after midnight if that was in the small hours, before any boat began.
    first_start = interviews.groupby("day")["start"].transform("min")
    earliest = interviews["start"].fillna(np.fmin(first_start, _NIGHT_ENDS))
    back = (table["returned"] + 24 * (table["returned"] < earliest)).fillna(interviews["end"])
    back = back.groupby([interviews["day"], interviews["ramp"]]).ffill().fillna(0.0)
    return back.groupby(interviews["boat"]).transform("max")


def _check_boats(table: pd.DataFrame, interviews: pd.DataFrame, notes: Notes) -> None:
    fished, span = interviews["status"] == "interviewed", interviews["end"] - interviews["start"]
    for column in ("ramp", "status"):
        values = interviews[column].to_numpy()
        notes.fault(
            "interviews", column, pd.Series(values != values[interviews["boat"]], table.index),
            "It differs from an earlier row of the same date and boat in {rows}.",
            "Give each trip a boat name of its own on that date, or leave the boat blank.",
        )  # fmt: skip
    notes.fault(
        "interviews", "break_hours", fished & (interviews["break_hours"] > span + 1e-5),
        "The break is longer than the trip in {rows}.", "Give it in hours.",
    )  # fmt: skip
    notes.doubt(
        "interviews", fished & (table["end"] < table["start"]) & (span > _LONG_NIGHT_HOURS),
        f"the end is before the start in {{rows}}, which makes a trip of over {_LONG_NIGHT_HOURS} hours through the "
        "night. Check for swapped times, or a 12-hour clock.",
    )  # fmt: skip
    notes.doubt(
        "interviews", fished & (span >= 24),
        f"the trip in {{rows}} lasts a day or more (up to {span.max():.0f} hours), and counts on its first day.",
    )  # fmt: skip
    spells = interviews[fished].sort_values("start")
    notes.doubt(
        "interviews", (spells["start"] < spells.groupby("boat")["end"].shift()).sort_index(),
        "the times overlap another row of the same date and boat in {rows}. Give one row for each area that a boat "
        "fished, with the catch of all its fishers.",
    )  # fmt: skip
    if (busiest := table["date"].value_counts().max()) > MOST_BOATS_A_DAY:
        message = f"One day has {busiest:,} rows, and the limit is {MOST_BOATS_A_DAY:,}."
        notes.problems.append(Problem(message, "Check the dates, or estimate each region apart.", "interviews"))
