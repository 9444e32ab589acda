"""`baglimit assess` and `baglimit project`."""

from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.stock import checks, outlook
from baglimit.components.reports.stock.fields import CHANCE, PROFILES, YEARS
from baglimit.components.reports.stock.rules import RuleProjector
from baglimit.components.reports.view import Columns, Table
from baglimit.engine import DataSet, InputError, Problem, stock
from baglimit.engine.data import stock_input
from baglimit.engine.data.schema import Setting
from baglimit.engine.errors import quoted
from baglimit.engine.options import Option
from baglimit.engine.outlook import FIGURES, RuleProjection
from baglimit.engine.stock import Assessment, Posterior, tables
from baglimit.engine.stock.operating import DEFAULT_YEARS, MOST_CATCH_T, fleet_named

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
    future.add_argument("--catch", action="append", default=[], metavar="FLEET=TONNES", help="default: the last year's")
    future.add_argument("--rebuild-by", type=int, metavar="YEAR", help="also find the catch that reaches B_MSY by then")
    future.add_argument("--decisions", action="store_true", help="also give the table of catch options by year")
    add_flags(future, YEARS, CHANCE)
    add_rule_flags(future)
    future.add_argument("--closed", default="", metavar="MONTHS", help="months with no fishing, such as Jan,Feb")
    for parser in (fitting, future):
        parser.add_argument("--draws", type=int, metavar="N", help="sample the posterior")


def _fit(options: Options, data: DataSet) -> tuple[Assessment, Posterior | None, list[str]]:
    shared: dict[str, Any] = {"seed": options.seed, "progress": show_progress}
    best = stock.assess(stock_input(data), check_assumptions=True, **shared)
    posterior = None if options.draws is None else stock.sample_posterior(best, options.draws, **shared)
    return best, posterior, [*best.warnings, *(posterior.warnings if posterior else ())]


def _mixing(posterior: Posterior) -> dict[str, Any]:
    return {"draws": posterior.draws, "min_ess": posterior.min_ess, "max_rhat": posterior.max_rhat}


def assess(options: Options) -> Result:
    data = load(options, "catch")
    best, posterior, warnings = _fit(options, data)
    values: dict[str, Any] = {name: getattr(best, name) for name in (*_FIGURES, "negative_log_likelihood")} | {
        "biomass_t": dict(zip(best.years.tolist(), best.biomass_t, strict=True)),
        "ycs": dict(zip(best.ycs_years.tolist(), best.ycs, strict=True)),
        "converged": True,  # A fit that does not converge raises.
        "convergence": best.convergence,
        "fits": best.fits,
        "parameters": tables.parameter_table(best, posterior),
    }
    rows = [["", "Best fit", *(["Median", "5%", "95%"] if posterior else [])]]
    for name, label in _FIGURES.items():
        rows.append(
            [label, *map(words.amount, [values[name], *(words.three(posterior.summary[name]) if posterior else ())])]
        )
    text = [outlook.status_sentence(best, posterior), columns(rows), checks.convergence_note(best)]
    text += [tabled(checks.fit_table(best))] if len(best.fits) else []
    if posterior:
        by_year = {"biomass_t": posterior.biomass_t, "ycs": posterior.ycs}
        values["posterior"] = posterior.summary | by_year | _mixing(posterior)
        values["posterior"]["probability_above_bmsy"] = posterior.probability_above_bmsy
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


def project(options: Options) -> Result:
    data = load(options, "catch")
    given, years = stock_input(data), flag(options, YEARS, DEFAULT_YEARS)
    catches = given.last_catch_t | {
        given.fleets[fleet_named(given, fleet)].name: checked(_CATCH, text, "cm", "--catch")
        for fleet, text in pairs("--catch", options.catch)
    }
    subject, fleet, option = f"A catch of {words.tonnes(sum(catches.values()))} a year", None, None
    if options.closed or has_rule(options):
        fleet = RuleProjector.of(data)
        option = Option(rule_of(options, fleet.current.rule, data.setting("length_unit")), closed_months_of(options))
        if fleet.fleet.name.casefold() in [name.casefold() for name, _ in pairs("--catch", options.catch)]:
            message = f"The rule decides the catch of {quoted(fleet.fleet.name)}."
            raise InputError(Problem(message, "Give --catch for the other fleets only."))
        subject, catches = fleet.name(option), fleet.others(catches)
    best, posterior, warnings = _fit(options, data)

    def run(basis: Assessment | Posterior) -> stock.Projection:
        if fleet and option:
            return fleet.project(basis, option, catches, years, options.seed)
        return stock.project(basis, catches, years, seed=options.seed)

    plain = run(best)
    future = run(posterior) if posterior else plain
    values: dict[str, Any] = {"catch_t": catches, "bmsy_t": best.bmsy_t, "converged": True}
    values["biomass_t"] = {year: value.estimate for year, value in plain.biomass_t.items()}
    shown: dict[str, Any] = {"Year": ("year", str), "Biomass (t)": ("median_t", words.whole)}
    shown["÷ B_MSY"] = ("median_status", words.percent)
    if posterior:
        values["posterior"] = {"biomass_t": future.biomass_t, "status": future.status, **_mixing(posterior)}
        values["probability_above_bmsy"] = future.probability_above_bmsy
        intervals: Columns = {"5% (t)": ("low_t", words.whole), "95% (t)": ("high_t", words.whole)}
        shown |= {**intervals, "Chance above B_MSY": ("probability_above_bmsy", words.short_chance)}
    sentence = outlook.future_sentence(future, subject, uncertain=posterior is not None)
    text = [f"{outlook.status_sentence(best, posterior)} {sentence}"]
    rows = tables.fan_table(future)
    if isinstance(future, RuleProjection) and isinstance(plain, RuleProjection):
        values |= vars(future.rule) | {"recreational": plain.to_frame()[["year", *FIGURES]]}
        values["recreational_harvest_t"] = {year: value.estimate for year, value in plain.harvest_t.items()}
        if posterior:
            values["posterior"]["recreational_harvest_t"] = future.harvest_t
        rows = rows.merge(future.to_frame(), how="left")
        shown |= {"Recreational harvest (t)": ("harvest_t", words.amount), "Mean bag": ("mean_bag", words.amount)}
    text.append(framed(Table.of("", "", "", rows, shown).shown))
    if options.decisions:
        found = outlook.decisions(posterior or best, catches, years)
        values["decisions"] = found[0].numbers
        text += map(tabled, found)
    if options.rebuild_by is not None:
        rebuild = stock.rebuilding_catch(
            posterior or best, options.rebuild_by, flag(options, CHANCE, 0.5), seed=options.seed
        )
        values["rebuilding"] = {"year": rebuild.year, "catch_t": rebuild.catch_t, "probability": rebuild.probability}
        each = ", ".join(f"{fleet} {words.tonnes(tonnes)}" for fleet, tonnes in (rebuild.catch_t or {}).items())
        text.append(f"The greatest steady catch that reaches B_MSY by {rebuild.year}: {each or 'there is none'}.")
        warnings += rebuild.warnings
    return Result(values, "\n\n".join(text), [*warnings, *future.warnings], data)
