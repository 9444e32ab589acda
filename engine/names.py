"""Finding what a user asked for by name."""

from collections.abc import Sequence

from .errors import InputError, Problem, listed, quoted


def position_of(name: str, known: Sequence[str], what: str) -> int:
    """Where a name stands among the known ones, whatever its capitals."""
    for position, candidate in enumerate(known):
        if candidate.casefold() == str(name).strip().casefold():
            return position
    raise InputError(Problem(f"There is no {what} called {quoted(name)}.", f"Use one of: {listed(known, 20)}."))
