"""Where the stock is and where it is going: the sentence, the fan and the decision table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, KeyFigure, Table
from baglimit.engine import DataSet, stock
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.results import Uncertain
from baglimit.engine.stock import Assessment, Posterior, Projection, Rebuilding, tables

_MOST_MEDIANS_SHOWN = 3
_RECENT_YEARS = 15


def status(best: Assessment, posterior: Posterior | None) -> Uncertain:
    return posterior.summary["status"] if posterior else Uncertain(best.status, best.status, best.status)


def assumed(data: DataSet) -> list[tuple[Setting, Any]]:
    return [(SETTINGS[name], data.setting(name)) for name in ("natural_mortality", "steepness", "recruitment")]


def status_sentence(best: Assessment, posterior: Posterior | None) -> str:
    now = f"{best.stock.current_year} the stock is at {words.percent(status(best, posterior).estimate)} of B_MSY."
    if posterior and any(warning.startswith("The draws reach the largest") for warning in posterior.warnings):
        return f"These data cannot fix the stock's size, so do not rely on this: in {now}"
    return f"In {now}"


def future_sentence(future: Projection, subject: str, *, uncertain: bool) -> str:
    year = int(future.years[-1])
    chance = (
        f": the chance of being above it is {words.chance(future.probability_above_bmsy[year])}" if uncertain else ""
    )
    return f"{subject} takes it to {words.percent(future.status[year].estimate)} by {year}{chance}."


def key_figures(
    best: Assessment, posterior: Posterior | None, future: Projection, rebuild: Rebuilding
) -> list[KeyFigure]:
    def shown(label: str, value: Uncertain) -> KeyFigure:
        spread = words.interval(value, words.tonnes) if value.high > value.low * (1 + 1e-9) else "best fit"
        return KeyFigure(label, words.tonnes(value.estimate), spread)

    labels = {"current_biomass_t": f"Biomass in {best.stock.current_year}", "bmsy_t": "B_MSY", "msy_t": "MSY, a year"}
    values = posterior.summary if posterior else {name: Uncertain(*[getattr(best, name)] * 3) for name in labels}
    year, total = int(future.years[-1]), rebuild.total_t
    return [
        *(shown(label, values[name]) for name, label in labels.items()),
        shown(f"Biomass in {year}", future.biomass_t[year]),
        KeyFigure(
            f"Most catch for B_MSY in {year}",
            "None will do" if total is None else words.tonnes(total),
            f"with a {words.percent(rebuild.probability)} chance" if posterior and total is not None else "",
        ),
    ]


def biomass(best: Assessment, posterior: Posterior | None, future: Projection, *, recent: bool = False) -> Chart:
    past, fan = tables.biomass_table(best, posterior), tables.fan_table(future)
    past = past.tail(_RECENT_YEARS) if recent else past
    hover = {"hovertemplate": "%{y:,.0f} t"}
    traces = []
    if posterior:
        traces += [
            theme.band(past["year"], past["low_t"], past["high_t"], "90% interval", theme.BLUE, showlegend=False),
            theme.band(fan["year"], fan["low_t"], fan["high_t"], "90% interval", theme.RED, 0.15),
            theme.band(fan["year"], fan["lower_quartile_t"], fan["upper_quartile_t"], "50%", theme.RED, 0.28),
        ]
    traces += [
        theme.line(past["year"], past["median_t" if posterior else "biomass_t"], "History", **hover),
        theme.line(fan["year"], fan["median_t"], "Projection", theme.RED, "dash", **hover),
    ]
    bmsy = posterior.summary["bmsy_t"].estimate if posterior else best.bmsy_t
    line = theme.level(bmsy, label="B_MSY")
    # A band with no upper limit in the data would flatten the lines, so it runs off the top.
    most = _MOST_MEDIANS_SHOWN * max(np.max(traces[-2]["y"]), fan["median_t"].max(), bmsy)
    extent: dict[str, Any] = {"range": [0, most]} if fan["high_t"].max() > most else {"rangemode": "tozero"}
    figure = theme.figure(
        traces, theme.year_axis(), theme.axis("Biomass (t)", **extent), shapes=[line], hovermode="x unified"
    )
    return Chart(
        "recent" if recent else "biomass",
        "Recent years and the projection" if recent else "Biomass since fishing began",
        "The weight of fish old enough to catch, at the start of each year. B_MSY is the biomass that gives the "
        "greatest lasting catch. Bands hold 90% and 50% of the draws, with good and bad year classes to come.",
        figure,
        pd.concat([past.assign(part="history"), fan.assign(part="projection")]).assign(bmsy_t=bmsy),
    )


def chances(futures: Mapping[str, Projection]) -> Chart:
    rows = pd.concat(tables.fan_table(future).assign(option=name) for name, future in futures.items())
    traces = [
        theme.line(future.years, list(future.probability_above_bmsy.values()), name, *style)
        for (name, future), style in zip(futures.items(), theme.styles(), strict=False)
    ]
    return Chart(
        "chance",
        "The chance of being above B_MSY",
        "The share of draws in which the stock is above that draw's own B_MSY. Every option meets the same "
        "year classes.",
        theme.figure(
            traces, theme.year_axis(), theme.percent_axis("Chance", range=[-0.02, 1.02]),
            hover=".0%", showlegend=len(futures) > 1,
        ),
        rows[["option", "year", "probability_above_bmsy"]],
    )  # fmt: skip


def decisions(basis: Assessment | Posterior, catches: Mapping[str, float], years: int) -> list[Table]:
    options = stock.catch_options(basis.model.stock)
    if dict(catches) not in options.values():
        options = {"Your catches": catches, **options}
    rows = stock.decision_table(basis, options, years)
    calendar = rows["year"].unique()[1:]
    chosen = calendar[::-1][:: -(-len(calendar) // 10)][::-1]
    measures: dict[str, Any] = {"status": ("Biomass as a share of B_MSY", words.percent)}
    if isinstance(basis, Posterior):
        measures = {"probability_above_bmsy": ("The chance of being above B_MSY", words.short_chance), **measures}
    found = []
    for measure, (title, write) in measures.items():
        wide = rows.pivot(index="option", columns="year", values=measure).loc[list(options), chosen].map(write)
        wide.insert(0, "Catch a year", rows.groupby("option")["catch_t"].first().map(words.tonnes))
        how = "Each row holds one catch steady, shared among the fleets as it was last year unless it is your own."
        shown = wide.rename_axis(index="Option", columns=None).reset_index()
        found.append(Table(f"decisions-{measure.split('_')[0]}", f"{title}, by catch and year", how, shown, rows))
    return found
