"""Builds one made-up fishery that has the tables of every method, with numbers that agree between them.

The aerial survey's true trips and harvest set the scale. The stock is sized so that those anglers kill its last
recreational catch, and the lengths, bags and trip records are samples of the same year's fishing.
"""

from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit

from ..arrays import Floats
from ..bag_sizes import fish_over
from ..harvest.survey import number_key
from ..limits.bag_limit import Fates, apply_bag_limit
from ..limits.fishery import Anglers, Classes
from ..limits.size_limit import Sorted, retention
from ..stock import dynamics
from ..stock.stock import Biology
from . import effort, harvest
from .building import Example, Tables, numbers_at_length, settings_table, significant
from .harvest_fleet import RAMPS, Species

_TITLE = "Simulated bay snapper"
_MADE_UP = "Chosen for the simulation"

BIOLOGY = Biology(0.12, 60.0, 0.15, -0.6, 0.04, 2.82, recruit_age=3, plus_age=20, steepness=0.9)
ANGLERS = Anglers(bag_shape=4.5, noncompliance=0.2, undersize_retention=0.2, smallest_size=18)
BAG_LIMIT, MIN_SIZE, RELEASE_MORTALITY, LENGTH_CV = 7, 27, 0.1, 0.1

_YEARS = np.arange(1980, 2025)
_FREE = (_YEARS >= 1998) & (_YEARS <= 2020)
_SLOPE, _TEMPERATURE_SD = 0.5, 0.4
_LIMBS: dict[str, list[float]] = {"age_full": [5, 5], "age_left": [3.6, 3.5], "age_right": [500, 28]}
"""The recreational fleet's are close to what `_SELECTIVITY` and the current rule kill at each age."""
_LENGTHS = np.arange(15.0, 71.0)
_CLASSES = Classes(_LENGTHS, 1.0, "cm", BIOLOGY.weight_a * _LENGTHS**BIOLOGY.weight_b / 1000)
_SELECTIVITY = (expit((_LENGTHS - 23) / 1.6) * np.exp2(-((np.maximum(_LENGTHS - 35, 0) / 30) ** 2))).round(4)
_KEPT_AN_HOUR, _MEASURED_FISH, _INTERVIEWED_ANGLERS = 0.75, 5000, 4000


@dataclass(frozen=True, eq=False)
class _History:
    """For an unfished biomass of 1 t."""

    numbers: Floats
    """At the start of each year of catch, by age."""
    selected_t: Floats
    catch_t: Floats
    temperature: Floats


@dataclass(frozen=True, eq=False)
class WholeFishery:
    """A data set's tables, and the truth behind them in the last year of catch."""

    tables: Tables
    virgin_biomass_t: float
    trips: float
    fates: Fates


def simulate_fishery(seed: int = 3, survey_seed: int = 5) -> WholeFishery:
    random = np.random.default_rng(seed)
    history = _history(random)
    caught = _SELECTIVITY * numbers_at_length(_LENGTHS, BIOLOGY.lengths, LENGTH_CV, history.numbers[-1])

    # The fish that are kept weigh much the same at any likely bag, so the survey can be simulated first.
    mean_kg = float(np.average(_CLASSES.weights_kg, weights=_fates(caught, 1.0, 2.7).kept))
    typical = Species("snapper", _KEPT_AN_HOUR, 1.0, BIOLOGY.weight_a, BIOLOGY.weight_b)
    median_length = (mean_kg / typical.mean_kg) ** (1 / BIOLOGY.weight_b)
    snapper = replace(typical, median_length=median_length, weighed_share=0.8)
    survey = harvest.simulate_survey(survey_seed, boats=4000, species=(snapper,), unflown_days=0)
    trips, kept = round(survey.truth["fisher_trips"]), round(survey.truth[number_key("snapper")])
    fates = _fates(caught, trips, kept)
    dead_t = (fates.kept + RELEASE_MORTALITY * fates.released) @ _CLASSES.weights_kg / 1000
    virgin_biomass_t = float(dead_t / history.catch_t[-1, 1])

    tables = {
        **survey.tables,
        **_angler_tables(fates, trips, virgin_biomass_t * history.numbers[-1], random),
        **_stock_tables(history, virgin_biomass_t, random),
        **_effort_tables(survey.tables, survey_seed),
        "settings": _settings(trips, kept),
    }
    return WholeFishery(tables, virgin_biomass_t, trips, fates)


