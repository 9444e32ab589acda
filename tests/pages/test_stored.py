"""Data sets and scenarios: whose they are, and that no fault loses one."""

import errno
import io
import json
import os
import random
import shutil
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook

from baglimit.components.server import visitors
from baglimit.components.store import data_sets, scenarios, storage
from tests.engine.data.test_faulty_files import mangled
from tests.support import ROOT
from tests.visitor import LAKE, Visitor, query_of

pytestmark = pytest.mark.usefixtures("home")


def harvest(visitor, key):
    view = visitor.ask("limits", {"data": key}, full=True)
    sentences = view["text"]["sentence"]
    return sentences["values"][view["cell"][0] * sentences["$rule"][1] + view["cell"][1]]


def test_one_visitor_cannot_list_replace_or_delete_another_s(home):
    owner, other = Visitor(), Visitor()
    key = owner.store()
    owner.save_scenario("Mine", data=key)
    scenario, draft = next(home.rglob("scenarios/*/*")).stem, query_of(owner.post("/data/upload", LAKE).text)
    assert "Our lake" in owner.ask("data")["regions"]
    assert "Our lake" not in other.ask("data")["regions"]
    assert other.scenarios() == []
    assert "no longer here" in other.ask("data", draft)["regions"]
    for page, action, target in [("data", "delete", key), ("data", "change", key), ("options", "delete", scenario),
                                 ("options", "rename", scenario)]:  # fmt: skip
        assert "not one of your" in other.act(page, {"tab": "saved"}, action, key=target, name="Theirs")["regions"]
    assert other.client.get(f"/data/{key}/original.zip").status_code == 400
    assert [each["name"] for each in owner.scenarios()] == ["Mine"]
    # The link is what gives the right to read.
    assert "1,409 kg" in harvest(other, key)
    assert "Mine" in other.ask("options", {"tab": "saved", "saved": scenario})["regions"]


def test_whoever_runs_the_server_can_reach_everything_from_a_new_browser():
    Visitor().store()
    admin, guesser = Visitor(), Visitor()
    assert admin.client.get(f"/data?key={visitors.admin_key()}").location == "/data"
    guesser.client.get(f"/data?key={'0' * 32}")
    assert ["Our lake" in visitor.ask("data")["regions"] for visitor in (admin, guesser)] == [True, False]


def test_a_full_disk_loses_nothing_and_leaves_a_way_on(home, monkeypatch):
    visitor = Visitor()
    key = visitor.store()
    visitor.save_scenario("First", data=key)
    draft = query_of(visitor.act("data", {}, "change", key=key)["go"])

    def full(handle):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(storage.os, "fsync", full)
        changed = {"setting.harvest_number": "1000", "save": "yes"}
        for view in (visitor.act("data", draft, "match", **changed), visitor.act("limits", {}, "save-scenario")):
            assert "No space left on device. What was stored before is unchanged. Free some space" in view["regions"]
        assert "No space left" in visitor.post("/data/upload", LAKE).text
        assert "1,409 kg" in harvest(visitor, key)
    assert (list(home.rglob("*.part")), len(visitor.scenarios())) == ([], 1)
    assert query_of(visitor.act("data", draft, "match", **changed)["go"])["data"] == key
    assert "705 kg" in harvest(visitor, key)


def test_a_server_killed_during_a_save_leaves_the_old_file_whole(home):
    visitor = Visitor()
    key = visitor.store()
    script = (
        "import runpy; runpy.run_path('__init__.py'); from baglimit.components.store import storage\n"
        "import sys, time; from pathlib import Path\n"
        "storage.os.fsync = lambda handle: (print('writing', flush=True), time.sleep(60))\n"
        "storage._write(Path(sys.argv[1]), b'half of a new file')"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, data_sets.STORE.find(key)], cwd=ROOT, stdout=subprocess.PIPE
    ) as saving:
        assert saving.stdout.readline().strip() == b"writing"
        saving.kill()
    data_sets._memory.clear()
    assert len(list(home.rglob("*.part"))) == 1
    assert "1,409 kg" in harvest(visitor, key)
    assert visitor.ask("data")["regions"].count("Delete: ") == 1


def test_a_damaged_file_is_reported_and_the_rest_still_open(home):
    visitor = Visitor()
    good, bad = visitor.store(), visitor.store()
    visitor.save_scenario("Bad")
    next(home.rglob("scenarios/*/*.json")).write_bytes(b"{")
    visitor.save_scenario("Good")
    data_sets.STORE.find(bad).write_bytes(b"PK")
    assert "A damaged data set" in visitor.ask("data")["regions"]
    assert "cannot be opened" in visitor.ask("limits", {"data": bad})["text"]["sentence"]
    assert "1,409 kg" in harvest(visitor, good)
    assert "cannot be read" in visitor.ask("options", {"tab": "saved"})["regions"]
    assert [each["name"] for each in visitor.scenarios()] == ["Good"]


