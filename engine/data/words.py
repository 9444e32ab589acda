"""Names and words as people write them, and the spellings of "missing"."""

import re
import unicodedata
from functools import lru_cache

MISSING = frozenset({"", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "nan", "<na>", "null", "nat", "\\n", "-", "--",
                     "–", "—", ".", "?", "missing", "(blank)", "nd", "n/d", "no data", "not recorded"})  # fmt: skip
MISSING_NUMBER = MISSING | {"none", "unknown", "unk", "not measured", "blank"}
"""These could be real names, so they mean "missing" only where a number, date or time is due."""
NO_LIMIT = frozenset({"none", "no limit", "unlimited", "no"})
YES_NO = {"yes": 1.0, "y": 1.0, "true": 1.0, "t": 1.0, "1": 1.0, "no": 0.0, "n": 0.0, "false": 0.0, "f": 0.0, "0": 0.0}

_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


def tidy(text: str) -> str:
    """Text without stray spaces, invisible marks or a spreadsheet's text prefix, and with accents in one form."""
    if text.isascii() and text.isalnum():
        return text
    if text.startswith(("'=", "'+", "'-", "'@")):
        text = text[1:]
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b-\u200f\ufeff]", "", text)).translate(_FULL_WIDTH)
    return " ".join(text.split())


def key(text: str) -> str:
    """What is left of a name when case, spaces and punctuation are set aside."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


@lru_cache(maxsize=8192)
def spaced(text: str) -> str:
    """A name as plain lower-case words: `NumKept_2023` and `# kept (2023)` are both a number, kept and a year."""
    text = text[:200].replace("#", " number ").replace("%", " percent ").replace("°", "o ").replace("º", "o ")
    if not text.isascii():
        text = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))
