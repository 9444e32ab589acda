"""Builds the examples of the limits model.

Gilbert & Bradford (1999) print their parameters, but only drew their stocks at length. The two reconstructions
solve a few free parameters of plausible curves so that the paper's printed totals come out.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import expit

from ..arrays import Floats
from ..errors import ConvergenceError
from ..limits.bag_limit import apply_bag_limit
from ..limits.fishery import Anglers, Classes
from ..limits.size_limit import Sorted, retention
from .building import Example, Tables, numbers_at_length, settings_table, significant

_TABLE_4 = "Gilbert & Bradford (1999), Table 4"
_REBUILT = "Lengths rebuilt to match the totals in Gilbert & Bradford (1999)"


def _classes(first: float, last: float, weight_a: float, weight_b: float, unit: str = "cm") -> Classes:
    lengths = np.arange(first, last + 1, dtype=float)
    return Classes(lengths, 1.0, unit, weight_a * lengths**weight_b / 1000)


def _kept(classes: Classes, keepable: Floats, trips: float, bag_limit: int, anglers: Anglers) -> Floats:
    return apply_bag_limit(classes, Sorted(keepable, 0 * keepable, 0 * keepable), trips, bag_limit, anglers).kept


def _solve(misfit: Callable[[Floats], list[float]], start: list[float]) -> Floats:
    """Parameters at which every misfit is 0."""
    found = least_squares(misfit, start, bounds=(0, np.inf), x_scale=start, xtol=1e-15, ftol=1e-15, gtol=1e-15)
    if found.cost > 1e-16:
        raise ConvergenceError("The reconstruction does not match the paper's totals.")
    return significant(found.x)


def _ranges(table: int, **intervals: tuple[float, float, float]) -> dict:
    """From the paper's estimate and 95% interval."""
    source = f"Gilbert & Bradford (1999), Table {table}, narrowed from 95% to 90%"
    return {
        f"{name}_{end}": (round(estimate + (bound - estimate) * 1.645 / 1.96, 3), source)
        for name, (estimate, *bounds) in intervals.items()
        for end, bound in zip(("low", "high"), bounds, strict=True)
    }


def _paper_settings(name: str, weight: tuple[float, float], rule: tuple[int, int], shape: float, rate: float) -> dict:
    return {
        "name": (name, ""),
        "origin": ("reconstructed", _REBUILT),
        "weight_a": (weight[0], _TABLE_4),
        "weight_b": (weight[1], _TABLE_4),
        "current_bag_limit": (rule[0], f"{_TABLE_4}: the rule in 1996"),
        "current_min_size": (rule[1], f"{_TABLE_4}: the rule in 1996"),
        "bag_shape": (shape, _TABLE_4),
        "bag_noncompliance": (0.5, _TABLE_4),
        "undersize_retention": (0.25, _TABLE_4),
        "smallest_size": (18, _TABLE_4),
        "exploitation_rate": (rate, _TABLE_4),
    }


def snapper() -> Tables:
    """Matches the mean bag of 3.02, and Table 3's 28.8% of small fish and 1,021 g for large ones."""
    classes = _classes(18, 80, 0.04467, 2.793)
    lengths, weights = classes.lengths, classes.weights_kg
    ages = np.arange(1.0, 51.0)
    mean_lengths = 58.8 * (1 - np.exp(-0.102 * (ages + 1.11)))
    legal = retention(classes, 27, np.inf, 0.25)

    def stock(mortality: float, strong: float = 1.0) -> Floats:
        at_age = np.exp(-mortality * ages) * np.where((ages == 5) | (ages == 6), strong, 1.0)
        return numbers_at_length(lengths, mean_lengths, 0.11, at_age)

    def selectivity(right: float) -> Floats:
        dome = np.exp(-0.5 * ((lengths - 27) / np.where(lengths < 27, 3.0, right)) ** 2)
        return dome / dome[lengths == 30]

    def current(mortality: float, right: float) -> Floats:
        return stock(mortality) * 3.02 * 792_000 / (0.066 * stock(mortality) * selectivity(right) @ legal)

    def misfit(free: Floats) -> list[float]:
        keepable = 0.066 * current(*free) * selectivity(free[1]) * legal
        kept, large = _kept(classes, keepable, 792_000, 9, Anglers(5.47, 0.5, 0.25, 18)), lengths >= 30
        return [kept[~large].sum() / kept.sum() - 0.288, np.average(weights[large], weights=kept[large]) - 1.021]

    mortality, right = _solve(misfit, [0.25, 20.0])
    now, selected = current(mortality, right), selectivity(right)

    def scaled(shape: Floats, biomass_against_now: float) -> Floats:
        counted = weights * (lengths >= 25)
        return shape * biomass_against_now * (now @ counted) / (shape @ counted)

    stocks = {
        "1997-98": now,
        "2000-01": scaled(stock(mortality, strong=1.6), 1.1),
        "2017-18": scaled(stock(0.65 * mortality), 2.0),
    }
    rows = [
        pd.DataFrame(
            {"length": lengths, "population": fish.round(), "selectivity": significant(selected), "stock": name}
        )
        for name, fish in stocks.items()
    ]
    settings = _paper_settings("Hauraki Gulf and Bay of Plenty snapper", (0.04467, 2.793), (9, 27), 5.47, 0.066)
    return {
        "settings": settings_table(
            **settings,
            trips=(792_000, _TABLE_4),
            small_fish_size=(30, "Gilbert & Bradford (1999), Table 3"),
            **_ranges(1, bag_shape=(5.47, 5.37, 5.57), bag_noncompliance=(0.48, 0.44, 0.52)),
        ),
        "lengths": pd.concat(rows),
    }


