"""Addresses within the dashboard."""

from collections.abc import Mapping
from urllib.parse import urlencode

from . import config

PATHS = {"limits": "/", "options": "/compare"}
PATHS |= {name: f"/{name}" for name in ("bags", "trips", "stock", "effort", "harvest")}
"""The pages that show an answer, by name."""


def address(path: str, query: Mapping[str, object] | None = None) -> str:
    return config.url_prefix() + path.lstrip("/") + (f"?{urlencode(query)}" if query else "")


def handed_over(source: str, **values: float | str) -> dict[str, str]:
    """Fields that set another page's assumptions, and say beside each where it came from."""
    texts = {name: value if isinstance(value, str) else f"{value:.6g}" for name, value in values.items()}
    return texts | {f"{name}.source": source for name in texts if not name.endswith(("_low", "_high"))}
