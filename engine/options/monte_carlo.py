"""Ours: sets of the model's inputs, as uncertain as the data and the ranges leave them."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from .. import bags
from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from ..limits.back_calculation import ObservedHarvest, from_harvest, to_harvest_number
from ..limits.fishery import Fishery, PopulationCatch
from ..limits.model import Model
from ..limits.reaction import Reaction
from ..limits.recorded_bags import RecordedBags
from ..results import Z_95, check_draws
from .next_year import log_spread
from .resampling import Resample
from .study import REACTIONS, Study, assumed, unused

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
    "noncompliance_rise": "the further anglers who ignore a stricter limit",
    "stricter_size_retention": "the fish kept just outside a stricter size limit",
    "bag_thinning": "how far a size limit evens out the bags",
    "whole_bag_share": "how far a size limit takes whole bags",
}
_FITTED = "from the bag fit"


@dataclass(frozen=True, eq=False)
class Draws:
    """The first of each array is the study's own value, and the rest are draws."""

    values: dict[str, Floats]
    """Each setting in `RANGED` and `REACTIONS`, and `harvest` and `trips` as multiples of the study's own."""
    sample: Resample = field(default_factory=Resample)
    sources: dict[str, str] = field(default_factory=dict)
    """For each input that varies, where its spread comes from."""
    years: Floats = field(default_factory=lambda: np.ones(1))
    """What multiplies the harvest in one year."""

    @property
    def varied(self) -> tuple[str, ...]:
        return tuple(f"{NAMES[name]} ({source})" for name, source in self.sources.items())

    @property
    def sampled(self) -> set[str]:
        """The inputs whose spread is sampling error, which more of the same data would shrink."""
        surveyed = ("harvest", "trips", "lengths", "records")
        return {name for name, source in self.sources.items() if name in surveyed or source == _FITTED}

    def only(self, names: Collection[str]) -> "Draws":
        """The same draws of these inputs, with the others at the study's own values."""
        values = {name: each if name in names else np.full_like(each, each[0]) for name, each in self.values.items()}
        sample = self.sample if "records" in names else replace(self.sample, records=None, months=None)
        sample = sample if "lengths" in names else replace(sample, kept=None, released=None)
        return Draws(values, sample, {name: text for name, text in self.sources.items() if name in names}, self.years)


def own_values(study: Study, count: int) -> dict[str, Floats]:
    own = assumed(study.fishery) | {"harvest": 1.0, "trips": 1.0} | dict.fromkeys(REACTIONS, 0.0)
    return {name: np.full(count, float(value)) for name, value in own.items()}


