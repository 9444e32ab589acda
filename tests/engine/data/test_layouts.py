"""Files as agencies lay them out, in words of their own. Each expected value was counted by hand."""

import io

import pandas as pd
import pytest
from openpyxl import Workbook

from baglimit.engine import InputError, Rank, rank_of, read_data_set
from baglimit.engine.data.reader import read_stored
from baglimit.engine.data.writer import csv_files, plain_tables


def read(files, table=None, **options):
    """Rows are parted by | here. The data set must also be the same once stored, and account for every row."""
    files = {"export.csv": files} if isinstance(files, str) else files
    files = {name: text.replace("|", "\n").encode() if isinstance(text, str) else text for name, text in files.items()}
    data = read_data_set(files, table=table, **options)
    stored = read_stored(csv_files(plain_tables(data)))
    for name, own in data.tables.items():
        again = stored.tables[name][own.columns].set_axis(own.index)
        pd.testing.assert_frame_equal(again.astype(object).fillna(-1), own.astype(object).fillna(-1))
    assert all(column.reason for source in data.account.sources for column in source.columns)
    return data


def first_rank(data):
    return [warning for warning in data.warnings if rank_of(warning) == Rank.CRITICAL]


def workbook(merged=(), **sheets):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in text.split("|"):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in row.split(",")])
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def kept_at_length(data):
    table = data.tables["lengths"]
    kept = table.assign(kept=table.get("kept", 1)).groupby(table["length"].round(6))["kept"].sum()
    return kept[kept > 0].to_dict()


