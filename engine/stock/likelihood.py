"""The negative log-likelihood by data type, and its exact gradient. Gilbert & Phillips (2003), Appendix B.

Constants are chosen so that a perfect fit scores 0. A weighting divides its term.
"""

import numpy as np
from scipy.special import xlogy

from ..arrays import Floats
from .dynamics import HIGHEST_RATE, TINY, capped, rate_of_logit
from .history import Trajectory, backpropagate, batches, run_history, zero_adjoints
from .parameters import Adjoints, ParameterValues, StockModel, gradient_of, steepness_share, values_of
from .stock import LEAST_STEEPNESS, Stock

CAP_PENALTY = 1000.0
"""Times the square of ln(rate wanted ÷ the cap), for each year over the cap."""
HELD_BIOMASS_SD = 0.005
"""How closely a profile holds ln current biomass, which is no parameter of the model, to each value."""
PENALTY = "Catch not supplied"


def objective(model: StockModel, vectors: Floats) -> tuple[Floats, Floats]:
    """The total and its gradient for each row. A row at which they cannot be worked out scores infinity."""
    with np.errstate(all="ignore"):
        parts = [_objective(model, batch) for batch in batches(model, vectors)]
    total, gradient = (np.concatenate(part) for part in zip(*parts, strict=True))
    broken = ~(np.isfinite(total) & np.isfinite(gradient).all(axis=1))
    total[broken], gradient[broken] = np.inf, 0.0
    return total, gradient


def lagrangian(model: StockModel, points: Floats, multipliers: Floats) -> tuple[Floats, Floats]:
    """For multiple shooting, where a row is the parameters and then each year's rate as a logit.

    Gives the total, and the gradient of the total plus each year's multiplier times its gap.
    """
    size = len(model.parameters)
    parts = [_objective(model, batch[:, :size], batch[:, size:].T, multipliers) for batch in batches(model, points)]
    return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


def terms(model: StockModel, vectors: Floats, history: Trajectory | None = None) -> dict[str, Floats]:
    """Each data type's part of the total, for each row."""
    values = values_of(model, vectors)
    return _terms(model, values, history or run_history(model, values))[0]


def _objective(
    model: StockModel, vectors: Floats, logits: Floats | None = None, multipliers: Floats | None = None
) -> tuple[Floats, Floats]:
    values = values_of(model, vectors)
    history = run_history(model, values, logits)
    found, by = _terms(model, values, history)
    total, direct = np.sum(list(found.values()), axis=0), np.zeros_like(vectors)
    if len(model.ycs_columns) and model.calendar.sums_to_one:
        # Nothing depends on the mean of the free deviations, so this pins it without moving anything else.
        mean = vectors[:, model.ycs_columns].mean(axis=1)
        total += 0.5 * len(model.ycs_columns) * mean**2
        direct[:, model.ycs_columns] = mean[:, None]
    if (column := model.columns.get("current_biomass")) is not None:
        weights = model.stock.biology.recruited_weights_t
        biomass = history.numbers[-1] @ weights
        miss = (np.log(biomass) - vectors[:, column]) / HELD_BIOMASS_SD
        total += 0.5 * miss**2
        by.numbers[-1] += (miss / HELD_BIOMASS_SD / biomass)[:, None] * weights
        direct[:, column] = -miss / HELD_BIOMASS_SD
    if logits is None or multipliers is None:
        backpropagate(model, values, history, by)
        return total, direct + gradient_of(model, values, by)
    split = history.wanted_rates / (history.wanted_rates.sum(axis=-1, keepdims=True) + TINY)
    by.selected_t[:-1] -= multipliers[:, None, None] * split / history.selected_t[:-1]
    backpropagate(model, values, history, by)
    rates, slopes = rate_of_logit(logits)
    by_logits = slopes * (by.total_rates * capped(rates)[1] - multipliers[:, None] / rates)
    return total, np.hstack([direct + gradient_of(model, values, by), by_logits.T])


