"""Reading the output of Stock Synthesis, BAM and ASAP, against the stock that the files were written from."""

import gzip
import random
import re
from functools import cache, partial

import numpy as np
import pytest
from pytest import approx

from baglimit.engine import InputError, read_data_set, stock
from baglimit.engine.data import accepted_input
from baglimit.engine.data.assessments import r_text, read_assessment
from baglimit.engine.data.assessments.faults import Unreadable
from baglimit.engine.data.writer import csv_files, plain_tables, to_xlsx, to_zip
from baglimit.engine.stock.accepted import checks
from tests import assessment_files as files
from tests.assessment_files import LAST
from tests.support import ROOT, critical_warnings, refusal

PROGRAMS = {
    "3.30": ("Report.sso", files.report_sso, {"first_age": 0, "spawn_time": 0.0}),
    "3.24": ("Report.sso", partial(files.report_sso, "3.24", areas=2), {"first_age": 0, "spawn_time": 0.0}),
    "BAM": ("bam.rdat", files.bam_rdat, {"bias": 1.1}),
    "ASAP": ("BASE.RDAT", files.asap_rdat, {}),
}
REAL = ROOT.parent / "shared" / "real" / "assessments" / "data"


@cache
def text_of(program):
    return PROGRAMS[program][1]()


@cache
def read(program):
    return read_data_set({PROGRAMS[program][0]: text_of(program).encode()})


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_file_gives_its_history_and_projects_as_its_own_model_would(program):
    found, truth = accepted_input(read(program)), files.stock(**PROGRAMS[program][2], ahead=lambda *_: 0.5, years=9)
    assert found.past.spawning == approx([truth.spawning[year] for year in range(files.FIRST, LAST + 1)], rel=1e-5)
    assert found.depletion == approx(truth.spawning[LAST] / truth.unfished, rel=1e-5)
    assert found.fleet_catch_t.sum() == approx(sum(truth.catch[LAST].values()), rel=1e-5)
    future = stock.project(found, years=8, f_multiplier=0.5)
    assert future.spawning_draws[0] == approx([truth.spawning[year] for year in future.years], rel=1e-5)
    assert future.catch_t.sum(axis=1) == approx(
        [sum(truth.catch[year].values()) for year in future.years[:-1]], rel=1e-5
    )
    assert checks.differences(found.checks).abs().max() < 1e-5
    assert (checks.FORECAST in set(found.checks["check"])) == (program != "ASAP")
    assert ("2 areas" in critical_warnings(found)) == (program == "3.24")


@pytest.mark.parametrize("program", ["3.30", "3.24", "BAM"])
def test_fleets_lengths_and_reference_points_are_the_file_s(program):
    found = accepted_input(read(program))
    assert (found.fleets.names, found.recreational, found.f_msy) == (files.FLEETS, (), 0.2)
    assert found.fleets.f[:, -1] == approx([0.06, 0.2, 0], rel=1e-4)
    assert (found.past.kept_t[-1] > 0).tolist() == [True, True, False]
    assert found.biology.lengths_cm == approx([files.length_cm(age + 0.5) for age in found.biology.ages], rel=1e-5)
    assert found.spawning_msy == approx(0.3 * found.curve.unfished_spawning, rel=1e-5)
    assert (found.unit, found.spawning_cv) == (("t", None) if program == "BAM" else ("", approx(0.2)))


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: {"Report.sso.gz": gzip.compress(text.encode())},
        lambda text: {"run 7.txt": text.replace("\n", "\r\n").encode("utf-8-sig")},
        lambda text: {"Report.sso": text.encode("utf-16")},
        lambda text: {"run.zip": to_zip({"a/Report.sso": text.encode(), "a/Forecast-report.sso": b"#V3.30\n"})},
        lambda text: {"Report.sso": text.encode(), "CompReport.sso": b"#V3.30\n"},
    ],
)
def test_however_a_file_was_saved_it_gives_the_same_tables(saved):
    assert read_data_set(saved(text_of("3.30"))).tables_hash == read("3.30").tables_hash


def test_its_tables_are_stored_and_downloaded_like_any_other():
    tables, first = plain_tables(read("BAM")), accepted_input(read("BAM"))
    for again in (csv_files(tables), {"walleye.xlsx": to_xlsx(tables)}):
        found = accepted_input(read_data_set(again))
        assert stock.project(found).spawning_draws == approx(stock.project(first).spawning_draws, rel=1e-12)
        assert read_data_set(again).fingerprint == read("BAM").fingerprint


def test_the_user_s_settings_win_over_the_file_s():
    given = {"bam.rdat": text_of("BAM").encode(), "settings.csv": b"setting,value\nrecruit_sd,0.9\n"}
    data = read_data_set(given, settings={"recreational_fleet": "rang; rAng.D"})
    assert (data.setting("recruit_sd"), data.sources["steepness"], data.name) == (0.9, "bam.rdat", "Invented walleye")
    assert accepted_input(data).recreational == ("rAng", "rAng.D")


