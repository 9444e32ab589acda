"""Reading a large, untidy table, beside pandas reading the same file with no checks."""

import io
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from baglimit.engine import read_data_set

from .measuring import heading, peak_megabytes, report, seconds


def write_trips(path: Path, rows: int) -> None:
    """Semicolons, decimal commas, a title, synonyms, an unused column, and a weight that seldom repeats."""
    random = np.random.default_rng(1)
    table = pd.DataFrame(
        {
            "Site": random.choice([f"Ramp {number}" for number in range(200)], rows),
            "Year": random.integers(2005, 2025, rows),
            "Mode": random.choice(["private", "charter", "headboat"], rows),
            "Anglers": random.integers(1, 7, rows),
            "Harvest": random.poisson(3, rows),
            "Discards": random.poisson(5, rows),
            "Survey weight": random.lognormal(5, 1, rows).round(3),
        }
    )
    path.write_text("Intercept survey\n\n" + table.to_csv(index=False, sep=";", decimal=","))


def write_catch(path: Path, rows: int) -> None:
    """A row for each species and fate of an interview, with an id, a date and a column of remarks."""
    random = np.random.default_rng(2)
    trips = np.sort(random.integers(0, rows // 2, rows))
    table = pd.DataFrame(
        {
            "Interview No.": 100_000 + trips,
            "Date": np.datetime64("2015-01-01") + trips * 3650 // (rows // 2),
            "Party size": 1 + trips % 5,
            "Taxon": random.choice(["Walleye", "Yellow perch", "Pike"], rows),
            "Disp": random.choice(["K", "R"], rows),
            "Qty": 1 + random.poisson(2, rows),
            "Remarks": random.choice(["", "windy", "fished the north shore"], rows),
        }
    )
    table.to_csv(path, index=False)


def write_wide(path: Path, columns: int) -> None:
    """Measured fish beside many columns that mean nothing, each of which must be looked at."""
    random = np.random.default_rng(3)
    table = pd.DataFrame(random.integers(0, 10, (200, columns - 1))).add_prefix("item ")
    table.assign(length=random.integers(20, 60, 200)).to_csv(path, index=False)


def main() -> None:
    heading("Reading trip records from CSV")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trips.csv")
        write_trips(path, 1_000_000)
        memory = peak_megabytes(lambda: read_data_set(path))
        million = seconds(lambda: read_data_set(path), 3)
        plain = seconds(lambda: pd.read_csv(io.BytesIO(path.read_bytes()), sep=";", decimal=",", skiprows=2), 3)
        report("A million rows", million, "s", most=5)
        report("pandas alone, told the layout", plain, "s")
        report("Memory", memory, "MB", most=1000)
        write_trips(path, 2_500_000)
        report(
            "Time for 2.5 million rows, against a million",
            seconds(lambda: read_data_set(path), 1) / million,
            "×",
            most=3,
        )
        write_catch(path, 1_000_000)
        chosen = partial(read_data_set, path, where={"Taxon": "Walleye"})
        report("A million rows of catch, joined into parties", seconds(chosen, 1), "s", most=5)
        report("Memory", peak_megabytes(chosen), "MB", most=1000)

        path = Path(folder, "export.csv")
        times = {}
        for columns in (250, 1000):
            write_wide(path, columns)
            times[columns] = seconds(lambda: read_data_set(path), 3)
        report(f"1,000 columns, in {path.stat().st_size // 1000} KB", times[1000], "s", most=1)
        report("pandas alone", seconds(lambda: pd.read_csv(path), 3), "s")
        report("Time for 1,000 columns, against 250", times[1000] / times[250], "×", most=5)


if __name__ == "__main__":
    main()
