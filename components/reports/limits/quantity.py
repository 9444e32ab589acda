"""What an answer counts, weight or fish, and how its amounts are written."""

from dataclasses import dataclass

from baglimit.components.reports import words
from baglimit.engine.data.months import months_in_words
from baglimit.engine.limits import Fishery
from baglimit.engine.limits.fishery import Scope


def period(scope: Scope) -> str:
    """What an amount covers, as it follows the amount: " a year", or " in November and December only"."""
    months = months_in_words(scope.months)
    if scope.is_sample:
        return f" in the interviews of {months}" if months else " in a year's interviews"
    return f" in {months} only" if months else " a year"


@dataclass(frozen=True)
class Quantity:
    weight: words.WeightUnit | None
    """None for numbers of fish."""
    scope: Scope

    @classmethod
    def of(cls, fishery: Fishery, weight: words.WeightUnit, *, by_number: bool = False) -> "Quantity":
        """Weight, unless numbers are asked for or the fishery has no weights."""
        return cls(weight if fishery.classes.are_weighed and not by_number else None, fishery.scope)

    def __call__(self, amount: float | None, *, signed: bool = False) -> str:
        if self.weight:
            return self.weight(amount, signed=signed)
        text = words.count(amount, signed=signed)
        return text if text == words.UNKNOWN else f"{text} fish"

    @property
    def unit(self) -> str:
        return self.weight.name if self.weight else "fish"

    @property
    def size(self) -> float:
        """The engine's kg, or fish, in one `unit`."""
        return self.weight.kg if self.weight else 1.0

    @property
    def period(self) -> str:
        return period(self.scope)

    def field(self, of: str = "harvest") -> str:
        """The figure that holds the amount of the harvest, or of the dead fish."""
        return f"{of}_weight_kg" if self.weight else f"{of}_number"

    def change(self, of: str = "harvest") -> str:
        return f"{of}_change" if self.weight else f"{of}_number_change"

    @property
    def dead_added(self) -> str:
        return "dead_weight_added_kg" if self.weight else "dead_number_added"

    def effect(self, change: float, amount: float, fish: float | None = None) -> str:
        """For example "cuts the harvest by 14.0%, to 2,118 t". With no scale to the data, the change stands alone."""
        result = self(amount) + (f" ({words.count(fish)} fish)" if self.weight and fish is not None else "")
        text = words.effect(change, "the harvest", result + ("" if self.scope == Scope() else self.period))
        return text.partition(", to ")[0] if self.scope.is_sample else text
