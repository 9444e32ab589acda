"""A change of rule and its outcome in words, for the page and the command."""

from baglimit.components.reports import words
from baglimit.components.reports.view import KeyFigure
from baglimit.engine.data.rule_history import day_in_words
from baglimit.engine.options import Option
from baglimit.engine.review import ChangeReview
from baglimit.engine.rules import Rule

NOT_CLEAN = (
    "The rule cannot be told cleanly from the year: young fish, and stopping at the limit, move the catch rate too."
)


def signed(share: float | None) -> str:
    """No record of a few years can bear a decimal."""
    return words.percent(share, signed=True)


def rule_name(rule: Rule, unit: str) -> str:
    return words.option(Option(rule), unit)


def when(change: ChangeReview) -> str:
    return day_in_words(change.start) + ("" if change.group == "all" else f", {change.group}")


def name(change: ChangeReview, unit: str) -> str:
    return f"{when(change)}: {rule_name(change.rule_before, unit)} to {rule_name(change.rule_after, unit)}"


def _more_or_fewer(share: float, noun: str = "") -> str:
    if abs(share) < 0.005:
        return f"as many{noun}"
    return f"{words.percent(abs(share))} {'fewer' if share < 0 else 'more'}{noun}"


def sentence(change: ChangeReview, unit: str) -> str:
    lead = f"After the change of {day_in_words(change.start)} to {rule_name(change.rule_after, unit)}"
    lead += "" if change.group == "all" else f" ({change.group})"
    seen = f"{lead}, anglers kept {_more_or_fewer(change.observed_change.estimate, ' fish')} a trip."
    if change.predicted_change is None:
        return f"{seen} The records before it give no prediction."
    return f"{seen} The records before it predict {_more_or_fewer(change.predicted_change.estimate)}."


def verdict(change: ChangeReview) -> str:
    """Whether the forecast held, and whether the prediction beat that of no change."""
    if change.predicted_change is None:
        return f"Of the records before: {change.obstacle}"
    (inside, years), seen = change.years_inside, change.observed_change.estimate
    count = {0: "None of the", years: "All"}.get(inside, f"{inside} of the")
    held = f"{count} {years} whole years since fell inside the forecast."
    held = held.replace("All 2", "Both").replace("None of the 2 whole years", "Neither whole year")
    if years < 2:
        held = f"The one whole year since fell {'in' if inside else 'out'}side the forecast." if years else ""
    missed, naive = abs(round(100 * change.predicted_change.estimate) - round(100 * seen)), abs(round(100 * seen))
    error = f"The prediction was {words.plural(missed, 'point')} off, and predicting no change would have been {naive}."
    return f"{held or 'No whole year has been recorded since.'} {error}"


def rule_or_year(change: ChangeReview) -> str:
    again, rate = change.predicted_change_at_that_catch_rate, change.catch_rate_change
    if change.predicted_change is None:
        return ""
    if again is None or rate is None:
        return "Releases were not recorded on both sides, so the rule cannot be told from a good or a bad year."
    return (
        f"Anglers caught {_more_or_fewer(rate, ' fish')} a trip, kept or released. At that catch rate the prediction "
        f"is {signed(again)}. {NOT_CLEAN}"
    )


def key_figures(change: ChangeReview) -> list[KeyFigure]:
    was, now = (f"{each:.2f}" for each in (change.kept_per_trip_before, change.kept_per_trip_after))
    effect, forecast = change.predicted_change, change.forecast_change
    figures = [
        KeyFigure("Fish kept a trip", now, f"was {was}"),
        KeyFigure.of("Observed change", change.observed_change, signed),
    ]
    if effect and forecast:
        inside, years = change.years_inside
        figures += [
            KeyFigure.of("Predicted effect of the rule", effect, signed),
            KeyFigure(
                "Years inside the forecast",
                f"{inside} of {years}" if years else words.UNKNOWN,
                words.interval(forecast, signed),
            ),
        ]
    again = change.predicted_change_at_that_catch_rate
    detail = "kept and released" if again is None else f"at which we predict {signed(again)}"
    detail = "releases not recorded" if change.catch_rate_change is None else detail
    return [*figures, KeyFigure("Change in catch rate", signed(change.catch_rate_change), detail)]
