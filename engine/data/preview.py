"""Files and typed tables read with the user's choices so far, and what each method would make of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import BaglimitError, InputError, Problem
from . import mrip
from .account import Account, Question
from .choices import Choices
from .dataset import DataSet
from .files import Source, open_files, without_extension
from .inputs.derived import worked_out
from .inputs.limits import limits_input
from .methods import METHODS
from .reader import read_files
from .reading import Reading
from .schema import SETTINGS
from .typed import as_file
from .words import key


@dataclass(frozen=True, eq=False)
class Preview:
    """All that a form needs. A question is only in the account, and not again among the problems or warnings."""

    name: str
    choices: Choices
    reading: Reading
    problems: tuple[Problem, ...]
    warnings: tuple[str, ...]
    """The reader's, and those of the first method that can run."""
    methods: Mapping[str, tuple[Problem, ...]]
    """Those that the tables are meant for, and what stops each."""
    worked_out: Mapping[str, Any] = field(default_factory=dict)
    """The values in use of settings that were not given."""
    mistyped: Mapping[str, str] = field(default_factory=dict)
    """What is wrong with each typed table."""
    is_mrip: bool = False

    @property
    def data(self) -> DataSet | None:
        return None if self.mistyped else self.reading.data

    @property
    def account(self) -> Account:
        return self.reading.account

    @property
    def questions(self) -> list[Question]:
        """The open ones other than the species, gravest first. Of those that have the same answers, one will do."""
        found: dict[str, Question] = {}
        for question in sorted(self.account.questions, key=lambda each: (not each.blocking, each.rank)):
            if question.topic != "species":
                found.setdefault(repr([answer.choices for answer in question.answers]), question)
        return list(found.values())

    @property
    def ready(self) -> list[str]:
        """The methods that can run."""
        can_run = self.data is not None and not self.species_is_open
        return [name for name, problems in self.methods.items() if can_run and not problems]

    @property
    def can_plan_every_species(self) -> bool:
        """Whether no species is chosen, and a plan could keep them all apart."""
        trips = self.data.tables.get("trips", {}) if self.data else {}
        return self.species_is_open and "species" in trips and self.methods.get("plan") == ()

    @property
    def species_is_open(self) -> bool:
        """Whether several species are there, and nothing yet says which is meant."""
        if self.is_mrip:
            return len(self.reading.species) > 1 and not _names_a_species(self.choices)
        return any(question.topic == "species" for question in self.account.questions)

    @property
    def setting_faults(self) -> dict[str, Problem]:
        """By setting, what is wrong with its value, or that it needs one."""
        faults = [*self.problems, *(fault for each in self.methods.values() for fault in each)]
        found = {fault.setting: fault for fault in reversed(faults) if fault.setting in SETTINGS}
        return {name: found[name] for name in SETTINGS if name in found}

    @property
    def length_unit(self) -> str:
        given = self.data.setting("length_unit") if self.data else self.choices.settings.get("length_unit")
        return given if given in SETTINGS["length_unit"].choices else "cm"

    @property
    def has_fork_lengths(self) -> bool:
        lengths = self.data.tables.get("lengths", {}) if self.data else {}
        return "length_type" in lengths and bool((lengths["length_type"] == "fork").any())

    def allowed_under(self, header: str) -> tuple[str, ...]:
        """The only values that a header's cells may be recoded to, if it is read as a column that has few."""
        for source in self.account.sources:
            columns = {column.name: column for column in self.reading.columns.get(source.table, ())}
            for use in source.columns:
                if use.header == header and use.column in columns and columns[use.column].choices:
                    return columns[use.column].choices
        return ()


