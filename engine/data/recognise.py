"""Which file or sheet is which table: by the user's word, by its name, and by what it holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import InputError, Problem, suggest
from .choices import EXCEPT, Choices
from .context import Context
from .files import Source
from .grid import Field, Grid
from .headers import find_header, readings
from .layouts.common import amounts, are_classes
from .layouts.lengths import classes_across
from .layouts.trips import catch_columns, quantities
from .matching import BY_NAME, BY_YOU, match_names, match_signs, start_and_end
from .rows import grid_of
from .schema import SETTINGS_TABLE, TABLES
from .schema.limits import FATE
from .values import is_year
from .words import key, spaced

BY_ITS_NAME, BY_CONTENT = "by its name", "by what it holds"
_ROWS_TRIED = 1500
_NAMES = {
    spelling: name
    for name in (*TABLES, "settings")
    for spelling in (key(name) + "s", key(name).removesuffix("s"), key(name))
}
_HINTS = {name: name for name in ("lengths", "bags", "flights", "fleets", "weather", "holidays", "index", "ages")}
_HINTS |= {"landings": "catch", "catches": "catch", "catch": "catch", "cpue": "index", "indices": "index"}
_HINTS |= {"flight": "flights", "aerial": "flights", "camera": "camera", "counts": "counts"}
_BY_RULE = ("lengths", "trips", "bags", "flights")


@dataclass(eq=False)
class Trial:
    """A sheet matched to one table's columns, to see how well it fits."""

    grid: Grid
    clashes: dict[str, list[Field]]

    def has(self, *columns: str) -> bool:
        return all(name in self.clashes or (name in self.grid and self.grid[name].values.distinct) for name in columns)

    @property
    def is_whole(self) -> bool:
        return self.has(*(name for name, column in self.grid.columns.items() if column.required))


