"""How often the effort models' 90% intervals hold the truth, over simulated surveys."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from baglimit.engine import read_data_set
from baglimit.engine.data.inputs.effort import effort_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.effort import EffortFit, fit_effort
from baglimit.engine.examples.effort import Truth, simulate_survey

from .measuring import heading, report

SURVEYS: dict[str, dict[str, Any]] = {
    "4,000 hours at 9 ramps, with cameras": {"ramps": 9, "years": 10, "counts": 4000, "first_year": 1994, "cameras": 3},
    "600 days at 4 ramps": {"ramps": 4, "regions": 2, "years": 8, "counts": 600, "first_year": 1997, "hourly": False},
}


def hits(fit: EffortFit, truth: Truth) -> Iterator[tuple[str, bool]]:
    """For each interval, its kind and whether it holds the truth."""
    camera = fit.model == "camera"
    for region, rows in fit.yearly.groupby("region"):
        boats = (truth.camera_ramp_boats if camera else truth.boats)[region][rows["year"]].to_numpy()
        index = boats / boats.mean()
        for inside, beyond in zip((rows["low"] <= index) & (index <= rows["high"]), rows["beyond"], strict=True):
            where = "beyond" if beyond else "within"
            yield "Camera index" if camera else f"Index, {where} the surveyed years", inside
        for inside in (rows["boats_low"] <= boats) & (boats <= rows["boats_high"]):
            yield "Camera's fishing boats a year" if camera else "Boats a year", inside
    if camera:
        return
    for region, rate in fit.rates.items():
        yield "Rates", rate.low <= truth.rates[region] <= rate.high
    for month, share in fit.month_shares.items():
        yield "Months' shares", share.low <= truth.month_shares[month] <= share.high
    for factor, levels in fit.effects.items():
        kind = "hour by day type" if factor.endswith("_hour") else factor.replace("_", " ")
        for level, effect in levels.items():
            yield f"Effects of {kind}", effect.low <= truth.effects[factor][level] <= effect.high


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=100, help="of each kind")
    surveys = parser.parse_args(arguments).surveys
    for title, size in SURVEYS.items():
        heading(f"Effort: coverage of 90% intervals in {surveys} surveys of {title}")
        shares = defaultdict(list)
        for seed in range(surveys):
            simulation = simulate_survey(**size, seed=seed)
            survey = effort_input(read_data_set(csv_files(simulation.tables)))
            found = defaultdict(list)
            for model in survey.models:
                for kind, inside in hits(fit_effort(survey, model, seed=seed), simulation.truth):
                    found[kind].append(inside)
            for kind, insides in found.items():
                shares[kind].append(100 * np.mean(insides))
        for kind, values in shares.items():
            error = np.std(values) / np.sqrt(len(values))
            report(f"{kind} (± {error:.1f})", float(np.mean(values)), "%", least=85, most=95)


if __name__ == "__main__":
    main(sys.argv[1:])
