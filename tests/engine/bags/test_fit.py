import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from baglimit.engine import InputError, load_example, read_data_set
from baglimit.engine.bags import draw, estimate, fit, newton, profiles
from baglimit.engine.data.inputs.bags import bags_input
from baglimit.engine.errors import ConvergenceError
from tests.engine.bags import slow_fit
from tests.support import data_set, refusal

DROP = stats.chi2.ppf(0.9, 1) / 2
THREE = slow_fit.simulate(1, 4.0, 0.4, [(10, 2.5, 400), (6, 1.5, 300), (3, 3.0, 500)])
OBEYED = slow_fit.simulate(2, 3.0, 0.0, [(4, 2.0, 600)])


def bags(table, **settings):
    return bags_input(data_set(settings, bags=table))


def counts(trips, **settings):
    return bags(pd.DataFrame({"kept": list(trips), "trips": list(trips.values())}), **settings)


def values(found):
    return [found.bag_shape, found.bag_noncompliance, *found.means.values()]


def says(found, words):
    return any(words in warning for warning in found.warnings)


# Right answers


@pytest.mark.parametrize("table", [THREE, OBEYED], ids=["inside", "on the boundary"])
def test_estimates_and_intervals_match_a_general_optimiser(table):
    found, (best, height) = fit(bags(table)), slow_fit.best(table)
    assert [value.estimate for value in values(found)] == approx(best, rel=1e-4, abs=1e-8)
    assert found.log_likelihood == approx(height, abs=1e-5)
    for position, value in enumerate(values(found)):
        for end in {value.low, value.high} - {0}:
            assert height - slow_fit.best(table, {position: end})[1] == approx(DROP, abs=1e-3)


def test_the_example_recovers_table_1():
    found = fit(bags_input(load_example("bag-surveys")))
    assert [value.estimate for value in values(found)] == approx([5.47, 0.48, 1.43, 2.30, 3.40, 2.04, 3.02], rel=0.05)
    assert found.warnings == ()
    assert pickle.loads(pickle.dumps(found)).means == found.means


def test_intervals_cover_the_truth_nine_times_in_ten():
    fits = [fit(bags(slow_fit.simulate(seed, 4.0, 0.3, [(5, 2.5, 500)]))) for seed in range(150)]
    covered = [[v.low <= truth <= v.high for v, truth in zip(values(f), [4, 0.3, 2.5], strict=True)] for f in fits]
    # Three standard errors of a share, in 150 trials.
    assert np.mean(covered, axis=0) == approx(0.9, abs=0.074)
    assert np.mean([found.goodness.p_value < 0.1 for found in fits]) == approx(0.1, abs=0.074)


def test_the_short_cut_for_many_means_is_close_to_the_full_profile(monkeypatch):
    many = bags(slow_fit.simulate(3, 4.0, 0.3, [(4, 3.0, 2000), (4, 0.05, 5), *[(6, 2.0, 60)] * 40]))
    columns = ["mean_low", "mean_high"]
    quick = fit(many).surveys[columns].to_numpy()
    monkeypatch.setattr(profiles, "_MOST_WORK_FOR_MEANS", np.inf)
    full = fit(many).surveys[columns].to_numpy()
    assert quick == approx(full, rel=2e-3)
    assert not np.array_equal(quick, full)


def test_fitted_bags_are_those_of_appendix_1():
    found = fit(bags(THREE))
    rows = found.bags[found.bags["survey"] == "2"]
    shares = slow_fit.chances(
        rows["kept"], 3, found.means["2"].estimate, found.bag_shape.estimate, found.bag_noncompliance.estimate
    )[:-1]
    assert rows["fitted"].tolist() == approx([*(500 * shares), 500 * (1 - shares.sum())])
    assert rows["or_more"].tolist() == [False] * len(shares) + [True]
    assert rows.loc[rows["observed"] > 0, "observed"].tolist() == THREE.loc[THREE["survey"] == 2, "trips"].tolist()


def test_goodness_is_pearsons_test():
    found = fit(bags(OBEYED))
    rows = found.bags.iloc[:5]
    expected = stats.chisquare(rows["observed"], rows["fitted"], ddof=2)
    assert (found.goodness.chi_square, found.goodness.p_value) == approx(tuple(expected))
    assert found.goodness.misfit_share == approx((rows["observed_share"] - rows["fitted_share"]).abs().sum() / 2)


@pytest.mark.parametrize(("name", "position", "value"), [("bag_shape", 0, 2.5), ("bag_noncompliance", 1, 0.8)])
def test_a_given_value_is_held_and_the_other_refitted(name, position, value):
    found = estimate(bags(THREE), **{name: value})
    assert [found.bag_shape, found.bag_noncompliance] == approx(
        slow_fit.best(THREE, {position: value})[0][:2], rel=1e-4
    )
    drawn = draw(bags(THREE), 50, **{name: value})
    assert (getattr(drawn, name) == value).all()
    assert len(drawn.varied) == 1 and name not in drawn.varied


