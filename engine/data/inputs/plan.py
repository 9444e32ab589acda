"""A data set as a `GroupedFishery`: each group's records are a data set of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats, divide
from ...bags.party_fit import PartyFit, fit_pooled
from ...caveats import critical, note
from ...errors import InputError, Problem, joined, listed, quoted, refuse, suggest
from ...limits.recorded_bags import RecordedBags
from ...options.next_year import year_variation
from ...options.study import Study
from ...plan.groups import WHOLE, Group, GroupedFishery, MonthlyFishing, Regulation, of_group
from ...plan.seasons import DATES
from ..dataset import DataSet
from ..rule_history import Labels
from ..subsets import baseline
from . import records
from .group_lengths import FEWEST_MEASURED, kept_counts
from .group_rules import COLUMNS, labels_of, overruled, regulation_of, ruled
from .group_tables import Part, check_group_count, cut
from .group_warnings import summarised
from .options import options_input
from .samples import yearly_harvests
from .weights import fitted_curve

_OF_THE_WHOLE = ("trips", "harvest_number", "harvest_cv", "trips_cv", "lengths_measured")
_SHARED = ("release_mortality", "moved_trip_share", "opened_day_rate", "year_start_month")
_CURVE = ("weight_a", "weight_b")


def plan_input(data: DataSet, by: Sequence[str] | None = None) -> GroupedFishery:
    """The input of a plan: the fishery split into groups, each with its own current rule, records and lengths.

    Parameters
    ----------
    data : DataSet
        As for `options_input`. To be split, it needs a trips table with a region, fleet or species column. A rules
        table may give each group its own rule and season.
    by : sequence of {"region", "fleet", "species"}, optional
        By default the first of region and fleet that the records differ in. The fishery is always split by species,
        and by whatever its current rules differ in.

    Returns
    -------
    plan.GroupedFishery
        In fish and kg a year, and the data set's unit of length.
    """
    offered = splits_of(data)
    by = [name for name in offered if name != "species"][:1] if by is None else list(dict.fromkeys(by))
    refuse(_split_problem(data, name) for name in by if name not in _label_columns(data))
    if not records.has_records(data):
        return _unsplit(data)
    # This is the least that there can be, and is known at once.
    check_group_count(max((_label_columns(data)[name] for name in (*by, *{"species"} & {*offered})), default=1), by)
    found = data.once("ruled", (), lambda: ruled(data))
    cells = [(labels, regulation_of(data, limits, dates)) for labels, limits, dates in found.cells]
    by, added = _with_needed(by, offered, cells)
    on_rules = tuple(name for name in data.settings if name.startswith("current_"))
    wholes, parts = data.once(f"parts by {by} {on_rules}", on_rules, lambda: cut(found.data, by, cells))

    wholes = {name: replace(each, settings=data.settings) for name, each in wholes.items()}
    totals, everyone = records.yearly_totals(wholes[None]), records.parties_input(wholes[None])
    scale = totals.trips / float(everyone.weight @ everyone.angler_days)
    settled = [replace(part, data=_with_settings(part, data, wholes, scale)) for part in parts]
    fits: dict[str | None, PartyFit] = {}
    groups = []
    for part in settled:
        try:
            groups.append(_group(part, settled, fits, totals))
        except InputError as error:
            raise of_group(group_name(part.labels), error) from None
    if not any(group.study for group in groups):
        raise InputError(Problem("No party kept any fish.", "Check the column of fish kept.", "trips", column="kept"))
    unrecorded = tuple(each for each in found.unrecorded if set(each) <= set(by))
    warnings = [*found.warnings, *overruled(data, found), *totals.warnings, *summarised(groups)]
    warnings += _warnings(data, added, settled, unrecorded)
    years = {name: year_variation(yearly_harvests(each), data.setting("year_cv")) for name, each in wholes.items()}
    return GroupedFishery(
        tuple(groups), tuple(by), data.setting("length_unit"), totals.scope,
        dict.fromkeys((group.species for group in groups), years[None]) | years,
        data.setting("harvest_cv") or data.setting("trips_cv") or 0.0, **{name: data.setting(name) for name in _SHARED},
        unrecorded=unrecorded, warnings=tuple(warnings),
    )  # fmt: skip


def _label_columns(data: DataSet) -> dict[str, int]:
    """Those that the records fill in, each with its number of values."""
    if not records.has_records(data):
        return {}
    return data.once("label columns", (), lambda: labels_of(data).nunique().to_dict())


def splits_of(data: DataSet) -> list[str]:
    """The columns in which the records differ."""
    return [name for name in COLUMNS if _label_columns(data).get(name, 0) > 1]


def group_name(labels: Labels) -> str:
    return "/".join(value or f"no {column}" for column, value in labels.items()) or WHOLE


def _split_problem(data: DataSet, name: str) -> Problem:
    if name not in COLUMNS:
        return Problem(f"A fishery cannot be split by {quoted(name)}.", suggest(name, COLUMNS), setting="by")
    if not records.has_records(data):
        remedy = f"Give a trips table with a {name} column, and neither a bags table nor bag_shape."
        return Problem("Only records of trips can be split into groups.", remedy, setting="by")
    remedy = f"Add it, or say which column it is with --column {name}=HEADER."
    return Problem("This column is missing, so the fishery cannot be split by it.", remedy, "trips", column=name)


def _unsplit(data: DataSet) -> GroupedFishery:
    study, rules = options_input(data), data.tables.get("rules", pd.DataFrame({"from": []})).sort_values("from")
    dates = rules.filter(DATES).iloc[-1].dropna().to_dict() if len(rules) else {}
    fishery, current = study.fishery, regulation_of(baseline(data), {}, dates)
    group = Group(WHOLE, {}, current, study, fishery.trips, None, _months(study, None))
    return GroupedFishery(
        (group,), (), fishery.classes.unit, fishery.scope, {None: study.spreads.years},
        **{name: data.setting(name) for name in _SHARED}, warnings=(*fishery.warnings, *study.spreads.warnings),
    )  # fmt: skip


def _with_needed(
    by: list[str], offered: list[str], cells: Sequence[tuple[Labels, Regulation]]
) -> tuple[list[str], list[str]]:
    """The columns to split by, so that each group is of one species and has one rule, and those added for the rules."""
    by = by + ["species"] * ("species" in offered and "species" not in by)
    cells = [cell for cell in cells if "species" not in by or cell[0]["species"]]
    rest = [name for name in offered if name not in by]
    for added in ([], *([name] for name in rest)):
        keys = {(tuple(labels[name] for name in by + added), current) for labels, current in cells}
        if len(keys) == len({key for key, _ in keys}):
            return by + added, added
    return by + rest, rest


def _with_settings(part: Part, data: DataSet, wholes: Mapping[str | None, DataSet], scale: float) -> DataSet:
    """Its own rule, its part of the whole's trips and, if few of its fish were weighed, its species' weights."""
    dropped = (*_OF_THE_WHOLE, *(_CURVE if len(wholes) > 1 else ()))
    settings: dict[str, Any] = {name: value for name, value in data.settings.items() if name not in dropped}
    limits = {f"current_{name}": value for name, value in vars(part.current.rule).items()}
    settings |= {name: value for name, value in limits.items() if value is not None or "rules" in data.tables}
    own = replace(part.data, settings=settings)
    parties, whole = records.parties_input(own), wholes.get(part.labels.get("species"), wholes[None])
    settings["trips"] = float(scale * parties.weight @ parties.angler_days)
    if "lengths" in own.tables and "lengths" in whole.tables:
        if measured := data.setting("lengths_measured"):
            fish, all_fish = (kept_counts(each.tables["lengths"]).sum() for each in (own, data))
            settings["lengths_measured"] = max(measured * fish / all_fish, 1)
        curve, usual = fitted_curve(own), fitted_curve(whole)
        is_sound = curve is not None and curve[2] >= FEWEST_MEASURED and 2 <= curve[1] <= 4
        if not is_sound and usual and 2 <= usual[1] <= 4 and not any(name in settings for name in _CURVE):
            settings |= zip(_CURVE, usual, strict=False)
    return own


def _group(part: Part, parts: Sequence[Part], fits: dict[str | None, PartyFit], totals: records.YearlyTotals) -> Group:
    data, species = part.data, part.labels.get("species")
    parties, own = records.parties_input(data), records.yearly_totals(data) if _keeps_fish(part) else None
    name, count, trips = group_name(part.labels), len(parties.kept), data.setting("trips")
    if own is None:
        released = None if parties.released is None else float(np.nansum(parties.weight * parties.released))
        released = released and float(released * trips / (parties.weight @ parties.angler_days))
        return Group(name, part.labels, part.current, None, trips, released, _months(None, data), count)
    kin = [each for each in parts if each.labels.get("species") == species]
    if is_thin := count < records.FEW_RECORDS and len(kin) > 1:
        if species not in fits:
            fits[species] = fit_pooled(
                [records.parties_input(each.data) for each in kin], data.setting("bag_noncompliance")
            )
        records.borrow_bags(data, fits[species])
    study = options_input(data)
    warnings = tuple(text for text in study.fishery.warnings if text not in own.warnings)
    fishery = replace(study.fishery, scope=totals.scope, warnings=warnings)
    study = replace(study, fishery=fishery, spreads=replace(study.spreads, scaled_by=totals.scaled_by))
    borrowed = ("bags",) * is_thin + ("lengths",) * part.borrows_lengths
    return Group(name, part.labels, part.current, study, trips, own.released, _months(study, data), count, borrowed)


def _keeps_fish(part: Part) -> bool:
    return bool(records.parties_input(part.data).kept.any())


def _months(study: Study | None, data: DataSet | None) -> MonthlyFishing | None:
    """From the records, unless the data set gives each month's share of the trips."""
    if study is not None and study.response.harvest_shares is None:
        shares = study.response.month_shares
        return None if shares is None else MonthlyFishing(np.array(shares), np.array(shares), np.array(shares))
    assert data is not None
    parties, month = records.parties_input(data), records.record_months(data).fillna(13).to_numpy(np.int64) - 1

    def shares_of(amounts: Floats, otherwise: Floats) -> Floats:
        sums = np.bincount(month, parties.weight * np.nan_to_num(amounts), 13)[:12]
        return divide(sums, sums.sum(), otherwise)

    trips = shares_of(parties.angler_days, np.full(12, 1 / 12))
    released = trips if parties.released is None else shares_of(parties.released, trips)
    if study is None:
        return MonthlyFishing(trips, trips, released)
    assert study.fishery.anglers.records is not None
    fit = study.fishery.anglers.records.fit
    assert fit is not None
    counts = replace(parties, cluster=month).tally.by_cluster[np.flatnonzero(trips)].toarray()
    return MonthlyFishing(
        trips, shares_of(parties.kept, trips), released, RecordedBags.of(fit, (counts, fit.parameters))
    )


