from pytest import approx


def test_the_review_as_json_and_as_text(run, tmp_path):
    (tmp_path / "trips.csv").write_text("year,anglers,kept,released\n2020,2,10,0\n2021,2,2,0\n2022,2,4,6\n2023,2,1,4\n")
    (tmp_path / "rules.csv").write_text("from,bag_limit\n2015,6\n2022,2\n")
    (change,) = run("review", tmp_path, "--json").json["changes"]
    assert (change["year"], change["start"], change["rule_after"]["bag_limit"]) == (2022, "2022-01-01", 2)
    assert change["predicted_change"]["estimate"] == change["forecast_change"]["estimate"] == approx(-0.5)
    assert change["observed_change"]["estimate"] == approx(5 / 12 - 1)
    assert change["catch_rate_change"] == approx(0.25)
    assert change["years"]["2023"]["observed_change"] == approx(1 / 6 - 1)
    text = run("review", tmp_path).out
    assert "anglers kept 58% fewer fish a trip" in text
    assert "8 points off, and predicting no change would have been 58" in text