@pytest.mark.parametrize("table", [THREE, OBEYED], ids=["inside", "on the boundary"])
def test_draws_have_the_fits_percentiles(table):
    found, drawn = fit(bags(table)), draw(bags(table), 200_000)
    for name in drawn.varied:
        value = getattr(found, name)
        assert np.percentile(getattr(drawn, name), [5, 50, 95]) == approx(
            [value.low, value.estimate, value.high], abs=0.01 * (value.high - value.low)
        )
    assert np.mean(drawn.bag_noncompliance == 0) == approx(0.5 * (table is OBEYED), abs=0.01)
    assert np.array_equal(draw(bags(table), 200_000).bag_shape, drawn.bag_shape)


def test_draws_are_correlated_as_the_likelihood_is():
    table = slow_fit.simulate(0, 6.0, 0.5, [(3, 1.0, 3000)])
    best, steps = slow_fit.best(table)[0], 1e-3 * np.eye(3)

    def bend(one, other):
        signs = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
        return -sum(i * j * slow_fit.log_likelihood(table, best + i * one + j * other) for i, j in signs)

    covariance = np.linalg.inv([[bend(one, other) for one in steps] for other in steps])
    expected, drawn = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1]), draw(bags(table), 200_000)
    assert expected < -0.2
    assert np.corrcoef(drawn.bag_shape, drawn.bag_noncompliance)[0, 1] == approx(expected, abs=0.01)


def test_one_bag_a_row_is_the_same_as_counts():
    rows = THREE.loc[THREE.index.repeat(THREE["trips"])].drop(columns="trips")
    assert fit(bags(rows)).means == fit(bags(THREE)).means


# Edges


def test_with_no_limit_the_mean_is_the_plain_mean():
    found = fit(counts({0: 50, 1: 20, 2: 10, 3: 10, 4: 5, 9: 5}))
    assert found.means["all"].estimate == approx(1.35, rel=1e-6)
    assert found.bag_noncompliance is None
    assert says(found, "No bag limit is given")


def test_a_limit_that_nobody_reached_says_nothing_of_compliance():
    unreached = counts({0: 50, 1: 20, 2: 10, 3: 10}, current_bag_limit=10)
    assert (fit(unreached).bag_noncompliance, estimate(unreached).bag_noncompliance) == (None, None)
    assert says(estimate(unreached), "No bag reached the limit")
    assert draw(unreached, 5).varied == ("bag_shape",)


def test_no_bag_over_the_limit():
    found = fit(bags(OBEYED))
    assert found.bag_noncompliance.estimate == found.bag_noncompliance.low == 0 < found.bag_noncompliance.high
    assert says(found, "No bag was over the limit")


def test_no_pile_at_the_limit():
    found = fit(counts({0: 50, 1: 25, 2: 12, 3: 2, 4: 6, 5: 4, 6: 3}, current_bag_limit=3))
    assert found.bag_noncompliance.estimate == found.bag_noncompliance.high == 1
    assert says(found, "do not pile up")


def test_even_bags_are_poisson():
    found = fit(counts({0: 10, 1: 60, 2: 30}))
    assert found.bag_shape.estimate == found.bag_shape.low == 1
    assert found.log_likelihood == approx(stats.poisson.logpmf([0, 1, 2], 1.2) @ [10, 60, 30])
    assert says(found, "luck alone") and says(found, "more than chance")


def test_surveys_that_are_all_empty_or_all_full():
    odd = pd.DataFrame({"survey": ["empty", "full"], "bag_limit": 4, "kept": [0, 4], "trips": 20})
    found, alone = fit(bags(pd.concat([odd, OBEYED]))), fit(bags(OBEYED))
    assert list(found.means) == ["empty", "0"]
    assert found.bag_shape.estimate == approx(shape := alone.bag_shape.estimate, rel=1e-6)
    # An empty bag has the chance V^(−m/(V − 1)).
    assert vars(found.means["empty"]) == approx(
        {"estimate": 0, "low": 0, "high": DROP * (shape - 1) / np.log(shape) / 20}, rel=0.01
    )
    assert says(found, 'No fish were kept in survey "empty"') and says(found, "left out")


def test_one_survey_under_two_limits_has_one_mean():
    table = THREE.assign(survey=0)
    found = fit(bags(table))
    assert [value.estimate for value in values(found)] == approx(slow_fit.best(table)[0], rel=1e-4)
    assert found.bags["fitted"].sum() == approx(1200)
    assert says(found, "different limits share one mean")


