"""Builds the example of the trip records method.

The black sea bass analysis prints its stock at age, but its trips are not public. These are simulated.
"""

import numpy as np
import pandas as pd

from .building import Example, Tables, settings_table, significant

_TITLE = "South Atlantic black sea bass"
_PAPER = "The black sea bass analysis"
_GROWTH = f"Gives the probabilities in Appendix Table 1 of {_PAPER.lower()}"
_BAG_LIMIT = 5

_ABUNDANCE = [33_042_170, 13_459_560, 8_842_770, 4_277_590, 1_542_900, 516_580, 145_210, 33_720, 8310, 3840, 1490, 900]
# Table 2 prints 0.001, 0.093 and 0.63 for the first three, but its discards follow from these.
_SELECTIVITY = [0.0015, 0.088, 0.599, 1.0]


def _fleet(
    random: np.random.Generator, count: int, party: float, legal: float, expansion: float, at_limit: float
) -> pd.DataFrame:
    """Trips that met the species, reweighted so that the share at the limit is the paper's."""
    anglers = 1 + random.poisson(party - 1, count)
    luck = random.gamma(0.7, 1 / 0.7, count)
    caught, undersize = (random.poisson(anglers * luck * rate) for rate in (legal, 5.0))
    kept = np.minimum(caught, _BAG_LIMIT * anglers)
    trips = pd.DataFrame(
        {
            "year": np.sort(random.choice([2013, 2014], count)),
            "anglers": anglers,
            "kept": kept,
            "released": undersize + caught - kept,
            "expansion": expansion * random.lognormal(0, 0.5, count),
        }
    )[caught + undersize > 0]
    full, weights = trips["kept"] == _BAG_LIMIT * trips["anglers"], trips["expansion"]
    scale = at_limit / (1 - at_limit) * weights[~full].sum() / weights[full].sum()
    return trips.assign(expansion=significant(weights.where(~full, scale * weights), 5))


def black_sea_bass() -> Tables:
    """The paper's stock at age, with trips of which its 1.047% and 3.2% reach the bag limit."""
    random = np.random.default_rng(2013)
    fleets = {
        "private and charter": _fleet(random, 1800, party=2.6, legal=0.8, expansion=140, at_limit=0.01047),
        "headboat": _fleet(random, 700, party=22, legal=1.15, expansion=6, at_limit=0.032),
    }
    trips = pd.concat(part.assign(fleet=name) for name, part in fleets.items())
    lengths, counts = np.unique(13 + np.floor(2 * random.gamma(1.2, 1.25, 2500)) / 2, return_counts=True)
    return {
        "settings": settings_table(
            name=(_TITLE, ""),
            origin=("simulated", f"Simulated trips and lengths, with the stock at age of {_PAPER.lower()}"),
            length_unit=("in", ""),
            current_bag_limit=(_BAG_LIMIT, f"{_PAPER}: the rule in 2013 and 2014"),
            current_min_size=(13, f"{_PAPER}: the rule in 2013 and 2014"),
            growth_linf=(round(495.9 / 25.4, 6), f"{_GROWTH} (495.9 mm)"),
            growth_k=(0.177, _GROWTH),
            growth_t0=(-0.92, _GROWTH),
            length_cv=(1, f"{_PAPER}, Appendix"),
            oldest_undersize_age=(3, f"{_PAPER}, Appendix"),
        ),
        "trips": trips[["year", "fleet", "anglers", "kept", "released", "expansion"]],
        "discards": pd.DataFrame(
            {"age": range(len(_ABUNDANCE)), "abundance": _ABUNDANCE, "discard_selectivity": pd.Series(_SELECTIVITY)},
            index=range(len(_ABUNDANCE)),
        ),
        "lengths": pd.DataFrame({"length": lengths, "kept": counts}),
    }


EXAMPLES = (
    Example("black-sea-bass", _TITLE, "simulated", ("trips",),
            "Simulated trips and lengths in two fleets, with a published stock at age.", black_sea_bass),
)  # fmt: skip
