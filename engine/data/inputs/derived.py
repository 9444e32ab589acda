"""The settings of the limits model that a data set may leave out, with the values that were worked out for them."""

from ...limits.fishery import Fishery
from ...limits.model import Model
from ..dataset import DataSet
from ..subsets import baseline
from .records import has_records
from .weights import fitted_curve


def worked_out(data: DataSet, fishery: Fishery) -> dict[str, float]:
    """By setting, the value in use, for those that the data set does not give."""
    data = baseline(data)
    values = {"trips": fishery.trips, "bag_noncompliance": float(fishery.anglers.noncompliance)}
    if not has_records(data):
        values["bag_shape"] = float(fishery.anglers.bag_shape)
    if not fishery.stocks or has_records(data):
        values["harvest_number"] = float(Model(fishery).now["harvest_number"])
    if fishery.classes.are_weighed and (curve := fitted_curve(data)):
        values |= {"weight_a": curve[0], "weight_b": curve[1]}
    return {name: value for name, value in values.items() if name not in data.settings}


def origin(data: DataSet, name: str) -> str:
    """Where the value of a setting that is not given comes from, as a phrase."""
    table = next((table for table in ("bags", "trips") if table in data.tables), None)
    if name in ("bag_shape", "bag_noncompliance") and (table == "bags" or has_records(data)):
        return f"fitted from the {table} table"
    if name in ("trips", "harvest_number") and table:
        is_expanded = table == "trips" and (data.tables["trips"]["expansion"] != 1).any()
        if not (is_expanded or {"trips", "harvest_number"} & data.settings.keys()):
            return "that of the interviews alone, and not of a year"
        return f"worked out from the {table} table"
    phrases = {
        "bag_shape": "worked out from the trips that keep no fish",
        "harvest_number": "the sum of the lengths table",
    }
    return "fitted to the weighed fish" if name in ("weight_a", "weight_b") else phrases.get(name, "the default")
