"""A sheet on its way to being a table. Each step that uses a column or leaves out a row says so here."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Booleans, Integers
from ..errors import Problem, quoted
from .account import Answer, RowsLeftOut
from .choices import PLUS, Choices
from .context import Context
from .headers import Header, readings
from .schema import Column
from .units import Unit, read_unit, split_unit
from .values import Values
from .vocabulary import topics_of

_ROWS_NAMED = 5


@dataclass(eq=False)
class Origin:
    """The file or sheet that some of a grid's columns come from."""

    name: str
    header_row: int
    size: int
    """Its rows under the header."""
    rows: Integers
    """For each row of the grid, the row of the file, or 0 if it has none."""
    separator: str | None = None
    remarks: str = ""
    """Its title and footnotes."""
    first_rows: tuple[tuple[str, ...], ...] = ()
    examples: tuple[tuple[str, ...], ...] = ()
    """The commonest values of each column."""
    report: Callable[[Context], None] = lambda context: None
    """Says what was wrong with the file as a whole, once its table is known."""
    left_out: list[RowsLeftOut] = field(default_factory=list)

    def leave_out(self, rows: Integers, reason: str) -> None:
        if len(rows):
            self.left_out.append(RowsLeftOut(reason, len(rows), tuple(rows[:_ROWS_NAMED].tolist())))


@dataclass(eq=False)
class Field:
    """One column of a grid: the file's own, or one made from `parents`."""

    header: str
    values: Values
    origin: Origin
    unit: Unit | None = None
    parts: tuple[str, ...] = ()
    role: str = ""
    """The column that it is used as."""
    reason: str = ""
    """How it came by its role, or why it has none. A field with neither is still free."""
    parents: tuple["Field", ...] = ()
    position: int | None = None
    """Its place among the file's own columns."""
    in_question: bool = False

    @property
    def topics(self) -> frozenset[str]:
        return topics_of(self.header)

    def is_about(self, *topics: str) -> bool:
        return not self.topics.isdisjoint(topics)

    @property
    def is_amount(self) -> bool:
        """Years and running numbers are not, unless the header says plainly that they count something."""
        says_so = (
            self.is_about("count", "kept", "released", "weight", "expansion", "fish name") and len(self.header) > 2
        )
        return self.values.are_amounts and (says_so or not (self.values.are_years or self.values.are_serial))

    @property
    def is_nameless(self) -> bool:
        """Whether its header tells nothing of what it holds."""
        return not self.topics


