"""Measured fish: one a row, counted by class, or counted in a column for each year, species or class."""

import re

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import Problem, joined, listed, quoted
from ...units import CM_PER_UNIT, KG_PER_POUND
from ..account import Answer
from ..choices import Choices
from ..columns import rows_named
from ..grid import Field, Grid
from ..matching import BY_NAME, BY_WORDS, BY_YOU, candidates
from ..numbers import class_edge
from ..units import read_unit
from ..values import Values, is_number, is_year
from ..vocabulary import measure_named
from ..words import spaced, tidy
from .common import (
    NEVER_A_COUNT,
    UNIT,
    Clashes,
    Layout,
    amounts,
    are_classes,
    find_fate,
    kind_of_labels,
    label_of,
    split_by_fate,
    spread,
    without_total,
)  # fmt: skip

DENSITIES = (0.0005, 0.1)
"""From eels to sunfish, a fish weighs between 0.05% and 10% of a cube of water of its length."""
_USUAL_DENSITIES = (0.004, 0.021)
_TIMES_OFF = 4


def classes_across(grid: Grid) -> list[Field]:
    found = [each for each in grid.fields if is_number((each.parts or [each.header])[-1])]
    found = [each for each in found if not (each.role or each.reason or is_year(each.header))]
    return found if len(found) > 2 else []


def _arrange(grid: Grid, clashes: Clashes) -> None:
    _choose_length(grid, clashes)
    if "length" not in grid and "length" not in clashes and (across := classes_across(grid)):
        for each in [field for field in grid.fields if field.role in ("kept", "released")]:
            grid.use(each, "", "it is the total of other columns")
        spread(grid, {(each.parts or [each.header])[-1]: {"kept": each} for each in across}, "length")
        grid["length"].unit = across[0].unit
    if "length" not in grid:
        return
    released = grid.get("released")
    if released and "kept" not in grid and grid.wants("fate") and set(released.values.common) == {"0", "1"}:
        grid.use(released, "fate", released.reason)
    find_fate(grid)
    if "fate" in grid and "released" in grid:
        message = "There is a released column too, so it is not clear which to follow."
        remedy = "Remove one of the two, or give --column fate= or --column released=."
        grid.context.problems.append(Problem(message, remedy, grid.context.place, column="fate"))
    kept = grid.get("kept")
    if kept and kept.reason == BY_NAME and kept.values.are_serial and not are_classes(grid["length"].values):
        grid.use(kept, "", "it numbers the fish")
    if "population" not in grid:
        _find_counts(grid, clashes)
    _lower_edges(grid)
    if field := grid.get("length_type"):
        field.values = field.values.mapped(lambda text: measure_named(text) or text)


def _measure_of(field: Field) -> str | None:
    words = [word for word in spaced(field.header).split() if len(word) > 1]
    return next(filter(None, map(measure_named, words)), None)


def _choose_length(grid: Grid, clashes: Clashes) -> None:
    """Of several lengths, those that differ only in unit are one, and a fork length stands in for a missing total."""
    found = clashes.get("length", []) + candidates(grid, "length")[0]
    found = list(dict.fromkeys([*filter(None, [grid.get("length")]), *found]))
    if len(found) < 2 or len(found) > 4:
        return
    unit = grid.context.settings.get("length_unit")
    main = grid.get("length") or min(
        found,
        key=lambda each: (_measure_of(each) == "fork", getattr(each.unit, "name", None) != unit, -each.values.distinct),
    )
    settled = "length" in grid
    for other in (each for each in found if each is not main):
        both = np.isfinite(main.values.numbers) & (other.values.numbers > 0)
        ratio = float(np.median(main.values.numbers[both] / other.values.numbers[both])) if both.any() else None
        factors = np.array([10, 2.54, 25.4, 0.1, 1 / 2.54, 1 / 25.4])
        if ratio and np.isclose(ratio, factors, rtol=0.02).any():
            other.reason, settled = f"it is {quoted(main.header)} in another unit", True
        elif _measure_of(other) != _measure_of(main) and "fork" in (_measure_of(other), _measure_of(main)):
            settled = True
            alike = (other.unit and other.unit.name) == (main.unit and main.unit.name) and 0.8 < (ratio or 1) < 1.25
            if main.reason != BY_YOU and alike and (gaps := main.values.blank & ~other.values.blank).any():
                main = _filled(grid, main, other, gaps)
            else:
                other.reason = f"the lengths are those under {quoted(main.header)}"
    if settled:
        clashes.pop("length", None)
        grid.use(main, "length", main.reason or BY_WORDS)


