"""The fit to each age sample, and the path of the sampler. Gilbert & Phillips (2003), Figures 4 and 8."""

import numpy as np
import pandas as pd

from baglimit.components.reports import panels, theme
from baglimit.components.reports.view import Chart
from baglimit.engine.stock import Posterior

MOST_PANELS = 36


def ages_by_year(key: str, name: str, rows: pd.DataFrame) -> Chart:
    years = np.sort(rows["year"].unique())
    shown, hover = rows[rows["year"].isin(years[-MOST_PANELS:])], "Age %{x}: %{y:.1%}<extra></extra>"
    each = [
        (f"{year:.0f}", [
            theme.bars(own["age"], own["observed"], "Observed", theme.SKY, hovertemplate=hover),
            theme.line(own["age"], own["expected"], "Model", theme.INK, line={"width": 1.4}, hovertemplate=hover),
        ])
        for year, own in shown.groupby("year")
    ]  # fmt: skip
    top = 1.05 * shown[["observed", "expected"]].to_numpy().max()
    x = theme.axis("Age (years)", range=[rows["age"].min() - 1, rows["age"].max() + 1])
    figure = panels.figure(each, x, theme.percent_axis("Share of fish", range=[0, top]), columns=4, row_height=80)
    which = f"the last {MOST_PANELS} of {len(years)} years" if len(years) > MOST_PANELS else "year by year"
    how = (
        "Each panel is one year's sample. A strong year class is a peak that moves one age to the right each year, and "
        "the line should follow it. The last age holds all older fish too."
    )
    return Chart(key, f"{name}, {which}", how, figure, rows)


def chain_trace(posterior: Posterior) -> Chart:
    rows = pd.DataFrame({"chain": posterior.chains + 1, "step": posterior.steps + 1, **posterior.quantities})
    rows = rows.sort_values(["chain", "step"]).assign(draw=np.arange(1, posterior.draws + 1))
    odd = rows["chain"] % 2 == 1
    traces = [
        theme.line(rows["draw"], rows["current_biomass_t"].where(own), "Chains", colour, line={"width": 1},
                   mode="lines" if posterior.draws >= 500 else "lines+markers", marker={"size": 3},
                   hovertemplate="%{y:,.0f} t<extra></extra>")
        for own, colour in ((odd, theme.BLUE), (~odd, theme.ORANGE))
    ]  # fmt: skip
    how = (
        "The draws in the order in which they were made, with the colour changing at each new chain. They should make "
        "one level band. A drift, a flat stretch or a chain apart from the rest means that the intervals are rough."
    )
    figure = theme.figure(
        traces, theme.axis("Draw, chain after chain"), theme.axis("Biomass now (t)"), showlegend=False
    )
    return Chart("chains", "The sampler's chains", how, figure, rows)
