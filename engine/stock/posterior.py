"""Draws from the posterior, under flat priors on the fitting scales. Gilbert & Phillips (2003), §2.4."""

from dataclasses import dataclass, field, fields
from math import ceil

import numpy as np

from ..arrays import Floats, Integers
from ..caveats import critical
from ..errors import ConvergenceError
from ..results import DEFAULT_SEED, Progress, Uncertain, check_draws, no_progress
from .assessment import Assessment
from .history import batches, run_history
from .hmc import CHAINS, Chains, TargetDensity
from .likelihood import objective
from .mcmc_diagnostics import autocorrelation_time, split_rhat
from .parameters import StockModel, values_of
from .reliability import NO_SCALE
from .reparameterisation import ridge_at
from .states import States, end_states

DEFAULT_DRAWS = 1000
FEWEST_DRAWS = 20
MOST_DRAWS = 20_000
MIXED, UNMIXED = 1.05, 1.1
"""An R-hat above the first gets a warning, and one above the second is refused."""
_SHORTEST_CHAIN = 24
_MOST_ITERATIONS = 1000
_MOST_LEAPS = 2500


@dataclass(frozen=True, eq=False)
class Posterior:
    """Draws from the posterior. They run along the first axis of each array, and an estimate is their median.

    Attributes
    ----------
    model : Model
        The stock, and which of its quantities were estimated.
    vectors : numpy.ndarray
        Draws × parameters, on the scales of fitting.
    states : States
        Where each draw leaves the stock, with its reference points.
    biomass_draws_t : numpy.ndarray
        Tonnes, as draws × years.
    ycs_draws : numpy.ndarray
        Year class strengths, as draws × years of spawning.
    ess : numpy.ndarray
        Each parameter's effective sample size, in the draws that were kept.
    rhat : numpy.ndarray
        Each parameter's split R-hat, which is near 1 when the chains have mixed.
    warnings : tuple of str
        In addition to the assessment's.
    reservations : tuple of str
        The assessment's, and any that the draws add. With any, quote no probability from these draws.
    chains : numpy.ndarray of int
        The chain that each draw came from, counting from 0.
    steps : numpy.ndarray of int
        Its place among those kept from that chain.
    """

    model: StockModel
    vectors: Floats
    states: States
    biomass_draws_t: Floats
    ycs_draws: Floats
    ess: Floats
    rhat: Floats
    warnings: tuple[str, ...]
    reservations: tuple[str, ...] = ()
    chains: Integers = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    steps: Integers = field(default_factory=lambda: np.zeros(0, dtype=np.int64))

    @property
    def draws(self) -> int:
        """How many were kept."""
        return len(self.vectors)

    @property
    def min_ess(self) -> float | None:
        """None if nothing is estimated, like `max_rhat`."""
        return float(self.ess.min()) if len(self.ess) else None

    @property
    def max_rhat(self) -> float | None:
        """The worst R-hat among the parameters."""
        return float(self.rhat.max()) if len(self.rhat) else None

    @property
    def quantities(self) -> dict[str, Floats]:
        """The draws of each single figure. Status is current biomass ÷ B_MSY, and depletion is that ÷ B₀."""
        states, current = self.states, self.biomass_draws_t[:, -1]
        return {
            "virgin_biomass_t": states.virgin_biomass_t,
            "bmsy_t": states.bmsy_t,
            "msy_t": states.msy_t,
            "current_biomass_t": current,
            "status": current / states.bmsy_t,
            "depletion": current / states.virgin_biomass_t,
        }

    @property
    def summary(self) -> dict[str, Uncertain]:
        """The median and 90% interval of each of `quantities`."""
        return {name: Uncertain.from_draws(draws) for name, draws in self.quantities.items()}

    @property
    def biomass_t(self) -> dict[int, Uncertain]:
        """Tonnes, by year."""
        return by_year(self.model.stock.biomass_years, self.biomass_draws_t)

    @property
    def ycs(self) -> dict[int, Uncertain]:
        """Year class strength, by year of spawning."""
        return by_year(self.model.calendar.years, self.ycs_draws)

    @property
    def probability_above_bmsy(self) -> float:
        """The share of draws in which the current biomass is above B_MSY."""
        return float(np.mean(self.quantities["status"] > 1))


def by_year(years: Integers, draws: Floats) -> dict[int, Uncertain]:
    percentiles = np.percentile(draws, [50, 5, 95], axis=0).T.tolist()
    return {year: Uncertain(*row) for year, row in zip(years.tolist(), percentiles, strict=True)}


