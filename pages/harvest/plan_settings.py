"""The planner's sliders, and the plans that they stand for."""

from typing import Any

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.harvest.measures import Shown
from baglimit.components.reports.harvest.planner import LEAST
from baglimit.components.ui import controls
from baglimit.components.ui.state import State
from baglimit.engine import harvest
from baglimit.engine.data.schema import Setting
from baglimit.engine.harvest import Plan, Survey
from baglimit.engine.harvest.planner import LEAST_DAYS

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
    return Setting(
        name="budget",
        label="Budget",
        kind="whole",
        unit="days",
        low=days.clip(upper=2).sum(),
        high=days.sum(),
        help="The days to split in the best way. Left blank, as many as in your plan.",
    )


def sliders(state: State, survey: Survey) -> list[Any]:
    budget, had = _budget(survey), len(survey.days)
    return [
        controls.number(state, LEAST, LEAST_DAYS, (LEAST_DAYS, 20, 1)),
        *(controls.number(state, setting, days, (1, min(setting.high, max(30, 3 * days)), 1))
          for setting, days in _sliders(survey)[:_MOST_SLIDERS]),
        controls.number(state, budget, None, (int(budget.low), int(min(budget.high, 4 * had)), 1), resting=had),
    ]  # fmt: skip


def least_days(state: State) -> int:
    return int(state.value(LEAST, LEAST_DAYS))


def plans(state: State, survey: Survey, shown: Shown) -> tuple[Plan, Plan]:
    """The user's own, and the best split of the budget."""
    own = harvest.plan(shown.harvest, [state.value(setting, days) for setting, days in _sliders(survey)], shown.key)
    least, asked = least_days(state), state.value(_budget(survey), None)
    needed = int(survey.strata["days"].clip(upper=least).sum())
    if asked is not None and asked < needed:
        state.notice(f"A least of {least} days in each stratum takes {needed}, so that is the budget used.")
    return own, harvest.best_plan(shown.harvest, max(asked or own.total_days, needed), shown.key, least_days=least)