LENGTHS = {
    "an unknown word for the count": "Length,Tally marks|30,3|31,2|32,1",
    "no word that we know": "length,stk|30,3|31,2|32,1",
    "French": "Longueur (cm);Effectif;Devenir|30;3;Conservé|31;2;Conservé|32;1;Conservé|28;7;Remis à l'eau",
    "Spanish": "Talla (cm);Cantidad;Destino|30;3;Retenido|31;2;Retenido|32;1;Retenido|28;7;Liberado",
    "German": "Länge;Anzahl;Verbleib|30;3;entnommen|31;2;entnommen|32;1;entnommen|28;7;zurückgesetzt",
    "a running number and a count": "Rec,FishLen,NumFish|1,30,3|2,32,1|3,31,2",
    "a page and a count": "Sheet no,Size class,# fish|7,30,3|7,31,2|8,32,1",
    "numbered fish": "Fish #,Length|1,30|2,30|3,30|4,31|5,31|6,32",
    "a count and its shares": "Length,Number measured,% of sample,Cumulative %|30,3,50,50|31,2,33.3,83.3|32,1,16.7,100",
    "an age, which is no count": "length,age|30,3|30,4|30,3|31,5|31,4|32,6",
    "a fate under any header": "TL,xq,n|30,Creeled,3|31,Creeled,2|32,Creeled,1|28,Thrown back,4",
    "fates with reasons": "length,end use,qty|30,Kept - eaten,3|31,Harvested,2|32,Retained,1|28,Released (undersize),4|"
                          "29,Discarded dead,1",
    "H and R": "length,c3,count|30,H,3|31,H,2|32,H,1|28,R,4",
    "released as yes or no": "length,Released?,count|30,No,3|31,No,2|32,No,1|28,Yes,4",
    "harvested as true or false": "length,Was harvested,count|30,TRUE,3|31,TRUE,2|32,TRUE,1|28,FALSE,4",
    "released as 1 or 0": "length,released|30,0|30,0|30,0|31,0|31,0|32,0|28,1",
    "sexes across": "length,Males,Females,Total|30,2,1,3|31,0,2,2|32,1,0,1",
    "years across, with gaps and a total": "Length,2021,2022,Total|30,1,2,3|31,,2,2|32,1,,1|Total,2,4,6",
    "fishing years across": "Length,2021-22,2022-23|30,1,2|31,0,2|32,1,0",
    "fleets across": "Length,Private,Charter|30,1,2|31,0,2|32,1,0",
    "fates by year": "Length,Kept 2023,Kept 2024,Released 2023,Released 2024|30,1,2,5,5|31,0,2,1,0|32,1,0,0,0",
    "years over fates": ",2023,,2024,|Length,Kept,Released,Kept,Released|30,1,5,2,5|31,0,1,2,0|32,1,0,0,0",
    "a title over two rows": "Lake survey,,||Size,Fish measured,|(cm),Harvested,Returned|30,3,1|31,2,0|32,1,0",
    "classes across": "Site,30,31,32|North,2,0,1|South,1,2,0",
    "classes across, under their name": "Length (mm),300,310,320|Fish kept,3,2,1|Fish released,9,0,0",
    "two edges": "Min length,Max length,n|30,31,3|31,32,2|32,33,1",
    "ranges under any header": "Class,Frequency|30-30.9,3|31-31.9,2|>31.9,1",
    "ranges in words": "Length class,n|30 to 30.9,3|31 to 31.9,2|32 and over,1",
    "ranges with units": "Length,n|under 30 cm,0|30–31 cm,3|31–32 cm,2|≥32 cm,1",
    "intervals": 'bin,n|"[30,31)",3|"[31,32)",2|"[32,33)",1',
    "midpoints by name": "Length midpoint,n|30.5,3|31.5,2|32.5,1",
    "a column of units": "length,units,n|300,mm,3|31,cm,2|320,mm,1",
    "a unit inside the header": "len_mm_total,n|300,3|310,2|320,1",
    "the length twice": "Length (mm),Length (cm),n|300,30,3|310,31,2|320,32,1",
    "all sites": "site,length,n|A,30,1|A,31,2|B,30,2|B,32,1|All sites,30,3|All sites,31,2|All sites,32,1",
    "totals in another language": "lac,longueur,nombre|A,30,1|A,31,2|Somme A,,3|B,30,2|B,32,1|Somme B,,3",
    "a total first": "length,n|Total,6|30,3|31,2|32,1",
    "a lake called Total": "site,length,n|Total Lake,30,3|Round Lake,31,2|Round Lake,32,1|Round Lake,33,0",
    "a 1 for released, beside a count": "len,n,rel|28,5,1|30,3,0|31,2,0|32,1,0",
    "a yes for kept, beside a count": "len,n,Retained?|28,5,N|30,3,Y|31,2,Y|32,1,Y",
    "fates under a header of shares": "len,n,Fraction|28,5,Discards|30,3,Landings|31,2,Landings|32,1,Landings",
    "figures below": "Length,Count|30,3|31,2|32,1|N =,6|Mean length,30.7|SD,0.8",
    "a column for each fish": "Trip,Kept,Len1,Len2,Len3|1,2,30,31,|2,1,32,,|3,3,30,30,31",
    "a table in two halves": "Length,Count,,Length,Count|30,3,,32,1|31,2,,,",
    "fates as headings": "Length,Count|Kept,|30,3|31,2|32,1|Released,|28,3|29,2",
    "fates written once": "Fate,Length,Count|Kept,30,3|,31,2|,32,1|Released,28,3|,29,2",
    "a block of details above": "Water:,Round Lake|Year:,2024|Clerk:,AB||Length,Count|30,3|31,2|32,1",
}  # fmt: skip


@pytest.mark.parametrize("text", LENGTHS.values(), ids=list(LENGTHS))
def test_measured_fish(text):
    assert kept_at_length(read(text, "lengths")) == {30: 3, 31: 2, 32: 1}


def test_inches_in_fractions_set_the_unit():
    data = read('Length (inches),n|14,1|14 1/4,2|14½,3|14-3/4,4|15",5', settings={"current_min_size": 14})
    assert kept_at_length(data) == {14: 1, 14.25: 2, 14.5: 3, 14.75: 4, 15: 5}
    assert (data.setting("length_unit"), data.setting("current_min_size")) == ("in", 14)


@pytest.mark.parametrize(("smallest", "unit", "length"), [(30, "cm", 38), (300, "mm", 380)])
def test_a_size_limit_shows_whether_it_is_in_the_header_s_mm(smallest, unit, length):
    data = read("Length (mm)|380", settings={"current_min_size": smallest})
    assert (data.setting("length_unit"), kept_at_length(data)) == (unit, {length: 1})


def test_a_species_is_chosen_across_columns_and_across_sheets():
    across = "Length,Walleye,Yellow perch|20,0,9|30,3,1|31,2,0"
    sheets = {"a.xlsx": workbook(Walleye="Length,n|30,3|31,2", Yellow_perch="Length,n|20,9|30,1")}
    for files in (across, sheets):
        assert kept_at_length(read(files, where={"species": "walleye"})) == {30: 3, 31: 2}
        assert [question.topic for question in read(files).account.questions] == ["species"]


