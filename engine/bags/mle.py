"""The maximum of the likelihood."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from .likelihood import LARGEST_SHAPE, MEANS, NONCOMPLIANCE, SHAPE, SMALLEST_MEAN, Likelihood
from .newton import Curvature, maximise
from .surveys import Bags

_SET_IT = "Add bags from a survey with a higher limit, or set bag_shape yourself for the limits model."


@dataclass(frozen=True, eq=False)
class Mle:
    likelihood: Likelihood
    point: Floats
    value: float
    held: Booleans
    """Parameters that were given, and π if the bags say nothing of it."""

    @property
    def inside(self) -> Booleans:
        """Parameters that were fitted, and lie on no bound."""
        return (self.point > self.likelihood.low) & (self.point < self.likelihood.high) & ~self.held

    def curvature(self) -> Curvature:
        return Curvature.of(self.likelihood.derivatives(self.point[None]), self.inside[None])


def shows_noncompliance(bags: Bags) -> bool:
    """π enters the likelihood only through bags at the limit or over it."""
    return bool((bags.kept >= bags.limit).any())


def find_mle(bags: Bags, shape: float | None = None, noncompliance: float | None = None) -> Mle:
    """The best means, V and π, with V or π held where it is given."""
    _check_held(shape, noncompliance)
    if shape is None and bags.kept.max() <= 1 and bags.limit[bags.kept > 0].max() <= 1:
        message = "Under a bag limit of 1, bags of 0 and 1 cannot show how uneven the catches are."
        raise InputError(Problem(message, _SET_IT, "bags", column="kept"))
    likelihood = Likelihood(bags)
    held = np.zeros(MEANS + len(bags.surveys), dtype=bool)
    held[SHAPE], held[NONCOMPLIANCE] = shape is not None, noncompliance is not None or not shows_noncompliance(bags)
    points, values, _ = maximise(likelihood, _start(bags, shape, noncompliance)[None], held[None])
    if shape is None and points[0, SHAPE] >= likelihood.high[SHAPE]:
        message = (
            f"The bags are too uneven to fit: their variance would be over {LARGEST_SHAPE:,.0f} times their mean. "
            "That happens when nearly every bag is either empty or at the limit, or when one is mistyped."
        )
        raise InputError(Problem(message, f"Check the largest bags. {_SET_IT}", "bags", column="kept"))
    return Mle(likelihood, points[0], float(values[0]), held)


def _check_held(shape: float | None, noncompliance: float | None) -> None:
    if shape is not None and not 1 <= shape <= LARGEST_SHAPE:
        remedy = f"Use a number from 1 to {LARGEST_SHAPE:,.0f}."
        raise InputError(Problem(f"It cannot be {shape}.", remedy, setting="bag_shape"))
    if noncompliance is not None and not 0 <= noncompliance <= 1:
        raise InputError(Problem("It is a share.", "Use a number from 0 to 1.", setting="bag_noncompliance"))


def _start(bags: Bags, shape: float | None, noncompliance: float | None) -> Floats:
    """The moments of the bags as kept, and π as if half of the full bags had been cut down to the limit."""
    fish = bags.by_survey(bags.trips * bags.kept)
    means = fish / bags.by_survey(bags.trips)
    if shape is None:
        shape = float(np.clip(bags.trips @ (bags.kept - means[bags.survey]) ** 2 / fish.sum(), 1.1, 100))
    if noncompliance is None:
        over, full = float(bags.trips @ bags.over_limit), float(bags.trips @ bags.at_limit)
        noncompliance = over / (over + full / 2) if over else 0.0
    return np.array([np.log(shape), noncompliance, *np.log(np.maximum(means, SMALLEST_MEAN))])