def _terms(model: StockModel, values: ParameterValues, history: Trajectory) -> tuple[dict[str, Floats], Adjoints]:
    stock, by = model.stock, zero_adjoints(values, history)
    found = _ages(stock, values, history, by) | _biomass(stock, history, by) | _index(stock, values, history, by)
    return found | _year_classes(model, values, by) | _priors(stock, values, by) | _penalty(history, by), by


def expected_proportions(stock: Stock, values: ParameterValues, history: Trajectory) -> Floats:
    """Samples × parameter vectors × ages."""
    selectivity = values.selectivity[:, stock.ages.fleets].transpose(1, 0, 2)
    selected = history.numbers[stock.ages.years - stock.years[0]] * selectivity + TINY**2
    return selected / selected.sum(axis=-1, keepdims=True)


def _ages(stock: Stock, values: ParameterValues, history: Trajectory, by: Adjoints) -> dict[str, Floats]:
    samples, found = stock.ages, {}
    expected = expected_proportions(stock, values, history)
    for position in np.unique(samples.fleets):
        fleet, own = stock.fleets[position], samples.fleets == position
        years, observed = samples.years[own] - stock.years[0], samples.proportions[own]
        sizes = samples.sizes[own, None] / fleet.weighting
        best = (sizes * xlogy(observed, observed)).sum()
        found[f"Ages: {fleet.name}"] = best - np.einsum("sba,sa->b", np.log(expected[own]), sizes * observed)
        by_log = sizes[:, None] * (expected[own] - observed[:, None])
        by.numbers[years] += by_log / (history.numbers[years] + TINY)
        by.selectivity[:, position] += by_log.sum(axis=0) / (values.selectivity[:, position] + TINY)
    return found


def expected_biomass(stock: Stock, history: Trajectory) -> Floats:
    """Observations × parameter vectors."""
    return history.numbers[stock.biomass.years - stock.years[0]] @ stock.biology.recruited_weights_t + TINY


def _biomass(stock: Stock, history: Trajectory, by: Adjoints) -> dict[str, Floats]:
    series = stock.biomass
    if not len(series.years):
        return {}
    expected, sds = expected_biomass(stock, history), series.sds[:, None]
    residuals = np.log(series.values[:, None] / expected) / sds
    by_numbers = (-residuals / sds / expected)[..., None] * stock.biology.recruited_weights_t
    np.add.at(by.numbers, series.years - stock.years[0], by_numbers)
    return {"Biomass": 0.5 * (residuals**2).sum(axis=0)}


def index_sds(stock: Stock, values: ParameterValues) -> Floats:
    """Observations × parameter vectors, on the log scale, with any extra error."""
    series, extra = stock.index, np.empty((len(stock.index.years), len(values.slope)))
    for own, sd in zip(series.groups, values.index_extra_sd.T, strict=True):
        extra[own] = sd
    return np.sqrt(series.sds[:, None] ** 2 + series.weighting * extra**2)


def expected_index(stock: Stock, history: Trajectory, sds: Floats) -> Floats:
    """Observations × parameter vectors, with each fleet's catchability at its best value."""
    series = stock.index
    expected = history.selected_t[series.years - stock.years[0], :, series.fleets]
    for own in series.groups:
        expected[own] *= np.exp(np.average(np.log(series.values[own, None] / expected[own]), 0, sds[own] ** -2))
    return expected


