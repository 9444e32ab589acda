"""The methods, and what each needs from a data set."""

from collections.abc import Callable
from dataclasses import dataclass

from ..errors import InputError, Problem
from .dataset import DataSet
from .inputs.accepted import MAIN_TABLES, accepted_input
from .inputs.bags import bags_input
from .inputs.effort import effort_input
from .inputs.harvest import harvest_input
from .inputs.options import options_input
from .inputs.plan import plan_input, splits_of
from .inputs.review import review_input
from .inputs.stock import stock_input
from .inputs.trips import trips_input
from .schema import Setting, TableSchema, accepted, effort, harvest, limits, options, outlook, plan, stock, trips


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    main_tables: tuple[str, ...]
    """A data set is meant for the method if it has any of these."""
    other_tables: tuple[str, ...]
    build: Callable[[DataSet], object]
    needs: str
    """Its data, in a few words."""
    template: str
    """The example that fills its template."""
    settings: tuple[str, ...]
    """Those that a form asks for first."""
    more_settings: tuple[str, ...] = ()
    page: str = ""
    """The method whose page shows it, if it has none of its own."""
    is_for: Callable[[DataSet], object] = lambda data: True
    """What else a data set must have to be meant for the method."""

    def applies_to(self, data: DataSet) -> bool:
        return any(table in data.tables for table in self.main_tables) and bool(self.is_for(data))

    def attempt(self, data: DataSet) -> tuple[tuple[Problem, ...], tuple[str, ...]]:
        """What stops the method from running on the data set, and, if nothing does, the warnings about its input."""
        try:
            built = self.build(data)
        except InputError as error:
            return error.problems, ()
        return (), tuple(getattr(getattr(built, "fishery", built), "warnings", ()))

    def problems(self, data: DataSet) -> tuple[Problem, ...]:
        return self.attempt(data)[0]


def _names(*groups: tuple[Setting | TableSchema, ...]) -> tuple[str, ...]:
    return tuple(each.name for group in groups for each in group)


_RULE = ("length_unit", "current_bag_limit", "current_min_size")
_WEIGHT = ("weight_a", "weight_b")
_GROWTH = ("growth_linf", "growth_k", "growth_t0")

METHODS = {
    method.name: method
    for method in (
        Method("limits", "Bag and size limits", ("lengths", "trips", "bags"), ("months", "rules"), options_input,
               "Interviews of anglers or parties, and measured fish", "creel-survey",
               (*_RULE, "trips", "harvest_number", *_WEIGHT, "bag_shape", "bag_noncompliance", "release_mortality"),
               _names(limits.SETTINGS, options.SETTINGS)),
        Method("bags", "Bag sizes", ("bags", "trips"), (), bags_input,
               "Fish kept by each angler or party", "bag-surveys", ("current_bag_limit",)),
        Method("trips", "Trip records", ("trips",), ("discards", "lengths"), trips_input,
               "Fish kept and released on each trip, or NOAA's MRIP files", "black-sea-bass",
               _RULE, (*_names(trips.SETTINGS), *_GROWTH, "length_cv")),
        Method("stock", "Stock assessment", ("catch",), ("fleets", "ages", "biomass", "index", "temperature"),
               stock_input, "Catch by year, with ages, biomass or catch rates; or an accepted assessment",
               "simulated-stock",
               ("length_unit", "natural_mortality", "recruit_age", *_GROWTH, *_WEIGHT, "recruitment"),
               (*_names(stock.SETTINGS, outlook.SETTINGS), "length_cv")),
        Method("accepted", "Accepted assessment", MAIN_TABLES, ("dead_catch",), accepted_input,
               "A Stock Synthesis Report.sso, or a BAM or ASAP .rdat", "accepted-assessment", ("recreational_fleet",),
               ("steepness", *_names(accepted.SETTINGS), "target_share", "soft_limit", "hard_limit", "trip_trend",
                *_GROWTH, "length_cv"), page="stock"),
        Method("effort", "Effort indices", ("counts", "camera"), ("weather", "population", "holidays"), effort_input,
               "Boats counted at ramps or by camera", "ramp-counts", _names(effort.SETTINGS)),
        Method("harvest", "Harvest survey", ("flights", "interviews"), _names(harvest.TABLES[2:]),
               harvest_input, "Boats counted from the air, and ramp interviews", "aerial-survey",
               ("species",), _names(harvest.SETTINGS)),
        Method("review", "Review of past rules", ("rules",), ("trips", "lengths"), review_input,
               "Dated interviews, and the rules that they were fished under", "rule-change", ("length_unit",)),
        Method("plan", "Plan by region and fleet", ("trips",), ("lengths", "rules"), plan_input,
               "Interviews with a region, fleet or species, and the rule for each", "three-regions", ("length_unit",),
               _names(plan.SETTINGS), is_for=splits_of),
    )
}  # fmt: skip
