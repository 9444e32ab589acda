"""All that a plan's answer depends on."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from baglimit.components.reports.options.decision import usual_limits
from baglimit.engine import BaglimitError
from baglimit.engine import plan as engine_plan
from baglimit.engine.options import Bounds
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.plan import WAYS, Group, GroupedFishery, Sharing
from baglimit.engine.plan.goals import Targets, goals_of
from baglimit.engine.plan.groups import Plan, remembered
from baglimit.engine.plan.sharing import Limits
from baglimit.engine.results import DEFAULT_SEED


@dataclass(frozen=True, eq=False)
class PlanRequest:
    fishery: GroupedFishery
    plan: Plan
    target: Targets | None = None
    locked: tuple[str, ...] = ()
    bounds: Bounds = field(default_factory=Bounds)
    bag_limits: Limits | None = None
    """This and `min_sizes` are those that sharing tries. By default, each group's usual ones."""
    min_sizes: Limits | None = None
    pounds: bool = False
    draws: int = DEFAULT_DRAWS
    seed: int = DEFAULT_SEED

    @property
    def key(self) -> tuple[object, ...]:
        """With the data's fingerprint, identifies the request in the cache."""
        return self.fishery.by, *(value for name, value in vars(self).items() if name not in ("fishery", "pounds"))

    @property
    def drawing(self) -> dict[str, Any]:
        return {"draws": self.draws, "seed": self.seed}

    def shared(self, way: str) -> Sharing:
        """A limit is loosened only if the target is growth, and nobody is given a bag limit of 0 unasked."""
        assert self.target is not None
        groups, usual = self.fishery.groups, dict[str, tuple[tuple, tuple]]()
        for goal in goals_of(self.fishery, self.target):
            loosen = goal.line.ceiling > goal.line.now
            usual |= {groups[i].name: _usual(groups[i], loosen=loosen) for i in goal.places if groups[i].study}
        limits: list[Mapping[str, tuple]] = [{name: each[axis] for name, each in usual.items()} for axis in (0, 1)]
        return engine_plan.share(
            self.fishery, self.target, way, self.bag_limits or limits[0], self.min_sizes or limits[1], plan=self.plan,
            locked=self.locked, bounds=self.bounds, **self.drawing,
        )  # fmt: skip

    def shared_every_way(self, warnings: list[str], needed: str = "") -> dict[str, Sharing]:
        """A way that cannot be worked out is left out with a warning, unless it is needed or the last."""
        found = {}
        for way, name in WAYS.items():
            try:
                found[way] = self.shared(way)
            except BaglimitError as error:
                if way in (needed, "" if found else list(WAYS)[-1]):
                    raise
                warnings.append(f"{name} is left out. {error}")
        return found


def _usual(group: Group, *, loosen: bool) -> tuple[tuple, tuple]:
    def work() -> tuple[tuple, tuple]:
        assert group.study is not None
        fishery = group.study.fishery
        bags, sizes, _ = usual_limits(fishery, ("bag_limit", "min_size"), loosen=loosen)
        bags = tuple(bag for bag in bags if bag != 0 or fishery.current.bag_limit == 0)
        return bags, sizes if fishery.classes.are_measured else ()

    return remembered(group, ("usual limits", loosen), work)
