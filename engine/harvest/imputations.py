"""Every value that was filled in, and how much of each total rests on such values."""

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, divide
from ..errors import listed
from .counts import SurveyTally
from .expansion import Expansion, day_weights

COPIED = "Boat not interviewed"
BLANK = "Value left blank"
UNWEIGHED = "Fish not weighed"
UNUSABLE = "Day with too few interviews"
UNFLOWN = "Day with no flight"
LEFT_OUT = "Left out"


def imputed_amounts(tally: SurveyTally, expansion: Expansion) -> dict[str, Floats]:
    """By kind, the part of each measure's total that rests on it. Nothing is counted under two kinds."""
    spells, weights = tally.spells, day_weights(tally)
    scale = (weights * tally.scaling.ratio * (tally.flights > 0))[spells.day, spells.area]
    return {
        COPIED: (scale * (spells.weight - 1)) @ spells.values,
        BLANK: scale @ (spells.values * spells.blank),
        UNWEIGHED: scale @ (spells.values * (spells.unweighed & ~spells.blank)),
        UNUSABLE: np.tensordot(weights * tally.unusable, expansion.days),
        UNFLOWN: np.tensordot(weights * tally.unflown, expansion.days),
    }


def shares_table(tally: SurveyTally, amounts: dict[str, Floats], factors: Floats, totals: Floats) -> pd.DataFrame:
    """A row for each kind and measure. `factors` are what the adjustments multiply by, and `totals` include them."""
    table = pd.DataFrame({"kind": list(amounts)}).merge(pd.Series(list(tally.survey.measures), name="measure"), "cross")
    adjusted = np.array(list(amounts.values())) * factors
    return table.assign(amount=adjusted.ravel(), share=divide(adjusted, totals).ravel())


def imputations_table(tally: SurveyTally) -> pd.DataFrame:
    """A row for each imputation: kind, date, area, row (of the interviews), measure, and what was done."""
    survey, spells, copies = tally.survey, tally.spells, tally.copies
    areas, found = np.array(survey.areas, dtype=object), copies["source"].notna()
    parts = []

    def add(kind: str, day: np.ndarray, action: object, **more: object) -> None:
        dates = survey.days["date"].to_numpy()[np.asarray(day)]
        parts.append(pd.DataFrame({"kind": kind, "date": dates, **more, "action": action}))

    for kind, cells, action in (
        (UNUSABLE, tally.unusable, "Its count was multiplied by the stratum's catch and effort per boat."),
        (UNFLOWN, tally.unflown, "Its count was estimated from the interviews, by the season's regression."),
        (LEFT_OUT, ~tally.surveyed, "The area was not surveyed, so the stratum's mean day stands for it."),
    ):
        day, area = np.nonzero(cells)
        add(kind, day, action, area=areas[area])
    actions = [f"It took a copy of the boat in row {row:.0f}." for row in copies.loc[found, "source_row"]]
    add(COPIED, copies.loc[found, "day"], actions, row=copies.index[found])
    add(LEFT_OUT, copies.loc[~found, "day"], "The ramp had no boat to copy that day.", row=copies.index[~found])
    for column, (key, measure) in enumerate(survey.measures.items()):
        if measure.unit == "kg":
            weight = survey.mean_weights[str(measure.species)]
            kind, rows = UNWEIGHED, spells.unweighed[:, column]
            action = f"Each fish took the mean weight of {weight.kg:.3g} kg, from {weight.source}."
        else:
            kind, rows = BLANK, spells.blank[:, column] & (key != "fisher_hours")
            action = "It took the mean of its day and area, or else of the survey."
        add(kind, spells.day[rows], action, area=areas[spells.area[rows]], row=spells.row[rows], measure=key)
    table = pd.concat(parts, ignore_index=True)[["kind", "date", "area", "row", "measure", "action"]]
    return table.astype({"row": "Int64"} | dict.fromkeys(("kind", "area", "measure", "action"), "category"))


def imputation_warnings(tally: SurveyTally) -> list[str]:
    lost = tally.copies.index[tally.copies["source"].isna()]
    blank = np.sort(tally.spells.row[tally.spells.blank.any(axis=1)])
    warnings = [
        f"{start}: {_days_named(tally, cells)}. {end}"
        for cells, start, end in (
            (tally.unusable,
             "Too few of the counted boats were interviewed on some days",
             "Each takes its aerial count times the catch per boat on its stratum's other days."),
            (tally.unflown, "Some days had no flight",
             "Each count is estimated from the boats interviewed, and is 0 where there were none."),
            (~tally.surveyed, "Some days had neither a flight nor an interview",
             "These are left out of their strata's means. If no boat was out, add a flight with 0 boats."),
        )
        if cells.any()
    ]  # fmt: skip
    if len(lost):
        warnings.append(
            "Boats that were not interviewed were left out where their ramp had no boat to copy that day "
            f"(interviews, row {listed(lost, 5)})."
        )
    if len(blank):
        warnings.append(
            "Blank numbers of fish or fishers were taken as unknown, not as 0, and given the mean of the other boats "
            f"(interviews, row {listed(blank, 5)})."
        )
    return warnings


def _days_named(tally: SurveyTally, cells: Booleans) -> str:
    dates, areas = np.datetime_as_string(tally.survey.days["date"].to_numpy(), "D"), np.array(tally.survey.areas)
    days = np.flatnonzero(cells.any(axis=1))
    return listed(
        (dates[day] if cells[day].all() else f"{dates[day]} ({listed(areas[cells[day]], 3)})" for day in days), 4
    )