@pytest.mark.parametrize(
    ("program", "pattern", "replacement", "named"),
    [
        ("3.30", "N_seasons: 1", "N_seasons: 4", "N_seasons"),
        ("3.30", "Spawn_month: 1", "Spawn_month: 7", "Spawn_month"),
        ("3.30", r"\(0,1\): 0", "(0,1): 1", "Empirical_wt_at_age"),
        ("3.24", "Dest_area\n", "Dest_area\n1 1 1 2\n", "MOVEMENT"),
        ("3.30", r"\n1 1 2 2 (?=\d+ 1 [BM])", "\n1 2 2 2 ", "Bio_Pattern"),
        ("3.30", r"\n1 2 2 0.22 ", "\n1 2 2 0.3 ", "sexes that differ in natural mortality"),
        ("3.30", "SR_BH_steep", "SR_Ricker_beta", "SR_BH_steep"),
        ("3.30", r"\n.* B FORE .*", "", "forecast"),
        ("3.30", "\nCATCH_AT_AGE", "\nOTHER", "no CATCH_AT_AGE section"),
        ("3.30", "#V3.30", "#V3.10", "3.10"),
        ("3.30", "SR_BH_steep 0.7", "SR_BH_steep -1.#IND", "SR_BH_steep is missing, or is not a number"),
        ("BAM", "BH-steep", "Ricker", "rec.model"),
        ("BAM", "rec.lag = 1", "rec.lag = 0", "rec.lag"),
        ("BAM", '"mm"', '"in"', "units.length"),
        ("BAM", "spawn.time = 0.25", "spawn.time = 0", "self-check fails. Last spawning biomass"),
        ("BAM", r"BH.R0 = \d+", "BH.R0 = 310000", "self-check fails. Unfished"),
        ("BAM", "BH.steep = 0.7", "BH.steep = NA", "parms$BH.steep"),
        ("BAM", "BH.steep = 0.7", "BH.steep = 7", "steepness of 7"),
        ("BAM", "styr = 2006", 'styr = system("ls")', 'function "system", and code is never run'),
        ("ASAP", "nfleets = 1", "nfleets = 2", "nfleets"),
        ("ASAP", "isfecund = 0", "isfecund = 1", "isfecund"),
        ("ASAP", r"discarded.fleet1 = structure\(c\(0", "discarded.fleet1 = structure(c(0.1", "FAA.discarded"),
    ],
)
def test_what_cannot_be_represented_is_refused_by_name(program, pattern, replacement, named):
    text = re.sub(pattern, replacement, text_of(program))
    assert named in refusal(read_data_set, {PROGRAMS[program][0]: text.encode()})


def test_two_assessments_or_a_side_file_alone_are_refused():
    both = {"a.rdat": text_of("BAM").encode(), "b.rdat": text_of("ASAP").encode()}
    assert "several assessments: a.rdat, b.rdat" in refusal(read_data_set, both)
    assert "main Report.sso" in refusal(read_data_set, {"Forecast-report.sso": b"#V3.30\nForecast\n"})


def test_r_text_is_read_as_r_would():
    found = r_text.parse("""# a comment\nstructure(list(a = c(1e+002, NA, -1.#IND), `b c` = 2:4, d = 'x#y', e = NULL,
        f = structure(c(1L, 2L), dim = 1:2)), class = "data.frame")""")
    a, b, d, e, f = found.parts
    assert found.names == ["a", "b c", "d", "e", "f"]
    assert np.array_equal(a.values, [100, np.nan, np.nan], equal_nan=True)
    assert (b.values.tolist(), d.texts, e.values, f.attributes["dim"].texts) == ([2, 3, 4], ["x#y"], [], ["1", "2"])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("list(" * 100_000, "nested more than 30"),
        ("list(1:1e12)", "range"),
        ("list(" + "1:9000000," * 50, "10,000,000 numbers"),
        ('list("' + "a" * 100_000, "not closed"),
        ("list(1) + 2", "after its end"),
    ],
    ids=lambda text: text[:12],
)
def test_r_text_past_a_limit_is_refused(text, named):
    with pytest.raises(Unreadable, match=named):
        r_text.parse(text)


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_damaged_file_is_refused_or_passes_its_self_check(program):
    chance, refused = random.Random(program), 0
    junk = [
        "",
        "NA",
        "nan",
        "-1",
        "0",
        "1e400",
        "1e-320",
        "(",
        ")",
        ",",
        '"',
        "=",
        "\n",
        "\n\n",
        "c(",
        "_",
        "\0",
        "9" * 30,
    ]
    for _ in range(40):
        parts = re.split(r"([ ,\n])", text_of(program))
        for _ in range(chance.choice([1, 1, 3])):
            start = chance.choice([chance.randrange(len(parts)), chance.randrange(min(600, len(parts)))])
            parts[start : start + chance.choice([1, 1, 1, 2, 40, 10**6])] = [chance.choice(junk)]
        try:
            tables, settings = read_assessment(PROGRAMS[program][0], "".join(parts).encode())
        except InputError:
            refused += 1
            continue
        at_age, truth = tables["stock_at_age"], files.stock(**PROGRAMS[program][2])
        assert settings["unfished_spawning_biomass"] == approx(truth.unfished, rel=0.011)
        assert at_age["numbers"][1:] @ at_age["weight"][1:] > 0
    assert refused > 5


@pytest.mark.skipif(not REAL.exists(), reason="the real assessments are not here")
@pytest.mark.parametrize(
    ("path", "depletion", "catch_t"),
    [
        ("ss-gulf-red-snapper", 0.18379, 7237.95),
        ("bam-sa/gag.rdat.gz", 0.030162, 260.943),
        ("asap-gb-haddock", 6.1944, 16647.2),
    ],
)
def test_real_assessments_give_their_own_figures(path, depletion, catch_t):
    found = accepted_input(read_data_set(REAL / path))
    assert (found.depletion, found.fleet_catch_t.sum()) == approx((depletion, catch_t), rel=1e-4)