def blue_cod() -> Tables:
    """Matches 2.9 million fish of 437 g with a mode at 30 cm, a mean bag of 5.20, and 267,000 fish of 144 t kept."""
    classes = _classes(17, 55, 0.0102, 3.123)
    lengths, weights = classes.lengths, classes.weights_kg
    trips, anglers = 62_260, Anglers(6.29, 0.5, 0.25, 18)

    def stock(left: float, right: float) -> Floats:
        shape = np.exp(-0.5 * ((lengths - 30) / np.where(lengths < 30, left, right)) ** 2)
        return 2.9e6 * shape / shape.sum()

    def selectivity(middle: float) -> Floats:
        return expit((lengths - middle) / 2.5) / expit((35 - middle) / 2.5)

    def misfit(free: Floats) -> list[float]:
        fish = stock(*free[:2])
        keepable = 0.18 * selectivity(free[2]) * fish * retention(classes, 28, np.inf, 0.25)
        harvest = _kept(classes, keepable, trips, 6, anglers) @ weights
        return [
            float(fish @ weights) / 2.9e6 / 0.437 - 1,
            keepable.sum() / trips / 5.20 - 1,
            float(harvest) / 144e3 - 1,
        ]

    left, right, middle = _solve(misfit, [4.0, 4.0, 27.0])
    population, selected = stock(left, right), selectivity(middle)
    settings = _paper_settings("Marlborough Sounds blue cod", (0.0102, 3.123), (6, 28), 6.29, 0.18)
    why = "Gives the 267,000 fish in the text of Gilbert & Bradford (1999); their Table 4 prints 71,000"
    return {
        "settings": settings_table(
            **settings,
            trips=(trips, why),
            small_fish_size=(33, "Gilbert & Bradford (1999), Table 3"),
            **_ranges(2, bag_shape=(6.29, 5.60, 7.10), bag_noncompliance=(0.51, 0.43, 0.58)),
        ),
        "lengths": pd.DataFrame(
            {"length": lengths, "population": population.round(), "selectivity": significant(selected)}
        ),
    }


def walleye() -> Tables:
    """A creel survey of a made-up lake, in which about one fish in 25 is measured."""
    random = np.random.default_rng(15)
    classes = _classes(8, 30, 0.095, 3.15, "in")
    ages = np.arange(1.0, 19.0)
    at_age = np.exp(-0.36 * ages + random.normal(0, 0.25, len(ages)))
    caught = numbers_at_length(classes.lengths, 27 * (1 - np.exp(-0.2 * (ages + 0.6))), 0.09, at_age)
    caught *= expit((classes.lengths - 12.5) / 1.1)
    caught *= 420_000 / caught.sum()
    trips, anglers = 150_000, Anglers(2.6, 0.08, 0.3, 8, stop_at_limit=0.4)
    # Some anglers put the largest fish back by choice.
    by_choice = 0.35 * caught * expit(classes.lengths - 23)
    keepable = (caught - by_choice) * retention(classes, 15, np.inf, 0.3)
    catch = Sorted(keepable, caught - by_choice - keepable, by_choice)
    fate = apply_bag_limit(classes, catch, trips, 4, anglers)
    made_up = "Chosen for the simulation"
    return {
        "settings": settings_table(
            name=("Lake walleye", ""),
            origin=("simulated", "A made-up lake and creel survey"),
            length_unit=("in", ""),
            weight_a=(0.095, made_up),
            weight_b=(3.15, made_up),
            current_bag_limit=(4, made_up),
            current_min_size=(15, made_up),
            trips=(trips, made_up),
            harvest_number=(round(fate.kept.sum()), "The simulation's true harvest"),
            bag_shape=(anglers.bag_shape, made_up),
            bag_noncompliance=(anglers.noncompliance, made_up),
            undersize_retention=(anglers.undersize_retention, made_up),
            stop_at_limit=(anglers.stop_at_limit, made_up),
            smallest_size=(anglers.smallest_size, made_up),
            release_mortality=(0.1, made_up),
        ),
        "lengths": pd.DataFrame(
            {
                "length": classes.lengths,
                "kept": random.poisson(fate.kept / 25),
                "released": random.poisson(fate.released / 25),
            }
        ),
    }


EXAMPLES = (
    Example("snapper", "Hauraki Gulf and Bay of Plenty snapper", "reconstructed", ("limits",),
            "Three stocks at length, after Gilbert & Bradford (1999).", snapper),
    Example("blue-cod", "Marlborough Sounds blue cod", "reconstructed", ("limits",),
            "One stock at length, after Gilbert & Bradford (1999).", blue_cod),
    Example("walleye", "Lake walleye", "simulated", ("limits",),
            "Measured fish in inches, kept and released.", walleye),
)  # fmt: skip
