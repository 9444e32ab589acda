"""Fishing boats on every day of the record, summed over each month and each region's ramps."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats, Integers, divide
from .conditions import Days, levels_seen, tally_days
from .mode import ProgressTick
from .posterior import GlmmPosterior
from .prediction import DayParts, bounded_exp, day_factors, fishing_month_factors, month_factors, sites


@dataclass(frozen=True, eq=False)
class Projected:
    """One region's draws. The last axis of each array runs over them."""

    region: str
    years: Integers
    within: Booleans
    """The years from the region's first count to its last."""
    days: Days
    boats: Floats
    """By year, and month of the fishing year."""
    camera_ramp_boats: Floats | None
    """By year, at the ramps that also have a camera."""
    rate: Floats
    """The yearly change in the log of fishing boats per person."""
    sites: dict[str, tuple[Floats, Floats | None]]
    """By ramp, in the reference year: its part of the log of boats, and of the logit of the share fishing."""


@dataclass(frozen=True, eq=False)
class Fitted:
    """A model, with what each kind of day adds to it."""

    posterior: GlmmPosterior
    parts: DayParts


def project(
    boats: Fitted,
    share: Fitted | None,
    years: Integers,
    reference_year: int,
    random: np.random.Generator,
    tick: ProgressTick,
) -> Iterator[Projected]:
    """The paper's linear trend is replaced by the exponential one that was fitted."""
    model, survey = boats.posterior, boats.posterior.survey
    ramps = dict(sorted(model.regions.items(), key=lambda pair: pair[1]))
    wanted = np.union1d(years, [reference_year])
    indexed, reference = np.isin(wanted, years), int(np.searchsorted(wanted, reference_year))
    rates = _rates(model, ramps, random)
    count_sites, factors = sites(model, rates, ramps, wanted, random), day_factors(boats.parts)
    if share:
        homes = _share_regions(share.posterior, ramps)
        share_rates = _rates(share.posterior, homes, random)
        share_sites = sites(share.posterior, share_rates, homes, wanted, random)
    filmed = set() if survey.camera is None else set(survey.camera["ramp"].unique())
    spans = model.counts["year"].astype(int).groupby(model.counts["region"], observed=True).agg(["min", "max"])

    done = 0
    for region in levels_seen(model.counts, "region"):
        days = tally_days(survey, model.counts, region, years)
        within = (spans.loc[region, "min"] <= years) & (years <= spans.loc[region, "max"])
        all_boats = month_factors(days, factors)
        total, on_camera, share_change = np.zeros_like(all_boats), np.zeros_like(all_boats[:, 0]), np.zeros(model.draws)
        in_reference_year: dict[str, tuple[Floats, Floats | None]] = {}
        for ramp in (ramp for ramp, home in ramps.items() if home == region):
            tick(done / len(ramps))
            site, share_site, fishing = next(count_sites), None, all_boats
            level = bounded_exp(site[indexed])[:, None]
            if share:
                share_site = next(share_sites)
                fishing = fishing_month_factors(days, factors, share_site[indexed], share.parts)
                # A logit that rises at a rate r raises the log of its share p at r·(1 − p).
                slope = share_rates[homes[ramp]] * share.parts.flattening.mean()
                share_change += slope * (level * fishing * (1 - divide(fishing, all_boats)))[within].sum(axis=(0, 1))
            total += level * fishing
            if ramp in filmed:
                on_camera += (level * fishing).sum(axis=1)
            in_reference_year[ramp] = (
                site[reference].copy(),
                None if share_site is None else share_site[reference].copy(),
            )
            done += 1
        rate = rates[region] + share_change / total[within].sum(axis=(0, 1))
        yield Projected(
            region, years, within, days, total, on_camera if on_camera.any() else None, rate, in_reference_year
        )


def _rates(model: GlmmPosterior, ramps: dict[str, str], random: np.random.Generator) -> dict[str, Floats]:
    regions = sorted(set(ramps.values()))
    return dict(zip(regions, model.rates(regions, random), strict=True))


def _share_regions(share: GlmmPosterior, ramps: dict[str, str]) -> dict[str, str]:
    """The interviews may have no regions where the cameras have."""
    known = share.regions
    return {ramp: known.get(ramp, region) for ramp, region in ramps.items()}