def _history(random: np.random.Generator) -> _History:
    """A commercial fleet fishes the stock down and is then cut back, while the anglers grow by 1.5% a year."""
    warmth = random.normal(0, 0.8, len(_YEARS))
    ycs = np.exp(_SLOPE * warmth) / np.exp(_SLOPE * warmth[_FREE]).mean()
    commercial = np.interp(_YEARS, [1980, 1990, 2004, 2012, 2024], [0.02, 0.16, 0.16, 0.07, 0.045])
    rates = np.column_stack([commercial, 0.124 * 1.015 ** (_YEARS - _YEARS[-1])])
    rates[:-1] *= random.lognormal(0, 0.08, rates[:-1].shape)
    selectivity = dynamics.selectivity_at_age(BIOLOGY, *_LIMBS.values())
    half = dynamics.half_year_survival(BIOLOGY.natural_mortality)
    unfished = dynamics.per_recruit(half**2 * np.ones(BIOLOGY.plus_age))
    numbers = [unfished / (unfished @ BIOLOGY.recruited_weights_t)]
    for strength, removed in zip(ycs[:-1], dynamics.share_removed(rates[:-1], selectivity), strict=True):
        recruits = dynamics.recruits(BIOLOGY, numbers[-1], numbers[0][0] * strength, np.ones(()))
        numbers.append(dynamics.a_year_older(numbers[-1] * half**2 * (1 - removed), recruits))
    selected = dynamics.selected_biomass(np.array(numbers) * half, selectivity, BIOLOGY.weights_t)
    temperature = 17 + warmth + _FREE * random.normal(0, _TEMPERATURE_SD, len(_YEARS))
    return _History(np.array(numbers), selected, rates * selected, temperature)


def _fates(caught: Floats, trips: float, kept: float) -> Fates:
    """The current rule, on a catch of this shape that is scaled so that the trips keep this many fish."""

    def surplus(mean: float) -> float:
        return float(
            mean - (1 - ANGLERS.noncompliance) * float(fish_over(BAG_LIMIT, mean, ANGLERS.bag_shape)) - kept / trips
        )

    legal = retention(_CLASSES, MIN_SIZE, np.inf, ANGLERS.undersize_retention)
    catch = Sorted(caught * legal, caught * (1 - legal), 0 * caught)
    scale = brentq(surplus, 0.1, 20) * trips / catch.keepable.sum()
    return apply_bag_limit(_CLASSES, catch.times(scale), trips, BAG_LIMIT, ANGLERS)


def _angler_tables(fates: Fates, trips: float, numbers: Floats, random: np.random.Generator) -> Tables:
    """The bags and the trip records are of the same interviews."""
    mean, shape, count = float(fates.mean_bag), ANGLERS.bag_shape, _INTERVIEWED_ANGLERS
    luck = random.gamma(mean / (shape - 1), shape - 1, count)
    legal, undersize = random.poisson([luck, luck * fates.released_size.sum() / (mean * trips)])
    kept = np.where(random.random(count) < ANGLERS.noncompliance, legal, np.minimum(legal, BAG_LIMIT))
    # The expansions are calibrated, as a survey's are, to add up to the year's trips and harvest.
    tilt = (fates.kept.sum() / trips - kept.mean()) / kept.var()
    expansion = significant(trips / count * (1 + tilt * (kept - kept.mean())), 5)
    bags, frequencies = np.unique(kept, return_counts=True)
    measured = random.poisson(np.array([fates.kept, fates.released]) * _MEASURED_FISH / fates.kept.sum())
    selected = _SELECTIVITY @ numbers_at_length(_LENGTHS, BIOLOGY.lengths, LENGTH_CV, np.eye(BIOLOGY.plus_age))
    return {
        "lengths": pd.DataFrame(
            {"length": _LENGTHS, "kept": measured[0], "released": measured[1], "selectivity": _SELECTIVITY}
        ),
        "bags": pd.DataFrame({"survey": f"{_YEARS[-1]} boat ramp", "kept": bags, "trips": frequencies}),
        "trips": pd.DataFrame(
            {"year": _YEARS[-1], "anglers": 1, "kept": kept, "released": undersize + legal - kept,
             "expansion": expansion}
        ),
        "discards": pd.DataFrame(
            {"age": BIOLOGY.ages, "abundance": numbers.round(), "discard_selectivity": selected.round(4)}
        ),
    }  # fmt: skip


