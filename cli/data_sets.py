"""`baglimit examples` and `baglimit check`."""

import json
from dataclasses import asdict
from pathlib import Path

from baglimit.engine import InputError, Problem
from baglimit.engine.data import Account
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.reader import open_data, read_files
from baglimit.engine.data.settings import setting_text
from baglimit.engine.errors import quoted, refuse
from baglimit.engine.examples import EXAMPLES, example_files, example_workbooks

from .options import Commands, Options, add_command, choices_of, files_of
from .output import Result, columns, write


def add_commands(commands: Commands) -> None:
    add_command(commands, "examples", examples, data=None)
    about = "write the flags that say how to read the files, for --choices to use on next year's"
    add_command(commands, "check", check).add_argument("--save-choices", type=Path, metavar="FILE", help=about)


def examples(options: Options) -> Result:
    listing = [
        {
            "name": each.name,
            "title": each.title,
            "origin": each.origin,
            "methods": each.methods,
            "summary": each.summary,
        }
        for each in EXAMPLES.values()
    ]
    text = columns([(each.name, each.origin, f"{each.title}. {each.summary}") for each in EXAMPLES.values()], left=3)
    folder, options.out = options.out, None
    if folder:
        _write_examples(folder)
        text += f"\n\nWritten to {folder}"
    return Result({"examples": listing}, text)


def _write_examples(folder: Path) -> None:
    files = {folder / name / file: content for name in EXAMPLES for file, content in example_files(name).items()}
    files |= {folder / file: content for file, content in example_workbooks().items()}
    try:
        refuse(
            Problem(f"{path} is there already, with other contents.", "Choose another folder, or delete that file.")
            for path, content in files.items()
            if path.exists() and path.read_bytes() != content
        )
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            write(path, content)
    except OSError as error:
        raise InputError(Problem(f"{folder} cannot be written: {error.strerror}.", "Choose another folder.")) from None


def check(options: Options) -> Result:
    choices = choices_of(options)
    reading = read_files(*open_data(files_of(options)), choices, strict=True)
    data, account = reading.data, reading.account
    faults = {name: method.problems(data) for name, method in METHODS.items()} if data else {}
    meant = [name for name, method in METHODS.items() if data and method.applies_to(data)]
    if data is None or all(faults.values()):
        if not options.json:
            print(account_text(account), flush=True)
        raise InputError(*reading.problems, *dict.fromkeys(each for name in meant or faults for each in faults[name]))
    if options.save_choices:
        write(options.save_choices, json.dumps(asdict(choices), indent=2, ensure_ascii=False).encode())
    lines = [account_text(account), "", "Settings"]
    lines += [columns([(f"  {name}", setting_text(value)) for name, value in data.settings.items()], 2), "", "Methods"]
    for name, method in METHODS.items():
        status = "cannot run" if name in meant else f"needs a table called {' or '.join(method.main_tables)}"
        lines.append(f"  {method.title}: {status if faults[name] else 'ready'}")
        lines += [f"    {problem}" for problem in faults[name] if name in meant]
    values = {
        "tables": {
            name: {"rows": len(table), "columns": data.headers[name], "tally": account.tallies.get(name, "")}
            for name, table in data.tables.items()
        },
        "ignored": data.ignored,
        "sources": [{**vars(each), "rows_used": each.rows_used} for each in account.sources],
        "questions": [
            {
                "text": each.text,
                "table": each.table,
                "header": each.header,
                "answers": [{"label": answer.label, "flags": answer.choices.flags} for answer in each.answers],
            }
            for each in account.questions
        ],
        "settings": data.settings,
        "methods": {name: {"can_run": not found, "problems": list(map(str, found))} for name, found in faults.items()},
    }
    return Result(values, "\n".join(lines), data=data)


def account_text(account: Account) -> str:
    """The tallies, and then each file with what became of its columns and rows."""
    tallies = columns([(f"  {name}", tally) for name, tally in account.tallies.items()], 2)
    parts = [f"Tables\n{tallies}"] if tallies else []
    for source in account.sources:
        what = f"read as {source.table}" if source.table else "not used"
        lines = [f"{_printable(source.name)}: {', '.join(filter(None, [what, source.reason]))}"]
        if source.table not in ("", "settings") and source.columns:
            lines.append(f"  Header in row {source.header_row}. Rows used: {source.rows_used:,} of {source.rows:,}.")
            for each in source.left_out:
                rows = ", ".join(map(str, each.first)) + ", …" * (each.count > len(each.first))
                lines.append(f"  Left out {each.count:,} ({rows}): {each.reason}")
            uses = [
                (f"  {'?' if each.in_question else ' '} {_printable(each.header)}", each.column or "-", each.reason)
                for each in source.columns
            ]
            lines.append(columns(uses, 3))
        parts.append("\n".join(lines))
    return "\n\n".join(parts)


def _printable(name: str) -> str:
    return quoted(name)[1:-1]
