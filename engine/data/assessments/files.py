"""Telling an assessment's file by its first lines, and reading it or saying why not."""

import re

import numpy as np
import pandas as pd

from ...errors import InputError, Problem, refuse
from ...stock.accepted import checks
from ..schema import SETTINGS, TABLES
from ..sheet import too_large
from . import rdat, stock_synthesis
from .faults import Unreadable, Unsupported
from .output import Output
from .tables import self_check, settings_of, tables_of

MOST_BYTES = 200_000_000
_START = 2000
_ENDING = re.compile(r"\.(?:sso|rdat)(?:\.gz)?$", re.IGNORECASE)
_SIDE_FILE = re.compile(r"(?!.*report)(?=.*\.sso)|(?:forecast|comp|cum)\W?report", re.IGNORECASE)
"""Stock Synthesis writes a dozen other .sso files beside its report."""
_STOCK_SYNTHESIS = re.compile(r"\s*(?:#V3\.\d|SS-V3\.\d)")
_R_TEXT = re.compile(r"(?:\s|#[^\n]*+)*+(?:structure\(\s*)?list\(")
_BY_HAND = "Fill in the tables of the template for an accepted assessment, pooled as you judge best."


def _text(content: bytes) -> str:
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return content.decode("utf-16", errors="replace").replace("\r", "")
    return content.decode("utf-8-sig", errors="replace").replace("\r", "")


def is_assessment(name: str, content: bytes) -> bool:
    """Say whether a file is meant as an assessment's output.

    Parameters
    ----------
    name : str
        The file's name.
    content : bytes
        Its content, unpacked.

    Returns
    -------
    bool
        By its first lines, or else by its ending.
    """
    start = _text(content[:_START])
    return bool(_STOCK_SYNTHESIS.match(start) or _R_TEXT.match(start)) or bool(_ENDING.search(name))


def is_main_file(name: str) -> bool:
    """Say whether a file in a folder is an assessment's main output, and so worth opening.

    Parameters
    ----------
    name : str
        The file's name.

    Returns
    -------
    bool
        True for Report.sso and any .rdat, and False for such as Forecast-report.sso.
    """
    return bool(_ENDING.search(name)) and not _SIDE_FILE.match(name)


def read_assessment(name: str, content: bytes) -> tuple[dict[str, pd.DataFrame], dict[str, object]]:
    """Read a Stock Synthesis Report.sso, or the .rdat of BAM or ASAP.

    Parameters
    ----------
    name : str
        The file's name, for messages.
    content : bytes
        Its content, unpacked.

    Returns
    -------
    tables : dict of str to pandas.DataFrame
        Those of an accepted assessment, by name.
    settings : dict
        Its stock-recruit curve and reference points.

    Raises
    ------
    InputError
        If it is damaged, has a structure that the tables cannot represent, or fails the self-check.
    """
    if len(content) > MOST_BYTES:
        raise too_large(name, f"the limit for an assessment is {MOST_BYTES // 10**6} MB")
    text = _text(content)
    try:
        with np.errstate(all="ignore"):  # A damaged number is refused below, by name.
            output = _output(text)
            tables, settings = tables_of(output.stock), settings_of(output.stock)
            settings |= {"assessed_areas": output.areas} | ({"name": output.title} if output.title else {})
            _check_ranges(tables, settings)
            remedy = f"The model in {name} has something that baglimit does not represent. {_BY_HAND}"
            refuse(checks.failures(checks.own_checks(output.stock), remedy))
            _check_ranges(replayed := {"self_check": self_check(output)}, {})
    except Unreadable as fault:
        raise InputError(
            Problem(f"{name} cannot be read: {fault}.", "Use the whole file, as the model wrote it.")
        ) from None
    except Unsupported as fault:
        raise InputError(Problem(f"The model in {name} has {fault}. baglimit cannot project it.", _BY_HAND)) from None
    return {name: table.map(_rounded) for name, table in (tables | replayed).items()}, settings


def _rounded(cell: object) -> object:
    """To fewer digits than a stored table keeps, so that it reads back as the same."""
    return float(f"{cell:.12g}") if isinstance(cell, float) else cell


def _output(text: str) -> Output:
    if _R_TEXT.match(text[:_START]):
        return rdat.read(text)
    if not _STOCK_SYNTHESIS.match(text[:_START]) or "\nDEFINITIONS" not in text:
        raise Unreadable("it is neither the main Report.sso of Stock Synthesis, nor the .rdat of BAM or ASAP")
    return stock_synthesis.read(text)


def _check_ranges(tables: dict[str, pd.DataFrame], settings: dict[str, object]) -> None:
    for name, value in settings.items():
        if isinstance(value, float) and not SETTINGS[name].allows(value):
            raise Unreadable(f"it gives a {name} of {value:g}, and that must be {SETTINGS[name].allowed}")
    for name, table in tables.items():
        for column in (each for each in TABLES[name].columns if each.kind != "text"):
            if column.name not in table:
                if column.required:
                    raise Unreadable(f"it gives no {column.name}")
                continue
            values = table[column.name].dropna() if column.blank == "keep" else table[column.name]
            if len(wrong := values[~column.allows(values)]):
                raise Unreadable(f"it gives a {column.name} of {wrong.iloc[0]:g}, and that must be {column.allowed}")
