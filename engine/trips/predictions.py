"""The landings under one rule, or under a grid of rules."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError, Problem, refuse
from ..limits import predictions as limits
from ..names import position_of
from ..rules import Rule, as_ceiling, check_rule_count
from .discards import release_shares
from .records import LegalShare, Records
from .replay import replay
from .warnings import gaps, rule_warnings

MOST_SIZES = 2000
MOST_REPLAYS = 100_000_000
"""Distinct trips × minimum sizes. More bag limits cost next to nothing."""

BoatLimit = int | Literal["current"] | None


@dataclass(frozen=True)
class Landings:
    """Fish kept, expanded to the whole fishery.

    Attributes
    ----------
    harvest_number : float
        Fish kept under the rule.
    current_harvest_number : float
        Fish kept now.
    harvest_change : float or None
        By number: −0.2 is a 20% cut. None if nothing is kept now.
    """

    harvest_number: float
    current_harvest_number: float
    harvest_change: float | None


@dataclass(frozen=True)
class LandingsTotal(Landings):
    """Landings summed over the years.

    Attributes
    ----------
    yearly_harvest_number : float
        Fish kept under the rule, as a mean over all the years in the records.
    yearly_current_harvest_number : float
        The same for the fish kept now.
    share_at_limit : float
        The share of trips that reached the current limit or passed it.
    years : mapping of str to Landings
        By year, for those that have trips.
    """

    yearly_harvest_number: float
    yearly_current_harvest_number: float
    share_at_limit: float
    years: Mapping[str, Landings]


@dataclass(frozen=True)
class FleetTotal(LandingsTotal):
    legal_share: float | None
    """Of the fish released on trips at the limit. None where the data cannot say."""
    between_share_at_limit: float
    """This and the next are the shares of released fish that a lower minimum size makes legal."""
    between_share_under_limit: float


@dataclass(frozen=True)
class Prediction(LandingsTotal):
    """The landings of all fleets under one rule, in numbers of fish.

    It also has the fields of `LandingsTotal` and `Landings`, summed over the fleets and years.

    Attributes
    ----------
    fleets : mapping of str to FleetTotal
        The same for each fleet, by name, with the shares of its released fish that were used.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    fleets: Mapping[str, FleetTotal]
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each fleet and year that has trips."""
        rows = [
            {"fleet": fleet, "year": year, **vars(landings)}
            for fleet, total in self.fleets.items()
            for year, landings in total.years.items()
        ]
        return pd.DataFrame(rows).astype({"harvest_change": float})


@dataclass(frozen=True, eq=False)
class Grid(limits.Grid):
    """The landings under every pair of bag limit and minimum size.

    Its `values` are harvest_number and yearly_harvest_number, in fish, and harvest_change, as a share. A rule that the
    records cannot speak for is NaN.

    Attributes
    ----------
    boat_limit : int or None
        The most fish that one trip may keep, under every rule. None is no limit.
    fleets : Mapping[str, dict of str to numpy.ndarray]
        The same `values` for each fleet, by name.
    """

    boat_limit: int | None = None
    fleets: Mapping[str, dict[str, Floats]] = field(default_factory=dict)

    def of_fleet(self, name: str) -> "Grid":
        """The same rules, for one fleet alone."""
        name = list(self.fleets)[position_of(name, list(self.fleets), "fleet")]
        return replace(self, values=self.fleets[name], fleets={name: self.fleets[name]})


def predict(records: Records, rule: Rule | None = None, boat_limit: BoatLimit = "current") -> Prediction:
    """Replay the recorded trips under a rule, and add up what they would have landed.

    Parameters
    ----------
    records : Records
        The trips, from `engine.data.trips_input`.
    rule : Rule, optional
        The bag limit in fish an angler, and the minimum size in `records.unit`. By default the current rule.
    boat_limit : int, "current" or None, default "current"
        The most fish that one trip may keep. None is no limit.

    Returns
    -------
    Prediction
        Fish landed, in all and by fleet and year.

    Raises
    ------
    InputError
        If the records cannot say what the rule does, such as a higher minimum size with no measured fish.

    References
    ----------
    .. [1] A New Proposed Methodology for Conducting Bag and Size Limit Analyses Using Black Sea Bass as an Example. Its
       main text and Appendix.
    """
    rule = rule or records.current
    if rule.protected or rule.large_size:
        message = "The trip records method has no protected slot or limit on large fish."
        raise InputError(Problem(message, "Leave it out, or use the limits model."))
    if rule.boat_limit is not None and boat_limit == "current":
        boat_limit = rule.boat_limit
    if rule.max_size not in (None, records.current.max_size):
        message = "Trip records cannot show the effect of a maximum size."
        raise InputError(Problem(message, "Leave it out, or use the limits model.", setting="max_size"))
    bags, sizes = np.array(rule.bounds[:1]), np.array(rule.bounds[1:2])
    boat = as_ceiling(_boat_limit(records, boat_limit))
    refuse(gaps(records, bags, sizes, boat))

    shape = len(records.fleets), len(records.years)
    groups, count = records.fleet * shape[1] + records.year, math.prod(shape)
    new = replay(records, groups, count, bags, sizes, boat).reshape(shape)
    now, trips, full = (
        np.bincount(groups, records.expansion * values, count).reshape(shape)
        for values in (records.kept, 1.0, records.at_limit)
    )
    sums = np.array([new, now, trips, full], dtype=float)
    shares = release_shares(records, records.shares_at_limit, rule.min_size)
    fleets = {
        name: FleetTotal(
            **_total(sums[:, i], records.years),
            legal_share=None if np.isnan(shares.legal[i]) else float(shares.legal[i]),
            between_share_at_limit=float(shares.between_at_limit[i]),
            between_share_under_limit=float(shares.between_under_limit[i]),
        )
        for i, name in enumerate(records.fleets)
    }
    warnings = (*records.warnings, *rule_warnings(records, bags, sizes, boat))
    return Prediction(**_total(sums.sum(axis=1), records.years), fleets=fleets, warnings=warnings)


def grid(
    records: Records,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    boat_limit: BoatLimit = "current",
) -> Grid:
    """Replay the recorded trips under every pair of bag limit and minimum size at once.

    Parameters
    ----------
    records : Records
        The trips, from `engine.data.trips_input`.
    bag_limits : sequence of int or None
        In fish an angler. None is no limit.
    min_sizes : sequence of float or None
        In `records.unit`. None is no limit.
    boat_limit : int, "current" or None, default "current"
        The most fish that one trip may keep. None is no limit.

    Returns
    -------
    Grid
        Fish landed under each rule, as bag limits × minimum sizes.

    Raises
    ------
    InputError
        If the grid is too large, or the records can speak for none of its rules.

    References
    ----------
    .. [1] A New Proposed Methodology for Conducting Bag and Size Limit Analyses Using Black Sea Bass as an Example. Its
       main text and Appendix.
    """
    check_rule_count(len(bag_limits) * len(min_sizes))
    if len(min_sizes) > (most := min(MOST_SIZES, MOST_REPLAYS // len(records.kept))):
        message = f"The grid has {len(min_sizes):,} minimum sizes, and the limit for these trips is {most:,}."
        raise InputError(Problem(message, "Narrow the range of minimum sizes, or take larger steps."))
    bags = np.array([Rule(bag_limit=bag).bounds[0] for bag in bag_limits])
    sizes = np.array([Rule(min_size=size).bounds[1] for size in min_sizes])
    boat = _boat_limit(records, boat_limit)
    new, now = (
        replay(records, records.fleet, len(records.fleets), bags, sizes, as_ceiling(boat)),
        records.by_fleet(records.kept),
    )
    missing = gaps(records, bags, sizes, as_ceiling(boat))
    if np.isnan(new).all():
        refuse(missing)

    def values(kept: Floats, current: float) -> dict[str, Floats]:
        yearly = kept / len(records.years)
        return {"harvest_number": kept, "yearly_harvest_number": yearly, "harvest_change": _change(kept, current)}

    warnings = (
        *records.warnings,
        *(f"{problem.message} {problem.remedy}" for problem in missing),
        *rule_warnings(records, bags, sizes, as_ceiling(boat)),
    )
    fleets = {name: values(new[i], now[i]) for i, name in enumerate(records.fleets)}
    return Grid(
        tuple(bag_limits),
        tuple(min_sizes),
        records.current.max_size,
        values(new.sum(axis=0), now.sum()),
        warnings,
        boat,
        fleets,
    )


def by_legal_share(
    records: Records, rule: Rule | None = None, boat_limit: BoatLimit = "current"
) -> dict[str, Prediction]:
    """Predict one rule under each way of finding the legal share of released fish.

    Parameters
    ----------
    records : Records
        The trips, from `engine.data.trips_input`.
    rule : Rule, optional
        The bag limit in fish an angler, and the minimum size in `records.unit`. By default the current rule.
    boat_limit : int, "current" or None, default "current"
        The most fish that one trip may keep. None is no limit.

    Returns
    -------
    dict of str to Prediction
        Under "published" and "conditional" if the records have the stock at age, and under "given" if their legal share
        is a number.

    References
    ----------
    .. [1] A New Proposed Methodology for Conducting Bag and Size Limit Analyses Using Black Sea Bass as an Example. Its
       Appendix gives the published share. The conditional one is our addition.
    """
    methods: dict[str, LegalShare] = {"published": "published", "conditional": "conditional"} if records.stock else {}
    if not isinstance(records.legal_share, str):
        methods["given"] = records.legal_share
    return {name: predict(replace(records, legal_share=how), rule, boat_limit) for name, how in methods.items()}


def _boat_limit(records: Records, limit: BoatLimit) -> int | None:
    if limit == "current":
        return records.current_boat_limit
    if limit is not None and not (0 <= limit < math.inf and limit % 1 == 0):
        raise InputError(Problem(f"It cannot be {limit}.", "Use a whole number from 0, or none.", setting="boat_limit"))
    return limit


def _change(new: Floats | float, now: float) -> Floats:
    """Rounded, so that the current rule shows no change at all."""
    return np.round(np.divide(new, now if now > 0 else np.nan) - 1, 11) + 0.0


def _landings(new: float, now: float) -> Landings:
    return Landings(new, now, float(_change(new, now)) if now > 0 else None)


def _total(sums: Floats, years: tuple[str, ...]) -> dict[str, Any]:
    """The fields of a `LandingsTotal`, from the new and current landings, trips and trips at the limit, by year."""
    new, now, trips, full = sums.sum(axis=1).tolist()
    return vars(_landings(new, now)) | {
        "yearly_harvest_number": new / len(years),
        "yearly_current_harvest_number": now / len(years),
        "share_at_limit": full / trips,
        "years": {year: _landings(*own[:2]) for year, own in zip(years, sums.T.tolist(), strict=True) if own[2]},
    }
