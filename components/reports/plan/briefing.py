"""What the briefing on a plan says."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.paper import closing
from baglimit.components.reports.paper.closing import CLOSING, Assumption, Flag
from baglimit.components.reports.paper.model import Paper, PaperRequest, Section
from baglimit.components.reports.view import Chart, Table
from baglimit.engine import BaglimitError, DataSet
from baglimit.engine import plan as engine_plan
from baglimit.engine.caveats import by_rank
from baglimit.engine.data.methods import METHODS
from baglimit.engine.errors import joined
from baglimit.engine.options import Target

from . import maps
from . import quota as quota_report
from .answer import PlanAnswer, shown_name
from .burden import Burden

SECTIONS = {
    "plan": "The plan",
    "sharing": "Who bears the cut",
    "quota": "The quota",
    "samples": "What it rests on",
    **CLOSING,
}
_ALWAYS_LISTED = ("release_mortality", "stop_at_limit", "undersize_retention", "moved_trip_share", "trip_elasticity")
_ROWS_IN_A_FIGURE, _MOST_PARTS = 8, 3


def offered(answer: PlanAnswer, quota: float | None) -> dict[str, str]:
    """The sections that have something to say, by name."""
    is_a_cut = any(goal.line.ceiling < goal.line.now for goal in answer.outcome.goals)
    applies = {"sharing": is_a_cut and len(answer.fishery.groups) > 1, "quota": quota is not None}
    return {name: heading for name, heading in SECTIONS.items() if applies.get(name, True)}


def briefing(paper: PaperRequest, answer: PlanAnswer, quota: float | None = None, species: str | None = None) -> Paper:
    request, fishery, ticked = answer.request, answer.fishery, paper.outline.among(offered(answer, quota))
    sure = engine_plan.intervals(fishery, request.plan, request.target, **request.drawing)
    warnings, sections = [*answer.outcome.warnings, *paper.data.warnings], []
    if "plan" in ticked:
        tables = [answer.table(), *[answer.targets_table(sure)] * (len(answer.outcome.goals) > 1)]
        sections.append(Section(ticked["plan"], _split(answer), tables))
    if "sharing" in ticked:
        try:
            burden = Burden.of(answer, request.shared_every_way(warnings))
            charts = [part for chart in burden.charts() for part in _in_parts(chart)]
            sections.append(Section(ticked["sharing"], f"{burden.sentence} {burden.remark}", [burden.table(), *charts]))
            warnings += burden.warnings
        except BaglimitError as error:
            warnings.append(f"The target is not shared. {error}")
    if quota is not None and "quota" in ticked:
        found = engine_plan.quota(fishery, request.plan, quota, species=species, **request.drawing)
        charts = [quota_report.running_chart(found)]
        if days := maps.days_map(answer, found, species):
            charts.append(replace(days.chart, figure=resolve(days.chart.figure, days.cell)))
        text = f"{quota_report.sentence(found, species)} {quota_report.remark(found)}"
        sections.append(Section(ticked["quota"], text, charts))
        warnings += found.warnings
    if "samples" in ticked:
        sections.append(Section(ticked["samples"], _basis(answer), [_samples(answer)]))
    warnings = by_rank(map(words.in_print, warnings))
    recipe = closing.recipe(paper, "plan", _flags(answer, quota, species), request.draws, request.seed)
    recipe["Plan"] = "PLAN is the file from “Download the plan”, or from --save-proposal."
    sections += closing.closing_sections(ticked, _assumptions(paper.data, answer), warnings, recipe)
    what = "rules and seasons" if answer.has_seasons else "rules"
    aims = joined([answer.aim(goal) for goal in answer.outcome.goals])
    question = f"Which {what} will {aims}?" if aims else f"What do these {what} do to the harvest?"
    known = [each for each in answer.key_figures(sure) if each.value != words.UNKNOWN]
    return Paper(paper, f"a plan of {what}", question, answer.sentence, answer.remark(sure), known, warnings, sections)


def _split(answer: PlanAnswer) -> str:
    fishery, locked = answer.fishery, answer.request.locked
    if len(fishery.groups) == 1:
        return "The fishery is taken as one group."
    text = f"The fishery is split by {joined(fishery.by)} into {len(fishery.groups)} groups."
    return text + f" Sharing the target leaves these as they stand: {joined(locked)}." * bool(locked)


def _in_parts(chart: Chart) -> list[Chart]:
    """A chart with a row for each group, cut so that no part is tall enough to leave half a page empty.

    Of very many groups there is only the table.
    """
    layout = chart.figure["layout"]
    rows, lines = layout["yaxis"]["tickvals"], 1 + max(name.count("<br>") for name in layout["yaxis"]["ticktext"])
    parts = np.array_split(rows, -(-len(rows) // _ROWS_IN_A_FIGURE))
    found = []
    for number, part in enumerate(parts if len(parts) <= _MOST_PARTS else ()):
        axis = layout["yaxis"] | {"autorange": False, "range": [part[-1] + 0.5, part[0] - 0.5]}
        height = 96 + len(part) * max(27, 5 + 15 * lines)
        figure = chart.figure | {"layout": layout | {"yaxis": axis, "meta": {"height": height}}}
        later: dict[str, Any] = {
            "name": f"{chart.name}-{number + 1}",
            "title": f"{chart.title}, continued",
            "columns": {},
        }
        found.append(replace(chart, figure=figure, **(later if number else {})))
    return found


def _basis(answer: PlanAnswer) -> str:
    groups = answer.fishery.groups
    has = {"trips": any(each.records for each in groups), "fish": any(map(_measured, groups))}
    resampled = joined([name for name, is_there in has.items() if is_there])
    whose = "each group's" if len(groups) > 1 else "the recorded"
    years = words.years_varied(answer.fishery.years[None].basis)
    return f"Intervals resample {whose} {resampled}. {years}" if resampled else years


def _measured(group: engine_plan.Group) -> float | None:
    return (group.study.sample.measured or None) if group.study and group.study.sample else None


def _samples(answer: PlanAnswer) -> Table:
    rows = pd.DataFrame(
        {"group": shown_name(group.name), "trips": group.trips, "records": group.records or None}
        | {"measured": _measured(group)}
        | {"borrowed": " and ".join(group.borrowed) or None}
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
    title = "The data behind each group" if len(rows) > 1 else "The data behind the plan"
    rows = rows.dropna(axis="columns", how="all")
    return Table.of("samples", title, how * ("borrowed" in rows), rows, columns)


def _assumptions(data: DataSet, answer: PlanAnswer) -> list[Assumption]:
    names = [name for each in ("limits", "plan") for name in (*METHODS[each].settings, *METHODS[each].more_settings)]
    has_lengths = any(group.study and group.study.fishery.classes.are_measured for group in answer.fishery.groups)
    applies = {"moved_trip_share": answer.has_seasons, "undersize_retention": has_lengths, "length_unit": has_lengths}
    return [
        closing.assumption(data, name, data.setting(name))
        for name in dict.fromkeys([*names, "year_start_month"])
        if (name in data.settings or name in _ALWAYS_LISTED) and applies.get(name, True)
    ]


def _flags(answer: PlanAnswer, quota: float | None, species: str | None) -> dict[str, Flag]:
    flags: dict[str, Flag] = {"--by": list(answer.fishery.by), "--proposal": "PLAN"}
    flags |= {"--quota": quota, "--quota-of": None if quota is None else species, "--pounds": answer.request.pounds}
    if isinstance(target := answer.request.target, Target):
        flags |= closing.target_flags(target)
    elif target:
        first = next(iter(target.values()))
        flags["--change-of"] = [f"{name}={100 * (each.change or 0):g}" for name, each in target.items()]
        flags |= {"--in": first.measure, "--of": first.of}
    return flags
