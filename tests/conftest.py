import gc
import os
import runpy
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

# Many tests start a process. With no bytecode to read, each would first compile the whole package.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# The tests run one to a core, and on matrices too small for threads to pay.
os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
gc.set_threshold(50_000)
runpy.run_path(str(Path(__file__).resolve().parents[1] / "__init__.py"))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

# The tests must never touch the stored data or the cache of whoever runs them.
_HOME = tempfile.TemporaryDirectory(prefix="baglimit-tests-", ignore_cleanup_errors=True)
for _name in [name for name in os.environ if name.startswith("BAGLIMIT_") and name != "BAGLIMIT_CHROMIUM"]:
    del os.environ[_name]
os.environ["BAGLIMIT_HOME"] = _HOME.name


_SLOWEST_FIRST = ("browser", "server", "pages")


def pytest_xdist_auto_num_workers(config):
    """Tests that are named run in this process, which starts sooner and can be debugged."""
    return 0 if config.option.file_or_dir else min(4, os.cpu_count() or 1)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a browser, or the fits of a folder or a file, go to one process."""
    for item in items:
        folder = item.path.parent.name
        item.add_marker(
            pytest.mark.xdist_group(folder if folder in ("browser", "pages") else item.nodeid.split("::")[0])
        )
    items.sort(key=lambda item: (*_SLOWEST_FIRST, item.path.parent.name).index(item.path.parent.name))
    gc.freeze()


@pytest.fixture(autouse=True)
def nothing_opened(monkeypatch):
    """A command that opens a data set does so for its whole process, which the tests share."""
    monkeypatch.setattr("baglimit.components.store.data_sets._opened", {})


@pytest.fixture(scope="session")
def real():
    """Real data under other people's licences, which lie beside the checkout or not at all."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "real"
    if not folder.is_dir():
        pytest.skip("the real data are not here")
    return folder


@pytest.fixture
def home(tmp_path, monkeypatch):
    """An empty store and cache."""
    monkeypatch.setenv("BAGLIMIT_HOME", str(tmp_path))
    return tmp_path
