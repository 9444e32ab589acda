"""Checks for bias against records from outside the survey. Hartill et al. (2007), section 2.8."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..arrays import divide
from .counts import SurveyTally, tally_survey
from .survey import Survey

CALM_KNOTS = 15
"""Effort falls away as the wind nears this speed (section 2.8.1)."""


@dataclass(frozen=True, eq=False)
class Check:
    """One check for bias. If the data set lacks its records, `table` is None and the finding says what to add.

    Attributes
    ----------
    title : str
        The question that it asks.
    finding : str
        The answer, in words.
    value : float or None
        The share that the finding quotes.
    table : pandas.DataFrame or None
        The figures behind it, by stratum, day or ramp.
    detail : pandas.DataFrame or None
        Finer figures, where there are any.
    """

    title: str
    finding: str
    value: float | None = None
    table: pd.DataFrame | None = None
    detail: pd.DataFrame | None = None


def bias_checks(survey: Survey) -> dict[str, Check]:
    """Check the survey against records from outside it. None of the checks changes the estimate.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`, with any weather, on-water and camera records.

    Returns
    -------
    dict of str to Check
        Under "wind", "on_water", "missed_boats" and "outside_hours".

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.8, Figures
       9 to 11 and Table 7.
    """
    sessions = _camera_sessions(survey)
    return {
        "wind": _wind(survey),
        "on_water": _on_water(tally_survey(survey)),
        "missed_boats": _missed_boats(sessions),
        "outside_hours": _outside_hours(sessions),
    }


def _wind(survey: Survey) -> Check:
    """Figure 9. The table is by stratum, and the detail holds the cumulative curves."""
    title, wind = "Were the survey days calmer than the rest?", survey.monitoring.wind
    if wind is None or not (surveyed := wind["date"].isin(survey.days["date"])).any() or surveyed.all():
        return Check(title, "Add a weather table, with the wind on the surveyed days and on the others.")
    rows, curves = [], []
    for stratum, days in wind.groupby("stratum"):
        every, chosen = days["wind_speed"], days["wind_speed"][surveyed[days.index]]
        if chosen.empty:
            continue
        name, speeds = survey.stratum_name(stratum), np.unique(every)
        # The standard error of the mean of days drawn at random, without replacement.
        error = every.std() * np.sqrt(1 / len(chosen) - 1 / len(every))
        rows.append(
            {
                "stratum": name,
                "days": survey.strata.loc[stratum, "days"],
                "wind_all_days": every.mean(),
                "wind_surveyed_days": chosen.mean(),
                "calm_share_all_days": (every < CALM_KNOTS).mean(),
                "calm_share_surveyed_days": (chosen < CALM_KNOTS).mean(),
                "p_value": 2 * ndtr(-abs(chosen.mean() - every.mean()) / error) if error > 0 else 1.0,
            }
        )
        shares = {
            label: np.searchsorted(np.sort(values), speeds, "right") / len(values)
            for label, values in (("all_days", every), ("surveyed_days", chosen))
        }
        curves.append(pd.DataFrame({"stratum": name, "wind_speed": speeds, **shares}))
    table = pd.DataFrame(rows)
    ours, usual = (
        np.average(table[f"calm_share_{which}_days"], weights=table["days"]) for which in ("surveyed", "all")
    )
    calmer = (table["wind_surveyed_days"] < table["wind_all_days"]).sum()
    finding = (
        f"The wind was under {CALM_KNOTS} knots on {ours:.0%} of surveyed days, against {usual:.0%} of all days. The "
        f"surveyed days were calmer in {calmer} of {len(table)} strata. Calmer days raise the estimate, and windier "
        "ones lower it."
    )
    return Check(title, finding, float(ours - usual), table, pd.concat(curves, ignore_index=True))


def _on_water(tally: SurveyTally) -> Check:
    """Figures 10 and 11: the share of fishing that comes from the surveyed ramps, found in two ways."""
    survey, title = tally.survey, "Do the flights agree with a survey on the water?"
    absent = Check(title, "Add an on_water table, with fishers met on flown days and how many used the surveyed ramps.")
    if (met := survey.monitoring.on_water) is None:
        return absent
    day, area = met["day"].to_numpy(), met["area"].to_numpy()[:, None]
    cells = ((area < 0) | (area == np.arange(len(survey.areas)))) & (tally.flights[day] > 0)
    counted, seen = ((divide(boats, tally.flights)[day] * cells).sum(axis=1) for boats in (tally.counted, tally.seen))
    table = pd.DataFrame(
        {
            "date": survey.days["date"].to_numpy()[day],
            "area": np.array([*survey.areas, "all"])[area[:, 0]],
            "aerial_count": counted,
            "share_on_water": (met["from_ramps"] / met["fishers"]).to_numpy(),
            "share_from_flights": divide(seen, counted),
        }
    ).query("share_from_flights > 0")
    if table.empty:
        return absent
    table["bias"] = table["share_on_water"] / table["share_from_flights"] - 1
    boats = table[["share_on_water", "share_from_flights"]].mul(table["aerial_count"], axis=0).to_numpy()
    on_water, flown = boats.sum(axis=0) / table["aerial_count"].sum()
    bias, days = float(on_water / flown - 1), len(table)
    error = np.sqrt(((boats @ [1, -1 - bias]) ** 2).sum() * days / max(days - 1, 1)) / boats[:, 1].sum()
    finding = (
        f"On the water, {on_water:.0%} of fishers came from the surveyed ramps. The flights and interviews put it at "
        f"{flown:.0%}. If the first is right, the harvest on those days is {abs(bias):.0%} too "
        f"{'high' if bias > 0 else 'low'}{f', with a standard error of {error:.0%}' if days > 2 else ''}."
    )
    return Check(title, finding, bias, table.reset_index(drop=True))


def _camera_sessions(survey: Survey) -> pd.DataFrame:
    """Table 7: the days on which a ramp had both a camera and an interviewer."""
    if (camera := survey.monitoring.camera) is None:
        return pd.DataFrame()
    logged = survey.interviews.groupby(["day", "ramp"], as_index=False)["boat"].nunique()
    logged = logged.assign(
        date=survey.days["date"].to_numpy()[logged["day"]], ramp=np.array(survey.ramps, dtype=object)[logged["ramp"]]
    )
    sessions = camera.merge(logged[["date", "ramp", "boat"]]).rename(columns={"boats": "camera", "boat": "logged"})
    return sessions[sessions["camera"] > 0]


def _by_ramp(sessions: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    return sessions.groupby("ramp", as_index=False)[columns].sum()


def _missed_boats(sessions: pd.DataFrame) -> Check:
    title = "Did the interviewers log every boat?"
    if sessions.empty:
        return Check(title, "Add a camera table, with daily counts of boats at ramps that are named in the interviews.")
    table, detail = (
        rows.assign(missed_share=1 - rows["logged"] / rows["camera"])
        for rows in (_by_ramp(sessions, ["camera", "logged"]), sessions[["date", "ramp", "camera", "logged"]])
    )
    camera, logged = table["camera"].sum(), table["logged"].sum()
    finding = f"The cameras saw {camera:,.0f} boats return, and the interviewers logged {logged:,.0f}."
    if logged < camera:
        finding += (
            f" They missed {1 - logged / camera:.0%}. Boats missed at random do no harm, but the estimate is biased if "
            "most were missed at one time of day."
        )
    return Check(title, finding, float(1 - logged / camera), table, detail.reset_index(drop=True))


def _outside_hours(sessions: pd.DataFrame) -> Check:
    title = "How many boats came back when no interviewer was there?"
    if sessions.empty or (sessions := sessions.dropna()).empty:
        return Check(title, "Add an outside_hours table, with the boats that a camera saw before and after each shift.")
    counts = ["camera", "early", "late"]
    table, detail = (
        rows.assign(outside_share=(rows["early"] + rows["late"]) / rows["camera"])
        for rows in (_by_ramp(sessions, counts), sessions[["date", "ramp", *counts]])
    )
    share = float(np.average(table["outside_share"], weights=table["camera"]))
    finding = (
        f"{share:.0%} of boats came back before or after the interviewers' hours. If they fished like the rest, but "
        f"not at the time of the flight, the estimate is {share:.0%} too low."
    )
    return Check(title, finding, share, table, detail.reset_index(drop=True))
