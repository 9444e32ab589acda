"""The bag fit's sentence, charts and table."""

import math

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.rule_map import round_step
from baglimit.components.reports.view import Chart, Table
from baglimit.engine.bags import BagFit

MOST_SHOWN = 6


def sentence(fit: BagFit) -> str:
    mean = np.average(fit.surveys["mean_kept"], weights=fit.surveys["trips"])
    kept = f"Anglers keep {mean:.2f} fish a trip"
    share = fit.bag_noncompliance
    if share is None:
        return f"{kept}. No bag reached a limit, so these data cannot say who would ignore one."
    if not fit.over_limit_share:
        return f"{kept}, and no bag was over the limit."
    over = words.tenths(fit.over_limit_share) if fit.over_limit_share >= 0.0005 else "under 0.1%"
    return f"{kept}, and {over} of trips end over the limit."


def compliance(fit: BagFit) -> str:
    """The share who ignore the limit is of the few who catch enough to face it, not of all anglers."""
    if (share := fit.bag_noncompliance) is None:
        return ""
    many = words.percent(share.estimate) if fit.over_limit_share else f"at most {words.tenths(share.high)}"
    return f"Among the anglers who catch more than the limit, the fit finds that {many} keep them all."


def _limit(limit: float) -> str:
    return "several" if math.isnan(limit) else "none" if math.isinf(limit) else f"{limit:g}"


def _p_value(p: float) -> str:
    return words.UNKNOWN if math.isnan(p) else "under 0.001" if p < 0.001 else f"{p:.3f}"


def observed_and_fitted(fit: BagFit, survey: str, *, logarithmic: bool) -> Chart:
    rows, place = fit.bags[fit.bags["survey"] == survey], list(fit.means).index(survey)
    about, kept = fit.surveys.iloc[place], rows["kept"].to_numpy()
    # On a plain scale the rare large bags cannot be seen, and would only squeeze the rest.
    common = max(
        np.searchsorted(rows["observed_share"].cumsum(), 0.995), np.nan_to_num(about["bag_limit"], posinf=0) + 3
    )
    last = int(kept[-1] if logarithmic else min(common, kept[-1]))
    ticks = np.arange(0, last + 1, max(1, round_step(last, 8)))
    labels = [f"{tick:g}{'+' * int(tick == kept[-1])}" for tick in ticks]
    floor = np.log10(0.3 / about["trips"])
    scale = {"type": "log", "dtick": 1, "range": [floor, 0]} if logarithmic else {"rangemode": "tozero"}
    figure = theme.figure(
        [
            theme.bars(kept, rows["observed_share"], f"{about['trips']:,.0f} trips seen", theme.SKY),
            theme.line(kept, rows["fitted_share"], "Fitted", theme.INK, mode="lines+markers", marker={"size": 5},
                       line={"width": 1.2}),
        ],
        theme.axis("Fish kept on a trip", tickvals=ticks, ticktext=labels, range=[-0.6, last + 0.6]),
        theme.axis("Share of trips", tickformat="~%", **scale),
        shapes=[theme.upright(about["bag_limit"] + 0.5, label="limit")] if math.isfinite(about["bag_limit"]) else [],
        hover=".1%",
        bargap=0.15,
    )  # fmt: skip
    return Chart(
        f"bags-{place + 1}",
        "Bags, observed and fitted" if survey == "all" else f"Bags: {survey}",
        "Bars are the share of trips seen with each number of fish, and dots are the fit. Trips pile up at the limit, "
        "and those to the right of it ignored it. Where dots miss the bars, the fit is poor.",
        figure,
        rows,
    )


def means(fit: BagFit) -> Chart:
    rows = fit.surveys
    names = [theme.safe(name) for name in rows["survey"]]
    spread = theme.whiskers(rows["mean"], rows["mean_low"], rows["mean_high"])
    return Chart(
        "means",
        "Fish caught and kept per trip, by survey",
        "The fit's mean catch of legal fish before the bag limit, with its 90% interval, beside the mean that was "
        "kept. The gap is what the limit saved.",
        theme.figure(
            [
                theme.bars(names, rows["mean_kept"], "Kept", theme.SKY),
                theme.points(names, rows["mean"], "Caught, before the limit", error_y=spread),
            ],
            theme.axis("Survey", type="category"),
            theme.axis("Fish a trip", rangemode="tozero"),
            hover=".2f",
            bargap=0.5,
        ),
        rows,
    )


def surveys_table(fit: BagFit) -> Table:
    rows = fit.surveys
    shown = pd.DataFrame(
        {
            "Survey": rows["survey"],
            "Bag limit": rows["bag_limit"].map(_limit),
            "Trips": rows["trips"].map("{:,.0f}".format),
            "Kept a trip": rows["mean_kept"].map(words.amount),
            "Caught a trip": rows["mean"].map(words.amount),
            "90% interval": [words.span(mean.low, mean.high) for mean in fit.means.values()],
            "At the limit": rows["at_limit_share"].map(words.tenths),
            "Over the limit": rows["over_limit_share"].map(words.tenths),
            "Misplaced by the fit": rows["misfit_share"].map(words.tenths),
            "Chance of such a misfit (p)": rows["p_value"].map(_p_value),
        }
    )
    how = "A p under 0.01 means that the bags depart from the fit beyond chance. The share misplaced says how far."
    return Table("surveys", "The fit, by survey", how, shown, rows)
