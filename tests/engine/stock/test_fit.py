import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

from baglimit.engine import ConvergenceError
from baglimit.engine.examples.stock import simulate_stock
from baglimit.engine.stock import assess, newton, profile, retrospective, sensitivities, tables
from baglimit.engine.stock.comparisons import up_to
from baglimit.engine.stock.variants import usual_runs
from tests.engine.stock import slow_model
from tests.engine.stock.stocks import (
    CATCH,
    FLEETS,
    TEMPERATURE,
    VIRGIN,
    WARM_YCS,
    YEARS,
    example,
    fitted,
    known,
    observations,
    stock,
    truth,
)  # fmt: skip
from tests.support import critical_warnings, refusal

DISAGREEING = pd.DataFrame({"year": [2000, 2011], "biomass": [5000, 8000], "cv": [0.2, 0.3]})


def slow_misfit(virgin):
    return sum(map(slow_model.lognormal, DISAGREEING["biomass"], truth(virgin=virgin)[0][[9, 20]], DISAGREEING["cv"]))


class TestRightAnswer:
    def test_exact_data_give_back_the_truth(self):
        found = fitted()
        assert tables.parameter_table(found)["estimate"].tolist() == approx([VIRGIN, 4.4, 2.6, 0.5], rel=1e-5)
        assert (found.biomass_t, found.ycs) == (approx(truth(WARM_YCS)[0], rel=1e-5), approx(WARM_YCS, rel=1e-5))
        assert (found.convergence.starts_agreeing, found.warnings) == (5, ())
        assert pickle.loads(pickle.dumps(found)).status == found.status

    @pytest.mark.parametrize("table", ["ages", "biomass", "index"])
    def test_any_one_kind_of_exact_data_is_enough(self, table):
        assert assess(stock(**{table: observations()[table]})).virgin_biomass_t == approx(VIRGIN, rel=1e-4)

    def test_natural_mortality_and_free_year_classes_can_be_estimated(self):
        settings = {"recruitment": "free+temperature", "temperature_slope": 0.5, "ycs_last_year": 2005}
        wrong = {"natural_mortality": 0.3, "estimate_natural_mortality": "yes"}
        ycs = WARM_YCS / WARM_YCS[:15].mean()
        found = assess(stock(settings | wrong, temperature=TEMPERATURE, **observations(ycs)))
        assert (found.states.natural_mortality[0], found.virgin_biomass_t) == approx((0.2, VIRGIN), rel=1e-4)
        assert (found.ycs, found.convergence.estimated) == (approx(ycs, rel=1e-3), 17)

    def test_the_estimate_its_error_and_its_profile_are_the_slow_models(self):
        best = minimize_scalar(slow_misfit, bounds=(7000, 20_000))
        found = assess(stock(biomass=DISAGREEING))
        assert (found.virgin_biomass_t, found.negative_log_likelihood) == approx((best.x, best.fun), rel=1e-5)
        curvature = (slow_misfit(best.x + 10) - 2 * best.fun + slow_misfit(best.x - 10)) / 100
        assert tables.parameter_table(found)["standard_error"][0] == approx(curvature**-0.5, rel=0.01)
        ends = [brentq(lambda x: slow_misfit(x) - best.fun - 1.92, best.x, far) for far in (7000, 30_000)]
        by_virgin, by_current = profile(found), profile(found, "current_biomass")
        assert [by_virgin.low, by_virgin.high] == approx(ends, rel=0.005)
        assert [by_current.low, by_current.high] == approx([truth(virgin=end)[0][-1] for end in ends], rel=0.005)

    @pytest.mark.parametrize(("quantity", "true"), [("virgin_biomass", VIRGIN), ("natural_mortality", 0.2)])
    def test_with_exact_data_every_data_type_prefers_the_truth(self, quantity, true):
        found = profile(fitted(), quantity, 7)
        best = found.table.loc[found.table.groupby("data")["change"].idxmin()].set_index("data")["value"]
        assert best.to_dict() == approx(dict.fromkeys(["Total", "Ages: nets", "Biomass", "Index: rods"], true), 1e-4)
        assert found.low < true < found.high

    def test_the_simulated_example_is_near_its_truth(self):
        found, true = example("simulated-stock"), simulate_stock(1)
        assert (found.convergence.estimated, found.warnings) == (40, ())
        assert (found.virgin_biomass_t, found.msy_t) == approx((true.virgin_biomass_t, true.msy_t), rel=0.05)

    def test_exact_data_have_no_retrospective_pattern(self):
        found = retrospective(assess(stock(**observations())), 3)
        assert found.table["run"].tolist() == ["Base case", "Data to 2009", "Data to 2008", "Data to 2007"]
        assert found.table["current_biomass_t"].tolist() == approx(truth()[0][:-5:-1], rel=1e-5)
        assert (found.mohns_rho, found.warnings) == (approx(0, abs=1e-5), ())

    def test_a_late_surprise_shows_as_a_retrospective_pattern(self):
        seen = pd.DataFrame({"year": [2000, 2010], "biomass": truth()[0][[9, 19]] * [1, 2], "cv": [0.3, 0.001]})
        base = assess(stock(biomass=seen))
        found = retrospective(base, 1)
        assert found.mohns_rho == approx(-0.5, abs=0.001)
        assert "50% lower" in critical_warnings(found)

    def test_a_sensitivity_run_is_the_fit_of_its_own_stock(self):
        seen = observations(natural_mortality=0.24)
        found = sensitivities(assess(stock(**seen))).table.set_index("run")
        assert found["converged"].all()
        right = ["Natural mortality 0.24", "Natural mortality estimated"]
        assert found.loc[right, "virgin_biomass_t"].tolist() == approx([VIRGIN] * 2, rel=1e-4)
        assert found.loc["Base case", "virgin_biomass_t"] != approx(VIRGIN, rel=0.01)


