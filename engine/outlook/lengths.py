"""Ours: from ages to the limits model's length classes, and back."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..errors import InputError, Problem
from ..limits.fishery import Classes, Fishery
from ..results import DEFAULT_SEED
from ..stock import Assessment, dynamics, project
from ..stock.projection import MOST_YEARS_AHEAD, future_catches, future_ycs
from ..stock.stock import Biology

_RAREST = 1e-100
_TINY = 1e-250


@dataclass(frozen=True, eq=False)
class StockAtLength:
    """The stock at length in one year, against that in the last year of catch.

    Attributes
    ----------
    year : int
        The year that was asked for.
    projected : bool
        Whether it takes catches that have not yet been made.
    ratios : numpy.ndarray
        For each length class, the stock's numbers in this year ÷ those in the last year of catch.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    year: int
    projected: bool
    ratios: Floats
    warnings: tuple[str, ...] = ()


def age_length_key(biology: Biology, classes: Classes, length_cv: float) -> Floats:
    """The share of each age (a row) in each class. What is missing from a row is shorter than the first class.

    Length at age is normal about the mean that gives the assessment its weights. The last class has no end, and a gap
    between two classes is shared between them.
    """
    lengths = classes.lengths
    edges = np.concatenate([lengths[:1], (lengths[:-1] + classes.width + lengths[1:]) / 2, [np.inf]])
    scores = (edges / np.maximum(biology.lengths, 1e-9)[:, None] - 1) / length_cv
    # Each tail is taken from its own side, where a small share keeps its digits.
    key = np.where(scores[:, :-1] > 0, -np.diff(ndtr(-scores)), np.diff(ndtr(scores)))
    # A class that no age reaches follows the nearest age, so that its numbers can still be compared between years.
    nearest = np.abs(scores[:, :-1]).argmin(axis=0), np.arange(len(lengths))
    key[nearest] = np.maximum(key[nearest], _RAREST)
    return np.where(key < _RAREST**2, 0.0, key)


def at_length(numbers: Floats, key: Floats) -> Floats:
    """Numbers at age as numbers at length. None is quite 0, so that they can divide."""
    return numbers @ key + _TINY


def share_of_each_age(fish: Floats, stock_at_length: Floats, key: Floats) -> Floats:
    """The share of each age that these fish at length are, when each class gives up its ages in proportion."""
    return (fish / stock_at_length) @ key.T


def stock_at_length(assessment: Assessment, fishery: Fishery, length_cv: float, year: int) -> StockAtLength:
    """Compare the best fit's stock in any year with that in the last year of catch, by length class.

    Later years are projected with every fleet at its last catch. Multiply the catch at length by the ratios to see a
    rule on that year's stock.

    Parameters
    ----------
    assessment : Assessment
        The best fit, from `engine.stock.assess`.
    fishery : Fishery
        Gives the length classes, in its own unit.
    length_cv : float
        The spread of length at age, as a share of the mean length. About 0.1 suits most fish.
    year : int
        From the first year of catch to 100 years ahead.

    Returns
    -------
    StockAtLength
        A ratio of numbers for each length class.
    """
    stock = assessment.stock
    first, last = int(stock.years[0]), stock.current_year + MOST_YEARS_AHEAD
    if year not in range(first, last + 1):
        raise InputError(Problem(f"The stock is not known for {year}.", f"Choose a year from {first} to {last}."))
    if not length_cv > 0:
        raise InputError(Problem("It must be above 0.", "Use about 0.1 for most fish.", setting="length_cv"))
    ahead, key = int(year) - stock.current_year, age_length_key(stock.biology, fishery.classes, length_cv)
    numbers = _numbers_ahead(assessment, ahead) if ahead > 0 else assessment.numbers[int(year) - first]
    ratios = at_length(numbers, key) / at_length(assessment.numbers[-2], key)
    return StockAtLength(int(year), ahead > 0, ratios, project(assessment, years=ahead).warnings if ahead > 0 else ())


def _numbers_ahead(assessment: Assessment, years: int) -> Floats:
    states, biology = assessment.states, assessment.stock.biology
    numbers, half = states.numbers, dynamics.half_year_survival(states.natural_mortality)
    catches, ycs = future_catches(assessment.stock, {}, years), future_ycs(assessment, years, DEFAULT_SEED)
    for catch, strength in zip(catches, ycs, strict=True):
        escaped = dynamics.fish(numbers * half, catch, states.selectivity, biology.weights_t).escaped
        recruits = dynamics.recruits(biology, numbers, states.virgin_recruits * strength, states.virgin_biomass_t)
        numbers = dynamics.a_year_older(numbers * half**2 * escaped, recruits)
    return numbers[0]
