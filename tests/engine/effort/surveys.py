"""Small surveys whose answers can be worked out by hand."""

import numpy as np
import pandas as pd

from baglimit.engine.data.inputs.effort import effort_input
from baglimit.engine.effort import fit_effort
from tests.support import data_set


def survey(settings=None, **tables):
    return effort_input(data_set(settings, **tables))


def fit(settings=None, model=None, **tables):
    return fit_effort(survey(settings, **tables), model, draws=400)


def days(first="2015-01-01", last="2018-12-31", step=3, ramps=("A", "B"), hours=None):
    """A row for each ramp, on every few days."""
    levels = {"date": pd.date_range(first, last, freq=f"{step}D"), "ramp": ramps}
    levels |= {"hour": hours} if hours else {}
    return pd.MultiIndex.from_product(levels.values(), names=list(levels)).to_frame(index=False)


def counted(rows, means, column="fishing", seed=1):
    return rows.assign(**{column: np.random.default_rng(seed).poisson(means, len(rows))})


def is_weekend(rows):
    return rows["date"].dt.day_of_week >= 5


def said(result, words):
    return any(words in warning for warning in result.warnings)
