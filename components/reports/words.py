"""Numbers, rules and settings in words, the same on every page, export and command."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from baglimit.engine.caveats import reworded
from baglimit.engine.data.account import HOW_TO_ANSWER
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.errors import joined
from baglimit.engine.options import Option
from baglimit.engine.options.seasons import months_in_words
from baglimit.engine.results import Uncertain
from baglimit.engine.rules import Rule
from baglimit.engine.units import KG_PER_POUND

UNKNOWN = "–"
_ANSWERS = re.compile(f"{re.escape(HOW_TO_ANSWER)} .*", re.DOTALL)
_FLAG = re.compile(r"(^| )--[a-z]")


def amount(value: float | None, *, signed: bool = False) -> str:
    """Three significant figures, or four from 1,000 to 9,999."""
    if value is None or math.isnan(value):
        return UNKNOWN
    size = abs(value)
    if size < 5e-7:
        return "0"
    places = 2 - math.floor(math.log10(size))
    text = f"{size:,.0f}" if 1000 <= size < 10_000 else f"{round(size, places):,.{max(places, 0)}f}"
    return ("−" if value < 0 else "+" if signed else "") + text


def count(value: float | None, *, signed: bool = False) -> str:
    """A number of fish, trips or boats."""
    if value is None or math.isnan(value):
        return UNKNOWN
    if abs(value) >= 999_500:
        return f"{amount(value / 1e6, signed=signed)} million"
    return amount(value, signed=signed) if abs(value) >= 100 else _signed(value, 0, signed)


def _signed(value: float, places: int, signed: bool) -> str:
    rounded = round(value, places)
    return f"{'−' if rounded < 0 else '+' if signed and rounded else ''}{abs(rounded):,.{places}f}"


def percent(share: float | None, places: int = 0, *, signed: bool = False) -> str:
    return UNKNOWN if share is None or math.isnan(share) else _signed(100 * share, places, signed) + "%"


def whole(value: float) -> str:
    return f"{value:,.0f}"


def tonnes(value: float) -> str:
    return f"{count(value) if abs(value) >= 100 else amount(value)} t"


def day(date: Any) -> str:
    return f"{date:%Y-%m-%d}"


def tenths(share: float | None) -> str:
    return percent(share, 1)


def span(low: float, high: float, write: Callable[[float], str] = amount) -> str:
    """For example "1.2 to 3.4 t", with a unit that both ends share written once."""
    first, last = write(low), write(high)
    if " " in first and first.partition(" ")[2] == last.partition(" ")[2]:
        first = first.partition(" ")[0]
    return UNKNOWN if math.isnan(low) else f"{first} to {last}"


def interval(value: Uncertain, write: Callable[[float], str] = amount) -> str:
    """Short enough for one line under a key figure."""
    ends = span(value.low, value.high, write).replace(" million", " M")
    if len(ends) > 17 or " M" in ends:
        ends = re.sub(r"(?<![\d,])\d{1,3},\d{3}\b(?!,)", lambda found: _thousands(found[0]), ends)
    return f"90%: {ends}"


def _thousands(text: str) -> str:
    return f"{amount(int(text.replace(',', '')) / 1000)}k"


def three(value: Uncertain, factor: float = 1) -> tuple[float, float, float]:
    return factor * value.estimate, factor * value.low, factor * value.high


def change(share: float | None) -> str:
    """A change as a signed percentage. One decimal, since a cut of 19.6% misses a target of 20%."""
    return percent(share, 1, signed=True)


def chance(share: float) -> str:
    """A probability from draws, which cannot show certainty."""
    return "over 99%" if share > 0.99 else "under 1%" if share < 0.01 else percent(share)


def short_chance(share: float) -> str:
    return chance(share).replace("over ", ">").replace("under ", "<")


def next_year_chance(share: float) -> str:
    """To the nearest 5%, and never near certainty: real years fall outside a 90% forecast more often than 1 in 10."""
    if math.isnan(share):
        return UNKNOWN
    return "over 90%" if share >= 0.925 else "under 10%" if share < 0.075 else percent(round(20 * share) / 20)


def odds(share: float) -> str:
    """Next year's chance as a phrase, such as "about an even chance" or "about a 3 in 4 chance"."""
    ratio = in_so_many(share)
    if ratio == "even":
        return "about an even chance"
    side = "better than" if share >= 0.925 else "less than" if share < 0.075 else "about"
    return f"{side} a {ratio} chance"


def in_so_many(share: float) -> str:
    """The plain ratio, such as "3 in 4" or "even", that agrees with `next_year_chance`. A tie goes towards even."""
    ratios = [
        (1, 2),
        (2, 5),
        (3, 5),
        (1, 3),
        (2, 3),
        (3, 10),
        (7, 10),
        (1, 4),
        (3, 4),
        (1, 5),
        (4, 5),
        (1, 10),
        (9, 10),
    ]
    wins, years = min(ratios, key=lambda ratio: round(abs(ratio[0] / ratio[1] - round(20 * share) / 20), 6))
    return "even" if years == 2 else f"{wins} in {years}"


