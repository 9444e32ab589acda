"""What is taken from an assessment's file, whichever program wrote it."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats, Integers
from ...stock.accepted.assessment import AcceptedAssessment
from .faults import Unreadable

REPLAYED_YEARS = 10


@dataclass(frozen=True, eq=False)
class Output:
    stock: AcceptedAssessment
    numbers: Floats
    """Years × ages, for the last fitted year and up to ten before it."""
    f: Floats
    """The same years × fleets × ages."""
    title: str = ""
    areas: int = 1
    forecast_catch_t: Floats = field(default_factory=lambda: np.zeros(0))
    """Of all fleets, from the year after the last fitted one."""
    forecast_spawning: Floats = field(default_factory=lambda: np.zeros(0))


def finite(values: Floats, what: str) -> Floats:
    if not np.size(values) or not np.isfinite(values).all():
        raise Unreadable(f"{what} is missing, or is not a number")
    return values


def consecutive(values: Floats, what: str) -> Integers:
    if not 0 <= finite(values, what)[0] <= 3000 or (np.diff(values) != 1).any() or values[0] % 1:
        raise Unreadable(f"{what} do not follow one another")
    return values.astype(np.int64)


def if_positive(value: float) -> float | None:
    """A figure that the file may lack, or leave at 0."""
    return float(value) if 0 < value < np.inf else None
