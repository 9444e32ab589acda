"""What the assessment says of the catch, the year classes, selectivity and yield."""

from itertools import cycle
from typing import Any

from baglimit.components.reports import theme
from baglimit.components.reports.view import Chart
from baglimit.engine.stock import Assessment, Posterior, tables

_PATTERNS = ("", "/", ".", "x")


def catch(best: Assessment) -> list[Chart]:
    rows = tables.catch_table(best)
    fleets = theme.styled(rows, "fleet")
    catches = [
        theme.bars(own["year"], own["catch_t"], name, colour, marker={"pattern": {"shape": pattern, "size": 4}},
                   hovertemplate="%{y:,.0f} t")
        for (name, own, (colour, _)), pattern in zip(fleets, cycle(_PATTERNS))
    ]  # fmt: skip
    rates = [theme.line(own["year"], own["rate"], name, *style) for name, own, style in fleets]
    if len(fleets) > 1:
        total = rows.drop_duplicates("year")
        rates.append(theme.line(total["year"], total["total_rate"], "All fleets", theme.INK))
    return [
        Chart(
            "catch",
            "Catch, by fleet",
            "A catch above MSY cannot last. A stock below B_MSY may not support even MSY.",
            theme.figure(catches, theme.year_axis(), theme.axis("Catch (t)"), barmode="stack", bargap=0.1,
                         shapes=[theme.level(best.msy_t, label="MSY")], hovermode="x unified", showlegend=True),
            rows,
        ),
        Chart(
            "exploitation",
            "Exploitation rate",
            "The share of the fish that a fleet can catch that it took in the year. The dashed level gives MSY.",
            theme.figure(rates, theme.year_axis(), theme.percent_axis("Share taken", rangemode="tozero"),
                         shapes=[theme.level(best.msy_rate, label="Rate at MSY")], hover=".1%"),
            rows,
        ),
    ]  # fmt: skip


def year_classes(best: Assessment, posterior: Posterior | None) -> list[Chart]:
    rows = tables.year_class_table(best, posterior)
    strength = "median" if posterior else "ycs"
    sources = {
        "estimated": ("Estimated", theme.BLUE),
        "temperature": ("From temperature", theme.ORANGE),
        "average": ("Taken as average", theme.GREY),
    }
    bars = []
    for source, own in rows.groupby("source"):
        spread: dict[str, Any] = {}
        if posterior and source != "average":
            spread["error_y"] = theme.whiskers(own["median"], own["low"], own["high"]) | {"width": 0, "thickness": 1}
        bars.append(theme.bars(own["year"], own[strength], *sources[source], **spread))
    if (tied := (rows["source"] == "estimated") & rows["from_temperature"].notna()).any():
        bars.append(
            theme.points(rows["year"][tied], rows["from_temperature"][tied], "What temperature predicts", theme.RED,
                         "circle-open", marker={"size": 6, "line": {"width": 1.5}})
        )  # fmt: skip
    axis = theme.axis("Strength (1 is average)", rangemode="tozero")
    charts = [
        Chart(
            "year-classes",
            "Year class strength",
            "The young fish from each year's spawning, against the average, with 90% intervals where they "
            "are estimated. Only those marked as estimated were fitted one by one. A circle shows what temperature "
            "alone would have given.",
            theme.figure(bars, theme.year_axis("Year of spawning"), axis, barmode="overlay", showlegend=True,
                         shapes=[theme.level(1, dash="dot")], hover=".2f"),
            rows,
        )
    ]  # fmt: skip
    if len(warm := rows.dropna(subset="temperature").sort_values("temperature")):
        traces = [
            *(theme.points(own["temperature"], own[strength], *sources[source],
                           "circle" if source == "estimated" else "circle-open", text=own["year"],
                           hovertemplate="%{text}: %{y:.2f}<extra></extra>")
              for source, own in warm.groupby("source")),
            theme.line(warm["temperature"], warm["from_temperature"], "Fitted curve", theme.RED, hoverinfo="skip"),
        ]  # fmt: skip
        how = (
            "Each dot is a year of spawning. Solid ones were estimated from the data, and are the evidence for the "
            "curve. Hollow ones were not, and lie on it where temperature alone sets the year class."
        )
        figure = theme.figure(traces, theme.axis("Temperature at spawning (degrees)"), axis)
        charts.append(Chart("temperature", "Year classes against temperature", how, figure, warm))
    return charts


def selectivity(best: Assessment, posterior: Posterior | None) -> Chart:
    rows, traces = tables.selectivity_table(best, posterior), []
    for name, own, (colour, dash) in theme.styled(rows, "fleet"):
        estimated = own["estimated"].any()
        if posterior and estimated:
            traces.append(theme.band(own["age"], own["low"], own["high"], name, colour, showlegend=False))
        label = f"{name} ({'estimated' if estimated else 'given'})"
        traces.append(theme.line(own["age"], own["selectivity"], label, colour, dash))
    return Chart(
        "selectivity",
        "Selectivity, by age",
        "How easily each fleet catches each age, against the age that it catches most easily. Bands are 90% intervals.",
        theme.figure(traces, theme.axis("Age (years)"), theme.axis("Selectivity", range=[0, 1.05]),
                     hover=".2f", showlegend=True),
        rows,
    )  # fmt: skip


def yield_curve(best: Assessment) -> Chart:
    rows = tables.yield_table(best)
    last = sum(best.stock.last_catch_t.values())
    hover = {"hovertemplate": "%{y:,.0f} t from %{x:,.0f} t<extra></extra>"}
    traces = [
        theme.line(rows["biomass_t"], rows["yield_t"], "Lasting catch", **hover),
        theme.points([best.bmsy_t], [best.msy_t], "MSY", theme.INK, "diamond", marker={"size": 11}, **hover),
        theme.points(
            [best.current_biomass_t], [last], "Now, with last year's catch", theme.RED, marker={"size": 11}, **hover
        ),
    ]
    return Chart(
        "yield",
        "The catch that each biomass can sustain",
        "With average year classes, a catch above the curve shrinks the stock, and one below it lets the stock grow.",
        theme.figure(
            traces, theme.axis("Biomass (t)", rangemode="tozero"), theme.axis("Catch a year (t)", rangemode="tozero")
        ),
        rows,
    )