def whole_change(share: float | None) -> str:
    """A change that is too uncertain to bear a decimal."""
    return percent(share, signed=True)


def share_of_trips(share: float | None) -> str:
    return "under 1%" if share is not None and 1e-6 < share < 0.005 else percent(share)


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


@dataclass(frozen=True)
class WeightUnit:
    name: str
    kg: float

    @classmethod
    def fitting(cls, typical_kg: float, *, pounds: bool = False) -> "WeightUnit":
        """Pounds, or whichever of tonnes and kilograms suits this weight."""
        return cls("lb", KG_PER_POUND) if pounds else cls("t", 1000) if typical_kg >= 10_000 else cls("kg", 1)

    def __call__(self, kg: float | None, *, signed: bool = False) -> str:
        if kg is None or math.isnan(kg):
            return UNKNOWN
        write = count if abs(kg) / self.kg >= 100 else amount
        return f"{write(kg / self.kg, signed=signed)} {self.name}"


def rule(bag_limit: int | None, min_size: float | None, max_size: float | None, unit: str) -> str:
    """For example "6 fish at 30 cm", or "no bag limit from 30 to under 50 cm"."""
    bag = "no bag limit" if bag_limit is None else f"{bag_limit} fish"
    if min_size and max_size:
        return f"{bag} from {min_size:g} to under {max_size:g} {unit}"
    if min_size or max_size:
        return f"{bag} at {min_size:g} {unit}" if min_size else f"{bag} under {max_size:g} {unit}"
    return "no bag or size limit" if bag_limit is None else f"{bag} of any size"


def closure(months: tuple[int, ...]) -> str:
    """What follows a rule's limits, for example " (closed Jan–Feb)"."""
    return f" (closed {months_in_words(months)})" if months else ""


def other_limits(of: Rule, unit: str) -> str:
    """What follows the bag and size limits, for example " (17–22 in protected, 8 a boat)"."""
    parts = [
        of.protected and f"{of.protected_from:g}–{of.protected_to:g} {unit} protected",
        of.large_size and f"at most {of.large_limit} of {of.large_size:g} {unit} or more",
        of.boat_limit is not None and f"{of.boat_limit} a boat",
    ]
    return f" ({', '.join(part for part in parts if isinstance(part, str))})" if any(parts) else ""


def option(chosen: Option, unit: str) -> str:
    limits = chosen.rule
    name = rule(limits.bag_limit, limits.min_size, limits.max_size, unit)
    return (name + other_limits(limits, unit) + closure(chosen.closed_months)).replace(") (", ", ")


def varied(inputs: Sequence[str]) -> str:
    return f"The interval of the rule's effect allows for {joined(inputs)}. All else is taken as exact."


def years_varied(basis: str) -> str:
    return f"Next year's interval adds the change from one year to the next ({basis})."


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def effect(share: float, subject: str, result: str) -> str:
    """For example "cuts the harvest by 14.0%, to 2,118 t"."""
    if math.isnan(share):
        return f"brings {subject} to {result}"
    if abs(share) < 0.0005:
        return f"leaves {subject} at {result}"
    return f"{'cuts' if share < 0 else 'raises'} {subject} by {percent(abs(share), 1)}, to {result}"


def setting_value(setting: Setting, value: Any, length_unit: str) -> str:
    if value is None:
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str | tuple):
        return value if isinstance(value, str) else ", ".join(value)
    if setting.kind == "share":
        return f"{100 * value:.4g}%"
    digits = f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:.4g}"
    return f"{digits} {length_unit if setting.kind == 'length' else setting.unit}".strip()


def setting_change(setting: Setting, value: Any, length_unit: str) -> str:
    return f"{setting.label[0].lower()}{setting.label[1:]}: {setting_value(setting, value, length_unit)}"


def assumptions(changes: Sequence[str]) -> str:
    return f"Changed assumptions: {'; '.join(changes)}." if changes else "Assumptions: as in the data set."


def labelled(text: str) -> str:
    """A message with the settings called as their controls are."""

    def label(name: re.Match[str]) -> str:
        return f"“{SETTINGS[name[0]].label}”" if name[0] in SETTINGS else name[0]

    return reworded(text, re.sub(r"(?<![\w\"“=])[a-z]+(_[a-z0-9]+)+\b", label, text))


def on_page(text: str) -> str:
    """A message's remedy as the dashboard offers it, where the message names a flag of the command line."""
    flags = (
        r'(,? with|:) --(column|where)( "[^"]*"| [^=]+=[A-Z]+)?|, or give --set \S+=VALUE| with --table .+?=trips\'?'
    )
    plain = re.sub(r", as with --\w+ \S+(?=\.)", "", _ANSWERS.sub("Choose on the Data page.", text))
    plain = re.sub(flags, " in the Data page's form", plain)
    return labelled(reworded(text, plain))


def in_print(text: str) -> str:
    """A warning for those who read a paper or a figure, and have neither the flags nor the Data page."""
    first, *rest = re.split(r"(?<=\.) ", _ANSWERS.sub("This has not been settled.", text))
    return labelled(reworded(text, " ".join([first, *(each for each in rest if not _FLAG.search(each))])))
