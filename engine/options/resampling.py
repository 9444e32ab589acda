"""Ours: the Bayesian bootstrap by cluster. Records and fish that were sampled together share one weight in a draw."""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse, special

from ..arrays import Floats, divide
from ..results import Z_95


@dataclass(frozen=True, eq=False)
class MeasuredFish:
    """Fish at length, on any scale."""

    by_cluster: sparse.csr_array
    """Cluster by length class."""
    loose: Floats
    """By class, the fish that are in no cluster, and so are each their own."""
    loose_count: Floats
    """How many fish of equal weight would tell as much as those."""

    def resampled(self, weights: Floats, stream: np.random.Generator) -> Floats:
        """Draw by class. The first row of `weights` is the sample's own."""
        found = np.asarray(weights[:, : self.by_cluster.shape[0]] @ self.by_cluster)
        if self.loose.any():
            counts = stream.standard_gamma(self.loose_count, (len(weights) - 1, len(self.loose)))
            found = found + np.vstack([self.loose, counts * divide(self.loose, self.loose_count)])
        return found


@dataclass(frozen=True, eq=False)
class Resample:
    """Each has a row for the sample itself and then one for each draw, or is None if it is not resampled."""

    records: Floats | None = None
    """By cell of their tally."""
    months: Floats | None = None
    """The shares of the angler trips in each of 12 months, and then those of the harvest."""
    kept: Floats | None = None
    """This and `released` are by length class, on the scale of the sample."""
    released: Floats | None = None


@dataclass(frozen=True, eq=False)
class Clusters:
    """What was seen in each sampling unit, such as a site on a day. The records' own clusters come first."""

    records: sparse.csr_array | None = None
    months: sparse.csr_array | None = None
    kept: MeasuredFish | None = None
    released: MeasuredFish | None = None
    of_records: str = ""
    """This and `of_lengths` say what is resampled, as a phrase."""
    of_lengths: str = ""
    size_correlation: float = 0.0
    """Among fish that were measured together, in whether they are above the median length."""
    worth: float = np.inf
    """How many clusters of equal size would tell as much as these."""
    warnings: tuple[str, ...] = ()
    _last: dict[tuple[int, ...], Resample] = field(default_factory=dict, repr=False)

    def resampled(self, count: int, seed: int, group: int) -> Resample:
        """It depends on no assumption, so the last one is kept for the next change of one."""
        key = count, seed, group
        if (found := self._last.get(key)) is None:
            found = self._resampled(count, np.random.default_rng([seed, group, 1]))
            self._last.clear()
            self._last[key] = found
        return found

    def _resampled(self, count: int, stream: np.random.Generator) -> Resample:
        fish = [self.kept, self.released]
        tables = [self.records, *(each.by_cluster for each in fish if each is not None)]
        clusters = max((table.shape[0] for table in tables if table is not None), default=0)
        spread = _small_sample_factor(self.worth) ** 2
        weights = np.vstack([np.ones(clusters), stream.gamma(1 / spread, spread, (count, clusters))])
        records, months = (
            None if table is None else np.asarray(weights[:, : table.shape[0]] @ table)
            for table in (self.records, self.months)
        )
        if months is not None:
            months = months.reshape(-1, 2, 12)
            months = months / months.sum(axis=-1, keepdims=True)
        return Resample(records, months, *(None if each is None else each.resampled(weights, stream) for each in fish))


def _small_sample_factor(clusters: float) -> float:
    """What widens the bootstrap's interval to that of Student's t. With many clusters the weights are exponential."""
    if clusters > 500:
        return 1.0
    count = max(clusters, 5.0)
    return float(np.sqrt((count + 1) / (count - 1)) * special.stdtrit(count - 1, 0.95) / Z_95)
