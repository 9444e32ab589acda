"""Each rank of warning is shown in its own place, and keeps its rank wherever it is kept."""

import copy
import json
import pickle
from dataclasses import replace

import pytest
from plotly.io.json import to_json_plotly

from baglimit.cli import main
from baglimit.components.reports import words
from baglimit.components.store import data_sets
from baglimit.components.ui import blocks
from baglimit.engine import Rank, load_example, rank_of
from baglimit.engine.caveats import by_rank, critical, note
from tests.visitor import Visitor

GRAVE, READING = "Half of the lake was never surveyed.", "Two blank rows were left out."
WARNINGS = (note(READING), "Worth a look.", critical(GRAVE))
TWO_MONTHS = {
    "settings.csv": b"setting,value\nname,Late season\ncurrent_bag_limit,5\nsurvey_months,Nov Dec\n",
    "trips.csv": b"year,kept\n" + b"2024,2\n2024,5\n" * 20,
}
"""20 trips with 2 fish and 20 with 5: 140 fish, or 100 under a limit of 3."""


@pytest.fixture
def opened():
    data_sets.open_for_everyone(replace(load_example("snapper"), warnings=WARNINGS))


@pytest.mark.parametrize("through", [lambda text: pickle.loads(pickle.dumps(text)), copy.deepcopy, words.on_page])
def test_a_rank_survives_the_cache_and_rewording(through):
    assert [rank_of(through(warning)) for warning in WARNINGS] == [Rank.NOTE, Rank.ADVISORY, Rank.CRITICAL]


def test_a_warning_given_twice_keeps_its_higher_rank():
    assert [(each, rank_of(each)) for each in by_rank([GRAVE, critical(GRAVE)])] == [(GRAVE, Rank.CRITICAL)]


def test_the_sidebar_shows_three_and_folds_the_rest():
    _, shown, more, reading = map(to_json_plotly, blocks.notes([*WARNINGS, "Second.", "Third.", "Fourth."]))
    assert "Third." in shown and "Fourth." not in shown and GRAVE not in shown
    assert "Details" in more and "Fourth." in more
    assert "Details" in reading and READING in reading


def test_a_critical_warning_stands_with_the_answer_and_in_each_export(opened, home):
    visitor = Visitor()
    regions = json.loads(visitor.ask("limits")["regions"])
    assert GRAVE in str(regions["critical"]) and GRAVE not in str(regions["notes"])
    for export in ("map.csv", "map.json"):
        text = visitor.client.get(f"/export/limits/{export}").text
        assert GRAVE in text and READING not in text
    briefing = visitor.client.get("/briefing.html").text
    assert briefing.index(GRAVE) < briefing.index("<h2>The options") < briefing.index(READING)
    visitor.save_scenario("Mine")
    assert GRAVE in visitor.scenarios()[0]["warnings"]
    assert GRAVE in visitor.client.get("/export/options/scenarios.csv?tab=saved").text


def test_a_stored_data_set_keeps_its_ranks(home):
    key = data_sets.save(replace(load_example("snapper"), warnings=WARNINGS), b"", {})
    assert [rank_of(warning) for warning in data_sets.load(key).warnings] == [Rank.NOTE, Rank.ADVISORY, Rank.CRITICAL]


def test_two_months_of_trips_are_not_called_a_year(home):
    visitor = Visitor()
    view = visitor.ask("trips", {"data": visitor.store(TWO_MONTHS), "bag_limit": "3", "tab": "years"})
    assert "to 100 fish in November and December." in str(view["text"]["sentence"])
    assert "November and December only" in str(json.loads(view["regions"])["critical"])


def test_a_command_gives_it_under_the_sentence_and_ranks_it_in_json(tmp_path, capsys):
    for name, content in TWO_MONTHS.items():
        (tmp_path / name).write_bytes(content)
    main(["trips", str(tmp_path), "--bag-limit", "3"])
    assert "100 fish in November and December.\nTake care: The trips cover November" in capsys.readouterr().out
    main(["trips", str(tmp_path), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert found["warnings"][0].startswith("The trips cover") and found["warning_ranks"][0] == "critical"
