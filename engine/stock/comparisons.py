"""Several runs of the model side by side: under other assumptions, or with the last years of data taken away."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..caveats import critical
from ..errors import ConvergenceError, InputError, Problem
from ..results import DEFAULT_SEED, Progress, applicable, no_progress
from .assessment import Assessment, assess
from .reliability import is_ruled_out
from .stock import AgeSamples, Series, Stock
from .variants import usual_runs

MOST_RUNS = 30
MOST_PEELS = 15
BASE = "Base case"
_FIGURES = (
    "negative_log_likelihood",
    "virgin_biomass_t",
    "bmsy_t",
    "msy_t",
    "current_biomass_t",
    "status",
    "depletion",
)
_USUAL_RHO = (-0.15, 0.2)

Observed = TypeVar("Observed", AgeSamples, Series)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Several runs of the model side by side.

    Attributes
    ----------
    table : pandas.DataFrame
        One row a run, the base case first: run, converged, estimated, the assessment's figures, and note. A run that
        failed has no figures, and its note says why. Otherwise the note holds the warnings that are its own.
    biomass : pandas.DataFrame
        Columns run, year, biomass_t (tonnes) and status (biomass ÷ B_MSY).
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    mohns_rho : float or None
        Of a retrospective: how far each shorter run's last biomass is from the base case's, as a mean share of it.
    """

    table: pd.DataFrame
    biomass: pd.DataFrame
    warnings: tuple[str, ...]
    mohns_rho: float | None = None


