"""Estimates and their draws, as tables by stratum, season and area, and as steps to the total."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, divide
from ..results import Uncertain
from .adjustments import Step
from .counts import SurveyTally
from .expansion import Expansion, by_stratum, surveyed_days


@dataclass(frozen=True)
class Total(Uncertain):
    """An estimate from the data themselves, with `low` and `high` from the bootstrap, in its measure's unit.

    Attributes
    ----------
    cv : float or None
        The draws' standard deviation ÷ the estimate. None if the estimate is 0.
    """

    cv: float | None

    @classmethod
    def of(cls, estimate: float, draws: Floats) -> "Total":
        interval = Uncertain.from_draws(draws, estimate)
        cv = float(draws.std(ddof=1) / estimate) if estimate > 0 else None
        return cls(interval.estimate, interval.low, interval.high, cv)


def summarise(labels: pd.DataFrame, measures: Sequence[str], estimates: Floats, draws: Floats) -> pd.DataFrame:
    """A row for each label and measure, with the columns of Table 4. The draws' first axis is the draw."""
    estimate, draws = estimates.ravel(), draws.reshape(len(draws), -1)
    low, median, high = np.percentile(draws, [5, 50, 95], axis=0)
    return labels.merge(pd.DataFrame({"measure": measures}), how="cross").assign(
        estimate=estimate,
        mean=draws.mean(axis=0),
        median=median,
        low=low,
        high=high,
        cv=divide(draws.std(axis=0, ddof=1), estimate, np.nan),
    )


def strata_table(tally: SurveyTally, totals: Floats, draws: Floats) -> pd.DataFrame:
    """From totals by stratum, area and measure. The rows run by area first, as in Table 4."""
    survey = tally.survey
    labels = pd.DataFrame({"area": survey.areas}).merge(survey.strata, how="cross")
    labels["surveyed_days"] = surveyed_days(tally).T.ravel().astype(int)
    labels["usable_days"] = by_stratum(tally, tally.scaling.usable).T.ravel().astype(int)
    table = summarise(labels, list(survey.measures), totals.swapaxes(0, 1), draws.swapaxes(1, 2))
    for name in ("estimate", "mean", "median", "low", "high"):
        table[f"daily_{name}"] = table[name] / table["days"]
    table["share"] = divide(totals, totals.sum(axis=(0, 1)), np.nan).swapaxes(0, 1).ravel()
    return table


def seasons_table(tally: SurveyTally, totals: Floats, draws: Floats) -> pd.DataFrame:
    strata = tally.survey.strata
    labels = strata.groupby("season", sort=False, as_index=False)["days"].sum()
    members = (labels["season"].to_numpy()[:, None] == strata["season"].to_numpy()).astype(float)
    return summarise(labels, list(tally.survey.measures), members @ totals.sum(axis=1), members @ draws.sum(axis=2))


def season_draws(tally: SurveyTally, draws: Floats) -> dict[str, pd.DataFrame]:
    seasons, by_stratum = tally.survey.strata["season"].to_numpy(), draws.sum(axis=2)
    return {
        measure: pd.DataFrame(by_stratum[..., column].T).groupby(seasons, sort=False).sum().T
        for column, measure in enumerate(tally.survey.measures)
    }


def areas_table(tally: SurveyTally, totals: Floats, draws: Floats) -> pd.DataFrame:
    labels = pd.DataFrame({"area": tally.survey.areas})
    return summarise(labels, list(tally.survey.measures), totals.sum(axis=0), draws.sum(axis=1))


def steps_table(
    tally: SurveyTally, expansion: Expansion, totals: Floats, draws: Floats, adjustments: Mapping[str, Sequence[Step]]
) -> pd.DataFrame:
    """The running total of each measure, from the interviews to the last adjustment."""
    counted = ((tally.flights > 0) & tally.scaling.usable)[..., None]
    sample = {
        "Interviewed boats": tally.spells.values.sum(axis=0),
        "Boats at the ramps that were not interviewed": expansion.sums.sum(axis=(0, 1)),
        "Other boats, from the aerial counts": np.where(counted, expansion.days, expansion.sums).sum(axis=(0, 1)),
        "Days with no flight or too few interviews": expansion.days.sum(axis=(0, 1)),
    }
    tables = []
    for column, (measure, steps) in enumerate(adjustments.items()):
        running, drawn = [totals[column]], [draws[:, column]]
        for step in steps:
            running.append(running[-1] * step.factor + step.amount)
            drawn.append(drawn[-1] * step.factor + step.amount)
        labels = pd.DataFrame({"step": ["Days that were not surveyed", *(step.name for step in steps)]})
        labels["kind"] = ["survey", *["adjustment"] * len(steps)]
        first = {"step": list(sample), "kind": "sample", "estimate": [sums[column] for sums in sample.values()]}
        later = summarise(labels, [measure], np.array(running), np.column_stack(drawn))
        table = pd.concat([pd.DataFrame({"measure": measure, **first}), later])
        table.insert(3, "added", np.diff(table["estimate"], prepend=0.0))
        tables.append(table)
    return pd.concat(tables, ignore_index=True)
