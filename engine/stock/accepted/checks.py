"""The self-check: figures that an assessment reports, beside the same worked out from its numbers at age."""

import numpy as np
import pandas as pd

from ...caveats import critical
from ...errors import Problem
from ...results import applicable
from ..dynamics import a_year_older
from .assessment import RECENT_YEARS, AcceptedAssessment
from .dynamics import spawning_of, spawning_per_recruit

COLUMNS = ["check", "year", "reported", "recomputed"]
TOLERANCE = 0.01
LAST_SPAWNING = "Last spawning biomass"
UNFISHED = "Unfished spawning biomass"
AGED = "Survivors a year later, by weight"
LAST_CATCH = "Last dead catch"
REPLAYED_SPAWNING = "Replayed spawning biomass"
REPLAYED_CATCH = "Replayed dead catch"
FORECAST = "Forecast spawning biomass"
_FAR = 0.1


def own_checks(stock: AcceptedAssessment) -> pd.DataFrame:
    """Those that need only the assessment's tables. Each must hold within `TOLERANCE`."""
    biology, past, year = stock.biology, stock.past, stock.last_year
    aged = a_year_older(stock.last_numbers * np.exp(-stock.last_z), np.zeros(()))
    unfished = stock.curve.unfished_recruits * spawning_per_recruit(biology)
    rows = [
        (LAST_SPAWNING, year, past.spawning[-1], spawning_of(biology, stock.last_numbers, stock.last_z)),
        (UNFISHED, np.nan, stock.curve.unfished_spawning, unfished),
        (AGED, year + 1, stock.numbers[1:] @ biology.weights_kg[1:], aged @ biology.weights_kg),
        (LAST_CATCH, year, past.dead_t[-1].sum(), stock.fleet_catch_t.sum()),
    ]
    return pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[1:], float)).dropna(subset="reported")


def differences(checks: pd.DataFrame) -> "pd.Series[float]":
    """Ours against the assessment's: 0.01 is 1% more."""
    return (checks["recomputed"] / checks["reported"] - 1).mask(checks["recomputed"] == checks["reported"], 0.0)


def failures(checks: pd.DataFrame, remedy: str, tolerance: float = TOLERANCE) -> list[Problem]:
    return [
        Problem(
            f"The self-check fails. {row.check}: the assessment gives {row.reported:,.6g}, and its numbers at age give "
            f"{row.recomputed:,.6g}.",
            remedy,
        )
        for row in checks[~(differences(checks).abs() <= tolerance)].itertuples()
    ]


def recruits_against_curve(stock: AcceptedAssessment) -> float:
    """The last ten years' recruits ÷ those that the curve gives for their parents. NaN if they are not known."""
    past, lag = stock.past, int(stock.biology.ages[0])
    parents = np.append(np.full(lag, np.nan), past.spawning[: len(past.years) - lag])[-RECENT_YEARS:]
    recruits = past.recruits[-RECENT_YEARS:]
    known = ~np.isnan(recruits + parents)
    return float(recruits[known].sum() / stock.curve.recruits(parents[known]).sum()) if known.any() else np.nan


def warnings_of(stock: AcceptedAssessment, areas: int) -> list[str]:
    ratio, worst = recruits_against_curve(stock), differences(stock.checks).abs().groupby(stock.checks["check"]).max()
    replayed, forecast = (worst.get(name, 0.0) for name in (REPLAYED_SPAWNING, FORECAST))
    against = f"{ratio:.0%} of" if ratio < 2 else f"{ratio:.1f} times"
    lean = "too hopeful" if ratio < 1 else "too gloomy"
    frozen = (
        f"Weights, maturity and selectivity stay as in {stock.last_year}. Held so, a replay of the last ten years "
        f"misses the assessment's spawning biomass by up to {replayed:.0%}."
    )
    return applicable({
        critical(
            f"The last ten years' recruits were {against} those on the curve, so this projection may be {lean}. "
            "Compare it with future recruits set to recent."
        ): abs(np.log(ratio + 1e-9)) > np.log(4 / 3) and not stock.recent_recruits,
        "Future recruits are like those of the last ten years, however few or many fish spawn. The reference points "
        "are still those of the curve.": stock.recent_recruits,
        critical(
            f"The assessment has {areas} areas, which are pooled here. Over many years a projection can drift 10% or "
            "more from one that keeps them apart."
        ): areas > 1,
        critical(frozen) if replayed > _FAR else frozen: replayed > 2 * TOLERANCE,
        f"Given the catches of the assessment's own forecast, this projection differs from it by up to {forecast:.0%}.":
            forecast > 2 * TOLERANCE,
    })  # fmt: skip


def draw_warnings(stock: AcceptedAssessment) -> list[str]:
    """What the intervals of a projection leave out."""
    return applicable({
        f"The assessment gives no standard error for its spawning biomass in {stock.last_year}, so the intervals take "
        "it as exact, and look surer than they are. Set spawning_cv.": stock.spawning_cv is None,
        "No spread of recruits is given, so the intervals leave out good and bad years. Set recruit_sd.":
            stock.curve.sigma is None and not stock.recent_recruits,
    } if stock.scales is not None else {})  # fmt: skip
