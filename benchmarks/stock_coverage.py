"""The bias of the stock assessment, and how often its 90% intervals hold the truth, over simulated stocks."""

import numpy as np

from baglimit.engine import BaglimitError, read_data_set, stock
from baglimit.engine.data.inputs.stock import stock_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.stock import simulate_stock

from .measuring import heading, report

STOCKS = 100
LABELS = {"virgin_biomass_t": "B₀", "msy_t": "MSY", "status": "Current biomass ÷ B_MSY"}


def one_stock(seed: int, lowest_depletion: float) -> list[tuple[float, float, bool]]:
    """For each figure: the relative errors of the best fit and of the posterior median, and whether it was covered."""
    true = simulate_stock(seed, lowest_depletion=lowest_depletion)
    fit = stock.assess(stock_input(read_data_set(csv_files(true.tables))))
    summary = stock.sample_posterior(fit, 500, seed=seed).summary
    truths = (true.virgin_biomass_t, true.msy_t, true.biomass_t[-1] / true.bmsy_t)
    return [
        (getattr(fit, name) / truth - 1, summary[name].estimate / truth - 1,
         summary[name].low <= truth <= summary[name].high)
        for name, truth in zip(LABELS, truths, strict=True)
    ]  # fmt: skip


def main() -> None:
    heading(f"Stock: {STOCKS} simulated stocks, fished down to between 5% and 40% of B₀")
    results = []
    for seed, lowest in enumerate(np.linspace(0.05, 0.4, STOCKS), start=100):
        try:
            results.append(one_stock(seed, lowest))
        except BaglimitError as error:
            print(f"  Seed {seed}: {error}")
    report("Stocks with no result", STOCKS - len(results), "", most=0)
    # Two standard errors of a share of 90%.
    chance = 200 * (0.9 * 0.1 / len(results)) ** 0.5
    for label, (best, median, covered) in zip(LABELS.values(), 100 * np.transpose(results, (1, 2, 0)), strict=True):
        report(f"{label}: mean error of the best fit", best.mean(), "%", least=-5, most=5)
        report("    its standard deviation", best.std(ddof=1), "%")
        report("    mean error of the posterior median", median.mean(), "%", least=-5, most=5)
        report("    90% intervals that hold the truth", covered.mean(), "%", least=90 - chance, most=90 + chance)


if __name__ == "__main__":
    main()
