"""Which of a sheet's columns is which: by the user's word, by name, and then by a header's words and its values."""

import calendar
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import Problem, joined, listed, quoted
from .account import Answer
from .choices import PLUS, Choices
from .grid import Field, SheetGrid
from .headers import readings
from .numbers import class_edge, rough_number
from .schema import Column
from .schema.limits import KEPT_AND_RELEASED
from .schema.spec import NUMERIC_KINDS
from .units import LENGTH, MASS, read_unit
from .values import Values
from .vocabulary import day_type_named, fate_named, is_latin_name, measure_named, names_a_fish, names_a_fleet
from .words import MISSING, YES_NO, key, tidy

BY_YOU, BY_NAME, BY_WORDS, BY_VALUES = "as you chose", "by its header", "by its header and values", "by its values"
_MOST_ANSWERS = 30
_MONTHS = {name[:3].lower(): number for number, name in enumerate(calendar.month_name) if name}


def are_fates(values: Values) -> bool:
    """Single letters count only if both fates are there: H may be a hatchery fish, and R a resident."""
    if not values.are_words or values.distinct > 40 or values.share(lambda text: len(text) > 30) > 0.2:
        return False
    fates = {text: fate_named(text) for text in values.common}
    in_words = any(fate and len(text) > 1 for text, fate in fates.items())
    if in_words:
        return max(values.share(fates.get), sum(map(bool, fates.values())) / (len(fates) + 1)) >= 0.3
    return values.share(fates.get) >= 0.6 and {"kept", "released"} <= {*fates.values()}


def are_yes_or_no(values: Values) -> bool:
    return values.are_words and values.are(lambda text: text.lower() in YES_NO)


def are_species(values: Values) -> bool:
    if not values.are_words:
        return False
    is_latin = values.share(is_latin_name) > 0.9 and any(text.endswith(("us", "is", "ii")) for text in values.common)
    return is_latin or values.share(lambda text: len(text) < 40 and names_a_fish(text)) >= 0.5


def are_party_sizes(field: Field) -> bool:
    """Not the number of the party, which only rises, or that of each angler in it, which counts up from 1."""
    numbers = field.values.filled
    steps = np.diff(numbers)
    if re.search(r"anglers|fishers|size|people|persons", field.header.lower()) or len(numbers) < 6:
        return True
    counts_up = ((numbers[1:] == 1) | (steps == 1)).all() and (steps == 1).sum() > 2
    return not (counts_up or (field.values.distinct > 3 and numbers[-1] > 12 and (steps >= 0).all()))


def are_units(values: Values) -> bool:
    def is_unit(text: str) -> bool:
        return (unit := read_unit(text)).is_whole and unit.name in (*MASS, *LENGTH)

    return (
        values.distinct < 9
        and not values.are_numbers
        and values.share(is_unit) == 1
        and any(len(text) > 1 for text in values.common)
    )


def are_measures(values: Values) -> bool:
    if not values.are_words:
        return False
    named = [text for text in values.common if measure_named(text) and len(text) > 1]
    return (
        values.distinct < 6
        and values.share(measure_named) >= 0.3
        and bool(named)
        and (values.distinct > 1 or named[0].lower() != "total")
    )


def _is_within(low: float, high: float) -> Callable[[Values], bool]:
    return lambda values: values.are(lambda text: low <= rough_number(text) <= high and rough_number(text) % 1 == 0)


def _are_months(values: Values) -> bool:
    return _is_within(1, 12)(values) or values.are(lambda text: text[:3].lower() in _MONTHS)


def _are_ranges(values: Values) -> bool:
    return values.distinct > 2 and not (values.are_years or values.are_dates) and values.are(class_edge)


def _are_recent_years(values: Values) -> bool:
    """Each year's rows lie together, as those of a year of birth would not."""
    runs = 1 + int(np.count_nonzero(np.diff(values.codes)))
    return values.are_years and values.are(lambda text: "1900" <= text[:4] <= "2060") and runs < 2 * values.distinct


def _are_clock_times(values: Values) -> bool:
    return (
        values.are_times or (values.are_dates and values.are(lambda text: ":" in text)) or _is_within(100, 2400)(values)
    )


