"""The interview model and the camera model, from a survey to its indices."""

import numpy as np
import pandas as pd
from scipy.special import expit

from ..caveats import critical
from ..errors import InputError, Problem, quoted
from ..results import DEFAULT_SEED, Progress, Uncertain, check_draws, no_progress
from . import summary
from .conditions import index_years, levels_seen, with_conditions
from .diagnostics import diagnose
from .indices import coverage
from .missing_factors import drop_incomplete_factors
from .mode import ProgressTick
from .posterior import GlmmPosterior, fit_posterior
from .prediction import day_parts
from .projection import Fitted, project
from .result import Effects, EffortFit
from .survey import FEWEST_COUNTS, Model, Survey
from .warnings import fit_warnings, gap_warnings, left_out, record_warnings, share_warnings, survey_warnings

DEFAULT_DRAWS = 1000
FEWEST_DRAWS, MOST_DRAWS = 100, 5000
_TABLES = {"interview": "counts", "camera": "camera"}


def fit_effort(
    survey: Survey,
    model: Model | None = None,
    *,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> EffortFit:
    """Fit standardised effects, trends and indices of fishing effort to counts of boats.

    It is tested against simulated surveys and long MCMC runs.

    Parameters
    ----------
    survey : Survey
        The counts, from `engine.data.effort_input`.
    model : {"interview", "camera"}, optional
        "interview" fits the ramp counts. "camera" fits the camera counts, and multiplies them by a model of the share
        fishing if the ramp counts have a not_fishing column. By default the first of `survey.models`.
    draws : int, optional
        From the posterior, between 100 and 5,000. Each is projected over every day of the record. By default 1,000.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    EffortFit
        Effects, trends, and yearly and monthly indices, with 90% intervals.

    Raises
    ------
    InputError
        If the survey lacks the model's table.
    ConvergenceError
        If the fit does not settle.

    References
    ----------
    .. [1] Bian, R. and Hartill, B. (2015). Modelling of recreational fishing effort in QMA 1 from 1970 to 2009. New
       Zealand Fisheries Assessment Report 2015/26. Section 3 and Appendices 1a to 3a.
    """
    model = model or survey.models[0]
    check_request(survey, model, draws)
    random, camera = np.random.default_rng(seed), model == "camera"
    counts, patchy = drop_incomplete_factors(with_conditions(survey, survey.camera if camera else survey.interviews))
    asked, warnings = _boats_asked(survey, counts) if camera else (None, [])

    def stage(start: float, end: float, step: str) -> ProgressTick:
        progress(float(start), step)
        return lambda done: progress(float(start + done * (end - start)), step)

    fitting = stage(0, 0.8 if asked is None else 0.1, "Fitting the counts")
    posteriors = {"camera count" if camera else "interview": fit_posterior(survey, counts, draws, random, fitting)}
    if asked is not None:
        fitting = stage(0.1, 0.8, "Fitting the share of boats that fished")
        posteriors["proportion fishing"] = fit_posterior(survey, asked, draws, random, fitting, share=True)
    boats, *others = (Fitted(posterior, day_parts(posterior, random)) for posterior in posteriors.values())
    share = others[0] if others else None

    reference_year = survey.reference_year or levels_seen(counts, "year")[-1]
    years, projecting = index_years(survey, counts), stage(0.8, 0.92, "Projecting over the record")
    projected = project(boats, share, years, reference_year, random, projecting)
    regions = [summary.summarise(boats.posterior, found) for found in projected]
    yearly = summary.stacked(region.yearly for region in regions)
    warnings += survey_warnings(survey, counts, camera=camera) + gap_warnings(patchy)
    warnings += record_warnings(survey, counts, yearly, patchy)
    diagnostics = {}
    for number, (name, posterior) in enumerate(posteriors.items()):
        start, end = 0.92 + 0.08 * np.array([number, number + 1]) / len(posteriors)
        diagnostics[name] = diagnose(posterior, random, stage(start, end, "Checking the fit"))
        warnings += fit_warnings(name, diagnostics[name])

    trends, overall_trend = summary.trends(regions)
    season, month_shares = summary.seasons(boats.posterior, regions)
    return EffortFit(
        model=model,
        counted="boats" if camera and not share else "fishing boats",
        hourly="hour" in counts,
        reference_year=reference_year,
        effects=_effects(boats.posterior, reference_year),
        share_effects=_effects(share.posterior, reference_year) if share else {},
        share_rates=_rates(share.posterior) if share else {},
        left_out=left_out(counts),
        trends=trends,
        overall_trend=overall_trend,
        yearly=yearly,
        monthly=summary.stacked(region.monthly for region in regions),
        camera_ramp_yearly=summary.stacked(region.camera_ramp_yearly for region in regions if not camera),
        season=season,
        month_shares=month_shares,
        coverage=coverage(counts, survey.calendar),
        diagnostics=diagnostics,
        day_model=summary.day_model(boats, share, regions, reference_year),
        draws=draws,
        warnings=(*survey.warnings, *warnings),
    )


def check_request(survey: Survey, model: str, draws: int = DEFAULT_DRAWS) -> None:
    """Refuse at once what `fit_effort` would refuse."""
    if model not in _TABLES:
        raise InputError(Problem(f"There is no model called {quoted(model)}.", "Use interview or camera."))
    if model not in survey.models:
        remedy = f"Add it, or use the {survey.models[0]} model."
        raise InputError(Problem(f"The {model} model needs this table.", remedy, _TABLES[model]))
    check_draws(draws, FEWEST_DRAWS, MOST_DRAWS)


def _boats_asked(survey: Survey, camera: pd.DataFrame) -> tuple[pd.DataFrame | None, list[str]]:
    """The counts that say how many of their boats were fishing, if they can support a model."""
    table = survey.interviews
    asked = table[table["known"] > 0] if table is not None and "known" in table else None
    if asked is None or len(asked) < FEWEST_COUNTS or not 0 < asked["fishing"].sum() < asked["known"].sum():
        return None, [
            critical(
                "The camera index is of all boats, fishing or not. To index fishing boats, add ramp counts that have "
                "both fishing and not_fishing boats."
            )
        ]
    asked, patchy = drop_incomplete_factors(with_conditions(survey, asked))
    return asked, share_warnings(camera, asked) + gap_warnings(patchy, "model of the share fishing")


def _effects(model: GlmmPosterior, reference_year: int) -> Effects:
    """Multipliers of the count, or the share fishing itself, as in section 3.4.2."""
    mean = model.margin()
    return {
        factor: {
            str(level): Uncertain.from_draws(np.exp(logs) if model.response.trials is None else expit(mean + logs))
            for level, logs in zip(levels, draws, strict=True)
        }
        for factor, (levels, draws) in model.log_effects(reference_year).items()
    }


def _rates(model: GlmmPosterior) -> dict[str, Uncertain]:
    regions = levels_seen(model.counts, "region") if "year" in model.design.levels else []
    return {region: Uncertain.from_draws(model.rates([region])) for region in regions}
