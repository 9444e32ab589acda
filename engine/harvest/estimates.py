"""The harvest and effort of a whole survey."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..caveats import critical
from ..errors import listed
from ..results import DEFAULT_SEED, Progress, applicable, check_draws, no_progress
from .adjustments import Step, adjustment_steps
from .bootstrap import FEWEST_DRAWS, most_draws, resample
from .counts import SurveyTally, tally_survey
from .days import days_table
from .expansion import Expansion, expand
from .imputations import imputation_warnings, imputations_table, imputed_amounts, shares_table
from .summaries import Total, areas_table, season_draws, seasons_table, steps_table, strata_table
from .survey import Survey, SurveyMeasure, number_key, stratum_name, weight_key

DEFAULT_DRAWS = 1000
_MUCH_IMPUTED = 0.5


@dataclass(frozen=True)
class SpeciesHarvest:
    number: Total
    weight_kg: Total | None
    """None if the data give no weights."""


@dataclass(frozen=True, eq=False)
class SurveyDesign:
    """What a survey showed of its strata. Arrays are by stratum and measure, with the areas summed."""

    strata: pd.DataFrame
    """stratum (its name), season, day_type, days, surveyed_days."""
    mean_days: Floats
    daily_variance: Floats
    """Between the estimates of the surveyed days. NaN for a stratum of one."""
    within_day_variance: Floats
    weight_variance: Floats
    """By measure, what the error in a mean weight adds to the variance of the total."""
    factors: Floats
    """By measure, what the adjustments multiply by."""


@dataclass(frozen=True, eq=False)
class Harvest:
    """A survey's estimates. Mappings, and the tables' `measure` columns, go by the keys of `measures`.

    Only `totals`, `draws`, `steps` and the imputed shares include the adjustments, which never act on effort.

    Attributes
    ----------
    measures : mapping of str to SurveyMeasure
        What was estimated, each with its label and unit: fish, kg, trips or hours.
    totals : mapping of str to Total
        For the whole survey, with 90% intervals.
    draws : mapping of str to numpy.ndarray
        The bootstrap's totals. Draws in the same position come from the same resample.
    unadjusted : mapping of str to Total
        The totals before the adjustments.
    unadjusted_draws : mapping of str to numpy.ndarray
        Their draws.
    strata : pandas.DataFrame
        By area, season, day_type and measure: the stratum's total, and under `daily_` its mean day, as in Table 4.
    seasons : pandas.DataFrame
        By season and measure: estimate, and the bootstrap's mean, median, low, high and cv.
    areas : pandas.DataFrame
        The same by area and measure.
    days : pandas.DataFrame
        By date and area: a column for each measure, its `basis`, whether it is `weak`, and the `reasons`.
    steps : pandas.DataFrame
        By measure and step: what is `added`, and the running `estimate`.
    imputations : pandas.DataFrame
        A row for each value that was filled in: kind, date, area, row, measure and action.
    imputed : pandas.DataFrame
        By kind of imputation and measure: the `amount` and `share` of the total that rest on it.
    imputed_share : mapping of str to float
        The share of each total that rests on imputed values.
    design : SurveyDesign
        The variances within and between days, which `plan` uses.
    truth : mapping of str to float
        The true totals, which are known only for a simulated survey.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    season_draws : mapping of str to pandas.DataFrame
        By measure: the bootstrap's totals before the adjustments, with a column for each season.
    """

    measures: Mapping[str, SurveyMeasure]
    totals: Mapping[str, Total]
    draws: Mapping[str, Floats]
    unadjusted: Mapping[str, Total]
    unadjusted_draws: Mapping[str, Floats]
    strata: pd.DataFrame
    seasons: pd.DataFrame
    areas: pd.DataFrame
    days: pd.DataFrame
    steps: pd.DataFrame
    imputations: pd.DataFrame
    imputed: pd.DataFrame
    imputed_share: Mapping[str, float]
    design: SurveyDesign
    truth: Mapping[str, float]
    warnings: tuple[str, ...] = ()
    season_draws: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    @property
    def species(self) -> dict[str, SpeciesHarvest]:
        """By species, the harvest in fish and in kilograms."""
        names = dict.fromkeys(measure.species for measure in self.measures.values())
        return {
            name: SpeciesHarvest(self.totals[number_key(name)], self.totals.get(weight_key(name)))
            for name in names
            if name is not None
        }

    @property
    def effort(self) -> dict[str, Total]:
        """The totals of trips and hours, by measure."""
        return {key: self.totals[key] for key, measure in self.measures.items() if measure.species is None}

    @property
    def main_measure(self) -> str:
        """The first species' harvest, by weight if that is known."""
        name = next(iter(self.species))
        return weight_key(name) if weight_key(name) in self.measures else number_key(name)


