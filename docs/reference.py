"""Writes `reference.md` from the declarations that the reader uses. Run it with `python -m docs.reference`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from baglimit.engine.data.schema import (
    SETTINGS_TABLE,
    Column,
    Setting,
    TableSchema,
    bags,
    common,
    effort,
    harvest,
    limits,
    options,
    outlook,
    stock,
    trips,
)
from baglimit.engine.data.settings import setting_text

PAGE = Path(__file__).with_suffix(".md")
_OPENING = """# Settings and tables

Every setting and column that a data set may have. [Your data](data.md) says how to lay them out, and what each method
needs. A share may be written as 0.2 or 20%. This page is written by `python -m docs.reference`."""
_PARTS: Sequence[tuple[str, Sequence[Setting], Sequence[TableSchema]]] = (
    ("Every method", (*common.SETTINGS, *common.GROWTH), (SETTINGS_TABLE,)),
    ("Bag and size limits", limits.SETTINGS, (*limits.TABLES, *bags.TABLES)),
    ("Seasons and uncertainty", options.SETTINGS, options.TABLES),
    ("Trip records", trips.SETTINGS, trips.TABLES),
    ("Stock", (*stock.SETTINGS, *outlook.SETTINGS), stock.TABLES),
    ("Effort", effort.SETTINGS, effort.TABLES),
    ("Harvest survey", harvest.SETTINGS, harvest.TABLES),
)


def _grid(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))


def _values(each: Setting | Column) -> str:
    return each.allowed + (f" ({each.unit})" if each.unit else "")


def _setting(each: Setting) -> list[str]:
    absent = each.when_absent or ("" if each.default is None else setting_text(each.default))
    return [f"`{each.name}`", f"{each.label}. {each.help}", _values(each), absent]


def _column(each: Column) -> list[str]:
    absent = "required" if each.required else "optional" if each.default is None else setting_text(each.default)
    return [f"`{each.name}`", each.help, _values(each), absent, ", ".join(each.synonyms)]


def text() -> str:
    parts = [_OPENING]
    for title, settings, tables in _PARTS:
        parts += [f"## {title}", _grid(["Setting", "Meaning", "Values", "If absent"], map(_setting, settings))]
        for table in tables:
            head = ["Column", "Meaning", "Values", "If absent", "Also called"]
            parts += [f"### `{table.name}`", table.help, _grid(head, map(_column, table.columns))]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8")
