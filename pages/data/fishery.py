"""Step 2, Fishery: the species and the current rule, with every other setting folded away."""

from collections.abc import Iterable, Mapping
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.ui import forms
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.preview import Preview, has_only_lengths
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.settings import setting_text

from .drafts import Draft
from .edits import answer_key, field_name, given_answer, question_key
from .fleets import recreational_fleets
from .parts import counted, step, table_titles
from .past_rules import past_rules

_RULE = ("current_bag_limit", "current_min_size", "length_unit")
_MORE_RULES = ("current_max_size", "current_boat_limit", "current_protected_from", "current_protected_to",
               "current_large_size", "current_large_limit")  # fmt: skip
_TOTALS = {
    "trips": ("40,000", "One trip is one angler on one day, even if they keep nothing."),
    "harvest_number": ("55,000", "By all anglers together."),
    "empty_trip_share": ("45%", "This says how unevenly the fish are shared."),
}
"""What stands in for interviews, each with an example and a hint."""
_FORK = ("fork_to_total_slope", "fork_to_total_intercept")
_ABOUT_FILES = ("origin", "date_order", "decimal_mark")
_SEVERAL = "The files hold several. Choose the one that the rule is for."
_UNITS = {"cm": "centimetres", "mm": "millimetres", "in": "inches"}


def fishery_step(draft: Draft) -> html.Section:
    preview = draft.preview
    methods = [METHODS[name] for name in preview.methods]
    rule = [name for name in _RULE if draft.is_typed or any(name in method.settings for method in methods)]
    more_rules = [name for name in _MORE_RULES if name in SETTINGS and ("current_min_size" in rule)]
    asked = [*(_TOTALS if _asks_for_totals(draft) else ()), *(["species"] if "harvest" in preview.methods else [])]
    asked += [*(_FORK if preview.has_fork_lengths or draft.text_of(_FORK[0]) else ()), *draft.needed]
    asked = [name for name in dict.fromkeys(asked) if name in SETTINGS and name not in (*rule, *more_rules)]
    shown = ("name", "format_version", *rule, *more_rules, *asked)
    usual = [*preview.worked_out, *(name for method in methods for name in method.settings), *preview.reading.written]
    usual = [name for name in dict.fromkeys(usual) if name in SETTINGS and name not in shown]
    rare = [name for method in methods for name in method.more_settings]
    rare += [*(_FORK if "lengths" in preview.reading.columns else ()), *_ABOUT_FILES, *draft.choices.settings]
    rare = [name for name in dict.fromkeys([*rare, *preview.setting_faults]) if name in SETTINGS]
    rare = [name for name in rare if name not in (*shown, *usual)]

    def fields(names: Iterable[str], class_name: str = "fields", *, brief: bool = False) -> html.Div:
        return html.Div([_setting(draft, name, brief=brief) for name in names], className=class_name)

    def fold(name: str, title: str, names: list[str]) -> html.Details | None:
        given = sum(bool(draft.text_of(each)) for each in names)
        heading = [title, html.Span(f" {given} set" if given else "")]
        faulty = any(each in preview.setting_faults for each in names)
        return forms.fold(name, heading, [fields(names)], is_open=faulty) if names else None

    parts = [
        html.Div(_species(draft), className="fields"),
        fields(rule, "fields rule", brief=True) if rule else None,
        fold("rules", "More kinds of rule", more_rules),
        past_rules(draft),
        recreational_fleets(draft),
        fields(asked, "fields rule" if len(asked) == 3 else "fields") if asked else None,
        fold("usual", "What was worked out, or assumed" if preview.worked_out else "Main settings", usual),
        fold("rare", "Other settings", rare),
    ]
    done = bool(preview.ready) and not preview.species_is_open and not lacks_a_rule(draft)
    return step(2, "Fishery", [html.Div(part) for part in parts], done=done)


def _asks_for_totals(draft: Draft) -> bool:
    data = draft.preview.data
    return has_only_lengths(data) if data and not draft.is_typed else draft.is_typed


