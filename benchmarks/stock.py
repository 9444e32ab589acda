"""Batches of exact gradients, against one parameter vector at a time and random-walk Metropolis."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import optimize

from baglimit.engine import load_example, read_data_set, stock
from baglimit.engine.arrays import Floats
from baglimit.engine.data.inputs.stock import stock_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.stock import simulate_stock
from baglimit.engine.stock.likelihood import objective
from baglimit.engine.stock.mcmc_diagnostics import autocorrelation_time
from baglimit.engine.stock.parameters import StockModel

from .measuring import heading, peak_megabytes, report, seconds

METROPOLIS_STEPS = 30_000
SNA7 = Path(__file__).resolve().parents[2] / "shared" / "real" / "sna7-data-set"


def plain_objective(model: StockModel) -> Callable[[Floats], float]:
    """The simulated stock's likelihood as one would first write it: a loop over years, and no gradient."""
    given, calendar = model.stock, model.calendar
    biology, samples, first, slope = given.biology, given.ages, given.years[0], given.recruitment.slope or 0.0
    ages, weights, half = biology.ages, biology.recruited_weights_t, np.exp(-biology.natural_mortality / 2)
    unfished = half ** (2 * (ages - 1))
    unfished[-1] /= 1 - half**2
    seen = samples.proportions > 0

    def curve(full: float, left: float, right: float) -> Floats:
        return 0.5 ** (((ages - full) / np.where(ages <= full, full - left, right - full)) ** 2) * (weights > 0)

    def total(vector: Floats) -> float:
        virgin, full, width, scale = np.exp(vector[:4])
        selectivity = np.array([curve(full, full - width, 500), curve(5, 2.4, 44)])
        ycs = scale * np.exp(slope * calendar.warmth)
        ycs[calendar.free] = np.exp(vector[4:]) / np.exp(vector[4:]).mean()
        recruits, cost = virgin / (unfished @ weights), 0.5 * len(vector[4:]) * vector[4:].mean() ** 2
        numbers, selected_weights = np.empty((len(ycs) + 1, len(ages))), half * selectivity * weights
        numbers[0] = recruits * unfished
        for year, catch in enumerate(given.catch_t):
            rates = catch / (selected_weights @ numbers[year])
            if (rate := rates.sum()) > 0.95:
                rates, cost = rates * 0.95 / rate, cost + 1000 * np.log(rate / 0.95) ** 2
            left = numbers[year] * half**2 * (1 - rates @ selectivity)
            numbers[year + 1, 0], numbers[year + 1, 1:] = recruits * ycs[year], left[:-1]
            numbers[year + 1, -1] += left[-1]
        caught = numbers[samples.years - first] * selectivity[0] + 1e-200
        shares = (caught / caught.sum(axis=1, keepdims=True))[seen]
        cost += (samples.sizes[:, None] * samples.proportions)[seen] @ np.log(samples.proportions[seen] / shares)
        tagged = np.log(given.biomass.values / (numbers[given.biomass.years - first] @ weights)) / given.biomass.sds
        index = np.log(given.index.values / (numbers[given.index.years - first] @ selected_weights[0]))
        warmth = (calendar.warmth - np.log(ycs / scale) / slope)[calendar.free] / given.recruitment.temperature_sd
        index = (index - index.mean()) / given.index.sds
        return float(cost + (tagged @ tagged + index @ index + warmth @ warmth) / 2)

    return total


def metropolis(total: Callable[[Floats], float], fit: stock.Assessment) -> float:
    """The smallest effective sample size of one chain from the mode, with its proposals shaped by the Hessian."""
    random, vector = np.random.default_rng(0), fit.fit.vector
    shape = 2.38 / len(vector) ** 0.5 * np.linalg.cholesky(fit.fit.covariance)
    draws, energy = np.empty((METROPOLIS_STEPS, 1, len(vector))), total(vector)
    for draw in draws:
        proposal = vector + shape @ random.normal(size=len(vector))
        if (proposed := total(proposal)) - energy < random.exponential():
            vector, energy = proposal, proposed
        draw[0] = vector
    return float(METROPOLIS_STEPS / autocorrelation_time(draws).max())


