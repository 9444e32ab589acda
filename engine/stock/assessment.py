"""The best fit of the model to a stock, with its reference points."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from ..caveats import critical
from ..errors import listed, refuse
from ..results import DEFAULT_SEED, Progress, no_progress
from . import reliability
from .dynamics import CORNER, HIGHEST_RATE
from .fit import Convergence, Fit, fit
from .history import Trajectory
from .likelihood import terms
from .parameters import StockModel, model_of, values_of
from .residuals import fit_table, misfit_warnings, residual_table
from .search import history_of
from .states import States, end_states
from .stock import Stock
from .sufficiency import too_few_data

_LITTLE = 1e-3
"""A share of all the catch that is left untaken only because the cap is not rigid."""


@dataclass(frozen=True, eq=False)
class Assessment:
    """The best fit of the model to a stock. `engine.stock.tables` lays it out for figures.

    Biomass is in tonnes, at the start of the year, over the recruited ages.

    Attributes
    ----------
    model : Model
        The stock, and which of its quantities were estimated.
    fit : Fit
        The best parameter vector, its covariance, and the evidence of convergence.
    states : States
        Where the history leaves the stock, which a projection starts from.
    numbers : numpy.ndarray
        Fish, as `years` × ages, at the start of the year.
    ycs : numpy.ndarray
        Year class strengths, with a mean of 1, for each of `ycs_years`.
    rates : numpy.ndarray
        Exploitation rates, as years of catch × fleets.
    catch_taken_t : numpy.ndarray
        Tonnes, as years of catch × fleets. Less than the stock's catch in `capped_years`.
    capped_years : tuple of int
        Those in which the exploitation rate reached its cap.
    residuals : pandas.DataFrame
        One row an observation: data, kind, fleet, year, age, observed, expected, low, high, residual.
    fits : pandas.DataFrame
        One row a term of the likelihood: data, negative_log_likelihood, observations, residual_sd.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    reservations : tuple of str
        Why the status cannot be relied on, each as a clause. With any, quote no probability from this fit.
    """

    model: StockModel
    fit: Fit
    states: States
    numbers: Floats
    ycs: Floats
    rates: Floats
    catch_taken_t: Floats
    capped_years: tuple[int, ...]
    residuals: pd.DataFrame
    fits: pd.DataFrame
    warnings: tuple[str, ...]
    reservations: tuple[str, ...] = ()

    @property
    def stock(self) -> Stock:
        """What was assessed."""
        return self.model.stock

    @property
    def convergence(self) -> Convergence:
        """The evidence that this fit is the best one."""
        return self.fit.convergence

    @property
    def years(self) -> Integers:
        """The years of catch, and the one after."""
        return self.stock.biomass_years

    @property
    def ycs_years(self) -> Integers:
        """The year of spawning of each year class."""
        return self.model.calendar.years

    @property
    def biomass_t(self) -> Floats:
        """For each of `years`."""
        return self.numbers @ self.stock.biology.recruited_weights_t

    @property
    def virgin_biomass_t(self) -> float:
        """B₀, the unfished biomass."""
        return float(self.states.virgin_biomass_t[0])

    @property
    def bmsy_t(self) -> float:
        """B_MSY, the biomass that gives the maximum sustainable yield."""
        return float(self.states.bmsy_t[0])

    @property
    def msy_t(self) -> float:
        """The maximum sustainable yield, in tonnes a year."""
        return float(self.states.msy_t[0])

    @property
    def msy_rate(self) -> float:
        """The exploitation rate that gives it."""
        return float(self.states.msy_rate[0])

    @property
    def current_biomass_t(self) -> float:
        """At the start of the year after the last catch."""
        return float(self.biomass_t[-1])

    @property
    def status(self) -> float:
        """Current biomass ÷ B_MSY."""
        return self.current_biomass_t / self.bmsy_t

    @property
    def depletion(self) -> float:
        """Current biomass ÷ B₀."""
        return self.current_biomass_t / self.virgin_biomass_t

    @property
    def negative_log_likelihood(self) -> float:
        """Summed over the data types."""
        return float(self.fits["negative_log_likelihood"].sum())


def assess(
    stock: Stock, *, check_assumptions: bool = False, seed: int = DEFAULT_SEED, progress: Progress = no_progress
) -> Assessment:
    """Fit the age-structured model by maximum likelihood, or just run it if nothing is to be estimated.

    Parameters
    ----------
    stock : Stock
        Biology, catches and observations, from `engine.data.stock_input`.
    check_assumptions : bool, default False
        Also refit under the usual other assumptions, and add a reservation if one of them reverses the status. It takes
        about twice as long. The dashboard and the commands always do.
    seed : int, optional
        Scatters the starting points of the search.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Assessment
        The stock's history, its reference points in tonnes, the residuals, and any `reservations`.

    Raises
    ------
    InputError
        If the data cannot say how large the stock is.
    ConvergenceError
        If the fit does not settle.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2 and Appendix
       B.
    """
    refuse(too_few_data(stock))
    model = model_of(stock)
    part = 0.5 if check_assumptions else 1.0
    best = fit(model, seed, lambda share, step: progress(part * share, step))
    values = values_of(model, best.vector[None])
    history = history_of(model, best.vector, best.logits)
    states, residuals = end_states(model, values, history), residual_table(model, values, history)
    fits = fit_table(
        residuals, {name: float(term[0]) for name, term in terms(model, best.vector[None], history).items()}
    )
    taken = (history.rates * history.selected_t[:-1])[:, 0]
    capped = tuple(stock.years[history.wanted_rates[:, 0].sum(axis=1) > HIGHEST_RATE - CORNER].tolist())
    reservations = reliability.of_fit(model, best, history) + reliability.of_misfit(residuals, fits)
    if check_assumptions and not reservations:
        reservations = reliability.of_assumptions(
            model, best, seed, lambda share, step: progress((1 + share) / 2, step)
        )
    warnings = (
        *stock.warnings,
        *(critical(reservation.warning) for reservation in reservations if reservation.warning),
        *_limit_warnings(model, history, states, capped),
        *best.warnings,
        *misfit_warnings(residuals, fits),
    )
    return Assessment(
        model, best, states, history.numbers[:, 0], values.ycs[0], history.rates[:, 0], taken, capped, residuals, fits,
        warnings, tuple(reservation.clause for reservation in reservations),
    )  # fmt: skip


def _limit_warnings(model: StockModel, history: Trajectory, states: States, capped: tuple[int, ...]) -> list[str]:
    stock = model.stock
    warnings, missing = [], stock.catch_t.sum() - np.sum(history.rates * history.selected_t[:-1])
    if capped and not reliability.leans_on_cap(history):
        warnings.append(
            f"The stock can only just supply the catch of {listed(capped)}, when the exploitation rate reaches its cap "
            f"of {HIGHEST_RATE:.0%}. A smaller stock would fall short, so that catch sets a floor under the biomass."
        )
    elif capped and model.parameters and missing < _LITTLE * stock.catch_t.sum():
        warnings.append(
            critical(
                f"To fit the data, the model has the fishery take {HIGHEST_RATE:.0%} of the stock, its cap, in "
                f"{listed(capped)}. Few fisheries can. Check the catches and the biology, and add a biomass estimate "
                "or age samples."
            )
        )
    elif capped:
        suspect = "the biology" if stock.virgin_biomass_t is None else "virgin_biomass"
        warnings.append(
            critical(
                f"The stock cannot supply the catch of {listed(capped)}: the exploitation rate is held at its cap of "
                f"{HIGHEST_RATE:.0%}, which leaves {missing / stock.catch_t.sum():.2%} of all the catch untaken. "
                f"Check those catches, and {suspect}."
            )
        )
    if states.msy_rate[0] > HIGHEST_RATE - CORNER:
        warnings.append(
            critical(
                f"The yield is still rising at the highest exploitation rate allowed, {HIGHEST_RATE:.0%}, so MSY and "
                "B_MSY are taken there. They are no safe target: consider a steepness below 1."
            )
        )
    return warnings
