"""Catches, indices and ages, with the fleets, years or ages across the columns or down the rows."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import listed, quoted
from ..account import Answer
from ..choices import EXCEPT, Choices
from ..grid import Field, SheetGrid
from ..matching import BY_VALUES, BY_WORDS, BY_YOU
from ..schema import Column
from ..schema.stock import BIOMASS, TONNES
from ..units import MASS, read_unit
from ..values import Values, group_numbers, is_year
from ..words import key, spaced
from .common import UNIT, Clashes, Layout, amounts, spread

_FLEET = Column(name="fleet", kind="text", help="")
_ERROR = Column(name="error", required=False, low=0, above_low=True, synonyms=("se", "standard error"), help="")
_NO_AMOUNT = ("id", "year", "month", "day", "date", "error")


def _fleets(grid: SheetGrid) -> dict[str, str]:
    names = grid.context.tables["fleets"]["fleet"] if "fleets" in grid.context.tables else ()
    return {key(name): name for name in names}


def _years_across(grid: SheetGrid, role: str) -> bool:
    years = [each for each in grid.fields if is_year(each.header) and not (each.role or each.reason)]
    if "year" in grid or len(years) < 2:
        return False
    spread(grid, {each.header: {role: each} for each in years}, "year")
    return True


def _arrange_catch(grid: SheetGrid, clashes: Clashes) -> None:
    fleets = _fleets(grid)
    down = next((each for each in grid.free if each.values.share(lambda text: key(text) in fleets) > 0), None)
    used = [each for each in grid.fields if each.role in fleets.values()]
    if not down:
        for each in (each for each in used if key(each.header) not in fleets):
            _unit_in_words(each)
        free, first = amounts(grid, _NO_AMOUNT), next(iter(fleets.values()), "")
        if len(fleets) == 1 and not used and not _years_across(grid, first) and len(free) == 1:
            grid.infer(free[0], first, "as the one column of numbers")
            _unit_in_words(free[0])
        return
    if len(used) > 1:
        return
    for each in used:
        grid.use(each, "", "")
    grid.columns = {name: grid.columns[name] for name in ("year", "unit")} | {"fleet": _FLEET, "tonnes": TONNES}
    grid.infer(down, "fleet", BY_VALUES)
    if strangers := [text for text in down.values.common if key(text) not in fleets]:
        for name in strangers[:10]:
            answers = [Answer(f"It is {own}", Choices(recodes={down.header: {name: own}})) for own in fleets.values()]
            answers.append(Answer("Leave it out", Choices(where={down.header + EXCEPT: [name]})))
            if not any(grid.headed(header.removesuffix(EXCEPT)) is down for header in grid.where):
                text = f"There is a catch for {quoted(name)}, which is not in the fleets table."
                grid.ask(text, answers, [down], blocking=True)
    down.values = down.values.mapped(lambda text: fleets.get(key(text), text))
    if not _years_across(grid, "tonnes"):
        free = amounts(grid, _NO_AMOUNT)
        named = [each for each in free if each.header == grid.chosen("tonnes")] or used
        named = named or [each for each in free if each.unit and each.unit.name in MASS]
        named = named or [each for each in free if each.is_about("weight") or each.unit] or free
        if len(named) == 1:
            grid.use(named[0], "tonnes", BY_WORDS)
            _unit_in_words(named[0])


def _unit_in_words(field: Field) -> None:
    """A catch that is headed "Number of fish" is not in tonnes."""
    if field.unit is None and (unit := read_unit(spaced(field.header))).name == "numbers":
        field.unit = unit


def _finish_catch(table: pd.DataFrame, grid: SheetGrid) -> pd.DataFrame:
    if "tonnes" not in table or "fleet" not in table:
        return table
    wide = table.pivot_table("tonnes", "year", "fleet", "sum", sort=False).rename_axis(columns=None)
    wide = wide[[name for name in _fleets(grid).values() if name in wide]]
    if len(table) > wide.notna().sum().sum():
        grid.context.warn("some years have several rows for one fleet, and they were added.")
    if (gaps := wide.isna().stack()).any():
        shown = listed((f"{quoted(fleet)} in {year}" for year, fleet in gaps.index[gaps]), 4)
        if grid.context.settings.get("missing_catch") != "zero":
            answers = [Answer("Nothing was caught", Choices(settings={"missing_catch": "zero"}))]
            grid.context.ask(f"There is no row for {shown}. If it is unknown, add an estimate.", answers, blocking=True)
        wide = wide.fillna(0.0)
    rows = table.reset_index().groupby("year", sort=False)["row"].first()
    return wide.reset_index().set_axis(pd.Index(rows[wide.index].to_numpy(), name="row"))


def _arrange_index(grid: SheetGrid, clashes: Clashes) -> None:
    fleets, fleet = _fleets(grid), grid.get("fleet")
    if (
        fleet
        and fleet.reason != BY_YOU
        and fleets
        and not fleet.values.share(lambda text: key(text) in fleets)
        and grid.wants("series")
        and fleet.values.distinct > 1
    ):
        grid.infer(fleet, "series", "since it names no fleet")
    if "index" not in grid and not _years_across(grid, "index"):
        found = clashes.get("index") or amounts(grid, (*_NO_AMOUNT, "count", "percent"))
        if paired := _with_their_cvs(grid):
            spread(grid, paired, "fleet" if all(key(name) in fleets for name in paired) else "series")
            clashes.pop("index", None)
        elif len(found) == 1:
            grid.infer(found[0], "index", "as the one column of numbers")
        elif found and not any(re.search(r"\b(cv|ci|low\w*|upp\w*|high)\b", spaced(each.header)) for each in found):
            kind = "fleet" if all(key(each.header) in fleets for each in found) else "series"
            spread(grid, {each.header: {"index": each} for each in found}, kind)
            clashes.pop("index", None)
    if "year" in grid and grid.wants("series") and "fleet" not in grid:
        _find_series(grid)
    _arrange_error(grid, clashes)


def _with_their_cvs(grid: SheetGrid) -> dict[str, dict[str, Field]]:
    """Series across the columns, each with a column such as `Trawl CV`."""
    free = amounts(grid, ("year", "error"))
    cvs = {re.sub(r"\bcv\b| ", "", spaced(each.header)): each for each in free if "cv" in spaced(each.header).split()}
    pairs = {
        each.header: {"index": each, "cv": cvs[name]}
        for each in free
        if (name := spaced(each.header).replace(" ", "")) in cvs
    }
    return pairs if len(pairs) > 1 and 2 * len(pairs) == len(free) else {}


def _find_series(grid: SheetGrid) -> None:
    """A column that tells each year's values apart, or that cuts the years into a few long runs."""
    year, fleets = grid["year"].values, _fleets(grid)
    for each in grid.free:
        values = each.values
        if not 1 < values.distinct <= len(grid) / 2 or values.blank.any():
            continue
        parts_years = year.distinct < len(grid) == group_numbers([year.codes, values.codes]).max() + 1
        in_runs = np.count_nonzero(np.diff(values.codes)) + 1 == values.distinct and min(values.common.values()) > 1
        is_remark = each.is_about("outcome") or re.search(
            "note|comment|remark|prov|prelim|final", f"{each.header} {values.common}".lower()
        )
        if parts_years or (in_runs and values.are_words and not is_remark):
            is_fleet = values.share(lambda text: key(text) in fleets) == 1
            grid.infer(each, "fleet" if is_fleet else "series", BY_VALUES)
            if not parts_years:
                text = f"{quoted(each.header)} was taken to name separate series, each on a scale of its own."
                answers = [grid.as_column(each.role, each, "They are"), grid.as_column("series", None, "They are one")]
                grid.ask(text, answers, [each], rank=Rank.ADVISORY)
            return


