"""Stock Synthesis's Report.sso, versions 3.24 and 3.30. Areas, sexes and birth dates are pooled."""

import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Integers, divide
from ...stock.accepted.assessment import AcceptedAssessment, AtAge, Fleets, Past, StockRecruit
from ...stock.accepted.dynamics import dead_per_f
from ..schema.accepted import MOST_FLEETS, OLDEST_AGE
from .faults import Unreadable, Unsupported
from .output import REPLAYED_YEARS, Output, consecutive, finite, if_positive
from .sections import Report, ReportSection, number

_SEXES_ALIKE = 0.01
_MOST_MORPHS = 200


def read(text: str) -> Output:
    report, version = Report(text), re.search(r"V(3\.\d+)", text[:300])
    if version is None or version[1] not in ("3.24", "3.30"):
        named = version[1] if version else "of an unknown version"
        raise Unsupported(f"the layout of Stock Synthesis {named}, and only 3.24 and 3.30 are read")
    _refuse_structure(report)
    series, quantities = report.section("TIME_SERIES", "SpawnBio"), _quantities(report)
    fitted, ahead = (series.where(series.words("Era") == era) for era in ("TIME", "FORE"))
    years = consecutive(np.unique(fitted.numbers("Yr")), "the fitted years of TIME_SERIES")
    last, recent = int(years[-1]), years[-REPLAYED_YEARS - 1 :]
    fleets = [each.partition(":_")[2] for each in series.header if each.startswith("dead(B):_")]
    if not 0 < len(fleets) <= MOST_FLEETS:
        raise Unreadable(f"TIME_SERIES has {len(fleets)} fleets with a dead catch, and must have 1 to {MOST_FLEETS}")
    dead_t, kept_t = (
        np.column_stack([_by_year(fitted, years, f"{part}(B):_{fleet}") for fleet in fleets])
        for part in ("dead", "retain")
    )

    is_wanted = re.compile(rf" (?:VIRG|{'|'.join(map(str, [*recent, last + 1]))}) ").search
    at_age = report.section("NUMBERS_AT_AGE", "Beg/Mid", is_wanted)
    at_age = at_age.where(at_age.words("Beg/Mid") == "B")
    ages = consecutive(np.array([number(each) for each in at_age.header[at_age.place("0") :]]), "the ages")
    if not 2 < len(ages) <= OLDEST_AGE:
        raise Unreadable(f"it has {len(ages):,} ages")
    if len(set(at_age.words("Bio_Pattern"))) > 1:
        raise Unsupported("several growth patterns (Bio_Pattern)")
    fish, year_of, is_virgin = at_age.by_age(len(ages)), at_age.numbers("Yr"), at_age.words("Era") == "VIRG"
    if last + 1 not in year_of:
        raise Unsupported(f"no numbers at age for {last + 1}. Run it with a forecast of at least one year")
    numbers = finite(
        np.array([fish[(year_of == year) & ~is_virgin].sum(axis=0) for year in [*recent, last + 1]]), "a number at age"
    )
    in_last = year_of == last
    biology = _Biology(report, ages, at_age.words("Morph")[in_last], fish[in_last])

    mortality = biology.mean("M")
    f = _fishing_mortality(_dead_at_age(report, is_wanted, recent, fleets, len(ages)), numbers[:-1], mortality)
    weights = np.array([biology.mean(f"SelWt:_{fleet}", otherwise="Wt_Mid") for fleet in fleets])
    weighed = (f[-1] * weights) @ dead_per_f(numbers[-2], mortality + f[-1].sum(axis=0))
    lengths, spawning = biology.mean("Len_Mid"), _by_year(fitted, years, "SpawnBio")
    virgin = _amounts(series.where(series.words("Era") == "VIRG"), "SpawnBio")
    unfished = finite(fish[is_virgin, 0], "R₀").sum(), finite(virgin, "S₀").sum()
    recruits = np.append(_by_year(fitted, years, "Recruit_0")[: -len(recent)], numbers[:-1, 0])
    recruits[: -len(recent)] *= divide(numbers[0, 0], _by_year(fitted, years, "Recruit_0")[-len(recent)], 1.0)
    stock = AcceptedAssessment(
        AtAge(ages, mortality, biology.mean("Wt_Beg"), biology.mean("Mat*Fecund"), 0.0, lengths, biology.length_cvs()),
        Fleets(_fleet_names(report, fleets), f[-1], weights * divide(dead_t[-1], weighed, 1.0)[:, None]),
        _curve(report, *map(float, unfished)),
        Past(years, spawning, recruits, np.array([_first(quantities, f"F_{year}") for year in years]), dead_t, kept_t),
        numbers[-1], numbers[-2],
        spawning_msy=if_positive(_first(quantities, "SSB_MSY")),
        msy_t=if_positive(_first(quantities, "Dead_Catch_MSY", "TotYield_MSY")),
        f_msy=_f_msy(report, quantities),
        spawning_cv=if_positive(_first(quantities, f"SSB_{last}", f"SPB_{last}", part=1) / spawning[-1]),
        program=f"Stock Synthesis {version[1]}",
    )  # fmt: skip
    later = np.arange(last + 1, last + 1 + len(set(ahead.words("Yr"))))
    catches = sum(_by_year(ahead, later, f"dead(B):_{fleet}", strict=False) for fleet in fleets)
    areas, forecast = len(set(fitted.words("Area"))), _by_year(ahead, later, "SpawnBio", strict=False)
    return Output(stock, numbers[:-1], f, "", areas, np.asarray(catches), forecast)


