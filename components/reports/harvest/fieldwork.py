"""The aerial counts, their regression on the interviews, and the work at each ramp."""

import pandas as pd

from baglimit.components.reports import panels, theme, words
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine.harvest import Survey
from baglimit.engine.harvest.survey import number_key

_MOST_PANELS = 18


def counts(rows: pd.DataFrame) -> Chart:
    days = rows.groupby(["date", "day_type"], as_index=False).agg(boats=("aerial_count", "sum"), areas=("area", "size"))
    whole, traces = days["areas"] == rows["area"].nunique(), []
    for (day_type, own, (colour, _)), symbol in zip(theme.styled(days, "day_type"), theme.symbols(), strict=False):
        name = "Flown days" if day_type == "all" else words.capital(day_type)
        for part, suffix, look in ((own[whole[own.index]], "", ""), (own[~whole[own.index]], ", part flown", "-open")):
            if len(part):
                traces.append(
                    theme.points(part["date"].map(words.day), part["boats"], name + suffix, colour, symbol + look,
                                 hovertemplate="%{x|%e %b %Y}: %{y:,.0f} boats<extra></extra>")
                )  # fmt: skip
    how = (
        "Each dot is one day's count over all areas, in boats of the kind that use the ramps. A hollow one lacks some "
        "area. Strata should separate the busy days from the quiet ones."
    )
    y = theme.axis("Boats fishing at the flight", rangemode="tozero")
    figure = theme.figure(traces, theme.axis("Date", type="date"), y, showlegend=True)
    return Chart("aerial-counts", "Boats counted from the air", how, figure, rows)


def regressions(rows: pd.DataFrame) -> Chart:
    groups, each = list(rows.groupby(["area", "season"], sort=False)), []
    groups.sort(key=lambda pair: list(rows["area"].unique()).index(pair[0][0]))
    for names, own in groups[:_MOST_PANELS]:
        traces = [
            theme.points(part["boats_at_flight"], part["aerial_count"], name, colour, symbol, marker={"size": 5},
                         text=part["date"].map(words.day),
                         hovertemplate="%{text}: %{y:,.0f} counted, %{x:,.0f} interviewed<extra></extra>")
            for part, name, colour, symbol in ((own[own["usable"]], "Flown days", theme.BLUE, "circle"),
                                               (own[~own["usable"]], "Not used", theme.RED, "circle-open"))
            if len(part)
        ]  # fmt: skip
        label = theme.shortened(", ".join(name for name in names if name != "all") or "All days", 24)
        if pd.notna(slope := own["slope"].iloc[0]):
            ends = [0, own["boats_at_flight"].max()]
            traces.append(
                theme.line(ends, [0, slope * ends[1]], "Regression", theme.INK, line={"width": 1.2}, hoverinfo="skip")
            )
            traces.append(
                {"type": "scatter", "mode": "text", "name": "Regression", "x": ends[1:], "y": [0], "hoverinfo": "skip",
                 "text": [f"× {slope:.1f}"], "textposition": "top left", "textfont": {"size": 11}}
            )  # fmt: skip
        each.append((label, traces))
    x, y = theme.axis("Interviewed boats fishing", rangemode="tozero"), theme.axis("Boats counted", rangemode="tozero")
    how = (
        "Each dot is a flown day: the boats counted from the air, against the interviewed boats that were fishing at "
        "that moment. The line's slope is the boats that each interviewed one stands for, and fills in a day with no "
        "flight. The closer the dots lie to it, the safer that is. Each panel has its own scales."
    )
    some = f" (the first {_MOST_PANELS} of {len(groups)})" if len(groups) > _MOST_PANELS else ""
    figure = panels.figure(each, x, y, columns=2, row_height=95)
    return Chart("regressions", f"Aerial counts against the ramps, by area and season{some}", how, figure, rows)


def ramps(survey: Survey, rows: pd.DataFrame) -> Table:
    total = rows.drop(columns=["ramp", "days", "answered_share"]).sum(min_count=1)
    answered = (total["interviewed"] + total["not_fishing"]) / total["boats"]
    if len(rows) > 1:
        overall = {"ramp": "All ramps", "days": survey.interviews["day"].nunique(), "answered_share": answered}
        rows = pd.concat([rows, pd.DataFrame([overall | total.to_dict()])], ignore_index=True)
    columns: Columns = {
        "Ramp": ("ramp", str),
        "Days": ("days", words.whole),
        "Boats back": ("boats", words.whole),
        "Fishing, interviewed": ("interviewed", words.whole),
        "Not fishing": ("not_fishing", words.whole),
        "Refused or missed": ("missed", words.whole),
        "Answered": ("answered_share", words.percent),
        "Fishers": ("fishers", words.whole),
        **{f"{words.capital(name)} kept": (number_key(name), words.whole) for name in survey.species},
    }
    how = (
        "What the interviewers saw, before any scaling up, to check against the field sheets. A boat that refused or "
        "was missed takes a copy of the next one back, so a ramp where few answered rests much on copies."
    )
    rows = rows.assign(missed=rows["boats"] - rows["interviewed"] - rows["not_fishing"])
    return Table.of("ramps", "Interviews, by ramp", how, rows, columns)
