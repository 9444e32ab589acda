"""The negative log-likelihood by data type, and its exact gradient. Gilbert & Phillips (2003), Appendix B.

Constants are chosen so that a perfect fit scores 0. A weighting divides its term.
"""

import numpy as np
from scipy.special import xlogy

from ..arrays import Floats
from .dynamics import HIGHEST_RATE, TINY
from .history import History, backpropagate, batches, run_history, zero_adjoints
from .parameters import Adjoints, Model, Values, gradient_of, values_of
from .stock import Stock

CAP_PENALTY = 1000.0
"""Times the square of ln(rate wanted ÷ the cap), for each year over the cap."""
HELD_BIOMASS_SD = 0.005
"""How closely a profile holds ln current biomass, which is no parameter of the model, to each value."""
PENALTY = "Catch not supplied"


def objective(model: Model, vectors: Floats) -> tuple[Floats, Floats]:
    """The total and its gradient for each row. A row at which they cannot be worked out scores infinity."""
    with np.errstate(all="ignore"):
        parts = [_objective(model, batch) for batch in batches(model, vectors)]
    total, gradient = (np.concatenate(part) for part in zip(*parts, strict=True))
    broken = ~(np.isfinite(total) & np.isfinite(gradient).all(axis=1))
    total[broken], gradient[broken] = np.inf, 0.0
    return total, gradient


def terms(model: Model, vectors: Floats) -> dict[str, Floats]:
    """Each data type's part of the total, for each row."""
    values = values_of(model, vectors)
    return _terms(model, values, run_history(model, values))[0]


def _objective(model: Model, vectors: Floats) -> tuple[Floats, Floats]:
    values = values_of(model, vectors)
    history = run_history(model, values)
    found, by = _terms(model, values, history)
    total, direct = np.sum(list(found.values()), axis=0), np.zeros_like(vectors)
    if len(model.ycs_columns):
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
    backpropagate(model, values, history, by)
    return total, direct + gradient_of(model, values, by)


def _terms(model: Model, values: Values, history: History) -> tuple[dict[str, Floats], Adjoints]:
    stock, by = model.stock, zero_adjoints(values, history)
    found = _ages(stock, values, history, by) | _biomass(stock, history, by) | _index(stock, history, by)
    return found | _year_classes(model, values, by) | _penalty(history, by), by


def expected_proportions(stock: Stock, values: Values, history: History) -> Floats:
    """Samples × parameter vectors × ages."""
    selectivity = values.selectivity[:, stock.ages.fleets].transpose(1, 0, 2)
    selected = history.numbers[stock.ages.years - stock.years[0]] * selectivity + TINY**2
    return selected / selected.sum(axis=-1, keepdims=True)


def _ages(stock: Stock, values: Values, history: History, by: Adjoints) -> dict[str, Floats]:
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


def expected_biomass(stock: Stock, history: History) -> Floats:
    """Observations × parameter vectors."""
    return history.numbers[stock.biomass.years - stock.years[0]] @ stock.biology.recruited_weights_t + TINY


def _biomass(stock: Stock, history: History, by: Adjoints) -> dict[str, Floats]:
    series = stock.biomass
    if not len(series.years):
        return {}
    expected, sds = expected_biomass(stock, history), series.sds[:, None]
    residuals = np.log(series.values[:, None] / expected) / sds
    by_numbers = (-residuals / sds / expected)[..., None] * stock.biology.recruited_weights_t
    np.add.at(by.numbers, series.years - stock.years[0], by_numbers)
    return {"Biomass": 0.5 * (residuals**2).sum(axis=0)}


def expected_index(stock: Stock, history: History) -> Floats:
    """Observations × parameter vectors, with each fleet's catchability at its best value."""
    series = stock.index
    expected = history.selected_t[series.years - stock.years[0], :, series.fleets]
    for own in series.groups:
        precision = series.sds[own] ** -2
        expected[own] *= np.exp(precision @ np.log(series.values[own, None] / expected[own]) / precision.sum())
    return expected


def _index(stock: Stock, history: History, by: Adjoints) -> dict[str, Floats]:
    series, sds = stock.index, stock.index.sds[:, None]
    residuals = np.log(series.values[:, None] / expected_index(stock, history)) / sds
    where = (series.years - stock.years[0], slice(None), series.fleets)
    np.subtract.at(by.selected_t, where, residuals / sds / history.selected_t[where])
    labels = series.labels(stock.fleets)
    return {f"Index: {labels[own[0]]}": 0.5 * (residuals[own] ** 2).sum(axis=0) for own in series.groups}


def expected_warmth(model: Model, values: Values) -> Floats:
    """The temperatures, less their mean, that the free year classes point to. Parameter vectors × years."""
    log_ycs = values.log_ycs[:, model.calendar.free & model.calendar.has_temperature]
    return (log_ycs - values.log_scale[:, None]) / values.slope[:, None]


def _year_classes(model: Model, values: Values, by: Adjoints) -> dict[str, Floats]:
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
        centred = values.log_ycs[:, loose] - values.log_ycs[:, calendar.free].mean(axis=1, keepdims=True)
        by.log_ycs[:, loose] += centred / variance
        by.log_ycs[:, calendar.free] -= centred.sum(axis=1, keepdims=True) / variance / calendar.free.sum()
        found["Year class prior"] = 0.5 * (centred**2).sum(axis=1) / variance
    return found


def _penalty(history: History, by: Adjoints) -> dict[str, Floats]:
    total = np.maximum(history.wanted_rates.sum(axis=-1, keepdims=True), HIGHEST_RATE)
    excess = np.log(total / HIGHEST_RATE)
    by.selected_t[:-1] -= 2 * CAP_PENALTY * excess * (history.wanted_rates / total) / history.selected_t[:-1]
    return {PENALTY: CAP_PENALTY * (excess**2).sum(axis=(0, 2))}
