"""Parts of a view that depend on the chosen rule.

A view holds their values for every rule on its map. The browser looks up the chosen one as a slider moves, with no
request and no arithmetic, and an export looks up the same one here.
"""

import base64
import json
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

Cell = tuple[int, int]
"""A rule's place on the map: the index of its bag limit and of its minimum size."""

_AS_THEY_ARE = {str, int, bool, type(None)}


@dataclass(frozen=True, eq=False)
class ByRule:
    values: np.ndarray
    """Bag limit by minimum size, and then by point for a whole trace. Either of the first two may have length 1."""
    write: Callable[..., str] | None = None
    """Makes text of a rule's points, and only when that rule is wanted: text for all of them takes a while."""

    @classmethod
    def of_bag(cls, values: Any) -> "ByRule":
        return cls(np.asarray(values)[:, None])

    @classmethod
    def of_size(cls, values: Any) -> "ByRule":
        return cls(np.asarray(values)[None, :])

    def at(self, cell: Cell) -> Any:
        rows, columns = self.values.shape[:2]
        value = self.values[cell[0] % rows, cell[1] % columns]
        return self.write(*value) if self.write else value

    def for_all(self) -> np.ndarray:
        if self.write is None:
            return self.values
        return np.array([[self.write(*points) for points in row] for row in self.values.tolist()], dtype=object)

    def only(self, cell: Cell) -> "ByRule":
        """What one rule needs. A part that follows one limit alone is small, and stays whole."""
        if 1 in self.values.shape[:2]:
            return self
        return ByRule(self.values[cell[0] : cell[0] + 1, cell[1] : cell[1] + 1], self.write)


@dataclass(frozen=True, eq=False)
class Hover:
    """The text under the pointer, all over a map."""

    text: ByRule


def resolve(value: Any, cell: Cell) -> Any:
    """A copy of nested lists and dicts with each `ByRule` replaced by its value for one rule."""
    if isinstance(value, dict):
        return {name: resolve(item, cell) for name, item in value.items()}
    if isinstance(value, list):
        return [resolve(item, cell) for item in value]
    return value.at(cell) if isinstance(value, ByRule) else value


def to_json(value: Any, only: Cell | None = None) -> str:
    """JSON for the browser, with null for what is missing. With `only`, it leaves out what other rules need."""
    return json.dumps(_plain(value, only), separators=(",", ":"), allow_nan=False, ensure_ascii=False)


def _plain(value: Any, only: Cell | None) -> Any:
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, dict):
        return {name: _plain(item, only) for name, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item, only) for item in value]
    if isinstance(value, Hover):
        return " " if only else value.text.for_all().T.tolist()
    if isinstance(value, ByRule):
        values = (value.only(only) if only else value).for_all()
        if values.ndim == 3:
            return {"$rule": values.shape, "packed": base64.b64encode(values.astype("<f4").tobytes()).decode()}
        return {"$rule": values.shape, "values": _plain(values.ravel(), only)}
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index):
        array = np.asarray(value)
        if array.dtype.kind == "f":
            known = np.isfinite(array)
            return (array if known.all() else np.where(known, array, np.array(None))).tolist()
        return np.datetime_as_string(array, "D").tolist() if array.dtype.kind == "M" else array.tolist()
    return None if isinstance(value, float) and not math.isfinite(value) else value