def test_a_species_is_chosen_by_its_heading():
    data = read("Length,n|Walleye,|30,3|31,2|Perch,|20,9|30,1", where={"species": "walleye"})
    assert kept_at_length(data) == {30: 3, 31: 2}


def test_several_measures_of_one_fish_are_not_several_fish():
    with pytest.raises(InputError, match="could each be the column length"):
        read("Length1,Length2|30,33|32,35|40,44|50,55|60,66|20,", "lengths")


def test_a_row_for_each_angler_of_a_party():
    trips = read("Boat ID,Party size,Kept|1,2,2|1,2,1|2,1,0|3,3,1|3,3,0|3,3,0").tables["trips"]
    assert (trips["anglers"].sum(), trips["kept"].sum()) == (6, 4)


def test_series_across_with_their_cvs():
    index = read({"index.csv": "year,Trawl,Trawl CV,Line,Line CV|2000,5,0.1,50,0.3|2001,4,0.2,40,0.4"}).tables["index"]
    assert index[["series", "index", "cv"]].to_numpy().tolist() == [
        ["Trawl", 5, 0.1], ["Trawl", 4, 0.2], ["Line", 50, 0.3], ["Line", 40, 0.4]
    ]  # fmt: skip


def test_small_counts_that_add_up_by_chance_are_data():
    assert read("site,anglers,kept|A,1,1|A,1,2|B,2,3").tables["trips"]["kept"].tolist() == [1, 2, 3]


def test_a_first_row_of_known_names_is_the_header_whatever_follows():
    data = read({"settings.csv": "setting,value|name,effort|origin,simulated|trips,10", "lengths.csv": "length|30"})
    assert (data.name, data.setting("trips")) == ("effort", 10)


def test_days_with_their_unit():
    assert read("Anglers,Duration,Kept|2,3 days,12|1,1 day,2").tables["trips"]["days"].tolist() == [3, 1]


@pytest.mark.parametrize(
    "text",
    [
        "Fish in bag,Anglers|0,40|1,30|2,20",
        "Fish kept,0,1,2|Anglers,40,30,20",
        "Fish kept,% of anglers,Anglers|0,44,40|1,33,30|2,22,20|Total,100,90",
    ],
)
def test_anglers_counted_by_the_size_of_their_bag(text):
    data = read(text, "bags")
    assert data.tables["bags"][["kept", "trips"]].to_numpy().tolist() == [[0, 40], [1, 30], [2, 20]]
    assert first_rank(data) == []


def test_weights_are_in_kg_for_one_fish():
    for text in (
        "length,Wt (lbs)|40,2.2046226|50,4.4092452",
        "length,mass|40,1000|50,2000",
        "length,wt,unit|40,1,kg|50,2000,g",
    ):
        assert read(text).tables["lengths"]["weight"].tolist() == pytest.approx([1, 2])
    summed = read("length,n,weight (kg)|40,3,3|50,1,2|40,5,5").tables["lengths"]
    assert summed["weight"].tolist() == [1, 2, 1]


def test_a_fork_length_stands_in_where_there_is_no_total_length():
    data = read("Total length,Fork length|44,40|,50|33,", settings={"fork_to_total_slope": 1.1})
    assert data.tables["lengths"]["length"].tolist() == pytest.approx([44, 55, 33])


