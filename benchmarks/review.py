"""Our record on eight real changes of rule, beside predicting no change. It needs the files in `../shared/real`."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from baglimit.engine import DataSet, read_data_set
from baglimit.engine.data import Choices, review_input
from baglimit.engine.data.files import open_files, open_path
from baglimit.engine.data.reader import read_files
from baglimit.engine.data.writer import csv_files
from baglimit.engine.errors import refuse
from baglimit.engine.review import ChangeReview, review

from .measuring import heading, report

REAL = Path(__file__).resolve().parents[2] / "shared" / "real"


@dataclass(frozen=True)
class MripChange:
    name: str
    where: dict[str, list[str]]
    rules: str


def _mrip(name: str, species: str, state: int, years: list[str], rules: str, **where: list[str]) -> MripChange:
    chosen = {"COMMON": [species], "ST": [str(state)], "YEAR": years, **where}
    return MripChange(name, chosen, f"from,bag_limit,min_size\n{rules}")


# The years are fixed in advance: those on each side, without one that the change divides.
MRIP = (
    _mrip("Spotted seatrout, Mississippi", "SPOTTED SEATROUT", 28, ["2013:2016", "2018:2022"],
          "2013,15,13\n2017-01-16,15,15"),
    _mrip("Spotted seatrout, Georgia", "SPOTTED SEATROUT", 13, ["2013:2019"], "2013,15,13\n2016,15,14"),
    _mrip("Sheepshead, Florida", "SHEEPSHEAD", 12, ["2014:2017", "2019:2022"], "2014,15,\n2018-07-01,8,"),
    _mrip("Bluefish, North Carolina", "BLUEFISH", 37, ["2016:2019", "2021:2022"], "2016,15,\n2020-02-01,3,",
          fleet=["shore", "private"]),
)  # fmt: skip


def mrip_data(folder: Path) -> Iterator[tuple[str, DataSet]]:
    """NOAA's fork lengths stand for total lengths, since a seatrout's tail is not forked."""
    sources = open_path(folder)
    for change in MRIP:
        choices = Choices(where={**change.where}, settings={"length_unit": "in", "fork_to_total_slope": "1"})
        reading = read_files([*sources, *open_files({"rules.csv": change.rules.encode()})], change.name, choices)
        refuse(reading.problems)
        assert reading.data is not None
        yield change.name, reading.data


def alaska_data(folder: Path) -> Iterator[tuple[str, DataSet]]:
    """One-day trips from June on, in 2020 to 2024."""
    rows = pd.read_csv(folder / "interviews.csv.gz").query("YEAR.between(2020, 2024) & MONTH >= 6 & NUMDAYS == 1")
    names = {"YEAR": "year", "MONTH": "month", "ANGLDAYS": "anglers", "TRFKEPT": "kept", "TRFREL": "released"}
    rules = pd.DataFrame({"from": [2020, 2023], "bag_limit": [4, 3]})
    for port in ("Seward", "Valdez"):
        for fleet in ("Charter", "Private"):
            own = rows[(rows["PORT"] == port) & (rows["USER"] == fleet) & (rows["ANGLDAYS"] > 0)]
            trips = own[list(names)].rename(columns=names).dropna(subset="kept")
            yield f"Rockfish, {port}, {fleet.lower()}", read_data_set(csv_files({"trips": trips, "rules": rules}))


def reviews(folder: Path = REAL) -> dict[str, ChangeReview]:
    data_sets = [*mrip_data(folder / "mrip-2004-2023"), *alaska_data(folder / "alaska-ports")]
    return {name: review(review_input(data)).changes[0] for name, data in data_sets}


def main() -> None:
    if not (REAL / "mrip-2004-2023").is_dir() or not (REAL / "alaska-ports").is_dir():
        print(f"Skipped: the real surveys are not in {REAL}.", file=sys.stderr)
        return
    heading("Review: fish kept per angler trip on eight real changes of rule")
    print(f"  {'':<32}predicted  observed  forecast for a year  catch rate  at that rate  years inside")
    outcomes, inside, in_effect = [], [], []
    for name, change in reviews().items():
        effect, forecast, seen = change.predicted_change, change.forecast_change, change.observed_change.estimate
        again, years = change.predicted_change_at_that_catch_rate, change.years_after["observed_change"]
        assert effect is not None and forecast is not None and again is not None, change.obstacle
        # Every year counts here, even one that the survey covered only in part.
        inside.append(years.between(forecast.low, forecast.high))
        in_effect.append(years.between(effect.low, effect.high))
        outcomes.append((seen, effect.estimate, again))
        missed = ", ".join(f"{change.years_after['year'][row]} {years[row]:+.0%}" for row in years.index[~inside[-1]])
        print(
            f"  {name:<32}{effect.estimate:>+9.0%}{seen:>+10.0%}{forecast.low:>+12.0%} to {forecast.high:>+5.0%}"
            f"{change.catch_rate_change:>+12.0%}{again:>+14.0%}{inside[-1].sum():>9} of {len(years)}  {missed}"
        )
    observed, predicted, at_that_rate = np.array(outcomes).T
    guesses = {
        "the prediction": predicted,
        "predicting no change": 0,
        "the prediction at the later catch rate": at_that_rate,
    }
    for what, guess in guesses.items():
        report(f"Median error of {what}", 100 * np.median(np.abs(guess - observed)), "points")
        report(f"Mean error of {what}", 100 * np.mean(np.abs(guess - observed)), "points")
    report(
        "Changes where the prediction beat no change", np.sum(np.abs(predicted - observed) < np.abs(observed)), "of 8"
    )
    years_inside = pd.concat(inside)
    report("Years inside the forecast", years_inside.sum(), f"of {len(years_inside)}")
    report("Their share, where 90% is meant", 100 * years_inside.mean(), "%")
    report("Years inside the interval of the rule's effect", pd.concat(in_effect).sum(), f"of {len(years_inside)}")


if __name__ == "__main__":
    main()
