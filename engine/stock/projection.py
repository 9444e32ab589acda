"""The stock under future catches, from the best fit or from posterior draws. Gilbert & Phillips (2003), §2.5."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats, Integers
from ..caveats import critical
from ..errors import listed
from ..results import DEFAULT_SEED, Uncertain
from .dynamics import HIGHEST_RATE
from .operating import DEFAULT_YEARS, Basis, Catches, operating_model
from .posterior import by_year


@dataclass(frozen=True, eq=False)
class Projection:
    """The stock under future catches.

    A deterministic projection has one draw, so its intervals have no width and its probabilities are 0 or 1. From an
    accepted assessment, biomass is spawning biomass, in that assessment's unit and at its time of spawning.

    Attributes
    ----------
    years : numpy.ndarray of int
        From the year after the last catch. The last of them has a biomass, but no catch.
    catch_t : numpy.ndarray
        The tonnes that were asked for, as years × fleets. For a fleet that is held at an F, the median that it takes.
    biomass_draws_t : numpy.ndarray
        Tonnes at the start of the year, as draws × years.
    bmsy_draws_t : numpy.ndarray
        Each draw's B_MSY, in tonnes. NaN if an accepted assessment gives none.
    probability_short : numpy.ndarray
        For each year of catch, the share of draws in which the stock cannot supply it.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    spawning_draws : numpy.ndarray
        Spawning biomass, as draws × years.
    unfished_draws : numpy.ndarray
        Each draw's unfished spawning biomass.
    relative_f_draws : numpy.ndarray
        Fishing mortality against that of the last year of catch, as draws × years of catch.
    target : float or None
        The share of the unfished spawning biomass that `status` is measured against. None is B_MSY.
    """

    years: Integers
    catch_t: Floats
    biomass_draws_t: Floats
    bmsy_draws_t: Floats
    probability_short: Floats
    warnings: tuple[str, ...]
    spawning_draws: Floats = field(default_factory=lambda: np.zeros((0, 0)), kw_only=True)
    unfished_draws: Floats = field(default_factory=lambda: np.zeros(0), kw_only=True)
    relative_f_draws: Floats = field(default_factory=lambda: np.zeros((0, 0)), kw_only=True)
    target: float | None = field(default=None, kw_only=True)

    @property
    def biomass_t(self) -> dict[int, Uncertain]:
        """Tonnes, by year."""
        return by_year(self.years, self.biomass_draws_t)

    @property
    def spawning_biomass(self) -> dict[int, Uncertain]:
        """By year."""
        return by_year(self.years, self.spawning_draws)

    @property
    def depletion_draws(self) -> Floats:
        """Spawning biomass ÷ the unfished one, as draws × years."""
        return self.spawning_draws / self.unfished_draws[:, None]

    @property
    def status_draws(self) -> Floats:
        """The stock ÷ its target, as draws × years."""
        return self.depletion_draws / self.target if self.target else self.biomass_draws_t / self.bmsy_draws_t[:, None]

    @property
    def status(self) -> dict[int, Uncertain]:
        """The stock ÷ its target, each draw against its own."""
        return by_year(self.years, self.status_draws)

    @property
    def probability_above_bmsy(self) -> dict[int, float]:
        """By year, the share of draws above their own B_MSY."""
        return self._by_year(np.heaviside(self.biomass_draws_t - self.bmsy_draws_t[:, None], 0))

    @property
    def probability_above_target(self) -> dict[int, float]:
        """By year, the share of draws above their own target."""
        return self._by_year((self.status_draws > 1).astype(float))

    def probability_below(self, limit: float) -> dict[int, float]:
        """By year, the share of draws below this share of their own unfished spawning biomass."""
        return self._by_year((self.depletion_draws < limit).astype(float))

    def _by_year(self, happens: Floats) -> dict[int, float]:
        return dict(zip(self.years.tolist(), happens.mean(axis=0).tolist(), strict=True))


def project(
    basis: Basis,
    catch_t: Catches | None = None,
    years: int = DEFAULT_YEARS,
    *,
    seed: int = DEFAULT_SEED,
    f_multiplier: float | None = None,
    target: float | None = None,
) -> Projection:
    """Project the stock under future catches, or under a multiple of its last fishing mortality.

    Parameters
    ----------
    basis : Assessment, Posterior or AcceptedAssessment
        A best fit gives a deterministic projection, and a posterior a stochastic one.
    catch_t : mapping, optional
        Tonnes by fleet: one figure for every year, or a sequence with one for each. A fleet left out keeps its last
        year's catch or, in an accepted assessment, its last year's F.
    years : int, optional
        The years of catch, from 1 to 100. By default 10.
    seed : int, optional
        One seed gives the same year classes for any catch and any number of years.
    f_multiplier : float, optional
        The fleets that have no catch in `catch_t` fish at this multiple of their last year's F. In our own model, F is
        the exploitation rate.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.

    Returns
    -------
    Projection
        Biomass in tonnes, and against the target, in each year.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2.5.
    """
    model = operating_model(basis, target)
    strengths, fishing = model.strengths(years, seed), model.fishing(catch_t or {}, years, f_multiplier)
    run, calendar = model.run(fishing, strengths), model.current_year + np.arange(years + 1)
    chances = run.short.mean(axis=0)
    warnings = (*cap_warnings(calendar[:-1], chances), *model.warnings)
    return Projection(
        calendar, run.catch_t, run.biomass, model.bmsy, chances, warnings, spawning_draws=run.spawning,
        unfished_draws=model.unfished, relative_f_draws=run.relative_f, target=model.target,
    )  # fmt: skip


def cap_warnings(years: Integers, chances: Floats) -> list[str]:
    """One that happens in few draws does not change what the answer means."""
    if not chances.any():
        return []
    how_often = "" if chances[chances > 0].min() == 1 else f" in up to {max(chances.max(), 0.01):.0%} of draws"
    text = (
        f"The stock cannot supply this catch in {listed(years[chances > 0], 3)}{how_often}. "
        f"The exploitation rate is then held at {HIGHEST_RATE:.0%}, and less is taken."
    )
    return [critical(text) if chances.max() >= 0.05 else text]
