"""Which file or sheet is which table: by the user's word, by its name, and by what it holds."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ..errors import InputError, Problem, suggest
from .candidates import BY_CONTENT, BY_ITS_NAME, Candidate
from .choices import Choices
from .context import Context
from .files import Source
from .joins import shared_keys
from .layouts.common import amounts
from .layouts.parties import rows_of_one_bag
from .layouts.repeats import repeated
from .layouts.trips import catch_columns
from .matching import BY_NAME, BY_YOU, start_and_end
from .schema import TABLES
from .words import key, spaced

_NAMES = {
    spelling: name
    for name in (*TABLES, "settings")
    for spelling in (key(name) + "s", key(name).removesuffix("s"), key(name))
}
_HINTS = {name: name for name in ("lengths", "bags", "flights", "fleets", "weather", "holidays", "index", "ages")}
_HINTS |= {"landings": "catch", "catches": "catch", "catch": "catch", "cpue": "index", "indices": "index"}
_HINTS |= {"flight": "flights", "aerial": "flights", "camera": "camera", "counts": "counts"}
_GOES_WITH = {"interviews": "flights", "measured": "flights", "catch": "fleets"}
_BY_RULE = ("lengths", "trips", "bags", "flights")


def table_named(source: Source) -> str | None:
    return None if source.name.endswith("/") else _NAMES.get(key(source.stem))


def _hints(source: Source) -> list[str]:
    return [_HINTS[word] for word in spaced(source.name).split() if word in _HINTS]


def chosen_table(source: Source, tables: Mapping[str, str]) -> str | None:
    """A choice made for `Creel 2024` holds for `Creel 2025` too."""
    for plain in (str, str.casefold, lambda name: re.sub(r"\d+", "0", name.casefold())):
        names = {plain(name) for name in (source.name, source.title, source.stem)}
        found = {table for name, table in tables.items() if plain(name) in names}
        if len(found) == 1 and (plain in (str, str.casefold) or found != {""}):
            return found.pop()
    return None


def recognise(sources: Sequence[Source], choices: Choices, wanted: str | None) -> list[Candidate]:
    """Each source with its table. `wanted` is the table that the caller needs, which a lone file is taken to hold."""
    candidates = [Candidate(source, choices) for source in sources]
    for each in candidates:
        if (chosen := chosen_table(each.source, choices.tables)) is not None:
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
            _correct_name(each, {other.table for other in candidates})
    for each in (each for each in unknown if not each.reason):
        if table := _held_by(each, wanted, is_aerial, candidates):
            each.table, each.reason = table, BY_CONTENT
            each.tentative = by_name or (table == "trips" and not each.has_catch and len(unknown) > 1)
    _join_siblings(candidates, is_aerial)
    _take_the_lone_file(candidates, unknown, wanted)
    for each in candidates:
        if each.table == "bags" and each.grid is not None and each.has_parties:
            each.table = "trips"
    return candidates + _parties_of_fish(candidates, choices)


def _parties_of_fish(candidates: Sequence[Candidate], choices: Choices) -> list[Candidate]:
    """A sheet of fish with their party's id and size, or of parties with their fish's lengths, holds both tables.

    Beside interviews that have no catch, it is their catch, if it has the fish's fates or the count of each bag.
    """
    interviews = [each for each in candidates if each.table == "trips" and each.grid is not None and not each.has_catch]
    others = [each for each in candidates if each.table in ("trips", "bags", "settings") and each not in interviews]
    if "bag_shape" in choices.settings or others:
        return []
    twins = []
    for each in candidates:
        if each.table != "lengths" or each.grid is None:
            continue
        trips, source = each.trial("trips"), replace(each.source, name=f"{each.source.name}, as parties")
        by_fish = trips.has("trip") and (trips.has("fate") or trips.has("species")) and not trips.has("kept")
        by_party = each.has_catch and repeated(each.grid.copy(Context("lengths", choices=choices)))
        by_bag = rows_of_one_bag(trips.grid) is not None
        is_catch = not each.has_anglers and (by_bag or (by_fish and trips.has("fate")))
        if is_catch if interviews else each.has_anglers and (by_fish or by_party or by_bag):
            table = chosen_table(source, choices.tables)
            reason = BY_CONTENT if table is None else BY_YOU if table else "you left it out"
            twins.append(Candidate(source, choices, "trips" * (table != ""), reason, tentative=table is None))
    return twins


def _holds_flights(candidate: Candidate, others: Sequence[Candidate]) -> bool:
    trial = candidate.trial("flights")
    has_time = trial.has("time") or start_and_end(trial.grid)
    if not (trial.has("date") and has_time) or candidate.has_catch or candidate.has_anglers:
        return False
    has_area = "area" in trial.grid and trial.grid["area"].reason == BY_NAME
    if "flights" in _hints(candidate.source) or (has_area and trial.has("boats", "time")):
        return True
    areas = {each.header.casefold() for each in amounts(trial.grid)}
    interviews = [each for each in others if each is not candidate and each.grid is not None]
    if trial.has("boats") and not trial.has("area"):
        return any(each.trial("interviews").has("date", "start", "end") for each in interviews)
    return len(areas) > 1 and any(
        field.values.are_words and field.values.share(lambda text: text.casefold() in areas) > 0.5
        for each in interviews[:20]
        for field in each.trial("trips").grid.fields
    )


def _correct_name(candidate: Candidate, tables: Collection[str]) -> None:
    """Interviews, Catch, Counts and Measured are also what a creel survey calls its sheets."""
    table, trial = candidate.table, candidate.trial(candidate.table)
    if table in _BY_RULE or _GOES_WITH.get(table) in tables:
        return
    if table == "catch":
        fits = candidate.has_years and not (candidate.has_catch and (candidate.has_anglers or candidate.has_id))
    elif table == "interviews":
        fits = trial.is_whole and not (candidate.has_anglers or candidate.trial("trips").has("kept"))
    else:
        fits = trial.is_whole and table != "measured"
    if fits:
        return
    if candidate.has_lengths and not (table == "interviews" and candidate.has_anglers):
        candidate.table, candidate.reason = "lengths", BY_CONTENT
        candidate.tentative = table == "measured"
    elif (table in _GOES_WITH and candidate.has_anglers) or (table in (*_GOES_WITH, "counts") and candidate.has_catch):
        candidate.table, candidate.reason = "trips", BY_CONTENT


def _held_by(candidate: Candidate, wanted: str | None, is_aerial: bool, others: Sequence[Candidate]) -> str | None:
    """The table that a sheet's columns point to. The surest signs are tried first."""
    hints, is_alone = _hints(candidate.source), len(others) == 1
    if not candidate.has_figures:
        return None
    if is_aerial and candidate.trial("interviews").has("date", "start", "end"):
        return "interviews"
    is_series = candidate.has_years and not (candidate.has_anglers or candidate.has_id or candidate.has_lengths)
    is_wanted = wanted == "catch" and any(each.table == "fleets" for each in others)
    if is_series and ("catch" in hints or is_wanted) and not candidate.trial("index").is_whole:
        return "catch"
    records = _kind_of_records(candidate, wanted)
    if candidate.has_lengths and not (records and candidate.has_anglers and wanted in ("trips", "bags")):
        return "lengths"
    if candidate.has_anglers and not records and any(_is_catch_of(candidate, each) for each in others[:20]):
        return "trips"
    if table := (records == "trips" and records) or _by_its_headers(candidate, wanted, is_alone) or records:
        return table
    if is_series and "index" in hints:
        return "index"
    if is_alone and not candidate.has_id and wanted is None and candidate.trial("counts").has("date", "ramp"):
        return "counts"
    return "trips" if candidate.has_anglers and (candidate.has_id or is_alone) else None


