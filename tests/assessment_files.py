"""One invented stock, run by plain loops that share no code with the engine, and written out as each program would."""

from functools import cache
from math import exp
from types import SimpleNamespace

FIRST, LAST, OLDEST = 2006, 2025, 12
FLEETS = ("cNet", "rAng", "rAng.D")
R0, STEEPNESS, M, LENGTH_CV, POUND = 300.0, 0.7, 0.22, 0.1, 0.45359237


def length_cm(age):
    return 66 * (1 - exp(-0.22 * (age + 0.6)))


def kilos(age):
    return 6e-6 * length_cm(age) ** 3.14


def output(age):
    return 0.5 * kilos(age) * (age >= 4)


def last_f(fleet, age):
    return {"cNet": 0.06 * (age >= 4), "rAng": 0.2 / (1 + exp(7 - 2 * age)), "rAng.D": 0.015 * (2 <= age <= 3)}[fleet]


def curve(spawning, unfished):
    return R0 * 4 * STEEPNESS * spawning / ((1 - STEEPNESS) * unfished + (5 * STEEPNESS - 1) * spawning)


@cache
def stock(first_age=1, spawn_time=0.25, bias=1.0, ahead=lambda fleet, age: 1.0, years=3):
    """The fitted years, then `years` more with recruits on the curve and the last F times `ahead`."""
    ages = range(first_age, OLDEST + 1)
    virgin = {age: R0 * exp(-M * (age - first_age)) / (1 - exp(-M) * (age == OLDEST)) for age in ages}
    unfished = sum(virgin[age] * output(age) * exp(-spawn_time * M) for age in ages)
    run = SimpleNamespace(ages=ages, virgin=virgin, unfished=unfished, numbers={}, f={}, dead={}, catch={}, spawning={})
    fish, spawning = dict(virgin), unfished
    for year in range(FIRST, LAST + years + 1):
        effort = min(1, 0.3 + 0.7 * (year - FIRST) / (LAST - FIRST))
        f = {(g, a): last_f(g, a) * (effort if year <= LAST else ahead(g, a)) for g in FLEETS for a in ages}
        z = {age: M + sum(f[fleet, age] for fleet in FLEETS) for age in ages}
        parents, spawning = spawning, sum(fish[age] * output(age) * exp(-spawn_time * z[age]) for age in ages)
        luck = (0.7, 1.3, 1.0, 1.2, 0.8)[year % 5] if year <= LAST else 1
        fish[first_age] = bias * luck * curve(parents if first_age else spawning, unfished)
        dead = {(g, a): fish[a] * f[g, a] / z[a] * (1 - exp(-z[a])) for g, a in f}
        run.numbers[year], run.f[year], run.dead[year], run.spawning[year] = fish, f, dead, spawning
        run.catch[year] = {fleet: sum(dead[fleet, age] * kilos(age + 0.5) for age in ages) for fleet in FLEETS}
        left = {age: fish[age] * exp(-z[age]) for age in ages}
        fish = {age: left.get(age - 1, 0) + left[age] * (age == OLDEST) for age in ages}
    return run


def _lines(*rows):
    return "".join(
        " ".join(f"{cell:.7g}" if isinstance(cell, float) else str(cell) for cell in row) + "\n" for row in rows
    )


