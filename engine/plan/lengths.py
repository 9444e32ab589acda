"""Ours: what a plan does to the catch at length, summed over its groups, for a projection of the stock."""

import numpy as np

from ..arrays import Floats, divide
from ..errors import InputError, Problem
from ..limits.model import fates
from ..outlook import LengthRatios
from ..rules import RuleArray
from .group_grid import group_result
from .groups import GroupedFishery, Plan, completed, places_of

_BINS = 12
_SIZES = ("min_size", "max_size", "protected_from", "protected_to", "large_size")


def length_ratios(fishery: GroupedFishery, plan: Plan | None = None, species: str | None = None) -> LengthRatios:
    """The fish kept, and all that die, under a plan as a multiple of today's, by length.

    Lengths are pooled into bins with about equal catches, which are also cut at every size limit.

    Parameters
    ----------
    fishery : GroupedFishery
        From `engine.data.plan_input`.
    plan : mapping of Regulation, optional
        By the group's name. A group that is left out keeps its current rule and season.
    species : str, optional
        That of the stock, where the fishery has several.

    Returns
    -------
    outlook.LengthRatios
        For `outlook.project`, in the data set's unit.
    """
    chosen, lengths, fish, limits = completed(fishery, plan), list[Floats](), list[Floats](), set[float]()
    groups = [group for place in places_of(fishery, species) if (group := fishery.groups[place]).study]
    is_measured = all(group.study.fishery.classes.are_measured for group in groups if group.study)
    if len({group.species for group in groups}) != 1:
        raise InputError(Problem("A stock is of one species, with a harvest.", "Name the species.", setting="species"))
    for group in groups:
        assert group.study is not None
        own, rows = group.study.fishery, []
        for regulation in (chosen[group.name], group.current):
            fate, result = fates(own, RuleArray.of(regulation.rule)), group_result(fishery, group, regulation)
            kept = fate.kept * divide(result.totals["harvest_number"].item(), fate.kept.sum())
            rows += [kept, kept + own.release_mortality * fate.released * result.season_factors[1].item()]
            limits |= {size for name in _SIZES if (size := getattr(regulation.rule, name))}
        lengths.append(own.classes.lengths * is_measured)
        fish.append(np.array(rows))
    length, counts = np.concatenate(lengths), np.hstack(fish)
    edges = np.quantile(length, np.arange(_BINS) / _BINS, weights=counts[3], method="inverted_cdf")
    place = np.searchsorted(np.unique([*edges, *limits]), length, side="right")
    points: dict[float, tuple[float, float]] = {}
    for rows_in in (place == each for each in np.unique(place)):
        kept, dead, kept_now, dead_now = counts[:, rows_in].sum(axis=1)
        if kept > 1e-6 * counts[2].sum() and not kept_now:
            message = "The plan opens sizes of which none are kept now, so its harvest is no multiple of today's."
            raise InputError(Problem(message, "Project such a rule from the Limits page."))
        ratios = float(divide(kept, kept_now, 1.0)), float(divide(dead, dead_now, 1.0))
        points |= dict.fromkeys([length[rows_in].min(), length[rows_in].max()], ratios)
    return LengthRatios(tuple(points), *zip(*points.values(), strict=True))
