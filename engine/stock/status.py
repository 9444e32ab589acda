"""The stock and its fishing in each past year, against a target: the points of a Kobe plot."""

import numpy as np
import pandas as pd

from . import dynamics, tables
from .accepted.assessment import AcceptedAssessment
from .accepted.dynamics import f_at_spawning
from .assessment import Assessment
from .operating import operating_model


def status_table(assessment: Assessment | AcceptedAssessment, target: float | None = None) -> pd.DataFrame:
    """Tabulate spawning biomass and fishing mortality in each year, against a target.

    Parameters
    ----------
    assessment : Assessment or AcceptedAssessment
        The best fit, or an accepted assessment.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.

    Returns
    -------
    pandas.DataFrame
        Columns year, spawning_biomass, depletion (that ÷ the unfished one), status (the stock ÷ its target) and
        f_status (F ÷ the F that holds the stock at its target, or NaN where either is not known).
    """
    model = operating_model(assessment, target)
    unfished, target = float(model.unfished[0]), model.target
    if isinstance(assessment, AcceptedAssessment):
        years, biomass = assessment.past.years, assessment.past.spawning
        spawning, f = biomass, _accepted_f(assessment, target)
    else:
        years, biomass = assessment.years, assessment.biomass_t
        spawning = assessment.numbers @ assessment.stock.mature_weights_t
        rate = _rate_at(assessment, target * unfished) if target else assessment.msy_rate
        f = np.append(assessment.rates.sum(axis=1), np.nan) / rate
    status = spawning / (target * unfished) if target else biomass / model.bmsy[0]
    columns = {"spawning_biomass": spawning, "depletion": spawning / unfished, "status": status, "f_status": f}
    return pd.DataFrame({"year": years, **columns})


def _accepted_f(stock: AcceptedAssessment, target: float | None) -> np.ndarray:
    """Against the assessment's own F_MSY where that is the target, and else by way of the last year's fishing."""
    f = stock.past.f
    if stock.f_msy and not target and not np.isnan(f[-1]):
        return f / stock.f_msy
    relative = np.append(f[:-1] / (f[-1] or np.nan), 1.0)
    return relative / f_at_spawning(
        stock, target * stock.curve.unfished_spawning if target else stock.spawning_msy or 0
    )


def _rate_at(assessment: Assessment, spawning: float) -> float:
    """The steady exploitation rate that leaves this spawning biomass, or NaN if none does."""
    steady, states, stock = tables.yield_table(assessment), assessment.states, assessment.stock
    removed = steady["rate"].to_numpy()[:, None] * (stock.msy_shares @ states.selectivity[0])
    fish = dynamics.per_recruit(dynamics.half_year_survival(states.natural_mortality) ** 2 * (1 - removed))
    left = steady["biomass_t"].to_numpy() * (fish @ stock.mature_weights_t) / (fish @ stock.biology.recruited_weights_t)
    return float(np.interp(-spawning, -left, steady["rate"], left=np.nan, right=np.nan))
