"""One of a survey's measures, in the unit shown."""

from dataclasses import dataclass

import pandas as pd

from baglimit.components.reports import words
from baglimit.engine.harvest import Harvest, Total


@dataclass(frozen=True, eq=False)
class Shown:
    harvest: Harvest
    key: str
    pounds: bool = False

    @property
    def total(self) -> Total:
        return self.harvest.totals[self.key]

    @property
    def species(self) -> str | None:
        return self.harvest.measures[self.key].species

    @property
    def _weight(self) -> words.WeightUnit | None:
        is_weight = self.harvest.measures[self.key].unit == "kg"
        return words.WeightUnit.fitting(self.total.estimate, pounds=self.pounds) if is_weight else None

    @property
    def unit(self) -> str:
        return self._weight.name if self._weight else self.harvest.measures[self.key].unit

    @property
    def per_unit(self) -> float:
        """Divide the engine's values by this."""
        return self._weight.kg if self._weight else 1.0

    @property
    def label(self) -> str:
        if self.species:
            return f"{words.capital(self.species)} harvest ({self.unit})"
        return self.harvest.measures[self.key].label

    def write(self, value: float) -> str:
        return self._weight(value) if self._weight else words.count(value)

    def bare(self, value: float) -> str:
        """For a table, whose title gives the unit."""
        return (
            words.whole(value / self.per_unit) if value / self.per_unit >= 100 else words.amount(value / self.per_unit)
        )

    def rows(self, table: pd.DataFrame) -> pd.DataFrame:
        return table[table["measure"] == self.key]

    @property
    def sentence(self) -> str:
        total = self.total
        spread = f"with a 90% interval of {words.span(total.low, total.high, self.write)}"
        if self.species:
            return f"Anglers took {self.write(total.estimate)}{' of' if self._weight else ''} {self.species}, {spread}."
        return f"The fishing came to {self.write(total.estimate)} {self.label.lower()}, {spread}."
