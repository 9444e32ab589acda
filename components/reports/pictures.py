"""Figures as pictures of a known size, for a briefing or for someone else's report."""

import json
import math
import re
import struct
import textwrap
import zlib
from dataclasses import dataclass

from baglimit.engine import InputError, Problem
from baglimit.engine.data.writer import printable
from baglimit.engine.errors import quoted

from . import theme
from .by_rule import Cell, resolve, to_json
from .export import Provenance, checked_title
from .theme import Figure
from .view import Chart

DOTS_PER_INCH = 300
_FONT = "Arial, Helvetica, sans-serif"
_EDGE, _LETTER = 8, 6.1
"""In pixels: the space round a picture, and the mean width of a letter of 12 pixels."""
_LONGEST_UPRIGHT = 36
_PNG = b"\x89PNG\r\n\x1a\n"


@dataclass(frozen=True)
class Size:
    """Type is always laid out at 12 pixels, so `width` against `millimetres` decides how large it prints."""

    label: str
    millimetres: int
    width: int
    plot_height: int
    height: int | None = None
    """Of the whole picture, where that has a shape to keep."""

    @property
    def scale(self) -> float:
        """A PNG's dots for each pixel."""
        return round(self.millimetres / 25.4 * DOTS_PER_INCH) / self.width


SIZES = {
    "column": Size("Column, 85 mm", 85, 410, 220),
    "page": Size("Page, 160 mm", 160, 620, 290),
    "slide": Size("Slide, 16:9", 254, 800, 200, 450),
}
SOURCES = {"footer": "In a short footer", "caption": "In a separate caption"}


@dataclass(frozen=True)
class Look:
    """What the user chooses of a picture."""

    size: str = "page"
    title: str | None = None
    """None is the chart's own, and an empty one leaves it out."""
    source: str = "footer"

    def __post_init__(self) -> None:
        for name, known in (("size", SIZES), ("source", SOURCES)):
            if (given := getattr(self, name)) not in known:
                raise InputError(Problem(f"A picture has no {name} {quoted(given)}.", f"Use {' or '.join(known)}."))
        checked_title(self.title or "")

    def title_of(self, chart: Chart) -> str:
        return chart.title if self.title is None else checked_title(self.title)


