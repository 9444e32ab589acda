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


class SizeClustering:
    """The current rule's part is worked out once, for every batch of rules. A `mean` is the legal bag."""

    def __init__(self, fishery: Fishery, anglers: Anglers, mean_now: Floats) -> None:
        assert anglers.reaction is not None
        self._fishery, self._anglers = fishery, anglers
        classes, current = fishery.classes, RuleArray.of(fishery.current)
        self._size = size = np.log(classes.lengths + classes.width / 2)
        weight = np.log(np.maximum(classes.weights_kg, 1e-9))
        legal, density, slope = self._shifted(current)
        covariance = legal @ (size * weight) - (legal @ size) * (legal @ weight)
        self._among_parties = anglers.reaction.whole_bag_share * covariance / slope**2
        self._now = self._capped(current, mean_now) * density * slope

    def weight_factor(self, rules: RuleArray, mean: Floats) -> Floats:
        """What multiplies the weight kept under the rules. It is 1 under the current one."""
        _, density, slope = self._shifted(rules)
        return np.exp(-self._among_parties * (self._capped(rules, mean) * density * slope - self._now))

    def _shifted(self, rules: RuleArray) -> tuple[Floats, Floats, Floats]:
        """The legal fish by length, and the slopes of their ln number and mean ln length in a party's ln size."""
        legal = sort_by_size(self._fishery, rules).keepable
        legal = divide(legal, legal.sum(axis=-1, keepdims=True))
        above = self._size - np.log(np.maximum(rules.min_size, 1e-9))[..., None]
        # A boundary kernel, which a slope in the lengths does not bias.
        near = np.maximum(above, 0) / _NEAR_THE_LIMIT
        density = np.maximum((legal * ((above > 0) * (2 - near) * np.exp(-near))).sum(axis=-1) / _NEAR_THE_LIMIT, 0)
        return legal, density, np.clip(1 - density * (legal * above).sum(axis=-1), _LEAST_SLOPE, 1)

    def _capped(self, rules: RuleArray, mean: Floats) -> Floats:
        """1 − e."""
        low, high = (
            excess(self._anglers, mean * np.exp(step), rules.bag_limit, rules.other_limits).kept for step in (0, _STEP)
        )
        return np.clip((1 - divide(high, low, 1.0)) / _STEP, 0, 1)
