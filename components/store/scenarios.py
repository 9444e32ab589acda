"""Saved scenarios: a page's state, the answer that it gave, and the data that it was made from."""

import json
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from baglimit.engine import InputError, Problem
from baglimit.engine.data.words import tidy
from baglimit.engine.options import Option
from baglimit.engine.rules import Rule
from baglimit.engine.units import CM_PER_UNIT

from . import data_sets
from .storage import Store, day_saved

FORMAT, FORMAT_VERSION = "baglimit scenarios", 1
LONGEST_NAME = 80
MOST_FILE_BYTES = 2_000_000
NO_DATA = "Its data set is not on this server."
STORE = Store("scenarios", "json", 200)


@dataclass(frozen=True)
class SavedScenario:
    name: str
    page: str
    query: dict[str, str]
    data: dict[str, str]
    """The data set's name, label and fingerprint."""
    saved: str
    baglimit_version: str
    sentence: str
    facts: list[str]
    figures: list[list[str]]
    """The key figures as shown: label, value and detail."""
    measures: dict[str, list[float | None]]
    """Estimate, low and high, by a label that includes the unit."""
    rule: dict[str, Any] | None
    """The fields of `Rule` that it has, length_unit and closed_months, where the page had a rule."""
    key: str = ""
    warnings: list[str] = field(default_factory=list)
    """Those that change what the answer means."""

    def option(self, unit: str) -> Option | None:
        """Its rule, with the sizes in this unit."""
        if not self.rule:
            return None
        factor = CM_PER_UNIT[self.rule["length_unit"]] / CM_PER_UNIT[unit]
        limits = {field.name: self.rule.get(field.name) for field in fields(Rule)}
        sizes = {name: round(size * factor, 6) for name, size in limits.items() if size and not name.endswith("limit")}
        return Option(Rule(**limits | sizes), self.rule["closed_months"])

    @property
    def identity(self) -> bytes:
        """The same for every copy of it, wherever its data set is stored and whatever number its name was given."""
        name = re.sub(r" \(\d+\)$", "", self.name)[: LONGEST_NAME - 6]
        return to_file([replace(self, name=name, query=self.query | {"data": ""})])

    @property
    def data_status(self) -> str:
        """Empty while its data set is here and unchanged."""
        try:
            same = data_sets.load(self.query.get("data", "")).fingerprint == self.data["fingerprint"]
        except InputError:
            return NO_DATA
        return "" if same else "Its data set has changed since."


@dataclass(frozen=True)
class Damaged:
    """A stored scenario that cannot be read."""

    key: str
    name: str
    saved: str


def clean_name(text: str) -> str:
    return "".join(letter for letter in tidy(text[: 4 * LONGEST_NAME]) if letter.isprintable())[:LONGEST_NAME]


def finite(value: Any) -> float | None:
    return None if value is None or not math.isfinite(value) else float(value)


def to_file(scenarios: Iterable[SavedScenario]) -> bytes:
    """The one format, in the store and in exports."""
    listed = [{name: value for name, value in asdict(each).items() if name != "key"} for each in scenarios]
    return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, "scenarios": listed}, indent=1).encode()


def from_file(content: bytes) -> list[SavedScenario]:
    try:
        whole = json.loads(content)
        if whole["format"] != FORMAT:
            raise ValueError
        if whole["format_version"] <= FORMAT_VERSION:
            return [_checked(each) for each in whole["scenarios"]]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, OverflowError):
        remedy = "Choose a file that was made by Export, under Saved scenarios."
        raise InputError(Problem("This is not a file of baglimit scenarios, or it is damaged.", remedy)) from None
    raise InputError(Problem("These scenarios were saved by a later version of baglimit.", "Upgrade baglimit."))


def _text(value: Any) -> str:
    """Raises for anything but text that can be sent to a browser."""
    return str(value.encode().decode())


