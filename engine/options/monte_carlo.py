"""Ours: sets of the model's inputs, as uncertain as the data and the user's ranges leave them."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from .. import bags
from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from ..limits.back_calculation import Harvest, from_harvest, to_harvest_number
from ..limits.fishery import Fishery, PopulationCatch
from ..limits.model import Model
from ..limits.recorded_bags import RecordedBags
from ..results import Z_95, check_draws
from .study import Study, assumed, unused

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
    "high_grading": "the anglers who swap small fish for large",
    "records": "the bags",
}


@dataclass(frozen=True, eq=False)
class Draws:
    """The first of each array is the study's own value, and the rest are draws."""

    values: dict[str, Floats]
    """Each setting in `RANGED`, and `harvest` and `trips` as multiples of the study's own."""
    lengths: Harvest | None
    """Draw by length class, before `harvest` multiplies them. None if the lengths do not vary."""
    clusters: Floats | None
    """Draw by cluster of records: the weight that each has. None if the records do not vary."""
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
        if low < high and name not in unused(study.fishery):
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

    lengths = clusters = None
    if (sample := study.sample) is not None and sample.measured and np.count_nonzero(sample.harvest.kept) > 1:
        lengths = _resampled(sample.harvest, sample.measured, count, streams["lengths"])
        sources["lengths"] = f"resampled from {sample.measured:,.0f} measured"
    if (records := study.fishery.anglers.records) is not None and records.fit is not None:
        shape = count, records.fit.tally.by_cluster.shape[0]
        clusters = np.vstack([np.ones(shape[1]), streams["records"].standard_exponential(shape)])
        sources["records"] = f"resampled from {records.fit.tally.counts.sum():,.0f} recorded trips"
    return Draws(values, lengths, clusters, sources)


def drawn_fishery(study: Study, draws: Draws) -> tuple[Fishery, Booleans]:
    """The fishery with an axis of draws, and those in which its trips could keep its harvest under the current rule."""
    own, values = study.fishery, draws.values
    phi = values["undersize_retention"]
    anglers = replace(
        own.anglers, bag_shape=values["bag_shape"], noncompliance=values["bag_noncompliance"],
        stop_at_limit=values["stop_at_limit"], high_grading=values["high_grading"],
        undersize_retention=phi if np.ptp(phi) else phi[0],
    )  # fmt: skip
    trips, harvest = values["trips"], values["harvest"]
    if anglers.records is not None:
        records, trips, harvest = _drawn_records(study, anglers.records, draws)
        anglers = replace(anglers, records=records, noncompliance=records.noncompliance)
    drawn: dict[str, Any] = {"trips": own.trips * trips, "release_mortality": values["release_mortality"]}
    fishery = replace(own, anglers=anglers, **drawn)

    if isinstance(own.catch, PopulationCatch):
        if anglers.records is None and not study.spreads.harvest_cv:
            catch = own.catch.times(harvest) if np.ptp(harvest) else own.catch
            return replace(fishery, catch=catch), np.ones(len(harvest), dtype=bool)
        fishery, _, possible = to_harvest_number(fishery, Model(own).now["harvest_number"] * harvest)
        return fishery, possible
    if study.sample is None:
        message = "The study does not hold the lengths that were measured."
        raise InputError(Problem(message, "Build it with options_input.", "lengths"))
    return from_harvest(fishery, (draws.lengths or study.sample.harvest).times(harvest))


def _drawn_records(study: Study, records: RecordedBags, draws: Draws) -> tuple[RecordedBags, Floats, Floats]:
    """The records in each draw, and what multiplies the trips and the harvest. Their ratio is the records' own."""
    fit, values, spreads = records.fit, draws.values, study.spreads
    assert fit is not None
    ignoring, tally = values["bag_noncompliance"], fit.tally
    weights = np.ones((len(ignoring), tally.by_cluster.shape[0])) if draws.clusters is None else draws.clusters
    counts, parameters = fit.resampled(weights, ignoring if np.ptp(ignoring) else None)
    trips, kept = (counts @ each / (tally.counts @ each) for each in (tally.angler_days[tally.kind], tally.kept))
    level = {"trips": trips, "harvest_number": kept}.get(spreads.scaled_by, 1.0)
    level = level / (values["harvest"] if np.ptp(values["harvest"]) else values["trips"])
    return RecordedBags.of(fit, (counts, parameters)), trips / level, kept / level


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


def _resampled(sample: Harvest, measured: float, count: int, stream: np.random.Generator) -> Harvest:
    """The Bayesian bootstrap, which also takes fractional counts. The fish kept add up to the harvest in each draw."""
    harvest = sample.kept.sum()

    def counts(fish: Floats) -> Floats:
        own = fish * measured / harvest
        return np.vstack([own, stream.standard_gamma(own, (count, len(own)))])

    kept = counts(sample.kept)
    scale = harvest / kept.sum(axis=1, keepdims=True)
    return Harvest(
        kept * scale, None if sample.released is None else counts(sample.released) * scale, sample.released_number
    )
