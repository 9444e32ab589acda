"""The .rdat files of the Beaufort Assessment Model (BAM) and of ASAP."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Integers, divide
from ...errors import quoted
from ...stock.accepted.assessment import AcceptedAssessment, AtAge, Fleets, Past, StockRecruit
from ...stock.dynamics import a_year_older
from ...units import KG_PER_POUND
from ..schema.accepted import MOST_FLEETS, OLDEST_AGE
from . import r_text
from .faults import Unreadable, Unsupported
from .output import REPLAYED_YEARS, Output, consecutive, finite, if_positive
from .r_text import RObject
from .sections import number

_BAM_UNITS = {
    "units.length": ("mm",),
    "units.weight": ("lb",),
    "units.landings": ("1000 lb",),
    "units.naa": ("number fish",),
    "units.rec": ("number fish",),
}
"""How each must start, where the file states it."""
_BAM_MISSING = -99999


@dataclass(frozen=True, eq=False)
class _Part:
    """A part of the file, which knows its own name for any fault."""

    value: RObject
    path: str = ""

    def __contains__(self, name: str) -> bool:
        return name in self.value.names[: len(self.value.parts)]

    def __getitem__(self, name: str) -> "_Part":
        path = f"{self.path}${name}".lstrip("$")
        if name not in self:
            raise Unreadable(f"it has no {path}")
        return _Part(self.value.parts[self.value.names.index(name)], path)

    def first(self, *names: str) -> "_Part":
        return self[next((name for name in names if name in self), names[0])]

    @property
    def values(self) -> Floats:
        """With NaN for any that are missing."""
        if not isinstance(self.value.values, np.ndarray):
            raise Unreadable(f"{self.path} is not a number")
        return np.where(self.value.values == _BAM_MISSING, np.nan, self.value.values)

    def text(self, name: str) -> str:
        return "".join(self[name].value.texts[:1])[:100] if name in self else ""

    def number(self, name: str) -> float:
        return float(self[name].vector(1)[0])

    def optional(self, name: str) -> float | None:
        return if_positive(self[name].values[0]) if name in self else None

    def vector(self, size: int) -> Floats:
        if len(self.values) < size:
            raise Unreadable(f"{self.path} stops short")
        return finite(self.values[:size], self.path)

    def labels(self, axis: int) -> Floats:
        """Those of a matrix's rows or columns."""
        names = self.value.attributes.get("dimnames", RObject([])).parts
        if len(names) != 2 or len(names[0].texts) * len(names[1].texts) != len(self.values):
            raise Unreadable(f"{self.path} is not a matrix with named rows and columns")
        return np.array([number(label) for label in names[axis].texts])

    def rows(self, years: Integers, ages: Integers) -> Floats:
        """Of a matrix of years × ages, which R fills column by column."""
        labels = self.labels(0)
        if not np.array_equal(self.labels(1), ages) or not np.isin(years, labels).all():
            raise Unreadable(f"{self.path} does not have every year and age")
        matrix = self.values.reshape(len(ages), len(labels)).T
        return finite(matrix[(years[:, None] == labels).argmax(axis=1)], self.path)


def read(text: str) -> Output:
    file = _Part(r_text.parse(text))
    if "info" in file and file["info"].text("program").startswith("ASAP"):
        return _asap(file)
    if "t.series" in file or "a.series" in file:
        return _bam(file)
    raise Unreadable("it is R text, but not the output of BAM or ASAP")


def _years_and_ages(file: _Part) -> tuple[Integers, Integers]:
    first, last = (file["parms"].number(name) for name in ("styr", "endyr"))
    if not 0 <= first < last <= 3000:
        raise Unreadable("parms$styr and parms$endyr are not a span of years")
    ages = consecutive(file["N.age"].labels(1), "the ages of N.age")
    if ages[0] != 1 or not 2 < len(ages) <= OLDEST_AGE:
        raise Unsupported(f"ages from {ages[0]} to {ages[-1]}, and they must start at 1 and number at least three")
    return np.arange(int(first), int(last) + 1), ages


