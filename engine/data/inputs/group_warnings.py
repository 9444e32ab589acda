"""The warnings of many groups, as a few about their fishery."""

import re
from collections.abc import Sequence

from ...caveats import Caveat, Rank, critical, rank_of
from ...errors import listed
from ...limits.model import Model
from ...plan.groups import Group
from .group_lengths import FEWEST_MEASURED
from .records import FEW_RECORDS

_MUCH = 0.25
"""A warning changes what the total means only if its groups have this share of the harvest."""
_FIGURES = re.compile(r"\d[\d,.e+-]*")


def summarised(groups: Sequence[Group]) -> list[str]:
    """Warnings that differ only in their figures become one, in the words of the group with the largest harvest."""
    harvests = {group: float(Model(group.study.fishery).now["harvest_number"]) for group in groups if group.study}
    total, kinds = sum(harvests.values()), dict[str, dict[Group, str]]()
    for group in sorted(harvests, key=lambda each: -harvests[each]):
        assert group.study is not None
        for text in (*group.study.fishery.warnings, *group.study.spreads.warnings):
            kinds.setdefault(_FIGURES.sub("#", text), {})[group] = text

    def share(some: Sequence[Group]) -> float:
        return sum(harvests.get(group, 0.0) for group in some) / total

    found = _of_thin_groups(groups, share([group for group in groups if group.borrowed]))
    for texts in kinds.values():
        (first, text), *rest = texts.items()
        rank = max(rank_of(text), Rank.CRITICAL if share(list(texts)) >= _MUCH else Rank.ADVISORY)
        if len(texts) < len(harvests) or len(set(texts.values())) > 1:
            own = ", with other figures," * (len(set(texts.values())) > 1)
            alike = f" Likewise{own} for {listed((group.name for group, _ in rest), 4)}." if rest else ""
            text = f"{first.name}: {text}{alike}"
        found.append(Caveat(text, rank))
    return found


def _of_thin_groups(groups: Sequence[Group], share: float) -> list[str]:
    found: list[str] = []
    whole = "their species" if any(group.species for group in groups) else "the whole fishery"
    for what, lack, taken in (
        ("bags", f"Under {FEW_RECORDS} recorded trips", "the spread of bags"),
        ("lengths", f"Under {FEWEST_MEASURED} measured fish of their own", "the lengths"),
    ):
        if names := [group.name for group in groups if what in group.borrowed]:
            found.append(f"{lack}, so these thin groups borrow {taken} of {whole}: {listed(names, len(groups))}.")
    if share >= _MUCH:
        found.append(critical(f"Groups with {share:.0%} of the harvest are thin, and borrow from {whole}."))
    if names := [f"{group.name} ({group.records:,})" for group in groups if group.study is None]:
        found.append(
            f"No fish was kept on the recorded trips of {listed(names, len(groups))}. They add none to the total, "
            "though their true harvest may be above 0."
        )
    return found
