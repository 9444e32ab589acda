"""Ours: from ages to the limits model's length classes, and back."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arrays import Floats
from ..errors import InputError, Problem
from ..limits.fishery import Classes, Fishery
from ..results import DEFAULT_SEED
from ..stock import AcceptedAssessment, Assessment
from ..stock.operating import MOST_YEARS_AHEAD, operating_model
from ..stock.projection import cap_warnings
from ..units import CM_PER_UNIT

_RAREST = 1e-100
_TINY = 1e-250
NO_LENGTHS = Problem(
    "The assessment gives no lengths at age, so it is not known which ages a size limit would spare.",
    "Add length and length_cv to this table, or set growth_linf, growth_k, growth_t0 and length_cv.", "stock_at_age",
)  # fmt: skip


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


def age_length_key(mean_lengths: Floats, classes: Classes, length_cv: Floats | float) -> Floats:
    """The share of each age (a row) in each class. What is missing from a row is shorter than the first class.

    Length at age is normal about the mean that gives the assessment its weights. The last class has no end, and a gap
    between two classes is shared between them.
    """
    lengths = classes.lengths
    edges = np.concatenate([lengths[:1], (lengths[:-1] + classes.width + lengths[1:]) / 2, [np.inf]])
    scores = (edges / np.maximum(mean_lengths, 1e-9)[:, None] - 1) / np.reshape(length_cv, (-1, 1))
    # Each tail is taken from its own side, where a small share keeps its digits.
    key = np.where(scores[:, :-1] > 0, -np.diff(ndtr(-scores)), np.diff(ndtr(scores)))
    # A class that no age reaches follows the nearest age, so that its numbers can still be compared between years.
    nearest = np.abs(scores[:, :-1]).argmin(axis=0), np.arange(len(lengths))
    key[nearest] = np.maximum(key[nearest], _RAREST)
    return np.where(key < _RAREST**2, 0.0, key)


def accepted_key(stock: AcceptedAssessment, classes: Classes) -> Floats:
    """From the assessment's own lengths at age. Where no fish were measured, every age is in the one class."""
    biology = stock.biology
    if not classes.are_measured:
        return np.ones((len(biology.ages), 1))
    if biology.lengths_cm is None or biology.length_cvs is None:
        raise InputError(NO_LENGTHS)
    return age_length_key(biology.lengths_cm / CM_PER_UNIT[classes.unit], classes, biology.length_cvs)


def mid_year_numbers(stock: AcceptedAssessment, numbers: Floats) -> Floats:
    """After half a year of the last fitted year's mortality."""
    return numbers * np.exp(-stock.last_z / 2)


def at_length(numbers: Floats, key: Floats) -> Floats:
    """Numbers at age as numbers at length. None is quite 0, so that they can divide."""
    return numbers @ key + _TINY


def share_of_each_age(fish: Floats, stock_at_length: Floats, key: Floats) -> Floats:
    """The share of each age that these fish at length are, when each class gives up its ages in proportion."""
    return (fish / stock_at_length) @ key.T


def stock_at_length(
    assessment: Assessment | AcceptedAssessment, fishery: Fishery, length_cv: float | None, year: int
) -> StockAtLength:
    """Compare the best fit's stock in any year with that in the last year of catch, by length class.

    Later years are projected with every fleet at its last catch or, in an accepted assessment, its last F. Multiply
    the catch at length by the ratios to see a rule on that year's stock.

    Parameters
    ----------
    assessment : Assessment or AcceptedAssessment
        The best fit, from `engine.stock.assess`, or an accepted one.
    fishery : Fishery
        Gives the length classes, in its own unit.
    length_cv : float or None
        The spread of length at age, as a share of the mean length. About 0.1 suits most fish. An accepted assessment
        has its own.
    year : int
        From the first year of catch, or the last of an accepted assessment, to 100 years ahead.

    Returns
    -------
    StockAtLength
        A ratio of numbers for each length class.
    """
    model = operating_model(assessment)
    if isinstance(assessment, AcceptedAssessment):
        first, known = assessment.last_year, assessment.last_numbers[None]
        key = np.exp(-assessment.last_z / 2)[:, None] * accepted_key(assessment, fishery.classes)
    elif length_cv and length_cv > 0:
        first, known = int(assessment.years[0]), assessment.numbers
        key = age_length_key(assessment.stock.biology.lengths, fishery.classes, length_cv)
    else:
        raise InputError(Problem("It must be above 0.", "Use about 0.1 for most fish.", setting="length_cv"))
    last = model.current_year + MOST_YEARS_AHEAD
    if year not in range(first, last + 1):
        raise InputError(Problem(f"The stock is not known for {year}.", f"Choose a year from {first} to {last}."))
    ahead, warnings = int(year) - model.current_year, []
    if year - first < len(known):
        numbers = known[int(year) - first]
    else:
        run = model.run(model.fishing({}, max(ahead, 1), None), model.strengths(max(ahead, 1), DEFAULT_SEED))
        numbers = run.numbers[ahead][0]
        warnings = cap_warnings(model.current_year + np.arange(ahead), run.short[:, :ahead].mean(axis=0))
    ratios = at_length(numbers, key) / at_length(known[model.current_year - 1 - first], key)
    return StockAtLength(int(year), ahead > 0, ratios, tuple(warnings))
