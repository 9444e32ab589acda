"""Reading a large, untidy table, beside pandas reading the same file with no checks."""

import io
import tempfile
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


if __name__ == "__main__":
    main()
