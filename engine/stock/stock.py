"""A stock as the model sees it: its biology, its fleets, its catches and what was observed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Floats, Integers
from ..growth import mean_lengths

STRUCTURES = ("constant", "temperature", "free", "free+temperature")
LEAST_STEEPNESS = 0.2


def log_sd(cv: float) -> float:
    """The standard deviation of the logarithm of a lognormal."""
    return float(np.sqrt(np.log1p(cv**2)))


def _no_numbers() -> Floats:
    return np.zeros(0)


def _no_integers() -> Integers:
    return np.zeros(0, dtype=np.int64)


@dataclass(frozen=True)
class Biology:
    """Ages run from 1 to the plus group. Lengths are in the data set's unit."""

    natural_mortality: float
    growth_linf: float
    growth_k: float
    growth_t0: float
    weight_a: float
    weight_b: float
    recruit_age: int
    plus_age: int = 30
    steepness: float = 1.0

    @cached_property
    def ages(self) -> Floats:
        return np.arange(1.0, self.plus_age + 1)

    @cached_property
    def lengths(self) -> Floats:
        """The mean length of each age at the start of the year."""
        return mean_lengths(self.ages, self.growth_linf, self.growth_k, self.growth_t0)

    @cached_property
    def weights_t(self) -> Floats:
        return self.weight_a * self.lengths**self.weight_b / 1e6

    @cached_property
    def recruited_weights_t(self) -> Floats:
        """Numbers at age times these give the biomass."""
        return np.where(self.ages >= self.recruit_age, self.weights_t, 0.0)


@dataclass(frozen=True)
class Fleet:
    """A way of catching or sampling fish. Selectivity is 1 at `age_full`, and ½ at the ages on either side."""

    name: str
    age_full: float
    age_left: float
    age_right: float
    estimated: tuple[str, ...] = ()
    """Which of the three ages are fitted. `age_full` is never fitted without `age_left`."""
    weighting: float = 1.0
    """Divides the likelihood of its age samples."""
    msy_share: float = 0.0
    is_survey: bool = False


@dataclass(frozen=True, eq=False)
class Recruitment:
    """How year class strengths (YCS) arise. Their arithmetic mean is 1 from `first_year` to `last_year`."""

    structure: str
    first_year: int
    last_year: int
    temperature_years: Integers = field(default_factory=_no_integers)
    temperatures: Floats = field(default_factory=_no_numbers)
    slope: float | None = None
    """Of ln YCS on temperature. None if it is to be estimated."""
    temperature_sd: float = 1.0
    ycs_sd: float = 1.0
    weighting: float = 1.0
    averages_one: bool = True
    """False lets `free` year classes off that mean, and leaves only their prior to hold them near it."""

    @property
    def is_free(self) -> bool:
        return self.structure.startswith("free")

    @property
    def uses_temperature(self) -> bool:
        return self.structure.endswith("temperature")


@dataclass(frozen=True, eq=False)
class AgeSamples:
    """One row a sample, and one column of proportions an age. `fleets` are positions in the stock's fleets."""

    years: Integers
    fleets: Integers
    sizes: Floats
    proportions: Floats


@dataclass(frozen=True, eq=False)
class Series:
    """Observations with lognormal errors: estimates of biomass, or an index of each fleet's selected biomass."""

    years: Integers = field(default_factory=_no_integers)
    fleets: Integers = field(default_factory=_no_integers)
    values: Floats = field(default_factory=_no_numbers)
    cvs: Floats = field(default_factory=_no_numbers)
    weighting: float = 1.0
    names: np.ndarray | None = None
    """For each observation, the name of its series, where a fleet has several. Each has a catchability of its own."""

    def labels(self, fleets: Sequence["Fleet"]) -> np.ndarray:
        """For each observation, its fleet's name, with that of its series."""
        names = [""] * len(self.fleets) if self.names is None else [f", {name}" for name in self.names]
        return np.array([fleets[at].name + name for at, name in zip(self.fleets, names, strict=True)], dtype=object)

    @cached_property
    def groups(self) -> tuple[Integers, ...]:
        """The positions of the observations that share a catchability."""
        keys = list(zip(self.fleets.tolist(), self.fleets if self.names is None else self.names, strict=True))
        return tuple(np.flatnonzero([each == key for each in keys]) for key in sorted(set(keys)))

    @cached_property
    def sds(self) -> Floats:
        """On the log scale, with the weighting."""
        return np.sqrt(np.log1p(self.cvs**2) * self.weighting)