@dataclass(frozen=True)
class Sign:
    """How a column is known when no header has one of its names."""

    topics: tuple[str, ...]
    """The header must be about all of these. With none, the values alone decide."""
    fits: Callable[[Values], bool]
    never: tuple[str, ...] = ()
    first: bool = False
    """Of several that fit, the first will do."""


_NOT_FISH = ("id", "derived", "weight", "length", "time", "date", "percent", "target", "fate")
_NOT_OF_A_FISH = ("id", "time", "vessel", "anglers", "trip", "other", "derived", "days")
_AMOUNTS, _COUNTS = (lambda values: values.are_amounts), (lambda values: values.are_counts)
_LABELS = lambda values: values.distinct <= 2000 and not (values.are_dates or values.are_times)  # noqa: E731

SIGNS: dict[str, tuple[Sign, ...]] = {
    "length": (
        Sign(("length",), lambda values: values.are_numbers, (*_NOT_OF_A_FISH, "weight", "percent")),
        Sign((), _are_ranges, (*_NOT_OF_A_FISH, "weight", "year", "kept", "count")),
    ),
    "weight": (Sign(("weight",), _AMOUNTS, _NOT_OF_A_FISH, first=True),),
    "anglers": (
        Sign(("anglers",), _COUNTS, (*_NOT_FISH, "days", "kept", "released", "caught", "other", "place")),
        Sign(("anglers", "days"), _AMOUNTS, _NOT_FISH),
    ),
    "trip": (Sign(("trip", "id"), lambda values: values.distinct > 1, ("other", "time", "date"), first=True),),
    "days": (Sign(("days",), lambda values: values.are_amounts and float(np.median(values.filled)) < 8,
                  ("id", "derived", "date", "anglers", "other", "year", "month", "weight")),
             Sign((), lambda values: values.are(re.compile(r"[\d.]+ ?days?", re.IGNORECASE).fullmatch))),
    "expansion": (Sign(("expansion",), _AMOUNTS, ("id",)),),
    "fate": (
        Sign(("fate",), lambda values: values.distinct < 40 and not values.are_dates, first=True),
        Sign((), are_fates, ("other", "place", "target"), first=True),
    ),
    "species": (
        Sign(("species",), are_species, ("target",), first=True),
        Sign((), are_species, ("target", "place", "other", "vessel"), first=True),
        Sign(("species",), _LABELS, ("target", "count", "kept", "released", "weight", "other"), first=True),
    ),
    "length_type": (Sign((), are_measures),),
    "unit": (Sign((), are_units), Sign(("unit",), lambda values: values.are_words and values.distinct < 9)),
    "date": (
        Sign(("date",), lambda values: values.are_dates, ("end",), first=True),
        Sign((), lambda values: values.are_dates, ("end", "start", "other"), first=True),
    ),
    "end_date": (Sign(("date", "end"), lambda values: values.are_dates),),
    "year": (
        Sign(("year",), lambda values: values.are_years, ("derived", "target", "other"), first=True),
        Sign((), _are_recent_years, (*_NOT_FISH, "place", "count", "kept", "start", "end")),
    ),
    "month": (Sign(("month",), _are_months, first=True),),
    "start": (Sign(("start",), _are_clock_times, ("date",)),),
    "end": (Sign(("end",), _are_clock_times, ("date",)),),
    "time": (Sign(("time",), _are_clock_times, ("start", "end")), Sign((), lambda v: v.are_times, ("start", "end"))),
    "fleet": (Sign((), lambda values: values.distinct < 9 and values.share(names_a_fleet) >= 0.5, ("place", "other"),
                   first=True),),
    "site": (Sign(("place",), lambda values: values.are_words and _LABELS(values), ("other", "anglers")),),
    "ramp": (Sign(("place",), lambda values: values.are_words and _LABELS(values), ("other",)),),
    "area": (Sign(("place",), _LABELS, ("other", "count")),),
    "day_type": (Sign((), lambda values: values.distinct < 5 and values.share(day_type_named) == 1, first=True),),
    "boats": (Sign(("vessel",), _COUNTS, _NOT_FISH),),
    "error": (Sign(("error",), _AMOUNTS),),
}  # fmt: skip
SIGNS["fishers"] = SIGNS["anglers"][:1]
_NOT_INFERRED = {"interviews": ("ramp",), "ages": ("fleet",), "index": ("fleet",), "fleets": ("fleet",)}


