import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine import limits, load_example, plan, read_data_set
from baglimit.engine.data import limits_input, plan_input
from baglimit.engine.data.inputs.pooled import pooled
from baglimit.engine.data.species import side_by_side
from baglimit.engine.limits import Rule
from baglimit.engine.options import Target
from baglimit.engine.plan import Regulation
from tests.engine.limits.parties import Fleet
from tests.engine.plan.coasts import LIMITS, RULES, affected, coast, kept, records
from tests.support import critical_warnings, data_set, refusal

TRIPS = records()
FISH = pd.DataFrame({"length": [30, 35, 40] * 2, "kept": [20, 20, 10, 10, 10, 30], "region": [*"AAA", *"BBB"]})


def harvests(fishery, regulations=None):
    return plan.evaluate(fishery, regulations).groups["harvest_number"].to_dict()


def test_each_group_is_the_sum_of_its_records_under_its_own_rule():
    found = plan.evaluate(plan_input(coast(TRIPS)), {"A": Regulation(Rule(2)), "C": Regulation(Rule(3))})
    bags = TRIPS["region"].map({"A": 2, "B": 4, "C": 3})
    assert found.groups["harvest_number"].to_dict() == approx(
        kept(TRIPS, bags).groupby(TRIPS["region"]).sum().to_dict()
    )
    assert found.total["current_harvest_number"] == approx(TRIPS["expansion"] @ TRIPS["kept"])
    share = affected(TRIPS, bags).sum() / (TRIPS["expansion"] @ TRIPS["anglers"])
    assert found.total["trips_affected_share"] == approx(share)


def test_a_group_that_misses_a_year_divides_by_the_years_of_the_whole():
    trips = TRIPS.assign(year=np.where(TRIPS["region"] == "C", 2021, 2021 + TRIPS.index % 3))
    by_hand = (trips["expansion"] * trips["kept"]).groupby(trips["region"]).sum() / 3
    assert harvests(plan_input(coast(trips))) == approx(by_hand.to_dict())


@pytest.mark.parametrize("setting", ["trips", "harvest_number"])
def test_a_scale_belongs_to_the_whole(setting):
    total = plan.evaluate(plan_input(coast(TRIPS.drop(columns="expansion"), {setting: 50_000}))).total
    assert total[setting] == approx(50_000)
    assert total["harvest_number"] / total["trips"] == approx(TRIPS["kept"].sum() / TRIPS["anglers"].sum())