def test_the_store_has_limits(monkeypatch):
    visitor = Visitor()
    monkeypatch.setattr(scenarios, "STORE", storage.Store("scenarios", "json", 1))
    visitor.save_scenario("Only")
    assert "which is the limit" in visitor.act("limits", {}, "save-scenario")["regions"]
    monkeypatch.setenv("BAGLIMIT_STORE_MB", "1")
    assert "store is full" in visitor.post("/data/upload", {"a.csv": random.Random(1).randbytes(1_100_000)}).text
    assert visitor.post("/scenarios", {"a.json": b" " * 3_000_000}).status_code == 413


def test_scenarios_move_to_another_server_and_find_their_data_there():
    first, second = Visitor(), Visitor()
    key = first.store()
    first.save_scenario("Three", data=key, bag_limit="3")
    first.save_scenario("Three", "trips")
    exported = first.client.get("/scenarios.json").data
    first.act("data", {}, "delete", key=key)
    assert "Its data set is not on this server" in first.ask("options", {"tab": "saved"})["regions"]
    new_key = second.store()
    for _ in range(2):
        assert second.post("/scenarios", {"s.json": exported}).status_code == 200
    found = second.scenarios()
    assert [(each["name"], each["query"]["data"]) for each in found] == [
        ("Three", new_key),
        ("Three (2)", "black-sea-bass"),
    ]
    assert found[0]["rule"] == {
        "bag_limit": 3,
        "min_size": 30,
        "max_size": None,
        "length_unit": "cm",
        "closed_months": [],
    }


def test_a_fuzzed_file_of_scenarios_is_taken_whole_or_refused():
    visitor, chance = Visitor(), random.Random(3)
    visitor.save_scenario("One", bag_limit="3")
    exported, statuses = visitor.client.get("/scenarios.json").data, set()
    for i in range(120):
        whole = json.loads(exported)
        scenario = whole["scenarios"][0]
        part = chance.choice([scenario, scenario["rule"], scenario["measures"], scenario["query"], whole])
        part[chance.choice(list(part))] = chance.choice([None, 1e400, -1, "x", "\ud800", [], {}, [1, 2, "3"], True])
        other = Visitor()
        statuses.add(
            other.post(
                "/scenarios", {"s": json.dumps(whole).encode() if i % 2 else mangled(exported, chance)}
            ).status_code
        )
        other.ask("options", {"tab": "saved"})
    assert statuses == {200, 400}


def test_names_stay_text_in_files_and_briefings():
    name, visitor = "=cmd|'/c calc'!A1 </script><img src=x onerror=alert(1)> ../..\\x", Visitor()
    settings = LAKE["settings.csv"].replace(b"Our lake", name.encode())
    key = visitor.store({"../settings.csv": settings, "C:\\up\\lengths.csv": LAKE["lengths.csv"]})
    visitor.save_scenario(name, data=key)
    paths = [f"/data/{key}.zip", f"/data/{key}.xlsx", "/export/limits/map.csv", "/export/limits/map.json",
             "/briefing.html", "/briefing.xlsx"]  # fmt: skip
    replies = [visitor.client.get(path, query_string={"data": key}) for path in paths]
    for reply in replies:
        assert reply.headers["Content-Disposition"].startswith('attachment; filename="cmd-c-calc-a1-script-img-src-x-')
    archive, book, numbers, figure, paper, paper_book = (reply.data for reply in replies)
    assert b",'=cmd" in zipfile.ZipFile(io.BytesIO(archive)).read("settings.csv")
    assert b",'=cmd" in numbers
    assert b"<img" not in figure
    assert b"<img src=x" not in paper
    assert b"&lt;img src=x" in paper
    for content in (book, paper_book):
        cells = [cell for sheet in load_workbook(io.BytesIO(content)) for row in sheet.iter_rows() for cell in row]
        assert {cell.data_type for cell in cells if cell.value == name} == {"s"}


def test_what_format_1_stored_still_opens(home):
    """These files are never rebuilt. A new format adds a folder beside them, and a migration."""
    shutil.copytree(ROOT / "tests" / "formats" / "1", home / "stored")
    visitor = Visitor()
    visitor.client.get(f"/?key={visitors.admin_key()}")
    (scenario,) = visitor.scenarios()
    assert scenario["sentence"].startswith("3 fish at 30 cm cuts the harvest")
    assert "1,409 kg" in harvest(visitor, scenario["query"]["data"])
    listed = visitor.ask("options", {"tab": "saved"})["regions"]
    assert "Three fish" in listed
    assert "Its data set" not in listed
    assert "draft=" in visitor.act("data", {}, "change", key=scenario["query"]["data"])["go"]
