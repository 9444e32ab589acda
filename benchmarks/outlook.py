"""A rule in the stock's projection, against taking the draws one at a time."""

from functools import partial

import numpy as np

from baglimit.engine import load_example, outlook, stock
from baglimit.engine.data import outlook_input, stock_input
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.outlook.setup import Setup
from baglimit.engine.outlook.years import run_rules
from baglimit.engine.results import no_progress
from baglimit.engine.stock.operating import Basis, operating_model

from .measuring import heading, peak_megabytes, report, seconds

YEARS, DRAWS, RULE = 20, 500, Rule(4, 30)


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
    report(f"One rule for {YEARS} years, with {DRAWS} draws", 1000 * fast, "ms", most=1000)
    report("The same, draw by draw", 1000 * slow, "ms")
    report("Speed against it", slow / fast, "×")
    report("A map of 20 × 11 rules for 10 years, with 200 draws", seconds(many, 1), "s")
    report("Peak memory", peak_megabytes(many), "MB", most=1000)


if __name__ == "__main__":
    main()
