"""Harvest that the flights cannot see. Hartill et al. (2007), section 2.7 and the foot of Tables 4 and 5."""

from collections.abc import Sequence
from dataclasses import dataclass

from .survey import Adjustment, SurveyMeasure


@dataclass(frozen=True)
class Step:
    """An adjustment as it acts on one measure: total × factor + amount."""

    name: str
    factor: float = 1.0
    amount: float = 0.0


def adjustment_steps(adjustments: Sequence[Adjustment], measure: SurveyMeasure, mean_kg: float | None) -> list[Step]:
    """Each share divides the total by 1 − share, and then the amounts are added.

    An amount given only in fish, or only in kg, is converted at `mean_kg`.
    """
    shares, amounts = [], []
    for each in (each for each in adjustments if each.species == measure.species):
        if each.share is not None:
            shares.append(Step(each.name, factor=1 / (1 - each.share)))
        given, other = (each.kg, each.number) if measure.unit == "kg" else (each.number, each.kg)
        if given is not None:
            amounts.append(Step(each.name, amount=given))
        elif other is not None and mean_kg:
            amounts.append(Step(each.name, amount=other * mean_kg if measure.unit == "kg" else other / mean_kg))
    return shares + amounts
