"""Briefings and exports, as a browser asks for them."""

import html
import io
import re
import shlex

import pytest
from openpyxl import load_workbook
from PIL import Image
from pytest import approx

from baglimit.app import server
from baglimit.cli import main
from tests.documents import DRAWING, Document, W, text_of
from tests.visitor import LAKE, Visitor

ODD = "<b>=1+1</b> & \x00\x07\ufffe{{7*7}}"
BAGS_ALONE = {
    "settings.csv": b"setting,value\nname,Our river\ncurrent_bag_limit,5\n",
    "trips.csv": b"kept\n" + b"0\n1\n0\n2\n3\n0\n5\n1\n4\n5\n" * 20,
}


@pytest.fixture
def client():
    return Visitor().client


def png(width=40, height=20):
    content = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(content, "PNG", dpi=(72, 72))
    return content.getvalue()


def word(client, path, query, **form):
    """As the page's script does, with a plain picture for each figure."""
    names = client.post(f"{path}.json", query_string=query, data=form).json["figures"]
    files = [(io.BytesIO(png(height=20 + i)), name) for i, name in enumerate(names)]
    reply = client.post(f"{path}.docx", query_string=query, data=form | {"files": files})
    assert reply.status_code == 200, reply.text
    return Document(reply.data)


def test_a_word_briefing_is_the_manager_s_own(client):
    form = {"title": "For the council", "recommendation": "Adopt it.\r\n\r\nReview it in May.", "option": "5"}
    paper = word(client, "/briefing", {"data": "snapper"}, sections="anglers,options", **form)
    assert paper.styled("Title") == ["For the council"]
    assert paper.styled("Heading1") == ["The question", "Recommendation", "The options", "Whom it affects"]
    assert "Recommendation\nAdopt it.\nReview it in May.\nThe options" in paper.text
    answer = paper.paragraphs.index(("Answer", "Option 5, 1 fish at 27 cm, cuts the harvest by 26.0%."))
    style, warning = paper.paragraphs[answer + 1]
    assert style == "TakeCare" and "far outside the data" in warning
    captions = [caption.partition(". ")[0] for caption in paper.styled("Caption")]
    assert captions == ["Table 1", "Figure 1", "Figure 2", "Figure 3", "Figure 4"]
    for drawing in paper.drawings:
        assert int(drawing.find(f"{DRAWING}extent").get("cx")) == 160 * 36_000
        assert "Reconstructed data" in drawing.find(f"{DRAWING}docPr").get("descr")
    header, first, *_ = paper.tables[1].findall(f"{W}tr")
    assert text_of(header).startswith("Rule")
    assert [row.find(f"{W}trPr/{W}tblHeader") is not None for row in (header, first)] == [True, False]
    footer = paper.archive.read("word/footer1.xml").decode()
    assert ">PAGE<" in footer and "Reconstructed data" in footer


def test_the_word_file_and_the_web_page_say_the_same(client):
    query = {"data": "three-regions", "quota": "600000", "g.North/private": "2", "recommendation": "Yes."}
    page = client.get("/plan/briefing.html", query_string=query).text.partition("</main>")[0]
    said = " ".join(html.unescape(re.sub("<[^>]*>", "", page)).split())
    paper = word(client, "/plan/briefing", query)
    assert len(paper.drawings) == page.count('class="chart"') == 4
    assert [text for _, text in paper.paragraphs if text not in said] == []


def test_a_briefing_from_limits_is_on_that_rule_and_on_no_target_unless_one_is_drawn():
    visitor = Visitor()
    query = {"data": visitor.store(), "min_size": "35"}
    alone = word(visitor.client, "/rule/briefing", query)
    assert alone.styled("Answer") == visitor.ask("limits", query)["text"]["sentence"]["values"]
    assert "Under the current rule, 5 fish at 30 cm, the harvest is 1,409 kg a year." in alone.text
    assert not re.search("target|option", alone.text, re.IGNORECASE)
    aimed = word(visitor.client, "/rule/briefing", query | {"target": "-0.99"}, sections="none")
    assert re.fullmatch("Your rule, 5 fish at 35 cm, cuts .* misses the target.", aimed.styled("Answer")[0])
    unknown = visitor.client.get("/rule/briefing.docx", query_string=query | {"min_size": "20", "target": "-0.2"})
    assert unknown.status_code == 400 and "kept fish" in unknown.text


@pytest.mark.parametrize(
    ("path", "files", "query", "absent"),
    [
        ("/briefing", BAGS_ALONE, {}, r"size limit|sizes|closed|closure|\b(kg|t)\b|blue|orange|click|own data|hollow"),
        ("/plan/briefing", BAGS_ALONE, {}, "season|closed|thin|borrow|locked|dash|each group|click"),
        ("/briefing", LAKE, {"target": "-0.3", "limits": "size"}, r"closed|closure|bag limit falls|\bgain"),
        ("/briefing", None, {"data": "snapper", "target": "0.1"}, "give up|given up|falls on|below 0|closed"),
        ("/plan/briefing", None, {"data": "three-regions", "target": "0.1"}, "cut|thin|locked"),
    ],
)
def test_no_caption_speaks_of_what_does_not_apply(path, files, query, absent):
    visitor = Visitor()
    paper = word(visitor.client, path, query | ({"data": visitor.store(files)} if files else {}))
    captions = [*paper.styled("Caption"), *paper.styled("Note"), *paper.styled("Heading1"), *paper.styled("Subtitle")]
    assert len(captions) > 8
    assert [text for text in captions if re.search(absent, text, re.IGNORECASE)] == []


