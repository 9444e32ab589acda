"""Bias, and the coverage of the effect's 90% interval, over creel surveys that are simulated fish by fish.

A sampling day has its own catch rate and its own size of fish, and so has each party within it. Nothing here uses the
model's formulas.
"""

import sys
from dataclasses import dataclass

import numpy as np
import pandas as pd

from baglimit.engine import DataSet, options, read_data_set
from baglimit.engine.data import options_input
from baglimit.engine.limits import Rule

from .measuring import heading, report

SURVEYS, TRUE_DAYS = 400, 150_000
NOW, IGNORING, WEIGHT_A, WEIGHT_B = Rule(6, 30), 0.05, 0.02, 3
RULES = {
    "3 fish": Rule(3, 30),
    "34 cm": Rule(6, 34),
    "4 fish at 33 cm": Rule(4, 33),
    "8 fish": Rule(8, 30),
}
FIGURES = {"harvest_number_change": "number", "harvest_change": "weight"}


@dataclass(frozen=True)
class Water:
    """The lengths of one party's fish have a correlation of 0.35 by default."""

    catch_rate: float = 3
    median_length: float = 35
    spreads: tuple[float, float, float] = (0.09, 0.06, 0.147)
    """Of ln length: among days, among a day's parties, and among a party's fish."""


USUAL = Water()
DESIGNS = {
    "120 days, about 950 parties": (120, USUAL),
    "40 days, about 320 parties": (40, USUAL),
    "120 days, with more and smaller fish of mixed sizes": (120, Water(4.5, 31, (0.04, 0.07, 0.24))),
}


@dataclass(frozen=True)
class Fishing:
    """Parties, and every fish that they meet, in the order in which they meet it."""

    parties: pd.DataFrame
    party: np.ndarray
    length: np.ndarray

    @classmethod
    def simulated(cls, days: int, seed: int, water: Water = USUAL) -> "Fishing":
        random = np.random.default_rng(seed)
        day = np.repeat(np.arange(days), 1 + random.poisson(7, days))
        anglers, count = random.integers(1, 5, len(day)), len(day)
        rate = random.gamma(4, 1 / 4, days)[day] * random.gamma(1.5, 1 / 1.5, count) * (random.random(count) > 0.15)
        party = np.repeat(np.arange(count), random.poisson(anglers * water.catch_rate * rate))
        of_days, of_parties, of_fish = water.spreads
        usual = random.normal(0, of_days, days)[day] + random.normal(0, of_parties, count)
        length = np.floor(water.median_length * np.exp(usual[party] + random.normal(0, of_fish, len(party))))
        parties = {"day": day, "anglers": anglers, "ignores": random.random(count) < IGNORING}
        return cls(pd.DataFrame(parties | {"measured": random.random(count) < 0.4}), party, length)

    def keeps(self, rule: Rule) -> np.ndarray:
        """A party keeps legal fish as they come, until its pooled bag is full."""
        legal = self.length >= (rule.min_size or 0)
        so_far = pd.Series(legal).groupby(self.party).cumsum().to_numpy()
        caps = np.where(self.parties["ignores"], np.inf, self.parties["anglers"] * rule.bounds[0])
        return legal & (so_far <= caps[self.party])

    def changes(self, rule: Rule) -> dict[str, float]:
        then, now, grams = self.keeps(rule), self.keeps(NOW), WEIGHT_A * self.length**WEIGHT_B
        return dict(zip(FIGURES, (then.sum() / now.sum() - 1, grams @ then / (grams @ now) - 1), strict=True))

    def survey(self, *, clustered: bool = True) -> DataSet:
        """With the true behaviour as settings. Unless it is `clustered`, it does not say what was sampled together."""
        kept = self.keeps(NOW)
        trips = self.parties[["anglers"]].assign(kept=np.bincount(self.party, kept, len(self.parties)).astype(int))
        seen = kept & self.parties["measured"].to_numpy()[self.party]
        lengths = pd.DataFrame({"length": self.length[seen]})
        if clustered:
            trips = trips.assign(trip=trips.index, cluster=self.parties["day"])
            lengths = lengths.assign(trip=self.party[seen])
        settings = {
            "current_bag_limit": NOW.bag_limit, "current_min_size": NOW.min_size, "trips": 50_000, "weight_a": WEIGHT_A,
            "weight_b": WEIGHT_B, "bag_noncompliance": IGNORING, "undersize_retention": 0, "high_grading": 0,
            "stop_at_limit": 0,
        }  # fmt: skip
        files = {"trips.csv": trips.to_csv(index=False).encode(), "lengths.csv": lengths.to_csv(index=False).encode()}
        return read_data_set(files, settings=settings)


def outcomes(
    surveys: int, days: int, true_days: int = TRUE_DAYS, *, water: Water = USUAL, clustered: bool = True
) -> pd.DataFrame:
    """A row for each survey, rule and figure that has a result."""
    everyone, rows = Fishing.simulated(true_days, 0, water), []
    truth = {name: everyone.changes(rule) for name, rule in RULES.items()}
    for seed in range(1, surveys + 1):
        study = options_input(Fishing.simulated(days, seed, water).survey(clustered=clustered))
        estimates = options.compare(study, list(RULES.values())).table
        found = options.intervals(study, list(RULES.values()), draws=400, seed=seed)
        rows += [
            (name, unit, estimates[figure][i] - true, found.low[figure][i] <= true <= found.high[figure][i])
            for i, name in enumerate(RULES)
            for figure, unit in FIGURES.items()
            for true in [truth[name][figure]]
        ]
    return pd.DataFrame(rows, columns=["rule", "figure", "error", "covered"]).dropna()


def main(surveys: int = SURVEYS) -> None:
    for design, (days, water) in DESIGNS.items():
        heading(f"Options: {surveys} clustered surveys of {design}")
        found = outcomes(surveys, days, water=water)
        for (rule, figure), rows in found.groupby(["rule", "figure"], sort=False):
            errors, covered = 100 * rows["error"], 100.0 * rows["covered"]
            what = f"{rule}, by {figure} (bias {errors.mean():+.1f}, spread {errors.std():.1f} points)"
            report(what, covered.mean(), "%", least=85, most=95)
        report("All", 100 * found["covered"].mean(), "%", least=85, most=95)
    plain = outcomes(surveys // 4, 120, clustered=False)
    report("All, in the first design with its clusters ignored", 100 * plain["covered"].mean(), "%")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
