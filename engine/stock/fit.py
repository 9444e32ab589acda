"""Maximum likelihood from several starts, and the checks that decide whether it can be believed."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..caveats import critical
from ..errors import ConvergenceError, InputError, Problem, listed
from ..results import Progress
from .history import batches
from .likelihood import PENALTY, objective, terms
from .newton import Minima, Objective, hessians, minimise
from .parameters import Model

LIKELY = 1.92
"""A rise in the negative log-likelihood of less than this is inside the 95% interval."""
NO_SCALE = "the data do not fix the size of the stock"
_SAME_MINIMUM = 0.01
_ABOVE_SMALLEST = (1.15, 1.5, 3.0)
_MORE_DATA = "Add a biomass estimate, a longer index or more age samples, or set virgin_biomass."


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


def with_progress(model: Model, progress: Progress, step: str, expected_calls: float) -> Objective:
    """The objective, reporting progress at each batch. How long a search will take is only a guess."""
    calls = 0

    def reporting(vectors: Floats) -> tuple[Floats, Floats]:
        nonlocal calls
        calls += 1
        parts = []
        for batch in batches(model, vectors):
            progress(float(-np.expm1(-calls / expected_calls)), step)
            parts.append(objective(model, batch))
        return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])

    return reporting


def fit(model: Model, seed: int, progress: Progress) -> Fit:
    if not model.parameters:
        return Fit(np.zeros(0), np.zeros((0, 0)), Convergence(0))
    search = with_progress(model, progress, "Fitting the model", 30)
    starts = _starts(model, search, np.random.default_rng(seed))
    count, low, scale = len(starts), model.low, model.columns.get("virgin_biomass")
    if scale is not None:
        # One more search holds the stock so large that fishing leaves no mark, to see if the data rule that out.
        starts, low = np.vstack([starts, starts[0]]), np.tile(low, (count + 1, 1))
        low[-1, scale] = model.high[scale]
    minima = minimise(search, starts, low, model.high, race=True)
    values = minima.values[:count]
    if scale is not None and minima.values[-1] < values.min() + 0.1:
        message = "It cannot be estimated: the data fit just as well if the stock is too large for fishing to affect."
        raise InputError(Problem(message, _MORE_DATA, setting="virgin_biomass"))
    agreeing = minima.converged[:count] & (values <= values.min() + _SAME_MINIMUM)
    if not agreeing.any():
        raise ConvergenceError(
            f"The fit did not settle on an answer from any of {count} starts, or not on the best that it passed. "
            "Estimate less (fix a selectivity, the temperature slope or natural mortality, or shorten the period of "
            "free year classes), and check that the catches and the observations are of the same stock."
        )
    best = int(np.where(agreeing, values, np.inf).argmin())
    vector = minima.vectors[best]
    covariance = _covariance(model, hessians(search, vector[None])[0])
    labels = np.array([parameter.label for parameter in model.parameters])
    at_bounds = (vector <= model.low) | (vector >= model.high)
    undetermined = ~at_bounds & (np.diag(covariance) > 0.5 * _prior_variances(model))
    if scale is not None and (at_bounds[scale] or undetermined[scale]):
        raise InputError(Problem("The data are too few to estimate it.", _MORE_DATA, setting="virgin_biomass"))
    convergence = Convergence(
        model.estimated, float(minima.distances[best]), count, int(agreeing.sum()),
        tuple(labels[at_bounds].tolist()), tuple(labels[undetermined].tolist()),
    )  # fmt: skip
    return Fit(vector, covariance, convergence, tuple(_warnings(model, minima, best, convergence)))


def _starts(model: Model, search: Objective, random: np.random.Generator) -> Floats:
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


def _prior_variances(model: Model) -> Floats:
    return (model.high - model.low) ** 2 / 12


def _covariance(model: Model, hessian: Floats) -> Floats:
    """The inverse Hessian, kept finite by the bounds in any direction where the likelihood is flat."""
    curvatures, axes = np.linalg.eigh(hessian)
    return np.linalg.inv((axes * np.abs(curvatures)) @ axes.T + np.diag(1 / _prior_variances(model)))


def _warnings(model: Model, minima: Minima, best: int, convergence: Convergence) -> list[str]:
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
    if (scale := model.columns.get("virgin_biomass")) is not None:
        likely = minima.values < minima.values[best] + LIKELY
        rivals = likely & minima.converged & (np.abs(minima.vectors[:, scale] - minima.vectors[best, scale]) > 0.1)
        if likely[-1]:
            warnings.append(
                critical(
                    "The data set no upper limit on the size of the stock: a far larger one fits almost as well. "
                    "Treat the biomass and the yield as very uncertain."
                )
            )
        elif rivals.any():
            other = np.exp(minima.vectors[rivals.argmax(), scale])
            warnings.append(
                critical(f"A different fit, with an unfished biomass of {other:,.0f} t, is almost as good.")
            )
    return warnings
