"""The typed inputs of an aerial-access survey."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from ..arrays import Floats

STATUSES = ("interviewed", "not_fishing", "refused_fishing", "refused", "not_interviewed")


@dataclass(frozen=True)
class Measure:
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

    Columns called day, stratum, area and ramp hold positions in `days`, `strata`, `areas` and `ramps`.
    Times are hours after the midnight that began the day.
    """

    species: tuple[str, ...]
    areas: tuple[str, ...]
    ramps: tuple[str, ...]
    strata: pd.DataFrame
    """season, day_type, days."""
    days: pd.DataFrame
    """date, stratum: the surveyed days, in order."""
    flights: pd.DataFrame
    """day, area, time, boats: a row for each count, in boats of the kind that use the ramps."""
    interviews: pd.DataFrame
    """By the file's row: day, area, ramp, boat, status, start, end, returned, break_hours, and fishers if known."""
    kept: Floats
    """Fish by interview and species. NaN was not recorded."""
    kept_kg: Floats
    mean_weights: Mapping[str, MeanWeight]
    """A species that is not here has no harvest by weight."""
    adjustments: tuple[Adjustment, ...] = ()
    monitoring: Monitoring = Monitoring()
    truth: Mapping[str, float] = field(default_factory=dict)
    """By measure, the true totals of a simulated survey."""
    warnings: tuple[str, ...] = ()

    @property
    def measures(self) -> dict[str, Measure]:
        """What these data can estimate, by key: harvests first, then effort."""
        found = []
        for name in self.species:
            found.append(Measure(number_key(name), f"Harvest of {name}, number", "fish", name))
            if name in self.mean_weights:
                found.append(Measure(weight_key(name), f"Harvest of {name}, weight", "kg", name))
        found += [Measure("boats", "Boat trips", "trips"), Measure("boat_hours", "Boat hours", "hours")]
        if "fishers" in self.interviews:
            found += [Measure("fisher_trips", "Fisher trips", "trips")]
            found += [Measure("fisher_hours", "Fisher hours", "hours")]
        return {measure.key: measure for measure in found}

    def stratum_name(self, stratum: int) -> str:
        return stratum_name(*self.strata.loc[stratum, ["season", "day_type"]])


def number_key(species: str) -> str:
    return f"{species}_number"


def weight_key(species: str) -> str:
    return f"{species}_weight_kg"


def stratum_name(season: str, day_type: str) -> str:
    return " ".join(name for name in (season, day_type) if name != "all") or "all days"
