"""A grid of rules from recorded trips, with the fit, against a loop over the records."""

from dataclasses import replace

import numpy as np
import pandas as pd

from baglimit.engine import DataSet, limits, read_data_set
from baglimit.engine.data import limits_input

from .measuring import heading, peak_megabytes, report, seconds

RECORDS, LIMIT, BAGS, SIZES = 100_000, 10, range(1, 21), range(25, 36)


def survey(most_anglers: int) -> DataSet:
    """Private boats of up to 6, and one party in ten on a headboat if there are any. Released fish were measured."""
    random = np.random.default_rng(1)
    anglers = random.integers(1, 7, RECORDS)
    if most_anglers > 6:
        anglers[::10] = random.integers(7, most_anglers + 1, RECORDS // 10)
    legal = random.poisson(anglers * random.gamma(1.1, 3 / 1.1, RECORDS)) * (random.random(RECORDS) > 0.2)
    trips = pd.DataFrame({"anglers": anglers, "kept": np.minimum(legal, LIMIT * anglers), "expansion": 1 + anglers % 3})
    length = np.arange(20, 70)
    fish = np.round(1000 * np.exp(-0.5 * (np.log(length / 31) / 0.22) ** 2))
    lengths = pd.DataFrame({"length": length, "kept": fish * (length >= 27), "released": fish * (length < 27)})
    files = {
        f"{name}.csv": table.to_csv(index=False).encode() for name, table in (("trips", trips), ("lengths", lengths))
    }
    settings = {"current_bag_limit": LIMIT, "current_min_size": 27, "weight_a": 0.02, "weight_b": 3}
    return read_data_set(files, settings=settings)


def measure(title: str, data: DataSet, most_seconds: float) -> None:
    def with_the_fit() -> limits.Grid:
        return limits.grid(limits_input(replace(data, _worked_out={})), BAGS, SIZES)

    rows = data.tables["trips"][["anglers", "kept", "expansion"]].to_numpy().tolist()

    def loop(bag_limit: int) -> float:
        return sum(weight * min(kept, anglers * bag_limit) for anglers, kept, weight in rows)

    np.testing.assert_allclose(with_the_fit().values["harvest_number"][3, 2], loop(4), rtol=1e-9)
    fast, slow = seconds(with_the_fit), len(BAGS) * len(SIZES) * seconds(lambda: loop(4))
    heading(f"Limits: 20 × 11 rules from {RECORDS:,} records, {title}")
    report("The fit and the grid", fast, "s", most=most_seconds)
    report("A loop that only cuts each record at the limit (220 × one rule)", slow, "s")
    report("Peak memory", peak_megabytes(with_the_fit), "MB", most=500)


def main() -> None:
    measure("with up to 6 anglers", survey(6), 0.5)
    measure("with headboats of up to 60", survey(60), 2)


if __name__ == "__main__":
    main()
