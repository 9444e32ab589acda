"""Ours: the mildest rules that meet a target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem, listed, suggest
from ..limits.coverage import gap_warnings, refuse_if_no_result
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Model
from ..limits.predictions import low_bag_warnings
from ..results import DEFAULT_SEED, Progress, no_progress
from ..rules import MOST_RULES, Rule, RuleArray, as_ceiling
from .bounds import NO_BOUNDS, Bounds
from .comparing import compare
from .mildest import mildest
from .monte_carlo import draw
from .outcomes import grid
from .seasons import Months, closures
from .simulation import DEFAULT_DRAWS, Simulation, check_drawn_rules
from .study import Option, Study, model_of
from .targets import Target, TargetLine, target_line, within
from .uncertainty import grid_intervals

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
    extra_limits: Sequence[Rule] = (),
    bounds: Bounds = NO_BOUNDS,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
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
    extra_limits : sequence of Rule, optional
        Every mix is also tried with each one's protected slot, limit on large fish and boat limit, in place of those.
    bounds : Bounds, optional
        What may not be considered. With a least chance, a rule meets the target only if it has that chance next year.
    draws : int, default 1000
        Sets of inputs to draw for that chance.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    Search
        In fish and kg a year.
    """
    if rank_by not in RANKINGS:
        raise InputError(Problem("It is not a known ranking.", suggest(rank_by, RANKINGS), setting="rank_by"))
    fishery, seasons = study.fishery, bounds.closures(closures(longest_closure))
    max_sizes = [fishery.current.max_size] if max_sizes is None else max_sizes
    others = list(dict.fromkeys(each.other_limits for each in (other_limits or fishery.current, *extra_limits)))
    _check_count(len(bag_limits) * len(min_sizes) * len(max_sizes) * len(others), len(seasons))
    bag_limits, min_sizes = bounds.bag_limits(bag_limits), bounds.min_sizes(min_sizes)
    line = target_line(fishery, target)
    left = np.array([1 - study.response.lost_share(months) for months in seasons])

    # Each axis runs from mild to strict.
    bags = sorted({Rule(bag_limit=bag).bounds[0]: bag for bag in bag_limits}.items(), reverse=True)
    smallest = sorted({Rule(min_size=size).bounds[1]: size for size in min_sizes}.items())
    largest = sorted({Rule(max_size=size).bounds[2]: size for size in max_sizes}.items(), reverse=True)
    bag, low, high = (np.array([bound for bound, _ in axis]) for axis in (bags, smallest, largest))
    rules = [RuleArray(bag[:, None], np.repeat(low, len(high)), np.tile(high, len(low)), each) for each in others]
    refuse_if_no_result(fishery, rules[0])
    amounts = _amounts(model_of(study, scenario, abundance), rules, line.field, progress)[..., None] * left
    meets = within(amounts, line.ceiling)
    if bounds.least_chance:
        wanted = np.asarray(meets.any(axis=-1))
        check_drawn_rules(int(wanted.sum()), draws)
        run = Simulation(study, draw(study, draws, seed), scenario, abundance)
        meets &= _chances(run, target, rules, seasons, wanted, progress) >= bounds.least_chance

    shape = len(bag), len(low), len(high), len(others), len(seasons)
    chosen = mildest((meets if meets.any() else within(amounts, np.nanmin(amounts))).reshape(shape), others, seasons)
    options = [
        Option(replace(others[o], bag_limit=bags[b][1], min_size=smallest[s][1], max_size=largest[g][1]), seasons[c])
        for b, s, g, o, c in np.argwhere(chosen)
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
            *([] if meets.any() else [_missed(line, float(np.nanmin(amounts)), bounds)]),
            *found.warnings,
            *doubts,
            *gap_warnings(fishery, rules[0]),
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
    bounds: Bounds = NO_BOUNDS,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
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
    bounds : Bounds, optional
        What may not be considered, as for `search`.
    draws : int, default 1000
        Sets of inputs to draw for a least chance.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    BagsBySize
        In fish and kg a year.
    """
    _check_count(len(bag_limits) * len(min_sizes), 1)
    bags = sorted(bounds.bag_limits(set(bag_limits)), key=as_ceiling, reverse=True)
    sizes = sorted(bounds.min_sizes(set(min_sizes)), key=lambda size: size or 0)
    line = target_line(study.fishery, target)
    shared: dict[str, Any] = {
        "closed_months": tuple(closed_months),
        "abundance": abundance,
        "other_limits": other_limits,
    }
    found = grid(study, bags, sizes, max_size, scenario, **shared)
    amounts, rows = found.values[line.field], found.to_frame()
    meets = within(amounts, line.ceiling)
    if bounds.least_chance:
        sure = grid_intervals(study, bags, sizes, max_size, scenario, target=target, draws=draws, seed=seed, **shared)
        meets &= np.greater_equal(np.asarray(sure.chance_next_year), bounds.least_chance)
    met, highest = np.flatnonzero(meets.any(axis=0)), meets.argmax(axis=0)
    nearest = [] if len(met) else [int(np.nanargmin(amounts))]

    # A low bag limit matters only if it is among those shown.
    shown = [bags[row] for row in highest[met]] or [bags[nearest[0] // len(sizes)]]
    unshown = {*low_bag_warnings(study.fishery, bags, scenario)} - {*low_bag_warnings(study.fishery, shown, scenario)}
    warnings = [*(warning for warning in found.warnings if warning not in unshown), *line.warnings]
    missed = np.flatnonzero(~meets.any(axis=0) & ~np.isnan(amounts).all(axis=0))
    if nearest:
        warnings.insert(0, _missed(line, float(np.nanmin(amounts)), bounds))
    elif len(missed):
        names = listed(f"{sizes[column] or 0:g}" for column in missed)
        warnings.append(
            f"No bag limit tried meets the target at a minimum size of {names} {study.fishery.classes.unit}."
        )
    table = rows.iloc[highest[met] * len(sizes) + met].reset_index(drop=True)
    return BagsBySize(table, rows.iloc[nearest].reset_index(drop=True), line, tuple(warnings))


def _amounts(model: Model, rules: list[RuleArray], field: str, progress: Progress) -> Floats:
    """Bag limit by sizes by other limits. An extra limit that is only a size limit by another name is left out."""
    (bags, sizes), usual = rules[0].shape, rules[0].other_limits
    step = max(1, _CELLS_AT_ONCE // (bags * len(model.fishery.classes.lengths)))
    found = np.empty((bags, sizes, len(rules)))
    for place, each in enumerate(rules):
        for start in range(0, sizes, step):
            progress((place + start / sizes) / len(rules), "Trying the rules")
            piece = slice(start, start + step)
            found[:, piece, place] = model.amounts(each.last_axis(piece))[field]
        others = each.other_limits
        edges = [*(others.protected or ())] if others.protected != usual.protected else []
        edges += [others.large_size] if others.large_size and others.large_size != usual.large_size else []
        for edge in edges:
            found[:, (edge <= each.min_size) | (edge >= each.max_size), place] = np.nan
    return found


def _chances(
    run: Simulation, target: Target, rules: list[RuleArray], seasons: list[Months], wanted: Booleans, progress: Progress
) -> Floats:
    """Of meeting the target next year, by closure too, for the rules that are wanted. The others have 0."""
    field, left = run.judged_on(target), run.open_shares(seasons)
    by_season = run.year_factors * (left.take(run.usable, axis=1) if left.shape[1] > 1 else left)
    found = np.zeros((rules[0].size, len(rules), len(seasons)))
    for place, each in enumerate(rules):
        positions = np.flatnonzero(wanted[..., place])
        for rows, batch in run.batches(each.flat.last_axis(positions)):
            progress(place / len(rules), "Working out the chances")
            amounts = run.amounts(batch, [field])[field]
            chances = [run.chance(amounts * factors, target, field) for factors in by_season]
            found[positions[rows], place] = np.transpose(chances)
    return found.reshape(*wanted.shape, len(seasons))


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


def _missed(line: TargetLine, least: float, bounds: Bounds) -> str:
    change = f" ({least / line.now - 1:+.1%} from now)".replace("-", "−") if line.now > 0 else ""
    unit = "fish" if line.is_by_number else "kg"
    chance = f" with a chance of {100 * bounds.least_chance:.3g}% next year" if bounds.least_chance else ""
    remedy = "Try lower bag limits, higher minimum sizes or a longer closure"
    return (
        f"No rule that was tried meets the target of {line.ceiling:,.0f} {unit}{chance}. The nearest takes "
        f"{least:,.0f} {unit}{change}. {remedy}{'' if bounds == NO_BOUNDS else ', or ease the bounds'}."
    )


def _check_count(rules: int, seasons: int) -> None:
    most = min(MOST_RULES, MOST_OPTIONS // seasons)
    if not 0 < rules <= most:
        message = f"There are {rules:,} mixes of bag and size limits, and there must be from 1 to {most:,}."
        raise InputError(Problem(message, "Change the ranges of the limits, or the longest closure."))
