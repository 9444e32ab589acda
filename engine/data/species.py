"""Records of several species, which have a row for each party and species, as a row for each party."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Integers
from ..caveats import by_rank
from ..errors import MOST_FILES_A_TABLE, ROWS_A_FILE
from .dataset import DataSet

_NONE_CHOSEN = "), and none is chosen."
"""The request is known by its words, since a stored data set keeps those and not the question."""
_MOST_ROWS_OF_A_ROW = 10_000
_OF_THE_CATCH = ("species", "kept", "released")


def party_numbers(trips: pd.DataFrame) -> Integers:
    """Rows of one party agree in all but their catch. With no id they are also neighbours, and no species repeats."""
    details = trips.groupby([name for name in trips if name not in _OF_THE_CATCH], dropna=False, sort=False).ngroup()
    if "trip" in trips and trips["trip"].notna().all():
        return details.to_numpy(np.int64)
    numbers, seen, last, party = [], set[int](), -1, -1
    for own, species in zip(details.tolist(), pd.factorize(trips["species"])[0].tolist(), strict=True):
        if own != last or species in seen or -1 in (species, *seen):
            seen, party = set(), party + 1
        seen.add(species)
        last = own
        numbers.append(party)
    return np.array(numbers)


def by_party(trips: pd.DataFrame, parties: Integers, species: str | None) -> pd.DataFrame:
    """Every party with its fish of one species, or of any. One that shows only through another species kept none."""
    own = trips["species"].notna() if species is None else trips["species"] == species
    counts = trips.filter(["kept", "released"]).where(own, 0.0, axis=0).groupby(parties, sort=False).sum(skipna=False)
    first = trips[~pd.Series(parties).duplicated().to_numpy()]
    return first.assign(**{name: counts[name].to_numpy() for name in counts}, species=species)


def for_every_species(data: DataSet) -> DataSet:
    """Without the reader's request to choose one species, which a plan does not need."""
    warnings = tuple(text for text in data.warnings if _NONE_CHOSEN not in text)
    return replace(data, warnings=warnings) if "trips" in data.tables else data


def side_by_side(data_sets: Sequence[DataSet]) -> DataSet:
    """The same files, read once for each species, as one data set."""
    first, apart = data_sets[0], ROWS_A_FILE * MOST_FILES_A_TABLE * _MOST_ROWS_OF_A_ROW
    tables = dict(first.tables)
    for name in ("trips", "lengths", "rules"):
        own = [(i, each.tables[name]) for i, each in enumerate(data_sets) if name in each.tables]
        if own:
            table = pd.concat(rows.set_axis(rows.index + i * apart) for i, rows in own)
            tables[name] = table.drop_duplicates() if name == "rules" else table
    headers = {name: given for each in data_sets for name, given in each.headers.items()}
    warnings = tuple(by_rank(text for each in data_sets for text in each.warnings))
    return replace(first, tables=tables, headers=headers, warnings=warnings, tables_hash="", _worked_out={})
