"""Builds the Dash app. `python app.py` serves it, and `baglimit.app:server` is its WSGI application."""

import sys
from functools import partial
from pathlib import Path
from urllib.parse import quote

# The top-level folders import each other by their own names, in the checkout and when installed.
sys.path.insert(0, str(Path(__file__).resolve().parent))

import dash
import dash_mantine_components as dmc
from flask import Flask

from components import answering, config, downloads, frame, guards, library, theme, visitors
from components.page import Page
from components.shelf import shelf
from engine import read_data_set
from pages.bags.page import BAGS
from pages.data.page import DATA
from pages.effort.page import EFFORT
from pages.guide.page import GUIDE
from pages.harvest.page import HARVEST
from pages.limits.page import LIMITS
from pages.options.page import OPTIONS
from pages.stock.page import STOCK
from pages.trips.page import TRIPS

__all__ = ["app", "server"]

PAGES = (LIMITS, OPTIONS, BAGS, TRIPS, STOCK, EFFORT, HARVEST, DATA, GUIDE)
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="LOGO">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""
_BLUES = ["#e8f3fa", "#d0e5f3", "#a3cbe6", "#73afd9", "#4c98cd", "#2585c0", "#0067a1", "#005a8d", "#004d79", "#003f63"]


def _layout(page: Page, /, **query: str) -> dash.html.Div:
    return frame.layout(PAGES, page, query)


_ASSETS = Path(__file__).resolve().parent / "assets"

shelf()  # A mistake in the set-up stops the start, with its remedy.
if config.opening_data():
    library.open_for_everyone(read_data_set(config.opening_data()))
server = Flask(__name__, static_folder=None)
server.config.update(COMPRESS_LEVEL=1)
guards.protect(server)
visitors.recognise(server)
app = dash.Dash(
    __name__,
    server=server,  # type: ignore[arg-type]
    requests_pathname_prefix=config.url_prefix(),
    routes_pathname_prefix="/",
    assets_folder=str(_ASSETS),
    use_pages=True,
    pages_folder="",
    include_pages_meta=False,
    eager_loading=True,
    compress=True,
    suppress_callback_exceptions=True,
    title="baglimit",
    update_title="",
    enable_mcp=False,
)
app.enable_dev_tools(debug=False, dev_tools_ui=False, dev_tools_hot_reload=False, dev_tools_disable_version_check=True)
# The icon is inline, or the browser would fetch it again each time that a slider changes the address.
app.index_string = _INDEX.replace("LOGO", "data:image/svg+xml," + quote((_ASSETS / "logo.svg").read_text()))
app.layout = dmc.MantineProvider(
    dash.page_container,
    theme={"fontFamily": theme.FONT, "primaryColor": "sea", "colors": {"sea": _BLUES}, "defaultRadius": "sm"},
    forceColorScheme="light",
)
for each in PAGES:
    dash.register_page(each.name, path=each.path, title=f"{each.title} · baglimit", layout=partial(_layout, each))
    if each.routes:
        server.register_blueprint(each.routes)
frame.connect(app)
server.register_blueprint(answering.routes(PAGES))
server.register_blueprint(downloads.routes(PAGES))

if __name__ == "__main__":
    from components.server import serve

    serve(server, PAGES)
