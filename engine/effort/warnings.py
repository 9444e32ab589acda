"""What a manager must be told about a fit: what the data lacked, and what was done about it."""

import calendar
from collections.abc import Iterable

import pandas as pd

from ..caveats import critical
from ..errors import listed, quoted
from ..results import applicable
from .conditions import levels_seen
from .design import FACTORS
from .diagnostics import Diagnostics
from .survey import UNKNOWN, WIND_SPEEDS, Survey

_SPOKEN = {"day_type": "day type", "wind_speed": "wind speed", "wind_direction": "wind direction"}


def left_out(counts: pd.DataFrame) -> tuple[str, ...]:
    """The factors that the counts lack, or have at only one level."""
    return tuple(factor for factor in FACTORS if len(levels_seen(counts, factor)) < 2)


def _runs(years: Iterable[int]) -> str:
    """Years for a message: "1991, 1994 to 1996"."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][-1] + 1:
            runs[-1].append(year)
        else:
            runs.append([year])
    return listed(f"{run[0]} to {run[-1]}" if len(run) > 1 else run[0] for run in runs)


def survey_warnings(survey: Survey, counts: pd.DataFrame, *, camera: bool) -> list[str]:
    """Factors and levels that were never surveyed, or hardly."""
    lacking = [_SPOKEN.get(name, name) for name in left_out(counts) if not (camera and name in ("hour", "tide"))]
    months, day_types, years = (levels_seen(counts, factor) for factor in ("month", "day_type", "year"))
    unseen = [calendar.month_name[month] for month in survey.calendar.months if month not in months]
    by_ramp = counts.groupby("ramp", observed=True).agg(days=("date", "nunique"), years=("year", "nunique"))
    once = by_ramp.index[by_ramp["days"] == 1]
    filled = by_ramp["years"].mean() / len(years)
    months_a_year = counts.groupby("year", observed=True)["month"].nunique()
    part_years = months_a_year.index[months_a_year < len(months)]
    by_region = counts.groupby("region", observed=True).agg(years=("year", "nunique"), boats=("count", "sum"))
    brief, empty = by_region.index[by_region["years"] == 1], by_region.index[by_region["boats"] == 0]
    tideless = int((counts["tide"] == UNKNOWN).sum()) if "tide" in counts else 0
    return applicable({
        f"The model leaves out what the counts lack or never vary: {', '.join(lacking)}.": lacking,
        critical(
            "All the counts are from one year, so there is no trend. Any other year of the index differs only in its "
            "days, weather and population, and its band is too narrow."
        ): len(years) == 1,
        critical(f"With only {len(years)} years of counts, a trend cannot be told from the chance of single years."):
            1 < len(years) < 4,
        f"Only one year has counts in {listed(map(quoted, brief))}, so the trend there is borrowed from the other "
        "regions.": len(brief) and len(years) > 1,
        f"Every count in {listed(map(quoted, empty))} is 0, so the index there follows the other regions.": len(empty),
        critical(
            f"Nothing was counted in {', '.join(unseen)}. The index and the seasonal pattern cover the other months "
            "alone."
        ): unseen,
        critical(f"Every count was made on a {day_types[0]}, so the index covers only such days."): len(day_types) == 1,
        f"Only part of the year was surveyed in {_runs(part_years)}. The index is still for the whole year, with the "
        "other months filled in from the seasonal pattern.": len(part_years),
        f"Ramps surveyed on one day only are drawn towards the average ramp: {listed(map(quoted, once), 5)}.":
            len(once) and len(by_ramp) > 1,
        f"A ramp was surveyed in {filled:.0%} of the years on average, and is taken to be in use in all of them. If "
        "a ramp changed its name, give it one name, or it is counted twice.": filled < 0.5 and len(years) > 1,
        f"The tide is missing for {tideless:,} of the counts, which were kept with an effect of their own.":
            tideless and "tide" not in lacking,
    })  # fmt: skip


def gap_warnings(patchy: list[str], model: str = "model") -> list[str]:
    """Why the factors that `drop_incomplete_factors` names were left out."""
    message = (
        f"Whole years or ramps have no record of {' or '.join(_SPOKEN.get(name, name) for name in patchy)}, and such a "
        f"gap cannot be told from a real difference in effort, so the {model} does not use the record. To use it, "
        "fill the gaps, or keep only the counts that it covers."
    )
    return [message] if patchy else []


def share_warnings(camera: pd.DataFrame, asked: pd.DataFrame) -> list[str]:
    """Where the cameras counted boats but no interviews say how many were fishing."""
    warnings = []
    for factor in ("ramp", "year", "month", "day_type"):
        seen, name = levels_seen(asked, factor), _SPOKEN.get(factor, factor)
        if new := [level for level in levels_seen(camera, factor) if level not in seen]:
            warnings.append(
                f"No interviews give the share of boats fishing for {name} {listed(map(quoted, new))}, so it is "
                f"taken from the other {name}s."
            )
    return warnings


def record_warnings(survey: Survey, counts: pd.DataFrame, yearly: pd.DataFrame, patchy: list[str]) -> list[str]:
    """Gaps in the weather, population and holidays, and where the index outruns the counts."""
    speeds, regions = levels_seen(counts, "wind_speed"), levels_seen(counts, "region")
    windy = len(speeds) > 1 or len(levels_seen(counts, "wind_direction")) > 1
    unseen = [speed for speed in WIND_SPEEDS if speed not in speeds]
    windless = int((counts["wind_speed"] == UNKNOWN).sum())
    aimless = int((counts["wind_direction"] == UNKNOWN).sum()) - windless
    gaps, beyond = yearly.loc[yearly["weather_share"] < 1, "year"], yearly.loc[yearly["beyond"], "year"]
    people = [given.index for region in regions if (given := survey.population_of(region)) is not None]
    years = yearly["year"].unique()
    guessed = {year for given in people for year in years if not given[0] <= year <= given[-1]}
    static = any(len(given) < 2 for given in people)
    holidays = survey.calendar.years(survey.calendar.weekends.holidays)
    working = [year for year in years if year not in holidays]
    return applicable({
        f"The index reaches beyond the surveyed years in {_runs(beyond)}. There it assumes that the trend held, "
        "which the counts cannot show.": len(beyond),
        "No count has weather for its day, so the weather table was not used.":
            survey.weather and not speeds and "wind_speed" not in patchy,
        f"There is no weather for {windless:,} of the counts, which were kept with a wind effect of their own.":
            windy and windless,
        f"There is a wind speed but no direction for {aimless:,} of the counts, which were kept with an effect of "
        "their own.": aimless and len(levels_seen(counts, "wind_direction")) > 1,
        f"Some days have no weather in {_runs(gaps)}. The index gives them the usual winds of their month.":
            windy and len(gaps),
        f"Nothing was counted in winds of {' or '.join(unseen)} knots. Such days take the effect of the nearest class.":
            len(speeds) > 1 and unseen,
        "There is no population table, so the trend is in all trips, not trips per person.": not people,
        "The population is given for only one year, and is taken not to change.": static,
        f"The population is not given for {_runs(guessed)}, and is taken to keep its mean rate of growth.":
            guessed and not static,
        f"No holidays are listed in {_runs(working)}, which lowers the index a little there.":
            len(holidays) and working,
    })  # fmt: skip


def fit_warnings(name: str, found: Diagnostics) -> list[str]:
    """Signs that a model does not describe its counts."""
    ratio, correlation = found.fitted_over_observed, found.same_day_correlation or 0.0
    enough, zeros = found.counts >= 200, found.frequencies.iloc[0]
    return applicable({
        critical(
            f"The {name} model rests on only {found.counts} counts, so its assumptions weigh heavily on the result."
        ): found.counts < 100,
        f"The {name} model gives {abs(ratio - 1):.0%} {'more' if ratio > 1 else 'fewer'} boats than were counted. "
        "Rely on the index more than on numbers of boats.": enough and abs(ratio - 1) > 0.1,
        f"Only {found.inside_interval:.0%} of the counts are inside the {name} model's 90% range for them. Look for "
        "days on which a ramp was closed or unusually busy.": enough and found.inside_interval < 0.83,
        critical(
            f"Only {zeros['observed']:,} counts are 0, where the {name} model expects about {zeros['fitted']:,.0f}. If "
            "times with no boats were left out, add them as 0: without them quiet times look busier than they were."
        ): zeros["fitted"] > 30 and zeros["observed"] < zeros["fitted"] / 3,
        f"Counts on the same day rise and fall together (correlation {correlation:.2f}) more than the {name} model "
        "allows, so its bands are probably too narrow.": enough and correlation > 0.1,
        f"The counts are so scattered that the {name} model's arithmetic is rough: its effects may be out by up to "
        f"{found.quadrature_distance:.1f} standard errors.": found.quadrature_distance > 0.5,
    })  # fmt: skip
