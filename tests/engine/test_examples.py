import pandas as pd
import pytest

from baglimit.engine import Rank, load_example, rank_of, read_data_set
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.writer import csv_files
from baglimit.engine.examples import EXAMPLES


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=list(EXAMPLES))
def test_an_example_is_labelled_and_runs(example):
    data = load_example(example.name)
    assert (data.name, data.setting("origin")) == (example.title, example.origin)
    assert [warning for warning in data.warnings if rank_of(warning) != Rank.NOTE] == []
    meant = {method.page or name: method for name, method in METHODS.items() if method.applies_to(data)}
    assert [meant[name].problems(data) for name in example.methods] == [()] * len(example.methods)


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.shipped])
def test_shipped_files_are_what_their_script_builds(name):
    shipped, built = load_example(name), read_data_set(csv_files(EXAMPLES[name].build()))
    assert shipped.settings == built.settings
    for table in built.tables:
        pd.testing.assert_frame_equal(shipped.tables[table], built.tables[table], rtol=1e-4)
