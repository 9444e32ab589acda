"""The form that turns an upload into a data set."""

import textwrap
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.view import View
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address
from baglimit.engine import InputError, Problem
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.review import Found, Review
from baglimit.engine.data.schema import SETTINGS, TABLES
from baglimit.engine.data.settings import setting_text
from baglimit.engine.data.writer import plain_table

from .actions import MOST_FILTERS
from .drafts import Draft
from .start import ENDINGS

_ROWS_SHOWN, _COLUMNS_SHOWN = 5, 12
_ABOUT_FILES = ("origin", "date_order", "decimal_mark")


def matching_view(draft: Draft) -> View:
    review = draft.review
    faults = review.problems or tuple(dict.fromkeys(fault for each in review.methods.values() for fault in each))
    left = [_files(draft), _settings(draft, faults), *(_columns(name, found) for name, found in review.found.items())]
    right = [_status(review, faults), *_previews(review)]
    return View(_sentence(review, faults), blocks=[forms.form("match", [blocks.two_columns(left, right)])])


def _is_blank_setting(fault: Problem) -> bool:
    return fault.message.startswith("It is required")


def _sentence(review: Review, faults: tuple[Problem, ...]) -> str:
    if review.data is None:
        return f"{words.plural(len(faults), 'thing')} must be settled before these files can be read."
    rows = words.plural(sum(map(len, review.data.tables.values())), "row")
    if review.ready:
        return f"Read {rows}. Ready for: {', '.join(METHODS[name].title.lower() for name in review.ready)}."
    if faults and all(map(_is_blank_setting, faults)):
        return f"Read {rows}. Fill in {words.plural(len(faults), 'setting')}, and you have an answer."
    return f"Read {rows}, but {words.plural(max(len(faults), 1), 'thing')} must be mended first."


def _status(review: Review, faults: tuple[Problem, ...]) -> html.Section:
    buttons = [
        forms.submit("Save and open", save="yes"),
        forms.submit("Check again", "button"),
        controls.button("Discard", action={"action": "discard"}),
    ]
    parts: list[Any] = [html.Div(buttons, className="buttons")]
    if review.data and not review.methods:
        main = ", ".join(table for method in METHODS.values() for table in method.main_tables)
        parts.append(f"These tables only support others. Add one of: {main}.")
    if blank := [SETTINGS[fault.setting].label for fault in faults if fault.setting and _is_blank_setting(fault)]:
        others = ", ".join(METHODS[name].title.lower() for name, problems in review.methods.items() if problems)
        parts += [
            html.H2(f"Still needed, for {others}"),
            html.Ul([html.Li(label) for label in blank], className="problems"),
        ]
    if wrong := [fault for fault in faults if not _is_blank_setting(fault)]:
        parts += [html.H2("To mend"), blocks.problems(InputError(*wrong))]
    if any(fault.table and fault.table not in review.found for fault in faults):
        parts += [
            controls.button(
                f"Template for {METHODS[name].title.lower()}", "button quiet", download=f"data/templates/{name}.xlsx"
            )
            for name, problems in review.methods.items()
            if problems
        ]
    notes = [*review.data.warnings, *review.doubts] if review.data else []
    if review.data and review.data.setting("origin"):
        notes.append(f"It will be labelled {review.data.label}. If it is your own, clear Origin under More settings.")
    if notes:
        parts += [
            html.H2("Worth knowing"),
            html.Ul([html.Li(words.on_page(note)) for note in notes], className="problems"),
        ]
    return blocks.message(*parts)


