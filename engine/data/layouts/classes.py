"""Which column holds the lengths, and the classes that it may hold them in."""

import re
from itertools import pairwise

import numpy as np

from ...caveats import Rank
from ...errors import joined, quoted
from ..grid import Field, SheetGrid
from ..matching import BY_WORDS, BY_YOU, candidates
from ..numbers import class_edge
from ..units import read_unit
from ..values import Values, is_number, is_year
from ..vocabulary import measure_named
from ..words import spaced, tidy
from .common import (
    Clashes,
    are_classes,
)  # fmt: skip


def classes_across(grid: SheetGrid) -> list[Field]:
    found = [each for each in grid.fields if is_number((each.parts or [each.header])[-1])]
    found = [each for each in found if not (each.role or each.reason or is_year(each.header))]
    return found if len(found) > 2 else []


def _measure_of(field: Field) -> str | None:
    words = [word for word in spaced(field.header).split() if len(word) > 1]
    return next(filter(None, map(measure_named, words)), None)


def choose_length(grid: SheetGrid, clashes: Clashes) -> None:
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


def _filled(grid: SheetGrid, main: Field, other: Field, gaps: np.ndarray) -> Field:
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


def from_and_to(grid: SheetGrid, clashes: Clashes) -> None:
    """Two columns may give the edges of each class."""
    if not grid.wants("length"):
        return
    edges = [each for each in grid.free if each.values.are_numbers and are_classes(each.values)][:6]
    for low, high in pairwise(edges):
        gaps = high.values.numbers - low.values.numbers
        is_named = re.search(r"\b(from|min\w*|low\w*|start)\b", spaced(low.header))
        if (
            is_named
            and np.nanmin(gaps) > 0
            and (low.is_about("length") or not low.is_about("time", "year", "date", "other"))
        ):
            grid.infer(low, "length", "as the lower edge of each class")
            high.reason = "it is the upper edge of each class"
            clashes.pop("length", None)
            return


def lower_edges(grid: SheetGrid) -> None:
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
        elif side == "over" and len(edges) and 0 <= edge - edges[-1] < width:
            edge = edges[-1] + width
        unit = re.search(r'cm|mm|in|"', text.lower()) if side != "under" else None
        return f"{edge:g}" + (unit[0] if unit else "")

    counts = [each.values.numbers for role in ("kept", "released", "population") if (each := grid.get(role))]
    if counts:
        under = field.values.where(lambda text: (class_edge(text) or (0, ""))[1] == "under")
        grid.drop(under & (np.nansum(counts, axis=0) == 0), "an empty class")
    field.values = field.values.mapped(lower_edge)
    if field.unit is None and (units := {unit[0] for text in classes if (unit := re.search(r'in|"', text.lower()))}):
        field.unit = read_unit(units.pop())
    widths = {round(high - low, 6) for low, high in map(_ends, classes) if high > low}
    if widths and max(widths) > 1.5 * max(min(widths), width * 0.7):
        grid.context.warn(
            f"the classes are of several widths, and each was taken to be as narrow as the narrowest, {width:g}. A "
            "size limit inside a wider class cuts more than it should. Split them, or set limits on their edges.",
            Rank.CRITICAL,
        )
    shown = [quoted(tidy(text)) for text in list(classes)[:3]]
    grid.context.note(f"classes such as {joined(shown)} were read by their lower edges.")
    if open_ends := [quoted(tidy(text)) for text, (_, side) in classes.items() if side != "from" or "+" in text]:
        grid.context.note(f"{joined(open_ends[:4])} was taken to be as wide as the other classes.")


def _ends(text: str) -> tuple[float, float]:
    numbers = [float(each) for each in re.findall(r"\d+(?:\.\d+)?", text)]
    return numbers[0], numbers[-1] if len(numbers) == 2 else numbers[0]
