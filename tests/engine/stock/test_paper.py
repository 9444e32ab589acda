"""Figures from Gilbert & Phillips (2003), and the real SNA 7 record."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine import load_example
from baglimit.engine.data.inputs.stock import stock_input
from baglimit.engine.stock import assess, project
from tests.engine.stock.stocks import example
from tests.support import data_set

TASMAN_BAY = {
    "natural_mortality": 0.075, "growth_linf": 69.6, "growth_k": 0.122, "growth_t0": -0.71, "weight_a": 0.04467,
    "weight_b": 2.793, "recruit_age": 3,
}  # fmt: skip


@pytest.mark.parametrize(
    ("mortality", "right", "virgin", "bmsy", "msy"),
    [(0.075, 500, 34_900, 9100, 855), (0.075, 25, 39_600, 9600, 928), (0.055, 500, 33_400, 8500, 656),
     (0.06, 500, 33_600, 8600, 702)],
    ids=["run 1", "run 2", "run 3", "run 9"],
)  # fmt: skip
def test_table_7(mortality, right, virgin, bmsy, msy):
    data = data_set(
        TASMAN_BAY | {"natural_mortality": mortality, "virgin_biomass": virgin},
        fleets=f"fleet,age_full,age_left,age_right\ncommercial,4,2.85,{right}\nrecreational,5,2.4,44",
        catch="year,commercial,recreational\n2000,213,91",
    )
    found = assess(stock_input(data))
    assert (found.msy_t, found.bmsy_t) == (approx(msy, rel=0.02), approx(bmsy, rel=0.03))


def test_sna2_is_near_the_papers_yield_and_inside_run_6s_intervals():
    found = example("sna2")
    assert found.msy_t == approx(478, rel=0.05)
    assert 0.75 < found.status < 1.13
    # Table 16's totals of 317 t and 436 t include 40 t of recreational catch.
    assert 0.94 < project(found, {"commercial": 277}, 5).status[2006].estimate < 1.39
    assert 0.76 < project(found, {"commercial": 396}, 5).status[2006].estimate < 1.21
    assert "only just supply the catch of 1981" in found.warnings[0]


def test_sna2s_recreational_catch_is_table_10s():
    catch = load_example("sna2").tables["catch"].set_index("year")["recreational"]
    assert catch[[1933, 1939, 1940, 1959, 1960, 1989, 1990, 2000]].tolist() == [10, 10, 15, 20, 25, 35, 40, 40]


def test_the_real_sna7_record_fits_and_projects_and_its_misfit_is_reported(real):
    data = data_set(
        TASMAN_BAY,
        fleets="fleet,age_full,age_left,age_right\ncommercial,4,2.85,500",
        catch=(real / "sna7" / "catch.csv").read_text(),
        index=(real / "sna7" / "cpue.csv").read_text(),
    )
    found = assess(stock_input(data))
    assert found.catch_taken_t.sum() == approx(pd.read_csv(real / "sna7" / "catch.csv")["catch_t"].sum())
    assert (found.residuals.set_index("year").loc[2011:, "residual"] > 3).all()
    assert any("misses the last years" in warning and "2011 to 2013" in warning for warning in found.warnings)
    more, less = (project(found, {"commercial": catch}).biomass_draws_t[0] for catch in (800, 200))
    assert np.all(more[1:] < less[1:])