def sample_posterior(
    assessment: Assessment, draws: int = DEFAULT_DRAWS, *, seed: int = DEFAULT_SEED, progress: Progress = no_progress
) -> Posterior:
    """Sample the posterior by Hamiltonian Monte Carlo, under flat priors on the scales of fitting.

    The chains run until the draws are worth half as many independent ones.

    Parameters
    ----------
    assessment : Assessment
        The best fit, where the chains start.
    draws : int, optional
        How many to keep over all chains, from 20 to 20,000. By default 1,000.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Posterior
        The draws, with their diagnostics.

    Raises
    ------
    ConvergenceError
        If the chains do not mix, or the fit rests on the cap in so many years that they could not.

    References
    ----------
    .. [1] Gilbert, D. J. and Phillips, N. L. (2003). Assessment of the SNA 2 and Tasman Bay/Golden Bay (SNA 7) snapper
       fisheries for the 2001–02 fishing year. New Zealand Fisheries Assessment Report 2003/45. Section 2.4.
    """
    check_draws(draws, FEWEST_DRAWS, MOST_DRAWS)
    model = assessment.model
    if len(model.parameters) > 1 and len(assessment.capped_years) > 1:
        raise ConvergenceError("No posterior can be drawn about a fit that rests on the cap of the exploitation rate.")
    if model.parameters:
        vectors, places, ess, rhat = _sample(assessment, draws, np.random.default_rng(seed), progress)
    else:
        vectors, places, ess, rhat = np.zeros((draws, 0)), np.arange(draws), np.zeros(0), np.zeros(0)
    states, biomass, ycs, groups = [], [], [], batches(model, vectors)
    for done, batch in enumerate(groups):
        progress(0.9 + 0.1 * done / len(groups), "Finding B_MSY for each draw")
        values = values_of(model, batch)
        history = run_history(model, values)
        states.append(end_states(model, values, history))
        biomass.append((history.numbers @ model.stock.biology.recruited_weights_t).T)
        ycs.append(values.ycs)
    joined = States(*(np.concatenate([getattr(part, each.name) for part in states]) for each in fields(States)))
    unbounded = (NO_SCALE,) if _reaches_largest_stock(model, vectors) else ()
    return Posterior(
        model, vectors, joined, np.concatenate(biomass), np.concatenate(ycs), ess, rhat,
        _warnings(model, vectors, ess, rhat), tuple(dict.fromkeys(assessment.reservations + unbounded)),
        places % CHAINS, places // CHAINS,
    )  # fmt: skip


def _reaches_largest_stock(model: StockModel, vectors: Floats) -> bool:
    scale = model.columns.get("virgin_biomass")
    return scale is not None and bool(np.mean(vectors[:, scale] > model.high[scale] - np.log(10)) > 0.01)


def _sample(
    assessment: Assessment, draws: int, random: np.random.Generator, progress: Progress
) -> tuple[Floats, Integers, Floats, Floats]:
    model, calls, step = assessment.model, 0, "Warming up the chains"
    length = max(ceil(draws / CHAINS), _SHORTEST_CHAIN)

    def reporting(vectors: Floats) -> tuple[Floats, Floats]:
        nonlocal calls
        calls += 1
        progress(0.9 * float(-np.expm1(-calls / (150 + 6 * length))), step)
        return objective(model, vectors)

    ridge = ridge_at(model, assessment.fit.vector)
    space = TargetDensity(reporting, model.low, model.high, ridge.bend if ridge else None)
    chains = Chains(space, assessment.fit.vector, assessment.fit.covariance, random)
    step, run = "Sampling the posterior", chains.run(length)
    while True:
        thinned = run[np.linspace(0, len(run) - 1, length).round().astype(int)]
        # Keeping a random share of the draws keeps that share of the correlations between them.
        ess = draws / (1 + draws / (length * CHAINS) * (autocorrelation_time(thinned) - 1))
        rhat = split_rhat(run)
        spent = len(run) >= _MOST_ITERATIONS or chains.leaps >= _MOST_LEAPS
        if spent or (rhat.max() <= MIXED and ess.min() >= draws / 2):
            break
        run = np.concatenate([run, chains.run(max(len(run) // 3, _SHORTEST_CHAIN // 2))])
    if rhat.max() > UNMIXED:
        raise ConvergenceError(
            f'The chains did not mix: R-hat is {rhat.max():.3g} for "{model.parameters[rhat.argmax()].label}". '
            "The data do not pin that down well enough. Fix it at a known value, or estimate less besides it."
        )
    places = random.permutation(length * CHAINS)[:draws]
    return thinned.reshape(-1, run.shape[-1])[places], places, ess, rhat


def _warnings(model: StockModel, vectors: Floats, ess: Floats, rhat: Floats) -> tuple[str, ...]:
    if not model.parameters:
        return (
            "Nothing is estimated for this stock, so every draw has the same history and the same B_MSY. In a "
            "projection the draws differ only in their future year classes.",
        )
    warnings = []
    if rhat.max() > MIXED or ess.min() < min(len(vectors) / 2, 400):
        warnings.append(
            critical(
                f"The chains mixed slowly (R-hat up to {rhat.max():.2f}, and draws worth as few as {ess.min():,.0f} "
                "independent ones), so the intervals are rough."
            )
        )
    if _reaches_largest_stock(model, vectors):
        warnings.append(
            critical(
                "The draws reach the largest stock that the model allows, so the intervals and probabilities reflect "
                "that bound as much as the data. Add a biomass estimate."
            )
        )
    return tuple(warnings)
