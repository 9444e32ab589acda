"""Units as headers and cells name them. What is not understood is kept, so that no part is passed over."""

import re
from dataclasses import dataclass

from .words import spaced

_UNITS = {
    "cm": "cm cms centimetre centimetres centimeter centimeters",
    "mm": "mm millimetre millimetres millimeter millimeters",
    "in": 'in ins inch inches "',
    "m": "m metre metres meter meters",
    "ft": "ft feet",
    "g": "g gram grams gm gms",
    "kg": "kg kgs kilogram kilograms kilo kilos",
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
}
_UNIT_OF = {spelling: unit for unit, spellings in _UNITS.items() for spelling in spellings.split()}
_NUMBERS = frozenset({"numbers", "number", "no", "nos", "n", "num", "fish", "count", "individuals", "pieces", "pcs"})
_MULTIPLES = {
    1e6: r"1[ ,.]?000[ ,.]?000|10\^6|10⁶|1e6|million|mio|mill",
    1e3: r"1[ ,.]?000|10\^3|10³|1e3|000|thousand|thous|k(?= ?lb)",
    1e2: r"hundred|100(?='?s| ?(lb|kg))|(?<=[x×*])100|(?<=[x×*] )100",
    1e1: r"tens|(?<=[x×*])10|(?<=[x×*] )10",
}
_MULTIPLE = {
    multiple: re.compile(rf"(?<![\w.,])(?:[x×*] ?)?['’]?(?:{pattern})(?:['’]?s)?(?![\d.,]*\d)(?=\W|$|lb|kg|t\b|mt)")
    for multiple, pattern in _MULTIPLES.items()
}
_ASIDE = re.compile(
    r"of|in|the|weight|wt|whole|round|live|green|ww|total|all|annual|year|est\w*|report\w*|record\w*|recr?\w*|comm\w*|"
    r"incl\w*|catch\w*|land\w*|harvest\w*|assumed|adjusted|revised|final|prelim\w*|approx\w*|mean|(1[89]|20)\d\d"
)
_MEASURE = re.compile(
    r"\d+|per|/|[mk]?(g|kg|t|lbs?)?|tons?|cwt|hundredweight|quintal|stone|box(es)?|case|bushel|bu|basket|barrel|doz(en)?|"
    r"billions?|beaufort|force|[$€£]|usd|aud|nzd|cad|eur|gbp"
)
_TOO_SHORT_TO_TRUST = ("in", "m", "g", "t", "c", "f", "kn", "mt")
"""These are units at the end of a header, and other things in the middle of one."""

MASS = ("g", "kg", "lb", "oz", "t", "short tons")
LENGTH = ("mm", "cm", "m", "in", "ft")


@dataclass(frozen=True)
class Unit:
    """`(1000 lb, gutted)` has the name lb, the multiple 1000, and one word that is not understood."""

    text: str
    name: str | None = None
    multiple: float = 1.0
    unknown: tuple[str, ...] = ()

    @property
    def is_whole(self) -> bool:
        return not self.unknown and (self.name is not None or self.multiple != 1)

    @property
    def is_processed(self) -> bool:
        """Whether it weighs only a part of the fish."""
        return any(re.fullmatch("gutted|gw|dressed|dw|headed|fillet\\w*|meat", word) for word in self.unknown)

    @property
    def has_other_measure(self) -> bool:
        """Whether what is not understood would change the amount. A plural alone, such as crates, is a measure."""
        is_plural = self.name is None and len(self.unknown) < 3 and re.search(r"\b[a-z]{3,}s\b", self.text)
        return bool(self.unknown and is_plural) or any(_MEASURE.fullmatch(word) for word in self.unknown)


def unit_named(text: str) -> str | None:
    return _UNIT_OF.get(text.strip().lower().rstrip("."))


def read_unit(text: str) -> Unit:
    """All that a text says of a unit."""
    if name := unit_named(text):
        return Unit(text, name)
    rest, multiple = re.sub(r"metric ton(ne)?s?", "t", text[:100].lower()).removeprefix("in "), 1.0
    rest = re.sub(r"\bmp\b", "million lb", rest)
    for factor, pattern in _MULTIPLE.items():
        rest, found = pattern.subn(" ", rest)
        multiple *= factor**found
    rest = re.sub(r"(/| per )(y|yr|year|annum|a)\b", "", rest)
    rest, short_tons = re.subn(r"(short|us) tons?", " ", rest)
    words = re.findall(r'km/h|m/s|°?[^\W\d_]+|\d+|[%"/$€£]', rest)
    names = ["short tons"] * short_tons + [name for word in words if (name := unit_named(word))]
    if len(names) > 1 and "in" in names:
        names.remove("in")
    unknown = [word for word in words if not (unit_named(word) or word in _NUMBERS or _ASIDE.fullmatch(word))]
    name = names[0] if names else "numbers" if _NUMBERS.intersection(words) else None
    return Unit(text, name, multiple, (*unknown, *names[1:]))


def split_unit(header: str) -> tuple[str, Unit | None]:
    """A header without its unit, and the unit."""
    header = header[:200]
    if brackets := re.findall(r"[(\[]([^()\[\]]*)[)\]]", header):
        name = re.sub(r"[(\[][^()\[\]]*[)\]]", " ", header).strip()
        outside = split_unit(name)[1]
        unit = read_unit(" ".join([*brackets, outside.text] if outside else brackets))
        return name or header, unit
    if header.endswith(("%", '"')) and len(header) > 1:
        return header[:-1], read_unit(header[-1])
    starts = [gap.end() for gap in re.finditer(r"[ _,.-]+(?=.)", header)][-4:]
    for start in starts:
        unit = read_unit(header[start:].replace("_", " "))
        begins_with_unit = read_unit(re.split("[ _]", header[start:].removeprefix("in "))[0]).is_whole
        if unit.is_whole and (unit.name != "numbers" or unit.multiple != 1) and (begins_with_unit or unit.name == "t"):
            name = re.sub(r"([ _]in)?[ _,.-]+$", "", header[:start])
            if not re.search(r"(^|[ _])(per|short|long|us)$", name, re.IGNORECASE):
                return name, unit
    words = spaced(header).split()
    inside = [word for word in words if unit_named(word) and word not in _TOO_SHORT_TO_TRUST]
    return header, read_unit(inside[0]) if len(inside) == 1 and len(words) > 1 and "per" not in words else None
