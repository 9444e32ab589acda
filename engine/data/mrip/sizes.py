"""The size files: a row for each landed fish, of which NOAA imputed many."""

import pandas as pd

from ...errors import refuse
from ..context import Context
from .files import SAMPLE, numbers


def of_catch(sizes: pd.DataFrame, caught: pd.DataFrame) -> pd.DataFrame:
    """The fish of these catch rows, each with its party."""
    on = [*(name for name in SAMPLE if name in sizes and name in caught), "idcode", "common"]
    return sizes[sizes["common"].isin(caught["common"].unique())].merge(caught[[*on, "party"]], on=on)


def with_measures(sizes: pd.DataFrame, context: Context) -> pd.DataFrame:
    """The landed fish, with a length in mm and a weight in kg only where an interviewer took them."""
    values = {name: numbers(sizes, name, context) for name in ("lngth", "lngthimp", "wgt", "wgtimp", "imprec")}
    expansion = numbers(sizes, "wpsize", context, "wp_size")
    refuse(context.problems)
    measured = (values["lngth"] > 0) & (values["lngthimp"] != 1) & (values["imprec"] != 1) & expansion.notna()
    return sizes.assign(
        length=values["lngth"].where(measured),
        weight=values["wgt"].where((values["wgt"] > 0) & (values["wgtimp"] != 1)),
        expansion=expansion,
    )