# Three parties, of 2, 1 and 3 anglers, kept 4, 0 and 2 walleye.
PARTIES = {
    "other words": "No. in party,Walleye harvested,Hours|2,4,3.5|1,0,2|3,2,6",
    "run together": "NUMANGLERS,WAEKEPT,WAEREL|2,4,1|1,0,0|3,2,5",
    "French": "Date;Nb pêcheurs;Dorés conservés;Dorés remis|2024-06-01;2;4;0|2024-06-01;1;0;1|2024-06-02;3;2;0",
    "caught less released": "Rods,Total caught,Released|2,5,1|1,0,0|3,7,5",
    "species across": "Group size,Walleye,Perch,Pike|2,4,1,0|1,0,6,0|3,2,0,1",
    "fates and species across": "Anglers,Walleye kept,Walleye rel,Perch kept,Perch rel|2,4,1,0,0|1,0,0,6,2|3,2,0,1,0",
    "species over fates": "Anglers,Walleye,,Perch,|,Kept,Released,Kept,Released|2,4,1,0,0|1,0,0,6,2|3,2,0,1,0",
    "fates over species": ",Harvest,,Release,|Anglers,Walleye,Perch,Walleye,Perch|2,4,0,1,0|1,0,6,0,2|3,2,1,0,0",
    "a row a species": "Form,People,Fish,Harvest|A1,2,Walleye,4|A1,2,Perch,1|A2,1,Perch,6|A3,3,Walleye,2",
    "a row a fate": "Contact ID,Persons,Taxon,Outcome,Amount|1,2,Walleye,Kept,4|1,2,Walleye,Released,3|2,1,,,|"
                    "3,3,Perch,Kept,9|3,3,Walleye,Kept,2",
    "a row a fish": "Trip,Anglers,Species,Disp|" + "1,2,Walleye,K|" * 4 + "2,1,Walleye,R|" + "3,3,Walleye,K|" * 2,
    "ids that start again": "Date,Interview,Anglers,Species,Kept|2024-06-01,1,2,Walleye,4|2024-06-01,2,1,Perch,1|"
                            "2024-06-02,1,3,Walleye,2|2024-06-02,1,3,Perch,2",
    "details on the first row": "Interview,Date,Anglers,Species,Kept|1,2024-06-01,2,Perch,1|,,,Walleye,4|"
                                "2,2024-06-01,1,None,|3,2024-06-02,3,Walleye,2|,,,Pike,1",
    "slips in a party's rows": "Interview,Ramp,Anglers,Species,Kept|1,Elm,,Walleye.,4|1,Elm St,2,Perch,1|"
                               "2,Elm,1,Perch,1|3,Oak,3,Walleye,2|3,oak , 3,Perch,2",
    "no id": "Date,Ramp,Anglers,Species,Kept|2024-06-01,N,2,Walleye,4|2024-06-01,N,2,Perch,1|2024-06-01,S,1,Perch,1|"
             "2024-06-02,N,3,Walleye,2",
    "each party's total": "Interview,Anglers,Species,Kept|1,2,Walleye,4|1,2,Perch,1|1,2,TOTAL,5|2,1,TOTAL,0|"
                          "3,3,Walleye,2|3,3,TOTAL,2",
    "a code for each party's total": "id,Anglers,Spp,Kept|1,2,ZZ,5|1,2,Walleye,4|1,2,Perch,1|2,1,ZZ,0|3,3,ZZ,2|"
                                     "3,3,Walleye,2",
    "a row a measured fish": "Trip ID,Anglers,Species,Length,Fate|" + "1,2,Walleye,40,Kept|" * 4 + "2,1,,,|"
                             + "3,3,Walleye,50,Kept|" * 2,
    "totals in any words": "Day,Anglers,Kept|Mon,2,4|Mon,1,0|Mon Σ,3,4|Tue,3,2|Tue,0,0|Tue Σ,3,2",
    "totals with no label": "Date,Anglers,Kept|2024-06-01,2,4|2024-06-01,1,0|,3,4|2024-06-02,3,2|2024-06-02,0,0|,3,2",
    "a mean below": "Date,Anglers,Kept|2024-06-01,2,4|2024-06-01,1,0|2024-06-02,3,2|Average,2,2|Total,6,6",
    "two sheets": {"creel.xlsx": workbook(
        Interviews="IntID,Date,Party size|11,2024-06-01,2|12,2024-06-01,1|13,2024-06-02,3",
        Catch="IntID,Species,Number kept|11,Walleye,4|11,Perch,2|13,Walleye,2", Notes="Entered by the clerk")},
    "two files with other names for the id": {
        "effort.csv": "Survey key,Day,Fishers|a,2024-06-01,2|b,2024-06-01,1|c,2024-06-02,3",
        "fish.csv": "Interview key,Spp,Fate,Count|a,Walleye,K,4|b,Walleye,R,2|c,Walleye,K,2"},
    "a sheet a month": {"creel.xlsx": workbook(May="Anglers,Kept|2,4|1,0", June="Kept,No. anglers|2,3")},
    "merged cells": {"creel.xlsx": workbook(
        ("A2:A3", "B2:B3"), Data="Party no,Anglers,Species,Kept|1,2,Perch,1|,,Walleye,4|2,1,Perch,3|3,3,Walleye,2")},
    "adults and children": "Adults,Children,Kept|1,1,4|1,,0|2,1,2",
    "kinds under one header": "Party,,Walleye,|Adults,Juniors,Kept,Put back|1,1,4,0|1,,0,1|2,1,2,0",
    "residents and others": "Resident anglers,Nonresident anglers,Kept|1,1,4|1,0,0|0,3,2",
    "anglers, and their kinds": "Anglers,Men,Women,Kept|2,1,1,4|1,1,0,0|3,1,2,2",
    "pounds and numbers": "Anglers,Harvest lbs,Harvest no|2,9,4|1,0,0|3,5,2",
    "a first and a second species": "Anglers,Species 1,Kept 1,Species 2,Kept 2|2,Walleye,4,Perch,1|1,,,,|"
                                    "3,Perch,2,Walleye,2",
    "the same, with an id": "ID,Anglers,Species,Kept,Species2,Kept2|7,2,Walleye,4,Perch,1|8,1,Perch,1,,|"
                            "9,3,Perch,2,Walleye,2",
    "parties with their fish's lengths": "Anglers,Kept,Length 1,Length 2|2,4,40,45|1,0,,|3,2,50,",
    "a total first": "Site,Anglers,Kept|Statewide,6,6|A,2,4|A,1,0|B,3,2",
    "weeks among the dates": "Date,Anglers,Kept|2024-06-01,2,4|2024-06-01,1,0|Week 22,3,4|2024-06-08,3,2|"
                             "2024-06-08,0,0|Week 23,3,2|Season,6,6",
    "called bags": {"bags.csv": "anglers,kept|2,4|1,0|3,2"},
}  # fmt: skip


