"""The stock as an accepted assessment leaves it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Booleans, Floats, Integers
from ...errors import InputError, Problem, quoted, suggest
from ...results import DEFAULT_SEED, Uncertain, check_draws
from ..dynamics import beverton_holt

DEFAULT_DRAWS = 500
MOST_DRAWS = 20_000
RECENT_YEARS = 10
RECREATIONAL, OTHERS, ALL = "recreational", "other fleets", "all fleets"
"""Names for several fleets together."""


@dataclass(frozen=True, eq=False)
class AtAge:
    """The last fitted year's biology, for each age. The first age is 0 or 1, and the last is a plus group."""

    ages: Integers
    natural_mortality: Floats
    weights_kg: Floats
    output: Floats
    """Spawning biomass per thousand fish of both sexes."""
    spawn_time: float = 0.0
    """The share of the year that has passed at spawning."""
    lengths_cm: Floats | None = None
    """In the middle of the year."""
    length_cvs: Floats | None = None


@dataclass(frozen=True, eq=False)
class Fleets:
    """The last fitted year's fishing. The arrays are fleets × ages."""

    names: tuple[str, ...]
    f: Floats
    """Instantaneous mortality, of the fish that die."""
    weights_kg: Floats


@dataclass(frozen=True)
class StockRecruit:
    """Beverton and Holt's curve. Recruits are thousands."""

    unfished_recruits: float
    unfished_spawning: float
    steepness: float
    bias_factor: float = 1.0
    sigma: float | None = None

    def recruits(self, spawning: Floats) -> Floats:
        depletion = np.maximum(spawning / self.unfished_spawning, 1e-100)
        return self.bias_factor * self.unfished_recruits * beverton_holt(depletion, self.steepness)


@dataclass(frozen=True, eq=False)
class Past:
    """The assessment's own estimates, by year. NaN where it gives none."""

    years: Integers
    spawning: Floats
    recruits: Floats
    """Thousands, of the first age."""
    f: Floats
    """In the assessment's own measure."""
    dead_t: Floats
    """Years × fleets, like `kept_t`."""
    kept_t: Floats


