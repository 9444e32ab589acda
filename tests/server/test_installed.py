"""The product as users get it: a wheel, away from the checkout."""

import ast
import shutil
import subprocess
import sys
import urllib.request
import zipfile

import pytest

from benchmarks.driving import running
from tests.server.test_team import fitted
from tests.support import ROOT

SOURCE = ("cli", "components", "engine", "pages", "assets")


def files_under(root):
    found = (path for folder in SOURCE for path in (root / folder).rglob("*"))
    return {path.relative_to(root) for path in found if path.is_file() and "__pycache__" not in path.parts}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A copy of the checkout under another name, with no stale build folder to hide mistakes."""
    copy = tmp_path_factory.mktemp("some-checkout")
    for name in SOURCE:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("__init__.py", "app.py", "pyproject.toml", "requirements.txt", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


@pytest.fixture(scope="module")
def site(source, tmp_path_factory):
    """The wheel, unpacked."""
    site = tmp_path_factory.mktemp("site")
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True, capture_output=True
    )
    zipfile.ZipFile(next((source / "dist").glob("*.whl"))).extractall(site)
    return site


def test_the_wheel_is_one_package_that_holds_every_file(site):
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["baglimit"]
    assert files_under(site / "baglimit") == files_under(ROOT)


def test_the_installed_command_serves_pages_styles_and_examples(site):
    command = [sys.executable, "-c", "from baglimit.cli import main; main(['--no-browser', '--port', '0'])"]
    with running(command, cwd=site) as server:
        for path, words in [("/assets/frame.css", b".sidebar"), ("/export/limits/map.csv", b"reconstructed data")]:
            with urllib.request.urlopen(server.address + path) as reply:
                assert words in reply.read()


def test_the_manual_s_python_example_runs_on_the_wheel_and_prints_what_it_says(site):
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    script, printed = (page.split(f"```{kind}\n")[1].split("```")[0] for kind in ("python", "text"))
    script += "import sys; assert not {'dash', 'plotly', 'flask', 'engine'} & set(sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=site, capture_output=True, encoding="utf-8")
    assert (done.stderr, done.stdout) == ("", printed)


def test_python_app_py_serves_the_checkout_and_runs_its_jobs_whatever_else_is_installed(source, tmp_path):
    (tmp_path / "baglimit").mkdir()
    for decoy in ("baglimit/__init__.py", "engine.py", "components.py", "pages.py"):
        (tmp_path / decoy).write_text("raise SystemExit('The wrong module')")
    settings = {"BROWSER": f'"{sys.executable}" -c pass %s', "PYTHONPATH": str(tmp_path)}
    with running([sys.executable, str(source / "app.py")], settings, cwd=tmp_path) as server:
        fitted(server, {"data": "sna2"})


def test_the_engine_imports_nothing_from_the_rest():
    imported = set()
    for file in (ROOT / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {name.name.partition(".")[0] for name in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.partition(".")[0])
    assert imported - sys.stdlib_module_names <= {"numpy", "scipy", "pandas", "openpyxl", "python_calamine", "dateutil"}
