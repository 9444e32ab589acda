"""The stock's assessment: an accepted one, or our own fits, each a background job."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from baglimit.components.reports.stock.standing import Standing
from baglimit.components.store import jobs
from baglimit.components.store.cache import remember
from baglimit.engine import ConvergenceError, stock
from baglimit.engine.data import accepted_input, stock_input
from baglimit.engine.data.inputs.accepted import has_accepted
from baglimit.engine.stock import AcceptedAssessment, Assessment, Posterior

from .state import State

T = TypeVar("T")

FURTHER_SETTINGS = (
    "ycs_sd", "ycs_average_one", "virgin_biomass", "virgin_biomass_prior", "virgin_biomass_prior_cv", "steepness_sd",
    "index_extra_cv", "estimate_index_extra_cv",
)  # fmt: skip
FIT_SETTINGS = ("natural_mortality", "steepness", "recruitment", *FURTHER_SETTINGS)


@dataclass(frozen=True, eq=False)
class Fits:
    """The best fit, and the posterior once there is one."""

    key: str
    best: Assessment
    posterior: Posterior | None
    waiting: list[Any]
    """The posterior's job, while it has no result."""
    caution: str = ""

    def further(self, title: str, function: Callable[..., T], *arguments: object) -> T:
        """More work on the best fit, whose other arguments are plain values."""
        return jobs.result(title, (self.key, *arguments), function, lambda: (self.best, *arguments))


def best_fit(state: State) -> tuple[str, Assessment]:
    """With the key of the fit, which leaves out the assumptions that act only on projections and limits."""
    changed = {name: state.data.setting(name) for name in FIT_SETTINGS}
    data = state.original.with_settings(
        {name: value for name, value in changed.items() if value != state.original.setting(name)}
    )
    key = data.fingerprint
    assess = partial(stock.assess, check_assumptions=True)
    return key, jobs.result("The stock assessment", (key,), assess, lambda: (stock_input(data),))


def fits(state: State) -> Fits:
    key, best = best_fit(state)
    try:
        posterior = jobs.result("Working out the uncertainty", (key,), stock.sample_posterior, lambda: (best,))
    except jobs.Unfinished as job:
        state.has_more |= job.share is not None
        return Fits(key, best, None, [job], "This is the best fit alone. Its uncertainty is not in yet.")
    except ConvergenceError as error:
        return Fits(key, best, None, [], f"This is the best fit alone, with no intervals. {error}")
    return Fits(key, best, posterior, [])


def accepted(state: State) -> AcceptedAssessment:
    return remember(("accepted", state.data.fingerprint), lambda: accepted_input(state.data))


def assessed(state: State) -> tuple[Standing, Fits | None]:
    """Where the stock stands, with the fits behind that if the assessment is our own."""
    if has_accepted(state.data):
        best = accepted(state)
        return Standing.of(best, best.with_draws(), state.data), None
    fit = fits(state)
    return Standing.of(fit.best, fit.posterior, state.data), fit