def match_names(grid: SheetGrid, *, literal: bool = False) -> dict[str, list[Field]]:
    """Match by the user's choices and the columns' names. Returns the columns that several headers fit equally."""
    for column in grid.columns.values():
        if header := grid.chosen(column.name):
            _use_chosen(grid, column, header)
    index: list[dict[str, list[Field]]] = [{}, {}, {}, {}]
    for field in grid.fields:
        lower = {name for part in field.parts[1:] for name in readings(part)}
        for names, by_name in zip((*([name] for name in readings(field.header)), lower), index, strict=True):
            for name in names:
                by_name.setdefault(name, []).append(field)
    clashes: dict[str, list[Field]] = {}
    wanted = {name: column for name, column in grid.columns.items() if grid.wants(name)}
    for synonyms in (False, True):
        for by_name in index:
            for column in list(wanted.values()):
                names = dict.fromkeys(map(key, column.synonyms if synonyms else [column.name]))
                found = [each for name in names for each in by_name.get(name, ()) if not (each.role or each.reason)]
                found = [each for each in dict.fromkeys(found) if literal or _may_be(each, column, synonyms)]
                if column.name in ("kept", "released") and not literal:
                    found = [each for each in found if not _weighs_what_another_counts(each, column.name, grid)]
                if len(found) > 1 and not column.lenient:
                    clashes[column.name] = found
                elif found:
                    grid.use(max(found, key=lambda each: each.values.are_words), column.name, BY_NAME)
                    # A fleet called "Zone F" names no unit.
                    if found[0].unit and found[0].unit.text.casefold() in re.split(r"[\s_()]+", column.name.casefold()):
                        found[0].unit = None
                if found:
                    del wanted[column.name]
    return clashes


def _weighs_what_another_counts(field: Field, fate: str, grid: SheetGrid) -> bool:
    counts = (each for each in grid.free if each.is_about(fate) or (field.unit and each.topics == {"count"}))
    return field.is_about("weight") and any(not each.is_about("weight") for each in counts)


def _may_be(field: Field, column: Column, by_synonym: bool) -> bool:
    """Whether the values allow what the header suggests: `Day` may be a day of the month, and `Fish #` an id."""
    values = field.values
    if column.kind == "date" and _is_within(1, 31)(values):
        return False
    if column.name == "expansion" and by_synonym:
        return not values.are_words
    if column is KEPT_AND_RELEASED:
        return values.are_numbers
    if column.name in ("series", "fleet") and by_synonym:
        return not (values.filled % 1).any()
    if column.name == "unit":
        return values.share(lambda text: read_unit(text).name) > 0
    if column.name == "trip":
        return not values.are_words or values.are(lambda text: any(map(str.isdigit, text))) or values.distinct > 12
    if by_synonym and column.name in ("kept", "trips", "anglers", "fishers", "fish"):
        if values.are_words:
            return are_fates(values) or are_yes_or_no(values) or (column.required and not are_species(values))
        if column.name in ("anglers", "fishers"):
            return are_party_sizes(field) and not (field.is_about("id") and values.distinct > 3)
    return True


def _use_chosen(grid: SheetGrid, column: Column, header: str) -> None:
    def headed(name: str) -> Field | None:
        free = [each for each in grid.fields if not each.role]
        exact = [each for each in free if each.header == tidy(name)]
        return next(iter(exact or [each for each in free if key(each.header) == key(name)]), None)

    parts = [field for name in header.split(PLUS.strip()) if (field := headed(name))]
    if len(parts) > 1 and len(parts) == header.count(PLUS.strip()) + 1:
        join = {"date": _date_of, "time": _time_of}.get(column.kind, sum_of if column.kind in NUMERIC_KINDS else _name)
        grid.derive(column.name, Values.combined((part.values for part in parts), join), parts, BY_YOU)
    elif field := headed(header):
        grid.use(field, column.name, BY_YOU)


def _name(*cells: str) -> str:
    return " ".join(filter(None, cells))


def sum_of(*cells: str) -> str:
    """A blank part leaves the sum blank, and a word stays, to be named as a fault."""
    odd = [cell for cell in cells if rough_number(cell) != rough_number(cell)]
    return odd[0] if odd else f"{sum(map(rough_number, cells)):.15g}"


