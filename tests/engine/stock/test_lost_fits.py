"""Depleted stocks, the options that their data need, and the fits that say when they cannot be relied on."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import minimize, minimize_scalar

from baglimit.engine import ConvergenceError, load_example, read_data_set
from baglimit.engine.data import stock_input
from baglimit.engine.stock import assess, profile, project, sample_posterior, sensitivities, tables
from baglimit.engine.stock.likelihood import lagrangian, objective
from baglimit.engine.stock.parameters import model_of
from baglimit.engine.stock.search import history_of
from tests.engine.stock import slow_model
from tests.engine.stock.stocks import CATCH, LIMBS, SETTINGS, VIRGIN, YEARS, known, observations, stock, truth
from tests.support import ROOT, critical_warnings, refusal

SNA7 = ROOT.parent / "shared" / "real" / "sna7-data-set"
FREE = {"recruitment": "free", "ycs_first_year": 1995, "ycs_last_year": 2006}
EVERY_OPTION = FREE | {
    "steepness": 0.8, "steepness_sd": 0.1, "virgin_biomass_prior": 9000, "ycs_average_one": "no",
    "estimate_index_extra_cv": "yes", "index_weighting": 2,
}  # fmt: skip


def fished_at(rates):
    """The catches that take these shares of the slow model's stock, and an exact index of what they leave."""
    catch = CATCH.assign(nets=0.0, rods=1e-6)
    for year, rate in enumerate(rates):
        catch.loc[year, "nets"] = rate * truth(catch=catch)[2][year, 0]
    index = pd.DataFrame({"year": YEARS[6:], "index": truth(catch=catch)[2][6:, 0] / 100, "cv": 0.1})
    return {"catch": catch, "index": index}


def value_of(name, found):
    return tables.parameter_table(found).set_index("name")["estimate"][name]


@cache
def on_the_cap():
    rates = np.interp(range(20), [0, 5, 8, 15, 19], [0.05, 0.3, 0.9, 0.9, 0.3])
    rates[[9, 13]] = 0.95
    return assess(stock(FREE, **fished_at(rates)))


class TestDepleted:
    @pytest.mark.parametrize("rate", [0.6, 0.85])
    def test_a_stock_held_low_for_years_is_found(self, rate):
        given = fished_at(np.interp(range(20), [0, 5, 7, 16, 19], [0.05, 0.3, rate, rate, 0.2]))
        found = assess(stock(FREE, **given))
        assert found.biomass_t == approx(truth(catch=given["catch"])[0], rel=1e-3)
        assert found.catch_taken_t[:, 0] == approx(given["catch"]["nets"], rel=1e-5)
        assert found.reservations == ()

    def test_a_fit_on_the_cap_says_so_and_has_no_posterior(self):
        found = on_the_cap()
        assert "95% of the stock" in found.reservations[0]
        assert "2000" in critical_warnings(found)
        with pytest.raises(ConvergenceError, match="rests on the cap"):
            sample_posterior(found)

    def test_its_profile_finds_nothing_better(self):
        found = profile(on_the_cap(), points=3)
        total = found.table.query("data == 'Total'")
        assert (total["change"].tolist()[1], total["value"].tolist()[1]) == (0, approx(on_the_cap().virgin_biomass_t))
        assert found.warnings == ()

    @pytest.mark.skipif(not SNA7.exists(), reason="the real data are not here")
    def test_snapper_area_7(self):
        found = assess(stock_input(read_data_set({file.name: file.read_bytes() for file in SNA7.iterdir()})))
        assert round(found.negative_log_likelihood, 1) <= 13.5
        assert found.status == approx(0.26, abs=0.01)
        assert "95%" in found.reservations[0]
        assert "296% of B_MSY" in found.reservations[1]

    def test_the_gradient_with_rates_given(self):
        model, random = model_of(stock(EVERY_OPTION, **observations())), np.random.default_rng(0)
        size, multipliers = len(model.parameters), random.normal(size=20)
        point = np.append([9.2, *random.normal(0, 0.3, size - 1)], np.linspace(-3, 3.3, 20))

        def total(at):
            gaps = history_of(model, at[:size], at[size:]).gaps[:, 0]
            return lagrangian(model, at[None], multipliers)[0][0] + multipliers @ gaps

        slopes = [(total(point + nudge) - total(point - nudge)) / 2e-6 for nudge in 1e-6 * np.eye(len(point))]
        fished = np.append(np.ones(size), CATCH["nets"] > 0)
        assert lagrangian(model, point[None], multipliers)[1][0] * fished == approx(slopes, rel=1e-4, abs=1e-4)


