"""A finished fit, and the quick questions that it can answer."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

import pandas as pd

from ..errors import InputError, Problem
from ..results import Uncertain
from .day import DayModel, DayPrediction, predict_day
from .diagnostics import Diagnostics
from .survey import Model
from .trends import Trend

Effects = Mapping[str, Mapping[str, Uncertain]]
"""By factor and level."""


@dataclass(frozen=True, eq=False)
class EffortFit:
    """In every table, estimate comes with its 5th and 95th percentiles as low and high."""

    model: Model
    counted: str
    """What the index is of: "fishing boats" or, from cameras with no share fishing, "boats"."""
    hourly: bool
    reference_year: int
    effects: Effects
    """Canonical: multipliers with a geometric mean of 1. `weekday_hour` and `weekend_hour` share one such scale.
    Year effects are what is left after the trend. The camera model's are of all boats."""
    share_effects: Effects
    """The share of boats that were fishing, at each level. Only the camera model has them."""
    share_rates: Mapping[str, Uncertain]
    """By region: the yearly change in the logit of the share fishing."""
    left_out: tuple[str, ...]
    """Factors that the counts lack or never vary."""
    trends: Mapping[str, Trend]
    """By region. Counts from one year give none."""
    overall_trend: Trend | None
    """Of all regions, each weighted by its boats."""
    yearly: pd.DataFrame
    """region, year; estimate, low, high (the index, with a mean of 1 in each region); boats, boats_low, boats_high
    (at the region's surveyed ramps); surveyed; beyond (before the region's first counts or after its last);
    weather_share (of days); raw_mean (boats a count) and raw_index (the same on the index's scale), or NaN."""
    monthly: pd.DataFrame
    """As `yearly` as far as beyond, with month and date (its first day)."""
    camera_ramp_yearly: pd.DataFrame
    """region, year, estimate, low, high: the interview index at the ramps that also have a camera."""
    season: pd.DataFrame
    """region, month, estimate, low, high: the month's share of a year's trips."""
    month_shares: Mapping[int, Uncertain]
    """The same for all regions together, by month (January is 1). A month that was never surveyed is absent."""
    coverage: pd.DataFrame
    """region, year, ramps, days, counts, weekend_share, months, and the counts in each month under Jan to Dec."""
    diagnostics: Mapping[str, Diagnostics]
    """Under "interview", or under "camera count" and "proportion fishing"."""
    day_model: DayModel
    draws: int
    warnings: tuple[str, ...] = ()

    @property
    def converged(self) -> bool:
        """Always true of a fit from `fit_effort`, which raises otherwise."""
        return all(
            max(found.coefficient_distance, found.spread_distance) <= found.tolerance
            for found in self.diagnostics.values()
        )

    @property
    def rates(self) -> dict[str, Uncertain]:
        """By region: the yearly change in the log of trips per person."""
        return {region: trend.rate for region, trend in self.trends.items()}

    @property
    def index(self) -> dict[str, dict[int, Uncertain]]:
        """The yearly index, by region and year."""
        index: dict[str, dict[int, Uncertain]] = {}
        for region, year, *values in self.yearly[["region", "year", "estimate", "low", "high"]].itertuples(index=False):
            index.setdefault(region, {})[year] = Uncertain(*values)
        return index


def effects_table(effects: Effects) -> pd.DataFrame:
    """A row for each factor and level."""
    rows = [
        {"factor": factor, "level": level, **asdict(value)}
        for factor, levels in effects.items()
        for level, value in levels.items()
    ]
    return pd.DataFrame(rows, columns=["factor", "level", "estimate", "low", "high"])


def expected_boats(
    fit: EffortFit,
    month: int,
    day_type: str,
    *,
    ramp: str | None = None,
    region: str | None = None,
    wind_speed: str | None = None,
    wind_direction: str | None = None,
) -> DayPrediction:
    """Boats on a day like this in the reference year, at one ramp, or at all those of a region or of the survey.

    A wind that is not chosen is the month's usual mixture. `fit.day_model.choices` lists what may be chosen.
    """
    chosen = {"month": month, "day_type": day_type, "ramp": ramp, "region": region}
    return predict_day(fit.day_model, chosen | {"wind_speed": wind_speed, "wind_direction": wind_direction})


def side_by_side(interview: EffortFit, camera: EffortFit) -> pd.DataFrame:
    """Figure 28: source, region, year, estimate, low, high and beyond, in the regions that both models have.

    Each is scaled to a mean of 1 over the years within both surveys or, if there are none, within its own. The years
    beyond play no part, since a camera's few years say little about them.
    """
    if (interview.model, camera.model) != ("interview", "camera"):
        raise InputError(
            Problem("These are not an interview fit and a camera fit.", "Give one of each, in that order.")
        )
    columns, values = ["region", "year", "estimate", "low", "high", "beyond"], ["boats", "boats_low", "boats_high"]
    sources = {
        "interview": interview.yearly,
        "interview at camera ramps": interview.camera_ramp_yearly.merge(interview.yearly[["region", "year", "beyond"]]),
        "camera": camera.yearly,
    }
    tables = []
    for region in (region for region in interview.yearly["region"].unique() if region in set(camera.yearly["region"])):
        own = {source: table[table["region"] == region] for source, table in sources.items()}
        within = {source: set(rows.loc[~rows["beyond"].astype(bool), "year"]) for source, rows in own.items()}
        for source, rows in own.items():
            if len(rows):
                years = within["interview"] & within["camera"] or within[source]
                scaled = rows[values] / rows.loc[rows["year"].isin(years), "boats"].mean()
                tables.append(rows.assign(source=source, **scaled.set_axis(columns[2:5], axis=1))[["source", *columns]])
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=["source", *columns])
