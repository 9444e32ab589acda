import pytest

from baglimit.engine import load_example, read_data_set
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data import bags_input, limits_input
from baglimit.engine.data.choices import Choices
from baglimit.engine.data.files import open_files
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.preview import preview
from baglimit.engine.examples import example_workbooks
from baglimit.engine.examples.templates import template
from tests.engine.trips import test_mrip
from tests.support import data_set


def tables_of(found):
    return {source.name: source.table for source in found.account.sources}


def test_sheets_with_any_names_are_recognised_by_their_headers():
    files = {"a.csv": b"Parameter,Value\ntrips,10\n", "b.csv": b"FL\n30\n", "c.csv": b"colour\nred\n"}
    found = preview(open_files(files), "a", Choices())
    assert tables_of(found) == {"a.csv": "settings", "b.csv": "lengths", "c.csv": ""}
    assert (set(found.setting_faults), found.ready) == ({"harvest_number", "empty_trip_share"}, [])


def test_what_was_measured_in_mm_is_a_length_and_not_a_count():
    sheet = b"Species,Date,Measured (mm)\nCod,2024-03-01,300\nCod,2024-03-01,410\nCod,2024-03-02,350\n"
    found = preview(open_files({"Ramp survey.csv": sheet}), "a", Choices())
    assert found.data.tables["lengths"]["length"].tolist() == pytest.approx([30, 41, 35])


def test_the_user_s_choices_come_first():
    files = {"settings.csv": b"setting,value\ncurrent_bag_limit,x\n", "b.csv": b"Lake,Taken\nA,0\nA,1\nA,3\nB,9\n"}
    choices = Choices({"b.csv": "bags"}, {"bags.kept": "Taken"}, {"current_bag_limit": ""}, {"Lake": "A"})
    found = preview(open_files(files), "b", choices)
    assert "bags" in found.ready and found.reading.values("Lake") == {"A": 3, "B": 1}
    assert found.data.tables["bags"]["kept"].tolist() == [0, 1, 3]


def test_noaa_s_files_need_only_a_species():
    sources = open_files(test_mrip.files(a=test_mrip.CATCH, b=test_mrip.TRIP, c=test_mrip.SIZE))
    before, after = (preview(sources, "a", Choices(where=where)) for where in ({}, {"common": "SCUP"}))
    assert (before.species_is_open, before.ready, before.reading.species) == (True, [], {"SCUP": 4, "TAUTOG": 1})
    assert before.reading.values("state") == {"Connecticut": 3, "Rhode Island": 3}
    assert "trips" in after.ready and after.has_fork_lengths
    assert [(source.rows, source.rows_used) for source in after.account.sources] == [(6, 4), (6, 5), (5, 2)]


def test_the_example_workbook_comes_to_the_example():
    choices = Choices(settings={"current_bag_limit": "5", "current_min_size": "15"}, where={"Species": "Walleye"})
    found, example = preview(open_files(example_workbooks()), "creel", choices), load_example("creel-survey")
    assert (found.ready[0], found.questions, found.data.label) == ("limits", [], "simulated data")
    for table, columns in {"trips": ["anglers", "kept", "released"], "lengths": ["length", "weight"]}.items():
        ours, theirs = (data.tables[table][columns].to_numpy(float) for data in (found.data, example))
        assert ours == pytest.approx(theirs, rel=1e-5, nan_ok=True)
    assert found.worked_out["weight_b"] == pytest.approx(3.15, abs=0.05)


@pytest.mark.parametrize(
    "text",
    [
        "15 2\n16.5 1",
        "15,2\r\n16.5,1\r\n",
        "\n 15\t2\n\n16,5\t1",
        "15: 2\n16 1/2: 1",
        "15 cm  2\n16.5 cm  1",
        "Length\tNumber\n15\t2\n16.5\t1",
        "length fish\n15 2\n16.5 1",
        "15\n15\n16.5",
        "15, 15, 16.5",
    ],
)
def test_lengths_are_typed_in_any_usual_way(text):
    table = preview([], "", Choices(), {"lengths": text}).data.tables["lengths"]
    assert table.assign(kept=table.get("kept", 1)).groupby("length")["kept"].sum().to_dict() == {15: 2, 16.5: 1}


@pytest.mark.parametrize("text", ["15 2\n16\n17 1", "15 2\n16 4 4", "15 2\n16 many"])
def test_a_mistyped_line_is_named(text):
    found = preview([], "", Choices(), {"lengths": text, "bags": "0 5\n1 3"})
    assert found.mistyped["lengths"].startswith("Line 2 has") and found.ready == []


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_a_template_reads_as_its_example(method):
    data, example = read_data_set({"template.xlsx": template(method.name)}), load_example(method.template)
    assert method.problems(data) == () and of_rank(data.warnings, Rank.NOTE) == list(data.warnings)
    assert data.label == example.label
    assert len(data.tables[method.main_tables[0]]) == len(example.tables[method.main_tables[0]])


def test_a_bags_table_stands_in_for_the_shape_and_the_noncompliance():
    """The example's bags were simulated with V = 5.47 and π = 0.48."""
    bags = load_example("bag-surveys").tables["bags"]
    settings = {"trips": 10, "weight_a": 0.02, "weight_b": 3}
    anglers = limits_input(data_set(settings, lengths="length\n30\n40\n", bags=bags)).anglers
    assert (anglers.bag_shape, anglers.noncompliance) == (pytest.approx(5.47, abs=0.2), pytest.approx(0.48, abs=0.05))
    given = limits_input(data_set(settings | {"bag_shape": 2}, lengths="length\n30\n40\n", bags=bags)).anglers
    assert (given.bag_shape, given.noncompliance) == (2, anglers.noncompliance)


def test_work_on_the_tables_is_shared_only_while_its_settings_stay():
    data = data_set({"current_bag_limit": 3}, bags="kept,trips\n0,50\n1,30\n2,9\n3,12\n4,2\n")
    assert bags_input(data.with_settings({"trips": 5})) is bags_input(data)
    assert set(bags_input(data.with_settings({"current_bag_limit": 9})).limit) == {9}
    assert set(bags_input(data).limit) == {3}
