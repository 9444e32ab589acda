"""Ours: the mildest rules that meet a target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Booleans
from ..errors import InputError, Problem, listed, suggest
from ..limits.coverage import gap_warnings, refuse_if_no_result
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.predictions import low_bag_warnings
from ..results import Progress, no_progress
from ..rules import MOST_RULES, Rule, RuleArray, as_ceiling
from .comparing import compare
from .outcomes import grid
from .seasons import Months, closures
from .study import Option, Study, model_of
from .targets import Target, TargetLine, target_line, within

MOST_OPTIONS = 2_000_000
"""Rules × closures in one search."""
_CELLS_AT_ONCE = 250_000

RANKINGS = {
    "trips_affected": "Fewest trips affected",
    "dead_releases": "Fewest dead releases",
    "fish_kept": "Most fish kept",
}


@dataclass(frozen=True, eq=False)
class Search:
    """The mildest rules that meet the target.

    Parameters
    ----------
    met : bool
        If false, no rule meets it, and the options are those that come nearest.
    options : tuple of Option
        Best first.
    table : pandas.DataFrame
        A row for each option, with the columns of `Comparison.table`.
    ranked_by : str
        In words.
    line : TargetLine
        The target, in kg or fish a year.
    tried, meeting : int
        How many rules were tried, and how many of them meet the target, mildest or not.
    warnings : tuple of str
        Doubts about the input and the options.
    """

    met: bool
    options: tuple[Option, ...]
    table: pd.DataFrame
    ranked_by: str
    line: TargetLine
    tried: int
    meeting: int
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class BagsBySize:
    """The highest bag limit that meets the target at each minimum size.

    Parameters
    ----------
    table : pandas.DataFrame
        Rows of `Grid.to_frame`, in order of size. A size at which no bag limit meets the target has no row.
    nearest : pandas.DataFrame
        The row that takes least, if no rule meets the target. Otherwise empty.
    line : TargetLine
        The target, in kg or fish a year.
    warnings : tuple of str
        Doubts about the input and the rules.
    """

    table: pd.DataFrame
    nearest: pd.DataFrame
    line: TargetLine
    warnings: tuple[str, ...] = ()


def search(
    study: Study,
    target: Target,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_sizes: Sequence[float | None] | None = None,
    scenario: Scenario = AS_NOW,
    *,
    longest_closure: int = 0,
    rank_by: str = "trips_affected",
    abundance: ArrayLike = 1.0,
    progress: Progress = no_progress,
    other_limits: Rule | None = None,
) -> Search:
    """Try every mix of these limits and of runs of closed months.

    A rule is among the mildest if no other that meets the target is at least as mild in every limit, with closed
    months that are all among its own.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    target : Target
        The most that may be taken.
    bag_limits, min_sizes : sequence
        Those to try, in fish and in the data set's unit. None is no limit.
    max_sizes : sequence, optional
        By default, the current one stays.
    scenario : Scenario, optional
        What else changes along with the rules.
    longest_closure : int, default 0
        Every run of up to this many closed months is tried.
    rank_by : str, default "trips_affected"
        One of `RANKINGS`.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    progress : callable, optional
        Told the share of the work done, and the step under way.
    other_limits : Rule, optional
        Every rule has this one's protected slot, limit on large fish and boat limit. By default, the current rule's.

    Returns
    -------
    Search
        In fish and kg a year.
    """
    if rank_by not in RANKINGS:
        raise InputError(Problem("It is not a known ranking.", suggest(rank_by, RANKINGS), setting="rank_by"))
    fishery, seasons = study.fishery, closures(longest_closure)
    max_sizes = [fishery.current.max_size] if max_sizes is None else max_sizes
    _check_count(len(bag_limits) * len(min_sizes) * len(max_sizes), len(seasons))
    line = target_line(fishery, target)
    left = np.array([1 - study.response.lost_share(months) for months in seasons])

    # Each axis runs from mild to strict.
    bags = sorted({Rule(bag_limit=bag).bounds[0]: bag for bag in bag_limits}.items(), reverse=True)
    smallest = sorted({Rule(min_size=size).bounds[1]: size for size in min_sizes}.items())
    largest = sorted({Rule(max_size=size).bounds[2]: size for size in max_sizes}.items(), reverse=True)
    bag, low, high = (np.array([bound for bound, _ in axis]) for axis in (bags, smallest, largest))
    others, model = (other_limits or fishery.current).other_limits, model_of(study, scenario, abundance)
    rules = RuleArray(bag[:, None], np.repeat(low, len(high)), np.tile(high, len(low)), others)
    refuse_if_no_result(fishery, rules)
    step, parts = max(1, _CELLS_AT_ONCE // (len(bag) * len(fishery.classes.lengths))), []
    for start in range(0, rules.shape[1], step):
        progress(start / rules.shape[1], "Trying the rules")
        parts.append(model.amounts(rules.last_axis(slice(start, start + step)))[line.field])
    amounts = np.hstack(parts).reshape(len(bag), len(low), len(high), 1) * left

    meets = within(amounts, line.ceiling)
    chosen = _mildest(meets if meets.any() else within(amounts, np.nanmin(amounts)), seasons)
    options = [
        Option(replace(others, bag_limit=bags[b][1], min_size=smallest[s][1], max_size=largest[g][1]), seasons[c])
        for b, s, g, c in np.argwhere(chosen)
    ]
    progress(1.0, "Ranking the rules")
    found = compare(study, options, scenario, target=target, abundance=abundance)
    order, ranked_by, doubts = _ranking(fishery, found.table, rank_by)
    return Search(
        met=bool(meets.any()),
        options=tuple(options[row] for row in order),
        table=found.table.iloc[order].reset_index(drop=True),
        ranked_by=ranked_by,
        line=line,
        tried=int(np.count_nonzero(~np.isnan(amounts))),
        meeting=int(np.count_nonzero(meets)),
        warnings=(
            *([] if meets.any() else [_missed(line, float(np.nanmin(amounts)))]),
            *found.warnings,
            *doubts,
            *gap_warnings(fishery, rules),
        ),
    )


def highest_bag_limits(
    study: Study,
    target: Target,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
    *,
    closed_months: Iterable[int] = (),
    abundance: ArrayLike = 1.0,
    other_limits: Rule | None = None,
) -> BagsBySize:
    """For each minimum size, the highest of these bag limits that meets the target.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    target : Target
        The most that may be taken.
    bag_limits, min_sizes : sequence
        Those to try, in fish and in the data set's unit. None is no limit.
    max_size : float, optional
        That of every rule. By default there is none.
    scenario : Scenario, optional
        What else changes along with the rules.
    closed_months : iterable of int, optional
        From 1 for January.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    other_limits : Rule, optional
        Every rule has this one's protected slot, limit on large fish and boat limit. By default, the current rule's.

    Returns
    -------
    BagsBySize
        In fish and kg a year.
    """
    _check_count(len(bag_limits) * len(min_sizes), 1)
    bags = sorted(set(bag_limits), key=as_ceiling, reverse=True)
    sizes = sorted(set(min_sizes), key=lambda size: size or 0)
    line = target_line(study.fishery, target)
    found = grid(
        study,
        bags,
        sizes,
        max_size,
        scenario,
        closed_months=closed_months,
        abundance=abundance,
        other_limits=other_limits,
    )
    amounts, rows = found.values[line.field], found.to_frame()
    meets = within(amounts, line.ceiling)
    met, highest = np.flatnonzero(meets.any(axis=0)), meets.argmax(axis=0)
    nearest = [] if len(met) else [int(np.nanargmin(amounts))]

    # A low bag limit matters only if it is among those shown.
    shown = [bags[row] for row in highest[met]] or [bags[nearest[0] // len(sizes)]]
    unshown = {*low_bag_warnings(study.fishery, bags, scenario)} - {*low_bag_warnings(study.fishery, shown, scenario)}
    warnings = [*(warning for warning in found.warnings if warning not in unshown), *line.warnings]
    missed = np.flatnonzero(~meets.any(axis=0) & ~np.isnan(amounts).all(axis=0))
    if nearest:
        warnings.insert(0, _missed(line, float(np.nanmin(amounts))))
    elif len(missed):
        names = listed(f"{sizes[column] or 0:g}" for column in missed)
        warnings.append(
            f"No bag limit tried meets the target at a minimum size of {names} {study.fishery.classes.unit}."
        )
    table = rows.iloc[highest[met] * len(sizes) + met].reset_index(drop=True)
    return BagsBySize(table, rows.iloc[nearest].reset_index(drop=True), line, tuple(warnings))


def _mildest(meets: Booleans, seasons: Sequence[Months]) -> Booleans:
    """A stricter limit can raise the harvest's weight, so each rule is held against every milder one, not the next."""
    reached, beaten = meets, np.zeros_like(meets)
    for axis in range(3):
        reached = np.logical_or.accumulate(reached, axis=axis)
    beaten[1:] |= reached[:-1]
    beaten[:, 1:] |= reached[:, :-1]
    beaten[:, :, 1:] |= reached[:, :, :-1]
    closed = [set(months) for months in seasons]
    shorter = np.array([[one < other for other in closed] for one in closed], dtype=np.float32)
    return meets & ~beaten & (reached.reshape(-1, len(closed)) @ shorter == 0).reshape(meets.shape)


