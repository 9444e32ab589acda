"""A data set as the trip records method's `Records`."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from ...caveats import critical
from ...errors import InputError, Problem, listed, quoted, refuse
from ...growth import mean_lengths
from ...results import applicable
from ...rules import Rule
from ...stock.accepted.assessment import RECREATIONAL
from ...trips.discards import selectivities
from ...trips.records import MOST_FLEETS, MOST_YEARS, KeptLengths, Records, StockAtAge
from ...units import CM_PER_UNIT
from ..columns import rows_named
from ..dataset import DataSet
from ..months import months_in_words, survey_months
from ..subsets import baseline, baseline_warnings
from .accepted import accepted_input, has_accepted
from .lengths import current_rule, kept_at_length, length_classes
from .notes import too_many

_FEW_TRIPS = 30
_GROWTH = ("growth_linf", "growth_k", "growth_t0", "length_cv")

_Part = TypeVar("_Part")


def trips_input(data: DataSet) -> Records:
    """Build the input of the trip records method from a data set.

    Parameters
    ----------
    data : DataSet
        With a trips table, and any discards at age and measured lengths.

    Returns
    -------
    Records
        For `engine.trips.predict` and `engine.trips.grid`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    data, left_out = baseline(data), baseline_warnings(data)
    problems: list[Problem] = []

    def attempt(build: Callable[[DataSet], _Part]) -> _Part | None:
        try:
            return build(data)
        except InputError as error:
            problems.extend(error.problems)
            return None

    table, current, stock, lengths = attempt(_trips), attempt(current_rule), attempt(_stock), attempt(_kept_lengths)
    if problems or table is None or current is None:
        raise InputError(*problems)

    (fleet, fleets), (year, years) = pd.factorize(table["fleet"], sort=True), pd.factorize(table["year"], sort=True)
    columns = ["fleet", "year", "anglers", "kept", "released"]
    limits = {"anglers": table["anglers"] * table["days"], "released": table["released"].fillna(0.0)}
    alike = table.assign(fleet=fleet, year=year, **limits).groupby(columns, as_index=False)["expansion"].sum()
    records = Records(
        tuple(fleets),
        tuple(years),
        fleet=alike["fleet"].to_numpy(np.int64),
        year=alike["year"].to_numpy(np.int64),
        **{name: alike[name].to_numpy(float) for name in (*columns[2:], "expansion")},
        current=Rule(current.bag_limit, current.min_size, current.max_size),
        current_boat_limit=data.setting("current_boat_limit"),
        legal_share=data.setting("legal_share"),
        stock=stock,
        lengths=lengths,
        unit=data.setting("length_unit"),
        months=_months(data),
    )
    return replace(records, warnings=(*left_out, *_sample_warnings(data, table), *_record_warnings(data, records)))


def _trips(data: DataSet) -> pd.DataFrame:
    """The rows that stand for any real trips."""
    refuse(data.lacks(tables=("trips",)))
    table = data.tables["trips"]
    problems = []
    for column, most in (("fleet", MOST_FLEETS), ("year", MOST_YEARS)):
        problems += too_many("trips", column, table[column].nunique(), most, f"{column}s", "Join some together.")
    if not table["expansion"].any():
        remedy = "Give the real trips that each row stands for, or remove the column."
        problems.append(Problem("Every value is 0.", remedy, "trips", column="expansion"))
    refuse(problems)
    table = table[table["expansion"] > 0]
    caught = table["kept"] + table["released"].fillna(0.0) > 0
    return table[caught] if data.setting("empty_trips") == "left out" and caught.any() else table


def _months(data: DataSet) -> tuple[int, ...]:
    """Those that the survey covers or, failing that, those with a trip. Empty for a whole year, or if unknown."""
    recorded = data.tables["trips"].get("month", pd.Series([np.nan]))
    months = survey_months(data) or (() if recorded.isna().any() else tuple(sorted(map(int, recorded.unique()))))
    return months if len(months) < 12 else ()


