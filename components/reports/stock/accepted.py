"""An accepted assessment's own history, its fishing at age, and the self-check."""

from collections.abc import Callable
from itertools import cycle

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Table
from baglimit.engine.stock import AcceptedAssessment
from baglimit.engine.stock.accepted import checks

from .standing import Standing

_PATTERNS = ("", "/", ".", "x")
_MOST_FLEETS_SHOWN = 7


def _shown_fleets(stock: AcceptedAssessment) -> pd.DataFrame:
    """Fleets × those shown. Beyond a few, the small ones are added together, with the recreational ones apart."""
    names, order = np.array(stock.fleets.names, dtype=object), np.argsort(-stock.fleet_catch_t, kind="stable")
    labels = names.copy()
    if len(names) > _MOST_FLEETS_SHOWN:
        small = order[_MOST_FLEETS_SHOWN - 2 :]
        labels[small] = np.where(np.isin(names[small], stock.recreational), "Other recreational", "The rest")
    return pd.get_dummies(labels, dtype=float)[list(dict.fromkeys(labels[order]))]


def catch(stock: AcceptedAssessment) -> list[Chart | Table]:
    past, shown = stock.past, _shown_fleets(stock)
    parts: list[Chart | Table] = []
    if not np.isnan(past.dead_t).all():
        bars = [
            theme.bars(past.years, past.dead_t @ shown[name], name, colour, hovertemplate="%{y:,.0f} t",
                       marker={"pattern": {"shape": pattern, "size": 4}})
            for name, colour, pattern in zip(shown, cycle(theme.SERIES), cycle(_PATTERNS))
        ]  # fmt: skip
        msy = [theme.level(stock.msy_t, label="MSY")] if stock.msy_t else []
        figure = theme.figure(bars, theme.year_axis(), theme.axis("Dead catch (t)"), barmode="stack", bargap=0.1,
                              shapes=msy, hovermode="x unified", showlegend=True)  # fmt: skip
        rows = pd.DataFrame(past.dead_t, pd.Index(past.years, name="year"), list(stock.fleets.names))
        how = "The assessment's own figures, for the fish kept and those that died after release."
        parts.append(Chart("catch", "Dead catch, by fleet", how, figure, rows.reset_index(allow_duplicates=True)))
    return [*parts, fleets(stock)]


def fleets(stock: AcceptedAssessment) -> Table:
    rows = pd.DataFrame({
        "fleet": stock.fleets.names, "recreational": np.isin(stock.fleets.names, stock.recreational),
        "dead_t": stock.fleet_catch_t, "kept_t": stock.past.kept_t[-1], "highest_f": stock.fleets.f.max(axis=1),
    })  # fmt: skip
    columns = {
        "Fleet": ("fleet", str), "Recreational": ("recreational", lambda marked: "Yes" if marked else "No"),
        "Dead": ("dead_t", words.tonnes), "Kept": ("kept_t", words.tonnes), "Highest F": ("highest_f", words.amount),
    }  # fmt: skip
    how = "A rule acts on the fleets that you mark as recreational. Mark those of their dead discards too."
    return Table.of("fleets", f"The fleets in {stock.last_year}", how, rows, columns)


def recruits(stock: AcceptedAssessment) -> list[Chart]:
    past, lag = stock.past, int(stock.biology.ages[0])
    parents = pd.Series(past.spawning).shift(lag).to_numpy()
    rows = pd.DataFrame({"year": past.years, "recruits": past.recruits, "spawning_biomass": parents})
    rows["on_the_curve"] = stock.curve.recruits(parents)
    axis = theme.axis(f"Recruits of age {lag} (thousands)", rangemode="tozero")
    by_year = [
        theme.bars(past.years, past.recruits, "Assessed", theme.SKY),
        theme.line(past.years, rows["on_the_curve"], "On the curve", theme.INK),
    ]
    spawning = np.linspace(0, max(past.spawning.max(), stock.curve.unfished_spawning), 120)
    hover = "%{customdata}: %{y:,.0f}<extra></extra>"
    against = [
        *(
            theme.points(own["spawning_biomass"], own["recruits"], name, colour, symbol, customdata=own["year"],
                         hovertemplate=hover)
            for own, name, colour, symbol in (
                (rows[:-10], "Earlier", theme.GREY, "circle"), (rows[-10:], "Last ten years", theme.RED, "diamond"),
            )
        ),
        theme.line(spawning, stock.curve.recruits(spawning), "Curve", theme.INK, hoverinfo="skip"),
    ]  # fmt: skip
    ratio = checks.recruits_against_curve(stock)
    how = "" if np.isnan(ratio) else f" The last ten years' were {words.percent(ratio)} of those on the curve."
    return [
        Chart("recruits", "Recruits in each year", f"The assessment's own estimates.{how}",
              theme.figure(by_year, theme.year_axis(), axis, hover=",.0f"), rows),
        Chart("stock-recruit", "Recruits against their parents",
              "A projection takes its recruits from this curve, unless you choose those of the last ten years.",
              theme.figure(against, theme.axis("Spawning biomass", rangemode="tozero"), axis), rows),
    ]  # fmt: skip