@dataclass(frozen=True)
class Priors:
    """What is believed before the data. Without a value, the prior is flat or the quantity is fixed."""

    virgin_biomass_t: float | None = None
    """The median of a lognormal."""
    virgin_biomass_sd: float = 0.5
    """Of its logarithm."""
    steepness_sd: float | None = None
    """Of a beta distribution from 0.2 to 1, whose mean is the biology's steepness. With it, steepness is estimated."""


@dataclass(frozen=True, eq=False)
class Stock:
    """Everything that an assessment needs. `engine.data.stock_input` makes one from a data set, and checks it.

    Attributes
    ----------
    biology : Biology
        Natural mortality a year, growth, weight at length, the ages modelled and steepness.
    fleets : tuple of Fleet
        The fisheries and surveys, each with its selectivity at age.
    years : numpy.ndarray of int
        The years of catch, with no gaps.
    catch_t : numpy.ndarray
        Tonnes, as years × fleets. A survey's column is 0.
    recruitment : Recruitment
        How year class strengths arise.
    ages : AgeSamples
        Samples of the catch at age.
    biomass : Series
        Estimates of the recruited biomass, in tonnes.
    index : Series
        Relative indices of each fleet's selected biomass.
    virgin_biomass_t : float or None
        B₀, in tonnes. None if it is to be estimated.
    estimate_natural_mortality : bool
        Whether to fit it, starting from the value in `biology`.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    priors : Priors
        On B₀ and on steepness. By default there are none.
    index_extra_cv : float
        Error that each index has beyond its stated cv, as from changing catchability.
    estimate_index_extra_cv : bool
        Whether to fit that for each index.
    maturity_age : float or None
        Fish of this age and older make up the spawning biomass. By default, those that are recruited.
    """

    biology: Biology
    fleets: tuple[Fleet, ...]
    years: Integers
    catch_t: Floats
    recruitment: Recruitment
    ages: AgeSamples
    biomass: Series = field(default_factory=Series)
    index: Series = field(default_factory=Series)
    virgin_biomass_t: float | None = None
    estimate_natural_mortality: bool = False
    warnings: tuple[str, ...] = ()
    priors: Priors = field(default_factory=Priors)
    index_extra_cv: float = 0.0
    estimate_index_extra_cv: bool = False
    maturity_age: float | None = field(default=None, kw_only=True)

    @cached_property
    def mature_weights_t(self) -> Floats:
        """Numbers at age times these give the spawning biomass. With maturity at 3.25, 75% of age 3 counts."""
        biology = self.biology
        return biology.weights_t * np.clip(biology.ages + 1 - (self.maturity_age or biology.recruit_age), 0, 1)

    @cached_property
    def index_names(self) -> list[str]:
        """One for each of the index's `groups`."""
        labels = self.index.labels(self.fleets)
        return [labels[own[0]] for own in self.index.groups]

    @property
    def current_year(self) -> int:
        """The year after the last catch, at whose start the status is given."""
        return int(self.years[-1]) + 1

    @property
    def biomass_years(self) -> Integers:
        """The years of catch, and the one after."""
        return np.append(self.years, self.current_year)

    @property
    def last_catch_t(self) -> dict[str, float]:
        """By fleet, without the surveys."""
        pairs = zip(self.fleets, self.catch_t[-1].tolist(), strict=True)
        return {fleet.name: catch for fleet, catch in pairs if not fleet.is_survey}

    @property
    def msy_shares(self) -> Floats:
        """Each fleet's share of the catch weight when MSY is worked out."""
        return np.array([fleet.msy_share for fleet in self.fleets])

    @property
    def has_observations(self) -> bool:
        """Whether there is anything but catches to fit to."""
        return bool(len(self.ages.years) or len(self.biomass.years) or len(self.index.years))
