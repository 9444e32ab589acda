"""Catch and trip rows pooled into parties: the anglers whose fish lie in one bag.

A catch row is one species on one angler's trip. Anglers who could not tell their fish apart have them all on their
leader's row, and only the trip file says who they are.
"""

import numpy as np
import pandas as pd

from ...errors import InputError, Problem, refuse
from ..context import Context
from ..rows import Where
from ..words import key
from .files import COUNTS, FILE, ROW, SAMPLE, chosen, matching, numbers, refuse_rows

_OF_THE_SPECIES = ("common", "spcode")
_ABOUT = ("year", "wave", "month", "state", "fleet", "intsite", "psuid", "imprec", "leader")
_SUMS = ("kept", "released", "all_kept", "all_released")
_AS_THEY_COME = "Use the files as NOAA gives them, each wave once. A spreadsheet rounds the 16 digits of ID_CODE."


def parties_of(
    catch: pd.DataFrame, trips: pd.DataFrame, where: Where, context: Context
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The parties that caught the species or sought it first, indexed by `party`, with their catch and trip rows."""
    interview = [*(name for name in SAMPLE if name in catch and name in trips), "idcode"]
    own = {name: values for name, values in where.items() if key(name) in catch}
    caught = chosen(catch, own, context)
    caught = caught[caught["common"] != ""]
    if caught.empty:
        raise InputError(Problem("None of these rows has any fish.", "Choose other rows.", context.table))
    refuse_rows(
        caught[caught.duplicated([*interview, "common"])], "A trip and species come again in {}.", _AS_THEY_COME
    )

    anglers = _anglers(trips, catch, caught, interview, context)
    caught = caught.merge(anglers[[*interview, *anglers.columns.difference(caught.columns)]], how="left", on=interview)
    remedy = f"Add the trip file of the same year and wave. {_AS_THEY_COME}"
    refuse_rows(caught[caught["party"].isna()], "No trip file has the trip in {}.", remedy)
    caught = _counted(chosen(caught, {name: each for name, each in where.items() if name not in own}, context), context)

    sought = matching(anglers[_sought(anglers, caught)], where)
    sought = sought[~sought["party"].isin(caught["party"]) & (sought["party_trips"] > 0)]
    about = [name for name in (*_ABOUT, "anglers", "party_trips") if name in caught]
    rows = pd.concat([caught[["party", *about, "weight", *_SUMS]], sought[["party", *about]]])
    parties = rows.groupby("party", sort=False).agg(
        dict.fromkeys((*about, "weight"), "first") | dict.fromkeys(_SUMS, "sum")
    )
    return _expanded(parties), caught, anglers[anglers["party"].isin(parties.index)]


def _sought(anglers: pd.DataFrame, caught: pd.DataFrame) -> pd.Series:
    return anglers.get("prim1common", pd.Series("", anglers.index)).isin(caught["common"].unique())


def _anglers(
    trips: pd.DataFrame, catch: pd.DataFrame, caught: pd.DataFrame, interview: list[str], context: Context
) -> pd.DataFrame:
    """The interviews of parties that met or sought the species, each with its party's number, size and weight."""
    trips = trips.assign(leader=trips["leader"].where(trips["leader"] != "", trips["idcode"]))
    concerned = trips["idcode"].isin(caught["idcode"]) | _sought(trips, caught)
    trips = trips[trips["leader"].isin(trips["leader"][concerned])]
    refuse_rows(trips[trips.duplicated(interview)], "A trip comes again in {}.", _AS_THEY_COME)

    # A trip file that was cut down may lack the state or the mode, which the catch file repeats on every row.
    lacking = catch.columns.difference([*trips.columns, *_OF_THE_SPECIES, FILE, ROW])
    repeated = catch.loc[catch["idcode"].isin(trips["idcode"]), [*interview, *lacking]].drop_duplicates(interview)
    trips = trips.merge(repeated, how="left", on=interview).fillna("")

    party = trips.groupby([*interview[:-1], "leader"], sort=False).ngroup()
    contributors = numbers(trips, "cntrbtrs", context).groupby(party)
    return trips.assign(
        party=party,
        anglers=np.fmax(contributors.transform("max"), contributors.transform("size")),
        party_trips=numbers(trips, "wpint", context, "wp_int").groupby(party).transform("sum"),
    )


def _counted(catch: pd.DataFrame, context: Context) -> pd.DataFrame:
    """The fish as they were recorded, and as NOAA adjusts and weights them."""
    headers = {"wpint": "wp_catch"} | {name: name.upper() for name in COUNTS}
    headers |= {f"{name}unadj": f"{name.upper()}_UNADJ" for name in COUNTS}
    values = pd.DataFrame({name: numbers(catch, name, context, header) for name, header in headers.items()})
    refuse(context.problems)
    for name in ("wpint", *COUNTS):
        missing = catch[values[name].isna()]
        refuse_rows(missing, "The value is missing in {}.", "Fill it in or delete the row.", headers[name])
    seen = {name: values[f"{name}unadj"].where(values[f"{name}unadj"] > 0, values[name]) for name in COUNTS}
    # HARVEST is only the dead fish that the interviewer did not see, and CLAIM those that were seen.
    return catch.assign(
        kept=seen["claim"] + seen["harvest"],
        released=seen["release"],
        all_kept=values["wpint"] * (values["claim"] + values["harvest"]),
        all_released=values["wpint"] * values["release"],
        weight=values["wpint"],
    )


def _expanded(parties: pd.DataFrame) -> pd.DataFrame:
    """A limit acts on the fish that were in the bag, so NOAA's adjustment of the counts goes into the expansion.

    A party that kept none stands for the angler trips of those who were interviewed. Releases are then scaled so that
    they too add up to NOAA's.
    """
    landed = parties["all_kept"] > 0
    by_trips = (parties["party_trips"] / parties["anglers"]).replace(0, np.nan).fillna(parties["weight"])
    expansion = (parties["all_kept"] / parties["kept"]).where(landed, by_trips.where(parties["weight"] != 0, 0))
    counts = expansion > 0
    return parties.assign(
        expansion=expansion,
        kept=parties["kept"].where(landed | ~counts, 0),
        released=(parties["all_released"] / expansion).where(counts, parties["released"]),
    )
