"""Addresses within the dashboard."""

from collections.abc import Mapping
from urllib.parse import urlencode

from dash import page_registry

from baglimit.components.server import config
from baglimit.components.store import data_sets

from .state import State


def address(path: str, query: Mapping[str, object] | None = None) -> str:
    return config.url_prefix() + path.lstrip("/") + (f"?{urlencode(query)}" if query else "")


def page_address(name: str, query: Mapping[str, object] | None = None) -> str:
    """The address of the page with this name, or of the first page if there is none."""
    return address(page_registry.get(name, {}).get("path", "/"), query)


def handed_over(state: State, result: str, method: str, **values: float | str) -> dict[str, str]:
    """Fields that set the assumptions of a page for `method`, and say beside each where it came from.

    That page takes this data set too, if it can.
    """
    source = f"{result} of {state.data.name}, {state.data.label}"
    texts = {name: value if isinstance(value, str) else f"{value:.6g}" for name, value in values.items()}
    data = {"data": state.key} if method in data_sets.methods_of(state.data) else {}
    return data | texts | {f"{name}.source": source for name in texts if not name.endswith(("_low", "_high"))}
