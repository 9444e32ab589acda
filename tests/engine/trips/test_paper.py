"""Appendix Tables 1 and 2 of the black sea bass analysis."""

from pytest import approx

from baglimit.engine import load_example
from baglimit.engine.data.inputs.trips import trips_input
from baglimit.engine.trips import discard_tables, predict

RECORDS = trips_input(load_example("black-sea-bass"))
TABLES = discard_tables(RECORDS, "private and charter")
UNDER_13_INCHES = [
    0.999699327, 0.905085467, 0.742092819, 0.629601623, 0.557751028, 0.510170201,
    0.477226287, 0.453537716, 0.435984062, 0.422665013, 0.412368621, 0.404290062,
]  # fmt: skip


def test_table_1():
    table = TABLES.selectivity
    assert table["share_undersize"].tolist() == approx(UNDER_13_INCHES, abs=1e-7)
    assert table["selectivity_undersize"].tolist()[3:] == approx([1, *UNDER_13_INCHES[4:]], abs=1e-7)
    assert table["selectivity_legal"].tolist() == approx(
        [0] * 4 + [1 - share for share in UNDER_13_INCHES[4:]], abs=1e-7
    )


def test_table_2():
    assert TABLES.discards["discards_undersize"].tolist() == approx(
        [49_563, 1_184_441, 5_296_819, 4_277_590, 860_554, 263_544, 69_298, 15_293, 3623, 1623, 614, 364], abs=0.5
    )
    # The share at the limit is known only to four figures, which is worth up to 3 fish.
    assert TABLES.discards["discards_legal"].tolist() == approx([0, 0, 0, 0, 7145, 2650, 795, 193, 49, 23, 9, 6], abs=1)
    assert [TABLES.undersize_total, TABLES.legal_total] == approx([12_023_327, 10_869], abs=1)
    assert TABLES.legal_share == approx(0.000903217, rel=2e-4)


def test_the_prediction_uses_the_tables_and_doubts_their_spread_of_lengths():
    found = predict(RECORDS)
    assert [fleet.share_at_limit for fleet in found.fleets.values()] == approx([0.032, 0.01047], rel=1e-4)
    assert found.fleets["private and charter"].legal_share == approx(0.000903217, rel=2e-4)
    assert [warning[:16] for warning in found.warnings] == ["A length_cv of 1"]
