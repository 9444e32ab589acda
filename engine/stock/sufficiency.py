"""Whether a stock has enough data to be worth fitting."""

from ..errors import Problem
from .stock import Stock


def too_few_data(stock: Stock) -> list[Problem]:
    """A problem for each thing that is to be estimated and plainly cannot be."""
    recruitment, problems = stock.recruitment, []
    needs_scale = stock.virgin_biomass_t is None and stock.priors.virgin_biomass_t is None
    add = "Add a biomass, index or ages table"
    if not stock.has_observations:
        estimated = (
            (needs_scale, "virgin_biomass", "set it"),
            (stock.estimate_natural_mortality, "estimate_natural_mortality", "change it to no"),
            (recruitment.is_free, "recruitment", "use constant or temperature"),
            (recruitment.structure == "temperature" and recruitment.slope is None, "temperature_slope", "set it"),
        )
        message = "There are no observations to estimate it from: catches alone are too few data."
        problems = [Problem(message, f"{add}, or {how}.", setting=name) for asked, name, how in estimated if asked]
    elif needs_scale and not stock.catch_t.any() and not len(stock.biomass.years):
        message = "It cannot be estimated: with no catch at all, only a biomass estimate can give the stock's size."
        problems.append(Problem(message, "Add a biomass table, or set it.", setting="virgin_biomass"))
    if recruitment.is_free and recruitment.last_year <= recruitment.first_year:
        message = "Fewer than two free year classes fall within the years of catch."
        problems.append(Problem(message, "Start the period earlier.", setting="ycs_first_year"))
    return problems