def report_sso(version="3.30", areas=1):
    """Each area has an equal share of the fish, in two sexes that are alike."""
    run, is_new, places = stock(0, 0.0), version == "3.30", range(1, areas + 1)
    ages, years, sex, ssb = list(run.ages), list(run.numbers), "Sex" if is_new else "Gender", "SSB" if is_new else "SPB"
    fleets = list(enumerate(FLEETS, 1))

    def era(year):
        return "TIME" if year <= LAST else "FORE"

    def catches(year):
        return [run.catch[year][name] * kept / areas for _, name in fleets for kept in (1, name != "rAng.D")]

    numbers = [(FIRST - 2, "VIRG", run.virgin), *((year, era(year), run.numbers[year]) for year in years)]
    kind = ["dead"] * is_new
    sections = {
        "DEFINITIONS": [("N_seasons:", 1), ("Spawn_month:", 1), ("Empirical_wt_at_age(0,1):", 0)]
        if is_new
        else [("N_seasons", 1)],
        "PARAMETERS": [("Num Label Value Active_Cnt",), (1, "SR_BH_steep", STEEPNESS, "_"), (2, "SR_sigmaR", 0.5, "_")],
        "DERIVED_QUANTITIES": [
            ("F_report_basis: _abs_F",),
            ("Label Value StdDev",),
            (f"{ssb}_{LAST}", run.spawning[LAST], 0.2 * run.spawning[LAST]),
            *((f"F_{year}", run.f[year]["rAng", OLDEST] + run.f[year]["cNet", OLDEST], 0) for year in years),
            ("SSB_MSY", 0.3 * run.unfished, 0),
            ("Dead_Catch_MSY" if is_new else "TotYield_MSY", 55.0, 0),
            ("annF_MSY" if is_new else "Fstd_MSY", 0.2, 0),
        ],
        "MOVEMENT": [(" Seas Gpattern Source_area Dest_area",)],
        "CATCH": [("Fleet Name Yr Obs",), *((place, name, LAST, 1) for place, name in fleets)],
        "TIME_SERIES": [
            (
                "Area Yr Era Seas SpawnBio Recruit_0",
                *(f"{part}(B):_{place}" for place, _ in fleets for part in ("dead", "retain")),
            ),
            *((area, FIRST - 2, "VIRG", 1, run.unfished / areas, R0 / areas, *[0] * 6) for area in places),
            *(
                (area, year, era(year), 1, run.spawning[year] / areas, run.numbers[year][0] / areas, *catches(year))
                for area in places
                for year in years
            ),
        ],
        "NUMBERS_AT_AGE": [
            ("Area Bio_Pattern", sex, "Morph Yr Seas Beg/Mid Era", *ages),
            *(
                (area, 1, morph, morph, year, 1, part, name, *(fish[age] / 2 / areas * (part == "B") for age in ages))
                for area in places
                for morph in (1, 2)
                for year, name, fish in numbers
                for part in "BM"
            ),
        ],
        "CATCH_AT_AGE": [
            ("Area Fleet", sex, *["Type"] * is_new, "Morph Yr Seas Era", *ages),
            *(
                (
                    area,
                    place,
                    morph,
                    *kind,
                    morph,
                    year,
                    1,
                    era(year),
                    *(run.dead[year][name, age] / 2 / areas for age in ages),
                )
                for area in places
                for place, name in fleets
                for morph in (1, 2)
                for year in years
            ),
        ],
        "Biology_at_age_in_endyr" + "_with_CV=F(A)" * (not is_new): [
            (
                "Seas Morph",
                sex,
                "M Len_Mid SD_Mid Wt_Beg Wt_Mid Mat*Fecund",
                *(f"SelWt:_{place} RetWt:_{place}" for place, _ in fleets),
            ),
            *(
                (
                    1,
                    morph,
                    morph,
                    M,
                    length_cm(age + 0.5),
                    LENGTH_CV * length_cm(age + 0.5),
                    kilos(age),
                    kilos(age + 0.5),
                    2 * output(age) * (morph == 1),
                    *[kilos(age + 0.5), "-1.#IND"] * 3,
                )
                for morph in (1, 2)
                for age in ages
            ),
        ],
    }
    index = "".join(f"X {name}\n" for name in sections)
    return f"#V{version}.1\n{index}" + "".join(f"\n{name}\n{_lines(*rows)}" for name, rows in sections.items())


def _r(value):
    """As ADMB2R writes it. A dict of years to dicts of ages is a matrix."""
    if isinstance(value, dict) and all(isinstance(name, str) for name in value):
        parts = ",\n".join(f"{name} = {_r(part)}" for name, part in value.items())
        return f"structure(list(\n{parts}),\n.Names = {_r(list(value))})\n"
    if isinstance(value, dict):
        rows, columns = list(value), list(next(iter(value.values())))
        cells, names = (
            [value[row][column] for column in columns for row in rows],
            [[*map(str, rows)], [*map(str, columns)]],
        )
        shape = f".Dim = {_r([len(rows), len(columns)])}, .Dimnames = list({_r(names[0])}, {_r(names[1])})"
        return f"structure({_r(cells)},\n{shape})"
    if isinstance(value, list):
        return f"c({', '.join(map(_r, value))})"
    return "NA" if value is None else f'"{value}"' if isinstance(value, str) else f"{value:.7g}"


