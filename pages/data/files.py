"""Step 1, Files: what each file or sheet was taken for, what became of its columns and rows, and what is unsettled."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from dash import html

from baglimit.components.reports import words
from baglimit.components.ui import blocks, forms
from baglimit.components.ui.links import address
from baglimit.engine import InputError
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data.account import TIES_THE_ROW, ColumnUse, Question, SourceUse
from baglimit.engine.data.preview import Preview
from baglimit.engine.data.schema import Column
from baglimit.engine.errors import listed

from . import adjusting
from .drafts import Draft
from .edits import ALSO, answer_key, field_name, question_key
from .parts import plain, step, table_titles

_MOST_SOURCES, _MOST_COLUMNS, _MOST_QUESTIONS, _MOST_BUTTONS = 20, 30, 8, 4
_COLUMNS_PREVIEWED, _LONGEST_NAME = 12, 40
_ADDED_UP = ("kept", "released", "anglers", "boats", "fishing")


def files_step(draft: Draft) -> html.Section:
    preview = draft.preview
    path = address("/data/upload", {"draft": draft.key})
    uploads = [forms.upload(f"{path}&add=yes", "Add files", "button quiet")]
    if preview.account.sources and not draft.is_typed:
        uploads.append(forms.upload(path, "Replace all files", "button quiet"))
    questions = preview.questions
    typed = [f"{table}.csv" for table, text in draft.typed.items() if text.strip()]
    faults = [fault for fault in preview.problems if not fault.setting and fault.table not in preview.mistyped]
    sources = [source for source in preview.account.sources if source.name not in typed]
    parts = [
        _typed(draft) if draft.is_typed else None,
        html.Div(blocks.problems(InputError(*faults[:_MOST_SOURCES])), className="faults") if faults else None,
        _replaced(draft),
        _questions(questions),
        _sources(draft, sources),
        *(adjusting.folds(draft) if sources else [adjusting.chosen(draft)]),
        _notes(preview),
    ]
    done = bool(preview.account.tallies) and not (faults or questions or preview.mistyped)
    title = "Your numbers" if draft.is_typed else "Files"
    return step(1, title, [html.Div(part) for part in parts], done=done, beside=uploads)


def _typed(draft: Draft) -> html.Div:
    preview = draft.preview
    about = {
        "lengths": ("Lengths of kept fish", "15  120\n16  95\n17  61\n18  30",
                    "A length and the number of fish on each line, or a plain list of lengths. Paste from a "
                    "spreadsheet if you like."),
        "bags": ("Bags, if you have them", "0  410\n1  180\n2  95\n3  60",
                 "A number of fish kept, and how many anglers kept that many. Then only the rule is needed."),
    }  # fmt: skip
    areas = [
        forms.area(
            field_name("typed", table), label, draft.typed.get(table, ""),
            f"Read: {preview.account.tallies[table]}." if table in preview.account.tallies else note,
            placeholder=f"Such as\n{example}", error=preview.mistyped.get(table, ""),
        )
        for table, (label, example, note) in about.items()
    ]  # fmt: skip
    return html.Div(areas, className="fields")


def _replaced(draft: Draft) -> html.Ul | None:
    text = (
        f"{listed(draft.replaced)} took the place of the earlier file of that name. To have the rows of both, press "
        "Discard, rename the new file, and add it again."
    )
    return html.Ul(html.Li(text), className="doubts") if draft.replaced else None


def _questions(questions: Sequence[Question]) -> html.Ul | None:
    items = [_question(question) for question in questions[:_MOST_QUESTIONS]]
    if more := len(questions) - len(items):
        items.append(html.Li(f"{words.plural(more, 'more question')} will follow these."))
    return html.Ul(items, className="questions", **blocks.named("Questions")) if items else None


def _question(question: Question) -> html.Li:
    name = field_name("answer", question_key(question))
    answers = {answer_key(answer): words.capital(answer.label) for answer in question.answers}
    if len(answers) > _MOST_BUTTONS:
        ways: list[Any] = [forms.choice(name, f"Answer: {question.text}", {"": "Choose…"} | answers, "", bare=True)]
    else:
        ways = [forms.submit(label, "button quiet", **{name: key}) for key, label in answers.items()]
    column = f", {question.header}" if question.header and question.header not in question.text else ""
    place = html.Strong(f"{table_titles().get(question.table, question.table)}{column}: ") if question.table else ""
    return html.Li(
        [html.P([place, words.on_page(question.text)]), html.Div(ways, className="buttons")],
        className="blocking" if question.blocking else "",
    )


def _sources(draft: Draft, sources: Sequence[SourceUse]) -> list[Any]:
    """The files of one table stand together, under its tally."""
    preview, titles = draft.preview, table_titles()
    wanted = draft.shown.get("find", "").strip().casefold()
    wide = not preview.is_mrip and any(len(source.columns) > _MOST_COLUMNS for source in sources)
    ranked = sorted(sources, key=lambda each: not (wanted and wanted in each.name.casefold()))[:_MOST_SOURCES]
    groups: list[Any] = []
    for table, title in (titles | {"": "Not used"}).items():
        if own := [source for source in ranked if source.table == table]:
            tally = preview.account.tallies.get(table, "")
            head = html.H3([title, html.Span(tally, className="tally")])
            groups.append(html.Div([head, *(_source(preview, each, wanted) for each in own)], className="table-use"))
    if more := len(sources) - len(ranked):
        groups.append(html.P(f"{more:,} more files or sheets are counted in the tallies. Find one by its name."))
    find = forms.box(field_name("shown", "find"), "Find a column or a file", draft.shown.get("find", ""))
    return [*groups, *([html.Div(find, className="fields")] if wide or more else [])]


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[:_LONGEST_NAME]}…"


def _source(preview: Preview, source: SourceUse, wanted: str) -> html.Div:
    def rank(use: ColumnUse) -> tuple[bool, bool]:
        return not (wanted and wanted in use.header.casefold()), not (use.column or use.in_question)

    first = {id(use) for use in sorted(source.columns, key=rank)[:_MOST_COLUMNS]}
    columns = [use for use in source.columns if id(use) in first and (use.column or not preview.is_mrip)]
    is_table = source.table not in ("settings", "")
    chips = [_chip(use) for use in columns] if is_table else []
    if is_table and (more := len(source.columns) - len(columns)):
        used = sum(bool(use.column) for use in source.columns) - sum(bool(use.column) for use in columns)
        chips.append(html.Li(f"{more:,} more, {f'{used:,} of them' if used else 'none'} used", className="unused"))
    rows = f"{source.rows_used:,} of {words.plural(source.rows, 'row')} used" if source.table else f"({source.reason})"
    if source.table and source.rows_used == source.rows:
        rows = words.plural(source.rows, "row")
    left = "; ".join(f"{each.count:,} left out: {each.reason}" for each in source.left_out[:3] if source.table)
    stuck = not preview.reading.columns and not preview.is_mrip and bool(preview.problems)
    title = [
        html.Strong(_short(source.name)),
        html.Span(f" {rows}{f' ({left})' if left else ''}"),
        html.U("Show" if preview.is_mrip else "Change"),
    ]
    return html.Div(
        [
            forms.fold(f"source {source.name}", title, _details(preview, source, columns), is_open=stuck),
            html.Ul(chips, className="chips", **blocks.named(f"Columns of {source.name}")),
        ],
        className="source",
    )


def _chip(use: ColumnUse) -> html.Li:
    state = "asked" if use.in_question else "used" if use.column else "unused"
    same = use.header.casefold() == plain(use.column)
    unused = "link" if use.reason.startswith(TIES_THE_ROW) else "not used"
    role = "?" if use.in_question and not use.column else "✓" if same else plain(use.column) or unused
    return html.Li(
        [_short(use.header or "(no header)"), html.B(role)], className=state, title=words.capital(use.reason)
    )


def _details(preview: Preview, source: SourceUse, columns: Sequence[ColumnUse]) -> list[Any]:
    kinds = table_titles() | {"": "Nothing that is needed"}
    note = f"{words.capital(source.reason)}." + (
        f" The headers are in row {source.header_row}." * (source.header_row > 1)
    )
    parts: list[Any] = []
    if not preview.is_mrip:
        holds = forms.choice(
            field_name("table", source.name), f"{_short(source.name)} holds", kinds, source.table, note
        )
        parts.append(html.Div(holds, className="fields"))
    specs = () if preview.is_mrip else preview.reading.columns.get(source.table, ())
    if specs:
        head = html.Div([html.Span(name) for name in ("Your column", "Values", "Read as")], className="use head")
        parts.append(html.Div([head, *(_use(preview, source, use, specs) for use in columns if use.header)]))
    elif source.first_rows:
        rows = pd.DataFrame(source.first_rows, columns=[use.header for use in source.columns])
        parts.append(blocks.table(rows.iloc[:, :_COLUMNS_PREVIEWED].map(_short), f"First rows of {source.name}"))
    parts += [
        html.Small(f"Left out, {each.reason}: {'row' if each.count == 1 else 'rows'} {listed(each.first, 20)}"
                   f"{f', of {each.count:,} in all' * (each.count > len(each.first))}.")
        for each in source.left_out[:_MOST_SOURCES]
        if each.first
    ]  # fmt: skip
    return parts


def _use(preview: Preview, source: SourceUse, use: ColumnUse, specs: Sequence[Column]) -> html.Div:
    options = {"": "Not used"} | {spec.name: plain(spec.name) for spec in specs}
    for other in source.columns:
        if other.column in _ADDED_UP and other is not use and other.column != use.column:
            options.setdefault(other.column + ALSO, f"{plain(other.column)}, added to {_short(other.header)}")
    options.setdefault(use.column, plain(use.column))
    spec = next((spec for spec in specs if spec.name == use.column), None)
    # Files that are stacked may share a header, and a choice is for all of them.
    name = field_name("column", source.table, use.header, source.name)
    role = forms.choice(name, f"Read {use.header} as", options, use.column, bare=True)
    units = ["cm", "mm", "in"] if spec and spec.kind == "length" else [spec.unit, *dict(spec.units)] if spec else []
    unit = None
    if len(units) > 1:
        given = preview.choices.units.get(use.header, "")
        offered = {"": "Unit as read"} | {each: f"in {each}" for each in (*units, given) if each}
        unit = forms.choice(
            field_name("unit", use.header, source.name), f"Unit of {use.header}", offered, given, bare=True
        )
    cells = [
        html.Div([html.Strong(_short(use.header)), html.Small(words.capital(use.reason))]),
        html.Span(_short(", ".join(use.examples))),
        html.Div([role, unit], title=spec.help if spec else None),
    ]
    return html.Div(cells, className="use")


def _notes(preview: Preview) -> html.Details | None:
    notes = of_rank(preview.warnings, Rank.NOTE)
    items = html.Ul([html.Li(words.on_page(note)) for note in notes[:100]], className="problems")
    return forms.fold("notes", f"Notes on how they were read ({len(notes)})", [items]) if notes else None
