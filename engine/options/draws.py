"""Ours: sets of the model's inputs, as uncertain as the data and the user's ranges leave them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from .. import bags
from ..arrays import Floats
from ..results import Z_95, check_draws
from .study import Sample, Study, assumed

MOST_DRAWS = 10_000
MOST_DRAWN_LENGTHS = 4_000_000
"""Draws × length classes."""

NAMES = {
    "bag_shape": "the unevenness of bags",
    "bag_noncompliance": "the anglers who ignore the bag limit",
    "release_mortality": "the released fish that die",
    "stop_at_limit": "the anglers who stop at the limit",
    "undersize_retention": "the fish kept outside the size limit",
    "harvest": "the current harvest",
    "trips": "the number of trips",
    "lengths": "the lengths of the fish",
}


@dataclass(frozen=True, eq=False)
class Draws:
    """The first of each array is the study's own value, and the rest are draws."""

    values: dict[str, Floats]
    """Each setting in `RANGED`, and `harvest` and `trips` as multiples of the study's own."""
    kept: Floats | None
    """Draw by length class, before `harvest` multiplies them. None if the lengths do not vary."""
    released: Floats | None
    sources: dict[str, str]
    """For each input that varies, where its spread comes from."""

    @property
    def varied(self) -> tuple[str, ...]:
        return tuple(f"{NAMES[name]} ({source})" for name, source in self.sources.items())


def own_values(study: Study, count: int) -> dict[str, Floats]:
    own = assumed(study.fishery) | {"harvest": 1.0, "trips": 1.0}
    return {name: np.full(count, float(value)) for name, value in own.items()}


def draw(study: Study, count: int, seed: int) -> Draws:
    """Each input has a stream of its own, so that giving one a range leaves the draws of the others as they were."""
    check_draws(count, 2, min(MOST_DRAWS, MOST_DRAWN_LENGTHS // len(study.fishery.classes.lengths)))
    streams = dict(zip((*NAMES, "bags"), np.random.default_rng(seed).spawn(len(NAMES) + 1), strict=True))
    spreads, own = study.spreads, assumed(study.fishery)
    values, sources = own_values(study, count + 1), {}

    if spreads.bags is not None and spreads.fitted:
        # Both are drawn together, as they were fitted, even where only one is used.
        fitted = bags.draw(spreads.bags, count, seed=streams["bags"])
        for name in (name for name in fitted.varied if name in spreads.fitted):
            values[name][1:], sources[name] = getattr(fitted, name), "from the bag fit"
    for name, (low, high) in spreads.ranges.items():
        if low < high:
            values[name][1:] = _from_range(name, low, own[name], high, _normals(streams[name], count))
            sources[name] = "from its range"

    # A harvest is estimated as trips × fish per trip, so the two share as much error as their CVs allow.
    of_harvest, of_trips = log_spread(spreads.harvest_cv), log_spread(spreads.trips_cv)
    shared = min(of_harvest, of_trips) / max(of_harvest, of_trips, 1e-300)
    z = _normals(streams["trips"], count)
    values["trips"][1:] = np.exp(of_trips * z)
    z = shared * z + math.sqrt(1 - shared**2) * _normals(streams["harvest"], count)
    values["harvest"][1:] = np.exp(of_harvest * z)
    cvs = {"harvest": spreads.harvest_cv, "trips": spreads.trips_cv}
    sources |= {name: f"a CV of {100 * cv:.3g}%" for name, cv in cvs.items() if cv}

    kept = released = None
    if study.sample is not None and study.sample.measured and np.count_nonzero(study.sample.kept) > 1:
        kept, released = _resampled(study.sample, study.sample.measured, count, streams["lengths"])
        sources["lengths"] = f"resampled from {study.sample.measured:,.0f} measured"
    return Draws(values, kept, released, sources)


def log_spread(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))


def _normals(stream: np.random.Generator, count: int) -> Floats:
    """One from each of `count` equally likely slices, in random order, which steadies the percentiles."""
    return special.ndtri((stream.permutation(count) + 0.5) / count)


def _from_range(name: str, low: float, middle: float, high: float, z: Floats) -> Floats:
    """Half a normal on each side of the value, which is then the median. The ends are the 5th and 95th percentiles."""
    if name == "bag_shape":
        return np.maximum(middle * np.where(z < 0, middle / low, high / middle) ** (z / Z_95), 1)
    return np.clip(middle + np.where(z < 0, middle - low, high - middle) * z / Z_95, 0, 1)


def _resampled(
    sample: Sample, measured: float, count: int, stream: np.random.Generator
) -> tuple[Floats, Floats | None]:
    """The Bayesian bootstrap, which also takes fractional counts. The fish kept add up to the harvest in each draw."""
    harvest = sample.kept.sum()

    def counts(fish: Floats) -> Floats:
        own = fish * measured / harvest
        return np.vstack([own, stream.standard_gamma(own, (count, len(own)))])

    kept = counts(sample.kept)
    scale = harvest / kept.sum(axis=1, keepdims=True)
    return kept * scale, None if sample.released is None else counts(sample.released) * scale