class TestEdge:
    def test_a_run_that_fails_is_shown_as_failed(self):
        base = assess(stock(biomass=DISAGREEING))
        found = sensitivities(base, {"Early": up_to(base.stock, 1995)})
        assert found.table["converged"].tolist() == [True, False]
        assert np.isnan(found.table["status"][1])
        assert "no observations" in found.table["note"][1]
        assert "Early" in found.warnings[0]

    def test_a_known_stock_has_sensitivities_and_a_profile(self):
        found = known(biomass=observations()["biomass"])
        assert sensitivities(found).table["virgin_biomass_t"].eq(VIRGIN).all()
        assert profile(found).table.query("change == 0 and data == 'Total'")["value"].tolist() == approx([VIRGIN])

    def test_the_usual_runs_cover_the_papers(self):
        names = " | ".join(usual_runs(example("simulated-stock").stock))
        assert all(part in names for part in ("0.072", "estimated", "by age 25", "temperature alone", "Ages count"))

    def test_a_selectivity_that_the_data_cannot_pin_is_named(self):
        found = assess(stock(fleets=FLEETS.assign(estimate_right=["yes", "no"]), **observations()))
        assert any("Older age half selected, nets" in warning for warning in found.warnings)
        assert found.virgin_biomass_t == approx(VIRGIN, rel=1e-3)

    def test_a_weak_index_sets_no_upper_limit(self):
        found = assess(stock(index=observations()["index"].assign(cv=0.6)))
        assert "no upper limit" in critical_warnings(found)

    def test_progress_can_cancel(self):
        def cancel(share, step):
            raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            assess(fitted().stock, progress=cancel)


class TestError:
    def test_an_index_that_shows_no_effect_of_fishing(self):
        message = refusal(assess, stock(index=pd.DataFrame({"year": YEARS, "index": 1.0})))
        assert "virgin_biomass" in message
        assert "cannot be estimated" in message

    def test_a_fit_that_has_not_settled_is_not_a_result(self, monkeypatch):
        given = fitted().stock
        monkeypatch.setattr(newton, "MOST_STEPS", 1)
        with pytest.raises(ConvergenceError, match="did not settle"):
            assess(given)

    def test_a_saddle_is_not_a_minimum(self):
        def saddle(x):
            return x[:, 0] ** 2 - x[:, 1] ** 2, 2 * x * [1, -1]

        assert not newton.minimise(saddle, np.array([[1.0, 0.0]]), np.full(2, -5), np.full(2, 5)).converged[0]

    def test_requests_out_of_range(self):
        assert "Did you mean virgin_biomass" in refusal(profile, fitted(), "virgin")
        assert "3 to 61" in refusal(profile, fitted(), points=1000)
        assert "no likelihood" in refusal(profile, known())
        assert "1 to 15" in refusal(retrospective, fitted(), 0)
        assert "Nothing is estimated" in refusal(retrospective, known(catch=CATCH))
        assert "at most 30" in refusal(sensitivities, fitted(), dict.fromkeys(map(str, range(31)), fitted().stock))
