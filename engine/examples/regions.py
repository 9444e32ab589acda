"""Builds a simulated coast with three regions and two fleets, each region under its own rule."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from .building import Example, Tables, settings_table, significant

_TITLE = "Three-region coast"
_YEARS = {2022: 0.95, 2023: 1.08, 2024: 0.9, 2025: 1.05}
"""Each with what multiplies its catch rate."""
_IGNORE_THE_LIMIT, _MEASURED = 0.04, 0.12


@dataclass(frozen=True)
class _Region:
    name: str
    bag_limit: int
    min_size: int
    opens: str
    closes: str
    trips: tuple[float, ...]
    """By month, on any scale."""
    catch: float
    """Fish of any size for each private angler who seeks them."""
    median_length: float
    angler_trips: int


_REGIONS = (
    _Region("North", 6, 35, "04-01", "11-30", (0, 0, 0, 3, 8, 14, 20, 19, 11, 5, 2, 0), 3.6, 39, 90_000),
    _Region("Central", 5, 35, "01-01", "12-31", (3, 3, 4, 7, 10, 13, 15, 14, 11, 8, 5, 3), 3.0, 37, 160_000),
    _Region("South", 8, 32, "01-01", "12-31", (7, 8, 10, 11, 10, 8, 7, 7, 8, 10, 9, 7), 4.2, 35, 110_000),
)
_FLEETS = {"private": (0.85, 1.0, (1, 2, 3, 4), 130), "charter": (0.15, 1.9, (4, 5, 6), 60)}
"""The share of the trips, what multiplies the catch, the sizes of party, and the parties interviewed a year."""


def _sample(random: np.random.Generator, region: _Region, fleet: str, year: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    share, skill, sizes, count = _FLEETS[fleet]
    anglers = random.choice(sizes, count)
    month = np.sort(1 + random.choice(12, count, p=np.divide(region.trips, sum(region.trips))))
    rate = region.catch * skill * _YEARS[year] * (1 + 0.25 * np.cos((month - 7) * np.pi / 6))
    caught = random.poisson(anglers * rate * random.gamma(1.6, 1 / 1.6, count)) * (random.random(count) < 0.85)
    party = np.repeat(np.arange(count), caught)
    length = np.floor(random.lognormal(np.log(region.median_length), 0.19, len(party)))
    legal = pd.Series(length >= region.min_size)
    within = legal.groupby(party).cumsum() <= region.bag_limit * anglers[party]
    kept = legal & (within | (random.random(count) < _IGNORE_THE_LIMIT)[party])
    labels, bags = {"year": year, "region": region.name, "fleet": fleet}, np.bincount(party, kept, count).astype(int)
    expansion = significant(share * region.angler_trips / anglers.sum(), 4)[0]
    trips = {"month": month, "anglers": anglers, "kept": bags, "released": caught - bags, "expansion": expansion}
    fish = pd.DataFrame({"length": length, "kept": kept * 1, "released": ~kept * 1})[
        random.random(len(party)) < _MEASURED
    ]
    by_length = fish.groupby("length", as_index=False).sum()
    return pd.DataFrame(labels | trips), pd.DataFrame(labels | dict(by_length.items()))


def three_regions() -> Tables:
    random = np.random.default_rng(2026)
    trips, lengths = zip(*(_sample(random, *each) for each in product(_REGIONS, _FLEETS, _YEARS)), strict=True)
    columns = ["region", "bag_limit", "min_size", "opens", "closes"]
    rules = pd.DataFrame([(each.name, each.bag_limit, each.min_size, each.opens, each.closes) for each in _REGIONS])
    return {
        "settings": settings_table(
            name=(_TITLE, ""),
            origin=("simulated", "Simulated interviews and fish, on an invented coast"),
            length_unit=("cm", ""),
            weight_a=(0.018, "Invented"),
            weight_b=(3, "Invented"),
            release_mortality=(0.1, "Invented"),
        ),
        "trips": pd.concat(trips, ignore_index=True),
        "lengths": pd.concat(lengths)
        .groupby(["region", "fleet", "length"], as_index=False)[["kept", "released"]]
        .sum(),
        "rules": rules.set_axis(columns, axis=1).assign(**{"from": min(_YEARS)}),
    }


EXAMPLES = (
    Example("three-regions", _TITLE, "simulated", ("plan",),
            "Four years of interviews from three regions and two fleets, under three rules.", three_regions),
)  # fmt: skip
