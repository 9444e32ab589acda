"""Intervals and the search, against running the full model for each draw and each rule."""

import statistics
import time
from dataclasses import replace
from functools import partial

import numpy as np

from baglimit.engine import limits, load_example, options
from baglimit.engine.data.inputs.options import options_input
from baglimit.engine.options.monte_carlo import draw
from baglimit.engine.options.study import UNMEASURED

from .measuring import heading, peak_megabytes, report, seconds
from .options_coverage import Fishing

BAGS, DRAWS, TARGET = range(1, 21), 1000, options.Target(change=-0.2)
SIZES = {"snapper": range(25, 36), "walleye": range(13, 24)}
BAG_RANGES = {"bag_shape_low": 2, "bag_shape_high": 7, "bag_noncompliance_low": 0.05, "bag_noncompliance_high": 0.6}
MOST_RANGES = BAG_RANGES | {
    "harvest_cv": 0.1,
    "trips_cv": 0.05,
    "release_mortality_high": 0.3,
    "stop_at_limit_high": 0.6,
}
ALL_RANGES = MOST_RANGES | {"undersize_retention_low": 0.1, "undersize_retention_high": 0.5}


def study_of(name: str, settings: dict[str, float]) -> options.Study:
    return options_input(load_example(name).with_settings({"month_shares": "14 12 10 8 5 4 4 4 6 9 11 13", **settings}))


def draw_by_draw(study: options.Study) -> np.ndarray:
    values, changes = draw(study, DRAWS, 1).values, []
    for shape, ignoring in zip(values["bag_shape"][1:], values["bag_noncompliance"][1:], strict=True):
        fishery = replace(
            study.fishery, anglers=replace(study.fishery.anglers, bag_shape=shape, noncompliance=ignoring)
        )
        changes.append(limits.grid(fishery, BAGS, SIZES["snapper"]).values["harvest_change"])
    return np.percentile(changes, [5, 95], axis=0)


def uncertainty() -> None:
    study = study_of("snapper", BAG_RANGES)
    study = replace(study, spreads=replace(study.spreads, unmeasured={}))
    quick = partial(options.grid_intervals, study, BAGS, SIZES["snapper"], target=TARGET, seed=1)
    found = quick()
    error = np.abs(draw_by_draw(study) - [found.low["harvest_change"], found.high["harvest_change"]]).max()
    fast, slow = seconds(quick, 15), seconds(lambda: draw_by_draw(study), 1)
    heading("Options: 1,000 draws of 20 × 11 rules")
    report("Snapper, V and π varying", 1000 * fast, "ms", most=1000)
    report("The full model, draw by draw", 1000 * slow, "ms")
    report("Speed against it", slow / fast, "×")
    report("Largest error in an interval's end, of today's harvest", 100 * error, "%", most=0.05)
    for name, sizes in SIZES.items():
        for what, settings in (("all but undersize retention", MOST_RANGES), ("every input", ALL_RANGES)):
            work = partial(options.grid_intervals, study_of(name, settings), BAGS, sizes, target=TARGET)
            report(f"{name.capitalize()}, {what} varying", 1000 * seconds(work, 9), "ms", most=1000)
    report("Peak memory", peak_megabytes(work), "MB", most=1000)


def from_records() -> None:
    """Each run starts from a study whose plain map has been drawn, and nothing else."""
    data = Fishing.simulated(625, 1).survey()
    settings = {name: value for name, value in data.settings.items() if name not in UNMEASURED.values()}
    sizes, times = range(30, 41), []
    for _ in range(5):
        study = options_input(replace(data, settings=settings, _worked_out={}))
        options.grid(study, BAGS, sizes)
        start = time.perf_counter()
        options.grid_intervals(study, BAGS, sizes, target=TARGET)
        times.append(time.perf_counter() - start)
    heading(f"Options: 1,000 draws of 20 × 11 rules from {len(data.tables['trips']):,} records")
    report("With every default range", statistics.median(times), "s", most=2)
    report("One more rule alone", seconds(lambda: options.intervals(study, [limits.Rule(4, 33)])), "s")
    report("The plain map", seconds(lambda: options.grid(study, BAGS, sizes)), "s")


def search() -> None:
    study, sizes, largest = (
        study_of("snapper", ALL_RANGES),
        np.arange(24, 36.5, 0.5).tolist(),
        [None, *range(42, 80, 2)],
    )
    plain = partial(options.search, study, TARGET, BAGS, sizes, largest)
    rules = [limits.Rule(bag, size, most) for bag in BAGS for size in sizes for most in largest]
    heading("Options: a search of 10,000 rules")
    report("All at once", 1000 * seconds(plain), "ms", most=1000)
    sample = seconds(lambda: [limits.predict(study.fishery, rule) for rule in rules[::20]], 1)
    report("One prediction at a time (20 × a twentieth of them)", 20_000 * sample, "ms")
    report("Each with 37 closures", 1000 * seconds(partial(plain, longest_closure=3)), "ms")
    report("Whom one rule hurts", 1000 * seconds(lambda: options.impact(study, rules[2000])), "ms")
    report("Its tornado chart", 1000 * seconds(lambda: options.sensitivity(study, rules[2000])), "ms")
    report("Peak memory", peak_megabytes(partial(plain, longest_closure=3)), "MB", most=1000)


def main() -> None:
    uncertainty()
    from_records()
    search()


if __name__ == "__main__":
    main()
