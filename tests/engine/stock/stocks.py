"""A small stock whose observations come, without error, from the slow model."""

from functools import cache

import numpy as np
import pandas as pd

from baglimit.engine import load_example
from baglimit.engine.data.inputs.stock import stock_input
from baglimit.engine.stock import assess, sample_posterior
from tests.engine.stock import slow_model
from tests.support import data_set

SETTINGS = {
    "natural_mortality": 0.2, "growth_linf": 60, "growth_k": 0.2, "growth_t0": -0.5, "weight_a": 0.03,
    "weight_b": 2.9, "recruit_age": 2, "plus_age": 12,
}  # fmt: skip
VIRGIN = 10_000
YEARS = np.arange(1991, 2011)
LIMBS = [(4.4, 2.6, 500), (3, 2, 9)]
FLEETS = pd.DataFrame(LIMBS, columns=["age_full", "age_left", "age_right"]).assign(fleet=["nets", "rods"])
CATCH = pd.DataFrame(
    {"year": YEARS, "nets": np.interp(YEARS, [1991, 1999, 2010], [100, 900, 350]), "rods": np.linspace(20, 150, 20)}
)
CATCH.loc[2, ["nets", "rods"]] = 0
TEMPERATURE = pd.DataFrame({"year": YEARS, "temperature": np.random.default_rng(3).normal(15, 0.8, 20).round(2)})
WARM_YCS = np.exp(0.5 * TEMPERATURE["temperature"].to_numpy()) / np.exp(0.5 * TEMPERATURE["temperature"]).mean()


def truth(ycs=(1,) * 20, virgin=VIRGIN, catch=CATCH, **changes):
    """Biomass, numbers and selected biomass by year."""
    settings = SETTINGS | changes
    numbers, selected = slow_model.history(settings, virgin, LIMBS, catch[["nets", "rods"]].to_numpy(), ycs)
    return np.array([slow_model.biomass(settings, row) for row in numbers]), np.array(numbers), np.array(selected)


def observations(ycs=(1,) * 20, **changes):
    biomass, numbers, selected = truth(ycs, **changes)
    caught = numbers * slow_model.selectivity(SETTINGS, *LIMBS[0])
    ages = [
        (year, "nets", 200, age + 1, fish / caught[year - 1991].sum())
        for year in range(1998, 2011, 2)
        for age, fish in enumerate(caught[year - 1991])
    ]
    return {
        "ages": pd.DataFrame(ages, columns=["year", "fleet", "sample_size", "age", "proportion"]),
        "biomass": pd.DataFrame({"year": [2000, 2011], "biomass": biomass[[9, 20]], "cv": 0.15}),
        "index": pd.DataFrame({"year": YEARS[5:], "index": selected[5:, 1] / 700, "cv": 0.2, "fleet": "rods"}),
    }


def stock(settings=None, **tables):
    return stock_input(data_set(SETTINGS | (settings or {}), **{"fleets": FLEETS, "catch": CATCH} | tables))


def known(settings=None, **tables):
    return assess(stock({"virgin_biomass": VIRGIN} | (settings or {}), **tables))


@cache
def fitted():
    """B₀, the slope and the nets' selectivity, from the wrong start."""
    fleets = FLEETS.assign(age_full=[6, 3], age_left=[3, 2], estimate=["yes", "no"])
    return assess(
        stock({"recruitment": "temperature"}, fleets=fleets, temperature=TEMPERATURE, **observations(WARM_YCS))
    )


@cache
def sampled():
    return sample_posterior(fitted(), 500)


@cache
def example(name):
    return assess(stock_input(load_example(name)))
