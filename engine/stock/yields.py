"""Equilibrium yield under mean recruitment, with the fleets' shares of the catch weight fixed; and its maximum."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from . import dynamics
from .dynamics import HIGHEST_RATE, TINY
from .stock import Biology

_GOLDEN = (5**0.5 - 1) / 2
_COARSE_RATES = np.append(0, np.geomspace(0.004, HIGHEST_RATE, 12))


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """Catch and start-of-year biomass are shares of the unfished biomass."""

    rate: Floats
    """The sum of the fleets' exploitation rates."""
    catch: Floats
    biomass: Floats
    split: Floats
    """Each fleet's share of that sum."""


def equilibrium(
    biology: Biology,
    mortality: Floats,
    selectivity: Floats,
    shares: Floats,
    rate: Floats,
    split: Floats | None = None,
    steepness: Floats | None = None,
) -> Equilibrium:
    """Where a steady total exploitation rate leads. `split` is a first guess, from a nearby rate.

    `steepness` is each draw's own, in place of the biology's.
    """
    half = dynamics.half_year_survival(mortality)
    split = shares if split is None else split
    for _ in range(200):
        numbers = dynamics.per_recruit(half**2 * (1 - dynamics.share_removed(rate[..., None] * split, selectivity)))
        selected = half * dynamics.selected_biomass(numbers, selectivity, biology.weights_t)
        effort = shares / selected
        previous, split = split, effort / effort.sum(axis=-1, keepdims=True)
        if np.abs(split - previous).max() < 1e-8:
            break
    unfished = dynamics.per_recruit(half**2 * np.ones(biology.plus_age)) @ biology.recruited_weights_t
    per_recruit = numbers @ biology.recruited_weights_t / unfished + TINY
    steepness = np.asarray(biology.steepness) if steepness is None else steepness
    recruits = np.maximum(4 * steepness - (1 - steepness) / per_recruit, 0) / (5 * steepness - 1)
    return Equilibrium(rate, recruits * rate / effort.sum(axis=-1) / unfished, recruits * per_recruit, split)


def maximum_yield(
    biology: Biology, mortality: Floats, selectivity: Floats, shares: Floats, steepness: Floats | None = None
) -> Equilibrium:
    """MSY for each draw: a coarse search for the highest peak, then golden sections of it."""
    latest: Equilibrium | None = None

    def at(rate: Floats) -> Equilibrium:
        nonlocal latest
        latest = equilibrium(biology, mortality, selectivity, shares, rate, latest.split if latest else None, steepness)
        return latest

    best = np.argmax([at(np.full(len(mortality), rate)).catch for rate in _COARSE_RATES], axis=0)
    # The bracket runs from `near` to `far` in either direction, and `inner` is the best rate so far.
    near, far = _COARSE_RATES[np.maximum(best - 1, 0)], _COARSE_RATES[np.minimum(best + 1, len(_COARSE_RATES) - 1)]
    inner = far + _GOLDEN * (near - far)
    catch = at(inner).catch
    for _ in range(22):
        trial = at(near + _GOLDEN * (far - near))
        better = (trial.catch > catch) | ((trial.catch == catch) & (trial.rate < inner))
        near, far = np.where(better, inner, trial.rate), np.where(better, far, near)
        inner, catch = np.where(better, trial.rate, inner), np.where(better, trial.catch, catch)
    return at(inner)
