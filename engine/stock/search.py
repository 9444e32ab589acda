"""The search for minima: Newton's method on the parameters, and multiple shooting where that is too stiff."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..results import Progress
from . import dynamics, newton, shooting
from .history import Trajectory, batches, run_history
from .likelihood import objective
from .parameters import StockModel, values_of
from .shooting import Optimum

_STEPS_BEFORE_SHOOTING = 16


def history_of(model: StockModel, vector: Floats, logits: Floats | None = None) -> Trajectory:
    return run_history(model, values_of(model, vector[None]), None if logits is None else logits[:, None])


def logits_of(model: StockModel, vector: Floats) -> Floats:
    """The rates that the catches need, as a start for multiple shooting."""
    with np.errstate(all="ignore"):
        return dynamics.logit_of_rate(history_of(model, vector).wanted_rates[:, 0].sum(axis=1))


@dataclass(eq=False)
class MultiStart:
    """Reports progress as it goes. How long it will take is only a guess."""

    model: StockModel
    progress: Progress
    step: str
    expected_calls: float
    calls: int = 0

    def tick(self) -> None:
        self.calls += 1
        self.progress(float(-np.expm1(-self.calls / self.expected_calls)), self.step)

    def objective(self, vectors: Floats) -> tuple[Floats, Floats]:
        parts = []
        for batch in batches(self.model, vectors):
            self.tick()
            parts.append(objective(self.model, batch))
        return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])

    def from_starts(self, starts: Floats, low: Floats, high: Floats, *, race: float | None = None) -> list[Optimum]:
        """One for each start, whose bounds may be its own. `race` is as in `newton.minimise`."""
        low, high = np.broadcast_to(low, starts.shape), np.broadcast_to(high, starts.shape)
        minima = newton.minimise(self.objective, starts, low, high, race=race, steps=_STEPS_BEFORE_SHOOTING)
        found = [
            Optimum(vector, float(value), float(distance), bool(converged))
            for vector, value, distance, converged in zip(
                minima.vectors, minima.values, minima.distances, minima.converged, strict=True
            )
        ]
        for row in np.flatnonzero(~minima.converged & ~minima.gave_up & np.isfinite(minima.values)):
            best = np.inf if race is None else min(race, *(other.value for other in found))
            vector = found[row].vector
            shot = self.from_rates(vector, logits_of(self.model, vector), low[row], high[row], best)
            if shot.converged or shot.value < found[row].value:
                found[row] = shot
        return found

    def from_rates(
        self, vector: Floats, logits: Floats, low: Floats, high: Floats, beaten_by: float = np.inf
    ) -> Optimum:
        """By multiple shooting. With no catch there are no rates to search."""
        if not self.model.stock.catch_t.any():
            minima = newton.minimise(self.objective, vector[None], low, high)
            return Optimum(minima.vectors[0], minima.values[0], minima.distances[0], bool(minima.converged[0]))
        return shooting.minimise(self.model, vector, logits, low, high, self.tick, beaten_by)
