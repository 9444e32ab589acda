"""The counts as they were made, before any model."""

import pandas as pd

from .conditions import with_conditions
from .fit import check_request
from .survey import UNKNOWN, Model, Survey

_SPLITS = {"year": None, "month": "day_type", "hour": "day_type", "wind_speed": "wind_direction", "tide": None}
_PERCENTILES = {"low": 0.05, "lower_quartile": 0.25, "median": 0.5, "upper_quartile": 0.75, "high": 0.95}


def raw_counts(survey: Survey, model: Model | None = None, region: str | None = None) -> pd.DataFrame:
    """Summarise the boats in a count by year, month, hour, wind and tide, where the data have them.

    Parameters
    ----------
    survey : Survey
        From `engine.data.effort_input`.
    model : {"interview", "camera"}, optional
        Whose counts to use. By default the ramp counts, if there are any.
    region : str, optional
        One region. By default all.

    Returns
    -------
    pandas.DataFrame
        Columns factor, level, group (the type of day, the wind's direction, or "all"), counts (how many), mean, and
        the percentiles low, lower_quartile, median, upper_quartile and high (the 5th to the 95th), in boats a count.

    References
    ----------
    .. [1] Bian, R. and Hartill, B. (2015). Modelling of recreational fishing effort in QMA 1 from 1970 to 2009. New
       Zealand Fisheries Assessment Report 2015/26. Figures 3 to 7.
    """
    model = model or survey.models[0]
    check_request(survey, model)
    counts = with_conditions(survey, survey.camera if model == "camera" else survey.interviews)
    counts = counts if region is None else counts[counts["region"] == region]
    tables = []
    for factor, split in _SPLITS.items():
        if factor not in counts or (known := counts[counts[factor] != UNKNOWN]).empty:
            continue
        group = known[split] if split and known[split].nunique() > 1 else pd.Series("all", known.index)
        boats = known["count"].groupby([known[factor].rename("level"), group.rename("group")], observed=True)
        spread = {name: boats.quantile(share) for name, share in _PERCENTILES.items()}
        table = pd.DataFrame({"factor": factor, "counts": boats.size(), "mean": boats.mean(), **spread})
        tables.append(table.reset_index().astype({"level": object, "group": object}))
    columns = ["factor", "level", "group", "counts", "mean", *_PERCENTILES]
    return pd.concat(tables, ignore_index=True)[columns] if tables else pd.DataFrame(columns=columns)
