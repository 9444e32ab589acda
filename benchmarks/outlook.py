"""A rule in the stock's projection, against taking the draws one at a time; and reading an accepted assessment."""

import gzip
from functools import partial
from pathlib import Path

import numpy as np

from baglimit.engine import load_example, outlook, read_data_set, stock
from baglimit.engine.data import accepted_input, outlook_input, stock_input
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.outlook.setup import Setup
from baglimit.engine.outlook.years import run_rules
from baglimit.engine.results import no_progress
from baglimit.engine.stock.operating import Basis, operating_model

from .measuring import heading, peak_megabytes, report, seconds

YEARS, DRAWS, RULE = 20, 500, Rule(4, 30)
RED_SNAPPER = Path(__file__).parents[2] / "shared/real/assessments/data/ss-gulf-red-snapper/Report.sso.gz"


def draw_by_draw(basis: Basis, fleet: outlook.RecreationalFleet, rule: Rule) -> None:
    model, (bag_limit, min_size, max_size) = operating_model(basis), rule.bounds
    others = model.fishing({}, YEARS, None).without(model.members(fleet.name))
    setup = Setup(model, fleet, others, model.strengths(YEARS, 1), 1.0, Scenario(), max_size, rule)
    for row in np.arange(DRAWS)[:, None]:
        run_rules(setup, row, np.array([bag_limit]), np.array([min_size]), no_progress)


def main() -> None:
    data = load_example("whole-fishery")
    posterior, fleet = stock.sample_posterior(stock.assess(stock_input(data)), DRAWS), outlook_input(data)
    one = partial(outlook.project, posterior, fleet, RULE, years=YEARS)
    many = partial(outlook.grid, posterior, fleet, range(1, 21), range(25, 36))
    fast, slow = seconds(one), seconds(lambda: draw_by_draw(posterior, fleet, RULE), 1)
    heading("The stock under a rule")
    report(f"One rule for {YEARS} years, with {DRAWS} draws", 1000 * fast, "ms", most=300)
    report("The same, draw by draw", 1000 * slow, "ms")
    report("Speed against it", slow / fast, "×")
    report("A map of 20 × 11 rules for 10 years, with 200 draws", seconds(many, 1), "s")
    report("Peak memory", peak_megabytes(many), "MB", most=1000)

    data, rule = load_example("accepted-assessment"), Rule(3, 17)
    drawn, fleet = accepted_input(data).with_draws(DRAWS), outlook_input(data)
    heading("An accepted assessment, with recorded trips as the source of bags")
    fast = seconds(partial(outlook.project, drawn, fleet, rule, years=YEARS))
    report(f"One rule for {YEARS} years, with {DRAWS} draws", 1000 * fast, "ms", most=300)
    report("The same, draw by draw", 1000 * seconds(lambda: draw_by_draw(drawn, fleet, rule), 1), "ms")
    if RED_SNAPPER.exists():
        read = seconds(lambda: accepted_input(read_data_set(RED_SNAPPER)))
        split = seconds(lambda: [line.split() for line in gzip.decompress(RED_SNAPPER.read_bytes()).splitlines()])
        report("Read and check the Gulf red snapper's Report.sso, of 3.9 MB", read, "s", most=2)
        report("Only unpack it, and split every line", split, "s")


if __name__ == "__main__":
    main()