def _refuse_structure(report: Report) -> None:
    seasons, month = report.value("N_seasons"), report.value("Spawn_month")
    if seasons is None:
        raise Unreadable("it has no DEFINITIONS section")
    if seasons != "1":
        raise Unsupported("several seasons in a year (N_seasons)")
    if month is not None and number(month) != 1:
        raise Unsupported("spawning after 1 January (Spawn_month)")
    if report.value("Empirical_wt_at_age(0,1)") not in (None, "0"):
        raise Unsupported("weights at age that are read from a file (Empirical_wt_at_age)")
    if (moves := report.optional("MOVEMENT", "Source_area")) and moves.rows:
        raise Unsupported("fish that move between areas (MOVEMENT)")


def _amounts(series: ReportSection, column: str) -> Floats:
    """An area that has no spawners shows _ for them."""
    return np.where(series.words(column) == "_", 0.0, series.numbers(column))


def _by_year(series: ReportSection, years: Integers, column: str, *, strict: bool = True) -> Floats:
    """Summed over areas."""
    values = _amounts(series, column)
    places = series.numbers("Yr")[:, None] == years
    sums = np.where(places, values[:, None], 0.0).sum(axis=0)
    return finite(sums, f"{column} in TIME_SERIES") if strict else sums


def _quantities(report: Report) -> dict[str, tuple[float, float]]:
    """Each derived quantity's value and standard error."""
    section = report.section("DERIVED_QUANTITIES", "StdDev")
    pairs = zip(section.numbers("Value").tolist(), section.numbers("StdDev").tolist(), strict=True)
    return dict(zip(section.words("Label").tolist(), pairs, strict=True))


def _first(quantities: dict[str, tuple[float, float]], *labels: str, part: int = 0) -> float:
    return next((quantities[label][part] for label in labels if label in quantities), np.nan)


def _f_msy(report: Report, quantities: dict[str, tuple[float, float]]) -> float | None:
    """In the measure of the yearly F, which may already be relative to a benchmark."""
    basis = (report.value("F_report_basis") or report.value("F_std_report_basis") or "").lower()
    if basis.startswith("_abs_f"):
        return if_positive(_first(quantities, "annF_MSY", "Fstd_MSY"))
    return 1.0 if "fmsy" in basis else None


def _curve(report: Report, recruits: float, spawning: float) -> StockRecruit:
    section = report.section("PARAMETERS", "Active_Cnt", lambda line: " SR_" in line)
    values = dict(zip(section.words("Label").tolist(), section.numbers("Value").tolist(), strict=True))
    if "SR_BH_steep" not in values:
        raise Unsupported("a stock-recruit curve other than Beverton and Holt's (there is no SR_BH_steep)")
    steepness = float(finite(np.array(values["SR_BH_steep"]), "SR_BH_steep"))
    return StockRecruit(recruits, spawning, steepness, 1.0, if_positive(values.get("SR_sigmaR", 0.0)))


