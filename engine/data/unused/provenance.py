"""Signs that some rows of lengths or trips are not fish that anglers kept."""

import re

from ...errors import quoted
from ..account import Answer
from ..choices import EXCEPT, Choices
from ..columns import rows_named
from ..grid import SheetGrid
from ..units import MASS, read_unit
from ..vocabulary import fate_named
from ..words import spaced
from .asking import Check, ask_to_choose

_NOT_ANGLING = re.compile(
    r"\b(commercial|comm\b|electro ?fish|electro\b|(bottom |otter )?trawl|(gill|trap|fyke|trammel|pound) ?net|seine"
    r"|long ?line|research|fishery independent)\w*"
)
_OF_RELEASES = re.compile(r"\b(released|discard\w*|release (len\w*|size))\b")


def _ask_of_sources(grid: SheetGrid) -> None:
    """Fish from nets or from the commercial fleet are not anglers' catch, and a remark may mark a release."""
    for each in [*grid.free, *filter(None, [grid.get("fleet")])]:
        choices = [*grid.where, *grid.context.choices.recodes]
        is_chosen = any(grid.headed(name.removesuffix(EXCEPT)) is each for name in choices)
        if is_chosen or each.in_question or not each.values.are_words or each.is_about("place", "vessel", "species"):
            continue
        texts, what = [text for text in each.values.common if _NOT_ANGLING.match(spaced(text))], "anglers' catch"
        if not texts and "length" in grid and "fate" not in grid and "released" not in grid:
            texts = [text for text in each.values.common if len(text) > 3 and fate_named(text) == "released"]
            what = "kept"
        rows = each.values.where(texts.__contains__)
        if 0.02 < rows.mean() < 1 and "population" not in grid:
            answers = [Answer("Leave them out", Choices(where={each.header + EXCEPT: texts}))]
            answers.append(grid.as_written(each, "Use them", texts[0]))
            text = f"{quoted(each.header)} says {quoted(texts[0])} in {rows_named(grid.rows[rows])}"
            grid.ask(f"{text}, but those fish were taken to be {what}.", answers, [each])


def _ask_of_names(grid: SheetGrid) -> None:
    """A name, a title or a header may say that none of these fish were kept by anglers."""
    field = grid.get("length") or grid["kept"]
    words = spaced(f"{grid.name} {field.header} {grid.origins[0].remarks}")
    has_fates = any(role in grid for role in ("fate", "released", "population"))
    said = None if has_fates or ("kept" in grid and grid["kept"].is_about("kept")) else _OF_RELEASES.search(words)
    if "length" in grid and "population" not in grid:
        said = said or _NOT_ANGLING.search(words)
    if said and not grid.is_vouched_for(field):
        answers = [Answer("Leave it out", Choices(tables={grid.name: ""})), grid.as_written(field, "Anglers kept them")]
        text = f"{quoted(grid.name)} says {quoted(said[0])}, but its fish were taken to be kept by anglers."
        grid.ask(text, answers, [])


def _ask_of_measures(grid: SheetGrid) -> None:
    """The same catch may stand on one row in fish, and on the next in pounds."""
    for each in (each for each in grid.free if each.values.are_words and 1 < each.values.distinct < 5):
        units = {read_unit(text).name for text in each.values.common}
        if "numbers" in units and units & set(MASS):
            ask_to_choose(grid, each, "says that some rows are weights, but all were taken to count fish")


CHECKS: dict[str, tuple[Check, ...]] = {
    "lengths": (_ask_of_sources, _ask_of_names),
    "trips": (_ask_of_sources, _ask_of_names, _ask_of_measures),
}