def preview(sources: Sequence[Source], name: str, choices: Choices, typed: Mapping[str, str] | None = None) -> Preview:
    """Never raises for a fault in the files, or in the text of a `typed` table: the preview lists it."""
    files: dict[str, bytes] = {}
    mistyped = {}
    for table, text in (typed or {}).items():
        try:
            files |= {f"{table}.csv": as_file(table, text)} if text.strip() else {}
        except InputError as error:
            mistyped[table] = f"{error.problems[0].message} {error.problems[0].remedy}"
    sources, is_mrip = [*sources, *open_files(files)], mrip.is_mrip(sources)
    if is_mrip:
        chosen = [each for header in ("common", "state") for each in choices.filters.get(header, ())]
        name = ", ".join(each.capitalize() if each.isupper() else each for each in chosen) or "MRIP"
        reading = _read_mrip(sources, name, choices)
    else:
        reading = read_files(sources, name, choices) if sources else Reading(None, (), Account())

    data, tables = reading.data, {source.table for source in reading.account.sources}
    meant = [each for each in METHODS.values() if (each.applies_to(data) if data else tables & {*each.main_tables})]
    tried = {each.name: each.attempt(data) if data else ((), ()) for each in meant}
    if data and "limits" in tried:
        tried["limits"] = _in_a_manager_s_terms(data, tried["limits"][0], is_typed=bool(files)), tried["limits"][1]
    ready = [name for name, (problems, _) in tried.items() if data and not problems]
    warnings = [*(data.warnings if data else ()), *(tried[ready[0]][1] if ready else ())]
    questions = reading.account.questions
    asked = {twin for question in questions for twin in (question.problem, question.warning)}
    return Preview(
        without_extension(name),
        choices,
        reading,
        problems=tuple(problem for problem in reading.problems if problem not in asked),
        warnings=tuple(warning for warning in dict.fromkeys(warnings) if warning not in asked),
        methods={name: problems for name, (problems, _) in tried.items()},
        worked_out=_worked_out(data, reading, choices, "limits" in ready) if data else {},
        mistyped=mistyped,
        is_mrip=is_mrip,
    )


def _in_a_manager_s_terms(data: DataSet, problems: Sequence[Problem], *, is_typed: bool) -> tuple[Problem, ...]:
    """Nobody has a variance-to-mean ratio at hand, and a typed table of lengths is not a year's harvest."""
    if not has_only_lengths(data):
        return tuple(problems)
    lacks_shape = any(fault.setting == "bag_shape" for fault in problems) and "bag_shape" not in data.settings
    wanted = ("harvest_number",) * (is_typed or lacks_shape) + ("empty_trip_share",) * lacks_shape
    return (
        *(fault for fault in problems if not (lacks_shape and fault.setting == "bag_shape")),
        *data.lacks(settings=wanted),
    )


def has_only_lengths(data: DataSet) -> bool:
    """Whether there are measured fish, and no table says how they were shared among trips."""
    lengths = data.tables.get("lengths")
    return lengths is not None and "population" not in lengths and not {"trips", "bags"} & set(data.tables)


def _names_a_species(choices: Choices) -> bool:
    return any(key(name) in ("common", "species", "spcode") and not name.endswith("!") for name in choices.filters)


def _read_mrip(sources: Sequence[Source], name: str, choices: Choices) -> Reading:
    """Hundreds of species in one bag would be slow to read, and of no use."""
    cells = mrip.values_offered(sources)
    offered = Reading(None, (), Account(), cells=cells)
    species = {each: rows for each, rows in offered.values("common").items() if each}
    if len(species) > 1 and not _names_a_species(choices):
        reading = replace(offered, account=Account(tuple(mrip.uses_of(sources, None))))
    else:
        reading = read_files(sources, name, choices)
    return replace(reading, cells=cells, species_header="common", species=species)


def _worked_out(data: DataSet, reading: Reading, choices: Choices, has_limits: bool) -> dict[str, Any]:
    given = {"name", *reading.written, *choices.settings}
    values = {name: value for name, value in data.settings.items() if name not in given}
    try:
        return values | (worked_out(data, limits_input(data)) if has_limits else {})
    except BaglimitError:
        return values
