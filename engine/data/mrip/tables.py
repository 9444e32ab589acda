"""NOAA's files as the tables of a data set."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from ...caveats import critical, note
from ...errors import InputError, Problem, listed, quoted, refuse
from ..context import Context
from ..files import Source
from ..months import months_in_words
from ..rows import Where
from ..sheet import sheet_of
from ..words import key
from .files import FILE, chosen, kind_of, matching, stack
from .parties import parties_of
from .sizes import of_catch, with_measures

_KINDS = ("catch", "trip", "size")


@dataclass(frozen=True)
class MripTables:
    """What NOAA's files come to."""

    tables: dict[str, Source]
    """`trips`, `lengths` or both, under their standard headers."""
    settings: dict[str, object]
    """Those that the files give."""
    warnings: tuple[str, ...]
    rows_used: dict[str, int]
    """By file."""


def is_mrip(sources: Sequence[Source]) -> bool:
    return any(map(kind_of, sources))


def read_survey(sources: Sequence[Source], where: Where) -> MripTables:
    """The parties that caught or sought the species, and their measured fish.

    `where` may name a header of the catch or trip file, or `species`, `state` or `fleet`. Sources that are not MRIP's
    are passed over.
    """
    where = {"common" if key(name) == "species" else name: values for name, values in where.items()}
    context = Context("MRIP catch", decimal_mark="point")
    catch, trips, sizes = (stack(sources, kind, where, context) for kind in _KINDS)
    refuse(context.problems)
    if catch is None and trips is None and sizes is not None:
        return _sizes_alone(sizes, where, context)
    if catch is None or trips is None:
        kind, why = ("catch", "holds the fish") if catch is None else ("trip", "says which anglers share a catch")
        remedy = f"Put NOAA's {kind} file for each wave, such as {kind}_20186.csv, in the same folder, zip or upload."
        raise InputError(Problem(f"These are MRIP files, but the {kind} file, which {why}, is missing.", remedy))

    parties, caught, anglers = parties_of(catch, trips, where, context)
    used = [caught[FILE], anglers[FILE]]
    species = caught["common"].value_counts().index
    labels = _labels(parties, parties["leader"], species)
    tables = {"trips": parties[["anglers", "kept", "released", "expansion"]].join(labels)}
    context.warnings += _about_parties(parties, species)
    if sizes is not None and len(species) == 1:
        fish = with_measures(of_catch(sizes, caught), context)
        labels = labels.drop(columns=["site", "month"], errors="ignore").loc[fish["party"]].set_axis(fish.index)
        tables |= _lengths(fish, labels, context)
        used += [fish[FILE][fish["length"].notna()]] * ("lengths" in tables)
    settings = _season(trips if "wave" in trips else catch, where, context) | {"empty_trips": "left out"}
    made = {name: _source(name, table) for name, table in tables.items()}
    return MripTables(made, settings, tuple(context.warnings), pd.concat(used).value_counts().to_dict())


def _sizes_alone(sizes: pd.DataFrame, where: Where, context: Context) -> MripTables:
    context.table = "MRIP size"
    fish = chosen(sizes, where, context)
    fish = with_measures(fish[fish["common"] != ""], context)
    species = fish["common"].value_counts().index
    if len(species) > 1:
        remedy = f'Choose one, with --where "species=NAME": {listed(map(quoted, species))}.'
        raise InputError(Problem("The size file holds several species.", remedy, context.table, column="common"))
    labels = _labels(fish, fish["idcode"], species).drop(columns=["trip", "month"], errors="ignore")
    if not (tables := _lengths(fish, labels, context)):
        raise InputError(Problem("None of these fish was measured.", "Choose other rows.", context.table))
    settings = _season(sizes, where, context)
    if landed := fish["expansion"].sum():
        settings["harvest_number"] = float(landed / fish["year"].nunique())
    used = fish[FILE][fish["length"].notna()].value_counts().to_dict()
    return MripTables({"lengths": _source("lengths", tables["lengths"])}, settings, tuple(context.warnings), used)


