"""The checks for bias, and the cameras against the flights."""

from typing import Any

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine.harvest import CameraIndex, Check
from baglimit.engine.harvest.camera import AERIAL_COUNT, ALL_CAMERAS


def _columns(rows: pd.DataFrame) -> Columns:
    def writer(name: str) -> Any:
        if name == "date" or not pd.api.types.is_numeric_dtype(rows[name]):
            return words.day if name == "date" else str
        return (
            words.percent if "share" in name else words.whole if (rows[name].dropna() % 1 == 0).all() else words.amount
        )

    return {words.capital(name.replace("_", " ")): (name, writer(name)) for name in rows}


def tables_and_charts(found: dict[str, Check], cameras: CameraIndex) -> list[Any]:
    tables = [
        Table.of(f"check-{name.replace('_', '-')}", check.title, check.finding, check.table, _columns(check.table))
        for name, check in found.items()
        if check.table is not None
    ]
    return [*_camera_charts(cameras), *tables]


def _camera_charts(cameras: CameraIndex) -> list[Any]:
    if cameras.points.empty:
        return []
    counted = cameras.points[cameras.points["against"] == AERIAL_COUNT]
    names = list(counted["camera"].unique())
    fits = Table.of("camera-fits", "Each camera's regressions", cameras.finding, cameras.fits, _columns(cameras.fits))
    if not names:
        return [fits]
    name = ALL_CAMERAS if ALL_CAMERAS in names else names[0]
    rows = counted[counted["camera"] == name].sort_values("boats")
    traces = [
        theme.points(rows["boats"], rows["value"], "Flown days", theme.BLUE, text=rows["date"].map(words.day),
                     hovertemplate="%{text}<extra></extra>"),
        theme.line(rows["boats"], rows["fitted"], "Regression", theme.INK, hoverinfo="skip"),
    ]  # fmt: skip
    figure = theme.figure(traces, theme.axis(f"Boats back in a day: {name}", rangemode="tozero"),
                          theme.axis("Boats counted from the air", rangemode="tozero"))  # fmt: skip
    how = "The closer the days lie to the line, the better a camera would track effort between surveys."
    return [Chart("cameras", "Cameras against the aerial counts", how, figure, rows), fits]
