"""The data files of statistics programs. Those of SAS and Stata are read, and the others are named."""

import io
import warnings

import numpy as np
import pandas as pd

from ..errors import InputError, Problem
from .sheet import Sheet, check_shape

_R = 'In R, write it out with write.csv(x, "name.csv", row.names = FALSE).'
_READ = {".sas7bdat": "SAS", ".xpt": "SAS", ".dta": "Stata"}
_NAMED = {
    **dict.fromkeys((".rds", ".rda", ".rdata"), ("an R data file", _R)),
    ".sav": ("an SPSS file", "In SPSS, choose File, Export, CSV Data."),
    **dict.fromkeys((".mdb", ".accdb"), ("an Access database", "In Access, export each table to Excel.")),
    **dict.fromkeys((".parquet", ".feather"), ("an Arrow file", "Write it out as CSV, as with pandas' to_csv.")),
    ".dbf": ("a dBase file", "Open it in a spreadsheet, and save it as xlsx."),
    ".numbers": ("a Numbers file", "In Numbers, choose File, Export To, Excel."),
    ".pdf": ("a PDF", "Copy its table into a spreadsheet, and save that as xlsx."),
}
_EXPORT = {"SAS": "In SAS, write it out with PROC EXPORT and DBMS=CSV.", "Stata": "In Stata, use export delimited."}
_MARKS = {
    b"\0" * 12 + b"\xc2\xea\x81\x60": ".sas7bdat", b"HEADER RECORD*******LIB": ".xpt", b"<stata_dta>": ".dta",
    b"RDX": ".rda", b"X\n\0\0\0": ".rds", b"$FL2": ".sav", b"\0\x01\0\0Standard ": ".mdb", b"PAR1": ".parquet",
    b"%PDF": ".pdf",
}  # fmt: skip

ENDINGS = (*_READ, *(ending for ending in _NAMED if ending != ".pdf"))


def format_of(name: str, content: bytes) -> str | None:
    """The usual ending of such a file, by its first bytes or else by its name. None if it is of none of these."""
    by_name = next((ending for ending in (*_READ, *_NAMED) if name.lower().endswith(ending)), None)
    return next((ending for mark, ending in _MARKS.items() if content.startswith(mark)), by_name)


def read_statistical(name: str, content: bytes, ending: str) -> Sheet:
    if ending in _NAMED:
        what, remedy = _NAMED[ending]
        raise InputError(Problem(f"{name} is {what}, which baglimit does not read.", remedy))
    try:
        with warnings.catch_warnings(action="ignore"):
            if ending == ".dta":
                table = pd.read_stata(io.BytesIO(content))
            else:
                kind = "xport" if ending == ".xpt" else "sas7bdat"
                table = pd.read_sas(io.BytesIO(content), format=kind, encoding="latin-1")
    except Exception:  # pandas has no one error for a file that it cannot parse.
        message = f"{name} is a {_READ[ending]} file of a kind that baglimit cannot read."
        raise InputError(Problem(message, _EXPORT[_READ[ending]])) from None
    check_shape(name, *table.shape)
    cells = pd.DataFrame(
        {at: [str(header), *_texts(table.iloc[:, at])] for at, header in enumerate(table)}, dtype=object
    )
    return Sheet(name, cells.set_axis(pd.RangeIndex(1, len(cells) + 1)))


def _texts(column: pd.Series) -> list[str]:
    codes, values = pd.factorize(column)
    digits = 7 if column.dtype == "float32" else 16
    # SAS's transport files hold 0 as the least number that they can.
    texts = [
        f"{each * (abs(each) > 1e-70):.{digits}g}" if isinstance(each, float) else str(each) for each in values.tolist()
    ]
    return list(np.array([*texts, ""], dtype=object)[codes])
