"""The fit to records of parties, in the terms of the fit to single anglers' bags."""

import numpy as np
import pandas as pd
from scipy import special

from ..arrays import Floats
from ..bag_sizes import share_over
from ..results import DEFAULT_SEED
from ..rules import as_ceiling
from .goodness_of_fit import GoodnessOfFit, pearson
from .parties import Parties
from .party_fit import Parameters, PartyFit, log_chances

SUMMARY_DRAWS = 1000


def per_angler(of: Parameters) -> tuple[Floats, Floats, Floats]:
    """By draw: the mean and the variance ÷ mean of the legal fish that one angler alone would meet, and π."""
    shape = 1 + of.rate / of.size + of.idle_share * of.rate
    return ((1 - of.idle_share) * of.rate)[:, 0], shape[:, 0], of.noncompliance[:, 0]


def bootstrap(fit: PartyFit, count: int, seed: int | np.random.Generator = DEFAULT_SEED) -> Parameters:
    """The Bayesian bootstrap of the clusters."""
    weights = np.random.default_rng(seed).standard_exponential((count, fit.tally.by_cluster.shape[0]))
    return fit.refitted(np.asarray(weights @ fit.tally.by_cluster))


def compare_parties(parties: Parties, fit: PartyFit) -> tuple[pd.DataFrame, pd.DataFrame, GoodnessOfFit]:
    """As `goodness_of_fit.compare`. The bags are of anglers, and the test is on parties, by their fish per angler."""
    tally, of = fit.tally, fit.parameters
    angler_days, by_kind = tally.angler_days[tally.kind], np.bincount(tally.kind, tally.counts)
    top = int(np.ceil((tally.kept / angler_days).max() - 1e-9)) + 1

    # Every record that each kind of party could have, up to a last one that stands for all beyond.
    most = np.ceil(top * tally.angler_days).astype(int)
    kind = np.repeat(np.arange(len(most)), most + 1)
    kept = np.concatenate([np.arange(each + 1) for each in most])
    chances = np.exp(log_chances(kept, kind, tally, of))[0]
    beyond = (1 - of.idle_share) * share_over(most, *of.moments(tally.angler_days))
    chances[kept == most[kind]] += (beyond * np.where(most >= tally.cap, of.noncompliance, 1))[0]
    seen = tally.kept / angler_days, angler_days, tally.counts
    expected = np.minimum(kept / tally.angler_days[kind], top), tally.angler_days[kind], chances * by_kind[kind]

    def by_angler(each: Floats, anglers: Floats, count: Floats) -> Floats:
        whole = np.floor(each + 1e-9).astype(int)
        more = np.maximum(each - whole, 0) * anglers * count
        return (np.bincount(whole, anglers * count - more, top + 2) + np.bincount(whole + 1, more, top + 2))[
            :-1
        ].astype(float)

    def by_party(each: Floats, anglers: Floats, count: Floats) -> Floats:
        return np.bincount(np.ceil(each - 1e-9).astype(int), count, top + 1).astype(float)

    observed, fitted, total = by_angler(*seen), by_angler(*expected), tally.counts @ angler_days
    trips, sizes = parties.angler_days.sum(), np.arange(top + 1)
    by_bag = pd.DataFrame(
        {"survey": "all", "kept": sizes, "or_more": sizes == top, "observed": observed * trips / total,
         "fitted": fitted * trips / total, "observed_share": observed / total, "fitted_share": fitted / total}
    )  # fmt: skip
    # Uneven survey weights tell less than as many even ones.
    effective = parties.weight.mean() ** 2 / np.mean(parties.weight**2)
    chi_square, groups, misplaced = pearson(effective * by_party(*seen), effective * by_party(*expected))
    freedom, misfit = max(groups - 1 - int(fit.free.sum()), 0), misplaced / (effective * tally.counts.sum())
    p_value = float(special.chdtrc(freedom, chi_square)) if freedom else None
    cells = {"at_limit_share": tally.room == 0, "over_limit_share": tally.room < 0}
    shares = {name: tally.counts @ (angler_days * among) / total for name, among in cells.items()}
    survey = {"survey": "all", "bag_limit": as_ceiling(parties.current.bag_limit), "trips": trips}
    survey |= {"mean_kept": tally.counts @ tally.kept / total, **shares, "misfit_share": misfit}
    survey |= {"chi_square": chi_square, "p_value": np.nan if p_value is None else p_value}
    return by_bag, pd.DataFrame([survey]), GoodnessOfFit(chi_square, freedom, p_value, misfit)
