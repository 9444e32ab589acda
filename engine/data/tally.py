"""A few totals of each table, for its owner to check by eye."""

import pandas as pd

from .dataset import DataSet


def _count(number: float, one: str, many: str = "") -> str:
    return f"{number:,.0f} {one if round(number) == 1 else many or one + 's'}"


def _span(values: pd.Series) -> str:
    low, high = values.min(), values.max()
    if isinstance(low, pd.Timestamp):
        low, high = (f"{each.day} {each:%b %Y}" for each in (low, high))
    return f"{low} to {high}" if low != high else f"{low}"


def _fish(table: pd.DataFrame) -> str:
    names = list(table["species"].dropna().unique()) if "species" in table else []
    if len(names) == 1 and len(names[0]) > 3 and not any(map(str.isdigit, names[0])):
        return str(names[0]).lower()
    return f"fish of {len(names):,} species" if len(names) > 1 else "fish"


def tally(data: DataSet, name: str) -> str:
    """Such as "412 parties, 1,030 anglers, 1,488 walleye kept"."""
    table, given = data.tables[name], data.headers[name]
    parts = [_count(len(table), "row")]
    if name == "trips":
        is_split = "species" in table and table["species"].nunique() > 1
        parts = (
            parts if is_split else [_count(len(table), *(("party", "parties") if "anglers" in given else ("trip",)))]
        )
        if "anglers" in given and not is_split:
            several = (table["days"] > 1).any() or "day" in given["anglers"].lower()
            parts.append(_count(table["anglers"] @ table["days"], "angler day" if several else "angler"))
        parts.append(f"{table['kept'].sum():,.0f} {_fish(table)} kept")
        parts += [f"{table['released'].sum():,.0f} released"] if "released" in given else []
    elif name == "lengths" and "population" not in table:
        kept = table["kept"].sum() if "kept" in table else len(table) * ("released" not in table)
        parts = [f"{kept:,.0f} {_fish(table)} kept"]
        parts += [f"{table['released'].sum():,.0f} released"] if "released" in table else []
        parts += [f"{table['weight'].count():,} weighed"] if "weight" in table else []
    elif name == "stock_at_age":
        parts = [f"ages {_span(table['age'])}", f"{1000 * table['numbers'].sum():,.0f} fish"]
    elif name == "fishing_at_age":
        parts = [_count(table["fleet"].nunique(), "fleet"), f"F up to {table.groupby('age')['f'].sum().max():.3g}"]
    elif name == "dead_catch":
        parts = [f"{table['dead_weight'].sum():,.0f} t"]
    elif name == "bags":
        parts = [_count(table["trips"].sum(), "bag"), f"{table['kept'] @ table['trips']:,.0f} fish kept"]
    elif name == "catch":
        parts = [f"{table[fleet].sum():,.0f} t by {fleet}" for fleet in table.columns.drop("year")]
    elif name == "interviews":
        species = [each for each in data.setting("species") or () if each in table]
        parts = [_count(len(table), "interview"), *(f"{table[each].sum():,.0f} {each}" for each in species[:6])]
    elif name in ("flights", "camera", "counts"):
        place = "area" if name == "flights" else "ramp"
        boats = table["fishing" if name == "counts" else "boats"].sum()
        parts = [_count(len(table), "count"), _count(boats, "boat"), _count(table[place].nunique(), place)]
    if "length" in table:
        parts.append(f"{table['length'].min():.4g} to {table['length'].max():.4g} {data.setting('length_unit')}")
    when = next((table[each].dropna() for each in ("date", "year") if each in given and each in table), ())
    return ", ".join([*parts, *([_span(when)] if len(when) else [])])
