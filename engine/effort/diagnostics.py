"""Evidence for a reviewer that a fit settled, and of how well it describes its counts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from ..arrays import Floats
from .conditions import levels_seen
from .design import FACTORS
from .likelihood import NODES, likelihood
from .mode import TOLERANCE, ProgressTick
from .posterior import GlmmPosterior

_REPLICATES = 19
_CLASS_EDGES = np.array([0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 10_000])


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """The evidence that one model settled, and of how well it describes its counts.

    The checks of fit set each count among 19 that were simulated from the fitted model.

    Attributes
    ----------
    counts : int
        How many were fitted.
    coefficients : int
        How many the model has.
    effective_coefficients : float
        Fewer than the coefficients, because they shrink towards 0.
    steps : int
        Those taken to find the posterior's mode.
    coefficient_distance : float
        How far the coefficients were left from their peak, in standard errors: √(gᵀH⁻¹g).
    spread_distance : float
        The same for the variance components.
    tolerance : float
        The most that either distance may be.
    quadrature_distance : float
        How far the coefficients would move, in standard errors, with three times the quadrature points.
    spreads : pandas.DataFrame
        Columns term, coefficients, estimate, low, high: the standard deviation of each term, and of the noise.
    fitted_over_observed : float
        The model's total of boats over that of the counts. It should be near 1.
    variance_explained : float
        The squared correlation of fitted with observed counts, or shares.
    inside_interval : float
        The share of counts inside the model's 90% range for them.
    same_day_correlation : float or None
        Of residuals at one ramp on one day or, for daily counts, in one region on one day. The model assumes 0.
    ranks : pandas.DataFrame
        Columns low, high, share, expected: a histogram of where the counts fall in their ranges. It should be flat.
    frequencies : pandas.DataFrame
        Columns boats, observed, fitted: the number of counts of each size.
    by_level : pandas.DataFrame
        Columns factor, level, counts, observed, fitted: mean boats a count.
    """

    counts: int
    coefficients: int
    effective_coefficients: float
    steps: int
    coefficient_distance: float
    spread_distance: float
    tolerance: float
    quadrature_distance: float
    spreads: pd.DataFrame
    fitted_over_observed: float
    variance_explained: float
    inside_interval: float
    same_day_correlation: float | None
    ranks: pd.DataFrame
    frequencies: pd.DataFrame
    by_level: pd.DataFrame


def diagnose(model: GlmmPosterior, random: np.random.Generator, tick: ProgressTick) -> Diagnostics:
    design, mode, response = model.design, model.mode, model.response
    linear = design.matrix @ mode.coefficients
    finer = design.matrix.T @ (likelihood(response, linear, model.noise, 3 * NODES).slope - mode.curve.slope)
    tick(0)
    linear, observed, trials = linear + response.offset, response.counts, response.trials
    points, weights = np.polynomial.hermite_e.hermegauss(3 * NODES)
    fitted = sum(w * response.moments(linear + model.noise * x)[0] for x, w in zip(points, weights, strict=True))
    fitted = np.asarray(fitted) / weights.sum()

    # A fraction of a boat is rounded up with that chance, and a tie is broken at random.
    whole = np.floor(observed + random.random(len(observed)))
    jittered, rank, sizes = whole + random.random(len(whole)), np.zeros(len(whole)), np.zeros(len(_CLASS_EDGES))
    for replicate in range(_REPLICATES):
        tick(replicate / _REPLICATES)
        noisy = linear + model.noise * random.standard_normal(len(linear))
        if trials is None:
            simulated = random.poisson(response.moments(noisy)[0])
        else:
            simulated = random.binomial(np.ceil(trials).astype(int), expit(noisy))
        rank += simulated + random.random(len(whole)) < jittered
        sizes += _by_size(simulated) / _REPLICATES
    edges = np.linspace(0, 1, _REPLICATES + 2)
    shares = np.bincount(rank.astype(int), minlength=_REPLICATES + 1) / len(rank)
    scale = 1.0 if trials is None else trials
    return Diagnostics(
        counts=len(observed),
        coefficients=design.size,
        effective_coefficients=float(mode.curve.weight @ mode.row_variances),
        steps=mode.steps,
        coefficient_distance=mode.coefficient_distance,
        spread_distance=mode.spread_distance,
        tolerance=TOLERANCE,
        quadrature_distance=float(np.sqrt(abs(finer @ mode.factor.solve(finer)))),
        spreads=_spreads(model),
        fitted_over_observed=float(fitted.sum() / observed.sum()),
        variance_explained=_squared_correlation(observed / scale, fitted / scale),
        inside_interval=float(shares[1:-1].sum()),
        same_day_correlation=_same_day_correlation(model.counts, ndtri((rank + 0.5) / (_REPLICATES + 1))),
        ranks=pd.DataFrame({"low": edges[:-1], "high": edges[1:], "share": shares, "expected": edges[1]}),
        frequencies=_frequencies(_by_size(whole), sizes),
        by_level=_by_level(model.counts, observed, fitted),
    )


def _spreads(model: GlmmPosterior) -> pd.DataFrame:
    design = model.design
    estimate, low, high = model.variance_posteriors.quantiles([0.5, 0.05, 0.95]).T
    sizes = {term.name: design.places[term.name].size for term in design.estimated} | {"noise": len(model.counts)}
    return pd.DataFrame(
        {"term": list(sizes), "coefficients": list(sizes.values()), "estimate": estimate, "low": low, "high": high}
    )


def _squared_correlation(first: Floats, second: Floats) -> float:
    first, second = first - first.mean(), second - second.mean()
    scale = (first @ first) * (second @ second)
    return float((first @ second) ** 2 / scale) if scale > 0 else 0.0


def _by_size(counts: np.ndarray) -> np.ndarray:
    return np.bincount(np.searchsorted(_CLASS_EDGES, counts, side="right") - 1, minlength=len(_CLASS_EDGES))


def _frequencies(observed: np.ndarray, fitted: Floats) -> pd.DataFrame:
    ends = zip(_CLASS_EDGES[:-1], _CLASS_EDGES[1:] - 1, strict=True)
    names = [f"{first}" if first == last else f"{first}-{last}" for first, last in ends] + [f"{_CLASS_EDGES[-1]}+"]
    table = pd.DataFrame({"boats": names, "observed": observed, "fitted": fitted})
    return table.iloc[: np.flatnonzero(observed + fitted)[-1] + 1]


def _same_day_correlation(counts: pd.DataFrame, scores: Floats) -> float | None:
    """None unless there are 100 pairs."""
    day = counts.groupby(["date", "ramp" if "hour" in counts else "region"], observed=True).ngroup().to_numpy()
    sizes, scores = np.bincount(day), scores - scores.mean()
    pairs = sizes @ (sizes - 1) / 2
    if pairs < 100 or not scores.any():
        return None
    return float(((np.bincount(day, scores) ** 2).sum() - scores @ scores) / (2 * pairs) / scores.var())


def _by_level(counts: pd.DataFrame, observed: Floats, fitted: Floats) -> pd.DataFrame:
    tables = []
    for factor in (factor for factor in FACTORS if len(levels_seen(counts, factor)) > 1):
        codes = counts[factor].cat.codes.to_numpy()
        sizes = np.bincount(codes)
        means = {"observed": np.bincount(codes, observed) / sizes, "fitted": np.bincount(codes, fitted) / sizes}
        levels = list(map(str, counts[factor].cat.categories))
        tables.append(pd.DataFrame({"factor": factor, "level": levels, "counts": sizes, **means}))
    columns = ["factor", "level", "counts", "observed", "fitted"]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=columns)
