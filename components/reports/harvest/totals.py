"""The total by stratum, the steps that lead to it, its bootstrap, and the days behind it."""

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table

from .measures import Shown


def _adjustments(shown: Shown) -> pd.DataFrame:
    rows = shown.rows(shown.harvest.steps)
    return rows[(rows["kind"] == "adjustment") & (rows["added"] != 0)]


def reconciliation(shown: Shown) -> str:
    """Why the strata add to less than the headline. Empty if they do not."""
    if (added := _adjustments(shown)).empty:
        return ""
    strata, more = shown.write(shown.harvest.unadjusted[shown.key].estimate), shown.write(added["added"].sum())
    steps = "; ".join(added["step"][:4]) + "; and more" * (len(added) > 4)
    return f"The strata add to {strata}. The other {more} is what flights cannot see: {steps}."


def _before(shown: Shown) -> str:
    return ", before adjustments" if len(_adjustments(shown)) else ""


def strata_chart(shown: Shown) -> Chart:
    rows, traces = shown.rows(shown.harvest.strata), []
    for i, ((season, day_type), own) in enumerate(rows.groupby(["season", "day_type"], sort=False)):
        values = own[["estimate", "low", "high"]].T.to_numpy() / shown.per_unit
        look = {"pattern": {"shape": "/" if i % 2 else "", "size": 5, "fgcolor": "white", "solidity": 0.25,
                            "bgcolor": theme.SERIES[i // 2 % 6]}}  # fmt: skip
        name = ", ".join(part for part in (season, day_type) if part != "all") or "All days"
        traces.append(
            theme.bars([theme.wrapped(area, 14) for area in own["area"]], values[0], name, theme.SERIES[i // 2 % 6],
                       marker=look, error_y=theme.whiskers(*values), hovertemplate="%{y:,.3r}")
        )  # fmt: skip
    return Chart(
        "strata",
        f"{shown.label}, by area and stratum{_before(shown)}",
        "Each bar is a stratum's mean day times its days, before any adjustment, with its 90% interval.",
        theme.figure(traces, theme.axis("Area", type="category"), theme.axis(shown.label), hovermode="x unified"),
        rows,
    )


def strata_table(shown: Shown) -> Table:
    harvest = shown.harvest
    total = pd.DataFrame(
        [{"area": "All areas", "season": "all", "measure": shown.key, **vars(harvest.unadjusted[shown.key])}]
    )
    parts = [shown.rows(harvest.strata), shown.rows(harvest.areas).assign(season="all"),
             shown.rows(harvest.seasons).assign(area="All areas"), total]  # fmt: skip
    rows = (
        pd.concat(parts, ignore_index=True).fillna({"day_type": "all"}).drop_duplicates(["area", "season", "day_type"])
    )
    if len(added := _adjustments(shown)):
        more = pd.DataFrame({"area": "+ " + added["step"], "measure": shown.key, "estimate": added["added"]})
        last = pd.DataFrame([{"area": "Total, as in the headline", "measure": shown.key, **vars(shown.total)}])
        rows = pd.concat([rows, more, last], ignore_index=True)
    columns: Columns = {
        "Area": ("area", str),
        "Season": ("season", str),
        "Day type": ("day_type", str),
        "Days": ("days", words.whole),
        "Surveyed": ("surveyed_days", words.whole),
        "Mean day": ("daily_estimate", shown.bare),
        "Total": ("estimate", shown.bare),
        "Mean of resamples": ("mean", shown.bare),
        "5%": ("low", shown.bare),
        "95%": ("high", shown.bare),
        "CV": ("cv", words.percent),
    }
    how = (
        "Totals are the data's own, not the mean of the resamples. Rows marked all are sums of those above. Any "
        "adjustments follow, and lead to the headline. CV is the standard error ÷ the total."
    )
    return Table.of("strata-table", f"{shown.label}, by stratum", how, rows, columns)


def steps(shown: Shown) -> Chart:
    rows = shown.rows(shown.harvest.steps)
    rows = rows[rows["added"].abs() > 1e-9 * shown.total.estimate]
    added, running = rows["added"] / shown.per_unit, rows["estimate"] / shown.per_unit
    names = [*(theme.wrapped(step, 26) for step in rows["step"]), "<b>Total</b>"]
    colours = [{"sample": theme.SKY, "survey": theme.BLUE}.get(kind, theme.ORANGE) for kind in rows["kind"]]
    labels = [
        *(("+" if i else "") + shown.bare(value) for i, value in enumerate(rows["added"])),
        shown.bare(shown.total.estimate),
    ]
    total = shown.total.estimate / shown.per_unit
    look = {"marker": {"color": [*colours, theme.INK]}, "base": [*(running - added), 0], **theme.labelled(labels)}
    x = theme.axis(shown.label, range=[0, 1.2 * total or 1])
    figure = theme.bar_rows([*added, total], names, x, look, meta={"height": theme.rows_height(names)})
    how = (
        "Each bar adds what the one before left out. Blue steps scale up the sample, and orange ones add what "
        "flights cannot see."
    )
    return Chart("steps", "From the interviews to the total", how, figure, rows)


def bootstrap(shown: Shown) -> Chart:
    draws, total, scale = shown.harvest.draws[shown.key], shown.total, shown.per_unit
    marks = [
        theme.shaded(total.low / scale, total.high / scale),
        theme.upright(total.estimate / scale, dash="solid", label="estimate"),
    ]
    if (truth := shown.harvest.truth.get(shown.key)) is not None:
        marks.append(theme.upright(truth / scale, theme.RED, "dash", "truth", y1=0.9))
    bars = theme.histogram(draws / scale, "Resamples")
    shares = theme.percent_axis("Share of resamples", range=[0, 1.25 * bars["y"].max()])
    return Chart(
        "bootstrap",
        "How sure the total is",
        f"The totals from {len(draws):,} resamples of days, and of boats within days. The grey stretch holds "
        "90% of them.",
        theme.figure([bars], theme.axis(shown.label), shares, shapes=marks, showlegend=False, bargap=0.05),
        pd.DataFrame({shown.key: draws}),
    )


def season_bootstraps(shown: Shown) -> list[Chart]:
    """None if there is only one season, whose draws are the total's."""
    draws = shown.harvest.season_draws[shown.key] / shown.per_unit
    if draws.shape[1] < 2:
        return []
    charts = []
    for place, row in enumerate(shown.rows(shown.harvest.seasons).itertuples(), 1):
        low, estimate, high = (value / shown.per_unit for value in (row.low, row.estimate, row.high))
        bars, marks = theme.histogram(draws[row.season], "Resamples"), [theme.shaded(low, high)]
        marks.append(theme.upright(estimate, dash="solid", label="estimate"))
        shares = theme.percent_axis("Share of resamples", range=[0, 1.25 * bars["y"].max()])
        charts.append(
            Chart(
                f"bootstrap-{place}",
                f"{words.capital(row.season)}: {shown.write(row.estimate)}{_before(shown)}",
                f"This season's total in each of {len(draws):,} resamples. The grey stretch holds 90% of them. A long "
                "tail or a second hump means that a few days decide much of it.",
                theme.figure([bars], theme.axis(shown.label), shares, shapes=marks, showlegend=False, bargap=0.05),
                pd.DataFrame({"season": row.season, shown.key: shown.harvest.season_draws[shown.key][row.season]}),
            )
        )
    return charts


def days(shown: Shown) -> Table:
    rows = shown.harvest.days
    columns: Columns = {
        "Date": ("date", words.day),
        "Area": ("area", str),
        "Season": ("season", str),
        "Day type": ("day_type", str),
        "Aerial count": ("aerial_count", words.whole),
        "Interviewed": ("interviewed_boats", words.whole),
        "Scaled by": ("ratio", "{:.1f}".format),
        shown.label: (shown.key, shown.bare),
        "Weak because": ("reasons", str),
    }
    title = f"Day by day: {rows['weak'].sum():,} of {len(rows):,} are weak, and come first"
    how = (
        "Each day's interviews are scaled by the boats counted ÷ the interviewed boats that were fishing at the flight."
    )
    return Table.of("days", title, how, rows.sort_values("weak", ascending=False, kind="stable"), columns)


def imputed(shown: Shown) -> list[Table]:
    harvest = shown.harvest
    shares: Columns = {
        "Kind": ("kind", str),
        shown.label: ("amount", shown.bare),
        "Share of the total": ("share", words.tenths),
    }
    each: Columns = {"Kind": ("kind", str), "Date": ("date", words.day), "Area": ("area", str),
                     "Row": ("row", "{:.0f}".format), "What was done": ("action", str)}  # fmt: skip
    how = "Where a value was missing, one was taken from similar boats or days. It was never taken as zero."
    return [
        Table.of("imputed", "What rests on imputed values", how, shown.rows(harvest.imputed), shares),
        Table.of("imputations", "Each imputation", how, harvest.imputations, each),
    ]
