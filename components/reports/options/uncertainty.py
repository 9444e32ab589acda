"""How sure the options are, next year and in their own effect, and what would make them surer."""

import numpy as np

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.limits.maps import NO_RELEASES, curve
from baglimit.components.reports.view import Chart, Columns, interval_columns
from baglimit.engine import options
from baglimit.engine.options import Intervals

from .choice import Choice
from .figures import effect_columns, leading_places, tag, with_options

_MOST_BARS = 9
_SOURCES = {
    "sampling": ("<b>The sample</b><br>More interviews and<br>fish would shrink it", theme.BLUE),
    "assumptions": ("<b>How anglers behave</b><br>Only a study of them<br>would shrink it", theme.GREEN),
    "year": ("<b>Good and bad years</b><br>No amount of data<br>would remove it", theme.GREY),
}


def chance_map(choice: Choice, found: Intervals) -> Chart:
    results, rules, chance = choice.results, choice.results.rules, np.asarray(found.chance_next_year)

    def write(name: str, share: float) -> str:
        return f"<b>{words.capital(name)}</b><br>{'No result' if np.isnan(share) else words.next_year_chance(share)}"

    hover = rules.each(write, rules.names, chance)
    shades = [[0, "#f0b468"], [0.5, "#f6f7f3"], [1, "#79b4dc"]]
    trace = rule_map.filled(rules, chance, 0.5, ".0%", hover)
    trace |= {"colorscale": shades, "zmin": 0, "zmax": 1}
    trace["contours"] |= {"start": 0.1, "end": 0.91, "size": 0.1}
    how = (
        "Each line joins rules with the same chance of meeting the target next year, be it a good year or a bad one. "
        "Blue rules are more likely than not to meet it, and orange ones to miss it."
    )
    figure = rule_map.map_figure(rules, [trace], results.unknown, NO_RELEASES)
    if not results.fishery.classes.are_measured:
        how = "The chance that each bag limit meets the target next year, be it a good year or a bad one."
        figure = curve(results, chance, theme.axis("Chance next year", tickformat=".0%"), hover)
    columns = {**rules.columns, "Chance next year": ("chance_next_year", words.next_year_chance)}
    chart = Chart("chance", "", how, figure, results.grid.to_frame().join(found.to_frame()), columns)
    return with_options(chart, choice, "The chance of meeting the target next year", chance)


def ranges(choice: Choice) -> Chart:
    decision, line = choice.decision, choice.decision.search.line
    rows = decision.rows.iloc[leading_places(choice, _MOST_BARS - 2)]
    names = [theme.wrapped(f"{tag(row.rank)} · {row.rule}") for row in rows.itertuples()]
    traces = [
        theme.bars(
            rows[f"{kind}_high"] - rows[f"{kind}_low"], names, name, colour, base=rows[f"{kind}_low"], orientation="h",
            width=width, hoverinfo="text",
            hovertext=[words.span(low, high, write) for low, high in rows[[f"{kind}_low", f"{kind}_high"]].to_numpy()],
        )
        for kind, name, colour, width, write in (
            ("next_year_change", "Next year", theme.faded(theme.GREY, 0.7), 0.16, words.whole_change),
            ("change", "The rule's effect", theme.BLUE, 0.42, words.change),
        )
    ]  # fmt: skip
    look = {"marker": {"size": 16, "line": {"width": 2}}, "hoverinfo": "skip"}
    figure = theme.figure(
        [*traces, theme.points(rows["change"], names, "Estimate", theme.INK, "line-ns-open", **look)],
        theme.axis(f"Change in {decision.subject}", tickformat=".0%", showgrid=True),
        theme.axis("", type="category", range=[len(rows) - 0.5, -0.8], showgrid=False),
        shapes=[] if line.change is None else [theme.upright(line.change, theme.RED, "dash", "target")],
        barmode="overlay",
        margin={"l": 140, "r": 12, "b": 42},
    )
    how = (
        "Both are 90% intervals. The thick bar is the rule's effect, against the same year without it: use it to "
        "compare rules. The thin bar is next year's harvest, on which the target will be judged."
    )
    columns: Columns = {"Rule": ("rule", str), **effect_columns()}
    return Chart("intervals", "The rule's effect, and next year's harvest", how, figure, rows, columns)


