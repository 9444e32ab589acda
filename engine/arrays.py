"""The array types that the methods pass around, and division that allows for an empty whole."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Booleans = NDArray[np.bool_]


def divide(top: ArrayLike, bottom: ArrayLike, otherwise: float | Floats = 0.0) -> Floats:
    """top ÷ bottom, or `otherwise` where the bottom is not above 0."""
    positive = np.greater(bottom, 0)
    return np.where(positive, top / np.where(positive, bottom, 1), otherwise)
