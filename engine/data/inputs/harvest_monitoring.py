"""The records that a harvest survey is checked against: weather, cameras and a survey on the water."""

import numpy as np
import pandas as pd

from ...errors import listed
from ...harvest.survey import Monitoring
from ...weekends import Weekends
from ..dataset import DataSet
from .notes import Notes, positions


def read_monitoring(
    data: DataSet, days: pd.DataFrame, weekends: Weekends, areas: tuple[str, ...], ramps: tuple[str, ...], notes: Notes
) -> Monitoring:
    """`days` holds every listed day, surveyed or not."""
    dates = pd.Index(days.loc[days["surveyed"], "date"])
    return Monitoring(
        _wind(data, days[days["stratum"] >= 0], weekends) if "weather" in data.tables else None,
        _on_water(data.tables["on_water"], dates, areas, notes) if "on_water" in data.tables else None,
        _camera(data, dates, ramps, notes) if "camera" in data.tables else None,
    )


def _wind(data: DataSet, days: pd.DataFrame, weekends: Weekends) -> pd.DataFrame:
    """A day that is not listed takes the stratum of the nearest listed day of its kind, weekend or not."""
    wind = data.tables["weather"].groupby("date", as_index=False)["wind_speed"].mean().dropna()
    wind = wind[wind["date"].between(days["date"].min(), days["date"].max())]
    wind, days = (table.assign(weekend=weekends.include(table["date"])) for table in (wind, days))
    found = pd.merge_asof(wind, days, on="date", by="weekend", direction="nearest").dropna(subset="stratum")
    return found[["date", "stratum", "wind_speed"]].astype({"stratum": np.int64})


def _on_water(table: pd.DataFrame, dates: pd.Index, areas: tuple[str, ...], notes: Notes) -> pd.DataFrame:
    area = positions(table["area"], areas) if "area" in table else -1
    table = table.assign(day=dates.get_indexer(table["date"]), area=area)
    if isinstance(area, pd.Series):
        notes.fault(
            "on_water", "area", area < 0, "No flight counted the area in {rows}.", f"Use one of: {listed(areas)}."
        )
    notes.fault(
        "on_water", "from_ramps", table["from_ramps"] > table["fishers"],
        "More fishers came from the ramps than were met in {rows}.", "Give those of the fishers met who did.",
    )  # fmt: skip
    notes.doubt("on_water", table["day"] < 0, "left out {rows}, because the date is not a survey day.")
    return table[table["day"] >= 0].groupby(["day", "area"], as_index=False)[["fishers", "from_ramps"]].sum()


def _camera(data: DataSet, dates: pd.Index, ramps: tuple[str, ...], notes: Notes) -> pd.DataFrame:
    """The surveyed days' counts, with the ramps spelt as in the interviews."""
    spelling = {name.casefold(): name for name in (*data.tables["camera"]["ramp"].unique(), *ramps)}

    def on_surveyed_days(name: str, columns: list[str]) -> pd.DataFrame:
        table = data.tables[name][data.tables[name]["date"].isin(dates)].dropna(subset=columns)
        table = table.assign(ramp=[spelling.get(ramp.casefold(), ramp) for ramp in table["ramp"]])
        return table.astype({"ramp": object}).groupby(["date", "ramp"])[columns].sum()

    camera = on_surveyed_days("camera", ["boats"]).assign(early=np.nan, late=np.nan)
    if "outside_hours" in data.tables:
        camera[["early", "late"]] = on_surveyed_days("outside_hours", ["early", "late"]).reindex(camera.index)
        if (impossible := camera["early"] + camera["late"] > camera["boats"]).any():
            camera.loc[impossible, ["early", "late"]] = np.nan
            notes.warnings.append(
                "Table outside_hours has more boats than the camera saw all day, and was not used, for "
                f"{listed((f'{ramp} on {date:%Y-%m-%d}' for date, ramp in camera.index[impossible]), 4)}."
            )
    return camera.reset_index()