def _warnings(data: DataSet, added: list[str], parts: Sequence[Part], unrecorded: Sequence[Labels]) -> list[str]:
    found: list[str] = []
    if added:
        found.append(f"The current rules differ by {joined(added)}, so the groups are split by that too.")
    if unrecorded:
        names = listed(map(group_name, unrecorded))
        found.append(critical(f"There are no records for {names}, so that harvest is not known and is in no total."))
    if names := listed(group_name(part.labels) for part in parts if part.lacks_sizes):
        found.append(
            f"The lengths that {names} borrow include fish from under stricter size limits, so a higher minimum "
            "size may cut more there than is shown."
        )
    if len({part.labels.get("species") for part in parts}) > 1:
        trips = data.tables["trips"]
        found.append(
            note("Every trip is a record for each species, so the trips affected are a mean over the species.")
        )
        if unnamed := trips["kept"][trips["species"].isna()].sum():
            found.append(f"{unnamed:,.0f} recorded fish have no species, and were not counted.")
        if any(name in data.settings for name in _CURVE):
            found.append("weight_a and weight_b are for one species, so they were not used. Add weighed fish.")
        if data.settings.get("current_bag_limit") or data.settings.get("current_min_size"):
            found.append(critical("One current rule is set for all species. To give each its own, use a rules table."))
    return found
