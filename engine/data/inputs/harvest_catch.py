"""A harvest survey's fish: those kept, and their weights."""

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...caveats import critical
from ...errors import InputError
from ...harvest.survey import MeanWeight
from ...results import applicable
from ...units import CM_PER_UNIT
from ..dataset import DataSet
from .lengths import kept_at_length, length_classes
from .notes import Notes, names_in, positions

_FEW_FISH = 20
_TIMES_TOO_HEAVY = 25
_UNLIKELY_MEAN_KG = 200


def read_catch(data: DataSet, fished: pd.Series, notes: Notes) -> tuple[Floats, Floats, dict[str, MeanWeight]]:
    """Fish and kg by interview and species, with NaN where they were not recorded, and the mean weights."""
    table, kept, kept_kg, mean_weights = data.tables["interviews"], [], [], {}
    measured = _measured_fish(data, notes)
    for position, name in enumerate(data.setting("species")):
        fish, kg = table[name].where(fished), table.get(f"{name}_kg", pd.Series(np.nan, table.index)).where(fished)
        if not (fish == 0).any():
            notes.fault(
                "interviews", name, fished & fish.isna(),
                "The catch is blank in {rows}. No row has 0, so a blank could mean none or unknown.",
                "Write 0 where none were kept. Other blanks are then taken as unknown.",
            )  # fmt: skip
        notes.fault(
            "interviews", f"{name}_kg", (fish == 0) & (kg > 0), "There is a weight but no fish in {rows}.",
            "Give the number of fish, or clear the weight.",
        )  # fmt: skip
        notes.doubt("interviews", ~fished & (table[name] > 0), f"the {name} in {{rows}} were not used, because the "
                    "status is not interviewed.")  # fmt: skip
        notes.doubt(
            "interviews", (fish > 0) & (kg == 0), f"the {name} weigh 0 in {{rows}}, and were taken as unweighed."
        )
        kg = kg.mask((fish > 0) & (kg == 0))
        each = (kg / fish).where(fish > 0)
        notes.doubt(
            "interviews", each > _TIMES_TOO_HEAVY * each.dropna().median(),
            f"the {name} in {{rows}} weigh up to {each.max():,.0f} kg each, far more than the rest. Check the weight.",
        )  # fmt: skip
        weighed, lengths = (fish > 0) & (kg > 0), measured[measured["species"] == position]
        if weighed.any():
            mean_weights[name] = _mean_of_weighed(fish[weighed], kg[weighed])
        elif len(lengths) or len(lengths := _lengths_table(data, notes)):
            mean_weights[name] = _mean_of_lengths(lengths)
        kg = kg.fillna(fish * _boats_own_weights(table, lengths))
        if name in mean_weights:
            sample = fish[weighed].sum() if weighed.any() else lengths["fish"].sum()
            notes.warnings += _weight_warnings(name, mean_weights[name], sample, guessed=(kg.isna() & (fish > 0)).any())
        elif f"{name}_kg" in table and not (fish > 0).any() and not _adds_unweighed_fish(data, name):
            mean_weights[name] = MeanWeight(0.0, 0.0, "no fish")
        kept.append(fish)
        kept_kg.append(kg)
    return np.column_stack(kept), np.column_stack(kept_kg), mean_weights


def of_our_species(data: DataSet, name: str, notes: Notes) -> pd.DataFrame:
    """A table's rows for the species in the setting, with each species as its position there."""
    table = data.tables[name]
    species = positions(table["species"], data.setting("species"))
    others = names_in(table["species"], species < 0)
    notes.doubt(name, species < 0, f"left out {{rows}}, because the species setting does not list {others}.")
    return table.assign(species=species)[species >= 0]


def _adds_unweighed_fish(data: DataSet, species: str) -> bool:
    """Whether an adjustment gives a number of the species, but not their weight."""
    if "adjustments" not in data.tables:
        return False
    table = data.tables["adjustments"].reindex(columns=["species", "number", "kg"])
    return bool(((positions(table["species"], [species]) == 0) & table["number"].notna() & table["kg"].isna()).any())


