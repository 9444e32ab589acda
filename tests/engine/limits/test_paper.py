"""Figures from Gilbert & Bradford (1999), recomputed from the parameters that it prints."""

import numpy as np
import pytest
from pytest import approx

from baglimit.engine import load_example, read_data_set
from baglimit.engine.bag_sizes import share_over
from baglimit.engine.data import limits_input
from baglimit.engine.limits import Rule, Scenario, grid, predict
from baglimit.engine.limits.fishery import Anglers
from baglimit.engine.limits.separate import SizeGroups, bag_limit_alone, multiplied_harvest, size_groups
from baglimit.engine.rules import RuleArray

GULF = (2.04, 5.47, SizeGroups(30, 0.288, 0.486, 1.021))
SOUNDS = (5.20, 6.29, SizeGroups(33, 0.5, 0.431, 0.764))


@pytest.fixture
def snapper():
    return limits_input(load_example("snapper"))


@pytest.mark.parametrize(
    ("fishery", "limit", "ignoring", "number", "weight"),
    [
        (GULF, 9, 0.5, 95.13, 97.27),
        (GULF, 9, 0, 90.27, 94.55),
        (GULF, 3, 0.5, 78.75, 88.09),
        (GULF, 1, 0, 26.45, 31.15),
        (SOUNDS, 6, 0.5, 82.47, 87.36),
        (SOUNDS, 6, 0, 64.94, 74.71),
    ],
)
def test_the_bag_limit_alone(fishery, limit, ignoring, number, weight):
    mean, shape, groups = fishery
    shares = bag_limit_alone(limit, mean, Anglers(shape, ignoring, 0, 0), groups)
    assert (100 * shares.by_number, 100 * shares.by_weight) == approx((number, weight), abs=0.005)


def test_non_compliant_trips_of_section_4_1():
    assert 50 * share_over([9, 1], 2.04, 5.47) == approx([2.07, 18.39], abs=0.005)


def test_the_snapper_example_gives_table_3_and_table_4(snapper):
    now, groups = predict(snapper), size_groups(snapper, 30)
    assert now.mean_bag * 792_000 == approx(2_391_840, rel=1e-5)
    assert now.harvest_number == approx(2_245_509, rel=1e-5)
    assert now.harvest_weight_kg == approx(1_950_000, rel=0.005)
    assert (groups.small_share, groups.large_weight_kg) == approx((0.288, 1.021), abs=0.0005)
    assert groups.small_weight_kg == approx(0.486, rel=0.015)


def test_the_later_snapper_stocks_have_the_stated_biomass():
    rows = load_example("snapper").tables["lengths"].query("length >= 25")
    biomass = (rows["population"] * rows["length"] ** 2.793).groupby(rows["stock"]).sum()
    assert list(biomass / biomass["1997-98"]) == approx([1, 1.1, 2], rel=1e-4)


def test_the_blue_cod_example_gives_section_6_3():
    data = load_example("blue-cod")
    now, stock = predict(limits_input(data)), data.tables["lengths"]
    assert (now.mean_bag, now.harvest_number, now.harvest_weight_kg) == approx((5.20, 267_000, 144_000), rel=1e-3)
    assert stock["population"].sum() == approx(2.9e6, rel=1e-4)
    assert np.average(0.0102 * stock["length"] ** 3.123, weights=stock["population"]) == approx(437, abs=0.5)
    assert stock["length"][stock["population"].idxmax()] == 30


def test_harvest_is_proportional_to_effort(snapper):
    assert predict(snapper, None, Scenario(effort=1.7)).harvest_change == approx(0.7)


@pytest.mark.parametrize("scenario", [Scenario(stock="2017-18"), Scenario(catch_rate=2)])
def test_a_doubled_stock_gives_less_than_double(snapper, scenario):
    assert 0.5 < predict(snapper, None, scenario).harvest_change < 1


def test_multiplying_is_exact_for_one_limit_and_departs_only_far_from_the_current_rule(snapper):
    """Figure 19."""
    joint = grid(snapper, [1, 6, 9], [27, 30, 35])
    rules = RuleArray.grid(joint.bag_limits, joint.min_sizes, None, Rule())
    gap = abs(multiplied_harvest(snapper, rules, snapper.classes.weights_kg) / joint.values["harvest_weight_kg"] - 1)
    assert [*gap[:, 0], *gap[2]] == approx([0] * 6, abs=1e-12)
    assert gap[1, 1] < 0.01 < gap[0, 2]


def test_real_measured_snapper(real):
    fishery = limits_input(read_data_set(real / "hauraki-data-set"))
    then = predict(fishery, Rule(6, 30))
    assert then.harvest_number == approx(1_592_457, abs=0.5)
    assert (then.harvest_weight_kg, predict(fishery).harvest_weight_kg) == approx((2_117_500, 2_460_600), abs=50)
