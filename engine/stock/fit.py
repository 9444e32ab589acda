"""Maximum likelihood from several starts, and the checks that decide whether it can be believed."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import ConvergenceError, InputError, Problem, listed
from ..results import Progress
from .dynamics import logit_of_rate
from .history import batches
from .likelihood import PENALTY, terms
from .newton import Objective, hessians
from .parameters import StockModel
from .search import MultiStart, logits_of
from .shooting import Optimum

LIKELY = 1.92
"""A rise in the negative log-likelihood of less than this is inside the 95% interval."""
FAR_LARGER = 3.0
"""The data fix the size of a stock if they rule out one that is this many times as large."""
_SAME_MINIMUM = 0.01
_ABOVE_SMALLEST = (1.15, 1.5, 3.0)
_HEAVY_FISHING = 0.5
_MORE_DATA = (
    "Add a biomass estimate, a longer index or more age samples, or set virgin_biomass or virgin_biomass_prior."
)


@dataclass(frozen=True)
class Convergence:
    """The evidence that a fit is the best one. A fit that did not converge raises an error instead."""

    estimated: int
    """The number of parameters. With none, there was no fit and no start."""
    distance: float = 0.0
    """gᵀH⁻¹g: the square of how many standard errors the fit may lie from the exact minimum."""
    starts: int = 0
    starts_agreeing: int = 0
    at_bounds: tuple[str, ...] = ()
    undetermined: tuple[str, ...] = ()
    """Parameters about which the data say little more than their bounds do."""


@dataclass(frozen=True, eq=False)
class Fit:
    vector: Floats
    covariance: Floats
    convergence: Convergence
    warnings: tuple[str, ...] = ()
    logits: Floats | None = None
    """Each year's total rate, if only multiple shooting found the fit. The parameters alone may then be too stiff."""
    rivals: tuple[Optimum, ...] = ()
    """The other minima that were found, the best first."""
    rise_if_larger: float = np.inf
    """The least rise in the negative log-likelihood with a far larger stock."""


def fit(model: StockModel, seed: int, progress: Progress) -> Fit:
    if not model.parameters:
        return Fit(np.zeros(0), np.zeros((0, 0)), Convergence(0))
    search, scale = MultiStart(model, progress, "Fitting the model", 45), model.columns.get("virgin_biomass")
    starts = _starts(model, search.objective, np.random.default_rng(seed))
    found = search.from_starts(starts, model.low, model.high, race=np.inf)
    if model.stock.catch_t.any():
        found.append(_from_depleted(search, starts[0], min(other.value for other in found)))
    lowest, larger = min(found, key=lambda other: other.value), []
    if scale is not None:
        larger = _larger_stocks(search, lowest, scale)
        if larger[-1].value < lowest.value + 0.1:
            message = (
                "It cannot be estimated: the data fit just as well if the stock is too large for fishing to affect."
            )
            raise InputError(Problem(message, _MORE_DATA, setting="virgin_biomass"))
        if larger[0].value < lowest.value:
            found += search.from_starts(larger[0].vector[None], model.low, model.high)
    least = min(other.value for other in found)
    settled = sorted((other for other in found if other.converged), key=lambda other: other.value)
    agreeing = [other for other in settled if other.value <= least + _SAME_MINIMUM]
    if not agreeing:
        raise ConvergenceError(
            f"The fit did not settle on an answer from any of {len(found)} starts, or not on the best that it passed. "
            "Estimate less (fix a selectivity, the temperature slope or natural mortality, or shorten the period of "
            "free year classes), and check that the catches and the observations are of the same stock."
        )
    # Newton's method on the parameters alone ends closer to a minimum that both methods found.
    best = next((other for other in agreeing if other.axes is None), agreeing[0])
    covariance = _covariance(model, search, best)
    labels = np.array([parameter.label for parameter in model.parameters])
    may_vanish = np.array([name.startswith("index_extra_cv.") for name in model.columns])
    at_bounds = ((best.vector <= model.low) & ~may_vanish) | (best.vector >= model.high)
    undetermined = ~at_bounds & ~may_vanish & (np.diag(covariance) > 0.5 * _prior_variances(model))
    if scale is not None and (at_bounds[scale] or undetermined[scale]):
        raise InputError(Problem("The data are too few to estimate it.", _MORE_DATA, setting="virgin_biomass"))
    convergence = Convergence(
        model.estimated, best.distance, len(found), len(agreeing),
        tuple(labels[at_bounds].tolist()), tuple(labels[undetermined].tolist()),
    )  # fmt: skip
    rise = min((other.value - best.value for other in larger), default=np.inf)
    rivals = tuple(settled[len(agreeing) :])
    return Fit(best.vector, covariance, convergence, tuple(_warnings(convergence)), best.logits, rivals, rise)


