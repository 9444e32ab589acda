"""Finding stored work again: on one's own computer, by a recovery code, and from a backup."""

import errno
import hashlib
import io
import json
import os
import random
import re
import shutil
import zipfile

import pytest

from baglimit.app import server
from baglimit.components.server import visitors
from baglimit.components.store import backup, data_sets, scenarios, storage
from baglimit.engine.data.writer import to_zip
from tests.engine.data.test_faulty_files import mangled
from tests.pages.test_stored import harvest
from tests.support import ROOT
from tests.visitor import LAKE, Visitor, query_of

pytestmark = pytest.mark.usefixtures("home")
POND = LAKE | {"settings.csv": LAKE["settings.csv"].replace(b"Our lake", b"Our pond").replace(b"2000", b"1000")}


def with_work():
    visitor = Visitor()
    key = visitor.store()
    visitor.save_scenario("Three", data=key, bag_limit="3")
    return visitor, key, visitor.client.get("/data/backup.zip").data


def restore(visitor, content, path="/data/restore"):
    return visitor.post(path, {"backup.zip": content}).text


def stored(home):
    return {file: file.read_bytes() for file in home.glob("stored/*/*/*")}


def members(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def own_computer(monkeypatch):
    monkeypatch.setitem(server.config, "FOR_ONE_PERSON", True)


@pytest.mark.parametrize("host", ["localhost:8050", "127.0.0.1:8051", "[::1]:8050"])
def test_on_one_s_own_computer_any_browser_has_what_the_last_release_stored(home, own_computer, host):
    shutil.copytree(ROOT / "tests" / "formats" / "1", home / "stored", dirs_exist_ok=True)
    Visitor().save_scenario("From another browser")
    found = Visitor().client.get("/scenarios.json", headers={"Host": host}).json["scenarios"]
    assert [each["name"] for each in found] == ["Three fish", "From another browser"]
    assert "was deleted" in Visitor().act("data", {}, "delete", key=found[0]["query"]["data"])["regions"]


@pytest.mark.parametrize(
    "how",
    [{"headers": {name: "x"}} for name in ("X-Forwarded-For", "X-Forwarded-Proto", "Forwarded", "X-Real-IP", "Via")]
    + [{"environ_overrides": each} for each in ({"REMOTE_ADDR": "192.0.2.7"}, {"SERVER_PROTOCOL": "HTTP/1.0"})],
)
def test_a_request_that_came_through_a_proxy_is_still_a_stranger_s(own_computer, how):
    Visitor().save_scenario("Mine")
    assert Visitor().client.get("/scenarios.json", **how).json["scenarios"] == []


def test_a_server_s_key_leaves_the_browser_its_own_work_and_another_server_s_key(home, monkeypatch):
    Visitor().save_scenario("Theirs")
    visitor = Visitor()
    visitor.save_scenario("Mine")
    before = visitor.client.get_cookie("baglimit").value
    visitor.client.get(f"/?key={visitors.admin_key()}")
    with monkeypatch.context() as patch:
        patch.setenv("BAGLIMIT_HOME", str(home / "another"))
        visitor.client.get(f"/?key={visitors.admin_key()}")
    assert (len(visitor.scenarios()), visitor.client.get_cookie("baglimit").value) == (2, before)


def test_a_recovery_code_brings_the_work_to_another_browser_and_loses_none():
    first, second = with_work()[0], Visitor()
    second.save_scenario("Made meanwhile")
    assert "Is your work missing?" in second.ask("data")["regions"]
    code = re.search(r"(\w{4}-){7}\w{4}", first.ask("data")["regions"])[0]
    for wrong in ("", "*", "0" * 32):
        assert "Nothing is stored here under that code" in second.act("data", {}, "recover", code=wrong)["regions"]
    assert "Our lake" in second.act("data", {}, "recover", code=f" {code.upper()} ")["regions"]
    for visitor in (first, second):
        assert [each["name"] for each in visitor.scenarios()] == ["Three", "Made meanwhile"]


@pytest.mark.parametrize("path", ["/data/restore", "/data/upload"])
def test_a_backup_brings_back_everything_with_its_links_and_only_once(home, path):
    old, key, content = with_work()
    before = old.scenarios()
    shutil.rmtree(home / "stored")
    new = Visitor()
    assert restore(new, content, path) == "/data\nRestored 1 data set and 1 scenario."
    assert (new.scenarios(), "1,409 kg" in harvest(new, key)) == (before, True)
    assert members(new.client.get(f"/data/{key}/original.zip").data) == LAKE
    new.act("options", {}, "rename", key=next(home.rglob("scenarios/*/*")).stem, name="Renamed")
    files = stored(home)
    assert "nothing to restore. You already had 2" in restore(new, content)
    assert stored(home) == files


def test_another_visitor_gets_copies_and_a_backup_holds_only_one_s_own(home):
    Visitor().store(POND)
    content = with_work()[2]
    other, files = Visitor(), stored(home)
    other.save_scenario("Three")
    assert ["Restored 1 data set and 1" in restore(other, content) for _ in range(2)] == [True, False]
    assert files.items() <= stored(home).items()
    assert [each["name"] for each in other.scenarios()] == ["Three (2)", "Three"]
    assert "Our pond" not in other.ask("data")["regions"]


@pytest.mark.parametrize("data_first", [True, False])
def test_scenarios_find_their_data_in_either_order(home, data_first):
    exported = with_work()[0].client.get("/scenarios.json").data
    shutil.rmtree(home / "stored")
    visitor = Visitor()
    visitor.store(POND)
    key = visitor.store() if data_first else None
    visitor.post("/scenarios", {"s.json": exported})
    key = key or visitor.store()
    link = f"/scenarios/{next(home.rglob('scenarios/*/*')).name}"
    for reader in (visitor, Visitor()):
        assert reader.client.get(link).json["scenarios"][0]["query"]["data"] == key


def test_a_data_set_changed_since_the_backup_is_kept_beside_the_restored_one():
    visitor, key, content = with_work()
    draft = query_of(visitor.act("data", {}, "change", key=key)["go"])
    visitor.act("data", draft, "match", **{"setting.harvest_number": "1000", "save": "yes"})
    assert "Open on today's data" in visitor.ask("options", {"tab": "saved"})["regions"]
    assert "Restored 1 data set." in restore(visitor, content)
    assert "705 kg" in harvest(visitor, key)
    assert "1,409 kg" in harvest(visitor, visitor.scenarios()[0]["query"]["data"])


def test_damaged_files_are_named_and_can_be_mended_or_deleted(home):
    visitor, key, content = with_work()
    file = next(home.rglob("scenarios/*/*"))
    file.write_bytes(file.read_bytes()[:200])
    data_sets.STORE.find(key).write_bytes(b"PK")
    listed = visitor.ask("options", {"tab": "saved"})["regions"]
    assert ("Delete: Three" in listed, "Its file cannot be read" in listed) == (True, True)
    assert "Left out: 2 files, damaged before" in restore(Visitor(), visitor.client.get("/data/backup.zip").data)
    restore(visitor, content)
    assert (len(stored(home)), len(visitor.scenarios()), "1,409 kg" in harvest(visitor, key)) == (2, 1, True)
    file.write_bytes(b"\0\xff")
    assert f"Delete: A damaged scenario ({file.stem[:8]})" in visitor.ask("options", {"tab": "saved"})["regions"]
    visitor.act("options", {"tab": "saved"}, "delete", key=file.stem)
    assert not file.exists()


def test_a_faulty_backup_is_refused_whole(home, monkeypatch):
    content, visitor = with_work()[2], Visitor()
    files, before = members(content), stored(home)
    about, last = json.loads(files["backup.json"]), list(files)[-1]

    def listing(**changes):
        return files | {"backup.json": json.dumps(about | changes).encode()}

    elsewhere = listing(files={"../x.json": hashlib.sha256(b"{}").hexdigest()}) | {"../x.json": b"{}"}
    faults = [
        ("is damaged", content[: len(content) // 2]),
        ("is damaged", to_zip(files | {last: files[last].replace(b"Three", b"Other")})),
        ("is damaged", to_zip({name: file for name, file in files.items() if name != last})),
        ("is damaged", to_zip(elsewhere)),
        ("later version", to_zip(listing(format_version=2))),
        ("not a baglimit backup", to_zip(LAKE)),
        ("not a baglimit backup", b""),
        ("too large", to_zip(files | {str(i): b"" for i in range(5001)})),
    ]
    assert [words for words, faulty in faults if words not in restore(visitor, faulty)] == []
    monkeypatch.setattr(backup, "MOST_BYTES", 1_000_000)
    assert "too large" in restore(visitor, to_zip(files | {"zeros": bytes(2_000_000)}))
    assert visitor.post("/data/restore", {"backup.zip": bytes(2_000_000)}).status_code == 413
    assert stored(home) == before


def test_a_restore_that_cannot_finish_leaves_nothing_behind(home, monkeypatch):
    content, visitor, write = with_work()[2], Visitor(), storage._write
    before = stored(home)

    def until_full(file, content):
        if file.suffix == ".json":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        write(file, content)

    monkeypatch.setattr(storage, "_write", until_full)
    assert "No space left" in restore(visitor, content)
    monkeypatch.setattr(scenarios, "STORE", storage.Store("scenarios", "json", 0))
    assert "That would make 1 scenarios, and the limit is 0" in restore(visitor, content)
    assert stored(home) == before


def test_a_fuzzed_backup_is_taken_or_refused():
    content, chance = with_work()[2], random.Random(4)
    replies = [Visitor().post("/data/restore", {"b.zip": mangled(content, chance)}) for _ in range(60)]
    assert {400} <= {reply.status_code for reply in replies} <= {200, 400}


def test_a_backup_of_format_1_still_restores():
    """This file is never rebuilt. A new format adds one beside it."""
    visitor = Visitor()
    restore(visitor, (ROOT / "tests" / "formats" / "backup-1.zip").read_bytes())
    (scenario,) = visitor.scenarios()
    assert (scenario["name"], "1,409 kg" in harvest(visitor, scenario["query"]["data"])) == ("Three fish", True)