def _index(stock: Stock, values: ParameterValues, history: Trajectory, by: Adjoints) -> dict[str, Floats]:
    series, sds, found = stock.index, index_sds(stock, values), {}
    residuals = np.log(series.values[:, None] / expected_index(stock, history, sds)) / sds
    where = (series.years - stock.years[0], slice(None), series.fleets)
    np.subtract.at(by.selected_t.swapaxes(1, 2), (where[0], where[2]), residuals / sds / history.selected_t[where])
    widening = np.log(sds / series.sds[:, None]) / series.weighting
    by_log_extra = (1 / series.weighting - residuals**2) * (1 - (series.sds[:, None] / sds) ** 2)
    for position, (name, own) in enumerate(zip(stock.index_names, series.groups, strict=True)):
        by.log_index_extra_sd[:, position] = by_log_extra[own].sum(axis=0)
        cost = 0.5 * residuals[own] ** 2 + stock.estimate_index_extra_cv * widening[own]
        found[f"Index: {name}"] = cost.sum(axis=0)
    return found


def expected_warmth(model: StockModel, values: ParameterValues) -> Floats:
    """The temperatures, less their mean, that the free year classes point to. Parameter vectors × years."""
    log_ycs = values.log_ycs[:, model.calendar.free & model.calendar.has_temperature]
    return (log_ycs - values.log_scale[:, None]) / values.slope[:, None]


def _year_classes(model: StockModel, values: ParameterValues, by: Adjoints) -> dict[str, Floats]:
    calendar, recruitment, found = model.calendar, model.stock.recruitment, {}
    if (tied := calendar.free & calendar.has_temperature).any():
        sd, expected = recruitment.temperature_sd * recruitment.weighting**0.5, expected_warmth(model, values)
        residuals = (calendar.warmth[tied] - expected) / sd
        pull = residuals / sd / values.slope[:, None]
        by.log_ycs[:, tied] -= pull
        by.log_scale += pull.sum(axis=1)
        by.slope += (pull * expected).sum(axis=1)
        found["Temperature"] = 0.5 * (residuals**2).sum(axis=1)
    if (loose := calendar.free & ~calendar.has_temperature).any():
        variance = recruitment.ycs_sd**2 * recruitment.weighting
        if calendar.sums_to_one:
            centred = values.log_ycs[:, loose] - values.log_ycs[:, calendar.free].mean(axis=1, keepdims=True)
            by.log_ycs[:, calendar.free] -= centred.sum(axis=1, keepdims=True) / variance / calendar.free.sum()
        else:
            centred = values.log_ycs[:, loose] + recruitment.ycs_sd**2 / 2
        by.log_ycs[:, loose] += centred / variance
        found["Year class prior"] = 0.5 * (centred**2).sum(axis=1) / variance
    return found


def _priors(stock: Stock, values: ParameterValues, by: Adjoints) -> dict[str, Floats]:
    """Each is a density on the scale of fitting: of ln B₀, and of the logit of steepness along its range."""
    priors, found = stock.priors, {}
    if priors.virgin_biomass_t and stock.virgin_biomass_t is None:
        residual = np.log(values.virgin_biomass_t / priors.virgin_biomass_t) / priors.virgin_biomass_sd
        by.log_virgin_biomass += residual / priors.virgin_biomass_sd
        found["Unfished biomass prior"] = 0.5 * residual**2
    if priors.steepness_sd:
        mean, share = steepness_share(stock.biology.steepness), steepness_share(values.steepness)
        size = mean * (1 - mean) * ((1 - LEAST_STEEPNESS) / priors.steepness_sd) ** 2 - 1
        by.steepness += size * (share - mean) / (share * (1 - values.steepness))
        found["Steepness prior"] = size * (mean * np.log(mean / share) + (1 - mean) * np.log((1 - mean) / (1 - share)))
    return found


def _penalty(history: Trajectory, by: Adjoints) -> dict[str, Floats]:
    total = np.maximum(history.wanted_rates.sum(axis=-1, keepdims=True), HIGHEST_RATE)
    excess = np.log(total / HIGHEST_RATE)
    by.selected_t[:-1] -= 2 * CAP_PENALTY * excess * (history.wanted_rates / total) / history.selected_t[:-1]
    return {PENALTY: CAP_PENALTY * (excess**2).sum(axis=(0, 2))}
