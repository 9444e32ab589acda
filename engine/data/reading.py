"""A reading of files, whether or not it came to a data set, and its account."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import Problem
from .account import Account, ColumnUse, SourceUse
from .candidates import Candidate
from .dataset import DataSet
from .grid import Field, Origin, SheetGrid
from .schema import Column
from .unused import reason_unused
from .values import Values
from .words import key

MOST_VALUES_OFFERED = 400


@dataclass(frozen=True, eq=False)
class Reading:
    """All that a form needs in order to show what was read, and to offer more choices."""

    data: DataSet | None
    problems: tuple[Problem, ...]
    """Why there is no `data`."""
    account: Account
    columns: Mapping[str, tuple[Column, ...]] = field(default_factory=dict)
    """Those that each table may have."""
    written: Mapping[str, str] = field(default_factory=dict)
    """The settings in the files, as they were written."""
    cells: Sequence[tuple[str, Values]] = ()
    """Each column of the tables under its header, recoded, and before any rows were chosen."""
    species_header: str = ""
    """What a species is chosen by in `Choices.where`, or an empty text if the files name none."""
    species: Mapping[str, int] = field(default_factory=dict)
    """The species on offer, with the rows of each, whether they lie down the rows or across the columns."""

    @property
    def headers(self) -> tuple[str, ...]:
        """Those that rows can be chosen by, or recoded."""
        return tuple(dict.fromkeys(header for header, _ in self.cells))

    def values(self, header: str) -> dict[str, int]:
        """The rows that hold each value under a header, commonest first."""
        counts = Counter[str]()
        for own, values in self.cells:
            if key(own) == key(header):
                counts.update(values.commonest(MOST_VALUES_OFFERED))
        if header == self.species_header and not counts:
            counts.update(self.species)
        return dict(counts.most_common(MOST_VALUES_OFFERED))


def uses_of(candidates: Sequence[Candidate], grids: Sequence[SheetGrid]) -> tuple[SourceUse, ...]:
    """What became of each source."""
    worked = {origin.name: (grid, origin) for grid in grids for origin in grid.origins}
    uses = []
    for each in candidates:
        name = each.source.name
        if each.table and name in worked:
            uses.append(_use(each, *worked[name]))
        elif each.grid is not None:
            uses.append(_use(each, each.grid, each.grid.origins[0], is_worked=False))
        else:
            uses.append(SourceUse(name, each.table, each.reason or each.faults[0].message.rstrip(".")))
    return tuple(uses)


def _use(candidate: Candidate, grid: SheetGrid, origin: Origin, *, is_worked: bool = True) -> SourceUse:
    fields = [*grid.fields, *grid.retired]
    children = {parent: each for each in fields for parent in each.parents}

    def role(own: Field) -> str:
        return own.role if own.role or own not in children else role(children[own])

    def reason(own: Field) -> str:
        if not is_worked:
            return candidate.reason if candidate.table else "its sheet is not used"
        return own.reason or reason_unused(own)

    own = {each.position: each for each in fields if each.origin is origin and each.position is not None}
    columns = tuple(
        ColumnUse(each.header, role(each), reason(each), origin.examples[position], each.in_question)
        for position, each in sorted(own.items())
    )
    unused = "it fits no table" if candidate.has_figures else "it holds notes"
    return SourceUse(
        origin.name, candidate.table, candidate.reason or unused, origin.header_row, origin.size, columns,
        tuple(origin.left_out), origin.first_rows,
    )  # fmt: skip


def species_on_offer(grids: Sequence[SheetGrid]) -> tuple[str, dict[str, int]]:
    """The header that a species is chosen by, and the rows of each."""
    for table in ("trips", "lengths", "bags"):
        own = [grid for grid in grids if grid.context.table == table and grid.offered]
        if own:
            field = own[0].get("species")
            offered: dict[str, int] = {}
            for grid in own:
                for name, rows in grid.offered.items():
                    offered[name] = offered.get(name, 0) + rows
            return field.header if field and field.position is not None else "species", offered
    return "", {}