@pytest.mark.parametrize("path", ["/briefing", "/rule/briefing", "/plan/briefing"])
def test_a_link_is_given_only_if_others_could_open_it(client, path, monkeypatch):
    monkeypatch.setitem(server.config, "ON_A_NETWORK", True)
    monkeypatch.setenv("BAGLIMIT_HOSTS", "fish.example.org")

    def links(host):
        reply = client.get(f"{path}.docx?data=walleye&sections=recipe&title=Private", headers={"Host": host})
        return re.findall(r"http\S+", Document(reply.data).text)

    assert [links(host) for host in ("localhost:8050", "127.0.0.1:8050", "[::1]:8050")] == [[], [], []]
    (link,) = links("fish.example.org")
    assert re.fullmatch(r"http://fish\.example\.org/\w*\?data=walleye", link)


@pytest.mark.parametrize(
    ("path", "query"),
    [
        ("/briefing", "option=2&least_bag_limit=2&bag_limit=6&min_size=30&release_mortality=0.2&weights=pounds"),
        ("/briefing", "target=0.1&effort=1.05"),
        ("/rule/briefing", "bag_limit=4&min_size=31&max_size=50&show=number"),
    ],
)
def test_the_command_in_a_briefing_makes_it_again(client, path, query, tmp_path):
    def first_page(content):
        rows = list(load_workbook(io.BytesIO(content))["Summary"].values)
        return {row[0]: row[1] for row in rows[4:] if row[0] not in ("How sure", "Command")}, dict(r[:2] for r in rows)

    page, every = first_page(client.get(f"{path}.xlsx?data=snapper&sections=recipe&{query}").data)
    _, *command = shlex.split(every["Command"].replace("DATA", "snapper"))
    assert main([*command, "--out", str(tmp_path / "again.html")]) == 0
    assert first_page((tmp_path / "again.xlsx").read_bytes())[0] == page


def test_what_the_user_types_stays_text(client):
    query, form = {"data": "walleye"}, {"title": ODD, "recommendation": f"=2+2 {ODD}", "sections": "none"}
    assert word(client, "/briefing", query, **form).styled("Title") == ["<b>=1+1</b> & {{7*7}}"]
    page = client.post("/briefing.html", query_string=query, data=form).text
    assert "<h1>&lt;b&gt;=1+1&lt;/b&gt; &amp; {{7*7}}</h1>" in page and "\x07" not in page
    summary = load_workbook(io.BytesIO(client.post("/briefing.xlsx", query_string=query, data=form).data))["Summary"]
    assert [cell.data_type for cell in summary["B"] if "=2+2" in (cell.value or "")] == ["s"]
    figure = client.post("/export/limits/map.json", query_string=query, data={"picture_title": ODD}).json
    assert "<b>&lt;b&gt;=1+1&lt;/b&gt; &amp; {{7*7}}</b>" in [note["text"] for note in figure["layout"]["annotations"]]


@pytest.mark.parametrize(
    ("path", "form", "words"),
    [
        ("/briefing.docx", {"title": "x" * 151}, "at most 150"),
        ("/briefing.html", {"recommendation": "x" * 4001}, "at most 4,000"),
        ("/plan/briefing.docx", {"sections": "quota"}, "Choose among plan, samples,"),
        ("/briefing.docx", {"sections": "options", "files": b"not a picture"}, "Figure 1 of the briefing was not"),
        ("/briefing.docx", {"sections": "options", "files": png()[:20]}, "Figure 1 of the briefing was not"),
        ("/export/limits/map.json", {"picture_size": "poster"}, "Use column or page or slide"),
        ("/export/picture.png", {"files": b"<svg/>"}, "not a whole PNG"),
    ],
    ids=range(7),
)
def test_what_cannot_be_used_is_refused_with_a_remedy(client, path, form, words):
    files = {"files": (io.BytesIO(form["files"]), "map")} if "files" in form else {}
    reply = client.post(f"{path}?data=walleye", data=form | files)
    assert reply.status_code == 400 and words in reply.text


def test_a_picture_is_given_its_size_in_print(client):
    def sized(ending, content):
        form = {"picture_size": "column", "files": (io.BytesIO(content), "picture")}
        return client.post(f"/export/picture.{ending}", data=form).data

    picture = Image.open(io.BytesIO(content := sized("png", png())))
    assert (picture.getpixel((3, 3)), content.count(b"pHYs")) == ((0, 128, 128), 1)
    assert picture.info["dpi"] == approx((300, 300), abs=0.01)
    drawing = sized("svg", b'<svg class="a" width="400" height="200" viewBox="0 0 400 200"></svg>')
    assert drawing == b'<svg class="a" width="85mm" height="42.5mm" viewBox="0 0 400 200"></svg>'
    slide = client.get("/export/limits/map.json?picture_size=slide").json["layout"]
    assert slide["width"] / slide["height"] == approx(16 / 9)


def test_a_workbook_has_the_screen_s_headings_over_numbers():
    visitor = Visitor()
    query = {"data": visitor.store(), "tab": "table", "weights": "pounds"}
    book = load_workbook(io.BytesIO(visitor.client.get("/export/limits/grid.xlsx", query_string=query).data))
    assert book.sheetnames == ["Harvest a year (lb)", "Every rule", "About"]
    headings, *rows = book["Every rule"].iter_rows(min_row=4)
    assert [cell.value for cell in headings[:4]] == ["Bag limit", "Minimum size (cm)", "Harvest (lb)", "Fish kept"]
    (now,) = [row for row in rows if (row[0].value, row[1].value) == (5, 30)]
    kg = 1000 * 0.54 + 600 * 0.59582 + 400 * 1.28
    assert [(cell.value, cell.number_format) for cell in now[2:5]] == [
        (approx(kg / 0.45359237), "#,##0"), (approx(2000), "#,##0"), (approx(0), "0.0%"),
    ]  # fmt: skip
    assert rows[-1][0].value == "none"
