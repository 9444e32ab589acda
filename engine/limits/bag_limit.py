"""What a bag limit does to the catch that the size limit leaves (Gilbert & Bradford 1999, Appendix 2, steps 3–5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bag_sizes import fish_over
from .fishery import Anglers
from .high_grading import released_shares
from .size_limit import Sorted

NO_FISH = 1e-100
"""A mean bag under this is empty: the share of it that is over a limit would be rounding error."""


@dataclass(frozen=True, eq=False)
class Fates:
    """What becomes of a year's catch. The last axis of each count is length."""

    kept: Floats
    released_size: Floats
    released_bag: Floats
    released_other: Floats
    mean_bag: Floats
    """Fish per trip before the bag limit, m."""

    @property
    def released(self) -> Floats:
        return self.released_size + self.released_bag + self.released_other


def apply_bag_limit(lengths: Floats, catch: Sorted, trips: ArrayLike, bag_limit: ArrayLike, anglers: Anglers) -> Fates:
    """Share the catch among trips, and stop or release what is over the limit. No limit is infinity."""
    total = catch.keepable.sum(axis=-1)
    mean = total / trips
    over = (1 - anglers.noncompliance) * fish_over(bag_limit, mean, anglers.bag_shape)
    share_over = np.minimum(over / np.where(mean > NO_FISH, mean, np.inf), 1)
    # Ours: anglers who stop never catch those fish, nor the others that would have come with them.
    if anglers.stop_at_limit:
        catch = catch.times((1 - anglers.stop_at_limit * share_over)[..., None])
    swapped = (1 - anglers.stop_at_limit) * share_over * total
    shares = released_shares(lengths, anglers.smallest_size, catch.keepable, swapped)
    released = catch.keepable * np.where((share_over == 1)[..., None], 1.0, shares)
    size, other = (np.broadcast_to(part, released.shape) for part in (catch.released_size, catch.released_other))
    return Fates(catch.keepable - released, size, released, other, np.broadcast_to(mean, swapped.shape))
