"""The methods, and what each needs from a data set."""

from collections.abc import Callable
from dataclasses import dataclass

from ..errors import InputError, Problem
from .dataset import DataSet
from .inputs.bags import bags_input
from .inputs.effort import effort_input
from .inputs.harvest import harvest_input
from .inputs.limits import limits_input
from .inputs.stock import stock_input
from .inputs.trips import trips_input


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    main_tables: tuple[str, ...]
    """A data set is meant for the method if it has any of these."""
    other_tables: tuple[str, ...]
    build: Callable[[DataSet], object]

    def applies_to(self, data: DataSet) -> bool:
        return any(table in data.tables for table in self.main_tables)

    def problems(self, data: DataSet) -> tuple[Problem, ...]:
        """What stops the method from running on the data set."""
        try:
            self.build(data)
        except InputError as error:
            return error.problems
        return ()


METHODS = {
    method.name: method
    for method in (
        Method("limits", "Bag and size limits", ("lengths",), ("bags", "months"), limits_input),
        Method("bags", "Bag sizes", ("bags",), (), bags_input),
        Method("trips", "Trip records", ("trips",), ("discards", "lengths"), trips_input),
        Method("stock", "Stock assessment", ("catch",), ("fleets", "ages", "biomass", "index", "temperature"),
               stock_input),
        Method("effort", "Effort indices", ("counts", "camera"), ("weather", "population", "holidays"), effort_input),
        Method("harvest", "Harvest survey", ("flights", "interviews"), ("days", "strata", "boat_types", "adjustments"),
               harvest_input),
    )
}  # fmt: skip
