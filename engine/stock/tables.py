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
    """Tabulate the biomass in each year.

    Parameters
    ----------
    assessment : Assessment
        The best fit.
    posterior : Posterior, optional
        Adds the columns of `fan_table`.

    Returns
    -------
    pandas.DataFrame
        Columns year, biomass_t (tonnes), status (biomass ÷ B_MSY) and depletion (biomass ÷ B₀).
    """
    biomass = assessment.biomass_t
    best = {
        "biomass_t": biomass,
        "status": biomass / assessment.bmsy_t,
        "depletion": biomass / assessment.virgin_biomass_t,
    }
    fan = _biomass_fan(posterior.biomass_draws_t, posterior.states.bmsy_t) if posterior else {}
    return pd.DataFrame({"year": assessment.years, **best, **fan})


def fan_table(projection: Projection) -> pd.DataFrame:
    """Tabulate the percentiles of a projection.

    Parameters
    ----------
    projection : Projection
        From `project`.

    Returns
    -------
    pandas.DataFrame
        Columns year, probability_above_bmsy and probability_above_target; and low, lower_quartile, median,
        upper_quartile and high (the 5th to the 95th percentile), each ending in `_t` for biomass and in `_status` for
        the stock ÷ its target.
    """
    columns = _fan(projection.biomass_draws_t, "_t") | _fan(projection.status_draws, "_status")
    chances = {"bmsy": projection.probability_above_bmsy, "target": projection.probability_above_target}
    columns |= {f"probability_above_{name}": np.array(list(chance.values())) for name, chance in chances.items()}
    return pd.DataFrame({"year": projection.years, **columns})


def catch_table(assessment: Assessment) -> pd.DataFrame:
    """Tabulate each fleet's catch and exploitation rate.

    Parameters
    ----------
    assessment : Assessment
        The best fit.

    Returns
    -------
    pandas.DataFrame
        Columns year, fleet, catch_t and taken_t (tonnes recorded, and tonnes that the model could take), rate, and
        total_rate (of all fleets, to set against `msy_rate`).
    """
    stock, total = assessment.stock, assessment.rates.sum(axis=1)
    fleets = [
        {"year": stock.years, "fleet": fleet.name, "catch_t": stock.catch_t[:, position],
         "taken_t": assessment.catch_taken_t[:, position], "rate": assessment.rates[:, position], "total_rate": total}
        for position, fleet in enumerate(stock.fleets)
        if not fleet.is_survey
    ]  # fmt: skip
    return pd.concat(map(pd.DataFrame, fleets), ignore_index=True)


def year_class_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Tabulate the strength of each year class.

    Parameters
    ----------
    assessment : Assessment
        The best fit.
    posterior : Posterior, optional
        Adds the percentiles low, lower_quartile, median, upper_quartile and high.

    Returns
    -------
    pandas.DataFrame
        Columns year, ycs (a multiple of the mean), source (estimated, temperature or average), temperature, and
        from_temperature (the fitted curve's strength at that temperature). The last two are NaN where they do not
        apply.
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
    """Tabulate each fleet's selectivity at age.

    Parameters
    ----------
    assessment : Assessment
        The best fit.
    posterior : Posterior, optional
        Adds the percentiles low, lower_quartile, median, upper_quartile and high.

    Returns
    -------
    pandas.DataFrame
        Columns fleet, age (years), selectivity (0 to 1) and estimated.
    """
    fleets = [
        {"fleet": fleet.name, "age": assessment.stock.biology.ages.astype(int),
         "selectivity": assessment.states.selectivity[0, position], "estimated": bool(fleet.estimated),
         **(_fan(posterior.states.selectivity[:, position]) if posterior else {})}
        for position, fleet in enumerate(assessment.stock.fleets)
    ]  # fmt: skip
    return pd.concat(map(pd.DataFrame, fleets), ignore_index=True)


def yield_table(assessment: Assessment) -> pd.DataFrame:
    """Tabulate the equilibrium at each steady exploitation rate, with that of MSY among them.

    Parameters
    ----------
    assessment : Assessment
        The best fit.

    Returns
    -------
    pandas.DataFrame
        Columns rate, yield_t (tonnes a year), biomass_t (tonnes) and depletion (biomass ÷ B₀).
    """
    stock, states, virgin = assessment.stock, assessment.states, assessment.virgin_biomass_t
    rates = np.unique(np.append(HIGHEST_RATE * np.linspace(0, 1, 120) ** 2.5, assessment.msy_rate))
    steady = equilibrium(
        stock.biology, states.natural_mortality, states.selectivity, stock.msy_shares, rates, steepness=states.steepness
    )
    return pd.DataFrame(
        {
            "rate": rates,
            "yield_t": steady.catch * virgin,
            "biomass_t": steady.biomass * virgin,
            "depletion": steady.biomass,
        }
    )


def parameter_table(assessment: Assessment, posterior: Posterior | None = None) -> pd.DataFrame:
    """Tabulate the estimated parameters, in their natural units.

    Parameters
    ----------
    assessment : Assessment
        The best fit.
    posterior : Posterior, optional
        Adds the percentiles low, lower_quartile, median, upper_quartile and high, with ess and rhat.

    Returns
    -------
    pandas.DataFrame
        Columns name, label, estimate, and standard_error (from the Hessian).
    """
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
    """Tabulate the posterior's draws, for histograms and export.

    Parameters
    ----------
    posterior : Posterior
        From `sample_posterior`.

    Returns
    -------
    pandas.DataFrame
        One row a draw: the posterior's `quantities`, then each parameter by name, in its natural unit.
    """
    natural = natural_values(posterior.model, posterior.vectors)
    return pd.DataFrame(posterior.quantities | dict(zip(posterior.model.columns, natural.T, strict=True)))
