"""What every export says about where it came from, and numbers as CSV."""

import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from baglimit.engine import VERSION, DataSet, InputError, Problem
from baglimit.engine.caveats import Rank, critical, of_rank
from baglimit.engine.data.writer import printable, to_csv

from . import words
from .by_rule import Cell, resolve
from .view import Chart, Table, View

LONGEST_TITLE, _LONGEST_FACT = 150, 160


@dataclass(frozen=True)
class Provenance:
    """What an export says about where it came from."""

    data: DataSet
    sentence: str = ""
    facts: Sequence[str] = ()
    cell: Cell = (0, 0)
    is_of_the_data: bool = True
    warnings: Sequence[str] = ()
    """The result's, of any rank. The data set's own are added."""
    gist: Sequence[str] = ()
    """Those of the facts that even a short footer needs."""

    @classmethod
    def of(cls, view: View, data: DataSet, changes: Sequence[str] = ()) -> "Provenance":
        """`changes` are the assumptions that differ from the data set's own."""
        facts = resolve(
            [view.remark, *view.facts, view.is_of_the_data and words.assumptions(changes), view.caution], view.cell
        )
        sentence, stated = resolve(view.sentence, view.cell), [fact.replace("\n", " ") for fact in facts if fact]
        of_rule = [critical(text)] if (text := resolve(view.rule_warning, view.cell)) else []
        lead = [fact for fact in resolve(list(view.facts[:1]), view.cell) if fact != view.remark]
        gist = [textwrap.shorten(fact, _LONGEST_FACT, placeholder=" …") for fact in lead if view.is_of_the_data] or lead
        gist += [words.assumptions(changes)] * bool(changes and view.is_of_the_data)
        gist += [caution] if (caution := resolve(view.caution, view.cell)) else []
        return cls(data, sentence, stated, view.cell, view.is_of_the_data, [*of_rule, *view.warnings], gist)

    @property
    def critical(self) -> list[str]:
        """The warnings that change what the answer means."""
        warnings = [*self.warnings, *(self.data.warnings if self.is_of_the_data else ())]
        return [words.in_print(warning) for warning in of_rank(warnings, Rank.CRITICAL)]

    @property
    def label(self) -> str:
        return self.data.label if self.is_example else "user's own data"

    @property
    def is_example(self) -> bool:
        return bool(self.data.setting("origin"))

    @property
    def origin(self) -> str:
        """One line: the fishery, the kind of data and the version."""
        data = f"{self.data.name} ({self.label}). " if self.is_of_the_data else f"{' '.join(self.gist)} ".lstrip()
        return f"{data}Made with baglimit {VERSION}."


def checked_title(text: str) -> str:
    """A title that the user typed, on one line."""
    if len(text) > LONGEST_TITLE:
        raise InputError(Problem(f"The title has {len(text):,} characters.", f"Use at most {LONGEST_TITLE}."))
    return " ".join(printable(text).split())


def file_name(data: DataSet, part: str) -> str:
    """Letters, digits and hyphens only, whatever the fishery is called."""
    plain = unicodedata.normalize("NFKD", data.name).encode("ascii", "ignore").decode().lower()
    return "-".join([*re.findall("[a-z0-9]+", plain[:60]), part])


def with_provenance(numbers: pd.DataFrame, source: Provenance) -> pd.DataFrame:
    """The source goes in columns, so that it stays with any rows that are copied out."""
    about = {"fishery": source.data.name, "data_label": source.label} if source.is_of_the_data else {}
    about |= {"warnings": " ".join(source.critical), "notes": " ".join(source.facts)}
    return numbers.assign(**{name: text for name, text in about.items() if text}, baglimit_version=VERSION)


def numbers_of(block: Chart | Table, cell: Cell) -> pd.DataFrame:
    return block.numbers(cell) if callable(block.numbers) else block.numbers


def csv_text(block: Chart | Table, source: Provenance) -> str:
    return to_csv(with_provenance(numbers_of(block, source.cell), source))