def _filled(grid: Grid, main: Field, other: Field, gaps: np.ndarray) -> Field:
    measures = [_measure_of(each) or "total" for each in (main, other)]
    made = grid.derive("length", Values.combined([main.values, other.values], _first), [main, other], BY_WORDS)
    made.header = main.header
    if grid.wants("length_type"):
        kinds = Values(gaps.astype(np.int64), np.array(measures, dtype=object))
        grid.derive("length_type", kinds, [], "from the headers", other.header)
    grid.context.note(
        f"{gaps.sum():,} fish with no {quoted(main.header)} have the length under {quoted(other.header)}."
    )
    return made


def _first(*cells: str) -> str:
    return next((cell for cell in cells if is_number(cell)), cells[0])


def _find_counts(grid: Grid, clashes: Clashes) -> None:
    free = [each for each in amounts(grid) if not _is_made_from(each, grid["length"])]
    # Such a header as "Estimated number" or "Fish per class" is the count only where nothing plainer is.
    free = free or [each for each in amounts(grid, NEVER_A_COUNT) if each.is_about("count", "kept")]
    fates = {
        fate: [each for each in free if each.is_about(fate) and not each.is_about(other, "percent")]
        for fate, other in (("kept", "released"), ("released", "kept"))
    }
    if not grid.wants("kept"):
        if "kept" in grid and grid.wants("released") and "fate" not in grid and len(fates["released"]) == 1:
            grid.infer(fates["released"][0], "released", BY_WORDS)
        return
    if fates["kept"]:
        fates["released"] += filter(None, [grid.get("released")])
        _use_counts(grid, {fate: without_total(found) for fate, found in fates.items() if grid.chosen(fate) != ""})
    elif "kept" in clashes:
        return
    elif named := [
        each for each in free if each.is_about("count", "caught") and not each.is_about("released", "percent")
    ]:
        if len(named) == 1 and not label_of(named[0]) and (parts := _parts_of(named[0], free)):
            named = parts if kind_of_labels([each.header for each in parts]) != "group" else named
        if len(named) == 1 or all(map(label_of, without_total(named))):
            _use_counts(grid, {"kept": [each for each in named if not each.reason]})
    elif shares := [each for each in free if each.is_about("percent") and not each.is_about("released")]:
        _use_counts(grid, {"kept": shares})
    else:
        free = [each for each in free if not each.is_about("released")]
        labels = kind_of_labels([each.header for each in free]) if free else "group"
        if labels != "group" or (free and are_classes(grid["length"].values)):
            _use_counts(grid, {"kept": without_total(free)}, sure=labels != "group" or len(free) == 1)
    if "kept" in grid:
        clashes.pop("kept", None)
        if grid["kept"].is_about("percent"):
            grid.context.warn(
                f"column {quoted(grid['kept'].header)} gives shares and not fish, so the sample's size is not known."
            )


def _parts_of(total: Field, fields: list[Field]) -> list[Field]:
    others = [each for each in fields if each is not total]
    if len(others) < 2:
        return []
    summed = np.nansum([each.values.numbers for each in others], axis=0)
    return others if np.allclose(summed, np.nan_to_num(total.values.numbers)) else []


def _is_made_from(field: Field, length: Field) -> bool:
    """A weight, or the length in another unit, rises with the length, and a count does not."""
    both = np.isfinite(field.values.numbers) & np.isfinite(length.values.numbers)
    if field.is_about("count", "kept", "released", "percent") or both.sum() < 8 or field.values.distinct < 4:
        return False
    values, lengths = (np.log1p(np.abs(each.values.numbers[both][:2000])) for each in (field, length))
    return bool(values.std() and lengths.std() and np.corrcoef(values, lengths)[0, 1] > 0.95)


