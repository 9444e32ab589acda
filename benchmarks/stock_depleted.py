"""Whether the fit finds depleted stocks from catch rates alone, and whether it says so when it is lost."""

import argparse
from collections import Counter
from dataclasses import replace

import numpy as np

from baglimit.engine import BaglimitError, stock
from baglimit.engine.results import no_progress
from baglimit.engine.stock.dynamics import logit_of_rate
from baglimit.engine.stock.parameters import model_of, values_of
from baglimit.engine.stock.search import MultiStart, history_of
from baglimit.engine.stock.states import end_states
from baglimit.engine.stock.stock import AgeSamples, Biology, Fleet, Recruitment, Series

from .measuring import heading, report

YEARS = np.arange(1961, 2021)
CV = 0.25


def simulated(seed: int) -> tuple[stock.Stock, float, float]:
    """A stock, its true status, and the negative log-likelihood of a search that starts from the truth."""
    random, none = np.random.default_rng(seed), np.zeros(0, dtype=np.int64)
    biology = Biology(random.uniform(0.07, 0.2), 64.0, 0.14, -0.7, 0.04, 2.82, recruit_age=3, plus_age=20)
    given = stock.Stock(
        biology, (Fleet("all", 4, 2.85, 500, msy_share=1),), YEARS, np.ones((len(YEARS), 1)),
        Recruitment("free", 1990, 2016, ycs_sd=0.7), AgeSamples(none, none, np.zeros(0), np.zeros((0, 20))),
    )  # fmt: skip
    shape = np.interp(YEARS, [1961, 1980, 1990, 2008, 2020], [0.02, 0.3, 1, 1, random.uniform(0.1, 1)])
    rates = np.minimum(random.uniform(0.3, 0.8) * shape * random.lognormal(0, 0.1, len(YEARS)), 0.9)
    model, logits, deviations = model_of(given), logit_of_rate(rates), random.normal(0, 0.7, 27)
    true = np.append(np.log(30_000), deviations - deviations.mean())
    history = history_of(model, true, logits)
    selected, states = history.selected_t[:-1, 0, 0], end_states(model, values_of(model, true[None]), history)
    index = Series(
        YEARS[-25:], np.zeros(25, dtype=np.int64), selected[-25:] * random.lognormal(0, CV, 25), np.full(25, CV)
    )
    given = replace(given, catch_t=(rates * selected)[:, None], index=index)
    model = model_of(given)
    informed = MultiStart(model, no_progress, "", 1).from_rates(true, logits, model.low, model.high)
    return given, float(states.numbers[0] @ biology.recruited_weights_t / states.bmsy_t[0]), informed.value


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stocks", type=int, default=40)
    count, tally = parser.parse_args().stocks, Counter[str]()
    for seed in range(count):
        given, status, informed = simulated(seed)
        try:
            found = stock.assess(given, check_assumptions=True)
        except BaglimitError:
            tally["No result, with the reason"] += 1
            continue
        tally["A result with reservations" if found.reservations else "A result with none"] += 1
        tally["worse"] += found.negative_log_likelihood > informed + 0.01
        far = abs(np.log(found.status / status)) > np.log(1.5)
        tally["wrong"] += not found.reservations and (found.status > 1) != (status > 1) and far
    heading(f"Stock: {count} stocks fished at 30% to 80% a year, with 25 catch rates and 27 free year classes")
    for outcome in ("A result with none", "A result with reservations", "No result, with the reason"):
        report(outcome, tally[outcome], "")
    report("Fits worse than a search that starts from the truth", tally["worse"], "", most=0)
    report("Far on the wrong side of B_MSY, with no reservation", tally["wrong"], "", most=0)


if __name__ == "__main__":
    main()