def printed(chart: Chart, cell: Cell, size: Size = SIZES["page"]) -> Figure:
    """The chart alone, as plain JSON, with a size's width and a font that every computer has.

    Its height is the least that its rows or panels need, or 0.
    """
    figure: Figure = json.loads(to_json(resolve(chart.figure, cell)))
    layout = figure["layout"]
    layout["font"]["family"] = _FONT
    layout["legend"].pop("xref", None)
    for axis in (each for name, each in layout.items() if name[1:5] == "axis" and "title" in each):
        axis["title"]["font"] = {"size": 12}
    if _letters(upright := layout["yaxis"]["title"]["text"]) > _LONGEST_UPRIGHT:
        layout["yaxis"]["title"]["text"] = "<br>".join(textwrap.wrap(upright, max(len(upright) // 2 + 6, 30)))
        layout["margin"]["l"] += 20
    rows = _names(figure, "y") if layout["yaxis"].get("type") == "category" else []
    needed = 85 + len(rows) * max(22, 4 + 13 * _lines(rows)) if rows else 0
    layout |= {"width": size.width, "height": layout.pop("meta", {}).get("height", needed)}
    return figure


def standalone(chart: Chart, source: Provenance, look: Look | None = None) -> Figure:
    """The chart under its title, and over a line or two on where it came from."""
    look = look or Look()
    size = SIZES[look.size]
    figure = printed(chart, source.cell, size)
    layout, room = figure["layout"], size.width - 2 * _EDGE
    head = [f"<b>{row}</b>" for row in _wrap(look.title_of(chart), room / 8.4)]
    warnings, origin = _footer(source, look)
    foot = [f"<b>{row}</b>" for warning in warnings for row in _wrap(f"Take care: {warning}", room / 5.6)]
    foot += _wrap(origin, room / 5.05)
    left, right = max(66, layout["margin"]["l"] + 12), max(24, layout["margin"]["r"])
    legend = _legend_height(figure, size.width - left - right)
    top = _EDGE + 20 * len(head) + max(legend, 14)
    under = _fit_x_axis(figure, size.width - left - right, right)
    bottom = under + 14 * len(foot) + _EDGE
    height = max(top + max(layout["height"] - 70, size.plot_height) + bottom, size.height or 0)
    corner = {"xref": "paper", "yref": "paper", "x": 0, "xanchor": "left", "xshift": _EDGE - left, "yanchor": "top"}
    corner |= {"align": "left", "showarrow": False}
    notes = [
        {**corner, "y": 1, "yshift": top - _EDGE, "text": "<br>".join(head), "font": {"size": 15}},
        {**corner, "y": 0, "yshift": -under, "text": "<br>".join(foot), "font": {"size": 10.5, "color": theme.MUTED}},
    ]
    layout["annotations"] = [*layout.get("annotations", []), *(note for note in notes if note["text"])]
    layout["margin"] = {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False}
    layout["height"] = height
    return figure


def caption(chart: Chart, source: Provenance, look: Look) -> str:
    """All that a reader needs beside the picture, as one paragraph."""
    title = (look.title_of(chart) or chart.title).rstrip(".")
    warnings = [f"Take care: {warning}" for warning in source.critical]
    parts = [f"{title}.", chart.on_paper, source.sentence, *warnings, *source.facts, source.origin]
    return printable(" ".join(dict.fromkeys(filter(None, parts)))).replace("B_MSY", "BMSY")


def _footer(source: Provenance, look: Look) -> tuple[list[str], str]:
    """The warnings and the origin. A picture that is parted from its caption still shows if it is only an example."""
    if look.source == "footer":
        return source.critical, " ".join([*(source.gist if source.is_of_the_data else ()), source.origin])
    label = f"{source.label.capitalize()}." if source.is_example else ""
    return ["see the caption."] * bool(source.critical), label if source.is_of_the_data else " ".join(source.gist)


def _wrap(text: str, letters: float) -> list[str]:
    return [theme.safe(row) for row in textwrap.wrap(text, int(letters))]


# The margins are fixed, so that the title and the footer line up with the picture's edge. Plotly then measures nothing.
def _letters(label: object) -> int:
    return max(len(re.sub(r"<[^>]*>", "", row)) for row in str(label).split("<br>"))


def _names(figure: Figure, axis: str) -> list[str]:
    """The words along an axis, if it has any."""
    given = figure["layout"][f"{axis}axis"].get("ticktext")
    found = given or [each for trace in figure["data"] for each in trace.get(axis) or ()]
    return list(dict.fromkeys(each for each in found if isinstance(each, str)))


def _lines(names: list[str]) -> int:
    return 1 + max((name.count("<br>") for name in names), default=0)


def _fit_x_axis(figure: Figure, room: int, right: int) -> int:
    """Stands up labels that would touch, and wraps a long title. Gives the pixels needed under the plot."""
    axis = figure["layout"]["xaxis"]
    names = [name for name in _names(figure, "x") if not re.match(r"\d{4}-\d\d", name)]
    longest, labels = _LETTER * max(map(_letters, names), default=0), 14 * _lines(names)
    if names and axis.get("tickangle") != 0:
        axis["tickangle"] = -90 if (longest + 3) * len(names) > room else 0
        labels = round(longest) + 6 if axis["tickangle"] else labels
    if _LETTER * _letters(title := axis["title"]["text"]) > room + 2 * right:
        axis["title"]["text"] = title = "<br>".join(textwrap.wrap(title, int((room + 2 * right) / _LETTER)))
    return 20 + labels + 15 * _lines([title])


def _legend_height(figure: Figure, room: float) -> int:
    """Keys that do not fit on one line are set in columns, each as wide as the widest."""
    named = [trace["name"] for trace in figure["data"] if trace.get("name") and trace.get("showlegend", True)]
    widths = [_LETTER * _letters(name) + 46 for name in named]
    if figure["layout"].get("showlegend") is False or figure["layout"]["legend"]["yanchor"] == "top" or not widths:
        return 0
    return 12 + 19 * (1 if sum(widths) < room else math.ceil(len(widths) / max(room // max(widths), 1)))


def with_print_size(picture: bytes, ending: str, size: Size) -> bytes:
    """A PNG or SVG that says how wide it is, so that Word and PowerPoint place it at that size."""
    if ending == "png" and picture.startswith(_PNG) and picture[12:16] == b"IHDR":
        per_metre = round(DOTS_PER_INCH / 0.0254)
        body = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
        chunks = [each for each in _chunks(picture) if each[4:8] != b"pHYs"]
        chunks.insert(1, struct.pack(">I", 9) + body + struct.pack(">I", zlib.crc32(body)))
        return _PNG + b"".join(chunks)
    if ending == "svg" and (found := re.match(rb'<svg[^>]*? (width="([1-9]\d{0,4})" height="(\d{1,5})")', picture)):
        height = size.millimetres * int(found[3]) / int(found[2])
        sized = f'width="{size.millimetres}mm" height="{height:.1f}mm"'.encode()
        return picture[: found.start(1)] + sized + picture[found.end(1) :]
    raise InputError(Problem(f"The picture is not a whole {ending.upper()} file.", "Reload the page, and try again."))


def _chunks(png: bytes) -> list[bytes]:
    """Those before the image's data, and then all the rest as one."""
    found, start = list[bytes](), len(_PNG)
    while len(found) < 50 and png[start + 4 : start + 8] not in (b"IDAT", b""):
        end = start + 12 + int.from_bytes(png[start : start + 4])
        found.append(png[start:end])
        start = end
    return [*found, png[start:]]
