"""No answer comes from other data, or other values, than those that were asked for."""

import json
import re

import pytest

from baglimit.app import PAGES, server
from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.view import Chart
from baglimit.components.store import data_sets
from baglimit.components.ui import frame
from baglimit.engine import load_example
from tests.visitor import Visitor, query_of

pytestmark = pytest.mark.usefixtures("home")
GONE = "0123456789abcdef" * 2
BY_NAME = {page.name: page for page in PAGES}


@pytest.mark.parametrize("page", [page for page in PAGES if page.method], ids=lambda page: page.name)
def test_a_page_has_no_answer_and_saves_none(page):
    visitor = Visitor()
    view = visitor.act(page.name, {"data": GONE}, "save-scenario", name="Lost")
    assert (view["text"]["sentence"], view["plots"]) == ("The data set in this link is not on this server.", {})
    assert visitor.scenarios() == []
    assert query_of(view["go"]) == {"data": GONE}
    with server.test_request_context():
        first = json.loads(frame.layout(PAGES, page, {"data": GONE}).children[-1].data)
    assert (first["text"], first["go"]) == (view["text"], "")


def files_of_an_answer():
    """Every address of a briefing, export or plan, so that a new one is tried without being listed."""
    for rule in server.url_map.iter_rules():
        if re.search("briefing|export/<|plan/", rule.rule) and "GET" in rule.methods:
            path = rule.rule.replace("<page_name>", "limits").replace("<block_name>", "map")
            choice = re.search(r"<any\((.*?)\):\w+>", path)
            yield from (path.replace(choice[0], each) for each in choice[1].split(", ")) if choice else [path]


@pytest.mark.parametrize("fault", ["deleted", "damaged"])
def test_every_file_is_refused(fault):
    visitor, paths = Visitor(), list(files_of_an_answer())
    key = visitor.store()
    assert {"/briefing.xlsx", "/export/limits/map.csv", "/plan/proposal.csv", "/plan/shared/same"} <= set(paths)
    assert visitor.client.get(f"/export/limits/map.csv?data={key}").status_code == 200
    if fault == "deleted":
        visitor.act("data", {}, "delete", key=key)
    else:
        data_sets.STORE.find(key).write_bytes(b"PK")
    replies = [visitor.client.get(path, query_string={"data": key}) for path in paths]
    replies.append(visitor.post(f"/plan/proposal?data={key}", {"plan.csv": b"bag_limit\n2\n"}))
    assert {(reply.status_code, "Restore a backup" in reply.text) for reply in replies} == {(404, True)}


def test_the_data_set_is_not_lost_from_the_end_of_a_long_link():
    query = {f"x{i}": "1" for i in range(1500)} | {"data": GONE}
    assert Visitor().client.get("/export/limits/map.csv", query_string=query).status_code == 404


def test_the_page_offers_the_visitor_s_other_data_with_the_same_rule():
    visitor = Visitor()
    key = visitor.store()
    assert f"/?data={key}&bag_limit=3" in visitor.ask("limits", {"data": GONE, "bag_limit": "3"})["regions"]
    assert "Your data sets" in visitor.ask("data", {"data": GONE})["regions"]


def test_a_link_to_a_served_file_does_not_open_the_next_one_served():
    visitor, key = Visitor(), data_sets.open_for_everyone(load_example("snapper"))
    visitor.save_scenario("Served", data="opened")
    assert visitor.scenarios()[0]["query"]["data"] == key
    data_sets.open_for_everyone(load_example("walleye"))
    assert "Start it on that file again" in visitor.client.get(f"/export/limits/map.csv?data={key}").text
    assert "walleye" in visitor.client.get("/export/limits/map.csv?data=opened").text


@pytest.mark.parametrize(
    ("path", "fault"),
    [
        ("/export/limits/map.csv?bag_limit=six", '"six" is not a number'),
        ("/export/limits/map.csv?stock=tomorrow", 'no choice "tomorrow"'),
        ("/export/limits/map.csv?protected_from=40", "both of its sizes"),
        ("/briefing.html?release_mortality=7", "700% is out of range"),
        ("/briefing.xlsx?data=blue-cod&closure=2", "No month was closed"),
        ("/plan/proposal.csv?closed_for_all=never_ever", "The closure for every group is not used"),
    ],
)
def test_a_file_is_refused_if_a_value_in_its_link_cannot_be_used(path, fault):
    reply = Visitor().client.get(path)
    assert (reply.status_code, fault in reply.text) == (400, True)


def test_nor_is_such_an_answer_saved():
    visitor = Visitor()
    regions = visitor.act("limits", {"bag_limit": "six"}, "save-scenario")["regions"]
    assert ("Not saved" in regions, "Leave it out" in regions, visitor.scenarios()) == (True, True, [])


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ({"release_mortality": "1.5"}, "150% is out of range. It was not used. Use a number from 0% to 100%."),
        ({"target": "-1.2"}, "-120% is out of range. It was not used. Use a number from -100% to 10,000%."),
        ({"exploitation_rate": "0"}, "Use a number above 0% and at most 100%."),
        ({"bag_noncompliance": "many"}, "is not a number. It was not used. Use a number from 0% to 100%."),
        ({"high_grading_low": "0.6", "high_grading_high": "0.2"}, "It is 60%, above"),
    ],
)
def test_a_box_in_percent_is_answered_in_percent(query, words):
    assert words in Visitor().ask("limits", query)["regions"]


@pytest.mark.parametrize(
    ("page", "query"),
    [("limits", {"show": "change"}), ("limits", {"tab": "joint"}), ("trips", {"show": "change"}), ("plan", {}),
     ("options", {}), ("options", {"tab": "chance"}), ("options", {"tab": "assumptions"})],
)  # fmt: skip
def test_no_change_is_not_labelled_as_a_rise(page, query):
    """A format that begins with + writes zero as +0%."""
    view = BY_NAME[page].show(BY_NAME[page].state(query))
    figures = to_json([block.figure for block in view.blocks if isinstance(block, Chart)])
    formats = re.findall(r'"(?:label|tick)format":"([^"]*%)"', figures)
    assert formats and not [each for each in formats if each.startswith("+")]