class TestReservations:
    def test_a_weak_index_fixes_no_scale_until_there_is_a_prior(self):
        weak = observations()["index"].assign(cv=0.6)
        found = assess(stock(index=weak))
        assert found.reservations == ("the data do not fix the size of the stock",)
        assert assess(stock({"virgin_biomass_prior": VIRGIN}, index=weak)).reservations == ()

    def test_a_stock_too_small_for_its_catches(self):
        assert "95% of the stock" in known({"virgin_biomass": 3000}).reservations[0]

    def test_an_index_that_the_model_cannot_follow(self):
        seen = observations()
        seen["index"]["index"] *= np.tile([3, 1, 1 / 3], 5)
        assert "cannot follow" in assess(stock(**seen)).reservations[0]
        assert assess(stock({"estimate_index_extra_cv": "yes"}, **seen)).reservations == ()

    def test_an_assumption_that_reverses_the_status(self):
        given = stock(biomass=pd.DataFrame({"year": [1992], "biomass": [8300], "cv": [0.05]}))
        found = assess(given, check_assumptions=True)
        other = assess(replace(given, biology=replace(given.biology, natural_mortality=0.24)))
        assert found.status < 1 < other.status
        assert found.reservations == (f"another fair assumption puts the stock above B_MSY, at {other.status:.0%}",)
        assert "Natural mortality 0.24" in critical_warnings(found)
        assert sample_posterior(found, 20).reservations == found.reservations

    def test_a_reversal_that_the_data_rule_out_is_only_mentioned(self):
        base = assess(stock(**observations(virgin=8700)))
        found = sensitivities(
            base, {"High M": replace(base.stock, biology=replace(base.stock.biology, natural_mortality=0.3))}
        )
        assert (found.table["status"] > 1).tolist() == [False, True]
        assert found.warnings[0].endswith("clearly worse: High M.")
        assert not critical_warnings(found)

    def test_a_fit_that_touches_the_cap_once_or_only_just_crosses_bmsy_is_no_alarm(self):
        found = assess(stock_input(load_example("sna2")), check_assumptions=True)
        assert (found.capped_years, found.reservations) == ((1981,), ())


class TestOptions:
    def test_the_gradient_with_all_of_them(self):
        model = model_of(stock(EVERY_OPTION, **observations()))
        vector = np.array([9.3, *np.random.default_rng(0).normal(0, 0.3, len(model.parameters) - 1)])
        nudges = 1e-6 * np.eye(len(vector))
        slopes = (objective(model, vector + nudges)[0] - objective(model, vector - nudges)[0]) / 2e-6
        assert objective(model, vector[None])[1][0] == approx(slopes, rel=1e-4, abs=1e-5)

    def test_priors_give_the_slow_models_answer(self):
        seen = pd.DataFrame({"year": [2000, 2011], "biomass": [6000, 4500], "cv": 0.1})
        size = 0.75 * 0.25 / (0.1 / 0.8) ** 2 - 1

        def cost(point):
            virgin, share = np.exp(point[0]), 1 / (1 + np.exp(-point[1]))
            biomass = truth(virgin=virgin, steepness=0.2 + 0.8 * share)[0][[9, 20]]
            prior = stats.beta.pdf(share, 0.75 * size, 0.25 * size) * share * (1 - share)
            misfit = sum(map(slow_model.lognormal, seen["biomass"], biomass, seen["cv"]))
            return misfit + slow_model.lognormal(12_000, virgin, 0.2) - np.log(prior)

        best = minimize(cost, [9.2, 1]).x
        virgin, steepness = np.exp(best[0]), 0.2 + 0.8 / (1 + np.exp(-best[1]))
        priors = {"virgin_biomass_prior": 12_000, "virgin_biomass_prior_cv": 0.2, "steepness_sd": 0.1}
        found = assess(stock(priors | {"steepness": 0.8}, biomass=seen))
        assert (found.virgin_biomass_t, value_of("steepness", found)) == approx((virgin, steepness), rel=1e-4)
        slow = slow_model.maximum_yield(SETTINGS | {"steepness": steepness}, virgin, LIMBS, 350 / 500)
        assert (found.msy_t, found.bmsy_t) == approx(slow, rel=1e-3)
        longer = pd.concat([CATCH, *[CATCH.tail(1)] * 5])
        ahead = truth((1,) * 25, virgin, longer, steepness=steepness)[0][-1]
        assert project(found, {}, 5).biomass_t[2016].estimate == approx(ahead, rel=1e-4)

    def test_year_classes_that_are_all_weak(self):
        ycs = np.where((YEARS >= 1995) & (YEARS <= 2006), 0.7, 1)
        seen = observations(ycs)
        seen["ages"]["sample_size"], seen["biomass"]["cv"] = 1e5, 0.01
        found = assess(stock(FREE | {"ycs_average_one": "no"}, **seen))
        assert (found.ycs, found.virgin_biomass_t) == (approx(ycs, rel=0.01), approx(VIRGIN, rel=0.01))
        assert found.convergence.estimated == 13

    def test_extra_error_on_an_index(self):
        index = observations()["index"]
        noise = np.random.default_rng(1).normal(0, 0.6, len(index))
        noisy = index.assign(index=index["index"] * np.exp(noise))
        best = minimize_scalar(lambda sd: -stats.norm.logpdf(noise, noise.mean(), sd).sum(), bounds=(0.1, 2)).x
        extra = np.expm1(best**2 - np.log1p(0.2**2)) ** 0.5
        found = known({"estimate_index_extra_cv": "yes"}, index=noisy)
        assert value_of("index_extra_cv.rods", found) == approx(extra, rel=1e-3)
        assert known({"index_extra_cv": extra}, index=noisy).fits["residual_sd"][0] == approx(1, rel=1e-3)

    def test_a_prior_on_steepness_must_fit_its_range(self):
        assert "mean below 1" in refusal(stock, {"steepness_sd": 0.1}, **observations())
        assert "0.136 or less" in refusal(stock, {"steepness": 0.95, "steepness_sd": 0.2}, **observations())
