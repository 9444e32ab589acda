"""The precision to expect of the next survey."""

from typing import Any

import numpy as np

from components import controls, theme, words
from components.state import State
from components.view import Chart, Columns, Table
from engine import harvest
from engine.data.schema import Setting
from engine.harvest import Plan, Survey

from .measures import Shown

_MOST_SLIDERS = 24


def _sliders(survey: Survey) -> list[tuple[Setting, int]]:
    """Each stratum's setting, and the days that were surveyed in it."""
    surveyed = np.bincount(survey.days["stratum"], minlength=len(survey.strata)).tolist()
    return [
        (Setting(name=f"days_{i + 1}", label=words.capital(survey.stratum_name(i)), kind="whole", unit="days", low=1,
                 high=days, help=f"{surveyed[i]} of {days} were surveyed."), surveyed[i])
        for i, days in enumerate(survey.strata["days"].tolist())
    ]  # fmt: skip


def _budget(survey: Survey) -> Setting:
    days = survey.strata["days"]
    return Setting(name="budget", label="Budget", kind="whole", unit="days", low=days.clip(upper=2).sum(), high=days.sum(),
                   help="The days to split in the best way. Left blank, as many as in your plan.")  # fmt: skip


def sliders(state: State, survey: Survey) -> list[Any]:
    budget, had = _budget(survey), len(survey.days)
    return [
        *(controls.number(state, setting, days, (1, min(setting.high, max(30, 3 * days)), 1))
          for setting, days in _sliders(survey)[:_MOST_SLIDERS]),
        controls.number(state, budget, None, (int(budget.low), int(min(budget.high, 4 * had)), 1), resting=had),
    ]  # fmt: skip


def plans(state: State, survey: Survey, shown: Shown) -> tuple[Plan, Plan]:
    """The user's own, and the best split of the budget."""
    own = harvest.plan(shown.harvest, [state.value(setting, days) for setting, days in _sliders(survey)], shown.key)
    budget = _budget(survey)
    return own, harvest.best_plan(shown.harvest, state.value(budget, max(own.total_days, int(budget.low))), shown.key)


def sentence(own: Plan, best: Plan) -> str:
    return (
        f"Your {own.total_days} days should give a CV of {words.tenths(own.cv)}. "
        f"The best split of {best.total_days} gives {words.tenths(best.cv)}."
    )


def table(own: Plan, best: Plan) -> Table:
    columns: Columns = {
        "Stratum": ("stratum", str),
        "Surveyed": ("surveyed_days", words.whole),
        "Your plan": ("planned_days", words.whole),
        "Best split": ("best_days", words.whole),
        "Share of the variance": ("variance_share", words.percent),
    }
    how = "Days do most good where a stratum is long and its days differ. The share of the variance is under your plan."
    return Table.of(
        "plan", "Days in each stratum", how, own.strata.assign(best_days=best.strata["planned_days"]), columns
    )


def curve(shown: Shown, own: Plan, best: Plan) -> Chart:
    rows = harvest.budget_curve(shown.harvest, shown.key)
    rows = rows[rows["days"] <= 3 * max(own.total_days, best.total_days)]
    hover = {"hovertemplate": "%{x} days: %{y:.1%}<extra></extra>"}
    traces = [
        theme.line(rows["days"], rows["cv"], "Best split", **hover),
        theme.points([best.total_days], [best.cv], "Your budget", theme.BLUE, "diamond", marker={"size": 11}, **hover),
        theme.points([own.total_days], [own.cv], "Your plan", theme.RED, marker={"size": 11}, **hover),
    ]
    return Chart(
        "budget",
        "The precision that each budget buys",
        "The CV to expect if the next survey's days vary as this one's did. Halving it takes about four times the days.",
        theme.figure(
            traces, theme.axis("Days surveyed"), theme.axis("CV of the total", tickformat=".0%", rangemode="tozero")
        ),
        rows,
    )
