"""Who bears the cut under each way of sharing a target, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, KeyFigure, Table
from baglimit.engine.errors import joined
from baglimit.engine.options import Option
from baglimit.engine.plan import WAYS, Sharing

from .answer import TOTAL, PlanAnswer, shown_name

_OWN = "This plan"
_IN_A_SENTENCE = dict(
    zip(WAYS.values(), ("one rule for all", "the same cut for each", "a rule to suit each"), strict=True)
)
_COLOURS = dict(zip([*WAYS.values(), _OWN], (theme.SKY, theme.ORANGE, theme.GREEN, theme.INK), strict=True))
_PATTERNS = dict(zip(_COLOURS, ("", "/", ".", ""), strict=True))


@dataclass(frozen=True, eq=False)
class Burden:
    answers: Mapping[str, PlanAnswer]
    """By the name of each way, and for the user's own plan if it is none of them."""
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, answer: PlanAnswer, sharings: Mapping[str, Sharing]) -> "Burden":
        answers = {WAYS[way]: PlanAnswer.of(replace(answer.request, plan=each.plan)) for way, each in sharings.items()}
        if not answer.is_as_now and all(each.plan != answer.outcome.plan for each in sharings.values()):
            answers[_OWN] = answer
        return cls(answers, tuple(f"{WAYS[way]}: {text}" for way, each in sharings.items() for text in each.warnings))

    @property
    def sentence(self) -> str:
        parts = [
            f"{words.share_of_trips(each.outcome.total['trips_affected_share'])} with {_IN_A_SENTENCE[name]}"
            + " (which falls short)" * (not all(each.outcome.met))
            for name, each in self.answers.items()
            if name != _OWN
        ]
        return f"Trips affected: {joined(parts)}."

    @property
    def remark(self) -> str:
        if (answer := self.answers.get(WAYS["least"])) is None:
            return ""
        changes = answer.outcome.groups[answer.quantity.change()].dropna()
        if len(changes) < 2 or changes.min() >= 0:
            return ""
        spared = int((changes >= 0).sum())
        return f"Affecting the fewest trips asks most of {changes.idxmin()} ({words.change(changes.min())})" + (
            f", and nothing of {words.plural(spared, 'group')}." if spared else "."
        )

    @property
    def key_figures(self) -> list[KeyFigure]:
        return [
            KeyFigure(
                name,
                f"{words.share_of_trips(each.outcome.total['trips_affected_share'])} of trips",
                f"harvest {words.change(each.outcome.total[each.quantity.change()])}"
                + ", short of the target" * (not all(each.outcome.met)),
            )
            for name, each in self.answers.items()
        ]

    def numbers(self, cell: object = None) -> pd.DataFrame:
        return pd.concat([each.numbers().assign(way=name) for name, each in self.answers.items()], ignore_index=True)

    def table(self) -> Table:
        first = next(iter(self.answers.values()))
        names, columns = list(first.outcome.plan), {}
        for way, answer in self.answers.items():
            rules = [words.option(Option(each.rule), answer.fishery.unit) for each in answer.outcome.plan.values()]
            rules.append("meets the target" if all(answer.outcome.met) else "misses the target")
            changes = [row[answer.quantity.change()] for row in (*answer.rows.values(), answer.outcome.total)]
            columns[way] = [f"{rule} ({words.change(change)})" for rule, change in zip(rules, changes, strict=True)]
        how = (
            "Each group's rule, and the change in its harvest, under each way of sharing. Each way takes, of the rules "
            "that meet the target, those that affect the fewest trips."
            + " Seasons stay as in the plan." * first.has_seasons
            + " Locked groups keep their rules." * bool(first.request.locked)
        )
        shown = pd.DataFrame({"Group": [*map(shown_name, names), TOTAL], **columns})
        return Table("ways", "The rules under each way of sharing", how, shown, self.numbers)

    def charts(self) -> list[Chart]:
        first = next(iter(self.answers.values()))
        change = first.quantity.change()
        gains = any((each.outcome.groups[change] > 5e-4).any() for each in self.answers.values())
        return [
            self._chart("cuts", "Who bears the cut", "Cut in the group's harvest", change, -1,
                        "How much of its own harvest each group gives up."
                        + " A bar to the left of 0 is a gain." * gains),
            self._chart("affected", "Whose trips are affected", "Share of the group's trips", "trips_affected_share", 1,
                        f"The trips {'whose day is closed, or ' * first.has_seasons}that may keep fewer fish."),
        ]  # fmt: skip

    def _chart(self, name: str, title: str, axis: str, figure: str, sign: int, how: str) -> Chart:
        first = next(iter(self.answers.values()))
        labels = [*(theme.wrapped(shown_name(each)) for each in first.outcome.plan), f"<b>{TOTAL}</b>"]
        places, traces = list(range(len(labels))), []
        for way, answer in self.answers.items():
            values = sign * np.array([row[figure] for row in (*answer.rows.values(), answer.outcome.total)]) + 0.0
            marker = {"pattern": {"shape": _PATTERNS[way], "fillmode": "overlay", "size": 5, "fgopacity": 0.35}}
            hover = f"{way}: %{{x:.1%}}<extra></extra>"
            traces.append(
                theme.bars(values, places, way, _COLOURS[way], orientation="h", marker=marker, hovertemplate=hover)
            )
        y = theme.axis("", tickvals=places, ticktext=labels, autorange="reversed", showgrid=False)
        height = 110 + len(labels) * (8 + 7 * len(traces))
        plot = theme.figure(
            traces, theme.percent_axis(axis, showgrid=True, zeroline=True), y, barmode="group", bargap=0.25,
            margin={"l": 110, "t": 46}, meta={"height": max(height, 250)},
        )  # fmt: skip
        heading = "Change in harvest" if sign < 0 else "Trips affected"
        columns: Columns = {"Way": ("way", str), "Group": ("group", str), heading: (figure, words.tenths)}
        return Chart(name, title, how, plot, self.numbers, columns)
