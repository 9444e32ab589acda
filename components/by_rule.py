"""Parts of a view that depend on the chosen rule.

A view holds their values for every rule on its map. The browser looks up the chosen one as a slider moves, with no
request and no arithmetic, and an export looks up the same one here.
"""

import base64
import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

Cell = tuple[int, int]
"""A rule's place on the map: the index of its bag limit and of its minimum size."""


@dataclass(frozen=True, eq=False)
class ByRule:
    values: np.ndarray
    """Bag limit by minimum size, and then by point for a whole trace. Either of the first two may have length 1."""

    @classmethod
    def of_bag(cls, values: Any) -> "ByRule":
        return cls(np.asarray(values)[:, None])

    @classmethod
    def of_size(cls, values: Any) -> "ByRule":
        return cls(np.asarray(values)[None, :])

    def at(self, cell: Cell) -> Any:
        rows, columns = self.values.shape[:2]
        return self.values[cell[0] % rows, cell[1] % columns]


def resolve(value: Any, cell: Cell) -> Any:
    """A copy of nested lists and dicts with each `ByRule` replaced by its value for one rule."""
    if isinstance(value, dict):
        return {name: resolve(item, cell) for name, item in value.items()}
    if isinstance(value, list):
        return [resolve(item, cell) for item in value]
    return value.at(cell) if isinstance(value, ByRule) else value


def to_json(value: Any) -> str:
    """JSON for the browser, with null for what is missing."""
    return json.dumps(_plain(value), separators=(",", ":"), allow_nan=False, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, ByRule):
        values = value.values
        if values.ndim == 3:
            return {"$rule": values.shape, "packed": base64.b64encode(values.astype("<f4").tobytes()).decode()}
        return {"$rule": values.shape, "values": _plain(values.ravel())}
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        array = np.asarray(value)
        if array.dtype.kind == "f":
            return np.where(np.isfinite(array), array, np.array(None)).tolist()
        return np.datetime_as_string(array, "D").tolist() if array.dtype.kind == "M" else array.tolist()
    return None if isinstance(value, float) and not math.isfinite(value) else value
