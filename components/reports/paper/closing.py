"""The sections with which every briefing ends."""

import shlex
from collections.abc import Mapping, Sequence

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.view import Table
from baglimit.engine import VERSION, DataSet
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data.inputs.derived import origin
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.settings import setting_text
from baglimit.engine.options import Target

from .model import PaperRequest, Section

CLOSING = {"assumptions": "Assumptions", "warnings": "Worth knowing", "recipe": "To reproduce this"}
_MODEL = (
    "The model is that of Gilbert & Bradford (1999), New Zealand Fisheries Assessment Research Document 99/30, with "
    "additions that the baglimit manual describes."
)
Flag = str | float | bool | list[str] | None
"""A flag's value. A list repeats the flag, True is the flag alone, and None leaves it out."""
Assumption = tuple[str, str, str]
"""Its label, its value and its source."""


def assumption(data: DataSet, name: str, value: object) -> Assumption:
    source = data.sources.get(name) or "Not stated" if name in data.settings else words.capital(origin(data, name))
    return SETTINGS[name].label, words.setting_value(SETTINGS[name], value, data.setting("length_unit")), source


def recipe(request: PaperRequest, command: str, flags: Mapping[str, Flag], draws: int, seed: int) -> dict[str, str]:
    """What is needed to make the briefing again."""
    data, original, ticked = request.data, request.original, request.outline.sections
    changed = [
        f"{name}={setting_text(value)}"
        for name, value in data.settings.items()
        if value != original.setting(name) or data.sources.get(name) == "Set by you"
    ]
    sections = None if ticked is None else ",".join(ticked) or "none"
    given = []
    for flag, value in {**flags, "--draws": draws, "--seed": seed, "--sections": sections, "--set": changed}.items():
        if isinstance(value, bool):
            given += [flag] * value
        elif value is not None:
            given += [f"{flag}={setting_text(each)}" for each in (value if isinstance(value, list) else [value])]
    return {
        "Version": f"baglimit {VERSION}",
        "Data": f"{original.name}, with the fingerprint {original.fingerprint[:16]}",
        "Tables": ", ".join(f"{name} ({words.plural(len(table), 'row')})" for name, table in original.tables.items()),
        "Draws": f"{draws:,}, from the seed {seed}",
        "Command": f"{shlex.join(['baglimit', command, 'DATA', *given])} {request.reading}".strip(),
        **({"Link": request.link} if request.link else {}),
    }


def target_flags(target: Target) -> dict[str, Flag]:
    amounts = {"--change": target.change and 100 * target.change, "--kg": target.weight_kg, "--fish": target.number}
    return {**amounts, "--in": target.measure, "--of": target.of}


def closing_sections(
    ticked: Mapping[str, str], assumptions: Sequence[Assumption], warnings: Sequence[str], facts: Mapping[str, str]
) -> list[Section]:
    rows = pd.DataFrame(assumptions, columns=["Assumption", "Value", "Source"])
    columns = {heading: (heading, str) for heading in rows}
    table = Table.of("settings", "Assumptions and their sources", "", rows, columns)
    sections = {
        "assumptions": [Section(CLOSING["assumptions"], _MODEL, [table])],
        "warnings": [
            Section(CLOSING["warnings"], bullets=of_rank(warnings, Rank.ADVISORY)),
            Section("How the files were read", bullets=of_rank(warnings, Rank.NOTE)),
        ],
        "recipe": [Section(CLOSING["recipe"], facts=facts)],
    }
    return [section for name, each in sections.items() if name in ticked for section in each]
