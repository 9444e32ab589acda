"""What the builders of examples share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ..arrays import Floats
from ..data.settings import setting_text

Tables = dict[str, pd.DataFrame]


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    origin: str
    methods: tuple[str, ...]
    summary: str
    build: Callable[[], Tables]
    shipped: bool = True
    """Small examples ship as files, so their numbers never move. Large ones are built from a seed on first use."""
    workbook: Callable[[], bytes] | None = None
    """Builds the same data in an agency's own layout, which ships as a file."""


def settings_table(**settings: tuple[object, str]) -> pd.DataFrame:
    """A settings table from `name=(value, source)`."""
    rows = [(name, setting_text(value), source) for name, (value, source) in settings.items()]
    return pd.DataFrame(rows, columns=["setting", "value", "source"])


def significant(values: ArrayLike, digits: int = 6) -> Floats:
    """Round, so that a file comes out the same on every machine."""
    return np.array([float(f"{value:.{digits}g}") for value in np.atleast_1d(values)])


def numbers_at_length(lengths: Floats, mean_lengths: Floats, cv: float, numbers_at_age: Floats) -> Floats:
    """Spread each age normally over evenly spaced length classes."""
    edges = np.append(lengths, 2 * lengths[-1] - lengths[-2])
    return np.diff(ndtr((edges[:, None] / mean_lengths - 1) / cv), axis=0) @ numbers_at_age
