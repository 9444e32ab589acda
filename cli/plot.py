"""A figure saved from the command line."""

import json
from pathlib import Path

from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.theme import Figure
from baglimit.engine import InputError, Problem

from .output import write

_CONFIG = {"displaylogo": False, "showSendToCloud": False}


def save_figure(figure: Figure, path: Path) -> None:
    """HTML always works. The other formats are drawn by Chrome, through kaleido."""
    ending = path.suffix.lower().lstrip(".")
    plain = json.loads(to_json(figure))
    if ending in ("html", "htm"):
        from plotly.io import to_html

        write(path, to_html(plain, config=_CONFIG, include_plotlyjs=True, validate=False).encode())
    elif ending in ("png", "svg", "pdf"):
        write(path, _draw(plain, ending))
    else:
        raise InputError(
            Problem(f"A plot cannot be saved as {path.name}.", "End the name in .html, .png, .svg or .pdf.")
        )


def _draw(figure: Figure, ending: str) -> bytes:
    remedy = 'Save it as .html, export it from the dashboard, or install Chrome and run: pip install "kaleido>=1.2"'
    try:
        import kaleido
        from kaleido.errors import BrowserFailedError, ChromeNotFoundError
    except ImportError:
        raise InputError(Problem(f"Saving a .{ending} file needs the kaleido package.", remedy)) from None
    size = {name: figure["layout"][name] for name in ("width", "height")}
    try:
        options = {"format": ending, "scale": 3 if ending == "png" else 1, **size}
        return bytes(kaleido.calc_fig_sync(figure, opts=options, kopts={"mathjax": False}))
    except (ChromeNotFoundError, BrowserFailedError):
        raise InputError(Problem(f"Saving a .{ending} file needs Chrome or Chromium.", remedy)) from None
