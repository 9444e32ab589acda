"""What the released fish were: under the size limit, of legal size, or between the current minimum and a lower one.

The black sea bass analysis, Appendix.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ..arrays import Floats, divide
from ..errors import InputError, Problem
from ..names import position_of
from ..rules import Rule
from .records import Records, StockAtAge

ADD_DISCARDS = "Add a discards table, with the stock's abundance at age from an assessment, and the growth settings."


@dataclass(frozen=True, eq=False)
class ReleaseShares:
    """By fleet, shares of a trip's released fish. NaN where the data cannot say."""

    legal: Floats
    """Of legal size now, on a trip at the limit."""
    between_at_limit: Floats
    """Between the new minimum size and the current one."""
    between_under_limit: Floats


@dataclass(frozen=True, eq=False)
class DiscardTables:
    """The working behind the legal share, as in Appendix Tables 1 and 2 of the black sea bass analysis.

    Discards are relative numbers, of which only the shares matter.

    Attributes
    ----------
    selectivity : pandas.DataFrame
        Columns age, mean_length, discard_selectivity (as given), share_undersize, share_legal, selectivity_undersize,
        selectivity_legal (before `legal_weight`, as the paper prints it), selectivity_between.
    discards : pandas.DataFrame
        Columns age, selectivity_undersize, selectivity_legal, abundance, discards_undersize, discards_legal,
        discards_between (which are among the undersize).
    share_at_limit : float
        The share of trips that reached the current limit or passed it.
    legal_weight : float
        What multiplies the legal fish: the share at the limit, or 1 under `conditional`.
    undersize_total : float
        Discards under the current minimum size, over all ages.
    legal_total : float
        Discards of legal size.
    between_total : float
        The undersize discards that the lower minimum size makes legal.
    legal_share : float
        Legal discards ÷ all discards.
    """

    selectivity: pd.DataFrame
    discards: pd.DataFrame
    share_at_limit: float
    legal_weight: float
    undersize_total: float
    legal_total: float
    between_total: float
    legal_share: float


def share_above(stock: StockAtAge, size: float | None) -> Floats:
    """Pₐ(size). With no minimum size every fish is legal, though a wide normal curve puts some lengths under 0."""
    if not size:
        return np.ones(len(stock.ages))
    return ndtr((1 - size / np.maximum(stock.mean_lengths, 1e-9)) / stock.length_cv)


def selectivities(stock: StockAtAge, current_size: float | None, new_size: float | None) -> Floats:
    """At age: undersize, legal, and between a lower new size and the current one."""
    legal, legal_after = (np.where(stock.young, 0.0, share_above(stock, size)) for size in (current_size, new_size))
    undersize = np.where(stock.young, stock.discard_selectivity, 1 - legal)
    return np.array([undersize, legal, np.maximum(legal_after - legal, 0)])


def release_shares(records: Records, at_limit: Floats, min_size: float | None) -> ReleaseShares:
    """The shares under the records' `legal_share`, given each fleet's share of trips at the limit."""
    method, each = records.legal_share, np.ones(len(records.fleets))
    if records.stock is None:
        between = each * (np.nan if (min_size or 0) < (records.current.min_size or 0) else 0.0)
        return ReleaseShares(each * (np.nan if isinstance(method, str) else method), between, between)

    undersize, legal, between = (
        selectivities(records.stock, records.current.min_size, min_size) @ records.stock.abundance
    )
    if method == "published":
        # As in the paper, this is a share of all releases, yet it is applied only to the trips at the limit.
        releases = undersize + at_limit * legal
        return ReleaseShares(divide(at_limit * legal, releases), divide(between, releases), divide(between, releases))
    legal_share = each * (divide(legal, undersize + legal) if isinstance(method, str) else method)
    of_undersize = each * divide(between, undersize)
    return ReleaseShares(legal_share, (1 - legal_share) * of_undersize, of_undersize)


def discard_tables(records: Records, fleet: str | None = None, min_size: float | None = None) -> DiscardTables:
    """Work out, age by age, how many released fish were undersize and how many were legal.

    If the records' `legal_share` is a number, the published working is shown.

    Parameters
    ----------
    records : Records
        The trips, with the stock at age.
    fleet : str, optional
        One fleet's name. By default all trips are pooled.
    min_size : float, optional
        A new minimum size in `records.unit`, where 0 is no limit. The "between" columns are 0 unless it is lower than
        the current one, which is the default.

    Returns
    -------
    DiscardTables
        Selectivity and discards at age, and the legal share that follows.

    Raises
    ------
    InputError
        If the records have no stock at age.

    References
    ----------
    .. [1] A New Proposed Methodology for Conducting Bag and Size Limit Analyses Using Black Sea Bass as an Example.
       Appendix Tables 1 and 2, against which this is tested.
    """
    stock, current = records.stock, records.current.min_size
    if stock is None:
        raise InputError(Problem("This table is missing.", ADD_DISCARDS, "discards"))
    if fleet is None:
        at_limit = float(np.average(records.at_limit, weights=records.expansion))
    else:
        at_limit = float(records.shares_at_limit[position_of(fleet, records.fleets, "fleet")])
    weight = 1.0 if records.legal_share == "conditional" else at_limit
    selected = selectivities(stock, current, current if min_size is None else Rule(min_size=min_size).min_size)
    fish = selected * stock.abundance * [[1.0], [weight], [1.0]]
    undersize, legal, between = fish.sum(axis=1).tolist()
    ages = {"age": stock.ages.astype(np.int64)}
    both = {"selectivity_undersize": selected[0], "selectivity_legal": selected[1]}
    at_age = {
        "mean_length": stock.mean_lengths,
        "discard_selectivity": stock.discard_selectivity,
        "share_undersize": 1 - share_above(stock, current),
        "share_legal": share_above(stock, current),
    }
    discards = {"discards_undersize": fish[0], "discards_legal": fish[1], "discards_between": fish[2]}
    return DiscardTables(
        selectivity=pd.DataFrame(ages | at_age | both | {"selectivity_between": selected[2]}),
        discards=pd.DataFrame(ages | both | {"abundance": stock.abundance} | discards),
        share_at_limit=at_limit,
        legal_weight=weight,
        undersize_total=undersize,
        legal_total=legal,
        between_total=between,
        legal_share=float(divide(legal, undersize + legal)),
    )
