"""The form's fields, and what a change to each does to the draft. A field's name says what it is about."""

import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from typing import Any

from baglimit.components.ui.forms import LONGEST_AREA, LONGEST_BOX
from baglimit.components.ui.page import Fields
from baglimit.engine import InputError
from baglimit.engine.data.account import Answer, Question
from baglimit.engine.data.choices import EXCEPT, PLUS, Choices
from baglimit.engine.data.inputs.accepted import fleet_names, recreational_fleets
from baglimit.engine.data.schema import SETTINGS, TABLES
from baglimit.engine.data.schema.accepted import MOST_FLEETS
from baglimit.engine.data.typed import HEADERS

from .drafts import Draft

ALSO = "+"
"""Ends the name of a column that a header is added to, beside the header that it has."""
SHOWN = ("find", "recode", "recode-find", "filter")
_MOST_EDITS = 500


def field_name(kind: str, *about: str) -> str:
    return f"{kind}.{about[0] if len(about) == 1 else json.dumps(about)}"


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def question_key(question: Question) -> str:
    return digest(question.table, question.header, question.topic or question.text)


def answer_key(answer: Answer) -> str:
    return digest(answer.choices)


def parts_of(choices: Choices) -> Iterator[Choices]:
    """Each single thing that was chosen, other than the settings."""
    yield from (Choices(tables={name: table}) for name, table in choices.tables.items())
    yield from (Choices(columns={name: header}) for name, header in choices.columns.items())
    yield from (Choices(where={name: [value]}) for name, values in choices.filters.items() for value in values)
    for header, pairs in choices.recodes.items():
        yield from (Choices(recodes={header: {old: new}}) for old, new in pairs.items())
    yield from (Choices(units={header: unit}) for header, unit in choices.units.items())
    yield from (Choices(ignore=[header]) for header in choices.ignore)


def without(choices: Choices, part: Choices) -> Choices:
    def less(given: dict[str, str], taken: dict[str, str]) -> dict[str, str]:
        return {name: value for name, value in given.items() if taken.get(name) != value}

    where: dict[str, str | list[str]] = {
        name: left
        for name, values in choices.filters.items()
        if (left := [value for value in values if value not in part.filters.get(name, ())])
    }
    recodes = {name: rest for name, each in choices.recodes.items() if (rest := less(each, part.recodes.get(name, {})))}
    return Choices(
        less(choices.tables, part.tables),
        less(choices.columns, part.columns),
        less(choices.settings, part.settings),
        where,
        recodes,
        less(choices.units, part.units),
        [header for header in choices.ignore if header not in part.ignore],
    )


def given_answer(question: Question, choices: Choices) -> Answer | None:
    """Of the answers whose choices have all been made, the fullest."""
    given = [answer for answer in question.answers if without(answer.choices, choices) == Choices()]
    return max(given, key=lambda answer: len(answer.choices.flags), default=None)


def edited(draft: Draft, fields: Fields) -> Draft:
    """A field that is not understood is passed over: it may be from a form that is out of date."""
    seen = draft
    for name, text in list(fields.items())[:_MOST_EDITS]:
        kind, _, about = name.partition(".")
        if kind in _EDITS:
            value = text[: LONGEST_AREA if kind == "typed" else LONGEST_BOX].encode(errors="replace").decode()
            draft = _EDITS[kind](draft, seen, about, value)
    edit = fields.get("edit", "")[:15]
    return replace(draft, asked=seen.needed, edit=max(draft.edit, int(edit) if edit.isdecimal() else 0))


def _pair(about: str) -> tuple[str, str]:
    try:
        first, second, *_ = json.loads(about)
    except (ValueError, TypeError, RecursionError):
        return "", ""
    return str(first), str(second)


def _choose(draft: Draft, **changes: Any) -> Draft:
    return replace(draft, choices=replace(draft.choices, **changes))


def _set(given: dict[str, Any], name: str, value: object | None) -> dict[str, Any]:
    return {key: each for key, each in (given | {name: value}).items() if each is not None}


def _setting(draft: Draft, seen: Draft, name: str, text: str) -> Draft:
    if name not in SETTINGS:
        return draft
    as_written = text.strip() == seen.preview.reading.written.get(name, "")
    return _choose(draft, settings=_set(draft.choices.settings, name, None if as_written else text.strip()))


def marked_fleets(draft: Draft) -> dict[str, bool]:
    """Each fleet of an accepted assessment, and whether it is recreational."""
    data = draft.preview.data
    names = fleet_names(data) if data and "fishing_at_age" in data.tables else ()
    try:
        marked = recreational_fleets(data, names) if data else ()
    except InputError:
        marked = ()  # The setting's own box says what is wrong.
    return {name: name in marked for name in names[:MOST_FLEETS]}