def _measured_fish(data: DataSet, notes: Notes) -> pd.DataFrame:
    """The measured table, with the kg of one fish of each row (equation 1)."""
    if "measured" not in data.tables:
        return pd.DataFrame(columns=["species", "fish", "kg"])
    table, species = of_our_species(data, "measured", notes).query("fish > 0"), data.setting("species")
    curves = np.full((len(species), 2), np.nan)
    if len(species) == 1:
        curves[0] = [data.setting(name) or np.nan for name in ("weight_a", "weight_b")]
    if "length_weight" in data.tables:
        given = of_our_species(data, "length_weight", notes)
        notes.fault("length_weight", "species", given["species"].duplicated(), "It is given again in {rows}.",
                    "Keep one row for each.")  # fmt: skip
        curves[given["species"]] = given[["weight_a", "weight_b"]]
    a, b = curves[table["species"]].T
    table = table.assign(kg=a * table["length"] ** b / 1000)
    notes.fault(
        "measured", "species", table["kg"].isna(), "The species has no length-weight curve in {rows}.",
        "Add a length_weight table, with the columns species, weight_a and weight_b.",
    )  # fmt: skip
    unit = data.setting("length_unit")
    # From eels to sunfish, a fish weighs between 0.05% and 10% of a cube of water of its length.
    density = 1000 * table["kg"] / (table["length"] * CM_PER_UNIT[unit]) ** 3
    typical = table.groupby("species")["length"].transform("median")
    notes.fault(
        "measured", "length", table["length"] > 7 * typical, "The length is far above the rest in {rows}.",
        f"Give every length in {unit}.",
    )  # fmt: skip
    notes.doubt(
        "measured", (density < 0.0005) | (density > 0.1) | (typical * CM_PER_UNIT[unit] > 250),
        f"the fish in {{rows}} have an unlikely length or weight. Check that the lengths are in {unit}, and that "
        "weight_a and weight_b give grams from them.",
    )  # fmt: skip
    return table.dropna(subset="kg")


def _lengths_table(data: DataSet, notes: Notes) -> pd.DataFrame:
    """The limits model's kept fish. That table names no species, so it serves only a survey of one."""
    table = data.tables.get("lengths")
    usable = table is not None and ("kept" in table or "population" not in table)
    if not usable or len(data.setting("species")) > 1 or data.lacks(settings=("weight_a", "weight_b")):
        return pd.DataFrame()
    try:
        classes = length_classes(data)
        return pd.DataFrame({"fish": kept_at_length(data, classes), "kg": classes.weights_kg})
    except InputError as error:
        notes.problems += error.problems
        return pd.DataFrame()


def _mean_of_weighed(fish: pd.Series, kg: pd.Series) -> MeanWeight:
    """A ratio of sums over boats, with the usual standard error of a ratio."""
    mean, boats = kg.sum() / fish.sum(), len(fish)
    error = np.sqrt(((kg - mean * fish) ** 2).sum() * boats / max(boats - 1, 1)) / kg.sum()
    return MeanWeight(float(mean), float(error), f"{fish.sum():,.0f} weighed fish")


def _mean_of_lengths(lengths: pd.DataFrame) -> MeanWeight:
    count, mean = lengths["fish"].sum(), np.average(lengths["kg"], weights=lengths["fish"])
    variance = np.average((lengths["kg"] - mean) ** 2, weights=lengths["fish"]) / max(count - 1, 1)
    return MeanWeight(float(mean), float(np.sqrt(variance) / mean), f"{count:,.0f} measured fish")


def _boats_own_weights(interviews: pd.DataFrame, lengths: pd.DataFrame) -> Floats | float:
    """By interview, the mean weight of its boat's measured fish, or NaN."""
    if "boat" not in interviews or not {"date", "boat"} <= set(lengths):
        return np.nan
    boats = [lengths["date"], lengths["boat"].str.casefold()]
    means = (lengths["fish"] * lengths["kg"]).groupby(boats).sum() / lengths["fish"].groupby(boats).sum()
    return means.reindex(pd.MultiIndex.from_arrays([interviews["date"], interviews["boat"].str.casefold()])).to_numpy()


def _weight_warnings(species: str, weight: MeanWeight, sample: float, *, guessed: bool) -> list[str]:
    doubts = {
        f"The mean weight of {species} comes from only {weight.source}.": guessed and sample < _FEW_FISH,
        critical(f"The mean weight of {species} is {weight.kg:,.0f} kg. Check the unit of the weights."):
            weight.kg > _UNLIKELY_MEAN_KG,
    }  # fmt: skip
    return applicable(doubts)
