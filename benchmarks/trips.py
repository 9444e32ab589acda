"""A grid of rules over many trips, against a loop over the rules."""

import numpy as np
import pandas as pd

from baglimit.engine import read_data_set, trips
from baglimit.engine.data.inputs.trips import trips_input
from baglimit.engine.examples.catalogue import example_files
from baglimit.engine.trips.discards import release_shares

from .measuring import heading, peak_megabytes, report, seconds

ROWS = 100_000
BAGS, SIZES = range(1, 21), range(9, 19)


def simulated_trips() -> bytes:
    """Releases are fractions, so that no two trips are alike and none can be added up beforehand."""
    random = np.random.default_rng(1)
    anglers = random.integers(1, 7, ROWS)
    table = {
        "year": random.integers(2015, 2025, ROWS),
        "fleet": random.choice(["private", "charter", "headboat", "shore"], ROWS),
        "anglers": anglers,
        "kept": np.minimum(random.poisson(anglers * random.gamma(1, 2, ROWS)), 5 * anglers),
        "released": random.gamma(2, 3 * anglers),
        "expansion": random.uniform(10, 1000, ROWS).round(1),
    }
    return str(pd.DataFrame(table).to_csv(index=False)).encode()


def one_rule(records: trips.Records, bag: int, size: int) -> float:
    assert records.lengths is not None
    shares, fleet = release_shares(records, records.shares_at_limit, size), records.fleet
    added = np.where(
        records.at_limit, (shares.legal + shares.between_at_limit)[fleet], shares.between_under_limit[fleet]
    )
    large = records.lengths.share_from(size)
    kept = np.minimum(records.anglers * bag, (records.kept + records.released * added) * large)
    return float(records.expansion @ np.where(records.over_limit, records.kept * large, kept))


def main() -> None:
    data = read_data_set(example_files("black-sea-bass") | {"trips.csv": simulated_trips()})
    records = trips_input(data)

    def at_once() -> trips.Grid:
        return trips.grid(records, BAGS, SIZES)

    def loop() -> list[list[float]]:
        return [[one_rule(records, bag, size) for size in SIZES] for bag in BAGS]

    np.testing.assert_allclose(at_once().values["harvest_number"], loop(), rtol=1e-9)
    fast, slow = seconds(at_once, 15), seconds(loop, 3)
    heading(f"Trips: {len(BAGS)} × {len(SIZES)} rules over {len(records.kept):,} different trips")
    report("Checking and counting the rows", 1000 * seconds(lambda: trips_input(data)), "ms")
    report("All at once", 1000 * fast, "ms", most=1000)
    report("A loop over the rules, each on all trips at once", 1000 * slow, "ms")
    report("Speed against the loop", slow / fast, "×")
    report("One rule, by fleet and year", 1000 * seconds(lambda: trips.predict(records, trips.Rule(7, 12))), "ms")
    report("Memory of the whole process", peak_megabytes(at_once), "MB")


if __name__ == "__main__":
    main()
