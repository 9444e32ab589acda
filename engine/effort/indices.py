"""A region's projected draws as tables: its indices, its seasonal pattern and its survey coverage."""

import calendar

import numpy as np
import pandas as pd

from ..arrays import Floats
from .conditions import levels_seen
from .projection import Projected
from .survey import FishingCalendar


def index_columns(boats: Floats) -> dict[str, Floats]:
    """An index with a mean of 1, from boats by period and draw. Each draw is scaled by its own mean."""
    middle = np.median(boats, axis=1)
    estimate = middle / middle.mean()
    low, high = np.percentile(boats / boats.mean(axis=0), [5, 95], axis=1)
    # If the trend is all but unknown, nearly every draw puts the middle years below its mean.
    return {"estimate": estimate, "low": np.minimum(low, estimate), "high": np.maximum(high, estimate)}


def boat_columns(boats: Floats) -> dict[str, Floats]:
    return dict(zip(("boats", "boats_low", "boats_high"), np.percentile(boats, [50, 5, 95], axis=1), strict=True))


def yearly_index(found: Projected, counts: pd.DataFrame) -> pd.DataFrame:
    """`counts` are the region's own. The raw means are scaled to the index's mean over the surveyed years."""
    boats = found.boats.sum(axis=1)
    table = pd.DataFrame({"region": found.region, "year": found.years, **index_columns(boats), **boat_columns(boats)})
    raw = counts["count"].groupby(counts["year"].astype(int)).mean().reindex(found.years).to_numpy()
    surveyed = ~np.isnan(raw)
    mean = raw[surveyed].mean()
    return table.assign(
        surveyed=surveyed,
        beyond=~found.within,
        weather_share=found.days.weather_share.mean(axis=1),
        raw_mean=raw,
        raw_index=raw * (table["estimate"][surveyed].mean() / mean if mean else np.nan),
    )


def monthly_index(found: Projected, counts: pd.DataFrame, year: FishingCalendar) -> pd.DataFrame:
    covered = found.days.tally.any(axis=(0, 2, 3, 4))
    boats = found.boats[:, covered].reshape(-1, found.boats.shape[-1])
    starts = year.month_starts(found.years)[:, covered].ravel()
    return pd.DataFrame(
        {
            "region": found.region,
            "year": np.repeat(found.years, covered.sum()),
            "month": np.tile(np.array(year.months)[covered], len(found.years)),
            "date": starts,
            **index_columns(boats),
            **boat_columns(boats),
            "surveyed": np.isin(starts.astype("datetime64[M]"), counts["date"].to_numpy().astype("datetime64[M]")),
            "beyond": np.repeat(~found.within, covered.sum()),
        }
    )


def season(boats: Floats, counts: pd.DataFrame, year: FishingCalendar) -> pd.DataFrame:
    """Each surveyed month's share of a year's boats, from boats by month and draw. The estimates add up to 1."""
    shares = boats / boats.sum(axis=0)
    low, high = np.percentile(shares, [5, 95], axis=1)
    table = pd.DataFrame({"month": year.months, "estimate": shares.mean(axis=1), "low": low, "high": high})
    return table[table["month"].isin(levels_seen(counts, "month"))].reset_index(drop=True)


def coverage(counts: pd.DataFrame, year: FishingCalendar) -> pd.DataFrame:
    """The paper's Tables 2 and 3: how much was surveyed, in each region and year."""
    groups = counts.assign(weekend=counts["day_type"] == "weekend").groupby(["region", "year"], observed=True)
    table = groups.agg(
        ramps=("ramp", "nunique"),
        days=("date", "nunique"),
        counts=("count", "size"),
        weekend_share=("weekend", "mean"),
        months=("month", "nunique"),
    )
    by_month = counts.groupby(["region", "year", "month"], observed=True).size().unstack(fill_value=0)
    for month in year.months:
        table[calendar.month_abbr[month]] = by_month.get(month, 0)
    return table.reset_index().astype({"region": object, "year": int})
