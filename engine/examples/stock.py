"""Builds the examples of the stock assessment, and simulates stocks whose truth is known."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ..arrays import Floats, Integers
from ..stock import dynamics
from ..stock.stock import Biology
from ..stock.yields import maximum_yield
from .building import Example, Tables, settings_table, significant

_PAPER = "Gilbert & Phillips (2003)"

# Table 10, from 1933 to 2000, with the paper's allowance for catch that was not reported.
_SNA2_COMMERCIAL = (
    25, 202, 179, 94, 137, 14, 120, 124, 178, 89, 72, 59, 71, 92, 43, 64, 258, 342, 318, 264, 296, 352, 371, 438, 542,
    580, 446, 584, 707, 725, 763, 800, 726, 893, 1027, 918, 1004, 965, 1033, 1054, 958, 859, 878, 878, 449, 545, 794,
    763, 340, 192, 192, 174, 196, 212, 143, 167, 231, 400, 470, 410, 348, 338, 338, 307, 387, 425, 311, 430,
)  # fmt: skip
# Table 13, from 1940 to 2001: the mean air temperature at Napier from September to February, in °C.
_SNA2_TEMPERATURE = (
    18.98, 18.91, 16.88, 18.36, 18.45, 18.22, 17.80, 17.05, 18.43, 18.69, 18.51, 18.15, 18.39, 17.45, 19.16, 19.41,
    19.15, 19.36, 19.37, 19.14, 19.02, 17.62, 19.38, 18.95, 17.56, 18.71, 19.02, 17.86, 18.56, 17.75, 19.25, 18.75,
    18.14, 18.65, 18.88, 19.69, 18.04, 18.27, 18.94, 19.04, 18.14, 19.22, 19.53, 17.97, 17.59, 20.14, 20.28, 18.90,
    19.44, 19.19, 19.43, 19.57, 18.34, 16.88, 18.76, 19.01, 19.21, 18.41, 20.50, 19.45, 18.76, 18.46,
)  # fmt: skip


def _fleets(commercial: tuple[float, float], **more: object) -> pd.DataFrame:
    limbs = {"age_full": [commercial[0], 5], "age_left": [commercial[1], 2.4], "age_right": [500, 44]}
    return pd.DataFrame({"fleet": ["commercial", "recreational"], **limbs, **more})


def sna2() -> Tables:
    """The paper's catch, temperature and biology. Its estimate for 2001 stands in for its age samples."""
    years, table_12 = np.arange(1933, 2001), f"{_PAPER}, Table 12"
    held = (
        f"Not an observation: the base case estimate of {_PAPER}, §4.8. The cv is assumed, to give about the "
        "interval of Run 6 in Table 16"
    )
    return {
        "settings": settings_table(
            name=("East coast snapper (SNA 2)", ""),
            origin=("reconstructed", f"Catch and temperature from {_PAPER}, held to its biomass for 2001"),
            natural_mortality=(0.075, table_12),
            growth_linf=(69.85, table_12),
            growth_k=(0.061, table_12),
            growth_t0=(-5.419, table_12),
            weight_a=(0.04467, table_12),
            weight_b=(2.793, table_12),
            recruit_age=(2, table_12),
            recruitment=("temperature", f"{_PAPER}, Run 6"),
            ycs_first_year=(1970, f"{_PAPER}, Table 14: the period of virgin recruitment"),
            ycs_last_year=(1997, f"{_PAPER}, Table 14: the period of virgin recruitment"),
            temperature_slope=(0.508, f"{_PAPER}, §2.1; Run 6 estimated its own"),
        ),
        "fleets": _fleets((5, 3.6), source=f"{_PAPER}, Table 14"),
        # The paper's recreational catch is assumed, but for two surveys, and rises by 5 t each decade.
        "catch": pd.DataFrame(
            {"year": years, "commercial": _SNA2_COMMERCIAL, "recreational": 10 + 5 * ((years - 1930) // 10).clip(0, 6)}
        ),
        "biomass": pd.DataFrame({"year": [2001], "biomass": 3990, "cv": 0.125, "source": held}),
        "temperature": pd.DataFrame({"year": np.arange(1940, 2002), "temperature": _SNA2_TEMPERATURE}),
    }


@dataclass(frozen=True, eq=False)
class SimulatedStock:
    """A data set's tables, and the truth behind them."""

    tables: Tables
    virgin_biomass_t: float
    bmsy_t: float
    msy_t: float
    years: Integers
    """Those of the catch, and the one after."""
    numbers: Floats
    """Years × ages, at the start of the year."""
    biomass_t: Floats
    ycs: Floats
    """For each year of catch."""


_BIOLOGY = Biology(0.09, 64.0, 0.12, -0.7, 0.04, 2.82, recruit_age=3)
_SLOPE, _TEMPERATURE_SD = 0.6, 0.45
_SHARES = np.array([0.6, 0.4])


def simulate_stock(
    seed: int, *, virgin_biomass_t: float = 30_000, lowest_depletion: float = 0.15, sample_size: int = 300
) -> SimulatedStock:
    """Sixty years of a snapper-like stock that is fished down to a share of B₀, and then partly let off.

    The data are 14 age samples, two tagging estimates and 25 years of catch rates, each with the error that the model
    assumes. The data set asks for 40 parameters: B₀, two of selectivity, α, and 37 year classes with a mean of 1.
    """
    random, years = np.random.default_rng(seed), np.arange(1965, 2025)
    free = (years >= 1984) & (years <= 2020)
    warmth = random.normal(0, 0.8, len(years))
    ycs = np.exp(_SLOPE * warmth) / np.exp(_SLOPE * warmth[free]).mean()
    temperature = 17 + warmth + free * random.normal(0, _TEMPERATURE_SD, len(years))
    selectivity = dynamics.selectivity_at_age(_BIOLOGY, [5, 5], [3.4, 2.4], [500, 44])
    commercial = np.interp(years, [1965, 1980, 1990, 1997, 2003, 2024], [0.05, 0.5, 1, 1, 0.45, 0.33])
    effort = np.column_stack([commercial, np.linspace(0.02, 0.24, len(years))])
    effort *= random.lognormal(0, 0.1, effort.shape)
    effort *= 0.9 / effort.sum(axis=1).max()

    def run(pressure: float) -> tuple[Floats, Floats]:
        return _history(virgin_biomass_t, ycs, pressure * effort, selectivity)

    def lowest(pressure: float) -> float:
        return float((run(pressure)[0] @ _BIOLOGY.recruited_weights_t).min() / virgin_biomass_t)

    pressure = 1.0 if lowest(1) > lowest_depletion else brentq(lambda x: lowest(x) - lowest_depletion, 0, 1)
    numbers, selected = run(pressure)
    biomass, catch = numbers @ _BIOLOGY.recruited_weights_t, pressure * effort * selected

    def observed(truth: Floats, cv: float) -> Floats:
        return significant(truth * random.lognormal(0, np.log1p(cv**2) ** 0.5, len(truth)), 4)

    samples, tagged, indexed = [], np.array([1996, 2016]), years[-25:]
    for year in range(1998, 2025, 2):
        caught = (numbers[year - years[0]] * selectivity[0])[2:]
        shares = significant(random.multinomial(sample_size, caught / caught.sum()) / sample_size)
        sample = {"year": year, "fleet": "commercial", "sample_size": sample_size, "age": range(3, 31)}
        samples.append(pd.DataFrame(sample | {"proportion": shares}))
    tables = {
        "settings": _simulated_settings(),
        "fleets": _fleets((6, 3), estimate=["yes", "no"], msy_share=_SHARES),
        "catch": pd.DataFrame(
            {"year": years, "commercial": significant(catch[:, 0], 4), "recreational": significant(catch[:, 1], 4)}
        ),
        "ages": pd.concat(samples),
        "biomass": pd.DataFrame({"year": tagged, "biomass": observed(biomass[tagged - years[0]], 0.2), "cv": 0.2}),
        "index": pd.DataFrame({"year": indexed, "index": observed(selected[-25:, 0] / 5000, 0.25), "cv": 0.25}),
        "temperature": pd.DataFrame({"year": years, "temperature": temperature.round(2)}),
    }
    best = maximum_yield(_BIOLOGY, np.array([_BIOLOGY.natural_mortality]), selectivity[None], _SHARES)
    bmsy, msy = (virgin_biomass_t * float(share[0]) for share in (best.biomass, best.catch))
    return SimulatedStock(tables, virgin_biomass_t, bmsy, msy, np.append(years, 2025), numbers, biomass, ycs)


def _history(virgin_biomass_t: float, ycs: Floats, rates: Floats, selectivity: Floats) -> tuple[Floats, Floats]:
    """Numbers at age, and each fleet's selected biomass, under these exploitation rates."""
    half = dynamics.half_year_survival(_BIOLOGY.natural_mortality)
    unfished = dynamics.per_recruit(half**2 * np.ones(_BIOLOGY.plus_age))
    recruits = virgin_biomass_t / (unfished @ _BIOLOGY.recruited_weights_t)
    numbers = [recruits * unfished]
    for strength, removed in zip(ycs, dynamics.share_removed(rates, selectivity), strict=True):
        numbers.append(dynamics.a_year_older(numbers[-1] * half**2 * (1 - removed), recruits * strength))
    return np.array(numbers), dynamics.selected_biomass(np.array(numbers[:-1]) * half, selectivity, _BIOLOGY.weights_t)


def _simulated_settings() -> pd.DataFrame:
    made_up = "Chosen for the simulation"
    biology = ("natural_mortality", "growth_linf", "growth_k", "growth_t0", "weight_a", "weight_b", "recruit_age")
    return settings_table(
        name=("Simulated snapper stock", ""),
        origin=("simulated", "A made-up stock, with age samples, tagging estimates and catch rates"),
        **{name: (getattr(_BIOLOGY, name), made_up) for name in biology},
        recruitment=("free+temperature", made_up),
        ycs_first_year=(1984, "The year classes that the age samples see well"),
        ycs_last_year=(2020, "The year classes that the age samples see well"),
        temperature_slope=(_SLOPE, made_up),
        temperature_sd=(_TEMPERATURE_SD, made_up),
    )


def simulated_stock() -> Tables:
    return simulate_stock(1).tables


EXAMPLES = (
    Example("simulated-stock", "Simulated snapper stock", "simulated", ("stock",),
            "Age samples, tagging estimates and catch rates, which show the full fit.", simulated_stock),
    Example("sna2", "East coast snapper (SNA 2)", "reconstructed", ("stock",),
            "The catch and temperature of Gilbert & Phillips (2003), held to their biomass for 2001.", sna2),
)  # fmt: skip
