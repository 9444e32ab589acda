"""Parses the command line, runs the command, and turns errors into messages and exit codes."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from .console import fit_encoding

COMMANDS = {
    "serve": ("serve", "Open the dashboard."),
    "worker": ("serve", "Run long fits for servers that share BAGLIMIT_REDIS_URL."),
    "examples": ("data_sets", "List the examples. With --out DIR, write them there to edit."),
    "check": ("data_sets", "Show what was read from a data set, and which methods can run on it."),
    "predict": ("limits", "The harvest under one rule."),
    "grid": ("limits", "The harvest under a grid of rules, as CSV."),
    "options": ("rule_search", "The mildest rules that meet a target."),
    "report": ("rule_search", "Write a briefing for Word or as HTML, and its numbers as xlsx beside it."),
    "review": ("review", "What past changes of rule did, beside what we would have predicted."),
    "plan": ("plan", "A rule and a season for each region, fleet and species, under one target or quota."),
    "fit-bags": ("bags", "Fit the spread of bags, and the share who ignore the limit."),
    "trips": ("trips", "What the recorded trips would have landed under another rule."),
    "assess": ("stock", "Fit the stock model, or read an accepted assessment."),
    "project": ("stock", "Project the stock under future catches, F or limits."),
    "effort": ("effort", "Standardise ramp or camera counts into an index of effort."),
    "harvest": ("harvest", "Estimate the harvest from an aerial-access survey."),
}
"""Each command's module and summary. A module takes a second to import, so only the chosen command's is loaded."""
_WRITERS = {".docx": ("report", "plan"), ".xlsx": ("grid", "options", "report", "plan")}
"""The commands that write these. Any other would put plain text in a file that Word or Excel could not open."""


def build_parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="baglimit",
        description="See what bag and size limits do to a recreational harvest. With no command, opens the dashboard.",
    )
    version = import_module("baglimit.engine").VERSION if chosen == "--version" else ""
    parser.add_argument("--version", action="version", version=f"baglimit {version}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (_, summary) in COMMANDS.items():
        commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    if chosen in COMMANDS:
        import_module(f".{COMMANDS[chosen][0]}", __package__).add_commands(commands)
    return parser


def run(arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        fit_encoding(stream)
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")):
        arguments = ["serve", *arguments]
    options = build_parser(arguments[0]).parse_args(arguments)
    from baglimit.engine import ConvergenceError, InputError, Problem

    from .output import emit

    try:
        if not 0 <= options.seed < 2**63:
            raise InputError(Problem(f"The seed cannot be {options.seed}.", "Use a whole number from 0."))
        if options.out and (ending := options.out.suffix.lower()) in _WRITERS and arguments[0] not in _WRITERS[ending]:
            remedy = f"End the name in .txt or .json, or use {' or '.join(_WRITERS[ending])}."
            raise InputError(Problem(f"{arguments[0]} does not write {ending} files.", remedy))
        if result := options.run(options):
            emit(result, as_json=options.json, path=options.out)
    except (InputError, ConvergenceError) as error:
        for line in str(error).splitlines():
            print(f"Error: {line}", file=sys.stderr)
        for warning in options.open_questions:  # A misread file is often why a method fails.
            print(f"Warning: {warning}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
