"""The bag fit on a million bags, against a general optimiser that gives point estimates alone."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import optimize, stats

from baglimit.engine import DataSet, bags, read_data_set
from baglimit.engine.arrays import Floats
from baglimit.engine.data.inputs.bags import angler_bags

from .measuring import heading, report, seconds

ROWS = 1_000_000


def simulated(surveys: int) -> DataSet:
    random = np.random.default_rng(1)
    survey = random.integers(surveys, size=ROWS)
    limit = random.choice([4, 6, 10], surveys)[survey]
    caught = random.negative_binomial(random.uniform(1, 4, surveys)[survey] / 3, 1 / 4)
    kept = np.where(random.random(ROWS) < 0.3, caught, np.minimum(caught, limit))
    table = pd.DataFrame({"survey": survey, "bag_limit": limit, "kept": kept})
    return read_data_set({"bags.csv": table.to_csv(index=False).encode()})


def general_optimiser(counted: bags.Bags) -> Floats:
    def misfit(values: Floats) -> float:
        k, p, share = values[2:][counted.survey] / (values[0] - 1), 1 / values[0], values[1]
        chance = stats.nbinom.pmf(counted.kept, k, p) * np.where(counted.over_limit, share, 1)
        chance += counted.at_limit * (1 - share) * stats.nbinom.sf(counted.limit, k, p)
        return float(-np.average(np.log(chance + 1e-300), weights=counted.trips))

    count = len(counted.surveys)
    bounds = [(1.001, 100), (1e-6, 1), *[(0.01, 100)] * count]
    options = {"ftol": 1e-13, "gtol": 1e-8, "maxfun": 100_000}
    return optimize.minimize(misfit, [3, 0.5, *[2] * count], bounds=bounds, options=options).x[:2]


def count_afresh(data: DataSet) -> bags.Bags:
    """A data set remembers what it has counted from its own tables."""
    return angler_bags(replace(data, tables=dict(data.tables)))


def main() -> None:
    for surveys in (5, 50, 500):
        data = simulated(surveys)
        counted = angler_bags(data)
        heading(f"Bags: {ROWS:,} rows in {surveys} surveys")
        counting, fitting = seconds(partial(count_afresh, data)), seconds(partial(bags.fit, counted))
        quick = seconds(partial(bags.estimate, counted))
        report("Counting the rows", 1000 * counting, "ms")
        report("The fit, with every interval", 1000 * fitting, "ms")
        report("Both", counting + fitting, "s", most=1)
        report("1,000 draws", 1000 * seconds(partial(bags.draw, counted, 1000)), "ms")
        report("Point estimates alone", 1000 * quick, "ms")
        if surveys <= 50:
            found = bags.estimate(counted)
            np.testing.assert_allclose(
                general_optimiser(counted), np.array([found.bag_shape, found.bag_noncompliance], float), rtol=1e-3
            )
            slow = seconds(partial(general_optimiser, counted), 1)
            report("Point estimates by L-BFGS-B", 1000 * slow, "ms")
            report("Speed against L-BFGS-B", slow / quick, "×")


if __name__ == "__main__":
    main()
