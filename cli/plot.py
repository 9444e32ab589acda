"""Figures saved from the command line."""

import argparse
import asyncio
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from baglimit.components.reports import pictures
from baglimit.components.reports.export import Provenance
from baglimit.components.reports.pictures import SIZES, SOURCES, Look, Size
from baglimit.components.reports.theme import Figure
from baglimit.components.reports.view import Chart
from baglimit.engine import InputError, Problem

from .options import Options
from .output import write

_CONFIG = {"displaylogo": False, "showSendToCloud": False}
_PIXELS_PER_MM = 96 / 25.4


class CannotDraw(InputError):
    def __init__(self, ending: str, needs: str) -> None:
        remedy = 'Save it as .html, export it from the dashboard, or install Chrome and run: pip install "kaleido>=1.2"'
        super().__init__(Problem(f"Saving a .{ending} file needs {needs}.", remedy))
        self.needs = needs


def add_plot_flags(parser: argparse.ArgumentParser) -> None:
    about = "also save the contour map: .html, .png, .svg or .pdf"
    parser.add_argument("--plot", type=Path, metavar="FILE", help=about)
    about = "; ".join(size.label.lower() for size in SIZES.values())
    parser.add_argument("--plot-size", choices=SIZES, default=Look.size, help=about)
    parser.add_argument("--plot-title", metavar="TEXT", help="in place of its own. An empty one leaves it out")
    about = "where it came from: in a footer, or in a caption that is written beside it as FILE.txt"
    parser.add_argument("--plot-source", choices=SOURCES, default=Look.source, help=about)


def save_plot(chart: Chart, source: Provenance, options: Options) -> None:
    """HTML always works. The other formats are drawn by Chrome, through kaleido."""
    path, look = options.plot, Look(options.plot_size, options.plot_title, options.plot_source)
    ending, figure = path.suffix.lower().lstrip("."), pictures.standalone(chart, source, look)
    if ending in ("html", "htm"):
        from plotly.io import to_html

        write(path, to_html(figure, config=_CONFIG, include_plotlyjs=True, validate=False).encode())
    elif ending in ("png", "svg", "pdf"):
        write(path, draw([figure], ending, SIZES[look.size])[0])
    else:
        raise InputError(
            Problem(f"A plot cannot be saved as {path.name}.", "End the name in .html, .png, .svg or .pdf.")
        )
    if look.source == "caption":
        write(path.with_name(f"{path.name}.txt"), f"{pictures.caption(chart, source, look)}\n".encode())


def draw(figures: Sequence[Figure], ending: str, size: Size) -> list[bytes]:
    """All in one browser, which takes longer to start than a figure does to draw."""
    if not figures:
        return []
    try:
        import kaleido
        from kaleido.errors import BrowserClosedError, BrowserFailedError, ChromeNotFoundError
    except ImportError:
        raise CannotDraw(ending, "the kaleido package") from None
    scale = {"png": size.scale, "pdf": size.millimetres * _PIXELS_PER_MM / size.width}.get(ending, 1)

    async def each() -> list[bytes]:
        asked = {"format": ending, "scale": scale, "width": size.width}
        async with kaleido.Kaleido(n=1, mathjax=False) as browser:
            return [await browser.calc_fig(one, opts=asked | {"height": one["layout"]["height"]}) for one in figures]

    try:
        # In a thread of its own, since this one may already have an event loop, as in a notebook.
        with ThreadPoolExecutor(1) as thread:
            drawn = thread.submit(asyncio.run, each()).result()
    except (ChromeNotFoundError, BrowserFailedError, BrowserClosedError):
        raise CannotDraw(ending, "Chrome or Chromium") from None
    return drawn if ending == "pdf" else [pictures.with_print_size(picture, ending, size) for picture in drawn]
