"""Names and words as people write them: headers, units, and the spellings of "missing"."""

import re
import unicodedata

MISSING = frozenset({"", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "nan", "<na>", "null", "nat", "\\n", "-", "--",
                     "–", "—", ".", "?", "missing", "(blank)", "nd", "n/d", "no data", "not recorded"})  # fmt: skip
MISSING_NUMBER = MISSING | {"none", "unknown", "unk", "not measured", "blank"}
"""These could be real names, so they mean "missing" only where a number, date or time is due."""
NO_LIMIT = frozenset({"none", "no limit", "unlimited", "no"})
YES_NO = {"yes": 1.0, "y": 1.0, "true": 1.0, "t": 1.0, "1": 1.0, "no": 0.0, "n": 0.0, "false": 0.0, "f": 0.0, "0": 0.0}

_UNITS = {
    "cm": "cm cms centimetre centimetres centimeter centimeters",
    "mm": "mm millimetre millimetres millimeter millimeters",
    "in": 'in ins inch inches "',
    "m": "m metre metres meter meters",
    "ft": "ft feet",
    "g": "g gram grams",
    "kg": "kg kgs kilogram kilograms",
    "lb": "lb lbs pound pounds",
    "oz": "oz ounce ounces",
    "t": "t mt tonne tonnes",
    "knots": "kn kt kts knot knots",
    "km/h": "km/h kmh kph",
    "m/s": "m/s",
    "mph": "mph",
    "°C": "c °c degc celsius",
    "°F": "f °f degf fahrenheit",
    "%": "% percent pct",
    "thousands": "thousand thousands 000 000s '000 '000s 1000s x1000",
    "millions": "million millions",
}
_UNIT_OF = {spelling: unit for unit, spellings in _UNITS.items() for spelling in spellings.split()}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}
_FILLER = re.compile(r"^(number of|no of|num of|number|num|no|fish) | (fish|number|count)$")


def tidy(text: str) -> str:
    """Text without stray spaces, invisible marks or a spreadsheet's text prefix, and with accents in one form."""
    if text.startswith(("'=", "'+", "'-", "'@")):
        text = text[1:]
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b-\u200f\ufeff]", "", text)).translate(_FULL_WIDTH)
    return " ".join(text.split())


def key(text: str) -> str:
    """What is left of a name when case, spaces and punctuation are set aside."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


def unit_named(text: str) -> str | None:
    return _UNIT_OF.get(text.strip().lower().rstrip("."))


def readings(header: str) -> list[tuple[str, str | None]]:
    """The names that a header may stand for, most literal first, each with the unit that it gives."""
    header = tidy(header[:200])
    name, unit = header, None
    if bracket := re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", header):
        words = [bracket[2], *re.split(r"[ ,;]+", bracket[2].lower().removeprefix("in "))]
        name, unit = bracket[1], next(filter(None, map(unit_named, words)), None)
    elif (ending := re.fullmatch(r"(.+?)(?: in)?[ _,.-]+([^ _,.-]+)\.?", header)) and unit_named(ending[2]):
        name, unit = ending[1], unit_named(ending[2])
    plain = _FILLER.sub("", re.sub(r"[\W_]+", " ", name.casefold()).strip())
    return [(key(header), None), (key(name), unit), (key(plain), unit)]
