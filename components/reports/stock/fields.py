"""What the Stock page and the commands both let the user choose."""

from baglimit.engine.data.schema import Setting
from baglimit.engine.stock.operating import MOST_F_MULTIPLIER, MOST_YEARS_AHEAD

YEARS = Setting(
    name="years",
    label="Years ahead",
    kind="whole",
    low=1,
    high=MOST_YEARS_AHEAD,
    help="Catches and limits stay the same throughout.",
)
CHANCE = Setting(name="chance", label="Chance of rebuilding", kind="share", low=0.01, high=1,
                 help="Used to find the most catch, among the figures at the top.")  # fmt: skip
F_MULTIPLIER = Setting(name="f_multiplier", label="Fishing mortality (F)", kind="share", low=0, high=MOST_F_MULTIPLIER,
                       help="As a share of last year's, for the fleets with no catch or rule.")  # fmt: skip
PROFILES = {
    "virgin_biomass": "Unfished",
    "current_biomass": "Now",
    "natural_mortality": "M",
}
