"""Step 2, Fishery: the species and the current rule, with every other setting folded away."""

from collections.abc import Iterable
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.ui import forms
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.review import Review
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.settings import setting_text

from .drafts import Draft
from .edits import answer_key, field_name, given_answer, question_key
from .parts import counted, step, table_titles

_RULE = ("current_bag_limit", "current_min_size", "length_unit")
_MORE_RULES = ("current_max_size", "current_boat_limit", "current_protected_from", "current_protected_to",
               "current_large_size", "current_large_limit")  # fmt: skip
_TYPED = ("trips", "harvest_number", "empty_trip_share")
_FORK = ("fork_to_total_slope", "fork_to_total_intercept")
_ABOUT_FILES = ("origin", "date_order", "decimal_mark")
_UNITS = {"cm": "centimetres", "mm": "millimetres", "in": "inches"}


def fishery_step(draft: Draft) -> html.Section:
    review = draft.review
    methods = [METHODS[name] for name in review.methods]
    rule = [name for name in _RULE if draft.typed or any(name in method.settings for method in methods)]
    more_rules = [name for name in _MORE_RULES if name in SETTINGS and ("current_min_size" in rule)]
    asked = [*(_TYPED if draft.typed else ()), *(["species"] if "harvest" in review.methods else [])]
    asked += [*(_FORK if review.has_fork_lengths else ()), *draft.needed]
    asked = [name for name in dict.fromkeys(asked) if name in SETTINGS and name not in (*rule, *more_rules)]
    others = [name for method in methods for name in (*method.settings, *method.more_settings)]
    others += [*(_FORK if "lengths" in review.columns else ()), *_ABOUT_FILES, *review.written, *draft.choices.settings]
    shown = ("name", "format_version", *rule, *more_rules, *asked)
    others = [name for name in dict.fromkeys(others) if name in SETTINGS and name not in shown]
    others.sort(key=lambda name: name not in review.worked_out)

    def fields(names: Iterable[str], class_name: str = "fields", *, brief: bool = False) -> html.Div:
        return html.Div([_setting(draft, name, brief=brief) for name in names], className=class_name)

    def fold(name: str, title: str, names: list[str]) -> html.Details | None:
        given = sum(bool(draft.text_of(each)) for each in names)
        heading = [title, html.Span(f" {given} set" if given else "")]
        faulty = any(each in review.setting_faults for each in names)
        return forms.fold(name, heading, [fields(names)], is_open=faulty) if names else None

    parts = [
        html.Div(_species(draft), className="fields"),
        fields(rule, "fields rule", brief=True) if rule else None,
        fold("rules", "More kinds of rule", more_rules),
        fields(asked) if asked else None,
        fold("settings", "Other settings" + ", and what was worked out" * bool(review.worked_out), others),
    ]
    done = bool(review.ready) and not review.species_is_open and not lacks_a_rule(draft)
    return step(2, "Fishery", [html.Div(part) for part in parts], done=done)


def lacks_a_rule(draft: Draft) -> bool:
    review = draft.review
    matters = any("current_bag_limit" in METHODS[name].settings for name in review.methods)
    in_tables = review.data and ("rules" in review.data.tables or "bag_limit" in review.data.headers.get("bags", ()))
    return matters and not in_tables and not any(draft.text_of(name) for name in (*_RULE[:2], *_MORE_RULES))


def _species(draft: Draft) -> list[Any]:
    review = draft.review
    open_now = [question for question in review.account.questions if question.topic == "species"]
    questions = {question_key(each): each for each in (*draft.species_questions, *open_now)}
    fields = []
    for key, question in sorted(questions.items(), key=lambda item: (item[1].table != "trips", item[0])):
        given = given_answer(question, draft.choices)
        options = {"": "Choose…"} | {answer_key(answer): words.capital(answer.label) for answer in question.answers}
        label = "Species" + (f" in {table_titles().get(question.table or '', '').lower()}" * (len(questions) > 1))
        value, note = (answer_key(given), "") if given else ("", words.on_page(question.text))
        fields.append(forms.choice(field_name("answer", key), label, options, value, error=note))
    for header, label, nothing in () if questions else review.pickers:
        values = draft.choices.filters.get(header, ())
        options = {"": nothing} | counted(review.values(header))
        value = next((each for each in options if values and each.casefold() == values[0].casefold()), "")
        note = f"Also {', '.join(values[1:])}." if len(values) > 1 else ""
        error = "The files hold several." if review.species_is_open and label == "Species" else ""
        fields.append(forms.choice(field_name("only", header), label, options, value, note, error=error))
    return fields


def _setting(draft: Draft, name: str, *, brief: bool) -> Any:
    review, setting, text = draft.review, SETTINGS[name], draft.text_of(name)
    absent, note = _if_blank(review, name), "" if brief else setting.help
    note += " Write 25% or 0.25." * (setting.kind == "share" and not brief)
    error = ""
    if fault := review.setting_faults.get(name):
        error = words.on_page(f"{fault.message} {fault.remedy}") if text else f"Needed. {words.labelled(setting.help)}"
    if setting.kind == "choice":
        options = {"": absent if name == "length_unit" else words.capital(absent)}
        options |= {choice: _UNITS.get(choice, choice) for choice in (*setting.choices, text) if choice}
        return forms.choice(field_name("setting", name), setting.label, options, text, words.labelled(note), error=error)
    unit = review.length_unit if setting.kind == "length" and not brief else ""
    label = setting.label + (f" ({unit})" if unit else "")
    return forms.box(field_name("setting", name), label, text, words.labelled(note), placeholder=absent, error=error)


def _if_blank(review: Review, name: str) -> str:
    setting = SETTINGS[name]
    if name == "length_unit":
        return _UNITS[review.length_unit]
    if name in review.worked_out:
        return f"Worked out: {words.setting_value(setting, review.worked_out[name], review.length_unit)}"
    if setting.when_absent or setting.default is None:
        return words.labelled(setting.when_absent)
    return words.setting_value(setting, setting.default, review.length_unit) if setting.kind == "share" else setting_text(setting.default)
