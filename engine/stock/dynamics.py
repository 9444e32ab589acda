"""One year in the life of a stock: half of M, every fleet's catch at once, the other half, ageing and recruitment.

Each function takes any leading axes, such as draws. Numbers end in an axis of ages, catches and rates in one of
fleets, and selectivity in fleets × ages. Gilbert & Phillips (2003), Appendix A.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from ..arrays import Floats
from .stock import Biology

HIGHEST_RATE = 0.95
CORNER = 0.001
"""The cap's corner is rounded over this distance on each side, so that a fit can settle on it."""
CAP_LOGIT = float(logit(HIGHEST_RATE - CORNER))
TINY = 1e-100
_LEAST_SELECTED = 250.0


def limb_distances(ages: Floats, full: ArrayLike, left: ArrayLike, right: ArrayLike) -> tuple[Floats, Floats]:
    """How far each age lies from full selection, in widths of its limb, and that width."""
    full, left, right = (np.asarray(age, dtype=float)[..., None] for age in (full, left, right))
    widths = np.where(ages <= full, full - left, right - full)
    return (ages - full) / widths, widths


def selectivity_at_age(biology: Biology, full: ArrayLike, left: ArrayLike, right: ArrayLike) -> Floats:
    """Two halves of normal curves, and 0 below the age of recruitment."""
    distances, _ = limb_distances(biology.ages, full, left, right)
    return np.exp2(-np.minimum(distances**2, _LEAST_SELECTED)) * (biology.ages >= biology.recruit_age)


def per_recruit(survival: Floats) -> Floats:
    """Equilibrium numbers at age from one recruit a year, given each age's survival through a year."""
    numbers = np.ones_like(survival)
    np.cumprod(survival[..., :-1], axis=-1, out=numbers[..., 1:])
    numbers[..., -1] /= 1 - survival[..., -1]
    return numbers


def half_year_survival(natural_mortality: ArrayLike) -> Floats:
    """Multiply numbers at age by this for half a year of natural deaths."""
    return np.exp(-0.5 * np.asarray(natural_mortality, dtype=float))[..., None]


def selected_biomass(numbers: Floats, selectivity: Floats, weights_t: Floats) -> Floats:
    """The tonnes that each fleet can catch."""
    return np.einsum("...fa,...a->...f", selectivity, numbers * weights_t) + TINY


def capped(total: Floats) -> tuple[Floats, Floats]:
    """The total exploitation rate that is allowed, and its slope against the rate that is wanted."""
    into_corner = np.clip(total - (HIGHEST_RATE - CORNER), 0, 2 * CORNER)
    return np.minimum(total, HIGHEST_RATE + CORNER) - into_corner**2 / (4 * CORNER), 1 - into_corner / (2 * CORNER)


def allowed_rates(wanted: Floats) -> Floats:
    """Each fleet's exploitation rate, cut in proportion where their total is above the cap."""
    total = wanted.sum(axis=-1, keepdims=True)
    if total.max() <= HIGHEST_RATE - CORNER:
        return wanted
    return wanted * (capped(total)[0] / np.maximum(total, TINY))


def rate_of_logit(logits: Floats) -> tuple[Floats, Floats]:
    """The total rate wanted, and its slope, on a scale that is its logit up to the cap and straight from there on."""
    below = np.minimum(logits, CAP_LOGIT)
    rate = expit(below)
    slope = rate * (1 - rate)
    return rate + slope * (logits - below), slope


def logit_of_rate(rates: Floats) -> Floats:
    """The inverse of `rate_of_logit`, but no further than just over the cap."""
    edge = HIGHEST_RATE - CORNER
    return logit(np.clip(rates, 1e-30, edge)) + np.clip(rates - edge, 0, 0.02) / (edge * (1 - edge))


def share_removed(rates: Floats, selectivity: Floats) -> Floats:
    """The share of each age that the fleets take between them."""
    return np.einsum("...f,...fa->...a", rates, selectivity)


def beverton_holt(depletion: Floats, steepness: float | Floats) -> Floats:
    """Mean recruitment against the unfished stock's, at a biomass against the unfished stock's."""
    return 4 * steepness * depletion / (1 - steepness + (5 * steepness - 1) * depletion)


def recruits(
    biology: Biology,
    numbers: Floats,
    at_virgin_biomass: Floats,
    virgin_biomass_t: Floats,
    steepness: Floats | None = None,
) -> Floats:
    """Next year's fish of age 1, from the numbers at the start of this year and R₀ × this year's YCS.

    `steepness` is each draw's own, in place of the biology's.
    """
    if biology.steepness == 1:
        return at_virgin_biomass
    depletion = numbers @ biology.recruited_weights_t / virgin_biomass_t
    return at_virgin_biomass * beverton_holt(depletion, biology.steepness if steepness is None else steepness)


def a_year_older(survivors: Floats, new_recruits: Floats) -> Floats:
    """Numbers at the start of next year. The oldest age is a plus group."""
    numbers = np.empty_like(survivors)
    numbers[..., 0] = new_recruits
    numbers[..., 1:] = survivors[..., :-1]
    numbers[..., -1] += survivors[..., -1]
    return numbers


@dataclass(frozen=True, eq=False)
class Removals:
    """What the fleets did in the middle of a year."""

    selected_t: Floats
    """Before any catch."""
    rates: Floats
    escaped: Floats
    """The share of each age that was not caught."""


def fish(mid_year: Floats, catch_t: Floats, selectivity: Floats, weights_t: Floats) -> Removals:
    """Take every fleet's catch at once from the numbers left after half of M."""
    selected = selected_biomass(mid_year, selectivity, weights_t)
    rates = allowed_rates(catch_t / selected)
    return Removals(selected, rates, 1 - share_removed(rates, selectivity))
