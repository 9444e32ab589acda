"""Where a stock stands against the user's target and limits, whether it is our own fit or an accepted assessment."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import words
from baglimit.engine import DataSet, stock
from baglimit.engine.caveats import critical
from baglimit.engine.results import DEFAULT_SEED, Uncertain
from baglimit.engine.stock import AcceptedAssessment, Assessment, Posterior, Projection
from baglimit.engine.stock.operating import Basis, OperatingModel, operating_model

from . import checks

LIMITS = {"soft_limit": "soft limit", "hard_limit": "hard limit"}
_LARGE = ((1e12, "trillion"), (1e9, "billion"))


@dataclass(frozen=True)
class Management:
    """What the fleets do, other than under a rule. Those with no catch fish at a multiple of their last F."""

    catches: Mapping[str, float]
    f_multiplier: float | None = None

    @property
    def subject(self) -> str:
        if self.f_multiplier is None:
            return f"A catch of {words.tonnes(sum(self.catches.values()))} a year"
        names = {0.0: "No fishing", 1.0: "Fishing as hard as last year"}
        fishing = names.get(self.f_multiplier, f"Fishing at {words.percent(self.f_multiplier)} of last year's F")
        return f"{fishing}, with the catches that you set," if self.catches else fishing

    @property
    def fact(self) -> str:
        taken = [f"{fleet} {words.tonnes(tonnes)}" for fleet, tonnes in self.catches.items()]
        if self.f_multiplier is not None:
            taken.append(f"{'any others' if taken else 'at'} {words.percent(self.f_multiplier)} of last year's F")
        return f"Catches: {', '.join(taken) or 'as the rule allows'}."

    def without(self, fleet: str) -> "Management":
        return Management({name: tonnes for name, tonnes in self.catches.items() if name != fleet}, self.f_multiplier)


@dataclass(frozen=True, eq=False)
class Standing:
    best: Assessment | AcceptedAssessment
    drawn: Posterior | AcceptedAssessment | None
    """The same with draws, once there are any."""
    chosen_target: float | None
    limits: Mapping[str, float]
    """Shares of the unfished spawning biomass, by name, the highest first."""

    @classmethod
    def of(
        cls, best: Assessment | AcceptedAssessment, drawn: Posterior | AcceptedAssessment | None, data: DataSet
    ) -> "Standing":
        limits = sorted(((data.setting(name), label) for name, label in LIMITS.items()), reverse=True)
        return cls(best, drawn, data.setting("target_share"), {label: share for share, label in limits if share})

    @property
    def basis(self) -> Basis:
        return self.drawn or self.best

    @cached_property
    def model(self) -> OperatingModel:
        return operating_model(self.basis, self.chosen_target)

    @property
    def target(self) -> float | None:
        """A share of the unfished spawning biomass, or None for B_MSY."""
        return self.model.target

    @property
    def goal(self) -> str:
        return "the target" if self.target else "B_MSY"

    @property
    def is_accepted(self) -> bool:
        return isinstance(self.best, AcceptedAssessment)

    @property
    def verdict(self) -> str:
        """Empty if the fit can be relied on."""
        return "" if isinstance(self.basis, AcceptedAssessment) else checks.verdict(self.basis)

    @property
    def quotes_chances(self) -> bool:
        return self.drawn is not None and not self.basis.reservations

    @property
    def noun(self) -> str:
        return "Spawning biomass" if self.is_accepted else "Biomass"

    @property
    def unit(self) -> str:
        """Empty where the assessment does not say."""
        return self.best.unit if isinstance(self.best, AcceptedAssessment) else "t"

    def amount(self, biomass: float) -> str:
        if self.unit == "t":
            return words.tonnes(biomass)
        size, word = next(((size, word) for size, word in _LARGE if biomass >= size), (0, ""))
        plain = words.count(biomass) if biomass >= 100 else words.amount(biomass)
        return f"{f'{words.amount(biomass / size)} {word}' if size else plain} {self.unit}".rstrip()

    @cached_property
    def history(self) -> pd.DataFrame:
        return stock.status_table(self.best, self.chosen_target)

    @property
    def year(self) -> int:
        """That of the latest status."""
        return int(self.history["year"].iloc[-1])

    @cached_property
    def depletion(self) -> Uncertain:
        """The latest spawning biomass ÷ the unfished one."""
        basis = self.basis
        if isinstance(basis, AcceptedAssessment):
            return Uncertain.from_draws(basis.depletion * basis.draws, basis.depletion)
        return Uncertain.from_draws(basis.states.numbers @ basis.model.stock.mature_weights_t / self.model.unfished)

    @property
    def status(self) -> float:
        """The latest, against the target."""
        if self.target:
            return self.depletion.estimate / self.target
        is_sampled = isinstance(self.drawn, Posterior)
        return self.drawn.summary["status"].estimate if is_sampled else float(self.history["status"].iloc[-1])  # type: ignore[union-attr]

    @cached_property
    def bmsy(self) -> float:
        return float(np.median(self.model.bmsy))

    @cached_property
    def unfished(self) -> float:
        """Spawning biomass."""
        return float(np.median(self.model.unfished))

    @property
    def biomass_is_spawning(self) -> bool:
        """Whether the target and limits can be drawn on a chart of biomass."""
        return isinstance(self.best, AcceptedAssessment) or self.best.stock.maturity_age is None

    @property
    def warnings(self) -> list[str]:
        found = [*self.best.warnings, *(self.drawn.warnings if isinstance(self.drawn, Posterior) else ())]
        if self.target and not self.chosen_target:
            found.append(f"The assessment gives no B_MSY, so the target is {self.target:.0%} of unfished.")
        if self.target and self.limits and max(self.limits.values()) >= self.target:
            found.append(critical("A limit is set at or above the target. Check both."))
        return found

    def project(self, management: Management, years: int, seed: int = DEFAULT_SEED) -> Projection:
        return stock.project(self.basis, management.catches, years, seed=seed, **self.options(management))

    def options(self, management: Management) -> dict[str, Any]:
        """Those that every projection takes."""
        return {"f_multiplier": management.f_multiplier, "target": self.chosen_target}