@pytest.mark.parametrize("files", PARTIES.values(), ids=list(PARTIES))
def test_parties(files):
    is_mixed = "Perch" in str(files) or any(name in str(files) for name in ("creel.xlsx", "Walleye,K"))
    is_mixed &= files is not PARTIES["a sheet a month"]
    data = read(files, "lengths", where={"species": "Walleye"} if is_mixed else {})
    assert data.tables["trips"][["anglers", "kept"]].to_numpy().tolist() == [[2, 4], [1, 0], [3, 2]]
    assert first_rank(data) == []


def test_released_fish_follow_the_species_chosen():
    for name in ("fates and species across", "species over fates", "fates over species"):
        trips = read(PARTIES[name], where={"species": "perch"}).tables["trips"]
        assert (trips["kept"].tolist(), trips["released"].tolist()) == ([0, 6, 1], [0, 2, 0])


def test_several_species_are_one_only_if_chosen_so():
    text = PARTIES["a row a species"]
    mixed = read(text)
    assert mixed.tables["trips"]["species"].nunique() == 2
    (question,) = mixed.account.questions
    for data in (read(text, where={"Fish": ["Walleye", "Perch"]}), read(text, choices=question.answers[-1].choices)):
        assert (data.tables["trips"]["kept"].tolist(), first_rank(data)) == ([5, 6, 2], [])


def test_an_angler_s_number_in_the_party_is_not_its_size():
    data = read("Party,Angler,Kept|101,1,2|101,2,1|102,1,0|103,1,3|103,2,2|103,3,2|104,1,1")
    assert (list(data.tables), data.account.tallies["bags"]) == (["bags"], "7 bags, 11 fish kept")


def test_a_blank_catch_of_the_species_is_not_made_zero_by_the_party_s_other_rows():
    data = read(
        "Trip,Anglers,Species,Kept|1,2,Walleye,|1,2,Perch,1|2,1,Walleye,0|3,1,Walleye,2", where={"Species": "Walleye"}
    )
    assert data.tables["trips"]["trip"].tolist() == ["2", "3"]


@pytest.mark.parametrize(
    ("text", "limits"),
    [("Anglers,Days on water,Kept|2,3,9|1,1.5,2", [6, 2]), ("Angler days,Days,Kept|6,3,9|2,2,2", [6, 2]),
     ("Anglers,days,Kept|2,0.25,3|1,0.5,2", [2, 1]), ("Anglers,Days planned,Kept|2,7,3|1,3,2", [2, 1]),
     ("Anglers,Start date,End date,Kept|2,2024-06-01,2024-06-03,9|1,2024-06-01,2024-06-01,2", [6, 1])],
)  # fmt: skip
def test_each_angler_has_a_limit_for_each_day(text, limits):
    trips = read(text).tables["trips"]
    assert (trips["anglers"] * trips["days"]).tolist() == limits


