"""The regions' projected draws, gathered into what a fit keeps."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..results import Uncertain
from .conditions import day_length_ratio, levels_seen
from .day import DayModel
from .indices import boat_columns, index_columns, monthly_index, season, yearly_index
from .posterior import GlmmPosterior
from .projection import Fitted, Projected
from .survey import WIND_DIRECTIONS, WIND_SPEEDS
from .trends import Trend, trend


@dataclass(frozen=True, eq=False)
class Region:
    """One region's tables, and the few draws that the sums over regions need."""

    name: str
    yearly: pd.DataFrame
    monthly: pd.DataFrame
    camera_ramp_yearly: pd.DataFrame | None
    by_month: Floats
    """Boats in the mean year of the region's survey, by month and draw."""
    rate: Floats
    span: tuple[int, int]
    growth: float | None
    """The yearly change in the log of the population over the span."""
    winds: Floats
    sites: dict[str, tuple[Floats, Floats | None]]


def summarise(model: GlmmPosterior, found: Projected) -> Region:
    survey, counts = model.survey, model.counts[model.counts["region"] == found.region]
    years = found.years[found.within] if found.within.sum() > 1 else levels_seen(model.counts, "year")
    first, last = int(years[0]), int(years[-1])
    growth = None
    if survey.population and last > first:
        span = np.arange(first, last + 1)
        growth = float(np.polyfit(span - first, survey.log_population(found.region, span), 1)[0])
    filmed = None
    if found.camera_ramp_boats is not None:
        columns = index_columns(found.camera_ramp_boats) | boat_columns(found.camera_ramp_boats)
        filmed = pd.DataFrame({"region": found.region, "year": found.years, **columns})
    return Region(
        found.region,
        yearly_index(found, counts),
        monthly_index(found, counts, survey.calendar),
        filmed,
        found.boats[found.within].mean(axis=0),
        found.rate,
        (first, last),
        growth,
        found.days.tally.sum(axis=(0, 2)),
        found.sites,
    )


def stacked(tables: Iterable[pd.DataFrame | None]) -> pd.DataFrame:
    present = [table for table in tables if table is not None]
    if not present:
        return pd.DataFrame(columns=["region", "year", "estimate", "low", "high"])
    return pd.concat(present, ignore_index=True)


def trends(regions: list[Region]) -> tuple[dict[str, Trend], Trend | None]:
    """Of each region, and of all together."""
    first, last = min(region.span[0] for region in regions), max(region.span[1] for region in regions)
    if first == last:
        return {}, None
    boats = np.array([region.by_month.sum(axis=0) for region in regions])
    weights = np.median(boats, axis=1)
    rate = np.average([region.rate for region in regions], axis=0, weights=weights)
    growths = [region.growth for region in regions if region.growth is not None]
    overall = trend(first, last, rate, float(np.average(growths, weights=weights)) if growths else None)
    return {region.name: trend(*region.span, region.rate, region.growth) for region in regions}, overall


def seasons(model: GlmmPosterior, regions: list[Region]) -> tuple[pd.DataFrame, dict[int, Uncertain]]:
    """Of each region, and of all together."""
    calendar = model.survey.calendar
    table = stacked(season(region.by_month, model.counts, calendar).assign(region=region.name) for region in regions)
    overall = season(np.sum([region.by_month for region in regions], axis=0), model.counts, calendar)
    shares = {month: Uncertain(*values) for month, *values in overall.itertuples(index=False)}
    return table[["region", *overall.columns]], shares


def day_model(boats: Fitted, share: Fitted | None, regions: list[Region], reference_year: int) -> DayModel:
    survey, counts = boats.posterior.survey, boats.posterior.counts
    homes = {ramp: region.name for region in regions for ramp in region.sites}
    sites = [pair for region in regions for pair in region.sites.values()]
    choices = {factor: tuple(levels_seen(counts, factor)) for factor in ("month", "day_type", "region")}
    for factor, levels in (("wind_speed", WIND_SPEEDS), ("wind_direction", WIND_DIRECTIONS)):
        seen = levels_seen(counts, factor)
        choices[factor] = tuple(level for level in levels if level in seen and len(seen) > 1)
    dates = survey.calendar.days(np.array([reference_year]))
    ratios = pd.Series(day_length_ratio(dates, survey.latitude, len(levels_seen(counts, "hour"))))
    return DayModel(
        year=reference_year,
        choices={**choices, "ramp": tuple(homes)},
        months=survey.calendar.months,
        regions=homes,
        sites=np.array([site for site, _ in sites], dtype=np.float32),
        parts=boats.parts,
        share_sites=np.array([site for _, site in sites], dtype=np.float32) if share else None,
        share_parts=share.parts if share else None,
        usual_winds=np.array([region.winds for region in regions]),
        day_length_ratios=ratios.groupby(dates.month, sort=False).mean().to_numpy(),
    )
