"""Helpers that tests in several folders use."""

import os
import time
from pathlib import Path

import pytest

from baglimit.engine import InputError, Rank, rank_of, read_data_set

ROOT = Path(__file__).resolve().parents[1]


def data_set(settings=None, **tables):
    """A data set from CSV text or data frames, read as a user's files are."""
    texts = {name: table if isinstance(table, str) else table.to_csv(index=False) for name, table in tables.items()}
    return read_data_set({f"{name}.csv": text.encode() for name, text in texts.items()}, settings=settings)


def refusal(function, *arguments, **options):
    """The message with which a call refuses its input."""
    with pytest.raises(InputError) as caught:
        function(*arguments, **options)
    return str(caught.value)


def needs(found, what):
    """Skip where a program is missing, except in CI, where that is a failure."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
    return found


def until(condition, seconds=60):
    """Wait for something that another thread or process does, and give its value."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, "it never happened"
        time.sleep(min(0.05 + waited / 10, 0.5))
    return value


def critical_warnings(result):
    """Those that change what the answer means, as one text."""
    return " ".join(warning for warning in result.warnings if rank_of(warning) is Rank.CRITICAL)
