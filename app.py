"""Builds the Dash app. `python app.py` serves it, and `baglimit.app:server` is its WSGI application."""

import runpy
import sys
from functools import partial
from pathlib import Path
from urllib.parse import quote

if not __package__:
    runpy.run_path(str(Path(__file__).resolve().with_name("__init__.py")))

import dash
import dash_mantine_components as dmc
from flask import Flask, Response
from plotly.offline import get_plotlyjs, get_plotlyjs_version

from baglimit.components.reports import theme
from baglimit.components.server import config, downloads, guards, view_route, visitors
from baglimit.components.store import data_sets
from baglimit.components.store.backend import backend
from baglimit.components.ui import frame
from baglimit.components.ui.page import Page
from baglimit.engine import InputError, read_data_set
from baglimit.pages import find_pages

__all__ = ["app", "server"]

PAGES = find_pages()
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="LOGO">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}<link id="plotly" rel="preload" as="script" href="PLOTLY"></body>
</html>"""
_BLUES = ["#e8f3fa", "#d0e5f3", "#a3cbe6", "#73afd9", "#4c98cd", "#2585c0", "#0067a1", "#005a8d", "#004d79", "#003f63"]


def _layout(page: Page, /, **query: str) -> dash.html.Div:
    return frame.layout(PAGES, page, query)


_ASSETS = Path(__file__).resolve().parent / "assets"
_PLOTLY = f"plotly-{get_plotlyjs_version()}.min.js"

try:  # A mistake in the set-up stops the start, with its remedy.
    config.check_folders()
    backend()
    if config.opening_data():
        data_sets.open_for_everyone(read_data_set(config.opening_data()))
except InputError as error:
    if __name__ != "__main__":
        raise
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(2)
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
    compress=True,
    suppress_callback_exceptions=True,
    title="baglimit",
    update_title="",
    enable_mcp=False,
)
app.enable_dev_tools(debug=False, dev_tools_ui=False, dev_tools_hot_reload=False, dev_tools_disable_version_check=True)
# The icon is inline, or the browser would fetch it again each time that a slider changes the address.
_LOGO = "data:image/svg+xml," + quote((_ASSETS / "logo.svg").read_text())
app.index_string = _INDEX.replace("LOGO", _LOGO).replace("PLOTLY", config.url_prefix() + _PLOTLY)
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
server.register_blueprint(view_route.routes(PAGES))
server.register_blueprint(downloads.routes(PAGES))


@server.get(f"/{_PLOTLY}")
def _plotly() -> Response:
    """Dash would load this only for a `dcc.Graph`, or else with every other script that it has."""
    return Response(get_plotlyjs(), mimetype="text/javascript", headers={"Cache-Control": "max-age=31536000"})


if __name__ == "__main__":
    from baglimit.components.server.serving import serve

    serve(server, PAGES)
