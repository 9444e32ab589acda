"""`baglimit effort`."""

from baglimit.components.reports import words
from baglimit.components.reports.effort import checks, indices
from baglimit.components.reports.view import Columns, Table
from baglimit.engine import effort
from baglimit.engine.data import effort_input
from baglimit.engine.effort.fit import DEFAULT_DRAWS

from .options import Commands, Options, add_command, load
from .output import Result, show_progress, tabled

_INTERVAL: Columns = {"5%": ("low", words.amount), "95%": ("high", words.amount)}


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "effort", fit)
    parser.add_argument("--model", choices=("interview", "camera"), help="default: interview, if there are counts")
    parser.add_argument("--draws", type=int, default=DEFAULT_DRAWS, metavar="N", help="from the posterior")


def fit(options: Options) -> Result:
    data = load(options, "camera" if options.model == "camera" else None)
    found = effort.fit_effort(
        effort_input(data), options.model, draws=options.draws, seed=options.seed, progress=show_progress
    )
    index: Columns = {
        "Region": ("region", str),
        "Year": ("year", str),
        "Index": ("estimate", words.amount),
        **_INTERVAL,
        "Raw counts": ("raw_index", words.amount),
        "Surveyed": ("surveyed", lambda surveyed: "yes" if surveyed else "no"),
    }
    effects: Columns = {
        "Factor": ("factor", str),
        "Level": ("level", str),
        "Effect": ("estimate", words.amount),
        **_INTERVAL,
    }
    by_region = [indices.sentence(trend, region) for region, trend in found.trends.items() if len(found.trends) > 1]
    text = [
        "\n".join([indices.sentence(found.overall_trend), *by_region]),
        tabled(Table.of("", f"Index of {found.counted}", "", found.yearly, index)),
        tabled(Table.of("", "Effects, as multiples of the usual", "", effort.effects_table(found.effects), effects), 2),
        *(tabled(checks.summary(name, each)) for name, each in found.diagnostics.items()),
    ]
    values = {
        "model": found.model,
        "counted": found.counted,
        "converged": found.converged,
        "effects": found.effects,
        "rate": found.rates,
        "index": found.index,
        "trends": found.trends,
        "share_fishing": found.share_effects,
        "month_shares": found.month_shares,
        "left_out": found.left_out,
        "yearly": found.yearly,
        "monthly": found.monthly,
        "coverage": found.coverage,
        "diagnostics": found.diagnostics,
    }
    return Result(values, "\n\n".join(text), found.warnings, data)
