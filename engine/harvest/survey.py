"""The typed inputs of an aerial-access survey."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from ..arrays import Floats

STATUSES = ("interviewed", "not_fishing", "refused_fishing", "refused", "not_interviewed")


@dataclass(frozen=True)
class SurveyMeasure:
    """One thing that the survey estimates."""

    key: str
    """Its name in results: `boats`, `fisher_trips`, `snapper_number`, `snapper_weight_kg` and so on."""
    label: str
    unit: str
    species: str | None = None


@dataclass(frozen=True)
class MeanWeight:
    """What a fish is taken to weigh where its boat's catch was not weighed."""

    kg: float
    """0 if no fish was kept, so that there was nothing to weigh."""
    cv: float
    """Of the mean, not of single fish."""
    source: str


@dataclass(frozen=True)
class Adjustment:
    """Harvest that the flights cannot see: a share of the total, or an amount."""

    species: str
    name: str
    share: float | None = None
    number: float | None = None
    kg: float | None = None


@dataclass(frozen=True, eq=False)
class Monitoring:
    """Records that take no part in the estimate, and serve to check it."""

    wind: pd.DataFrame | None = None
    """date, stratum, wind_speed (knots): every day of the survey's span that has weather."""
    on_water: pd.DataFrame | None = None
    """day, area (−1 for all areas), fishers, from_ramps."""
    camera: pd.DataFrame | None = None
    """date, ramp, boats, and early and late, which are NaN where they were not counted."""


@dataclass(frozen=True, eq=False)
class Survey:
    """All that is known of one survey. `engine.data.harvest_input` builds it from a data set.

    Columns called day, stratum, area and ramp hold positions in `days`, `strata`, `areas` and `ramps`. Times are hours
    after the midnight that began the day.

    Attributes
    ----------
    species : tuple of str
        The species' names.
    areas : tuple of str
        The areas' names.
    ramps : tuple of str
        The ramps' names.
    strata : pandas.DataFrame
        Columns season, day_type, and days (all of the stratum's, surveyed or not).
    days : pandas.DataFrame
        Columns date, stratum: the surveyed days, in order.
    flights : pandas.DataFrame
        Columns day, area, time, boats: a row for each count, in boats of the kind that use the ramps.
    interviews : pandas.DataFrame
        By the file's row: day, area, ramp, boat, status, start, end, returned, break_hours, and fishers if known.
    kept : numpy.ndarray
        Fish by interview and species. NaN was not recorded.
    kept_kg : numpy.ndarray
        Their weight in kilograms. NaN was not weighed.
    mean_weights : mapping of str to MeanWeight
        By species, what a fish is taken to weigh where it was not weighed. A species that is not here has no harvest by
        weight.
    adjustments : tuple of Adjustment
        Harvest that the flights cannot see.
    monitoring : Monitoring
        Wind, on-water and camera records, which serve only to check the estimate.
    truth : mapping of str to float
        By measure, the true totals of a simulated survey.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    species: tuple[str, ...]
    areas: tuple[str, ...]
    ramps: tuple[str, ...]
    strata: pd.DataFrame
    days: pd.DataFrame
    flights: pd.DataFrame
    interviews: pd.DataFrame
    kept: Floats
    kept_kg: Floats
    mean_weights: Mapping[str, MeanWeight]
    adjustments: tuple[Adjustment, ...] = ()
    monitoring: Monitoring = Monitoring()
    truth: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def measures(self) -> dict[str, SurveyMeasure]:
        """What these data can estimate, by key: harvests first, then effort."""
        found = []
        for name in self.species:
            found.append(SurveyMeasure(number_key(name), f"Harvest of {name}, number", "fish", name))
            if name in self.mean_weights:
                found.append(SurveyMeasure(weight_key(name), f"Harvest of {name}, weight", "kg", name))
        found += [SurveyMeasure("boats", "Boat trips", "trips"), SurveyMeasure("boat_hours", "Boat hours", "hours")]
        if "fishers" in self.interviews:
            found += [SurveyMeasure("fisher_trips", "Fisher trips", "trips")]
            found += [SurveyMeasure("fisher_hours", "Fisher hours", "hours")]
        return {measure.key: measure for measure in found}

    def stratum_name(self, stratum: int) -> str:
        """Its season and day type, in words."""
        return stratum_name(*self.strata.loc[stratum, ["season", "day_type"]])


def number_key(species: str) -> str:
    return f"{species}_number"


def weight_key(species: str) -> str:
    return f"{species}_weight_kg"


def stratum_name(season: str, day_type: str) -> str:
    return " ".join(name for name in (season, day_type) if name != "all") or "all days"
