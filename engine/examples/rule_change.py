"""Builds twelve years of a simulated creel survey, in which the rule changed twice.

Each year has its own catch rate. Some parties ignore the bag limit, and some keep fish just under the minimum size.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..rules import Rule
from .building import Example, Tables, settings_table

_TITLE = "Osprey Bay seatrout, 2014–2025"
_RULES = {2014: Rule(10, 13), 2018: Rule(4, 13), 2022: Rule(4, 15)}
_CATCH_RATES = dict(enumerate((5.4, 4.5, 5.8, 5.0, 4.9, 4.1, 5.4, 4.6, 5.3, 6.4, 5.2, 6.0), 2014))
_SOUGHT, _MEASURED, _PARTIES_A_DAY = 0.85, 0.25, 8


def simulate_years(
    rules: Mapping[int, Rule], catch_rates: Mapping[int, float], *, parties: int = 480, ignoring: float = 0.08,
    stretching: float = 0.2, seed: int = 2014,
) -> Tables:  # fmt: skip
    """Party interviews and measured fish, fish by fish, with lengths in inches.

    `catch_rates` are each year's fish of any size an angler. A share `ignoring` of the parties ignore the bag limit,
    and a share `stretching` keep fish up to an inch too small.
    """
    random, trips, lengths = np.random.default_rng(seed), [], []
    for year, rate in catch_rates.items():
        bag_limit, min_size, _ = rules[max(start for start in rules if start <= year)].bounds
        days = np.linspace(3, 361, parties // _PARTIES_A_DAY).astype(int)
        day = np.sort(random.integers(0, len(days), parties))
        dates = pd.Timestamp(year, 1, 1) + pd.to_timedelta(days[day], unit="D")
        anglers = random.choice([1, 2, 3, 4], parties, p=[0.3, 0.45, 0.18, 0.07])
        luck = random.gamma(15, 1 / 15, len(days))[day] * random.gamma(1.3, 1 / 1.3, parties)
        caught = random.poisson(rate * anglers * luck) * (random.random(parties) < _SOUGHT)

        party = np.repeat(np.arange(parties), caught)
        length = random.lognormal(np.log(14.6), 0.19, len(party))
        wanted = length >= min_size - (random.random(parties) < stretching)[party]
        cap = np.where(random.random(parties) < ignoring, np.inf, bag_limit * anglers)
        kept = wanted & (pd.Series(wanted).groupby(party).cumsum().to_numpy() <= cap[party])
        bags, measured = np.bincount(party[kept], minlength=parties), kept & (random.random(parties) < _MEASURED)[party]
        trips.append(pd.DataFrame({"date": dates, "anglers": anglers, "kept": bags, "released": caught - bags}))
        lengths.append(pd.DataFrame({"date": dates[party[measured]], "length": np.floor(2 * length[measured]) / 2}))
    rows = [(start, rule.bag_limit, rule.min_size) for start, rule in rules.items()]
    return {
        "trips": pd.concat(trips, keys=catch_rates, names=["year"]).reset_index("year"),
        "lengths": pd.concat(lengths, keys=catch_rates, names=["year"]).reset_index("year"),
        "rules": pd.DataFrame(rows, columns=["from", "bag_limit", "min_size"]),
    }


def rule_change() -> Tables:
    settings = settings_table(
        name=(_TITLE, ""),
        origin=("simulated", "Simulated interviews and fish, in an invented bay"),
        length_unit=("in", ""),
        trips=(52_000, "Invented, as an effort survey would give it"),
    )
    return {"settings": settings, **simulate_years(_RULES, _CATCH_RATES)}


EXAMPLES = (
    Example("rule-change", _TITLE, "simulated", ("review", "limits", "bags", "trips"),
            "Twelve years of interviews, with a lower bag limit in 2018 and a higher minimum size in 2022.",
            rule_change, shipped=False),
)  # fmt: skip
