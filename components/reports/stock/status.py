"""The stock against its target and limits: the Kobe plot, and spawning biomass as a share of unfished."""

from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart
from baglimit.engine.stock import Projection

from . import outlook
from .standing import Standing

_MOST_STATUS_SHOWN = 5


def kobe(now: Standing, future: Projection) -> Chart | None:
    """None where no steady fishing holds the stock at its target, so that F has nothing to be set against."""
    past = now.history.dropna(subset="f_status")
    if past.empty:
        return None
    last = past.iloc[-1]
    ahead = pd.DataFrame({
        "year": future.years[:-1], "status": np.median(future.status_draws[:, :-1], axis=0),
        "f_status": last["f_status"] * np.median(future.relative_f_draws, axis=0),
    }).dropna()  # fmt: skip
    both = pd.concat([past.assign(part="history"), ahead.assign(part="projection")])
    recent = both.tail(len(ahead) + 1)
    right, top = (
        1.1 * max(1.6, min(both[name].max(), _MOST_STATUS_SHOWN), recent[name].max()) for name in ("status", "f_status")
    )

    def path(rows: pd.DataFrame, name: str, colour: str, dash: str) -> dict[str, Any]:
        hover = "<b>%{customdata:d}</b><br>Stock: %{x:.0%}<br>Fishing: %{y:.0%}<extra></extra>"
        marks = {"mode": "lines+markers", "marker": {"size": 4}, "line": {"width": 1.3}, "hovertemplate": hover}
        return theme.line(rows["status"], rows["f_status"], name, colour, dash, customdata=rows["year"], **marks)

    ends = pd.concat([past.iloc[[0, -1]], ahead.tail(1)]).drop_duplicates("year")
    labels = theme.points(
        ends["status"], ends["f_status"], "", mode="markers+text", text=[f"{year:.0f}" for year in ends["year"]],
        textposition=["top center", "top center", "bottom center"][-len(ends) :], marker={"size": 9}, cliponaxis=False,
        showlegend=False, hoverinfo="skip",
    )  # fmt: skip
    quarters = (
        (0, 1, theme.RED, "Low, and overfishing", "top left"), (1, 1, theme.ORANGE, "Overfishing", "top right"),
        (0, 0, theme.ORANGE, "Low", "bottom left"), (1, 0, theme.GREEN, "Healthy", "top right"),
    )  # fmt: skip
    shapes = [
        {"type": "rect", "x0": x, "x1": right if x else 1, "y0": y, "y1": top if y else 1, "layer": "below",
         "fillcolor": theme.faded(colour, 0.13), "line": {"width": 0},
         "label": {"text": text, "textposition": place, "font": {"size": 11, "color": theme.MUTED}}}
        for x, y, colour, text, place in quarters
    ]  # fmt: skip
    if now.target or now.biomass_is_spawning:
        goal = now.target or now.bmsy / now.unfished
        shapes += [theme.upright(share / goal, theme.RED) for share in now.limits.values()]
    goal_of_f = "F at the target" if now.target else "F at MSY"
    return Chart(
        "kobe",
        "Kobe plot: the stock and its fishing, year by year",
        f"Each point is a year. Left of 100%, the stock is below {now.goal}. Above 100%, fishing is harder than that "
        "which would hold it there. Dotted lines are the limits. The projection is the median.",
        theme.figure(
            [path(past, "History", theme.BLUE, "solid"), path(recent, "Projection", theme.RED, "dash"), labels],
            theme.percent_axis(f"{now.noun} ÷ {now.goal}", range=[0, right]),
            theme.percent_axis(f"F ÷ {goal_of_f}", range=[0, top], showgrid=False), shapes=shapes, hovermode="closest",
        ),
        both[["year", "status", "f_status", "part"]],
    )  # fmt: skip


def depletion(now: Standing, future: Projection) -> Chart:
    low, median, high = np.percentile(future.depletion_draws, [5, 50, 95], axis=0)
    spawning = np.median(future.spawning_draws, axis=0)
    ahead = pd.DataFrame(
        {"year": future.years, "spawning_biomass": spawning, "depletion": median, "low": low, "high": high}
    )
    past = now.history[["year", "spawning_biomass", "depletion"]]
    traces = [
        *([theme.band(future.years, low, high, "90%", theme.RED, 0.15)] if now.drawn else []),
        theme.line(past["year"], past["depletion"], "History"),
        theme.line(future.years, median, "Projection", theme.RED, "dash"),
    ]
    lines = outlook.reference_lines(now, 1.0, now.bmsy / now.unfished if now.biomass_is_spawning else None)
    lines = [line | {"label": {}} if line["line"]["dash"] == "dot" else line for line in lines]
    how = (
        "" if now.is_accepted else " Spawners are the fish from the age at maturity, or else from that at recruitment."
    )
    return Chart(
        "depletion",
        "Spawning biomass ÷ unfished",
        f"The unfished spawning biomass is {now.amount(now.unfished)}. Dotted lines are the limits.{how}",
        theme.figure(traces, theme.year_axis(), theme.percent_axis("Of unfished", rangemode="tozero"), hover=".0%",
                     shapes=lines, showlegend=False),
        pd.concat([past.assign(part="history"), ahead.assign(part="projection")]),
    )  # fmt: skip


def risks(now: Standing, future: Projection) -> Chart:
    levels = {f"{words.capital(name)}, {words.percent(share)}": share for name, share in now.limits.items()}
    rows = pd.DataFrame(
        {"year": future.years} | {name: future.probability_below(share).values() for name, share in levels.items()}
    )
    traces = [
        theme.line(rows["year"], rows[name], name, *style) for name, style in zip(levels, theme.styles(), strict=False)
    ]
    return Chart(
        "risk",
        "The chance of being below each limit",
        "The share of draws in which the spawning biomass is under that share of the unfished one.",
        theme.figure(
            traces, theme.year_axis(), theme.percent_axis("Chance", range=[-0.02, 1.02]), hover=".0%", showlegend=True
        ),
        rows,
    )


def parts(now: Standing, future: Projection) -> list[Chart]:
    found = [
        kobe(now, future),
        depletion(now, future),
        risks(now, future) if now.quotes_chances and now.limits else None,
    ]
    return [chart for chart in found if chart]