@pytest.mark.parametrize(
    ("dates", "years"),
    [(["2023-12-20", "2024-02-01"], ["all", "all"]), (["2023-05-01", "2024-09-01"], ["2023", "2024"]),
     (["2022-12-20", "2023-02-01", "2023-12-28", "2024-01-05"], ["2023", "2023", "2024", "2024"])],
)  # fmt: skip
def test_one_winter_is_one_year(dates, years):
    data = read("date,anglers,kept|" + "|".join(f"{date},2,1" for date in dates))
    assert data.tables["trips"]["year"].tolist() == years


def test_one_choice_of_species_and_site_reaches_every_table():
    book = workbook(
        Interviews="Interview,Ramp,Anglers,Common name,Kept|1,N,2,Walleye,1|2,S,1,Walleye,1|2,S,1,Perch,1",
        Biology="Interview,Spp,TL|1,Walleye,40|2,Walleye,50|2,Perch,20",
    )
    data = read({"a.xlsx": book}, where={"Common name": "Walleye", "Ramp": "S"})
    assert (data.tables["trips"]["trip"].tolist(), kept_at_length(data)) == (["2"], {50: 1})


@pytest.mark.parametrize(
    "text",
    ["Fish kept,No. of anglers|0,50|1,20|2,5", "bag,how many|0,50|1,20|2,5", "kept,2023,2024|0,20,30|1,10,10|2,5,"],
)
def test_bags_counted_by_size(text):
    bags = read(text, "bags").tables["bags"]
    assert bags.groupby("kept")["trips"].sum().to_dict() == {0: 50, 1: 20, 2: 5}


FLEETS = "fleet,age_full,age_left,age_right|line,4,2,500|net,4,2,500"
CATCHES = {
    "down the rows": "Yr,Gear type,Landings (t)|2000,Line,1|2000,Net,2|2001,Line,3|2001,Net,4",
    "a year written once": "year,fleet,tonnes|2000,line,1|,net,2|2001,line,3|,net,4",
    "a value beside the weight": "year,fleet,Landings (kg),Value ($)|2000,line,1000,9|2000,net,2000,9|"
    "2001,line,3000,9|2001,net,4000,9",
    "a provisional year, and a mean": "year,line,net|2000,1,2|2001*,3,4|Mean 2000-2001,2,3",
    "years across": "Sector,2000,2001|line,1,3|net,2,4|Total,3,7",
    "split years": "Season,line,net|1999/00,1,2|2000/2001,3,4",
    "a unit on each row": "year,who,amount,uom|2000,line,1000,kg|2000,net,2,tonnes|2001,line,3,t|2001,net,4000,kg",
    "multiples": "year,line ('000 kg),net (millions of kg)|2000,1,0.002|2001,3,0.004",
    "units in names": "year,line_kg,net metric tons|2000,1000,2|2001,3000,4",
    "pounds": "year,line (klb),net (lb x 1000)|2000,2.2046226,4.4092452|2001,6.6138679,8.8184905",
    "a row of units": "year,line,net|,(1000 kg),(kg)|2000,1,2000|2001,3,4000",
    "one unit over both": "year,Catch (kg),|,line,net|2000,1000,2000|2001,3000,4000",
}


@pytest.mark.parametrize("text", CATCHES.values(), ids=list(CATCHES))
def test_catches(text):
    data = read({"fleets.csv": FLEETS, "catch.csv": text})
    assert data.tables["catch"][["year", "line", "net"]].to_numpy().ravel() == pytest.approx([2000, 1, 2, 2001, 3, 4])
    assert first_rank(data) == []


@pytest.mark.parametrize(
    "text",
    ["year,programme,cpue|2000,a,1|2001,a,2|2000,b,3|2001,b,4", "year,a,b|2000,1,3|2001,2,4",
     "Survey,2000,2001|a,1,2|b,3,4"],
)  # fmt: skip
def test_several_indices(text):
    index = read({"fleets.csv": FLEETS, "index.csv": text}).tables["index"].sort_values(["series", "year"])
    assert index[["series", "index"]].to_numpy().tolist() == [["a", 1], ["a", 2], ["b", 3], ["b", 4]]


