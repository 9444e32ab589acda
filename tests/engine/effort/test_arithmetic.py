import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

from baglimit.engine import ConvergenceError
from baglimit.engine.effort import expected_boats, fit_effort, mode
from baglimit.engine.effort.conditions import daylight_hours, with_conditions
from baglimit.engine.effort.design import build_design
from baglimit.engine.effort.likelihood import ResponseVariable, likelihood
from baglimit.engine.effort.precision import CholeskyFactor, information, row_variances
from baglimit.engine.examples.effort import simulate_survey
from tests.engine.effort import slow_model
from tests.engine.effort.surveys import counted, days, fit, is_weekend, survey


@given(st.integers(0, 300), st.floats(-3, 4), st.floats(0.05, 1.2), st.sampled_from([None, 0, 1, 40]))
def test_the_likelihood_and_its_derivatives_match_a_fine_grid(count, linear, noise, others):
    logs = np.linspace(-15, 15, 15_001)
    if others is None:
        trials, density = None, stats.poisson.logpmf(count, np.exp(logs)) + special.gammaln(count + 1)
    else:
        trials, density = np.array([float(count + others)]), count * logs - (count + others) * np.logaddexp(0, logs)
    step = 0.01
    at = [special.logsumexp(density + stats.norm.logpdf(logs, linear + step * k, noise)) for k in range(-2, 3)]
    found = likelihood(ResponseVariable(np.array([float(count)]), np.zeros(1), trials), np.array([linear]), noise)
    assert found.value == approx(at[2] + np.log(logs[1] - logs[0]), abs=1e-4)
    assert found.slope[0] == approx((at[3] - at[1]) / (2 * step), rel=1e-3, abs=2e-3)
    assert found.weight[0] == approx(-(at[3] - 2 * at[2] + at[1]) / step**2, rel=1e-3, abs=1e-3)
    assert found.third[0] == approx((at[4] - 2 * at[3] + 2 * at[1] - at[0]) / (2 * step**3), rel=0.01, abs=3e-3)


@pytest.mark.parametrize("ramps", [1, 4])
def test_elimination_by_ramp_matches_dense_algebra(ramps):
    tables = simulate_survey(ramps=ramps, regions=min(ramps, 2), years=3, counts=300).tables
    made = survey(counts=tables["counts"], weather=tables["weather"])
    design, random = build_design(with_conditions(made, made.interviews)), np.random.default_rng(1)
    matrix = design.matrix.toarray()
    weights, prior = random.uniform(0.1, 3, len(matrix)), random.uniform(1, 9, design.size)
    covariance = np.linalg.inv(matrix.T @ (weights[:, None] * matrix) + np.diag(prior))
    factor, identity = CholeskyFactor.of(information(design, weights), prior), np.eye(design.size)
    np.testing.assert_allclose(factor.solve(identity), covariance, atol=1e-10)
    np.testing.assert_allclose(factor.colour(identity) @ factor.colour(identity).T, covariance, atol=1e-10)
    assert factor.log_determinant() == approx(-np.linalg.slogdet(covariance)[1])
    np.testing.assert_allclose(factor.covariance().diagonal(), covariance.diagonal())
    np.testing.assert_allclose(row_variances(design, factor.covariance()), (matrix @ covariance * matrix).sum(axis=1))


def test_intervals_match_mcmc_on_a_small_survey_of_low_counts():
    random = np.random.default_rng(5)
    rows = pd.concat([days(f"{year}-03-01", f"{year}-03-28", 4, tuple("ABCD")) for year in range(2011, 2017)])
    ramp, year = (pd.get_dummies(values).to_numpy(float) for values in (rows["ramp"], rows["date"].dt.year))
    day, time = np.eye(2)[is_weekend(rows).astype(int)], year @ np.arange(-2.5, 3)
    logs = ramp @ [-0.5, 0.5, 1, 1.5] + day @ [0, 0.7] + 0.08 * time + year @ random.normal(0, 0.2, 6)
    rows = counted(rows, random.lognormal(logs, 0.5))
    terms = {
        "intercept": (np.ones((len(rows), 1)), 10, False),
        "rate": (time[:, None], 0.2, False),
        "year": (year, 0.2, True),
        "day_type": (day, 1, False),
        "ramp": (ramp, 1, True),
        "both": ((year[:, :, None] * ramp[:, None]).reshape(len(rows), -1), 0.2, True),
    }
    draws, noise = slow_model.sample(rows["fishing"].to_numpy(), terms, 0.5, 5000, random)
    both = draws["both"].reshape(6, 4, -1)
    found = fit_effort(survey(counts=rows), draws=5000)
    margins = {
        "year": draws["year"] + both.mean(1),
        "ramp": draws["ramp"] + both.mean(0),
        "day_type": draws["day_type"],
    }
    pairs = [
        (np.log([effect.low, effect.estimate, effect.high]), chain)
        for factor, logs in margins.items()
        for effect, chain in zip(found.effects[factor].values(), logs - logs.mean(axis=0), strict=True)
    ]
    rate, boats = found.rates["all"], expected_boats(found, 3, "weekend", ramp="A").expected
    level = draws["intercept"][0] + 2.5 * draws["rate"][0] + draws["year"][5] + draws["ramp"][0] + both[5, 0]
    pairs += [
        ([rate.low, rate.estimate, rate.high], draws["rate"][0]),
        (np.log([boats.low, boats.estimate, boats.high]), level + draws["day_type"][1] + noise**2 / 2),
    ]
    for ours, chain in pairs:
        assert ours == approx(np.percentile(chain, [5, 50, 95]), abs=0.3 * chain.std())


def test_the_noise_matches_mcmc_on_one_month_at_one_ramp():
    random, rows = np.random.default_rng(6), days(last="2015-01-31", step=1, ramps=("A",))
    rows = counted(rows, random.lognormal(1, 0.6, len(rows)))
    terms = {
        "intercept": (np.ones((len(rows), 1)), 10, False),
        "day_type": (np.eye(2)[is_weekend(rows).astype(int)], 1, False),
    }
    _, noise = slow_model.sample(rows["fishing"].to_numpy(), terms, 0.5, 12_000, random)
    ours = fit(counts=rows).diagnostics["interview"].spreads.iloc[-1][["low", "estimate", "high"]].to_list()
    assert ours == approx(np.percentile(noise, [5, 50, 95]), abs=0.3 * noise.std())


def test_a_fit_that_has_not_settled_is_no_result(monkeypatch):
    monkeypatch.setattr(mode, "MOST_STEPS", 2)
    with pytest.raises(ConvergenceError, match="did not settle"):
        fit(counts=counted(days(), 5))


@pytest.mark.parametrize(
    ("latitude", "date", "hours"),
    [(-36.85, "2024-12-21", 14.69), (-36.85, "2024-06-21", 9.63), (0, "2024-03-20", 12.11), (80, "2024-06-21", 24),
     (90, "2024-12-21", 0)],
)  # fmt: skip
def test_daylight_at_the_solstices_and_the_equinox(latitude, date, hours):
    assert daylight_hours(pd.DatetimeIndex([date]), latitude)[0] == approx(hours, abs=0.03)
