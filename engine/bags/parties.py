"""Recorded trips of parties that pool their bags, and their tally by size of party and fish kept."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ..arrays import Floats, Integers
from ..rules import Rule, as_ceiling

MOST_KINDS_OF_PARTY = 500
MOST_CLUSTERS = 2000
"""More clusters are resampled in this many bundles, which gives the same variance."""
_ROUNDING = 1e-9


def party_cap(angler_days: ArrayLike, days: ArrayLike, bag_limit: ArrayLike, boat_limit: float | None) -> Floats:
    """The fish that a party may keep: ⌊a·ψ⌋, or the boat limit for each of its days if that is less."""
    pooled, boat = np.multiply(angler_days, bag_limit), np.ceil(days) * as_ceiling(boat_limit)
    return np.floor(np.minimum(pooled, boat) + _ROUNDING)


@dataclass(frozen=True, eq=False)
class PartyTally:
    """Records added up in cells, each a kind of party and a whole number of fish kept. Cells are sorted so."""

    angler_days: Floats
    """This and the next two are by kind of party."""
    days: Floats
    cap: Floats
    kind: Integers
    """This and `kept` are by cell."""
    kept: Integers
    by_cluster: sparse.csr_array
    """Cluster by cell: the records' weights, scaled to a mean of 1."""

    @cached_property
    def counts(self) -> Floats:
        return np.asarray(self.by_cluster.sum(axis=0), dtype=float)

    @property
    def room(self) -> Floats:
        """By cell, the fish that the party might still have kept. It is negative over the cap."""
        return self.cap[self.kind] - self.kept


@dataclass(frozen=True, eq=False)
class Parties:
    """A record for each party's trip, including those that kept none. `engine.data.bags_input` builds it.

    Parameters
    ----------
    anglers, days : numpy.ndarray
        The size of each party, and the days that it fished.
    kept, released : numpy.ndarray
        Fish, for the whole party. Releases are NaN where they were not recorded, or None if they never were.
    weight : numpy.ndarray
        The real trips that each record stands for, above 0.
    cluster : numpy.ndarray
        Records that were sampled together share a number, from 0 up.
    current : Rule
        The rule under which they fished.
    warnings : tuple of str
        Doubts about the records.
    """

    anglers: Floats
    days: Floats
    kept: Floats
    released: Floats | None
    weight: Floats
    cluster: Integers
    current: Rule
    warnings: tuple[str, ...] = ()

    @property
    def angler_days(self) -> Floats:
        """The bag limits that each party pools."""
        return self.anglers * self.days

    @property
    def cap(self) -> Floats:
        """The fish that each party may keep."""
        return party_cap(self.angler_days, self.days, self.current.bounds[0], self.current.boat_limit)

    @cached_property
    def tally(self) -> PartyTally:
        """A fractional catch is split between its two neighbours."""
        kinds, kind = np.unique(np.round(self.angler_days, 6) + 1j * np.ceil(self.days), return_inverse=True)
        whole = np.floor(self.kept + _ROUNDING)
        part = np.where(self.kept - whole > _ROUNDING, self.kept - whole, 0.0)
        shares = np.concatenate([1 - part, part])
        used, width = shares > 0, int(whole.max()) + 2
        cells, cell = np.unique((np.tile(kind, 2) * width + np.r_[whole, whole + 1])[used], return_inverse=True)
        weights = (shares * np.tile(self.weight / self.weight.mean(), 2))[used]
        cap = party_cap(kinds.real, kinds.imag, self.current.bounds[0], self.current.boat_limit)
        by_cluster = sparse.csr_array((weights, (np.tile(self.cluster % MOST_CLUSTERS, 2)[used], cell)))
        of_kind, kept = np.divmod(cells.astype(np.int64), width)
        return PartyTally(kinds.real, kinds.imag, cap, of_kind, kept, by_cluster)
