"""The raw counts and the population, which the model starts from."""

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart
from baglimit.engine.effort import Survey

from .effects import FACTORS, level_names, subject_of

_GROUPS = {"weekday": theme.BLUE, "offshore": theme.BLUE, "all": theme.BLUE, "not recorded": theme.MUTED}
_HOW = (
    "Each box holds the middle half of the counts, with a line at the median and a dashed one at the mean. Whiskers "
    "hold 90%. Nothing is allowed for, so a difference may come from when and where the counts were made: see What "
    "drives it."
)


def raw(table: pd.DataFrame, unit: str, region: str | None) -> list[Chart]:
    return [_boxes(str(factor), rows, unit, region) for factor, rows in table.groupby("factor", sort=False)]


def _boxes(factor: str, rows: pd.DataFrame, unit: str, region: str | None) -> Chart:
    parts = {"lowerfence": "low", "q1": "lower_quartile", "median": "median", "q3": "upper_quartile",
             "upperfence": "high", "mean": "mean"}  # fmt: skip
    traces = [
        {"type": "box", "name": words.capital(str(group)), "x": level_names(factor, own["level"]),
         "line": {"width": 1.2, "color": _GROUPS.get(str(group), theme.RED)}, "yhoverformat": ",.1f",
         **{part: own[column] for part, column in parts.items()}}
        for group, own in rows.groupby("group", sort=False)
    ]  # fmt: skip
    order = level_names(factor, rows["level"].drop_duplicates())
    x = theme.axis("Fishing year" if factor == "year" else FACTORS[factor], type="category", categoryarray=order)
    figure = theme.figure(
        traces, x, theme.axis(unit, rangemode="tozero"), boxmode="group", boxgap=0.2, showlegend=len(traces) > 1
    )
    title = f"Raw counts, by {subject_of(factor)}" + (f": {region}" if region else "")
    return Chart(f"raw-{factor.replace('_', '-')}", title, _HOW, figure, rows)


def population(survey: Survey, regions: list[str]) -> list[Chart]:
    """None without a population table. Regions that share one have one line."""
    own = {region: survey.population[region] for region in regions if region in survey.population}
    if any(region not in own for region in regions) and "all" in survey.population:
        own["All regions"] = survey.population["all"]
    if not own:
        return []
    rows = pd.concat(
        pd.DataFrame({"region": name, "year": people.index, "population": people.to_numpy()})
        for name, people in own.items()
    )
    traces = [
        theme.line(each["year"], each["population"], name, *style, mode="lines+markers", marker={"size": 4})
        for name, each, style in theme.styled(rows, "region")
    ]
    how = (
        "Dots are the figures given, and the model takes growth as steady between them. More people make more trips, "
        "so the trend in trips per person is what is left once this growth is taken out."
    )
    y = theme.axis("People", rangemode="tozero")
    figure = theme.figure(traces, theme.year_axis(), y, hover=",.0f", showlegend=len(traces) > 1)
    return [Chart("population", "Population", how, figure, rows)]