def _files(draft: Draft) -> html.Section:
    review = draft.review
    kinds = {"": "Not used", "settings": "settings"} | {
        name: f"{name}: {textwrap.shorten(table.help, 70, placeholder='…')}" for name, table in TABLES.items()
    }
    tables = [
        forms.choice(f"table.{i}", source, kinds, table, TABLES[table].help if table in TABLES else "")
        for i, (source, table) in enumerate(review.tables.items())
    ]
    filters = []
    for i, header in enumerate([*draft.choices.where, ""][:MOST_FILTERS]):
        headers = {"": "All rows" if not i else "No more conditions"} | {name: name for name in review.headers}
        filters.append(forms.choice(f"where.{i}", "And where" if i else "Use only rows where", headers, header))
        if header:
            values = {"": "Anything"} | {value: value for value in review.values[header]}
            filters.append(forms.choice(f"value.{i}", f"{header} is", values, draft.choices.where[header]))
    path = address("/data/upload", {"draft": draft.key})
    uploads = [
        forms.upload(f"{path}&add=yes", "Add or update files", ENDINGS, "button quiet"),
        forms.upload(path, "Replace all files", ENDINGS, "button quiet"),
    ]
    return blocks.message(
        html.Div(
            [html.H2("What each file or sheet holds"), html.Div(uploads, className="buttons")], className="spread"
        ),
        *([] if tables else ["These are NOAA's MRIP catch and trip files. Choose the species under “common”."]),
        html.Div([*tables, *filters], className="fields"),
    )


def _columns(table: str, found: Found) -> html.Section:
    header = found.header
    names = {name: name for name in header.names if name}
    lists = []
    for column in found.columns:
        match = None if column.name in header.clashes else header.matches.get(column.name)
        chosen = header.names[match.position] if match else ""
        options = {"": "Choose…" if column.required or column.name in header.clashes else "Not in my file"} | names
        label = column.name + ("" if column.required else " (optional)")
        lists.append(forms.choice(f"column.{table}.{column.name}", label, options, chosen, column.help))
    return blocks.message(html.H2(f"Which column is which: {table}"), html.Div(lists, className="fields"))


def _settings(draft: Draft, faults: tuple[Problem, ...]) -> html.Section:
    review = draft.review
    methods = [METHODS[name] for name in review.methods]
    texts = {**review.written, **draft.choices.settings}
    errors = {fault.setting: fault for fault in faults if fault.setting in SETTINGS}
    named = [name for fault in faults for name in _ABOUT_FILES[1:] if name in fault.remedy]
    main = dict.fromkeys(["name", *(name for method in methods for name in method.settings), *errors, *named])
    more = dict.fromkeys([*(name for method in methods for name in method.more_settings), *_ABOUT_FILES, *texts])

    def entry(name: str) -> Any:
        setting, text, fault = SETTINGS[name], texts.get(name, ""), errors.get(name)
        absent = setting.when_absent or ("" if setting.default is None else setting_text(setting.default))
        if setting.kind == "choice" and (not text or text in setting.choices):
            options = {"": f"Not set: {absent}"} | {choice: choice for choice in setting.choices}
            return forms.choice(f"setting.{name}", setting.label, options, text, setting.help)
        return forms.text(
            f"setting.{name}", setting.label, text,
            description=setting.help + (" Write 25% or 0.25." if setting.kind == "share" else ""),
            placeholder=review.name if name == "name" else absent,
            error=fault and ("Needed" if _is_blank_setting(fault) else fault.message),
            inputWrapperOrder=["label", "input", "error", "description"],
        )  # fmt: skip

    others = html.Div([entry(name) for name in more if name not in main], className="fields")
    return blocks.message(
        html.H2("Settings"),
        html.Div([entry(name) for name in main if name], className="fields"),
        html.Details([html.Summary("More settings"), others], className="folded"),
    )


def _previews(review: Review) -> list[html.Section]:
    """The tables as they were read, or, until they can be, as they lie in the files."""
    if data := review.data:
        tables = {
            f"{name}: {words.plural(len(table), 'row')}, as read": plain_table(data, name, _ROWS_SHOWN)
            for name, table in data.tables.items()
        }
    else:
        tables = {f"{found.source}, as it is": found.first_rows for found in review.found.values()}
    tables |= {f"{name}, not used so far": rows for name, rows in review.unused.items()}
    return [
        blocks.message(html.H2(title), blocks.table(rows.iloc[:, :_COLUMNS_SHOWN], title))
        for title, rows in tables.items()
    ]
