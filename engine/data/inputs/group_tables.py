"""A data set's records and measured fish, cut into the tables of each group."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Booleans
from ...errors import InputError, Problem, joined
from ...plan.groups import MOST_GROUPS, Regulation
from ..dataset import DataSet
from ..rule_history import Labels, group_labels, is_of
from ..species import by_party, party_numbers
from .group_lengths import borrowed_lengths, is_enough, kept_counts
from .group_rules import as_labels, labels_of

Cells = Sequence[tuple[Labels, Regulation]]
"""Each mix of region, fleet and species in the records, with what it fishes under now."""


@dataclass(frozen=True, eq=False)
class Part:
    """One group's tables, which are cut out once and then take any settings."""

    labels: Labels
    current: Regulation
    data: DataSet
    borrows_lengths: bool = False
    lacks_sizes: bool = False


def check_group_count(count: int, by: Sequence[str]) -> None:
    if count > MOST_GROUPS:
        message = f"Split by {joined(by) or 'species'}, there are {count:,} groups, and the limit is {MOST_GROUPS}."
        raise InputError(Problem(message, "Split by less, choose some with --where, or join some with --recode."))


def cut(data: DataSet, by: list[str], cells: Cells) -> tuple[dict[str | None, DataSet], list[Part]]:
    """The records of the whole and, if there are several, of each species; and the groups in order of name."""
    labels, trips, lengths = labels_of(data), data.tables["trips"], data.tables.get("lengths")
    places = [name for name in by if name != "species"]
    species = sorted(labels["species"].dropna().unique()) if "species" in by else [None]
    count = len(species) * (len(labels.reindex(columns=places).drop_duplicates()) if places else 1)
    check_group_count(count, by)
    of_fish = pd.DataFrame() if lengths is None else group_labels(data.tables, "lengths", by)
    tables = dict.fromkeys([None, *species], trips)
    if len(species) > 1:
        if lengths is not None and "species" not in of_fish:
            message = "The trips are of several species, and this column is missing."
            raise InputError(Problem(message, "Add it, or choose one species.", "lengths", column="species"))
        parties = party_numbers(trips)
        tables = {name: by_party(trips, parties, name) for name in tables}
        if data.setting("empty_trips") == "left out":
            # As in MRIP, a species' records are those of the parties that met or sought it.
            tables |= {name: trips[trips["species"] == name] for name in species}

    wholes: dict[str | None, DataSet] = {None: _holding(data, tables[None], None)}
    parts: list[Part] = []
    for name in species:
        of_species = is_of(of_fish, {"species": name} if len(species) > 1 else {}, strictly=True)
        whole = _holding(data, tables[name], None if lengths is None else lengths[of_species])
        wholes[name if len(species) > 1 else None] = whole
        parts += _parts(whole, list(_members(tables[name], name, by, cells)), of_fish[of_species])
    parts.sort(key=lambda part: [(value is None, (value or "").casefold()) for value in part.labels.values()])
    return wholes, parts


def _holding(data: DataSet, trips: pd.DataFrame, fish: pd.DataFrame | None) -> DataSet:
    tables = {"trips": trips} | ({"lengths": fish} if fish is not None and kept_counts(fish).any() else {})
    tables |= {name: table for name, table in data.tables.items() if name == "months"}
    return replace(data, tables=tables, tables_hash="", _worked_out={})


def _members(
    trips: pd.DataFrame, species: str | None, by: list[str], cells: Cells
) -> Iterator[tuple[Labels, Regulation, pd.DataFrame]]:
    """The groups of one species, with their records. Where it was never met and has no known rule, there is none."""
    places = [name for name in by if name != "species"]
    where = group_labels({"trips": trips}, "trips", places).reindex(columns=places)
    codes = where.groupby(places, dropna=False).ngroup().to_numpy() if places else np.zeros(len(trips), dtype=int)
    everywhere = {current for labels, current in cells if species in (None, labels.get("species"))}
    for code, first in zip(*np.unique(codes, return_index=True), strict=True):
        own = {**as_labels(where.iloc[[first]])[0], "species": species}
        member, rows = {column: own[column] for column in by}, trips[codes == code]
        rules = {current for labels, current in cells if member.items() <= labels.items()} or everywhere
        if rows["expansion"].any() and len(rules) == 1:
            yield member, next(iter(rules)), rows


def _parts(
    whole: DataSet, members: Sequence[tuple[Labels, Regulation, pd.DataFrame]], of_fish: pd.DataFrame
) -> Iterator[Part]:
    """Fish that name only a region are those of each fleet in it. With no such label, every group borrows them."""
    lengths = whole.tables.get("lengths")
    own: list[Booleans] = [is_of(of_fish, member, strictly=True) for member, _, _ in members]
    others = [(current.rule, rows) for (_, current, _), rows in zip(members, own, strict=True)]
    is_told_apart = bool(set(of_fish) - {"species"})
    for (member, current, trips), rows in zip(members, own, strict=True):
        if lengths is None or len(members) == 1:
            yield Part(member, current, _holding(whole, trips, lengths))
        elif is_told_apart and is_enough(lengths, rows):
            yield Part(member, current, _holding(whole, trips, lengths[rows]))
        else:
            fish, lacks_sizes = borrowed_lengths(lengths, current.rule, others)
            yield Part(member, current, _holding(whole, trips, fish), len(fish) > 0, lacks_sizes)