def _use_counts(grid: Grid, fates: dict[str, list[Field]], *, sure: bool = True) -> None:
    if all(len(found) < 2 for found in fates.values()):
        for fate, found in fates.items():
            if found and not found[0].role and (fate == "kept" or "fate" not in grid):
                grid.infer(found[0], fate, BY_WORDS if found[0].topics else "as the one count beside the classes")
        return
    columns: dict[str, dict[str, Field]] = {}
    for fate, found in fates.items():
        for each in found:
            label = (each.parts[-1] if len(each.parts) > 1 and is_year(each.parts[-1]) else label_of(each)) or "all"
            columns.setdefault(each.header if fate in columns.get(label, {}) else label, {})[fate] = each
    kind = kind_of_labels(list(columns))
    if kind == "group":
        kept = fates["kept"]
        grid.ask(
            f"The columns {listed((quoted(each.header) for each in kept), 6)} were all taken to count fish, and added.",
            [
                *(grid.as_column("kept", each, f"Use {quoted(each.header)} alone") for each in kept[:20]),
                Answer("Add them", Choices(columns={"lengths.kept": " + ".join(each.header for each in kept)})),
                grid.as_column("kept", None, "Each row is one fish"),
            ],
            kept, rank=Rank.ADVISORY if sure else Rank.CRITICAL,
        )  # fmt: skip
    spread(grid, columns, kind, blank="0")


def _lower_edges(grid: Grid) -> None:
    """A class goes by its lower edge. One with no lower edge is taken to be as wide as the others."""
    field = grid["length"]
    classes = {text: edge for text in field.values.texts if not text.isdigit() and (edge := class_edge(tidy(text)))}
    if not classes:
        return
    closed = field.values.numbers[~field.values.where(lambda text: (class_edge(text) or (0, "from"))[1] != "from")]
    edges = np.unique(closed[np.isfinite(closed)])
    width = float(np.diff(edges).min()) if len(edges) > 1 else 1.0

    def lower_edge(text: str) -> str:
        if text not in classes:
            return text
        edge, side = classes[text]
        if side == "under":
            edge = max(0.0, (edges[0] if len(edges) and edge < edges[0] else edge) - width)
        elif side == "over" and edge in edges:
            edge += width
        unit = re.search(r'cm|mm|in|"', text.lower()) if side != "under" else None
        return f"{edge:g}" + (unit[0] if unit else "")

    counts = [each.values.numbers for role in ("kept", "released", "population") if (each := grid.get(role))]
    if counts:
        under = field.values.where(lambda text: (class_edge(text) or (0, ""))[1] == "under")
        grid.drop(under & (np.nansum(counts, axis=0) == 0), "an empty class")
    field.values = field.values.mapped(lower_edge)
    if field.unit is None and (units := {unit[0] for text in classes if (unit := re.search(r'in|"', text.lower()))}):
        field.unit = read_unit(units.pop())
    shown = [quoted(tidy(text)) for text in list(classes)[:3]]
    grid.context.note(f"classes such as {joined(shown)} were read by their lower edges.")
    if open_ends := [quoted(tidy(text)) for text, (_, side) in classes.items() if side != "from" or "+" in text]:
        grid.context.note(f"{joined(open_ends[:4])} was taken to be as wide as the other classes.")


def _finish(table: pd.DataFrame, grid: Grid) -> pd.DataFrame:
    table, marks = split_by_fate(table), grid.context.settings.get("length_marks")
    says_middle = re.search(r"\b(mid|middle|midpoint|midlength|cent(re|er)|mark)\b", spaced(grid["length"].header))
    if marks == "midpoints" or (says_middle and marks is None):
        steps = np.diff(np.unique(table["length"].round(6)))
        width = float(steps.min()) if len(steps) else 0.0
        table = table.assign(length=(table["length"] - width / 2).clip(lower=0))
        grid.context.note(f"the lengths were read as the midpoints of classes {width:g} wide.")
    return _checked_weights(table, grid) if "weight" in table else table


