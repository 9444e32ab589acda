"""A target as ceilings on a plan: one for the whole fishery, or one for each species."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..options.targets import Target, TargetLine, target_line
from .group_grid import group_result
from .groups import GroupedFishery, places_of

Targets = Target | Mapping[str, Target]
"""One for the whole fishery, or one for each species by its name."""


@dataclass(frozen=True)
class Goal:
    """One target, in the figures of the groups that it is on."""

    species: str | None
    places: tuple[int, ...]
    target: Target
    line: TargetLine


def goals_of(fishery: GroupedFishery, targets: Targets) -> list[Goal]:
    by_species = [(None, targets)] if isinstance(targets, Target) else list(targets.items())
    found = [_goal(fishery, species, target) for species, target in by_species]
    return [goal for goal in found if goal]


def _goal(fishery: GroupedFishery, species: str | None, target: Target) -> Goal | None:
    """By weight only if every group can be weighed. A species of which none are kept has no goal."""
    places = places_of(fishery, species)
    groups = [fishery.groups[place] for place in places]
    lines = [target_line(group.study.fishery, target) for group in groups if group.study]
    if not lines:
        return None
    line = max(lines, key=lambda each: each.is_by_number)
    now = sum(group_result(fishery, group, group.current).totals[line.field].item() for group in groups)
    ceiling = float(target.ceiling(now))
    line = replace(line, change=ceiling / now - 1 if target.change is None and now > 0 else target.change)
    if line.is_by_number:
        line = replace(line, number=ceiling, now_number=now)
    else:
        line = replace(line, weight_kg=ceiling, now_kg=now)
    return Goal(species and groups[0].species, tuple(places), target, line)
