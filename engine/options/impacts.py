"""Ours: whom a rule hurts, by the fish that they keep today and by the part of the rule that does it."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, divide
from ..bag_sizes import fish_over
from ..bags.parties import party_cap
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Model, anglers_under, trips_factor
from ..limits.trips_affected import Split, at_most, bag_count, chance_of_fewer, parties_of, split_probabilities
from ..rules import Rule, RuleArray
from .outcomes import predict
from .study import Option, Study, as_option, model_of

CAUSES = ("season", "size", "bag", "response")
"""In the order in which they act. The last is the trips given up, or added, as the fishing changes."""

_MOST_GROUPS = 25
_RARE = 0.005


@dataclass(frozen=True, eq=False)
class Impact:
    """One rule against the current one, both under the same scenario. Fish lost are net, and negative for a gain.

    Parameters
    ----------
    trips_affected_share : float
        Angler trips that fall in a closed month, or that are allowed fewer fish.
    fish_lost, fish_lost_share : float
        In fish a year, and as a share of those kept now. The share is None if none are.
    by_cause : pandas.DataFrame
        cause, trips_affected_share, fish_lost, fish_lost_share. Each column adds up to the whole above. Boat limits
        and limits on large fish count under bag.
    by_bag : pandas.DataFrame
        Trips grouped by the fish that they keep now, with a party's shared evenly among its anglers: bag (in words),
        kept_from, trip_share, fish_now, and each of trips_affected_share, fish_lost and fish_lost_share, as a whole and
        with _<cause>. Those shares are of the group's own trips and fish, so fish_lost_share is NaN for empty bags.
    warnings : tuple of str
        Doubts about the input and the rule.
    """

    trips_affected_share: float
    fish_lost: float
    fish_lost_share: float | None
    by_cause: pd.DataFrame
    by_bag: pd.DataFrame
    warnings: tuple[str, ...] = ()


def impact(study: Study, option: Option | Rule, scenario: Scenario = AS_NOW, *, abundance: ArrayLike = 1.0) -> Impact:
    """The trips affected and the fish lost under one rule.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    option : Option or Rule
        The new rule, with any closed months.
    scenario : Scenario, optional
        What else changes, under both the new rule and the current one.
    abundance : array_like, default 1
        Multiplies the catch of each length class, under both.

    Returns
    -------
    Impact
        In shares of angler trips, and fish a year.
    """
    chosen, response, model = as_option(option), study.response, model_of(study, scenario, abundance)
    warnings = predict(study, chosen, scenario, abundance=abundance).warnings
    cells = _trips_by_bag(model.changed, chosen.rule, scenario)
    months = chosen.closed_months
    closed, left = response.closed_share(months), 1 - response.lost_share(months)
    staying = trips_factor(cells["fish_new"].sum(), cells["fish_now"].sum(), response.elasticity)
    trips = float(model.amounts(RuleArray.of(study.fishery.current))["trips"])

    starts = _group_starts(cells, study.fishery.current.bounds[0])
    groups = cells.groupby(starts[np.searchsorted(starts, cells["kept"], side="right") - 1]).sum().reindex(starts)
    share, now, sized, new, by_size, by_rule = groups.drop(columns="kept").fillna(0).to_numpy().T
    affected = np.array([closed * share, (1 - closed) * by_size, (1 - closed) * (by_rule - by_size), 0 * share])
    lost = trips * np.array([(1 - left) * now, left * (now - sized), left * (sized - new), left * (1 - staying) * new])
    affected[affected < 1e-10 * share] = 0
    lost[np.abs(lost) < 1e-9 * trips * now] = 0

    by_bag = pd.DataFrame({"bag": _labels(starts), "kept_from": starts, "trip_share": share, "fish_now": trips * now})
    figures = {
        "trips_affected_share": divide(affected, share, np.nan),
        "fish_lost": lost,
        "fish_lost_share": divide(lost, trips * now, np.nan),
    }
    for name, parts in figures.items():
        by_bag[[name, *(f"{name}_{cause}" for cause in CAUSES)]] = np.vstack([parts.sum(axis=0), parts]).T
    lost_shares = divide(lost.sum(axis=1), trips * now.sum(), np.nan)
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
    """Rows of trips, by the fish that each angler keeps now. All other columns are per angler trip of the fishery.

    "Sized" is under the new sizes with the current limits on number, and "new" is under the whole rule.
    """
    current, anglers = fishery.current, anglers_under(fishery, scenario)
    numbers = {name: getattr(current, name) for name in ("bag_limit", "boat_limit", "large_size", "large_limit")}
    rules = {"now": current, "sized": replace(rule, **numbers), "new": rule}
    by_party = anglers.records is not None or current.large_size is not None or rule.large_size is not None
    cells = (_recorded_cells if by_party else _fitted_cells)(fishery, rules, scenario)
    # The totals are the model's own, where following each party is a step removed from it.
    for name, each in rules.items() if by_party else ():
        totals = Model(fishery, scenario).totals(RuleArray.of(each))
        cells[f"fish_{name}"] *= divide(totals["harvest_number"] / totals["trips"], cells[f"fish_{name}"].sum())
        if name != "now":
            cells[f"fewer_{name}"] *= divide(totals["trips_affected_share"], cells[f"fewer_{name}"].sum())

    each_angler, whole = cells["kept"], np.floor(cells["kept"] + 1e-9)
    parts = []
    for kept, share in ((whole, 1 - (each_angler - whole)), (whole + 1, each_angler - whole)):
        part = cells.mul(share.clip(0, 1), axis=0).assign(kept=kept)
        part[["fish_now", "fish_sized", "fish_new"]] *= divide(kept, each_angler, 1.0)[:, None]
        parts.append(part)
    return pd.concat(parts, ignore_index=True)


def _fitted_cells(fishery: Fishery, rules: dict[str, Rule], scenario: Scenario) -> pd.DataFrame:
    """A row for each catch C + L, for parties that obey and that do not."""
    anglers, split = anglers_under(fishery, scenario), Split.of(fishery, RuleArray.of(rules["new"]), scenario)
    size, bags = anglers.party_size, np.arange(bag_count(fishery, split))
    common, lost, gained = split_probabilities(fishery, split, len(bags))
    cap_now, _, cap = (float(party_cap(size, 1, rule.bounds[0], rule.boat_limit)) for rule in rules.values())
    more = anglers.party_moments(split.gained)

    def by_catch(of_common: ArrayLike = 1.0, of_lost: ArrayLike = 1.0) -> Floats:
        return np.convolve(common * np.asarray(of_common), lost * np.asarray(of_lost))[: len(bags)]

    def fish_kept(limit: float) -> Floats:
        """From E[min(C + G, limit)] for each C."""
        under = bags + more[0] - fish_over(np.maximum(limit - bags, 0), *more)
        return by_catch(np.where(bags < limit, under, np.minimum(bags, limit))) / size

    trips = by_catch()
    full, short = by_catch(at_most(gained, cap_now - 1 - bags)), by_catch(1.0, at_most(gained, bags - 1.0))
    fewer = np.where(bags > cap_now, full, short)
    affected = {"fewer_sized": fewer, "fewer_new": np.where(np.minimum(bags, cap_now) > cap, trips, fewer)}

    def among(share: Floats | float, limit_now: float, limit: float) -> pd.DataFrame:
        kept = np.minimum(bags, limit_now) / size
        fish = {"fish_now": trips * kept, "fish_sized": fish_kept(limit_now), "fish_new": fish_kept(limit)}
        return (share * pd.DataFrame({"trips": trips, **fish, **affected})).assign(kept=kept)

    obeying = among(1 - anglers.noncompliance, cap_now, cap)
    return pd.concat([obeying, among(anglers.noncompliance, math.inf, math.inf)], ignore_index=True)


def _recorded_cells(fishery: Fishery, rules: dict[str, Rule], scenario: Scenario) -> pd.DataFrame:
    """A row for each cell of parties, for those that obey and that do not."""
    splits = {name: Split.of(fishery, RuleArray.of(rule), scenario) for name, rule in rules.items()}
    parties = parties_of(fishery, splits["now"])
    angler_days, legal, kept, fewer = parties.angler_days[parties.kind], {}, {}, {}
    for name, rule in rules.items():
        split, bag = splits[name], np.array([rule.bounds[0]])
        factor, large = max(float(split.factor), 1e-9), None if split.large_share is None else float(split.large_share)
        over = parties.by_cell(factor, bag, rule, large)[..., 0]
        legal[f"fish_{name}"] = parties.legal_at(factor)
        kept[f"fish_{name}"] = parties.legal_at(factor) - over[0] - (large or 0) * over[1]
        fewer[f"fewer_{name}"] = angler_days * chance_of_fewer(parties, rules["now"], bag, rule, factor, large)[:, 0]
    del fewer["fewer_now"]
    weights = parties.weights[:, 0]
    obeying = np.dot(parties.obeying(anglers_under(fishery, scenario).noncompliance), weights)
    frames = [
        pd.DataFrame({"trips": angler_days, **fish, **fewer})
        .mul(share, axis=0)
        .assign(kept=np.round(fish["fish_now"] / angler_days, 9))
        for share, fish in ((obeying, kept), (weights.sum(axis=0) - obeying, legal))
    ]
    return pd.concat(frames, ignore_index=True)


def _group_starts(cells: pd.DataFrame, limit_now: float) -> np.ndarray:
    """Empty bags stand alone. The last group is those over the current limit, or else the rare large ones."""
    at_least = cells.groupby("kept")["trips"].sum()[::-1].cumsum()
    last = int(min(at_least.index[at_least > _RARE].max(), limit_now)) + 1
    return np.unique([0, *range(1, last, math.ceil(last / _MOST_GROUPS)), last])


def _labels(starts: np.ndarray) -> list[str]:
    ends = starts[1:] - 1
    closed = (f"{start}" if start == end else f"{start}–{end}" for start, end in zip(starts, ends, strict=False))
    return [*closed, f"{starts[-1]} or more"]
