"""A package for each route, whose `page.py` declares its `PAGE`. Pages do not import one another."""

from importlib import import_module
from pkgutil import iter_modules

from baglimit.components.ui.page import Page


def find_pages() -> tuple[Page, ...]:
    found = (import_module(f".{each.name}.page", __name__).PAGE for each in iter_modules(__path__))
    return tuple(sorted(found, key=lambda page: page.order))