def _is_catch_of(interviews: Candidate, other: Candidate) -> bool:
    """That tells interviews with a date, a site and a number of boats from counts of boats."""
    if other is interviews or interviews.grid is None or other.grid is None:
        return False
    return other.has_catch and not other.has_anglers and bool(shared_keys(interviews.grid, other.grid)[0])


def _kind_of_records(candidate: Candidate, wanted: str | None) -> str | None:
    """Fish kept are anglers' bags, unless something shows that the rows are trips."""
    trips, bags = candidate.trial("trips"), candidate.trial("bags")
    if not candidate.has_catch:
        return "bags" if bags.has("kept") else None
    if wanted == "trips" or trips.has("fate") or (candidate.has_anglers and not candidate.counts_anglers_by_bag):
        return "trips"
    if wanted == "bags" and bags.has("kept"):
        return "bags"
    is_weighted = trips.has("expansion") and not bags.has("trips")
    by_species = (candidate.has_id and trips.has("species")) or len(catch_columns(trips.grid, "kept")) > 1
    by_group = wanted != "lengths" and any(
        each.reason == BY_NAME and each.role in ("year", "fleet") for each in trips.grid.fields
    )
    is_bag = bags.has("kept") or catch_columns(trips.grid, "kept")
    return "trips" if trips.has("released") or is_weighted or by_species or by_group or not is_bag else "bags"


