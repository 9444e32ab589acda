from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.stock import assess, dynamics, tables
from baglimit.engine.stock.likelihood import objective, terms
from baglimit.engine.stock.parameters import model_of
from baglimit.engine.stock.profiles import _freed
from tests.engine.stock import slow_model
from tests.engine.stock.stocks import (
    CATCH,
    FLEETS,
    LIMBS,
    SETTINGS,
    TEMPERATURE,
    VIRGIN,
    WARM_YCS,
    YEARS,
    fitted,
    known,
    observations,
    stock,
    truth,
)  # fmt: skip
from tests.support import critical_warnings


class TestRightAnswer:
    @pytest.mark.parametrize("mortality", [0.05, 0.4])
    @pytest.mark.parametrize("steepness", [0.4, 1])
    @pytest.mark.parametrize("virgin", [2500, 50_000])
    def test_the_history_is_the_slow_models_even_over_the_cap(self, mortality, steepness, virgin):
        changes = {"natural_mortality": mortality, "steepness": steepness}
        recruitment = {"recruitment": "temperature", "temperature_slope": 0.5, "virgin_biomass": virgin}
        found = known(changes | recruitment, temperature=TEMPERATURE)
        assert bool(found.capped_years) == (virgin == 2500)
        assert found.numbers == approx(truth(WARM_YCS, virgin, **changes)[1])

    @pytest.mark.parametrize("steepness", [1, 0.6])
    def test_msy_is_the_slow_models(self, steepness):
        found = known({"steepness": steepness})
        msy, bmsy = slow_model.maximum_yield(SETTINGS | {"steepness": steepness}, VIRGIN, LIMBS, 350 / 500)
        assert (found.msy_t, found.bmsy_t) == (approx(msy, rel=1e-7), approx(bmsy, rel=1e-4))
        curve = tables.yield_table(found)
        assert curve.iloc[0].tolist() == approx([0, 0, VIRGIN, 1])
        assert curve.loc[curve["yield_t"].idxmax(), ["yield_t", "biomass_t"]].tolist() == approx([msy, bmsy], rel=1e-4)

    def test_each_term_of_the_likelihood_with_its_weighting(self):
        seen = observations(WARM_YCS)
        weightings = {"biomass_weighting": 2, "index_weighting": 3}
        found = known(weightings, fleets=FLEETS.assign(weighting=[5, 1]), **seen).fits.set_index("data")
        biomass, numbers, selected = truth()
        caught = numbers * slow_model.selectivity(SETTINGS, *LIMBS[0])
        ages = seen["ages"].query("age > 1")
        expected = (caught / caught.sum(axis=1, keepdims=True))[ages["year"] - 1991, ages["age"] - 1]
        logs = np.log(seen["index"]["index"] / selected[5:, 1])
        by_hand = {
            "Ages: nets": 200 * np.sum(ages["proportion"] * np.log(ages["proportion"] / expected)) / 5,
            "Biomass": sum(map(slow_model.lognormal, seen["biomass"]["biomass"], biomass[[9, 20]], [0.15] * 2)) / 2,
            "Index: rods": np.sum((logs - logs.mean()) ** 2) / (2 * np.log(1.04)) / 3,
            "Catch not supplied": 0,
        }
        assert found["negative_log_likelihood"].to_dict() == approx(by_hand)
        pearson = (ages["proportion"] - expected) ** 2 / (expected * (1 - expected) * 5 / 200)
        assert found.loc["Ages: nets", "residual_sd"] == approx(pearson.mean() ** 0.5)
        assert found.loc["Index: rods", "residual_sd"] == approx((2 * by_hand["Index: rods"] / 15) ** 0.5)

    def test_free_year_classes_answer_to_temperature_or_else_to_the_prior(self):
        settings = {"recruitment": "free+temperature", "temperature_slope": 0.5, "temperature_sd": 0.4, "ycs_sd": 0.7}
        period = {"ycs_first_year": 2000, "ycs_last_year": 2002, "virgin_biomass": VIRGIN}
        model = model_of(stock(settings | period, temperature=TEMPERATURE.query("year != 2002"), **observations()))
        found = terms(model, np.array([[0.1, *np.log([0.5, 1.3, 1.2])]]))
        warmth = TEMPERATURE.set_index("year")["temperature"].drop(2002)
        misses = (warmth - warmth.mean())[[2000, 2001]] - (np.log([0.5, 1.3]) - 0.1) / 0.5
        assert found["Temperature"] == approx(np.sum(misses**2) / (2 * 0.4**2))
        assert found["Year class prior"] == approx((np.log(1.2) - np.log([0.5, 1.3, 1.2]).mean()) ** 2 / (2 * 0.7**2))

    @pytest.mark.parametrize("structure", ["constant", "temperature", "free", "free+temperature"])
    @pytest.mark.parametrize(("steepness", "virgin"), [(1, 9000), (0.7, 12_000), (0.7, 4000)])
    def test_the_gradient_is_exact(self, structure, steepness, virgin):
        settings = {"recruitment": structure, "steepness": steepness, "estimate_natural_mortality": "yes"}
        seen = observations(WARM_YCS)
        seen["ages"] = pd.concat([seen["ages"], seen["ages"].assign(fleet="rods")])
        fleets = FLEETS.assign(estimate="yes", estimate_right=["no", "yes"], age_right=[14, 9])
        given = stock(settings | {"ycs_last_year": 2005}, fleets=fleets, temperature=TEMPERATURE.drop(4), **seen)
        model = model_of(given)
        model = replace(model, parameters=(*model.parameters, _freed(fitted(), "current_biomass")[0].parameters[-1]))
        size = len(model.parameters)
        vector = [parameter.start for parameter in model.parameters] + np.random.default_rng(0).normal(0, 0.1, size)
        vector[0] = np.log(virgin)
        assert (terms(model, vector[None])["Catch not supplied"] > 0) == (virgin == 4000)
        up, down = (objective(model, vector + nudge * np.eye(size))[0] for nudge in (1e-6, -1e-6))
        assert objective(model, vector[None])[1][0] == approx((up - down) / 2e-6, rel=1e-4, abs=2e-3)

    def test_the_step_takes_any_leading_axes_and_conserves_the_catch(self):
        biology, random = known().stock.biology, np.random.default_rng(1)
        numbers, catch = random.uniform(1e5, 1e6, (3, 4, 12)), random.uniform(0, 300, (3, 1, 2))
        selectivity = dynamics.selectivity_at_age(biology, *np.transpose(LIMBS))
        fishing = dynamics.fish(numbers, catch, selectivity, biology.weights_t)
        assert (numbers * (1 - fishing.escaped)) @ biology.weights_t == approx(catch.sum(axis=-1) * np.ones((3, 4)))
        assert dynamics.a_year_older(numbers, np.full((3, 4), 7.0)).sum(axis=-1) == approx(numbers.sum(axis=-1) + 7)


