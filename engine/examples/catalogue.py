"""The list of examples, and where their files come from."""

from functools import cache
from pathlib import Path

from ..data import DataSet, read_data_set
from ..data.writer import csv_files
from ..errors import InputError, Problem, quoted, suggest
from . import accepted, bags, creel, effort, harvest, limits, regions, rule_change, stock, trips, whole_fishery

FOLDER = Path(__file__).parent / "data"


_MODULES = (limits, bags, trips, stock, accepted, effort, harvest, whole_fishery, creel, rule_change, regions)
EXAMPLES = {example.name: example for module in _MODULES for example in module.EXAMPLES}


def example_files(name: str) -> dict[str, bytes]:
    """Give an example's files, as a user would supply them.

    Parameters
    ----------
    name : str
        A key of `EXAMPLES`.

    Returns
    -------
    dict of str to bytes
        The content of each CSV file, by file name.
    """
    if name not in EXAMPLES:
        raise InputError(Problem(f"There is no example called {quoted(name)}.", suggest(name, EXAMPLES)))
    if EXAMPLES[name].shipped:
        return {file.name: file.read_bytes() for file in sorted((FOLDER / name).glob("*.csv"))}
    return dict(_simulated(name))


@cache
def _simulated(name: str) -> dict[str, bytes]:
    return csv_files(EXAMPLES[name].build())


def example_workbooks() -> dict[str, bytes]:
    """Give the examples that also come in an agency's own layout.

    Returns
    -------
    dict of str to bytes
        The content of each workbook, by file name.
    """
    return {file.name: file.read_bytes() for file in sorted(FOLDER.glob("*.xlsx"))}


@cache
def load_example(name: str) -> DataSet:
    """Read one of the example data sets.

    Parameters
    ----------
    name : str
        A key of `EXAMPLES`. `baglimit examples` lists them.

    Returns
    -------
    DataSet
        Its `label` says whether the data are published, reconstructed or simulated.
    """
    return read_data_set(example_files(name))
