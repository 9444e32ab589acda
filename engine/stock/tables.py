"""An assessment laid out as tidy tables, one for each figure. With a posterior, they gain its 90% intervals."""

import numpy as np
import pandas as pd

from ..arrays import Floats
from .assessment import Assessment
from .dynamics import HIGHEST_RATE
from .parameters import natural_values, values_of
from .posterior import Posterior
from .projection import Projection
from .yields import equilibrium

__all__ = [
    "biomass_table",
    "catch_table",
    "draw_table",
    "fan_table",
    "parameter_table",
    "selectivity_table",
    "year_class_table",
    "yield_table",
]

FAN = {"low": 5, "lower_quartile": 25, "median": 50, "upper_quartile": 75, "high": 95}


def _fan(draws: Floats, suffix: str = "") -> dict[str, Floats]:
    percentiles = np.percentile(draws, list(FAN.values()), axis=0)
    return {name + suffix: row for name, row in zip(FAN, percentiles, strict=True)}


def _biomass_fan(biomass_t: Floats, bmsy_t: Floats) -> dict[str, Floats]:
    status = biomass_t / bmsy_t[:, None]
    return _fan(biomass_t, "_t") | _fan(status, "_status") | {"probability_above_bmsy": np.mean(status > 1, axis=0)}


def biomass_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Columns year, biomass_t, status and depletion of the best fit; and with a posterior, those of `fan_table`."""
    biomass = assessment.biomass_t
    best = {
        "biomass_t": biomass,
        "status": biomass / assessment.bmsy_t,
        "depletion": biomass / assessment.virgin_biomass_t,
    }
    fan = _biomass_fan(posterior.biomass_draws_t, posterior.states.bmsy_t) if posterior else {}
    return pd.DataFrame({"year": assessment.years, **best, **fan})


def fan_table(projection: Projection) -> pd.DataFrame:
    """Columns year, each name in `FAN` with _t and with _status, and probability_above_bmsy."""
    return pd.DataFrame({"year": projection.years, **_biomass_fan(projection.biomass_draws_t, projection.bmsy_draws_t)})


def catch_table(assessment: Assessment) -> pd.DataFrame:
    """Columns year, fleet, catch_t, taken_t, rate, and total_rate (of all fleets, to set against `msy_rate`)."""
    stock, total = assessment.stock, assessment.rates.sum(axis=1)
    fleets = [
        {"year": stock.years, "fleet": fleet.name, "catch_t": stock.catch_t[:, position],
         "taken_t": assessment.catch_taken_t[:, position], "rate": assessment.rates[:, position], "total_rate": total}
        for position, fleet in enumerate(stock.fleets)
        if not fleet.is_survey
    ]  # fmt: skip
    return pd.concat(map(pd.DataFrame, fleets), ignore_index=True)


def year_class_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Columns year, ycs, source (estimated, temperature or average), temperature, and from_temperature; and `FAN`.

    `from_temperature` is the fitted curve's strength at the year's temperature. Both are NaN where they do not apply.
    """
    model, calendar, recruitment = assessment.model, assessment.model.calendar, assessment.stock.recruitment
    values = values_of(model, assessment.fit.vector[None])
    curve = np.exp(values.log_scale + values.slope * calendar.warmth)
    record = pd.Series(recruitment.temperatures, recruitment.temperature_years)
    columns = {
        "year": calendar.years,
        "ycs": assessment.ycs,
        "source": np.select([calendar.free, calendar.predicted], ["estimated", "temperature"], "average"),
        "temperature": record.reindex(calendar.years).to_numpy(),
        "from_temperature": np.where(calendar.has_temperature, curve, np.nan),
    }
    return pd.DataFrame(columns | (_fan(posterior.ycs_draws) if posterior else {}))


def selectivity_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Columns fleet, age, selectivity and estimated; and `FAN`."""
    fleets = [
        {"fleet": fleet.name, "age": assessment.stock.biology.ages.astype(int),
         "selectivity": assessment.states.selectivity[0, position], "estimated": bool(fleet.estimated),
         **(_fan(posterior.states.selectivity[:, position]) if posterior else {})}
        for position, fleet in enumerate(assessment.stock.fleets)
    ]  # fmt: skip
    return pd.concat(map(pd.DataFrame, fleets), ignore_index=True)


def yield_table(assessment: Assessment) -> pd.DataFrame:
    """The equilibrium at each steady exploitation rate, MSY's among them: rate, yield_t, biomass_t and depletion."""
    stock, states, virgin = assessment.stock, assessment.states, assessment.virgin_biomass_t
    rates = np.unique(np.append(HIGHEST_RATE * np.linspace(0, 1, 120) ** 2.5, assessment.msy_rate))
    steady = equilibrium(stock.biology, states.natural_mortality, states.selectivity, stock.msy_shares, rates)
    return pd.DataFrame(
        {
            "rate": rates,
            "yield_t": steady.catch * virgin,
            "biomass_t": steady.biomass * virgin,
            "depletion": steady.biomass,
        }
    )


def parameter_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Columns name, label, estimate, and standard_error (from the Hessian); and `FAN`, ess and rhat."""
    model, best = assessment.model, assessment.fit
    estimates = natural_values(model, best.vector[None])[0]
    slopes = (natural_values(model, best.vector + 1e-6 * np.eye(len(estimates))) - estimates) / 1e-6
    columns = {
        "name": list(model.columns),
        "label": [parameter.label for parameter in model.parameters],
        "estimate": estimates,
        "standard_error": np.sqrt(np.maximum((best.covariance @ slopes * slopes).sum(axis=0), 0)),
    }
    if posterior:
        columns |= _fan(natural_values(model, posterior.vectors)) | {"ess": posterior.ess, "rhat": posterior.rhat}
    return pd.DataFrame(columns)


def draw_table(posterior: Posterior) -> pd.DataFrame:
    """One row a draw, for histograms and export: the posterior's `quantities`, then each parameter by name."""
    natural = natural_values(posterior.model, posterior.vectors)
    return pd.DataFrame(posterior.quantities | dict(zip(posterior.model.columns, natural.T, strict=True)))
