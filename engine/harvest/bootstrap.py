"""The two-stage bootstrap: days within strata, then boats within days. Hartill et al. (2007), Appendix 5.

The paper draws days for each area separately. Weather acts on all areas at once, so that understates the variance
of their sum. Here a drawn day brings all of its areas.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers, divide
from ..results import Progress
from .counts import SurveyTally, regression_terms, scaling, seasons_of_days
from .expansion import Expansion

FEWEST_DRAWS = 2
MOST_DRAWS = 100_000
MOST_VALUES_HELD = 20_000_000
MOST_BOATS_DRAWN = 10_000_000_000
_CELLS_AT_ONCE = 130_000


@dataclass(frozen=True, eq=False)
class Resampled:
    """One stratum's draws."""

    mean_days: Floats
    """By draw, area and value."""
    within_day_variance: Floats
    """By value, the variance of a day's total that comes from which boats were interviewed."""


def most_draws(tally: SurveyTally, values_held: int) -> int:
    """For a survey of this size. `values_held` is how many numbers the caller keeps of each draw."""
    return min(MOST_DRAWS, MOST_VALUES_HELD // values_held, MOST_BOATS_DRAWN // max(len(tally.spells.row), 1))


def resample(
    tally: SurveyTally,
    expansion: Expansion,
    strata: Sequence[int],
    draws: int,
    random: np.random.Generator,
    progress: Progress,
) -> Iterator[Resampled]:
    """Each stratum's draws in turn. Every draw is estimated by the same rules as the data."""
    season, slopes = seasons_of_days(tally.survey), {}
    work = 1.0 + np.bincount(tally.spells.day, minlength=len(season))
    done, all_work = 0.0, work[np.isin(tally.stratum, strata)].sum()
    areas, width = expansion.sums.shape[1:]
    for stratum in strata:
        days = np.flatnonzero(tally.stratum == stratum)
        if season[days[0]] not in slopes:
            slopes[season[days[0]]] = _draw_slopes(tally, season == season[days[0]], draws, random)
        slope = slopes[season[days[0]]]
        # Where every day was surveyed, the choice of days adds no error.
        census = len(days) == tally.survey.strata.loc[stratum, "days"]
        own, lenders = np.zeros((2, draws, areas, width))
        borrowed, lent, surveyed = np.zeros((3, draws, areas))
        squares = np.zeros(width)
        for day, times in zip(days.tolist(), _draw_days(len(days), draws, random, census=census), strict=True):
            slots = np.repeat(np.arange(draws), times)
            surveyed += times[:, None] * tally.surveyed[day]
            for part, sums, seen in _draw_boats(tally, expansion, day, len(slots), random):
                progress((done + work[day] * part.start / len(slots)) / all_work, "Resampling days and boats")
                scale = scaling(tally.flights[day], tally.counted[day], seen, slope[slots[part]])
                scaled = scale.ratio[..., None] * sums
                _add(
                    slots[part],
                    (own, scaled),
                    (lenders, sums * scale.usable[..., None]),
                    (borrowed, scale.borrowed),
                    (lent, scale.lent),
                )
                totals = scaled.sum(axis=1) + scale.borrowed @ expansion.per_boat[stratum]
                squares += ((totals - expansion.days[day].sum(axis=0)) ** 2).sum(axis=0)
            done += work[day]
        # A draw with no usable day, or with no day in some area, falls back on the data's own figure.
        own += borrowed[..., None] * divide(lenders, lent[..., None], expansion.per_boat[stratum])
        yield Resampled(divide(own, surveyed[..., None], expansion.mean_days[stratum]), squares / (draws * len(days)))


def _draw_days(days: int, draws: int, random: np.random.Generator, *, census: bool = False) -> Iterator[Integers]:
    """For each day in turn, how often each draw takes it: a multinomial, one margin at a time."""
    left = np.full(draws, days)
    for later in range(days, 0, -1):
        times = np.ones(draws, dtype=np.int64) if census else random.binomial(left, 1 / later)
        left -= times
        yield times


def _draw_boats(
    tally: SurveyTally, expansion: Expansion, day: int, count: int, random: np.random.Generator
) -> Iterator[tuple[slice, Floats, Floats]]:
    """`count` resamples of a day's boats, in batches: their sums by area, and the boats fishing at the flights.

    A boat is drawn whole, with its rows in every area and its copies. A resample is held as the number of times that
    it takes each boat, so that a batch of them is summed by one matrix product.
    """
    areas, width = expansion.sums.shape[1:]
    rows = slice(tally.rows(day, 0).start, tally.rows(day, areas - 1).stop)
    names, boat = np.unique(tally.spells.boat[rows], return_inverse=True)
    values = np.column_stack([expansion.values(rows), tally.sightings[rows]]) * tally.spells.weight[rows, None]
    edges = tally.edges[day * areas : (day + 1) * areas + 1] - rows.start
    boats, batch = len(names), max(1, _CELLS_AT_ONCE // max(len(values), areas * (width + 1)))
    for first in range(0, count, batch):
        size = min(batch, count - first)
        sums = np.zeros((size, areas, width + 1))
        if boats:
            picks = random.integers(boats, size=(size, boats)) + boats * np.arange(size)[:, None]
            times = np.bincount(picks.ravel(), minlength=size * boats).reshape(size, boats).take(boat, axis=1)
            for area in np.flatnonzero(np.diff(edges)):
                here = slice(edges[area], edges[area + 1])
                sums[:, area] = times[:, here].astype(float) @ values[here]
        yield slice(first, first + size), sums[..., :-1], sums[..., -1]


def _add(draw: Integers, *pairs: tuple[Floats, Floats]) -> None:
    """Add each row of amounts to its draw's total. `draw` is sorted, and may repeat."""
    starts = np.flatnonzero(np.diff(draw, prepend=-1))
    for totals, amounts in pairs:
        totals[draw[starts]] += np.add.reduceat(amounts, starts)


def _draw_slopes(tally: SurveyTally, in_season: np.ndarray, draws: int, random: np.random.Generator) -> Floats:
    """By draw and area, the regression for unflown days, refitted to a resample of the season's days."""
    slope = tally.slope[in_season][0]
    if not tally.unflown[in_season].any():
        return np.broadcast_to(slope, (draws, len(slope)))
    terms = np.stack(regression_terms(tally.flights, tally.counted, tally.seen), axis=1)[in_season]
    sums = np.zeros((draws, *terms.shape[1:]))
    for term, times in zip(terms, _draw_days(len(terms), draws, random), strict=True):
        sums += times[:, None, None] * term
    return divide(sums[:, 0], sums[:, 1], slope)
