"""A data set as the assessment's `Stock`."""

from dataclasses import fields

import numpy as np
import pandas as pd

from ...arrays import Integers
from ...errors import Problem, listed, refuse
from ...stock.stock import LEAST_STEEPNESS, Biology, Priors, Recruitment, Stock, log_sd
from ...stock.sufficiency import too_few_data
from ..dataset import DataSet
from .notes import Notes, repeats
from .stock_fleets import MOST_YEARS, catches, fleet_problems, fleets_of
from .stock_observations import age_samples, series_of

MOST_FREE_YEAR_CLASSES = 150
_STRONGEST_EFFECT = 20
"""The most that temperature may change ln YCS by, from its coldest year to its warmest."""


def stock_input(data: DataSet) -> Stock:
    """Build the input of the stock assessment from a data set.

    Parameters
    ----------
    data : DataSet
        With a catch table in tonnes, the biology's settings, and any ages, biomass estimates and indices.

    Returns
    -------
    Stock
        For `engine.stock.assess`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    names = tuple(field.name for field in fields(Biology))
    problems = data.lacks(tables=("catch", "fleets"), settings=names)
    if {"catch", "fleets"} <= data.tables.keys():
        problems += fleet_problems(data)
    refuse(problems)

    biology = Biology(*map(data.setting, names))
    notes = Notes(_biology_problems(biology))
    years, catch_t = catches(data)
    priors = _priors(data, biology, notes)
    stock = Stock(
        biology,
        fleets_of(data, biology, catch_t, notes),
        years,
        catch_t,
        _recruitment(data, years, notes),
        age_samples(data, biology, years, notes),
        series_of(data, "biomass", years, notes),
        series_of(data, "index", years, notes),
        data.setting("virgin_biomass"),
        bool(data.setting("estimate_natural_mortality")),
        tuple(notes.warnings),
        priors,
        data.setting("index_extra_cv"),
        bool(data.setting("estimate_index_extra_cv")),
        maturity_age=data.setting("maturity_age"),
    )
    refuse(notes.problems or too_few_data(stock))
    return stock


def _biology_problems(biology: Biology) -> list[Problem]:
    problems = []
    if biology.recruit_age >= biology.plus_age:
        message = f"It must be below plus_age, which is {biology.plus_age}."
        problems.append(Problem(message, "Lower it, or raise plus_age.", setting="recruit_age"))
    elif biology.weights_t[biology.recruit_age - 1] < 1e-15:
        message = "With this growth curve, fish weigh nothing at recruit_age."
        problems.append(Problem(message, "Check it, and the other growth and weight settings.", setting="growth_t0"))
    return problems


def _priors(data: DataSet, biology: Biology, notes: Notes) -> Priors:
    median, sd, steepness = data.setting("virgin_biomass_prior"), data.setting("steepness_sd"), biology.steepness
    if median and data.setting("virgin_biomass"):
        notes.warnings.append("virgin_biomass_prior has no effect, since virgin_biomass is set.")
    widest = ((steepness - LEAST_STEEPNESS) * (1 - steepness) / 2) ** 0.5
    if sd and steepness == 1:
        message = "A prior on steepness needs a mean below 1."
        notes.problems.append(Problem(message, "Set steepness to that mean, such as 0.8.", setting="steepness_sd"))
    elif sd and sd > widest:
        message = f"It is too wide for a steepness of {steepness:g}, which must stay between 0.2 and 1."
        notes.problems.append(Problem(message, f"Use {int(1000 * widest) / 1000:g} or less.", setting="steepness_sd"))
    return Priors(median, log_sd(data.setting("virgin_biomass_prior_cv")), sd)


def _recruitment(data: DataSet, years: Integers, notes: Notes) -> Recruitment:
    structure, slope = data.setting("recruitment"), data.setting("temperature_slope")
    table = data.tables.get("temperature", pd.DataFrame({"year": [], "temperature": []})).sort_values("year")
    notes.problems += repeats(table, "temperature", ["year"])
    known, temperatures = table["year"].to_numpy(dtype=np.int64), table["temperature"].to_numpy(dtype=float)
    given = (data.setting("ycs_first_year"), data.setting("ycs_last_year"))
    usual = known if len(known) else years
    first, last = (int(usual[end]) if year is None else year for end, year in zip((0, -1), given, strict=True))
    if structure == "constant":
        first, last = int(years[0]), int(years[-1])
        if len(known):
            notes.warnings.append("Temperature has no effect on the stock, since recruitment is set to constant.")
    elif structure.startswith("free"):
        first, last = max(first, int(years[0])), min(last, int(years[-1]))
        if any(year not in (None, used) for year, used in zip(given, (first, last), strict=True)):
            notes.warnings.append(f"Year classes are estimated only within the years of catch: from {first} to {last}.")
    else:
        first = max(first, int(usual[0]))
    spread = float(temperatures.std(ddof=1)) if len(known) > 1 else 1.0
    recruitment = Recruitment(
        structure, first, last, known, temperatures, slope, data.setting("temperature_sd") or spread,
        data.setting("ycs_sd"), data.setting("recruitment_weighting"), bool(data.setting("ycs_average_one")),
    )  # fmt: skip
    if not recruitment.averages_one and structure != "free":
        notes.warnings.append("Year classes average 1 all the same: ycs_average_one acts only if recruitment is free.")
    if recruitment.uses_temperature and not len(known):
        notes.problems += data.lacks(tables=("temperature",))
    elif faults := _recruitment_problems(recruitment, years):
        notes.problems += faults
    elif recruitment.uses_temperature:
        gaps = np.setdiff1d(np.arange(known[0], known[-1]), known)
        if len(gaps := np.intersect1d(gaps, years)):
            notes.warnings.append(
                f"There is no temperature for {listed(gaps)}, so it does not affect those year classes."
            )
    return recruitment


def _recruitment_problems(recruitment: Recruitment, years: Integers) -> list[Problem]:
    first, last, known = recruitment.first_year, recruitment.last_year, recruitment.temperature_years
    period = "Check ycs_first_year and ycs_last_year against the years of catch and of temperature."
    if recruitment.structure != "constant" and last <= first:
        return [Problem("The period of year classes has fewer than two years.", period, setting="ycs_first_year")]
    problems = []
    if recruitment.is_free and last - first >= MOST_FREE_YEAR_CLASSES:
        message = f"There are {last - first + 1} free year classes, and the limit is {MOST_FREE_YEAR_CLASSES}."
        problems.append(Problem(message, "Start the period later.", setting="ycs_first_year"))
    if not recruitment.uses_temperature:
        return problems
    inside = recruitment.temperatures[(known >= first) & (known <= last)]
    if not np.isin(known, years).any() or max(years[0] - known[0], known[-1] - years[-1]) > MOST_YEARS:
        message = f"Its years, {known[0]} to {known[-1]}, do not match those of the catch, {years[0]} to {years[-1]}."
        problems.append(Problem(message, "Check the first and the last.", "temperature", column="year"))
    elif len(np.unique(inside)) < 2:
        message = f"It needs at least two different temperatures from {first} to {last}."
        problems.append(Problem(message, period, "temperature", column="temperature"))
    if recruitment.is_free and recruitment.slope is not None and abs(recruitment.slope) < 1e-6:
        message = "It cannot be 0 when recruitment is free+temperature."
        problems.append(Problem(message, "Set recruitment to free instead.", setting="temperature_slope"))
    if abs(recruitment.slope or 0) * np.ptp(recruitment.temperatures) > _STRONGEST_EFFECT:
        message = "With these temperatures, it makes one year class many millions of times as strong as another."
        remedy = "Check it, and look in the temperature table for a code that stands for a missing value."
        problems.append(Problem(message, remedy, setting="temperature_slope"))
    return problems