def sources(choice: Choice) -> Chart:
    decision, question = choice.decision, choice.decision.question
    rows = options.sources_of_uncertainty(
        decision.conditions.study, choice.option, figure=decision.search.line.change_field, draws=question.draws,
        seed=question.seed, **decision.conditions.shared,
    )  # fmt: skip
    widths = (rows["high"] - rows["low"]).fillna(0)
    texts = [
        "not known for these data" if not row.inputs else "no effect" if width < 5e-4
        else words.span(row.low, row.high, words.whole_change if row.source == "year" else words.change)
        for row, width in zip(rows.itertuples(), widths, strict=True)
    ]  # fmt: skip
    names, colours = zip(*(_SOURCES[source] for source in rows["source"]), strict=True)
    bars = theme.bars(
        widths, list(names), "", base=rows["low"].fillna(rows["estimate"]), orientation="h", width=0.3,
        marker={"color": list(colours)}, hoverinfo="skip",
    )  # fmt: skip
    labels = [
        {"x": rows["estimate"].iloc[0], "y": place - 0.27, "text": text, "showarrow": False}
        for place, text in enumerate(texts)
    ]
    figure = theme.figure(
        [bars],
        theme.axis(f"Change in {decision.subject}", tickformat=".0%", showgrid=True),
        theme.axis("", type="category", range=[2.5, -0.6], showgrid=False),
        annotations=labels,
        showlegend=False,
        margin={"l": 145, "r": 12, "b": 42},
    )
    how = (
        "Each bar is the 90% interval with one kind of uncertainty alone. The first two make up that of the rule's "
        "effect, and all three that of next year. More years of records only tell how much years differ."
    )
    columns: Columns = {
        "Uncertainty": ("source", lambda source: _SOURCES[source][0].partition("</b>")[0].removeprefix("<b>")),
        **interval_columns("90% interval of the change", "low", "high", words.change),
    }
    return Chart("sources", "What more data would shrink", how, figure, rows, columns)


def tornado(choice: Choice) -> Chart:
    decision, option, question = choice.decision, choice.option, choice.decision.question
    figure_name = decision.search.line.change_field
    found = options.sensitivity(
        decision.conditions.study, option, figure=figure_name, draws=question.draws, seed=question.seed,
        **decision.conditions.shared,
    )  # fmt: skip
    rows = found.table[found.table["swing"] > 1e-6].head(_MOST_BARS)
    names = [theme.wrapped(words.capital(row.label) + " *" * row.nudged, 42) for row in rows.itertuples()]
    traces = [
        theme.bars(
            rows[f"at_{end}"] - found.estimate,
            names,
            label,
            colour,
            base=found.estimate,
            orientation="h",
            customdata=[
                f"{words.change(value)} ({theme.safe(basis)})"
                for value, basis in zip(rows[f"at_{end}"], rows["basis"], strict=True)
            ],
            hovertemplate="%{customdata}<extra></extra>",
        )
        for end, label, colour in (("low", "At its low end", theme.SKY), ("high", "At its high end", theme.RED))
    ]
    target = decision.search.line.change
    if target is not None and abs(target - found.estimate) > rows["swing"].max():
        target = None  # So far off that it would only squeeze the bars.
    figure = theme.figure(
        traces,
        theme.axis(
            f"Change in {decision.subject}" + " (* no range: only nudged)" * bool(rows["nudged"].any()),
            tickformat=".1~%",
            showgrid=True,
        ),
        theme.axis("", type="category", range=[len(rows) - 0.5, -1.1], showgrid=False),
        shapes=[
            theme.upright(found.estimate, dash="solid"),
            *([] if target is None else [theme.upright(target, theme.RED, "dash", "target", layer="above")]),
        ],
        barmode="overlay",
        margin={"l": 215, "r": 12, "t": 28, "b": 42},
    )
    how = (
        "Each assumption in turn is moved to the ends of its range"
        + ", or nudged if it has none" * bool(rows["nudged"].any())
        + ". The widest bar is where better data would help most."
    )
    columns: Columns = {
        "Assumption": ("label", words.capital),
        "Its range": ("basis", words.capital),
        "Change at its low end": ("at_low", words.change),
        "Change at its high end": ("at_high", words.change),
    }
    return Chart("assumptions", f"What moves the effect of {decision.name(option)}", how, figure, found.table, columns)
