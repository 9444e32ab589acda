"""Ours: what a party's fish being alike in size does to the weight kept. Only draws allow for it.

Under a minimum size, parties that meet large fish meet more legal ones, and so are the first to fill their bags. The
fish kept are then lighter than the legal fish as a whole, by exp(−(1 − e)·Cov(ln legal fish, ln mean weight)) to first
order. The covariance is among parties, and e is the elasticity of the fish kept to the legal catch.
"""

import numpy as np

from ..arrays import Floats, divide
from ..rules import RuleArray
from .excess import excess
from .fishery import Anglers, Fishery
from .size_limit import sort_by_size

_NEAR_THE_LIMIT = 0.05
"""In ln length: how far above the minimum size the fish count towards its density."""
_LEAST_SLOPE = 0.5
_STEP = 0.1


def weight_factor(fishery: Fishery, anglers: Anglers, rules: RuleArray, mean: Floats, mean_now: Floats) -> Floats:
    """What multiplies the weight kept under the rules. It is 1 under the current one. The means are the legal bags."""
    assert anglers.reaction is not None
    classes, current = fishery.classes, RuleArray.of(fishery.current)
    size, weight = np.log(classes.lengths + classes.width / 2), np.log(np.maximum(classes.weights_kg, 1e-9))

    def shifted(under: RuleArray) -> tuple[Floats, Floats, Floats]:
        """The legal fish by length, and the slopes of their ln number and mean ln length in a party's ln size."""
        legal = sort_by_size(fishery, under).keepable
        legal = divide(legal, legal.sum(axis=-1, keepdims=True))
        above = size - np.log(np.maximum(under.min_size, 1e-9))[..., None]
        # A boundary kernel, which a slope in the lengths does not bias.
        near = np.maximum(above, 0) / _NEAR_THE_LIMIT
        density = np.maximum((legal * ((above > 0) * (2 - near) * np.exp(-near))).sum(axis=-1) / _NEAR_THE_LIMIT, 0)
        return legal, density, np.clip(1 - density * (legal * above).sum(axis=-1), _LEAST_SLOPE, 1)

    def capped(under: RuleArray, bag: Floats) -> Floats:
        """1 − e."""
        low, high = (
            excess(anglers, bag * np.exp(step), under.bag_limit, under.other_limits).kept for step in (0, _STEP)
        )
        return np.clip((1 - divide(high, low, 1.0)) / _STEP, 0, 1)

    (legal, density_now, slope_now), (_, density, slope) = shifted(current), shifted(rules)
    covariance = legal @ (size * weight) - (legal @ size) * (legal @ weight)
    among_parties = anglers.reaction.whole_bag_share * covariance / slope_now**2
    change = capped(rules, mean) * density * slope - capped(current, mean_now) * density_now * slope_now
    return np.exp(-among_parties * change)
