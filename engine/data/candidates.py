"""A file or sheet whose table is yet to be settled, and what its columns suggest."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError, Problem
from .choices import EXCEPT, Choices
from .context import Context
from .files import Source
from .grid import Field, SheetGrid
from .headers import find_header, readings
from .layouts.anglers import add_kinds_of_anglers
from .layouts.classes import classes_across
from .layouts.common import are_classes
from .layouts.outlines import headings_to_column
from .layouts.trips import LAYOUTS, catch_columns, quantities
from .lazy import cached_property
from .matching import match_names, match_signs
from .rows import grid_of
from .schema import SETTINGS_TABLE, TABLES
from .schema.limits import KEPT_AND_RELEASED
from .values import is_year
from .words import spaced

BY_ITS_NAME, BY_CONTENT = "by its name", "by what it holds"
_ROWS_TRIED = 1500


@dataclass(eq=False)
class Trial:
    """A sheet matched to one table's columns, to see how well it fits."""

    grid: SheetGrid
    clashes: dict[str, list[Field]]

    def has(self, *columns: str) -> bool:
        return all(name in self.clashes or (name in self.grid and self.grid[name].values.distinct) for name in columns)

    @property
    def is_whole(self) -> bool:
        return self.has(*(name for name, column in self.grid.columns.items() if column.required))


@dataclass(eq=False)
class Candidate:
    """A file or sheet, and what it is taken for."""

    source: Source
    choices: Choices
    table: str = ""
    reason: str = ""
    tentative: bool = False
    """A fault in it leaves it unread, with a warning, and does not stop the other tables."""

    def __post_init__(self) -> None:
        self._trials: dict[str, Trial] = {}
        self.faults: tuple[Problem, ...] = ()

    @cached_property
    def grid(self) -> SheetGrid | None:
        """None if it cannot be read, and then `faults` says why."""
        try:
            sheet = self.source.load()
        except InputError as error:
            self.faults = error.problems
            return None
        named = [*self.choices.columns.values(), *(name.removesuffix(EXCEPT) for name in self.choices.where)]
        grid = grid_of(sheet, find_header(sheet, [name for name in named if name]), self.choices)
        grid.origins[0].name = self.source.name
        headings_to_column(grid)
        return grid

    @cached_property
    def _sample(self) -> SheetGrid:
        assert self.grid is not None
        if len(self.grid) <= _ROWS_TRIED:
            return self.grid
        sample = self.grid.copy(self.grid.context)
        sample.take(np.r_[: _ROWS_TRIED // 2, np.linspace(_ROWS_TRIED, len(sample) - 1, _ROWS_TRIED // 2, dtype=int)])
        return sample

    def trial(self, table: str) -> Trial:
        if table not in self._trials:
            columns = (SETTINGS_TABLE if table == "settings" else TABLES[table]).columns
            extra = LAYOUTS[table].extra if table == "trips" else ()
            grid = self._sample.copy(Context(table, choices=self.choices), (*columns, *extra))
            clashes = match_names(grid)
            match_signs(grid, clashes)
            if table == "trips":
                add_kinds_of_anglers(grid, clashes)
            self._trials[table] = Trial(grid, clashes)
        return self._trials[table]

    @cached_property
    def headers(self) -> set[str]:
        return {readings(each.header)[0] for each in self.grid.fields} if self.grid else set()

    @cached_property
    def has_catch(self) -> bool:
        trial = self.trial("trips")
        by_rows = trial.has("fate") or (trial.has("species") and quantities(trial.grid))
        released = trial.has("released") or catch_columns(trial.grid, "released")
        caught = released and any(each.is_about("caught") for each in trial.grid.free)
        caught = caught or trial.has(KEPT_AND_RELEASED.name)
        return bool(trial.has("kept") or by_rows or caught or catch_columns(trial.grid, "kept"))

    @property
    def has_anglers(self) -> bool:
        return self.trial("trips").has("anglers")

    @property
    def has_id(self) -> bool:
        return any(each.is_about("id", "trip") or each.role == "trip" for each in self.trial("trips").grid.fields)

    @cached_property
    def has_years(self) -> bool:
        return self.trial("trips").has("year") or any(is_year(each.header) for each in self._sample.fields)

    @cached_property
    def has_lengths(self) -> bool:
        trial = self.trial("lengths")
        if trial.has("length"):
            return (
                "length" in trial.clashes or trial.grid["length"].values.are_numbers or bool(classes_across(trial.grid))
            )
        return bool(classes_across(trial.grid)) and "ages" not in spaced(self.source.name).split()

    @cached_property
    def counts_anglers_by_bag(self) -> bool:
        """Whether its anglers are how many had each size of bag, and not the sizes of parties."""
        grid = self.trial("trips").grid
        bags = [each.values for each in ([grid["kept"]] if "kept" in grid else catch_columns(grid, "kept"))]
        if not bags or "anglers" not in grid:
            return False
        return bool(
            are_classes(bags[0]) and bags[0].filled[0] <= 1 and grid["anglers"].values.filled.max(initial=0) > 9
        )

    @cached_property
    def has_parties(self) -> bool:
        grid = self.trial("trips").grid
        return "anglers" in grid and bool((grid["anglers"].values.filled > 1).any()) and not self.counts_anglers_by_bag

    @property
    def has_figures(self) -> bool:
        return self.grid is not None and any(
            not each.values.are_words and each.values.distinct for each in self.grid.fields
        )