@dataclass(eq=False)
class SheetGrid:
    origins: list[Origin]
    fields: list[Field]
    context: Context
    columns: dict[str, Column] = field(default_factory=dict)
    """Those that it may have: the table's, and any that a layout reads on the way to them."""
    retired: list[Field] = field(default_factory=list)
    """Fields that were made into others."""
    where: dict[str, Sequence[str]] = field(default_factory=dict)
    """The choices of rows that are still to be applied."""
    offered: dict[str, int] = field(default_factory=dict)
    """The species that could be chosen, with the rows that hold each."""
    unmatched: Problem | None = None
    """That no row has a value asked for. It stands only if the table's other files have none either."""

    @classmethod
    def of(cls, name: str, header: Header, body: pd.DataFrame, context: Context) -> "SheetGrid":
        origin = Origin(name, header.row, len(body), body.index.to_numpy(np.int64))
        fields: list[Field] = []
        for at, (title, cells) in enumerate(zip(header.names, body.to_numpy().T, strict=False)):
            values, below = Values.of(cells), header.units[at].strip("()[]-") if header.units else ""
            if title or values.distinct:
                unit = read_unit(below) if below else split_unit(title)[1]
                parts = header.parts[at] if header.parts else ()
                fields.append(Field(title or f"column {at + 1}", values, origin, unit, parts, position=len(fields)))
        return cls([origin], fields, context)

    def copy(self, context: Context, columns: Iterable[Column] = ()) -> "SheetGrid":
        """One to work on, which leaves this as it is."""
        origins = {origin: replace(origin, left_out=list(origin.left_out)) for origin in self.origins}
        fields = [replace(each, origin=origins[each.origin]) for each in self.fields]
        named = {column.name: column for column in columns}
        return SheetGrid(list(origins.values()), fields, context, named, where=dict(context.choices.filters))

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def name(self) -> str:
        return self.origins[0].name

    @property
    def rows(self) -> Integers:
        return self.origins[0].rows

    def __contains__(self, role: str) -> bool:
        return self.get(role) is not None

    def __getitem__(self, role: str) -> Field:
        return next(each for each in self.fields if each.role == role)

    def get(self, role: str) -> Field | None:
        return next((each for each in self.fields if each.role == role), None)

    def headed(self, name: str) -> Field | None:
        """The field with this header, as it is spelt or nearly, or else the one that is used as this column."""
        found = [each for each in self.fields if readings(each.header)[0] == readings(name)[0] and each.role != "party"]
        return max(found, key=lambda each: (each.header == name, bool(each.role)), default=self.get(name.lower()))

    @property
    def free(self) -> list[Field]:
        """The fields that hold something, and are neither used nor explained."""
        return [each for each in self.fields if not (each.role or each.reason) and each.values.distinct]

    def chosen(self, column: str) -> str | None:
        """The header that the user gave for a column. An empty text means that there is none."""
        table, given = self.context.table, {name.lower(): own for name, own in self.context.choices.columns.items()}
        if not given:
            return None
        names = (f"{table}.{column}", *([f"bags.{column}"] if table == "trips" else []), column)
        return next((given[name.lower()] for name in names if name.lower() in given), None)

    def wants(self, column: str) -> bool:
        """Whether the column is still to be found."""
        return column in self.columns and column not in self and self.chosen(column) != ""

    def use(self, field: Field, role: str, reason: str) -> None:
        field.role, field.reason = role, reason

    def infer(self, field: Field, role: str, reason: str) -> None:
        """Use a field whose header does not say so outright."""
        self.use(field, role, reason)
        self.context.note(f"column {quoted(field.header)} was taken for {role}, {reason}.")

    def derive(self, role: str, values: Values, parents: Sequence[Field], reason: str, header: str = "") -> Field:
        """A new field in the place of its parents."""
        origin = parents[0].origin if parents else self.origins[0]
        header = header or " + ".join(parent.header for parent in parents[:6]) or role
        made = Field(header, values, origin, parents[0].unit if parents else None, (), role, reason, tuple(parents))
        for parent in parents:
            parent.role, parent.reason = "", reason
        self.fields.append(made)
        return made

    def retire(self, fields: Iterable[Field]) -> None:
        gone = dict.fromkeys(fields)
        self.fields = [each for each in self.fields if each not in gone]
        self.retired += gone

    def take(self, positions: Booleans | Integers) -> None:
        for each in self.fields:
            each.values = each.values.take(positions)
        for origin in self.origins:
            origin.rows = origin.rows[positions]

    def drop(self, rows: Booleans, reason: str) -> pd.Index:
        """Leave rows out for a reason, and give their numbers in the file."""
        numbers = pd.Index(pd.unique(self.rows[rows]))
        if len(numbers):
            for origin in self.origins:
                remaining = np.zeros(origin.rows.max() + 1, dtype=bool)
                remaining[origin.rows[~rows]] = remaining[0] = True
                origin.leave_out(pd.unique(origin.rows[rows & ~remaining[origin.rows]]), reason)
            self.take(~rows)
        return numbers

    def as_column(self, column: str, field: Field | None, label: str = "") -> Answer:
        """The answer that a field is this column, or that none is."""
        header = field.header if field else ""
        choices = Choices(columns={f"{self.context.table}.{column}": header})
        return Answer(label or (quoted(header) if field else "None of them"), choices)

    def as_sum(self, column: str, fields: Sequence[Field]) -> Answer:
        """The answer that several fields add up to this column."""
        header = PLUS.join(each.header for each in fields)
        return Answer("Add them", Choices(columns={f"{self.context.table}.{column}": header}))

    def as_written(self, field: Field, label: str, text: str = "") -> Answer:
        """The answer that a doubted value is right, or with no `text` the whole field. It is recoded as itself."""
        text = text or next(iter(field.values.common))
        return Answer(label, Choices(recodes={field.header: {text: text}}))

    def recodes_of(self, field: Field) -> dict[str, str]:
        return self.context.choices.recodes.get(field.header, {})

    def is_vouched_for(self, field: Field, text: str = "") -> bool:
        """Whether the user has given the answer `as_written`, or said what the value stands for."""
        recodes = self.recodes_of(field)
        return text in recodes if text else any(old == new != "" for old, new in recodes.items())

    def ask(self, text: str, answers: Iterable[Answer], fields: Sequence[Field], **details: Any) -> None:
        for each in fields:
            each.in_question = True
        self.context.ask(text, answers, fields[0].header if len(fields) == 1 else None, **details)