def estimate_harvest(
    survey: Survey, draws: int = DEFAULT_DRAWS, *, seed: int = DEFAULT_SEED, progress: Progress = no_progress
) -> Harvest:
    """Scale the interviews up to the aerial counts and to the strata, adjust the totals, and bootstrap it all.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.
    draws : int, optional
        Of the two-stage bootstrap. By default 1,000.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Harvest
        Harvest in fish and kilograms, and effort in trips and hours, with 90% intervals.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2 and
       Appendix 5. This is tested against Tables 4 and 5.
    """
    progress(0.0, "Matching interviews to flights")
    tally, keys = tally_survey(survey), list(survey.measures)
    check_draws(draws, FEWEST_DRAWS, most_draws(tally, (len(survey.strata) + 2) * len(survey.areas) * len(keys)))
    expansion = expand(tally, lambda rows: tally.spells.values[rows])
    by_stratum = expansion.mean_days * survey.strata["days"].to_numpy()[:, None, None]
    drawn, within, weight_variance = _bootstrap(tally, draws, np.random.default_rng(seed), progress)

    progress(1.0, "Summing up")
    plain, plain_draws = by_stratum.sum(axis=(0, 1)), drawn.sum(axis=(1, 2))
    steps = _adjustments(survey, dict(zip(keys, plain, strict=True)))
    factors = np.array([math.prod(step.factor for step in each) for each in steps.values()], dtype=float)
    amounts = np.array([sum(step.amount for step in each) for each in steps.values()], dtype=float)
    totals, total_draws = plain * factors + amounts, plain_draws * factors + amounts
    imputed = shares_table(tally, imputed_amounts(tally, expansion), factors, totals)
    shares = {key: float(share) for key, share in imputed.groupby("measure", sort=False)["share"].sum().items()}
    design = _design(tally, expansion, within, weight_variance, factors)
    return Harvest(
        measures=survey.measures,
        totals=dict(zip(keys, map(Total.of, totals, total_draws.T), strict=True)),
        draws=dict(zip(keys, total_draws.T, strict=True)),
        unadjusted=dict(zip(keys, map(Total.of, plain, plain_draws.T), strict=True)),
        unadjusted_draws=dict(zip(keys, plain_draws.T, strict=True)),
        strata=strata_table(tally, by_stratum, drawn),
        seasons=seasons_table(tally, by_stratum, drawn),
        areas=areas_table(tally, by_stratum, drawn),
        days=days_table(tally, expansion),
        steps=steps_table(tally, expansion, plain, plain_draws, steps),
        imputations=imputations_table(tally),
        imputed=imputed,
        imputed_share=shares,
        design=design,
        truth=survey.truth,
        warnings=(*survey.warnings, *imputation_warnings(tally), *_warnings(tally, design, shares, draws)),
        season_draws=season_draws(tally, drawn),
    )


