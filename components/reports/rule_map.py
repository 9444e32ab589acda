"""The contour map of bag limit by minimum size, which several pages draw."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from baglimit.engine.arrays import Floats
from baglimit.engine.options import Option
from baglimit.engine.rules import Rule

from . import theme, words
from .by_rule import ByRule, Cell, Hover
from .contour_labels import clear_of_lines, within_results
from .theme import Figure
from .view import Columns

HOW_TO_READ = (
    "Each point is a rule, and each line joins rules with the same result. Blue is less than now and orange is more. "
    "Where the lines are close together, a small change of rule matters most. Click to choose a rule."
)
_NO_OTHER_LIMITS = Rule()
_LESS, _SAME, _MORE = "#79b4dc", "#f6f7f3", "#f0b468"


def round_step(span: float, steps: int) -> float:
    """The smallest of 1, 2, 5, 10, … that covers the span in this many steps."""
    rough = max(span, 1e-12) / steps
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * (1 - 1e-9))


@dataclass(frozen=True)
class Scale:
    """The values of one limit that a slider offers. No limit lies one step beyond the mild end."""

    low: float
    high: float
    step: float
    current: float | None
    none_first: bool = False
    is_fixed: bool = False
    """Whether the data allow only the current value."""

    @classmethod
    def for_bags(cls, current: int | None, usual_most: float) -> "Scale":
        """About twice the current limit, unless hardly any trip would catch so many."""
        top = min(1000, max(10, max(1.2 * current, min(2.2 * current, 2 * usual_most)) if current else usual_most))
        step = 1 if top <= 66 else round_step(top, 40)
        return cls(0, math.ceil(top / step) * step, step, current)

    @classmethod
    def for_sizes(cls, low: float, high: float, least_step: float, current: float | None) -> "Scale":
        step = max(least_step, round_step(high - low, 20))
        return cls(max(1, math.floor(low / step)) * step, math.ceil(high / step) * step, step, current, none_first=True)

    def values(self, chosen: float | None) -> list[Any]:
        """The steps, with the current and the chosen value, and a few more on the way to one that lies beyond."""
        if self.is_fixed:
            return [self.current]
        steps = np.arange(self.low, self.high + self.step / 2, self.step).tolist()
        for extra in (self.current, chosen):
            if extra is not None:
                edge = min(max(extra, self.low), self.high)
                way = np.linspace(edge, extra, 8, endpoint=False)
                steps += [extra, *(np.round(way / self.step) * self.step if extra != edge else [])]
        ordered = sorted({round(float(value), 6) for value in steps})
        numbers = [int(value) if value.is_integer() else value for value in ordered]
        return [None, *numbers] if self.none_first else [*numbers, None]


def _places(limits: Sequence[float | None]) -> Floats:
    """Where each limit lies on its axis, with no limit just beyond the last number."""
    numbers = [limit for limit in limits if limit is not None] or [0.0]
    gap = max(0.08 * (numbers[-1] - numbers[0]), float(np.diff(numbers).max(initial=0)) or 1)
    beyond = numbers[0] - gap if limits[0] is None else numbers[-1] + gap
    return np.array([beyond if limit is None else limit for limit in limits], dtype=float)


@dataclass(frozen=True)
class RuleMap:
    """The rules on a map."""

    bag_limits: tuple[int | None, ...]
    min_sizes: tuple[float | None, ...]
    max_size: float | None
    current: Rule
    unit: str
    closed_months: tuple[int, ...] = ()
    other_limits: Rule = _NO_OTHER_LIMITS

    @cached_property
    def x(self) -> Floats:
        return _places(self.bag_limits)

    @cached_property
    def y(self) -> Floats:
        return _places(self.min_sizes)

    @cached_property
    def names(self) -> np.ndarray:
        rules = [
            [words.rule(bag, size, self.max_size, self.unit) for size in self.min_sizes] for bag in self.bag_limits
        ]
        return np.array(rules, dtype=object) + self.shared_limits

    @property
    def shared_limits(self) -> str:
        """What follows every rule's name."""
        return (words.other_limits(self.other_limits, self.unit) + words.closure(self.closed_months)).replace(
            ") (", ", "
        )

    @cached_property
    def current_name(self) -> str:
        return words.option(Option(self.current), self.unit)

    @property
    def facts(self) -> list[ByRule]:
        return [self.each(lambda name: f"Chosen rule: {name}. Current rule: {self.current_name}.", self.names)]

    @property
    def axes(self) -> dict[str, Any]:
        """What the browser needs to find the chosen rule, and the rule under a click."""
        return {
            "bag_limit": {"values": self.bag_limits, "places": self.x, "current": self.current.bag_limit},
            "min_size": {"values": self.min_sizes, "places": self.y, "current": self.current.min_size},
        }

    def cell(self, bag_limit: int | None, min_size: float | None) -> Cell:
        return self.bag_limits.index(bag_limit), self.min_sizes.index(min_size and round(min_size, 6))

    def each(self, write: Callable[..., str], *arrays: Any) -> ByRule:
        """Text for every rule, from that rule's element of each array."""
        shape = (len(self.bag_limits), len(self.min_sizes))
        return ByRule(np.stack([np.broadcast_to(array, shape).astype(object) for array in arrays], axis=-1), write)

    def matrix(self, text: ByRule) -> pd.DataFrame:
        sizes = ["Any size" if size is None else f"{size:g} {self.unit}" for size in self.min_sizes]
        table = pd.DataFrame(text.for_all(), columns=sizes)
        table.insert(0, "Bag limit", ["None" if bag is None else str(bag) for bag in self.bag_limits])
        return table

    @property
    def columns(self) -> Columns:
        """The first columns of a workbook with a row for each rule."""
        return {"Bag limit": ("bag_limit", "{:g}".format), f"Minimum size ({self.unit})": ("min_size", "{:g}".format)}

    def bag_axis(self, **options: Any) -> dict[str, Any]:
        return _axis("Bag limit (fish per angler a day)", self.bag_limits, self.x, 1, options)

    def size_axis(self, **options: Any) -> dict[str, Any]:
        return _axis(f"Minimum size ({self.unit})", self.min_sizes, self.y, 0.5, options)