class TestEdge:
    def test_an_unfished_stock_stays_at_its_virgin_biomass(self):
        found = known({"steepness": 0.5}, catch=CATCH.assign(nets=0, rods=0))
        assert found.biomass_t == approx(VIRGIN)
        assert "shared between the fleets equally" in found.warnings[0]

    def test_one_year_of_catch(self):
        assert known(catch=CATCH[:1]).biomass_t == approx(truth((1,), catch=CATCH[:1])[0])

    def test_a_catch_that_cannot_be_supplied_names_its_year(self):
        found = known(catch=CATCH.assign(nets=np.where(YEARS == 2003, 50_000, 10)))
        assert found.capped_years == (2003,)
        assert "cannot supply the catch of 2003" in critical_warnings(found)
        year = tables.catch_table(found).query("year == 2003")
        assert year["rate"].sum() == approx(0.95)
        assert year["taken_t"].sum() < VIRGIN

    def test_years_without_temperature_are_average_and_the_period_has_a_mean_of_one(self):
        settings = {"recruitment": "temperature", "temperature_slope": 0.5, "ycs_first_year": 2000}
        found = tables.year_class_table(known(settings, temperature=TEMPERATURE[3:].drop(12))).set_index("year")
        assert found.loc[[1991, 1993, 2003], "ycs"].tolist() == [1, 1, 1]
        assert found.loc[2000:, "ycs"].mean() == approx(1)
        assert found.loc[1995, "ycs"] / found.loc[2005, "ycs"] == approx(WARM_YCS[4] / WARM_YCS[14])
        assert found["source"].value_counts().to_dict() == {"temperature": 16, "average": 4}

    def test_a_yield_that_never_peaks_is_flagged(self):
        found = assess(stock({"virgin_biomass": 1e5, "natural_mortality": 1.5}))
        assert found.msy_rate == approx(0.95, abs=1e-4)
        assert "still rising" in critical_warnings(found)
