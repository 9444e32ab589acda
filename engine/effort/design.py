"""The terms of the linear predictor, their priors, and where their coefficients lie in one vector."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from ..arrays import Floats, Integers
from .conditions import levels_seen


@dataclass(frozen=True)
class Term:
    """A coefficient for each combination of its factors' levels, normal about 0."""

    name: str
    factors: tuple[str, ...]
    spread: float
    """The standard deviation of the coefficients or, if that is estimated, the mean of its exponential prior."""
    estimated: bool = True
    is_slope: bool = False


def _term(*factors: str, spread: float, estimated: bool = True) -> Term:
    return Term(" × ".join(factors), factors, spread, estimated)


# Appendices 1a to 3a, with the intercept and main effects that they lack. Ramp is the last factor of its terms.
TERMS = (
    Term("intercept", (), 10, estimated=False),
    Term("rate", (), 0.2, estimated=False, is_slope=True),
    Term("rate × region", ("region",), 0.05, is_slope=True),
    _term("year", spread=0.2),
    _term("month", spread=1),
    _term("hour", spread=1),
    _term("tide", spread=0.3),
    _term("day_type", spread=1, estimated=False),
    _term("wind_speed", spread=1, estimated=False),
    _term("wind_direction", spread=1, estimated=False),
    _term("wind_speed", "wind_direction", spread=0.2),
    _term("hour", "day_type", spread=0.2),
    _term("month", "day_type", spread=0.2),
    _term("hour", "month", "day_type", spread=0.2),
    _term("ramp", spread=1),
    _term("year", "ramp", spread=0.2),
    _term("tide", "ramp", spread=0.2),
)
_CELLS = (("year", "ramp", "region"), ("hour", "month", "day_type"), ("wind_speed", "wind_direction"), ("tide", "ramp"))
NOISE_PRIOR_MEAN = 0.5
FACTORS = ("year", "month", "ramp", "day_type", "hour", "wind_speed", "wind_direction", "tide")


@dataclass(frozen=True, eq=False)
class DesignMatrix:
    """The coefficients that all ramps share come first, and then a block of the same width for each ramp."""

    terms: tuple[Term, ...]
    levels: Mapping[str, list]
    """Of the factors that vary."""
    places: Mapping[str, Integers]
    """By term: its coefficients' positions, with an axis for each factor."""
    shared: int
    blocks: tuple[int, int]
    """The number of ramps, and the width of each one's block."""
    matrix: sparse.csr_array
    """A row for each count, with one entry for each term, in the order of `terms`."""
    cells: sparse.csr_array
    cell_terms: sparse.csr_array
    """`matrix` is `cells @ cell_terms`. A count lies in far fewer cells than terms, which makes XᵀWX quick."""
    middle_year: float
    """Where the trend is 0. The fit is then the same for any reference year."""

    @property
    def size(self) -> int:
        return self.shared + math.prod(self.blocks)

    @property
    def estimated(self) -> tuple[Term, ...]:
        return tuple(term for term in self.terms if term.estimated)

    def prior_precision(self, spreads: Floats) -> Floats:
        """Of each coefficient, given the spreads of the `estimated` terms."""
        chosen = dict(zip(self.estimated, spreads, strict=True))
        precision = np.empty(self.size)
        for term in self.terms:
            precision[self.places[term.name]] = chosen.get(term, term.spread) ** -2.0
        return precision


def build_design(counts: pd.DataFrame) -> DesignMatrix:
    """A term is left out unless each of its factors has two levels or more."""
    varying = [factor for factor in (*FACTORS, "region") if len(levels_seen(counts, factor)) > 1]
    levels = {factor: counts[factor].cat.categories.tolist() for factor in varying}
    terms = tuple(
        term for term in TERMS if set(term.factors) <= set(levels) and ("year" in levels or not term.is_slope)
    )
    shapes = {term: tuple(len(levels[factor]) for factor in term.factors) for term in terms}
    ramps = len(counts["ramp"].cat.categories)
    shared = sum(math.prod(shape) for term, shape in shapes.items() if "ramp" not in term.factors)
    width = sum(math.prod(shape[:-1]) for term, shape in shapes.items() if "ramp" in term.factors)

    places, start = {}, 0
    for term, shape in shapes.items():
        own = shape[:-1] if "ramp" in term.factors else shape
        first = start + np.arange(math.prod(own)).reshape(own)
        places[term.name] = first[..., None] + width * np.arange(ramps) if "ramp" in term.factors else first
        start += math.prod(own)

    years = counts["year"].to_numpy(float)
    middle = float(np.unique(years).mean())
    columns, values = np.empty((len(counts), len(terms)), dtype=np.int32), np.ones((len(counts), len(terms)))
    for position, term in enumerate(terms):
        columns[:, position] = places[term.name][tuple(counts[name].cat.codes.to_numpy() for name in term.factors)]
        if term.is_slope:
            values[:, position] = years - middle
    starts = np.arange(0, columns.size + 1, len(terms), dtype=np.int32)
    matrix = sparse.csr_array((values.ravel(), columns.ravel(), starts), (len(counts), shared + ramps * width))
    return DesignMatrix(terms, levels, places, shared, (ramps, width), matrix, *_cells(counts, terms, matrix), middle)


def _cells(
    counts: pd.DataFrame, terms: tuple[Term, ...], matrix: sparse.csr_array
) -> tuple[sparse.csr_array, sparse.csr_array]:
    homes = [next(cell for cell in _CELLS if set(term.factors) <= set(cell)) for term in terms]
    members, parts = [], []
    for cell in dict.fromkeys(homes):
        number = counts.groupby([factor for factor in cell if factor in counts], observed=True).ngroup().to_numpy()
        members.append(sparse.csr_array((np.ones(len(counts)), (np.arange(len(counts)), number))))
        part = matrix[np.unique(number, return_index=True)[1]]
        part.data *= np.tile([home == cell for home in homes], part.shape[0])
        part.eliminate_zeros()
        parts.append(part)
    return sparse.hstack(members, format="csr"), sparse.vstack(parts, format="csr")
