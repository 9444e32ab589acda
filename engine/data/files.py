"""Folders, zips, workbooks and lone files, opened as a list of sheets."""

import gzip
import io
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path, PurePosixPath

from ..errors import InputError, Problem, listed
from . import assessments, sheet
from .delimited import read_delimited
from .schema import TABLES
from .sheet import Sheet, check_bytes, sheet_of, too_large
from .statistical import ENDINGS, format_of, read_statistical
from .words import key
from .workbook import read_workbook

_TEXT = (".csv", ".tsv", ".txt", ".csv.gz", ".tsv.gz", ".txt.gz")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeDecodeError, OverflowError)


@dataclass(frozen=True)
class Source:
    """A file or worksheet. It is read only when asked for, so a stray file does no harm."""

    name: str
    load: Callable[[], Sheet]
    file: str = ""
    """The workbook that it is a sheet of."""
    settings: Mapping[str, object] = field(default_factory=dict, compare=False)
    """Those of the assessment that it was made from. Such a table is known to be clean."""

    @property
    def title(self) -> str:
        """Its own name, without that of its workbook, which is added where two sheets would have one name."""
        return self.name.removeprefix(f"{self.file}: ")

    @property
    def stem(self) -> str:
        return without_extension(self.title)


def without_extension(name: str) -> str:
    ending = next((end for end in (*_TEXT, *_WORKBOOKS, *ENDINGS, ".zip", ".gz") if name.lower().endswith(end)), "")
    return name[: len(name) - len(ending)]


def open_path(path: Path) -> list[Source]:
    """The sources in a folder or a file."""
    if not path.is_dir():
        return _open_file(path.name, _read(path))
    try:
        files = sorted(file for file in path.iterdir() if _is_data(file.name) and file.is_file())
        folders = sorted(each.name for each in path.iterdir() if _holds_data(each))
    except OSError as error:
        raise _unreadable(path, error) from None
    sources = _open_many(path.name, [(file.name, partial(_read, file)) for file in files])
    return sources + [Source(f"{name}/", partial(_folder_within, name)) for name in folders[:20]]


def _holds_data(path: Path) -> bool:
    with suppress(OSError):
        return not path.name.startswith((".", "_")) and any(_is_data(each.name) for each in path.iterdir())
    return False


def _folder_within(name: str) -> Sheet:
    raise InputError(Problem(f"{name} is a folder within the folder.", "Name it, or zip the whole, to read its files."))


def open_files(files: Mapping[str, bytes]) -> list[Source]:
    """The sources in files held in memory, by file name."""
    check_bytes("The upload", sum(map(len, files.values())))
    return _named_apart([source for name, content in files.items() for source in _open_file(name, content)])


def _unreadable(path: Path, error: OSError) -> InputError:
    remedy = "Check the path, and close the file in other programs."
    return InputError(Problem(f"{path} cannot be read: {error.strerror}.", remedy))


