"""Ours: how far each assumption moves the answer for one rule, with the others left as they are."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError, Problem, suggest
from ..limits.fishery import AS_NOW, Scenario
from ..limits.model import Model
from ..results import DEFAULT_SEED, Z_95
from ..rules import Rule, RuleArray
from .monte_carlo import NAMES, Draws, draw, drawn_fishery, own_values
from .next_year import log_spread
from .outcomes import predict
from .simulation import DEFAULT_DRAWS, FIGURES, Simulation
from .study import REACTIONS, Option, Study, as_option, assumed, model_of, unused
from .uncertainty import NEXT_YEAR, holding, percentiles

_NAMES = NAMES | {
    "smallest_size": "the size always swapped for a larger fish",
    "moved_trip_share": "the trips that move to open months",
    "trip_elasticity": "the response of trips to the catch",
}
_NUDGE = "nudge"


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The bars of a tornado chart, widest first.

    Parameters
    ----------
    figure : str
        The figure that the bars move.
    estimate : float
        Its value with every assumption as it is.
    table : pandas.DataFrame
        name, label, basis (in words), nudged (true if the ends are only a plausible nudge), value, value_low,
        value_high, at_low and at_high (the figure at those two values), and swing. Resampled data have no values, and
        their ends are the figure's 5th and 95th percentiles. An end that the data rule out is NaN.
    warnings : tuple of str
        Doubts about the input and the rule.
    """

    figure: str
    estimate: float
    table: pd.DataFrame
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Span:
    value: float
    low: float
    high: float
    basis: str