def _from_depleted(search: MultiStart, start: Floats, beaten_by: float) -> Optimum:
    """From a stock that is fished hard from its greatest catch onwards, which no choice of B₀ alone would give."""
    model = search.model
    logits, peak = logits_of(model, start), model.stock.catch_t.sum(axis=1).argmax()
    logits[peak:] = logit_of_rate(np.array(_HEAVY_FISHING))
    return search.from_rates(start, logits, model.low, model.high, beaten_by)


def _larger_stocks(search: MultiStart, lowest: Optimum, scale: int) -> list[Optimum]:
    """Two points of the profile of B₀: a far larger stock, and one so large that fishing leaves no mark."""
    model, vector = search.model, lowest.vector
    low, high = np.tile(model.low, (2, 1)), np.tile(model.high, (2, 1))
    low[:, scale] = high[:, scale] = min(vector[scale] + np.log(FAR_LARGER), model.high[scale]), model.high[scale]
    return search.from_starts(np.tile(vector, (2, 1)), low, high, race=lowest.value)


def _starts(model: StockModel, search: Objective, random: np.random.Generator) -> Floats:
    """The values given, and scattered ones with stocks from just large enough to supply the catch to far larger."""
    starts = np.tile([parameter.start for parameter in model.parameters], (1 + len(_ABOVE_SMALLEST), 1))
    starts[1:] = np.clip(starts[1:] + random.normal(0, 0.2, starts[1:].shape), model.low, model.high)
    if (slope := model.columns.get("temperature_slope")) is not None:
        starts[:, slope] = starts[0, slope] * np.array([1, 1.5, -1, 0.5])
    if (scale := model.columns.get("virgin_biomass")) is not None:
        sizes = np.linspace(model.low[scale], model.high[scale], 80)
        for start, above in zip(starts, (None, *_ABOVE_SMALLEST), strict=True):
            scan = np.tile(start, (len(sizes), 1))
            scan[:, scale] = sizes
            if above is None:
                start[scale] = sizes[search(scan)[0].argmin()]
            else:
                with np.errstate(all="ignore"):
                    penalty = np.concatenate([terms(model, batch)[PENALTY] for batch in batches(model, scan)])
                start[scale] = sizes[np.argmax(penalty == 0)] + np.log(above)
    return starts


def _prior_variances(model: StockModel) -> Floats:
    return (model.high - model.low) ** 2 / 12


def _covariance(model: StockModel, search: MultiStart, best: Optimum) -> Floats:
    """The inverse Hessian, kept finite by the bounds in any direction where the likelihood is flat."""
    spans = _prior_variances(model)
    if best.axes is not None:
        axes = best.axes
        covariance = axes @ np.linalg.solve(np.eye(axes.shape[1]) + axes.T / spans @ axes, axes.T)
        return covariance + np.diag(np.where(axes.any(axis=1), 1e-14, 1e-4))
    curvatures, axes = np.linalg.eigh(hessians(search.objective, best.vector[None])[0])
    return np.linalg.inv((axes * np.abs(curvatures)) @ axes.T + np.diag(1 / spans))


def _warnings(convergence: Convergence) -> list[str]:
    warnings = []
    if convergence.at_bounds:
        warnings.append(
            f"These estimates stopped at the edge of their allowed range: {listed(convergence.at_bounds)}. "
            "Consider fixing them at known values."
        )
    if convergence.undetermined:
        warnings.append(f"The data say almost nothing about: {listed(convergence.undetermined)}. Consider fixing them.")
    if convergence.starts_agreeing == 1:
        warnings.append(f"Only one of {convergence.starts} starts reached this fit, so a better one may exist.")
    return warnings
