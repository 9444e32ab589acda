"""What is estimated, on the scales where the priors are flat, and the model's quantities that follow from it."""

from dataclasses import dataclass
from functools import cached_property
from math import log

import numpy as np
from scipy.special import expit, logit

from ..arrays import Floats, Integers
from .dynamics import limb_distances, selectivity_at_age
from .stock import LEAST_STEEPNESS, Fleet, Stock, log_sd
from .year_classes import YearClassCalendar, calendar_of, strength_gradients, strengths

NARROWEST_LIMB = 0.1


@dataclass(frozen=True)
class Parameter:
    """The start and the bounds are on the fitting scale: a logarithm, except for the slope and steepness."""

    name: str
    label: str
    start: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class StockModel:
    """A stock, with the parameters that are to be estimated for it."""

    stock: Stock
    calendar: YearClassCalendar
    parameters: tuple[Parameter, ...]

    @cached_property
    def columns(self) -> dict[str, int]:
        return {parameter.name: column for column, parameter in enumerate(self.parameters)}

    @cached_property
    def ycs_columns(self) -> Integers:
        return np.array([self.columns[f"ycs.{year}"] for year in self.calendar.years[self.calendar.free]], dtype=int)

    @cached_property
    def low(self) -> Floats:
        return np.array([parameter.low for parameter in self.parameters])

    @cached_property
    def high(self) -> Floats:
        return np.array([parameter.high for parameter in self.parameters])

    @property
    def estimated(self) -> int:
        """Free year classes have a mean of 1, unless they are let off it, which takes one away."""
        return len(self.parameters) - bool(len(self.ycs_columns) and self.calendar.sums_to_one)


@dataclass(frozen=True, eq=False)
class ParameterValues:
    """The model's quantities. The first axis of each is that of the parameter vectors."""

    virgin_biomass_t: Floats
    natural_mortality: Floats
    limbs: Floats
    """The ages full, left and right, for each fleet."""
    selectivity: Floats
    slope: Floats
    log_scale: Floats
    """ln α, at the mean temperature."""
    log_ycs: Floats
    ycs: Floats
    steepness: Floats
    index_extra_sd: Floats
    """For each index: the error of its logarithm beyond the stated one."""


def model_of(stock: Stock) -> StockModel:
    calendar, recruitment, mortality = calendar_of(stock), stock.recruitment, log(stock.biology.natural_mortality)
    found = []
    if stock.virgin_biomass_t is None:
        low = log(min(stock.catch_t.sum(axis=1).max() / 2 or np.inf, stock.biomass.values.min(initial=np.inf) / 100))
        high = log(max(1000 * stock.catch_t.sum(), 100 * stock.biomass.values.max(initial=0)))
        if stock.priors.virgin_biomass_t:
            centre, reach = log(stock.priors.virgin_biomass_t), 6 * stock.priors.virgin_biomass_sd
            low, high = min(low, centre - reach), max(high, centre + reach)
        found.append(Parameter("virgin_biomass", "Unfished biomass (t)", (low + high) / 2, low, high))
    if stock.estimate_natural_mortality:
        found.append(Parameter("natural_mortality", "Natural mortality", mortality, mortality - 2.3, mortality + 1.6))
    if stock.priors.steepness_sd:
        start = float(logit(steepness_share(stock.biology.steepness)))
        found.append(Parameter("steepness", "Steepness", start, -10, 10))
    for fleet in stock.fleets:
        found += _selectivity_parameters(fleet, stock.biology.plus_age)
    if stock.estimate_index_extra_cv:
        span = np.log([np.clip(stock.index_extra_cv or 0.2, 0.01, 3), 0.01, 3]).tolist()
        found += [Parameter(f"index_extra_cv.{name}", f"Extra error, {name}", *span) for name in stock.index_names]
    if recruitment.uses_temperature and recruitment.slope is None:
        # Fitted per standard deviation of temperature, so that its unit does not matter.
        found.append(Parameter("temperature_slope", "Slope of ln year class strength on temperature", 0.4, -4, 4))
    if recruitment.uses_temperature and recruitment.is_free:
        found.append(Parameter("temperature_scale", "Year class strength at the mean temperature", 0, -6, 4))
    found += [Parameter(f"ycs.{year}", f"Year class {year}", 0, -12, 12) for year in calendar.years[calendar.free]]
    return StockModel(stock, calendar, tuple(found))


def steepness_share(steepness: float | Floats) -> float | Floats:
    """How far it lies along its range, from 0.2 to 1."""
    return (steepness - LEAST_STEEPNESS) / (1 - LEAST_STEEPNESS)


def _selectivity_parameters(fleet: Fleet, plus_age: int) -> list[Parameter]:
    oldest = plus_age if "age_right" in fleet.estimated else min(plus_age, fleet.age_right - NARROWEST_LIMB)
    ranges = {
        "age_full": ("Age fully selected", fleet.age_full, min(0.5, oldest / 2), oldest),
        "age_left": ("Younger age half selected", fleet.age_full - fleet.age_left, NARROWEST_LIMB, 2 * plus_age),
        "age_right": ("Older age half selected", fleet.age_right - fleet.age_full, NARROWEST_LIMB, 20 * plus_age),
    }
    return [
        Parameter(f"{age}.{fleet.name}", f"{label}, {fleet.name}", log(min(max(start, low), high)), log(low), log(high))
        for age, (label, start, low, high) in ranges.items()
        if age in fleet.estimated
    ]


