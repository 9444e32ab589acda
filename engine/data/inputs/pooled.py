"""A fishery whose groups have different rules, as one baseline for a projection of the stock under a plan."""

from dataclasses import replace

import pandas as pd

from ...limits.model import fates
from ...rules import Rule, as_ceiling
from ..dataset import DataSet
from ..subsets import groups_of, subset
from . import records
from .group_rules import ruled
from .plan import plan_input
from .weights import fitted_curve


def has_several_rules(data: DataSet) -> bool:
    """Whether recorded trips of one species are under more than one rule now."""
    if "rules" not in data.tables or not records.has_records(data):
        return False
    is_of_one = data.tables["trips"].get("species", pd.Series()).nunique() < 2
    return is_of_one and len({group.current.rule for group in groups_of(data) if group.current}) > 1


def pooled(data: DataSet) -> DataSet:
    """Today's fish kept and released at length are the sum of the groups'.

    Its current rule is the loosest of their limits, which no record breaks. That rule stands for today's catch, and
    says nothing of what another would do.
    """
    groups = plan_input(data).groups
    rules, fisheries = (
        [group.current.rule for group in groups],
        [group.study.fishery for group in groups if group.study],
    )
    loosest = Rule(
        max((rule.bag_limit for rule in rules), key=as_ceiling),
        min((rule.min_size for rule in rules), key=lambda size: size or 0),
        max((rule.max_size for rule in rules), key=as_ceiling),
    )
    part = subset(ruled(data).data, {}, loosest)
    if not all(each.classes.are_measured and not each.stocks for each in fisheries):
        return part
    lengths = pd.concat(
        pd.DataFrame({"length": each.classes.lengths, "kept": fate.kept, "released": fate.released})
        for each, fate in zip(fisheries, map(fates, fisheries), strict=True)
    )
    lengths = lengths.groupby("length", as_index=False).sum()
    lengths = lengths if all(each.knows_releases for each in fisheries) else lengths.drop(columns="released")
    curve = dict(zip(("weight_a", "weight_b"), fitted_curve(part) or (), strict=False))
    return replace(part, tables={**part.tables, "lengths": lengths}, settings=curve | dict(part.settings))