def _date_of(*cells: str) -> str:
    if any(cell.lower() in MISSING for cell in cells):
        return ""
    year = f"{'20' if cells[0] < '50' else '19'}{cells[0]}" if len(cells[0]) == 2 else cells[0]
    cells = (year, *cells[1:])
    return "-".join(str(_MONTHS.get(cell[:3].lower(), cell)).removesuffix(".0") for cell in cells)


def _time_of(*cells: str) -> str:
    return "" if any(cell.lower() in MISSING for cell in cells) else ":".join(cell.zfill(2) for cell in cells)


def candidates(grid: SheetGrid, column: str) -> tuple[list[Field], Sign | None]:
    """The free fields that show the surest sign of being this column."""
    for sign in SIGNS.get(column, ()):
        found = [each for each in grid.free if each.topics.issuperset(sign.topics) and not each.is_about(*sign.never)]
        found = [each for each in found if sign.fits(each.values)]
        if found := [each for each in found if column not in ("anglers", "fishers") or are_party_sizes(each)]:
            return found, sign
    return [], None


def match_signs(grid: SheetGrid, clashes: dict[str, list[Field]]) -> None:
    """Match what the names left, where one field shows the column's signs."""
    _join_parts(grid)
    if grid.wants("start") and grid.wants("end") and len(times := start_and_end(grid)) == 2:
        for field, role in zip(times, ("start", "end"), strict=True):
            grid.infer(field, role, BY_WORDS)
    for column in sorted(grid.columns, key=lambda name: name in ("site", "ramp", "area", "fleet")):
        if not grid.wants(column) or column in clashes or column in _NOT_INFERRED.get(grid.context.table, ()):
            continue
        found, sign = ([], None) if column == "time" and len(start_and_end(grid)) == 2 else candidates(grid, column)
        if grid.columns[column].blank == "refuse" and not grid.columns[column].required:
            found = [each for each in found if each.values.blank.mean() < 0.5 and column != "fleet"] or [
                each for each in found if not each.values.blank.any()
            ]
        if column == "year" and sign and not sign.topics and not grid.columns[column].required:
            found = [each for each in found if 3 * each.values.distinct <= len(grid)]
        if sign and found and (len(found) == 1 or sign.first):
            quiet = grid.columns[column].lenient and column not in ("species", "weight", "days")
            (grid.use if quiet else grid.infer)(found[0], column, BY_WORDS if sign.topics else BY_VALUES)
        elif len(found) > 1 and column in ("length", "anglers", "start", "end", "expansion"):
            clashes[column] = found


def start_and_end(grid: SheetGrid) -> list[Field]:
    """The two free columns of clock times, by their headers or else with the earlier first."""
    named = [found[0] for side in ("start", "end") if len(found := candidates(grid, side)[0]) == 1]
    times = [each for each in grid.free if each.values.are_times and not each.is_about("other", "derived")]
    if len(named) == 2 or len(times) != 2 or not set(named) <= set(times):
        return named
    return sorted(times, key=lambda each: np.mean([_hour(text) for text in each.values.common]))


def _hour(text: str) -> int:
    hour = re.match(r"\d\d?", text)
    return int(hour[0]) % (12 if "m" in text.lower() else 25) + 12 * ("p" in text.lower()) if hour else 12


def _join_parts(grid: SheetGrid) -> None:
    """A date from a year, a month and a day, and a time from hours and minutes."""
    if grid.wants("date") and not candidates(grid, "date")[0]:
        tests = {
            "year": lambda values: values.are_years or _is_within(0, 99)(values),
            "month": _are_months,
            "day": _is_within(1, 31),
        }
        parts = [
            next((each for each in grid.fields if each.is_about(part) and fits(each.values)), None)
            for part, fits in tests.items()
        ]
        if len(found := list(dict.fromkeys(part for part in parts if part))) == 3:
            uses = [(part.role, part.reason) for part in found]
            grid.derive("date", Values.combined((part.values for part in found), _date_of), found, "a part of the date")
            for part, (role, reason) in zip(found, uses, strict=True):
                part.role, part.reason = role, reason or ("" if grid.wants(key(part.header)) else part.reason)
    for column in ("start", "end"):
        pair = [each for each in grid.free if each.is_about(column) and each.is_about("time")]
        if (
            grid.wants(column)
            and len(pair) == 2
            and _is_within(0, 24)(pair[0].values)
            and _is_within(0, 59)(pair[1].values)
            and key(pair[1].header).endswith(("mm", "min", "minute", "minutes"))
        ):
            grid.derive(column, Values.combined((each.values for each in pair), _time_of), pair, "a part of the time")