def _fleet(draft: Draft, seen: Draft, name: str, mark: str) -> Draft:
    fleets = marked_fleets(seen)
    marked = [each for each, is_marked in fleets.items() if (mark if each == name else is_marked)]
    return _setting(draft, seen, "recreational_fleet", ", ".join(marked) or "none") if name in fleets else draft


def _typed(draft: Draft, seen: Draft, table: str, text: str) -> Draft:
    return replace(draft, typed=draft.typed | {table: text}) if table in (*HEADERS, "rules") else draft


def _shown(draft: Draft, seen: Draft, name: str, text: str) -> Draft:
    return replace(draft, shown=draft.shown | {name: text}) if name in SHOWN else draft


def _table(draft: Draft, seen: Draft, source: str, table: str) -> Draft:
    known = table in (*TABLES, "settings", "")
    return _choose(draft, tables=draft.choices.tables | {source: table}) if known else draft


def _column(draft: Draft, seen: Draft, about: str, role: str) -> Draft:
    """A header is one column of its table, or is not used."""
    table, header = _pair(about)
    columns = {}
    for name, headers in draft.choices.columns.items():
        others = [each for each in headers.split(PLUS) if each != header]
        if name.rpartition(".")[0] not in (table, ""):
            columns[name] = headers
        elif others and headers != header:
            columns[name] = PLUS.join(others)
    ignore = [each for each in draft.choices.ignore if each != header]
    uses = [use for source in seen.preview.account.sources if source.table == table for use in source.columns]
    if column := role.removesuffix(ALSO):
        beside = [use.header for use in uses if use.column == column and use.header != header] if role != column else []
        columns[f"{table}.{column}"] = PLUS.join(dict.fromkeys([*beside, header]))
    elif _is_used_elsewhere(seen, table, header):
        columns |= {f"{table}.{use.column}": "" for use in uses if use.header == header and use.column}
    else:
        ignore.append(header)
    return _choose(draft, columns=columns, ignore=ignore) if uses else draft


def _is_used_elsewhere(seen: Draft, table: str, header: str) -> bool:
    others = (source for source in seen.preview.account.sources if source.table != table)
    return any(use.header == header and use.column for source in others for use in source.columns)


def _unit(draft: Draft, seen: Draft, about: str, unit: str) -> Draft:
    return _choose(draft, units=_set(draft.choices.units, _pair(about)[0], unit or None))


def _recode(draft: Draft, seen: Draft, about: str, new: str) -> Draft:
    header, old = _pair(about)
    values = _set(draft.choices.recodes.get(header, {}), old, None if new.strip() in ("", old) else new.strip())
    return _choose(draft, recodes=_set(draft.choices.recodes, header, values or None)) if header else draft


def _only(draft: Draft, seen: Draft, header: str, value: str) -> Draft:
    return _choose(draft, where=_set(draft.choices.where, header, value or None))


def _also(draft: Draft, seen: Draft, header: str, value: str) -> Draft:
    """One more value to keep, or, under a header that ends in `!`, to leave out."""
    values = list(dict.fromkeys([*draft.choices.filters.get(header, ()), value.strip()]))
    is_whole = header.removesuffix(EXCEPT) and value.strip()
    return _choose(draft, where=draft.choices.where | {header: values}) if is_whole else draft


def _answer(draft: Draft, seen: Draft, key: str, chosen: str) -> Draft:
    questions = {question_key(each): each for each in (*seen.preview.account.questions, *draft.species_questions)}
    if (question := questions.get(key)) is None:
        return draft
    before = given_answer(question, draft.choices) if question.topic else None
    choices = without(draft.choices, before.choices) if before else draft.choices
    kept = [each for each in draft.species_questions if question_key(each) != key]
    if answer := next((each for each in question.answers if answer_key(each) == chosen), None):
        choices |= answer.choices
        kept += [question] * (question.topic == "species")
    return replace(draft, choices=choices, species=[asdict(each) for each in kept])


def _undo(draft: Draft, seen: Draft, key: str, _: str) -> Draft:
    part = next((part for part in parts_of(draft.choices) if digest(part) == key), Choices())
    choices = without(draft.choices, part)
    species = [asdict(question) for question in draft.species_questions if given_answer(question, choices)]
    return replace(draft, choices=choices, species=species)


_EDITS: dict[str, Callable[[Draft, Draft, str, str], Draft]] = {
    "setting": _setting,
    "fleet": _fleet,
    "typed": _typed,
    "shown": _shown,
    "table": _table,
    "column": _column,
    "unit": _unit,
    "recode": _recode,
    "only": _only,
    "also": _also,
    "answer": _answer,
    "undo": _undo,
}
"""Each takes the draft so far, the draft that the form showed, what the field is about, and its text."""
