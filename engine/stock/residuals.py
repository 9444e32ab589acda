"""Observed beside expected values, and what their differences say about the fit. Gilbert & Phillips (2003), §2.6."""

import numpy as np
import pandas as pd

from ..caveats import critical
from ..results import Z_95
from .history import Trajectory
from .likelihood import expected_biomass, expected_index, expected_proportions, expected_warmth, index_sds
from .parameters import ParameterValues, StockModel

COLUMNS = ("data", "kind", "fleet", "year", "age", "observed", "expected", "low", "high", "residual")
POOR_FIT = 1.5
"""A standard deviation of residuals above this gets a warning, if chance would rarely give one so high."""
_LAST_YEARS = 3


def residual_table(model: StockModel, values: ParameterValues, history: Trajectory) -> pd.DataFrame:
    """One row an observation, at the first parameter vector.

    `residual` is standardised, with the weighting. `low` and `high` span the 90% error of a biomass or an index.
    """
    stock, calendar, recruitment = model.stock, model.calendar, model.stock.recruitment
    names = np.array([fleet.name for fleet in stock.fleets], dtype=object)
    samples, recruited = stock.ages, stock.biology.ages >= stock.biology.recruit_age
    observed = samples.proportions[:, recruited]
    expected = expected_proportions(stock, values, history)[:, 0, recruited]
    sizes = samples.sizes / np.array([fleet.weighting for fleet in stock.fleets])[samples.fleets]
    errors = np.sqrt(np.maximum(expected * (1 - expected), 1e-12) / sizes[:, None])
    fleets = names[samples.fleets].repeat(recruited.sum())
    parts = [
        {"data": "Ages: " + fleets, "kind": "ages", "fleet": fleets, "year": samples.years.repeat(recruited.sum()),
         "age": np.tile(stock.biology.ages[recruited], len(observed)), "observed": observed.ravel(),
         "expected": expected.ravel(), "residual": ((observed - expected) / errors).ravel()}
    ]  # fmt: skip
    indexed, widened = names[stock.index.fleets], index_sds(stock, values)
    for labels, series, fitted, sds in (
        ({"data": "Biomass", "kind": "biomass"}, stock.biomass, expected_biomass(stock, history), stock.biomass.sds),
        ({"data": "Index: " + stock.index.labels(stock.fleets), "kind": "index", "fleet": indexed}, stock.index,
         expected_index(stock, history, widened), widened[:, 0]),
    ):  # fmt: skip
        spread = np.exp(Z_95 * sds)
        parts.append(
            {**labels, "year": series.years, "observed": series.values, "expected": fitted[:, 0],
             "low": series.values / spread, "high": series.values * spread,
             "residual": np.log(series.values / fitted[:, 0]) / sds}
        )  # fmt: skip
    tied, warmth = calendar.free & calendar.has_temperature, expected_warmth(model, values)[0]
    parts.append(
        {"data": "Temperature", "kind": "temperature", "year": calendar.years[tied],
         "observed": calendar.warmth[tied] + calendar.mean_temperature, "expected": warmth + calendar.mean_temperature,
         "residual": (calendar.warmth[tied] - warmth) / (recruitment.temperature_sd * recruitment.weighting**0.5)}
    )  # fmt: skip
    return pd.concat(map(pd.DataFrame, parts), ignore_index=True).reindex(columns=list(COLUMNS))


def fit_table(residuals: pd.DataFrame, terms: dict[str, float]) -> pd.DataFrame:
    """One row a term of the likelihood. The residuals' standard deviation is taken about 0, and should be near 1."""
    squares = (residuals["residual"] ** 2).groupby(residuals["data"])
    table = pd.DataFrame({"data": list(terms), "negative_log_likelihood": list(terms.values())})
    table["observations"] = squares.size().reindex(list(terms), fill_value=0).to_numpy()
    table["residual_sd"] = np.sqrt(squares.mean().reindex(list(terms)).to_numpy(dtype=float))
    return table


def misfit_warnings(residuals: pd.DataFrame, fits: pd.DataFrame) -> list[str]:
    warnings = [
        f'The model fits "{row.data}" poorly: its misses are {row.residual_sd:,.1f} times as large as the stated '
        "errors allow, so the intervals are too narrow."
        for row in fits.itertuples()
        if row.observations and row.residual_sd > max(POOR_FIT, 1 + 2 / (2 * row.observations) ** 0.5)
    ]
    for name, rows in residuals[residuals["kind"].isin(("index", "biomass"))].groupby("data", sort=False):
        last = rows.sort_values("year").tail(_LAST_YEARS)
        if len(last) == _LAST_YEARS and abs(np.sign(last["residual"]).sum()) == _LAST_YEARS:
            ratio = np.exp(np.log(last["observed"] / last["expected"]).mean())
            if abs(last["residual"].mean()) > 3 / _LAST_YEARS**0.5:
                warnings.append(
                    critical(
                        f'The model misses the last years of "{name}": from {last["year"].iloc[0]} to '
                        f"{last['year'].iloc[-1]} the observations are {ratio:.2g} times what it expects. The stock "
                        f"may now be {'larger' if ratio > 1 else 'smaller'} than is shown, and the projections with it."
                    )
                )
    return warnings