def values_of(model: StockModel, vectors: Floats) -> ParameterValues:
    """Unpack parameter vectors, one a row."""
    stock, columns, count = model.stock, model.columns, len(vectors)

    def positive(name: str, otherwise: float | Floats) -> Floats:
        return np.exp(vectors[:, columns[name]]) if name in columns else np.zeros(count) + otherwise

    limbs = np.empty((count, len(stock.fleets), 3))
    for position, fleet in enumerate(stock.fleets):
        full = limbs[:, position, 0] = positive(f"age_full.{fleet.name}", fleet.age_full)
        limbs[:, position, 1] = full - positive(f"age_left.{fleet.name}", full - fleet.age_left)
        limbs[:, position, 2] = full + positive(f"age_right.{fleet.name}", fleet.age_right - full)
    slope = np.full(count, stock.recruitment.slope or 0.0)
    if "temperature_slope" in columns:
        slope = vectors[:, columns["temperature_slope"]] / model.calendar.temperature_spread
    log_ycs, log_scale = strengths(
        model.calendar, slope, np.log(positive("temperature_scale", 1.0)), vectors[:, model.ycs_columns]
    )
    steepness = np.full(count, stock.biology.steepness)
    if "steepness" in columns:
        steepness = LEAST_STEEPNESS + (1 - LEAST_STEEPNESS) * expit(vectors[:, columns["steepness"]])
    extra = [positive(f"index_extra_cv.{name}", log_sd(stock.index_extra_cv)) for name in stock.index_names]
    return ParameterValues(
        positive("virgin_biomass", stock.virgin_biomass_t or 0.0),
        positive("natural_mortality", stock.biology.natural_mortality),
        limbs,
        selectivity_at_age(stock.biology, limbs[..., 0], limbs[..., 1], limbs[..., 2]),
        slope,
        log_scale,
        log_ycs,
        np.exp(log_ycs),
        steepness,
        np.reshape(extra, (len(extra), count)).T,
    )


def natural_values(model: StockModel, vectors: Floats) -> Floats:
    """Each parameter in the unit that its label gives."""
    values = values_of(model, vectors)
    known = {"temperature_slope": values.slope, "steepness": values.steepness}
    for position, fleet in enumerate(model.stock.fleets):
        known[f"age_left.{fleet.name}"], known[f"age_right.{fleet.name}"] = values.limbs[:, position, 1:].T
    for name, sd in zip(model.stock.index_names, values.index_extra_sd.T, strict=True):
        known[f"index_extra_cv.{name}"] = np.sqrt(np.expm1(sd**2))
    natural = np.exp(vectors)
    natural[:, model.ycs_columns] = values.ycs[:, model.calendar.free]
    for name in known.keys() & model.columns.keys():
        natural[:, model.columns[name]] = known[name]
    return natural


@dataclass(eq=False)
class Adjoints:
    """The gradient of the objective by the model's quantities, which each term adds to."""

    log_virgin_biomass: Floats
    natural_mortality: Floats
    selectivity: Floats
    slope: Floats
    log_scale: Floats
    log_ycs: Floats
    steepness: Floats
    log_index_extra_sd: Floats
    numbers: Floats
    selected_t: Floats
    total_rates: Floats


def gradient_of(model: StockModel, values: ParameterValues, by: Adjoints) -> Floats:
    """The gradient by the parameter vectors."""
    by_slope, by_scale, by_deviations = strength_gradients(model.calendar, values.ycs, by.log_ycs)
    known = {
        "virgin_biomass": by.log_virgin_biomass,
        "natural_mortality": by.natural_mortality * values.natural_mortality,
        "temperature_slope": (by.slope + by_slope) / model.calendar.temperature_spread,
        "temperature_scale": by.log_scale + by_scale,
        "steepness": by.steepness * steepness_share(values.steepness) * (1 - values.steepness),
    }
    for name, by_extra in zip(model.stock.index_names, by.log_index_extra_sd.T, strict=True):
        known[f"index_extra_cv.{name}"] = by_extra
    for position, fleet in enumerate(model.stock.fleets):
        if fleet.estimated:
            full, left, right = values.limbs[:, position].T
            distances, widths = limb_distances(model.stock.biology.ages, full, left, right)
            pull = 2 * log(2) * distances * values.selectivity[:, position] * by.selectivity[:, position]
            by_right = (pull * np.maximum(distances, 0)).sum(axis=1)
            squeeze = 0 if "age_right" in fleet.estimated else by_right / (right - full)
            known[f"age_full.{fleet.name}"] = full * ((pull / widths).sum(axis=1) - squeeze)
            known[f"age_left.{fleet.name}"] = (pull * np.minimum(distances, 0)).sum(axis=1)
            known[f"age_right.{fleet.name}"] = by_right
    gradient = np.zeros((len(values.slope), len(model.parameters)))
    gradient[:, model.ycs_columns] = by_deviations
    for name in known.keys() & model.columns.keys():
        gradient[:, model.columns[name]] = known[name]
    return gradient
