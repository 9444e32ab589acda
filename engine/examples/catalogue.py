"""The list of examples, and where their files come from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..data import DataSet, read_data_set
from ..data.writer import csv_files
from ..errors import InputError, Problem, quoted, suggest
from . import limits
from .building import Tables

FOLDER = Path(__file__).parent / "data"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    origin: str
    methods: tuple[str, ...]
    summary: str
    build: Callable[[], Tables]
    shipped: bool = True
    """Small examples ship as files, so their numbers never move. Large ones are built from a seed on first use."""


EXAMPLES = {
    example.name: example
    for example in (
        Example("snapper", "Hauraki Gulf and Bay of Plenty snapper", "reconstructed", ("limits",),
                "Three stocks at length, after Gilbert & Bradford (1999).", limits.snapper),
        Example("blue-cod", "Marlborough Sounds blue cod", "reconstructed", ("limits",),
                "One stock at length, after Gilbert & Bradford (1999).", limits.blue_cod),
        Example("walleye", "Lake walleye", "simulated", ("limits",),
                "Measured fish in inches, kept and released.", limits.walleye),
    )
}  # fmt: skip


def example_files(name: str) -> dict[str, bytes]:
    """An example's CSV files, by file name."""
    if name not in EXAMPLES:
        raise InputError(Problem(f"There is no example called {quoted(name)}.", suggest(name, EXAMPLES)))
    if EXAMPLES[name].shipped:
        return {file.name: file.read_bytes() for file in sorted((FOLDER / name).glob("*.csv"))}
    return csv_files(EXAMPLES[name].build())


@cache
def load_example(name: str) -> DataSet:
    """The example data set of this name. `baglimit examples` lists them."""
    return read_data_set(example_files(name))
