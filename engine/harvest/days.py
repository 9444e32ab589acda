"""The survey day by day, with the days whose estimates are weak."""

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, divide
from .counts import UNUSABLE_RATIO, SurveyTally
from .expansion import Expansion

FEW_BOATS = 3
"""Interviewed boats fishing at the flights. With fewer, one boat more or less moves the day by a third or more."""
STEPS_A_DAY = 96


def days_table(tally: SurveyTally, expansion: Expansion) -> pd.DataFrame:
    """A row for each day and area, with a column for each measure. An area that was not surveyed has NaN."""
    survey, scale, spells = tally.survey, tally.scaling, tally.spells
    table = survey.days.join(survey.strata[["season", "day_type"]], on="stratum").drop(columns="stratum")
    table = table.merge(pd.DataFrame({"area": survey.areas}), how="cross")
    cell = spells.day * len(survey.areas) + spells.area
    first = ~pd.DataFrame({"cell": cell, "boat": spells.boat}).duplicated().to_numpy()

    def by_cell(amounts: np.ndarray) -> Floats:
        return np.bincount(cell, amounts, len(table)).reshape(tally.flights.shape).astype(float)

    interviewed, copied = by_cell(first), by_cell(first * (spells.weight - 1))
    at_flight = tally.seen / np.maximum(tally.flights, 1)
    peak_share = divide(at_flight, _peak_boats(tally), np.nan)
    basis = {
        "not surveyed": ~tally.surveyed,
        "no flight": tally.unflown,
        "stratum's rate": tally.unusable,
        "no fishing": ~tally.has_interviews,
    }
    measured = scale.usable & (tally.flights > 0)
    flags = {
        "Neither flown nor interviewed.": ~tally.surveyed,
        "No flight: the count is estimated from the interviews.": tally.unflown,
        "No interviewed boat was fishing at the flight.": tally.unusable & (tally.seen == 0),
        f"Each interviewed boat would stand for {UNUSABLE_RATIO} or more.": tally.unusable & (tally.seen > 0),
        f"Fewer than {FEW_BOATS} interviewed boats were fishing at the flight.":
            measured & (by_cell(tally.sightings > 0) < FEW_BOATS),
        "Fewer boats were counted than were interviewed.": measured & (tally.counted < tally.seen),
        "Most boats at the ramps were not interviewed.": copied > interviewed,
        "The flight saw under half of the day's peak.": measured & (peak_share < 0.5),
    }  # fmt: skip
    columns = {
        "basis": np.select(list(basis.values()), list(basis), "counted"),
        "flights": tally.flights,
        "aerial_count": np.where(tally.unflown, scale.ratio * at_flight, divide(tally.counted, tally.flights, np.nan)),
        "interviewed_boats": interviewed.astype(int),
        "copied_boats": copied.astype(int),
        "boats_at_flight": np.where(tally.surveyed, at_flight, np.nan),
        "ratio": np.where(measured | tally.unflown, scale.ratio, np.nan),
        "share_of_peak": np.minimum(peak_share, 1),
        "weak": np.any(list(flags.values()), axis=0),
        "reasons": _sentences(flags),
    }
    estimates = np.where(tally.surveyed[..., None], expansion.days, np.nan).reshape(len(table), -1)
    described = table.assign(**{name: values.ravel() for name, values in columns.items()})
    return described.join(pd.DataFrame(estimates, columns=list(survey.measures)))


def _sentences(flags: dict[str, Booleans]) -> np.ndarray:
    raised = np.stack([flag.ravel() for flag in flags.values()], axis=1)
    sentences = np.array(list(flags))
    return np.array([" ".join(sentences[row]) for row in raised], dtype=object)


def _peak_boats(tally: SurveyTally) -> Floats:
    """By day and area, the most interviewed boats fishing on any quarter hour."""
    spells = tally.spells
    changes = np.zeros((*tally.flights.shape, 2 * STEPS_A_DAY + 1))
    for time, sign in ((spells.start, 1), (spells.end, -1)):
        step = np.ceil(time * STEPS_A_DAY / 24).astype(int)
        np.add.at(changes, (spells.day, spells.area, step), sign * spells.weight)
    return changes.cumsum(axis=-1).max(axis=-1)
