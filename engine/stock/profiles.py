"""Likelihood profiles: the best fit with one quantity held at each of a range of values, by data type."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..caveats import critical
from ..errors import ConvergenceError, InputError, Problem, quoted, suggest
from ..results import Progress, no_progress
from .assessment import Assessment
from .fit import LIKELY
from .history import run_history
from .likelihood import PENALTY, terms
from .parameters import Parameter, StockModel, model_of, values_of
from .search import MultiStart, history_of
from .shooting import Optimum

MOST_POINTS = 61
_LABELS = {
    "virgin_biomass": "Unfished biomass (t)",
    "current_biomass": "Current biomass (t)",
    "natural_mortality": "Natural mortality",
}
_LEAST_SPAN = {"virgin_biomass": 0.02, "current_biomass": 0.3, "natural_mortality": 0.15}
"""On each side, in logarithms. A fit that rests on the cap has standard errors that are far too small."""
_STANDARD_ERRORS = 3.2
_WITHOUT_AN_ERROR = 0.15


@dataclass(frozen=True, eq=False)
class Profile:
    """The likelihood profile of one quantity.

    Attributes
    ----------
    quantity : str
        Its name, as given to `profile`.
    label : str
        Its name for an axis, with the unit.
    estimate : float
        Its value in the assessment, whether estimated or given.
    table : pandas.DataFrame
        Columns value, data and change: the rise in each data type's negative log-likelihood above its own least. The
        whole is under "Total".
    low : float or None
        The lower end of the 95% interval. None if the profile does not rise far enough on that side.
    high : float or None
        The upper end, likewise.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    quantity: str
    label: str
    estimate: float
    table: pd.DataFrame
    low: float | None
    high: float | None
    warnings: tuple[str, ...]


def profile(
    assessment: Assessment, quantity: str = "virgin_biomass", points: int = 15, *, progress: Progress = no_progress
) -> Profile:
    """Hold one quantity at each of a range of values, and refit everything else.

    Parameters
    ----------
    assessment : Assessment
        The best fit.
    quantity : str, default "virgin_biomass"
        "virgin_biomass" or "current_biomass", in tonnes, or "natural_mortality", a year.
    points : int, default 15
        From 3 to 61. They span about three standard errors on each side.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Profile
        The rise in the negative log-likelihood by data type, and the 95% interval.

    Raises
    ------
    InputError
        If the stock has no observations.
    ConvergenceError
        If the fit settles at fewer than three points.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Appendix B gives the
       likelihood.
    """
    if quantity not in _LABELS:
        raise InputError(Problem(f"{quoted(quantity)} cannot be profiled.", suggest(quantity, _LABELS)))
    if not assessment.stock.has_observations:
        raise InputError(Problem("There is no likelihood to profile.", "Add a biomass, index or ages table."))
    if not 3 <= points <= MOST_POINTS:
        raise InputError(Problem(f"A profile cannot have {points:,} points.", f"Ask for 3 to {MOST_POINTS}."))
    model, centre = _freed(assessment, quantity)
    column = model.columns[quantity]
    direction, error = _direction(assessment, model, quantity)
    steps = np.linspace(-1, 1, points | 1) * np.clip(_STANDARD_ERRORS * error, _LEAST_SPAN[quantity], 1.5)
    held = np.unique(np.clip(centre[column] + steps, model.low[column], model.high[column]))
    low, high = np.tile(model.low, (len(held), 1)), np.tile(model.high, (len(held), 1))
    low[:, column] = high[:, column] = held

    search = MultiStart(model, progress, "Refitting at each value", 25 if assessment.fit.logits is None else 8 * points)
    if assessment.fit.logits is None:
        leans = (1, 0.5, 0)
        guesses = [np.clip(centre + (held - centre[column])[:, None] * lean * direction, low, high) for lean in leans]
        nearest = np.argmin([search.objective(guess)[0] for guess in guesses], axis=0)
        found = search.from_starts(np.stack(guesses)[nearest, np.arange(len(held))], low, high)
    else:
        middle = int(np.abs(held - centre[column]).argmin())
        found = _outwards(search, Optimum(centre, 0, 0, True, assessment.fit.logits), middle, low, high)
    found = [point for point in found if point.converged]
    if len(found) < 3:
        raise ConvergenceError("The fit did not settle at enough of the profile's points to draw it.")
    histories = [history_of(model, point.vector, point.logits) for point in found]
    values = np.exp([point.vector[column] for point in found])
    if quantity == "current_biomass":
        values = np.array([history.numbers[-1, 0] for history in histories]) @ model.stock.biology.recruited_weights_t
    each = [terms(model, point.vector[None], history) for point, history in zip(found, histories, strict=True)]
    joined = {name: np.concatenate([point[name] for point in each]) for name in each[0]}
    parts = {name: term for name, term in joined.items() if name != PENALTY or term.any()}
    total = np.sum(list(parts.values()), axis=0)
    table = pd.concat(
        (
            pd.DataFrame({"value": values, "data": name, "change": term - term.min()})
            for name, term in ({"Total": total} | parts).items()
        ),
        ignore_index=True,
    )
    warnings = []
    if missed := len(held) - len(found):
        warnings.append(f"The fit did not settle at {missed} of the {len(held)} values, which are left out.")
    same_model = model.columns.keys() - {"current_biomass"} == assessment.model.columns.keys()
    if same_model and total.min() < assessment.negative_log_likelihood - 0.01:
        warnings.append(
            critical("The profile found a better fit than the assessment's, which is therefore not the best.")
        )
    interval = _interval(values, total - total.min())
    return Profile(quantity, _LABELS[quantity], float(np.exp(centre[column])), table, *interval, tuple(warnings))


