"""Keeps the labels of contours whole: clear of a bold line, such as the target, and of rules with no result."""

from typing import Any

import numpy as np

from .by_rule import ByRule, Hover

Trace = dict[str, Any]
_ALONG = 0.15
"""A line this close to a contour, as a share of the step between contours, runs through its label."""


def within_results(trace: Trace) -> Trace:
    """Without the edges of the map that have no result. Plotly would place labels there, and then cut them off."""
    if trace.get("type") != "contour":
        return trace
    known = np.isfinite(trace["z"])
    sizes, bags = (np.flatnonzero(known.any(axis=axis)) for axis in (1, 0))
    if min(len(sizes), len(bags)) < 2:
        return trace
    sizes, bags = (np.arange(each[0], each[-1] + 1) for each in (sizes, bags))
    cut = {"x": trace["x"][bags], "y": trace["y"][sizes], "z": trace["z"][np.ix_(sizes, bags)]}
    if isinstance(hover := trace.get("hovertext"), Hover):
        cut["hovertext"] = Hover(ByRule(hover.text.values[np.ix_(bags, sizes)], hover.text.write))
    return trace | cut


def clear_of_lines(traces: list[Trace]) -> list[Trace]:
    """The same map, with no label on such a contour. The first trace is the filled one, and the rest are lines.

    Plotly labels all of a trace's levels or none, so the lines are drawn apart from the fill, in runs.
    """
    filled, *lines = traces
    style = filled["contours"]
    if not style["showlabels"]:
        return traces
    step = style["size"]
    levels = np.arange(style["start"], style["end"], step)
    bold = np.array([_height_along(line, filled["z"]) for line in lines])
    struck = (np.abs(levels[:, None] - bold) < _ALONG * step).any(axis=1)
    if not struck.any():
        return traces
    plain = {name: filled[name] for name in ("type", "x", "y", "z", "autocontour", "connectgaps", "showscale", "line")}
    runs = []
    for run in np.split(np.arange(len(levels)), np.flatnonzero(np.diff(struck)) + 1):
        part = {"start": levels[run[0]], "end": levels[run[-1]] + step / 2, "showlabels": not struck[run[0]]}
        runs.append(plain | {"contours": style | part | {"coloring": "none"}, "hoverinfo": "skip", "showlegend": False})
    return [filled | {"contours": style | {"showlines": False, "showlabels": False}}, *runs, *lines]


def _height_along(line: Trace, heights: np.ndarray) -> float:
    """A line may be in other units than the map. NaN if it is of another quantity, and so crosses the contours."""
    known = np.isfinite(line["z"]) & np.isfinite(heights)
    order = np.argsort(line["z"][known])
    own, others = line["z"][known][order], heights[known][order]
    if not own.size or (np.diff(others) < -1e-6 * np.ptp(others)).any():
        return np.nan
    return float(np.interp(line["contours"]["start"], own, others))
