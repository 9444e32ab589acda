"""Records of several species, which have a row for each party and species, as a row for each party."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Integers
from .dataset import DataSet

_NONE_CHOSEN = "), and none is chosen."
"""The request is known by its words, since a stored data set keeps those and not the question."""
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