def _stock(data: DataSet) -> StockAtAge | None:
    if "discards" not in data.tables:
        return _accepted_stock(data) if has_accepted(data) else None
    table = data.tables["discards"].sort_values("age", kind="stable")
    unset = tuple(name for name in ("current_min_size", "oldest_undersize_age") if name not in data.settings)
    problems = data.lacks(settings=(*_GROWTH, *unset))
    if len(repeats := table.index[table["age"].duplicated()]):
        message = f"An age comes again in {rows_named(repeats)}."
        problems.append(Problem(message, "Give one row an age, for one year.", "discards", repeats[0], "age"))
    oldest = data.setting("oldest_undersize_age")
    young = table["age"].to_numpy() <= (-1 if oldest is None else oldest)
    selectivity = table.get("discard_selectivity", pd.Series(np.nan, table.index))
    if len(blank := table.index[young & selectivity.isna()]):
        remedy = f"Give it for every age up to oldest_undersize_age, which is {oldest}."
        message = f"The value is missing in {rows_named(blank)}."
        problems.append(Problem(message, remedy, "discards", blank[0], "discard_selectivity"))
    refuse(problems)

    ages = table["age"].to_numpy(float)
    greatest, rate, start, spread = map(data.setting, _GROWTH)
    lengths = mean_lengths(ages, greatest, rate, start)
    stock = StockAtAge(ages, table["abundance"].to_numpy(float), selectivity.to_numpy(float), young, lengths, spread)
    min_size, unit = data.setting("current_min_size"), data.setting("length_unit")
    if not (selectivities(stock, min_size, min_size) @ stock.abundance).any():
        remedy = "Check the abundance and discard_selectivity at each age."
        problems.append(Problem("No fish could be caught and released.", remedy, "discards", column="abundance"))
    if min_size and not 0.1 * greatest <= min_size <= 1.5 * greatest:
        message = f"It is {greatest:g} {unit}, against a current_min_size of {min_size:g} {unit}."
        problems.append(Problem(message, f"Check that both are in {unit}.", setting="growth_linf"))
    refuse(problems)
    return stock


def _accepted_stock(data: DataSet) -> StockAtAge | None:
    """The accepted assessment's last year, once its recreational fleets are marked and it has lengths.

    The young ages are those whose mean length is under the minimum size. They are released as readily as the fleets
    that keep nothing kill them or, with no such fleet, as readily as all the recreational fleets do.
    """
    try:
        stock = accepted_input(data)
    except InputError:
        return None  # The Stock page says what is wrong with it.
    biology, min_size = stock.biology, current_rule(data).min_size
    if not (stock.recreational and min_size) or biology.lengths_cm is None or biology.length_cvs is None:
        return None
    marked, lengths = stock.members(RECREATIONAL), biology.lengths_cm / CM_PER_UNIT[data.setting("length_unit")]
    released = (marked & (stock.past.kept_t[-1] == 0)) @ stock.fleets.f
    f, oldest = released if released.any() else marked @ stock.fleets.f, data.setting("oldest_undersize_age")
    if not f.any() or not lengths.min() < 10 * min_size < 15 * lengths.max():
        return None
    young = lengths < min_size if oldest is None else biology.ages <= oldest
    cv = float(np.interp(min_size, np.maximum.accumulate(lengths), biology.length_cvs))
    return StockAtAge(biology.ages.astype(float), 1000 * stock.last_numbers, f / f.max(), young, lengths, cv)


def _kept_lengths(data: DataSet) -> KeptLengths | None:
    table = data.tables.get("lengths")
    if table is None or ("population" in table and "kept" not in table):
        return None
    classes = length_classes(data)
    return KeptLengths(classes.lengths, classes.width, kept_at_length(data, classes))


