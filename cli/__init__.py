"""The `baglimit` command."""

import sys
from collections.abc import Sequence

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    from .run import run

    return run(sys.argv[1:] if arguments is None else arguments)
