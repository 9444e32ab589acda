"""What a briefing holds, whatever it is written as."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import count

import pandas as pd

from baglimit.components.reports import pictures, words
from baglimit.components.reports.by_rule import Cell
from baglimit.components.reports.export import Provenance, checked_title, numbers_of
from baglimit.components.reports.theme import Figure
from baglimit.components.reports.view import Chart, KeyFigure, Table
from baglimit.engine import DataSet, InputError, Problem
from baglimit.engine.data.writer import printable
from baglimit.engine.errors import quoted

from . import layout

LONGEST_RECOMMENDATION = 4000
_LARGEST_STAND_IN = 12


@dataclass(frozen=True)
class Outline:
    """What the manager brings to a briefing."""

    title: str = ""
    recommendation: str = ""
    """Each line is a paragraph."""
    sections: tuple[str, ...] | None = None
    """The names of those ticked. None is all that apply."""

    def __post_init__(self) -> None:
        checked_title(self.title)
        if (length := len(self.recommendation.replace("\r\n", "\n"))) > LONGEST_RECOMMENDATION:
            remedy = f"Use at most {LONGEST_RECOMMENDATION:,}, and add the rest in Word."
            raise InputError(Problem(f"The recommendation has {length:,} characters.", remedy))

    @classmethod
    def of(cls, title: str | None, recommendation: str | None, sections: str | None) -> "Outline":
        """From a form or from flags, where the sections are names between commas, or "none"."""
        names = [name.strip().lower() for name in (sections or "").split(",") if name.strip()]
        return cls(title or "", recommendation or "", () if names == ["none"] else tuple(names) or None)

    def among(self, offered: Mapping[str, str]) -> dict[str, str]:
        """The headings of the ticked sections, by name and in the paper's order."""
        for name in self.sections or ():
            if name not in offered:
                remedy = f"Choose among {', '.join(offered)}."
                raise InputError(Problem(f"This briefing has no section {quoted(name)}.", remedy))
        return {name: heading for name, heading in offered.items() if self.sections is None or name in self.sections}


@dataclass(frozen=True, eq=False)
class PaperRequest:
    """What any briefing is made from, besides its answer."""

    data: DataSet
    original: DataSet
    """The data set without the user's assumptions."""
    changes: Sequence[str] = ()
    """Those assumptions, in words."""
    outline: Outline = Outline()
    link: str = ""
    """The page's address, if others could open it."""
    reading: str = ""
    """The flags that said how to read the files."""


@dataclass(frozen=True, eq=False)
class Section:
    heading: str
    text: str = ""
    parts: Sequence[Chart | Table] = ()
    bullets: Sequence[str] = ()
    facts: Mapping[str, str] = field(default_factory=dict)
    """Short texts, each beside its name."""


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A numbered figure or table."""

    kind: str
    number: int
    name: str
    title: str
    note: str
    figure: Figure | None = None
    rows: pd.DataFrame | None = None

    @property
    def alt_text(self) -> str:
        return f"{self.title}. {self.note}".replace("B_MSY", "BMSY")

    @property
    def is_short(self) -> bool:
        return self.rows is not None and len(self.rows) <= layout.SHORT_TABLE

    @property
    def widths(self) -> list[float]:
        """Of a table's columns, in millimetres."""
        assert self.rows is not None
        return layout.column_widths(list(self.rows), self.rows.to_numpy().tolist(), self.wordy)

    @property
    def wordy(self) -> list[bool]:
        """For each column of a table, whether it is set to the left: as words are, and what comes just before them."""
        columns = [] if self.rows is None else self.rows.astype(str).to_numpy().T.tolist()
        own = [any(map(_is_words, cells)) for cells in columns]
        return [not place or any(own[place : place + 2]) for place in range(len(own))]


def _is_words(cell: str) -> bool:
    return sum(map(str.isalpha, cell)) > 7 or (cell.isalpha() and len(cell) > 1)