def _bootstrap(
    tally: SurveyTally, draws: int, random: np.random.Generator, progress: Progress
) -> tuple[Floats, Floats, Floats]:
    """Totals by draw, stratum, area and measure; the variance within days; and the variance from mean weights.

    The weight that rests on a species' mean is scaled up beside the measures, so that each draw can move that mean.
    """
    survey, spells, width = tally.survey, tally.spells, len(tally.survey.measures)
    guessed = np.flatnonzero(spells.unweighed.any(axis=0))
    values = np.column_stack([spells.values, (spells.values * spells.unweighed)[:, guessed]])
    expansion, days = expand(tally, lambda rows: values[rows]), survey.strata["days"].to_numpy()
    species = [measure.species for measure in survey.measures.values()]
    cvs = np.array([survey.mean_weights[str(species[column])].cv for column in guessed])
    spread = np.sqrt(np.log1p(cvs**2))
    errors = np.expm1(random.normal(-(spread**2) / 2, spread, (draws, 1, len(guessed))))

    drawn, within = np.empty((draws, len(days), len(survey.areas), width)), np.empty((len(days), width))
    for stratum, found in enumerate(resample(tally, expansion, range(len(days)), draws, random, progress)):
        found.mean_days[..., guessed] += errors * found.mean_days[..., width:]
        drawn[:, stratum] = days[stratum] * found.mean_days[..., :width]
        within[stratum] = found.within_day_variance[:width]
    weight_variance = np.zeros(width)
    weight_variance[guessed] = (cvs * (days @ expansion.mean_days.sum(axis=1))[width:]) ** 2
    return drawn, within, weight_variance


def _adjustments(survey: Survey, totals: Mapping[str, float]) -> dict[str, list[Step]]:
    mean_kg: dict[str | None, float] = {
        name: totals[weight_key(name)] / totals[number_key(name)] if totals[number_key(name)] else weight.kg
        for name, weight in survey.mean_weights.items()
    }
    return {
        key: adjustment_steps(survey.adjustments, measure, mean_kg.get(measure.species))
        for key, measure in survey.measures.items()
    }


def _design(
    tally: SurveyTally, expansion: Expansion, within: Floats, weight_variance: Floats, factors: Floats
) -> SurveyDesign:
    strata = tally.survey.strata.assign(surveyed_days=np.bincount(tally.stratum))
    strata.insert(0, "stratum", list(map(stratum_name, strata["season"], strata["day_type"])))
    days = np.where(tally.surveyed[..., None], expansion.days, expansion.mean_days[tally.stratum]).sum(axis=1)
    variance = pd.DataFrame(days).groupby(tally.stratum).var().to_numpy()
    return SurveyDesign(strata, expansion.mean_days.sum(axis=1), variance, within, weight_variance, factors)


def _warnings(tally: SurveyTally, design: SurveyDesign, imputed: Mapping[str, float], draws: int) -> list[str]:
    survey, strata = tally.survey, design.strata
    fewest = pd.DataFrame(tally.surveyed).groupby(tally.stratum).sum().min(axis=1)
    lone = strata["stratum"][(fewest == 1) & (strata["days"] > 1)]
    much = [name for name in survey.species if imputed[number_key(name)] > _MUCH_IMPUTED]
    met = (tally.flights > 0) & (tally.seen > 0)
    undercounted = int(np.sum(met & (tally.counted < tally.seen)))
    warnings = {
        critical(
            f"In {undercounted:,} of {met.sum():,} days and areas, fewer boats were counted from the air than the "
            "interviews show were fishing, so only the boats at the ramps are in those totals. Check the flights' "
            "times, areas and counts."
        ): undercounted > met.sum() / 2,
        critical(
            f"Only one day was surveyed in {listed(lone)}. One day cannot show how days differ, so the intervals are "
            "too narrow."
        ): len(lone) > 0,
        critical(f"More than half of the harvest of {listed(much)} rests on imputed values."): bool(much),
        f"With only {draws} draws the intervals are rough. Use {DEFAULT_DRAWS:,} or more to report them.": draws < 200,
    }  # fmt: skip
    return applicable(warnings)
