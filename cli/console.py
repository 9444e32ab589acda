"""Text for a console, such as one in cp1252, that lacks some of its characters."""

import codecs
import io
import unicodedata
from typing import TextIO

_PLAIN = {
    "−": "-", "–": "-", "—": "--", "×": "x", "÷": "/", "·": "*", "⁄": "/", "±": "+/-", "≥": ">=", "≤": "<=", "≈": "~",
    "≠": "!=", "→": "->", "←": "<-", "…": "...", "“": '"', "”": '"', "‘": "'", "’": "'", "°": " deg", "§": "section ",
    "∞": "inf", "√": "sqrt ", "²": "^2", "³": "^3", "′": "'", "⚠": "!", "\u00a0": " ", "\u202f": " ",
    "†": "+", "‡": "++", "£": "GBP ", "€": "EUR ",
}  # fmt: skip


def _symbol(letter: str) -> str | None:
    """Our own symbols, as they would be typed."""
    name = unicodedata.name(letter, "")
    if letter in _PLAIN or not name.startswith(("SUBSCRIPT", "SUPERSCRIPT", "VULGAR FRACTION")):
        return _PLAIN.get(letter)
    return "".join(_PLAIN.get(part, part) for part in unicodedata.normalize("NFKD", letter))


def _spelled(letter: str) -> str:
    """Any character in ASCII: a symbol as typed, a letter without its accent, a Greek one by name, or else its code."""
    if symbol := _symbol(letter):
        return symbol
    bare, name = unicodedata.normalize("NFKD", letter)[0], unicodedata.name(letter, "")
    if bare.isascii():
        return bare
    if name.startswith(("GREEK SMALL LETTER", "GREEK CAPITAL LETTER")):
        word = name.split()[3].replace("LAMDA", "LAMBDA")
        return word.title() if letter.isupper() else word.lower()
    return ascii(letter)[1:-1]


def _for_console(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_spelled, error.object[error.start : error.end])), error.end


def _for_pipe(error: UnicodeError) -> tuple[bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(_symbol(letter) or letter for letter in error.object[error.start : error.end])
    return text.encode(errors="backslashreplace"), error.end


codecs.register_error("baglimit-console", _for_console)
codecs.register_error("baglimit-pipe", _for_pipe)


def fit_encoding(stream: TextIO) -> None:
    """A console keeps its encoding. A file or pipe gets UTF-8, so that no name is lost.

    Where the system's encoding is not UTF-8, whatever reads the pipe may assume that one, so symbols go as ASCII.
    """
    if not isinstance(stream, io.TextIOWrapper):
        return
    if stream.isatty() or codecs.lookup(stream.encoding).name.startswith("utf"):
        stream.reconfigure(errors="baglimit-console", encoding=None if stream.isatty() else "utf-8")
    else:
        stream.reconfigure(errors="baglimit-pipe", encoding="ascii")


def keep_exact(stream: TextIO) -> None:
    """For data, in which not even a symbol may change on its way to a file."""
    if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
        stream.reconfigure(errors="backslashreplace", encoding="utf-8")