def _bam(file: _Part) -> Output:
    info, parms, series, at_age = file["info"], file["parms"], file["t.series"], file["a.series"]
    if info.text("rec.model") != "BH-steep":
        raise Unsupported(f"the stock-recruit curve {quoted(info.text('rec.model'))} (rec.model), and not BH-steep")
    if parms.number("rec.lag") != 1:
        raise Unsupported("recruits that are not spawned the year before (rec.lag)")
    for name, starts in _BAM_UNITS.items():
        if name in info and not info.text(name).startswith(starts):
            raise Unsupported(f"{name} of {quoted(info.text(name))}, and not {starts[0]}")
    years, ages = _years_and_ages(file)
    recent, count = years[-REPLAYED_YEARS - 1 :], len(ages)
    if series["year"].vector(1)[0] != years[0]:
        raise Unreadable("t.series does not start in parms$styr")
    numbers = file["N.age"].rows(np.append(years, years[-1] + 1), ages) / 1000

    estimates, sizes = file["CLD.est.mats"], file["size.age.fishery"]
    parts = [name for name in estimates.value.names if name[:3] in ("Ln.", "Dn.") and name[3:] != "total"]
    if not 0 < len(parts) <= MOST_FLEETS:
        raise Unreadable(f"CLD.est.mats has {len(parts)} fleets, and must have 1 to {MOST_FLEETS}")
    names = tuple(name[3:63] + ".D" * (name[0] == "D") for name in parts)
    dead = np.stack([estimates[name].rows(recent, ages) for name in parts], axis=1)
    f = dead * divide(file["F.age"].rows(recent, ages), dead.sum(axis=1))[:, None]
    dead_t = KG_PER_POUND * np.column_stack([estimates[f"{n[0]}w{n[2:]}"].rows(years, ages).sum(axis=1) for n in parts])
    weights = [sizes.first(*(f"{kind}wgt.{name}.lb" for kind in ("", "whole", "gut"))) for name in names]
    is_kept = np.array([name[0] == "L" for name in parts])

    output = 1000 * at_age.first("reprod", "reprod.endyr").vector(count)
    lengths = at_age["length"].vector(count) / 10, at_age["length.cv"].vector(count)
    biology = AtAge(
        ages,
        at_age["M"].vector(count),
        1000 * at_age["wgt.mt"].vector(count),
        output,
        parms.number("spawn.time"),
        *lengths,
    )
    curve = [parms.number(name) for name in ("BH.R0", "SSB0", "BH.steep", "BH.biascorr")]
    f_history, msy = _if_any(series, "F.full", len(years)), parms.optional("msy.klb")
    stock = AcceptedAssessment(
        biology,
        Fleets(names, f[-1], KG_PER_POUND * np.array([_last_row(each, years, ages) for each in weights])),
        StockRecruit(curve[0] / 1000, curve[1], curve[2], curve[3], parms.optional("R.sigma.par")),
        Past(years, series["SSB"].vector(len(years)), numbers[:-1, 0], f_history, dead_t, dead_t * is_kept),
        numbers[-1], numbers[-2],
        spawning_msy=parms.optional("SSBmsy"), msy_t=msy and msy * KG_PER_POUND, f_msy=parms.optional("Fmsy"),
        unit="t" if info.text("units.ssb") == "metric tons" else info.text("units.ssb"), program="BAM",
    )  # fmt: skip
    title = ", ".join(filter(None, [info.text("species"), info.text("title")]))
    return Output(stock, numbers[-len(recent) - 1 : -1], f, title, 1, *_bam_forecast(file, years))


def _last_row(part: _Part, years: Integers, ages: Integers) -> Floats:
    """Of a matrix by year, or the whole of a vector that holds for every year."""
    return part.rows(years[-1:], ages)[0] if "dim" in part.value.attributes else part.vector(len(ages))


def _if_any(parent: _Part, name: str, size: int) -> Floats:
    values = parent[name].values[:size] if name in parent else np.zeros(0)
    return np.append(values, np.full(size - len(values), np.nan))


def _bam_forecast(file: _Part, years: Integers) -> tuple[Floats, Floats]:
    ahead = file["projection"] if "projection" in file else _Part(RObject([]))
    if "year" not in ahead or ahead["year"].values[0] != years[-1] + 1:
        return np.zeros(0), np.zeros(0)
    kept, discarded, spawning = (
        _if_any(ahead, name, len(ahead["year"].values)) for name in ("L.klb.proj", "D.klb.proj", "SSB.proj")
    )
    return KG_PER_POUND * (kept + np.nan_to_num(discarded)), spawning


def _asap(file: _Part) -> Output:
    """The file states no units. The usual ones are thousands of fish and kg, which give tonnes."""
    if file["parms"].number("nfleets") != 1:
        raise Unsupported("several fleets (nfleets)")
    if file["options"].number("isfecund"):
        raise Unsupported("fecundity in place of maturity (isfecund)")
    if np.nan_to_num(file["fleet.FAA"]["FAA.discarded.fleet1"].values).any():
        raise Unsupported("discards that are modelled apart (FAA.discarded)")
    years, ages = _years_and_ages(file)
    numbers, f = (part.rows(years, ages) for part in (file["N.age"], file["fleet.FAA"]["FAA.directed.fleet1"]))
    mortality, output, weights, catch_weights = (
        _last_row(part, years, ages)
        for part in (
            file["M.age"],
            file["fecundity"],
            *map(file["WAA.mats"].__getitem__, ("WAA.jan1", "WAA.catch.fleet1")),
        )
    )
    curve = [file["SR.parms"].number(name) for name in ("SR.R0", "SR.S0", "SR.steepness")]
    deviations = file["SR.resids"]["logR.dev"].values if "SR.resids" in file else np.zeros(0)
    sigma = if_positive(float(np.nanstd(deviations, ddof=1))) if np.isfinite(deviations).sum() > 2 else None
    dead_t, f_history = file["catch.pred"].vector(len(years))[:, None], _if_any(file, "F.report", len(years))
    stock = AcceptedAssessment(
        AtAge(ages, mortality, weights, output, file["options"].number("frac.yr.spawn")),
        Fleets(("Fleet 1",), f[-1:], catch_weights[None]),
        StockRecruit(curve[0], curve[1], curve[2], 1.0, sigma),
        Past(years, file["SSB"].vector(len(years)), numbers[:, 0], f_history, dead_t, dead_t * np.nan),
        a_year_older(numbers[-1] * np.exp(-mortality - f[-1]), np.zeros(())), numbers[-1], program="ASAP",
    )  # fmt: skip
    return Output(stock, numbers[-REPLAYED_YEARS - 1 :], f[-REPLAYED_YEARS - 1 :, None])
