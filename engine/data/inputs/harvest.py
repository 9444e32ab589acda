"""A data set as the harvest method's `Survey`."""

import pandas as pd

from ...errors import Problem, listed, quoted, refuse
from ...harvest.counts import tally_survey
from ...harvest.survey import Survey, number_key, weight_key
from ..dataset import DataSet
from ..schema.harvest import MOST_SPECIES, unusable_species
from .harvest_adjustments import read_adjustments
from .harvest_boats import read_flights, read_interviews
from .harvest_catch import of_our_species, read_catch
from .harvest_days import days_and_strata
from .harvest_monitoring import read_monitoring
from .notes import Notes
from .weekends import read_weekends

MOST_AREAS = 200
MOST_DAYS_TIMES_AREAS = 20_000


def harvest_input(data: DataSet) -> Survey:
    """Build the input of the harvest estimate from a data set.

    Parameters
    ----------
    data : DataSet
        With the flights and interviews of an aerial-access survey.

    Returns
    -------
    Survey
        For `engine.harvest.estimate_harvest`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    refuse(data.lacks(tables=("flights", "interviews"), settings=("species",)) or _species_problems(data))
    notes = Notes()
    weekends = read_weekends(data, notes)
    refuse(notes.problems)
    listed_days, strata = days_and_strata(data, weekends, notes)
    days = listed_days.loc[listed_days["surveyed"], ["date", "stratum"]].reset_index(drop=True)
    dates, areas = pd.Index(days["date"]), tuple(data.tables["flights"]["area"].unique())
    if len(areas) > MOST_AREAS or len(areas) * len(days) > MOST_DAYS_TIMES_AREAS:
        message = (
            f"There are {len(areas):,} areas and {len(days):,} days. The limits are {MOST_AREAS} areas, and "
            f"{MOST_DAYS_TIMES_AREAS:,} days × areas."
        )
        notes.problems.append(Problem(message, "Join small areas, or estimate each year apart.", "flights"))
    flights = read_flights(data, dates, areas, notes)
    interviews, ramps = read_interviews(data, dates, areas, notes)
    kept, kept_kg, mean_weights = read_catch(data, interviews["status"] == "interviewed", notes)
    adjustments = read_adjustments(data, {name for name, mean in mean_weights.items() if mean.kg}, notes)
    monitoring, truth = read_monitoring(data, listed_days, weekends, areas, ramps, notes), _truth(data, notes)
    refuse(notes.problems)

    survey = Survey(
        data.setting("species"), areas, ramps, strata, days, flights, interviews, kept, kept_kg, mean_weights,
        adjustments, monitoring, truth, tuple(notes.warnings),
    )  # fmt: skip
    tally_survey(survey)
    return survey


def _species_problems(data: DataSet) -> list[Problem]:
    species = data.setting("species")
    if not 0 < len(species) <= MOST_SPECIES:
        message = f"It lists {len(species):,} species, and must list from 1 to {MOST_SPECIES}."
        return [Problem(message, "List the interviews' columns of fish kept.", setting="species")]
    if clashes := unusable_species(species):
        message = f"{listed(map(quoted, clashes))} is listed twice, or is the name of another column."
        return [Problem(message, "List each column of fish kept once.", setting="species")]
    remedy = "Read the files again with this species in the species setting."
    return [
        Problem("This column was not read.", remedy, "interviews", column=name)
        for name in species
        if name not in data.tables["interviews"]
    ]


def _truth(data: DataSet, notes: Notes) -> dict[str, float]:
    if "true_harvest" not in data.tables:
        return {}
    table = of_our_species(data, "true_harvest", notes).reindex(columns=["species", "number", "kg"])
    return {
        key(data.setting("species")[position]): float(amount)
        for key, column in ((number_key, "number"), (weight_key, "kg"))
        for position, amount in table.groupby("species")[column].sum(min_count=1).dropna().items()
    }
