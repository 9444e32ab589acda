"""Where the history leaves the stock: all that a projection needs, so that it never runs the history again."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .history import Trajectory
from .parameters import ParameterValues, StockModel
from .yields import maximum_yield


@dataclass(frozen=True, eq=False)
class States:
    """The first axis is that of the draws. A best fit has one."""

    numbers: Floats
    """At age, at the start of the year after the last catch."""
    previous_numbers: Floats
    """At age, at the start of the year of the last catch."""
    selectivity: Floats
    natural_mortality: Floats
    steepness: Floats
    virgin_recruits: Floats
    virgin_biomass_t: Floats
    bmsy_t: Floats
    msy_t: Floats
    msy_rate: Floats
    """The sum of the fleets' exploitation rates at MSY."""
    past_ycs: Floats
    """The year classes that a stochastic projection resamples."""
    coming_ycs: Floats
    """From the year after the last catch, as far as temperature is known. NaN in a gap."""


def end_states(model: StockModel, values: ParameterValues, history: Trajectory) -> States:
    stock, calendar, virgin = model.stock, model.calendar, values.virgin_biomass_t
    # Yield per tonne of unfished stock is the same in every draw, unless M, steepness or a selectivity is estimated.
    differ = {"natural_mortality", "steepness"} & model.columns.keys() or any(fleet.estimated for fleet in stock.fleets)
    rows = slice(None if differ else 1)
    best = maximum_yield(
        stock.biology,
        values.natural_mortality[rows],
        values.selectivity[rows],
        stock.msy_shares,
        values.steepness[rows],
    )
    coming = calendar.years >= stock.current_year
    return States(
        numbers=history.numbers[-1].copy(),
        previous_numbers=history.numbers[-2].copy(),
        selectivity=values.selectivity,
        natural_mortality=values.natural_mortality,
        steepness=values.steepness,
        virgin_recruits=history.virgin_recruits,
        virgin_biomass_t=virgin,
        bmsy_t=best.biomass * virgin,
        msy_t=best.catch * virgin,
        msy_rate=best.rate * np.ones_like(virgin),
        past_ycs=values.ycs[:, calendar.averaged],
        coming_ycs=np.where(calendar.has_temperature[coming], values.ycs[:, coming], np.nan),
    )
