"""The part of step 2 where the rules table is typed, and read back in words."""

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.review.answer import rule_name
from baglimit.components.ui import forms
from baglimit.engine import DataSet, InputError
from baglimit.engine.data.subsets import groups_of
from baglimit.engine.errors import listed

from .drafts import Draft
from .edits import field_name

_NOTE = (
    "One rule on each line, with today's too: its first year or day, the bag limit, and any minimum and maximum size. "
    "For slots, boat limits or regions, paste a table with headers such as from, bag_limit, boat_limit and region."
)
_EXAMPLE = "Such as\n2015, 10, 13\n2018, 5, 13\n1 July 2022, 5, 15"


def past_rules(draft: Draft) -> html.Details | None:
    """It is offered beside trip records. Rules that came in a file are only read back."""
    preview, text = draft.preview, draft.typed.get("rules", "")
    tables = {source.table for source in preview.account.sources}
    if not (text or {"trips", "rules"} & tables):
        return None
    read, error = _read_back(preview.data)
    faults = [fault for fault in preview.problems if fault.table == "rules"]
    error = preview.mistyped.get("rules") or (f"{faults[0].message} {faults[0].remedy}" if faults else error)
    title = "Past rules, to review what they did"
    if "rules" in tables and not text.strip():
        return forms.fold("past", title, [html.Small(words.on_page(error) or read)])
    area = forms.area(
        field_name("typed", "rules"), "Rules, oldest first", text, read or _NOTE, placeholder=_EXAMPLE,
        error=words.on_page(error),
    )  # fmt: skip
    return forms.fold("past", title, [html.Div(area, className="short")], is_open=bool(text))


def _read_back(data: DataSet | None) -> tuple[str, str]:
    """The rules in words, or else what is wrong with them."""
    if data is None or "rules" not in data.tables:
        return "", ""
    try:
        groups = groups_of(data)
    except InputError as error:
        return "", f"{error.problems[0].message} {error.problems[0].remedy}"
    unit = data.setting("length_unit")
    rules = [
        f"{rule_name(period.rule, unit)} from {period.since}{f' ({group.name})' * (len(groups) > 1)}"
        for group in groups
        for period in group.periods
    ]
    return f"Read: {listed(rules, 12) or 'no rule for these records'}.", ""
