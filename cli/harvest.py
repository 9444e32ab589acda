"""`baglimit harvest`."""

from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.harvest import planner, totals
from baglimit.components.reports.harvest.measures import Shown
from baglimit.engine import harvest
from baglimit.engine.data import harvest_input
from baglimit.engine.harvest.estimates import DEFAULT_DRAWS
from baglimit.engine.harvest.planner import LEAST_DAYS

from .options import Commands, Options, add_command, add_flags, flag, load
from .output import Result, columns, show_progress, tabled

_TABLES = ("strata", "seasons", "areas", "days", "steps", "imputations", "imputed", "imputed_share", "truth")


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "harvest", estimate)
    parser.add_argument("--draws", type=int, default=DEFAULT_DRAWS, metavar="N", help="of the bootstrap")
    parser.add_argument("--budget", type=int, metavar="DAYS", help="also give the best split of a next survey's days")
    add_flags(parser, planner.LEAST)
    parser.add_argument("--checks", action="store_true", help="also run the checks for bias")


def estimate(options: Options) -> Result:
    data = load(options)
    survey = harvest_input(data)
    found = harvest.estimate_harvest(survey, options.draws, seed=options.seed, progress=show_progress)
    main, warnings = Shown(found, found.main_measure), list(found.warnings)
    rows: list[tuple[str, ...]] = [("", "Estimate", "5%", "95%", "CV", "Imputed")]
    for each in (Shown(found, key) for key in found.measures):
        shares = (words.tenths(each.total.cv), words.percent(found.imputed_share[each.key]))
        rows.append((each.label, *map(each.bare, words.three(each.total)), *shares))
    text = [
        f"{main.sentence} {totals.reconciliation(main)}".strip(),
        columns(rows),
        tabled(totals.strata_table(main), 3),
    ]
    values: dict[str, Any] = {"species": found.species, "effort": found.effort}
    values |= {name: getattr(found, name) for name in _TABLES}
    if options.budget is not None:
        least = flag(options, planner.LEAST, LEAST_DAYS)
        own, best = harvest.plan(found), harvest.best_plan(found, options.budget, least_days=least)
        values["plan"] = best
        text.append(f"{planner.sentence(own, best)}\n{tabled(planner.table(own, best))}")
        warnings += best.warnings
    if options.checks:
        values["checks"], values["cameras"] = harvest.bias_checks(survey), harvest.camera_index(survey, found)
        text += [*(f"{check.title} {check.finding}" for check in values["checks"].values()), values["cameras"].finding]
    return Result(values, "\n\n".join(text), warnings, data)