def _axis(title: str, limits: Sequence[float | None], places: Floats, least: float, options: dict) -> dict[str, Any]:
    numbers = [limit for limit in limits if limit is not None] or [0]
    step = max(least, round_step(numbers[-1] - numbers[0], 12))
    ticks = np.arange(math.ceil(numbers[0] / step) * step, numbers[-1] + step / 100, step).tolist()
    labels = [f"{tick:g}" for tick in ticks]
    if None in limits:
        none = places[limits.index(None)]
        if ticks and abs(none - ticks[-1]) < 0.1 * np.ptp(places):
            labels[-1] = ""
        ticks, labels = [*ticks, none], [*labels, "None"]
    return theme.axis(title, tickvals=ticks, ticktext=labels, tickangle=0, range=[places[0], places[-1]], **options)


def contours(rules: RuleMap, values: Floats, levels: dict[str, Any], label_format: str, **style: Any) -> dict[str, Any]:
    """Labelled contour lines of `values`, which has a row for each bag limit.

    They are straight between rules: plotly takes twice as long to place labels on curves.
    """
    labels = {
        "showlabels": bool(label_format),
        "labelformat": label_format,
        "labelfont": {"size": 12, "color": theme.INK},
    }
    return {
        "type": "contour",
        "x": rules.x,
        "y": rules.y,
        "z": values.T,
        "autocontour": False,
        "contours": {"coloring": "none", **levels, **labels},
        "connectgaps": False,
        "showscale": False,
        "hoverinfo": "skip",
        **style,
        "line": {**style.get("line", {}), "smoothing": 0},
    }


def round_levels(values: Floats) -> dict[str, float]:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    step = round_step(high - low or 1, 18)
    # The hair keeps a level of 0 from being labelled −0.
    return {"start": (math.floor(low / step + 1) + 1e-9) * step, "end": high, "size": step}


def number_format(values: Floats) -> str:
    return "~s" if np.nanmax(np.abs(values), initial=0) >= 1e5 else ",.6~r"


def single_line(
    rules: RuleMap, values: Floats, level: float, name: str, colour: str, dash: str = "solid"
) -> list[dict]:
    """One bold contour, if the map reaches that level."""
    if not (values < level).any() or not (values > level).any():
        return []
    line = {"color": colour, "width": 3, "dash": dash}
    return [
        contours(rules, values, {"start": level, "end": level, "size": 1}, "", line=line, name=name, showlegend=True)
    ]


def map_figure(
    rules: RuleMap, traces: list[dict], unknown: np.ndarray, why_unknown: str, *, chosen: bool = True
) -> Figure:
    """Contours on the map's axes, with the current and the chosen rule marked and unknown sizes explained."""
    keys, shapes = _markers(rules, np.broadcast_to(rules.y, unknown.shape), chosen=chosen)
    notes = _higher_limits_note(rules, unknown)
    blank = np.asarray(unknown.all(axis=0))
    if blank[0] and not blank.all():
        middle = (rules.y[0] + rules.y[np.argmin(blank)]) / 2
        notes.append(
            {"text": why_unknown, "xref": "paper", "x": 0.5, "y": middle, "showarrow": False, "font": {"size": 12}}
        )
    if rules.max_size and rules.y[-1] > rules.max_size:
        middle = (max(rules.max_size, rules.y[0]) + rules.y[-1]) / 2
        notes.append({"text": "Not under the maximum size", "xref": "paper", "x": 0.5, "y": middle, "showarrow": False})
    return theme.figure(
        [*map(within_results, clear_of_lines(traces)), *keys],
        rules.bag_axis(mirror=True, **theme.UNMEASURED),
        rules.size_axis(showgrid=False, mirror=True, **theme.UNMEASURED),
        shapes=shapes,
        annotations=notes,
        plot_bgcolor="#dde2e5" if unknown.any() else "white",
        hovermode="closest",
        margin={"l": 58, "r": 22, "t": 36, "b": 44},
        meta={"chooses_rule": True},
    )


