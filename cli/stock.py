"""`baglimit assess` and `baglimit project`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.stock import accepted, checks, outlook
from baglimit.components.reports.stock.fields import CHANCE, F_MULTIPLIER, PROFILES, YEARS
from baglimit.components.reports.stock.rules import RuleProjector
from baglimit.components.reports.stock.standing import Management, Standing
from baglimit.components.reports.view import Table
from baglimit.engine import ConvergenceError, DataSet, InputError, Problem, stock
from baglimit.engine.data import accepted_input, stock_input
from baglimit.engine.data.inputs.accepted import has_accepted
from baglimit.engine.data.schema import Setting
from baglimit.engine.errors import quoted
from baglimit.engine.options import Option
from baglimit.engine.outlook import FIGURES, RuleProjection
from baglimit.engine.results import Uncertain
from baglimit.engine.stock import AcceptedAssessment, Assessment, Posterior, tables
from baglimit.engine.stock.operating import DEFAULT_YEARS, MOST_CATCH_T

from .limits import add_rule_flags, closed_months_of, has_rule, rule_of
from .options import Commands, Options, add_command, add_flags, checked, flag, load, pairs
from .output import Result, columns, framed, show_progress, tabled

_CATCH = Setting(name="catch", label="Catch", unit="t", low=0, high=MOST_CATCH_T, help="")
_FIGURES = {
    "virgin_biomass_t": "Unfished biomass (t)",
    "bmsy_t": "B_MSY (t)",
    "msy_t": "MSY (t)",
    "current_biomass_t": "Biomass now (t)",
    "status": "Biomass ÷ B_MSY",
    "depletion": "Biomass ÷ unfished",
}


def add_commands(commands: Commands) -> None:
    fitting = add_command(commands, "assess", assess)
    fitting.add_argument("--profile", choices=PROFILES, help="also give this likelihood profile")
    fitting.add_argument("--sensitivities", action="store_true", help="also refit under other assumptions")
    fitting.add_argument("--retrospective", type=int, metavar="N", help="also refit without each of the last N years")
    future = add_command(commands, "project", project)
    future.add_argument("--catch", action="append", default=[], metavar="FLEET=TONNES", help="default: as last year")
    future.add_argument(
        "--rebuild-by", type=int, metavar="YEAR", help="also find the catch that reaches the target by then"
    )
    future.add_argument("--decisions", action="store_true", help="also give the table of catch options by year")
    add_flags(future, F_MULTIPLIER, YEARS, CHANCE)
    add_rule_flags(future)
    future.add_argument("--closed", default="", metavar="MONTHS", help="months with no fishing, such as Jan,Feb")
    for parser in (fitting, future):
        parser.add_argument(
            "--draws", type=int, metavar="N", help="sample the posterior, or an accepted stock and its recruits"
        )


def _fit(options: Options, data: DataSet) -> tuple[Assessment, Posterior | None, list[str]]:
    shared: dict[str, Any] = {"seed": options.seed, "progress": show_progress}
    best = stock.assess(stock_input(data), check_assumptions=True, **shared)
    try:
        posterior = None if options.draws is None else stock.sample_posterior(best, options.draws, **shared)
    except ConvergenceError as error:
        if not best.reservations:
            raise
        best, posterior = replace(best, warnings=(*best.warnings, f"There are no draws. {error}")), None
    return best, posterior, [*best.warnings, *(posterior.warnings if posterior else ())]


def _mixing(posterior: Posterior) -> dict[str, Any]:
    return {"draws": posterior.draws, "min_ess": posterior.min_ess, "max_rhat": posterior.max_rhat}


def _standing(options: Options, data: DataSet) -> Standing:
    if not has_accepted(data):
        return Standing.of(*_fit(options, data)[:2], data)
    best = accepted_input(data)
    return Standing.of(best, None if options.draws is None else best.with_draws(options.draws, options.seed), data)


def _status(now: Standing) -> dict[str, Any]:
    """The keys that both kinds of assessment have."""
    by_year = now.history.set_index("year")
    return {
        "spawning_biomass": by_year["spawning_biomass"].to_dict(),
        "unfished_spawning_biomass": float(by_year["spawning_biomass"].iloc[-1] / by_year["depletion"].iloc[-1]),
        "target_share": now.target,
        "limits": {name.replace(" ", "_"): share for name, share in now.limits.items()},
        "kobe": now.history[["year", "status", "f_status"]],
        "reservations": list(now.basis.reservations),
    }


def _accepted(options: Options, data: DataSet) -> Result:
    if options.profile or options.sensitivities or options.retrospective is not None:
        message = "An accepted assessment is not refitted, so it has no profile, sensitivities or retrospective."
        raise InputError(Problem(message, "Leave that flag out."))
    now = _standing(options, data)
    best = now.basis
    assert isinstance(best, AcceptedAssessment)
    figures, fleets, check = accepted.reference_points(now, best), accepted.fleets(best), accepted.self_check(best)
    values = _status(now) | {
        "status": best.depletion,
        "last_year": best.last_year,
        "last_dead_catch_t": best.fleet_catch_t.sum(),
        "spawning_unit": best.unit or None,
        "spawning_biomass_msy": best.spawning_msy,
        "msy_t": best.msy_t,
        "fleets": fleets.numbers,
        "self_check": check.numbers,
    }
    if now.drawn:
        values["last_spawning_biomass"] = best.last_spawning
    sentence = f"{outlook.status_sentence(now)} {outlook.limits_sentence(now)}"
    return Result(values, "\n\n".join([sentence, *map(tabled, (figures, fleets, check))]), now.warnings, data)


def assess(options: Options) -> Result:
    data = load(options, "catch")
    if has_accepted(data):
        return _accepted(options, data)
    best, posterior, warnings = _fit(options, data)
    values: dict[str, Any] = {name: getattr(best, name) for name in (*_FIGURES, "negative_log_likelihood")} | {
        "biomass_t": dict(zip(best.years.tolist(), best.biomass_t, strict=True)),
        "ycs": dict(zip(best.ycs_years.tolist(), best.ycs, strict=True)),
        "converged": True,  # A fit that does not converge raises.
        "convergence": best.convergence,
        "fits": best.fits,
        "parameters": tables.parameter_table(best, posterior),
    }
    now = Standing.of(best, posterior, data)
    values |= _status(now)
    rows = [["", "Best fit", *(["Median", "5%", "95%"] if posterior else [])]]
    for name, label in _FIGURES.items():
        rows.append(
            [label, *map(words.amount, [values[name], *(words.three(posterior.summary[name]) if posterior else ())])]
        )
    text = [
        f"{outlook.status_sentence(now)} {outlook.limits_sentence(now)}",
        columns(rows),
        checks.convergence_note(best),
    ]
    text += [tabled(checks.fit_table(best))] if len(best.fits) else []
    if posterior:
        by_year = {"biomass_t": posterior.biomass_t, "ycs": posterior.ycs}
        values["posterior"] = posterior.summary | by_year | _mixing(posterior)
        values["posterior"]["probability_above_bmsy"] = posterior.probability_above_bmsy if now.quotes_chances else None
        if posterior.min_ess:
            text.append(
                f"Least effective sample size: {posterior.min_ess:,.0f}. Greatest R-hat: {posterior.max_rhat:.3f}."
            )
    if options.profile:
        values["profile"] = profile = stock.profile(best, options.profile, progress=show_progress)
        wide = profile.table.pivot(index="value", columns="data", values="change").reset_index()
        text.append(f"{checks.profile(profile).title}\n{framed(wide.map(words.amount), 0)}")
        warnings += profile.warnings
    runs = {}
    if options.sensitivities:
        runs["sensitivities"] = stock.sensitivities(best, seed=options.seed, progress=show_progress)
    if options.retrospective is not None:
        runs["retrospective"] = stock.retrospective(
            best, options.retrospective, seed=options.seed, progress=show_progress
        )
    for name, found in runs.items():
        chart, table = checks.comparison(found, name, words.capital(name))
        values[name] = {"runs": found.table, "mohns_rho": found.mohns_rho}
        text.append(f"{chart.title}\n{framed(table.shown.drop(columns='Note'))}")
        warnings += [*found.warnings, *(f"{row.run}: {row.note}" for row in found.table.itertuples() if row.note)]
    return Result(values, "\n\n".join(text), warnings, data)


def _management(options: Options, now: Standing, ruled: str | None) -> Management:
    """The catches that were given. In our own fit the other fleets keep their last catch, unless an F is given."""
    model, f_multiplier = now.model, flag(options, F_MULTIPLIER, 1.0 if now.is_accepted else None)
    own_names = {tuple(model.members(name)): name for name in model.last_catch_t}
    given = {
        own_names.get(tuple(model.members(fleet)), fleet): checked(_CATCH, text, "cm", "--catch")
        for fleet, text in pairs("--catch", options.catch)
    }
    for name in given if ruled else ():
        if (model.members(name) & model.members(ruled or "")).any():
            message = f"The rule decides the catch of {quoted(name)}."
            raise InputError(Problem(message, "Give --catch for the other fleets only."))
    if f_multiplier is None:
        return Management(model.last_catch_t | given).without(ruled or "")
    covered = sum(model.members(name) for name in given)
    return Management(given, None if given and np.all(covered | (model.fleet_catch_t == 0)) else f_multiplier)


def project(options: Options) -> Result:
    data = load(options, "catch")
    years, fleet, option = flag(options, YEARS, DEFAULT_YEARS), None, None
    if options.closed or has_rule(options):
        fleet = RuleProjector.of(data)
        option = Option(rule_of(options, fleet.current.rule, data.setting("length_unit")), closed_months_of(options))
    now = _standing(options, data)
    management = _management(options, now, fleet.fleet.name if fleet else None)

    def run(standing: Standing) -> stock.Projection:
        if fleet and option:
            return fleet.project(standing, option, management, years, options.seed)
        return standing.project(management, years, options.seed)

    plain = run(replace(now, drawn=None))
    future = run(now) if now.drawn else plain
    values = _projected(now, plain, future)
    values |= {"catch_t": management.catches, "f_multiplier": management.f_multiplier}
    unit, number = (
        f" ({now.unit})" * bool(now.unit),
        words.whole if now.unit == "t" else replace(now, drawn=None).amount,
    )
    shown: dict[str, Any] = {"Year": ("year", str), f"{now.noun}{unit}": ("median_t", number)}
    shown[f"÷ {now.goal}"] = ("median_status", words.percent)
    if now.drawn:
        shown |= {f"5%{unit}": ("low_t", number), f"95%{unit}": ("high_t", number)}
    if now.quotes_chances:
        shown[f"Chance above {now.goal}"] = ("probability_above_target", words.short_chance)
    rows = tables.fan_table(future)
    if isinstance(future, RuleProjection) and isinstance(plain, RuleProjection):
        values |= vars(future.rule) | {"recreational": plain.to_frame()[["year", *FIGURES]]}
        values["recreational_harvest_t"] = _estimates(plain.harvest_t)
        if now.drawn:
            values["posterior"]["recreational_harvest_t"] = future.harvest_t
        rows = rows.merge(future.to_frame(), how="left")
        shown |= {"Recreational harvest (t)": ("harvest_t", words.amount), "Mean bag": ("mean_bag", words.amount)}
    elif management.f_multiplier is not None:
        values["dead_catch_t"] = dict(zip(plain.years.tolist(), plain.catch_t.sum(axis=1), strict=False))
        rows["catch_t"], shown["Catch (t)"] = [*future.catch_t.sum(axis=1), None], ("catch_t", words.amount)
    ahead = outlook.future_sentence(now, future, fleet.name(option) if fleet and option else management.subject)
    text = [f"{outlook.status_sentence(now)} {ahead}", framed(Table.of("", "", "", rows, shown).shown)]
    warnings = [*now.warnings, *future.warnings]
    if options.decisions:
        found = outlook.decisions(now, management, years)
        values["decisions"] = found[0].numbers
        text += map(tabled, found)
    if options.rebuild_by is not None:
        chance = flag(options, CHANCE, 0.5)
        rebuild = stock.rebuilding_catch(now.basis, options.rebuild_by, chance, seed=options.seed, target=now.target)
        values["rebuilding"] = {"year": rebuild.year, "catch_t": rebuild.catch_t}
        values["rebuilding"]["probability"] = None if now.verdict else rebuild.probability
        each = ", ".join(f"{fleet} {words.tonnes(tonnes)}" for fleet, tonnes in (rebuild.catch_t or {}).items())
        text.append(f"The greatest steady catch that reaches {now.goal} by {rebuild.year}: {each or 'there is none'}.")
        warnings += () if now.verdict and not each else rebuild.warnings
    return Result(values, "\n\n".join(text), warnings, data)


def _estimates(by_year: Mapping[int, Uncertain]) -> dict[int, float]:
    return {year: value.estimate for year, value in by_year.items()}


def _projected(now: Standing, plain: stock.Projection, future: stock.Projection) -> dict[str, Any]:
    """The JSON of the projections without draws and with them. A fit that is not to be relied on has no chances."""
    values: dict[str, Any] = {
        "spawning_biomass": _estimates(plain.spawning_biomass),
        "unfished_spawning_biomass": plain.unfished_draws[0],
        "target_share": now.target,
        "reservations": list(now.basis.reservations),
    }
    if now.is_accepted:
        values["spawning_biomass_msy"] = plain.bmsy_draws_t[0]
    else:
        values |= {"bmsy_t": plain.bmsy_draws_t[0], "converged": True, "biomass_t": _estimates(plain.biomass_t)}
    if not now.drawn:
        return values
    values["posterior"] = {"spawning_biomass": future.spawning_biomass, "status": future.status}
    if isinstance(now.drawn, Posterior):
        values["posterior"] |= {"biomass_t": future.biomass_t, **_mixing(now.drawn)}
    chances = {"above_bmsy": future.probability_above_bmsy, "above_target": future.probability_above_target}
    chances |= {
        f"below_{name.replace(' ', '_')}": future.probability_below(share) for name, share in now.limits.items()
    }
    return values | {f"probability_{name}": chance if now.quotes_chances else None for name, chance in chances.items()}
