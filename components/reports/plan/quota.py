"""A quota's closing day in words, and the running harvest through the year."""

from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, KeyFigure, interval_columns
from baglimit.engine.plan import QuotaOutcome
from baglimit.engine.plan.groups import places_of
from baglimit.engine.plan.seasons import day_in_words

from .answer import PlanAnswer

_NEVER = "never"


def usual_quota(answer: PlanAnswer, species: str | None) -> float:
    """The target in fish, or else today's fish changed as the target asks, to three figures."""
    goal = next((each for each in answer.outcome.goals if each.species in (species, None)), None)
    now = answer.outcome.groups["current_harvest_number"].iloc[places_of(answer.fishery, species)].sum()
    if goal and goal.target.number is not None and goal.species == species:
        return goal.target.number
    return float(f"{now * (1 + ((goal and goal.line.change) or 0)):.3g}")


def _date(found: QuotaOutcome, day: int | None) -> str:
    return _NEVER if day is None else day_in_words(found.dates[day - 1]) if day else "at once"


def sentence(found: QuotaOutcome, species: str | None = None) -> str:
    quota = f"A quota of {words.whole(found.fish)} {species or 'fish'}"
    if found.last_day is None:
        return f"{quota} lasts the whole season: the plan keeps {words.count(found.running[-1])}."
    if not found.days_open:
        return f"{quota} would not last one day."
    return f"{quota} lasts until {_date(found, found.last_day)}, which is {words.plural(found.days_open, 'day')} open."


def remark(found: QuotaOutcome) -> str:
    parts = []
    if found.chance_of_lasting is not None and found.earliest_day is not None:
        late = "not at all" if found.latest_day is None else f"as late as {_date(found, found.latest_day)}"
        early = f"as early as {_date(found, found.earliest_day)}" if found.earliest_day else "at once"
        parts.append(f"Next year it could be reached {early}, or {late} (90% interval).")
    if (bought := found.days_for_one_fish_less) is not None and found.last_day is not None:
        rest = ", which is the rest of the season" * (found.days_open + bought == found.days_in_season)
        parts.append(f"One fish less in every bag limit buys {words.plural(bought, 'day')}{rest}.")
    return " ".join(parts)


def key_figures(found: QuotaOutcome) -> list[KeyFigure]:
    chance, bought = found.chance_of_lasting, found.days_for_one_fish_less
    ends = "" if chance is None else f"90%: {_date(found, found.earliest_day)} to {_date(found, found.latest_day)}"
    last = "Not reached" if found.last_day is None else words.capital(_date(found, found.last_day))
    return [
        KeyFigure("Last open day", last, "" if found.earliest_day is None else ends),
        KeyFigure("Days open", str(found.days_open), f"of {found.days_in_season} in the season"),
        KeyFigure(
            "One fish less buys", words.UNKNOWN if bought is None else words.plural(bought, "day"), "in every bag limit"
        ),
        KeyFigure("Chance of lasting", "…" if chance is None else words.next_year_chance(chance), "all of next season"),
        KeyFigure("With no quota", f"{words.count(found.running[-1])} fish", "kept under the plan"),
    ]


def running_chart(found: QuotaOutcome) -> Chart:
    days, labels = np.arange(1, 366), [day_in_words(date) for date in found.dates]
    running = np.where(found.has_data, found.running, np.nan)
    traces = []
    if found.low is not None and found.high is not None:
        traces.append(theme.band(days, found.low.round(), found.high.round(), "Next year, 90% interval"))
    hover: dict[str, Any] = {"text": labels, "hovertemplate": "%{text}: %{y:,.3r} fish<extra></extra>"}
    traces.append(theme.line(days, running.round(), "Fish kept so far", **hover))
    edges = np.flatnonzero(np.diff(np.r_[True, found.has_data, True])).reshape(-1, 2)
    shapes = [theme.shaded(start + 0.5, end + 0.5, "No records" * (end - start > 40)) for start, end in edges.tolist()]
    top = 1.5 * max(found.running[-1], found.fish)
    shapes.append(theme.level(found.fish, theme.RED, label=f"Quota: {words.whole(found.fish)}"))
    if found.last_day:
        shapes.append(theme.upright(found.last_day, label=_date(found, found.last_day)))
    firsts = [day for day in days.tolist() if found.dates[day - 1].endswith("-01")]
    x = theme.axis("Day of the year", tickvals=firsts, ticktext=[labels[day - 1][2:] for day in firsts], range=[1, 365])
    y = theme.axis("Fish kept", range=[0, top or 1], tickformat="~s")
    numbers = pd.DataFrame(
        {"day": days, "date": labels, "harvest_so_far": running, "low": found.low, "high": found.high}
    )
    how = (
        "The fish kept since the start of the fishing year, with each month's spread evenly over its open days. The "
        "fishery must close where the line meets the quota."
        + " The band allows for a good or a bad year."
        * (found.low is not None)
    )
    figure = theme.figure(traces, x, y, shapes=shapes, hovermode="x", showlegend=True)
    columns: Columns = {
        "Day": ("day", str),
        "Date": ("date", str),
        "Fish kept so far": ("harvest_so_far", words.whole),
        **interval_columns("Next year, 90% interval", "low", "high", words.whole),
    }
    return Chart("running", "The harvest through the year", how, figure, numbers, columns)
