"""The von Bertalanffy growth curve."""

import numpy as np

from .arrays import Floats


def mean_lengths(ages: Floats, linf: float, k: float, t0: float) -> Floats:
    """The mean length at each age, in the unit of L∞. It is 0 up to the age t₀."""
    return linf * -np.expm1(-k * np.maximum(ages - t0, 0))
