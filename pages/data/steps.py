"""The three steps from files to an answer, and the last of them: Open."""

from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.view import View
from baglimit.components.ui import blocks, controls, forms
from baglimit.engine import InputError
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.errors import joined

from .drafts import Draft
from .edits import field_name
from .files import files_step
from .fishery import fishery_step, lacks_a_rule
from .parts import step


def steps_view(draft: Draft) -> View:
    columns = blocks.two_columns([files_step(draft)], [fishery_step(draft), _open_step(draft)])
    return View(
        _sentence(draft), blocks=[forms.live_form("match", [columns], draft.key, draft.edit)], arrangement="stack"
    )


def _sentence(draft: Draft) -> str:
    """The one thing to do next."""
    preview = draft.preview
    questions = preview.questions
    blocking = sum(question.blocking for question in questions)
    faults = [fault for fault in preview.problems if not fault.setting]
    if draft.is_typed and not preview.account.sources and not preview.mistyped:
        return "Type or paste some lengths, the current rule and a few numbers."
    if preview.species_is_open and not faults:
        return "Choose the species."
    if faults:
        return f"{words.plural(len(faults), 'thing')} must be mended before this can be read."
    if blocking:
        return f"Answer {words.plural(blocking, 'question')} about the files."
    if lacks_a_rule(draft) and not any(name in draft.choices.settings for name in preview.setting_faults):
        return "Type the current rule" + (", and open the answer." if preview.ready else ".")
    if preview.ready:
        ready = f"Ready for {joined([METHODS[name].title.lower() for name in preview.ready])}."
        return ready + f" {words.plural(len(questions), 'question')} could change the answer." * bool(questions)
    if preview.setting_faults and not _table_faults(draft):
        return f"Fill in {words.plural(len(preview.setting_faults), 'setting')}, and you have an answer."
    return "The files were read, but more is needed for an answer."


def _table_faults(draft: Draft) -> list[Any]:
    return list(dict.fromkeys(fault for each in draft.preview.methods.values() for fault in each if not fault.setting))


def _open_step(draft: Draft) -> html.Section:
    preview = draft.preview
    first, *others = preview.ready or [""]
    name = draft.text_of("name")
    named = forms.box(field_name("setting", "name"), "Name", name, placeholder=preview.name)
    buttons = [
        forms.submit("Save and open", "button primary" if first else "button", save=first or "yes"),
        *(forms.submit(f"Open in {METHODS[each].title}", "button quiet", save=each) for each in others),
        *[forms.submit("Or make one plan for every species", "button quiet", save="plan")]
        * preview.can_plan_every_species,
    ]
    parts = [
        html.Div([named, buttons[0]], className="opening"),
        html.Div(buttons[1:], className="buttons"),
        *_needs(draft),
    ]
    warnings = () if preview.species_is_open else preview.warnings
    doubts = of_rank(warnings, Rank.CRITICAL)
    if lacks_a_rule(draft) and preview.ready and not any("current_bag_limit" in doubt for doubt in doubts):
        doubts.insert(0, "No current rule is given, so the fish are taken to have been caught with no limits.")
    if preview.data and preview.data.setting("origin"):
        parts.append(
            html.Small(f"It will be labelled {preview.data.label}. If it is your own, clear Origin among the settings.")
        )
    if doubts:
        parts.append(html.Ul([html.Li(words.on_page(doubt)) for doubt in doubts[:20]], className="doubts"))
    if advice := of_rank(warnings, Rank.ADVISORY):
        items = html.Ul([html.Li(words.on_page(each)) for each in advice[:100]], className="problems")
        parts.append(forms.fold("advice", f"Worth knowing ({len(advice)})", [items]))
    discard = controls.button("Discard", "button quiet", action={"action": "discard"})
    return step(3, "Open", parts, done=False, beside=[discard])


def _needs(draft: Draft) -> list[Any]:
    """What stands between the files and each method that they are meant for."""
    preview = draft.preview
    if preview.species_is_open:
        return [html.P([html.Strong("Still needed: "), "the species."])]
    if preview.data is None:
        return [html.P([html.Strong("Still needed: "), "see steps 1 and 2."])] if preview.account.sources else []
    if not preview.methods:
        needs = [html.Li(f"{method.title}: {method.needs[0].lower()}{method.needs[1:]}") for method in METHODS.values()]
        return [html.P("These tables only support others. Add one of:"), html.Ul(needs, className="problems")]
    parts: list[Any] = []
    for name, faults in preview.methods.items():
        if not faults:
            continue
        title = METHODS[name].title
        blank = [f"“{SETTINGS[each.setting].label}”" for each in faults if each.setting in SETTINGS]
        parts.append(
            html.P(
                [
                    html.Strong(
                        f"{'Still needed' if blank else 'Not ready'} for {title.lower()}{': ' if blank else '.'}"
                    ),
                    joined(list(dict.fromkeys(blank))) + "." * bool(blank),
                ]
            )
        )
        if wrong := [fault for fault in faults if fault.setting not in SETTINGS]:
            parts.append(blocks.problems(InputError(*wrong[:20])))
        if any(fault.table and fault.table not in preview.reading.columns for fault in wrong):
            template = controls.button(
                f"Template for {title.lower()}", "button quiet", download=f"data/templates/{name}.xlsx"
            )
            parts.append(html.Div(template, className="buttons"))
    return parts
