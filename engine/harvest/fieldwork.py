"""What the flights and the ramps saw, before any scaling up."""

import numpy as np
import pandas as pd

from .counts import tally_survey
from .survey import STATUSES, Survey, number_key


def aerial_counts(survey: Survey) -> pd.DataFrame:
    """Set each flown day's count beside the interviewed boats that were fishing at the time.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.

    Returns
    -------
    pandas.DataFrame
        A row for each flown day and area: date, season, day_type, area; aerial_count and boats_at_flight (boats, as
        means over the day's flights); usable (whether it is in the regression); and slope (of the season's regression
        through the origin in that area, which stands in for a missed flight).

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Figures 3 and 6.
    """
    tally = tally_survey(survey)
    day, area = flown = np.nonzero(tally.flights)
    days = survey.days.join(survey.strata[["season", "day_type"]], on="stratum").drop(columns="stratum")
    return (
        days.iloc[day]
        .reset_index(drop=True)
        .assign(
            area=np.array(survey.areas, dtype=object)[area],
            aerial_count=tally.counted[flown] / tally.flights[flown],
            boats_at_flight=tally.seen[flown] / tally.flights[flown],
            usable=tally.scaling.usable[flown],
            slope=tally.slope[flown],
        )
    )


def ramp_summary(survey: Survey) -> pd.DataFrame:
    """Count the days, boats and fish at each ramp.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.

    Returns
    -------
    pandas.DataFrame
        A row for each ramp: ramp, days (with any boat logged), boats, the boats of each status, answered_share (of
        boats, those interviewed or not fishing), fishers if known, and the fish recorded as `<species>_number`.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Table 2.
    """
    rows, boats = survey.interviews, survey.interviews.drop_duplicates("boat")
    table = boats.groupby("ramp").agg(days=("day", "nunique"), boats=("boat", "size"))
    for status in STATUSES:
        table[status] = (boats["status"] == status).groupby(boats["ramp"]).sum()
    table["answered_share"] = (table["interviewed"] + table["not_fishing"]) / table["boats"]
    if "fishers" in boats:
        table["fishers"] = (
            boats["fishers"].where(boats["status"] == "interviewed").groupby(boats["ramp"]).sum(min_count=1)
        )
    for name, kept in zip(survey.species, survey.kept.T, strict=True):
        recorded = pd.Series(kept, rows.index).where(rows["status"] == "interviewed")
        table[number_key(name)] = recorded.groupby(rows["ramp"]).sum(min_count=1)
    return table.rename(index=dict(enumerate(survey.ramps))).reset_index()
