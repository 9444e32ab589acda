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
    """A fitted model of effort. In every table, estimate comes with its 5th and 95th percentiles as low and high.

    Attributes
    ----------
    model : {"interview", "camera"}
        Which counts were fitted.
    counted : str
        What the index is of: "fishing boats" or, from cameras with no share fishing, "boats".
    hourly : bool
        Whether the counts are by the hour, and not by the day.
    reference_year : int
        The year that effects and single days are given for.
    effects : mapping
        Canonical: multipliers with a geometric mean of 1. `weekday_hour` and `weekend_hour` share one such scale. Year
        effects are what is left after the trend. The camera model's are of all boats.
    share_effects : mapping
        The share of boats that were fishing, at each level. Only the camera model has them.
    share_rates : mapping of str to Uncertain
        By region: the yearly change in the logit of the share fishing.
    left_out : tuple of str
        Factors that the counts lack or never vary.
    trends : mapping of str to Trend
        By region. Counts from one year give none.
    overall_trend : Trend or None
        Of all regions, each weighted by its boats.
    yearly : pandas.DataFrame
        Columns region, year; estimate, low, high (the index, with a mean of 1 in each region); boats, boats_low,
        boats_high (at the region's surveyed ramps); surveyed; beyond (before the region's first counts or after its
        last); weather_share (of days); raw_mean (boats a count) and raw_index (the same on the index's scale), or NaN.
    monthly : pandas.DataFrame
        As `yearly` as far as beyond, with month and date (its first day).
    camera_ramp_yearly : pandas.DataFrame
        Columns region, year, estimate, low, high: the interview index at the ramps that also have a camera.
    season : pandas.DataFrame
        Columns region, month, estimate, low, high: the month's share of a year's trips.
    month_shares : mapping of int to Uncertain
        The same for all regions together, by month (January is 1). A month that was never surveyed is absent.
    coverage : pandas.DataFrame
        Columns region, year, ramps, days, counts, weekend_share, months, and the counts in each month under Jan to Dec.
    diagnostics : mapping of str to Diagnostics
        Under "interview", or under "camera count" and "proportion fishing".
    day_model : DayModel
        The draws that `expected_boats` uses, and the `choices` that it allows.
    draws : int
        How many were taken from the posterior.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    model: Model
    counted: str
    hourly: bool
    reference_year: int
    effects: Effects
    share_effects: Effects
    share_rates: Mapping[str, Uncertain]
    left_out: tuple[str, ...]
    trends: Mapping[str, Trend]
    overall_trend: Trend | None
    yearly: pd.DataFrame
    monthly: pd.DataFrame
    camera_ramp_yearly: pd.DataFrame
    season: pd.DataFrame
    month_shares: Mapping[int, Uncertain]
    coverage: pd.DataFrame
    diagnostics: Mapping[str, Diagnostics]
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
    """Lay out a fit's effects as a table.

    Parameters
    ----------
    effects : mapping
        The `effects` or `share_effects` of an `EffortFit`.

    Returns
    -------
    pandas.DataFrame
        A row for each factor and level, with estimate, low and high: multipliers of the count, or shares of boats.
    """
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
    """Predict the boats on a chosen kind of day in the reference year.

    `fit.day_model.choices` lists what may be chosen. A wind that is not chosen is the month's usual mixture.

    Parameters
    ----------
    fit : EffortFit
        From `fit_effort`.
    month : int
        January is 1.
    day_type : str
        "weekday" or "weekend".
    ramp : str, optional
        One ramp. By default all those of the region.
    region : str, optional
        One region. By default the whole survey.
    wind_speed : str, optional
        A class in knots: "0-11", "11-17", "17-22" or "22+".
    wind_direction : str, optional
        "onshore" or "offshore".

    Returns
    -------
    DayPrediction
        Fishing boats, on the mean day and on any one day.

    Raises
    ------
    InputError
        If the model has no such level.

    References
    ----------
    .. [1] Bian, R. and Hartill, B. (2015). Modelling of recreational fishing effort in QMA 1 from 1970 to 2009. New
       Zealand Fisheries Assessment Report 2015/26. Sections 3.3.1 and 3.4.3.
    """
    chosen = {"month": month, "day_type": day_type, "ramp": ramp, "region": region}
    return predict_day(fit.day_model, chosen | {"wind_speed": wind_speed, "wind_direction": wind_direction})


def side_by_side(interview: EffortFit, camera: EffortFit) -> pd.DataFrame:
    """Put the interview and camera indices on one scale, in the regions that both models have.

    Each is scaled to a mean of 1 over the years within both surveys or, if there are none, within its own. The years
    beyond play no part, since a camera's few years say little about them.

    Parameters
    ----------
    interview : EffortFit
        A fit of the interview model.
    camera : EffortFit
        A fit of the camera model.

    Returns
    -------
    pandas.DataFrame
        Columns source, region, year, estimate, low, high and beyond.

    References
    ----------
    .. [1] Bian, R. and Hartill, B. (2015). Modelling of recreational fishing effort in QMA 1 from 1970 to 2009. New
       Zealand Fisheries Assessment Report 2015/26. Figure 28.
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