def _sample_warnings(data: DataSet, table: pd.DataFrame) -> list[str]:
    """How much lies behind the totals, judged on the rows as they were recorded."""
    fish, unweighted = table["kept"] * table["expansion"], (data.tables["trips"]["expansion"] == 0).sum()
    rows, months = len(table) + unweighted, _months(data) or range(1, 13)
    landed = (fish > 0).groupby(table["fleet"]).sum()
    thin = [f"{quoted(fleet)} ({count})" for fleet, count in landed.items() if count < _FEW_TRIPS]
    count, heaviest = landed.sum(), fish.max() / (fish.sum() or 1)
    warnings = {
        critical(f"The trips cover {months_in_words(months)} only, and so do the totals."): len(months) < 12,
        f"Trips with an expansion of 0 count for nothing: {unweighted:,} of the {rows:,}.": unweighted > 0,
        f"The fish released are not recorded for {table['released'].isna().sum():,} of the trips. A tighter rule does "
        "not use them, but a looser one would add more than is shown.": table["released"].isna().any(),
        "No recorded trip landed any fish, so a change has no percentage.": count == 0,
        critical(
            f"Only {count} of the {rows:,} recorded trips landed any fish, so the results are very uncertain. Add more "
            "years or areas."
        ): 0 < count < _FEW_TRIPS,
        f"Few recorded trips landed any fish in these fleets, so their results are very uncertain: {listed(thin)}.":
            count >= _FEW_TRIPS and bool(thin),
        f"One recorded trip makes up {heaviest:.0%} of the current harvest.":
            count > 1 and heaviest > max(0.2, 2 / count),
    }  # fmt: skip
    return applicable(warnings)


def _record_warnings(data: DataSet, records: Records) -> list[str]:
    over, fish = records.over_limit, records.expansion * records.kept
    over_trips = float(np.average(over, weights=records.expansion))
    over_fish = float(fish @ over / (fish.sum() or 1))
    years_fished = np.bincount(np.unique(records.fleet * MOST_YEARS + records.year) // MOST_YEARS)
    patchy = [
        quoted(fleet) for fleet, count in zip(records.fleets, years_fished, strict=True) if count < len(records.years)
    ]
    stock, lengths, min_size = records.stock, records.lengths, records.current.bounds[1]
    undersize = 1 - lengths.share_from(min_size) if lengths else 0.0
    warnings = {
        f"Some trips ({_percent(over_trips)}) kept more than the current limit allows, and landed "
        f"{_percent(over_fish)} of the harvest. They are taken to keep those fish under any bag or boat limit, "
        "even 0.": over.any(),
        critical(
            "The trips table has no anglers column, so each row is taken as one angler. If rows are whole boats, add "
            "it."
        ): over_trips > 0.05 and "anglers" not in data.headers.get("trips", {}),
        critical(
            "No current_bag_limit is set, so the trips are taken to have fished with none. If one was in force, set "
            "it."
        ): "current_bag_limit" not in data.settings and records.current_boat_limit is None,
        f"These fleets have no trips in some years, which lowers the yearly mean: {listed(patchy)}.": bool(patchy),
        f"A length_cv of {data.setting('length_cv') or 0:g} is far above the usual 0.1 or so. It blurs the lengths "
        "of all ages together, and so changes what a looser rule adds.": stock is not None and stock.length_cv > 0.4,
        "The sizes of released fish are worked out from the accepted assessment's stock at age in its last year.":
            stock is not None and "discards" not in data.tables,
        "No age in the discards table is above oldest_undersize_age, so no released fish could become legal.":
            stock is not None and stock.young.all(),
        f"{undersize:.0%} of the measured fish are under the current minimum size. Any higher minimum is taken to be "
        "obeyed in full, so it removes them too.": undersize > 0.02,
        "This method has no protected slot or limit on large fish, so the current one is left out.":
            any(data.setting(name) for name in ("current_protected_to", "current_large_limit")),
        "This method has no maximum size, so fish released for being too large count as undersize or legal.":
            stock is not None and records.current.max_size is not None,
    }  # fmt: skip
    return applicable(warnings)


def _percent(share: float) -> str:
    return "under 0.1%" if share < 0.001 else f"{share:.1%}"
