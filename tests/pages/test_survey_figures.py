"""The figures of the surveys and the stock's fit, and that their headlines agree with them."""

import math
import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.app import PAGES
from baglimit.components.reports.bags import figures, lengths
from baglimit.components.reports.effort import effects
from baglimit.components.reports.stock import biology, checks
from baglimit.engine import Rank, bags, effort, harvest, load_example, rank_of
from baglimit.engine.data import bags_input, effort_input, harvest_input
from baglimit.engine.data.inputs.bag_lengths import tied_lengths
from baglimit.engine.results import Uncertain
from baglimit.engine.stock import Comparison
from tests.engine.stock.stocks import example, fitted, sampled
from tests.support import data_set, refusal


def shown(name, data, tab, **query):
    page = next(page for page in PAGES if page.name == name)
    view = page.show(page.state({"data": data, "tab": tab, **query}))
    return view, {block.name: block for block in view.blocks}


def number(text):
    return float(re.sub(r"[^\d.-]", "", text.replace("−", "-")))


class TestBags:
    def test_the_headline_is_of_all_trips(self):
        table = load_example("bag-surveys").tables["bags"]
        over = table["trips"][table["kept"] > table["bag_limit"]].sum() / table["trips"].sum()
        view, _ = shown("bags", "bag-surveys", "bags")
        assert f"{over:.1%} of trips end over the limit" in view.sentence
        assert "48%" not in view.sentence
        assert re.search("Among the anglers who catch more than the limit.* 48%", view.remark)

    @pytest.mark.parametrize(("heaped", "rank"), [(0.02, Rank.ADVISORY), (0.1, Rank.CRITICAL)])
    def test_a_misfit_beyond_chance_is_always_told(self, heaped, rank):
        shares = 0.5 ** np.arange(1, 13)
        shares[[1, 2]] += [-heaped, heaped]
        fit = bags.fit(bags_input(data_set(bags=pd.DataFrame({"kept": range(12), "trips": (5e4 * shares).round()}))))
        assert [rank_of(warning) for warning in fit.warnings if "more than chance" in warning] == [rank]
        assert figures.surveys_table(fit).shown.iloc[0, -1] == "under 0.001"

    def test_lengths_by_bag(self):
        trips = "trip,anglers,kept\nA1,1,1\nB1,2,2\nC1,2,2\nD1,2,6\nE1,1,0\nF1,2,3\n"
        fish = "trip,length\nA1,30\nB1,32\nB1,34\nC1,40\nD1,50\nD1,52\nF1,45\nZ1,60\n"
        tied = tied_lengths(data_set({"current_bag_limit": 3}, trips=trips, lengths=fish))
        spread, means = (chart.numbers for chart in lengths.charts(tied))
        assert means["bag"].tolist() == ["Up to 1", "Over 1 to 2", "The limit or more"]
        assert means["mean_length"].tolist() == [34, 45, 51]
        # The three trips miss the mean by −4, −2 and 6 cm in all, and Student's t with 2 degrees of freedom is 2.92.
        assert means["high"][0] == approx(34 + 2.92 * math.sqrt(3 / 2 * 56) / 4, abs=0.001)
        assert means["high"][1:].isna().all()
        assert spread.groupby("bag")["share"].sum().tolist() == approx([1, 1, 1])
        assert lengths.warnings(tied)[0].startswith("1 of the 8 measured fish")

    def test_lengths_with_no_trip_say_what_to_add(self):
        assert "column called trip" in refusal(tied_lengths, load_example("bag-surveys"))


class TestEffort:
    def test_the_trend_line_and_the_index_each_have_their_own_change(self):
        view, charts = shown("effort", "ramp-counts", "index", region="Gulf")
        rows = charts["index-2"].numbers.set_index("year")
        said = {figure.label.partition(",")[0]: number(figure.value) / 100 for figure in view.key_figures}
        for label, column in (("Index", "estimate"), ("Trend line", "trend_line")):
            assert said[label] == approx(rows[column][2008] / rows[column][1991] - 1, abs=0.001)

    def test_many_ramps_are_named_in_a_table_and_only_a_few_are_drawn(self):
        ramps = {f"Ramp {i}": Uncertain(i, 0.5 * i, 2 * i) for i in range(1, 219)}
        fit = SimpleNamespace(effects={"ramp": ramps}, share_effects={})
        chart, table = effects.small_multiples(fit)
        assert chart.figure["layout"]["yaxis"]["ticktext"] == [f"Ramp {i}" for i in range(218, 210, -1)]
        assert len(table.shown) == 218

    def test_raw_counts(self):
        dates = pd.date_range("2024-01-01", "2024-02-29")
        counts = pd.DataFrame({"date": dates, "ramp": "A", "fishing": dates.day})
        weather = pd.DataFrame({"date": dates[:40], "wind_speed": [5] * 10 + [20] * 30})
        found = effort.raw_counts(effort_input(data_set(counts=counts, weather=weather)))
        found = found.set_index(["factor", "level", "group"])
        # January's weekends are the 6th, 7th, 13th, 14th, 20th, 21st, 27th and 28th.
        assert found.loc[("month", 1, "weekend"), ["counts", "mean", "median"]].tolist() == [8, 17, 17]
        assert found.loc[("wind_speed", "0-11", "all"), ["counts", "mean"]].tolist() == [10, 5.5]
        assert found.loc["wind_speed"]["counts"].sum() == 40
        assert "hour" not in found.index

    def test_the_checks_are_in_plain_words(self):
        _, parts = shown("effort", "ramp-counts", "checks")
        text = " ".join(part.shown.to_string() for part in parts.values() if hasattr(part, "shown"))
        assert not re.search(r"quadrature|ᵀ|_|\de-\d", text + checks.convergence_note(fitted()))


