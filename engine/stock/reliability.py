"""Whether a fit that converged can be relied on for the status of the stock."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import ConvergenceError, InputError
from ..results import Progress, no_progress
from .dynamics import CORNER, HIGHEST_RATE
from .fit import FAR_LARGER, LIKELY, Fit, fit
from .history import Trajectory
from .likelihood import PENALTY, terms
from .parameters import StockModel, model_of, values_of
from .search import MultiStart, history_of, logits_of
from .states import end_states
from .stock import Stock
from .variants import usual_runs

NO_SCALE = "the data do not fix the size of the stock"
DIFFERENT = 1.5
"""Two values of biomass ÷ B_MSY tell different stories if one is this many times the other."""
_CLOSE_RIVAL = 5.0
"""In log-likelihood. It is more than `LIKELY`, since the errors of real data are seldom as small as stated."""
_RIVAL_OF_CAPPED = 20.0
"""Further, since a fit on the cap wins by rates that no fishery could reach."""
_GROSS_MISFIT = 2.0
"""The standard deviation of standardised residuals."""
_OBSERVED = ("Ages:", "Biomass", "Index:", PENALTY)
"""The terms that compare between runs with other priors."""
_YEAR_CLASSES = ("Year class prior", "Temperature")


@dataclass(frozen=True)
class Reservation:
    clause: str
    """For the sentence."""
    warning: str = ""
    """The evidence and the remedy."""


def leans_on_cap(history: Trajectory) -> bool:
    """Touching the cap once only sets a floor under the biomass. Passing it, or touching it again, shapes the fit."""
    wanted = history.wanted_rates[:, 0].sum(axis=-1)
    return bool(np.sum(wanted > HIGHEST_RATE - CORNER) > 1 or wanted.max() > HIGHEST_RATE + CORNER)


def _status(model: StockModel, vector: Floats, history: Trajectory) -> float:
    states = end_states(model, values_of(model, vector[None]), history)
    return float(states.numbers[0] @ model.stock.biology.recruited_weights_t / states.bmsy_t[0])


def _differ(one: float, other: float) -> bool:
    return max(one, other) > DIFFERENT * min(one, other)


def of_fit(model: StockModel, best: Fit, history: Trajectory) -> list[Reservation]:
    """From what the search itself found."""
    found, leaning = [], leans_on_cap(history)
    if leaning:
        found.append(Reservation(f"it needs the fishery to take {HIGHEST_RATE:.0%} of the stock in some years"))
    value = sum(_parts(model, best.vector, history).values())
    status = _status(model, best.vector, history)
    for rival in best.rivals:
        if rival.value - value > (_RIVAL_OF_CAPPED if leaning else _CLOSE_RIVAL):
            break
        other = _status(model, rival.vector, history_of(model, rival.vector, rival.logits))
        if _differ(status, other):
            warning = (
                f"The fit has two answers: {status:.0%} of B_MSY, with a negative log-likelihood of {value:,.1f}, and "
                f"{other:.0%}, with {rival.value:,.1f}. A biomass estimate or age samples would tell them apart."
            )
            found.append(Reservation(f"another fit of the same data gives {other:.0%} of B_MSY", warning))
            break
    if best.rise_if_larger < LIKELY:
        warning = (
            f"The data set no upper limit on the size of the stock: one {FAR_LARGER:g} times as large fits almost as "
            "well. Add a biomass estimate, or set virgin_biomass_prior."
        )
        found.append(Reservation(NO_SCALE, warning))
    return found


def of_misfit(residuals: pd.DataFrame, fits: pd.DataFrame) -> list[Reservation]:
    """A model that cannot follow the signs of abundance cannot say where the stock is. `misfit_warnings` says more."""
    rows = fits[fits["data"].isin(residuals["data"][residuals["kind"].isin(("index", "biomass"))])]
    missed = rows["residual_sd"] > np.maximum(_GROSS_MISFIT, 1 + 3 / np.sqrt(2 * rows["observations"]))
    return [Reservation("the model cannot follow the index or the biomass estimates")] if missed.any() else []


def of_assumptions(model: StockModel, best: Fit, seed: int, progress: Progress) -> list[Reservation]:
    """Refit each usual sensitivity run from the best fit, until one that the data allow reverses the status."""
    history = history_of(model, best.vector, best.logits)
    status, parts = _status(model, best.vector, history), _parts(model, best.vector, history)
    logits = logits_of(model, best.vector) if best.logits is None else best.logits
    known, runs = dict(zip(model.columns, best.vector, strict=True)), usual_runs(model.stock)

    def reverses(varied: StockModel, vector: Floats, history: Trajectory) -> bool:
        other = _status(varied, vector, history)
        allowed = not is_ruled_out(varied, _parts(varied, vector, history), model, parts)
        return allowed and (other > 1) != (status > 1) and _differ(status, other)

    for done, (name, stock) in enumerate(runs.items()):
        progress(done / len(runs), "Trying other assumptions")
        varied = model_of(stock)
        if (quick := _refit(varied, known, logits)) is None or not reverses(varied, *quick):
            continue
        try:
            whole = fit(varied, seed, no_progress)
        except (InputError, ConvergenceError):
            continue
        if reverses(varied, whole.vector, history := history_of(varied, whole.vector, whole.logits)):
            other = _status(varied, whole.vector, history)
            warning = (
                f'The status is {status:.0%} of B_MSY, but {other:.0%} in the run "{name}", which the data do not rule '
                "out. Settle that assumption, or report both."
            )
            side = "above" if other > 1 else "below"
            return [Reservation(f"another fair assumption puts the stock {side} B_MSY, at {other:.0%}", warning)]
    return []


def _refit(model: StockModel, known: dict[str, float], logits: Floats) -> tuple[Floats, Trajectory] | None:
    start = np.array([known.get(parameter.name, parameter.start) for parameter in model.parameters])
    if not len(start):
        history = history_of(model, start)
        return None if leans_on_cap(history) else (start, history)
    search, start = MultiStart(model, no_progress, "", 1), np.clip(start, model.low, model.high)
    if terms(model, start[None])[PENALTY][0]:
        found = search.from_rates(start, logits, model.low, model.high)
    else:
        found = search.from_starts(start[None], model.low, model.high)[0]
    return (found.vector, history_of(model, found.vector, found.logits)) if found.converged else None


def _parts(model: StockModel, vector: Floats, history: Trajectory) -> dict[str, float]:
    return {name: float(term[0]) for name, term in terms(model, vector[None], history).items()}


def is_ruled_out(
    run: StockModel, run_terms: Mapping[str, float], base: StockModel, base_terms: Mapping[str, float]
) -> bool:
    """Whether a run fits the observations clearly worse than the base case. Other weightings do not compare."""

    def total(parts: Mapping[str, float], names: tuple[str, ...]) -> float:
        return sum(value for name, value in parts.items() if name.startswith(names))

    # Year classes that are held by a prior are worth about twice its term in free parameters.
    saved = min(max(base.estimated - run.estimated, 0), 2 * total(base_terms, _YEAR_CLASSES))
    worse = total(run_terms, _OBSERVED) - total(base_terms, _OBSERVED)
    return _weightings(run.stock) == _weightings(base.stock) and worse >= LIKELY + saved


def _weightings(stock: Stock) -> tuple[float, ...]:
    return stock.biomass.weighting, stock.index.weighting, *(fleet.weighting for fleet in stock.fleets)
