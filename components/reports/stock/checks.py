"""How well the model fits, and how much its answer depends on the data and the assumptions."""

from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine.stock import Assessment, Comparison, Posterior, Profile, tables

from . import samples

_QUANTITIES = {
    "status": "Biomass now ÷ B_MSY",
    "virgin_biomass_t": "Unfished biomass (t)",
    "current_biomass_t": "Biomass now (t)",
    "bmsy_t": "B_MSY (t)",
    "msy_t": "MSY (t)",
}

_RECENT_YEARS = 15


def verdict(basis: Assessment | Posterior) -> str:
    """What stands before any status that rests on this fit. Empty if it can be relied on."""
    return f"Do not rely on this fit: {'; '.join(basis.reservations)}." if basis.reservations else ""


def convergence_note(best: Assessment) -> str:
    found = best.convergence
    if not found.estimated:
        return "Nothing is estimated: the model is run with the values given."
    edge = f" {len(found.at_bounds)} stopped at the edge of the allowed range." if found.at_bounds else ""
    return (
        f"The fit of {words.plural(found.estimated, 'value')} settled, to within a hundredth of a standard error. "
        f"{found.starts_agreeing} of {found.starts} starting points led to it.{edge}"
    )


def fit_table(best: Assessment) -> Table:
    columns: Columns = {
        "Data": ("data", str),
        "Number": ("observations", words.whole),
        "Misses ÷ stated error": ("residual_sd", "{:.2f}".format),
        "Misfit score": ("negative_log_likelihood", "{:,.1f}".format),
    }
    how = (
        "Misses should be about as large as the stated error, which gives 1. The score is the negative log-likelihood, "
        f"where lower is better. {convergence_note(best)}"
    )
    return Table.of("fit", "The fit, by type of data", how, best.fits, columns)


def fits(best: Assessment) -> list[Any]:
    charts: list[Any] = []
    by_year = []
    by_data = best.residuals.groupby("data", sort=False)
    for i, (name, rows) in enumerate(sorted(by_data, key=lambda pair: pair[1]["kind"].iloc[0] != "index"), 1):
        if rows["kind"].iloc[0] == "ages":
            charts += [_mean_ages(f"ages-{i}", name, rows), _age_residuals(f"residuals-{i}", name, rows)]
            by_year.append(samples.ages_by_year(f"ages-by-year-{i}", name, rows))
        else:
            charts.append(_series(f"series-{i}", name, rows.sort_values("year")))
    return [*charts, fit_table(best), *by_year]


def _series(key: str, name: str, rows: pd.DataFrame) -> Chart:
    spread: dict[str, Any] = {"error_y": theme.whiskers(rows["observed"], rows["low"], rows["high"], theme.MUTED)}
    kind = rows["kind"].iloc[0]
    traces = [
        theme.points(rows["year"], rows["observed"], "Observed", **({} if kind == "temperature" else spread)),
        theme.line(rows["year"], rows["expected"], "Model", mode="lines+markers", marker={"size": 4}),
    ]
    unit = {"biomass": "Biomass (t)", "index": "Index", "temperature": "Degrees"}[kind]
    axis = theme.axis(unit, hoverformat=",.3r", rangemode="normal" if kind == "temperature" else "tozero")
    how = (
        "Bars are each observation's 90% error. The model should pass through about nine in ten, with no long "
        "run of misses."
    )
    return Chart(key, name, how, theme.figure(traces, theme.year_axis(), axis, hovermode="x unified"), rows)


def _mean_ages(key: str, name: str, rows: pd.DataFrame) -> Chart:
    means = rows.groupby("age", as_index=False)[["observed", "expected"]].mean()
    traces = [
        theme.bars(means["age"], means["observed"], "Observed", theme.SKY),
        theme.line(means["age"], means["expected"], "Model", theme.INK),
    ]
    figure = theme.figure(traces, theme.axis("Age (years)"), theme.percent_axis("Share of fish"), hovermode="x unified")
    return Chart(
        key, name, "The mean of all the samples. A steady miss at some ages points to the selectivity.", figure, rows
    )


def _age_residuals(key: str, name: str, rows: pd.DataFrame) -> Chart:
    signs = {"More than the model": (1, theme.BLUE, "circle"), "Fewer": (-1, theme.RED, "circle-open")}
    traces = [
        theme.points(own["year"], own["age"], label, colour, symbol, text=own["residual"].round(2),
                     marker={"size": 1 + 3.5 * np.sqrt(own["residual"].abs().clip(upper=16)), "line": {"width": 1}},
                     hovertemplate="%{x}, age %{y}: %{text}<extra></extra>")
        for label, (sign, colour, symbol) in signs.items()
        for own in [rows[sign * rows["residual"] > 0]]
    ]  # fmt: skip
    figure = theme.figure(traces, theme.year_axis(), theme.axis("Age (years)"))
    figure["layout"]["legend"]["itemsizing"] = "constant"
    how = (
        "A circle's area is the size of the miss. They should look scattered: a diagonal is a year class that the "
        "model has wrong."
    )
    return Chart(key, f"{name}, residuals", how, figure, rows)


