"""Ours: whom a rule hurts, by the fish that they keep today and by the part of the rule that does it."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bag_sizes import fish_over
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import anglers_under, fates
from ..rules import Rule
from .outcomes import predict, response_to
from .same_trip import at_most, bag_count, probabilities, split_means
from .seasons import trips_factor
from .study import Option, Study, as_option, with_abundance

CAUSES = ("season", "size", "bag", "response")
"""In the order in which they act. The last is the trips given up, or added, as the fishing changes."""

_MOST_GROUPS = 25
_RARE = 0.005


@dataclass(frozen=True, eq=False)
class Impact:
    """One rule against the current one, both under the same scenario. Fish lost are net, and negative for a gain."""

    trips_affected_share: float
    """Trips that fall in a closed month, or that keep fewer fish."""
    fish_lost: float
    fish_lost_share: float | None
    by_cause: pd.DataFrame
    """cause, trips_affected_share, fish_lost, fish_lost_share. Each column adds up to the whole above."""
    by_bag: pd.DataFrame
    """Trips grouped by the fish that they keep now: bag (in words), kept_from, trip_share, fish_now, and each of
    trips_affected_share, fish_lost and fish_lost_share, as a whole and with _<cause>. Those shares are of the group's
    own trips and fish, so fish_lost_share is NaN for empty bags."""
    warnings: tuple[str, ...] = ()


def impact(study: Study, option: Option | Rule, scenario: Scenario = AS_NOW, *, abundance: ArrayLike = 1.0) -> Impact:
    """The trips affected and the fish lost under one rule."""
    chosen, fishery = as_option(option), with_abundance(study.fishery, abundance)
    warnings = predict(study, chosen, scenario, abundance=abundance).warnings
    cells = _trips_by_bag(fishery, chosen.rule, scenario)
    closed, left = (
        study.response.closed_share(chosen.closed_months),
        1 - study.response.lost_share(chosen.closed_months),
    )
    staying = trips_factor(cells["fish_new"].sum(), cells["fish_now"].sum(), study.response.elasticity)
    harvest = fates(fishery, *fishery.current.bounds, scenario).kept.sum()
    trips = fishery.trips * scenario.effort * float(response_to(study, harvest, scenario))

    starts = _group_starts(cells, fishery.current.bounds[0])
    groups = cells.groupby(starts[np.searchsorted(starts, cells["kept"], side="right") - 1]).sum()
    share, now, sized, new = (groups[name].to_numpy() for name in ("trips", "fish_now", "fish_sized", "fish_new"))
    by_size, by_rule = groups["fewer_sized"].to_numpy(), groups["fewer_new"].to_numpy()
    affected = np.array([closed * share, (1 - closed) * by_size, (1 - closed) * (by_rule - by_size), 0 * share])
    lost = trips * np.array([(1 - left) * now, left * (now - sized), left * (sized - new), left * (1 - staying) * new])
    affected[affected < 1e-12 * share] = 0
    lost[np.abs(lost) < 1e-9 * trips * now] = 0

    by_bag = pd.DataFrame({"bag": _labels(starts), "kept_from": starts, "trip_share": share, "fish_now": trips * now})
    figures = {
        "trips_affected_share": _share_of(affected, share),
        "fish_lost": lost,
        "fish_lost_share": _share_of(lost, trips * now),
    }
    for name, parts in figures.items():
        by_bag[[name, *(f"{name}_{cause}" for cause in CAUSES)]] = np.vstack([parts.sum(axis=0), parts]).T
    lost_shares = _share_of(lost.sum(axis=1), trips * now.sum())
    totals = dict(zip(figures, (affected.sum(axis=1), lost.sum(axis=1), lost_shares), strict=True))
    return Impact(
        trips_affected_share=min(float(affected.sum()), 1.0),
        fish_lost=float(lost.sum()),
        fish_lost_share=None if np.isnan(lost_shares[0]) else float(lost_shares.sum()),
        by_cause=pd.DataFrame({"cause": CAUSES, **totals}),
        by_bag=by_bag[share > 1e-12].reset_index(drop=True),
        warnings=warnings,
    )


def _trips_by_bag(fishery: Fishery, rule: Rule, scenario: Scenario) -> pd.DataFrame:
    """A row for each catch C + L, for anglers who obey and who do not. All but `kept` are per trip of the fishery.

    "Sized" is under the new sizes with the current bag limit, and "new" is under the whole rule.
    """
    anglers, bags = anglers_under(fishery, scenario), np.arange(bag_count(fishery, scenario))
    means = split_means(fishery, *rule.bounds[1:], scenario)
    common, lost, gained = probabilities(means, anglers.bag_shape, len(bags))

    def by_catch(of_common: ArrayLike = 1.0, of_lost: ArrayLike = 1.0) -> Floats:
        return np.convolve(common * np.asarray(of_common), lost * np.asarray(of_lost))[: len(bags)]

    def fish_kept(limit: float) -> Floats:
        """From E[min(C + G, limit)] for each C."""
        under = bags + means[2] - fish_over(np.maximum(limit - bags, 0), means[2], anglers.bag_shape)
        return by_catch(np.where(bags < limit, under, np.minimum(bags, limit)))

    def among(share: float, limit_now: float, limit: float) -> pd.DataFrame:
        kept = np.minimum(bags, limit_now)
        full, short = by_catch(at_most(gained, limit_now - 1 - bags)), by_catch(1.0, at_most(gained, bags - 1.0))
        fewer = np.where(bags > limit_now, full, short)
        figures = {"trips": trips, "fish_now": trips * kept, "fish_sized": fish_kept(limit_now)}
        figures |= {"fish_new": fish_kept(limit), "fewer_sized": fewer}
        figures |= {"fewer_new": np.where(kept > limit, trips, fewer)}
        return (share * pd.DataFrame(figures)).assign(kept=kept)

    trips = by_catch()
    obeying = among(1 - anglers.noncompliance, fishery.current.bounds[0], rule.bounds[0])
    return pd.concat([obeying, among(anglers.noncompliance, math.inf, math.inf)], ignore_index=True)


def _group_starts(cells: pd.DataFrame, limit_now: float) -> np.ndarray:
    """Empty bags stand alone. The last group is those over the current limit, or else the rare large ones."""
    at_least = cells.groupby("kept")["trips"].sum()[::-1].cumsum()
    last = int(min(at_least.index[at_least > _RARE].max(), limit_now)) + 1
    return np.unique([0, *range(1, last, math.ceil(last / _MOST_GROUPS)), last])


def _labels(starts: np.ndarray) -> list[str]:
    ends = starts[1:] - 1
    closed = (f"{start}" if start == end else f"{start}–{end}" for start, end in zip(starts, ends, strict=False))
    return [*closed, f"{starts[-1]} or more"]


def _share_of(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