def draw(study: Study, count: int, seed: int, group: int = 0) -> Draws:
    """Each input has a stream of its own, so that giving one a range leaves the draws of the others as they were.

    The streams of the assumptions depend on the seed alone, and those of the samples on `group` too.
    """
    check_draws(count, 2, min(MOST_DRAWS, MOST_DRAWN_LENGTHS // len(study.fishery.classes.lengths)))
    streams = dict(zip(NAMES, np.random.default_rng(seed).spawn(len(NAMES)), strict=True))
    streams |= zip(("bags", "harvest", "trips"), np.random.default_rng([seed, group, 2]).spawn(3), strict=True)
    spreads, own, idle = study.spreads, assumed(study.fishery), unused(study.fishery)
    values, sources = own_values(study, count + 1), {}

    if spreads.bags is not None and spreads.fitted:
        # Both are drawn together, as they were fitted, even where only one is used.
        fitted = bags.draw(spreads.bags, count, seed=streams["bags"])
        for name in (name for name in fitted.varied if name in spreads.fitted):
            values[name][1:], sources[name] = getattr(fitted, name), _FITTED
    for name, (low, high) in spreads.ranges.items():
        if low < high and name not in idle:
            values[name][1:] = _from_range(name, low, own[name], high, special.ndtri(_slices(streams[name], count)))
            sources[name] = "from its range"
    for name, (low, high) in spreads.unmeasured.items():
        if not low == high == values[name][0] and name not in idle:
            values[name][1:] = low + (high - low) * _slices(streams[name], count)
            sources[name] = f"assumed {100 * low:.3g}–{100 * high:.3g}%"

    # A harvest is estimated as trips × fish per trip, so the two share as much error as their CVs allow.
    of_harvest, of_trips = log_spread(spreads.harvest_cv), log_spread(spreads.trips_cv)
    shared = min(of_harvest, of_trips) / max(of_harvest, of_trips, 1e-300)
    z = special.ndtri(_slices(streams["trips"], count))
    values["trips"][1:] = np.exp(of_trips * z)
    z = shared * z + math.sqrt(1 - shared**2) * special.ndtri(_slices(streams["harvest"], count))
    values["harvest"][1:] = np.exp(of_harvest * z)
    cvs = {"harvest": spreads.harvest_cv, "trips": spreads.trips_cv}
    sources |= {name: f"a CV of {100 * cv:.3g}%" for name, cv in cvs.items() if cv}

    clusters = spreads.clusters
    sources |= {
        name: text for name, text in (("lengths", clusters.of_lengths), ("records", clusters.of_records)) if text
    }
    return Draws(values, clusters.resampled(count, seed, group), sources, np.r_[1, spreads.years.draw(count, seed)])


def drawn_fishery(study: Study, draws: Draws) -> tuple[Fishery, Booleans]:
    """The fishery with an axis of draws, and those in which its trips could keep its harvest under the current rule."""
    own, values = study.fishery, draws.values
    phi = values["undersize_retention"]
    anglers = replace(
        own.anglers, bag_shape=values["bag_shape"], noncompliance=values["bag_noncompliance"],
        stop_at_limit=values["stop_at_limit"], high_grading=values["high_grading"],
        undersize_retention=phi if np.ptp(phi) else phi[0], reaction=Reaction(*(values[name] for name in REACTIONS)),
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
    return from_harvest(fishery, drawn_harvest(study.sample.harvest, draws.sample).times(harvest))


def drawn_harvest(own: ObservedHarvest, sample: Resample) -> ObservedHarvest:
    """The fish kept add up to the same number in each draw. The measured releases keep their ratio to them."""
    if sample.kept is None:
        return own
    sampled = sample.kept.sum(axis=1, keepdims=True)
    released = own.released
    if released is not None and sample.released is not None and released.any():
        released = sample.released * (released.sum() / sample.released[0].sum()) * (sampled[0] / sampled)
    return ObservedHarvest(sample.kept * (own.kept.sum() / sampled), released, own.released_number)


def _drawn_records(study: Study, records: RecordedBags, draws: Draws) -> tuple[RecordedBags, Floats, Floats]:
    """The records in each draw, and what multiplies the trips and the harvest. Their ratio is the records' own."""
    fit, values, spreads = records.fit, draws.values, study.spreads
    assert fit is not None
    ignoring, tally, counts = values["bag_noncompliance"], fit.tally, draws.sample.records
    counts = np.tile(tally.counts, (len(ignoring), 1)) if counts is None else counts
    parameters = fit.refitted(counts, ignoring if np.ptp(ignoring) else None)
    trips, kept = (counts @ each / (tally.counts @ each) for each in (tally.angler_days[tally.kind], tally.kept))
    level = {"trips": trips, "harvest_number": kept}.get(spreads.scaled_by, 1.0)
    level = level / (values["harvest"] if np.ptp(values["harvest"]) else values["trips"])
    return RecordedBags.of(fit, (counts, parameters)), trips / level, kept / level


def _slices(stream: np.random.Generator, count: int) -> Floats:
    """The middle of each of `count` equal slices from 0 to 1, in random order, which steadies the percentiles."""
    return (stream.permutation(count) + 0.5) / count


def _from_range(name: str, low: float, middle: float, high: float, z: Floats) -> Floats:
    """Half a normal on each side of the value, which is then the median. The ends are the 5th and 95th percentiles."""
    if name == "bag_shape":
        return np.maximum(middle * np.where(z < 0, middle / low, high / middle) ** (z / Z_95), 1)
    return np.clip(middle + np.where(z < 0, middle - low, high - middle) * z / Z_95, 0, 1)