@pytest.mark.parametrize(
    "text", ["year,index,Std. error|2000,4,1", "year,index,CV%|2000,4,25", "year,index,PSE|2000,4,25"]
)
def test_the_spread_of_an_index(text):
    assert read({"index.csv": text}).tables["index"]["cv"].tolist() == [0.25]


def test_a_catch_beside_fleets_is_the_stock_s_whatever_they_are_called():
    fleets = "fleet,age_full,age_left,age_right|anglers,4,2,500|Total,8,4,1000|harvest,4,2,500"
    data = read({"fleets.csv": fleets, "catch.csv": "year,anglers,harvest|2000,3,4"})
    assert (len(data.tables["fleets"]), data.tables["catch"].to_numpy().tolist()) == (3, [[2000, 3, 4]])


def test_ages_across():
    ages = read({"ages.csv": "year,fleet,n,Age 1,Age 2,Age 3+|2000,line,50,0.2,0.3,0.5"}).tables["ages"]
    assert dict(zip(ages["age"], ages["proportion"], strict=True)) == {1: 0.2, 2: 0.3, 3: 0.5}


@pytest.mark.parametrize(
    "text",
    ["Yr,Mo,Dy,Launch,Boats fishing|2024,Jun,1,North,5|2024,Jun,1,South,7", "Date,North,South,Total|2024-06-01,5,7,12",
     "Jour,Mois,Année,Lieu,Bateaux|1,6,2024,North,5|1,6,2024,South,7"],
)  # fmt: skip
def test_ramp_counts(text):
    counts = read({"counts.csv": text}).tables["counts"]
    day = pd.Timestamp("2024-06-01")
    assert counts[["date", "ramp", "fishing"]].to_numpy().tolist() == [[day, "North", 5], [day, "South", 7]]


SURVEYS = {
    "areas across, in files of any name": {
        "air.csv": "Date,Takeoff,Landing time,Upper,Lower,Total|2024-06-01,9:30,10:30,6,4,10",
        "ramp a.csv": "Date,Reach,Time out,Time in,Perch|2024-06-01,Upper,8:00,12:00,3|2024-06-01,Upper,9:00,13:00,1",
        "ramp b.csv": "Perch,Date,Reach,Time out,Time in|2,2024-06-01,Lower,9:00,11:00"},
    "catch down the rows": {
        "flights.csv": "date,zone,time,boats|2024-06-01,Upper,10:00,6|2024-06-01,Lower,10:00,4",
        "interviews.csv": "date,boat,zone,start,end,species,fate,qty|2024-06-01,1,Upper,8:00,12:00,Perch,K,3|"
                          "2024-06-01,1,Upper,8:00,12:00,Perch,R,5|2024-06-01,2,Upper,9:00,13:00,Perch,K,1|"
                          "2024-06-01,3,Lower,9:00,11:00,Perch,K,2"},
    "catch in a sheet of its own": {"a.xlsx": workbook(
        Flights="date,zone,time,boats|2024-06-01,Upper,10:00,6|2024-06-01,Lower,10:00,4",
        Interviews="ID,date,zone,StartHH,StartMM,StopHH,StopMM|1,2024-06-01,Upper,8,0,12,0|2,2024-06-01,Upper,9,0,13,0|"
                   "3,2024-06-01,Lower,9,0,11,0",
        Catch="ID,Species,Kept|1,Perch,3|2,Perch,1|3,Perch,2")},
}  # fmt: skip


@pytest.mark.parametrize("files", SURVEYS.values(), ids=list(SURVEYS))
def test_aerial_surveys(files):
    data = read(files)
    (species,) = data.setting("species")
    assert data.tables["flights"][["area", "time", "boats"]].to_numpy().tolist() == [["Upper", 10, 6], ["Lower", 10, 4]]
    assert data.tables["interviews"][["area", "start", "end", species]].to_numpy().tolist() == [
        ["Upper", 8, 12, 3], ["Upper", 9, 13, 1], ["Lower", 9, 11, 2]
    ]  # fmt: skip


def test_a_stata_file_is_read():
    content = io.BytesIO()
    pd.DataFrame({"length": [30.1, 31.0], "kept": [3, 2]}).astype({"length": "float32"}).to_stata(
        content, write_index=False
    )
    assert kept_at_length(read({"fish.dta": content.getvalue()})) == {30.1: 3, 31: 2}