def _by_its_headers(candidate: Candidate, wanted: str | None, is_alone: bool) -> str | None:
    """The table that has most of the sheet's headers, and all that it needs. A date and a name are not enough."""
    scores, hints = {}, _hints(candidate.source)
    for name, table in TABLES.items():
        if name in (*_BY_RULE, "catch") or (table.only_by_name and name not in hints):
            continue
        grid = candidate.trial(name).grid
        named = [grid.columns[each.role].kind for each in grid.fields if each.role and each.reason == BY_NAME]
        used = sum(bool(each.role or each.reason) for each in grid.fields)
        is_enough = 2 * used >= len(grid.fields) or len(named) > 2 or is_alone
        if candidate.trial(name).is_whole and (name in hints or (is_enough and set(named) - {"date", "text"})):
            scores[name] = (name == wanted, name in hints, len(named))
    return max(scores, key=scores.__getitem__, default=None)


def _join_siblings(candidates: Sequence[Candidate], is_aerial: bool) -> None:
    """A sheet that has the headers of another is of the same table, even if it lacks some columns."""
    known = [each for each in candidates if each.table not in ("", "settings") and each.grid is not None]
    for each in candidates:
        if each.grid is None or each.reason not in ("", BY_CONTENT) or each.table == "settings" or not each.has_figures:
            continue
        is_catch = each.table in ("trips", "bags") and each.has_id and not each.has_anglers
        is_bags = each.table == "bags" and len(each.headers) > 1
        if is_aerial and is_catch and any(other.table == "interviews" and not other.has_catch for other in known):
            each.table = "interviews"
        elif (is_catch and any(other.table == "trips" and not other.has_catch for other in known)) or (
            is_bags and any(other.table == "trips" and each.headers < other.headers for other in known)
        ):
            each.table = "trips"
        elif not each.table or is_aerial:
            # Beside flights, a net's length must not make a sheet of interviews into one of measured fish.
            models = [other for other in known[:50] if not each.table or other.table in ("interviews", "flights")]
            least = max(4 if each.table else 2, 0.8 * len(each.headers))
            if like := next((other for other in models if len(each.headers & other.headers) >= least), None):
                each.tentative |= like.reason == BY_ITS_NAME
                each.table, each.reason = each.table if each in models else like.table, BY_CONTENT


def _take_the_lone_file(candidates: Sequence[Candidate], unknown: Sequence[Candidate], wanted: str | None) -> None:
    """The one sheet that holds anything is the table that is wanted, unless it plainly holds trips or bags instead."""
    holding = [each for each in unknown if each.has_figures] or unknown
    others = [each for each in candidates if each not in holding and each.table not in ("", "settings")]
    if not wanted or len(holding) != 1 or others:
        return
    lone = holding[0]
    is_records = (
        lone.table in ("trips", "bags")
        and (lone.has_anglers or not lone.trial("trips").has("fate"))
        and (lone.has_catch or lone.has_parties)
        and wanted in ("lengths", "bags")
    )
    if lone.table != wanted and not (is_records and (lone.table == "trips" or not _may_hold_lengths(lone))):
        lone.table, lone.reason = wanted, "as the one table"


def _may_hold_lengths(candidate: Candidate) -> bool:
    """Beside a count of fish kept, an unexplained column of numbers could be their lengths."""
    return any(each.values.filled.mean() > 8 and each.is_nameless for each in amounts(candidate.trial("bags").grid))
