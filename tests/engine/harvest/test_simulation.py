from dataclasses import replace

import pandas as pd
from pytest import approx

from baglimit.engine import read_data_set
from baglimit.engine.data.inputs.harvest import harvest_input
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples.harvest import SNAPPER, simulate_survey
from baglimit.engine.harvest import estimate_harvest


def test_a_survey_of_every_day_finds_the_truth():
    cod = replace(SNAPPER, name="blue cod", catch_rate=1.5, weighed_share=0, measured_fish=5000, contest_fish=0)
    simulation = simulate_survey(3, boats=40_000, days=(53, 99, 63, 151), species=[cod], unflown_days=10)
    result = estimate_harvest(harvest_input(read_data_set(csv_files(simulation.tables))), 20)
    assert {key: total.estimate for key, total in result.totals.items()} == approx(simulation.truth, rel=0.04)
    assert result.truth == approx({key: simulation.truth[key] for key in result.truth}, abs=0.5)


def test_a_seed_gives_the_same_survey_of_about_the_size_asked_for():
    first, second = (simulate_survey(5, boats=2000).tables["interviews"] for _ in range(2))
    pd.testing.assert_frame_equal(first, second)
    assert (first["status"] != "not_fishing").sum() == approx(2000, rel=0.25)
