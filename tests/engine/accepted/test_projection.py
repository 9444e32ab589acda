"""Projecting an accepted assessment, against plain loops and sums by hand."""

from functools import cache
from math import exp, log

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

from baglimit.engine import load_example, outlook, read_data_set, stock
from baglimit.engine.data import accepted_input, outlook_input, stock_input, trips_input
from baglimit.engine.data.writer import csv_files, plain_tables
from baglimit.engine.limits import Rule, Scenario
from tests import assessment_files as files
from tests.assessment_files import LAST
from tests.support import critical_warnings, data_set, refusal

MARKED = {"recreational_fleet": "rAng, rAng.D"}
LENGTHS, BAGS = np.arange(30, 70), {0: 40, 1: 25, 2: 15, 3: 10, 4: 6, 5: 4}


@cache
def walleye(**settings):
    """With a creel survey under a 38 cm minimum, in which the released fish were measured too."""
    caught = np.round(900 * stats.norm.pdf(LENGTHS, 42, 8))
    lengths = pd.DataFrame({"length": LENGTHS, "kept": caught * (LENGTHS >= 38), "released": caught * (LENGTHS < 38)})
    rule = {
        "current_min_size": 38,
        "trips": 30_000,
        "harvest_number": 45_000,
        "bag_shape": 2.5,
        "release_mortality": 0.1,
    }
    given = {"bam.rdat": files.bam_rdat().encode(), **csv_files({"lengths": lengths})}
    return read_data_set(given, settings=MARKED | rule | {"weight_a": 0.006, "weight_b": 3.14} | settings)


def joined(**settings):
    return accepted_input(walleye(**settings)), outlook_input(walleye(**settings))


def spawning(ahead, years):
    run = files.stock(bias=1.1, ahead=ahead, years=years + 1)
    return [run.spawning[year] for year in range(LAST + 1, LAST + years + 2)]


def test_a_catch_is_met_by_scaling_that_group_s_f():
    found = accepted_input(walleye())

    def run(multiplier):
        return files.stock(bias=1.1, ahead=lambda fleet, age: 1.0 if fleet == "cNet" else multiplier, years=1)

    needed = optimize.brentq(lambda x: sum(run(x).catch[LAST + 1][each] for each in ("rAng", "rAng.D")) - 90, 0, 9)
    future = stock.project(found, {"Recreational": 90}, 1)
    assert future.spawning_draws[0, 0] == approx(run(needed).spawning[LAST + 1], rel=1e-6)
    assert future.catch_t[0] == approx(list(run(needed).catch[LAST + 1].values()), rel=1e-5)


def test_a_catch_that_the_stock_cannot_supply_is_a_critical_warning():
    assert "cannot supply" in critical_warnings(stock.project(accepted_input(walleye()), {"cNet": 5000}, 3))


@pytest.mark.parametrize(
    ("catches", "named"), [({"trawl": 1}, "No fleet is called"), ({"rAng": 1, "recreational": 2}, "given twice")]
)
def test_a_catch_for_no_fleet_or_twice_for_one_is_refused(catches, named):
    assert named in refusal(stock.project, accepted_input(walleye()), catches)


def test_draws_have_the_assessment_s_spread():
    found = accepted_input(walleye(spawning_cv=0.25)).with_draws(4000)
    future, plain = stock.project(found, years=1), stock.project(accepted_input(walleye()), years=1)
    assert np.log(future.spawning_draws[:, 0]).std() == approx(log(1 + 0.25**2) ** 0.5, rel=0.04)
    assert future.spawning_biomass[LAST + 1].estimate == approx(plain.spawning_draws[0, 0], rel=0.02)
    strengths = stock.operating.operating_model(found).strengths(5, 1)
    assert (strengths.mean(), np.log(strengths).std()) == approx((1, 0.44), rel=0.02)
    assert "take it as exact" in " ".join(stock.project(accepted_input(walleye()).with_draws(10)).warnings)


def test_recent_recruits_settle_at_their_mean():
    truth = files.stock(bias=1.1)
    mean = np.mean([truth.numbers[year][1] for year in range(LAST - 9, LAST + 1)])
    future = stock.project(accepted_input(walleye(future_recruits="recent")), years=100, f_multiplier=0)
    assert future.spawning_draws[0, -1] == approx(truth.unfished * mean / files.R0, rel=1e-5)


