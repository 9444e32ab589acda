import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.stock import assess
from tests.engine.stock.stocks import CATCH, FLEETS, TEMPERATURE, VIRGIN, observations, stock
from tests.support import refusal

KNOWN = {"virgin_biomass": VIRGIN}
AGES, BIOMASS, INDEX = observations().values()
WARM = KNOWN | {"recruitment": "temperature", "temperature_slope": 0.5}
FREE = {"recruitment": "free+temperature"}


def sample(*rows):
    return pd.DataFrame(rows, columns=["age", "proportion"]).assign(year=2000, fleet="NETS", sample_size=100)


class TestRightAnswer:
    def test_rows_and_columns_in_any_order_and_catch_in_kilograms(self):
        catch = CATCH[::-1].assign(nets=CATCH["nets"] * 1000)[["rods", "year", "nets"]]
        found = stock(KNOWN, catch=catch.rename(columns={"nets": "Nets (kg)"}))
        assert found.catch_t == approx(CATCH[["nets", "rods"]].to_numpy())
        assert found.msy_shares == approx([0.7, 0.3])

    def test_which_ages_of_selectivity_are_estimated(self):
        fleets = FLEETS.assign(estimate=["yes", ""], hold_full=["yes", ""], estimate_right=["yes", ""])
        assert [fleet.estimated for fleet in stock(fleets=fleets, ages=AGES).fleets] == [("age_left", "age_right"), ()]


class TestEdge:
    def test_a_lone_fleets_column_may_be_called_catch(self):
        assert stock(KNOWN, fleets=FLEETS[:1], catch="year,catch_t\n2000,5").last_catch_t == {"nets": 5}

    def test_a_survey_has_no_catch_and_no_share(self):
        found = stock(catch=CATCH.drop(columns="rods"), index=INDEX)
        assert (found.last_catch_t, found.msy_shares.tolist()) == ({"nets": 350}, [1, 0])
        assert "taken to be a survey" in found.warnings[0]

    def test_old_fish_join_the_plus_group_and_young_ones_are_left_out(self):
        found = stock(ages=sample((1, 0.2), (3, 0.4), (12, 0.1), (40, 0.3)))
        assert found.ages.proportions[0, [0, 2, 11]] == approx([0, 0.5, 0.5])
        assert found.ages.sizes == approx([80])
        assert "up to 20% of a sample" in found.warnings[0]

    def test_samples_that_end_in_their_own_plus_group(self):
        assert "set plus_age to 8" in stock(ages=sample((6, 0.5), (7, 0.1), (8, 0.4))).warnings[0]

    def test_free_year_classes_stay_within_the_catch(self):
        found = stock({"recruitment": "free", "ycs_first_year": 1900}, ages=AGES)
        assert "from 1991 to 2010" in found.warnings[0]
        assert assess(found).ycs == approx(np.ones(20), abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "tables", "words"),
    [
        (KNOWN, {"catch": CATCH.drop([4, 5])},
         "Table catch, row 6, column year: There is a gap in the years: 1995, 1996"),
        (KNOWN, {"catch": pd.concat([CATCH, CATCH[:1]])}, "row 22, column year: An earlier row"),
        (KNOWN, {"catch": CATCH.replace({"year": {1991: 991}})}, "limit is 300 years"),
        (KNOWN, {"catch": CATCH.replace({"nets": {0: np.nan}})}, "row 4, column nets: The value is missing"),
        (KNOWN, {"catch": CATCH.rename(columns={"rods": "rod"})}, '"rods" has no column in the catch table'),
        (KNOWN, {"catch": "year,boats\n2000,1"}, "No column is named after a fleet"),
        (KNOWN, {"fleets": pd.concat([FLEETS, FLEETS[:1]])}, "row 4, column fleet: An earlier row"),
        (KNOWN, {"fleets": FLEETS.assign(age_left=[5, 2])}, "row 2, column age_left: It must be below"),
        (KNOWN, {"fleets": FLEETS.assign(age_right=[500, 3])}, "row 3, column age_right: It must be above"),
        (KNOWN, {"fleets": FLEETS.assign(msy_share=[0.5, 0.2])}, "add up to 0.7"),
        (KNOWN, {"fleets": FLEETS.assign(estimate="yes"), "ages": AGES}, '"rods" cannot be estimated'),
        ({}, {}, "Setting virgin_biomass: There are no observations"),
        ({}, {"index": INDEX[:1]}, "Setting virgin_biomass: There are no observations"),
        ({}, {"catch": CATCH.assign(nets=0, rods=0), "index": INDEX}, "with no catch at all"),
        ({}, {"ages": sample((3, 0.5), (4, 0.3))},
         'row 2, column proportion: The 2000 sample of "nets" has proportions that sum to 0.8'),
        ({}, {"ages": sample((1, 1))}, "no fish as old as recruit_age"),
        ({}, {"ages": sample((3, 0.5), (4, 0.5)).assign(sample_size=[1, 2])}, "more than one sample size"),
        ({}, {"ages": AGES.assign(fleet="net")}, "Did you mean nets"),
        ({}, {"biomass": BIOMASS.assign(year=[1980, 2011])}, "Table biomass, row 2, column year: The year is outside"),
        ({}, {"index": INDEX.assign(year=2000)}, "same fleet and year"),
        (KNOWN | {"recruit_age": 12}, {}, "below plus_age"),
        (KNOWN | {"growth_t0": 3}, {}, "weigh nothing"),
        (KNOWN | {"natural_mortality": -0.1}, {}, "natural_mortality"),
        (WARM, {}, "Table temperature: This table is missing"),
        (WARM, {"temperature": TEMPERATURE.assign(temperature=15)}, "two different temperatures"),
        (WARM, {"temperature": TEMPERATURE.assign(year=range(20))}, "do not match"),
        (WARM, {"temperature": TEMPERATURE.assign(temperature=[-999, *range(19)])}, "stands for a missing value"),
        (FREE | {"temperature_slope": 0}, {"temperature": TEMPERATURE, "ages": AGES}, "cannot be 0"),
        (FREE | {"ycs_first_year": 2050}, {"temperature": TEMPERATURE, "ages": AGES}, "fewer than two years"),
    ],
)  # fmt: skip
def test_a_fault_is_named(settings, tables, words):
    assert words in refusal(stock, settings, **tables)


def test_a_fleet_that_selects_only_fish_too_young_to_catch_is_refused():
    fleets = FLEETS.assign(age_full=[4, 1], age_left=[3, 0.5], age_right=[500, 1.5])
    assert 'row 3, column age_right: With these ages, "rods"' in refusal(
        stock, KNOWN | {"recruit_age": 3}, fleets=fleets
    )
