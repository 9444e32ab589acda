"""Hamiltonian Monte Carlo on many chains at once, within the parameters' bounds.

The chains share a step size and a shape, which start from the Hessian and are tuned in a warm-up. So a few dozen
iterations of each teach as much as a thousand of one chain would.
"""

from dataclasses import dataclass
from math import ceil

import numpy as np
from scipy.special import expit

from ..arrays import Floats
from .newton import Objective

CHAINS = 48
_WARM_UP = (8, 10, 12)
_SETTLING = 6
_ACCEPTANCE = 0.75
_PATH = 1.9
_MOST_LEAPS = 24
_WALL = 0.1


@dataclass(frozen=True)
class TargetDensity:
    """The unbounded coordinates in which the chains move.

    They are the parameters themselves, except that a ridge is straightened, and that they are squeezed into the bounds
    from about `_WALL` inside them.
    """

    objective: Objective
    low: Floats
    high: Floats
    bend: Objective | None = None
    """What to take off the first parameter, as a function of the others; and its gradient."""

    def vectors(self, positions: Floats) -> Floats:
        return self._squeeze(self._bent(positions)[0])[0]

    def energy(self, positions: Floats) -> tuple[Floats, Floats]:
        """The objective less the log Jacobian of the squeeze, which keeps the prior flat; and its gradient."""
        bent, slopes = self._bent(positions)
        vectors, walls, push = self._squeeze(bent)
        values, gradients = self.objective(vectors)
        gradients = gradients * np.exp(-walls) * -np.expm1((self.low - self.high) / _WALL) + push
        return values + walls.sum(axis=1), gradients - gradients[:, :1] * slopes

    def _bent(self, positions: Floats) -> tuple[Floats, Floats]:
        if self.bend is None:
            return positions, np.zeros_like(positions)
        shift, slopes = self.bend(positions)
        return np.column_stack([positions[:, 0] - shift, positions[:, 1:]]), slopes

    def _squeeze(self, free: Floats) -> tuple[Floats, Floats, Floats]:
        below, above = (self.low - free) / _WALL, (free - self.high) / _WALL
        lift, drop = np.logaddexp(0, below), np.logaddexp(0, above)
        vectors = np.clip(free + _WALL * (lift - drop), self.low, self.high)
        return vectors, lift + drop, (expit(above) - expit(below)) / _WALL


class Chains:
    """The sampler's state. Making one runs the warm-up."""

    def __init__(self, space: TargetDensity, mode: Floats, covariance: Floats, random: np.random.Generator) -> None:
        self.space, self.random = space, random
        self.shape, self.step, self.leaps = np.linalg.cholesky(covariance), 0.6 * len(mode) ** -0.25, 0
        self._scatter(mode)
        for iterations in _WARM_UP:
            seen = [self._tune() for _ in range(iterations)][iterations // 4 :]
            self._reshape(*(np.concatenate(part) for part in zip(*seen, strict=True)))
        for _ in range(_SETTLING):
            self._tune(0.5)

    def run(self, iterations: int) -> Floats:
        """The next draws, as iterations × chains × parameters."""
        draws = np.empty((iterations, *self.positions.shape))
        for draw in draws:
            self._move()
            draw[:] = self.space.vectors(self.positions)
        return draws

    def _scatter(self, mode: Floats) -> None:
        """Start from the normal approximation, drawing in any chain that it would strand far out."""
        offsets = self.random.normal(size=(CHAINS, len(mode))) @ self.shape.T
        ceiling = self.space.energy(mode[None])[0] + 2 * len(mode) + 10
        for _ in range(20):
            self.positions = mode + offsets
            with np.errstate(all="ignore"):
                self.energies, self.gradients = self.space.energy(self.positions)
            if not (stranded := ~(self.energies <= ceiling)).any():
                break
            offsets[stranded] /= 2

    def _move(self) -> float:
        """One trajectory for each chain. Returns the mean chance of acceptance."""
        # Steps of different lengths let a chain leave a stiff corner, and keep paths from coming full circle.
        steps = self.step * self.random.uniform(0.5, 1.2, (CHAINS, 1))
        momenta = self.random.normal(size=self.positions.shape)
        before = self.energies + 0.5 * (momenta**2).sum(axis=1)
        positions, force = self.positions, self.gradients @ self.shape
        with np.errstate(all="ignore"):
            for _ in range(min(ceil(_PATH / self.step), _MOST_LEAPS)):
                momenta = momenta - steps / 2 * force
                positions = positions + steps * momenta @ self.shape.T
                energies, gradients = self.space.energy(positions)
                force = gradients @ self.shape
                momenta = momenta - steps / 2 * force
                self.leaps += 1
            gain = before - energies - 0.5 * (momenta**2).sum(axis=1)
            chances = np.nan_to_num(np.exp(np.minimum(gain, 0)))
        accepted = self.random.random(CHAINS) < chances
        self.positions = np.where(accepted[:, None], positions, self.positions)
        self.gradients = np.where(accepted[:, None], gradients, self.gradients)
        self.energies = np.where(accepted, energies, self.energies)
        return float(chances.mean())

    def _tune(self, pace: float = 1.2) -> tuple[Floats, Floats]:
        self.step = min(self.step * float(np.exp(pace * (self._move() - _ACCEPTANCE))), 1.2)
        return self.positions, self.gradients

    def _reshape(self, positions: Floats, gradients: Floats) -> None:
        """Take the geometric mean of the draws' covariance and the inverse of the gradients' covariance.

        For a normal posterior that is its covariance, with almost none of the sampling error of either part.
        """
        unchanged = 0.02 * np.eye(len(self.shape))
        spread = np.cov(np.linalg.solve(self.shape, positions.T)) + unchanged
        root = np.linalg.cholesky(np.cov((gradients @ self.shape).T) + unchanged)
        squares, axes = np.linalg.eigh(root.T @ spread @ root)
        self.shape = self.shape @ np.linalg.solve(root.T, axes * np.abs(squares) ** 0.25)