def _fleet_names(report: Report, fleets: list[str]) -> tuple[str, ...]:
    section = report.section("CATCH", "Obs")
    known = {row[0]: row[1][:60] for row in section.rows if len(row) > 1}
    names = [known.get(fleet, f"Fleet_{fleet}") for fleet in fleets]
    counts = Counter(name.casefold() for name in names)
    return tuple(
        f"{name}_{fleet}" if counts[name.casefold()] > 1 else name for name, fleet in zip(names, fleets, strict=True)
    )


class _Biology:
    """Each morph's biology in the last year, to be averaged by the morphs' numbers at each age."""

    def __init__(self, report: Report, ages: Integers, morphs: np.ndarray, numbers: Floats) -> None:
        self.section, names = report.section("Biology_at_age_in_endyr", "Mat*Fecund"), list(dict.fromkeys(morphs))
        if len(names) > _MOST_MORPHS:
            raise Unreadable(f"it has over {_MOST_MORPHS} morphs")
        self.rows = np.array(
            [np.flatnonzero(self.section.words("Morph") == name)[: len(ages)] for name in names], dtype=object
        )
        if self.rows.shape != (len(names), len(ages)):
            raise Unreadable(f"{self.section.name} does not have every age of every morph")
        self.rows = self.rows.astype(np.int64)
        fish = np.array([numbers[morphs == name].sum(axis=0) for name in names]) + 1e-200
        self.shares = fish / fish.sum(axis=0)
        is_male = self.section.words("Sex", "Gender")[self.rows[:, 0]] == "2"
        for column, what in (("M", "natural mortality"), ("Len_Mid", "growth")) if 0 < is_male.mean() < 1 else ():
            male, female = (self._of(column)[each].mean(axis=0) for each in (is_male, ~is_male))
            if not np.allclose(male, female, rtol=_SEXES_ALIKE, atol=0):
                raise Unsupported(f"sexes that differ in {what}")

    def _of(self, column: str) -> Floats:
        return self.section.numbers(column)[self.rows]

    def mean(self, column: str, otherwise: str = "") -> Floats:
        """`otherwise` stands in where the column has no number, as for an age that a fleet never catches."""
        values = self._of(column)
        values = np.where(np.isnan(values), self._of(otherwise), values) if otherwise else values
        return (finite(values, f"{column} in {self.section.name}") * self.shares).sum(axis=0)

    def length_cvs(self) -> Floats:
        cvs = divide(self._of("SD_Mid"), self._of("Len_Mid"), 0.1)
        return np.clip((finite(cvs, f"SD_Mid in {self.section.name}") * self.shares).sum(axis=0), 1e-3, 5)


def _dead_at_age(
    report: Report, is_wanted: Callable[[str], object], years: Integers, fleets: list[str], ages: int
) -> Floats:
    """Years × fleets × ages."""
    section = report.section("CATCH_AT_AGE", "Era", is_wanted)
    is_dead = section.words("Type") == "dead" if "Type" in section.header else True
    section = section.where(is_dead & (section.words("Era") == "TIME"))
    fish, year_of, fleet_of = (
        finite(section.by_age(ages), "the catch at age"),
        section.numbers("Yr"),
        section.words("Fleet"),
    )
    return np.array([[fish[(year_of == year) & (fleet_of == fleet)].sum(axis=0) for fleet in fleets] for year in years])


def _fishing_mortality(dead: Floats, numbers: Floats, natural_mortality: Floats) -> Floats:
    """Solve Baranov's equation for each age's F by bisection, and share it by the fleets' catches."""
    total, low, high = dead.sum(axis=1), np.zeros_like(numbers), np.full_like(numbers, 50.0)
    for _ in range(70):
        middle = (low + high) / 2
        is_low = middle * dead_per_f(numbers, natural_mortality + middle) < total
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    return dead * divide(low, total)[:, None]
