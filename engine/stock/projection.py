"""The stock under future catches, from the best fit or from posterior draws. Gilbert & Phillips (2003), §2.5."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats, Integers
from ..caveats import critical
from ..errors import InputError, Problem, listed, quoted, refuse, suggest
from ..results import DEFAULT_SEED, Uncertain
from . import dynamics
from .assessment import Assessment
from .dynamics import CORNER, HIGHEST_RATE
from .posterior import Posterior, by_year
from .states import States
from .stock import Biology, Stock

DEFAULT_YEARS = 10
MOST_YEARS_AHEAD = 100
MOST_CATCH_T = 1e10

Basis = Assessment | Posterior
"""A best fit gives a deterministic projection, and a posterior a stochastic one."""
Catches = Mapping[str, float | Sequence[float]]
"""Tonnes by fleet: the same every year, or a figure for each. A fleet left out keeps its last year's catch."""


@dataclass(frozen=True, eq=False)
class Projection:
    """The stock under future catches.

    A deterministic projection has one draw, so its intervals have no width and its probabilities are 0 or 1.

    Attributes
    ----------
    years : numpy.ndarray of int
        From the year after the last catch. The last of them has a biomass, but no catch.
    catch_t : numpy.ndarray
        The tonnes that were asked for, as years × fleets.
    biomass_draws_t : numpy.ndarray
        Tonnes at the start of the year, as draws × years.
    bmsy_draws_t : numpy.ndarray
        Each draw's B_MSY, in tonnes.
    probability_short : numpy.ndarray
        For each year of catch, the share of draws in which the stock cannot supply it.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    years: Integers
    catch_t: Floats
    biomass_draws_t: Floats
    bmsy_draws_t: Floats
    probability_short: Floats
    warnings: tuple[str, ...]

    @property
    def biomass_t(self) -> dict[int, Uncertain]:
        """Tonnes, by year."""
        return by_year(self.years, self.biomass_draws_t)

    @property
    def status(self) -> dict[int, Uncertain]:
        """Biomass ÷ B_MSY, each draw against its own B_MSY."""
        return by_year(self.years, self.biomass_draws_t / self.bmsy_draws_t[:, None])

    @property
    def probability_above_bmsy(self) -> dict[int, float]:
        """By year, the share of draws above their own B_MSY."""
        above = np.mean(self.biomass_draws_t > self.bmsy_draws_t[:, None], axis=0)
        return dict(zip(self.years.tolist(), above.tolist(), strict=True))


def project(
    basis: Basis, catch_t: Catches | None = None, years: int = DEFAULT_YEARS, *, seed: int = DEFAULT_SEED
) -> Projection:
    """Project the stock under future catches.

    Parameters
    ----------
    basis : Assessment or Posterior
        A best fit gives a deterministic projection, and a posterior a stochastic one.
    catch_t : mapping, optional
        Tonnes by fleet: one figure for every year, or a sequence with one for each. A fleet left out keeps its last
        year's catch.
    years : int, optional
        The years of catch, from 1 to 100. By default 10.
    seed : int, optional
        One seed gives the same year classes for any catch and any number of years.

    Returns
    -------
    Projection
        Biomass in tonnes, and against B_MSY, in each year.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2.5.
    """
    stock, ycs = basis.model.stock, future_ycs(basis, years, seed)
    catches = future_catches(stock, catch_t or {}, years)
    biomass, short = run_ahead(stock.biology, basis.states, catches, ycs)
    calendar = stock.current_year + np.arange(years + 1)
    warnings: list[str] = []
    if (chances := short.mean(axis=0)).any():
        how_often = "" if chances.min(where=chances > 0, initial=1) == 1 else f" in up to {_percent(chances)} of draws"
        warnings.append(
            critical(
                f"The stock cannot supply this catch in {listed(calendar[:-1][chances > 0], 3)}{how_often}. "
                f"The exploitation rate is then held at {HIGHEST_RATE:.0%}, and less is taken."
            )
        )
    if isinstance(basis, Posterior) and np.ptp(basis.states.past_ycs) == 0:
        warnings.append(
            "Every year class is the same size in this model, so the projection leaves out good and bad years, and "
            "looks surer than it is."
        )
    return Projection(calendar, catches, biomass, basis.states.bmsy_t, chances, tuple(warnings))


def _percent(chances: Floats) -> str:
    return f"{max(chances.max(), 0.01):.0%}"


def future_ycs(basis: Basis, years: int, seed: int) -> Floats:
    """Years × draws: from temperature where it is known; otherwise resampled for a posterior, and 1 for a best fit."""
    if not 1 <= years <= MOST_YEARS_AHEAD:
        raise InputError(Problem(f"A projection cannot run for {years:,} years.", f"Ask for 1 to {MOST_YEARS_AHEAD}."))
    draws, choices = basis.states.past_ycs.shape
    ycs = np.ones((years, draws))
    if isinstance(basis, Posterior):
        picks = (np.random.default_rng(seed).random((years, draws)) * choices).astype(int)
        ycs = basis.states.past_ycs[np.arange(draws), picks]
    coming = basis.states.coming_ycs.T[:years]
    np.copyto(ycs[: len(coming)], coming, where=~np.isnan(coming))
    return ycs


def fleet_named(stock: Stock, name: str) -> int:
    """The position of a fishing fleet, whatever the capitals."""
    for position, fleet in enumerate(stock.fleets):
        if fleet.name.casefold() == name.casefold() and not fleet.is_survey:
            return position
    raise InputError(Problem(f"No fleet with a catch is called {quoted(name)}.", suggest(name, stock.last_catch_t)))


def future_catches(stock: Stock, catch_t: Catches, years: int) -> Floats:
    """Years × fleets."""
    catches, problems = np.tile(stock.catch_t[-1], (years, 1)), []
    for name, given in catch_t.items():
        position, tonnes = fleet_named(stock, name), np.asarray(given, dtype=float)
        if tonnes.shape not in ((), (years,)):
            message = f"There are {tonnes.size} catches for {quoted(name)}, and {years} years."
            problems.append(Problem(message, "Give one catch, or one for each year."))
        elif not np.all((tonnes >= 0) & (tonnes <= MOST_CATCH_T)):
            message = f"The catch for {quoted(name)} is out of range."
            problems.append(Problem(message, f"Use tonnes, from 0 to {MOST_CATCH_T:,.0f}."))
        else:
            catches[:, position] = tonnes
    refuse(problems)
    return catches


def run_ahead(biology: Biology, states: States, catches: Floats, ycs: Floats) -> tuple[Floats, Booleans]:
    """Biomass, and whether the catch met the cap, each as draws × years."""
    numbers, half = states.numbers, dynamics.half_year_survival(states.natural_mortality)
    biomass, short = [numbers @ biology.recruited_weights_t], []
    for catch, strength in zip(catches, ycs, strict=True):
        mid_year = numbers * half
        fishing = dynamics.fish(mid_year, catch, states.selectivity, biology.weights_t)
        recruits = dynamics.recruits(biology, numbers, states.virgin_recruits * strength, states.virgin_biomass_t)
        numbers = dynamics.a_year_older(mid_year * fishing.escaped * half, recruits)
        biomass.append(numbers @ biology.recruited_weights_t)
        short.append(fishing.rates.sum(axis=-1) > HIGHEST_RATE - CORNER)
    return np.stack(biomass, axis=1), np.stack(short, axis=1)
