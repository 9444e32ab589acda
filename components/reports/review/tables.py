"""The review's tables: the changes, the years and how far each rule was kept."""

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.view import Columns, Table
from baglimit.engine.review import ChangeReview, Review

from .answer import name, rule_name, signed

_BREACHES = {
    "trips_over_limit_share": "Trips over the bag or boat limit",
    "fish_over_limit_share": "Kept fish beyond that limit",
    "fish_outside_sizes_share": "Kept fish of illegal size",
}


def changes(found: Review) -> Table:
    def row(change: ChangeReview) -> dict[str, object]:
        values: dict[str, object] = {"change": name(change, found.unit)}
        for figure in ("predicted_change", "forecast_change", "observed_change"):
            ends = words.three(value) if (value := getattr(change, figure)) else (float("nan"),) * 3
            values |= dict(zip((figure, f"{figure}_low", f"{figure}_high"), ends, strict=True))
        values |= dict(zip(("years_inside_forecast", "whole_years"), change.years_inside, strict=True))
        return values | {
            each: getattr(change, each) for each in ("catch_rate_change", "predicted_change_at_that_catch_rate")
        }

    rows = pd.DataFrame(map(row, found.changes))
    shown = pd.DataFrame({
        "Change of rule": rows["change"],
        "Predicted": rows["predicted_change"].map(signed),
        "Observed": rows["observed_change"].map(signed),
        "Forecast for a year": [
            words.span(each.forecast_change_low, each.forecast_change_high, signed) for each in rows.itertuples()
        ],
        "Years inside it": [
            f"{each.years_inside_forecast} of {each.whole_years}" if each.whole_years else words.UNKNOWN
            for each in rows.itertuples()
        ],
        "Catch rate": rows["catch_rate_change"].map(signed),
        "Predicted at that rate": rows["predicted_change_at_that_catch_rate"].map(signed),
    })  # fmt: skip
    how = (
        "Each is a change in the fish kept per angler trip. The prediction uses only the records from before the "
        "change. The forecast is meant to hold nine years in ten."
    )
    return Table("changes", "Every change of rule", how, shown, rows)


def year_rows(change: ChangeReview) -> pd.DataFrame:
    """The years on both sides, with the forecast in fish per trip."""
    after = change.years_after
    if forecast := change.forecast_change:
        ends = (change.kept_per_trip_before * (1 + each) for each in words.three(forecast))
        after = after.assign(**dict(zip(("predicted", "forecast_low", "forecast_high"), ends, strict=True)))
    return pd.concat([change.years_before.assign(side="before"), after.assign(side="after")], ignore_index=True)


def years(change: ChangeReview, unit: str) -> Table:
    rows = year_rows(change)
    names = {"before": rule_name(change.rule_before, unit), "after": rule_name(change.rule_after, unit)}
    rows = rows.assign(rule=rows["side"].map(names))
    written = rows.assign(
        year=rows["year"].where(~rows["is_part_year"], rows["year"] + " (part)"),
        interval=[
            words.span(each.kept_per_trip_low, each.kept_per_trip_high, "{:.2f}".format) for each in rows.itertuples()
        ],
    )
    columns: Columns = {
        "Year": ("year", str),
        "Rule": ("rule", str),
        "Records": ("records", words.whole),
        "Fish kept a trip": ("kept_per_trip", "{:.2f}".format),
        "90% interval": ("interval", str),
        "Change": ("observed_change", signed),
        "In the forecast": ("inside_forecast", lambda inside: "yes" if inside else "no"),
    }
    how = (
        "Each change is from the mean under the old rule. A part year lacks months in which much of the harvest is "
        "taken, so it is not judged against the forecast."
    )
    return Table("years", "Year by year", how, Table.of("", "", "", written, columns).shown, rows)


def compliance(change: ChangeReview) -> Table:
    rows = change.compliance.T.rename_axis("breach").reset_index()
    columns: Columns = {
        "Share of": ("breach", lambda name: _BREACHES[name]),
        "Before, by the old rule": ("before", words.tenths),
        "Before, by the new rule": ("before_against_new_rule", words.tenths),
        "After, by the new rule": ("after", words.tenths),
    }
    how = (
        "The middle column is what the new rule had to remove, and the last is what is left of it. These are the "
        "breaches that anglers showed to a clerk, so the true shares may be higher. A party pools its bag limits. A "
        "limit on large fish is not checked."
    )
    return Table.of("compliance", "Was the rule kept?", how, rows, columns)
