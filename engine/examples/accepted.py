"""Builds a simulated accepted assessment of the walleye in the creel survey's lake, with that survey beside it."""

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr

from ..data.assessments.output import REPLAYED_YEARS, Output
from ..data.assessments.tables import self_check, settings_of, tables_of
from ..growth import mean_lengths
from ..stock.accepted.assessment import AcceptedAssessment, AtAge, Fleets, Past, StockRecruit
from ..stock.accepted.dynamics import dead_per_f, spawning_of, spawning_per_recruit
from ..stock.dynamics import a_year_older, per_recruit
from ..units import CM_PER_UNIT
from .building import Example, Tables, settings_table
from .creel import creel_survey

_TITLE = "Heron Lake walleye, accepted assessment"
_FLEETS = ("Angler harvest", "Angler releases", "Gill nets")
_YEARS, _AGES = np.arange(1986, 2026), np.arange(1, 16)
_RECRUITS, _STEEPNESS, _SIGMA = 335.0, 0.8, 0.45
_LENGTH_CV, _MIN_SIZE, _RELEASE_MORTALITY = 0.11, 15, 0.1


def _last_year() -> tuple[AtAge, Fleets]:
    """Anglers keep the fish of 15 inches or more, and a tenth of those that they release die."""
    start, spawning, middle = (mean_lengths(np.add(_AGES, part), 26, 0.22, -0.6) for part in (0, 0.3, 0.5))

    def kilos(inches: np.ndarray) -> np.ndarray:
        return 0.1106 * inches**3.139 / 1000

    output = 0.5 * expit(2 * (_AGES - 4.5)) * kilos(spawning)
    lengths = middle * CM_PER_UNIT["in"], np.full(len(_AGES), _LENGTH_CV)
    biology = AtAge(_AGES, 0.18 + 0.25 / _AGES**1.5, kilos(start), output, 0.3, *lengths)
    caught, legal = 0.23 * expit(middle - 13), ndtr((1 - _MIN_SIZE / middle) / _LENGTH_CV)
    f = [caught * legal, _RELEASE_MORTALITY * caught * (1 - legal), 0.03 * expit(1.2 * (middle - 17))]
    weights = kilos(np.array([np.maximum(middle, _MIN_SIZE + 1), np.minimum(middle, _MIN_SIZE - 1), middle]))
    return biology, Fleets(_FLEETS, np.array(f), weights)


def simulated() -> Output:
    """Forty years in which the anglers' effort grows and the nets' falls."""
    random, (biology, fleets) = np.random.default_rng(1986), _last_year()
    curve = StockRecruit(_RECRUITS, _RECRUITS * float(spawning_per_recruit(biology)), _STEEPNESS, 1.0, _SIGMA)
    anglers, nets = (
        np.interp(_YEARS, [1986, 2003, 2016, 2025], each) for each in ([0.1, 0.4, 0.9, 1], [1, 2.2, 1.3, 1])
    )
    luck = np.append(random.lognormal(0, 0.1, len(_YEARS) - 1), 1)
    f = np.column_stack([anglers * luck, anglers * luck, nets])[..., None] * fleets.f
    z = biology.natural_mortality + f.sum(axis=1)
    history = [_RECRUITS * per_recruit(np.exp(-z[0]))]
    for dying in z:
        recruits = curve.recruits(spawning_of(biology, history[-1], dying))
        history.append(
            a_year_older(history[-1] * np.exp(-dying), recruits * random.lognormal(-(_SIGMA**2) / 2, _SIGMA))
        )
    numbers = np.array(history)
    dead_t = (f * fleets.weights_kg * dead_per_f(numbers[:-1], z)[:, None]).sum(axis=2)
    past = Past(_YEARS, spawning_of(biology, numbers[:-1], z), numbers[:-1, 0], f.sum(axis=1).max(axis=1), dead_t,
                dead_t * [1, 0, 1])  # fmt: skip

    steady_f = np.linspace(0, 1.5, 1501)[:, None] * fleets.f.sum(axis=0)
    steady_z, per_fish = biology.natural_mortality + steady_f, spawning_per_recruit(biology, steady_f)
    recruits = _RECRUITS * (4 * _STEEPNESS - (1 - _STEEPNESS) * per_fish[0] / per_fish) / (5 * _STEEPNESS - 1)
    weighed = np.linspace(0, 1.5, 1501)[:, None] * (fleets.f * fleets.weights_kg).sum(axis=0)
    yields = recruits * (weighed * dead_per_f(per_recruit(np.exp(-steady_z)), steady_z)).sum(axis=1)
    best = yields.argmax()
    stock = AcceptedAssessment(
        biology, fleets, curve, past, numbers[-1], numbers[-2], spawning_msy=float(recruits[best] * per_fish[best]),
        msy_t=float(yields[best]), f_msy=float(steady_f[best].max()), spawning_cv=0.18, unit="t",
    )  # fmt: skip
    return Output(stock, numbers[-REPLAYED_YEARS - 2 : -1], f[-REPLAYED_YEARS - 1 :])


def accepted_assessment() -> Tables:
    output, creel, source = simulated(), creel_survey(), "The simulation"
    settings = settings_table(
        name=(_TITLE, ""),
        origin=("simulated", "A simulated stock, with interviews that were simulated apart from it"),
        recreational_fleet=(", ".join(_FLEETS[:2]), source),
        release_mortality=(_RELEASE_MORTALITY, source),
        **{name: (value, source) for name, value in settings_of(output.stock).items()},
    )
    settings = pd.concat([settings, creel["settings"]]).drop_duplicates("setting")
    return creel | tables_of(output.stock) | {"settings": settings, "self_check": self_check(output)}


EXAMPLES = (
    Example("accepted-assessment", _TITLE, "simulated", ("limits", "bags", "trips", "stock"),
            "An assessment's last year and history, as they would be read from its file, with the creel survey.",
            accepted_assessment, shipped=False),
)  # fmt: skip
