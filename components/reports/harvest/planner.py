"""The precision to expect of the next survey."""

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine import harvest
from baglimit.engine.data.schema import Setting
from baglimit.engine.harvest import Plan

from .measures import Shown

LEAST = Setting(name="least_days", label="Least days in a stratum", kind="whole", unit="days", low=2, high=366,
                help="The best split gives every stratum this many, however quiet it is.")  # fmt: skip


def sentence(own: Plan, best: Plan) -> str:
    return (
        f"Your {own.total_days} days should give a CV of {words.tenths(own.cv)}. "
        f"The best split of {best.total_days} gives {words.tenths(best.cv)}."
    )


def table(own: Plan, best: Plan) -> Table:
    columns: Columns = {
        "Stratum": ("stratum", str),
        "All days": ("days", words.whole),
        "Surveyed": ("surveyed_days", words.whole),
        "Your plan": ("planned_days", words.whole),
        "Best split": ("best_days", words.whole),
        "Share of the error": ("variance_share", words.percent),
    }
    how = "Days do most good where a stratum is long and its days differ. "
    how += "The share of the error, as a variance, is under your plan."
    return Table.of(
        "plan", "Days in each stratum", how, own.strata.assign(best_days=best.strata["planned_days"]), columns
    )


def curve(shown: Shown, own: Plan, best: Plan, least_days: int) -> Chart:
    rows = harvest.budget_curve(shown.harvest, shown.key, least_days=least_days)
    rows = rows[rows["days"] <= 3 * max(own.total_days, best.total_days)]
    hover = {"hovertemplate": "%{x} days: %{y:.1%}<extra></extra>"}
    traces = [
        theme.line(rows["days"], rows["cv"], "Best split", **hover),
        theme.points([best.total_days], [best.cv], "Your budget", theme.BLUE, "diamond", marker={"size": 11}, **hover),
        theme.points([own.total_days], [own.cv], "Your plan", theme.RED, marker={"size": 11}, **hover),
    ]
    return Chart(
        "budget",
        "The precision that each budget buys",
        "The CV to expect if the next survey's days vary as this one's did. Halving it takes about four "
        "times the days.",
        theme.figure(traces, theme.axis("Days surveyed"), theme.percent_axis("CV of the total", rangemode="tozero")),
        rows,
    )
