"""What was observed of a stock: age samples, biomass estimates and indices."""

import numpy as np
import pandas as pd

from ...arrays import Integers
from ...caveats import critical
from ...errors import Problem, quoted, suggest
from ...stock.stock import AgeSamples, Biology, Series
from ..columns import rows_named
from ..dataset import DataSet
from ..words import key
from .notes import Notes, repeats, too_many

MOST_BIOMASS_ESTIMATES = 1000
_ROUNDING = 0.0201
_SAMPLES_NAMED = 5


def _placed(data: DataSet, name: str, years: Integers, notes: Notes) -> pd.DataFrame:
    """The table's rows that have a place in the model, with each fleet as its position."""
    table, fleets = data.tables[name], data.tables["fleets"]["fleet"].tolist()
    positions = pd.Series(0, table.index)
    if "fleet" in table:
        known = {key(fleet): position for position, fleet in enumerate(fleets)}
        positions = table["fleet"].map({fleet: known.get(key(fleet), -1) for fleet in table["fleet"].unique()})
        for row, fleet in table["fleet"][positions < 0].drop_duplicates().head(_SAMPLES_NAMED).items():
            message = f"{quoted(fleet)} is not in the fleets table."
            notes.problems.append(Problem(message, suggest(fleet, fleets), name, row, "fleet"))
    inside = table["year"].between(years[0], years[-1] + 1)
    if len(outside := table.index[~inside]):
        message = f"The year is outside those of the model, {years[0]} to {years[-1] + 1}, in {rows_named(outside)}."
        notes.problems.append(
            Problem(message, "Extend the catch table, or delete those rows.", name, outside[0], "year")
        )
    return table.assign(fleet=positions)[inside & (positions >= 0)]


def series_of(data: DataSet, name: str, years: Integers, notes: Notes) -> Series:
    """The biomass table or the index table."""
    if name not in data.tables:
        return Series()
    table = _placed(data, name, years, notes)
    series = [column for column in ("fleet", "series") if column in table]
    if name == "index":
        notes.problems += repeats(table, name, [*series, "year"])
        if (alone := ~table.duplicated(series, keep=False)).any():
            notes.warnings.append(
                f"Table index: left out {rows_named(table.index[alone])}, since a fleet's only value shows no trend."
            )
            table = table[~alone]
    else:
        notes.problems += too_many(
            name, None, len(table), MOST_BIOMASS_ESTIMATES, "estimates", "Combine those of each year."
        )
    table = table.sort_values([*series, "year"])
    return Series(
        table["year"].to_numpy(dtype=np.int64),
        table["fleet"].to_numpy(dtype=np.int64),
        table[name].to_numpy(dtype=float),
        table["cv"].to_numpy(dtype=float),
        data.setting(f"{name}_weighting"),
        table["series"].to_numpy(dtype=object) if "series" in table else None,
    )


def age_samples(data: DataSet, biology: Biology, years: Integers, notes: Notes) -> AgeSamples:
    """Fish older than the plus group join it. Those too young to be caught in the model are left out."""
    if "ages" not in data.tables:
        nothing = np.zeros(0, dtype=np.int64)
        return AgeSamples(nothing, nothing, np.zeros(0), np.zeros((0, biology.plus_age)))
    table = _placed(data, "ages", years, notes)
    notes.problems += repeats(table, "ages", ["fleet", "year", "age"])
    grouped = table.reset_index().groupby(["fleet", "year"])
    samples = grouped.agg(
        row=("row", "first"), total=("proportion", "sum"), fish=("sample_size", "max"), least=("sample_size", "min")
    ).reset_index()
    at_age = np.zeros((len(samples), biology.plus_age + 1))
    ages = np.minimum(table["age"].to_numpy(dtype=np.int64), biology.plus_age)
    np.add.at(at_age, (grouped.ngroup().to_numpy(dtype=np.int64), ages), table["proportion"].to_numpy(dtype=float))
    young = at_age[:, : biology.recruit_age].sum(axis=1)
    at_age[:, : biology.recruit_age] = 0
    samples["kept"] = kept = at_age.sum(axis=1)
    if faults := _sample_problems(samples, data.tables["fleets"]["fleet"].tolist()):
        notes.problems += faults
        kept = np.ones(len(samples))
    if young.any():
        notes.warnings.append(
            f"Fish younger than recruit_age ({biology.recruit_age}) are not caught in the model, so they were left out "
            f"of the age samples. They were up to {100 * young.max():.3g}% of a sample."
        )
    oldest = ages.max(initial=0)
    if 2 < oldest < biology.plus_age and at_age[:, oldest].mean() > max(0.02, 1.5 * at_age[:, oldest - 1].mean()):
        notes.warnings.append(
            critical(
                f"The age samples stop at {oldest}, which holds many fish, but the model runs to {biology.plus_age}. "
                f"If {oldest} stands for that age and older, set plus_age to {oldest}."
            )
        )
    return AgeSamples(
        samples["year"].to_numpy(dtype=np.int64),
        samples["fleet"].to_numpy(dtype=np.int64),
        samples["fish"].to_numpy(dtype=float) * kept / (kept + young),
        at_age[:, 1:] / kept[:, None],
    )


def _sample_problems(samples: pd.DataFrame, fleets: list[str]) -> list[Problem]:
    wrong_total = (samples["total"] - 1).abs() > _ROUNDING
    checks = (
        (wrong_total, "proportion", "has proportions that sum to {total:.4g}, not 1",
         "Add any missing ages, or divide each proportion by their sum."),
        (samples["fish"] != samples["least"], "sample_size", "has more than one sample size",
         "Give the effective size of the whole sample in each of its rows."),
        (~wrong_total & (samples["kept"] == 0), "age", "has no fish as old as recruit_age",
         "Delete the sample, or lower recruit_age."),
    )  # fmt: skip
    return [
        Problem(
            f"The {sample.year} sample of {quoted(fleets[sample.fleet])} {fault.format(total=sample.total)}.",
            remedy, "ages", sample.row, column,
        )
        for found, column, fault, remedy in checks
        for sample in samples[found].head(_SAMPLES_NAMED).itertuples()
    ]  # fmt: skip
