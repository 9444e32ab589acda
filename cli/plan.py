"""`baglimit plan`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from baglimit.components.reports.plan import quota as quota_report
from baglimit.components.reports.plan.answer import PlanAnswer
from baglimit.components.reports.plan.briefing import SECTIONS, briefing
from baglimit.components.reports.plan.burden import Burden
from baglimit.components.reports.plan.request import PlanRequest
from baglimit.engine import DataSet, InputError, Problem, read_data_set
from baglimit.engine import plan as engine_plan
from baglimit.engine.data import Proposal, plan_input, read_proposal
from baglimit.engine.data.inputs.group_rules import COLUMNS
from baglimit.engine.data.proposal import changed, parts_of, proposal_table
from baglimit.engine.data.schema import Setting
from baglimit.engine.data.schema.labels import SPECIES
from baglimit.engine.data.schema.limits import BAG_LIMIT, MIN_SIZE
from baglimit.engine.data.schema.plan import QUOTA
from baglimit.engine.data.species import for_every_species, side_by_side
from baglimit.engine.data.words import key
from baglimit.engine.data.writer import to_csv
from baglimit.engine.errors import quoted
from baglimit.engine.options import Target
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.plan import WAYS, GroupedFishery, PlanIntervals, Sharing
from baglimit.engine.plan.goals import Targets
from baglimit.engine.plan.groups import check_names
from baglimit.engine.plan.sharing import Limits

from . import briefings
from .limits import read_range
from .options import Commands, Options, add_command, checked, choices_of, files_of, flag, load, pairs, taken_path
from .output import Result, tabled, write
from .rule_search import CHANGE, add_bound_flags, add_target_flags, bounds_of, target_of

_SPECIES_HEADERS = {key(name) for name in (SPECIES.name, *SPECIES.synonyms)}


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "plan", plan)
    repeated: dict[str, Any] = {"action": "append", "default": []}
    parser.add_argument("--by", choices=COLUMNS, help="split the fishery by this, and by any more", **repeated)
    parser.add_argument("--proposal", type=Path, metavar="FILE", help="a table of limits and dates for each group")
    parser.add_argument("--closed", metavar="FROM:TO", help="a closure for every group, such as 06-01:06-30")
    parser.add_argument("--quota", metavar="FISH", help="find the day on which this many have been kept")
    parser.add_argument("--quota-of", metavar="SPECIES", help="the species that the quota is on")
    add_target_flags(parser)
    parser.add_argument("--change-of", metavar="SPECIES=PERCENT", help="a species' own target", **repeated)
    about = "how groups share the target: by default equal, unless there is a proposal to judge"
    parser.add_argument("--share", choices=WAYS, help=about)
    parser.add_argument("--lock", metavar="GROUP", help="sharing leaves this group's rule alone", **repeated)
    parser.add_argument("--bag-limits", metavar="RANGE", help="those to try, such as 1:8, or current")
    parser.add_argument("--min-sizes", metavar="RANGE", help="those to try, such as 14:18:0.5, or current")
    add_bound_flags(parser)
    parser.add_argument("--draws", type=int, default=DEFAULT_DRAWS, metavar="N", help="for intervals")
    parser.add_argument("--pounds", action="store_true", help="give weights in pounds")
    parser.add_argument("--save-proposal", type=Path, metavar="FILE", help="also write the plan as a CSV proposal")
    parser.add_argument("--briefing", type=Path, metavar="FILE", help="also write a briefing: .docx, .html or .xlsx")
    briefings.add_outline_flags(parser, SECTIONS)


def _load(options: Options) -> DataSet:
    """Several species that are chosen would be read as one, so to split by species each is read alone."""
    choices = choices_of(options)
    header = next((name for name in choices.where if key(name) in _SPECIES_HEADERS), "")
    if "species" not in options.by or len(names := choices.filters.get(header, ())) < 2:
        return for_every_species(load(options, "trips"))
    each = (replace(choices, where={**choices.where, header: [name]}) for name in names)
    return side_by_side([read_data_set(files_of(options), table="trips", choices=own) for own in each])


def _targets(options: Options, fishery: GroupedFishery) -> Targets | None:
    asked = (options.change, options.tonnes, options.kg, options.fish, options.share, options.chance)
    whole = target_of(options) if any(each is not None for each in asked) else None
    if not options.change_of:
        return whole
    if whole and whole.change is None:
        raise InputError(Problem("An amount is one target for all species.", "Use --change with --change-of."))
    own = {
        name.casefold(): Target(
            change=checked(CHANGE, text, "cm", "--change-of") / 100, of=options.of, measure=options.measure
        )
        for name, text in pairs("--change-of", options.change_of)
    }
    return {name.casefold(): whole for name in fishery.species if whole and options.change is not None} | own


def _limits(text: str | None, setting: Setting, unit: str) -> Limits | None:
    if text is None or text.strip().lower() == "current":
        return None if text is None else "current"
    return read_range(text, setting, unit, f"--{setting.name.replace('_', '-')}s")


def _closure(text: str | None) -> dict[str, str]:
    if text is not None and text.count(":") != 1:
        raise InputError(
            Problem(f"{quoted(text)} is not a closure.", "Write FROM:TO, as 06-01:06-30.", setting="--closed")
        )
    return dict(zip(("closed_from", "closed_to"), text.split(":"), strict=True)) if text else {}


def plan(options: Options) -> Result:
    paths = filter(None, [options.briefing, taken_path(options, *briefings.ENDINGS)])
    outlines = {path: briefings.outline_of(options, path) for path in paths}
    if not outlines and (options.title or options.recommendation or options.sections):
        raise InputError(Problem("A title, recommendation or section is for a briefing.", "Add --briefing plan.docx."))
    data = _load(options)
    unit, closure, fish = data.setting("length_unit"), _closure(options.closed), flag(options, QUOTA, None)
    proposal = read_proposal(options.proposal, unit) if options.proposal else Proposal(())
    fishery = plan_input(data, [*options.by, *proposal.by] or None)
    check_names(fishery, options.lock)
    request = PlanRequest(
        fishery, {name: changed(each, closure) for name, each in proposal.plan(fishery).items()},
        _targets(options, fishery), (*proposal.locked(fishery), *options.lock), bounds_of(options, unit),
        _limits(options.bag_limits, BAG_LIMIT, unit), _limits(options.min_sizes, MIN_SIZE, unit), options.pounds,
        options.draws, options.seed,
    )  # fmt: skip
    way, sharings = (
        options.share or ("equal" if request.target and not options.proposal else None),
        dict[str, Sharing](),
    )
    warnings = list(proposal.warnings)
    if way:
        sharings = request.shared_every_way(warnings, needed=way)
        request = replace(request, plan=sharings[way].plan)
        warnings += sharings[way].warnings
    answer = PlanAnswer.of(request)
    sure = engine_plan.intervals(fishery, request.plan, request.target, **request.drawing)
    values = _values(answer, sure)
    text = [f"{answer.sentence}\n{answer.remark(sure)}".strip(), tabled(answer.table(), 3)]
    text += [tabled(answer.targets_table(sure))] if len(answer.outcome.goals) > 1 else []
    if way:
        burden = Burden.of(answer, sharings)
        ways = {each: _totals(burden.answers[WAYS[each]]) | {"short": found.short} for each, found in sharings.items()}
        values |= {"share": way, "short": sharings[way].short, "ways": ways}
        text += [f"{tabled(burden.table(), 4)}\n{burden.sentence}"] * (len(fishery.groups) > 1)
    if fish is not None:
        found = engine_plan.quota(fishery, request.plan, fish, species=options.quota_of, **request.drawing)
        dates = {"last_date": found.dates[found.last_day - 1] if found.last_day else None}
        names = ("last_day", "earliest_day", "latest_day", "days_open", "days_for_one_fish_less", "chance_of_lasting")
        values |= {"quota": fish, **dates, **{name: getattr(found, name) for name in names}}
        text[0] += f"\n{quota_report.sentence(found, options.quota_of)}\n{quota_report.remark(found)}".rstrip()
        warnings += found.warnings
    if options.save_proposal:
        write(options.save_proposal, to_csv(proposal_table(fishery, request.plan, request.locked)).encode("utf-8-sig"))
    for path, outline in outlines.items():
        asked = briefings.request_of(options, outline, data)
        warnings += briefings.save(briefing(asked, answer, fish, options.quota_of), path)
        text.append(f"Written: {path}")
    return Result(values, "\n\n".join(text), [*warnings, *answer.outcome.warnings], data)


def _totals(answer: PlanAnswer) -> dict[str, Any]:
    groups = {
        group.name: {**parts_of(answer.outcome.plan[group.name]), **answer.rows[group.name]}
        | {"records": group.records, "borrowed": group.borrowed}
        for group in answer.fishery.groups
    }
    return {**answer.outcome.total, "met": all(answer.outcome.met) if answer.outcome.goals else None, "groups": groups}


def _values(answer: PlanAnswer, sure: PlanIntervals) -> dict[str, Any]:
    outcome, fishery = answer.outcome, answer.fishery
    targets = [
        {"species": goal.species, "figure": goal.line.field, "ceiling": goal.line.ceiling, "change": goal.line.change}
        | {"taken": taken, "met": met, "chance_next_year": chance}
        for goal, taken, met, chance in zip(
            outcome.goals, outcome.taken, outcome.met, sure.chances_next_year, strict=True
        )
    ]
    return {
        "by": fishery.by,
        **_totals(answer),
        "thin_groups": [group.name for group in fishery.groups if group.borrowed],
        "targets": targets,
        "chance_next_year": sure.chances_next_year[0] if len(targets) == 1 else None,
        "intervals": sure.effect,
        "next_year": sure.next_year,
    }
