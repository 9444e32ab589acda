"""Which file or sheet is which table."""

import re
from collections.abc import Mapping, Sequence

from ..errors import InputError, Problem, listed, quoted
from .files import Source
from .headers import find_header
from .schema import TABLES
from .words import key

_NAMES = {
    spelling: name
    for name in (*TABLES, "settings")
    for spelling in (key(name) + "s", key(name).removesuffix("s"), key(name))
}
_HINTS = {name: name for name in ("lengths", "bags", "interviews", "flights", "fleets", "weather", "holidays")}
_HINTS |= {"landings": "catch", "catches": "catch", "cpue": "index"}


def table_named(source: Source) -> str | None:
    return _NAMES.get(key(source.stem))


def table_hinted(source: Source) -> str | None:
    """The table that a name such as "Ramp interviews 2024" suggests. Only for a form, which shows the choice."""
    words = re.findall(r"[^\W\d_]+", source.stem.casefold())
    tables = {_HINTS[word] for word in words if word in _HINTS}
    return tables.pop() if len(tables) == 1 else None


def recognise(sources: Sequence[Source], renames: Mapping[str, str], lone_table: str | None) -> dict[str, Source]:
    """The source of each table. Sources go by their names, but a lone one may be called anything."""
    found: dict[str, Source] = {}
    for source in sources:
        if name := table_named(source):
            if name in found:
                message = f"Both {quoted(found[name].name)} and {quoted(source.name)} would be this table."
                raise InputError(Problem(message, "Remove or rename one.", name))
            found[name] = source
    others = [source for source in sources if not table_named(source)]
    if set(found) <= {"settings"} and len(others) == 1 and (name := lone_table or guess_table(others[0], renames)):
        found[name] = others[0]
    if set(found) <= {"settings"}:
        seen = f" It has only {listed(quoted(source.name) for source in sources)}." if sources else ""
        remedy = f"Name each file or sheet after its table: {', '.join(TABLES)}."
        raise InputError(Problem(f"No table was recognised in the data.{seen}", remedy))
    return found


def guess_table(source: Source, renames: Mapping[str, str]) -> str | None:
    """The table that the headers fit best, of those whose required columns are all there."""
    scores = {}
    for table in (table for table in TABLES.values() if not table.only_by_name):
        header = find_header(source.load(), table.columns, renames)
        body = source.load().cells.loc[header.first_row_of_data :]
        matches = [name for name, match in header.matches.items() if body.empty or body[match.position].any()]
        if all(column.name in matches for column in table.columns if column.required):
            scores[table.name] = len(matches)
    return max(scores, key=scores.__getitem__, default=None)
