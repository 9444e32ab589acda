"""Each past change of rule: the prediction from the records before it, beside the records after."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from ..caveats import reworded
from ..errors import InputError
from ..limits import Scenario, predict
from ..limits.extrapolation import far_warnings
from ..limits.fishery import AS_NOW
from ..options import Study, intervals
from ..options.simulation import DEFAULT_DRAWS
from ..results import DEFAULT_SEED, Uncertain, check_draws
from ..rules import Rule
from . import distributions, observed
from .history import History, RuleChange

_CHANGE = "harvest_number_change"
_FEWEST_DRAWS, _MOST_DRAWS = 20, 10_000


@dataclass(frozen=True, eq=False)
class ChangeReview:
    """One change of rule. Each change is in fish kept per angler trip, from the mean before: −0.2 is a 20% cut.

    Parameters
    ----------
    group : str
        The regions, fleets or species that it was for, or "all".
    year : int
        That in which the new rule began.
    start : datetime.date
        Its first day.
    rule_before, rule_after : Rule
        The old rule and the new.
    kept_per_trip_before, kept_per_trip_after : float
        Fish per angler trip.
    observed_change : Uncertain
        Over all of the years after. Its interval is that of the sampling alone.
    predicted_change : Uncertain or None
        The rule's effect, from the records before alone. None if they cannot say, for the reason in `obstacle`.
    forecast_change : Uncertain or None
        The same for any one year, which may be a good or a bad one.
    catch_rate_change : float or None
        In fish kept or released per angler trip. None if releases were not recorded.
    predicted_change_at_that_catch_rate : float or None
        The prediction made again, with that change in the catch rate.
    years_before, years_after : pandas.DataFrame
        A row a year: `year`, `records`, `is_part_year`, and `kept_per_trip` with its `_low` and `_high`. Those after
        also have `observed_change`, and `inside_forecast`, which is missing for a part year or with no forecast.
    bags : pandas.DataFrame
        The shares of angler trips that kept from `kept` fish up to the next row's: `before`, `predicted`, `observed`.
    lengths : pandas.DataFrame
        The same shares of the kept fish, from `length` over a `width`. It is empty if none were measured.
    compliance : pandas.DataFrame
        `trips_over_limit_share`, `fish_over_limit_share` and `fish_outside_sizes_share`. The rows are `before`, against
        the old rule; `before_against_new_rule`; and `after`.
    measured_before, measured_after : float or None
        Kept fish that were measured. None if their counts were scaled.
    obstacle : str
        Why there is no prediction, or "".
    warnings : tuple of str
        Doubts about this change.
    """

    group: str
    year: int
    start: date
    rule_before: Rule
    rule_after: Rule
    kept_per_trip_before: float
    kept_per_trip_after: float
    observed_change: Uncertain
    predicted_change: Uncertain | None
    forecast_change: Uncertain | None
    catch_rate_change: float | None
    predicted_change_at_that_catch_rate: float | None
    years_before: pd.DataFrame
    years_after: pd.DataFrame
    bags: pd.DataFrame
    lengths: pd.DataFrame
    compliance: pd.DataFrame
    measured_before: float | None
    measured_after: float | None
    obstacle: str
    warnings: tuple[str, ...]

    @property
    def years_inside(self) -> tuple[int, int]:
        """The whole years after that fell inside the forecast, and how many there were."""
        inside = self.years_after["inside_forecast"].dropna()
        return int(inside.sum()), len(inside)


@dataclass(frozen=True, eq=False)
class Review:
    """A fishery's past changes of rule.

    Parameters
    ----------
    changes : tuple of ChangeReview
        Oldest first.
    unit : str
        That of every length.
    warnings : tuple of str
        Doubts about the input as a whole. Each change has its own besides.
    """

    changes: tuple[ChangeReview, ...]
    unit: str
    warnings: tuple[str, ...]


def review(history: History, *, draws: int = DEFAULT_DRAWS, seed: int = DEFAULT_SEED) -> Review:
    """Predict each past change from the records before it, and set that beside what followed.

    Parameters
    ----------
    history : History
        From `engine.data.review_input`.
    draws : int, default 1000
        For each interval.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    Review
        In fish kept per angler trip.
    """
    check_draws(draws, _FEWEST_DRAWS, _MOST_DRAWS)
    return Review(tuple(_review(change, draws, seed) for change in history.changes), history.unit, history.warnings)


def _effect(study: Study, rule: Rule, scenario: Scenario) -> float:
    return float(getattr(predict(study.fishery, rule, scenario), _CHANGE))


def _review(change: RuleChange, draws: int, seed: int) -> ChangeReview:
    before, after, random = change.before, change.after, np.random.default_rng(seed)
    old, new = before.parties.current, after.parties.current
    (was, drawn_was), (now, drawn_now) = (
        observed.kept_per_trip(each.parties, draws, random) for each in (before, after)
    )
    seen = Uncertain.from_draws(drawn_now / drawn_was - 1, now / was - 1)
    ratio = after.catch_rate / before.catch_rate if before.catch_rate and after.catch_rate is not None else None

    effect, forecast, at_that_rate, obstacle, warnings = None, None, None, change.obstacle, list(change.warnings)
    if (study := change.study) is not None:
        try:
            estimate = _effect(study, new, AS_NOW)
            found = intervals(study, [new], draws=draws, seed=seed)
        except InputError as error:
            study, obstacle = None, " ".join(f"{each.message} {each.remedy}" for each in error.problems[:1])
        else:
            effect = Uncertain(estimate, found.low[_CHANGE].item(), found.high[_CHANGE].item())
            forecast = Uncertain(estimate, found.next_year_low[_CHANGE].item(), found.next_year_high[_CHANGE].item())
            if ratio is not None:
                at_that_rate = _effect(study, new, Scenario(catch_rate=ratio)) if ratio else -1.0
            warnings += far_warnings(study.fishery, new, AS_NOW)
            warnings += [reworded(text, f"Before the change: {text}") for text in found.warnings]

    years_before, years = (observed.by_year(each, draws, random) for each in (before, after))
    years["observed_change"] = years["kept_per_trip"] / was - 1
    inside = years["observed_change"].between(*((forecast.low, forecast.high) if forecast else (0, 0)))
    years["inside_forecast"] = inside.astype("boolean").mask(years["is_part_year"] | (forecast is None))
    tests = {"before": (before, old), "before_against_new_rule": (before, new), "after": (after, new)}
    compliance = pd.DataFrame({name: observed.breaches(*pair) for name, pair in tests.items()}).T
    fishery = study.fishery if study else None
    return ChangeReview(
        change.group, change.start.year, change.start.date(), old, new, was, now, seen, effect, forecast,
        None if ratio is None else ratio - 1, at_that_rate, years_before, years, distributions.bags(change, fishery),
        distributions.lengths(change, fishery), compliance, before.fish.count if before.fish else 0,
        after.fish.count if after.fish else 0, obstacle, tuple(warnings),
    )  # fmt: skip