def _outwards(search: MultiStart, best: Optimum, middle: int, low: Floats, high: Floats) -> list[Optimum]:
    """By multiple shooting, with each point starting from the rates of the one before it."""
    found = {}
    for rows in (range(middle, len(low)), range(middle - 1, -1, -1)):
        last = best
        for row in rows:
            assert last.logits is not None
            found[row] = search.from_rates(last.vector, last.logits, low[row], high[row])
            last = found[row] if found[row].converged else last
    return [found[row] for row in sorted(found)]


def _log_current_biomass(model: StockModel, vectors: Floats) -> Floats:
    return np.log(run_history(model, values_of(model, vectors)).numbers[-1] @ model.stock.biology.recruited_weights_t)


def _freed(assessment: Assessment, quantity: str) -> tuple[StockModel, Floats]:
    """The model with the quantity among its parameters, and the assessment's fit as a vector of them."""
    stock = assessment.stock
    if quantity == "natural_mortality":
        model = model_of(replace(stock, estimate_natural_mortality=True))
    else:
        model = assessment.model
    known = {
        "virgin_biomass": np.log(assessment.virgin_biomass_t),
        "current_biomass": np.log(assessment.current_biomass_t),
        "natural_mortality": np.log(assessment.states.natural_mortality[0]),
    } | dict(zip(assessment.model.columns, assessment.fit.vector, strict=True))
    for name in dict.fromkeys(("virgin_biomass", quantity) if quantity != "natural_mortality" else ()):
        if name not in model.columns:
            added = Parameter(name, _LABELS[name], known[name], known[name] - 5, known[name] + 5)
            model = replace(model, parameters=(*model.parameters, added))
    return model, np.array([known[name] for name in model.columns])


def _direction(assessment: Assessment, model: StockModel, quantity: str) -> tuple[Floats, float]:
    """How each parameter moves with the quantity near the best fit, and the quantity's standard error."""
    fitted, best = assessment.model, assessment.fit
    slopes = np.array([name == quantity for name in fitted.columns], dtype=float)
    if quantity == "current_biomass" and "virgin_biomass" in fitted.columns and best.logits is None:
        logs = _log_current_biomass(fitted, best.vector + 1e-6 * np.eye(len(slopes)))
        slopes = (logs - np.log(assessment.current_biomass_t)) / 1e-6
    direction, variance = np.zeros(len(model.parameters)), float(slopes @ best.covariance @ slopes)
    if not variance:
        return direction, _WITHOUT_AN_ERROR
    direction[[model.columns[name] for name in fitted.columns]] = best.covariance @ slopes / variance
    return direction, variance**0.5


def _interval(values: Floats, rise: Floats) -> tuple[float | None, float | None]:
    """Where the rise crosses `LIKELY`. Its square root is nearly straight, so that is what is interpolated."""
    inside = np.flatnonzero(rise < LIKELY)

    def crossing(within: int, beyond: int) -> float | None:
        if not 0 <= beyond < len(values):
            return None
        return float(np.interp(LIKELY**0.5, np.sqrt(rise[[within, beyond]]), values[[within, beyond]]))

    return crossing(inside[0], inside[0] - 1), crossing(inside[-1], inside[-1] + 1)