@dataclass(frozen=True, eq=False)
class Paper:
    request: PaperRequest
    subject: str
    question: str
    sentence: str
    chances: str
    key_figures: Sequence[KeyFigure]
    warnings: Sequence[str]
    """Of any rank. The critical ones stand with the answer, whichever sections are ticked."""
    sections: Sequence[Section]
    cell: Cell = (0, 0)

    @property
    def data(self) -> DataSet:
        return self.request.data

    @property
    def source(self) -> Provenance:
        return Provenance(self.data, self.sentence, cell=self.cell, warnings=self.warnings)

    @property
    def title(self) -> str:
        return checked_title(self.request.outline.title) or self.data.name

    @property
    def subtitle(self) -> str:
        today, fishery = date.today(), [self.data.name] * (self.title != self.data.name)
        return " · ".join([*fishery, f"Briefing on {self.subject}", f"{today.day} {today:%B %Y}"])

    @property
    def label(self) -> str:
        """Such as "Simulated data". The user's own need none."""
        return words.capital(self.data.label) if self.source.is_example else ""

    @property
    def remarks(self) -> list[str]:
        """What follows the answer and its warnings."""
        changes = self.request.changes
        return [*self.chances.splitlines(), *[words.assumptions(changes)] * bool(changes)]

    @property
    def recommendation(self) -> list[str]:
        return [line for each in self.request.outline.recommendation.splitlines() if (line := printable(each).strip())]

    @property
    def page_size(self) -> tuple[float, float]:
        return layout.page_size(self.data.setting("length_unit"))

    @property
    def has_figures(self) -> bool:
        return any(isinstance(part, Chart) for section in self.sections for part in section.parts)

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """By name and ready to be drawn, at the heights that fill the pages best."""
        galley, found = self._first_page(), {}
        for section, exhibits in self.body():
            galley.heading()
            if section.text:
                galley.text(section.text)
            for each in exhibits:
                if each.figure:
                    found[each.name] = each.figure
                    galley.figure(each.title, each.figure, each.note)
                elif each.rows is not None:
                    galley.table(each.title, list(each.rows), each.rows.to_numpy().tolist(), each.wordy, each.note)
            for bullet in section.bullets:
                galley.text(bullet, "bullet")
            if section.facts:
                galley.table("", [], list(section.facts.items()), [True, True], "")
        height = galley.figure_height(self.page_size[1])
        return {name: each | {"layout": each["layout"] | {"height": height(each)}} for name, each in found.items()}

    def _first_page(self) -> layout.Galley:
        galley = layout.Galley()
        galley.text(self.title, "title")
        galley.text(f"{self.subtitle} {self.label}")
        galley.heading()
        galley.text(self.sentence, "answer")
        for text in (self.question, *(f"Take care: {each}" for each in self.source.critical), *self.remarks):
            galley.text(text)
        galley.key_figures([bool(each.detail) + bool(each.spread) for each in self.key_figures])
        if self.recommendation:
            galley.heading()
        for text in self.recommendation:
            galley.text(text)
        return galley

    def body(self, *, with_figures: bool = True) -> Iterator[tuple[Section, list[Exhibit]]]:
        """Each section that has something to show. Without figures, a chart of a few numbers gives way to those."""
        numbers, label = {"Figure": count(1), "Table": count(1)}, f" ({self.label}.)" * bool(self.label)
        for section in self.sections:
            exhibits = []
            for part in section.parts if with_figures else filter(None, map(self._as_table, section.parts)):
                kind = "Figure" if isinstance(part, Chart) else "Table"
                found = Exhibit(
                    kind, next(numbers[kind]), part.name, part.title, part.on_paper and part.on_paper + label
                )
                if isinstance(part, Chart):
                    exhibits.append(replace(found, figure=pictures.printed(part, self.cell)))
                else:
                    exhibits.append(replace(found, rows=part.shown.fillna("")))
            if exhibits or section.bullets or section.facts or (section.text and not section.parts):
                yield section, exhibits

    def _as_table(self, part: Chart | Table) -> Table | None:
        if isinstance(part, Table):
            return part
        rows = numbers_of(part, self.cell).dropna(axis="columns", how="all")
        is_small = len(rows) <= _LARGEST_STAND_IN and 0 < len(part.columns) < 7
        return Table.of(part.name, part.title, "", rows, part.columns) if is_small else None
