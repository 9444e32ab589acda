"""What the limits on number do to the catch that the size limit leaves (Gilbert & Bradford 1999, Appendix 2)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, divide
from ..rules import Rule
from .excess import Excess, excess
from .fishery import Anglers, Classes
from .high_grading import kept_by_table, released_shares
from .size_limit import Sorted, large_classes

_NO_OTHER_LIMITS = Rule()


@dataclass(frozen=True, eq=False)
class Fates:
    """What becomes of a year's catch. The last axis of each count is length, or else the measures asked for."""

    kept: Floats
    released_size: Floats
    released_bag: Floats
    """Over the bag limit, the boat limit or the limit on large fish."""
    released_other: Floats
    mean_bag: Floats
    """Fish per trip before the bag limit, m."""
    caught_share: Floats
    """The share of the catch that is still made, where anglers stop at the limit."""

    @property
    def released(self) -> Floats:
        return self.released_size + self.released_bag + self.released_other

    def mixed_with(self, other: "Fates", share: Floats) -> "Fates":
        """The fates when this share of the anglers have the other ones."""
        kept, size, bag, rest = (
            getattr(self, name) + share[..., None] * (getattr(other, name) - getattr(self, name))
            for name in ("kept", "released_size", "released_bag", "released_other")
        )
        caught = self.caught_share + share * (other.caught_share - self.caught_share)
        return Fates(kept, size, bag, rest, np.broadcast_to(self.mean_bag, caught.shape), caught)


def apply_bag_limit(
    classes: Classes, catch: Sorted, trips: ArrayLike, bag_limit: ArrayLike, anglers: Anglers,
    others: Rule = _NO_OTHER_LIMITS, measures: Floats | None = None,
) -> Fates:  # fmt: skip
    """Share the catch among trips, and stop or release what is over the limits. No bag limit is infinity.

    `measures` has a row for each length class, and a column for each sum that is wanted in place of the lengths.
    """
    total, large = catch.keepable.sum(axis=-1), large_classes(classes, others)
    mean, large_share = total / trips, None if large is None else divide(catch.keepable @ large, total)
    over = excess(anglers, mean, bag_limit, others, large_share)
    keepable, size, other = (part if measures is None else part @ measures for part in vars(catch).values())
    if large is None or large_share is None:
        kept, caught = _under_the_cap(classes, catch.keepable, over.over_cap, anglers, measures)
    else:
        kept, caught = _with_large_limit(classes, catch.keepable, over, anglers, measures, large, large_share)
    released = np.maximum(caught[..., None] * keepable - kept, 0)
    size, other = (np.broadcast_to(part * caught[..., None], kept.shape) for part in (size, other))
    return Fates(kept, size, released, other, np.broadcast_to(mean, caught.shape), caught)


def _under_the_cap(
    classes: Classes, keepable: Floats, over: Floats, anglers: Anglers, measures: Floats | None
) -> tuple[Floats, Floats]:
    """The fish kept, and the share of the catch that is made.

    Ours: anglers who stop never catch the fish over the limit, nor the others that would have come with them. Of those
    that are released, a share `high_grading` follows the paper's curve, and the rest are of every length alike.
    """
    caught = np.asarray(1 - anglers.stop_at_limit * over)
    share, grading = np.minimum(divide(1 - over, caught), 1), np.asarray(anglers.high_grading)[..., None]
    kept = (keepable if measures is None else keepable @ measures) * share[..., None]
    if np.any(grading) and len(classes.lengths) > 1:
        if anglers.is_drawn and measures is not None:
            graded = kept_by_table(classes.lengths, anglers.smallest_size, keepable, share, measures)
        else:
            swapped = divide((1 - anglers.stop_at_limit) * over, caught) * keepable.sum(axis=-1)
            graded = keepable * (1 - released_shares(classes.lengths, anglers.smallest_size, keepable, swapped))
            graded = (graded if measures is None else graded @ measures) * (share > 0)[..., None]
        kept = graded if np.all(grading == 1) else kept + grading * (graded - kept)
    return kept * caught[..., None], caught


def _with_large_limit(
    classes: Classes, keepable: Floats, over: Excess, anglers: Anglers, measures: Floats | None, large: Floats,
    large_share: Floats,
) -> tuple[Floats, Floats]:  # fmt: skip
    """Ours: the large fish kept under the cap alone are cut down, and small ones that it released take their place."""
    counted = np.column_stack([np.eye(len(large)) if measures is None else measures, np.ones_like(large)])
    by_size = np.hstack([counted * large[:, None], counted * (1 - large)[:, None]])
    big, small = np.split(_under_the_cap(classes, keepable, over.over_cap, anglers, by_size)[0], 2, axis=-1)
    total, in_proportion = keepable.sum(axis=-1), large_share * (1 - over.over_cap)
    as_they_come = np.clip(in_proportion - over.large_released, 0, over.kept)
    large_kept = total * as_they_come + over.grading_left * np.maximum(big[..., -1] - total * in_proportion, 0)
    small_kept = np.maximum(total * over.kept - large_kept, 0)
    # A party fishes on until its bag is full, and keeps every small fish until then.
    until_full = np.minimum(divide(over.kept - as_they_come, 1 - large_share, 1 - over.over_cap), 1)
    caught = np.asarray(1 - anglers.stop_at_limit * (1 - np.maximum(until_full, 1 - over.over_cap)))
    spare = caught[..., None] * (keepable @ np.split(by_size, 2, axis=1)[1]) - small
    small = small + np.clip(divide(small_kept - small[..., -1], spare[..., -1]), 0, 1)[..., None] * spare
    kept = big * divide(large_kept, big[..., -1])[..., None] + small * divide(small_kept, small[..., -1])[..., None]
    return kept[..., :-1], caught