def main() -> None:
    given = stock_input(load_example("simulated-stock"))
    fit = stock.assess(given)
    model, total = fit.model, plain_objective(fit.model)
    start = np.array([np.log(1.2 * fit.virgin_biomass_t), *(parameter.start for parameter in model.parameters[1:])])
    np.testing.assert_allclose(total(start), objective(model, start[None])[0][0], rtol=1e-9)

    heading(f"Stock: {len(given.years)} years and {fit.convergence.estimated} parameters")
    fast, began = seconds(lambda: stock.assess(given)), time.perf_counter()
    plain = optimize.minimize(total, start, method="L-BFGS-B", bounds=np.column_stack([model.low, model.high]),
                              options={"maxfun": 100_000})  # fmt: skip
    slow = time.perf_counter() - began
    report(f"Maximum likelihood from {fit.convergence.starts} starts, with its checks", fast, "s", most=2)
    report("L-BFGS-B with numerical gradients, from one start", slow, "s")
    report("    its negative log-likelihood above ours", plain.fun - fit.negative_log_likelihood, "")
    report("Speed against it, start for start", fit.convergence.starts * slow / fast, "×", least=20)

    checked = seconds(lambda: stock.assess(given, check_assumptions=True), 3)
    report("The same, and each usual sensitivity run refitted", checked, "s")

    draws = 2000
    ess, fast = stock.sample_posterior(fit, draws).min_ess or 0, seconds(lambda: stock.sample_posterior(fit, draws), 3)
    began = time.perf_counter()
    slow_ess, slow = metropolis(total, fit), time.perf_counter() - began
    report(f"{draws:,} posterior draws, with warm-up and each one's B_MSY", fast, "s", most=5)
    report("    smallest effective sample size", ess, "", least=1000)
    report(f"Random-walk Metropolis, {METROPOLIS_STEPS:,} steps", slow, "s")
    report("    smallest effective sample size", slow_ess, "")
    report("Effective draws a second against it", ess / fast / (slow_ess / slow), "×", least=20)

    posterior = stock.sample_posterior(fit, 1000)
    fan = seconds(lambda: stock.tables.fan_table(stock.project(posterior, {"commercial": 600}, 20)), 30)
    report("A new catch to a 20-year fan of 1,000 draws", 1000 * fan, "ms", most=200)
    report("A decision table of 7 catches", 1000 * seconds(lambda: stock.decision_table(posterior, years=20)), "ms")
    report("The rebuilding catch", 1000 * seconds(lambda: stock.rebuilding_catch(posterior, 2045, 0.7)), "ms")
    memory = peak_megabytes(lambda: stock.decision_table(stock.sample_posterior(stock.assess(given), 2000)))
    report("Peak memory of a fit, 2,000 draws and a decision table", memory, "MB", most=500)

    heading("Stock: the same, fished down to 5% of its unfished biomass")
    stiff = stock_input(read_data_set(csv_files(simulate_stock(1, lowest_depletion=0.05).tables)))
    report("Maximum likelihood", seconds(lambda: stock.assess(stiff), 3), "s", most=2)
    fit, began = stock.assess(stiff), time.perf_counter()
    ess = stock.sample_posterior(fit, 2000).min_ess or 0
    report("2,000 posterior draws", time.perf_counter() - began, "s", most=5)
    report("    smallest effective sample size", ess, "", least=1000)

    if SNA7.exists():
        heading("Stock: SNA 7, with 83 years, 36 parameters, two optima and seven years on the cap")
        real = stock_input(read_data_set({file.name: file.read_bytes() for file in SNA7.iterdir()}))
        report("Maximum likelihood from all starts", seconds(lambda: stock.assess(real), 3), "s", most=2)
        report("    its negative log-likelihood", stock.assess(real).negative_log_likelihood, "")


if __name__ == "__main__":
    main()