class TestHarvest:
    def test_the_table_adds_up_to_the_headline(self):
        view, parts = shown("harvest", "aerial-survey", "table")
        rows = parts["strata-table"].numbers
        strata = rows["estimate"][rows["daily_estimate"].notna()].sum() / 1000
        added = rows["estimate"][rows["area"].str.startswith("+")].sum() / 1000
        assert f"took {strata + added:,.0f} t" in view.sentence
        assert f"add to {strata:,.0f} t" in view.remark
        assert rows["estimate"].iloc[-1] / 1000 == approx(strata + added)

    def test_the_seasons_draws_add_up_to_the_total_s(self):
        found = harvest.estimate_harvest(harvest_input(load_example("aerial-survey")), 20)
        draws = found.season_draws["boats"]
        assert draws.sum(axis=1).tolist() == approx(found.unadjusted_draws["boats"])
        assert draws.mean().tolist() == approx(found.seasons.query("measure == 'boats'")["mean"].tolist())

    def test_the_least_days_hold(self):
        view, parts = shown("harvest", "aerial-survey", "planner")
        assert parts["plan"].numbers["best_days"].min() == 2
        assert "2 of 151 days" in view.remark
        view, parts = shown("harvest", "aerial-survey", "planner", least_days="6")
        days = parts["plan"].numbers["best_days"]
        assert (days.min(), days.sum(), view.remark, parts["budget"].numbers["days"].min()) == (6, 45, "", 24)
        assert shown("harvest", "aerial-survey", "planner", least_days="20")[1]["plan"].numbers["best_days"].sum() == 80

    def test_flights_and_ramps(self):
        flights = "date,area,time,boats\n2024-01-01,Bay,10:00,6\n2024-01-02,Bay,10:00,4\n"
        interviews = (
            "date,area,ramp,start,end,returned,status,cod\n2024-01-01,Bay,N,08:00,12:00,12:30,interviewed,3\n"
            "2024-01-01,Bay,S,09:00,11:00,11:30,interviewed,2\n2024-01-02,Bay,N,09:00,11:00,11:30,interviewed,4\n"
            "2024-01-02,,N,,,15:00,not_fishing,\n2024-01-02,,N,,,14:00,refused,\n"
        )
        survey = harvest_input(data_set({"species": "cod"}, flights=flights, interviews=interviews))
        flown = harvest.aerial_counts(survey)
        assert flown[["aerial_count", "boats_at_flight"]].to_numpy().tolist() == [[6, 2], [4, 1]]
        assert flown["slope"].tolist() == approx([(6 * 2 + 4 * 1) / (2**2 + 1)] * 2)
        columns = ["ramp", "days", "boats", "refused", "answered_share", "cod_number"]
        assert harvest.ramp_summary(survey)[columns].to_numpy().tolist() == [
            ["N", 2, 4, 1, 0.75, 7],
            ["S", 1, 1, 0, 1, 2],
        ]


def test_the_trips_table_holds_the_headline():
    view, parts = shown("trips", "black-sea-bass", "table", bag_limit="2")
    row, column = view.cell
    assert parts["grid"].shown.iloc[row, 0] == "2"
    assert parts["grid"].shown.iloc[row, column + 1] == view.key_figures[0].value.for_all()[row, column]


class TestStock:
    def test_each_age_sample_has_a_panel(self):
        chart = next(part for part in checks.fits(fitted()) if part.name.startswith("ages-by-year"))
        assert [label["text"] for label in chart.figure["layout"]["annotations"]] == [*map(str, range(1998, 2011, 2))]
        assert [trace["y"].sum() for trace in chart.figure["data"]] == approx([1] * 14)

    def test_the_trace_holds_each_draw_once_in_order(self):
        rows = checks.posteriors(fitted(), sampled())[-1].numbers
        assert sorted(rows["current_biomass_t"]) == sorted(sampled().biomass_draws_t[:, -1])
        assert rows.set_index(["chain", "step"]).index.is_monotonic_increasing
        assert not rows.duplicated(["chain", "step"]).any()

    def test_estimated_year_classes_are_told_from_predicted_ones(self):
        estimated, predicted, _ = biology.year_classes(example("simulated-stock"), None)[1].figure["data"]
        assert (sorted(estimated["text"]), estimated["marker"]["symbol"]) == ([*range(1984, 2021)], "circle")
        assert (len(predicted["text"]), predicted["marker"]["symbol"]) == (60 - 37, "circle-open")

    def test_long_names_of_runs_have_room(self):
        runs = pd.DataFrame(
            {"run": ["Selectivity of the inshore commercial trawl halves by age 25"] * 14, "status": 1.2}
        )
        layout = checks.comparison(Comparison(runs, runs, ()), "sensitivity", "")[0].figure["layout"]
        lines = layout["yaxis"]["ticktext"][0].count("<br>") + 1
        assert (layout["meta"]["height"] - 50) / 14 > 1.3 * layout["font"]["size"] * lines