def _checked(given: Mapping[str, Any]) -> SavedScenario:
    scenario = SavedScenario(
        rule=given["rule"],
        name=clean_name(_text(given["name"])) or "Unnamed",
        query={_text(name): _text(value) for name, value in given["query"].items()},
        data={name: _text(given["data"][name]) for name in ("name", "label", "fingerprint")},
        warnings=[_text(warning) for warning in given.get("warnings", ())],
        facts=[_text(fact) for fact in given["facts"]],
        figures=[[_text(label), _text(value), _text(detail)] for label, value, detail in given["figures"]],
        measures={
            _text(label): [finite(estimate), finite(low), finite(high)]
            for label, (estimate, low, high) in given["measures"].items()
        },
        **{name: _text(given[name]) for name in ("page", "saved", "baglimit_version", "sentence")},
    )
    scenario.option("cm")  # Raises if the rule is not one.
    return scenario


def load(key: str) -> SavedScenario:
    """It is tied to whichever data set here has its fingerprint, so the two may arrive in either order."""
    if (file := STORE.find(key)) is None:
        raise InputError(Problem("A saved scenario in this link is not on this server.", "It may have been deleted."))
    try:
        scenario = from_file(file.read_bytes())[0]
    except (InputError, OSError, IndexError):
        remedy = "Restore a backup on the Data page, or delete it under Saved scenarios."
        raise InputError(Problem("A saved scenario in this link cannot be read.", remedy)) from None
    data = data_sets.key_with(scenario.data["fingerprint"], scenario.query.get("data", ""), file.parent.name)
    return replace(scenario, key=key, query=scenario.query | {"data": data})


def own() -> list[SavedScenario]:
    """The visitor's scenarios that can be read, in the order saved."""
    found = []
    for file in STORE.own():
        with suppress(InputError):
            found.append(load(file.stem))
    return sorted(found, key=lambda each: each.saved)


def damaged(readable: Iterable[SavedScenario]) -> list[Damaged]:
    """The visitor's other scenarios, each under its name if that much of its file is left."""
    keys, found = {each.key for each in readable}, []
    for file in (file for file in STORE.own() if file.stem not in keys):
        name = ""
        with suppress(OSError, ValueError), file.open("rb") as start:
            written = re.search(rb'\[\s*\{\s*"name": *("(?:[^"\\]|\\.)*")', start.read(2000))
            name = clean_name(json.loads(written[1])) if written else ""
        found.append(Damaged(file.stem, name or f"A damaged scenario ({file.stem[:8]})", day_saved(file)))
    return found


def free_name(name: str, taken: Collection[str]) -> str:
    names = (name, *(f"{name[: LONGEST_NAME - 6]} ({n})" for n in range(2, len(taken) + 3)))
    return next(name for name in names if name not in taken)


def save(scenario: SavedScenario, taken: Collection[str] | None = None) -> SavedScenario:
    """Store it, under a name that is not `taken`: by default, that none of the visitor's other scenarios has."""
    taken = {each.name for each in own() if each.key != scenario.key} if taken is None else taken
    scenario = replace(scenario, name=free_name(scenario.name, taken))
    return replace(scenario, key=STORE.save(to_file([scenario]), scenario.key or None))


def rename(key: str, name: str) -> None:
    if not clean_name(name):
        raise InputError(Problem("A scenario needs a name.", "Type one, then rename it."))
    save(replace(load(key), name=clean_name(name)))


def import_all(scenarios: Sequence[SavedScenario]) -> None:
    """Store those that the visitor does not have, all or none."""
    here = own()
    known = {each.identity for each in here}
    new = [each for each in scenarios if each.identity not in known]
    if new and len(here) + len(new) > STORE.most_each:
        raise STORE.too_many(len(here) + len(new))
    saved: list[SavedScenario] = []
    try:
        for each in new:
            saved.append(save(each, {other.name for other in (*here, *saved)}))
    except InputError:
        for each in saved:
            STORE.delete(each.key)
        raise