def test_all_groups_count_from_the_last_change_of_rule_or_season():
    trips = TRIPS.assign(year=2021 + TRIPS.index // 12 % 3)
    later = pd.DataFrame({"region": ["B"], "from": 2022, "bag_limit": 4, "closes": "12-15"})
    own = trips[trips["year"] >= 2022]
    fishery = plan_input(coast(trips, rules=pd.concat([RULES, later])))
    assert sum(harvests(fishery).values()) == approx(own["expansion"] @ own["kept"] / 2)
    assert fishery.current["B"].season.closes == "12-15"


def test_the_split_takes_in_whatever_the_rules_differ_by():
    fishery = plan_input(coast(TRIPS.assign(fleet=np.resize(["shore", "boat"], len(TRIPS)))), ["fleet"])
    assert fishery.current["boat/B"].rule == Rule(4)
    assert "split by that too" in " ".join(fishery.warnings)


def test_records_with_no_region_are_a_group_and_stay_in_the_total():
    trips = TRIPS.assign(region=TRIPS["region"].mask(TRIPS.index % 5 == 0))
    found = harvests(plan_input(data_set({"current_bag_limit": 6}, trips=trips)))
    assert (list(found)[-1], sum(found.values())) == ("no region", approx(trips["expansion"] @ trips["kept"]))


def test_a_thin_group_borrows_the_shape_of_its_bags_and_its_lengths():
    trips = TRIPS.head(170)
    fishery = plan_input(coast(trips, {"current_bag_limit": 6}, lengths=FISH))
    whole = limits_input(data_set({"current_bag_limit": 6}, trips=trips)).anglers.records
    assert [group.borrowed for group in fishery.groups] == [(), (), ("bags", "lengths")]
    assert fishery.groups[2].study.fishery.anglers.records.size == approx(whole.size, rel=1e-4)
    assert sum("thin groups borrow" in text and text.endswith(": C.") for text in fishery.warnings) == 2
    # With no limit to hide fish, a size limit takes its share of the lengths: the group's own, or everyone's.
    free = plan_input(data_set(trips=trips, lengths=FISH))
    found = plan.evaluate(free, dict.fromkeys(LIMITS, Regulation(Rule(None, 35)))).groups["harvest_number_change"]
    assert found.tolist() == approx([-0.4, -0.2, -0.3])


def test_lengths_are_borrowed_from_limits_no_stricter_and_cut_to_the_group_s_own():
    fish = pd.DataFrame({"length": [30, 35, 40, 40], "kept": [50, 30, 10, 500], "region": [*"AAAB"]})
    fishery = plan_input(coast(TRIPS, rules=RULES.assign(bag_limit="none", min_size=[30, 40, 35]), lengths=fish))
    found = plan.evaluate(fishery, {"C": Regulation(Rule(None, 40))})
    assert found.groups.loc["C", "harvest_number_change"] == approx(-30 / 40)


def test_no_data_is_not_zero():
    rules = pd.concat([RULES, pd.DataFrame({"region": ["D"], "from": 2020, "bag_limit": 3})])
    trips = TRIPS.assign(kept=TRIPS["kept"] * (TRIPS["region"] != "C"))
    found = plan.evaluate(plan_input(coast(trips, rules=rules)))
    assert list(found.groups.index) == list(LIMITS)
    assert "no records for D" in critical_warnings(found)
    assert "No fish was kept on the recorded trips of C (80)" in " ".join(found.warnings)
    assert found.total["trips"] == approx(trips["expansion"] @ trips["anglers"])


SPECIES = """trip,anglers,species,kept
1,2,Cod,6
1,2,Ling,1
2,1,Cod,2
3,3,Ling,9
4,4,,0
5,1,Cod,1
5,1,Ling,3
"""


@pytest.mark.parametrize("has_ids", [True, False])
def test_a_party_is_a_record_for_every_species(has_ids):
    text = SPECIES if has_ids else "\n".join(line.partition(",")[2] for line in SPECIES.splitlines())
    fishery = plan_input(data_set({"trips": 1100}, trips=text))
    found = plan.evaluate(fishery, {"Ling": Regulation(Rule(2))}, {"cod": Target(change=0), "Ling": Target(number=800)})
    assert found.groups[["trips", "harvest_number"]].to_numpy() == approx(np.array([[1100, 900], [1100, 900]]))
    assert (found.groups.loc["Ling", "trips_affected"], found.met) == (approx(400), (True, False))


def test_species_that_were_read_apart_can_share_a_plan():
    files = {"trips.csv": SPECIES.encode()}
    data = side_by_side([read_data_set(files, where={"species": name}) for name in ("Cod", "Ling")])
    groups = plan.evaluate(plan_input(data)).groups
    assert groups[["trips", "harvest_number"]].to_numpy() == approx(np.array([[11, 9], [11, 13]]))


def test_a_plan_of_one_group_is_the_limits_model():
    data, rule = load_example("walleye"), Rule(3, 17)
    total = plan.evaluate(plan_input(data), {"all": Regulation(rule)}).total
    alone = limits.predict(limits_input(data), rule)
    assert [total[name] for name in ("harvest_weight_kg", "dead_number", "trips_affected_share")] == approx(
        [alone.harvest_weight_kg, alone.dead_number, alone.trips_affected_share]
    )


def test_a_plan_matches_anglers_simulated_fish_by_fish():
    fleets = {
        "A": (Fleet(6000, seed=2), Rule(5, 14), Rule(3, 16)),
        "B": (Fleet(6000, rate=5), Rule(3, 15), Rule(4, 14)),
    }
    surveys = {name: fleet.survey(now).tables for name, (fleet, now, _) in fleets.items()}
    tables = {
        table: pd.concat(each[table].filter(["anglers", "length", "kept", "released"]).assign(region=name)
                         for name, each in surveys.items())
        for table in ("trips", "lengths")
    }  # fmt: skip
    rules = "region,from,bag_limit,min_size\nA,2020,5,14\nB,2020,3,15"
    data = data_set({"length_unit": "in"}, rules=rules, **tables)
    fishery, chosen = plan_input(data), {name: Regulation(new) for name, (_, _, new) in fleets.items()}
    truth = {name: fleet.harvest(new)[0] for name, (fleet, _, new) in fleets.items()}
    assert harvests(fishery, chosen) == approx(truth, rel=0.02)
    # The Stock page multiplies the pooled catch at length by the plan's ratios.
    whole = limits_input(pooled(data))
    ratios = plan.length_ratios(fishery, chosen).by_class(whole.classes)[0]
    today = tables["lengths"].groupby("length")["kept"].sum()
    assert today.to_numpy() @ ratios == approx(sum(truth.values()), rel=0.02)
    assert limits.predict(whole).harvest_number == approx(today.sum())


def test_too_many_groups_and_a_missing_column_are_refused():
    trips = TRIPS.assign(region=[f"R{row % 61}" for row in TRIPS.index])
    assert "there are 61 groups, and the limit is 60" in refusal(plan_input, data_set(trips=trips))
    assert "column fleet: This column is missing" in refusal(plan_input, coast(TRIPS), ["fleet"])
    assert 'no group called "Z"' in refusal(plan.evaluate, plan_input(coast(TRIPS)), {"Z": Regulation(Rule(1))})


def test_mrip_groups_add_up_to_noaa_s_total(real):
    data = read_data_set(real / "mrip-2018", where={"common": "SPOTTED SEATROUT"}, settings={"current_bag_limit": 15})
    fishery = plan_input(data, ["region", "fleet"])
    assert sum(harvests(fishery).values()) == approx(1_923_623, abs=0.5)
    assert "Georgia/charter" in [group.name for group in fishery.groups if group.borrowed]
