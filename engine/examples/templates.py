"""A workbook for each method, filled with an example for the user to type over."""

from functools import cache

import pandas as pd

from ..data.methods import METHODS
from ..data.schema import SETTINGS, TABLES
from ..data.settings import setting_text
from ..data.writer import plain_tables, to_xlsx
from .catalogue import load_example

_STEPS = (
    "Replace the example's rows with your own, and keep the sheet names and headers.",
    "In settings, change the name and clear origin, which labels this as example data.",
    "Delete the sheets and optional columns that you have no data for. Leave a setting blank to take its default.",
    "Save the workbook, and drop it on the Data page.",
)


@cache
def template(method_name: str) -> bytes:
    method = METHODS[method_name]
    data = load_example(method.template)
    given = plain_tables(data)
    own_tables = [name for name in (*method.main_tables, *method.other_tables) if name in TABLES]
    values = {row.setting: (row.value, row.source) for row in given["settings"].itertuples()}
    settings = [
        (name, *values.get(name, (None, None)), f"{SETTINGS[name].label}. {SETTINGS[name].help}", _absent(name))
        for name in dict.fromkeys(["name", "origin", *method.settings, *method.more_settings, *values])
    ]
    columns = [
        (table, column.name, "required" if column.required else "optional", column.help)
        for table in own_tables
        for column in TABLES[table].columns
    ]
    steps = [f"This is filled with {data.label}: {data.name}.", *_STEPS]
    return to_xlsx(
        {
            "read me": pd.DataFrame({f"baglimit template: {method.title}": steps}),
            "settings": pd.DataFrame(settings, columns=["setting", "value", "source", "meaning", "if left blank"]),
            **{name: given[name] for name in own_tables if name in given},
            "column guide": pd.DataFrame(columns, columns=["sheet", "column", "needed", "meaning"]),
        }
    )


def _absent(name: str) -> str:
    setting = SETTINGS[name]
    return setting.when_absent or ("" if setting.default is None else setting_text(setting.default))
