"""Where things fall on the printed page, reckoned from the sizes in `word_styles.xml`.

A figure that does not fit moves to the next page and leaves a gap. Figures are therefore given the heights that leave
the smallest gaps. The reckoning need not be exact: where it errs, a gap is still no taller than one figure.
"""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from itertools import product, zip_longest
from typing import Any

import numpy as np

from baglimit.components.reports.pictures import SIZES

TEXT_WIDTH, TOP_MARGIN, BOTTOM_MARGIN = SIZES["page"].millimetres, 18, 20
"""In millimetres."""
SHORT_TABLE = 8
"""A table of up to this many rows is kept on one page. A longer one would leave a gap before it."""
_A4, _LETTER = (210, 297), (215.9, 279.4)
_LETTER_WIDTH, _CELL_PADDING = 1.8, 2.6
_POINTS_PER_MM = 72 / 25.4
_STYLES = {"title": (43, 23, 3), "answer": (66, 16.4, 9), "text": (96, 12.65, 5), "bullet": (92, 12.65, 3),
           "caption": (88, 12.65, 6), "note": (115, 9.8, 8)}  # fmt: skip
"""The letters in a line, and in points a line's height and the space round a paragraph."""
_HEADING, _CELL_LINE, _CELL_SPACE, _KEY_FIGURE = 33, 9.8, 4.5, 31
_HEIGHTS, _MAP_HEIGHTS = (220, 235, 205, 250, 265, 190, 280, 300), (310, 330, 290, 350, 270, 380)
"""In pixels, the best first."""

Piece = tuple[float, Any]
"""What cannot be split between pages: the points that its words take, and its figure if it has one."""


def page_size(length_unit: str) -> tuple[float, float]:
    """In millimetres. Those who measure fish in inches print on Letter."""
    return _LETTER if length_unit == "in" else _A4


def column_widths(headings: Sequence[str], rows: Sequence[Sequence[str]], wordy: Sequence[bool]) -> list[float]:
    """In millimetres. Numbers and single words stay on one line. Any room left unwraps cells, and then headings."""
    steps = []
    for heading, cells, is_wordy in zip_longest(headings, zip(*rows, strict=True), wordy, fillvalue=""):
        texts = [str(cell) for cell in cells]
        least = min(_width([*str(heading).split(), *(" ".join(texts).split() if is_wordy else texts)]), 34)
        unwrapped = max(least, min(_width(texts), 110))
        steps.append((least, unwrapped, max(unwrapped, _width([str(heading)]))))
    widths, *wider = np.array(steps).T
    for wanted in wider:
        share = (TEXT_WIDTH - widths.sum()) / max((wanted - widths).sum(), 1)
        widths = widths + (wanted - widths) * np.clip(share, 0, 1)
    return list(widths * TEXT_WIDTH / widths.sum())


def _width(texts: Sequence[str]) -> float:
    """The millimetres that the longest needs in a cell, even in bold."""
    letters = (sum(1.6 if each in "%mwMW" else 0.6 if each in " .,:()ijlft" else 1 for each in text) for text in texts)
    return max(letters, default=1) * _LETTER_WIDTH + _CELL_PADDING


def across(key_figures: int) -> int:
    """How many key figures go in a row."""
    return 4 if key_figures in (4, 7, 8) else 3


class Galley:
    """A paper's pieces from top to bottom, before they are cut into pages."""

    def __init__(self) -> None:
        self.pieces: list[Piece] = []
        self._held = 0.0

    def _add(self, points: float, figure: Any = None) -> None:
        self.pieces.append((self._held + points, figure))
        self._held = 0.0

    def heading(self) -> None:
        self._held += _HEADING

    def text(self, text: str, style: str = "text") -> None:
        lines, (_, line, space) = max(_lines(text, style), 1), _STYLES[style]
        # Neither its first nor its last line is ever alone on a page.
        for count in [lines] if lines < 4 else [2, *[1] * (lines - 4), 2]:
            self._add(count * (line + space / lines))

    def key_figures(self, lines: Sequence[int]) -> None:
        """`lines` are those under each one's value."""
        step = across(len(lines))
        for start in range(0, len(lines), step):
            self._add(_KEY_FIGURE + (_CELL_LINE + 2) * max(lines[start : start + step]))

    def figure(self, caption: str, figure: Any, note: str) -> None:
        self._add(_points(caption, "caption") + _points(note, "note"), figure)

    def table(
        self, caption: str, headings: Sequence[str], rows: Sequence[Sequence[str]], wordy: Sequence[bool], note: str
    ) -> None:
        room = [max(int((width - 2) / 1.42), 1) for width in column_widths(headings, rows, wordy)]
        lines = [
            max(len(textwrap.wrap(str(text), most)) for text, most in zip(row, room, strict=True))
            for row in ([headings, *rows] if headings else rows)
        ]
        heights = [_CELL_SPACE + _CELL_LINE * each for each in lines]
        heights[-1] += _points(note, "note")
        first = len(heights) if headings and len(rows) <= SHORT_TABLE else 3
        self._held += _points(caption, "caption")
        for points in (sum(heights[:first]), *heights[first:]):
            self._add(points)

    def figure_height(self, page_height: float) -> Callable[[Any], int]:
        """What gives each figure the height, in pixels, at which the emptiest page is fullest."""
        room = (page_height - TOP_MARGIN - BOTTOM_MARGIN) * _POINTS_PER_MM

        def sizer(usual: int, of_map: int) -> Callable[[Any], int]:
            return lambda figure: max(figure["layout"]["height"], of_map if _is_map(figure) else usual)

        def emptiest(height: Callable[[Any], int]) -> float:
            per_pixel = TEXT_WIDTH * _POINTS_PER_MM / SIZES["page"].width
            points = [own + (per_pixel * height(figure) if figure else 0) for own, figure in self.pieces]
            # It should hold even if the reckoning is a line or two out. A gap of a quarter is no fault.
            return max(0.25, *(gap for error in (-16, 0, 16) for gap in _gaps(points, room + error)))

        return min((sizer(*each) for each in product(_HEIGHTS, _MAP_HEIGHTS)), key=emptiest)


def _is_map(figure: Any) -> bool:
    return any(trace["type"] == "contour" for trace in figure["data"])


def _lines(text: str, style: str) -> int:
    return len(textwrap.wrap(text, _STYLES[style][0]))


def _points(text: str, style: str) -> float:
    _, line, space = _STYLES[style]
    return _lines(text, style) * line + space * bool(text)


def _gaps(pieces: Sequence[float], room: float) -> Iterator[float]:
    """The empty share of each page. That of the last is less of a fault."""
    used = 0.0
    for points in pieces:
        if used + points > room:
            yield 1 - used / room
            used = 0.0
        used += points
    yield 0.8 * (1 - used / room)