def _labels(rows: pd.DataFrame, codes: pd.Series, species: pd.Index) -> pd.DataFrame:
    """When, where and who. An ID_CODE holds the date, but a copied record keeps the year that it was copied from."""
    year = rows["year"].str.removesuffix(".0")
    day = codes.str[9:13].mask(codes.str[9:13].eq("0229") & year.ne(codes.str[5:9]), "0228")
    dates = pd.to_datetime(year + day, format="%Y%m%d", errors="coerce")
    trip = year + "-" + codes
    repeat = trip.groupby(trip).cumcount()
    labels = pd.DataFrame({
        "year": year,
        "fleet": rows.get("fleet"),
        "month": dates.dt.month,
        "date": dates.dt.strftime("%Y-%m-%d"),
        "site": rows["state"] + " " + rows["intsite"].replace("", None) if {"state", "intsite"} <= {*rows} else None,
        "trip": trip.where(repeat == 0, trip + "-" + repeat.astype(str)),
        "region": rows.get("state"),
        "species": species[0].capitalize() if len(species) == 1 else None,
        "cluster": rows.get("psuid"),
    })  # fmt: skip
    return labels.loc[:, (labels.notna() & labels.ne("")).all()]


def _lengths(fish: pd.DataFrame, labels: pd.DataFrame, context: Context) -> dict[str, pd.DataFrame]:
    measured = fish[fish["length"].notna()]
    if not measured["expansion"].any():
        context.warnings.append("The MRIP size files have no measured fish for these rows, so sizes are unknown.")
        return {}
    context.warnings.append(
        note(
            f"Of the {len(fish):,} fish in the MRIP size files, {len(measured):,} were measured and "
            f"{measured['weight'].count():,} of those weighed. Lengths and weights that NOAA imputed were not used."
        )
    )
    table = measured[["length", "weight", "expansion"]].dropna(axis=1, how="all").assign(length_type="fork")
    return {"lengths": table.rename(columns={"length": "length (mm)"}).join(labels)}


def _season(rows: pd.DataFrame, where: Where, context: Context) -> dict[str, object]:
    """The months that the files cover, whether or not the species was met in them."""
    if "wave" not in rows:
        return {}
    in_time = {name: values for name, values in where.items() if key(name) in ("year", "wave", "month")}
    waves = matching(rows, in_time)[["year", "wave"]].drop_duplicates().apply(pd.to_numeric, errors="coerce")
    waves = waves[waves["wave"].isin(range(1, 7))].dropna().astype(int)
    months = pd.concat([waves.assign(month=2 * waves["wave"] - back) for back in (1, 0)])
    months = matching(months.astype(str), in_time).astype(int)
    by_year, covered = months.groupby("year")["month"].agg(set), set(months["month"])
    if short := [f"{year} lacks {months_in_words(covered - own)}" for year, own in by_year.items() if own != covered]:
        context.warnings.append(
            critical(
                f"The MRIP files do not cover the same months in every year, so the yearly mean is too low and the "
                f"years cannot be compared: {'; '.join(short[:3])}{'; and so on' if len(short) > 3 else ''}. Add the "
                "missing waves, or keep only those that every year has, as with --where WAVE=6."
            )
        )
    return {"survey_months": tuple(calendar.month_abbr[month] for month in sorted(covered))} if covered else {}


def _about_parties(parties: pd.DataFrame, species: pd.Index) -> list[str]:
    warnings: list[str] = []
    if len(species) > 1:
        warnings.append(
            critical(
                f"The MRIP catch mixes several species ({listed(map(quoted, species), 6)}), and they were added "
                'together as if under one bag limit. To use one, keep only its rows: --where "common=NAME".'
            )
        )
    if "imprec" in parties and (copies := (pd.to_numeric(parties["imprec"], errors="coerce") == 1).sum()):
        warnings.append(
            f"NOAA filled gaps in its sampling with records from earlier years: {copies:,} of these {len(parties):,} "
            "parties. They count in the totals, but fished under the rules of their own year."
        )
    empty = (parties["kept"] + parties["released"] == 0).sum()
    summary = (
        f"The MRIP catch was read as {len(parties):,} parties, of which {empty:,} sought the species first and caught "
        f"none, and {(parties['anglers'] > 1).sum():,} are groups that share one catch. Other anglers count as "
        "parties of their own, so a boat limit would cut more than is shown."
    )
    return [*warnings, note(summary)]


def _source(name: str, table: pd.DataFrame) -> Source:
    sheet = sheet_of(name, table)
    return Source(name, lambda: sheet)