def _file(parts):
    return f"### This file written with ADMB2R version 1.15\n\n{_r(parts)}"


def _by_year(run, cell, last=LAST):
    return {year: {age: cell(year, age) for age in run.ages} for year in range(FIRST, last + 1)}


def _total_f(run):
    return _by_year(run, lambda year, age: sum(run.f[year][fleet, age] for fleet in FLEETS))


def bam_rdat():
    run, fitted = stock(bias=1.1), range(FIRST, LAST + 1)
    estimates, ahead = {}, list(run.numbers)[len(fitted) :]
    for fleet in FLEETS:
        name = f"{'D' if fleet.endswith('.D') else 'L'}%s.{fleet.removesuffix('.D')}"
        estimates[name % "n"] = _by_year(run, lambda year, age, fleet=fleet: 1000 * run.dead[year][fleet, age])
        estimates[name % "w"] = _by_year(run, lambda y, a, fleet=fleet: run.dead[y][fleet, a] * kilos(a + 0.5) / POUND)
    parms = {
        "styr": FIRST,
        "endyr": LAST,
        "spawn.time": 0.25,
        "BH.R0": 1000 * R0,
        "SSB0": run.unfished,
        "BH.steep": STEEPNESS,
        "BH.biascorr": 1.1,
        "R.sigma.par": 0.44,
        "rec.lag": 1,
        "SSBmsy": 0.3 * run.unfished,
        "msy.klb": 120.0,
        "Fmsy": 0.2,
    }
    at_age = {
        "M": lambda age: M,
        "wgt.mt": lambda age: kilos(age) / 1000,
        "reprod": lambda age: output(age) / 1000,
        "length": lambda age: 10 * length_cm(age + 0.5),
        "length.cv": lambda age: LENGTH_CV,
    }
    return _file(
        {
            "info": {
                "species": "Invented walleye",
                "rec.model": "BH-steep",
                "units.length": "mm",
                "units.ssb": "metric tons",
            },
            "parms": parms,
            "N.age": _by_year(run, lambda year, age: 1000 * run.numbers[year][age], LAST + 1),
            "F.age": _total_f(run),
            "size.age.fishery": {
                f"wholewgt.{each}.lb": _by_year(run, lambda _, age: kilos(age + 0.5) / POUND) for each in FLEETS
            },
            "t.series": {
                "year": [*fitted, LAST + 1],
                "SSB": [*(run.spawning[year] for year in fitted), None],
                "F.full": [*(row[OLDEST] for row in _total_f(run).values()), None],
            },
            "a.series": {name: [of(age) for age in run.ages] for name, of in at_age.items()},
            "CLD.est.mats": estimates,
            "projection": {
                "year": ahead,
                "SSB.proj": [run.spawning[year] for year in ahead],
                "L.klb.proj": [sum(run.catch[year].values()) / POUND for year in ahead],
            },
        }
    )


def asap_rdat():
    run, fitted = stock(), range(FIRST, LAST + 1)
    return _file(
        {
            "info": {"program": "ASAP3"},
            "parms": {"styr": FIRST, "endyr": LAST, "nfleets": 1},
            "options": {"isfecund": 0, "frac.yr.spawn": 0.25},
            "WAA.mats": {
                "WAA.catch.fleet1": _by_year(run, lambda _, a: kilos(a + 0.5)),
                "WAA.jan1": _by_year(run, lambda _, a: kilos(a)),
            },
            "M.age": _by_year(run, lambda *_: M),
            "fecundity": _by_year(run, lambda _, age: output(age)),
            "N.age": _by_year(run, lambda year, age: run.numbers[year][age]),
            "catch.pred": {1: {year: sum(run.catch[year].values()) for year in fitted}},
            "fleet.FAA": {"FAA.directed.fleet1": _total_f(run), "FAA.discarded.fleet1": _by_year(run, lambda *_: 0)},
            "SSB": [run.spawning[year] for year in fitted],
            "SR.parms": {"SR.S0": run.unfished, "SR.R0": R0, "SR.steepness": STEEPNESS},
        }
    ).replace("\n", "\r\n")
