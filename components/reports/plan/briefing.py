"""What the briefing on a plan says."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.paper import Paper, Section, provenance_rows
from baglimit.components.reports.view import Chart, Table
from baglimit.engine import BaglimitError, DataSet
from baglimit.engine import plan as engine_plan
from baglimit.engine.caveats import by_rank
from baglimit.engine.data.inputs.derived import origin
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.settings import setting_text
from baglimit.engine.errors import joined
from baglimit.engine.options import Target

from . import maps
from . import quota as quota_report
from .answer import PlanAnswer, shown_name
from .burden import Burden

_ALWAYS_LISTED = ("release_mortality", "stop_at_limit", "undersize_retention", "moved_trip_share", "trip_elasticity")


def briefing(
    answer: PlanAnswer, data: DataSet, original: DataSet, changes: Sequence[str], quota: float | None = None,
    species: str | None = None, link: str = "",
) -> Paper:  # fmt: skip
    """`original` is the data set without the user's assumptions, which are `changes`."""
    request, fishery, warnings = answer.request, answer.fishery, [*answer.outcome.warnings, *data.warnings]
    sure = engine_plan.intervals(fishery, request.plan, request.target, **request.drawing)
    tables = [answer.table(), *[answer.targets_table(sure)] * (len(answer.outcome.goals) > 1)]
    sections: list[Section] = [("The plan", _split(answer), tables)]
    if request.target and len(fishery.groups) > 1:
        try:
            burden = Burden.of(answer, request.shared_every_way(warnings))
            sections.append(
                ("Who bears the cut", f"{burden.sentence} {burden.remark}", [*burden.charts(), burden.table()])
            )
            warnings += burden.warnings
        except BaglimitError as error:
            warnings.append(f"The target is not shared. {error}")
    if quota is not None:
        found = engine_plan.quota(fishery, request.plan, quota, species=species, **request.drawing)
        charts = [quota_report.running_chart(found), *_on_paper(maps.days_map(answer, found, species))]
        sections.append(("The quota", f"{quota_report.sentence(found, species)} {quota_report.remark(found)}", charts))
        warnings += found.warnings
    basis = words.years_varied(fishery.years[None].basis)
    sections.append(
        ("What it rests on", f"Intervals resample each group's trips and fish. {basis}", [_samples(answer)])
    )
    recipe = provenance_rows(original) | {"Draws": f"{request.draws:,}, from the seed {request.seed}"}
    recipe |= {"Command": _command(answer, data, original, quota, species)} | ({"Link": link} if link else {})
    aims = joined([answer.aim(goal) for goal in answer.outcome.goals])
    question = f"Which rules and seasons will {aims}?" if aims else "What do these rules and seasons do to the harvest?"
    return Paper(
        data, "a plan of rules and seasons", question, answer.sentence, answer.remark(sure), answer.key_figures(sure),
        sections, (0, 0), _assumptions(data), changes, by_rank(map(words.labelled, warnings)), recipe,
    )  # fmt: skip


def _split(answer: PlanAnswer) -> str:
    fishery, locked = answer.fishery, answer.request.locked
    if len(fishery.groups) == 1:
        return "The fishery is taken as one group."
    text = f"The fishery is split by {joined(fishery.by)} into {len(fishery.groups)} groups."
    return text + f" Sharing the target leaves these as they stand: {joined(locked)}." * bool(locked)


def _on_paper(found: maps.PlanMap | None) -> list[Chart]:
    if found is None:
        return []
    figure = resolve(found.chart.figure, found.cell)
    figure["layout"]["meta"] = {"height": 340}
    return [replace(found.chart, figure=figure, how_to_read=found.chart.how_to_read.partition(" Click ")[0])]


def _samples(answer: PlanAnswer) -> Table:
    rows = pd.DataFrame(
        {"group": shown_name(group.name), "trips": group.trips, "records": group.records or None}
        | {"measured": group.study and group.study.sample and group.study.sample.measured}
        | {"borrowed": " and ".join(group.borrowed) or "nothing"}
        for group in answer.fishery.groups
    )
    columns: Any = {
        "Group": ("group", str),
        "Angler trips": ("trips", words.count),
        "Recorded trips": ("records", words.whole),
        "Kept fish measured": ("measured", words.whole),
        "Borrowed": ("borrowed", str),
    }
    how = (
        "A group with under 30 records or 30 measured fish borrows from its species, whose fish are then those counted."
    )
    return Table.of("samples", "The data behind each group", how, rows, columns)


def _assumptions(data: DataSet) -> pd.DataFrame:
    names = [name for each in ("limits", "plan") for name in (*METHODS[each].settings, *METHODS[each].more_settings)]
    rows = [
        (SETTINGS[name].label, words.setting_value(SETTINGS[name], data.setting(name), data.setting("length_unit")),
         data.sources.get(name) or "Not stated" if name in data.settings else words.capital(origin(data, name)))
        for name in dict.fromkeys([*names, "year_start_month"])
        if name in data.settings or name in _ALWAYS_LISTED
    ]  # fmt: skip
    return pd.DataFrame(rows, columns=["Assumption", "Value", "Source"])


def _command(answer: PlanAnswer, data: DataSet, original: DataSet, quota: float | None, species: str | None) -> str:
    """PLAN is the plan's own table, as it is downloaded."""
    request, flags = answer.request, [("--by", name) for name in answer.fishery.by]
    flags += [("--proposal", "PLAN"), ("--draws", str(request.draws)), ("--seed", str(request.seed))]
    given: dict[str, Any] = {"--quota": quota, "--quota-of": None if quota is None else species}
    if isinstance(target := request.target, Target):
        given |= {"--change": target.change and 100 * target.change, "--kg": target.weight_kg, "--fish": target.number}
        given |= {"--in": target.measure, "--of": target.of}
    elif target:
        flags += [("--change-of", f"{name}={100 * (each.change or 0):g}") for name, each in target.items()]
        given |= {"--in": next(iter(target.values())).measure, "--of": next(iter(target.values())).of}
    flags += [(flag, setting_text(value)) for flag, value in given.items() if value is not None]
    flags += [
        ("--set", f"{name}={setting_text(value)}")
        for name, value in data.settings.items()
        if value != original.setting(name) or data.sources.get(name) == "Set by you"
    ]
    return shlex.join(["baglimit", "plan", "DATA", *(f"{flag}={value}" for flag, value in flags)])
