"""The `baglimit` command."""

import sys
from collections.abc import Sequence
from pathlib import Path

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    # The top-level folders import each other by their own names, in the checkout and when installed.
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from cli.run import run

    return run(sys.argv[1:] if arguments is None else arguments)
