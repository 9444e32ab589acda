"""`baglimit examples` and `baglimit check`."""

from pathlib import Path

from baglimit.engine import InputError, Problem
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.settings import setting_text
from baglimit.engine.errors import refuse
from baglimit.engine.examples import EXAMPLES, example_files, example_workbooks

from .options import Commands, Options, add_command, load
from .output import Result, columns, write


def add_commands(commands: Commands) -> None:
    add_command(commands, "examples", examples, data=None)
    add_command(commands, "check", check)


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
    data = load(options)
    faults = {name: method.problems(data) for name, method in METHODS.items()}
    meant = [name for name, method in METHODS.items() if method.applies_to(data)]
    if all(faults.values()):
        unused = Problem(
            f"Not used: {', '.join(data.ignored)}.", "If one of these is a table, name it after that table."
        )
        found_faults = dict.fromkeys(problem for name in meant or METHODS for problem in faults[name])
        refuse([*found_faults, *([unused] if data.ignored else [])])
    tables = {name: {"rows": len(table), "columns": data.headers[name]} for name, table in data.tables.items()}
    lines = ["Tables"]
    for name, table in data.tables.items():
        found = [column if column == own else f'{column} (from "{own}")' for column, own in data.headers[name].items()]
        lines.append(f"  {name}: {len(table):,} rows of {', '.join(found)}")
    lines += [f"  Not used: {', '.join(data.ignored)}"] if data.ignored else []
    lines += ["", "Settings", columns([(f"  {name}", setting_text(value)) for name, value in data.settings.items()], 2)]
    lines += ["", "Methods"]
    for name, method in METHODS.items():
        status = "cannot run" if name in meant else f"needs a table called {' or '.join(method.main_tables)}"
        lines.append(f"  {method.title}: {status if faults[name] else 'ready'}")
        lines += [f"    {problem}" for problem in faults[name] if name in meant]
    methods = {name: {"can_run": not found, "problems": list(map(str, found))} for name, found in faults.items()}
    values = {"tables": tables, "ignored": data.ignored, "settings": data.settings, "methods": methods}
    return Result(values, "\n".join(lines), data=data)