def test_the_kobe_plot_s_target_f_holds_the_stock_at_its_target():
    found = accepted_input(walleye())
    multiplier = 1 / stock.status_table(found, 0.4)["f_status"].iloc[-1]
    settled = files.stock(bias=1.1, ahead=lambda *_: multiplier, years=150)
    assert settled.spawning[LAST + 150] / settled.unfished == approx(0.4, rel=1e-3)
    assert stock.status_table(found)["f_status"].iloc[-1] == approx(0.26 / 0.2, rel=1e-4)


def test_the_rebuilding_catch_just_reaches_the_target():
    found = accepted_input(walleye())
    most = stock.rebuilding_catch(found, LAST + 12, target=0.4)
    future = stock.project(found, most.catch_t, 11)
    assert future.depletion_draws[0, -1] == approx(0.4, rel=1e-4)


def test_the_current_rule_is_the_assessment_s_own_f_and_effort_scales_it():
    assert outlook.project(*joined(), years=8).spawning_draws[0] == approx(spawning(lambda *_: 1.0, 8), rel=1e-5)
    less = outlook.project(*joined(), years=8, scenario=Scenario(effort=0.6), f_multiplier=2)
    assert less.spawning_draws[0] == approx(spawning(lambda fleet, age: 2 if fleet == "cNet" else 0.6, 8), rel=1e-5)
    assert less.now["harvest_t"] == approx(files.stock(bias=1.1).catch[LAST]["rAng"], rel=1e-5)


def test_a_size_limit_multiplies_f_by_the_change_in_each_age_s_dead_fish():
    """With no bag limit, each length's deaths are proportional to its stock, so the factors hold in every year."""
    truth, edges = files.stock(bias=1.1), [*LENGTHS, np.inf]
    means = {age: files.length_cm(age + 0.5) for age in truth.ages}
    key = {age: np.diff(stats.norm.cdf(edges, mean, files.LENGTH_CV * mean)) for age, mean in means.items()}
    z = {age: files.M + sum(files.last_f(fleet, age) for fleet in files.FLEETS) for age in truth.ages}
    fish = sum(truth.numbers[LAST][age] * exp(-z[age] / 2) * key[age] for age in truth.ages)
    rate = np.round(900 * stats.norm.pdf(LENGTHS, 42, 8)) / fish

    def dead(age, min_size):
        return key[age] @ (rate * np.where(min_size <= LENGTHS, 1, 0.1))

    expected = spawning(lambda fleet, age: 1.0 if fleet == "cNet" else dead(age, 46) / dead(age, 38), 10)
    assert outlook.project(*joined(), Rule(None, 46), years=10).spawning_draws[0] == approx(expected, rel=1e-5)
    spared = (LENGTHS >= 38) & (LENGTHS < 46)
    plan = outlook.LengthRatios(LENGTHS, 1.0 - spared, 1 - 0.9 * spared)
    assert outlook.project(*joined(), years=10, ratios=plan).spawning_draws[0] == approx(expected, rel=1e-5)


def test_every_kind_of_limit_spares_fish_and_the_map_agrees_with_each_projection():
    found, fleet = joined()
    kinds = [{"bag_limit": 1}, {"max_size": 55}, {"boat_limit": 2}, {"protected_from": 45, "protected_to": 55}]
    ends = [
        outlook.project(found, fleet, Rule(min_size=38, **kind)).status[LAST + 11].estimate for kind in [{}, *kinds]
    ]
    large = outlook.project(found, fleet, Rule(None, 38, large_size=45, large_limit=1)).status[LAST + 11].estimate
    assert min(*ends[1:], large) > 1.005 * ends[0]
    assert outlook.grid(found, fleet, [1, None], [38]).values["status"][:, 0] == approx([ends[1], ends[0]])


def test_parties_with_no_lengths_or_weights_give_a_bag_limit_s_cut_in_f():
    """Of 129 fish in 100 bags, a limit of 2 leaves 95. The first year's stock is within 2% of the last's."""
    trips = "kept\n" + "".join(f"{kept}\n" * count for kept, count in BAGS.items())
    data = read_data_set({"bam.rdat": files.bam_rdat().encode(), "trips.csv": trips.encode()}, settings=MARKED)
    future = outlook.project(accepted_input(data), outlook_input(data), Rule(2), years=1)
    cut = files.stock(bias=1.1, ahead=lambda fleet, age: 1.0 if fleet == "cNet" else 95 / 129).catch[LAST + 1]
    assert future.draws["dead_t"][0, 0] == approx(cut["rAng"] + cut["rAng.D"], rel=0.03)
    assert "Set release_mortality" in critical_warnings(future)


