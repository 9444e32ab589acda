"""The data sets that a page can show."""

from dataclasses import dataclass

from engine import DataSet, InputError, Problem, load_example
from engine.data.methods import METHODS
from engine.examples import EXAMPLES

OPENED = "opened"

_opened: dict[str, DataSet] = {}


@dataclass(frozen=True)
class Entry:
    key: str
    title: str
    methods: tuple[str, ...]
    is_example: bool = False


def open_for_everyone(data: DataSet) -> None:
    """Make this the data set that pages start on, as `baglimit serve DATA` does."""
    _opened[OPENED] = data


def entries(method: str | None = None) -> list[Entry]:
    """The user's own data sets and then the examples, or those of them that are meant for one method."""
    found = [
        Entry(key, data.name, tuple(name for name, each in METHODS.items() if each.applies_to(data)))
        for key, data in _opened.items()
    ]
    found += [Entry(example.name, example.title, example.methods, is_example=True) for example in EXAMPLES.values()]
    return [entry for entry in found if method is None or method in entry.methods]


def first_for(method: str) -> str:
    """The data set that a page shows when its address names none."""
    return next(entry.key for entry in entries(method) if entry.is_example or entry.key == OPENED)


def load(key: str) -> DataSet:
    if key in _opened:
        return _opened[key]
    if key in EXAMPLES:
        return load_example(key)
    raise InputError(Problem("The data set in this link is not on this server.", "Choose another from the list."))
