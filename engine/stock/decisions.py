"""Catch options side by side, and the catch that meets a rebuilding target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, Problem
from ..results import DEFAULT_SEED, Progress, no_progress
from .accepted.assessment import AcceptedAssessment
from .operating import (
    DEFAULT_YEARS,
    MOST_CATCH_T,
    MOST_YEARS_AHEAD,
    Basis,
    Catches,
    FittedModel,
    OperatingModel,
    operating_model,
)
from .projection import project
from .stock import Stock

MOST_OPTIONS = 50
_HALVINGS = 24
USUAL_MULTIPLES = (0, 0.5, 0.75, 1, 1.25, 1.5, 2)


def catch_options(
    stock: Stock | AcceptedAssessment, multiples: Sequence[float] = USUAL_MULTIPLES
) -> dict[str, Catches]:
    """Name some multiples of every fleet's last catch, as options for `decision_table`.

    Parameters
    ----------
    stock : Stock or AcceptedAssessment
        Whose last year of catch is multiplied.
    multiples : sequence of float, optional
        By default seven, from 0 to 2.

    Returns
    -------
    dict of str to mapping
        By each option's name, the tonnes a year for each fleet.
    """
    names = {0.0: "No catch", 1.0: "Last year's catch"}
    return {
        names.get(multiple, f"{100 * multiple:g}% of last year's"): {
            fleet: multiple * catch for fleet, catch in stock.last_catch_t.items()
        }
        for multiple in multiples
    }


def decision_table(
    basis: Basis,
    options: Mapping[str, Catches | float] | None = None,
    years: int = DEFAULT_YEARS,
    *,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
    target: float | None = None,
) -> pd.DataFrame:
    """Project several catch options, all through the same year classes.

    Parameters
    ----------
    basis : Assessment, Posterior or AcceptedAssessment
        A best fit gives deterministic projections, and a posterior stochastic ones.
    options : mapping, optional
        Up to 50, by name, each as the `catch_t` or the `f_multiplier` of `project`. By default
        those of `catch_options`.
    years : int, optional
        The years of catch, from 1 to 100. By default 10.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.

    Returns
    -------
    pandas.DataFrame
        One row for each option and year: option, year, catch_t (the option's mean yearly total in tonnes), biomass_t
        with low_t and high_t, status (the median of the stock ÷ its target), probability_above_bmsy,
        probability_above_target, probability_above_current, and probability_short (that the stock could not supply the
        catch of the year before).

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2.5.
    """
    if options is None:
        options = catch_options(basis if isinstance(basis, AcceptedAssessment) else basis.model.stock)
    if not 1 <= len(options) <= MOST_OPTIONS:
        raise InputError(Problem(f"There are {len(options):,} catch options.", f"Give 1 to {MOST_OPTIONS}."))
    rows = []
    for done, (name, catches) in enumerate(options.items()):
        progress(done / len(options), "Projecting each catch")
        given, multiplier = (catches, None) if isinstance(catches, Mapping) else (None, catches)
        future = project(basis, given, years, seed=seed, f_multiplier=multiplier, target=target)
        biomass = future.biomass_draws_t
        median, low, high = np.percentile(biomass, [50, 5, 95], axis=0)
        columns = {
            "option": name,
            "year": future.years,
            "catch_t": future.catch_t.sum() / years,
            "biomass_t": median,
            "low_t": low,
            "high_t": high,
            "status": np.median(future.status_draws, axis=0),
            "probability_above_bmsy": list(future.probability_above_bmsy.values()),
            "probability_above_target": list(future.probability_above_target.values()),
            "probability_above_current": np.mean(biomass > biomass[:, :1], axis=0),
            "probability_short": np.append(0, future.probability_short),
        }
        rows.append(pd.DataFrame(columns))
    return pd.concat(rows, ignore_index=True)


@dataclass(frozen=True)
class Rebuilding:
    """The greatest steady catch that leaves the stock above its target at the start of `year`.

    Attributes
    ----------
    year : int
        The year to rebuild by.
    catch_t : dict of str to float or None
        Tonnes a year, by fleet. None if the target is missed even when the fleets that may change catch nothing.
    probability : float
        Of being above the target in that year, with that catch or else with the least.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    year: int
    catch_t: dict[str, float] | None
    probability: float
    warnings: tuple[str, ...] = ()

    @property
    def total_t(self) -> float | None:
        """Tonnes a year, over all fleets."""
        return None if self.catch_t is None else sum(self.catch_t.values())


def rebuilding_catch(
    basis: Basis,
    year: int,
    probability: float = 0.5,
    *,
    held: Mapping[str, float] | None = None,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
    target: float | None = None,
) -> Rebuilding:
    """Find the greatest steady catch that leaves the stock above its target in a given year.

    The catch must also be one that the stock can supply in every year, with the same probability.

    Parameters
    ----------
    basis : Assessment, Posterior or AcceptedAssessment
        A best fit gives deterministic projections, and a posterior stochastic ones.
    year : int
        At whose start the stock must be above the target. Up to 100 years ahead.
    probability : float, default 0.5
        The least chance of that: above 0, and at most 1.
    held : mapping of str to float, optional
        Tonnes a year for the fleets whose catch is fixed. The others change together, in the shares of their last
        catch.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.

    Returns
    -------
    Rebuilding
        The catch in tonnes by fleet, and the chance that it gives.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2.5 gives the
       projection. The search is our addition.
    """
    model, held = operating_model(basis, target), held or {}
    years, goal = year - model.current_year, "the target" if model.target else "B_MSY"
    if not 1 <= years <= MOST_YEARS_AHEAD:
        remedy = f"Choose one from {model.current_year + 1} to {model.current_year + MOST_YEARS_AHEAD}."
        raise InputError(Problem(f"{year} cannot be the year to rebuild by.", remedy))
    if not 0 < probability <= 1:
        raise InputError(Problem(f"{probability:g} cannot be the probability.", "Give one above 0, and at most 1."))
    shares, strengths = _shares(model, held), model.strengths(years, seed)

    def catches(total: float) -> dict[str, float]:
        return {name: total * share for name, share in shares.items()} | dict(held)

    def chances(total: float) -> tuple[float, float]:
        """Of being above the target, and of that with every catch supplied."""
        run = model.run(model.fishing(catches(total), years, None), strengths, np.arange(len(model.unfished)))
        above = model.status(run)[:, -1] > 1
        return float(above.mean()), float(np.mean(above & ~run.short.any(axis=1)))

    if (best := chances(0))[1] < probability:
        others = " beyond that of the fleets held" if any(held.values()) else ""
        outcome = f"has a {best[1]:.0%} chance of being" if model.is_stochastic else "will not be"
        warning = f"Even with no catch{others}, the stock {outcome} above {goal} in {year}. Choose a later year."
        return Rebuilding(year, None, best[0], (warning,))
    low, high = 0.0, min(model.standing_t, MOST_CATCH_T)
    for halving in range(_HALVINGS):
        progress(halving / _HALVINGS, "Searching for the catch")
        middle = (low + high) / 2
        low, high = (middle, high) if chances(middle)[1] >= probability else (low, middle)
    warnings = []
    if chances(high)[0] >= probability:
        warnings.append(f"This catch is limited by what the fleets can reach, not by {goal}.")
    found = catches(low)
    if sum(found.values()) > np.median(model.msy_t):
        warnings.append(f"This catch is above MSY, so it cannot be kept up for long after {year}.")
    own_names = {tuple(model.members(name)): name for name in model.last_catch_t}
    found = {own_names.get(tuple(model.members(name)), name): float(tonnes) for name, tonnes in found.items()}
    return Rebuilding(year, found, chances(low)[0], tuple(warnings))


def _shares(model: OperatingModel, held: Mapping[str, float]) -> dict[str, float]:
    """Those of the fleets that may change: as in the last catch or, failing that, at MSY or alike."""
    fixed = [model.members(name) for name in held]
    names = [name for name in model.last_catch_t if not any((model.members(name) & each).any() for each in fixed)]
    at_msy = model.stock.msy_shares if isinstance(model, FittedModel) else np.zeros(len(model.fleets))
    choices: list[list[float]] = [[model.last_catch_t[name] for name in names]]
    for weights in (*choices, [float(at_msy @ model.members(name)) for name in names], [1.0] * len(names)):
        if any(weights):
            return {name: weight / sum(weights) for name, weight in zip(names, weights, strict=True)}
    raise InputError(Problem("Every fleet's catch is held, so there is none to solve for.", "Leave one free."))