def sensitivities(
    base: Assessment,
    runs: Mapping[str, Stock] | None = None,
    *,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> Comparison:
    """Fit the model again under other assumptions.

    Likelihoods compare only between runs whose data and weightings are alike.

    Parameters
    ----------
    base : Assessment
        The base case.
    runs : mapping of str to Stock, optional
        Up to 30 stocks to fit, by name. By default the usual changes to natural mortality, steepness, selectivity,
        recruitment and weightings.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Comparison
        The base case and each run. A run that fails is kept, with its reason.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Tables 7 and 14.
    """
    runs = usual_runs(base.stock) if runs is None else runs
    if len(runs) > MOST_RUNS or BASE in runs:
        remedy = f'Give at most {MOST_RUNS}, with none called "{BASE}".'
        raise InputError(Problem(f"These {len(runs):,} runs cannot be compared.", remedy))
    outcomes = _fit_all(runs, seed, progress)
    comparison = _compare(base, outcomes)
    side, allowed, worse = "below" if base.status > 1 else "above", list[str](), list[str]()
    for name, run in outcomes.items():
        if isinstance(run, Assessment) and (run.status > 1) != (base.status > 1):
            (worse if is_ruled_out(run.model, _terms(run), base.model, _terms(base)) else allowed).append(name)
    warnings = {
        critical(f"Unlike the base case, these runs put the stock {side} B_MSY: {'; '.join(allowed)}."): bool(allowed),
        f"These runs put the stock {side} B_MSY, but fit the data clearly worse: {'; '.join(worse)}.": bool(worse),
    }
    return replace(comparison, warnings=(*comparison.warnings, *applicable(warnings)))


def _terms(run: Assessment) -> dict[str, float]:
    return dict(zip(run.fits["data"], run.fits["negative_log_likelihood"], strict=True))


def retrospective(
    base: Assessment, peels: int = 5, *, seed: int = DEFAULT_SEED, progress: Progress = no_progress
) -> Comparison:
    """Refit without the last year, then the last two, and so on, to see whether new data keep moving the answer.

    Parameters
    ----------
    base : Assessment
        The fit to all of the data.
    peels : int, default 5
        The most years to take away, from 1 to 15.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Comparison
        The base case and each shorter run, with Mohn's rho.

    Raises
    ------
    InputError
        If nothing is estimated, or there are too few years.
    """
    stock, most = base.stock, min(MOST_PEELS, len(base.stock.years) - 1)
    if not 1 <= peels <= most:
        remedy = f"Ask for 1 to {most}." if most else "It takes more than one year of catch."
        raise InputError(Problem(f"A retrospective cannot take away {peels:,} years.", remedy))
    if not base.convergence.estimated:
        remedy = "Add observations, and remove virgin_biomass from the settings."
        raise InputError(Problem("Nothing is estimated, so fewer years of data would change nothing.", remedy))
    ends = stock.years[-1 - peels : -1][::-1].tolist()
    outcomes = _fit_all({f"Data to {year}": up_to(stock, year) for year in ends}, seed, progress)
    comparison = _compare(base, outcomes)
    fitted = [run for run in outcomes.values() if isinstance(run, Assessment)]
    if not fitted:
        return comparison
    rho = float(np.mean([run.current_biomass_t / base.biomass_t[len(run.years) - 1] - 1 for run in fitted]))
    warnings = comparison.warnings
    if not _USUAL_RHO[0] <= rho <= _USUAL_RHO[1]:
        warnings += (
            critical(
                f"With fewer years of data, the latest biomass came out {abs(rho):.0%} "
                f"{'higher' if rho > 0 else 'lower'} on average than it does now. The current estimate may be off in "
                "the same way."
            ),
        )
    return replace(comparison, warnings=warnings, mohns_rho=rho)


def up_to(stock: Stock, year: int) -> Stock:
    """The stock as it would have been known after this year's catch. The record of temperature is kept whole."""

    def earlier(observed: Observed) -> Observed:
        # If the last observation runs a year ahead of the catch, so may those of the shorter run.
        kept = observed.years <= year + (stock.current_year in observed.years)
        given: dict[str, Any] = {field.name: getattr(observed, field.name) for field in fields(observed)}
        return replace(observed, **{name: value[kept] for name, value in given.items() if np.ndim(value)})

    recruitment, years = stock.recruitment, stock.years <= year
    if recruitment.structure != "temperature":
        recruitment = replace(recruitment, last_year=min(recruitment.last_year, year))
    return replace(
        stock, years=stock.years[years], catch_t=stock.catch_t[years], recruitment=recruitment,
        ages=earlier(stock.ages), biomass=earlier(stock.biomass), index=earlier(stock.index),
    )  # fmt: skip


def _fit_all(runs: Mapping[str, Stock], seed: int, progress: Progress) -> dict[str, Assessment | str]:
    """Each run's assessment, or why it has none."""
    outcomes: dict[str, Assessment | str] = {}
    for name, stock in runs.items():

        def within(share: float, step: str, name: str = name) -> None:
            progress((len(outcomes) + share) / len(runs), name)

        within(0, "")
        try:
            outcomes[name] = assess(stock, seed=seed, progress=within)
        except (InputError, ConvergenceError) as error:
            outcomes[name] = str(error)
    return outcomes


def _compare(base: Assessment, outcomes: Mapping[str, Assessment | str]) -> Comparison:
    rows, histories = [], []
    for name, run in {BASE: base, **outcomes}.items():
        if isinstance(run, str):
            rows.append({"run": name, "converged": False, "note": run})
            continue
        figures = {figure: getattr(run, figure) for figure in _FIGURES}
        note = " ".join(warning for warning in run.warnings if warning not in base.warnings)
        rows.append({"run": name, "converged": True, "estimated": run.convergence.estimated, **figures, "note": note})
        history = {"run": name, "year": run.years, "biomass_t": run.biomass_t, "status": run.biomass_t / run.bmsy_t}
        histories.append(pd.DataFrame(history))
    failed = [name for name, run in outcomes.items() if isinstance(run, str)]
    warnings = (f"These runs gave no result, for the reasons in their notes: {'; '.join(failed)}.",) if failed else ()
    return Comparison(pd.DataFrame(rows), pd.concat(histories, ignore_index=True), warnings)
