"""Colours and the base layout of every figure. The palette is Okabe and Ito's, which is colour-blind safe."""

import html
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np

from baglimit.engine.data.writer import printable

Figure = dict[str, Any]
"""A plotly figure as plain data, which is far quicker to build than `go.Figure`."""

INK = "#16262f"
MUTED = "#51626d"
GRID = "#e3e9ed"
GREY = "#aab6be"
BLUE = "#0072b2"
ORANGE = "#e69f00"
RED = "#c04a00"
GREEN = "#009e73"
SKY = "#56b4e9"
PURPLE = "#cc79a7"
SERIES = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY, INK)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
FONT = "Inter, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
UNMEASURED = {"automargin": False, "ticklabeloverflow": "allow"}
"""For an axis whose labels always fit the margin. Measuring them is a large part of a redraw."""


def safe(text: object) -> str:
    """Users' text for a figure, where plotly would otherwise read tags and templates in it."""
    plain = html.escape(printable(str(text)), quote=False)
    return plain.replace("%{", "%\u200b{").replace("B_MSY", "B<sub>MSY</sub>")


def wrapped(text: str, width: int = 26) -> str:
    """Users' text as a label of up to three lines."""
    return "<br>".join(map(safe, textwrap.wrap(text, width, max_lines=3, placeholder="…")))


def shortened(text: str, width: int) -> str:
    """Users' text on one line. It is not yet `safe`."""
    return text if len(text) <= width else text[: width - 1].rstrip() + "…"


def rows_height(names: Sequence[str]) -> int:
    """The pixels that a figure needs so that none of these `wrapped` names, one under another, touches the next."""
    return 60 + len(names) * (8 + 16 * max(name.count("<br>") + 1 for name in names))


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def axis(title: str, **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": safe(title), "standoff": 6},
        "automargin": True,
        "fixedrange": True,
        "zeroline": False,
        "showline": True,
        "linecolor": GREY,
        "gridcolor": GRID,
        "ticks": "outside",
        "ticklen": 3,
        "tickcolor": GREY,
        "separatethousands": True,
        **options,
    }


def percent_axis(title: str, **options: Any) -> dict[str, Any]:
    return axis(title, tickformat=".0%", **options)


def figure(
    traces: list[dict[str, Any]], x: dict[str, Any], y: dict[str, Any], hover: str = "", **layout: Any
) -> Figure:
    """`hover` is the format of a y value, such as ".1%", for one label that lists every trace under the pointer."""
    if hover:
        traces = [each if "hoverinfo" in each else {"hovertemplate": f"%{{y:{hover}}}", **each} for each in traces]
        layout["hovermode"] = "x unified"
    margin = {"l": 54, "r": 12, "t": 28 if layout.get("showlegend", True) else 8, "b": 42, **layout.pop("margin", {})}
    return {
        "data": traces,
        "layout": {
            "font": {"family": FONT, "size": 12, "color": INK},
            "paper_bgcolor": "white",
            "plot_bgcolor": "white",
            "colorway": SERIES,
            "margin": margin,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal",
                       "itemclick": False, "itemdoubleclick": False, "bgcolor": "rgba(0,0,0,0)"},
            "hoverlabel": {"bgcolor": "white", "bordercolor": GREY, "font": {"color": INK}, "align": "left"},
            "dragmode": False,
            "xaxis": {"showgrid": False, **x},
            "yaxis": y,
            **layout,
        },
    }  # fmt: skip


def bar_rows(lengths: Any, names: Sequence[str], x: dict[str, Any], trace: dict[str, Any], **layout: Any) -> Figure:
    """Bars that lie flat, one under another, each beside its name. `trace` holds their other options."""
    places = list(range(len(names)))
    y = axis("", tickvals=places, ticktext=names, autorange="reversed", showgrid=False)
    flat = bars(lengths, places, "", SKY, orientation="h", **trace)
    return figure([flat], x | {"showgrid": True}, y, showlegend=False, margin={"l": 170, "r": 16}, **layout)


def line(x: Any, y: Any, name: str, colour: str = BLUE, dash: str = "solid", **options: Any) -> dict[str, Any]:
    style = {"color": colour, "dash": dash, "width": 2.2, **options.pop("line", {})}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": safe(name), "line": style, **options}