@dataclass(frozen=True, eq=False)
class AcceptedAssessment:
    """An assessment that was fitted elsewhere. `engine.data.accepted_input` makes one from a data set.

    The projections of `engine.stock` and `engine.outlook` take it in place of a fit. Their biomass is then spawning
    biomass, in `unit`. It gives a deterministic projection, and its `with_draws` a stochastic one.

    Attributes
    ----------
    biology : AtAge
        Natural mortality, weight, spawning output and length at age.
    fleets : Fleets
        Each fleet's F and weight at age in the last fitted year.
    curve : StockRecruit
        The stock-recruit curve.
    past : Past
        Spawning biomass, recruits, F and catch in each fitted year.
    numbers : numpy.ndarray
        Thousands at age, at the start of the year after the last fitted one. The first age is replaced by recruits.
    last_numbers : numpy.ndarray
        The same at the start of the last fitted year.
    recreational : tuple of str
        The fleets that a rule acts on.
    spawning_msy : float or None
        The assessment's own spawning biomass at MSY.
    msy_t : float or None
        Its maximum sustainable yield, in tonnes a year.
    f_msy : float or None
        Its F at MSY, in the measure of `past.f`.
    spawning_cv : float or None
        The standard error of the last spawning biomass ÷ that biomass.
    unit : str
        Of spawning biomass: "t", or "" where the assessment does not say. It may be eggs.
    program : str
        What fitted it, in words.
    recent_recruits : bool
        Whether future recruits are like those of the last ten years, and not on the curve.
    checks : pandas.DataFrame
        The self-check. Columns check, year, reported (the assessment's figure) and recomputed (ours).
    scales : numpy.ndarray or None
        For each draw, what multiplies the numbers at age. None where there are no draws.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    reservations : tuple of str
        As for a fit. An accepted assessment has none.
    """

    biology: AtAge
    fleets: Fleets
    curve: StockRecruit
    past: Past
    numbers: Floats
    last_numbers: Floats
    recreational: tuple[str, ...] = ()
    spawning_msy: float | None = None
    msy_t: float | None = None
    f_msy: float | None = None
    spawning_cv: float | None = None
    unit: str = ""
    program: str = ""
    recent_recruits: bool = False
    checks: pd.DataFrame = field(default_factory=pd.DataFrame)
    scales: Floats | None = None
    warnings: tuple[str, ...] = ()
    reservations: tuple[str, ...] = ()

    @property
    def last_year(self) -> int:
        """The last fitted year, for which the status is given."""
        return int(self.past.years[-1])

    @property
    def current_year(self) -> int:
        """The first year of a projection."""
        return self.last_year + 1

    @property
    def draws(self) -> Floats:
        """The scale of each draw, or one scale of 1."""
        return np.ones(1) if self.scales is None else self.scales

    @property
    def depletion(self) -> float:
        """The last spawning biomass ÷ the unfished one."""
        return float(self.past.spawning[-1] / self.curve.unfished_spawning)

    @property
    def last_spawning(self) -> Uncertain:
        """The last spawning biomass, with the 90% interval of the draws."""
        return Uncertain.from_draws(self.past.spawning[-1] * self.draws, self.past.spawning[-1])

    @property
    def recent(self) -> Floats:
        """The recruits of the last ten years that have any estimate, in thousands."""
        recruits = self.past.recruits[-RECENT_YEARS:]
        return recruits[~np.isnan(recruits)]

    @cached_property
    def last_z(self) -> Floats:
        """Total mortality at age in the last fitted year."""
        return self.biology.natural_mortality + self.fleets.f.sum(axis=0)

    @cached_property
    def fleet_catch_t(self) -> Floats:
        """Each fleet's dead catch in the last fitted year, from its F at age."""
        return (self.fleets.f * self.fleets.weights_kg) @ (self.last_numbers * -np.expm1(-self.last_z) / self.last_z)

    @property
    def last_catch_t(self) -> dict[str, float]:
        """The last dead catch of the recreational fleets and of the others, or of all where none is marked."""
        names = (RECREATIONAL, OTHERS) if self.recreational else (ALL,)
        catches = {name: float(self.fleet_catch_t @ self.members(name)) for name in names}
        return {name: tonnes for name, tonnes in catches.items() if tonnes > 0}

    def members(self, name: str) -> Booleans:
        """Which fleets a name stands for, whatever its capitals: one fleet, or a group of `last_catch_t`."""
        names = np.array(self.fleets.names)
        marked = np.isin(names, self.recreational)
        groups = {fleet: names == fleet for fleet in self.fleets.names} | {ALL: marked | True}
        if self.recreational:
            groups |= {RECREATIONAL: marked, OTHERS: ~marked}
        for plain in (str, str.casefold):
            for group, members in groups.items():
                if plain(group) == plain(name):
                    return members
        raise InputError(Problem(f"No fleet is called {quoted(name)}.", suggest(name, groups)))

    def with_draws(self, draws: int = DEFAULT_DRAWS, seed: int = DEFAULT_SEED) -> "AcceptedAssessment":
        """The same stock, for a projection that draws its starting numbers and its recruits.

        Parameters
        ----------
        draws : int, default 500
            From 10 to 20,000.
        seed : int, optional
            Of the starting numbers, which are scaled by a lognormal with a median of 1 and `spawning_cv`.

        Returns
        -------
        AcceptedAssessment
            With `scales`.
        """
        check_draws(draws, 10, MOST_DRAWS)
        normal = np.random.default_rng([seed, 1]).standard_normal(draws)
        return replace(self, scales=np.exp(np.sqrt(np.log1p((self.spawning_cv or 0) ** 2)) * normal))
