"""One fitted model: draws of its terms, and the canonical effects that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import ConvergenceError
from .conditions import levels_seen
from .design import FACTORS, TERMS, DesignMatrix, build_design
from .likelihood import ResponseVariable
from .mode import Mode, ProgressTick, find_mode
from .sampling import draw_posterior
from .survey import Survey
from .variance_components import VarianceComponents, variance_posteriors

_TERMS = {term.name: term for term in TERMS}


@dataclass(frozen=True, eq=False)
class GlmmPosterior:
    """The last axis of every array that it gives runs over the draws."""

    survey: Survey
    counts: pd.DataFrame
    response: ResponseVariable
    design: DesignMatrix
    mode: Mode
    variance_posteriors: VarianceComponents
    coefficients: np.ndarray
    spreads: Floats

    @property
    def draws(self) -> int:
        return int(self.coefficients.shape[1])

    @property
    def noise(self) -> float:
        return float(self.mode.spreads[-1])

    @property
    def regions(self) -> dict[str, str]:
        """Each ramp's region."""
        pairs = self.counts.drop_duplicates("ramp").sort_values("ramp")
        return dict(zip(pairs["ramp"], pairs["region"], strict=True))

    def term(self, name: str, *wanted: Sequence, random: np.random.Generator | None = None) -> Floats:
        """A term at these levels of each of its factors. It is 0 if the model lacks the term.

        A level that was never surveyed is drawn from the term's spread, which needs `random`.
        """
        term, shape = _TERMS[name], (*map(len, wanted), self.draws)
        if term not in self.design.terms:
            return np.zeros(shape)
        positions = []
        for factor, levels in zip(term.factors, wanted, strict=True):
            known = {level: position for position, level in enumerate(self.design.levels[factor])}
            positions.append(np.array([known.get(level, -1) for level in levels]))
        values = self.coefficients[self.design.places[name][np.ix_(*positions)]].astype(float)
        new = np.zeros(shape[:-1], dtype=bool)
        for along in np.ix_(*positions):
            new |= along < 0
        if new.any():
            assert random is not None
            spread = self.spreads[self.design.estimated.index(term)] if term.estimated else term.spread
            values[new] = spread * random.standard_normal((new.sum(), self.draws))
        return values

    def rates(self, regions: Sequence[str], random: np.random.Generator | None = None) -> Floats:
        """The slope of each region's linear predictor, a year."""
        return self.term("rate") + self.term("rate × region", regions, random=random)

    def margin(self, *factors: str) -> Floats:
        """The linear predictor in the middle year, by these factors, averaged over the levels of all the others."""
        seen = {factor: levels_seen(self.counts, factor) for factor in FACTORS}
        total = np.zeros((*(len(seen[factor]) for factor in factors), self.draws))
        for term in (term for term in self.design.terms if not term.is_slope):
            # The level for "not recorded" is the last, and so falls outside the slice.
            places = self.design.places[term.name][tuple(slice(len(seen[factor])) for factor in term.factors)]
            others = tuple(axis for axis, factor in enumerate(term.factors) if factor not in factors)
            mean = self.coefficients[places].mean(axis=others, dtype=float)
            kept = [factor for factor in term.factors if factor in factors]
            mean = mean.transpose(*(kept.index(factor) for factor in factors if factor in kept), -1)
            total += mean.reshape(*(len(seen[factor]) if factor in kept else 1 for factor in factors), -1)
        return total

    def log_population(self, region: str, years: Sequence[float] | np.ndarray) -> Floats:
        """The offset of a region's counts. The share fishing has none."""
        if self.response.trials is not None:
            return np.zeros(len(years))
        return _log_growth(self.survey, region, years, self.design.middle_year)

    def log_effects(self, reference_year: int) -> dict[str, tuple[list, Floats]]:
        """Section 3.3: each level's mean less the mean over all levels. Ramps are compared in the reference year."""
        margins = {
            factor: (levels_seen(self.counts, factor), self.margin(factor))
            for factor in FACTORS
            if factor in self.design.levels
        }
        if "ramp" in margins:
            regions = list(self.regions.values())
            growth = np.array([self.log_population(region, [reference_year]) for region in regions])
            margins["ramp"][1][:] += growth + self.rates(regions) * (reference_year - self.design.middle_year)
        effects = {factor: (levels, values - values.mean(axis=0)) for factor, (levels, values) in margins.items()}
        if "hour" in margins and "day_type" in margins:
            both = self.margin("day_type", "hour")
            for day_type, values in zip(margins["day_type"][0], both - both.mean(axis=(0, 1)), strict=True):
                effects[f"{day_type}_hour"] = (margins["hour"][0], values)
        return effects


def _log_growth(survey: Survey, region: str, years: Sequence[float] | np.ndarray, since: float) -> Floats:
    return survey.log_population(region, years) - survey.log_population(region, since)


def count_response(survey: Survey, counts: pd.DataFrame, design: DesignMatrix) -> ResponseVariable:
    """Appendices 1a and 2a. Population enters here, and once."""
    offset, years = np.zeros(len(counts)), counts["year"].to_numpy(float)
    for region, rows in counts.groupby("region", observed=True).indices.items():
        offset[rows] = _log_growth(survey, region, years[rows], design.middle_year)
    return ResponseVariable(counts["count"].to_numpy(float), offset)


def fit_posterior(
    survey: Survey,
    counts: pd.DataFrame,
    draws: int,
    random: np.random.Generator,
    tick: ProgressTick,
    *,
    share: bool = False,
) -> GlmmPosterior:
    """Fit the number of boats or, with `share`, the share of known boats that were fishing (Appendix 3a)."""
    design = build_design(counts)
    tick(0)
    if share:
        response = ResponseVariable(
            counts["fishing"].to_numpy(float), np.zeros(len(counts)), counts["known"].to_numpy(float)
        )
    else:
        response = count_response(survey, counts, design)
    try:
        mode = find_mode(design, response, lambda done: tick(0.5 * done))
        posteriors = variance_posteriors(design, response, mode, lambda done: tick(0.5 + 0.1 * done))
        coefficients, spreads = draw_posterior(
            design, mode, posteriors, draws, random, lambda done: tick(0.6 + 0.4 * done)
        )
    except np.linalg.LinAlgError:
        raise ConvergenceError(
            "The effort model cannot tell its effects apart. Look for counts that are far out of line with the rest."
        ) from None
    return GlmmPosterior(survey, counts, response, design, mode, posteriors, coefficients, spreads)
