"""The folded parts of step 1: choosing rows, renaming values, and the list of all that was chosen."""

from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.ui import forms
from baglimit.engine.data.choices import EXCEPT, PLUS, Choices
from baglimit.engine.errors import joined

from .drafts import Draft
from .edits import digest, field_name, parts_of
from .parts import counted, plain, table_titles

_MOST_RENAMED_AT_ONCE, _MOST_LISTED = 24, 100
_RECODE = "Rename or merge values, such as codes or ramps"


def folds(draft: Draft) -> list[Any]:
    names = [name for name in draft.preview.reading.headers if name]
    wanted = draft.shown.get("find", "").strip().casefold()
    first = sorted(names, key=lambda name: not (wanted and wanted in name.casefold()))[:_MOST_LISTED]
    headers = {"": "Choose a column…"} | {name: name[:80] for name in first}
    return [
        forms.fold("filter", "Use only some rows", _filter(draft, headers)),
        None if draft.preview.is_mrip else forms.fold("recode", _RECODE, _recode(draft, headers)),
        chosen(draft),
    ]


def _header(draft: Draft, name: str, label: str, headers: dict[str, str]) -> tuple[str, html.Div]:
    header = draft.shown.get(name, "") if draft.shown.get(name) in draft.preview.reading.headers else ""
    return header, forms.choice(field_name("shown", name), label, {header: header} | headers, header)


def _filter(draft: Draft, headers: dict[str, str]) -> list[Any]:
    header, field = _header(draft, "filter", "Choose rows by", headers)
    fields = [field]
    if header:
        values = {"": "Choose a value…"} | counted(draft.preview.reading.values(header))
        for ending, label in (("", "Keep those with"), (EXCEPT, "Leave out those with")):
            so_far = draft.choices.filters.get(header + ending, ())
            note = f"So far: {joined(so_far)}. Choose another to add it." if so_far else ""
            fields.append(forms.choice(field_name("also", header + ending), label, values, "", note))
        if sum(value.isdecimal() for value in values) > 2:
            name = field_name("only", header)
            span = next((value for value in draft.choices.filters.get(header, ()) if ":" in value), "")
            fields.append(forms.box(name, "Or keep a range", span, placeholder="Such as 2013:2016"))
    return [html.Div(fields, className="fields")]


def _recode(draft: Draft, headers: dict[str, str]) -> list[Any]:
    header, field = _header(draft, "recode", "Rename the values of", headers)
    if not header:
        return [html.Div(field, className="fields")]
    renamed, wanted = draft.choices.recodes.get(header, {}), draft.shown.get("recode-find", "")
    values = draft.preview.reading.values(header)
    found = [value for value in (*renamed, *values) if value and wanted.strip().casefold() in value.casefold()]
    found = sorted(dict.fromkeys(found), key=str.casefold)
    head = [field]
    if wanted or len(found) > _MOST_RENAMED_AT_ONCE:
        note = f"{min(len(found), _MOST_RENAMED_AT_ONCE)} of {words.plural(len(values), 'value')} are shown."
        head.append(forms.box(field_name("shown", "recode-find"), "Find a value", wanted, note))
    allowed, names = draft.preview.allowed_under(header), list(counted(values))
    fields = []
    for value in found[:_MOST_RENAMED_AT_ONCE]:
        name, new = field_name("recode", header, value), renamed.get(value, "")
        label = value[:80] + (f" ({words.plural(values[value], 'row')})" if value in values else "")
        if allowed:
            options = {"": "As it is"} | {each: plain(each) for each in (*allowed, new) if each}
            fields.append(forms.choice(name, label, options, new))
        else:
            fields.append(forms.box(name, label, new, placeholder="As it is", offers="recode-values"))
    return [
        html.Div(head, className="fields"),
        html.Small("Give two values the same name to merge them."),
        html.Div(fields, className="fields"),
        forms.suggestions("recode-values", names),
    ]


def chosen(draft: Draft) -> html.Details | None:
    parts = list(parts_of(draft.choices))
    items = [
        html.Li(
            [html.Span(_in_words(part)), forms.submit("Undo", "button quiet", **{field_name("undo", digest(part)): ""})]
        )
        for part in parts[:_MOST_LISTED]
    ]
    note = html.Small("They are kept with the data set, and apply again when you add next year's files.")
    return (
        forms.fold("chosen", f"Your choices ({len(parts)})", [html.Ul(items, className="items"), note])
        if parts
        else None
    )


def _in_words(part: Choices) -> str:
    for source, table in part.tables.items():
        return f"{source} holds: {table_titles().get(table, table).lower()}" if table else f"{source} is not used"
    for column, header in part.columns.items():
        name = plain(column.rpartition(".")[2])
        return f"{' plus '.join(header.split(PLUS))} is read as {name}" if header else f"No column is read as {name}"
    for header, (value, *_) in part.filters.items():
        fate = "left out" if header.endswith(EXCEPT) else "kept"
        return f"Rows where {header.removesuffix(EXCEPT)} is {value} are {fate}"
    for header, values in part.recodes.items():
        old, new = next(iter(values.items()))
        meaning = "stays as it is" if old == new else f"means {new or 'a blank'}"
        return f"Under {header}, {old or 'a blank'} {meaning}"
    for header, unit in part.units.items():
        return f"{header} is in {unit}"
    return f"{part.ignore[0]} is not used"