def _arrange_error(grid: SheetGrid, clashes: Clashes) -> None:
    if not (error := grid.get("error")):
        return
    if "cv" in grid:
        grid.use(error, "", "there is a cv")
        return
    grid.columns["cv"] = replace(grid.columns["cv"], required=False)
    if (biomass := grid.get("biomass")) and "log" not in spaced(error.header):
        grid.columns["error"] = replace(BIOMASS.columns[1], name="error")
        error.unit = error.unit or biomass.unit


def _finish_error(table: pd.DataFrame, grid: SheetGrid) -> pd.DataFrame:
    if "error" not in table:
        return table
    field, name = grid["error"], grid.context.table
    if re.search(r"\b(log|ln)", spaced(field.header)):
        cv, how = np.sqrt(np.expm1(table["error"].clip(upper=2) ** 2)), "worked out from the log-scale"
    elif found := re.search(r"\b(percent|pct|pse|rse|rel)", spaced(field.header)):
        is_percent = found[1] not in ("rse", "rel") or table["error"].max() > 2
        cv, how = table["error"] / (100 if is_percent else 1), "the relative"
    else:
        cv, how = table["error"] / table[name], f"the {name} divided into the"
    grid.context.note(f"the cv is {how} standard error under {quoted(field.header)}.")
    return table.drop(columns="error").assign(cv=cv.clip(0.0001, 5))


def _age_of(field: Field) -> str | None:
    found = re.fullmatch(r"(?:ages?|a|x|prop\w*|p)? ?(\d\d?)( plus)?", spaced(field.header))
    return found[1] if found and not (field.role or field.reason) else None


def _arrange_ages(grid: SheetGrid, clashes: Clashes) -> None:
    across = [each for each in grid.fields if _age_of(each)]
    if "age" not in grid and len(across) > 2:
        spread(grid, {_age_of(each) or "": {"proportion": each} for each in across}, "age")
    fleets = _fleets(grid)
    if grid.wants("fleet") and len(fleets) == 1:
        grid.derive("fleet", Values.constant(next(iter(fleets.values())), len(grid)), [], "there is one fleet")


LAYOUTS = {
    "catch": Layout(_arrange_catch, _finish_catch, (UNIT,)),
    "index": Layout(_arrange_index, _finish_error, (_ERROR,)),
    "biomass": Layout(_arrange_error, _finish_error, (_ERROR, UNIT)),
    "ages": Layout(_arrange_ages),
}