def curve_figure(rules: RuleMap, values: Floats, axis: dict[str, Any], hover: ByRule, *, chosen: bool = True) -> Figure:
    """In place of the map, where only the bag limit can change: a result for each one."""
    keys, shapes = _markers(rules, values, chosen=chosen)
    points: dict[str, Any] = {
        "mode": "lines+markers",
        "marker": {"size": 7},
        "hovertext": hover.for_all()[:, 0],
        "hoverinfo": "text",
    }
    low, high = min(np.nanmin(values), 0), max(np.nanmax(values), 0)
    room = 0.06 * (high - low or 1)
    return theme.figure(
        [theme.line(rules.x, values[:, 0], "", showlegend=False, cliponaxis=False, **points), *keys],
        rules.bag_axis(**theme.UNMEASURED),
        axis | {"range": [low - room * (low < 0), high + room]},
        shapes=shapes,
        annotations=_higher_limits_note(rules, np.isnan(values)),
        hovermode="x",
        showlegend=True,
        margin={"l": 64, "r": 22, "t": 36, "b": 44},
        meta={"chooses_rule": True},
    )


def _markers(rules: RuleMap, heights: Floats, *, chosen: bool) -> tuple[list[dict], list[dict]]:
    """The legend's keys, and the shapes, of the current and the chosen rule."""
    ring = {"symbol": "circle-open", "size": 13, "line": {"width": 2.5}}
    keys, shapes, heights = [], [], np.nan_to_num(heights)
    if rules.current.bag_limit in rules.bag_limits and rules.current.min_size in rules.min_sizes:
        cell = rules.cell(rules.current.bag_limit, rules.current.min_size)
        name = "Current rule" if rules.current_name in rules.names else "Current limits"
        keys.append(theme.points([None], [None], name, marker=ring))
        shapes.append(_dot(rules.x[cell[0]], heights[cell], 10, "white", theme.INK))
    if chosen:
        keys.append(theme.points([None], [None], "Chosen rule", theme.RED, marker={"size": 12}))
        y = ByRule(heights if heights.shape[1] == 1 else heights[:1])
        shapes.append(_dot(ByRule.of_bag(rules.x), y, 7.5, theme.RED, "white"))
    return keys, shapes


def _higher_limits_note(rules: RuleMap, unknown: np.ndarray) -> list[dict]:
    blank = np.asarray(unknown.all(axis=1))
    if not blank[-1] or blank.all():
        return []
    middle = (rules.x[np.argmax(blank) - 1] + rules.x[-1]) / 2
    text = "No result:<br>the records cannot say<br>what a higher limit adds"
    return [{"text": text, "x": middle, "yref": "paper", "y": 0.6, "showarrow": False, "font": {"size": 12}}]


def filled(
    rules: RuleMap, values: Floats, now: float, label_format: str, hover: ByRule, *, more_is_better: bool = False
) -> dict[str, Any]:
    """Filled contours: blue on the good side of `now` and orange on the other, light enough to read the labels on."""
    levels = round_levels(values)
    low, high = levels["start"] - levels["size"], max(levels["end"], levels["start"])
    reach = max(now - low, high - now) * (-1 if more_is_better else 1)
    shades = [[place, _shade((low + place * (high - low) - now) / reach)] for place in np.linspace(0, 1, 21).tolist()]
    trace = contours(rules, values, levels, label_format, colorscale=shades, zmin=low, zmax=high, showlegend=False)
    trace["contours"]["coloring"] = "fill"
    trace["line"] |= {"color": theme.faded(theme.INK, 0.45), "width": 0.8}
    return trace | {"hovertext": Hover(hover), "hoverinfo": "text"}


def _shade(distance: float) -> str:
    start, end = (np.frombuffer(bytes.fromhex(c[1:]), np.uint8) for c in (_SAME, _LESS if distance < 0 else _MORE))
    weight = min(abs(distance), 1) ** 0.7
    return "#" + bytes(np.round((1 - weight) * start + weight * end).astype(np.uint8)).hex()


def _dot(x: Any, y: Any, radius: float, fill: str, edge: str) -> dict[str, Any]:
    """A shape, not a trace, since moving a shape does not redraw the contours."""
    box = {"x0": -radius, "x1": radius, "y0": -radius, "y1": radius, "xsizemode": "pixel", "ysizemode": "pixel"}
    return {"type": "circle", "xanchor": x, "yanchor": y, **box, "fillcolor": fill, "line": {"color": edge, "width": 2}}
