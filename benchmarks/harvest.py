"""The two-stage bootstrap of a survey at the paper's scale, against a pandas loop over the resamples."""

import time

import numpy as np
import pandas as pd

from baglimit.engine import read_data_set
from baglimit.engine.data.inputs.harvest import harvest_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.harvest import simulate_survey
from baglimit.engine.harvest import Survey, best_plan, estimate_harvest, mean_profile
from baglimit.engine.harvest.counts import UNUSABLE_RATIO, tally_survey

from .measuring import heading, peak_megabytes, report, seconds

DRAWS = 1000


def survey_of(boats: int) -> Survey:
    """Every day is flown, which spares the loop the regression."""
    return harvest_input(read_data_set(csv_files(simulate_survey(boats=boats, unflown_days=0).tables)))


def pandas_loop(survey: Survey, draws: int) -> pd.DataFrame:
    """The unadjusted totals of each resample. Copies and flight times are worked out once, outside the loop."""
    tally, keys, random = tally_survey(survey), list(survey.measures), np.random.default_rng(1)
    spells = tally.spells
    rows = pd.DataFrame(spells.values, columns=keys).assign(seen=tally.sightings).mul(spells.weight, axis=0)
    rows = rows.assign(boat=spells.boat, area=spells.area)
    boats = {day: group.drop_duplicates() for day, group in rows["boat"].groupby(spells.day)}
    counts = survey.flights.groupby(["day", "area"], as_index=False)["boats"].agg(counted="sum", flights="size")
    totals = []
    for _ in range(draws):
        days = survey.days.groupby("stratum").sample(frac=1, replace=True, random_state=random)
        days = days.reset_index(names="day").reset_index(names="slot")
        drawn = {
            slot: boats[day].sample(frac=1, replace=True, random_state=random)
            for slot, day in days["day"].items()
            if day in boats
        }
        sums = pd.concat(drawn, names=["slot"]).reset_index("slot").merge(rows).groupby(["slot", "area"]).sum()
        cells = days.merge(counts).join(sums, on=["slot", "area"]).fillna(dict.fromkeys(sums, 0))
        cells = cells.set_index(["stratum", "area"]).sort_index()
        usable = (cells["seen"] > 0) & (cells["counted"] < UNUSABLE_RATIO * cells["seen"])
        lenders = cells[keys].assign(lent=cells["seen"] / cells["flights"]).mul(usable, axis=0).groupby(level=[0, 1])
        pooled = lenders.transform("sum")
        borrowed = pooled[keys].mul(cells["counted"] / cells["flights"] / pooled["lent"], axis=0)
        by_day = (
            cells[keys].mul((cells["counted"] / cells["seen"]).clip(lower=1), axis=0).where(usable, borrowed, axis=0)
        )
        mean_days = by_day.groupby(level=[0, 1]).mean().groupby(level=0).sum()
        totals.append(survey.strata["days"] @ mean_days)
    return pd.DataFrame(totals)


def main() -> None:
    survey = survey_of(10_000)
    heading(f"Harvest survey: {DRAWS:,} bootstraps of {len(survey.days)} days, 4 areas and about 10,000 boats")
    fast = seconds(lambda: estimate_harvest(survey, DRAWS))
    report("The whole estimate, with its tables", fast, "s", most=1)
    report("Memory of the whole process", peak_megabytes(lambda: estimate_harvest(survey, DRAWS)), "MB", most=500)

    start = time.perf_counter()
    looped = pandas_loop(survey, DRAWS)
    slow = time.perf_counter() - start
    result = estimate_harvest(survey, DRAWS)
    ours = pd.DataFrame(result.unadjusted_draws)
    np.testing.assert_allclose(ours.mean(), looped.mean(), rtol=0.02)
    np.testing.assert_allclose(ours.std(), looped.std(), rtol=0.12)
    report("A pandas loop over the resamples", slow, "s")
    report("Speed against the loop", slow / fast, "×", least=30)
    report("The mean day's profile, with bands from 200 draws", seconds(lambda: mean_profile(survey), 3), "s")
    report("The best split of a budget of days", 1000 * seconds(lambda: best_plan(result, 60), 50), "ms")

    large = survey_of(100_000)
    larger = seconds(lambda: estimate_harvest(large, DRAWS), 3)
    report("Ten times the boats", larger, "s")
    report("Time at ten times the boats, against the first", larger / fast, "×", most=10)
    report("Memory at ten times the boats", peak_megabytes(lambda: estimate_harvest(large, DRAWS)), "MB")


if __name__ == "__main__":
    main()
