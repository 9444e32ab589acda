"""The measured fish that stand for one group: its own, or else those of the whole of its species."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...arrays import Booleans
from ...rules import Rule, as_ceiling

FEWEST_MEASURED = 30


def kept_counts(lengths: pd.DataFrame) -> np.ndarray:
    """A stock at length is no sample, so any of it is enough."""
    if "population" in lengths:
        return np.full(len(lengths), float(FEWEST_MEASURED))
    return lengths["kept"].to_numpy(float) if "kept" in lengths else np.ones(len(lengths))


def is_enough(lengths: pd.DataFrame, rows: Booleans) -> bool:
    """Counts with fractions have been scaled, and do not say how many fish were measured."""
    counts = kept_counts(lengths)[rows]
    return bool(counts.sum() >= FEWEST_MEASURED or (counts % 1).any())


def borrowed_lengths(
    lengths: pd.DataFrame, rule: Rule, others: Sequence[tuple[Rule, Booleans]]
) -> tuple[pd.DataFrame, bool]:
    """The fish of a species for a group under `rule`, and whether they lack sizes that it may keep.

    `others` are the rule and the rows of each group of the species. Where the size limits differ, fish come from the
    groups whose limits are no stricter, and those that this group could not have kept count as released.
    """
    if "population" in lengths or all(_sizes(other) == _sizes(rule) for other, _ in others):
        return lengths, False
    stricter = np.any([rows & _is_stricter(other, rule) for other, rows in others], axis=0)
    length, (low, high, start, end) = lengths["length"].to_numpy(float), _sizes(rule)
    legal = (length >= low) & (length < high) & ~((length >= start) & (length < end))
    is_short = not is_enough(lengths, ~stricter & legal)
    rows = ~stricter | is_short
    if "released" not in lengths:
        return lengths[rows & legal], is_short and bool(stricter.any())
    kept = kept_counts(lengths)
    moved = lengths.assign(kept=kept * legal, released=lengths["released"] + kept * ~legal)
    return moved[rows], is_short and bool(stricter.any())


def _sizes(rule: Rule) -> tuple[float, float, float, float]:
    return rule.min_size or 0.0, as_ceiling(rule.max_size), rule.protected_from or 0.0, rule.protected_to or 0.0


def _is_stricter(other: Rule, rule: Rule) -> bool:
    (low, high, *slot), (own_low, own_high, *own_slot) = _sizes(other), _sizes(rule)
    return low > own_low or high < own_high or (any(slot) and slot != own_slot)
