"""The part of R's syntax that ADMB2R and `dput` write. It is parsed, and never evaluated."""

import math
import re
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Floats
from ...errors import quoted
from .faults import Unreadable

MOST_DEPTH = 30
MOST_PARTS = 500_000
"""Lists, names and lone values. A vector of numbers counts as one."""
MOST_NUMBERS = 10_000_000

_TOKEN = re.compile(
    r"""(?:\s|\#[^\n]*+)*+
    (?: (?P<text> "(?:[^"\\]|\\.)*+" | '(?:[^'\\]|\\.)*+' )
      | (?P<mark> [(),=:] )
      | (?P<word> `[^`]*+` | [^\s(),=:"'\#`]++ (?:(?<=1\.)\#[A-Z]++[\w+-]*+)? )
      | (?P<end> \Z ) )""",
    re.VERBOSE | re.DOTALL,
)
_PLAIN_NUMBERS = re.compile(r"([-+.\deENA,\s]++)\)")
_WORDS = {"NA": math.nan, "NA_real_": math.nan, "NA_integer_": math.nan, "TRUE": 1.0, "FALSE": 0.0}
_ATTRIBUTES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames"}


@dataclass(eq=False)
class RObject:
    """A vector of numbers, a vector of strings, or a list, with its attributes under their modern names."""

    values: "Floats | list[str] | list[RObject]"
    attributes: "dict[str, RObject]" = field(default_factory=dict)

    @property
    def texts(self) -> list[str]:
        if isinstance(self.values, np.ndarray):
            return [f"{number:g}" for number in self.values]
        return [value for value in self.values if isinstance(value, str)]

    @property
    def names(self) -> list[str]:
        return self.attributes["names"].texts if "names" in self.attributes else []

    @property
    def parts(self) -> "list[RObject]":
        """Those of a list."""
        return [] if isinstance(self.values, np.ndarray) else [v for v in self.values if isinstance(v, RObject)]


def parse(text: str) -> RObject:
    """The one object that the text holds. Any call but `structure`, `list` and `c` is refused."""
    parser = _Parser(text)
    value = parser.value(0)
    if parser.kind != "end":
        raise parser.fault("there is more after its end")
    return value


class _Parser:
    def __init__(self, text: str) -> None:
        self.text, self.position, self.parts, self.numbers = text, 0, 0, 0
        self.kind = self.token = ""
        self.advance()

    def fault(self, what: str) -> Unreadable:
        line = self.text.count("\n", 0, self.position) + 1
        return Unreadable(f"its R text is damaged at line {line:,}: {what}")

    def advance(self) -> str:
        """Step to the next token, and return the one that was passed."""
        passed, found = self.token, _TOKEN.match(self.text, self.position)
        if found is None or found.lastgroup is None:
            raise self.fault("a quotation is not closed")
        self.kind, self.token, self.position = found.lastgroup, found[found.lastgroup], found.end()
        return passed

    def count(self, numbers: int) -> None:
        self.parts, self.numbers = self.parts + 1, self.numbers + numbers
        if self.parts > MOST_PARTS or self.numbers > MOST_NUMBERS:
            raise Unreadable(f"it has over {MOST_PARTS:,} parts or {MOST_NUMBERS:,} numbers")

    def value(self, depth: int) -> RObject:
        kind = self.kind
        if kind not in ("text", "word"):
            raise self.fault("it stops short" if kind == "end" else f"{quoted(self.token)} is out of place")
        return self.finish(kind, self.advance(), depth)

    def finish(self, kind: str, token: str, depth: int) -> RObject:
        """The value that starts with a token just passed."""
        self.count(1)
        if kind == "text":
            return RObject([token[1:-1]])
        if self.token == "(":
            return self.call(token, depth + 1)
        if token == "NULL":
            return RObject([])
        if self.token != ":":
            return RObject(np.array([self.number(token)]))
        self.advance()
        first, last = self.number(token), self.number(self.advance())
        if not abs(last - first) < MOST_NUMBERS:
            raise self.fault("a range has no end")
        self.count(int(abs(last - first)))
        return RObject(first + np.sign(last - first) * np.arange(int(abs(last - first)) + 1))

    def number(self, word: str) -> float:
        if word in _WORDS or "#" in word:  # Windows writes -1.#IND for what is not a number.
            return _WORDS.get(word, math.nan)
        try:
            return float(word.removesuffix("L"))
        except ValueError:
            raise self.fault(f"{quoted(word)} is not a number") from None

    def call(self, function: str, depth: int) -> RObject:
        if function not in ("structure", "list", "c"):
            raise Unreadable(f"it calls the R function {quoted(function)}, and code is never run")
        if depth > MOST_DEPTH:
            raise Unreadable(f"its lists are nested more than {MOST_DEPTH} deep")
        if function == "c" and (numbers := self.plain_numbers()) is not None:
            return RObject(numbers)
        names, values = self.arguments(depth)
        if function == "structure":
            if not values:
                raise self.fault("a structure is empty")
            values[0].attributes |= {_ATTRIBUTES.get(n, n): v for n, v in zip(names[1:], values[1:], strict=True)}
            return values[0]
        named = {"names": RObject(names)} if any(names) else {}
        if function == "list":
            return RObject(values, named)
        vectors = [each.values for each in values if isinstance(each.values, np.ndarray)]
        if vectors and len(vectors) == len(values):
            return RObject(np.concatenate(vectors), named)
        return RObject([text for each in values for text in each.texts], named)

    def plain_numbers(self) -> Floats | None:
        """Most of a file is long vectors of numbers, which are read in one step."""
        if (found := _PLAIN_NUMBERS.match(self.text, self.position)) is None:
            return None
        self.count(found[1].count(","))
        try:
            numbers = np.array(found[1].replace("NA", "nan").split(","), dtype=float)
        except ValueError:
            return None
        self.position = found.end()
        self.advance()
        return numbers

    def arguments(self, depth: int) -> tuple[list[str], list[RObject]]:
        names: list[str] = []
        values: list[RObject] = []
        self.advance()
        while self.token != ")":
            if values and self.advance() != ",":
                raise self.fault("it stops short" if self.kind == "end" else "a comma is missing")
            kind, name = self.kind, ""
            if kind not in ("text", "word"):
                self.value(depth)  # Raises, to say what stands here instead.
            token = self.advance()
            if self.token == "=":
                self.advance()
                name = token.strip("\"'`")
            names.append(name)
            values.append(self.value(depth) if name else self.finish(kind, token, depth))
        self.advance()
        return names, values
