"""The recorded trips, replayed under other rules."""

import numpy as np

from ..arrays import Floats, Integers
from ..rules import as_ceiling
from .discards import release_shares
from .records import Records


def can_raise_limit(records: Records) -> bool:
    """A higher bag or boat limit needs the share of released fish that were legal."""
    return records.stock is not None or not isinstance(records.legal_share, str)


def can_set_size(records: Records, size: float) -> bool:
    """A lower minimum size needs the stock at age, and a higher one needs measured fish."""
    current = records.current.bounds[1]
    return size == current or (records.stock if size < current else records.lengths) is not None


def replay(records: Records, groups: Integers, count: int, bags: Floats, sizes: Floats, boat_limit: float) -> Floats:
    """Fish kept: group × bag limit × minimum size, and NaN where the data cannot say.

    `groups` puts each trip in one of `count` groups. No limit is infinity, or 0 for a size.
    """
    over, at_limit, shares_at_limit = records.over_limit, records.at_limit, records.shares_at_limit
    regardless = np.bincount(groups, records.expansion * records.kept * over, count)
    anglers = np.where(over, 0.0, records.expansion * records.anglers)
    kind = records.fleet + len(records.fleets) * at_limit
    limits, order = np.unique(bags, return_inverse=True)

    kept = np.full((count, len(bags), len(sizes)), np.nan)
    for column, size in enumerate(sizes.tolist()):
        if not can_set_size(records, size):
            continue
        shares = release_shares(records, shares_at_limit, size)
        # With no legal share, no released fish takes the place of one that a higher minimum size rules out.
        added = np.concatenate([shares.between_under_limit, np.nan_to_num(shares.legal) + shares.between_at_limit])
        large = records.lengths.share_from(size) if records.lengths and size > records.current.bounds[1] else 1.0
        wanted = np.minimum((records.kept + records.released * added[kind]) * large, boat_limit) / records.anglers
        kept[:, :, column] = _capped(wanted, anglers, groups, count, limits)[:, order] + large * regardless[:, None]

    if not can_raise_limit(records):
        kept[:, (bags > records.current.bounds[0]) | (boat_limit > as_ceiling(records.current_boat_limit))] = np.nan
    return kept


def _capped(wanted: Floats, anglers: Floats, groups: Integers, count: int, limits: Floats) -> Floats:
    """Σ anglers × min(wanted, limit) by group, for all of the sorted limits in one pass over the trips."""
    width = len(limits) + 1
    cells = groups * width + np.searchsorted(limits, wanted)
    fish, people = (
        np.bincount(cells, weights, count * width).astype(float).reshape(count, width)
        for weights in (anglers * wanted, anglers)
    )
    stopped = np.cumsum(people[:, :0:-1], axis=1)[:, ::-1]
    return np.cumsum(fish[:, :-1], axis=1) + stopped * np.where(np.isfinite(limits), limits, 0.0)
