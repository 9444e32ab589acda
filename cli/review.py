"""`baglimit review`."""

from typing import Any

from baglimit.components.reports.review import answer, tables
from baglimit.engine.caveats import reworded
from baglimit.engine.data import review_input
from baglimit.engine.review import ChangeReview, review

from .options import Commands, Options, add_command, load
from .output import Result, plain, tabled


def add_commands(commands: Commands) -> None:
    add_command(commands, "review", look_back)


def look_back(options: Options) -> Result:
    data = load(options, "trips")
    found = review(review_input(data), seed=options.seed)
    unit, several = found.unit, len(found.changes) > 1
    text = ["\n".join(f"{answer.sentence(each, unit)} {answer.verdict(each)}" for each in found.changes)]
    text.append(tabled(tables.changes(found)))
    warnings = list(found.warnings)
    for change in found.changes:
        text += [
            f"{answer.name(change, unit)}\n{answer.rule_or_year(change)}".strip(),
            tabled(tables.years(change, unit), 2),
            tabled(tables.compliance(change)),
        ]
        place = f"Change of {answer.when(change)}: " * several
        warnings += [reworded(warning, place + warning) for warning in change.warnings]
    return Result(
        {"length_unit": unit, "changes": list(map(_values, found.changes))}, "\n\n".join(text), warnings, data
    )


def _values(change: ChangeReview) -> dict[str, Any]:
    values = {name: value for name, value in vars(change).items() if name not in ("years_after", "warnings")}
    sides = {"years_before": change.years_before, "years": change.years_after}
    return values | {
        "start": change.start.isoformat(),
        "compliance": change.compliance.to_dict("index"),
        **{name: {row.pop("year"): row for row in plain(rows)} for name, rows in sides.items()},
    }
