"""Fisheries that the tests of the options share."""

from dataclasses import replace

from baglimit.engine import load_example
from baglimit.engine.data.inputs.options import options_input
from tests.support import data_set

SHARES = (0.14, 0.12, 0.10, 0.08, 0.05, 0.04, 0.04, 0.04, 0.06, 0.09, 0.11, 0.13)
MONTHS = {"month_shares": " ".join(map(str, SHARES))}
KEPT = "length,kept\n30,50\n32,40\n34,25\n36,14\n38,8\n40,3\n"
SMALL = {
    "weight_a": 0.02, "weight_b": 3, "trips": 1000, "harvest_number": 2000, "bag_shape": 3, "current_bag_limit": 6,
    "current_min_size": 30,
}  # fmt: skip


def example(name, **settings):
    """With no ranges but those given."""
    data = load_example(name)
    plain = {setting: value for setting, value in data.settings.items() if not setting.endswith(("_low", "_high"))}
    return without_defaults(replace(data, settings=plain).with_settings(MONTHS | settings))


def kept_only(tables=None, **settings):
    """Measured lengths with no releases. A setting of None is left out."""
    given = {name: value for name, value in (SMALL | settings).items() if value is not None}
    return without_defaults(data_set(given, **{"lengths": KEPT} | (tables or {})))


def without_defaults(data):
    study, given = options_input(data), {name.rpartition("_")[0] for name in data.settings}
    unmeasured = {name: ends for name, ends in study.spreads.unmeasured.items() if name in given}
    return replace(study, spreads=replace(study.spreads, unmeasured=unmeasured))
