"""Values that can be read, but make little sense. Nothing here changes a value."""

import difflib
import re

import numpy as np
import pandas as pd

from ..caveats import Rank, critical
from ..errors import listed, quoted
from ..units import CM_PER_UNIT
from .account import Answer
from .choices import EXCEPT, Choices
from .context import Context
from .grid import SheetGrid
from .outliers import check_outliers
from .words import key

_USUAL_DENSITIES = (0.0015, 0.06)
_MOST_RENAMES_ASKED = 15
_PLACE_WORDS = re.compile(
    r"\b(public|boat|ramp|launch|marina|dock|docks|park|state|county|city|port|of|the|formerly)\b"
)


def check_rows(table: pd.DataFrame, grid: SheetGrid) -> None:
    """Checks of a typed table that still has a row for each of the grid's."""
    check_outliers(table, grid)
    if grid.context.table == "interviews":
        _check_interviews(table, grid)


def _check_interviews(table: pd.DataFrame, grid: SheetGrid) -> None:
    """Rows that the harvest survey cannot use, with the choices that leave them out."""
    fished = (table["status"].fillna("interviewed") == "interviewed") if "status" in table else True
    for name in ("area", "start", "end"):
        if name in grid and grid[name].position is not None and (table[name].isna() & fished).any():
            header = grid[name].header
            text = f"Some interviews have no {quoted(header)}, and a harvest cannot be estimated with them."
            grid.ask(text, [Answer("Leave them out", Choices(where={header + EXCEPT: [""]}))], [grid[name]])
    flights = grid.context.tables.get("flights")
    if flights is not None and "area" in grid and grid["area"].position is not None:
        areas, header = list(flights["area"].unique()), grid["area"].header
        strangers = table["area"][fished & table["area"].notna()].unique()
        for name in [each for each in strangers if each.casefold() not in map(str.casefold, areas)][:10]:
            answers = [Answer(f"It is {area}", Choices(recodes={header: {name: area}})) for area in areas[:30]]
            answers.append(Answer("Leave them out", Choices(where={header + EXCEPT: [name]})))
            grid.ask(f"Some interviews are from {quoted(name)}, which no flight counted.", answers, [grid["area"]])


def check_table(table: pd.DataFrame, headers: dict[str, str], context: Context) -> None:
    """Checks of a whole table."""
    if context.table == "lengths":
        _check_classes(table, context)
        _check_weight_curve(table, context)
    elif context.table in ("counts", "camera"):
        _check_ramps(table, headers["ramp"], context)


def _check_classes(table: pd.DataFrame, context: Context) -> None:
    lengths = np.unique(table["length"].round(6))
    steps = np.diff(lengths).round(6)
    is_counted = "population" in table or ("kept" in table and table["kept"].max() > 1)
    if len(steps) < 2 or "length_marks" in context.settings or not (is_counted or len(table) > 10 * len(lengths)):
        return
    sizes, counts = np.unique(steps, return_counts=True)
    width, unit = float(sizes[counts.argmax()]), context.length_unit
    places = (lengths / width % 1).round(4) % 1
    if (places == 0.5).all():
        context.ask(
            f"The lengths ({listed(f'{each:g}' for each in lengths[:3])}, …) look like the midpoints of classes "
            f"{width:g} {unit} wide, but were read as lower edges.",
            [Answer(f"They are {marks.replace('-', ' ')}", Choices(settings={"length_marks": marks}))
             for marks in ("midpoints", "lower-edges")],
        )  # fmt: skip
    strays = lengths[places != np.median(places)]
    if is_counted and sizes[0] < width and 0 < len(strays) <= max(1, len(lengths) // 5) and width >= 2 * sizes[0]:
        start = lengths[places == np.median(places)][0]
        into = {f"{each:g}": f"{start + (each - start) // width * width:g}" for each in strays}
        context.ask(
            f"The classes are {width:g} {unit} wide but for the length {listed(into)}, which makes every class count "
            f"as {sizes[0]:g} {unit} wide.",
            [
                Answer("Put it in its class", Choices(recodes={"length": into})),
                Answer("The lengths are exact", Choices(settings={"length_marks": "lower-edges"})),
            ],
        )


def _check_weight_curve(table: pd.DataFrame, context: Context) -> None:
    a, b = (context.settings.get(name) for name in ("weight_a", "weight_b"))
    length, unit = float(table["length"].median()), context.length_unit
    if not (a and b and length > 0):
        return
    grams = a * length**b
    if not _USUAL_DENSITIES[0] < grams / (length * CM_PER_UNIT[unit]) ** 3 < _USUAL_DENSITIES[1]:
        fits = [each for each, cm in CM_PER_UNIT.items() if 0.004 < grams / (length * cm) ** 3 < 0.04]
        suits = f" It would suit lengths in {fits[0]}." if fits else ""
        context.warnings.append(
            critical(
                f"With a weight_a of {a:g}, a fish of {length:g} {unit} weighs {grams:,.3g} g, which is unlikely."
                f"{suits} Give the weight_a that turns {unit} into grams, or unset it with --set weight_a=."
            )
        )


def _check_ramps(table: pd.DataFrame, header: str, context: Context) -> None:
    """A ramp that is renamed looks like one that closed and one that opened, which puts a false step in the index."""
    spans = table.groupby("ramp")["date"].agg(["min", "max", "size"]).sort_values("size", ascending=False)[:400]
    settled = {key(old) for name in (header, "ramp") for old in context.choices.recodes.get(name, ())}
    plain = {name: key(_PLACE_WORDS.sub("", re.sub(r"\(.*", "", name.casefold()))) for name in spans.index}
    renamed = {}
    for old, end in spans["max"].items():
        later = spans.index[(spans["min"] > end) & (spans["min"] < end + pd.Timedelta(days=730))]
        near = [new for new in later if _alike(plain[old], plain[new])]
        if near and key(old) not in settled:
            renamed[old] = near[0]
    if not renamed:
        return
    share = spans["size"][list(renamed)].sum() / len(table)
    shown = listed((f"{quoted(old)} to {quoted(new)}" for old, new in renamed.items()), _MOST_RENAMES_ASKED)
    context.ask(
        f"Some ramps stop when one with a like name starts, as if renamed: {shown}. They were taken as different "
        "ramps, which can put a false step in the index.",
        [
            Answer("They were renamed", Choices(recodes={header: renamed})),
            Answer("They are different", Choices(recodes={header: {old: old for old in renamed}})),
        ],
        header, rank=Rank.CRITICAL if share > 0.02 else Rank.ADVISORY,
    )  # fmt: skip


def _alike(old: str, new: str) -> bool:
    if re.findall(r"\d+", old) != re.findall(r"\d+", new) or min(len(old), len(new)) < (1 if old == new else 4):
        return False
    return old.startswith(new) or new.startswith(old) or difflib.SequenceMatcher(None, old, new).ratio() > 0.85