def sensitivity(
    study: Study,
    option: Option | Rule,
    scenario: Scenario = AS_NOW,
    *,
    figure: str = "harvest_change",
    abundance: ArrayLike = 1.0,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> Sensitivity:
    """A figure with each assumption in turn at the ends of its 90% range, or nudged if it has none.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    option : Option or Rule
        The rule, with any closed months.
    scenario : Scenario, optional
        What else changes along with the rules.
    figure : str, default "harvest_change"
        One of those in `Intervals`.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    Sensitivity
        In the figure's own unit.
    """
    if figure not in FIGURES:
        raise InputError(Problem("It is not a known figure.", suggest(figure, FIGURES), setting="figure"))
    chosen = as_option(option)
    warnings = list(predict(study, chosen, scenario, abundance=abundance).warnings)

    def answers(of: Study, inputs: Draws) -> Floats:
        fishery, possible = drawn_fishery(of, inputs)
        model = Model(fishery, scenario, abundance, of.response.elasticity)
        left = 1 - of.response.lost_shares(chosen.closed_months, inputs.sample.months)
        found = model.amounts(RuleArray.of(chosen.rule), left)
        return np.where(possible, found[figure], np.nan)

    drawn = draw(study, draws, seed)
    idle = unused(study.fishery)
    spans = {name: span for name, span in _drawn_spans(study, drawn).items() if name not in idle}
    values = own_values(study, 1 + 2 * len(spans))
    for place, (name, span) in enumerate(spans.items()):
        values[name][1 + 2 * place : 3 + 2 * place] = span.low, span.high
    found = answers(study, Draws(values))
    estimate, ends = float(found[0]), dict(zip(spans, found[1:].reshape(-1, 2), strict=True))
    if np.isnan(estimate):
        remedy = "Choose a figure that the prediction gives, such as harvest_weight_kg."
        raise InputError(Problem(f"The data cannot give {figure} for this rule.", remedy, setting="figure"))

    for name, span in _other_spans(study, chosen).items():
        if name in idle:
            continue
        own, spans[name] = Draws(own_values(study, 2)), span
        ends[name] = np.concatenate([answers(_with(study, name, end), own)[:1] for end in (span.low, span.high)])
    for name in ("lengths", "records"):
        if name in drawn.sources:
            spans[name] = _Span(np.nan, np.nan, np.nan, drawn.sources[name])
            found = answers(study, drawn.only([name]))[1:]
            ends[name] = percentiles(found[None, ~np.isnan(found)])[:, 0]

    table = _table(study, spans, ends, estimate)
    if table["nudged"].any():
        warnings.append("A nudge shows how much an assumption matters, not how well it is known: it has no range set.")
    return Sensitivity(figure, estimate, table, tuple(warnings))


def _drawn_spans(study: Study, drawn: Draws) -> dict[str, _Span]:
    spans, spreads = {}, study.spreads
    for name, value in (assumed(study.fishery) | {name: 0.0 for name in REACTIONS if name in drawn.sources}).items():
        if name in drawn.sources:
            low, high = {**spreads.ranges, **spreads.unmeasured}.get(name) or np.percentile(
                drawn.values[name][1:], [5, 95]
            )
            spans[name] = _Span(value, low, high, drawn.sources[name])
        elif name == "bag_shape":
            spans[name] = _Span(value, max(0.75 * value, 1), 1.25 * value, f"a {_NUDGE} of 25%")
        else:
            spans[name] = _share_nudged(value)
    for name, cv in (("harvest", spreads.harvest_cv), ("trips", spreads.trips_cv)):
        low, high = np.exp(np.array([-Z_95, Z_95]) * log_spread(cv)) if cv else (0.9, 1.1)
        # Records fix the catch per trip, so one figure gives the size of the fishery.
        if name == "harvest" or study.fishery.anglers.records is None:
            spans[name] = _Span(1.0, low, high, drawn.sources.get(name, f"a {_NUDGE} of 10%"))
    return spans


def _other_spans(study: Study, option: Option) -> dict[str, _Span]:
    """The assumptions that are never drawn."""
    size, elasticity = study.fishery.anglers.smallest_size, study.response.elasticity
    larger = 1.25 * size
    if study.sample is not None:
        # It must stay under the smallest fish that was kept.
        larger = min(larger, (size + study.fishery.classes.lengths[study.sample.harvest.kept > 0][0]) / 2)
    spans = {
        "smallest_size": _Span(size, 0.75 * size, larger, f"a {_NUDGE} of up to 25%"),
        "trip_elasticity": _Span(elasticity, max(elasticity - 0.1, 0), elasticity + 0.1, f"a {_NUDGE} of 0.1"),
    }
    return spans | ({"moved_trip_share": _share_nudged(study.response.moved_share)} if option.closed_months else {})


def _share_nudged(value: float) -> _Span:
    return _Span(value, max(value - 0.1, 0), min(value + 0.1, 1), f"a {_NUDGE} of 10 points")


def _with(study: Study, name: str, value: float) -> Study:
    fishery, response = study.fishery, study.response
    if name == "smallest_size":
        return replace(study, fishery=replace(fishery, anglers=replace(fishery.anglers, smallest_size=value)))
    if name == "trip_elasticity":
        return replace(study, response=replace(response, elasticity=value))
    return replace(study, response=replace(response, moved_share=value))


def _table(study: Study, spans: dict[str, _Span], ends: dict[str, Floats], estimate: float) -> pd.DataFrame:
    units = {"harvest": float(Model(study.fishery).now["harvest_number"]), "trips": study.fishery.trips}
    rows = []
    for name, span in spans.items():
        # Rounding error must not give a bar to an assumption that plays no part.
        at = np.where(np.isclose(ends[name], estimate, rtol=1e-9, atol=1e-9), estimate, ends[name])
        value, low, high = units.get(name, 1.0) * np.array([span.value, span.low, span.high])
        swing = np.nanmax([*at, estimate]) - np.nanmin([*at, estimate])
        label = _NAMES[name].removeprefix("the ").capitalize()
        rows.append((name, label, span.basis, _NUDGE in span.basis, value, low, high, *at, swing))
    columns = ["name", "label", "basis", "nudged", "value", "value_low", "value_high", "at_low", "at_high", "swing"]
    return pd.DataFrame(rows, columns=columns).sort_values("swing", ascending=False, kind="stable", ignore_index=True)


def sources_of_uncertainty(
    study: Study,
    option: Option | Rule,
    scenario: Scenario = AS_NOW,
    *,
    figure: str = "harvest_change",
    abundance: ArrayLike = 1.0,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> pd.DataFrame:
    """The 90% interval of a change with one kind of uncertainty at a time.

    The kinds are `sampling`, which more of the same data would shrink; `assumptions`, which only a study of the anglers
    would; and `year`, the difference between one year and the next, which no data would.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    option : Option or Rule
        The rule, with any closed months.
    scenario : Scenario, optional
        What else changes along with it.
    figure : str, default "harvest_change"
        One of the changes in `Intervals`.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    pandas.DataFrame
        source, estimate, low and high, as changes from now, and inputs, in words. A kind with no inputs has NaN ends.
    """
    if figure not in NEXT_YEAR.values():
        raise InputError(Problem("It is not a known change.", suggest(figure, NEXT_YEAR.values()), setting="figure"))
    chosen, drawn = as_option(option), draw(study, draws, seed)
    rules, left = RuleArray.of(chosen.rule), 1 - study.response.lost_share(chosen.closed_months)
    estimate, rows = float(model_of(study, scenario, abundance).amounts(rules, left)[figure]), []
    for source, names in (("sampling", drawn.sampled), ("assumptions", drawn.sources.keys() - drawn.sampled)):
        run = Simulation(study, drawn.only(names), scenario, abundance)
        found = run.amounts(rules, [figure], run.open_shares([chosen.closed_months]))[figure]
        ends = holding(found, np.array(estimate))[:, 0] if names else np.full(2, np.nan)
        rows.append((source, estimate, *ends, "; ".join(run.drawn.varied)))
    years = study.spreads.years
    rows.append(("year", estimate, *((1 + estimate) * years.quantiles([0.05, 0.95]) - 1), years.basis))
    return pd.DataFrame(rows, columns=["source", "estimate", "low", "high", "inputs"])