def test_a_rule_needs_marked_fleets_and_lengths_at_age():
    assert "cNet, rAng, rAng.D" in refusal(outlook_input, walleye(recreational_fleet="none"))
    assert 'No fleet is called "boats"' in refusal(accepted_input, walleye(recreational_fleet="boats"))
    tables = plain_tables(walleye())
    tables["stock_at_age"] = tables["stock_at_age"].drop(columns=["length_cm", "length_cv"])
    bare = read_data_set(csv_files(tables))
    assert "no lengths at age" in refusal(outlook_input, bare)
    grown = bare.with_settings({"growth_linf": 66, "growth_k": 0.22, "growth_t0": -0.6, "length_cv": 0.1})
    assert accepted_input(grown).biology.lengths_cm == approx(accepted_input(walleye()).biology.lengths_cm, rel=1e-6)


def test_it_supplies_the_stock_at_length_and_at_age():
    found, fleet = joined()
    truth = files.stock(bias=1.1)
    assert outlook.stock_at_length(found, fleet.fishery, None, LAST).ratios == approx(1)
    largest = outlook.stock_at_length(found, fleet.fishery, None, LAST + 3).ratios[-1]
    assert largest == approx(truth.numbers[LAST + 3][12] / truth.numbers[LAST][12], rel=0.12)
    given = {"bam.rdat": files.bam_rdat().encode(), "trips.csv": b"kept,released\n1,2\n0,1\n"}
    at_age = trips_input(read_data_set(given, settings=MARKED | {"current_min_size": 38})).stock
    assert at_age.abundance == approx([1000 * each for each in truth.numbers[LAST].values()], rel=1e-6)
    assert (at_age.ages[at_age.young].tolist(), at_age.discard_selectivity[:4].tolist()) == (
        [1, 2],
        approx([0, 1, 1, 0]),
    )


TYPED = {
    "stock_at_age": "Age,Numbers,M,Weight (kg),Spawning output\n1,100,0.5,1,0\n2,60,0.5,2,1\n3,35,0.5,3,2\n",
    "fishing_at_age": "fleet,age,f\nrecreational,1,0\nrecreational,2,0.5\nrecreational,3,0.5\n",
    "stock_history": "Year,SSB\n2024,140\n2025,130\n",
}
CURVE = {"unfished_recruits": 100, "steepness": 1}


def test_tables_typed_by_hand_need_only_the_least():
    found = accepted_input(data_set(CURVE, **TYPED))
    assert found.curve.unfished_spawning == approx(100 * (exp(-0.5) + 2 * exp(-1) / (1 - exp(-0.5))))
    future = stock.project(found, years=1)
    assert future.spawning_draws[0] == approx([60 + 2 * 35, 100 * exp(-0.5) + 2 * 95 * exp(-1)])
    assert (found.recreational, future.target) == (("recreational",), 0.4)


@pytest.mark.parametrize(
    ("table", "old", "new", "named"),
    [
        ("stock_at_age", "3,35", "4,35", "row 4, column age: There is no row for 3"),
        ("stock_at_age", "60,0.5", "60000,0.5", "in thousands"),
        ("fishing_at_age", "recreational,2,0.5\n", "", "0 rows for age 2"),
        ("stock_history", "2024", "2025", "2025 comes twice"),
    ],
)
def test_a_fault_in_a_typed_table_is_named(table, old, new, named):
    tables = TYPED | {table: TYPED[table].replace(old, new)}
    if "thousands" in named:
        tables[table] = tables[table].replace("35,", "35000,")
    assert named in refusal(lambda: accepted_input(data_set(CURVE, **tables)))


def test_our_own_fit_has_spawning_biomass_a_target_and_a_steady_f():
    data = load_example("sna2").with_settings({"virgin_biomass": 21_000, "maturity_age": 4.5})
    best = stock.assess(stock_input(data))
    mature = best.stock.biology.weights_t * np.array([0, 0, 0, 0.5, *[1] * 26])
    history = stock.status_table(best, 0.4)
    assert history["depletion"].to_numpy() == approx(best.numbers @ mature / (best.numbers[0] @ mature))
    future = stock.project(best, years=100, f_multiplier=1 / history["f_status"].iloc[-2], target=0.4)
    assert future.status[future.years[-1]].estimate == approx(1, abs=0.02)