def profile(found: Profile) -> Chart:
    traces = [
        theme.line(own["value"], own["change"], name, *((theme.INK, "solid") if name == "Total" else style),
                   line={"width": 3.2 if name == "Total" else 1.8})
        for name, own, style in theme.styled(found.table, "data")
    ]  # fmt: skip
    low, high = (words.amount(end) if end else "beyond the plot" for end in (found.low, found.high))
    top = min(12, max(3, 1.1 * found.table["change"].max()))
    return Chart(
        "profile",
        f"Likelihood profile: {found.label[0].lower()}{found.label[1:]}, with a 95% interval from {low} to {high}",
        "Everything else is refitted at each value. Each type of data prefers the value where its own curve is lowest: "
        "where those lie far apart, the data disagree. The interval is where the total is under the dashed level.",
        theme.figure(
            traces, theme.axis(found.label), theme.axis("Rise in misfit (negative log-likelihood)", range=[0, top]),
            shapes=[theme.level(1.92), theme.upright(found.estimate, label="assessment")], hover=".2f",
        ),
        found.table,
    )  # fmt: skip


def parameters(best: Assessment, posterior: Posterior | None) -> Table:
    columns: Columns = {
        "Parameter": ("label", str),
        "Best fit": ("estimate", words.amount),
        "5%": ("low", words.amount),
        "Median": ("median", words.amount),
        "95%": ("high", words.amount),
        "Effective draws": ("ess", words.whole),
        "Chains agree": ("rhat", "{:.3f}".format),
    }
    how = (
        "The chains agree if their R-hat is under 1.05. Effective draws are what the correlated draws are worth as "
        "independent ones."
    )
    return Table.of("parameters", "Parameters", how, tables.parameter_table(best, posterior), columns)


def posteriors(best: Assessment, posterior: Posterior) -> list[Any]:
    draws = tables.draw_table(posterior)
    histograms = [
        Chart(
            f"posterior-{name.removesuffix('_t').replace('_', '-')}",
            label,
            f"The spread of {posterior.draws:,} draws from the posterior. The dotted line is the best fit.",
            theme.figure(
                [theme.histogram(draws[name], label)],
                theme.axis(label),
                theme.percent_axis("Share of draws"),
                shapes=[theme.upright(getattr(best, name))],
                showlegend=False,
                bargap=0.05,
            ),
            draws,
        )
        for name, label in _QUANTITIES.items()
    ]
    return [*histograms, samples.chain_trace(posterior)] if best.convergence.estimated else histograms


def _retrospective(found: Comparison) -> theme.Figure:
    """The last years, where the runs part."""
    recent = found.biomass[found.biomass["year"] >= found.biomass["year"].max() - _RECENT_YEARS]
    traces = [
        theme.line(own["year"], own["status"], name, *(style if i else (theme.INK, "solid")),
                   line={"width": 1.5 if i else 3})
        for i, (name, own, style) in enumerate(theme.styled(recent, "run"))
    ]  # fmt: skip
    status = theme.percent_axis("Biomass ÷ B_MSY", rangemode="tozero")
    return theme.figure(traces, theme.year_axis(), status, shapes=[theme.level(1)], hover=".0%")


def _statuses(found: Comparison) -> theme.Figure:
    """A bar for each run, from B_MSY to where it leaves the stock."""
    status = found.table["status"].to_numpy(dtype=float)
    colours = [theme.INK, *np.where(status[1:] < 1, theme.RED, theme.BLUE)]
    look = {"base": 1, "marker": {"color": colours}, **theme.labelled(map(words.percent, status))}
    low, high = np.nanmin([1, *status]), np.nanmax([1, *status])
    room = 0.25 * (high - low) + 0.01
    x = theme.percent_axis("Last biomass ÷ B_MSY", range=[low - room, high + room])
    names = [theme.wrapped(name, 26) for name in found.table["run"]]
    height = max(theme.rows_height(names), 300)
    return theme.bar_rows(status - 1, names, x, look, shapes=[theme.upright(1, dash="dash")], meta={"height": height})


def comparison(found: Comparison, key: str, title: str) -> list[Any]:
    figure = _retrospective(found) if key == "retrospective" else _statuses(found)
    columns: Columns = {
        "Run": ("run", str),
        "Unfished (t)": ("virgin_biomass_t", words.whole),
        "B_MSY (t)": ("bmsy_t", words.whole),
        "MSY (t)": ("msy_t", words.whole),
        "Last biomass (t)": ("current_biomass_t", words.whole),
        "÷ B_MSY": ("status", words.percent),
        "Misfit score": ("negative_log_likelihood", "{:,.1f}".format),
        "Note": ("note", str),
    }
    rho = (
        ""
        if found.mohns_rho is None
        else f": off by {words.percent(found.mohns_rho, signed=True)} on average (Mohn's ρ)"
    )
    how = "Each run is a whole fit. Where they differ, the answer rests on that choice, which no interval shows."
    return [
        Chart(key, title + rho, how, figure, found.biomass),
        Table.of(f"{key}-runs", "The runs", how, found.table, columns),
    ]
