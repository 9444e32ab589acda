"""The stock from its unfished state to the year after the last catch, and the exact gradient back through it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from . import dynamics
from .dynamics import CORNER, HIGHEST_RATE, TINY
from .parameters import Adjoints, ParameterValues, StockModel

_CELLS_AT_ONCE = 400_000


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Arrays are years × parameter vectors × ages or fleets."""

    virgin_recruits: Floats
    numbers: Floats
    """At the start of each year, up to the year after the last catch."""
    selected_t: Floats
    """In the middle of the same years, before any catch."""
    rates: Floats
    escaped: Floats
    wanted_rates: Floats
    """The rates that the catches would need, were there no cap."""
    logits: Floats | None = None
    """Years × parameter vectors, if the total rates were given and did not follow from the catches."""

    @property
    def gaps(self) -> Floats:
        """Years × parameter vectors: ln of the total rate that the catch needs ÷ that which was given."""
        assert self.logits is not None
        needed = self.wanted_rates.sum(axis=-1)
        return np.log(np.where(needed > 0, needed / dynamics.rate_of_logit(self.logits)[0], 1.0))


def batches(model: StockModel, vectors: Floats) -> list[Floats]:
    """Parameter vectors in groups whose histories are small enough to hold."""
    size = max(1, _CELLS_AT_ONCE // (len(model.stock.years) * model.stock.biology.plus_age))
    return np.array_split(vectors, -(-len(vectors) // size))


def run_history(model: StockModel, values: ParameterValues, logits: Floats | None = None) -> Trajectory:
    stock, biology = model.stock, model.stock.biology
    years, count, fleets = len(stock.years), len(values.slope), len(stock.fleets)
    half = dynamics.half_year_survival(values.natural_mortality) * np.ones(biology.plus_age)
    unfished = dynamics.per_recruit(half**2)
    virgin_recruits = values.virgin_biomass_t / (unfished @ biology.recruited_weights_t)
    year_classes = virgin_recruits * values.ycs.T[model.calendar.first_catch :]

    numbers, escaped = np.empty((years + 1, *half.shape)), np.empty((years, *half.shape))
    selected, rates = np.empty((years + 1, count, fleets)), np.empty((years, count, fleets))
    now = numbers[0] = virgin_recruits[:, None] * unfished
    given = None if logits is None else dynamics.capped(dynamics.rate_of_logit(logits)[0])[0][..., None]
    for year, catch in enumerate(stock.catch_t):
        mid_year = now * half
        selected[year] = dynamics.selected_biomass(mid_year, values.selectivity, biology.weights_t)
        wanted = catch / selected[year]
        if given is None:
            rates[year] = dynamics.allowed_rates(wanted)
        else:
            rates[year] = wanted * given[year] / (wanted.sum(axis=1, keepdims=True) + TINY)
        escaped[year] = 1 - dynamics.share_removed(rates[year], values.selectivity)
        recruits = dynamics.recruits(biology, now, year_classes[year], values.virgin_biomass_t, values.steepness)
        now = numbers[year + 1] = dynamics.a_year_older(mid_year * escaped[year] * half, recruits)
    selected[-1] = dynamics.selected_biomass(now * half, values.selectivity, biology.weights_t)
    return Trajectory(
        virgin_recruits, numbers, selected, rates, escaped, stock.catch_t[:, None] / selected[:-1], logits
    )


def zero_adjoints(values: ParameterValues, history: Trajectory | None = None) -> Adjoints:
    """A gradient of 0, to add to."""
    over_time = (history.numbers, history.selected_t, history.rates[..., 0]) if history else (np.zeros(0),) * 3
    like = (values.virgin_biomass_t, values.natural_mortality, values.selectivity, values.slope, values.log_scale)
    more = (values.log_ycs, values.steepness, values.index_extra_sd)
    return Adjoints(*(np.zeros(array.shape) for array in (*like, *more, *over_time)))


def backpropagate(model: StockModel, values: ParameterValues, history: Trajectory, by: Adjoints) -> None:
    """Carry the gradients by numbers and by selected biomass back to the quantities that `run_history` was given."""
    biology, selectivity, numbers = model.stock.biology, values.selectivity, history.numbers
    years, steepness = len(history.rates), values.steepness
    half = dynamics.half_year_survival(values.natural_mortality)
    weights, whole = half * biology.weights_t, half**2 * np.ones(biology.plus_age)
    selected_weights = selectivity * weights[:, None]
    next_age = np.minimum(np.arange(1, biology.plus_age + 1), biology.plus_age - 1)
    total = history.wanted_rates.sum(axis=-1, keepdims=True)
    near_cap = (total > HIGHEST_RATE - CORNER).any(axis=(1, 2))
    rate_per_tonne = history.wanted_rates / history.selected_t[:-1]
    if biology.steepness < 1:
        biomass = numbers[:-1] @ biology.recruited_weights_t + TINY
        depletion = biomass / values.virgin_biomass_t
        elasticity = (1 - steepness) / (divisor := 1 - steepness + (5 * steepness - 1) * depletion)
        recruits_per_tonne = numbers[1:, :, 0] * elasticity / biomass

    # The gradient by the share of each age that escapes.
    by_escaped = np.empty_like(history.escaped)
    by.numbers[-1] += dynamics.share_removed(by.selected_t[-1], selected_weights)
    for year in range(years - 1, -1, -1):
        by_survivors = by.numbers[year + 1].take(next_age, axis=1) * whole
        np.multiply(by_survivors, numbers[year], out=by_escaped[year])
        relief = np.einsum("bfa,ba->bf", selectivity, by_escaped[year])
        if history.logits is not None:
            split = history.wanted_rates[year] / (total[year] + TINY)
            mean = (relief * split).sum(axis=1, keepdims=True)
            by.total_rates[year] = -mean[:, 0]
            relief = (relief - mean) * (history.rates[year].sum(axis=1, keepdims=True) / (total[year] + TINY))
        elif near_cap[year]:
            relief = _through_cap(relief, history.wanted_rates[year], total[year])
        by.selected_t[year] += relief * rate_per_tonne[year]
        by_survivors *= history.escaped[year]
        by.numbers[year] += by_survivors + dynamics.share_removed(by.selected_t[year], selected_weights)
        if biology.steepness < 1:
            by_biomass = by.numbers[year + 1, :, 0] * recruits_per_tonne[year]
            by.numbers[year] += by_biomass[:, None] * biology.recruited_weights_t
            by.log_virgin_biomass -= by_biomass * biomass[year]

    by.selectivity += by.selected_t.transpose(1, 2, 0) @ numbers.transpose(1, 0, 2) * weights[:, None]
    by.selectivity -= history.rates.transpose(1, 2, 0) @ by_escaped.transpose(1, 0, 2)
    by_log_recruits, by_log_unfished = by.numbers[1:, :, 0] * numbers[1:, :, 0], by.numbers[0] * numbers[0]
    by_log_virgin_recruits = by_log_recruits.sum(axis=0) + by_log_unfished.sum(axis=1)
    by.log_ycs[:, model.calendar.first_catch :][:, :years] += by_log_recruits.T
    by.log_virgin_biomass += by_log_virgin_recruits
    if "steepness" in model.columns:
        by.steepness += (by_log_recruits * (1 / steepness - (5 * depletion - 1) / divisor)).sum(axis=0)
    if model.stock.estimate_natural_mortality:
        years_lived = np.tile(biology.ages - 1, (len(half), 1))
        years_lived[:, -1] += 1 / np.expm1(values.natural_mortality)
        mean_lived = (numbers[0] * years_lived) @ biology.recruited_weights_t / values.virgin_biomass_t
        by.natural_mortality += by_log_virgin_recruits * mean_lived - (by_log_unfished * years_lived).sum(axis=1)
        by.natural_mortality -= np.einsum("yba,yba->b", by_escaped, history.escaped)
        by.natural_mortality -= 0.5 * np.einsum("ybf,ybf->b", by.selected_t, history.selected_t)


def _through_cap(by_rates: Floats, wanted: Floats, total: Floats) -> Floats:
    """A gradient by the rates allowed, as one by the rates wanted."""
    allowed, slope = dynamics.capped(total)
    return (by_rates * allowed + (by_rates * wanted).sum(axis=1, keepdims=True) * (slope - allowed / total)) / total
