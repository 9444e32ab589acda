"""Where the stock is and where it is going: the sentence, the fan and the decision table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, KeyFigure, Table
from baglimit.engine import DataSet, stock
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.errors import joined
from baglimit.engine.results import Uncertain
from baglimit.engine.stock import AcceptedAssessment, Posterior, Projection, Rebuilding, tables
from baglimit.engine.stock.decisions import USUAL_MULTIPLES

from .standing import Management, Standing

_MOST_MEDIANS_SHOWN = 3
_RECENT_YEARS = 15


def basis_sentence(now: Standing, data: DataSet) -> str:
    """What the target is, and what the projection rests on, for a reader who does not have the page."""
    goal = f"The target is {words.percent(now.target)} of the unfished spawning biomass." if now.target else ""
    names = ("steepness", "future_recruits") if now.is_accepted else ("natural_mortality", "steepness", "recruitment")
    settings = "; ".join(
        words.setting_change(SETTINGS[name], data.setting(name), data.setting("length_unit")) for name in names
    )
    source = ""
    if isinstance(now.best, AcceptedAssessment):
        source = (
            f" This projects the accepted assessment{f' ({now.best.program})' * bool(now.best.program)}. The rule acts "
            f"on {joined(now.best.recreational)}, and any other fleets keep their F of {now.best.last_year}."
        )
    goal = goal or "B_MSY is the biomass that gives the greatest lasting catch."
    return f"{goal}{source} The assessment's settings include {settings}."


def status_sentence(now: Standing) -> str:
    level = f"{words.percent(now.status)} of B_MSY"
    if now.target:
        level = f"{words.percent(now.depletion.estimate)} of unfished, against a target of {words.percent(now.target)}"
    if now.verdict:
        return f"{now.verdict} Taken as it stands, in {now.year} the stock is at {level}."
    return f"In {now.year} the stock {'was' if now.is_accepted else 'is'} at {level}."


def future_sentence(now: Standing, future: Projection, subject: str) -> str:
    year = int(future.years[-1])
    level, chance = future.status[year].estimate * (now.target or 1), ""
    if now.quotes_chances:
        above = "above the target" if now.target else "above B_MSY"
        chance = f": the chance of being {above} is {words.chance(future.probability_above_target[year])}"
    return f"{subject} takes it to {words.percent(level)} by {year}{chance}."


def limits_sentence(now: Standing, future: Projection | None = None) -> str:
    """Against the lowest limit that the stock is under, or else the highest."""
    if not now.limits:
        return ""
    depletion, each = now.depletion.estimate, list(now.limits.items())
    name, share = next((limit for limit in each[::-1] if depletion < limit[1]), each[0])
    side = "below" if depletion < share else "above"
    text = f"It is {side} the {name} of {words.percent(share)} of unfished"
    text += "." if now.target else f", at {words.percent(depletion)}."
    if future is None or not now.quotes_chances:
        return text
    year = int(future.years[-1])
    chance = words.chance(future.probability_below(share)[year])
    return f"{text} The chance of being below that limit in {year} is {chance}."


def key_figures(now: Standing, future: Projection, rebuild: Rebuilding | None) -> list[KeyFigure]:
    """`rebuild` is None while it is being worked out."""

    def shown(label: str, value: Uncertain, write: Any = now.amount) -> KeyFigure:
        exact = "as assessed" if now.is_accepted else "best fit"
        spread = words.interval(value, write) if value.high > value.low * (1 + 1e-9) else exact
        return KeyFigure(label, write(value.estimate), spread)

    basis, model, year = now.basis, now.model, int(future.years[-1])
    if isinstance(basis, AcceptedAssessment):
        current = basis.last_spawning
    else:
        current = Uncertain.from_draws(basis.states.numbers @ basis.model.stock.biology.recruited_weights_t)
    goal = shown("B_MSY", Uncertain.from_draws(model.bmsy)) if not now.target else None
    if now.target:
        level = Uncertain.from_draws(now.target * model.unfished)
        goal = KeyFigure("Target", now.amount(level.estimate), f"{words.percent(now.target)} of unfished spawners")
    most = KeyFigure(f"Most catch for {now.goal} in {year}", "…")
    if rebuild:
        total, has_chance = rebuild.total_t, now.quotes_chances and rebuild.total_t is not None
        chance = f"with a {words.percent(rebuild.probability)} chance" if has_chance else ""
        most = KeyFigure(most.label, "None will do" if total is None else words.tonnes(total), chance)
    msy = None if np.isnan(model.msy_t[0]) else shown("MSY, a year", Uncertain.from_draws(model.msy_t), words.tonnes)
    figures = [
        shown(f"{now.noun} in {now.year}", current),
        goal,
        msy,
        shown(f"{now.noun} in {year}", future.biomass_t[year]),
        most,
    ]
    return [figure for figure in figures if figure]


def reference_lines(now: Standing, unfished: float, bmsy: float | None) -> list[dict[str, Any]]:
    """The target and the limits, on an axis on which the unfished spawning biomass and B_MSY lie at these heights."""
    lines = [theme.level(share * unfished, theme.RED, "dot", words.capital(name)) for name, share in now.limits.items()]
    for line in lines:
        line["label"] |= {"yanchor": "top", "font": {"size": 11, "color": theme.RED}}
    if now.target:
        return [theme.level(now.target * unfished, label="Target"), *lines]
    return [theme.level(bmsy, label="B_MSY"), *lines] if bmsy else lines


def biomass(now: Standing, future: Projection, *, recent: bool = False) -> Chart:
    posterior = now.drawn if isinstance(now.drawn, Posterior) else None
    if isinstance(now.best, AcceptedAssessment):
        past = now.history.rename(columns={"spawning_biomass": "biomass_t"})
    else:
        past = tables.biomass_table(now.best, posterior)
    past, fan = past.tail(_RECENT_YEARS) if recent else past, tables.fan_table(future)
    drawn = fan
    if now.is_accepted:  # The projection starts a year after the history ends, and is joined to it.
        last, start = now.model.stock.last_spawning, {"year": now.year}  # type: ignore[attr-defined]
        start |= {name: last.estimate for name in fan if name.endswith("_t")} | {"low_t": last.low, "high_t": last.high}
        drawn = pd.concat([pd.DataFrame([start]), fan])
    hover = {"hovertemplate": f"%{{y:,.0f}} {theme.safe(now.unit)}" if now.unfished < 1e9 else "%{y:.3s}"}
    traces = []
    if posterior:
        traces.append(
            theme.band(past["year"], past["low_t"], past["high_t"], "90% interval", theme.BLUE, showlegend=False)
        )
    if now.drawn:
        traces += [
            theme.band(drawn["year"], drawn["low_t"], drawn["high_t"], "90% interval", theme.RED, 0.15),
            theme.band(drawn["year"], drawn["lower_quartile_t"], drawn["upper_quartile_t"], "50%", theme.RED, 0.28),
        ]
    traces += [
        theme.line(past["year"], past["median_t" if posterior else "biomass_t"], "History", **hover),
        theme.line(drawn["year"], drawn["median_t"], "Projection", theme.RED, "dash", **hover),
    ]
    lines = reference_lines(now, now.unfished, now.bmsy)
    if not now.biomass_is_spawning:
        lines = [theme.level(now.bmsy, label="B_MSY")]
    # A band with no upper limit in the data would flatten the lines, so it runs off the top.
    most = _MOST_MEDIANS_SHOWN * max(np.max(traces[-2]["y"]), fan["median_t"].max(), lines[0]["y0"])
    top = max(np.max(traces[-2]["y"]), fan["high_t"].max(), lines[0]["y0"], past.get("high_t", pd.Series([0])).max())
    extent: dict[str, Any] = {"range": [0, min(most, 1.08 * top)]}
    title = f"{now.noun} ({now.unit or 'as assessed'})" if recent or not now.is_accepted else "Spawning biomass"
    figure = theme.figure(
        traces,
        theme.year_axis(),
        theme.axis(title, **extent),
        shapes=lines[: None if recent else 1],
        hovermode="x unified",
    )
    what = "The weight of fish old enough to catch, at the start of each year."
    if now.is_accepted:
        what = "The assessment's own measure of the spawning stock, which may count eggs and not weight."
    rows = pd.concat([past.assign(part="history"), fan.assign(part="projection")]).assign(bmsy_t=now.bmsy)
    return Chart(
        "recent" if recent else "biomass",
        "Recent years and the projection"
        if recent
        else f"{now.noun} since {'the first year' if now.is_accepted else 'fishing began'}",
        f"{what} B_MSY is the biomass that gives the greatest lasting catch. Bands hold 90% and 50% of the draws, with "
        "good and bad year classes to come.",
        figure,
        for_export(now, rows),
    )


def for_export(now: Standing, rows: pd.DataFrame) -> pd.DataFrame:
    """With no chance from a fit that cannot be relied on, and no other unit called tonnes."""
    if now.verdict:
        rows = rows.drop(columns=[name for name in rows if name.startswith(("probability_above", "chance"))])
    if now.unit == "t":
        return rows
    return rows.rename(columns=lambda name: name if name.startswith(("catch", "harvest")) else name.removesuffix("_t"))


def chances(now: Standing, futures: Mapping[str, Projection]) -> Chart:
    rows = pd.concat(tables.fan_table(future).assign(option=name) for name, future in futures.items())
    traces = [
        theme.line(future.years, list(future.probability_above_target.values()), name, *style)
        for (name, future), style in zip(futures.items(), theme.styles(), strict=False)
    ]
    return Chart(
        "chance",
        f"The chance of being above {now.goal}",
        f"The share of draws in which the stock is above {now.goal}. Every option meets the same year classes.",
        theme.figure(
            traces, theme.year_axis(), theme.percent_axis("Chance", range=[-0.02, 1.02]),
            hover=".0%", showlegend=len(futures) > 1,
        ),
        rows[["option", "year", "probability_above_bmsy", "probability_above_target"]],
    )  # fmt: skip


def decisions(now: Standing, management: Management, years: int) -> list[Table]:
    """Multiples of the last catch or, where the fleets are managed by F, of the last F."""
    options: dict[str, Any]
    if management.f_multiplier is None or management.catches:
        options = stock.catch_options(now.best if isinstance(now.best, AcceptedAssessment) else now.best.stock)
        if management.f_multiplier is None and dict(management.catches) not in options.values():
            options = {"Your catches": management.catches, **options}
        what, heading = "catch", "Catch a year"
        how = "Each row holds one catch steady, shared among the fleets as it was last year unless it is your own."
    else:
        names = {0.0: "No fishing", 1.0: "Last year's F"}
        multiples = sorted({*USUAL_MULTIPLES, management.f_multiplier})
        options = {names.get(each, f"{100 * each:g}% of last year's F"): each for each in multiples}
        what, heading = "F", "Mean catch a year"
        how = "Each row holds every fleet's fishing mortality steady, so the catch rises and falls with the stock."
    rows = stock.decision_table(now.basis, options, years, target=now.chosen_target)
    calendar = rows["year"].unique()[1:]
    chosen = calendar[::-1][:: -(-len(calendar) // 10)][::-1]
    measures: dict[str, Any] = {"status": (f"{now.noun} as a share of {now.goal}", words.percent)}
    if now.quotes_chances:
        measures = {
            "probability_above_target": (f"The chance of being above {now.goal}", words.short_chance),
            **measures,
        }
    found = []
    for measure, (title, write) in measures.items():
        wide = rows.pivot(index="option", columns="year", values=measure).loc[list(options), chosen].map(write)
        wide.insert(0, heading, rows.groupby("option")["catch_t"].first().map(words.tonnes))
        shown, name = wide.rename_axis(index="Option", columns=None).reset_index(), measure.split("_")[0]
        found.append(Table(f"decisions-{name}", f"{title}, by {what} and year", how, shown, for_export(now, rows)))
    return found
