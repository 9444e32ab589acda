"""Parses the command line, runs the command, and turns errors into messages and exit codes."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from baglimit.engine import VERSION, ConvergenceError, InputError, Problem

from . import bags, data_sets, effort, harvest, limits, rule_search, serve, stock, trips
from .output import emit

_GROUPS = (serve, data_sets, limits, rule_search, bags, trips, stock, effort, harvest)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="baglimit",
        description="See what bag and size limits do to a recreational harvest. With no command, opens the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"baglimit {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in _GROUPS:
        group.add_commands(commands)
    return parser


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["serve", *arguments]
    options = build_parser().parse_args(arguments)
    try:
        if not 0 <= options.seed < 2**63:
            raise InputError(Problem(f"The seed cannot be {options.seed}.", "Use a whole number from 0."))
        if result := options.run(options):
            emit(result, as_json=options.json, path=options.out)
    except (InputError, ConvergenceError) as error:
        for line in str(error).splitlines():
            print(f"Error: {line}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
