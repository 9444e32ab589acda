import pytest

from baglimit.engine import load_example, read_data_set
from baglimit.engine.data import bags_input, limits_input
from baglimit.engine.data.files import open_files
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.review import Choices, review
from baglimit.engine.examples.templates import template
from tests.support import data_set


def test_sheets_with_any_names_are_recognised_by_their_headers():
    files = {"a.csv": b"Parameter,Value\ntrips,10\n", "b.csv": b"FL\n30\n", "c.csv": b"colour\nred\n"}
    found = review(open_files(files), "a", Choices())
    assert found.tables == {"a.csv": "settings", "b.csv": "lengths", "c.csv": ""}
    assert [fault.setting for fault in found.methods["limits"]] == ["weight_a", "weight_b", "bag_shape"]
    assert found.ready == []


def test_the_user_s_choices_come_first():
    files = {"settings.csv": b"setting,value\ncurrent_bag_limit,x\n", "b.csv": b"Lake,Taken\nA,0\nA,1\nA,3\nB,9\n"}
    choices = Choices({"b.csv": "bags"}, {"bags.kept": "Taken"}, {"current_bag_limit": ""}, {"Lake": "A"})
    found = review(open_files(files), "b", choices)
    assert (found.ready, found.values) == (["bags"], {"Lake": ("A", "B")})
    assert found.data.tables["bags"]["kept"].tolist() == [0, 1, 3]


def test_noaa_s_files_need_only_a_species(real):
    files = {file.name: file.read_bytes() for file in (real / "mrip-2018").glob("*.csv")}
    found = review(open_files(files), "mrip", Choices(where={"common": "BLACK SEA BASS", "SUB_REG": "6"}))
    trips = found.data.tables["trips"]
    assert found.ready == ["trips"]
    assert "GAG" in found.values["common"]
    assert trips["kept"] @ trips["expansion"] == pytest.approx(24_593.8, abs=0.05)


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_a_template_reads_as_its_example(method):
    data, example = read_data_set({"template.xlsx": template(method.name)}), load_example(method.template)
    assert (method.problems(data), data.warnings) == ((), ())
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


def test_a_name_that_hints_at_a_table_is_offered_and_other_files_are_shown():
    files = {"Landings 2024.csv": b"year,nets\n2020,5\n", "notes.csv": b"who,what\nme,this\n"}
    found = review(open_files(files), "mine", Choices())
    assert found.tables == {"Landings 2024.csv": "catch", "notes.csv": ""}
    assert found.unused["notes.csv"].to_dict("records") == [{"who": "me", "what": "this"}]


def test_work_on_the_tables_is_shared_only_while_its_settings_stay():
    data = data_set({"current_bag_limit": 3}, bags="kept,trips\n0,50\n1,30\n2,9\n3,12\n4,2\n")
    assert bags_input(data.with_settings({"trips": 5})) is bags_input(data)
    assert set(bags_input(data.with_settings({"current_bag_limit": 9})).limit) == {9}
    assert set(bags_input(data).limit) == {3}
