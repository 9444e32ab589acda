from itertools import product

import numpy as np
import pandas as pd
from pytest import approx

from baglimit.engine.harvest import best_plan, budget_curve, plan
from tests.engine.harvest.surveys import estimate, example, steady_days, strata
from tests.support import refusal


def stratified(catches, days, **tables):
    flights, interviews = steady_days(np.concatenate(list(catches.values())))
    kinds = flights.assign(day_type=[name for name, each in catches.items() for _ in each])
    sizes = pd.DataFrame({"day_type": list(catches), "days": days})
    return estimate(flights, interviews, days=kinds, strata=sizes, **tables)


CATCHES = {"busy": [10, 40, 25, 5], "quiet": [2, 6, 4], "dead": [0, 0]}


def test_the_cv_is_that_of_a_stratified_sample():
    variance = 12**2 * 250 * (1 / 6 - 1 / 12) + 30**2 * 4 * (1 / 5 - 1 / 30)
    result = stratified(CATCHES, [12, 30, 5])
    found = plan(result, [6, 5, 1])
    assert (found.cv, found.total_days) == approx((np.sqrt(variance) / 360, 12))
    assert list(found.strata["variance_share"]) == approx([3000 / 3600, 600 / 3600, 0])
    assert plan(result, {"Busy": 6, "quiet": 5}).cv == found.cv
    assert plan(result).cv == found.surveyed_cv
    assert plan(result, [12, 30, 5]).cv == approx(0, abs=1e-7)


def test_a_share_leaves_the_cv_and_a_known_amount_lowers_it():
    plain = plan(stratified(CATCHES, [12, 30, 5])).cv
    adjustments = "species,name,share,number\ncod,Shore,0.5,\ncod,Contest,,720\n"
    assert plan(stratified(CATCHES, [12, 30, 5], adjustments=adjustments)).cv == approx(plain / 2)


def test_surveying_every_day_leaves_the_error_within_days():
    flights, boats = steady_days([0, 0])
    interviews = boats.loc[boats.index.repeat(4)].assign(cod=[0, 2, 4, 10, 20, 22, 24, 30])
    result = estimate(flights.assign(boats=8), interviews, strata=strata(50), draws=10_000)
    assert plan(result, [50]).cv == approx(np.sqrt(14 / 4 / 50) / 14, rel=0.02)


def test_the_best_split_beats_every_other():
    result = stratified(CATCHES, [8, 14, 3])
    cvs = {days: plan(result, days).cv for days in product(range(2, 9), range(2, 15), range(2, 4))}
    curve = budget_curve(result)
    assert list(curve["days"]) == list(range(6, 26))
    for budget, cv in zip(curve["days"], curve["cv"], strict=True):
        best, least = best_plan(result, budget), min(cv for days, cv in cvs.items() if sum(days) == budget)
        assert (best.cv, cv, best.total_days) == approx((least, least, budget), abs=1e-7)


def test_the_planner_agrees_with_the_bootstrap_on_the_example():
    result = example()[1]
    for key in ("snapper_weight_kg", "fisher_trips"):
        assert plan(result, measure=key).cv == approx(result.totals[key].cv, rel=0.15)


def test_a_stratum_of_one_day_borrows_the_others_spread():
    found = plan(stratified({"busy": [10, 30], "quiet": [4]}, [2, 10]), [2, 5])
    assert found.cv == approx(np.sqrt(10**2 * 4**2 * 0.5 * (1 / 5 - 1 / 10)) / 80)
    assert "quiet" in found.warnings[0]


def test_impossible_plans_are_refused():
    result = stratified(CATCHES, [12, 30, 5])
    assert "from 1 to 12" in refusal(plan, result, [13, 5, 1])
    assert "from 1 to 30" in refusal(plan, result, {"quiet": 0})
    assert "one for each of" in refusal(plan, result, [5])
    assert "no stratum called" in refusal(plan, result, {"summer": 3})
    assert "cod_number" in refusal(plan, result, measure="hake")
    assert all("from 6" in refusal(best_plan, result, budget) for budget in (5, 48, 7.5))
    assert "No stratum has two" in refusal(plan, estimate(strata=strata(9)))
    assert "found none" in refusal(plan, estimate(*steady_days([0, 0])))
