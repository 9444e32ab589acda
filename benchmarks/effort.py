"""The effort model at the paper's scale and at ten times it, against the same model in JAGS."""

import argparse
import shutil
import sys
import time
from collections.abc import Sequence

import numpy as np

from baglimit.engine import read_data_set
from baglimit.engine.arrays import Floats
from baglimit.engine.data.inputs.effort import effort_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.effort import Survey, fit_effort
from baglimit.engine.effort.conditions import levels_seen, with_conditions
from baglimit.engine.effort.posterior import GlmmPosterior, fit_posterior
from baglimit.engine.examples.effort import SimulatedCounts, paper_scale, simulate_survey

from .effort_jags import effective_sizes, run_jags
from .measuring import heading, peak_megabytes, report, seconds

WANTED_SAMPLE = 400
_BURN_IN = 20


def whole_counts(simulation: SimulatedCounts) -> Survey:
    """Without the unknown boats, whose fractions JAGS cannot take."""
    tables = simulation.tables | {"counts": simulation.tables["counts"].drop(columns="unknown")}
    return effort_input(read_data_set(csv_files(tables)))


def posterior_of(survey: Survey, draws: int, seed: int = 1) -> GlmmPosterior:
    counts = with_conditions(survey, survey.interviews)
    return fit_posterior(survey, counts, draws, np.random.default_rng(seed), lambda done: None)


def reported(model: GlmmPosterior) -> Floats:
    """Draws of the log of every canonical effect, and of each region's rate."""
    effects = model.log_effects(levels_seen(model.counts, "year")[-1])
    return np.vstack([*(draws for _, draws in effects.values()), model.rates(levels_seen(model.counts, "region"))])


def speed(survey: Survey) -> None:
    heading("Effort: 30,600 hours at 18 ramps, with 1,000 draws projected over 39 years")
    once = seconds(lambda: fit_effort(survey), 3)
    report("Interview model", once, "s", most=5)
    report("Memory of the whole process", peak_megabytes(lambda: fit_effort(survey)), "MB", most=1000)
    report("Camera model, with the share fishing", seconds(lambda: fit_effort(survey, "camera"), 1), "s", most=5)
    larger = whole_counts(paper_scale(times=10))
    tenfold = seconds(lambda: fit_effort(larger), 1)
    report("Ten times the hours and ramps", tenfold, "s")
    report("Against the paper's scale", tenfold / once, "×", most=10)


def race(survey: Survey, budget: float) -> None:
    """Processor time to an effective sample of 400 of every reported effect."""
    heading("Effort: the same model and data in JAGS")
    start = time.process_time()
    fit_effort(survey)
    ours, model = time.process_time() - start, posterior_of(survey, 100)
    run = run_jags(model, _BURN_IN, [round(25 * 1.2**stage) for stage in range(40)], budget=budget)
    sample = float(effective_sizes(reported(run.posterior)).min())
    needed = run.setting_up + run.sampling * WANTED_SAMPLE / sample
    report("Ours: fit, 1,000 draws, projection and diagnostics", ours, "s")
    report("JAGS: compiling and burning in", run.setting_up, "s")
    report(f"JAGS: {run.posterior.draws:,} iterations, with no projection", run.sampling, "s")
    report("Its least effective sample, over the effects and rates", sample, "")
    report("Its least effective sample, over the spreads", float(effective_sizes(run.posterior.spreads).min()), "")
    how = "extrapolated" if sample < WANTED_SAMPLE else "interpolated"
    report(f"JAGS to {WANTED_SAMPLE} for the effects and rates, {how}", needed, "s")
    report(f"Speed against JAGS, {how}", needed / ours, "×", least=100)
    if sample < WANTED_SAMPLE:
        print(f"  JAGS did not reach {WANTED_SAMPLE} in its time budget. That time assumes its measured pace goes on.")


def agreement(iterations: int) -> None:
    """On a survey small enough for JAGS to converge, where the approximation is also at its weakest."""
    survey = whole_counts(simulate_survey(ramps=4, years=6, regions=2, counts=900))
    heading("Effort: agreement with JAGS on 900 hours at 4 ramps")
    repeats = [posterior_of(survey, 1000, seed) for seed in range(10)]
    ours, theirs = (
        np.array([reported(model) for model in repeats]),
        run_jags(repeats[0], 500, [iterations], thin=10).posterior,
    )
    chains = reported(theirs)
    sizes, deviations = effective_sizes(chains), chains.std(axis=1)
    gaps = ours.mean(axis=(0, 2)) - chains.mean(axis=1)
    errors = np.sqrt(deviations**2 / sizes + ours.mean(axis=2).var(axis=0, ddof=1) / len(repeats))
    widths = np.ptp(np.percentile(ours, [5, 95], axis=(0, 2)), axis=0) / np.ptp(
        np.percentile(chains, [5, 95], 1), axis=0
    )
    report("Least effective sample in JAGS", float(sizes.min()), "", least=WANTED_SAMPLE)
    report(f"Largest gap of {len(gaps)} means, in Monte Carlo errors", float(np.abs(gaps / errors).max()), "", most=3.5)
    report("Root mean square gap, in Monte Carlo errors", float(np.sqrt(np.mean((gaps / errors) ** 2))), "")
    report("Largest gap, in posterior standard deviations", float(np.abs(gaps / deviations).max()), "")
    report("Largest gap, as a change in the effect", 100 * float(np.abs(gaps).max()), "%")
    report("Narrowest 90% interval, against that of JAGS", float(widths.min()), "×", least=0.9)
    report("Widest 90% interval, against that of JAGS", float(widths.max()), "×", most=1.1)


def main(arguments: Sequence[str] = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jags-seconds", type=float, default=120, help="of sampling at the paper's scale, roughly")
    parser.add_argument("--jags-iterations", type=int, default=30_000, help="on the small survey")
    options = parser.parse_args(arguments)
    survey = whole_counts(paper_scale())
    speed(survey)
    if not shutil.which("jags"):
        print("\nJAGS is not installed, so there is no baseline. On Debian or Ubuntu: apt install jags")
        return
    race(survey, options.jags_seconds)
    agreement(options.jags_iterations)


if __name__ == "__main__":
    main(sys.argv[1:])