def ask_for_missing(grid: SheetGrid, clashes: dict[str, list[Field]]) -> None:
    """A blocking question for each column that several headers fit, and each required one that none does."""
    if not grid.origins[0].size and any(each.required and name not in grid for name, each in grid.columns.items()):
        headers = listed((quoted(each.header) for each in grid.fields), 30)
        text = f"has no rows under its headers ({headers})" if headers else "is empty"
        remedy = "Check that it is the right file, and that it was saved whole."
        grid.context.problems.append(Problem(f"{quoted(grid.name)} {text}.", remedy, grid.context.place))
        return
    for name, found in clashes.items():
        if name not in grid and len(found := [each for each in found if not each.role]) > 0:
            text = f"The headers {joined([quoted(each.header) for each in found[:8]])} could each be the column {name}."
            answers = [grid.as_column(name, each) for each in found[:_MOST_ANSWERS]]
            answers += [grid.as_sum(name, found)] * (name in ("anglers", "fishers") and len(found) < 6)
            answers += [] if grid.columns[name].required else [grid.as_column(name, None)]
            grid.ask(text, answers, found, blocking=True, row=grid.origins[0].header_row)
    for column in grid.columns.values():
        if column.required and column.name not in grid and column.name not in clashes and not _is_asked(grid, column):
            headers = listed((quoted(each.header) for each in grid.fields), 30) or "none"
            text = f"This column is missing. The headers are: {headers}."
            remedy = f"Add it, or name yours with --column {column.name}=HEADER."
            if column.kind == "length" and (dated := [each for each in grid.free if _are_classes_as_dates(each)]):
                remedy += f" If it is {quoted(dated[0].header)}, a spreadsheet has turned classes such as 10-11 into "
                remedy += "dates: format that column as text, and type them again."
            elif column.kind == "length":
                remedy += f" If the rows are interviews, say so with {Choices(tables={grid.name: 'trips'}).flags}."
            if found := _of_its_kind(grid.free, column):
                answers = [grid.as_column(column.name, each) for each in found[:_MOST_ANSWERS]]
                has_releases = any(each.is_about("released") for each in grid.fields)
                if column.name == "kept" and has_releases and KEPT_AND_RELEASED.name in grid.columns:
                    wholes = [each for each in found if not each.is_about("released", "id", "trip")][:10]
                    answers = [*(as_whole_catch(grid, each) for each in wholes), *answers]
                grid.context.ask(f"{text} {remedy}", answers, column.name, blocking=True)
            else:
                grid.context.problems.append(Problem(text, remedy, grid.context.place, column=column.name))


def as_whole_catch(grid: SheetGrid, field: Field) -> Answer:
    return grid.as_column(KEPT_AND_RELEASED.name, field, f"{quoted(field.header)}, less the fish released")


def _are_classes_as_dates(field: Field) -> bool:
    is_dated = re.compile(r"\d\d?-[a-z]{3}|[a-z]{3}-\d\d|\d{4}-\d\d-\d\d.*", re.IGNORECASE).fullmatch
    return (
        field.values.share(is_dated) > 0
        and field.values.share(lambda text: not is_dated(text) and class_edge(text)) > 0
    )


def _is_asked(grid: SheetGrid, column: Column) -> bool:
    questions = grid.context.questions
    return column.name == "kept" and any(each.blocking and each.topic == "species" for each in questions)


def _of_its_kind(fields: Sequence[Field], column: Column) -> list[Field]:
    """Those that nothing else explains come first."""
    if column.kind in NUMERIC_KINDS:
        fields = [each for each in fields if each.values.are_numbers]
        fields = [each for each in fields if column.name != "kept" or not each.is_about("derived", "time")]
    elif column.kind in ("date", "time"):
        fields = [each for each in fields if not each.values.are_words]
    return sorted(fields, key=lambda each: bool(each.topics - {"count", "caught", "kept", "fish name"}))