def test_a_blank_limit_is_the_current_one():
    blank = OBEYED.assign(bag_limit=OBEYED["bag_limit"].where(OBEYED["kept"] < 3))
    assert fit(bags(blank, current_bag_limit=4)).means == fit(bags(OBEYED)).means
    assert "row 5, column bag_limit" in refusal(bags, blank)


@pytest.mark.parametrize(
    ("trips", "words"),
    [
        ({0: 50, 1: 20, 2: 10, 999: 1}, "999 fish in row 5"),
        ({0: 0.5, 1: 0.3, 2: 0.2}, "fractions"),
        ({1: 50, 2: 20, 3: 10, 20: 2}, "No bag is empty"),
        ({3: 1}, "only 1 bag,"),
    ],
)
def test_doubtful_bags_get_a_warning(trips, words):
    assert says(fit(counts(trips)), words)


@given(
    st.lists(
        st.tuples(st.integers(0, 2), st.sampled_from([0, 1, 2, 5, 50]), st.integers(0, 12), st.integers(0, 200)),
        min_size=1,
        max_size=15,
    )
)
def test_any_small_table_is_fitted_or_refused(rows):
    try:
        given_bags = bags(pd.DataFrame(rows, columns=["survey", "bag_limit", "kept", "trips"]))
        found = fit(given_bags)
    except InputError as error:
        assert error.problems[0].table == "bags"
        return
    assert all(value is None or 0 <= value.low <= value.estimate <= value.high for value in values(found))
    assert found.bags["fitted"].sum() == approx(given_bags.trips.sum())


# Errors


@pytest.mark.parametrize(
    ("trips", "limit", "words"),
    [
        ({0: 40}, 5, "No fish were kept"),
        ({5: 40}, 5, "Every bag is at the limit"),
        ({0: 0, 1: 0}, 5, "Every count is 0"),
        ({0: 40, 1: 30}, 1, "bag limit of 1"),
        ({0: 40, 6: 30}, 6, "too uneven"),
        ({0: 90, 5: 60, 10: 30, 15: 10}, 20, "row 3, column kept: The bags look recorded in groups"),
        ({0: 1e9, 1: 1e9}, 5, "the limit is 1,000,000,000"),
        ({0: 5, 1.5: 5}, 5, "not a whole number"),
        ({0: 5, "9+": 5}, 9, "group of values"),
    ],
)
def test_bags_that_cannot_be_fitted(trips, limit, words):
    assert words in refusal(lambda: fit(counts(trips, current_bag_limit=limit)))


def test_one_grouped_survey_among_others_is_named():
    grouped = pd.DataFrame({"survey": "diary", "bag_limit": 20, "kept": [0, 3, 6, 9], "trips": [50, 40, 20, 10]})
    assert 'survey "diary" look recorded in groups' in refusal(bags, pd.concat([THREE, grouped]))


def test_sizes_and_values_out_of_range():
    assert "2,001 surveys" in refusal(bags, pd.DataFrame({"survey": range(2001), "kept": 1}))
    assert "sizes of bag" in refusal(bags, pd.DataFrame({"survey": range(30), "kept": 4000}))
    assert "draws" in refusal(draw, bags(THREE), 10**7)
    assert "bag_shape" in refusal(estimate, bags(THREE), bag_shape=0.5)
    assert "bag_noncompliance" in refusal(estimate, bags(THREE), bag_noncompliance=50)
    assert "Table bags: This table is missing" in refusal(bags_input, load_example("snapper"))


def test_a_fit_that_does_not_settle_gives_no_result(monkeypatch):
    monkeypatch.setattr(newton, "_MOST_STEPS", 1)
    with pytest.raises(ConvergenceError):
        fit(bags(THREE))


# Real data


def minnesota(real, species, limit):
    path = real / "minnesota-bags" / "CreelMN.csv"
    return bags_input(read_data_set(path, where={"species": species}, settings={"current_bag_limit": limit}))


def test_minnesota_walleye(real):
    found = fit(minnesota(real, "WAE", 6))
    table = pd.DataFrame({"survey": 0, "bag_limit": 6, "kept": range(7), "trips": [4848, 1112, 433, 133, 67, 33, 27]})
    assert [value.estimate for value in values(found)] == approx(slow_fit.best(table)[0], rel=1e-4, abs=1e-8)
    assert says(found, "No bag was over the limit")


@pytest.mark.parametrize(("species", "limit"), [("Sunfish", 30), ("YEP", 100)])
def test_minnesota_bags_in_groups_are_named(real, species, limit):
    assert "recorded in groups" in refusal(minnesota, real, species, limit)
