"""Landings by fleet and year, the two legal shares side by side, and the working behind them."""

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.rule_map import RuleMap
from baglimit.components.reports.view import Columns, Table
from baglimit.engine import InputError, Problem, trips
from baglimit.engine.data.months import months_in_words
from baglimit.engine.trips import DiscardTables, Grid, Prediction, Records, Rule
from baglimit.engine.trips.discards import ADD_DISCARDS

_LANDINGS: Columns = {
    "Landed now": ("current_harvest_number", words.whole),
    "Under the rule": ("harvest_number", words.whole),
    "Change": ("harvest_change", words.change),
}
WHY_TWO = (
    "Trips that reached the bag limit went on to release some legal fish, which a higher limit lets them keep.",
    "The published analysis works out the legal share of all releases, scaling it down by how few trips reach the "
    "limit. It then applies that share to those trips alone, so it scales down twice and finds very little gain.",
    "The conditional share is that of the trips at the limit themselves. Choose either under Assumptions.",
)


def period(records: Records) -> str:
    """What a mean over the records' years is for, as it follows a number of fish."""
    if records.months:
        return f" in {months_in_words(records.months)}" + " of each year" * (len(records.years) > 1)
    return "" if records.years == ("all",) else " a year"


def by_rule(rules: RuleMap, grid: Grid, show: str, period: str) -> Table:
    """The analysis's own table: a row for each bag limit, and a column for each minimum size."""
    title, text = f"Fish landed{period}", rules.each(words.count, grid.values["yearly_harvest_number"])
    if show == "change":
        title, text = "Change in fish landed from now", rules.each(words.change, grid.values["harvest_change"])
    how = (
        "The map's numbers. The chosen rule is filled in and the current rule is outlined. Click a cell to choose it. "
        "A dash is a rule that these records cannot judge."
    )
    title += ", by bag limit and minimum size"
    return Table("grid", title, how, rules.matrix(text), lambda cell: grid.to_frame(), is_map=True)


def by_year(prediction: Prediction) -> Table:
    rows = []
    totals = {**prediction.fleets, **({"All fleets": prediction} if len(prediction.fleets) > 1 else {})}
    for fleet, total in totals.items():
        rows += [{"fleet": fleet, "year": year, **vars(landings)} for year, landings in total.years.items()]
        if len(prediction.years) > 1:
            mean = (total.yearly_harvest_number, total.yearly_current_harvest_number, total.harvest_change)
            names = ("harvest_number", "current_harvest_number", "harvest_change")
            rows.append({"fleet": fleet, "year": "Mean", **dict(zip(names, mean, strict=True))})
    how = "Fish, expanded to the whole fishery. Each year is replayed by itself, and the mean is over all the years."
    columns = {"Fleet": ("fleet", str), "Year": ("year", str), **_LANDINGS}
    return Table.of("years", "Fish landed, by fleet and year", how, pd.DataFrame(rows), columns)


def legal_shares(records: Records, rule: Rule, boat_limit: int | None) -> Table:
    found = trips.by_legal_share(records, rule, boat_limit)
    if not found:
        raise InputError(Problem("Nothing here says which released fish were legal.", ADD_DISCARDS, "discards"))
    rows = pd.DataFrame(
        {"fleet": fleet, "method": method, **vars(each.fleets[fleet])}
        for fleet in records.fleets
        for method, each in found.items()
    ).drop(columns="years")
    columns: Columns = {
        "Fleet": ("fleet", str),
        "Method": ("method", str),
        "Trips at the limit": ("share_at_limit", words.tenths),
        "Legal share": ("legal_share", lambda share: f"{words.amount(100 * share)}%"),
        **_LANDINGS,
    }
    how = "Landings are summed over the years. The methods agree for a lower bag limit, and part for a higher one."
    return Table.of("legal-shares", "The chosen rule under each legal share", how, rows, columns)


def working(found: DiscardTables, unit: str) -> list[Table]:
    share = "{:.4f}".format
    age: Columns = {"Age": ("age", str)}
    selected: Columns = {
        "Selectivity, undersize": ("selectivity_undersize", share),
        "Selectivity, legal": ("selectivity_legal", share),
    }
    at_age: Columns = {
        f"Mean length ({unit})": ("mean_length", words.amount),
        "Share undersize": ("share_undersize", share),
        "Share legal": ("share_legal", share),
    }
    discards: Columns = {
        "Abundance": ("abundance", words.whole),
        "Undersize": ("discards_undersize", words.whole),
        "Legal": ("discards_legal", words.whole),
        "Between the sizes": ("discards_between", words.whole),
    }
    totals = f"{found.undersize_total:,.0f} undersize and {found.legal_total:,.0f} legal"
    return [
        Table.of(
            "selectivity",
            "The chance of release at each age",
            "The share of each age that is under the current minimum size, from the growth curve and its spread. The "
            "youngest ages are never legal, and take the assessment's discard selectivity.",
            found.selectivity,
            {**age, **at_age, **selected, "Selectivity, between the sizes": ("selectivity_between", share)},
        ),
        Table.of(
            "discards",
            f"Released fish at each age: {totals}, a legal share of {words.amount(100 * found.legal_share)}%",
            "Selectivity × abundance. These are relative numbers, of which only the shares are used. Fish between "
            "the sizes are those that a lower minimum size would make legal.",
            found.discards,
            {**age, **selected, **discards},
        ),
    ]
