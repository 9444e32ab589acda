"""The manual as a site. Build it with `sphinx-build -W docs build/site`."""

import inspect
import re
import runpy
import shutil
from importlib import import_module
from pathlib import Path

from sphinx.application import Sphinx

_DOCS = Path(__file__).resolve().parent
runpy.run_path(str(_DOCS.parent / "__init__.py"))

project = "baglimit"
release = runpy.run_path(str(_DOCS.parent / "engine" / "version.py"))["VERSION"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
default_role = "code"
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
napoleon_google_docstring = False
napoleon_use_ivar = True
add_module_names = False
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"
# Sphinx cannot colour CSV, and two methods may each have a class `Grid`.
suppress_warnings = ["misc.highlighting_failure", "ref.python"]

html_theme = "furo"
html_title = f"baglimit {release}"
html_favicon = "../assets/logo.svg"
html_show_copyright = html_copy_source = False


def _write_reference(app: Sphinx) -> None:
    """A page for each module whose names `python.md` promises to keep. A name offered twice is described once."""
    promised = (_DOCS / "python.md").read_text(encoding="utf-8").partition("## The public names")[2]
    shutil.rmtree(_DOCS / "api", ignore_errors=True)
    (_DOCS / "api").mkdir()
    homes: dict[int, str] = {}
    for title in re.findall(r"^\| `([\w.]+)` \|", promised, re.MULTILINE):
        module = import_module(f"baglimit.{title}")
        parts = [f"{title}\n{'=' * len(title)}", f".. automodule:: {module.__name__}"]
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            if not (inspect.isclass(member) or inspect.isroutine(inspect.unwrap(member))):
                parts += [] if inspect.ismodule(member) else [f".. data:: {name}"]
            elif homes.setdefault(id(member), path) != path:
                parts.insert(2, f"`{name}` is :obj:`{homes[id(member)]}`.")
            elif inspect.isclass(member):
                parts.append(f".. autoclass:: {name}\n   :members:")
            else:
                parts.append(f".. autofunction:: {name}")
        (_DOCS / "api" / f"{title}.rst").write_text("\n\n".join(parts) + "\n", encoding="utf-8")


def _keep_colons(app: Sphinx, what: str, name: str, member: object, options: object, lines: list[str]) -> None:
    """Napoleon takes whatever stands before the first colon of a field's docstring for its type."""
    if what in ("attribute", "property") and lines:
        lines[0] = f": {lines[0]}"


def _list_sources(app: Sphinx, what: str, name: str, member: object, options: object, lines: list[str]) -> None:
    """Each docstring numbers its sources from 1, and a page may hold only one footnote of each number."""
    lines[:] = [re.sub(r" ?\[\d+\]_", "", re.sub(r"^\.\. \[\d+\] ", "-  ", line)) for line in lines]


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", _write_reference)
    app.connect("autodoc-process-docstring", _keep_colons, priority=0)
    app.connect("autodoc-process-docstring", _list_sources)