def _read(path: Path) -> bytes:
    try:
        check_bytes(path.name, path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(sheet.MOST_BYTES + 1)
    except OSError as error:
        raise _unreadable(path, error) from None
    check_bytes(path.name, len(content))
    return content


def _is_data(name: str) -> bool:
    is_known = name.lower().endswith(_TEXT + _WORKBOOKS + ENDINGS) or assessments.is_main_file(name)
    return is_known and not name.startswith((".", "~$"))


def _open_many(name: str, files: list[tuple[str, Callable[[], bytes]]]) -> list[Source]:
    if len(files) > sheet.MOST_FILES:
        raise too_large(name, f"it has {len(files):,} files, and the limit is {sheet.MOST_FILES:,}")
    has_text = any(file.lower().endswith(_TEXT) for file, _ in files)
    sources = []
    for file, read in files:
        if assessments.is_main_file(file):
            sources += _open_file(file, read(), nested=True)
            continue
        if not file.lower().endswith(_WORKBOOKS):
            sources.append(Source(file, cache(partial(_one_sheet, file, read))))
            continue
        try:
            sheets = _open_file(file, read(), nested=True)
        except InputError:
            if not has_text:
                raise
            sheets = [Source(file, partial(_one_sheet, file, read))]
        # Among CSV files, a workbook may be named after its table as they are, and then that is its first sheet.
        if (
            has_text
            and sheets
            and (len(sheets) == 1 or key(without_extension(file)) in (*map(key, TABLES), "settings"))
        ):
            sheets[0] = replace(sheets[0], name=file, file="")
        sources += sheets
    return _named_apart(sources)


def _named_apart(sources: list[Source]) -> list[Source]:
    if len(assessed := [source.file for source in sources if source.settings and source.title == "stock_at_age"]) > 1:
        raise InputError(Problem(f"There are several assessments: {listed(assessed)}.", "Give one at a time."))
    counts, taken, named = Counter(source.name for source in sources), Counter[str](), []
    for source in sources:
        name = f"{source.file}: {source.name}" if counts[source.name] > 1 and source.file else source.name
        taken[name] += 1
        if taken[name] > 1:
            source = replace(source, file=f"copy {taken[name]}")
            name = f"{source.file}: {source.name}"
        named.append(replace(source, name=name))
    return named


def _one_sheet(name: str, read: Callable[[], bytes]) -> Sheet:
    """A file that stands for one table: a CSV, or the first sheet of a workbook."""
    sources = _open_file(name, read(), nested=True)
    return sources[0].load() if sources else read_delimited(name, b"")


def _open_file(name: str, content: bytes, *, nested: bool = False) -> list[Source]:
    """What a file holds is judged by its first bytes, since endings are often wrong."""
    try:
        if content.startswith(b"\x1f\x8b"):
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(sheet.MOST_UNPACKED_BYTES + 1)
            check_bytes(name, len(content), unpacked=True)
        if assessments.is_assessment(name, content):
            return _assessment(name, content)
        if ending := format_of(name, content):
            return [Source(name, cache(partial(read_statistical, name, content, ending)))]
        if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _open_archive(name, content, nested=nested)
    except _DAMAGE:
        raise _damaged(name) from None
    if content.startswith(_OLD_WORKBOOK):
        return _worksheets(name, content)
    return [Source(name, cache(partial(read_delimited, name, content)))]


def _assessment(name: str, content: bytes) -> list[Source]:
    """Its tables. The files that lie beside a report are refused only if something asks for them."""
    try:
        tables, settings = assessments.read_assessment(name, content)
    except InputError as error:
        if assessments.is_main_file(name) or ".sso" not in name.lower():
            raise
        return [Source(name, partial(_refused, error))]
    sheets = {f"{name}: {table}": rows for table, rows in tables.items()}
    return [Source(title, cache(partial(sheet_of, title, rows)), name, settings) for title, rows in sheets.items()]


def _refused(error: InputError) -> Sheet:
    raise error


def _damaged(name: str) -> InputError:
    message = f"{name} cannot be unpacked: it is damaged, or has a password."
    return InputError(Problem(message, "Save or copy it again, with no password."))


def _open_archive(name: str, content: bytes, *, nested: bool) -> list[Source]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    check_bytes(name, sum(member.file_size for member in archive.infolist()), unpacked=True)
    is_open_document = "mimetype" in archive.namelist() and b"spreadsheet" in archive.read("mimetype")[:100]
    if is_open_document or {"xl/workbook.xml", "xl/workbook.bin"} & set(archive.namelist()):
        return _worksheets(name, content)
    if nested or "mimetype" in archive.namelist():
        raise InputError(Problem(f"{name} is not a CSV file or a workbook.", "Save it as xlsx or CSV."))

    def unpack(member: str) -> bytes:
        try:
            return archive.read(member)
        except (*_DAMAGE, ValueError):
            raise _damaged(name) from None

    members = [(PurePosixPath(member.replace("\\", "/")).name, member) for member in sorted(archive.namelist())]
    return _open_many(name, [(file, partial(unpack, member)) for file, member in members if _is_data(file)])


def _worksheets(name: str, content: bytes) -> list[Source]:
    def loader(page: Sheet) -> Callable[[], Sheet]:
        return lambda: page

    pages = read_workbook(name, content)
    # A lone sheet with a name such as "Sheet1" goes by the name of its file.
    unnamed = len(pages) == 1 and pages[0].name[-1:].isdigit() and not pages[0].name.isdigit()
    return [Source(name if unnamed else page.name, loader(page), "" if unnamed else name) for page in pages]