def _checked_weights(table: pd.DataFrame, grid: Grid) -> pd.DataFrame:
    """Weights against lengths: in a unit that the header does not give, of all the row's fish, or impossible."""
    field, context = grid["weight"], grid.context
    cubes = (table["length"] * CM_PER_UNIT[context.length_unit]) ** 3 / 1000
    weight, fish = table["weight"].where(cubes > 0), table.get("kept", 1.0) + table.get("released", 0.0)
    if weight.isna().all():
        return table.drop(columns="weight")
    if np.ndim(fish) and (weight.notna() & (fish > 1)).sum() > 1:
        each = weight / fish.clip(lower=1)
        if np.log(each / cubes).std() < 0.7 * np.log(weight / cubes).std():
            weight = each
            context.note(f"column {quoted(field.header)} was taken for the weight of all the fish in its row.")
    density = float((weight / cubes).median())
    if not (field.unit and field.unit.name) and "unit" not in grid:
        answers = [Answer(f"In {unit}", Choices(units={field.header: unit})) for unit in ("kg", "lb", "g", "oz")]
        answers.append(grid.as_column("weight", None, "Do not use them"))
        if DENSITIES[0] * 5 < density / 1000 < DENSITIES[1]:
            weight, density = weight / 1000, density / 1000
            context.note(f"column {quoted(field.header)} names no unit, and its values can only be grams.")
        elif _USUAL_DENSITIES[0] < density * KG_PER_POUND < DENSITIES[1] and (
            density > _USUAL_DENSITIES[1] or (context.length_unit == "in" and density > 0.013)
        ):
            text = f"Column {quoted(field.header)} names no unit, and was taken as kg. The weights could be in lb."
            grid.ask(text, answers, [field], rank=Rank.ADVISORY if "weight_a" in context.settings else Rank.CRITICAL)
    if not DENSITIES[0] < density < DENSITIES[1]:
        grid.ask(
            f"The weights under {quoted(field.header)} are impossible for fish of these lengths in "
            f"{context.length_unit}, and were not used. One of the two units is wrong.",
            [
                *(Answer(f"Weights in {unit}", Choices(units={field.header: unit})) for unit in ("kg", "lb", "g")),
                *(Answer(f"Lengths in {unit}", Choices(settings={"length_unit": unit})) for unit in CM_PER_UNIT
                  if unit != context.length_unit),
                grid.as_column("weight", None, "Do not use the weights"),
            ],
            [field],
        )  # fmt: skip
        return table.drop(columns="weight")
    odd = (np.abs(np.log(weight / cubes / density)) > np.log(_TIMES_OFF)) | (weight > 3000)
    if odd.any():
        first = table[odd].iloc[0]
        context.warn(
            f"the weight is impossible for the fish's length in {rows_named(table.index[odd])}, such as "
            f"{weight[odd].iloc[0]:.4g} kg at {first['length']:g} {context.length_unit}. Those weights were not used."
        )
    return table.assign(weight=weight.mask(odd))


def _arrange_measured(grid: Grid, clashes: Clashes) -> None:
    counts = [each for each in amounts(grid) if each.is_about("count", "kept")]
    if grid.wants("fish") and len(counts) == 1:
        grid.infer(counts[0], "fish", BY_WORDS)


def _arrange_bags(grid: Grid, clashes: Clashes) -> None:
    free = amounts(grid, ("id", "derived", "weight", "length", "time", "date", "month", "day", "other", "species"))
    if grid.wants("kept") and "kept" not in clashes:
        kept = [each for each in grid.free if each.is_about("kept", "fish name") and each.values.are_numbers]
        kept = [each for each in kept if each.is_about("kept")] or kept
        if len(kept) == 1 and not kept[0].is_about("id", "weight", "length", "released"):
            grid.infer(kept[0], "kept", BY_WORDS)
    if "kept" not in grid or not grid.wants("trips") or "trips" in clashes:
        return
    free = without_total([each for each in free if not each.role and not each.is_about("released", "caught", "kept")])
    counts = [each for each in free if not each.is_about("percent", "year")] or free
    is_table = are_classes(grid["kept"].values)
    if len(counts) == 1 and is_table:
        grid.infer(counts[0], "trips", "as the one count beside the bags")
    elif len(counts) > 1 and (is_table or kind_of_labels([each.header for each in counts]) == "year"):
        kind = kind_of_labels([each.header for each in counts])
        if kind != "year":
            answers = [grid.as_column("trips", each, f"Use {quoted(each.header)} alone") for each in counts[:20]]
            answers.append(Answer("Add them", Choices(columns={"bags.trips": " + ".join(e.header for e in counts)})))
            text = f"The columns {listed((quoted(each.header) for each in counts), 6)} were added, as counts of trips."
            grid.ask(text, answers, counts)
        spread(grid, {each.header: {"trips": each} for each in counts}, kind)


LAYOUTS = {
    "lengths": Layout(_arrange, _finish, (UNIT,)),
    "measured": Layout(_arrange_measured, extra=(UNIT,)),
    "bags": Layout(_arrange_bags),
}