def _stock_tables(history: _History, virgin_biomass_t: float, random: np.random.Generator) -> Tables:
    def observed(truth: Floats, cv: float) -> Floats:
        return significant(truth * random.lognormal(0, np.log1p(cv**2) ** 0.5, len(truth)), 4)

    recruited, size, samples = BIOLOGY.ages >= BIOLOGY.recruit_age, 400, []
    commercial = dynamics.selectivity_at_age(BIOLOGY, *_LIMBS.values())[0]
    for year in range(2006, 2025, 2):
        caught = (history.numbers[year - _YEARS[0]] * commercial)[recruited]
        shares = significant(random.multinomial(size, caught / caught.sum()) / size)
        sample = {"year": year, "fleet": "commercial", "sample_size": size, "age": BIOLOGY.ages[recruited]}
        samples.append(pd.DataFrame(sample | {"proportion": shares}))
    catch, tagged = virgin_biomass_t * history.catch_t, np.array([2008, 2022])
    biomass = virgin_biomass_t * history.numbers[tagged - _YEARS[0]] @ BIOLOGY.recruited_weights_t
    index = history.selected_t[-20:, 0] / history.selected_t[-20:, 0].mean()
    return {
        "fleets": pd.DataFrame({"fleet": ["commercial", "recreational"], **_LIMBS}),
        "catch": pd.DataFrame(
            {"year": _YEARS, "commercial": catch[:, 0].round(1), "recreational": catch[:, 1].round(1)}
        ),
        "ages": pd.concat(samples),
        "biomass": pd.DataFrame({"year": tagged, "biomass": observed(biomass, 0.1), "cv": 0.1}),
        "index": pd.DataFrame({"year": _YEARS[-20:], "index": observed(index, 0.15), "cv": 0.15}),
        "temperature": pd.DataFrame({"year": _YEARS, "temperature": history.temperature.round(2)}),
    }


def _effort_tables(aerial: Tables, seed: int) -> Tables:
    """Ten years of counts in the simulated coast's Bay. The aerial survey's year follows them, with its own weather."""
    coast = effort.simulate_survey(
        ramps=3 * len(RAMPS), years=range(2014, 2024), counts=12_000, last_year=2024, seed=seed
    )
    start, change = "2013-12-01", aerial["weather"]["date"].min()

    def of_the_bay(name: str) -> pd.DataFrame:
        table = coast.tables[name]
        table = table[table["region"] == "Bay"].drop(columns="region") if "region" in table else table
        return table[(table["date"] >= start) & (table["date"] < change)] if "date" in table else table

    counts, shares = of_the_bay("counts"), coast.truth.month_shares
    names = {f"Bay ramp {number}": name for number, name in enumerate(RAMPS, 1)}
    return {
        "counts": counts.assign(ramp=counts["ramp"].map(names)),
        "weather": pd.concat([of_the_bay("weather").drop(columns="wind_direction"), aerial["weather"]]),
        "holidays": pd.concat([of_the_bay("holidays"), aerial["holidays"]]),
        "population": of_the_bay("population"),
        "months": pd.DataFrame({"month": shares.keys(), "share": np.round(list(shares.values()), 4)}),
    }


def _settings(trips: float, kept: float) -> pd.DataFrame:
    truth, free = (
        "The simulation's truth, which the aerial survey estimates",
        "The year classes that the ages show well",
    )
    chosen = asdict(BIOLOGY) | {
        "length_cv": LENGTH_CV,
        "current_bag_limit": BAG_LIMIT,
        "current_min_size": MIN_SIZE,
        "smallest_size": ANGLERS.smallest_size,
        "undersize_retention": ANGLERS.undersize_retention,
        "release_mortality": RELEASE_MORTALITY,
        "release_mortality_low": 0.05,
        "release_mortality_high": 0.2,
        "moved_trip_share": 0.25,
        "oldest_undersize_age": 2,
        "recruitment": "free+temperature",
        "temperature_slope": _SLOPE,
        "temperature_sd": _TEMPERATURE_SD,
    }
    return settings_table(
        name=(_TITLE, ""),
        origin=("simulated", "A made-up bay, with every kind of survey"),
        species=(("snapper",), ""),
        year_start_month=(12, "The aerial survey ran from December to November"),
        trips=(trips, truth),
        harvest_number=(kept, truth),
        harvest_cv=(0.1, "About that of the aerial survey"),
        trips_cv=(0.08, "About that of the aerial survey"),
        recreational_catch=("dead", "The catch table counts the fish kept and the released fish that die"),
        ycs_first_year=(_YEARS[_FREE][0], free),
        ycs_last_year=(_YEARS[_FREE][-1], free),
        **{name: (value, _MADE_UP) for name, value in chosen.items()},
    )


def whole_fishery() -> Tables:
    return simulate_fishery().tables


EXAMPLES = (
    Example("whole-fishery", _TITLE, "simulated", ("limits", "bags", "trips", "stock", "effort", "harvest"),
            "One fishery with every kind of data, to follow from the surveys to a rule and the stock under it.",
            whole_fishery, shipped=False),
)  # fmt: skip