def lacks_a_rule(draft: Draft) -> bool:
    preview = draft.preview
    matters = any("current_bag_limit" in METHODS[name].settings for name in preview.methods)
    in_tables = preview.data and ("rules" in preview.data.tables or "bag_limit" in preview.data.headers.get("bags", ()))
    return matters and not in_tables and not any(draft.text_of(name) for name in (*_RULE[:2], *_MORE_RULES))


def _species(draft: Draft) -> list[Any]:
    """One open question at a time, since its answer often settles the others. Those that were answered stay."""
    preview, reading = draft.preview, draft.preview.reading
    open_now = [question for question in preview.account.questions if question.topic == "species"]
    open_now.sort(key=lambda question: question.table != "trips")
    questions = {question_key(each): each for each in (*draft.species_questions, *open_now[:1])}
    fields = []
    for key, question in sorted(questions.items(), key=lambda item: (item[1].table != "trips", item[0])):
        given = given_answer(question, draft.choices)
        options = {"": "Choose…"} | {answer_key(answer): answer.label for answer in question.answers}
        label = "Species" + f" of the {table_titles().get(question.table or '', '').lower()}" * (len(questions) > 1)
        by_name = all(answer.choices.where for answer in question.answers[:-1])
        error = "" if given else _SEVERAL if by_name else words.on_page(question.text)
        fields.append(
            forms.choice(field_name("answer", key), label, options, (given and answer_key(given)) or "", error=error)
        )
    if len(reading.species) > 1 and not questions:
        error = _SEVERAL * preview.species_is_open
        fields.append(_one_value(draft, reading.species_header, "Species", reading.species, "Choose…", error))
    if preview.is_mrip and "state" in reading.headers:
        fields.append(_one_value(draft, "state", "State", reading.values("state"), "All states"))
    return fields


def _one_value(draft: Draft, header: str, label: str, rows: Mapping[str, int], blank: str, error: str = "") -> Any:
    values, options = draft.choices.filters.get(header, ()), {"": blank} | counted(rows)
    value = next((each for each in options if values and each.casefold() == values[0].casefold()), "")
    note = f"Also {', '.join(values[1:])}." if len(values) > 1 else ""
    return forms.choice(field_name("only", header), label, options, value, note, error=error)


def _setting(draft: Draft, name: str, *, brief: bool) -> Any:
    preview, setting, text = draft.preview, SETTINGS[name], draft.text_of(name)
    absent, note = _if_blank(preview, name), "" if brief else setting.help
    note += " Write 25% or 0.25." * (setting.kind == "share" and not brief)
    if name in _TOTALS and _asks_for_totals(draft):
        absent, note = absent if name in preview.worked_out else f"Such as {_TOTALS[name][0]}", _TOTALS[name][1]
    error = ""
    if fault := preview.setting_faults.get(name):
        error = words.on_page(f"{fault.message} {fault.remedy}") if text else f"Needed. {words.labelled(note)}"
    if setting.kind == "choice":
        options = {"": absent if name == "length_unit" else words.capital(absent)}
        options |= {choice: _UNITS.get(choice, choice) for choice in (*setting.choices, text) if choice}
        return forms.choice(
            field_name("setting", name), setting.label, options, text, words.labelled(note), error=error
        )
    unit = preview.length_unit if setting.kind == "length" and not brief else ""
    label = setting.label + (f" ({unit})" if unit else "")
    return forms.box(field_name("setting", name), label, text, words.labelled(note), placeholder=absent, error=error)


def _if_blank(preview: Preview, name: str) -> str:
    setting = SETTINGS[name]
    if name == "length_unit":
        return _UNITS[preview.length_unit]
    if name.startswith("current_") and preview.data and "rules" in preview.data.tables:
        limit = preview.data.setting(name)
        return "As in the rules" if limit is None else words.setting_value(setting, limit, preview.length_unit)
    if name in preview.worked_out:
        return f"Worked out: {words.setting_value(setting, preview.worked_out[name], preview.length_unit)}"
    if setting.when_absent or setting.default is None:
        return words.labelled(setting.when_absent)
    return (
        words.setting_value(setting, setting.default, preview.length_unit)
        if setting.kind == "share"
        else setting_text(setting.default)
    )
