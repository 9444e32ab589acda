"""A page's state, read from its address. On screen, what cannot be used is passed over with a notice."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from baglimit.components.reports import words
from baglimit.components.store import cache, data_sets
from baglimit.engine import BaglimitError, InputError, Problem
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.data.settings import read_value
from baglimit.engine.errors import joined, quoted

T = TypeVar("T")

_MOST_FIELDS, _LONGEST_VALUE = 1000, 2000


def _text(value: Any) -> str:
    last = value[-1] if isinstance(value, list) and value else value
    return str(last)[:_LONGEST_VALUE].encode(errors="replace").decode()


def plain_query(query: Mapping[str, Any]) -> dict[str, str]:
    """As text, and of bounded size. The data set is never what is cut off."""
    fields = sorted(query.items(), key=lambda field: field[0] != "data")[:_MOST_FIELDS]
    return {_text(name): _text(value) for name, value in fields}


def _in_percent(setting: Setting, text: str) -> Problem:
    """What is wrong with a share. The address holds 1.5 where the user typed 150%."""
    percent = replace(setting, low=100 * setting.low, high=100 * setting.high)
    remedy = re.sub(r"\d(?![\d.,]?\d)", r"\g<0>%", f"Use {percent.allowed}.")
    try:
        share = read_value(replace(setting, low=-math.inf, high=math.inf), text)
    except InputError as error:
        return Problem(error.problems[0].message, remedy)
    return Problem(f"{100 * share:,.10g}% is out of range.", remedy)


class UnusedValueError(BaglimitError):
    """A file or a saved scenario was asked for with a value that cannot be used."""


class State:
    """The data set, with the user's assumptions laid over it, and the values of the page's other controls.

    It raises `data_sets.MissingError` if the data set cannot be had. A value that cannot be used raises
    `UnusedValueError`, unless the state is `on_screen`, where a notice can stand beside the answer.
    """

    def __init__(
        self,
        query: Mapping[str, Any],
        method: str,
        assumptions: Sequence[str] = (),
        example: str | None = None,
        *,
        full: bool = True,
        on_screen: bool = False,
    ) -> None:
        self.query = plain_query(query)
        self.full, self.on_screen = full, on_screen
        self.has_more = False
        """Whether the view left out a slower part, for the browser to ask for once the controls rest."""
        self.is_moving = False
        """Whether a slider has just moved, so that its main figure is wanted before all else."""
        self.is_sketch = False
        """Whether the view then left out its other figures and its intervals, for the browser to ask for next."""
        self.notices: list[str] = []
        self.unused: dict[str, tuple[str, ...]] = {}
        """By notice, the fields that it says were passed over."""
        self.changes: list[str] = []
        """The assumptions that differ from the data set's own, in words."""
        self.key = data_sets.full_key(self.query.get("data") or data_sets.first_for(method, example))
        self.original = data_sets.load(self.key)
        if len(query) > _MOST_FIELDS:
            self.pass_over(f"This link has more than {_MOST_FIELDS:,} fields, and the rest were not used.")
        self.unit: str = self.original.setting("length_unit")
        own = {name: self.original.setting(name) for name in assumptions}
        values = {name: self.assumption(SETTINGS[name], own[name]) for name in assumptions}
        changed = {name: value for name, value in values.items() if value != own[name]}
        data = self.original.with_settings(changed)
        linked = {name: source for name in changed if (source := self.source_of(name))}
        self.data = replace(data, sources={**data.sources, **linked})

    def source_of(self, name: str) -> str:
        """The page that handed this field its value, if one did."""
        return self.query.get(f"{name}.source", "")[:200] if name in self.query else ""

    @property
    def borrowed(self) -> str:
        """A line that names the other data sets whose results were handed to this one."""
        sources = dict.fromkeys(self.source_of(name) for name in self.query)
        own = f" of {self.data.name}, "[:150]
        others = [source for source in sources if source and own not in source]
        return f"Uses {joined(others)}." if others else ""

    def deferred(self, parts: tuple[object, ...], compute: Callable[[], T]) -> T | None:
        """A cached result that the view can do without at first, so that the rest is drawn at once."""
        found = cache.remember(parts, compute) if self.full else cache.recall(parts)
        self.has_more |= found is None
        return found

    def notice(self, text: str) -> None:
        if text not in self.notices:
            self.notices.append(text)

    def pass_over(self, text: str, *fields: str) -> None:
        """Say that the answer is not for these fields as they were given."""
        if not self.on_screen:
            raise UnusedValueError(f"{text} Mend that on the page, and then try again.")
        self.notice(text)
        self.unused[text] = fields

    def value(self, setting: Setting, default: Any) -> Any:
        """A control's value, checked as the same setting would be in a file."""
        if not self.query.get(setting.name):
            return default
        try:
            return read_value(setting, self.query[setting.name], self.unit)
        except InputError as error:
            fault = _in_percent(setting, self.query[setting.name]) if setting.kind == "share" else error.problems[0]
            self.pass_over(f"{setting.label}: {fault.message} It was not used. {fault.remedy}", setting.name)
            return default

    def assumption(self, setting: Setting, default: Any) -> Any:
        """A value that exports must mention when it is not the default."""
        value = self.value(setting, default)
        text = words.setting_change(setting, value, self.unit)
        text += f" ({source})" if (source := self.source_of(setting.name)) else ""
        if value != default and text not in self.changes:
            self.changes.append(text)
        return value

    def choice(self, name: str, options: Sequence[str] | Mapping[str, str], default: str | None = None) -> str:
        """One of the options: by default the first."""
        default = next(iter(options)) if default is None else default
        given = self.query.get(name) or default
        if given in options:
            return given
        self.pass_over(f"There is no choice {quoted(given)} for {name}, so it was not used.", name)
        return default

    def several(self, name: str, options: Collection[str]) -> list[str]:
        """Any number of the options, written with commas between them."""
        given = list(dict.fromkeys(filter(None, self.query.get(name, "").split(","))))
        given = [] if given == ["none"] else given
        if unknown := [each for each in given if each not in options]:
            self.pass_over(f"There is no choice {quoted(unknown[0])} for {name}, so it was not used.", name)
        return [each for each in given if each in options]

    @property
    def pounds(self) -> bool:
        return self.choice("weights", ("metric", "pounds"), self.usual_weights) == "pounds"

    @property
    def usual_weights(self) -> str:
        return "pounds" if self.unit == "in" else "metric"
