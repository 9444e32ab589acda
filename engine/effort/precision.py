"""Linear algebra on the coefficients' precision matrix.

No count belongs to two ramps, so the ramps' blocks are independent given the shared coefficients. Eliminating them
first makes the work linear in the number of ramps.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from ..arrays import Floats, Integers
from .design import DesignMatrix

_ROWS_AT_ONCE = 8192


@dataclass(frozen=True, eq=False)
class Blocks:
    """A symmetric matrix, without the entries that join two ramps."""

    shared: Floats
    cross: Floats
    """By ramp, its own coefficient, and shared coefficient."""
    own: Floats
    """By ramp, and two of its own coefficients."""

    def diagonal(self) -> Floats:
        return np.concatenate([self.shared.diagonal(), self.own.diagonal(axis1=1, axis2=2).ravel()])


def information(design: DesignMatrix, weights: Floats) -> Blocks:
    """XᵀWX."""
    cells, shared, (ramps, width) = design.cells, design.shared, design.blocks
    product = design.cell_terms.T.tocsr() @ (
        cells.T.tocsr() @ (sparse.diags_array(weights) @ cells) @ design.cell_terms
    )
    left, local = product[:, :shared].toarray(), product[shared:, shared:].tocoo()
    own = np.zeros((ramps * width, width))
    own[local.row, local.col % max(width, 1)] = local.data
    return Blocks(left[:shared], left[shared:].reshape(ramps, width, shared), own.reshape(ramps, width, width))


def row_variances(design: DesignMatrix, covariance: Blocks) -> Floats:
    """The variance of each count's linear predictor: the diagonal of XCXᵀ."""
    shared, width, count = design.shared, design.blocks[1], len(design.terms)
    left = np.concatenate([covariance.shared, covariance.cross.reshape(-1, shared)]).ravel()
    own, first_own = covariance.own.ravel(), sum("ramp" not in term.factors for term in design.terms)
    variances = np.zeros(design.matrix.shape[0])
    for start in range(0, len(variances), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        columns = design.matrix.indices.reshape(-1, count)[rows].T.astype(np.intp, order="C")
        values = np.ascontiguousarray(design.matrix.data.reshape(-1, count)[rows].T)
        in_block = (columns[first_own:] - shared) % max(width, 1)
        for term in range(count):
            entries = left[columns[term] * shared + columns[: min(term + 1, first_own)]]
            if term >= first_own:
                more = own[(columns[term] - shared) * width + in_block[: term + 1 - first_own]]
                entries = np.concatenate([entries, more])
            entries *= values[: term + 1]
            variances[rows] += values[term] * (2 * entries.sum(axis=0) - entries[-1])
    return variances


@dataclass(frozen=True, eq=False)
class CholeskyFactor:
    """The Cholesky factor of a precision matrix. Its methods take a column for each right-hand side."""

    own_inverse: Floats
    """The inverse of each ramp's own lower factor."""
    cross: Floats
    shared: Floats
    """The lower factor of the Schur complement."""

    @classmethod
    def of(cls, data: Blocks, prior_precision: Floats) -> "CholeskyFactor":
        ramps, width, shared = data.cross.shape
        own = data.own + prior_precision[shared:].reshape(ramps, width, 1) * np.eye(width)
        own_inverse = np.linalg.inv(np.linalg.cholesky(own))
        cross = (own_inverse @ data.cross).reshape(-1, shared)
        rest = data.shared - cross.T @ cross
        rest[np.diag_indices(shared)] += prior_precision[:shared]
        return cls(own_inverse, cross, linalg.cholesky(rest.T, lower=True, overwrite_a=True, check_finite=False))

    def solve(self, right: Floats) -> Floats:
        columns, shared = right.reshape(len(right), -1), len(self.shared)
        own = self._by_ramp(self.own_inverse, columns[shared:])
        top = linalg.solve_triangular(
            self.shared, columns[:shared] - self.cross.T @ own, lower=True, check_finite=False
        )
        return self.colour(np.concatenate([top, own])).reshape(right.shape)

    def colour(self, white: Floats) -> Floats:
        """Turn standard normal columns into draws with this precision."""
        shared = len(self.shared)
        top = linalg.solve_triangular(self.shared, white[:shared], lower=True, trans="T", check_finite=False)
        return np.concatenate([top, self._by_ramp(self.own_inverse.mT, white[shared:] - self.cross @ top)])

    def log_determinant(self) -> float:
        own = self.own_inverse.diagonal(axis1=1, axis2=2)
        return 2 * float(np.log(self.shared.diagonal()).sum() - np.log(own).sum())

    def covariance(self) -> Blocks:
        ramps, width, _ = self.own_inverse.shape
        lower = linalg.lapack.dpotri(self.shared, lower=True)[0]
        shared = lower + np.tril(lower, -1).T
        reach = self._by_ramp(self.own_inverse.mT, self.cross)
        cross = -(reach @ shared).reshape(ramps, width, len(shared))
        own = self.own_inverse.mT @ self.own_inverse - cross @ reach.reshape(cross.shape).mT
        return Blocks(shared, cross, own)

    def covariance_of(self, places: Integers) -> Floats:
        """The whole covariance matrix of a few coefficients."""
        chosen = np.zeros((len(self.shared) + len(self.cross), len(places)))
        chosen[places, np.arange(len(places))] = 1
        return self.solve(chosen)[places]

    @staticmethod
    def _by_ramp(matrices: Floats, columns: Floats) -> Floats:
        return (matrices @ columns.reshape(*matrices.shape[:2], columns.shape[1])).reshape(columns.shape)
