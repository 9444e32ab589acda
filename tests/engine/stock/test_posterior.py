import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.signal import lfilter

from baglimit.engine import ConvergenceError, read_data_set
from baglimit.engine.data.inputs.stock import stock_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.stock import simulate_stock
from baglimit.engine.stock import assess, posterior, sample_posterior, tables
from baglimit.engine.stock.history import run_history
from baglimit.engine.stock.hmc import Chains, TargetDensity
from baglimit.engine.stock.likelihood import objective
from baglimit.engine.stock.mcmc_diagnostics import autocorrelation_time, split_rhat
from baglimit.engine.stock.parameters import values_of
from baglimit.engine.stock.reparameterisation import ridge_at
from tests.engine.stock import slow_model
from tests.engine.stock.stocks import VIRGIN, fitted, known, sampled, stock, truth
from tests.support import refusal


class TestRightAnswer:
    def test_one_parameter_against_quadrature_of_the_slow_model(self):
        sizes = np.geomspace(6500, 30_000, 120)
        density = np.exp([-slow_model.lognormal(6000, truth(virgin=size)[0][-1], 0.4) for size in sizes])
        exact = np.interp([0.5, 0.05, 0.95], (density.cumsum() - density / 2) / density.sum(), sizes)
        fit = assess(stock(biomass=pd.DataFrame({"year": [2011], "biomass": 6000, "cv": 0.4})))
        found = sample_posterior(fit, 4000).summary["virgin_biomass_t"]
        assert [found.estimate, found.low, found.high] == approx(exact, rel=0.025)

    def test_a_bend_and_bounds_leave_a_known_density_as_it_is(self):
        def banana(x):
            miss = (x[:, 0] + x[:, 1] ** 2) / 0.01
            gradient = np.column_stack([miss / 0.01, 2 * x[:, 1] * miss / 0.01 + x[:, 1], 0 * miss])
            return (miss**2 + x[:, 1] ** 2) / 2, gradient

        def bend(x):
            return x[:, 1] ** 2, 2 * x * [0, 1, 0]

        space = TargetDensity(banana, np.array([-50, -9, 0]), np.array([50, 9, 2]), bend)
        chains = Chains(space, np.array([0.0, 0, 1]), np.diag([1e-4, 1, 0.3]), np.random.default_rng(0))
        draws = chains.run(400).reshape(-1, 3)
        assert draws.mean(axis=0) == approx([-1, 0, 1], abs=0.05)
        assert draws.var(axis=0) == approx([2, 1, 1 / 3], rel=0.1)

    def test_the_gradient_through_the_straightened_ridge_is_exact(self):
        model, vector = fitted().model, fitted().fit.vector
        space = TargetDensity(lambda x: objective(model, x), model.low, model.high, ridge_at(model, vector).bend)
        up, down = (space.energy(vector + 0.2 + nudge * np.eye(4))[0] for nudge in (1e-6, -1e-6))
        assert space.energy(vector[None] + 0.2)[1][0] == approx((up - down) / 2e-6, rel=1e-5)

    def test_diagnostics_of_an_autoregression_and_of_stuck_chains(self):
        draws = lfilter([1], [1, -0.6], np.random.default_rng(0).normal(size=(2000, 20, 1)), axis=0)
        assert autocorrelation_time(draws) == approx(1.6 / 0.4, rel=0.1)
        assert split_rhat(draws) == approx(1, abs=0.01)
        assert split_rhat(draws + 1.25 * (-1.0) ** np.arange(20)[:, None]) == approx(2**0.5, abs=0.03)

    def test_the_draws_surround_the_truth_and_agree_with_the_hessian(self):
        found = sampled()
        assert (found.draws, found.warnings) == (500, ())
        assert found.summary["virgin_biomass_t"].low < VIRGIN < found.summary["virgin_biomass_t"].high
        table = tables.parameter_table(fitted(), found)
        assert ((table["high"] - table["low"]) / 3.29).tolist() == approx(table["standard_error"].tolist(), rel=0.25)
        assert tables.draw_table(found)["virgin_biomass"].tolist() == approx(found.states.virgin_biomass_t)

    def test_each_draw_holds_its_own_history_and_end_state(self):
        found, weights = pickle.loads(pickle.dumps(sampled())), fitted().stock.biology.recruited_weights_t
        numbers = run_history(found.model, values_of(found.model, found.vectors)).numbers
        assert numbers[9] @ weights == approx(found.biomass_draws_t[:, 9])
        assert numbers[-2] == approx(found.states.previous_numbers)
        assert numbers[-1] == approx(found.states.numbers)
        assert tables.biomass_table(fitted(), found)["high_t"].iloc[-1] == approx(found.biomass_t[2011].high)


class TestEdge:
    def test_a_stock_fished_down_to_5_percent_still_mixes(self):
        true = simulate_stock(4, lowest_depletion=0.05)
        fit = assess(stock_input(read_data_set(csv_files(true.tables))))
        found = sample_posterior(fit)
        assert true.biomass_t.min() == approx(0.05 * true.virgin_biomass_t)
        assert found.summary["virgin_biomass_t"].estimate == approx(true.virgin_biomass_t, rel=0.05)
        assert found.min_ess > 500
        assert found.max_rhat < 1.05

    def test_the_seed_decides_the_draws(self):
        assert np.array_equal(sample_posterior(fitted(), 500).vectors, sampled().vectors)
        assert not np.array_equal(sample_posterior(fitted(), 500, seed=2).vectors, sampled().vectors)

    def test_with_nothing_to_estimate_it_says_what_the_draws_mean(self):
        found = sample_posterior(known(), 50)
        assert (found.draws, found.min_ess, found.max_rhat) == (50, None, None)
        assert found.biomass_t[2011].low == found.biomass_t[2011].high == approx(truth()[0][-1])
        assert "future year classes" in found.warnings[0]
        assert tables.parameter_table(known(), found).empty


class TestError:
    @pytest.mark.parametrize("draws", [-1, 0, 10**9])
    def test_draws_out_of_range(self, draws):
        assert "20 to 20,000" in refusal(sample_posterior, fitted(), draws)

    def test_chains_that_never_meet_are_not_a_result(self, monkeypatch):
        monkeypatch.setattr(Chains, "_move", lambda self: 0.75)
        monkeypatch.setattr(posterior, "_MOST_ITERATIONS", 50)
        with pytest.raises(ConvergenceError, match="did not mix"):
            sample_posterior(fitted())
