"""Saved scenarios: a page's state, the answer that it gave, and the data that it was made from."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from baglimit.engine import InputError, Problem
from baglimit.engine.data.words import tidy
from baglimit.engine.options import Option
from baglimit.engine.rules import Rule
from baglimit.engine.units import CM_PER_UNIT

from . import data_sets
from .storage import Store

FORMAT, FORMAT_VERSION = "baglimit scenarios", 1
LONGEST_NAME = 80
MOST_FILE_BYTES = 2_000_000
STORE = Store("scenarios", "json", 200)


@dataclass(frozen=True)
class Scenario:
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
    def data_status(self) -> str:
        """Empty while its data set is here and unchanged."""
        try:
            same = data_sets.load(self.query.get("data", "")).fingerprint == self.data["fingerprint"]
        except InputError:
            return "Its data set is not on this server."
        return "" if same else "Its data set has changed since."


def clean_name(text: str) -> str:
    return "".join(letter for letter in tidy(text[: 4 * LONGEST_NAME]) if letter.isprintable())[:LONGEST_NAME]


def finite(value: Any) -> float | None:
    return None if value is None or not math.isfinite(value) else float(value)


def to_file(scenarios: Iterable[Scenario]) -> bytes:
    """The one format, in the store and in exports."""
    listed = [{name: value for name, value in asdict(each).items() if name != "key"} for each in scenarios]
    return json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION, "scenarios": listed}, indent=1).encode()


def from_file(content: bytes) -> list[Scenario]:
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


def _checked(given: Mapping[str, Any]) -> Scenario:
    scenario = Scenario(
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


def load(key: str) -> Scenario:
    try:
        file = STORE.find(key)
        return replace(from_file(file.read_bytes() if file else b"")[0], key=key)
    except (InputError, OSError, IndexError):
        message = "A saved scenario is not on this server, or cannot be read."
        raise InputError(Problem(message, "It may have been deleted.")) from None


def own(notice: Callable[[str], None] | None = None) -> list[Scenario]:
    """The visitor's scenarios, in the order saved. One that cannot be read gets a notice, and stays in the store."""
    found = []
    for file in STORE.own():
        try:
            found.append(load(file.stem))
        except InputError as error:
            if notice:
                notice(error.problems[0].message)
    return sorted(found, key=lambda each: each.saved)


def save(scenario: Scenario) -> Scenario:
    """Store it, under a name that none of the visitor's other scenarios has."""
    taken = {each.name for each in own() if each.key != scenario.key}
    names = (scenario.name, *(f"{scenario.name[: LONGEST_NAME - 6]} ({n})" for n in range(2, len(taken) + 3)))
    scenario = replace(scenario, name=next(name for name in names if name not in taken))
    return replace(scenario, key=STORE.save(to_file([scenario]), scenario.key or None))


def rename(key: str, name: str) -> None:
    if not clean_name(name):
        raise InputError(Problem("A scenario needs a name.", "Type one, then rename it."))
    save(replace(load(key), name=clean_name(name)))


def import_all(scenarios: Sequence[Scenario]) -> None:
    """Store imported scenarios, all or none, each tied to the data set here that has its fingerprint."""
    known = {to_file([replace(each, query=each.query | {"data": ""})]) for each in own()}
    new = [each for each in scenarios if to_file([replace(each, query=each.query | {"data": ""})]) not in known]
    if len(known) + len(new) > STORE.most_each:
        message = f"That would make {len(known) + len(new):,} scenarios, and the limit is {STORE.most_each}."
        raise InputError(Problem(message, "Delete some first."))
    keys = {entry.fingerprint: entry.key for entry in data_sets.own_entries()}
    saved = []
    try:
        for each in new:
            key = keys.get(each.data["fingerprint"]) if each.data_status else None
            saved.append(save(replace(each, query=each.query | {"data": key}) if key else each))
    except InputError:
        for each in saved:
            STORE.delete(each.key)
        raise