def at_age(stock: AcceptedAssessment) -> list[Chart]:
    ages, shown, year = stock.biology.ages, _shown_fleets(stock), stock.last_year
    f = pd.DataFrame(stock.fleets.f.T @ shown.to_numpy(), pd.Index(ages, name="age"), shown.columns)
    lines = [theme.line(ages, f[name], name, *style) for name, style in zip(f, theme.styles(), strict=False)]
    spawning = stock.last_numbers * stock.biology.output
    shares = {"Of the fish": stock.last_numbers, "Of the spawning biomass": spawning}
    rows = pd.DataFrame({"age": ages, "numbers": stock.last_numbers, "share_of_spawning": spawning / spawning.sum()})
    bars = [
        theme.bars(ages, each / each.sum(), name, colour)
        for (name, each), colour in zip(shares.items(), (theme.SKY, theme.INK), strict=True)
    ]
    age = theme.axis("Age (the last is a plus group)")
    return [
        Chart("selectivity", f"Fishing mortality at age in {year}",
              "A projection keeps this pattern. A rule changes it for the recreational fleets.",
              theme.figure(lines, age, theme.axis("F (a year)", rangemode="tozero"), hover=".3f", showlegend=True),
              f.reset_index(allow_duplicates=True)),
        Chart("ages", f"The stock at age in {year}", "Each age's share, at the start of the year.",
              theme.figure(bars, age, theme.percent_axis("Share"), hover=".1%"), rows),
    ]  # fmt: skip


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= value < 1e9 else f"{value:,.5g}"


def reference_points(now: Standing, stock: AcceptedAssessment) -> Table:
    year, f = stock.last_year, stock.past.f[-1]
    figures: list[tuple[str, float | None, Callable[[float], str]]] = [
        (f"Spawning biomass in {year}", stock.past.spawning[-1], now.amount),
        ("Its standard error ÷ the estimate", stock.spawning_cv, words.percent),
        ("Unfished spawning biomass", stock.curve.unfished_spawning, now.amount),
        (f"{year} ÷ unfished", stock.depletion, words.tenths),
        ("Spawning biomass at MSY", stock.spawning_msy, now.amount),
        ("MSY, a year", stock.msy_t, words.tonnes),
        (f"Dead catch in {year}", stock.fleet_catch_t.sum(), words.tonnes),
        (f"F in {year}", f, words.amount),
        ("F at MSY", stock.f_msy, words.amount),
        ("Steepness", stock.curve.steepness, words.amount),
        ("Spread of recruits (sigma-R)", stock.curve.sigma, words.amount),
    ]
    known = [
        (label, value, write(value)) for label, value, write in figures if value is not None and not np.isnan(value)
    ]
    rows = pd.DataFrame(known, columns=["figure", "value", "shown"])
    title = f"The assessment's own figures{f' ({stock.program})' * bool(stock.program)}"
    shown = pd.DataFrame({"Figure": rows["figure"], "Value": rows["shown"]})
    return Table(
        "reference-points", title, "As the assessment gives them. None is refitted.", shown, rows.drop(columns="shown")
    )


def self_check(stock: AcceptedAssessment) -> Table:
    """The worst year of each check."""
    rows = stock.checks.assign(difference=checks.differences(stock.checks))
    worst = rows.loc[rows["difference"].abs().fillna(np.inf).groupby(rows["check"], sort=False).idxmax()]
    columns = {
        "Check": ("check", str), "Year": ("year", "{:.0f}".format),
        "The assessment's": ("reported", _figure), "Ours": ("recomputed", _figure),
        "Difference": ("difference", lambda share: words.percent(share, 2, signed=True)),
    }  # fmt: skip
    how = (
        "Ours come from the assessment's numbers at age, by the equations of our projection. A file is refused if one "
        "of its last year's figures differs by over 1%. A replay or a forecast shows its worst year."
    )
    shown = Table.of("", "", "", worst, columns).shown  # type: ignore[arg-type]
    return Table("self-check", "Self-check: its figures beside ours", how, shown, rows)


def replay(stock: AcceptedAssessment) -> list[Chart]:
    rows = stock.checks[stock.checks["check"].isin([checks.REPLAYED_SPAWNING, checks.FORECAST])].sort_values("year")
    if rows.empty:
        return []
    ahead = rows["year"][rows["check"] == checks.FORECAST]
    traces = [
        theme.points(rows["year"], rows["reported"], "The assessment's", theme.INK, "circle-open"),
        theme.line(rows["year"], rows["recomputed"], "Ours"),
    ]
    forecast = [theme.shaded(ahead.min() - 0.5, ahead.max() + 0.5, "Forecast")] if len(ahead) else []
    how = "The past is replayed from the assessment's recruits and F, and its forecast from its total catches."
    axis = theme.axis("Spawning biomass", rangemode="tozero")
    figure = theme.figure(traces, theme.year_axis(), axis, hover=",.4~r", shapes=forecast)
    return [Chart("replay", "Spawning biomass, replayed", how, figure, rows)]
