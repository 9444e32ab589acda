"""One visitor, with their own cookie, who does what a page's script does."""

import io
from urllib.parse import parse_qsl, urlsplit

from baglimit.app import server
from baglimit.components.ui.frame import FAULT
from benchmarks import asking

LAKE = {
    "settings.csv": b"setting,value\nname,Our lake\ntrips,1000\nbag_shape,3\nweight_a,0.02\nweight_b,3\n"
    b"harvest_number,2000\ncurrent_bag_limit,5\ncurrent_min_size,30\n",
    "lengths.csv": b"length,kept\n30,50\n31,30\n40,20\n",
}
"""1,000 fish of 540 g, 600 of 595.82 g and 400 of 1,280 g: 1,409 kg."""


def query_of(address):
    return dict(parse_qsl(urlsplit(address).query))


class Visitor:
    def __init__(self):
        self.client = server.test_client()

    def ask(self, page, query=None, **more):
        reply = self.client.post(asking.PATH, json=asking.question(page, query or {}, **more))
        assert reply.status_code == 200
        view = asking.answer(reply.json)
        assert view["text"]["sentence"] != FAULT
        return view

    def act(self, page, query, action, **fields):
        return self.ask(page, query, action={"action": action, **fields})

    def post(self, path, files):
        return self.client.post(path, data={"files": [(io.BytesIO(content), name) for name, content in files.items()]})

    def store(self, files=LAKE):
        """Upload and save a data set, and give its key."""
        draft = query_of(self.post("/data/upload", files).text)
        return query_of(self.act("data", draft, "match", save="yes")["go"])["data"]

    def save_scenario(self, name, page="limits", **query):
        assert "Saved as" in self.act(page, query, "save-scenario", name=name)["regions"]

    def scenarios(self):
        return self.client.get("/scenarios.json").json["scenarios"]
