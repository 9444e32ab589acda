"""Bias, and the coverage of the 90% interval, over simulated surveys whose true totals are known."""

import sys
from collections.abc import Sequence

import numpy as np
import pandas as pd

from baglimit.engine import InputError, read_data_set
from baglimit.engine.data.inputs.harvest import harvest_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.harvest import simulate_survey
from baglimit.engine.harvest import estimate_harvest, plan

from .measuring import heading, report

SURVEYS = 200
DESIGNS = {
    "the paper's design, 45 days and 10,000 boats": ((21, 8, 8, 8), 10_000),
    "a small survey, 20 days and 2,500 boats": ((5, 5, 5, 5), 2_500),
}
MEASURES = ("snapper_weight_kg", "kahawai_number", "fisher_trips")
_FOR_CHECKS_ONLY = ("weather", "holidays", "camera", "outside_hours", "on_water", "true_harvest")


def outcome(seed: int, days: Sequence[int], boats: int) -> list[dict[str, object]]:
    """A row for each measure, or none if the survey is refused for a stratum with no usable day."""
    simulation = simulate_survey(seed, boats=boats, days=days)
    files = csv_files({name: table for name, table in simulation.tables.items() if name not in _FOR_CHECKS_ONLY})
    try:
        result = estimate_harvest(harvest_input(read_data_set(files)), 500, seed=seed)
    except InputError as error:
        if "no usable" not in str(error):
            raise
        return []
    return [
        {
            "measure": key,
            "error": result.totals[key].estimate / simulation.truth[key] - 1,
            "covered": result.totals[key].low <= simulation.truth[key] <= result.totals[key].high,
            "cv": result.totals[key].cv,
            "planned_cv": plan(result, measure=key).cv,
        }
        for key in MEASURES
    ]


def summarise(design: str, outcomes: Sequence[list[dict[str, object]]]) -> None:
    heading(f"Harvest survey: {len(outcomes)} simulations of {design}")
    report("Refused, for a stratum with no usable day", 100 * outcomes.count([]) / len(outcomes), "%")
    for key, rows in pd.DataFrame([row for survey in outcomes for row in survey]).groupby("measure", sort=False):
        errors, covered = 100 * rows["error"], 100.0 * rows["covered"]
        report(f"{key}: bias (standard error {errors.sem():.1f})", errors.mean(), "%")
        report(f"{key}: coverage (standard error {covered.sem():.1f})", covered.mean(), "%")
        report(f"{key}: standard deviation of the error", errors.std(), "%")
        report(f"{key}: the bootstrap's CV, root mean square", 100 * np.sqrt(np.mean(rows["cv"] ** 2)), "%")
        report(f"{key}: the planner's CV, root mean square", 100 * np.sqrt(np.mean(rows["planned_cv"] ** 2)), "%")


def main(surveys: int = SURVEYS) -> None:
    for design, (days, boats) in DESIGNS.items():
        summarise(design, [outcome(seed, days, boats) for seed in range(surveys)])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
