import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from baglimit.engine.stock import decision_table, project, rebuilding_catch, sample_posterior, tables
from baglimit.engine.stock.operating import operating_model
from tests.engine.stock.stocks import CATCH, TEMPERATURE, fitted, known, sampled, truth
from tests.support import critical_warnings, refusal


def depleted():
    return known({"virgin_biomass": 10_500, "steepness": 0.7})


def future_ycs(basis, years, seed):
    return operating_model(basis).strengths(years, seed)[:years]


class TestRightAnswer:
    def test_a_projection_carries_on_the_slow_models_history(self):
        longer = pd.concat([CATCH, pd.DataFrame({"nets": [0, 900, 400], "rods": 150})])
        found = project(known({"steepness": 0.6}), {"Nets": [0, 900, 400]}, 3)
        assert found.years.tolist() == [2011, 2012, 2013, 2014]
        assert found.biomass_draws_t[0] == approx(truth((1,) * 23, catch=longer, steepness=0.6)[0][20:])

    def test_fishing_at_msy_leads_towards_bmsy_from_above(self):
        fit = known({"steepness": 0.7, "virgin_biomass": 20_000})
        status = project(fit, {"nets": 0.7 * fit.msy_t, "rods": 0.3 * fit.msy_t}, 100).status
        assert 1 < status[2111].estimate < min(1.15, status[2061].estimate)
        assert project(fit, {"nets": 0.8 * fit.msy_t, "rods": 0.35 * fit.msy_t}, 100).status[2111].estimate < 0.5

    @given(st.floats(0, 600), st.floats(1, 200))
    def test_more_catch_leaves_less_in_every_draw(self, catch, more):
        less_left, more_left = (project(sampled(), {"nets": c}, 3).biomass_draws_t for c in (catch + more, catch))
        assert np.all(less_left[:, 1:] < more_left[:, 1:])

    def test_each_draw_resamples_its_own_year_classes_whatever_the_length(self):
        ycs = future_ycs(sampled(), 40, 1)
        assert all(np.isin(ycs[:, draw], sampled().ycs_draws[draw]).all() for draw in range(500))
        assert ycs.mean() == approx(1, abs=0.02)
        assert np.array_equal(ycs[:5], future_ycs(sampled(), 5, 1))
        assert not np.array_equal(ycs[:5], future_ycs(sampled(), 5, 2))

    def test_the_decision_table_holds_each_options_projection(self):
        table = decision_table(sampled(), years=8).set_index(["option", "year"])
        doubled = project(sampled(), {"nets": 700, "rods": 300}, 8)
        row = table.loc["200% of last year's", 2019]
        assert (row["catch_t"], row["biomass_t"]) == approx((1000, np.median(doubled.biomass_draws_t[:, -1])))
        assert row["probability_above_bmsy"] == np.mean(doubled.biomass_draws_t[:, -1] > sampled().states.bmsy_t)
        assert row["low_t"] == tables.fan_table(doubled)["low_t"].iloc[-1]
        assert table.xs(2019, level="year")["status"].is_monotonic_decreasing

    def test_the_deterministic_rebuilding_catch_lands_on_bmsy(self):
        found = rebuilding_catch(depleted(), 2025, held={"rods": 100})
        assert found.catch_t["rods"] == 100
        assert project(depleted(), found.catch_t, 14).status[2025].estimate == approx(1, abs=1e-4)

    def test_the_stochastic_rebuilding_catch_is_the_most_that_meets_the_probability(self):
        found = rebuilding_catch(sampled(), 2025, 0.8)
        assert found.catch_t["nets"] / found.total_t == approx(0.7)
        assert project(sampled(), found.catch_t, 14).probability_above_bmsy[2025] == found.probability >= 0.8
        more = {fleet: 1.001 * catch for fleet, catch in found.catch_t.items()}
        assert project(sampled(), more, 14).probability_above_bmsy[2025] < 0.8


class TestEdge:
    def test_a_temperature_known_after_the_last_catch_is_used(self):
        ahead = pd.concat([TEMPERATURE, pd.DataFrame({"year": [2012], "temperature": [17.0]})])
        fit = known({"recruitment": "temperature", "temperature_slope": 0.5}, temperature=ahead)
        warm = np.exp(0.5 * 17) / np.exp(0.5 * ahead["temperature"]).mean()
        assert future_ycs(fit, 3, 1)[:, 0] == approx([1, warm, 1])
        resampled = future_ycs(sample_posterior(fit, 100), 3, 1)
        assert resampled[1] == approx(warm)
        assert resampled[[0, 2]].std(axis=1).min() > 0.1

    def test_constant_recruitment_warns_that_the_fan_is_too_narrow(self):
        assert "looks surer" in project(sample_posterior(known(), 20)).warnings[0]

    def test_a_catch_beyond_the_stock_names_the_year(self):
        found = project(known({"steepness": 0.3}), {"nets": 1e9}, 100)
        assert "cannot supply this catch in 2011" in critical_warnings(found)
        assert np.all(found.biomass_draws_t >= 0)

    def test_a_target_out_of_reach_gives_no_catch(self):
        found = rebuilding_catch(known({"virgin_biomass": 6500, "steepness": 0.5}), 2012)
        assert (found.catch_t, found.total_t, found.probability) == (None, None, 0)
        assert "Even with no catch" in found.warnings[0]


class TestError:
    @pytest.mark.parametrize(
        ("catch", "years", "words"),
        [({"net": 1}, 5, "Did you mean nets"), ({"nets": -1}, 5, "out of range"), ({"nets": np.nan}, 5, "out of range"),
         ({"nets": [1, 2]}, 5, "one for each year"), ({}, 0, "1 to 100"), ({}, 10**9, "1 to 100")],
    )  # fmt: skip
    def test_a_projection_that_makes_no_sense(self, catch, years, words):
        assert words in refusal(project, fitted(), catch, years)

    def test_a_decision_that_makes_no_sense(self):
        assert "from 2012" in refusal(rebuilding_catch, fitted(), 2011)
        assert "at most 1" in refusal(rebuilding_catch, fitted(), 2020, 50)
        assert "Leave one free" in refusal(rebuilding_catch, fitted(), 2020, held={"nets": 1, "rods": 1})
        assert "1 to 50" in refusal(decision_table, fitted(), {})