@dataclass(eq=False)
class Candidate:
    """A file or sheet, and what it is taken for."""

    source: Source
    choices: Choices
    table: str = ""
    reason: str = ""
    tentative: bool = False
    """A fault in it leaves it unread, with a warning, and does not stop the other tables."""

    def __post_init__(self) -> None:
        self._trials: dict[str, Trial] = {}
        self.faults: tuple[Problem, ...] = ()

    @cached_property
    def grid(self) -> Grid | None:
        """None if it cannot be read, and then `faults` says why."""
        try:
            sheet = self.source.load()
        except InputError as error:
            self.faults = error.problems
            return None
        named = [*self.choices.columns.values(), *(name.removesuffix(EXCEPT) for name in self.choices.where)]
        grid = grid_of(sheet, find_header(sheet, [name for name in named if name]), self.choices)
        grid.origins[0].name = self.source.name
        return grid

    @cached_property
    def _sample(self) -> Grid:
        assert self.grid is not None
        if len(self.grid) <= _ROWS_TRIED:
            return self.grid
        sample = self.grid.copy(self.grid.context)
        sample.take(np.r_[: _ROWS_TRIED // 2, np.linspace(_ROWS_TRIED, len(sample) - 1, _ROWS_TRIED // 2, dtype=int)])
        return sample

    def trial(self, table: str) -> Trial:
        if table not in self._trials:
            columns = (SETTINGS_TABLE if table == "settings" else TABLES[table]).columns
            grid = self._sample.copy(Context(table, choices=self.choices), (*columns, *[FATE] * (table == "trips")))
            clashes = match_names(grid)
            match_signs(grid, clashes)
            self._trials[table] = Trial(grid, clashes)
        return self._trials[table]

    @cached_property
    def headers(self) -> set[str]:
        return {readings(each.header)[0] for each in self.grid.fields} if self.grid else set()

    @cached_property
    def has_catch(self) -> bool:
        trial = self.trial("trips")
        by_rows = trial.has("fate") or (trial.has("species") and quantities(trial.grid))
        caught = trial.has("released") and any(each.is_about("caught") for each in trial.grid.free)
        return bool(trial.has("kept") or by_rows or caught or catch_columns(trial.grid, "kept"))

    @property
    def has_anglers(self) -> bool:
        return self.trial("trips").has("anglers")

    @property
    def has_id(self) -> bool:
        return any(each.is_about("id", "trip") or each.role == "trip" for each in self.trial("trips").grid.fields)

    @property
    def has_figures(self) -> bool:
        return self.grid is not None and any(
            not each.values.are_words and each.values.distinct for each in self.grid.fields
        )


def table_named(source: Source) -> str | None:
    return None if source.name.endswith("/") else _NAMES.get(key(source.stem))


def _hints(source: Source) -> list[str]:
    return [_HINTS[word] for word in spaced(source.name).split() if word in _HINTS]


def _chosen_table(source: Source, choices: Choices) -> str | None:
    """A choice made for `Creel 2024` holds for `Creel 2025` too."""
    for plain in (str, str.casefold, lambda name: re.sub(r"\d+", "0", name.casefold())):
        names = {plain(name) for name in (source.name, source.title, source.stem)}
        found = {table for name, table in choices.tables.items() if plain(name) in names}
        if len(found) == 1 and (plain in (str, str.casefold) or found != {""}):
            return found.pop()
    return None


def recognise(sources: Sequence[Source], choices: Choices, wanted: str | None) -> list[Candidate]:
    """Each source with its table. `wanted` is the table that the caller needs, which a lone file is taken to hold."""
    candidates = [Candidate(source, choices) for source in sources]
    for each in candidates:
        if (chosen := _chosen_table(each.source, choices)) is not None:
            if chosen and key(chosen) not in _NAMES:
                message = f"There is no table called {chosen[:60]}."
                raise InputError(Problem(message, suggest(chosen, [*TABLES, "settings"])))
            each.table, each.reason = _NAMES.get(key(chosen), ""), BY_YOU if chosen else "you left it out"
        elif name := table_named(each.source):
            each.table, each.reason = name, BY_ITS_NAME
    unknown = [each for each in candidates if not each.reason and each.grid is not None]
    for each in unknown:
        if not any(other.table == "settings" for other in candidates) and each.trial("settings").is_whole:
            each.table, each.reason = "settings", BY_CONTENT
    unknown = [each for each in unknown if not each.reason]
    by_name = any(each.reason == BY_ITS_NAME and each.table != "settings" for each in candidates)
    for each in unknown:
        if _holds_flights(each, candidates):
            each.table, each.reason, each.tentative = "flights", BY_CONTENT, by_name
    is_aerial = any(each.table == "flights" for each in candidates)
    for each in candidates:
        if each.reason == BY_ITS_NAME and each.table != "settings" and each.grid is not None:
            _correct_name(each, is_aerial)
    for each in (each for each in unknown if not each.reason):
        if table := _held_by(each, wanted, is_aerial, candidates):
            each.table, each.reason = table, BY_CONTENT
            each.tentative = by_name or (table == "trips" and not each.has_catch and len(unknown) > 1)
    _join_siblings(candidates, is_aerial)
    _take_the_lone_file(candidates, unknown, wanted)
    for each in candidates:
        if each.table == "bags" and each.grid is not None and _holds_parties(each):
            each.table = "trips"
    return candidates


def _holds_flights(candidate: Candidate, others: Sequence[Candidate]) -> bool:
    trial = candidate.trial("flights")
    has_time = trial.has("time") or start_and_end(trial.grid)
    if not (trial.has("date") and has_time) or candidate.has_catch or candidate.has_anglers:
        return False
    if "flights" in _hints(candidate.source) or (trial.has("area", "boats", "time") and not _is_ramp(trial)):
        return True
    areas = {each.header.casefold() for each in amounts(trial.grid)}
    interviews = [each for each in others if each is not candidate and each.grid is not None]
    if trial.has("boats") and not trial.has("area"):
        return any(each.trial("interviews").has("date", "start", "end") for each in interviews)
    return len(areas) > 1 and any(
        field.values.are_words and field.values.share(lambda text: text.casefold() in areas) > 0.5
        for each in interviews[:20]
        for field in each.grid.fields  # type: ignore[union-attr]
    )


def _is_ramp(trial: Trial) -> bool:
    return "area" in trial.grid and trial.grid["area"].reason != BY_NAME


def _correct_name(candidate: Candidate, is_aerial: bool) -> None:
    """Interviews, Catch, Counts and Measured are also what a creel survey calls its sheets."""
    table, trial = candidate.table, candidate.trial(candidate.table)
    assert candidate.grid is not None
    if table in _BY_RULE or (table in ("interviews", "measured") and is_aerial):
        return
    if table == "catch":
        has_years = trial.has("year") or any(is_year(each.header) for each in candidate.grid.fields)
        fits = has_years and not (candidate.has_anglers or (candidate.has_id and candidate.has_catch))
    elif table == "interviews":
        fits = trial.is_whole and not (candidate.has_anglers or candidate.trial("trips").has("kept"))
    else:
        fits = trial.is_whole and table != "measured"
    if fits:
        return
    if _holds_lengths(candidate) and not (table == "interviews" and candidate.has_anglers):
        candidate.table, candidate.reason = "lengths", BY_CONTENT
        candidate.tentative = table == "measured"
    elif table in ("interviews", "catch", "counts") and (candidate.has_catch or candidate.has_anglers):
        candidate.table, candidate.reason = "trips", BY_CONTENT


def _holds_lengths(candidate: Candidate) -> bool:
    trial = candidate.trial("lengths")
    if trial.has("length"):
        return "length" in trial.clashes or trial.grid["length"].values.are_numbers
    return bool(classes_across(trial.grid)) and "ages" not in _hints(candidate.source)


def _holds_parties(candidate: Candidate) -> bool:
    """Bags with a number of anglers are parties' catches, unless that number counts the anglers with each bag."""
    trial = candidate.trial("trips").grid
    if "anglers" not in trial or not (trial["anglers"].values.filled > 1).any():
        return False
    return not ("kept" in trial and are_classes(trial["kept"].values) and trial["kept"].values.filled[0] == 0
                and (np.diff(trial["anglers"].values.filled[:3]) < 0).any() and trial["anglers"].values.filled.max() > 9
                )  # fmt: skip


def _held_by(candidate: Candidate, wanted: str | None, is_aerial: bool, others: Sequence[Candidate]) -> str | None:
    assert candidate.grid is not None
    if not candidate.has_figures:
        return None
    trips, hints = candidate.trial("trips"), _hints(candidate.source)
    if is_aerial and candidate.trial("interviews").has("date", "start", "end"):
        return "interviews"
    has_fleets = any(each.table == "fleets" for each in others)
    has_years = trips.has("year") or any(is_year(each.header) for each in candidate.grid.fields)
    is_series = has_years and not (candidate.has_anglers or candidate.has_id or _holds_lengths(candidate))
    if is_series and ("catch" in hints or (wanted == "catch" and has_fleets)) and not candidate.trial("index").is_whole:
        return "catch"
    is_party = candidate.has_catch and (
        candidate.has_anglers or wanted == "trips" or any(map(trips.has, ("released", "expansion", "fate")))
        or (candidate.has_id and trips.has("species")) or len(catch_columns(trips.grid, "kept")) > 1
    )  # fmt: skip
    counts_bags = is_party and candidate.has_anglers and trips.has("kept") and wanted != "trips"
    if _holds_lengths(candidate) and not (is_party and candidate.has_anglers and wanted in ("trips", "bags")):
        return "lengths"
    bags = candidate.trial("bags")
    if counts_bags and are_classes(bags.grid["kept"].values if "kept" in bags.grid else trips.grid["anglers"].values):
        return "bags" if "kept" in bags.grid else "trips"
    if is_party and not (wanted == "bags" and bags.has("kept") and not candidate.has_anglers and not trips.has("fate")):
        return (
            "bags"
            if bags.has("kept", "trips")
            and not candidate.has_anglers
            and not trips.has("released")
            and wanted != "trips"
            and trips.grid["expansion"].header == bags.grid["trips"].header
            else "trips"
        )
    scores = {}
    for name, table in TABLES.items():
        if name not in _BY_RULE and (name in hints or not table.only_by_name) and name != "catch":
            trial = candidate.trial(name)
            named = sum(each.reason == BY_NAME for each in trial.grid.fields)
            used = sum(bool(each.role or each.reason) for each in trial.grid.fields)
            is_enough = 2 * used >= len(trial.grid.fields) or named > 2 or name in hints or len(others) == 1
            if trial.is_whole and is_enough and named:
                scores[name] = (name == wanted, name in hints, named)
    if scores:
        return max(scores, key=scores.__getitem__)
    if bags.has("kept") or (trips.has("kept") is False and len(catch_columns(trips.grid, "kept")) == 1):
        by_name = any(
            trips.has(name) and trips.grid[name].reason == BY_NAME for name in ("year", "fleet") if name in trips.grid
        )
        return "trips" if by_name and wanted not in ("bags", "lengths") else "bags"
    if is_series and "index" in hints:
        return "index"
    if len(others) == 1 and not candidate.has_id and wanted is None and candidate.trial("counts").has("date", "ramp"):
        return "counts"
    return "trips" if candidate.has_anglers and (candidate.has_id or len(others) == 1) else None


def _join_siblings(candidates: Sequence[Candidate], is_aerial: bool) -> None:
    """A sheet that has the headers of another is of the same table, even if it lacks some columns."""
    known = [each for each in candidates if each.table not in ("", "settings") and each.grid is not None]
    for each in candidates:
        if each.grid is None or each.reason not in ("", BY_CONTENT) or each.table == "settings" or not each.has_figures:
            continue
        is_catch = each.table in ("trips", "bags") and each.has_id and not each.has_anglers
        if is_aerial and is_catch and any(other.table == "interviews" and not other.has_catch for other in known):
            each.table = "interviews"
        elif is_catch and any(other.table == "trips" and not other.has_catch for other in known):
            each.table = "trips"
        elif not each.table or is_aerial:
            for other in known[:50]:
                shared = len(each.headers & other.headers)
                is_stronger = other.reason != BY_CONTENT or other.table in ("interviews", "flights") or not each.table
                if (
                    other is not each
                    and is_stronger
                    and shared >= max(2 if not each.table else 4, 0.8 * len(each.headers))
                ):
                    each.table, each.reason = other.table, BY_CONTENT
                    each.tentative |= other.reason == BY_ITS_NAME
                    break


def _take_the_lone_file(candidates: Sequence[Candidate], unknown: Sequence[Candidate], wanted: str | None) -> None:
    """The one sheet that holds anything is the table that is wanted, unless it plainly holds trips or bags instead."""
    holding = [each for each in unknown if each.has_figures] or unknown
    if (
        not wanted
        or len(holding) != 1
        or any(each.table not in ("", "settings") for each in candidates if each not in holding)
    ):
        return
    lone = holding[0]
    is_records = lone.table in ("trips", "bags") and lone.has_catch and wanted in ("lengths", "bags")
    if lone.table != wanted and not (is_records and (lone.table == "trips" or not _may_hold_lengths(lone))):
        lone.table, lone.reason = wanted, "as the one table"


def _may_hold_lengths(candidate: Candidate) -> bool:
    """Beside a count of fish kept, an unexplained column of numbers could be their lengths."""
    return any(each.values.filled.mean() > 8 and each.is_nameless for each in amounts(candidate.trial("bags").grid))