def _ranking(fishery: Fishery, table: pd.DataFrame, rank_by: str) -> tuple[np.ndarray, str, list[str]]:
    """The order of the rows, its name and its warnings. The other rankings break ties."""
    releases = table["released_number" if fishery.counts_releases else "released_number_added"]
    keys = {
        "trips_affected": table["trips_affected_share"].round(9),
        "dead_releases": releases.round(3),
        "fish_kept": -table["harvest_number"].round(3),
    }
    name, warnings = RANKINGS[rank_by], []
    if rank_by == "dead_releases" and not fishery.release_mortality:
        name = "Fewest fish released"
        warnings.append(
            "With a release mortality of 0 no released fish dies, so the rules are ranked by fish released."
        )
    if rank_by == "dead_releases" and releases.isna().any():
        warnings.append(
            "Only kept fish were measured, so releases are not known where the trips or the catch rate change. Those "
            "rules are ranked last, by the trips affected."
        )
    return np.lexsort([*reversed(keys.values()), keys[rank_by]]), name, warnings


def _missed(line: TargetLine, least: float) -> str:
    change = f" ({least / line.now - 1:+.1%} from now)".replace("-", "−") if line.now > 0 else ""
    unit = "fish" if line.is_by_number else "kg"
    return (
        f"No rule that was tried meets the target of {line.ceiling:,.0f} {unit}. The nearest takes {least:,.0f} {unit}"
        f"{change}. Try lower bag limits, higher minimum sizes or a longer closure."
    )


def _check_count(rules: int, seasons: int) -> None:
    most = min(MOST_RULES, MOST_OPTIONS // seasons)
    if not 0 < rules <= most:
        message = f"There are {rules:,} mixes of bag and size limits, and there must be from 1 to {most:,}."
        raise InputError(Problem(message, "Change the ranges of the limits, or the longest closure."))
