"""What became of NOAA's files, and what there is to choose in them."""

from collections.abc import Mapping, Sequence

from ..account import ColumnUse, RowsLeftOut, SourceUse
from ..context import Context
from ..files import Source
from ..values import Values
from ..words import key
from .files import find_header, kind_of, stack

_WHEN = {"year": "year", "idcode": "trip", "common": "species"}
_USES = {
    "catch": _WHEN | {
        "claim": "kept", "harvest": "kept", "claimunadj": "kept", "harvestunadj": "kept", "release": "released",
        "releaseunadj": "released", "wpcatch": "expansion", "wpint": "expansion", "modefx": "fleet", "st": "region",
        "psuid": "cluster",
    },
    "trip": _WHEN | {
        "cntrbtrs": "anglers", "leader": "party", "prim1common": "target", "wpint": "expansion", "wave": "months",
        "intsite": "site",
    },
    "size": _WHEN | {
        "lngth": "length", "wgt": "weight", "wpsize": "expansion", "lngthimp": "imputed", "wgtimp": "imputed",
        "imprec": "imputed",
    },
}  # fmt: skip
_OTHERS = {"size": "not chosen, or not measured"}
_OFFERED = ("common", "state", "fleet", "YEAR", "WAVE", "ST", "SUB_REG", "AREA_X", "MODE_FX")
_ROWS_SHOWN = 3


def uses_of(sources: Sequence[Source], rows_used: Mapping[str, int] | None) -> list[SourceUse]:
    """An account of each of NOAA's files. Until they have been read, no row is left out."""
    uses = []
    for source in sources:
        if kind := kind_of(source):
            header, cells = find_header(source.load())[1], source.load().cells
            body = cells.loc[header.row + 1 :]
            first = body.head(_ROWS_SHOWN).to_numpy().tolist()
            columns = tuple(
                ColumnUse(
                    name,
                    role := _USES[kind].get(key(name), ""),
                    "as NOAA defines it" if role else "it is not needed",
                    tuple(row[position] for row in first),
                )
                for position, name in enumerate(header.names)
            )
            unused = 0 if rows_used is None else len(body) - rows_used.get(source.name, 0)
            left_out = (RowsLeftOut(_OTHERS.get(kind, "not chosen"), unused, ()),) if unused else ()
            table, reason = "lengths" if kind == "size" else "trips", f"as NOAA's MRIP {kind} file"
            rows = tuple(map(tuple, first))
            uses.append(SourceUse(source.name, table, reason, header.row, len(body), columns, left_out, rows))
    return uses


def values_offered(sources: Sequence[Source]) -> list[tuple[str, Values]]:
    """The columns that rows are most often chosen by, each under its header."""
    for kind in ("catch", "size"):
        rows = stack(sources, kind, dict.fromkeys(_OFFERED, ()), Context(""))
        if rows is not None:
            return [(name, Values.of(rows[key(name)])) for name in _OFFERED if key(name) in rows]
    return []
