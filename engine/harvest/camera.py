"""Whether ramp cameras could stand in for the flights. Hartill et al. (2007), section 2.9 and Figure 12."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import betainc

from ..errors import InputError, Problem
from ..names import position_of
from .estimates import Harvest
from .survey import Survey

ALL_CAMERAS = "All cameras"
AERIAL_COUNT = "aerial_count"
MOST_CAMERAS = 40
_LEAST_DAYS = 3
_FIT = ("camera", "against", "days", "intercept", "slope", "correlation", "adjusted_r_squared", "p_value")


@dataclass(frozen=True, eq=False)
class CameraIndex:
    """Daily camera counts against the survey. `against` is `aerial_count`, a measure's key, or another ramp.

    Attributes
    ----------
    finding : str
        Whether the cameras track the aerial counts, in words.
    fits : pandas.DataFrame
        By camera and against: days, intercept, slope, correlation, adjusted_r_squared, p_value.
    points : pandas.DataFrame
        By camera, against and date: the camera's `boats`, the other `value`, and the line's `fitted` value.
    """

    finding: str
    fits: pd.DataFrame
    points: pd.DataFrame


def camera_index(
    survey: Survey, harvest: Harvest, *, area: str | None = None, measure: str | None = None
) -> CameraIndex:
    """Regress the aerial counts and one measure on each camera's daily count, and on their sum.

    Only flown days are used, and the sum only on days when every camera worked.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.
    harvest : Harvest
        That survey's estimates.
    area : str, optional
        One area. By default all are added up.
    measure : str, optional
        A key of `harvest.measures`. By default its `main_measure`.

    Returns
    -------
    CameraIndex
        The regressions and their points. With no cameras the tables are empty.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.9 and
       Figure 12.
    """
    keys = tuple(harvest.measures)
    key = keys[position_of(measure or harvest.main_measure, keys, "measure")]
    days = harvest.days
    if area is not None:
        days = days[days["area"] == survey.areas[position_of(area, survey.areas, "area")]]
    flown = days.groupby("date")[[AERIAL_COUNT, key]].sum()[days.groupby("date")["flights"].min() > 0]

    cameras = pd.DataFrame()
    if survey.monitoring.camera is not None:
        if (count := survey.monitoring.camera["ramp"].nunique()) > MOST_CAMERAS:
            message = f"There are {count:,} cameras, and the limit for this comparison is {MOST_CAMERAS}."
            raise InputError(Problem(message, "Keep those that serve the surveyed areas.", "camera", column="ramp"))
        cameras = survey.monitoring.camera.pivot(index="date", columns="ramp", values="boats").reindex(flown.index)
        cameras = cameras.loc[:, cameras.count() >= _LEAST_DAYS]
    between = [(cameras[first], cameras[second]) for first, second in combinations(cameras, 2)]
    if between:
        cameras[ALL_CAMERAS] = cameras.sum(axis=1, skipna=False)
    pairs = [(cameras[ramp], flown[name]) for name in flown for ramp in cameras] + between
    lines = [line for boats, values in pairs if (line := _line(boats, values))]
    fits = pd.DataFrame([fit for fit, _ in lines], columns=_FIT)
    no_points = pd.DataFrame(columns=["camera", "against", "date", "boats", "value", "fitted"])
    return CameraIndex(
        _finding(fits), fits, pd.concat([points for _, points in lines] or [no_points], ignore_index=True)
    )


def _line(boats: pd.Series, values: pd.Series) -> tuple[tuple[object, ...], pd.DataFrame] | None:
    both = boats.notna() & values.notna()
    x, y, days = boats[both].to_numpy(float), values[both].to_numpy(float), int(both.sum())
    if days < _LEAST_DAYS or not np.ptp(x) or not np.ptp(y):
        return None
    correlation = float(np.corrcoef(x, y)[0, 1])
    slope, unexplained = correlation * y.std() / x.std(), 1 - correlation**2
    intercept = y.mean() - slope * x.mean()
    adjusted, p_value = 1 - unexplained * (days - 1) / (days - 2), betainc((days - 2) / 2, 0.5, unexplained)
    points = {"date": boats.index[both], "boats": x, "value": y, "fitted": intercept + slope * x}
    fit = boats.name, values.name, days, intercept, slope, correlation, adjusted, p_value
    return fit, pd.DataFrame({"camera": boats.name, "against": values.name, **points})


def _finding(fits: pd.DataFrame) -> str:
    counts = fits[fits["against"] == AERIAL_COUNT]
    if counts.empty:
        return f"Add a camera table, with daily counts of boats at a ramp on {_LEAST_DAYS} or more of the flown days."
    fit = counts.iloc[-1]
    cameras = "The cameras together explain" if fit["camera"] == ALL_CAMERAS else f"The {fit['camera']} camera explains"
    tracks = fit["p_value"] < 0.05 and fit["slope"] > 0
    return (
        f"{cameras} {max(fit['adjusted_r_squared'], 0):.0%} of the variation in the aerial counts over {fit['days']} "
        f"days, which {'supports' if tracks else 'does not support'} using ramp traffic as an index of effort."
    )