def points(x: Any, y: Any, name: str, colour: str = INK, symbol: str = "circle", **options: Any) -> dict[str, Any]:
    marker = {"color": colour, "symbol": symbol, "size": 7, **options.pop("marker", {})}
    return {"type": "scatter", "mode": "markers", "x": x, "y": y, "name": safe(name), "marker": marker, **options}


def bars(x: Any, y: Any, name: str, colour: str = BLUE, **options: Any) -> dict[str, Any]:
    marker = {"color": colour, **options.pop("marker", {})}
    return {"type": "bar", "x": x, "y": y, "name": safe(name), "marker": marker, **options}


def labelled(texts: Iterable[str]) -> dict[str, Any]:
    """Options for bars that each have their value written beside them."""
    return {"text": list(texts), "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"}


def whiskers(middle: Any, low: Any, high: Any, colour: str = INK) -> dict[str, Any]:
    """Error bars, for a trace's `error_x` or `error_y`."""
    ends = {"array": np.subtract(high, middle), "arrayminus": np.subtract(middle, low)}
    return {"type": "data", "symmetric": False, **ends, "color": colour, "thickness": 1.3, "width": 3}


def band(
    x: Any, low: Any, high: Any, name: str, colour: str = BLUE, opacity: float = 0.18, **options: Any
) -> dict[str, Any]:
    """The area between two lines."""
    outline = {"x": [*x, *list(x)[::-1]], "y": [*low, *list(high)[::-1]], "line": {"width": 0}}
    fill = {"fill": "toself", "fillcolor": faded(colour, opacity), "hoverinfo": "skip"}
    return {"type": "scatter", "mode": "lines", "name": safe(name), **outline, **fill, **options}


def _guide(colour: str, dash: str, label: str, **place: Any) -> dict[str, Any]:
    words = {"label": {"text": f" {safe(label)}", "xanchor": "left", **place}} if label else {}
    return {"type": "line", "line": {"color": colour, "dash": dash, "width": 1.5}, **words}


def upright(x: Any, colour: str = INK, dash: str = "dot", label: str = "", **options: Any) -> dict[str, Any]:
    """A line across the whole height of a plot."""
    guide = _guide(colour, dash, label, textposition="end", textangle=0, yanchor="top")
    return guide | {"x0": x, "x1": x, "yref": "y domain", "y0": 0, "y1": 1, **options}


def level(y: Any, colour: str = INK, dash: str = "dash", label: str = "", **options: Any) -> dict[str, Any]:
    """A line across the whole width of a plot."""
    guide = _guide(colour, dash, label, textposition="start", yanchor="bottom")
    return guide | {"y0": y, "y1": y, "xref": "x domain", "x0": 0, "x1": 1, **options}


def shaded(start: Any, end: Any, label: str = "") -> dict[str, Any]:
    """A grey stretch of the x axis, behind the data."""
    shape = {"type": "rect", "x0": start, "x1": end, "yref": "y domain", "y0": 0, "y1": 1, "layer": "below"}
    words = {"text": safe(label), "textposition": "top center", "font": {"size": 11, "color": MUTED}}
    return {**shape, "fillcolor": faded(GREY, 0.2), "line": {"width": 0}, "label": words}


def year_axis(title: str = "Year", **options: Any) -> dict[str, Any]:
    return axis(title, separatethousands=False, tickformat="d", **options)


def styles() -> Iterator[tuple[str, str]]:
    """A colour and a dash for each series, so that they differ in greyscale too."""
    return zip(cycle(SERIES), cycle(DASHES))


def symbols() -> Iterator[str]:
    """For points, as dashes are for lines."""
    return cycle(("circle", "square", "diamond", "triangle-up"))


def styled(rows: Any, column: str) -> list[tuple[Any, Any, tuple[str, str]]]:
    """Each value of a table's column, with its rows and its style."""
    groups = rows.groupby(column, sort=False)
    return [(name, own, style) for (name, own), style in zip(groups, styles(), strict=False)]


def histogram(draws: Any, name: str, colour: str = SKY, bins: int = 30) -> dict[str, Any]:
    """The share of draws in each bin. The most extreme 0.2% at each end would squeeze the rest, and are left out."""
    low, high = np.percentile(draws, [0.2, 99.8])
    counts, edges = np.histogram(draws, bins, (low, high) if high - low > 1e-9 * abs(high) else (low - 0.5, high + 0.5))
    return bars(
        (edges[1:] + edges[:-1]) / 2, counts / len(draws), name, colour, hovertemplate="%{y:.1%}<extra></extra>"
    )
