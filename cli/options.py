"""The flags that commands share, and the data set that they name."""

import argparse
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from baglimit.engine import DataSet, InputError, Problem, read_data_set
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data import Choices
from baglimit.engine.data.schema import Setting
from baglimit.engine.data.settings import read_value
from baglimit.engine.errors import quoted
from baglimit.engine.examples import EXAMPLES, example_files
from baglimit.engine.results import DEFAULT_SEED

from .output import Result

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
Options = argparse.Namespace


def add_command(
    commands: Commands, name: str, run: Callable[[Options], Result | None], *, data: str | None = "required"
) -> argparse.ArgumentParser:
    """Give a command of `run.COMMANDS` its function and the shared flags."""
    parser = commands.choices[name]
    parser.set_defaults(run=run, open_questions=())
    if data:
        about = "a folder, zip, xlsx or CSV file, or an example's name"
        parser.add_argument("data", metavar="DATA", nargs="?" if data == "optional" else None, help=about)
    shared = parser.add_argument_group("options of every command")
    repeated: dict[str, Any] = {"action": "append", "default": []}
    shared.add_argument("--set", metavar="NAME=VALUE", help="change a setting, and so the baseline", **repeated)
    shared.add_argument("--column", metavar="NAME=HEADER", help="my column is called this", **repeated)
    about = "keep only the rows with this value or range (2013:2016); with != leave them out"
    shared.add_argument("--where", metavar="HEADER=VALUE", help=about, **repeated)
    shared.add_argument("--table", metavar="FILE=TABLE", help="this file or sheet holds this table", **repeated)
    shared.add_argument("--recode", metavar="HEADER:OLD=NEW", help="this value stands for that one", **repeated)
    shared.add_argument("--unit", metavar="HEADER=UNIT", help="the numbers in this column are in this unit", **repeated)
    shared.add_argument("--ignore", metavar="HEADER", help="do not use this column, or ask about it", **repeated)
    shared.add_argument("--choices", type=Path, metavar="FILE", help="read the files as `check --save-choices` did")
    shared.add_argument("--seed", type=int, default=DEFAULT_SEED, metavar="N", help="for random draws")
    shared.add_argument("--json", action="store_true", help="print one JSON object")
    shared.add_argument("--out", type=Path, metavar="FILE", help="write here, and not to the screen")
    return parser


def taken_path(options: Options, *endings: str) -> Path | None:
    """The file of `--out`, if it has one of these endings. The command then writes it, and prints its text as usual."""
    if options.out is None or options.out.suffix.lower() not in endings:
        return None
    path, options.out = options.out, None
    return Path(path)


def pairs(flag: str, given: list[str]) -> list[tuple[str, str]]:
    for text in given:
        if "=" not in text:
            raise InputError(Problem(f"{flag} {quoted(text)} has no = sign.", f"Write it as {flag} NAME=VALUE."))
    return [(name.strip(), value.strip()) for name, _, value in (text.partition("=") for text in given)]


def load(options: Options, table: str | None = None) -> DataSet:
    """The data set that the command names. `table` is what a lone file is taken to hold."""
    data = read_data_set(files_of(options), table=table, choices=choices_of(options))
    options.open_questions = of_rank(data.warnings, Rank.CRITICAL)
    return data


def files_of(options: Options) -> Path | Mapping[str, bytes]:
    path = Path(options.data).expanduser()
    if options.data in EXAMPLES and not path.exists():
        return example_files(options.data)
    if not (options.data and path.exists()):
        message = f"There is no file, folder or example called {quoted(options.data)}."
        raise InputError(Problem(message, f"Check the path, or use an example: {', '.join(EXAMPLES)}."))
    return path


def choices_of(options: Options) -> Choices:
    """What the flags say of the files, over any choices that were saved."""
    where: dict[str, Any] = {}
    for header, value in pairs("--where", options.where):
        where.setdefault(header, []).append(value)
    recodes: dict[str, dict[str, str]] = {}
    for target, new in pairs("--recode", options.recode):
        header, colon, old = target.partition(":")
        if not colon:
            raise InputError(
                Problem(f"--recode {quoted(target)} has no colon.", "Write it as --recode HEADER:OLD=NEW.")
            )
        recodes.setdefault(header.strip(), {})[old.strip()] = new
    return _saved_choices(options.choices) | Choices(
        tables=dict(pairs("--table", options.table)),
        columns=dict(pairs("--column", options.column)),
        settings=dict(pairs("--set", options.set)),
        where=where,
        recodes=recodes,
        units=dict(pairs("--unit", options.unit)),
        ignore=options.ignore,
    )


def _saved_choices(path: Path | None) -> Choices:
    try:
        return Choices.from_json(path.read_bytes()) if path else Choices()
    except OSError as error:
        raise InputError(Problem(f"{path} cannot be read: {error.strerror}.", "Check the path.")) from None


def flag_name(setting: Setting) -> str:
    return "--" + setting.name.replace("_", "-")


def add_flags(parser: argparse.ArgumentParser, *settings: Setting) -> None:
    for setting in settings:
        about = f"{setting.label}: {setting.allowed}".replace("%", "%%")
        parser.add_argument(flag_name(setting), metavar="VALUE", help=about)


def flag(options: Options, setting: Setting, default: Any, unit: str = "cm") -> Any:
    """A flag's value, checked as the same setting would be in a file."""
    given = getattr(options, setting.name)
    return default if given is None else checked(setting, given, unit, flag_name(setting))


def checked(setting: Setting, text: str, unit: str, flag: str) -> Any:
    try:
        return read_value(setting, text, unit)
    except InputError as error:
        raise InputError(replace(error.problems[0], setting=f"{setting.name} ({flag})")) from None
